//! Where a network charge goes, and what a change in the network's costs would do to it.

mod own_figures;
mod stored;

use gas_tariff_app_web::browser::today;
use gas_tariff_app_web::kit::{
    Binding, Button, Card, Menu, MenuItem, PrintButton, TextBox, Tick, WarningLine, When,
};
use gas_tariff_app_web::section::SectionView;
use gas_tariff_app_web::{saved, storage};
use gas_tariff_model::Error;
use gas_tariff_model::tariff::Preset;
use gas_tariff_model::value::{distinct, names};
use gas_tariff_pricing::catalogue::Rates;
use gas_tariff_pricing::diagnostics::Label;
use gas_tariff_regulation::revenue::{Haulage, LEVERS, RevenueFigures};
use gas_tariff_report::{Document, Section};
use gas_tariff_tools::revenue::{FIGURES, HOLD_FIRST_YEAR, NAME_TODAY, REVENUE, SET};
use gas_tariff_tools::{Given, Value};
use leptos::prelude::*;
use own_figures::{OwnFigures, network_of};

use crate::findings::ToolLayout;
use crate::last_bill::{LastBill, WhichBill};
use crate::persist::persist;
use crate::question::Questions;
use crate::work::Work;

fn labelled_if_example(mut section: Section, bill: &LastBill) -> Section {
    if let Some(headline) = section.headline.as_mut().filter(|_| bill.is_example()) {
        headline.labels.insert(0, Label::Example);
    }
    section
}

fn haulage_of(rates: &Rates, bill: &LastBill) -> Result<Haulage, Error> {
    Ok(Haulage::of(&rates.catalogue, &bill.request)?
        .named(rates.network_name(bill.network()))
        .seen_on(today()))
}

fn shares(rates: &Rates, all: &[RevenueFigures], bill: &LastBill) -> Result<Section, Error> {
    let haulage = haulage_of(rates, bill)?;
    let figures = haulage.figures(all, &rates.catalogue).ok();
    let section = haulage.section(figures)?;
    Ok(if figures.is_some() { labelled_if_example(section, bill) } else { section })
}

fn draw(section: Result<Section, Error>) -> AnyView {
    match section {
        Ok(section) => view! { <SectionView section /> }.into_any(),
        Err(error) => view! { <WarningLine text=error.in_plain_words() /> }.into_any(),
    }
}

/// What the fold under the calculator's bill holds.
#[component]
pub fn BillShares(figures: String) -> impl IntoView {
    let rates = saved::rates();
    let (all, bill) = (stored::usable(&stored::load()), LastBill::of(&rates, &figures)?);
    let further = match RevenueFigures::find(&all, &rates.catalogue, bill.network(), None) {
        Ok(_) => "See what a change in the network's costs would do",
        Err(_) => "Load this network's revenue figures, or see another network's",
    };
    Some(view! {
        {draw(shares(&rates, &all, &bill))}
        <p class="no-print"><a href="revenue.html">{further}</a></p>
    })
}

#[derive(Clone, Copy)]
struct WhatIf {
    work: Work,
    all: Memo<Vec<RevenueFigures>>,
    network: RwSignal<String>,
    /// The visitor's bill, or the sample, if either is of that network.
    bill: Memo<Option<LastBill>>,
    levers: RwSignal<[String; LEVERS.len()]>,
    holds_first_year: RwSignal<bool>,
}

impl WhatIf {
    /// The figures, with the bill if they are for its year.
    fn figures(self) -> Option<(RevenueFigures, Option<Haulage>)> {
        let (rates, all) = (self.work.rates(), self.all.read());
        let haulage = self.bill.get().and_then(|bill| haulage_of(&rates, &bill).ok());
        if let Some(figures) =
            haulage.as_ref().and_then(|haulage| haulage.figures(&all, &rates.catalogue).ok())
        {
            return Some((figures.clone(), haulage));
        }
        Some((RevenueFigures::find(&all, &rates.catalogue, &self.network.read(), None).ok()?.clone(), None))
    }

    fn is_changed(self) -> bool {
        self.levers.read().iter().any(|text| !text.trim().is_empty())
    }

    fn document(self) -> Option<Result<Document, Error>> {
        let (figures, haulage) = self.figures()?;
        let mut given = Given::about(&self.network.read());
        if let Some(bill) = self.bill.get().filter(|_| haulage.is_some()) {
            given.request = bill.request.to_fields();
            given.set(NAME_TODAY.name, self.work.rates().network_name(bill.network()));
        }
        if figures.are_own {
            given.set(FIGURES.name, Value::File { text: figures.to_toml() });
        }
        let entered = LEVERS.iter().zip(self.levers.get()).filter(|(_, text)| !text.trim().is_empty());
        given.set(SET.name, Vec::from_iter(entered.map(|(lever, text)| format!("{}={text}", lever.name))));
        given.set(HOLD_FIRST_YEAR.name, self.holds_first_year.get());
        Some(self.work.run_now(&REVENUE, &given).map(|outcome| {
            let mut document = outcome.document;
            if let (Some(bill), true) = (self.bill.get(), haulage.is_some() && self.is_changed()) {
                document.sections[0] = labelled_if_example(document.sections[0].clone(), &bill);
            }
            document
        }))
    }

    fn reset(self) {
        self.levers.set(Default::default());
        self.holds_first_year.set(false);
    }

