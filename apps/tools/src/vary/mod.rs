//! The page that varies a schedule, tests a proposal against the price controls, and works out a
//! pass-through.

mod pass_through;
mod proposal;

use gas_tariff_app_web::kit::{Button, Card, Keyed, Menu, PrintButton, TextBox, Tick, WarningLine, When};
use gas_tariff_app_web::saved;
use gas_tariff_app_web::section::{SectionBody, SectionView};
use gas_tariff_forms::overview::change_for_a_home;
use gas_tariff_model::Error;
use gas_tariff_model::tariff::{ChargedOn, GstBasis, Schedule};
use gas_tariff_model::value::TariffYear;
use gas_tariff_pricing::catalogue::Entry;
use gas_tariff_pricing::escalation::{Cpi, Step};
use gas_tariff_report::Section;
use gas_tariff_tools::variation::vary::{KEEP_PASS_THROUGHS, LATE, NO_PASS_THROUGHS, PASS_THROUGHS, VARY};
use gas_tariff_tools::variation::{BASE, CPI, X};
use gas_tariff_tools::{Given, Input};
use leptos::prelude::*;
use pass_through::PassThroughCard;
use proposal::ControlsCard;

use crate::Announcement;
use crate::findings::ToolLayout;
use crate::inputs::tariff_file;
use crate::persist::{Storable, persist};
use crate::question::Questions;
use crate::schedules::{ExportButtons, menu_item, schedule_named};
use crate::work::Work;

/// The varied schedule, and its changes.
type Varied = Memo<Result<(Schedule, Section), Error>>;

/// The page's state for one starting schedule.
#[derive(Clone, Copy)]
struct Variation {
    work: Work,
    /// The schedule's value in the menu.
    name: StoredValue<String>,
    base: StoredValue<Schedule>,
    /// The year that it is varied to.
    year: TariffYear,
    cpi: RwSignal<String>,
    /// Each tariff's id and X factor.
    x: StoredValue<Vec<(String, RwSignal<String>)>>,
    loading_name: RwSignal<String>,
    on_gas: RwSignal<String>,
    on_mhq: RwSignal<String>,
    on_mdq: RwSignal<String>,
    on_site: RwSignal<String>,
    /// True if the new tariffs are not approved by 1 July.
    is_late: RwSignal<bool>,
    keep_pass_throughs: RwSignal<bool>,
}

fn text(value: Option<impl ToString>) -> String {
    value.map_or(String::new(), |value| value.to_string())
}

/// An input for the schedule with this name, which is kept across a reload.
fn persistent<T: Storable>(name: &str, part: &str, first: T) -> RwSignal<T> {
    persist(&format!("{name}:{part}"), RwSignal::new(first))
}

impl Variation {
    fn new(work: Work, name: &str) -> Option<Self> {
        let rates = work.rates();
        let base = schedule_named(&rates, name)?;
        let step = Step::after(&rates.catalogue, &base);
        let x = |id: &str| (id.to_owned(), persistent(name, &format!("x-{id}"), text(step.x_of(id))));
        let ex_gst = Step::after(&rates.catalogue, &Schedule { gst: GstBasis::Excluded, ..base.clone() });
        let loading = |on| text(ex_gst.loadings.iter().find(|one| one.on == on).map(|one| one.rate));
        let loading_name = step.loadings.first().map_or("pass-through", |one| &one.name);
        Some(Self {
            work,
            name: StoredValue::new(name.into()),
            year: step.new_year(),
            cpi: persistent(name, "cpi", text(step.cpi.map(Cpi::text))),
            loading_name: persistent(name, "loading", loading_name.into()),
            on_gas: persistent(name, "gas", loading(ChargedOn::Gas)),
            on_mhq: persistent(name, "mhq", loading(ChargedOn::Mhq)),
            on_mdq: persistent(name, "mdq", String::new()),
            on_site: persistent(name, "site", loading(ChargedOn::Site)),
            x: StoredValue::new(base.tariff_ids().into_iter().map(x).collect()),
            is_late: persistent(name, "late", false),
            keep_pass_throughs: persistent(name, "carry", false),
            base: StoredValue::new(base),
        })
    }

    /// Another input for this schedule, which starts blank.
    fn input<T: Storable + Default>(self, part: &str) -> RwSignal<T> {
        persistent(&self.name.read_value(), part, T::default())
    }

