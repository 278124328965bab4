//! Groups timed readings into gas days.

use std::collections::BTreeMap;

use super::clock::{Clock, MINUTES_A_DAY};
use super::{Day, Series};
use crate::Error;
use crate::table::file_error;
use crate::value::{Date, Exact, GasUnit, Gigajoules};

/// One row: a date, perhaps a time, and gas.
pub struct Reading {
    pub date: Date,
    pub clock: Option<Clock>,
    pub day: Day,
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

/// Adds the readings to the series, and notes what is wrong with them.
pub fn group(
    series: &mut Series,
    readings: Vec<Reading>,
    start_hour: u32,
    stamps: Stamps,
) -> Result<(), Error> {
    let first_time = readings.first().map(Reading::minute);
    let timed = readings.iter().any(|reading| Some(reading.minute()) != first_time);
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
        let Reading { date, day, .. } = reading;
        let shift = if stamps.name_gas_days { 0 } else { since_start.div_euclid(MINUTES_A_DAY) };
        let key =
            if timed { (date.add_days(shift), since_start.rem_euclid(MINUTES_A_DAY)) } else { (date, 0) };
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

    for ((date, minute), slot) in slots {
        if timed {
            let day = series
                .days
                .entry(date)
                .or_insert_with(|| Day { gas: Gigajoules::ZERO, hours: vec![None; 24] });
            let hour = &mut day.hours[minute as usize / 60];
            *hour = Some(total(hour.iter().copied().chain([slot.gas]))?);
            day.gas = total([day.gas, slot.gas].into_iter())?;
        } else {
            series.days.insert(date, slot);
        }
    }
    let faults = &mut series.faults;
    faults.incomplete.extend(
        series
            .days
            .iter()
            .filter(|(_, day)| !day.hours.is_empty() && day.hours.iter().flatten().count() < 24)
            .map(|(date, _)| *date),
    );
    for dates in [&mut faults.repeated, &mut faults.conflicting, &mut faults.out_of_order] {
        dates.sort_unstable();
        dates.dedup();
    }
    Ok(())
}
