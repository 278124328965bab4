//! Groups gas at dates and times into gas days.

use gas_tariff_model::Error;
use gas_tariff_model::value::{Date, Exact, GasUnit, Gigajoules, Period};
use gas_tariff_pricing::catalogue::GasDays;
use gas_tariff_table::Mapping;
use gas_tariff_table::cell::{Clock, MINUTES_A_DAY};

use super::doubts::ask_which_is_right;
use super::error::IntervalError;
use crate::meter_data::{Day, MeterData};

/// A date, perhaps a time, and gas.
pub struct DatedGas {
    pub row: u32,
    pub date: Date,
    pub clock: Option<Clock>,
    pub day: Day,
    /// For a row that turns out to be a monthly read. Only then does an error in it matter.
    pub operating_days: Result<Option<u32>, Error>,
}

/// How a file's dates and times relate to gas days.
pub struct Timing<'a> {
    pub gas_days: &'a GasDays,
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

impl Timing<'_> {
    fn minute(&self, row: &DatedGas) -> i32 {
        row.clock.map_or(0, |clock| clock.minute(self.gas_days.utc_offset_minutes))
    }

    /// Minutes from midnight to the start of a gas day.
    fn start(&self, date: Date) -> i32 {
        self.gas_days.start_hour(date) as i32 * 60
    }

    /// The day before the start is moved is longer or shorter than the others.
    fn hours_in(&self, date: Date) -> usize {
        ((MINUTES_A_DAY + self.start(date.add_days(1)) - self.start(date)) / 60) as usize
    }

    /// `names_ends` is whether the file's times are the ends of their intervals.
    fn slot(&self, row: &DatedGas, per_day: usize, names_ends: bool) -> Slot {
        let is_end = names_ends && row.clock.is_some_and(|clock| clock.until.is_none());
        // A minute before its end is inside the interval.
        let minute = self.minute(row) - i32::from(is_end && per_day > 1);
        if self.names_gas_days {
            let start = if self.counts_from_gas_day { 0 } else { self.start(row.date) };
            return Slot {
                gas_day: row.date,
                minute: if per_day > 1 { (minute - start).rem_euclid(MINUTES_A_DAY) } else { 0 },
            };
        }
        let (date, minute) =
            (row.date.add_days(minute.div_euclid(MINUTES_A_DAY)), minute.rem_euclid(MINUTES_A_DAY));
        if per_day == 1 {
            let gas_day = match row.clock {
                // A day that ends in the morning is the gas day before.
                Some(_) if self.ends_intervals && minute < MINUTES_A_DAY / 2 => date.add_days(-1),
                Some(clock) if !clock.is_padding() => date,
                _ => row.date,
            };
            return Slot { gas_day, minute: 0 };
        }
        if minute >= self.start(date) {
            return Slot { gas_day: date, minute: minute - self.start(date) };
        }
        let gas_day = date.add_days(-1);
        Slot { gas_day, minute: minute + MINUTES_A_DAY - self.start(gas_day) }
    }

    /// By the commonest step from one row to the next. A daily row whose time wanders is still one a day.
    pub(crate) fn intervals_a_day(&self, rows: &[DatedGas]) -> Option<usize> {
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
    pub fn group(
        &self,
        data: &mut MeterData,
        rows: Vec<DatedGas>,
        blank: &[DatedGas],
        per_day: usize,
        mapping: &Mapping,
    ) -> Result<(), Error> {
        // Hours numbered 1 to 24 name their ends.
        let has = |minute| {
            rows.iter().chain(blank).any(|row| row.clock.is_some_and(|clock| clock.written == minute))
        };
        let names_ends = self.ends_intervals || (has(MINUTES_A_DAY) && !has(0));
        let slot = |row: &DatedGas| self.slot(row, per_day, names_ends);
        let slots = fill_slots(rows, slot, data, mapping);
        let problems = &mut data.problems;
        if per_day == 1 {
            data.days.extend(slots.into_iter().map(|(slot, day)| (slot.gas_day, day)));
        } else {
            let last = slots.last().filter(|_| !self.counts_from_gas_day);
            data.start_hour = last.map(|(slot, _)| self.gas_days.start_hour(slot.gas_day));
            let slots: Vec<_> = slots.into_iter().map(|(slot, interval)| (slot, interval.gas)).collect();
            for intervals in slots.chunk_by(|(a, _), (b, _)| a.gas_day == b.gas_day) {
                let date = intervals[0].0.gas_day;
                if intervals.len() < per_day * self.hours_in(date) / 24 {
                    problems.incomplete.push(date);
                }
                // Intervals longer than an hour cannot show any one hour's gas.
                data.days.insert(
                    date,
                    sum_day(intervals, if per_day < 24 { 0 } else { self.hours_in(date).max(24) })?,
                );
            }
        }
        for (&date, day) in &data.days {
            if !day.hours.is_empty() && day.hours.iter().flatten().count() < self.hours_in(date) {
                problems.incomplete.push(date);
            }
        }
        let without_gas = blank.iter().map(|row| slot(row).gas_day).chain(problems.conflicting.clone());
        let mut blank_days: Vec<_> = without_gas.filter(|date| !data.days.contains_key(date)).collect();
        sort_distinct(&mut blank_days);
        problems.missing = blank_days.into_iter().map(|date| Period { from: date, to: date }).collect();
        sort_distinct(&mut problems.repeated);
        sort_distinct(&mut problems.out_of_order);
        sort_distinct(&mut problems.incomplete);
        Ok(())
    }
}

