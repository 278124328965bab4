//! Runs of whole days, and their length in months, quarters and years.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Date, Exact};

/// The length of a year that has no dates, such as a typical one.
pub const DAYS_IN_A_YEAR: u32 = 365;

/// A run of days. Both ends are included.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Period {
    /// The first day.
    pub from: Date,
    /// The last day.
    pub to: Date,
}

/// The length of time that a rate or a block's size is stated for.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum Per {
    /// A gas day.
    #[default]
    Day,
    /// A calendar month.
    Month,
    /// A calendar quarter, starting in January, April, July or October.
    Quarter,
    /// Twelve months from an anniversary of the schedule's first day.
    Year,
}

impl Per {
    /// The word for one such period.
    pub fn word(self) -> &'static str {
        match self {
            Self::Day => "day",
            Self::Month => "month",
            Self::Quarter => "quarter",
            Self::Year => "year",
        }
    }

    /// The whole day, month, quarter or year that holds `date`. Years start on `anchor`'s anniversaries.
    pub fn around(self, date: Date, anchor: Date) -> Period {
        let (from, months) = match self {
            Self::Day => return Period { from: date, to: date },
            Self::Month => (date.first_of_month(), 1),
            Self::Quarter => (date.first_of_month().add_months(-((date.month() as i32 - 1) % 3)), 3),
            Self::Year => {
                let from = date.last_anniversary_of(anchor);
                let next = anchor.after_months((from.year() - anchor.year() + 1) * 12);
                return Period { from, to: next.add_days(-1) };
            }
        };
        Period::months_from(from, months)
    }
}

impl Period {
    /// The 365 days on which two schedules are compared, so that a leap day is not taken for a rise.
    pub fn common_year() -> Self {
        Self::months_from(Date::new(2021, 7, 1).expect("2021 is in range"), 12)
    }

    /// So many whole months, starting on `from`.
    pub fn months_from(from: Date, months: i32) -> Self {
        Self { from, to: from.after_months(months).add_days(-1) }
    }

    /// The number of days.
    #[inline]
    pub fn days(self) -> u32 {
        u32::try_from(self.to.days_since(self.from) + 1).unwrap_or(0)
    }

    /// Whether `date` is one of the days.
    #[inline]
    pub fn contains(self, date: Date) -> bool {
        self.from <= date && date <= self.to
    }

    /// The days from `date` to the nearer end, or 0 if it is one of the days.
    pub fn days_from(self, date: Date) -> i32 {
        self.from.days_since(date).max(date.days_since(self.to)).max(0)
    }

    /// The shortest period that holds both.
    #[inline]
    pub fn spanning(self, other: Self) -> Self {
        Self { from: self.from.min(other.from), to: self.to.max(other.to) }
    }

    /// The days in both periods.
    #[inline]
    pub fn overlap(self, other: Self) -> Option<Self> {
        let shared = Self { from: self.from.max(other.from), to: self.to.min(other.to) };
        (shared.from <= shared.to).then_some(shared)
    }

    /// Its first and last years, as in "2011-16".
    pub fn years_name(self) -> String {
        format!("{}-{:02}", self.from.year(), self.to.year() % 100)
    }

    /// Each day in turn.
    pub fn dates(self) -> impl Iterator<Item = Date> {
        (0..self.days() as i32).map(move |offset| self.from.add_days(offset))
    }

    /// Splits at each boundary of `per`, giving every piece with the whole period that it is part of.
    pub fn pieces(self, per: Per, anchor: Date) -> impl Iterator<Item = (Self, Self)> {
        let mut from = self.from;
        std::iter::from_fn(move || {
            let whole = (from <= self.to).then(|| per.around(from, anchor))?;
            let piece = Self { from, to: whole.to.min(self.to) };
            from = piece.to.add_days(1);
            Some((piece, whole))
        })
    }

    /// The length in days, months, quarters or years. Each day is an equal share of its own one.
    #[inline]
    pub fn length(self, per: Per, anchor: Date) -> Exact {
        match per {
            Per::Day => self.days().into(),
            _ => {
                self.pieces(per, anchor).map(|(piece, whole)| Exact::ratio(piece.days(), whole.days())).sum()
            }
        }
    }
}

/// As in "1 July 2011 to 30 June 2012".
impl fmt::Display for Period {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.from.long())?;
        if self.from == self.to { Ok(()) } else { write!(f, " to {}", self.to.long()) }
    }
}
