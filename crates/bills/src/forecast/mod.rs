//! Next year's cost: a file's bills, moved forward and priced with one year's rates.

mod document;
mod moved;

use std::collections::BTreeMap;

use gas_tariff_model::subject::{Setting, Subject};
use gas_tariff_model::tariff::{GstBasis, Status};
use gas_tariff_model::value::{Date, Decimal, Exact, Money, Number, Period};
use gas_tariff_model::{Error, error_kinds};
use gas_tariff_pricing::billing::{Amounts, RatesUsed};
use gas_tariff_pricing::diagnostics::Warning;
use gas_tariff_pricing::request::RatesOf;
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_table::requests::RowReader;
use gas_tariff_table::{Chunk, Run, Table};
use moved::{Batch, Mover};
use serde::{Serialize, Serializer};

use super::charges::{Bills, RowChecks, RowCounts};
use crate::output::Rows;

error_kinds! {
    enum ForecastError {
        NothingPriced { subject: Subject, why: String } => InvalidFile, *subject,
            "No row could be priced. {why}";
    }
}

/// What a forecast assumes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ForecastOptions {
    /// The rates that price every day.
    pub rates: RatesOf,
    /// How many percent more sites there are.
    pub site_growth: Decimal,
    /// How many percent more gas each site uses.
    pub gas_growth: Decimal,
    /// The years by which every date moves. By default, the file lands on the year of the rates.
    pub years_ahead: Option<i32>,
}

impl ForecastOptions {
    /// These rates, with no growth.
    pub fn new(rates: RatesOf) -> Self {
        Self { rates, site_growth: Decimal::ZERO, gas_growth: Decimal::ZERO, years_ahead: None }
    }

    /// The year of a network's rates. A day stands for the tariff year that it falls in.
    fn year(&self, catalogue: &Catalogue, network: &str) -> Period {
        match self.rates {
            RatesOf::Year(year) => year.period(),
            RatesOf::Day(date) => {
                let entry = catalogue.network(network).ok().and_then(|known| catalogue.nearest(known, date));
                let start = entry.map_or(date, |entry| entry.schedule.year().period().from);
                Period::months_from(date.last_anniversary_of(start), 12)
            }
        }
    }
}

/// A file's cost in another year. It serialises as the command's JSON.
#[derive(Debug)]
pub struct Forecast {
    options: ForecastOptions,
    years_ahead: i32,
    /// The cost of each month and tariff, excluding GST.
    costs: BTreeMap<(Date, String), Money>,
    total: Amounts,
    without_growth: Money,
    with_gas_growth: Money,
    /// The days of the moved bills, and the year of the first one's rates. There are none if every row waits
    /// for an answer.
    days: Option<(Period, Period)>,
    /// The rows that are charged the least overrun that their gas allows.
    minimums: u64,
    /// The average days of haulage of the sites that are named.
    days_a_site: Option<u64>,
    lost_leap_days: u64,
    rates: RatesUsed,
    rows: RowCounts,
}

/// Moves each row forward by whole years, prices it, and shares it between its calendar months by days.
pub fn forecast(
    catalogue: &Catalogue,
    options: ForecastOptions,
    table: &mut Table<'_>,
    defaults: &Request,
    run: &Run<'_>,
) -> Result<Forecast, Error> {
    RowReader::check(table.mapping(), defaults, false)?;
    let years_ahead = match options.years_ahead {
        Some(years) => years,
        None => years_until(options, catalogue, table, defaults, run)?,
    };
    let (mut all, rows) = Bills { catalogue, table, defaults, checks: RowChecks::On, run }.through(
        &mut Rows::Discard,
        || Mover::new(catalogue, options, years_ahead),
        |all: &mut Batch, batch, _| {
            all.merge(batch);
            Ok(())
        },
    )?;
    if all.span.is_none() && rows.questions.is_empty() {
        let subject = if rows.lacks_rates { Setting::Year.into() } else { Subject::File };
        let why = rows.failed.first.first().map_or("The file has no charges.", |why| why).into();
        return Err(ForecastError::NothingPriced { subject, why }.into());
    }
    let more_sites = Exact::ONE + Exact::percent(options.site_growth);
    let mut costs = BTreeMap::new();
    for (tariff, months) in &all.costs {
        for (&month, &cost) in months {
            costs.insert((month, tariff.clone()), Money::round(Exact::from(cost) * more_sites)?);
        }
    }
    let total =
        Amounts::from_total(costs.values().copied().sum(), GstBasis::Excluded, catalogue.reference())?;
    Ok(Forecast {
        options,
        years_ahead,
        costs,
        total,
        without_growth: all.without_growth,
        with_gas_growth: all.with_gas_growth,
        days: all.span.zip(all.year),
        minimums: all.minimums,
        days_a_site: all.days_a_site(),
        lost_leap_days: all.lost_leap_days,
        rates: all.rates,
        rows,
    })
}

