//! The page that varies a schedule, tests a proposal against the price controls, and works out a
//! pass-through.

mod pass_through;
mod proposal;

use leptos::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::Announcement;
use crate::findings::Bench;
use crate::kept::keep;
use crate::question::Questions;
use crate::schedules::{ExportButtons, menu_item};
use crate::work::Work;
use gas_tariff::catalogue::Entry;
use gas_tariff::controls::add_mdq_loading;
use gas_tariff::document::Section;
use gas_tariff::escalation::{Cpi, Step, changes_section, vary};
use gas_tariff::tariff::{ChargedOn, GstBasis};
use gas_tariff::terms::{LATE_NOTE, late_step};
use gas_tariff::value::DecimalMark;
use gas_tariff::{Error, Schedule};
use gas_tariff_app_web::kit::{Button, Card, Keyed, Menu, PrintButton, TextBox, Tick, Warning, When};
use gas_tariff_app_web::saved;
use gas_tariff_app_web::section::{SectionBody, SectionView};
use pass_through::PassThroughCard;
use proposal::ControlsCard;

/// The page's state for one starting schedule.
#[derive(Clone, Copy)]
struct Variation {
    work: Work,
    /// The schedule's value in the menu.
    name: StoredValue<String>,
    base: StoredValue<Schedule>,
    on_record: StoredValue<Step>,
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

impl Variation {
    fn new(work: Work, name: &str) -> Option<Self> {
        let base = Self::schedule_named(work, name)?;
        let step = Step::after(&work.rates().catalogue, &base);
        let x = base.tariff_ids().into_iter().map(|id| (id.to_owned(), RwSignal::new(text(step.x_of(id)))));
        let ex_gst =
            Step::after(&work.rates().catalogue, &Schedule { gst: GstBasis::Excluded, ..base.clone() });
        let loading =
            |on| RwSignal::new(text(ex_gst.loadings.iter().find(|one| one.on == on).map(|one| one.rate)));
        let variation = Self {
            work,
            name: StoredValue::new(name.into()),
            cpi: RwSignal::new(text(step.cpi.map(Cpi::text))),
            x: StoredValue::new(x.collect()),
            loading_name: RwSignal::new(step.loadings.first().map_or("pass-through", |one| &one.name).into()),
            on_gas: loading(ChargedOn::Gas),
            on_mhq: loading(ChargedOn::Mhq),
            on_mdq: RwSignal::default(),
            on_site: loading(ChargedOn::Site),
            is_late: RwSignal::new(false),
            keep_pass_throughs: RwSignal::new(false),
            base: StoredValue::new(base),
            on_record: StoredValue::new(step),
        };
        let Self { cpi, loading_name, on_gas, on_mhq, on_mdq, on_site, .. } = variation;
        let texts = [
            ("cpi", cpi),
            ("loading", loading_name),
            ("gas", on_gas),
            ("mhq", on_mhq),
            ("mdq", on_mdq),
            ("site", on_site),
        ];
        texts.into_iter().for_each(|(part, text)| variation.keep(part, text));
        variation.x.get_value().into_iter().for_each(|(id, text)| variation.keep(&format!("x-{id}"), text));
        variation.keep("late", variation.is_late);
        variation.keep("carry", variation.keep_pass_throughs);
        Some(variation)
    }

    /// Keeps an input of this schedule across a reload.
    fn keep<T: Serialize + DeserializeOwned + Send + Sync + 'static>(self, part: &str, signal: RwSignal<T>) {
        keep(&format!("{}:{part}", self.name.read_value()), signal);
    }

    /// The year's step with the CPI and X that are typed.
    fn by_formula(self) -> Result<Step, Error> {
        let mut step = self.on_record.get_value();
        step.cpi = match self.cpi.read().trim() {
            "" => None,
            text => Some(Cpi::parse_ratio_or_percent(text, DecimalMark::Point)?),
        };
        for (tariff, x) in self.x.get_value() {
            step.set_x(&self.base.read_value(), Some(&tariff), &x.read())?;
        }
        Ok(step)
    }

    fn step(self) -> Result<Step, Error> {
        let mut step = if self.is_late.get() {
            late_step(&self.work.rates().catalogue, &self.base.read_value())?
        } else {
            self.by_formula()?
        };
        step.keep_pass_throughs = self.keep_pass_throughs.get();
        step.loadings.clear();
        for (on, rate) in
            [(ChargedOn::Gas, self.on_gas), (ChargedOn::Mhq, self.on_mhq), (ChargedOn::Site, self.on_site)]
        {
            if !rate.read().trim().is_empty() && !self.is_late.get() {
                let (base, name) = (self.base.read_value(), self.loading_name.read());
                step.add_loading_ex_gst(&self.work.rates().catalogue, &base, &name, on.word(), &rate.read())?;
            }
        }
        Ok(step)
    }

    fn varied(self) -> Result<Schedule, Error> {
        let catalogue = &self.work.rates().catalogue;
        let mut varied = vary(catalogue, &self.base.read_value(), &self.step()?)?;
        if self.is_late.get() {
            varied.notes.push(LATE_NOTE.into());
        } else if !self.on_mdq.read().trim().is_empty() {
            varied = add_mdq_loading(catalogue, varied, &self.loading_name.read(), &self.on_mdq.read())?;
        }
        Ok(varied)
    }

    /// The schedule with a value in a menu.
    fn schedule_named(work: Work, value: &str) -> Option<Schedule> {
        let rates = work.rates();
        let entry = rates.catalogue.entries().iter().find(|entry| menu_item(entry).value == value)?;
        Some(entry.schedule.clone())
    }
}

