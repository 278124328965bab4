//! Reads that are a month or so apart.

use super::gas_days::Reading;
use super::{Day, MeterRead, Series};
use crate::Error;
use crate::files::columns::{Column, Role, file_error};
use crate::value::text::quoted;
use crate::value::{Date, Gigajoules, Period};

/// Rows at least this far apart are not daily data with gaps.
const WEEK: i32 = 7;
const SHORTEST_MONTH: i32 = 28;

/// Turns rows that have one date each into reads, if their dates show that each is for many days.
/// Taken for one day, a month's gas would be a thirtyfold peak.
pub fn from_dates(series: &mut Series, readings: &mut Vec<Reading>, dated: &Column) -> Result<(), Error> {
    let mut dates: Vec<_> = readings.iter().map(|reading| reading.date).collect();
    dates.sort_unstable();
    dates.dedup();
    let gaps = || dates.windows(2).map(|pair| pair[1].days_since(pair[0]));
    let Some((least, most)) = gaps().min().zip(gaps().max()) else { return Ok(()) };
    if least < WEEK
        || dated.role == Role::GasDay
        || readings.iter().any(|reading| !reading.day.hours.is_empty())
    {
        return Ok(());
    }

    let all = |test: fn(Date) -> bool| least < SHORTEST_MONTH * 2 && dates.iter().copied().all(test);
    let by_month = match dated.role {
        Role::Month => true,
        _ if all(|date| date.add_days(1).day() == 1) => true,
        Role::CurrentReadDate => false,
        // A spreadsheet turns "Jul 2011" into 1 July.
        _ if all(|date| date.day() == 1) => true,
        _ if dates.len() > 2 && most * 2 <= least * 3 => {
            let name = quoted(&dated.name);
            let message = format!(
                "The dates in column {name} are {least} or more days apart, so a row could be one day's gas or all the gas since the row before. Mark it as gas_day, current_read_date or month."
            );
            return Err(file_error("columns", message));
        }
        _ => return Ok(()),
    };

    for Reading { date, day, operating_days, .. } in readings.drain(..) {
        let previous = dates[..dates.partition_point(|&other| other < date)].last();
        let period = match previous {
            _ if by_month => Period::months_from(date.first_of_month(), 1),
            Some(previous) => Period { from: previous.add_days(1), to: date },
            None => {
                let why = format!(
                    "The read of {} has no previous date. Add a row for that read, with 0 gas.",
                    date.long()
                );
                series.faults.unreadable.extend((day.gas != Gigajoules::ZERO).then_some(why));
                continue;
            }
        };
        let operating_days = operating_days.map_err(|error| *error)?;
        series.reads.push(checked(MeterRead { period, gas: day.gas, operating_days })?);
    }
    Ok(())
}

/// Refuses a read with more days of operation than days.
pub fn checked(read: MeterRead) -> Result<MeterRead, Error> {
    let (period, days) = (read.period, read.period.days());
    if read.operating_days.is_some_and(|operating| operating > days) {
        let message = format!("The days of operation for {period} must be from 1 to {days}. Correct them.");
        return Err(file_error("operating_days", message));
    }
    Ok(read)
}

/// Puts the reads in order. If each is for one day, they are daily data.
pub fn order(series: &mut Series) -> Result<(), Error> {
    let reads = &mut series.reads;
    series.faults.out_of_order.extend(
        reads
            .windows(2)
            .filter(|pair| pair[1].period.from < pair[0].period.from)
            .map(|pair| pair[1].period.from),
    );
    reads.sort_by_key(|read| read.period.from);
    series
        .faults
        .repeated
        .extend(reads.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0].period.from));
    reads.dedup();
    if let Some(shared) = reads.windows(2).find_map(|pair| pair[0].period.overlap(pair[1].period)) {
        return Err(file_error(
            "from",
            format!(
                "Two reads both cover {shared}. Correct one. If the dates are read dates, mark them as previous_read_date and current_read_date."
            ),
        ));
    }
    if reads.iter().all(|read| read.period.days() == 1) {
        series
            .days
            .extend(reads.drain(..).map(|read| (read.period.from, Day { gas: read.gas, hours: Vec::new() })));
    }
    Ok(())
}
