//! Groups gas at dates and times into gas days.

use std::collections::BTreeMap;

use super::clock::{Clock, MINUTES_A_DAY};
use super::error::IntervalError;
use crate::Error;
use crate::capacity::{DataFaults, Day, MeterData};
use crate::value::{Date, Exact, GasUnit, Gigajoules};

/// A date, perhaps a time, and gas.
pub struct DatedGas {
    pub date: Date,
    pub clock: Option<Clock>,
    pub day: Day,
    /// For a row that turns out to be a monthly read. Only then does a fault in it matter.
    pub operating_days: Result<Option<u32>, Error>,
}

/// How a file's dates and times relate to gas days.
pub struct Timing {
    pub start_hour: u32,
    /// Minutes by which the network's time is ahead of UTC.
    pub utc_offset: i32,
    /// A time is the end of its interval.
    pub ends_intervals: bool,
    /// A date is already a gas day's.
    pub names_gas_days: bool,
    /// Hours count from the start of the gas day.
    pub counts_from_gas_day: bool,
}

/// An interval's place in a gas day.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Slot {
    gas_day: Date,
    minute: i32,
}

pub fn total(gas: impl IntoIterator<Item = Gigajoules>) -> Result<Gigajoules, IntervalError> {
    let sum: Exact = gas.into_iter().map(Exact::from).sum();
    Gigajoules::new(sum, GasUnit::Gj).map_err(|why| IntervalError::DayTotal { why })
}

impl Timing {
    fn minute(&self, row: &DatedGas) -> i32 {
        row.clock.map_or(0, |clock| clock.minute(self.utc_offset))
    }

    /// By the commonest step from one row to the next. A daily row whose time wanders is still one a day.
    pub fn intervals_a_day(&self, rows: &[DatedGas]) -> Option<usize> {
        let first = rows.first()?.date;
        let day = i64::from(MINUTES_A_DAY);
        let instant =
            |row: &DatedGas| i64::from(row.date.days_since(first)) * day + i64::from(self.minute(row));
        let mut instants: Vec<_> = rows.iter().map(instant).collect();
        sort_distinct(&mut instants);
        let mut steps: Vec<_> = instants.windows(2).map(|pair| pair[1] - pair[0]).collect();
        steps.sort_unstable();
        let step = steps.chunk_by(PartialEq::eq).rev().max_by_key(|equal| equal.len())?[0];
        Some(((day + step / 2) / step).max(1) as usize)
    }

    /// Adds the rows to the data as gas days, and notes what is wrong with them.
    pub fn group(&self, data: &mut MeterData, rows: Vec<DatedGas>, per_day: usize) -> Result<(), Error> {
        let faults = &mut data.faults;
        let slots = self.fill_slots(rows, per_day, faults);
        if per_day == 1 {
            data.days.extend(slots.into_iter().map(|(slot, day)| (slot.gas_day, day)));
        } else {
            data.start_hour = if self.counts_from_gas_day { None } else { Some(self.start_hour) };
            let slots: Vec<_> = slots.into_iter().map(|(slot, interval)| (slot, interval.gas)).collect();
            for intervals in slots.chunk_by(|(a, _), (b, _)| a.gas_day == b.gas_day) {
                let date = intervals[0].0.gas_day;
                if intervals.len() < per_day {
                    faults.incomplete.push(date);
                }
                data.days.insert(date, sum_day(intervals, per_day)?);
            }
        }
        for (&date, day) in &data.days {
            if !day.hours.is_empty() && day.hours.iter().flatten().count() < 24 {
                faults.incomplete.push(date);
            }
        }
        sort_distinct(&mut faults.repeated);
        sort_distinct(&mut faults.conflicting);
        sort_distinct(&mut faults.out_of_order);
        sort_distinct(&mut faults.incomplete);
        Ok(())
    }

    /// Where two rows have one slot, the later is kept.
    fn fill_slots(
        &self,
        rows: Vec<DatedGas>,
        per_day: usize,
        faults: &mut DataFaults,
    ) -> BTreeMap<Slot, Day> {
        // Hours numbered 1 to 24 name their ends. A minute before its end is inside the interval.
        let has = |minute| rows.iter().any(|row| row.clock.is_some_and(|clock| clock.written == minute));
        let step_back = i32::from(self.ends_intervals || (has(MINUTES_A_DAY) && !has(0)));
        let start = if self.counts_from_gas_day { 0 } else { self.start_hour as i32 * 60 };
        let newest_first = rows.is_sorted_by(|a, b| a.date >= b.date);
        let mut slots = BTreeMap::new();
        let mut latest = None;
        for row in rows {
            let minute = self.minute(&row);
            let (days_later, minute) = if per_day > 1 {
                let since_start = minute - step_back - start;
                (since_start.div_euclid(MINUTES_A_DAY), since_start.rem_euclid(MINUTES_A_DAY))
            } else if self.ends_intervals && row.clock.is_some() && minute < MINUTES_A_DAY / 2 {
                // A day that ends in the morning is the gas day before.
                (-1, 0)
            } else {
                (0, 0)
            };
            let gas_day = if self.names_gas_days { row.date } else { row.date.add_days(days_later) };
            let slot = Slot { gas_day, minute };
            if let Some(earlier) = slots.insert(slot, row.day) {
                faults.repeated.push(gas_day);
                if earlier != slots[&slot] {
                    faults.conflicting.push(gas_day);
                }
            } else if latest > Some(row.date) && !newest_first {
                faults.out_of_order.push(gas_day);
            }
            latest = latest.max(Some(row.date));
        }
        let gas_days = slots.keys().map(|slot| slot.gas_day);
        if newest_first
            && let Some(first) = gas_days.clone().next()
            && gas_days.clone().next_back() != Some(first)
            && latest > Some(first.add_days(1))
        {
            faults.out_of_order.extend(gas_days);
        }
        slots
    }
}

fn sum_day(intervals: &[(Slot, Gigajoules)], per_day: usize) -> Result<Day, Error> {
    // Intervals longer than an hour cannot show any one hour's gas.
    let mut hours = vec![None; if per_day < 24 { 0 } else { 24 }];
    for &(slot, gas) in intervals {
        if let Some(hour) = hours.get_mut(slot.minute as usize / 60) {
            *hour = Some(total([hour.unwrap_or(Gigajoules::ZERO), gas])?);
        }
    }
    Ok(Day { gas: total(intervals.iter().map(|&(_, gas)| gas))?, hours })
}

pub fn sort_distinct<T: Ord>(items: &mut Vec<T>) {
    items.sort_unstable();
    items.dedup();
}
