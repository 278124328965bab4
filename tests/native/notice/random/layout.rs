//! Lays a schedule out as a notice's headings and tables, in one of many ways.

use gas_tariff_model::tariff::{Block, Charge, GstBasis, Schedule, Tariff};
use gas_tariff_model::value::text::capitalised;
use gas_tariff_model::value::{Decimal, Number};

use super::super::support::*;
use super::truth::{TARIFFS, lower};
use super::wording::Wording;

/// Lines of cells. A line with one cell is outside any table.
pub type Lines = Vec<Vec<String>>;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Layout {
    /// A table for each tariff, with a column for each zone.
    ZoneColumns,
    /// A table for each tariff in each zone.
    ZoneTables,
    /// A table for each tariff, with a row for each zone and a column for each rate.
    RatesAcross,
    /// One table, whose first columns name the tariff and the zone.
    OneTable,
}

/// The other columns that stand beside a table's only column of rates.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Beside {
    Nothing,
    OtherGst,
    OldRates,
    LastYear,
    Parts,
}

#[derive(Clone, Copy, PartialEq)]
enum UnitPlace {
    Label,
    Column,
    Cell,
}

pub struct Writer {
    pub layout: Layout,
    pub beside: Beside,
    wording: Wording,
    units: UnitPlace,
    has_signs: bool,
    has_captions: bool,
    /// True if a merged label is printed only on its first row.
    merges: bool,
    naming: usize,
    gst: GstBasis,
    pub lines: Lines,
}

fn rates_of(tariff: &Tariff) -> Vec<(&Charge, Block)> {
    tariff.charges.iter().flat_map(|charge| charge.rows().map(move |block| (charge, block))).collect()
}

fn zone_name(tariff: &Tariff) -> String {
    let name = |zone: &String| if zone.len() == 1 { format!("Zone {zone}") } else { capitalised(zone) };
    tariff.zones.first().map_or(String::new(), name)
}

impl Writer {
    /// A rate's figure, as the notice prints it.
    pub fn figure(&self, charge: &Charge, rate: Number) -> Decimal {
        let in_cents = if self.wording.is_per_mj(charge) {
            rate.0 / Decimal::TEN
        } else {
            rate.0 * Decimal::ONE_HUNDRED
        };
        if self.wording.is_in_cents { in_cents.normalize() } else { rate.0 }
    }

    fn unit(&self, charge: &Charge, block: &Block) -> String {
        format!("{}{}", if self.wording.is_in_cents { "c" } else { "$" }, self.wording.unit(charge, block))
    }

    fn amount(&self, charge: &Charge, block: &Block, rate: Number) -> String {
        let (figure, has_unit) = (self.figure(charge, rate), self.units == UnitPlace::Cell);
        let unit = if has_unit { self.wording.unit(charge, block) } else { String::new() };
        match (self.has_signs || has_unit, self.wording.is_in_cents) {
            (false, _) => figure.to_string(),
            (true, true) => format!("{figure}c{unit}"),
            (true, false) => format!("${figure}{unit}"),
        }
    }

    fn labels(&self, charge: &Charge, block: &Block) -> Vec<String> {
        let season = charge.season.as_ref().map_or(String::new(), |season| capitalised(&season.name) + ": ");
        let label = season + &self.wording.label(charge, block);
        match self.units {
            UnitPlace::Label => vec![format!("{label} ({})", self.unit(charge, block))],
            UnitPlace::Column => vec![label, self.unit(charge, block)],
            UnitPlace::Cell => vec![label],
        }
    }

    fn headers(&self, rates: Vec<String>) -> Vec<String> {
        let corner = if self.units == UnitPlace::Column { &["Charge", "Unit"][..] } else { &["Charge"] };
        corner.iter().map(|&header| header.into()).chain(rates).collect()
    }

    fn beside_headers(&self) -> Vec<String> {
        let headers = match self.beside {
            Beside::Nothing => &["Rate"][..],
            Beside::OtherGst => &["Excl. GST", "Incl. GST"],
            Beside::OldRates => &["Current", "New", "Change"],
            Beside::LastYear => &["2026-27", "2027-28"],
            Beside::Parts => &["Haulage", "Pass-through", "Total"],
        };
        headers.iter().map(|&header| header.into()).collect()
    }

    fn beside_amounts(&self, charge: &Charge, block: &Block) -> Vec<String> {
        let amount = |rate| self.amount(charge, block, rate);
        let (rate, old) = (block.rate, lower(block.rate));
        match self.beside {
            Beside::Nothing => vec![amount(rate)],
            Beside::OtherGst => vec![amount(rate), amount(Number((rate.0 * decimal("1.1")).round_dp(4)))],
            Beside::OldRates => vec![amount(old), amount(rate), "4.2%".into()],
            Beside::LastYear => vec![amount(old), amount(rate)],
            Beside::Parts => vec![amount(old), amount(Number(rate.0 - old.0)), amount(rate)],
        }
    }

    fn tariff_name(&self, tariff: &Tariff) -> String {
        TARIFFS.iter().find(|(id, _)| *id == tariff.id).unwrap().1[self.naming].into()
    }

    fn heading(&mut self, text: String) {
        let number = 1 + self.lines.iter().filter(|line| line.is_empty()).count();
        self.lines
            .extend([vec![], vec![if self.has_captions { format!("Table {number}: {text}") } else { text }]]);
    }

