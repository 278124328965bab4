//! One row, and the values in its cells.

use std::ops::Range;

use gas_tariff_model::Error;
use gas_tariff_model::locale::Locale;
use gas_tariff_model::subject::{CellKind, Subject};
use gas_tariff_model::value::text::{quoted, trim};
use gas_tariff_model::value::{Date, DateOrder, Decimal, DecimalMark, Period, parse_date, parse_day_number};

use super::ReadError;
use crate::cell::{
    Clock, MonthEdge, certain_month, dates_in, month_around, month_of, period_of, spells_date,
    without_money_marks, zone_offset,
};
use crate::source::{Block, CellType, Cells, Format};
use crate::suggest::is_gas;
use crate::{Mapping, Purpose, Question, Role, mirn};

/// The days between the two epochs of spreadsheets.
const DAYS_TO_1904: i32 = 1462;

/// One row of a file.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    /// Its number, as a spreadsheet would show it.
    pub number: u32,
    /// Its cells.
    pub cells: Cells<'a>,
    /// How its file is read.
    pub mapping: &'a Mapping,
    /// Its MIRN, which most checks ask for. A placeholder is blank.
    mirn: &'a str,
}

impl Mapping {
    /// The row at a position in a block.
    #[inline]
    pub fn row<'a>(&'a self, block: &'a Block, at: usize) -> Row<'a> {
        let (number, cells) = block.row(at);
        let row = Row { number, cells, mapping: self, mirn: "" };
        let text = self.position(Role::Mirn).map_or("", |at| row.cell(at));
        Row { mirn: if mirn::is_placeholder(text, self) { "" } else { text }, ..row }
    }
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

    /// What follows the word "row" in a message.
    pub fn name(&self) -> String {
        self.mapping.row_name(self.number)
    }

    /// Whether a cell is a spreadsheet's error, such as `#N/A` or `#REF!`.
    #[inline]
    pub fn is_error(&self, at: usize) -> bool {
        let text = self.cells.get(at);
        matches!(self.cells.type_at(at), CellType::Error | CellType::Uncalculated)
            || text.starts_with('#') && (text == "#N/A" || text.ends_with(['!', '?']))
    }

    /// How a cell writes its date or number. A workbook's number does not follow the text around it.
    #[inline]
    pub fn locale_at(&self, at: usize) -> Locale {
        match self.cells.type_at(at) {
            CellType::Number => Locale { mark: DecimalMark::Point, ..self.mapping.locale },
            _ => self.mapping.locale,
        }
    }

