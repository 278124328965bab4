//! A file's columns, and how it writes dates and numbers.

use gas_tariff_model::Error;
use gas_tariff_model::locale::Locale;
use gas_tariff_model::subject::{CellKind, Setting, Subject};
use gas_tariff_model::value::text::quoted;
use gas_tariff_model::value::{GasUnit, names};
use gas_tariff_pricing::diagnostics::{Warning, WarningKind};
use serde::{Deserialize, Serialize};

use super::headings::Heading;
use super::roles::{Roles, assign};
use super::wording::{Qualifiers, Wording};
use super::{Choices, ColumnsError, Purpose, Role, market};

/// One column, as it is understood.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Column {
    /// Its header.
    pub name: String,
    /// What it means.
    pub role: Role,
    /// The unit of its gas, if that is known.
    pub unit: Option<GasUnit>,
}

/// A file's columns, and how it writes dates and numbers.
#[derive(Debug, Clone, PartialEq)]
pub struct Layout {
    /// Every column, in order.
    pub columns: Vec<Column>,
    /// How dates and numbers are written.
    pub locale: Locale,
    /// The character between cells.
    pub separator: u8,
    /// The last row of the header, from 1.
    pub header_row: u32,
    /// The rows above the header.
    pub title_rows: u32,
    /// The sheet that is read, in a workbook.
    pub sheet: Option<String>,
    /// Every sheet of the workbook.
    pub sheets: Vec<String>,
    /// The cells of the first row below the header.
    pub sample: Vec<String>,
    pub(crate) purpose: Purpose,
    /// Whether it is one of the market's own billing layouts.
    pub is_market: bool,
    /// What each column's header says about its cells.
    pub qualifiers: Vec<Qualifiers>,
    /// The columns that together tell one site from another, where there is no MIRN.
    pub site_columns: Vec<usize>,
    /// Those that tell one of a site's meters from another.
    pub meter_columns: Vec<usize>,
    /// The columns that are written out before a tool's results: all but the results of an earlier pricing.
    pub carried: Vec<usize>,
    /// Columns with no role that a tool has used, such as one to group by.
    pub(super) also_used: Vec<usize>,
    pub(super) positions: [Option<usize>; Role::ALL.len()],
    /// The columns of dates, which show a row to be data.
    pub(super) date_columns: Vec<usize>,
    /// The columns in which a total's label may stand.
    pub(super) label_columns: Vec<usize>,
    /// The header's own rows, which a report may repeat on each page.
    pub(super) header_lines: Vec<Vec<String>>,
    /// The rows, in order, that their neighbours show to be totals.
    pub(super) total_rows: Vec<u32>,
    /// The fewest cells in any data row.
    pub(super) narrowest: usize,
    /// Whether "15:00-07:00" after a date is a time and its zone, and not a range.
    pub(super) dashes_are_zones: bool,
    pub(super) utf16: bool,
    /// The file's name, inside a zip.
    pub(super) zipped: Option<String>,
    /// Whether day numbers count from 1904.
    pub(super) is_1904: bool,
    /// Whether a date that is shown as "Jul-11" cannot be told from 1 July.
    pub(super) hides_months: bool,
    /// Where several sheets are read as one, each in turn.
    pub(super) joined: Vec<JoinedSheet>,
    /// Doubts about the header or the sheet, for the survey to report.
    pub(super) warnings: Vec<Warning>,
}

/// One of several sheets that are read as one table.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct JoinedSheet {
    pub name: String,
    /// The number in the table of its first row below the header.
    pub start: u32,
    /// That row's number in the sheet.
    pub own_start: u32,
}

/// The headers that pricing adds to a file.
const PRICED_HEADERS: [&str; 6] = ["days", "ex_gst", "gst", "inc_gst", "note", "error"];

pub(super) fn unused_gas(header: &str) -> String {
    format!(
        "Column {} has a unit of gas, but is not used. To use it, choose what the column means.",
        quoted(header)
    )
}