    fn one_column(&mut self, tariff: &Tariff, lead: &[String]) {
        for (at, (charge, block)) in rates_of(tariff).iter().enumerate() {
            let lead =
                lead.iter().map(|label| if self.merges && at > 0 { String::new() } else { label.clone() });
            self.lines.push(
                lead.chain(self.labels(charge, block)).chain(self.beside_amounts(charge, block)).collect(),
            );
        }
    }

    fn tariff(&mut self, zones: &[Tariff]) {
        let (name, rates) = (self.tariff_name(&zones[0]), rates_of(&zones[0]));
        let amount = |zone: &Tariff, at: usize| {
            let (charge, block) = rates_of(zone)[at];
            self.amount(charge, &block, block.rate)
        };
        let rows: Lines = match self.layout {
            Layout::OneTable => {
                let lead = |zone| [name.clone(), zone_name(zone)][..zones.len().min(2)].to_vec();
                return zones.iter().for_each(|zone| self.one_column(zone, &lead(zone)));
            }
            Layout::RatesAcross => {
                let headers = rates.iter().map(|(charge, block)| self.labels(charge, block).join(" "));
                let first = |zone| if zones.len() > 1 { zone_name(zone) } else { name.clone() };
                let row = |zone| {
                    [first(zone)].into_iter().chain((0..rates.len()).map(|at| amount(zone, at))).collect()
                };
                let corner = if zones.len() > 1 { "Zone" } else { "Tariff" };
                [[corner.into()].into_iter().chain(headers).collect()]
                    .into_iter()
                    .chain(zones.iter().map(row))
                    .collect()
            }
            Layout::ZoneColumns if zones.len() > 1 => {
                let row = |(at, (charge, block)): (usize, &(&Charge, Block))| {
                    self.labels(charge, block)
                        .into_iter()
                        .chain(zones.iter().map(|zone| amount(zone, at)))
                        .collect()
                };
                [self.headers(zones.iter().map(zone_name).collect())]
                    .into_iter()
                    .chain(rates.iter().enumerate().map(row))
                    .collect()
            }
            _ => {
                for zone in zones {
                    self.heading(if zones.len() > 1 {
                        format!("{name} - {}", zone_name(zone))
                    } else {
                        name.clone()
                    });
                    self.lines.push(self.headers(self.beside_headers()));
                    self.one_column(zone, &[]);
                }
                return;
            }
        };
        self.heading(name);
        self.lines.extend(rows);
    }

    pub fn write(random: &mut Random, schedule: &Schedule) -> Self {
        let layout =
            random.pick(&[Layout::ZoneColumns, Layout::ZoneTables, Layout::RatesAcross, Layout::OneTable]);
        let has_zones = !schedule.tariffs[0].zones.is_empty();
        let has_room = layout != Layout::RatesAcross && !(layout == Layout::ZoneColumns && has_zones);
        let beside = random.pick(&[Beside::OtherGst, Beside::OldRates, Beside::LastYear, Beside::Parts]);
        let is_possible = has_room && (beside != Beside::OtherGst || schedule.gst == GstBasis::Excluded);
        let mut writer = Self {
            layout,
            beside: if is_possible && random.one_in(2) { beside } else { Beside::Nothing },
            wording: Wording::new(random),
            units: random.pick(&[UnitPlace::Label, UnitPlace::Column, UnitPlace::Cell]),
            has_signs: random.one_in(2),
            has_captions: random.one_in(2),
            merges: random.one_in(3),
            naming: random.below(3) as usize,
            gst: schedule.gst,
            lines: Vec::new(),
        };
        let (verb, adjective) = if writer.gst == GstBasis::Included {
            ("include", "inclusive")
        } else {
            ("exclude", "exclusive")
        };
        let opening = match random.below(3) {
            0 => format!("These tariffs apply from 1 July 2027 to 30 June 2028. All prices {verb} GST."),
            1 => format!("Network tariffs 2027-28 (GST {adjective})"),
            _ => format!("The new rates take effect on 1 July 2027. They are {adjective} of GST."),
        };
        writer.lines = vec![vec!["Wattle Gas Networks".into()], vec![opening]];
        if layout == Layout::OneTable {
            writer.heading("Haulage charges".into());
            let lead = ["Tariff".to_owned(), "Zone".into()].into_iter().take(1 + usize::from(has_zones));
            writer.lines.push(lead.chain(writer.headers(writer.beside_headers())).collect());
        }
        schedule.tariffs.chunk_by(|a, b| a.id == b.id).for_each(|zones| writer.tariff(zones));
        if !schedule.services.is_empty() {
            writer.heading(
                random
                    .pick(&[
                        "Ancillary services",
                        "Ancillary reference tariffs",
                        "Ancillary fees",
                        "Other work",
                    ])
                    .into(),
            );
            writer.lines.push(vec!["Service".into(), "Fee".into()]);
            writer.lines.extend(
                schedule.services.iter().map(|one| vec![one.label.clone(), format!("${}", one.rate)]),
            );
        }
        if schedule.tariffs.iter().flat_map(|tariff| &tariff.charges).any(|charge| charge.season.is_some()) {
            let off_peak = random.pick(&[
                "1 October to 31 May",
                "October to May",
                "all other times",
                "the warmer months",
            ]);
            writer.lines.extend([
                vec![],
                vec![format!("The peak period is 1 June to 30 September. Off-peak is {off_peak}.")],
            ]);
        }
        writer.lines.push(vec![random.pick(&["www.example.com", "Page 1 of 1", "Issued 3 May 2027"]).into()]);
        writer
    }
}
