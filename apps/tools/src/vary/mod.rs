//! The page that varies a schedule, tests a proposal against the price controls, and works out a pass-through.

mod pass_through;
mod proposal;

use leptos::prelude::*;

use super::schedules::{chosen_schedule, export_buttons, menu_value, schedule_options};
use super::work::Work;
use super::{card, message};
use gas_tariff::document::{Section, changes_section};
use gas_tariff::escalation::{Cpi, Step, vary};
use gas_tariff::value::DecimalMark;
use gas_tariff::{Error, Schedule};
use gas_tariff_web::controls::{Control, button, group, keyed, list};
use gas_tariff_web::report::section_body;
use gas_tariff_web::saved;

/// The three things that a pass-through can be put on, with the labels of their boxes.
const LOADINGS: [(&str, &str); 3] = [
    ("gas", "Pass-through ($/GJ)"),
    ("mhq", "Pass-through ($/GJ of MHQ/day)"),
    ("site", "Pass-through ($/day)"),
];

/// The page's state for one starting schedule.
#[derive(Clone, Copy)]
struct Variation {
    work: Work,
    base: StoredValue<Schedule>,
    on_record: StoredValue<Step>,
    cpi: RwSignal<String>,
    x: StoredValue<Vec<(String, RwSignal<String>)>>,
    name: RwSignal<String>,
    loadings: [RwSignal<String>; LOADINGS.len()],
    keep: RwSignal<String>,
}

fn outcome(section: Result<Section, Error>) -> AnyView {
    section.map_or_else(|error| list("warnings", vec![error.to_string()]), |section| section_body(&section))
}

impl Variation {
    fn new(work: Work, base: Schedule) -> Self {
        let step = Step::after(&work.rates.get_value().catalogue, &base);
        let text = |value: Option<String>| RwSignal::new(value.unwrap_or_default());
        let x = base
            .tariff_ids()
            .into_iter()
            .map(|id| (id.to_owned(), text(step.x_of(id).map(|x| x.to_string()))))
            .collect();
        Self {
            work,
            cpi: text(step.cpi.map(Cpi::text)),
            x: StoredValue::new(x),
            name: text(Some(step.loadings.first().map_or("pass-through", |loading| &loading.name).into())),
            loadings: LOADINGS.map(|(on, _)| {
                text(
                    step.loadings
                        .iter()
                        .find(|loading| loading.on.word() == on)
                        .map(|loading| loading.rate.to_string()),
                )
            }),
            keep: text(None),
            base: StoredValue::new(base),
            on_record: StoredValue::new(step),
        }
    }

    fn step(self) -> Result<Step, Error> {
        let cpi = Some(self.cpi.get())
            .filter(|text| !text.trim().is_empty())
            .map(|text| Cpi::parse_ratio_or_percent(&text, DecimalMark::Point))
            .transpose()?;
        let mut step = Step {
            cpi,
            loadings: Vec::new(),
            keep_pass_throughs: !self.keep.get().is_empty(),
            ..self.on_record.get_value()
        };
        for (tariff, x) in self.x.get_value() {
            step.set_x(&self.base.read_value(), Some(&tariff), &x.get())?;
        }
        for ((on, _), rate) in LOADINGS
            .iter()
            .zip(self.loadings.map(|rate| rate.get()))
            .filter(|(_, rate)| !rate.trim().is_empty())
        {
            step.add_loading(&self.name.get(), on, &rate)?;
        }
        Ok(step)
    }

    fn varied(self) -> Result<Schedule, Error> {
        vary(&self.work.rates.get_value().catalogue, &self.base.read_value(), &self.step()?)
    }

    fn inputs(self) -> AnyView {
        let year = self.on_record.read_value().year();
        let mut boxes = vec![
            Control::of("cpi", &format!("CPI for {year}"), self.cpi)
                .hint("A percentage, or two index numbers as 179.5/176.7")
                .text(),
        ];
        let x_box = |(tariff, x): (String, RwSignal<String>)| {
            Control::of(format!("x-{tariff}"), &format!("X for tariff {tariff}"), x)
                .hint("-0.04 is 4% above CPI")
                .text()
        };
        boxes.extend(self.x.get_value().into_iter().map(x_box));
        boxes.push(Control::of("loading-name", "Name of the pass-through", self.name).text());
        boxes.extend(
            LOADINGS
                .iter()
                .zip(self.loadings)
                .map(|((on, label), rate)| Control::of(format!("loading-{on}"), label, rate).text()),
        );
        boxes.push(Control::of("keep", "Carry over the old year's pass-throughs", self.keep).tick());
        group("pair", boxes)
    }

    fn result(self) -> AnyView {
        let said = RwSignal::new(None);
        let save = move || {
            let saved = untrack(|| self.varied())
                .map_err(|error| error.to_string())
                .and_then(|schedule| saved::save(&schedule, ""));
            said.set(Some(saved.map(|_| "Saved under Your schedules, and marked as an estimate.".into())));
        };
        let changes = move || {
            self.varied().map(|varied| {
                changes_section(&self.work.rates.get_value().catalogue, &self.base.read_value(), &varied)
            })
        };
        let actions = std::iter::once(button("Save as my schedule", true, save))
            .chain(export_buttons(move || self.varied().ok()));
        let title = move || changes().map(|section| view! { <h3>{section.title}</h3> }).ok();
        view! { {group("actions", actions.collect())}{message(said)}<div class="stack tall" id="changes">{title}{move || outcome(changes())}</div> }.into_any()
    }
}

pub fn view(work: Work) -> AnyView {
    let rates = work.rates.get_value();
    let has_x = |entry: &gas_tariff::catalogue::Entry| {
        Step::after(&rates.catalogue, &entry.schedule).x.iter().any(|(_, x)| x.is_sign_negative())
    };
    let from = RwSignal::new(
        rates.catalogue.entries().iter().find(|entry| has_x(entry)).map(menu_value).unwrap_or_default(),
    );
    let menu = Control::of("vary-from", "The schedule to vary", from)
        .menu(move || schedule_options(&work.rates.get_value().catalogue));
    let page = keyed(
        move || from.get(),
        move |value| {
            let base = chosen_schedule(&work.rates.get_value().catalogue, &value);
            let sections = |page: Variation| {
                group(
                    "stack",
                    vec![
                        card("Vary it by a year", vec![page.inputs(), page.result()]),
                        page.controls(),
                        page.pass_through(),
                    ],
                )
            };
            base.map(|base| sections(Variation::new(work, base))).into_any()
        },
    );
    group("stack", vec![group("pair", vec![menu]), page])
}