/// The columns that an earlier pricing added.
fn old_results(headings: &[Heading]) -> Vec<usize> {
    let runs = headings.windows(PRICED_HEADERS.len()).enumerate();
    let starts = runs.filter(|(_, run)| run.iter().map(|heading| &heading.name).eq(PRICED_HEADERS));
    starts.flat_map(|(start, run)| start..start + run.len()).collect()
}

impl Layout {
    pub(super) fn new(
        mut headings: Vec<Heading>,
        sample: Vec<String>,
        separator: u8,
        purpose: Purpose,
        choices: &Choices,
    ) -> Result<Self, Error> {
        let old_results = if purpose == Purpose::Usage { old_results(&headings) } else { Vec::new() };
        for &at in &old_results {
            headings[at].meant.clear();
        }
        let Roles { guesses, site_columns, meter_columns } = assign(&headings, &sample, purpose, choices)?;
        let is_market = market::is_billing(&headings, purpose);
        let (mut columns, mut qualifiers, mut warnings) = (Vec::new(), Vec::new(), Vec::new());
        for (Heading { name, meant }, guess) in headings.into_iter().zip(guesses) {
            let mut wording = Wording::of(&meant);
            wording.qualifiers.is_certain |= guess.is_some_and(|guess| guess.rank == 0);
            let role = guess.map_or(Role::Ignore, |guess| guess.role);
            let unit = match role {
                Role::Gj => Some(GasUnit::Gj),
                Role::Mj => Some(GasUnit::Mj),
                Role::Tj => Some(GasUnit::Tj),
                Role::Gas | Role::EstimatedGas | Role::HourOfDay => wording.energy_unit().or(choices.unit),
                Role::Mdq if is_market && names::same(&meant, market::MDQ_IN_MJ) => Some(GasUnit::Mj),
                Role::Mdq | Role::Mhq => wording.energy_unit().or(Some(GasUnit::Gj)),
                _ => None,
            };
            let is_price = meant.contains('$')
                || wording.words.iter().any(|word| ["c", "cents", "rate", "price"].contains(&&**word));
            let could_be_used =
                purpose != Purpose::Sites || wording.words.iter().any(|word| word == "mdq" || word == "mhq");
            if guess.is_none()
                && wording.energy_unit().is_some()
                && could_be_used
                && !is_price
                && warnings.len() < 5
            {
                warnings.push(WarningKind::UnusedGasColumn(name.clone()).says(unused_gas(&name)));
            }
            if (purpose, role) == (Purpose::Intervals, Role::EstimatedGas) {
                warnings.push(WarningKind::FileLayout.says(format!(
                    "Column {} is not used for a day or an hour. To count an estimate, put it in the gas \
                     column.",
                    quoted(&name)
                )));
            }
            columns.push(Column { name, role, unit });
            qualifiers.push(wording.qualifiers);
        }
        let mut positions = [None; Role::ALL.len()];
        for (at, column) in columns.iter().enumerate().rev() {
            positions[column.role as usize] = Some(at);
        }
        let having = |test: fn(usize, Role) -> bool| {
            (0..columns.len()).filter(|&at| test(at, columns[at].role)).collect()
        };
        Ok(Self {
            also_used: Vec::new(),
            date_columns: having(|_, role| role.kind() == CellKind::Date),
            label_columns: having(|at, role| at == 0 || matches!(role, Role::Site | Role::Mirn)),
            carried: (0..columns.len())
                .filter(|at| !old_results.contains(at) || columns[*at].role != Role::Ignore)
                .collect(),
            columns,
            locale: Locale::AUSTRALIAN,
            separator,
            header_row: 1,
            title_rows: 0,
            sheet: None,
            sheets: Vec::new(),
            sample,
            purpose,
            is_market,
            qualifiers,
            site_columns,
            meter_columns,
            positions,
            header_lines: Vec::new(),
            total_rows: Vec::new(),
            narrowest: usize::MAX,
            dashes_are_zones: false,
            utf16: false,
            zipped: None,
            is_1904: false,
            hides_months: false,
            joined: Vec::new(),
            warnings,
        })
    }

    /// Which of several joined sheets a row is from, counting from 1. With one sheet it is 0.
    pub fn sheet_of(&self, row: u32) -> usize {
        self.joined.partition_point(|sheet| sheet.start <= row)
    }

