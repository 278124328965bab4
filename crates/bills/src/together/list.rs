//! The list of findings that a summary shows.

use std::collections::BTreeMap;

use gas_tariff_model::Error;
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
    /// Those nearest the top of the file, each with its site.
    first: Vec<(Finding, String)>,
}

impl Listed {
    pub fn add(&mut self, finding: Finding) {
        self.count += 1;
        let place = |finding: &Finding| (finding.rows[0].max(finding.rows[1]), finding.rows);
        let at = self.first.partition_point(|(known, _)| place(known) < place(&finding));
        if at < LISTED {
            self.first.insert(at, (finding, String::new()));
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
    /// Reads from the file the site of each listed finding, and what may tell the first overlap's rows apart.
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
        for (finding, site) in self.listed.values_mut().flat_map(|listed| &mut listed.first) {
            let names = [Role::Mirn, Role::Site]
                .map(|role| mapping.position(role).map_or("", |at| cell(finding.rows[1], at)));
            names.join(" ").trim().clone_into(site);
            let tells_apart = |&at: &usize| {
                let [first, second] = finding.rows.map(|row| cell(row, at));
                mapping.columns[at].role == Role::Ignore
                    && first != second
                    && !first.is_empty()
                    && !second.is_empty()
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
            list.lines.extend(listed.first.iter().map(|(finding, site)| {
                let [first, second] = finding.rows.map(|row| mapping.row_name(row));
                let rows = match kind {
                    Kind::Total | Kind::MaybeTotal | Kind::TooHigh | Kind::TooLow => second,
                    Kind::RepeatedBlock => format!("{first} to {second}"),
                    Kind::Replaced => format!("{second} by {first}"),
                    _ => format!("{first} and {second}"),
                };
                let result = match kind {
                    Kind::Duplicate => "priced once",
                    Kind::Total | Kind::Replaced => "left out",
                    Kind::SecondMeter => "each has the daily charges",
                    Kind::Gap => "no row for these days",
                    _ => "no amount until answered",
                };
                Line { what: kind.name(), site: site.clone(), rows, days: finding.days.to_string(), result }
            }));
            if listed.count > LISTED as u64 {
                let all = gas_tariff_model::value::text::grouped(listed.count);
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
