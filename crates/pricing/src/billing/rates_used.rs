//! The schedules behind a figure, and the one label and warning that they call for.

use gas_tariff_model::tariff::{Schedule, Status};
use gas_tariff_model::value::text::listed;
use gas_tariff_model::value::{Date, Period, TariffYear, distinct};

use super::{Bill, Part};
use crate::catalogue::Origin;
use crate::diagnostics::{Label, RatesYear, Warning, WarningKind};

#[derive(Debug, Clone, PartialEq)]
struct UsedSchedule {
    network: String,
    applies: Period,
    year: TariffYear,
    status: Status,
    /// True if it priced days on which it did not apply.
    is_borrowed: bool,
    name: String,
    notes: Vec<String>,
}

/// The schedules that priced some bills.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct RatesUsed(Vec<UsedSchedule>);

fn name(title: &str, status: Status, origin: Origin) -> String {
    format!("{title} ({}{})", status.word(), if origin == Origin::Own { ", your own" } else { "" })
}

#[inline]
fn is_borrowed(applies: Period, priced: Period) -> bool {
    priced.from < applies.from || priced.to > applies.to
}

impl RatesUsed {
    /// The schedules of one bill. Their notes are left out, because the bill has them.
    pub fn of(bill: &Bill) -> Self {
        let each = bill.schedules.iter().map(|used| {
            let (info, applies) = (&used.info, Period { from: used.info.from, to: used.info.to });
            UsedSchedule {
                network: bill.network.clone(),
                applies,
                year: info.year,
                status: info.status,
                is_borrowed: is_borrowed(applies, used.priced),
                name: name(&info.title, info.status, info.origin),
                notes: Vec::new(),
            }
        });
        Self(each.collect())
    }

    #[inline]
    fn position(&self, network: &str, from: Date) -> Option<usize> {
        self.0.iter().position(|used| used.applies.from == from && used.network == network)
    }

    /// Whether a part's schedule is among them.
    #[inline]
    pub fn has_schedule_of(&self, part: &Part<'_>) -> bool {
        self.position(&part.entry.schedule.network, part.entry.schedule.from).is_some()
    }

    /// Adds the schedule of a run of days that has been priced.
    #[inline]
    pub fn add_part(&mut self, part: &Part<'_>) {
        self.add(&part.entry.schedule, part.entry.origin, part.period);
    }

    /// Adds a schedule that priced some days.
    #[inline]
    pub fn add(&mut self, schedule: &Schedule, origin: Origin, priced: Period) {
        let is_borrowed = is_borrowed(schedule.period(), priced);
        match self.position(&schedule.network, schedule.from) {
            Some(at) => self.0[at].is_borrowed |= is_borrowed,
            None => self.0.push(UsedSchedule {
                network: schedule.network.clone(),
                applies: schedule.period(),
                year: schedule.year(),
                status: schedule.status,
                is_borrowed,
                name: name(&schedule.title(), schedule.status, origin),
                notes: schedule.notes.clone(),
            }),
        }
    }

    /// Adds the schedules of other bills, and puts them all in order.
    pub fn merge(&mut self, other: Self) {
        for used in other.0 {
            match self.position(&used.network, used.applies.from) {
                Some(at) => self.0[at].is_borrowed |= used.is_borrowed,
                None => self.0.push(used),
            }
        }
        self.0.sort_by(|a, b| (&a.network, a.applies.from).cmp(&(&b.network, b.applies.from)));
    }

    /// Each schedule, with its status.
    pub fn names(&self) -> String {
        listed(self.0.iter().map(|used| &used.name), "and")
    }

    /// Each schedule's year, and the days that it is for.
    pub fn periods(&self) -> impl Iterator<Item = (TariffYear, Period)> {
        self.0.iter().map(|used| (used.year, used.applies))
    }

    /// What the schedules say about themselves.
    pub fn notes(&self) -> impl Iterator<Item = String> {
        self.0.iter().flat_map(|used| used.notes.iter().map(|note| format!("{}: {note}", used.name)))
    }

    /// Whether any has this status.
    pub fn has_any(&self, status: Status) -> bool {
        self.0.iter().any(|used| used.status == status)
    }

    fn is_borrowed(&self) -> bool {
        self.0.iter().any(|used| used.is_borrowed)
    }

    fn years(&self, is_named: fn(&UsedSchedule) -> bool) -> Vec<RatesYear> {
        let year =
            |used: &UsedSchedule| RatesYear { year: used.year, is_proposed: used.status == Status::Proposed };
        distinct(self.0.iter().filter(|used| is_named(used)).map(year))
    }

    /// The label of a figure that claims to be the charge for its days. The approved rates of those days
    /// need none, unless `today` is given and they ended before it.
    pub fn label(&self, today: Option<Date>) -> Option<Label> {
        let ended_before = |today| self.0.iter().all(|used| used.applies.to < today) && !self.0.is_empty();
        if self.has_any(Status::Estimated) {
            Some(Label::Estimate)
        } else if self.has_any(Status::Proposed) || self.is_borrowed() || today.is_some_and(ended_before) {
            Some(Label::Rates(self.years(|_| true)))
        } else {
            None
        }
    }

    /// The label that names the proposed rates, if there are any.
    pub fn proposed_label(&self) -> Option<Label> {
        self.has_any(Status::Proposed)
            .then(|| Label::Rates(self.years(|used| used.status == Status::Proposed)))
    }

    /// The label that names the rates that priced other days than their own, if there are any.
    pub fn borrowed_label(&self) -> Option<Label> {
        self.is_borrowed().then(|| Label::Rates(self.years(|used| used.is_borrowed)))
    }

    /// The labels of a figure whose own words say which years' rates it uses, such as a comparison.
    pub fn status_labels(&self) -> Vec<Label> {
        let estimate = self.has_any(Status::Estimated).then_some(Label::Estimate);
        estimate.into_iter().chain(self.proposed_label()).collect()
    }

    /// The one warning that the rates need, if they need any.
    pub fn warning(&self) -> Option<Warning> {
        if self.has_any(Status::Estimated) {
            return Some(WarningKind::Rates.says(
                "This is an estimate, not a published price. It carries older rates forward, with inflation \
                 for any later year, and the real rates may be very different.",
            ));
        }
        let caution = match (self.is_borrowed(), self.has_any(Status::Proposed)) {
            (true, _) => "They are not the prices for these dates.",
            (false, true) => "The approved rates may differ.",
            (false, false) => return None,
        };
        let years = listed(self.years(|_| true), "and");
        Some(WarningKind::Rates.says(format!("This uses the {years} rates. {caution}")))
    }
}