    /// The schedule, with the CPI and X that are typed.
    fn by_formula(self) -> Given {
        let x = self.x.get_value().into_iter().map(|(tariff, x)| format!("{tariff}={}", x.get()));
        let mut given = Given::default();
        given.set(BASE.name, tariff_file(&self.base.read_value()));
        given.set(CPI.name, self.cpi.get()).set(X.name, Vec::from_iter(x));
        given
    }

    /// One box's pass-through, as the tool takes it.
    fn pass_through(self, on: ChargedOn, rate: RwSignal<String>) -> Option<String> {
        let is_entered = !rate.read().trim().is_empty();
        is_entered.then(|| format!("{}:{}={}", self.loading_name.get(), on.word(), rate.get()))
    }

    /// Each pass-through that has a rate.
    fn pass_throughs(self) -> Vec<String> {
        let rates = [
            (ChargedOn::Gas, self.on_gas),
            (ChargedOn::Mhq, self.on_mhq),
            (ChargedOn::Site, self.on_site),
            (ChargedOn::Mdq, self.on_mdq),
        ];
        rates.into_iter().filter_map(|(on, rate)| self.pass_through(on, rate)).collect()
    }

    /// The error to show beside a box. Several boxes serve one input, and a tool stops at its first error,
    /// so each box's value is tried by itself.
    fn error_for(
        self,
        varied: Varied,
        input: &'static Input,
        value: impl Fn() -> Option<String> + Send + Sync + 'static,
    ) -> ArcSignal<Option<String>> {
        ArcSignal::from(ArcMemo::new(move |_| {
            if varied.read().is_ok() {
                return None;
            }
            let mut given = Given::default();
            given.set(BASE.name, tariff_file(&self.base.read_value()));
            given.set(CPI.name, "0").set(input.name, value()?);
            self.work.run_now(&VARY, &given).err().map(|error| error.in_plain_words())
        }))
    }

    /// Only the boxes that are showing count.
    fn outcome(self) -> Result<(Schedule, Section), Error> {
        let mut given = Given::default();
        if self.is_late.get() {
            given.set(BASE.name, tariff_file(&self.base.read_value())).set(LATE.name, true);
        } else {
            let pass_throughs = self.pass_throughs();
            given = self.by_formula();
            given.set(NO_PASS_THROUGHS.name, pass_throughs.is_empty()).set(PASS_THROUGHS.name, pass_throughs);
        }
        let mut outcome =
            self.work.run_now(&VARY, given.set(KEEP_PASS_THROUGHS.name, self.keep_pass_throughs.get()))?;
        Ok((outcome.detail, outcome.document.sections.swap_remove(0)))
    }
}

#[component]
pub fn VaryPage(work: Work) -> impl IntoView {
    let rates = work.rates();
    let entries = rates.catalogue.entries();
    // The best example is a year whose prices rise by more than CPI. A host's site starts on its newest.
    let rises = |entry: &&Entry| {
        Step::after(&rates.catalogue, &entry.schedule).x.iter().any(|(_, x)| x.is_sign_negative())
    };
    let example = entries.iter().find(rises).filter(|_| !rates.catalogue.is_limited());
    let newest = entries.iter().max_by_key(|entry| entry.schedule.to);
    let first = menu_item(example.or(newest).expect("a site has rates")).value;
    let chosen = persist("schedule", RwSignal::new(first.clone()));
    Effect::new(move || {
        if schedule_named(&work.rates(), &chosen.read()).is_none() {
            chosen.set(first.clone());
        }
    });
    let items = move || work.rates().catalogue.entries().iter().map(menu_item).collect::<Vec<_>>();
    let cards = move |(value, _): (String, Option<Schedule>)| {
        let variation = untrack(|| Variation::new(work, &value))?;
        let varied = Memo::new(move |_| variation.outcome());
        Some(view! {
            <ToolLayout result=move || view! { <Changes variation varied /> }>
                <Card title="The year's changes"><StepBoxes variation varied /></Card>
            </ToolLayout>
            <ControlsCard variation varied />
            <PassThroughCard variation />
            <div class="stack questions">
                <Questions work names=&["pass-through-event", "carbon", "late-approval"]
                    network=variation.base.read_value().network.clone() />
            </div>
        })
    };
    view! {
        <div class="stack">
            <div class="pair"><Menu id="vary-from" label="The schedule to vary" value=chosen items /></div>
            <Keyed key=move || (chosen.get(), schedule_named(&work.rates(), &chosen.read()))
                children=cards />
        </div>
    }
}

