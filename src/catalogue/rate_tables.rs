//! Schedules and their variation as report sections.

use crate::catalogue::Catalogue;
use crate::document::Section;
use crate::tariff::{GstBasis, Network, Schedule, Tariff};
use crate::value::Number;
use crate::value::text::{dollars, grouped, listed};

/// A schedule's rates as the source prints them: a table for each clause, with a column for each
/// zone. Adding GST is exact with one more decimal; removing it is rounded to two more.
/// Each table comes with the tariffs that are its columns.
pub fn rate_tables<'a>(
    catalogue: &Catalogue,
    schedule: &'a Schedule,
    basis: GstBasis,
) -> Vec<(Section, &'a [Tariff])> {
    let unknown = Network::default();
    let network = catalogue.network(&schedule.network).unwrap_or(&unknown);
    let shown = |rate: Number| {
        let extra = if basis == schedule.gst { 0 } else { 1 + u32::from(basis == GstBasis::Excluded) };
        let restated = catalogue.reference().restate(rate.into(), schedule.gst, basis);
        dollars(restated.round(rate.0.scale() + extra).unwrap_or(rate.0))
    };
    let rows_of = |tariff: &Tariff| -> Vec<(String, String, Number)> {
        let rows = tariff.charges.iter().flat_map(|charge| {
            charge.rows().map(move |row| (charge.row_label(&row), charge.rate_unit(&row), row.rate))
        });
        rows.collect()
    };
    let one_table = |a: &Tariff, b: &Tariff| {
        let shape = |tariff| rows_of(tariff).into_iter().map(|(label, unit, _)| (label, unit));
        a.id == b.id && a.clause == b.clause && shape(a).eq(shape(b))
    };

    let mut sections = Vec::new();
    for columns in schedule.tariffs.chunk_by(one_table) {
        let first = &columns[0];
        let zones = |tariff: &Tariff| listed(tariff.zones.iter().map(|zone| network.zone_name(zone)), "and");
        let mut title = network.tariff_name(&first.id).to_owned();
        if schedule.tariffs.iter().filter(|tariff| tariff.id == first.id).count() > columns.len() {
            title = format!("{title}: {}", listed(columns.iter().flat_map(|tariff| &tariff.zones), "and"));
        }
        let mut section = Section::new(title);
        let names: Vec<_> = columns
            .iter()
            .map(|tariff| if tariff.zones.is_empty() { "Rate".into() } else { zones(tariff) })
            .collect();
        let rates: Vec<_> = columns.iter().map(rows_of).collect();
        let row = |(at, (label, unit, _)): (usize, &(String, String, Number))| {
            std::iter::once(label.clone())
                .chain(rates.iter().map(|column| shown(column[at].2)))
                .chain([unit.clone()])
                .collect()
        };
        let headings: Vec<_> =
            std::iter::once("Charge").chain(names.iter().map(String::as_str)).chain(["Unit"]).collect();
        section.rows(&headings, rates[0].iter().enumerate().map(row));
        for season in first.charges.iter().filter_map(|charge| charge.season.as_ref()) {
            section.note(format!(
                "The season {} runs from {} to {}.",
                season.name,
                season.from.long(),
                season.to.long()
            ));
        }
        section.notes.extend((!first.clause.is_empty()).then(|| format!("Source: {}.", first.clause)));
        sections.push((section, columns));
    }
    if let Some(first) = schedule.services.first() {
        let mut section = Section::new("Ancillary services");
        section.rows(
            &["Service", "Each"],
            schedule.services.iter().map(|service| vec![service.label.clone(), shown(service.rate)]),
        );
        section.notes.extend((!first.clause.is_empty()).then(|| format!("Source: {}.", first.clause)));
        sections.push((section, &[]));
    }
    sections
}

impl crate::catalogue::Entry {
    /// The schedule's dates, standing, source and repairs.
    pub fn section(&self) -> Section {
        let schedule = &self.schedule;
        let mut section = Section { warnings: schedule.notes.clone(), ..Section::new("About this schedule") };
        let own = if self.origin == crate::catalogue::Origin::Own { "; your own" } else { "" };
        section.fact("Rates for", schedule.period().to_string());
        section.fact("Status", format!("{}{own}", schedule.status.word()));
        section.fact("Printed", schedule.gst.phrase());
        section.fact("Source", &schedule.source.title);
        for loading in &schedule.pass_throughs {
            section.note(format!(
                "The {} rates include a {} pass-through of {} per GJ.",
                loading.on.heading().replace("Gas", "gas"),
                loading.name,
                dollars(loading.rate)
            ));
        }
        section.notes.extend(
            schedule
                .source
                .repairs
                .iter()
                .map(|repair| format!("Repair: {repair}"))
                .chain(schedule.source.derivation.iter().cloned()),
        );
        section
    }
}

impl Schedule {
    /// One row for each rate in each zone.
    pub fn to_csv(&self) -> String {
        let header = [
            "network", "year", "status", "gst", "tariff", "zone", "charge", "above_gj", "up_to_gj", "rate",
            "unit", "source",
        ];
        let mut csv = crate::csv_text::CsvText::with_header(&header);
        let mut row = |tariff: &str,
                       zone: &str,
                       label: &str,
                       limits: [Option<Number>; 2],
                       rate: Number,
                       unit: &str,
                       clause: &str| {
            csv.text(&self.network)
                .cell(self.year())
                .text(self.status.word())
                .text(self.gst.phrase())
                .text(tariff)
                .text(zone)
                .text(label);
            csv.optional(limits[0]).optional(limits[1]).cell(rate).text(unit).text(clause).end_row();
        };
        for tariff in &self.tariffs {
            for zone in tariff.zones.iter().map(String::as_str).chain(tariff.zones.is_empty().then_some("")) {
                for (charge, block) in
                    tariff.charges.iter().flat_map(|charge| charge.rows().map(move |block| (charge, block)))
                {
                    let limits = [charge.rate.is_none().then_some(block.above), block.up_to];
                    row(
                        &tariff.id,
                        zone,
                        &charge.title(),
                        limits,
                        block.rate,
                        &charge.rate_unit(&block),
                        &tariff.clause,
                    );
                }
            }
        }
        for service in &self.services {
            row("", "", &service.label, [None, None], service.rate, "$/each", &service.clause);
        }
        csv.finish()
    }
}
