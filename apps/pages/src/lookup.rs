//! The tables of rates. They need no script.

use gas_tariff::catalogue::{Entry, rate_tables};
use gas_tariff::document::{Grid, Section};
use gas_tariff::form::Form;
use gas_tariff::request::{Field, Fields, Link};
use gas_tariff::tariff::{GstBasis, Network, Tariff};
use gas_tariff::{Catalogue, Schedule};
use maud::{Markup, html};

use crate::frame::Page;

/// A second schedule in one year is told apart by its first day.
pub fn file_stem(catalogue: &Catalogue, schedule: &Schedule) -> String {
    let is_later = catalogue
        .entries()
        .iter()
        .any(|other| other.schedule.slug() == schedule.slug() && other.schedule.from < schedule.from);
    if is_later { format!("{}-from-{}", schedule.slug(), schedule.from) } else { schedule.slug() }
}

pub fn index(catalogue: &Catalogue) -> Page {
    let body = html! {
        .stack {
            p.standing {
                strong { "Each schedule applied only on its own dates. " }
                "For a later year, " a href="../schedules.html" { "enter your distributor's rates" } "."
            }
            @for network in catalogue.networks() { (network_card(catalogue, network)) }
            p { "The terms are explained in the " a href="../glossary.html" { "glossary" } "." }
        }
    };
    let lead =
        "Every schedule of gas distribution network charges that this site holds, by network and year.";
    Page {
        path: "tariffs/index.html".into(),
        title: "Rates".into(),
        lead: lead.into(),
        bundle: "static",
        body,
    }
}

fn network_card(catalogue: &Catalogue, network: &Network) -> Markup {
    let headings = html! {
        @for name in ["Year", "Rates for", "Status", "Printed"] { th scope="col" { (name) } }
    };
    let rows = html! {
        @for Entry { schedule, .. } in catalogue.schedules_of(network) {
            tr {
                th scope="row" { a href={ (file_stem(catalogue, schedule)) ".html" } { (schedule.title()) } }
                td.dates { (schedule.period()) }
                td { (schedule.status.word()) }
                td { (schedule.gst.phrase()) }
            }
        }
    };
    html! {
        section.card {
            h2 { (network.name) }
            p { (network.about) }
            (table(&format!("{} schedules", network.name), &headings, &rows))
            dl.facts {
                @for class in &network.classes { div { dt { (class.name) } dd.plain { (class.about) } } }
            }
        }
    }
}

/// The calculator, on an example of this tariff in this schedule's first months.
fn price_link(catalogue: &Catalogue, schedule: &Schedule, tariff: &Tariff, zone: &str) -> String {
    let mut fields = Fields::default();
    fields.set(Field::Network, &schedule.network);
    fields.set(Field::Tariff, &tariff.id);
    fields.set(Field::Zone, zone);
    let only = catalogue.with_only(schedule.clone());
    format!("../index.html#{}", Link::to(Form::example(&only, &fields).fields(&only.listing())).fragment())
}

fn table(title: &str, headings: &Markup, rows: &Markup) -> Markup {
    html! {
        .scroll role="group" tabindex="0" aria-label={ "Table: " (title) } {
            table { thead { tr { (headings) } } tbody { (rows) } }
        }
    }
}

fn grid(title: &str, grid: &Grid) -> Markup {
    let class = |column: usize| grid.figures[column].then_some("figure");
    let headings = html! {
        @for (at, name) in grid.headings.iter().enumerate() { th scope="col" class=[class(at)] { (name) } }
    };
    let rows = html! {
        @for row in &grid.rows {
            tr {
                th scope="row" { (row[0]) }
                @for (at, cell) in row.iter().enumerate().skip(1) { td class=[class(at)] { (cell) } }
            }
        }
    };
    table(title, &headings, &rows)
}

fn card(title: &str, section: &Section, actions: &Markup) -> Markup {
    let list = |class: &str, items: &[String]| {
        html! { @if !items.is_empty() { ul class=(class) { @for text in items { li { (text) } } } } }
    };
    html! {
        section.card {
            h2 { (title) }
            (list("warnings", &section.warnings))
            @if !section.facts.is_empty() {
                dl.facts { @for (name, value) in &section.facts { div { dt { (name) } dd { (value) } } } }
            }
            @if let Some(table) = &section.table { (grid(title, table)) }
            (list("notes", &section.notes))
            (actions)
        }
    }
}

fn capitalised(name: &str) -> String {
    name.split_at_checked(1).map_or(name.into(), |(first, rest)| first.to_uppercase() + rest)
}

pub fn schedule(catalogue: &Catalogue, entry: &Entry) -> Page {
    let schedule = &entry.schedule;
    let stem = file_stem(catalogue, schedule);
    let about = entry.section();
    let link = |tariff: &Tariff, zone: &str, what: &str| {
        html! { a.button href=(price_link(catalogue, schedule, tariff, zone)) { "Price " (what) } }
    };
    let links = |tariffs: &[Tariff]| {
        html! {
            .actions.no-print {
                @for tariff in tariffs {
                    @if tariff.zones.is_empty() { (link(tariff, "", "this")) }
                    @for zone in &tariff.zones { (link(tariff, zone, &capitalised(zone))) }
                }
            }
        }
    };
    let downloads = html! {
        .actions.no-print {
            a.button href={ (stem) ".csv" } download { "Download CSV" }
            a.button href={ (stem) ".json" } download { "Download JSON" }
        }
    };
    let bases = [
        (GstBasis::Excluded, "excluded", "Excluding GST"),
        (GstBasis::Included, "included", "Including GST"),
    ];
    let body = html! {
        .schedule.stack {
            p.standing {
                strong { "These rates are for " (schedule.period()) ", and no other dates. " }
                @if schedule.status.is_provisional() {
                    "They are " (schedule.status.word()) ", so the approved rates may differ."
                }
            }
            fieldset.choice.no-print {
                legend { "Show the rates" }
                @for (basis, word, label) in bases {
                    label {
                        input type="radio" name="gst" id={ "gst-" (word) } checked[basis == schedule.gst];
                        (label) @if basis == schedule.gst { ", as printed" }
                    }
                }
            }
            @for (basis, word, _) in bases {
                div class={ "stack gst-" (word) } {
                    @if basis != schedule.gst {
                        p.hint {
                            "These rates are converted for reading. "
                            "A bill is always priced from the printed ones."
                        }
                    }
                    @for (section, tariffs) in rate_tables(catalogue, schedule, basis) {
                        (card(&format!("{}, {}", section.title, basis.phrase()), &section, &links(tariffs)))
                    }
                }
            }
            (card(&about.title, &about, &downloads))
        }
    };
    let lead = format!(
        "The {} gas distribution network charges of {}: haulage tariffs and ancillary services.",
        schedule.status.word(),
        schedule.title()
    );
    Page {
        path: format!("tariffs/{stem}.html"),
        title: format!("{} network tariffs", schedule.title()),
        lead,
        bundle: "static",
        body,
    }
}
