//! The MDQ that the distributor would set for a contract year.

use serde::Serialize;

use super::cost::Costing;
use super::{MeterData, Options};
use crate::Error;
use crate::tariff::terms::Setting;
use crate::value::text::grouped;
use crate::value::{Date, Exact, GasUnit, Gigajoules, Money, Per, Period, TariffYear};

/// The MDQ for the contract year after the data, and what it will cost.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct NextYear {
    /// The contract year.
    pub year: TariffYear,
    /// The twelve months that its MDQ is taken from.
    pub window: Period,
    /// Whether the data covers all of them.
    pub complete: bool,
    /// The MDQ with interval metering.
    pub with_interval_metering: Option<Gigajoules>,
    /// The MDQ without it.
    pub without_interval_metering: Option<Gigajoules>,
    /// How each was reached.
    pub working: Vec<String>,
    /// That year's charges at the MDQ that the site's own metering gives, excluding GST.
    pub cost_ex_gst: Money,
    /// The MDQ with which the last contract year of the data began.
    pub compared_with: Gigajoules,
    /// How much more that year costs than it would at that MDQ, excluding GST.
    pub extra_ex_gst: Money,
    /// The rates used.
    pub rates: String,
}

/// The twelve months that the MDQ starting on `july` is taken from.
pub(super) fn window(setting: &Setting, july: Date) -> Period {
    let other = setting.other_windows.iter().find(|other| other.year == TariffYear::financial(july));
    let last_month = other.map_or(setting.window_ends_month, |other| other.window_ends_month);
    let months_before = (july.month() + 11 - last_month % 12) % 12;
    Period::months_from(july.add_months(-12 - months_before as i32), 12)
}

fn highest_day(series: &MeterData, window: Period) -> Option<(Gigajoules, String)> {
    series.peak(window).map(|(date, gas)| {
        (gas, format!("the highest day of {window} was {} GJ, on {}.", grouped(gas), date.long()))
    })
}

fn highest_month(
    series: &MeterData,
    window: Period,
    setting: &Setting,
    options: &Options,
) -> Option<(Gigajoules, String)> {
    let of_week = |days: u32| Exact::from(days) * Exact::ratio(options.operating_days.unwrap_or(7), 7);
    let months = window.pieces(Per::Month, window.from).filter(|_| series.reads.is_empty()).filter_map(
        |(month, _)| {
            let (days, gas) = series
                .days_in(month)
                .fold((0, Exact::ZERO), |(days, sum), (_, gas)| (days + 1, sum + gas.into()));
            // A day or two at the edge of the data is not a month's average.
            (days * 2 >= month.days()).then(|| (month.from.month_and_year(), gas, of_week(days)))
        },
    );
    let reads = series.reads.iter().filter(|read| {
        read.period.overlap(window).is_some_and(|inside| inside.days() * 2 >= read.period.days())
    });
    let reads = reads.map(|read| {
        (
            read.period.to_string(),
            Exact::from(read.gas),
            read.operating_days.map_or_else(|| of_week(read.period.days()), Exact::from),
        )
    });
    let (name, gas, days) = months
        .chain(reads)
        .reduce(|best, next| if next.1 / next.2 > best.1 / best.2 { next } else { best })?;

    let factor = options.seasonality.unwrap_or(setting.seasonality.0);
    let mdq = Gigajoules::new((gas / days * factor.into()).round(3).ok()?, GasUnit::Gj).ok()?;
    let (gas, days) = (grouped(gas.round_trimmed(3).ok()?), days.round_trimmed(3).ok()?);
    Some((
        mdq,
        format!(
            "the highest monthly average was in {name}, and {gas} GJ ÷ {days} days × {factor} = {} GJ.",
            grouped(mdq)
        ),
    ))
}

/// The MDQ that the site's own metering gives, with the working.
pub(super) fn basis(
    series: &MeterData,
    window: Period,
    setting: &Setting,
    options: &Options,
) -> Option<(Gigajoules, String)> {
    highest_day(series, window).or_else(|| highest_month(series, window, setting, options))
}

impl NextYear {
    pub(super) fn of(
        costing: &mut Costing<'_>,
        series: &MeterData,
        data: Period,
        setting: &Setting,
        compared_with: Gigajoules,
        options: &Options,
    ) -> Result<Option<Self>, Error> {
        let july = TariffYear::financial(data.to).period().to.add_days(1);
        let window = window(setting, july);
        let Some((own, _)) = basis(series, window, setting, options) else { return Ok(None) };
        let (with, without) = (highest_day(series, window), highest_month(series, window, setting, options));
        let ([cost, before], rates) = costing.year_from(july, [own, compared_with])?;
        let working = [("With", &with), ("Without", &without)]
            .into_iter()
            .filter_map(|(word, found)| Some(format!("{word} interval metering, {}", found.as_ref()?.1)));
        Ok(Some(Self {
            year: TariffYear::financial(july),
            window,
            complete: series.gaps(window).is_empty(),
            working: working
                .chain(setting.readings.iter().map(|reading| format!("Reading: {reading}")))
                .collect(),
            with_interval_metering: with.map(|(mdq, _)| mdq),
            without_interval_metering: without.map(|(mdq, _)| mdq),
            cost_ex_gst: Money::round(cost)?,
            compared_with,
            extra_ex_gst: Money::round(cost - before)?,
            rates,
        }))
    }
}