    /// The cell with a role, empty if there is none.
    #[inline]
    pub fn text(&self, role: Role) -> &'a str {
        match self.mapping.position(role) {
            _ if role == Role::Mirn => self.mirn,
            Some(at) => self.cell(at),
            None => "",
        }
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
        if let Format::Workbook { is_1904: true, .. } = self.mapping.format
            && let Some(date) = parse_day_number(text)
        {
            return Ok(date.add_days(DAYS_TO_1904));
        }
        self.mapping.locale.read_date(role, text)
    }

    /// The period in the column that [`Mapping::span`] names, if the cell has one.
    pub fn span(&self, role: Role) -> Result<Option<Period>, Error> {
        let text = self.text(role);
        if text.is_empty() {
            return Ok(None);
        }
        if let Some([from, to]) = dates_in(text).filter(|[from, _]| spells_date(from)) {
            return Ok(Some(Period { from: self.read_date(role, from)?, to: self.read_date(role, to)? }));
        }
        if let Some(period) = period_of(text, self.mapping.locale.dates).or_else(|| certain_month(text)) {
            return Ok(Some(period));
        }
        if role == Role::Period {
            return Err(ReadError::NotAPeriod { text: text.into() }.into());
        }
        let month = month_of(text).or_else(|| {
            let date = self.read_date(role, text).ok()?;
            MonthEdge::of(date).and(Some(month_around(date)))
        });
        month.map(Some).ok_or_else(|| ReadError::NotAMonth { text: text.into() }.into())
    }

    /// Its first and last dates as they are written, if they are in this order.
    pub(crate) fn written_period(&self, order: DateOrder) -> Option<Period> {
        let date = |at: Option<usize>| parse_date(self.cell(at?), order).ok();
        match self.mapping.span() {
            Some(role) => period_of(self.text(role), order),
            None => Some(Period { from: date(self.mapping.start())?, to: date(self.mapping.end())? }),
        }
    }

    /// The time of day in the cell with a role.
    pub fn clock(&self, role: Role) -> Option<Clock> {
        self.clock_in(role, self.text(role))
    }

    /// The time of day in a text from that cell.
    pub(crate) fn clock_in(&self, role: Role, text: &str) -> Option<Clock> {
        let clock = Clock::read(text)?;
        let is_zone =
            role != Role::Time && self.mapping.qualifiers_of(role).is_some_and(|own| own.dashes_are_zones);
        let clock = if is_zone { clock.behind_utc() } else { clock };
        Some(Clock { offset: clock.offset.or_else(|| self.zone_of(role)), ..clock })
    }

    /// The time zone that the row or a column's header names.
    pub fn zone_of(&self, role: Role) -> Option<i32> {
        let in_row = Some(self.text(Role::TimeZone)).filter(|text| !text.is_empty()).and_then(zone_offset);
        self.mapping.qualifiers_of(role)?.utc_offset.or(in_row)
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
        let read = |text| self.locale_at(at).read_number(self.mapping.columns[at].role, text);
        let marked = |error| {
            let (amount, credit) = without_money_marks(text);
            read(amount).map(|amount| if credit { -amount.abs() } else { amount }).map_err(|_| error)
        };
        read(text).or_else(marked).map(Some)
    }

    /// The number with a role, if the cell has one.
    #[inline]
    pub fn number(&self, role: Role) -> Result<Option<Decimal>, Error> {
        self.mapping.position(role).map_or(Ok(None), |at| self.number_at(at))
    }

    /// Refuses a row that waits for an answer, or whose cells do not line up with the header.
    #[inline]
    pub fn check(&self) -> Result<(), Error> {
        let (width, fuel) = (self.mapping.columns.len(), self.text(Role::Fuel));
        if let Some(question) = &self.mapping.withheld {
            return Err(question.clone());
        } else if self.mapping.purpose != Purpose::Usage
            && let Some(question) = self.total_question()
        {
            // A file of bills is checked for rows that add up to it.
            return Err(question.into());
        } else if let Some(question) = self.name_question() {
            return Err(question.into());
        } else if !fuel.is_empty() && is_gas(fuel).is_none() && !self.mapping.keeps(self.number) {
            return Err(ReadError::UnknownFuel { text: fuel.into() }.into());
        } else if self.cells.count() <= width {
            return self.mapping.remarks.map_or(Ok(()), |at| self.check_thousands(at - 1..at));
        } else if self.cells.iter().skip(width).all(|cell| trim(cell).is_empty()) {
            return self
                .check_thousands(0..if self.cells.count() > self.mapping.narrowest { width } else { 0 });
        }
        let extra: Vec<_> = self.cells.iter().skip(width).collect();
        let extra = extra.join(&char::from(self.mapping.separator).to_string());
        Err(ReadError::CellsLeftOver { cells: self.cells.count(), width, extra }.into())
    }

    /// An unquoted `4,217` is two cells. These are the columns in which it may start.
    fn check_thousands(&self, columns: Range<usize>) -> Result<(), Error> {
        if self.mapping.separator != b',' || matches!(self.mapping.format, Format::Workbook { .. }) {
            return Ok(());
        }
        let digits = |text: &str| if text.bytes().all(|byte| byte.is_ascii_digit()) { text.len() } else { 0 };
        for at in columns {
            let (column, cell, next) = (&self.mapping.columns[at], self.cell(at), self.cells.get(at + 1));
            if column.role.kind() == CellKind::Number
                && (1..=3).contains(&digits(cell.trim_start_matches('$')))
                && next.split('.').next().map(digits) == Some(3)
            {
                return Err(
                    ReadError::SplitNumber { role: column.role, text: format!("{cell},{next}") }.into()
                );
            }
        }
        Ok(())
    }

    /// The error, saying which row and column it is about.
    pub fn locate(&self, error: Error) -> Error {
        let place = self.place_of(&error);
        if error.kind::<Question>().is_some() { error } else { error.at(place) }
    }

    /// An error's message, with the column that it is about.
    pub fn explain(&self, error: &Error) -> String {
        self.locate(error.clone()).in_plain_words()
    }

    fn place_of(&self, error: &Error) -> String {
        let is_about = |role: Role| {
            error.subject() == Subject::from(role)
                || (error.subject() == Role::To.into() && role == Role::DayAfter)
                || (error.subject() == Role::Gj.into() && Role::GAS.contains(&role))
        };
        let row = self.name();
        match self.mapping.columns.iter().find(|column| is_about(column.role)) {
            Some(column) => format!("Row {row}, column {}", quoted(&column.name)),
            None => format!("Row {row}"),
        }
    }
}
