//! What the browser holds: saved schedules and unfinished drafts.

use gas_tariff_app_web::browser::{download, focus};
use gas_tariff_app_web::kit::{Button, Keyed, WarningLine, When};
use gas_tariff_app_web::saved::{Saved, are_used};
use gas_tariff_app_web::site::has_page;
use gas_tariff_app_web::storage::{DRAFTS, Family, SCHEDULES};
use gas_tariff_model::value::{DateOrder, parse_date};
use gas_tariff_notice::draft::Draft;
use leptos::prelude::*;

use super::backup::Backup;
use super::unsaved::Unsaved;
use super::{ExportButtons, Library, unsaved};

const NEWER_DRAFT: &str = "This draft is from a newer version of the site and cannot be opened.";

#[component]
pub fn SavedAndDrafts(library: Library) -> impl IntoView {
    let saved = move |all: Vec<Saved>| {
        if all.is_empty() {
            let none = "You have no saved schedules yet. A schedule that you save is used by every page of \
                this site, in this browser only.";
            return view! { <p class="hint">{none}</p> }.into_any();
        }
        let items = all.into_iter().map(|saved| view! { <SavedSchedule library saved /> });
        view! { <div class="stack">{items.collect_view()}</div> }.into_any()
    };
    let drafts = move || {
        library.drafts.track();
        let described =
            |(key, json): (String, String)| (library.is_editing(&key), describe(&key, &json), key);
        DRAFTS.entries().into_iter().map(described).collect::<Vec<_>>()
    };
    let draft = move |(is_open, about, key)| view! { <UnsavedDraft library key about is_open /> };
    let list = move |all: Vec<_>| all.into_iter().map(draft).collect_view();
    view! {
        <When is=are_used()><Keyed key=move || library.saved.get() children=saved /></When>
        <Keyed key=drafts children=list />
        <When is=are_used()><Backup library /></When>
        <When is=!are_used()>
            <p class="hint">
                "A draft stays in this browser. The site uses only the files in its rates folder."
            </p>
        </When>
    }
}

/// Returns `None` for a draft that this release cannot read.
fn describe(key: &str, json: &str) -> Option<String> {
    let Unsaved { draft, notice, .. } = Unsaved::read(json)?;
    let started = unsaved::started(key).map_or(String::new(), |time| format!(" Started {time}."));
    let Draft { network, from, title, .. } = draft;
    let from =
        parse_date(&from, DateOrder::DayFirst).map_or(String::new(), |from| format!(" from {}", from.long()));
    let network = if network.is_empty() { "no network yet" } else { &network };
    let kind = if notice.is_some() { "Notice under review" } else { "Draft" };
    Some(format!("{kind}, not used until you save it: {network}{from}.{started} {title}"))
}

/// Asks first, and then deletes what is under a key.
fn delete(library: Library, family: Family, key: &str, what: &str) {
    if gloo::dialogs::confirm(&format!("Delete this {what} from this browser? This cannot be undone.")) {
        family.remove(key);
        if untrack(|| library.is_editing(key)) {
            library.editing.set(None);
        }
        library.message.set(Some(Ok("Deleted.".into())));
        library.refresh();
        focus("start-from");
    }
}

#[component]
fn UnsavedDraft(library: Library, key: String, about: Option<String>, is_open: bool) -> impl IntoView {
    let key = StoredValue::new(key);
    let open = move || match Unsaved::load(&key.read_value()) {
        Some(unsaved) => library.open(key.get_value(), unsaved),
        None => library.refresh(),
    };
    let label = if is_open { "Go to draft" } else { "Continue" };
    let open = about.is_some().then(|| view! { <Button on_click=open>{label}</Button> });
    view! {
        <div class="unsaved">
            <p>{about.unwrap_or(NEWER_DRAFT.into())}</p>
            <div class="actions">
                {open}
                <Button on_click=move || delete(library, DRAFTS, &key.read_value(), "draft")>
                    "Discard"
                </Button>
            </div>
        </div>
    }
}

#[component]
fn SavedSchedule(library: Library, saved: Saved) -> impl IntoView {
    let Saved { key, json, schedule } = saved;
    let (about, actions) = match schedule {
        Ok(schedule) => {
            let about = format!(
                "{}: your own, {}, for {}",
                schedule.title(),
                schedule.status.word(),
                schedule.period()
            );
            let mut unsaved = Unsaved::of(Draft::of(&schedule));
            unsaved.replaces = Some((key.clone(), json));
            let link = has_page("index.html").then(|| library.calculator_link(&schedule));
            let actions = view! {
                {link.map(|href| view! { <a class="button" href=href>"Price a bill"</a> })}
                <Button on_click=move || library.edit(unsaved.clone())>"Edit"</Button>
                <ExportButtons schedule=Some(schedule) />
            };
            (view! { <p>{about}</p> }.into_any(), actions.into_any())
        }
        Err(why) => {
            let export = move || download("schedule.json", &json);
            let about = view! { <WarningLine text=format!("This saved schedule cannot be used. {why}") /> };
            (about.into_any(), view! { <Button on_click=export>"Export unchanged"</Button> }.into_any())
        }
    };
    view! {
        <div class="saved">
            {about}
            <div class="actions">
                {actions}
                <Button on_click=move || delete(library, SCHEDULES, &key, "schedule")>"Delete"</Button>
            </div>
        </div>
    }
}
