//! Calendar labels of gas days. No clock or time zone ever enters.

use std::fmt;

use chrono::{Datelike, Months, NaiveDate, TimeDelta};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{DateOrder, Period, parse_date};

pub(super) const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

/// A gas day. It displays as an ISO date.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Date(NaiveDate);

impl Date {
    /// The date, if it exists and its year is from 1900 to 2999.
    #[inline]
    pub fn new(year: i32, month: u32, day: u32) -> Option<Self> {
        if (1900..3000).contains(&year) { NaiveDate::from_ymd_opt(year, month, day).map(Self) } else { None }
    }

    /// The calendar year.
    pub fn year(self) -> i32 {
        self.0.year()
    }

    /// The month, from 1.
    pub fn month(self) -> u32 {
        self.0.month()
    }

    /// The day of the month, from 1.
    pub fn day(self) -> u32 {
        self.0.day()
    }

    /// The day of the week, from 0 for Monday.
    pub fn weekday(self) -> u32 {
        self.0.weekday().num_days_from_monday()
    }

    /// The date so many days later, or earlier if negative.
    #[inline]
    pub fn add_days(self, days: i32) -> Self {
        self.0.checked_add_signed(TimeDelta::days(days.into())).map_or(self, Self)
    }

    /// The same day so many months later or earlier, or the last day of a shorter month.
    pub fn add_months(self, months: i32) -> Self {
        let step = Months::new(months.unsigned_abs());
        let moved =
            if months < 0 { self.0.checked_sub_months(step) } else { self.0.checked_add_months(step) };
        moved.map_or(self, Self)
    }

    /// Days from `earlier` to this date.
    #[inline]
    pub fn days_since(self, earlier: Self) -> i32 {
        match self.year() - earlier.year() {
            years @ 0..=1 => {
                let year_days = 365 + i32::from(earlier.0.leap_year());
                years * year_days + self.0.ordinal() as i32 - earlier.0.ordinal() as i32
            }
            _ => self.0.num_days_from_ce() - earlier.0.num_days_from_ce(),
        }
    }

    /// The first day of this date's month.
    pub fn first_of_month(self) -> Self {
        self.0.with_day(1).map_or(self, Self)
    }

    /// The first day after so many whole months that start on this one. Where a month is too short to
    /// have the same day, that is the first of the next: a year from 29 February ends on 28 February.
    pub(crate) fn after_months(self, months: i32) -> Self {
        let later = self.add_months(months);
        if later.day() == self.day() { later } else { later.add_days(1) }
    }

    /// The latest anniversary of `anchor` on or before this date. In a common year, that of 29 February
    /// is 1 March.
    pub fn last_anniversary_of(self, anchor: Self) -> Self {
        let months = (self.year() - anchor.year()) * 12;
        let this_year = anchor.after_months(months);
        if this_year <= self { this_year } else { anchor.after_months(months - 12) }
    }

    /// As in "3 July 2011".
    pub fn long(self) -> String {
        format!("{} {}", self.day(), self.month_and_year())
    }

    /// As in "July 2011".
    pub fn month_and_year(self) -> String {
        format!("{} {}", MONTHS[self.0.month0() as usize], self.year())
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.to_string())
    }
}

impl Serialize for Date {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Date {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor;
        impl<'de> de::Visitor<'de> for Visitor {
            type Value = Date;
            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a date, such as \"2026-07-01\"")
            }
            fn visit_str<E: de::Error>(self, text: &str) -> Result<Date, E> {
                parse_date(text, DateOrder::DayFirst).map_err(|why| E::custom(why.explain(text)))
            }
            // TOML passes an unquoted date as a map with one entry.
            fn visit_map<A: de::MapAccess<'de>>(self, mut map: A) -> Result<Date, A::Error> {
                match map.next_entry::<String, String>()? {
                    Some((_, text)) => self.visit_str(&text),
                    None => Err(de::Error::invalid_type(de::Unexpected::Map, &self)),
                }
            }
        }
        if deserializer.is_human_readable() {
            deserializer.deserialize_any(Visitor)
        } else {
            deserializer.deserialize_str(Visitor)
        }
    }
}

/// A day of any year, written `MM-DD`, for the edges of a season.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct MonthDay {
    month: u32,
    day: u32,
}

impl MonthDay {
    /// As in "1 June".
    pub fn long(self) -> String {
        format!("{} {}", self.day, MONTHS[self.month as usize - 1])
    }

    /// The dates from this day in `year` to the next `last`. In a common year, 29 February starts a run
    /// on 1 March and ends one on 28 February.
    pub(crate) fn run_to(self, last: Self, year: i32) -> Option<Period> {
        let on = |year, Self { month, day }| NaiveDate::from_ymd_opt(year, month, day).map(Date);
        let last_year = year + i32::from(last < self);
        Some(Period {
            from: on(year, self).or_else(|| on(year, Self { month: 3, day: 1 }))?,
            to: on(last_year, last).or_else(|| on(last_year, Self { month: 2, day: 28 }))?,
        })
    }
}

impl From<Date> for MonthDay {
    fn from(date: Date) -> Self {
        Self { month: date.month(), day: date.day() }
    }
}

impl From<MonthDay> for String {
    fn from(day: MonthDay) -> Self {
        format!("{:02}-{:02}", day.month, day.day)
    }
}

impl MonthDay {
    /// The day that a text most likely means, and the day with its numbers swapped. "06-01" has the month
    /// first, as a tariff file writes it, and "1/6" has the day first, as an Australian does.
    fn in_both_orders(text: &str) -> [Option<Self>; 2] {
        // 2000 was a leap year, so 29 February passes.
        let read = |order| parse_date(&format!("{text} 2000"), order).ok().map(Self::from);
        let (day_first, month_first) = (read(DateOrder::DayFirst), read(DateOrder::MonthFirst));
        if text.contains(['/', '.']) { [day_first, month_first] } else { [month_first, day_first] }
    }

    /// Reads the two ends of a season. If one can be read only the other way round, both are.
    pub fn read_ends(from: &str, to: &str) -> Result<[Self; 2], String> {
        match (Self::in_both_orders(from), Self::in_both_orders(to)) {
            ([Some(from), _], [Some(to), _]) | ([_, Some(from)], [_, Some(to)]) => Ok([from, to]),
            ([Some(_), _], _) => Err(not_a_day(to)),
            _ => Err(not_a_day(from)),
        }
    }
}

fn not_a_day(text: &str) -> String {
    let text = super::text::quoted(text);
    format!("{text} is not a day of the year. Write the month and then the day, such as \"06-01\".")
}

impl TryFrom<String> for MonthDay {
    type Error = String;
    fn try_from(text: String) -> Result<Self, String> {
        Self::read_ends(&text, &text).map(|[day, _]| day)
    }
}

#[cfg(feature = "schema")]
mod schema {
    use std::borrow::Cow;

    use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};

    impl JsonSchema for super::Date {
        fn schema_name() -> Cow<'static, str> {
            "Date".into()
        }
        fn json_schema(_: &mut SchemaGenerator) -> Schema {
            json_schema!({"type": "string", "pattern": "^[0-9]{4}-[0-9]{2}-[0-9]{2}$"})
        }
    }

    impl JsonSchema for super::MonthDay {
        fn schema_name() -> Cow<'static, str> {
            "MonthDay".into()
        }
        fn json_schema(_: &mut SchemaGenerator) -> Schema {
            json_schema!({"type": "string", "pattern": "^[0-9]{2}-[0-9]{2}$"})
        }
    }
}
