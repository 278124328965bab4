//! A file's columns and spelling.

use serde::{Deserialize, Serialize};

use super::synonyms::{Guess, by_contents, guess, unit_of};
use super::{Choices, ColumnsError, Purpose, Role};
use crate::Error;
use crate::spelling::Spelling;
use crate::subject::{CellKind, Setting, Subject};
use crate::value::text::{quoted, trim};
use crate::value::{GasUnit, names};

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

/// A file's columns and spelling.
#[derive(Debug, Clone, PartialEq)]
pub struct Layout {
    /// Every column, in order.
    pub columns: Vec<Column>,
    /// How dates and numbers are written.
    pub spelling: Spelling,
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
    /// The fewest cells in any data row.
    pub(super) narrowest: usize,
    pub(super) utf16: bool,
    pub(super) positions: [Option<usize>; Role::ALL.len()],
    /// The columns of dates, which show a row to be data.
    pub(super) date_columns: Vec<usize>,
}

impl Layout {
    pub(super) fn new(
        headers: Vec<String>,
        sample: Vec<String>,
        separator: u8,
        purpose: Purpose,
        choices: &Choices,
    ) -> Result<Self, Error> {
        let guessed = |(at, header): (usize, &String)| {
            let named = guess(header, purpose)?;
            let seen = by_contents(named, header, sample.get(at).map_or("", String::as_str), purpose);
            let guess = if seen.role.serves(purpose) { seen } else { named };
            Some(Guess { rank: guess.rank + 1, ..guess })
        };
        let mut guesses: Vec<_> = headers.iter().enumerate().map(guessed).collect();
        for (name, role) in &choices.columns {
            guesses[position_named(&headers, name)?] = Some(Guess { role: *role, rank: 0 });
        }
        settle(&mut guesses);

        let column = |(name, guess): (String, &Option<Guess>)| {
            let role = guess.map_or(Role::Ignore, |guess| guess.role);
            let unit = match role {
                Role::Gj => Some(GasUnit::Gj),
                Role::Mj => Some(GasUnit::Mj),
                Role::Tj => Some(GasUnit::Tj),
                Role::Gas | Role::HourOfDay => unit_of(&name).or(choices.unit),
                Role::Mdq | Role::Mhq => unit_of(&name).or(Some(GasUnit::Gj)),
                _ => None,
            };
            Column { name, role, unit }
        };
        let columns: Vec<_> = headers.into_iter().zip(&guesses).map(column).collect();
        let mut positions = [None; Role::ALL.len()];
        for (at, column) in columns.iter().enumerate().rev() {
            positions[column.role as usize] = Some(at);
        }
        let date_columns =
            (0..columns.len()).filter(|&at| columns[at].role.kind() == CellKind::Date).collect();
        Ok(Self {
            columns,
            spelling: Spelling::AUSTRALIAN,
            separator,
            header_row: 1,
            title_rows: 0,
            sheet: None,
            sheets: Vec::new(),
            sample,
            narrowest: usize::MAX,
            utf16: false,
            positions,
            date_columns,
        })
    }

    /// The first column with a role.
    #[inline]
    pub fn position(&self, role: Role) -> Option<usize> {
        self.positions[role as usize]
    }

    pub(crate) fn column(&self, role: Role) -> Option<&Column> {
        self.position(role).map(|at| &self.columns[at])
    }

    pub(crate) fn positions_where(&self, test: impl Fn(&Column) -> bool) -> Vec<usize> {
        (0..self.columns.len()).filter(|&at| test(&self.columns[at])).collect()
    }

    /// Whether any column has any of these roles.
    pub fn has_any(&self, roles: &[Role]) -> bool {
        roles.iter().any(|&role| self.position(role).is_some())
    }

    pub(super) fn unused_headers(&self) -> impl Iterator<Item = &str> {
        let unused = self.columns.iter().filter(|column| column.role == Role::Ignore);
        unused.map(|column| column.name.as_str()).filter(|name| !name.is_empty())
    }

    /// The error for a file that lacks a column. It lists the headers that were not understood.
    pub fn lacks(&self, what: &str, mend: &str) -> Error {
        self.lacks_for(Setting::Columns.into(), what, mend)
    }

    /// The same, where `subject` is another way to give what is lacking.
    pub(crate) fn lacks_for(&self, subject: Subject, what: &str, mend: &str) -> Error {
        let unused = self.unused_headers().take(12).map(quoted).collect();
        let row = self.title_rows + 1;
        ColumnsError::Lacks { subject, row, what: what.into(), mend: mend.into(), unused }.into()
    }

    /// A warning for each unused column whose header is one slip away from a meaning that no column has.
    pub(super) fn misspellings(&self, purpose: Purpose) -> Vec<String> {
        let mut warnings = Vec::new();
        // Short words are one slip away from too many others.
        for header in self.unused_headers().filter(|header| (6..40).contains(&header.len())) {
            let name = header.to_ascii_lowercase().replace(' ', "_");
            let lacking = Role::ALL.iter().filter(|&&role| role.serves(purpose) && !self.has_any(&[role]));
            if let Some(near) =
                lacking.map(|role| role.name()).find(|role| strsim::osa_distance(&name, role) == 1)
            {
                let header = quoted(header);
                warnings.push(format!(
                    "Column {header} is not used. If it means '{near}', say so or correct its header."
                ));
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

fn position_named(headers: &[String], name: &str) -> Result<usize, Error> {
    let exact = headers.iter().position(|header| header == trim(name));
    let numbered = (0..headers.len()).find(|at| name == format!("#{}", at + 1));
    let alike = headers.iter().position(|header| names::same(header, name));
    exact.or(numbered).or(alike).ok_or_else(|| {
        let choices = names::choices(name, &headers.iter().map(String::as_str).take(40).collect::<Vec<_>>());
        ColumnsError::NoSuchColumn { name: name.into(), choices }.into()
    })
}

/// Where columns compete for a role, the surer guess keeps it. A tie is left for the user.
fn settle(guesses: &mut [Option<Guess>]) {
    let all: Vec<Guess> = guesses.iter().flatten().copied().collect();
    let has = |roles: &[Role]| all.iter().any(|other| roles.contains(&other.role));
    let dated =
        has(&[Role::From, Role::To, Role::PreviousReadDate, Role::CurrentReadDate, Role::Date, Role::GasDay]);
    for slot in guesses {
        let Some(own) = slot.filter(|guess| guess.rank > 0 && !guess.role.repeats()) else { continue };
        // Beside more exact dates, a period or a month is only a label.
        if (own.role == Role::Period && dated) || (own.role == Role::Month && (dated || has(&[Role::Period])))
        {
            *slot = None;
        } else if all.iter().any(|other| other.role == own.role && other.rank < own.rank) {
            // In "Amount, GST, Total" the total includes the GST.
            let is_gross = own.role == Role::Billed && has(&[Role::BilledGst]) && !has(&[Role::BilledIncGst]);
            *slot = is_gross.then_some(Guess { role: Role::BilledIncGst, ..own });
        } else if own.role == Role::Gas && has(&[Role::Gj, Role::Mj, Role::Tj]) {
            // Beside a service's name, "Quantity" is how many times it was done.
            let is_count = own.rank > 3 && has(&[Role::Service]);
            *slot = is_count.then_some(Guess { role: Role::ServiceCount, ..own });
        }
    }
}
