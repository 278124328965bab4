//! A row for each day, with a column for each time of day.

use super::Day;
use super::clock::{Clock, MINUTES_A_DAY};
use super::gas_days::Reading;
use crate::Error;
use crate::files::columns::{Layout, Role, Row, file_error, header_time};
use crate::value::Date;
use crate::value::text::quoted;

/// Each column of gas, and the minutes from midnight on the row's date to the start of its interval.
pub struct Across(Vec<(usize, i32)>);

impl Across {
    /// The columns, if the file's hourly headers are clock times.
    pub fn of(layout: &Layout, start_hour: u32) -> Result<Option<Self>, Error> {
        let hourly = layout.columns.iter().enumerate().filter(|(_, column)| column.role == Role::HourOfDay);
        if hourly.clone().all(|(_, column)| header_time(&column.name).is_none()) {
            return Ok(None);
        }
        let mut columns: Vec<(usize, i32)> = Vec::new();
        for (at, column) in hourly {
            let (first, before) = columns.first().zip(columns.last()).map_or((0, -1), |(a, b)| (a.1, b.1));
            // A time before its neighbour's is past midnight.
            let minute = header_time(&column.name)
                .and_then(Clock::read)
                .map(|clock| clock.written + if clock.written < before { MINUTES_A_DAY } else { 0 })
                .filter(|&minute| minute > before && minute < first + MINUTES_A_DAY);
            let minute = minute.ok_or_else(|| {
                let name = quoted(&column.name);
                file_error("columns", format!("Column {name} is not the next time of one day. Put the times in order, written as 14:00."))
            })?;
            columns.push((at, minute));
        }
        // Times that finish on the close of the calendar day or of the gas day are the ends of intervals.
        if let [(_, first), (_, second), ..] = columns[..]
            && let Some(&(_, last)) = columns.last()
            && [0, start_hour as i32 * 60].contains(&(last - MINUTES_A_DAY))
        {
            columns.iter_mut().for_each(|(_, minute)| *minute -= second - first);
        }
        Ok(Some(Self(columns)))
    }

    /// A reading for each of a row's cells that has gas. A gas day keeps its date past midnight.
    pub fn readings(&self, row: &Row<'_>, date: Date, is_gas_day: bool) -> Result<Vec<Reading>, Error> {
        let reading = |&(at, minute): &(usize, i32)| {
            let reading = row.gas_at(at).transpose()?.map(|gas| Reading {
                date: if is_gas_day { date } else { date.add_days(minute.div_euclid(MINUTES_A_DAY)) },
                clock: Some(Clock::local(minute.rem_euclid(MINUTES_A_DAY))),
                day: Day { gas, hours: Vec::new() },
                operating_days: Ok(None),
            });
            Some(reading)
        };
        self.0.iter().filter_map(reading).collect()
    }
}
