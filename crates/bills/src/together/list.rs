//! The list of findings that a summary shows.

use std::collections::BTreeMap;

use gas_tariff_model::Error;
use gas_tariff_model::value::text::{grouped, quoted};
use gas_tariff_report::Section;
use gas_tariff_table::{Mapping, Role, Table};
use serde::Serialize;

use super::{Checks, Finding, Kind};

/// So many of each kind are listed, and the rest are counted.
const LISTED: usize = 20;

/// The findings of one kind.
#[derive(Debug, Default)]
pub(super) struct Listed {
    count: u64,
    /// Those nearest the top of the file.
    first: Vec<(Finding, Seen)>,
}

/// What the file says in a finding's rows.
#[derive(Debug, Default)]
pub(super) struct Seen {
    site: String,
    pub gas: [String; 2],
}

impl Seen {
    /// Its site, as a sentence names it.
    pub fn name(&self) -> Option<String> {
        (!self.site.is_empty()).then(|| quoted(&self.site))
    }
}

impl Listed {
    pub fn add(&mut self, finding: Finding) {
        if self.first.iter().any(|(known, _)| known.rows == finding.rows) {
            return;
        }
        self.count += 1;
        let place = |finding: &Finding| (finding.rows[0].max(finding.rows[1]), finding.rows);
        let at = self.first.partition_point(|(known, _)| place(known) < place(&finding));
        if at < LISTED {
            self.first.insert(at, (finding, Seen::default()));
            self.first.truncate(LISTED);
        }
    }
}

/// One line of the list.
#[derive(Debug, Serialize)]
struct Line {
    what: &'static str,
    site: String,
    rows: String,
    days: String,
    result: &'static str,
}

/// The rows that were put right, asked about or noted. It serialises as a list.
#[derive(Debug, Default, Serialize)]
#[serde(transparent)]
pub struct RowsToCheck {
    lines: Vec<Line>,
    #[serde(skip)]
    notes: Vec<String>,
}

impl Checks {
    pub(super) fn seen(&self, finding: &Finding) -> Option<&Seen> {
        let mut listed = self.listed.get(&finding.kind)?.first.iter();
        listed.find(|(known, _)| known.rows == finding.rows).map(|(_, seen)| seen)
    }

    /// Reads from the file what each listed finding is about, and what may tell the first overlap's rows
    /// apart.
    pub(super) fn name_sites(&mut self, table: &mut Table<'_>) -> Result<(), Error> {
        let wanted = self
            .listed
            .values()
            .flat_map(|listed| &listed.first)
            .flat_map(|(finding, _)| finding.rows)
            .collect();
        let mut cells = BTreeMap::new();
        if !self.listed.is_empty() {
            table.for_rows(&wanted, |row| {
                let own = (0..row.mapping.columns.len())
                    .map(|at| row.cell(at).chars().take(40).collect::<String>());
                cells.insert(row.number, Vec::from_iter(own));
            })?;
        }
        let (mapping, cell) =
            (table.mapping(), |row: u32, at: usize| cells.get(&row).map_or("", |own| &*own[at]));
        for (finding, seen) in self.listed.values_mut().flat_map(|listed| &mut listed.first) {
            let text = |row, role| mapping.position(role).map_or("", |at| cell(row, at));
            let [other, own] = finding.rows.map(|row| [Role::Mirn, Role::Site].map(|role| text(row, role)));
            let is_total = matches!(finding.kind, Kind::Total | Kind::MaybeTotal);
            (if own == [""; 2] && !is_total { other } else { own })
                .join(" ")
                .trim()
                .clone_into(&mut seen.site);
            seen.gas = finding.rows.map(|row| {
                let mut figures = Role::GAS.iter().map(|&role| text(row, role));
                figures.find(|gas| !gas.is_empty() && text(row, Role::Mdq).is_empty()).unwrap_or("").into()
            });
            let tells_apart = |&at: &usize| {
                let [first, second] = finding.rows.map(|row| cell(row, at));
                mapping.could_name_sites(at) && first != second && !first.is_empty() && !second.is_empty()
            };
            if finding.kind == Kind::Overlap
                && self.telling_column.is_none()
                && mapping.has_any(&[Role::Site])
                && !mapping.has_any(&[Role::Mirn])
            {
                self.telling_column = mapping
                    .carried
                    .iter()
                    .copied()
                    .filter(|&at| Some(at) != mapping.sheet_column())
                    .find(tells_apart);
            }
        }
        Ok(())
    }

    pub(crate) fn list(&self, mapping: &Mapping) -> RowsToCheck {
        let mut list = RowsToCheck::default();
        for (&kind, listed) in &self.listed {
            list.lines.extend(listed.first.iter().map(|(finding, seen)| {
                let [first, second] = finding.rows.map(|row| mapping.row_key(row));
                let rows = match kind {
                    Kind::TooHigh | Kind::TooLow | Kind::TooMuch | Kind::SumOfSites => {
                        self.groups.get(&finding.rows[1]).map_or(second, |(_, key)| key.clone())
                    }
                    Kind::Total | Kind::MaybeTotal => second,
                    Kind::RepeatedBlock => format!("{first} to {second}"),
                    Kind::Replaced => format!("{second}, by row {first}"),
                    _ => format!("{first} and {second}"),
                };
                let result = match kind {
                    Kind::Duplicate => "priced once",
                    Kind::Total | Kind::Replaced => "left out",
                    Kind::SecondMeter => "each has the daily charges",
                    Kind::Gap => "no row for these days",
                    _ => "no amount until answered",
                };
                Line {
                    what: kind.name(),
                    site: seen.site.clone(),
                    rows,
                    days: finding.days.to_string(),
                    result,
                }
            }));
            if listed.count > LISTED as u64 {
                let all = grouped(listed.count);
                list.notes
                    .push(format!("Of the {all} cases of '{}', the first {LISTED} are listed.", kind.name()));
            }
        }
        list
    }
}

impl RowsToCheck {
    /// The list, if it has anything in it.
    pub fn section(&self) -> Option<Section> {
        let mut section = Section::new("Rows to check");
        let cells =
            |line: &Line| [line.what, &line.site, &line.rows, &line.days, line.result].map(Into::into).into();
        section.rows(&["What", "Site", "Rows", "Days", "Result"], self.lines.iter().map(cells));
        section.notes.clone_from(&self.notes);
        section.table.is_some().then_some(section)
    }
}