/// The slots in order. One whose rows disagree is asked about and left empty, unless the user keeps them all.
fn fill_slots(
    rows: Vec<DatedGas>,
    slot_of: impl Fn(&DatedGas) -> Slot,
    data: &mut MeterData,
    mapping: &Mapping,
) -> Vec<(Slot, Day)> {
    let newest_first = rows.is_sorted_by(|a, b| a.date >= b.date);
    let mut latest = None;
    let mut placed = Vec::from_iter(rows.into_iter().map(|one| {
        latest = latest.max(Some(one.date));
        (slot_of(&one), one.row, latest > Some(one.date) && !newest_first, one.day)
    }));
    placed.sort_by_key(|&(slot, ..)| slot);
    let mut slots = Vec::with_capacity(placed.len());
    for day in placed.chunk_by_mut(|a, b| a.0.gas_day == b.0.gas_day) {
        let (date, mut repeats) = (day[0].0.gas_day, Vec::new());
        for same in day.chunk_by_mut(|a, b| a.0 == b.0) {
            let (slot, _, is_late, _) = same[0];
            data.problems.out_of_order.extend(is_late.then_some(date));
            data.problems.repeated.extend((same.len() > 1).then_some(date));
            let rows = same.iter().map(|&(_, row, ..)| row);
            if same[1..].iter().any(|one| one.3 != same[0].3) && !rows.clone().all(|row| mapping.keeps(row)) {
                repeats.push(rows.collect());
            } else if let Some((.., highest)) = same.iter_mut().max_by_key(|one| one.3.gas) {
                slots.push((slot, std::mem::take(highest)));
            }
        }
        if !repeats.is_empty() {
            data.problems.conflicting.push(date);
            ask_which_is_right(&date.long(), &repeats, mapping, &mut data.questions);
        }
    }
    slots
}

fn sum_day(intervals: &[(Slot, Gigajoules)], hours: usize) -> Result<Day, Error> {
    let mut hours = vec![None; hours];
    for &(slot, gas) in intervals {
        if let Some(hour) = hours.get_mut(slot.minute as usize / 60) {
            *hour = Some(total([hour.unwrap_or(Gigajoules::ZERO), gas])?);
        }
    }
    Ok(Day { gas: total(intervals.iter().map(|&(_, gas)| gas))?, hours })
}

pub(crate) fn sort_distinct<T: Ord>(items: &mut Vec<T>) {
    items.sort_unstable();
    items.dedup();
}
