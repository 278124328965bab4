//! The page of one schedule's rates. It needs no script.

use gas_tariff_forms::Form;
use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::{GstBasis, Network, Schedule, Tariff};
use gas_tariff_model::value::text::capitalised;
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::catalogue::{Entry, Origin};
use gas_tariff_pricing::request::Fields;
use gas_tariff_report::{about_schedule, rate_tables};
use maud::{Markup, html};

use super::Page;
use super::dated::{Standing, by_day, foremost};
use super::lookup::{about_tariff, answer, file_of};
use super::parts::{LastColumn, card, headline};
use crate::site::Shown;
use crate::{Section, Site};

const BASES: [(GstBasis, &str, &str); 2] =
    [(GstBasis::Excluded, "excluded", "Excluding GST"), (GstBasis::Included, "included", "Including GST")];

/// The calculator, on an example of this tariff in the first months of the `only` schedule.
fn price_link(only: &Catalogue, network: &Network, tariff: &Tariff, zone: &str) -> Markup {
    let mut fields = Fields::default();
    fields.set(Field::Network, &network.id);
    fields.set(Field::Tariff, &tariff.id);
    fields.set(Field::Zone, zone);
    let fragment = Form::example(only, &fields).link(&only.listing());
    let what = if zone.is_empty() { "this tariff".into() } else { capitalised(network.zone_name(zone)) };
    html! { a.button href={ "../index.html#" (fragment) } { "Price " (what) } }
}

/// `only` has the schedule and no other, so that its own names for things stand.
fn tables(site: &Site, only: &Catalogue, schedule: &Schedule, basis: GstBasis) -> Markup {
    let network = only.network(&schedule.network).expect("each schedule has its network");
    let links = |tariffs: &[Tariff]| {
        html! {
            @if !tariffs.is_empty() && site.has(Section::Calculator) {
                .actions {
                    @for tariff in tariffs {
                        @if tariff.zones.is_empty() { (price_link(only, network, tariff, "")) }
                        @for zone in &tariff.zones { (price_link(only, network, tariff, zone)) }
                    }
                }
            }
        }
    };
    let table = |(mut section, tariffs): (gas_tariff_report::Section, &[Tariff])| {
        let about = tariffs.first().and_then(|tariff| about_tariff(network, &tariff.id));
        let services = schedule.grouped_services().filter(|one| tariffs.is_empty() && !one.about.is_empty());
        section.notes.splice(
            0..0,
            about.into_iter().chain(services.map(|one| format!("{}: {}", one.label, one.about))),
        );
        // The table of ancillary services has no tariffs, and no units.
        let last_column = if tariffs.is_empty() { LastColumn::Ordinary } else { LastColumn::Units };
        card(&format!("{}, {}", section.title, basis.phrase()), &section, last_column, &links(tariffs))
    };
    html! {
        @if basis != schedule.gst {
            p.hint { "These rates are converted for display. Bills always use the published rates." }
        }
        @for one in rate_tables(only, schedule, basis) { (table(one)) }
    }
}

/// Whether the schedule is in force on the visitor's day, and the way to the one that is.
fn standing(all: &[&Shown], schedule: &Schedule) -> Markup {
    by_day(all, |day| {
        let current = foremost(all, day)
            .filter(|(shown, standing)| *standing == Standing::Current && shown.schedule != *schedule);
        let standing = Standing::of(schedule, day);
        html! {
            p.standing-line {
                (standing.tag()) " "
                @match standing {
                    Standing::Current => "These rates cover today.",
                    Standing::Past => { "These rates ended on " (schedule.to.long()) "." }
                    Standing::Next => { "These rates do not start until " (schedule.from.long()) "." }
                }
                @if let Some((shown, _)) = current {
                    " " a href={ (shown.stem) ".html" } { "See today's rates" }
                }
            }
        }
    })
}

pub(super) fn page(site: &Site, Shown { schedule, stem, home }: &Shown) -> Page {
    let (rates, catalogue) = (&site.rates, &site.rates.catalogue);
    let network = catalogue.network(&schedule.network).expect("each schedule has its network");
    let (all, only) = (site.schedules_of(network), catalogue.with_only(schedule.clone()));
    let mut about = about_schedule(&Entry { schedule: schedule.clone(), origin: Origin::BuiltIn });
    let doubts = std::mem::take(&mut about.warnings);
    let downloads = html! {
        .actions {
            a.button href={ (stem) ".csv" } download { "Download CSV" }
            a.button href={ (stem) ".json" } download { "Download JSON" }
            @if !schedule.source.url.is_empty() { a href=(schedule.source.url) { "Read the notice" } }
            a href=(file_of(rates, network)) { "Other years" }
        }
    };
    let body = html! {
        #lookup.stack {
            (standing(&all, schedule))
            @if let Some(home) = home {
                (answer(rates, &all, &headline("What these rates cost", &home.headline)))
            }
            p.callout {
                strong { "These rates are for " (schedule.period()) ", and no other dates. " }
                @if schedule.status.is_provisional() {
                    "They are " (schedule.status.word()) ", so the approved rates may differ. "
                }
                @for doubt in doubts { (doubt) " " }
                @if !catalogue.is_limited() {
                    a href="index.html#this-year" { "Where to get this year's rates" }
                }
            }
            // The buttons are beside the tables, so that a style sheet can show one or the other.
            fieldset.bases {
                legend { "Show the rates" }
                @for (basis, word, label) in BASES {
                    input type="radio" name="gst" id={ "gst-" (word) } checked[basis == schedule.gst];
                    label for={ "gst-" (word) } { (label) @if basis == schedule.gst { ", as printed" } }
                }
                @for (basis, word, _) in BASES {
                    div class={ "stack gst-" (word) } { (tables(site, &only, schedule, basis)) }
                }
            }
            (card(&about.title, &about, LastColumn::Ordinary, &downloads))
        }
    };
    let title = format!("{} {} network tariffs", rates.places.name_of(network), schedule.when());
    let lead = format!(
        "The {} gas distribution charges of {} for {}: haulage tariffs and ancillary services.",
        schedule.status.word(),
        rates.places.full_name_of(network),
        schedule.year()
    );
    Page::new(&format!("tariffs/{stem}.html"), &title, &lead, body)
}
