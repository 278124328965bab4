//! A row for each day, with a column for each time of day.

use gas_tariff_model::Error;
use gas_tariff_model::value::Date;
use gas_tariff_pricing::catalogue::GasDays;
use gas_tariff_table::cell::{Clock, MINUTES_A_DAY};
use gas_tariff_table::{Mapping, Role, Row, header_time};

use super::error::IntervalError;
use super::gas_days::DatedGas;
use crate::meter_data::Day;

#[derive(Clone, Copy)]
pub struct TimeColumn {
    at: usize,
    /// From midnight on the row's date to the start of the interval.
    minute: i32,
}

/// The hourly columns with their times, or none if their headers are not clock times.
pub fn find(mapping: &Mapping, hourly: &[usize], gas_days: &GasDays) -> Result<Vec<TimeColumn>, Error> {
    let mut columns: Vec<TimeColumn> = Vec::new();
    if hourly.iter().all(|&at| header_time(&mapping.columns[at].name).is_none()) {
        return Ok(columns);
    }
    for &at in hourly {
        let header = &mapping.columns[at].name;
        let out_of_order = || IntervalError::TimeOutOfOrder { header: header.clone() };
        let written = header_time(header).and_then(Clock::read).ok_or_else(out_of_order)?.written;
        let first = columns.first().map_or(0, |column| column.minute);
        let before = columns.last().map_or(-1, |column| column.minute);
        // A time before its neighbour's is past midnight.
        let minute = if written < before { written + MINUTES_A_DAY } else { written };
        if minute <= before || minute >= first + MINUTES_A_DAY {
            return Err(out_of_order().into());
        }
        columns.push(TimeColumn { at, minute });
    }
    // Times that finish on the close of the calendar day or of the gas day are the ends of intervals.
    if let [first, second, ..] = columns[..]
        && gas_days
            .hours()
            .chain([0])
            .any(|hour| columns[columns.len() - 1].minute == MINUTES_A_DAY + hour as i32 * 60)
    {
        for column in &mut columns {
            column.minute -= second.minute - first.minute;
        }
    }
    Ok(columns)
}

/// Each of a row's cells that has gas. A gas day keeps its date past midnight.
pub fn read(columns: &[TimeColumn], row: &Row<'_>, date: Date, role: Role) -> Result<Vec<DatedGas>, Error> {
    let mut intervals = Vec::new();
    for &TimeColumn { at, minute } in columns {
        let Some(gas) = row.gas_at(at)? else { continue };
        intervals.push(DatedGas {
            row: row.number,
            date: if role == Role::GasDay { date } else { date.add_days(minute.div_euclid(MINUTES_A_DAY)) },
            clock: Some(Clock::local(minute.rem_euclid(MINUTES_A_DAY))),
            day: Day { gas, hours: Vec::new() },
            operating_days: Ok(None),
        });
    }
    Ok(intervals)
}
