//! Groups timed readings into gas days.

use std::collections::BTreeMap;

use super::clock::{Clock, MINUTES_A_DAY};
use super::{Day, Series};
use crate::Error;
use crate::files::columns::file_error;
use crate::value::{Date, Exact, GasUnit, Gigajoules};

/// One row: a date, perhaps a time, and gas.
pub struct Reading {
    pub date: Date,
    pub clock: Option<Clock>,
    pub day: Day,
    /// For a row that turns out to be a monthly read. Only then does a fault in it matter.
    pub operating_days: Result<Option<u32>, Box<Error>>,
}

impl Reading {
    fn minute(&self) -> i32 {
        self.clock.map_or(0, Clock::minute)
    }
}

/// What a file's headers say about its dates and times.
#[derive(Clone, Copy)]
pub struct Stamps {
    /// A time is the end of its interval.
    pub ends_intervals: bool,
    /// A date is already a gas day's.
    pub name_gas_days: bool,
    /// Hours count from the start of the gas day.
    pub counts_from_gas_day: bool,
}

pub fn total(gas: impl Iterator<Item = Gigajoules>) -> Result<Gigajoules, Error> {
    Gigajoules::new(gas.map(Exact::from).sum::<Exact>(), GasUnit::Gj)
        .map_err(|why| file_error("gj", format!("A day's gas {}", why.explain())))
}

/// The commonest number of minutes from one reading to the next.
pub fn interval(readings: &[Reading]) -> Option<i64> {
    let first = readings.first()?.date;
    let instant = |reading: &Reading| {
        i64::from(reading.date.days_since(first)) * i64::from(MINUTES_A_DAY) + i64::from(reading.minute())
    };
    let mut instants: Vec<_> = readings.iter().map(instant).collect();
    instants.sort_unstable();
    instants.dedup();
    let mut steps: Vec<_> = instants.windows(2).map(|pair| pair[1] - pair[0]).collect();
    steps.sort_unstable();
    steps.chunk_by(PartialEq::eq).rev().max_by_key(|equal| equal.len()).map(|equal| equal[0])
}

/// How many readings make a day. A daily reading whose time wanders is still one.
pub fn readings_a_day(interval: Option<i64>) -> usize {
    interval.map_or(1, |minutes| ((i64::from(MINUTES_A_DAY) + minutes / 2) / minutes).max(1) as usize)
}

/// Adds the readings to the series, and notes what is wrong with them.
pub fn group(
    series: &mut Series,
    readings: Vec<Reading>,
    per_day: usize,
    start_hour: u32,
    stamps: Stamps,
) -> Result<(), Error> {
    let timed = per_day > 1;
    // Hours numbered 1 to 24 name their ends. An instant before its end is inside the interval.
    let has =
        |minute| readings.iter().any(|reading| reading.clock.is_some_and(|clock| clock.written == minute));
    let back = i32::from(stamps.ends_intervals || (has(MINUTES_A_DAY) && !has(0)));
    let start = if stamps.counts_from_gas_day { 0 } else { start_hour as i32 * 60 };
    series.start_hour = (timed && !stamps.counts_from_gas_day).then_some(start_hour);

    let newest_first = readings.windows(2).all(|pair| pair[0].date >= pair[1].date);
    let (mut slots, mut latest) = (BTreeMap::<(Date, i32), Day>::new(), None);
    for reading in readings {
        let since_start = reading.minute() - back - start;
        // A day's reading that ends in the morning is the gas of the day before.
        let ends_next_day =
            stamps.ends_intervals && reading.clock.is_some() && reading.minute() < MINUTES_A_DAY / 2;
        let shift = match () {
            () if stamps.name_gas_days => 0,
            () if timed => since_start.div_euclid(MINUTES_A_DAY),
            () => -i32::from(ends_next_day),
        };
        let Reading { date, day, .. } = reading;
        let key = (date.add_days(shift), if timed { since_start.rem_euclid(MINUTES_A_DAY) } else { 0 });
        if let Some(earlier) = slots.insert(key, day) {
            series.faults.repeated.push(key.0);
            series.faults.conflicting.extend((Some(&earlier) != slots.get(&key)).then_some(key.0));
        } else if latest > Some(date) && !newest_first {
            series.faults.out_of_order.push(key.0);
        }
        latest = latest.max(Some(date));
    }
    if newest_first
        && slots.keys().next().map(|key| key.0) != slots.keys().next_back().map(|key| key.0)
        && latest > slots.keys().next().map(|key| key.0.add_days(1))
    {
        series.faults.out_of_order.extend(slots.keys().map(|key| key.0));
    }

    let dates: Vec<_> = slots.keys().map(|key| key.0).collect();
    let short = dates.chunk_by(PartialEq::eq).filter(|day| day.len() < per_day);
    series.faults.incomplete.extend(short.map(|day| day[0]));
    for ((date, minute), slot) in slots {
        if !timed {
            series.days.insert(date, slot);
            continue;
        }
        // Intervals longer than an hour cannot show any one hour's gas.
        let hours = if per_day < 24 { 0 } else { 24 };
        let day = series
            .days
            .entry(date)
            .or_insert_with(|| Day { gas: Gigajoules::ZERO, hours: vec![None; hours] });
        if let Some(hour) = day.hours.get_mut(minute as usize / 60) {
            *hour = Some(total(hour.iter().copied().chain([slot.gas]))?);
        }
        day.gas = total([day.gas, slot.gas].into_iter())?;
    }
    let faults = &mut series.faults;
    faults.incomplete.extend(
        series
            .days
            .iter()
            .filter(|(_, day)| !day.hours.is_empty() && day.hours.iter().flatten().count() < 24)
            .map(|(date, _)| *date),
    );
    for dates in
        [&mut faults.repeated, &mut faults.conflicting, &mut faults.out_of_order, &mut faults.incomplete]
    {
        dates.sort_unstable();
        dates.dedup();
    }
    Ok(())
}