#[component]
pub fn VaryPage(work: Work) -> impl IntoView {
    let rates = work.rates();
    let entries = rates.catalogue.entries();
    // The best first example is a year whose prices rise by more than CPI.
    let rises = |entry: &&Entry| {
        Step::after(&rates.catalogue, &entry.schedule).x.iter().any(|(_, x)| x.is_sign_negative())
    };
    let first = menu_item(entries.iter().find(rises).unwrap_or(&entries[0])).value;
    let chosen = keep("schedule", RwSignal::new(first.clone()));
    Effect::new(move || {
        if Variation::schedule_named(work, &chosen.read()).is_none() {
            chosen.set(first.clone());
        }
    });
    let items = move || work.rates().catalogue.entries().iter().map(menu_item).collect::<Vec<_>>();
    let cards = move |(value, _): (String, Option<Schedule>)| {
        let variation = untrack(|| Variation::new(work, &value))?;
        Some(view! {
            <Bench result=move || view! { <Changes variation /> }>
                <Card title="The year's changes"><StepBoxes variation /></Card>
            </Bench>
            <ControlsCard variation />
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
            <Keyed key=move || (chosen.get(), Variation::schedule_named(work, &chosen.read()))
                children=cards />
        </div>
    }
}

#[component]
fn StepBoxes(variation: Variation) -> impl IntoView {
    let x_box = |(tariff, value): (String, RwSignal<String>)| {
        let label = format!("X for tariff {tariff}");
        view! { <TextBox id=format!("x-{tariff}") label hint="-0.04 is 4% above CPI" value /> }
    };
    view! {
        <When is=move || !variation.is_late.get()>
            <div class="pair">
                <TextBox id="cpi" label=format!("CPI for {}", variation.on_record.read_value().year())
                    hint="A percentage, or two index numbers as 179.5/176.7" value=variation.cpi />
                {variation.x.get_value().into_iter().map(x_box).collect_view()}
                <TextBox id="loading-name" label="Name of the pass-through" value=variation.loading_name
                    hint="Its rates exclude GST" />
                <TextBox id="loading-gas" label="Pass-through ($/GJ)" value=variation.on_gas />
                <TextBox id="loading-mhq" label="Pass-through ($/GJ of MHQ/day)" value=variation.on_mhq />
                <TextBox id="loading-mdq" label="Pass-through ($/GJ of MDQ/month)" value=variation.on_mdq />
                <TextBox id="loading-site" label="Pass-through ($/day)" value=variation.on_site />
            </div>
        </When>
        <Tick id="keep" label="Carry over the old year's pass-throughs" value=variation.keep_pass_throughs />
        <Tick id="late" label="Approval is late: repeat last July's change" value=variation.is_late />
    }
}

#[component]
fn Changes(variation: Variation) -> impl IntoView {
    let said = RwSignal::new(None);
    Effect::watch(
        move || variation.varied().ok(),
        move |now, before, _| {
            if Some(now) != before {
                said.set(None);
            }
        },
        false,
    );
    let last_saved = StoredValue::new(None::<String>);
    let save = move || {
        let schedule = match untrack(|| variation.varied()) {
            Ok(schedule) => schedule,
            Err(error) => return said.set(Some(Err(error.to_string()))),
        };
        // It replaces an earlier variation to the same year, and never rates that were entered.
        let is_earlier_try = |old: &Schedule| {
            (&old.network, old.period(), old.status)
                == (&schedule.network, schedule.period(), schedule.status)
                && !old.source.derivation.is_empty()
        };
        let earlier =
            saved::load().saved.into_iter().find(|old| old.schedule.as_ref().is_ok_and(is_earlier_try));
        let question = "Replace the estimate of that year that you saved before?";
        if earlier.as_ref().is_some_and(|old| Some(&old.json) != last_saved.read_value().as_ref())
            && !gloo::dialogs::confirm(question)
        {
            return;
        }
        said.set(Some(match saved::save(&schedule, earlier.as_ref().map(|old| &*old.key)) {
            Ok(_) => {
                last_saved.set_value(Some(schedule.to_json()));
                variation.work.reload_rates();
                Ok("Saved under Your own rates, and marked as an estimate.".into())
            }
            Err(why) => Err(format!("Not saved. {why} What is saved is under Your own rates.")),
        }));
    };
    let changes = move || {
        let rates = variation.work.rates();
        let result = variation
            .varied()
            .map(|varied| changes_section(&rates.catalogue, &variation.base.read_value(), &varied));
        let title = result.as_ref().ok().map(|section| section.title.clone());
        view! { {title.map(|title| view! { <h2>{title}</h2> })}<SectionOrError result /> }
    };
    let answer = move || {
        let section = variation
            .work
            .rates()
            .change_for_a_home(&variation.base.read_value(), &variation.varied().ok()?)?;
        Some(view! { <SectionView section /> })
    };
    view! {
        {answer}
        <div class="actions">
            <Button primary=true on_click=save>"Save as my schedule"</Button>
            <ExportButtons schedule=move || variation.varied().ok() />
            <PrintButton />
        </div>
        <Announcement said />
        <div class="card tall" id="changes">{changes}</div>
    }
}

#[component]
fn SectionOrError(result: Result<Section, Error>) -> impl IntoView {
    match result {
        Ok(section) => view! { <SectionBody section /> }.into_any(),
        Err(error) => view! { <Warning text=error.in_plain_words() /> }.into_any(),
    }
}
