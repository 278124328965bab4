//! The page of one schedule's rates. It needs no script.

use gas_tariff_forms::Form;
use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::{GstBasis, Schedule, Tariff};
use gas_tariff_model::value::text::capitalised;
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::catalogue::{Entry, Rates};
use gas_tariff_pricing::request::Fields;
use gas_tariff_report::rate_tables;
use maud::{Markup, html};

use crate::frame::Page;
use crate::lookup::{answer, file_of};
use crate::parts::{LastColumn, card};

const BASES: [(GstBasis, &str, &str); 2] =
    [(GstBasis::Excluded, "excluded", "Excluding GST"), (GstBasis::Included, "included", "Including GST")];

/// A second schedule in one year is told apart by its first day.
pub(crate) fn file_stem(catalogue: &Catalogue, schedule: &Schedule) -> String {
    let is_later = catalogue
        .entries()
        .iter()
        .any(|other| other.schedule.slug() == schedule.slug() && other.schedule.from < schedule.from);
    if is_later { format!("{}-from-{}", schedule.slug(), schedule.from) } else { schedule.slug() }
}

/// The calculator, on an example of this tariff in this schedule's first months.
fn price_link(catalogue: &Catalogue, schedule: &Schedule, tariff: &Tariff, zone: &str) -> Markup {
    let mut fields = Fields::default();
    fields.set(Field::Network, &schedule.network);
    fields.set(Field::Tariff, &tariff.id);
    fields.set(Field::Zone, zone);
    let only = catalogue.with_only(schedule.clone());
    let fragment = Form::example(&only, &fields).link(&only.listing());
    let what = if zone.is_empty() { "this tariff".into() } else { capitalised(zone) };
    html! { a.button href={ "../index.html#" (fragment) } { "Price " (what) } }
}

fn tables(catalogue: &Catalogue, schedule: &Schedule, basis: GstBasis) -> Markup {
    let links = |tariffs: &[Tariff]| {
        html! {
            @if !tariffs.is_empty() {
                .actions {
                    @for tariff in tariffs {
                        @if tariff.zones.is_empty() { (price_link(catalogue, schedule, tariff, "")) }
                        @for zone in &tariff.zones { (price_link(catalogue, schedule, tariff, zone)) }
                    }
                }
            }
        }
    };
    html! {
        @if basis != schedule.gst {
            p.hint { "These rates are converted for display. Bills always use the published rates." }
        }
        @for (section, tariffs) in rate_tables(catalogue, schedule, basis) {
            // The table of ancillary services has no tariffs, and no units.
            @let last_column = if tariffs.is_empty() { LastColumn::Ordinary } else { LastColumn::Units };
            (card(&format!("{}, {}", section.title, basis.phrase()), &section, last_column, &links(tariffs)))
        }
    }
}

pub(crate) fn page(rates: &Rates, entry: &Entry) -> Page {
    let (catalogue, schedule) = (&rates.catalogue, &entry.schedule);
    let network = catalogue.network(&schedule.network).expect("each schedule has its network");
    let stem = file_stem(catalogue, schedule);
    let mut about = gas_tariff_report::about_schedule(entry);
    let doubts = std::mem::take(&mut about.warnings);
    let downloads = html! {
        .actions {
            a.button href={ (stem) ".csv" } download { "Download CSV" }
            a.button href={ (stem) ".json" } download { "Download JSON" }
            a href=(file_of(rates, network)) { "Other years" }
        }
    };
    let body = html! {
        .stack {
            (answer(rates, catalogue.schedules_of(network), Some(schedule)))
            p.callout {
                strong { "These rates are for " (schedule.period()) ", and no other dates. " }
                @if schedule.status.is_provisional() {
                    "They are " (schedule.status.word()) ", so the approved rates may differ. "
                }
                @for doubt in doubts { (doubt) " " }
                a href="index.html#this-year" { "Where to get this year's rates" }
            }
            // The buttons are beside the tables, so that a style sheet can show one or the other.
            fieldset.bases {
                legend { "Show the rates" }
                @for (basis, word, label) in BASES {
                    input type="radio" name="gst" id={ "gst-" (word) } checked[basis == schedule.gst];
                    label for={ "gst-" (word) } { (label) @if basis == schedule.gst { ", as printed" } }
                }
                @for (basis, word, _) in BASES {
                    div class={ "stack gst-" (word) } { (tables(catalogue, schedule, basis)) }
                }
            }
            (card(&about.title, &about, LastColumn::Ordinary, &downloads))
        }
    };
    let title = format!("{} {} network tariffs", rates.places.name_of(network), schedule.year());
    let lead = format!(
        "The {} gas distribution charges of {} for {}: haulage tariffs and ancillary services.",
        schedule.status.word(),
        rates.places.full_name_of(network),
        schedule.year()
    );
    Page::new(&format!("tariffs/{stem}.html"), &title, &lead, body)
}
