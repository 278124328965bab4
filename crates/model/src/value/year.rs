//! The name of a tariff year.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Date, Period};

/// A financial year such as `2011-12`, or a calendar year such as `2026`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct TariffYear {
    first_day: Date,
}

impl TariffYear {
    /// The year from 1 July to 30 June that holds `date`.
    pub fn financial(date: Date) -> Self {
        let july = date.first_of_month().add_months(7 - date.month() as i32);
        Self { first_day: date.last_anniversary_of(july) }
    }

    /// The year from 1 January to 31 December that holds `date`.
    pub(crate) fn calendar(date: Date) -> Self {
        Self { first_day: date.first_of_month().add_months(1 - date.month() as i32) }
    }

    /// The year that names a schedule: a calendar year if it runs from January to December, and
    /// otherwise the financial year in which it starts.
    pub fn naming(period: Period) -> Self {
        let calendar = (period.from.month(), period.from.day(), period.to.month()) == (1, 1, 12);
        if calendar { Self { first_day: period.from } } else { Self::financial(period.from) }
    }

    /// Reads `2011-12`, `2011/12`, `2011-2012` or `2026`.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        let Some((first, second)) = text.split_once(['-', '/', '–']) else {
            return Some(Self { first_day: Date::new(text.parse().ok()?, 1, 1)? });
        };
        let first_day = Date::new(first.trim().parse().ok()?, 7, 1)?;
        let (second, next): (i32, _) = (second.trim().parse().ok()?, first_day.year() + 1);
        (second == next || second == next % 100).then_some(Self { first_day })
    }

    /// Its twelve months.
    pub fn period(self) -> Period {
        Period::months_from(self.first_day, 12)
    }
}

impl fmt::Display for TariffYear {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let year = self.first_day.year();
        if self.first_day.month() == 1 {
            write!(f, "{year}")
        } else {
            write!(f, "{year}-{:02}", (year + 1) % 100)
        }
    }
}

impl From<TariffYear> for String {
    fn from(year: TariffYear) -> Self {
        year.to_string()
    }
}

impl TryFrom<String> for TariffYear {
    type Error = String;
    fn try_from(text: String) -> Result<Self, String> {
        let explain = || format!("{} is not a tariff year. Write it as 2014-15.", super::text::quoted(&text));
        Self::parse(&text).ok_or_else(explain)
    }
}
