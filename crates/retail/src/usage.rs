//! The days and the gas that plans are priced for.

use gas_tariff_model::Error;
use gas_tariff_model::value::text::{count, grouped};
use gas_tariff_model::value::{DAYS_IN_A_YEAR, Date, Exact, GasUnit, Gigajoules, Money, Period};
use gas_tariff_pricing::request::Gas;
use gas_tariff_pricing::{Catalogue, Request};

use super::error::RetailError;

/// Some days and their gas, to price plans with.
#[derive(Clone)]
pub struct Usage<'a> {
    pub(super) catalogue: &'a Catalogue,
    pub(super) request: &'a Request,
    /// The days to price.
    pub period: Period,
    /// The runs of days that fill the period, each with its own gas.
    pub(super) stretches: Vec<Gas<'a>>,
}

impl<'a> Usage<'a> {
    /// The dates and the gas of a request, however it gives them.
    ///
    /// # Errors
    ///
    /// If either is missing or wrong.
    pub fn of(catalogue: &'a Catalogue, request: &'a Request) -> Result<Self, Error> {
        let period = request.period_in(catalogue)?;
        let gas = request.gas(period, catalogue.reference(), |_| {})?.ok_or(RetailError::NoGas)?;
        Ok(Self { catalogue, request, period, stretches: vec![gas] })
    }

    /// All its gas.
    pub fn gj(&self) -> Exact {
        self.stretches.iter().map(|gas| gas.total).sum()
    }

    /// As in "2,500 MJ over 92 days, 1 October 2026 to 31 December 2026".
    pub fn in_words(&self) -> String {
        let mj = (self.gj() * 1000.into()).round_trimmed(3).map_or(String::new(), grouped);
        let Period { from, to } = self.period;
        format!("{mj} MJ over {}, {} to {}", count(self.period.days(), "day"), from.long(), to.long())
    }

    /// The same, with so many of its GJ used before one of its days.
    pub fn split_at(self, day: Date, before: Exact) -> Self {
        let stretches = vec![
            Gas::even(Period { to: day.add_days(-1), ..self.period }, before),
            Gas::even(Period { from: day, ..self.period }, self.gj() - before),
        ];
        Self { stretches, ..self }
    }

    /// Only its gas up to a day, which may be none.
    pub(super) fn until(&self, to: Date) -> Self {
        let kept = self.stretches.iter().filter(|gas| gas.period.from <= to);
        let cut = |gas: &Gas<'a>| gas.narrowed_to(Period { to: to.min(gas.period.to), ..gas.period });
        Self { stretches: kept.map(cut).collect(), ..self.clone() }
    }

    /// The same gas, with some days added at the end or taken from it.
    pub(super) fn lengthened(&self, days: i32) -> Self {
        let mut usage = self.clone();
        if let Some(last) = usage.stretches.last_mut() {
            usage.period.to = last.period.to.add_days(days).max(last.period.from);
            *last = Gas::even(Period { to: usage.period.to, ..last.period }, last.total);
        }
        usage
    }
}

/// The dates, gas and total of one of the user's bills.
#[derive(Clone, Copy)]
pub struct PastBill {
    /// The days charged.
    pub period: Period,
    /// The gas used.
    pub gj: Exact,
    /// The bill's total, if it was entered.
    pub total: Option<Money>,
}

/// The gas of 365 days.
pub struct Year {
    /// The year's dates and total gas, as a request.
    pub request: Request,
    period: Period,
    stretches: Vec<Gas<'static>>,
    /// How many of its days were on no bill, in any year.
    pub guessed_days: u32,
    /// What it comes to at the bills' own prices, if each has a total.
    pub cost: Option<Money>,
}

impl Year {
    /// So many GJ, shared evenly between the days from `from`.
    pub fn even(from: Date, gj: Exact) -> Result<Self, Error> {
        let period = Self::starting(from);
        Self::of(period, vec![Gas::even(period, gj)])
    }

    /// Each day uses what the latest bill with that day of the year used in a day, or else the average of
    /// all the bills. Each run of days is rounded to a whole MJ and a whole cent.
    pub fn like(from: Date, bills: &[PastBill]) -> Result<Self, Error> {
        let period = Self::starting(from);
        let mut latest_first = bills.to_vec();
        latest_first.sort_by_key(|bill| std::cmp::Reverse(bill.period.to));
        let has = |bill: &PastBill, date: Date| {
            let mut years = bill.period.from.year()..=bill.period.to.year();
            let is_billed = |same_day| bill.period.contains(same_day);
            years.any(|year| Date::new(year, date.month(), date.day()).is_some_and(is_billed))
        };
        let mut runs: Vec<(Period, Option<usize>)> = Vec::new();
        for date in period.dates() {
            let source = latest_first.iter().position(|bill| has(bill, date));
            match runs.last_mut() {
                Some((run, last)) if *last == source => run.to = date,
                _ => runs.push((Period { from: date, to: date }, source)),
            }
        }
        let (mut stretches, mut cost, mut guessed_days) = (Vec::new(), Money::ZERO, 0);
        for (run, source) in runs {
            let sources = source.map_or(bills, |at| &latest_first[at..=at]);
            let share = Exact::ratio(run.days(), sources.iter().map(|bill| bill.period.days()).sum());
            let gj: Exact = sources.iter().map(|bill| bill.gj).sum();
            stretches.push(Gas::even(run, (gj * share).round(3)?.into()));
            let paid: Money = sources.iter().filter_map(|bill| bill.total).sum();
            cost += Money::round(Exact::from(paid) * share)?;
            guessed_days += if source.is_none() { run.days() } else { 0 };
        }
        let cost = bills.iter().all(|bill| bill.total.is_some()).then_some(cost);
        Ok(Self { guessed_days, cost, ..Self::of(period, stretches)? })
    }

    fn starting(from: Date) -> Period {
        Period { from, to: from.add_days(DAYS_IN_A_YEAR as i32 - 1) }
    }

    fn of(period: Period, stretches: Vec<Gas<'static>>) -> Result<Self, Error> {
        let gj: Exact = stretches.iter().map(|gas| gas.total).sum();
        let gas = Gigajoules::new(gj, GasUnit::Gj).map_err(|_| RetailError::TooMuchInAYear)?;
        let mut request = Request::default();
        request.mj = Some(gas);
        request.set_period(period);
        Ok(Self { request, period, stretches, guessed_days: 0, cost: None })
    }

    /// The year's days and gas, to price plans with.
    pub fn usage<'a>(&'a self, catalogue: &'a Catalogue) -> Usage<'a> {
        Usage { catalogue, request: &self.request, period: self.period, stretches: self.stretches.clone() }
    }
}