#[component]
fn StepBoxes(variation: Variation, varied: Varied) -> impl IntoView {
    let x_box = move |(tariff, value): (String, RwSignal<String>)| {
        let (id, label) = (format!("x-{tariff}"), format!("X for tariff {tariff}"));
        let error = variation.error_for(varied, &X, move || Some(format!("{tariff}={}", value.get())));
        view! { <TextBox id label hint=X.hint value error /> }
    };
    let loading_box = move |on: ChargedOn, unit: &str, value: RwSignal<String>| {
        let (id, label) = (format!("loading-{}", on.word()), format!("Pass-through ({unit})"));
        let error = variation.error_for(varied, &PASS_THROUGHS, move || variation.pass_through(on, value));
        view! { <TextBox id label value error /> }
    };
    view! {
        <When is=move || !variation.is_late.get()>
            <div class="pair">
                <TextBox id="cpi" label=format!("CPI for {}", variation.year) hint=CPI.hint
                    value=variation.cpi
                    error=variation.error_for(varied, &CPI, move || Some(variation.cpi.get())) />
                {variation.x.get_value().into_iter().map(x_box).collect_view()}
                <TextBox id="loading-name" label="Name of the pass-through" value=variation.loading_name
                    hint="Enter pass-through rates excluding GST" />
                {loading_box(ChargedOn::Gas, "$/GJ", variation.on_gas)}
                {loading_box(ChargedOn::Mhq, "$/GJ of MHQ/day", variation.on_mhq)}
                {loading_box(ChargedOn::Mdq, "$/GJ of MDQ/month", variation.on_mdq)}
                {loading_box(ChargedOn::Site, "$/day", variation.on_site)}
            </div>
        </When>
        <Tick id="keep" label=KEEP_PASS_THROUGHS.label value=variation.keep_pass_throughs />
        <Tick id="late" label=LATE.label value=variation.is_late />
    }
}

#[component]
fn Changes(variation: Variation, varied: Varied) -> impl IntoView {
    let schedule = move || varied.get().map(|(schedule, _)| schedule);
    let message = RwSignal::new(None);
    Effect::watch(move || varied.track(), move |_, _, _| message.set(None), false);
    let last_saved = StoredValue::new(None::<String>);
    let save = move || {
        let Ok(schedule) = untrack(schedule) else { return };
        // It replaces an earlier variation to the same year, and never rates that were entered.
        let is_earlier_try = |old: &Schedule| {
            (&old.network, old.period(), old.status)
                == (&schedule.network, schedule.period(), schedule.status)
                && !old.source.derivation.is_empty()
        };
        let earlier =
            saved::load().saved.into_iter().find(|old| old.schedule.as_ref().is_ok_and(is_earlier_try));
        let question = "Replace the estimate that you saved earlier for that year?";
        if earlier.as_ref().is_some_and(|old| Some(&old.json) != last_saved.read_value().as_ref())
            && !gloo::dialogs::confirm(question)
        {
            return;
        }
        message.set(Some(match saved::save(&schedule, earlier.as_ref().map(|old| &*old.key)) {
            Ok(()) => {
                last_saved.set_value(Some(schedule.to_json()));
                variation.work.reload_rates();
                Ok("Saved under Your own rates, and marked as an estimate.".into())
            }
            Err(why) => {
                Err(format!("Not saved. {why} You can manage your saved schedules under Your own rates."))
            }
        }));
    };
    let changes = move || {
        let result = varied.get().map(|(_, changes)| changes);
        let title = result.as_ref().ok().map(|section| section.title.clone());
        view! { {title.map(|title| view! { <h2>{title}</h2> })}<SectionOrError result /> }
    };
    let answer = move || {
        let section =
            change_for_a_home(&variation.work.rates(), &variation.base.read_value(), &schedule().ok()?)?;
        Some(view! { <SectionView section /> })
    };
    view! {
        {answer}
        <When is=move || varied.read().is_ok()>
            <div class="actions">
                <Button primary=true on_click=save>"Save as my schedule"</Button>
                <ExportButtons schedule=move || schedule().ok() />
                <PrintButton />
            </div>
        </When>
        <Announcement message />
        <div class="card tall" id="changes">{changes}</div>
    }
}

#[component]
fn SectionOrError(result: Result<Section, Error>) -> impl IntoView {
    match result {
        Ok(section) => view! { <SectionBody section /> }.into_any(),
        Err(error) => view! { <WarningLine text=error.in_plain_words() /> }.into_any(),
    }
}
