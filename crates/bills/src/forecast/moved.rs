//! Moves one bill, grows its gas, and shares its cost between months.

use std::collections::BTreeMap;

use gas_tariff_model::Error;
use gas_tariff_model::value::{Date, Exact, GasUnit, Gigajoules, Money, Overflow, Per, Period};
use gas_tariff_pricing::billing::{Note, Observer, Part, Pricer, RatesUsed};
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_table::requests::RowReader;
use gas_tariff_table::{Chunk, Row};

use super::ForecastOptions;
use crate::charges::{Tool, keep_slip};
use crate::output::BatchFormat;
use crate::sites::named_site_key;

/// What some bills come to, excluding GST and before any growth in sites.
#[derive(Default)]
pub(super) struct Batch {
    /// By tariff, and then by the first day of the month.
    pub costs: BTreeMap<String, BTreeMap<Date, Money>>,
    pub without_growth: Money,
    pub with_gas_growth: Money,
    pub span: Option<Period>,
    /// The year of the first bill's rates.
    pub year: Option<Period>,
    /// The key of each bill's site, where it names one and is for haulage, and the days of all those bills.
    sites: Vec<u64>,
    site_days: u64,
    /// The rows for only a 29 February that the new year does not have.
    pub lost_leap_days: u64,
    pub minimums: u64,
    pub rates: RatesUsed,
}

impl Batch {
    pub fn merge(&mut self, other: Self) {
        for (tariff, months) in other.costs {
            let all = self.costs.entry(tariff).or_default();
            months.into_iter().for_each(|(month, cost)| *all.entry(month).or_default() += cost);
        }
        self.without_growth += other.without_growth;
        self.with_gas_growth += other.with_gas_growth;
        self.year = self.year.or(other.year);
        self.sites.extend(other.sites);
        self.minimums += other.minimums;
        self.site_days += other.site_days;
        self.lost_leap_days += other.lost_leap_days;
        self.span = self.span.into_iter().chain(other.span).reduce(Period::spanning);
        self.rates.merge(other.rates);
    }

    /// The average days of haulage of the sites that are named.
    pub(crate) fn days_a_site(&mut self) -> Option<u64> {
        self.sites.sort_unstable();
        self.sites.dedup();
        self.site_days.checked_div(self.sites.len() as u64)
    }
}

pub(super) struct Mover<'a> {
    pricer: Pricer<'a>,
    options: ForecastOptions,
    months_ahead: i32,
    tariff: String,
}

impl<'a> Mover<'a> {
    pub fn new(catalogue: &'a Catalogue, options: ForecastOptions, years_ahead: i32) -> Self {
        Self {
            pricer: Pricer::new(catalogue),
            options,
            months_ahead: years_ahead * 12,
            tariff: String::new(),
        }
    }

    /// Bills that met still meet. A 29 February with no place in the new year is left out.
    fn moved(&self, period: Period) -> Period {
        let start = |date: Date| {
            let moved = date.add_months(self.months_ahead);
            moved.add_days((moved.day() != date.day()).into())
        };
        Period { from: start(period.from), to: start(period.to.add_days(1)).add_days(-1) }
    }

    /// Gives the request its new days. A new 29 February has the gas of the 28th.
    fn move_request(&self, request: &mut Request, was: Period, now: Period) {
        if let Some(daily) = request.daily_gj.as_mut().filter(|daily| daily.len() == was.days() as usize) {
            let gas_on = |date: Date| {
                let at = date.add_months(-self.months_ahead).days_since(was.from);
                daily[(at.max(0) as usize).min(daily.len() - 1)]
            };
            *daily = now.dates().map(gas_on).collect();
        }
        request.set_period(now);
        request.rates_of = Some(self.options.rates);
    }

    /// `gas` is the request's whole gas, however it is given.
    fn grow(&self, request: &mut Request, gas: Exact) -> Result<(), Overflow> {
        let factor = Exact::ONE + Exact::percent(self.options.gas_growth);
        let grown = |gas: Exact| Gigajoules::new((gas * factor).round(9)?, GasUnit::Gj).map_err(|_| Overflow);
        let daily = request.daily_gj.take();
        request.clear_gas();
        match daily {
            Some(daily) => {
                request.daily_gj =
                    Some(daily.into_iter().map(|gas| grown(gas.into())).collect::<Result<_, _>>()?);
            }
            None => request.gj = Some(grown(gas)?),
        }
        Ok(())
    }
}

impl Tool for Mover<'_> {
    type Batch = Batch;

    fn batch(&self, _: &Chunk<'_>, _: BatchFormat) -> Batch {
        Batch::default()
    }

    fn charge(&mut self, row: &Row<'_>, reader: &mut RowReader<'_>, batch: &mut Batch) -> Result<(), Error> {
        let request = &mut reader.request;
        let was = request.period()?;
        let mut now = self.moved(was);
        if now.days() == 0 {
            batch.lost_leap_days += u64::from(!request.tariff.is_empty());
            if request.services.is_empty() {
                return Ok(());
            }
            // The day's haulage has no place, but its services still happen.
            request.tariff.clear();
            request.clear_gas();
            now.from = now.to;
        }
        self.move_request(request, was, now);
        let mut seen =
            BillObserver { tariff: &mut self.tariff, rates: &mut batch.rates, notes: &mut reader.notes };
        let plain = self.pricer.price(request, &mut seen)?;
        let mut grown = plain;
        if let Some(gas) = plain.gas.filter(|_| !self.options.gas_growth.is_zero()) {
            self.grow(request, gas)?;
            grown = self.pricer.price(request, &mut ())?;
        }
        let cost = grown.amounts.ex_gst;
        batch.minimums += u64::from(grown.is_minimum);

        if !batch.costs.contains_key(&self.tariff) {
            batch.costs.insert(self.tariff.clone(), BTreeMap::new());
        }
        let months = batch.costs.get_mut(&self.tariff).expect("it has just been added");
        // Rounding the running total makes the shares add up to the bill.
        let mut shared = Money::ZERO;
        for (days, month) in now.pieces(Per::Month, now.from) {
            let so_far = Period { to: days.to, ..now }.days();
            let due = Money::round(Exact::from(cost) * Exact::ratio(so_far, now.days()))?;
            *months.entry(month.from).or_default() += due - shared;
            shared = due;
        }
        batch.without_growth += plain.amounts.ex_gst;
        batch.with_gas_growth += cost;
        batch.year.get_or_insert_with(|| self.options.year(self.pricer.catalogue(), &request.network));
        let site = named_site_key(row);
        if site != 0 && !request.tariff.is_empty() {
            batch.sites.push(site);
            batch.site_days += u64::from(now.days());
        }
        batch.span = Some(batch.span.map_or(now, |span| span.spanning(now)));
        Ok(())
    }
}

struct BillObserver<'a> {
    tariff: &'a mut String,
    rates: &'a mut RatesUsed,
    notes: &'a mut String,
}

impl Observer for BillObserver<'_> {
    fn part(&mut self, part: &Part<'_>) {
        self.rates.add_part(part);
        part.name_tariff(self.tariff);
    }

    fn note(&mut self, note: Note<'_>) {
        keep_slip(self.notes, note);
    }

    fn wants_class(&self) -> bool {
        false
    }
}
