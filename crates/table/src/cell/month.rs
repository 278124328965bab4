//! The ways in which a cell stands for a calendar month.

use gas_tariff_model::value::{Date, DateOrder, Period, TariffYear, parse_date};

/// A day that can stand for its month. A spreadsheet turns "Jul 2011" into 1 July.
#[derive(Clone, Copy, PartialEq)]
pub enum MonthEdge {
    /// The first day of a month.
    First,
    /// The last day of a month.
    Last,
}

impl MonthEdge {
    /// The edge of its month that a date is on, if either.
    pub fn of(date: Date) -> Option<Self> {
        match (date.day(), date.add_days(1).day()) {
            (1, _) => Some(Self::First),
            (_, 1) => Some(Self::Last),
            _ => None,
        }
    }
}

/// The calendar month that a date is in.
pub fn month_around(date: Date) -> Period {
    Period::months_from(date.first_of_month(), 1)
}

/// "2011-07", "Jul 2011", "Jul-11", "7/2011" or "201107".
pub fn month_of(text: &str) -> Option<Period> {
    let date = |text: &str| parse_date(text, DateOrder::DayFirst).ok();
    if text.len() > 14 || date(text).is_some() {
        return None;
    }
    let is_year_first = text.bytes().take(4).all(|byte| byte.is_ascii_digit());
    let first = if is_year_first { date(&format!("{text}-01")) } else { None };
    let first = first.or_else(|| date(&format!("1 {text}"))).or_else(|| date(&format!("{text}01")))?;
    Some(Period::months_from(first, 1))
}

/// A month that could be nothing else. "2011-12" could be a financial year, and "7/11" a day.
pub fn certain_month(text: &str) -> Option<Period> {
    let month = month_of(text)?;
    let has_name = text.contains(|c: char| c.is_ascii_alphabetic());
    let has_whole_year = text.contains(&month.from.year().to_string());
    (has_name || (has_whole_year && TariffYear::parse(text).is_none())).then_some(month)
}

/// Whether a word is a month's name, with no year.
pub(crate) fn is_month_name(word: &str) -> bool {
    month_of(&format!("{word} 2000")).is_some()
}
