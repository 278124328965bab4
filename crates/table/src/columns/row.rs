//! One row, and the values in its cells.

use gas_tariff_model::Error;
use gas_tariff_model::subject::{CellKind, Subject};
use gas_tariff_model::value::text::{quoted, trim};
use gas_tariff_model::value::{Date, Decimal, parse_day_number};

use super::{ColumnsError, Layout, Role, Split};
use crate::cell::{Clock, without_money_marks, zone_offset};

/// The days between the two epochs of spreadsheets.
const DAYS_TO_1904: i32 = 1462;

/// One row of a file.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    /// Its number, as a spreadsheet would show it.
    pub number: u32,
    /// Its cells.
    pub cells: Split<'a>,
    /// The file's layout.
    pub layout: &'a Layout,
}

impl<'a> Row<'a> {
    /// A cell without its padding, or the apostrophe that marks it as text. A placeholder is blank.
    #[inline]
    pub fn cell(&self, at: usize) -> &'a str {
        let text = trim(self.cells.get(at));
        match text.as_bytes() {
            [b'\'', ..] => &text[1..],
            b"-" | b"NA" | b"N/A" | b"n/a" | b"NULL" | b"null" | b"None" | b"NaN" | b"nan" | b"\\N" => "",
            _ => text,
        }
    }

    /// The cell with a role, empty if there is none.
    #[inline]
    pub fn text(&self, role: Role) -> &'a str {
        self.layout.position(role).map_or("", |at| self.cell(at))
    }

    /// The date with a role, if the cell has one.
    #[inline]
    pub fn date(&self, role: Role) -> Result<Option<Date>, Error> {
        match self.text(role) {
            "" => Ok(None),
            text => self.read_date(role, text).map(Some),
        }
    }

    /// Reads text as a date, in the file's date order. An error names the column with this role.
    #[inline]
    pub fn read_date(&self, role: Role, text: &str) -> Result<Date, Error> {
        if self.layout.is_1904
            && let Some(date) = parse_day_number(text)
        {
            return Ok(date.add_days(DAYS_TO_1904));
        }
        self.layout.locale.read_date(role, text)
    }

    /// The time of day in the cell with a role.
    pub fn clock(&self, role: Role) -> Option<Clock> {
        self.clock_in(role, self.text(role))
    }

    /// The time of day in a text from that cell.
    pub(crate) fn clock_in(&self, role: Role, text: &str) -> Option<Clock> {
        let clock = Clock::read(text)?;
        let clock =
            if self.layout.dashes_are_zones && role != Role::Time { clock.behind_utc() } else { clock };
        Some(Clock { offset: clock.offset.or_else(|| self.zone_of(role)), ..clock })
    }

    /// The time zone that the row or a column's header names.
    pub fn zone_of(&self, role: Role) -> Option<i32> {
        let in_row = Some(self.text(Role::TimeZone)).filter(|text| !text.is_empty()).and_then(zone_offset);
        self.layout.qualifiers_of(role)?.utc_offset.or(in_row)
    }

    /// The number in a column, if the cell has one.
    #[inline]
    pub fn number_at(&self, at: usize) -> Result<Option<Decimal>, Error> {
        let text = self.cell(at);
        // Accounting formats write zero as a dash after the dollar sign.
        if text.strip_prefix('$').is_some_and(|rest| rest.trim() == "-") {
            return Ok(Some(Decimal::ZERO));
        }
        if text.is_empty() {
            return Ok(None);
        }
        let read = |text| self.layout.locale.read_number(self.layout.columns[at].role, text);
        let marked = |error| {
            let (amount, credit) = without_money_marks(text);
            read(amount).map(|amount| if credit { -amount.abs() } else { amount }).map_err(|_| error)
        };
        read(text).or_else(marked).map(Some)
    }

    /// The number with a role, if the cell has one.
    #[inline]
    pub fn number(&self, role: Role) -> Result<Option<Decimal>, Error> {
        self.layout.position(role).map_or(Ok(None), |at| self.number_at(at))
    }

    /// Refuses a row whose cells do not line up with the header.
    #[inline]
    pub fn check_width(&self) -> Result<(), Error> {
        let width = self.layout.columns.len();
        if self.cells.count() <= width {
            return Ok(());
        }
        if self.cells.iter().skip(width).all(|cell| trim(cell).is_empty()) {
            return self.check_thousands();
        }
        let extra: Vec<_> = self.cells.iter().skip(width).collect();
        let extra = extra.join(&char::from(self.layout.separator).to_string());
        Err(ColumnsError::CellsLeftOver { cells: self.cells.count(), width, extra }.into())
    }

    /// An unquoted `4,217` is two cells. If the row's last column is blank, only its length shows that.
    fn check_thousands(&self) -> Result<(), Error> {
        if self.layout.separator != b',' || self.cells.count() <= self.layout.narrowest {
            return Ok(());
        }
        let digits = |text: &str| if text.bytes().all(|byte| byte.is_ascii_digit()) { text.len() } else { 0 };
        for (at, column) in self.layout.columns.iter().enumerate() {
            let (cell, next) = (self.cell(at), self.cells.get(at + 1));
            if column.role.kind() == CellKind::Number
                && (1..=3).contains(&digits(cell.trim_start_matches('$')))
                && next.split('.').next().map(digits) == Some(3)
            {
                return Err(
                    ColumnsError::SplitNumber { role: column.role, text: format!("{cell},{next}") }.into()
                );
            }
        }
        Ok(())
    }

    /// The error, saying which row and column it is about.
    pub fn locate(&self, error: Error) -> Error {
        let place = self.place_of(&error);
        error.at(place)
    }

    /// An error's message, with the column that it is about.
    pub fn explain(&self, error: &Error) -> String {
        format!("{}: {}", self.place_of(error), error.in_plain_words())
    }

    fn place_of(&self, error: &Error) -> String {
        let is_about = |role: Role| {
            error.subject() == Subject::from(role)
                || (error.subject() == Role::To.into() && role == Role::DayAfter)
                || (error.subject() == Role::Gj.into() && Role::GAS.contains(&role))
        };
        let row = self.layout.row_name(self.number);
        match self.layout.columns.iter().find(|column| is_about(column.role)) {
            Some(column) => format!("Row {row}, column {}", quoted(&column.name)),
            None => format!("Row {row}"),
        }
    }
}
