//! Dates as people and spreadsheets write them.

use serde::{Deserialize, Serialize};

use super::date::{Date, MONTHS};
use super::text::{quoted, visible};

const WEEKDAYS: [&str; 7] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
/// Two-digit years below this are in the 2000s, as in POSIX.
const CENTURY_PIVOT: u32 = 69;

/// Which number comes first in a date such as `3/7/2011`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum DateOrder {
    /// 3 July, as in Australia.
    DayFirst,
    /// March 7, as in the United States.
    MonthFirst,
}

/// Why text is not a date.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DateError {
    /// It is not written like a date.
    Malformed,
    /// It is written like a date, but the calendar has no such day.
    NoSuchDay,
}

impl DateError {
    /// Says what is wrong with `text` and how to fix it.
    pub fn explain(self, text: &str) -> String {
        let text = quoted(text);
        match self {
            Self::Malformed => format!("{text} is not a date. Write it as 2011-07-31 or 31/7/2011."),
            Self::NoSuchDay => format!(
                "{text} is not a day in the calendar from 1900 to 2999. \
                 Check the day, the month and their order."
            ),
        }
    }
}

enum DateForm {
    /// Year, month and day.
    Certain(u32, u32, u32),
    /// Two numbers that could be either way round, and the year.
    Numeric(u32, u32, u32),
}

/// Reads a date. A time of day after it is ignored: a date is a label, never an instant.
#[inline]
pub fn parse_date(text: &str, order: DateOrder) -> Result<Date, DateError> {
    let (year, month, day) = match (date_form(text).ok_or(DateError::Malformed)?, order) {
        (DateForm::Certain(year, month, day), _)
        | (DateForm::Numeric(day, month, year), DateOrder::DayFirst)
        | (DateForm::Numeric(month, day, year), DateOrder::MonthFirst) => (year, month, day),
    };
    Date::new(year as i32, month, day).ok_or(DateError::NoSuchDay)
}

/// Reads a spreadsheet's day number from 1982 to 2064, in the 1900 date system, with or without a
/// fraction of a day.
pub fn parse_day_number(text: &str) -> Option<Date> {
    let (whole, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
    let number = digits(whole.as_bytes()).filter(|number| (30_000..60_000).contains(number))?;
    // Day 1 is 1 January 1900, and spreadsheets count a 29 February in that year.
    fraction
        .bytes()
        .all(|byte| byte.is_ascii_digit())
        .then_some(Date::new(1900, 1, 1)?.add_days(number as i32 - 2))
}

/// What a date says about its order: `None` if order does not matter to it, `Some(None)` if it
/// could be read either way, and otherwise the only order in which it is a date.
#[inline]
pub fn date_order_evidence(text: &str) -> Option<Option<DateOrder>> {
    let DateForm::Numeric(first, second, year) = date_form(text)? else { return None };
    let exists = |month, day| Date::new(year as i32, month, day).is_some();
    match (exists(second, first), exists(first, second)) {
        (true, false) => Some(Some(DateOrder::DayFirst)),
        (false, true) => Some(Some(DateOrder::MonthFirst)),
        (true, true) if first != second => Some(None),
        _ => None,
    }
}

#[inline]
fn digits(bytes: &[u8]) -> Option<u32> {
    if bytes.is_empty() || bytes.len() > 8 {
        return None;
    }
    bytes.iter().try_fold(0, |sum, byte| byte.is_ascii_digit().then(|| sum * 10 + u32::from(byte - b'0')))
}

#[inline]
fn date_form(text: &str) -> Option<DateForm> {
    match *text.as_bytes() {
        [a, b, c, d, b'-', e, f, b'-', g, h] => {
            Some(DateForm::Certain(digits(&[a, b, c, d])?, digits(&[e, f])?, digits(&[g, h])?))
        }
        _ => loose_form(without_time(visible(text).trim())),
    }
}

fn without_time(text: &str) -> &str {
    let Some((before, _)) = text.split_once(':') else { return text };
    let date = before.trim_end_matches(|c: char| c.is_ascii_digit());
    date.strip_suffix(['T', ' ']).unwrap_or(text)
}

fn name_in(names: &[&str], word: &str) -> Option<u32> {
    let begins = |name: &&str| name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    names.iter().position(begins).filter(|_| word.len() >= 3).map(|index| index as u32 + 1)
}

fn loose_form(text: &str) -> Option<DateForm> {
    let mut words = text
        .split(|c: char| matches!(c, '/' | '-' | '.' | ',' | '–') || c.is_whitespace())
        .filter(|word| !word.is_empty() && name_in(&WEEKDAYS, word).is_none());
    let first = words.next()?;
    let Some(second) = words.next() else { return compact_form(first) };
    let third = words.next().filter(|_| words.next().is_none())?;

    let small = |word: &str| {
        let number = ["st", "nd", "rd", "th"].iter().find_map(|end| word.strip_suffix(end)).unwrap_or(word);
        digits(number.as_bytes()).filter(|_| number.len() <= 2)
    };
    if let Some(year) = digits(first.as_bytes()).filter(|_| first.len() == 4) {
        return Some(DateForm::Certain(
            year,
            small(second).or_else(|| name_in(&MONTHS, second))?,
            small(third)?,
        ));
    }
    let year = year(third)?;
    Some(match (name_in(&MONTHS, first), name_in(&MONTHS, second)) {
        (Some(month), _) => DateForm::Certain(year, month, small(second)?),
        (_, Some(month)) => DateForm::Certain(year, month, small(first)?),
        _ => DateForm::Numeric(small(first)?, small(second)?, year),
    })
}

/// `20110703` or `03JUL2011`.
fn compact_form(word: &str) -> Option<DateForm> {
    if let Some(all) = digits(word.as_bytes()) {
        return (word.len() == 8).then_some(DateForm::Certain(all / 10_000, all / 100 % 100, all % 100));
    }
    let month = name_in(&MONTHS, word.get(2..5)?)?;
    Some(DateForm::Certain(year(word.get(5..)?)?, month, digits(word.get(..2)?.as_bytes())?))
}

fn year(word: &str) -> Option<u32> {
    match (word.len(), digits(word.as_bytes())?) {
        (2, year) => Some(year + if year < CENTURY_PIVOT { 2000 } else { 1900 }),
        (4, year) => Some(year),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_common_date_formats() {
        for text in [
            " 03.07.2011 ",
            "3-7-11",
            "2011/7/3",
            "03JUL2011",
            "Sunday, 3 July 2011",
            "2011-07-03T23:30:00+10:00",
            "3/07/2011 12:00:00 AM",
        ] {
            assert_eq!(parse_date(text, DateOrder::DayFirst).ok(), Date::new(2011, 7, 3), "{text}");
        }
        assert_eq!(parse_date("7/3/2011", DateOrder::MonthFirst).ok(), Date::new(2011, 7, 3));
    }

    #[test]
    fn tells_malformed_text_from_a_day_that_does_not_exist() {
        assert_eq!(parse_date("2009-02-29", DateOrder::DayFirst), Err(DateError::NoSuchDay));
        assert_eq!(parse_date("9/30/2011", DateOrder::DayFirst), Err(DateError::NoSuchDay));
        for text in ["", "3/7", "3/7/201", "1/2/3/4", "ma 3 2011", "é€é€é", "12:30"] {
            assert_eq!(parse_date(text, DateOrder::DayFirst), Err(DateError::Malformed), "{text}");
        }
    }
}
