//! Reads interval data or monthly reads from a table.

mod clock;
mod error;
mod gas_days;
mod periodic;
mod rows;
mod time_columns;

use super::columns::{Layout, Role, Run, Table};
use crate::capacity::MeterData;
use crate::tariff::Calendar;
use crate::{Catalogue, Error, Request};
use error::IntervalError;
use gas_days::Timing;
use rows::Rows;

/// Reads one site's gas. Clock times are grouped into gas days that start at `start_hour`, in the
/// calendar's time zone.
pub fn read(
    catalogue: &Catalogue,
    table: &mut Table<'_>,
    calendar: &Calendar,
    start_hour: u32,
    run: &Run<'_>,
) -> Result<MeterData, Error> {
    let layout = table.layout().clone();
    let date_roles = [Role::GasDay, Role::Date, Role::CurrentReadDate, Role::From, Role::Period, Role::Month];
    let Some(dates) = date_roles.into_iter().find_map(|role| layout.column(role)) else {
        return Err(layout.lacks("the date", "Add 'date', 'gas_day' or 'month'."));
    };
    if !layout.has_any(&Role::GAS) && !layout.has_any(&[Role::HourOfDay, Role::CurrentIndex]) {
        return Err(layout.lacks("the gas in MJ or GJ", "Add 'gj' or 'mj'."));
    }
    if start_hour > 23 {
        return Err(IntervalError::StartHour.into());
    }

    let no_defaults = Request::default();
    let mut rows = Rows::new(catalogue, &layout, &no_defaults, dates.role, start_hour)?;
    table.for_each_row(run, |row| rows.add(row))?;
    let Rows { mut data, mut dated_gas, by_period, time_columns, .. } = rows;
    if !dated_gas.is_empty() && !data.reads.is_empty() {
        return Err(IntervalError::MixedKinds.into());
    }

    let header_has = |role, word| Some(layout.column(role)?.name.to_ascii_lowercase().contains(word));
    let says_end = [dates.role, Role::Time].into_iter().any(|role| header_has(role, "end") == Some(true));
    let timing = Timing {
        start_hour,
        utc_offset: calendar.utc_offset_minutes,
        ends_intervals: says_end && !by_period && time_columns.is_empty(),
        names_gas_days: dates.role == Role::GasDay,
        counts_from_gas_day: dates.role == Role::GasDay && header_has(Role::Time, "time") == Some(false),
    };
    periodic::from_dates(&mut data, &mut dated_gas, dates)?;
    let per_day = timing.intervals_a_day(&dated_gas);
    timing.group(&mut data, dated_gas, per_day.unwrap_or(1))?;
    periodic::order(&mut data)?;
    if time_columns.is_empty() {
        check_rates(&layout, &data, per_day)?;
    }
    Ok(data)
}

/// "GJ/day" and "GJ/h" are a row's gas only if the row is for a day or an hour.
fn check_rates(layout: &Layout, data: &MeterData, per_day: Option<usize>) -> Result<(), Error> {
    for column in layout.columns.iter().filter(|column| Role::GAS.contains(&column.role)) {
        let header = column.name.to_ascii_lowercase();
        let (per, expected) = if ["/d", "per day", "daily"].iter().any(|word| header.contains(word)) {
            ("day", 1)
        } else if ["/h", "per h", "hourly"].iter().any(|word| header.contains(word)) {
            ("hour", 24)
        } else {
            continue;
        };
        if !data.reads.is_empty() || per_day.is_some_and(|found| found != expected) {
            return Err(IntervalError::RateColumn { header: column.name.clone(), per }.into());
        }
    }
    Ok(())
}
