//! A row for each day, with a column for each time of day.

use super::Day;
use super::clock::{Clock, MINUTES_A_DAY};
use super::gas_days::Reading;
use crate::Error;
use crate::table::{Layout, Role, Row, header_time};
use crate::value::Date;

/// Each column of gas, and the minutes from midnight on the row's date to the start of its interval.
pub struct Across(Vec<(usize, i32)>);

impl Across {
    /// The columns of a file whose hourly headers are all clock times.
    pub fn of(layout: &Layout, start_hour: u32) -> Option<Self> {
        let mut columns: Vec<(usize, i32)> = Vec::new();
        for (at, column) in
            layout.columns.iter().enumerate().filter(|(_, column)| column.role == Role::HourOfDay)
        {
            let written = Clock::read(header_time(&column.name)?)?.written;
            // A time before its neighbour's is past midnight.
            let wraps = columns.last().is_some_and(|&(_, before)| written < before);
            columns.push((at, written + if wraps { MINUTES_A_DAY } else { 0 }));
        }
        // Times that finish on the close of the calendar day or of the gas day are the ends of intervals.
        let (last, step) = match columns[..] {
            [(_, first), (_, second), ..] => (columns.last()?.1, second - first),
            _ => (0, 0),
        };
        if [MINUTES_A_DAY, MINUTES_A_DAY + start_hour as i32 * 60].contains(&last) {
            columns.iter_mut().for_each(|(_, minute)| *minute -= step);
        }
        (!columns.is_empty()).then_some(Self(columns))
    }

    /// A reading for each of a row's cells that has gas. A gas day keeps its date past midnight.
    pub fn readings(&self, row: &Row<'_>, date: Date, is_gas_day: bool) -> Result<Vec<Reading>, Error> {
        let reading = |&(at, minute): &(usize, i32)| {
            let reading = row.gas_at(at).transpose()?.map(|gas| Reading {
                date: if is_gas_day { date } else { date.add_days(minute.div_euclid(MINUTES_A_DAY)) },
                clock: Some(Clock::local(minute.rem_euclid(MINUTES_A_DAY))),
                day: Day { gas, hours: Vec::new() },
                operating_days: None,
            });
            Some(reading)
        };
        self.0.iter().filter_map(reading).collect()
    }
}