    fn apply(self, preset: &Preset) {
        let text = |name| preset.values().find(|(own, _)| names::same(own, name)).map(|(_, text)| text);
        self.levers.set(LEVERS.map(|lever| text(lever.name).unwrap_or_default()));
    }
}

#[component]
pub fn RevenuePage(work: Work, figures: String) -> impl IntoView {
    let own = RwSignal::new(stored::load());
    storage::REVENUE.on_change_elsewhere(move || own.set(stored::load()));
    let all = Memo::new(move |_| stored::usable(&own.read()));
    let last = Memo::new(move |_| LastBill::of(&work.rates(), &figures));
    let sample = StoredValue::new(untrack(|| LastBill::sample(&work.rates())));
    // Inputs are stored under the bill's network, so that a bill on another network starts with none.
    let first = match last.get_untracked().or(sample.get_value()) {
        Some(bill) => bill.network().to_owned(),
        None => untrack(|| work.rates()).catalogue.networks()[0].id.clone(),
    };
    let network = persist(&format!("{first}:network"), RwSignal::new(first.clone()));
    let bill = Memo::new(move |_| {
        last.get().into_iter().chain(sample.get_value()).find(|bill| bill.network() == *network.read())
    });
    let levers = persist(&format!("{first}:levers"), RwSignal::default());
    let holds_first_year = persist(&format!("{first}:hold"), RwSignal::default());
    let what_if = WhatIf { work, all, network, bill, levers, holds_first_year };
    let document = Memo::new(move |_| what_if.document());

    let choose = move |id: String| {
        if id != network.get_untracked() {
            what_if.reset();
            network.set(id);
        }
    };
    let items = move || {
        let rates = work.rates();
        let with_rates = rates.catalogue.networks().iter().map(|network| network.id.clone());
        let ids = distinct(with_rates.chain(all.read().iter().map(|figures| network_of(work, figures))));
        Vec::from_iter(ids.iter().map(|id| MenuItem::new(id, rates.network_name(id))))
    };
    let shares = move || {
        let bill = bill.get()?;
        Some(view! { {draw(shares(&work.rates(), &all.read(), &bill))}<WhichBill bill /> })
    };
    let effect = move || match document.get() {
        Some(document) => draw(document.map(|mut document| document.sections.swap_remove(0))),
        None if bill.read().is_some() => ().into_any(),
        None => draw(Ok(Haulage::not_on_record(work.rates().network_name(&network.read())))),
    };
    let detail = move || {
        let sections = document.get()?.ok()?.sections.into_iter().skip(1);
        Some(sections.map(|section| view! { <SectionView section /> }).collect_view())
    };
    // Once something is changed, its effect is the answer.
    let result = move || {
        view! {
            <When is=move || what_if.is_changed()>{effect}</When>
            {shares}
            <When is=move || !what_if.is_changed()>{effect}</When>
            <div class="actions"><PrintButton /></div>
        }
    };
    view! {
        <div class="stack">
            <ToolLayout result>
                <Card title="What if?">
                    <When is=move || items().len() != 1>
                        <Menu id="network" label="Distributor" items
                            value=Binding::new(move || network.get(), choose) />
                    </When>
                    <When is=move || document.read().is_some()><Levers what_if document /></When>
                </Card>
                <OwnFigures work own network on_load=choose />
            </ToolLayout>
            {detail}
            <div class="stack questions"><Questions work names=&["carryover"] network /></div>
        </div>
    }
}

#[component]
fn Levers(what_if: WhatIf, document: Memo<Option<Result<Document, Error>>>) -> impl IntoView {
    let figures = Memo::new(move |_| what_if.figures().map(|(figures, _)| figures));
    let lever_box = move |at: usize| {
        let lever = LEVERS[at];
        let value = Binding::new(
            move || what_if.levers.read()[at].clone(),
            move |text| what_if.levers.write()[at] = text,
        );
        let hint = move || match figures.get().filter(|_| !lever.is_relative()) {
            Some(figures) => format!("Currently {}", figures.on_record(lever)),
            None => "Enter 10 for a 10% increase".into(),
        };
        let error =
            move || Some(document.get()?.err().filter(|error| error.field == lever.name)?.to_string());
        view! { <TextBox id=lever.name label=lever.label value hint error /> }
    };
    let preset = move |preset: Preset| {
        let (name, about) = (preset.name.clone(), preset.about.clone());
        view! {
            <div class="actions"><Button on_click=move || what_if.apply(&preset)>{name}</Button></div>
            <p class="hint">{about}</p>
        }
    };
    let presets = move || Some(figures.get()?.presets().iter().cloned().map(preset).collect_view());
    let in_brief = move || {
        let headline = document.get()?.ok()?.sections.swap_remove(0).headline?;
        what_if.is_changed().then(|| format!("{headline}. {}", headline.sentence))
    };
    view! {
        {presets}
        <div class="pair">{(0..LEVERS.len()).map(lever_box).collect_view()}</div>
        <Tick id="hold" label=HOLD_FIRST_YEAR.label value=what_if.holds_first_year />
        <div class="actions">
            <Button quiet=true on_click=move || what_if.reset()>"Undo every change"</Button>
        </div>
        <p class="ticker" role="status">{in_brief}</p>
    }
}