/// The nearest whole number of years from the middle of one period to the middle of another.
fn years_between(earlier: Period, later: Period) -> i32 {
    const DAYS_IN_FOUR_YEARS: i32 = 1461;
    let middle = |period: Period| period.from.add_days(period.days() as i32 / 2);
    let days = middle(later).days_since(middle(earlier));
    (4 * days + DAYS_IN_FOUR_YEARS / 2).div_euclid(DAYS_IN_FOUR_YEARS)
}

/// The whole years that bring the file's bills nearest to the year of the rates. Each bill's days vote for
/// a number, and the median is taken, which a mistyped year does not move.
fn years_until(
    options: ForecastOptions,
    catalogue: &Catalogue,
    table: &mut Table<'_>,
    defaults: &Request,
    run: &Run<'_>,
) -> Result<i32, Error> {
    let reader = RowReader::new(catalogue, table.mapping(), defaults);
    let read_chunk = |reader: &mut RowReader<'_>, chunk: &Chunk<'_>| {
        let mut days = BTreeMap::<i32, u64>::new();
        chunk.rows().for_each(|row| {
            let request = reader.read(&row).ok().map(|()| &reader.request);
            let in_log = |request: &Request| request.current_read_date.map(|to| Period { from: to, to });
            if let Some(period) =
                request.and_then(|request| request.period().ok().or_else(|| in_log(request)))
            {
                let year = options.year(catalogue, &reader.request.network);
                *days.entry(years_between(period, year)).or_default() += u64::from(period.days());
            }
        });
        days
    };
    let mut all = BTreeMap::<i32, u64>::new();
    let keep = |days: BTreeMap<_, _>| {
        days.into_iter().for_each(|(years, days): (i32, u64)| *all.entry(years).or_default() += days);
        Ok(())
    };
    table.map_chunks(&run.uncounted(), || reader.clone(), read_chunk, keep)?;
    let (total, mut so_far) = (all.values().sum::<u64>(), 0);
    let median = all.into_iter().find(|(_, days)| {
        so_far += days;
        so_far * 2 > total
    });
    Ok(median.map_or(0, |(years, _)| years))
}

impl Forecast {
    /// The cost of all the moved bills.
    pub fn total(&self) -> Amounts {
        self.total
    }

    /// The number of rows that could not be priced, or that wait for an answer.
    pub fn failed(&self) -> u64 {
        self.rows.unpriced()
    }

    /// The costs, added up by something of each month and tariff.
    fn by<'a, K: Ord>(&'a self, key: impl Fn(&'a (Date, String)) -> K) -> BTreeMap<K, Money> {
        let mut sums = BTreeMap::new();
        self.costs.iter().for_each(|(of, &cost)| *sums.entry(key(of)).or_default() += cost);
        sums
    }

    /// Writes a row for each month and tariff.
    pub fn write_rows(&self, output: &mut Rows<'_>) -> Result<(), Error> {
        let rows = self
            .costs
            .iter()
            .map(|((month, tariff), &cost)| vec![(*month).into(), tariff.into(), cost.into()]);
        output.table("Months", &["month", "tariff", "ex_gst"], rows)
    }
}

impl Serialize for Forecast {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Month {
            month: String,
            ex_gst: Money,
        }
        #[derive(Serialize)]
        struct Whole<'a> {
            #[serde(flatten)]
            span: Period,
            #[serde(flatten)]
            total: Amounts,
            without_growth_ex_gst: Money,
            months: Vec<Month>,
            rates: String,
            estimated: bool,
            years_ahead: i32,
            site_growth_percent: Number,
            gas_growth_percent: Number,
            minimum: bool,
            #[serde(flatten)]
            rows: &'a RowCounts,
            assumptions: Vec<String>,
            notes: Vec<String>,
        }
        let month = |(first, ex_gst): (Date, _)| Month {
            month: format!("{}-{:02}", first.year(), first.month()),
            ex_gst,
        };
        let Some((span, year)) = self.days else { return self.rows.serialize(serializer) };
        let head = self.head(span, year);
        Whole {
            span,
            total: self.total,
            without_growth_ex_gst: self.without_growth,
            months: self.by(|&(month, _)| month).into_iter().map(month).collect(),
            rates: self.rates.names(),
            estimated: self.rates.has_any(Status::Estimated),
            years_ahead: self.years_ahead,
            site_growth_percent: Number(self.options.site_growth),
            gas_growth_percent: Number(self.options.gas_growth),
            minimum: self.minimums > 0,
            rows: &self.rows,
            assumptions: self.assumptions().notes,
            notes: [Warning::messages(&head.warnings), head.notes].concat(),
        }
        .serialize(serializer)
    }
}
