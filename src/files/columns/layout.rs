//! A file's columns and spelling.

use serde::{Deserialize, Serialize};

use super::synonyms::{Guess, by_contents, guess, unit_of};
use super::{Choices, Purpose, Role, file_error};
use crate::Error;
use crate::request::Spelling;
use crate::value::text::{listed, quoted, trim};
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
    pub(super) telling: Vec<usize>,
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
        let of_kind =
            |kind| (0..columns.len()).filter(|&at| columns[at].role.kind() == kind).collect::<Vec<_>>();
        let telling = of_kind(crate::subject::CellKind::Date);
        let (sheet, sheets) = (None, Vec::new());
        Ok(Self {
            columns,
            spelling: Spelling::AUSTRALIAN,
            separator,
            header_row: 1,
            title_rows: 0,
            sheet,
            sheets,
            sample,
            narrowest: usize::MAX,
            utf16: false,
            positions,
            telling,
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
        let unused: Vec<_> = self
            .columns
            .iter()
            .filter(|column| column.role == Role::Ignore && !column.name.is_empty())
            .take(12)
            .collect();
        let unused = match unused.as_slice() {
            [] => String::new(),
            _ => format!(
                " If it is one of {}, say what that column means.",
                listed(unused.iter().map(|column| quoted(&column.name)), "or")
            ),
        };
        file_error(
            "columns",
            format!("No column of the header in row {} holds {what}. {mend}{unused}", self.title_rows + 1),
        )
    }

    /// A warning for each unused column whose header is one slip away from a meaning that no column has.
    pub(super) fn misspellings(&self, purpose: Purpose) -> impl Iterator<Item = String> {
        let unused = self.columns.iter().filter(|column| column.role == Role::Ignore);
        unused.filter_map(move |column| {
            let name = column.name.to_ascii_lowercase().replace(' ', "_");
            let mut lacking =
                Role::ALL.iter().filter(|&&role| role.serves(purpose) && self.position(role).is_none());
            // Short words are one slip away from too many others.
            let near = lacking.find(|role| {
                (6..40).contains(&name.len()) && strsim::osa_distance(&name, role.name()) == 1
            })?;
            Some(format!(
                "Column {} is not used. If it means '{}', say so or correct its header.",
                quoted(&column.name),
                near.name()
            ))
        })
    }

    /// Refuses a layout that could only be read by guessing.
    pub(super) fn check(&self) -> Result<(), Error> {
        for (at, column) in self.columns.iter().enumerate().filter(|(_, column)| !column.role.repeats()) {
            if let Some(first) = self.position(column.role).filter(|&first| first != at) {
                let (first, second) = (
                    format!("{} (#{})", quoted(&self.columns[first].name), first + 1),
                    format!("{} (#{})", quoted(&column.name), at + 1),
                );
                return Err(file_error(
                    "columns",
                    format!(
                        "Columns {first} and {second} both mean '{}'. Say which one to ignore.",
                        column.role.name()
                    ),
                ));
            }
        }
        Ok(())
    }
}

fn position_named(headers: &[String], name: &str) -> Result<usize, Error> {
    let numbered =
        || name.strip_prefix('#')?.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < headers.len());
    let exact = headers.iter().position(|header| header == trim(name));
    exact
        .or_else(numbered)
        .or_else(|| headers.iter().position(|header| names::same(header, name)))
        .ok_or_else(|| {
            let choices =
                names::choices(name, &headers.iter().map(String::as_str).take(40).collect::<Vec<_>>());
            file_error("columns", format!("The file has no column {}. {choices}", quoted(name)))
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
            *slot = has(&[Role::Service])
                .then_some(Guess { role: Role::ServiceCount, ..own })
                .filter(|_| own.rank > 3);
        }
    }
}
