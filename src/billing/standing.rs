//! How far the rates behind a figure are from being the approved prices of its days.

use super::{Bill, Part};
use crate::document::Headline;
use crate::tariff::Status;
use crate::value::text::{capitalised, listed};
use crate::value::{Date, Period, TariffYear, distinct};

/// The schedules behind a figure. It words the label that goes with that figure wherever it is shown.
#[derive(Debug, Clone, Default)]
pub struct Standing {
    used: Vec<Used>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
struct Used {
    status: Status,
    year: TariffYear,
    last_day: Date,
    /// True if it priced days on which it did not apply.
    is_borrowed: bool,
}

impl Standing {
    /// That of a bill.
    pub fn of(bill: &Bill) -> Self {
        let mut standing = Self::default();
        for used in &bill.schedules {
            let info = &used.info;
            standing.add(info.status, info.year, Period { from: info.from, to: info.to }, used.priced);
        }
        standing
    }

    /// Takes account of a run of days that has been priced.
    pub fn add_part(&mut self, part: &Part<'_>) {
        let schedule = &part.entry.schedule;
        self.add(schedule.status, schedule.year(), schedule.period(), part.period);
    }

    fn add(&mut self, status: Status, year: TariffYear, applied: Period, priced: Period) {
        let is_borrowed = applied.overlap(priced) != Some(priced);
        self.used.push(Used { status, year, last_day: applied.to, is_borrowed });
    }

    fn has(&self, status: Status) -> bool {
        self.used.iter().any(|used| used.status == status)
    }

    fn is_borrowed(&self) -> bool {
        self.used.iter().any(|used| used.is_borrowed)
    }

    /// As in "2011-12 rates" or "proposed 2014-15 rates".
    fn rates(&self) -> String {
        let year = |used: &Used| match used.status {
            Status::Proposed => format!("proposed {}", used.year),
            _ => used.year.to_string(),
        };
        format!("{} rates", listed(distinct(self.used.iter().map(year)), "and"))
    }

    /// "Estimate", or as in "2011-12 rates". The approved rates of the days priced have no label, unless
    /// `today` is given and they ended before it.
    pub fn label(&self, today: Option<Date>) -> Option<String> {
        let have_ended = today.is_some_and(|today| self.used.iter().all(|used| used.last_day < today));
        if self.has(Status::Estimated) {
            Some(Headline::ESTIMATE.into())
        } else if self.has(Status::Proposed) || self.is_borrowed() || have_ended {
            Some(capitalised(&self.rates()))
        } else {
            None
        }
    }

    /// The one warning that the rates need, if they need any.
    pub fn warning(&self) -> Option<String> {
        if self.has(Status::Estimated) {
            return Some(
                "This is an estimate, not a published price. It carries older rates forward by inflation, \
                 and the real rates can be far from that."
                    .into(),
            );
        }
        let doubt = match (self.is_borrowed(), self.has(Status::Proposed)) {
            (true, _) => "They are not the prices for these dates.",
            (false, true) => "The approved rates may differ.",
            (false, false) => return None,
        };
        Some(format!("This uses the {}. {doubt}", self.rates()))
    }
}
