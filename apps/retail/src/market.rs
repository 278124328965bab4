//! The plans to compare: the site's own for the postcode's area, and any files that the visitor opens.

use std::sync::Arc;

use gas_tariff_app_web::kit::{Button, DropZone, Folded, Warnings};
use gas_tariff_forms::retail::{Market, Source};
use gas_tariff_model::value::text::count;
use gas_tariff_pricing::diagnostics::WarningKind;
use gas_tariff_retail::{MAX_BYTES, Plan, current, read_plans, read_some_plans};
use gloo::file::File;
use js_sys::{Function, Promise};
use leptos::prelude::*;
use leptos::task::spawn_local;
use serde::Deserialize;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;

use crate::state::FormState;

const UNREACHABLE: &str = "This site's plans for that postcode could not be loaded. Check your connection.";

/// What the site has for the postcode's area.
#[derive(Clone, PartialEq)]
pub enum Fetched {
    Waiting,
    Failed(String),
    Ready(Arc<Market>),
}

#[derive(Clone, Copy)]
pub struct PlanSources {
    pub fetched: RwSignal<Fetched>,
    /// Each file's name, and its plans.
    pub files: RwSignal<Vec<(String, Vec<Plan>)>>,
    /// Counts attempts. Increasing it fetches the plans again.
    pub tries: RwSignal<u32>,
    pub market: Memo<Arc<Market>>,
}

async fn fetch_area(fetch: &Function, area: &str) -> Result<Market, String> {
    #[derive(Deserialize)]
    struct Answer {
        examples: bool,
        text: String,
    }
    let promise = fetch.call1(&JsValue::NULL, &area.into()).map_err(|_| UNREACHABLE)?;
    let answer = JsFuture::from(Promise::resolve(&promise)).await.map_err(|_| UNREACHABLE)?;
    let Answer { examples, text } = serde_wasm_bindgen::from_value(answer).map_err(|_| UNREACHABLE)?;
    let plans = read_plans(&text).map_err(|why| format!("This site's plan file is damaged. {why}"))?;
    Ok(Market { plans, source: if examples { Source::Examples } else { Source::Site } })
}

/// The visitor's files are added to the site's plans, but replace the examples.
fn join(fetched: &Fetched, files: &[(String, Vec<Plan>)]) -> Arc<Market> {
    let own = || files.iter().flat_map(|(_, plans)| plans.clone());
    match fetched {
        Fetched::Ready(market) if files.is_empty() => market.clone(),
        Fetched::Ready(market) if market.source == Source::Site => Arc::new(Market {
            plans: current(own().chain(market.plans.clone()).collect()),
            source: Source::Site,
        }),
        _ => Arc::new(Market { plans: current(own().collect()), source: Source::Files }),
    }
}

impl PlanSources {
    pub fn follow(form: FormState, fetch: Function) -> Self {
        let (fetched, files, tries) =
            (RwSignal::new(Fetched::Waiting), RwSignal::new(Vec::new()), RwSignal::new(0));
        let area = Memo::new(move |_| {
            form.typed.read().postcode(&form.rates.read()).map(|postcode| postcode.area().to_owned())
        });
        Effect::new(move || {
            tries.track();
            fetched.set(Fetched::Waiting);
            let (Some(wanted), fetch) = (area.get(), fetch.clone()) else { return };
            spawn_local(async move {
                let answer = fetch_area(&fetch, &wanted).await;
                if area.get_untracked() == Some(wanted) {
                    fetched.set(answer.map_or_else(Fetched::Failed, |market| Fetched::Ready(market.into())));
                }
            });
        });
        Self { fetched, files, tries, market: Memo::new(move |_| join(&fetched.read(), &files.read())) }
    }
}

async fn read_file(file: &File) -> Result<Vec<Plan>, String> {
    if file.size() > MAX_BYTES as u64 {
        return Err(format!("The file is larger than the limit of {} MB.", MAX_BYTES >> 20));
    }
    // The browser's reader follows a byte order mark, so UTF-16 opens too.
    let text = gloo::file::futures::read_as_text(file)
        .await
        .map_err(|_| "The file could not be read. Choose it again.")?;
    read_some_plans(&text).map_err(|why| why.to_string())
}

#[component]
pub fn PlanFiles(sources: PlanSources) -> impl IntoView {
    let (files, unreadable) = (sources.files, RwSignal::new(Vec::<(String, String)>::new()));
    let take = move |file: File| {
        spawn_local(async move {
            let (name, read) = (file.name(), read_file(&file).await);
            unreadable.write().retain(|(other, _)| *other != name);
            match read {
                Ok(plans) => {
                    files.write().retain(|(other, _)| *other != name);
                    files.write().push((name, plans));
                }
                Err(why) => unreadable.write().push((name, why)),
            }
        });
    };
    let take = move |files: Vec<File>| files.into_iter().for_each(take);
    let row = move |(at, (name, plans)): (usize, &(String, Vec<Plan>))| {
        view! {
            <p class="chosen">
                <strong>{format!("{name}: {}", count(plans.len(), "plan"))}</strong>
                <Button quiet=true on_click=move || drop(files.write().remove(at))>"Remove"</Button>
            </p>
        }
    };
    let warning =
        |(name, why): &(String, String)| WarningKind::Incomplete.says(format!("{name} was left out. {why}"));
    let problems = move || unreadable.read().iter().map(warning).collect();
    view! {
        <Folded summary="Add your own plan files" extra=true>
            <DropZone id="plan-files" accept=".json,.jsonl" label="Choose plan files" take several=true
                hint="Use a plan file or the regulator's JSON for a plan. The files are not saved.">
                {move || files.read().iter().enumerate().map(row).collect_view()}
                <div role="alert">{move || view! { <Warnings items=problems() /> }}</div>
            </DropZone>
        </Folded>
    }
}
