//! The tables of rates. They need no script.

use gas_tariff::catalogue::Entry;
use gas_tariff::catalogue::rate_tables;
use gas_tariff::document::{Grid, Section};
use gas_tariff::form::Form;
use gas_tariff::request::{Field, Fields, Link};
use gas_tariff::tariff::{GstBasis, Tariff};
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
            p.standing { strong { "Each schedule applied only on its own dates. " } "For a later year, " a href="../schedules.html" { "enter your distributor's rates" } "." }
            @for network in catalogue.networks() {
                section.card {
                    h2 { (network.name) }
                    p { (network.about) }
                    .scroll role="group" tabindex="0" aria-label={ "Table: " (network.name) " schedules" } {
                        table {
                            thead { tr { @for name in ["Year", "Rates for", "Status", "Printed"] { th scope="col" { (name) } } } }
                            tbody {
                                @for Entry { schedule, .. } in catalogue.schedules_of(network) {
                                    tr {
                                        th scope="row" { a href={ (file_stem(catalogue, schedule)) ".html" } { (schedule.title()) } }
                                        td.dates { (schedule.period()) }
                                        td { (schedule.status.word()) }
                                        td { (schedule.gst.phrase()) }
                                    }
                                }
                            }
                        }
                    }
                    dl.facts { @for class in &network.classes { div { dt { (class.name) } dd.plain { (class.about) } } } }
                }
            }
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

/// The calculator, on an example of this tariff in this schedule's first months.
fn price_link(catalogue: &Catalogue, schedule: &Schedule, tariff: &Tariff, zone: &str) -> String {
    let mut fields = Fields::default();
    for (field, text) in
        [(Field::Network, &*schedule.network), (Field::Tariff, &tariff.id), (Field::Zone, zone)]
    {
        fields.set(field, text);
    }
    let only = catalogue.with_only(schedule.clone());
    format!("../index.html#{}", Link::to(Form::example(&only, &fields).fields(&only.listing())).fragment())
}

fn grid(title: &str, grid: &Grid) -> Markup {
    let class = |column| grid.is_numeric(column).then_some("figure");
    html! {
        .scroll role="group" tabindex="0" aria-label={ "Table: " (title) } {
            table {
                thead { tr { @for (column, name) in grid.headings.iter().enumerate() { th scope="col" class=[class(column)] { (name) } } } }
                tbody {
                    @for row in &grid.rows {
                        tr {
                            @for (column, cell) in row.iter().enumerate() {
                                @if column == 0 { th scope="row" { (cell) } } @else { td class=[class(column)] { (cell) } }
                            }
                        }
                    }
                }
            }
        }
    }
}

fn card(section: &Section, actions: &Markup) -> Markup {
    html! {
        section.card {
            h2 { (section.title) }
            @if !section.warnings.is_empty() { ul.warnings { @for text in &section.warnings { li { (text) } } } }
            @if !section.facts.is_empty() { dl.facts { @for (name, value) in &section.facts { div { dt { (name) } dd { (value) } } } } }
            @if let Some(table) = &section.table { (grid(&section.title, table)) }
            @if !section.notes.is_empty() { ul.notes { @for text in &section.notes { li { (text) } } } }
            (actions)
        }
    }
}

pub fn schedule(catalogue: &Catalogue, entry: &Entry) -> Page {
    let schedule = &entry.schedule;
    let stem = file_stem(catalogue, schedule);
    let links = |tariffs: &[Tariff]| {
        html! {
            .actions.no-print {
                @for tariff in tariffs {
                    @if tariff.zones.is_empty() { a.button href=(price_link(catalogue, schedule, tariff, "")) { "Price this" } }
                    @for zone in &tariff.zones {
                        a.button href=(price_link(catalogue, schedule, tariff, zone)) { "Price " (zone[..].split_at_checked(1).map_or(zone.clone(), |(first, rest)| first.to_uppercase() + rest)) }
                    }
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
                @if schedule.status.is_provisional() { "They are " (schedule.status.word()) ", so the approved rates may differ." }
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
                    @if basis != schedule.gst { p.hint { "These rates are converted for reading. A bill is always priced from the printed ones." } }
                    @for (section, tariffs) in rate_tables(catalogue, schedule, basis) {
                        (card(&Section { title: format!("{}, {}", section.title, basis.phrase()), ..section }, &links(tariffs)))
                    }
                }
            }
            (card(&entry.section(), &downloads))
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
