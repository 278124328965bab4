//! Reads the dates, numbers and quantities that people type. Each error names the field that was being read.

use crate::subject::Subject;
use crate::value::text::quoted;
use crate::value::{
    Date, DateError, DateOrder, Decimal, DecimalMark, GasOutOfRange, GasUnit, Gigajoules, NumberError,
    parse_date, parse_day_number, parse_number, parse_percent,
};
use crate::{Error, error_kinds};

error_kinds! {
    pub(crate) enum LocaleError {
        Date { subject: Subject, text: String, why: DateError } => InvalidDate, *subject,
            "{}", why.explain(text);
        Number { subject: Subject, text: String, why: NumberError } => InvalidNumber, *subject,
            "{}", why.explain(text);
        Dollars { subject: Subject, text: String } => InvalidNumber, *subject,
            "{} is an amount of money. Enter the quantity of gas instead.", quoted(text);
        Gas { subject: Subject, text: String, why: GasOutOfRange } => OutOfRange, *subject,
            "The quantity {} {}", quoted(text), why.explain();
    }
}

/// How a text writes its dates and numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Locale {
    /// Which comes first in `3/7/2011`.
    pub dates: DateOrder,
    /// The decimal mark.
    pub mark: DecimalMark,
    /// True if a date may be a spreadsheet's day number, such as 40725.
    pub day_numbers: bool,
}

impl Locale {
    /// Day first, with a decimal point.
    pub const AUSTRALIAN: Self =
        Self { dates: DateOrder::DayFirst, mark: DecimalMark::Point, day_numbers: false };

    /// Reads a date.
    #[inline]
    pub fn read_date(self, subject: impl Into<Subject>, text: &str) -> Result<Date, Error> {
        parse_date(text, self.dates).or_else(|why| match parse_day_number(text) {
            Some(date) if self.day_numbers => Ok(date),
            _ => Err(LocaleError::Date { subject: subject.into(), text: text.into(), why }.into()),
        })
    }

    /// Reads a number.
    #[inline]
    pub fn read_number(self, subject: impl Into<Subject>, text: &str) -> Result<Decimal, Error> {
        parse_number(text, self.mark)
            .map_err(|why| LocaleError::Number { subject: subject.into(), text: text.into(), why }.into())
    }

    /// Reads a percentage, with or without its percent sign.
    pub fn read_percent(self, subject: impl Into<Subject>, text: &str) -> Result<Decimal, Error> {
        parse_percent(text, self.mark)
            .map_err(|why| LocaleError::Number { subject: subject.into(), text: text.into(), why }.into())
    }

    /// Reads a quantity of gas in `unit`, or in the unit written after it.
    #[inline]
    pub fn read_gas(
        self,
        subject: impl Into<Subject> + Copy,
        text: &str,
        unit: GasUnit,
    ) -> Result<Gigajoules, Error> {
        if text.starts_with('$') {
            return Err(LocaleError::Dollars { subject: subject.into(), text: text.into() }.into());
        }
        let (number, written_unit) = GasUnit::split_from(text);
        Gigajoules::new(self.read_number(subject, number)?, written_unit.unwrap_or(unit))
            .map_err(|why| LocaleError::Gas { subject: subject.into(), text: text.into(), why }.into())
    }
}