    fn joined_sheet(&self, row: u32) -> Option<&JoinedSheet> {
        self.joined.get(self.sheet_of(row).checked_sub(1)?)
    }

    /// A row's number on its own sheet.
    pub fn own_number(&self, row: u32) -> u32 {
        self.joined_sheet(row).map_or(row, |sheet| row - sheet.start + sheet.own_start)
    }

    /// What follows the word "row": "7", or "7 of 'July'".
    pub fn row_name(&self, row: u32) -> String {
        let number = self.own_number(row);
        self.joined_sheet(row)
            .map_or(number.to_string(), |sheet| format!("{number} of {}", quoted(&sheet.name)))
    }

    /// What else the header says about the first column with a role.
    pub fn qualifiers_of(&self, role: Role) -> Option<&Qualifiers> {
        self.position(role).map(|at| &self.qualifiers[at])
    }

    /// The first column with a role.
    #[inline]
    pub fn position(&self, role: Role) -> Option<usize> {
        self.positions[role as usize]
    }

    /// The name and role of the first column with a role.
    pub fn column(&self, role: Role) -> Option<&Column> {
        self.position(role).map(|at| &self.columns[at])
    }

    /// The position of each column that passes a test.
    pub fn positions_where(&self, test: impl Fn(&Column) -> bool) -> Vec<usize> {
        (0..self.columns.len()).filter(|&at| test(&self.columns[at])).collect()
    }

    /// Whether any column has any of these roles.
    pub fn has_any(&self, roles: &[Role]) -> bool {
        roles.iter().any(|&role| self.position(role).is_some())
    }

    pub(super) fn unused_headers(&self) -> impl Iterator<Item = &str> {
        let unused = self.columns.iter().enumerate();
        let unused =
            unused.filter(|(at, column)| column.role == Role::Ignore && !self.also_used.contains(at));
        unused.map(|(_, column)| column.name.as_str()).filter(|name| !name.is_empty())
    }

    /// The error for a file that lacks a column. It lists the headers that were not understood.
    pub fn lacks(&self, what: &str, fix: &str) -> Error {
        self.lacks_for(Setting::Columns.into(), what, fix)
    }

    /// The same, where `subject` is another way to give what is lacking.
    pub(crate) fn lacks_for(&self, subject: Subject, what: &str, fix: &str) -> Error {
        let unused = self.unused_headers().take(12).map(quoted).collect();
        let row = self.title_rows + 1;
        if self.header_lines.is_empty() && subject == Setting::Columns.into() {
            return ColumnsError::OnlyData { row, what: what.into() }.into();
        }
        ColumnsError::Lacks { subject, row, what: what.into(), fix: fix.into(), unused }.into()
    }

    /// A warning for each unused column whose header is one slip away from a meaning that no column has.
    pub(super) fn misspellings(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        // Short words are one slip away from too many others.
        for header in self.unused_headers().filter(|header| (6..40).contains(&header.len())) {
            let name = header.to_ascii_lowercase().replace(' ', "_");
            let lacking =
                Role::ALL.iter().filter(|&&role| role.serves(self.purpose) && !self.has_any(&[role]));
            if let Some(near) =
                lacking.map(|role| role.name()).find(|role| strsim::osa_distance(&name, role) == 1)
            {
                let header = quoted(header);
                warnings.push(WarningKind::FileLayout.says(format!(
                    "Column {header} is not used. If it means '{near}', say so or correct its header."
                )));
            }
        }
        warnings
    }

    /// Refuses a layout that could only be read by guessing.
    pub(super) fn check(&self) -> Result<(), Error> {
        let name = |at: usize| format!("{} (#{})", quoted(&self.columns[at].name), at + 1);
        for (at, &Column { role, .. }) in self.columns.iter().enumerate() {
            if let Some(first) = self.position(role)
                && first != at
                && !role.repeats()
            {
                return Err(
                    ColumnsError::OneMeaningTwice { first: name(first), second: name(at), role }.into()
                );
            }
        }
        Ok(())
    }
}
