//! A schedule as tables, for a page, a terminal or a spreadsheet.

use gas_tariff_model::tariff::{Block, Charge, ChargedOn, GstBasis, Network, Schedule, Season, Tariff};
use gas_tariff_model::value::Number;
use gas_tariff_model::value::text::{dollars, listed};
use gas_tariff_pricing::catalogue::{Catalogue, Entry, Origin};
use gas_tariff_pricing::diagnostics::WarningKind;

use crate::csv_text::CsvText;
use crate::{Cell, Section};

/// A schedule's rates as the source prints them: a table for each clause, with a column for each
/// zone. Adding GST is exact with one more decimal; removing it is rounded to two more. Each rate has
/// at least cents, and no more zeros than were printed. Each table comes with the tariffs that
/// are its columns.
pub fn rate_tables<'a>(
    catalogue: &Catalogue,
    schedule: &'a Schedule,
    basis: GstBasis,
) -> Vec<(Section, &'a [Tariff])> {
    let unknown = Network::default();
    let network = catalogue.network(&schedule.network).unwrap_or(&unknown);
    let more_decimals = match (schedule.gst, basis) {
        (GstBasis::Excluded, GstBasis::Included) => 1,
        (GstBasis::Included, GstBasis::Excluded) => 2,
        _ => 0,
    };
    let cell = |rate: Number| {
        let restated = catalogue.reference().restate(rate.into(), schedule.gst, basis);
        let least_decimals = rate.0.scale().max(2);
        let trimmed = restated.round_trimmed(least_decimals + more_decimals).unwrap_or(rate.0);
        Cell::Rate(restated.round(trimmed.scale().max(least_decimals)).unwrap_or(rate.0))
    };

    let mut tables = Vec::new();
    for columns in schedule.tariffs.chunk_by(share_a_table) {
        let first = &columns[0];
        let mut section = Section::new(network.tariff_name(&first.id));
        if schedule.tariffs.iter().filter(|tariff| tariff.id == first.id).count() > columns.len() {
            let zones = columns.iter().flat_map(|tariff| &tariff.zones);
            section.title += &format!(
                ": {}",
                listed(
                    zones.map(|id| if network.description.zones.is_empty() {
                        id
                    } else {
                        network.zone_name(id)
                    }),
                    "and"
                )
            );
        }
        let mut headings = vec!["Charge".to_owned()];
        let mut rows: Vec<_> =
            rates(first).map(|(charge, row)| vec![charge.row_label(&row).into()]).collect();
        for tariff in columns {
            let zones = listed(tariff.zones.iter().map(|zone| network.zone_name(zone)), "and");
            headings.push(if zones.is_empty() { "Rate".into() } else { zones });
            for (cells, (_, row)) in rows.iter_mut().zip(rates(tariff)) {
                cells.push(cell(row.rate));
            }
        }
        headings.push("Unit".into());
        for (cells, (charge, row)) in rows.iter_mut().zip(rates(first)) {
            cells.push(charge.rate_unit_with(&row, network.demand_name()).into());
        }
        section.rows(&headings, rows);
        for Season { name, from, to } in first.charges.iter().filter_map(|charge| charge.season.as_ref()) {
            section.note(format!("The season {name} runs from {} to {}.", from.long(), to.long()));
        }
        tables.push((citing(section, &first.clause), columns));
    }
    if let Some(first) = schedule.services.first() {
        let mut section = Section::new("Ancillary services");
        let rows =
            schedule.grouped_services().map(|service| vec![Cell::text(&service.label), cell(service.rate)]);
        section.rows(&["Service", "Each"], rows);
        tables.push((citing(section, &first.clause), &[]));
    }
    tables
}

fn rates(tariff: &Tariff) -> impl Iterator<Item = (&Charge, Block)> {
    tariff.charges.iter().flat_map(|charge| charge.rows().map(move |row| (charge, row)))
}

fn share_a_table(a: &Tariff, b: &Tariff) -> bool {
    let shape = |tariff| rates(tariff).map(|(charge, row)| (charge.row_label(&row), charge.rate_unit(&row)));
    a.id == b.id && a.clause == b.clause && shape(a).eq(shape(b))
}

fn citing(mut section: Section, clause: &str) -> Section {
    if !clause.is_empty() {
        section.note(format!("Source: {clause}."));
    }
    section
}

/// The schedule's dates, status, source and repairs.
pub fn about_schedule(entry: &Entry) -> Section {
    let schedule = &entry.schedule;
    let mut section = Section {
        warnings: WarningKind::SourceNote.each(&schedule.notes),
        ..Section::new("About this schedule")
    };
    let own = if entry.origin == Origin::Own { "; your own" } else { "" };
    section.fact("Rates for", schedule.period().to_string());
    section.fact("Status", format!("{}{own}", schedule.status.word()));
    section.fact("Printed", schedule.gst.phrase());
    section.fact("Source", &schedule.source.title);
    for loading in &schedule.pass_throughs {
        let on = if loading.on == ChargedOn::Gas { "gas" } else { loading.on.heading() };
        let rate = dollars(loading.rate);
        section.note(format!("The {on} rates include a {} pass-through of {rate} per GJ.", loading.name));
    }
    section.notes.extend(schedule.source.repairs.iter().map(|repair| format!("Repair: {repair}")));
    section.notes.extend_from_slice(&schedule.source.derivation);
    section
}

/// One row for each rate in each zone.
pub fn schedule_csv(schedule: &Schedule) -> String {
    let mut csv = CsvText::with_header(&[
        "network", "year", "status", "gst", "tariff", "zone", "charge", "above_gj", "up_to_gj", "rate",
        "unit", "source",
    ]);
    let start_row = |csv: &mut CsvText| {
        csv.text(&schedule.network)
            .cell(schedule.year())
            .text(schedule.status.word())
            .text(schedule.gst.phrase());
    };
    let no_zone = [String::new()];
    for tariff in &schedule.tariffs {
        for zone in if tariff.zones.is_empty() { &no_zone } else { &tariff.zones[..] } {
            for (charge, row) in rates(tariff) {
                start_row(&mut csv);
                csv.text(&tariff.id).text(zone).text(&charge.title());
                csv.optional(charge.rate.is_none().then_some(row.above)).optional(row.up_to);
                csv.cell(row.rate).text(&charge.rate_unit(&row)).text(&tariff.clause).end_row();
            }
        }
    }
    for service in &schedule.services {
        start_row(&mut csv);
        csv.blanks(2).text(&service.label).blanks(2);
        csv.cell(service.rate).text("$/each").text(&service.clause).end_row();
    }
    csv.finish()
}
