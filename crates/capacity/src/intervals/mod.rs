//! Reads interval data or monthly reads from a table.

mod by_site;
mod error;
mod gas_days;
mod periodic;
mod rows;
mod time_columns;

use std::collections::BTreeSet;

pub use by_site::{SiteData, read_sites};
use error::IntervalError;
use gas_days::Timing;
use gas_tariff_model::Error;
use gas_tariff_pricing::catalogue::GasDays;
use gas_tariff_table::cell::Rate;
use gas_tariff_table::{Column, Mapping, Role};
use rows::Rows;

use crate::MeterData;

/// The column that dates each row, in a file that also has gas.
fn date_column(mapping: &Mapping) -> Result<&Column, Error> {
    let date_roles = [Role::GasDay, Role::Date, Role::CurrentReadDate, Role::From, Role::Period, Role::Month];
    let Some(dates) = date_roles.into_iter().find_map(|role| mapping.column(role)) else {
        return Err(mapping.lacks("the date", "Add 'date', 'gas_day' or 'month'."));
    };
    if !mapping.has_any(&Role::GAS) && !mapping.has_any(&[Role::HourOfDay, Role::CurrentIndex]) {
        return Err(mapping.lacks("the gas in MJ or GJ", "Add 'gj' or 'mj'."));
    }
    Ok(dates)
}

/// Makes days or reads of one site's rows.
fn finish(rows: Rows<'_>, mapping: &Mapping, dates: &Column, gas_days: &GasDays) -> Result<MeterData, Error> {
    rows.check_meters()?;
    let Rows { mut data, mut dated_gas, blank, by_period, time_columns, rates, .. } = rows;
    if !dated_gas.is_empty() && !data.reads.is_empty() {
        return Err(IntervalError::MixedKinds.into());
    }

    let says_end = [dates.role, Role::Time]
        .into_iter()
        .filter_map(|role| mapping.qualifiers_of(role))
        .any(|header| header.is_end);
    let timing = Timing {
        gas_days,
        ends_intervals: says_end && !by_period && time_columns.is_empty(),
        names_gas_days: dates.role == Role::GasDay,
        counts_from_gas_day: dates.role == Role::GasDay
            && mapping.qualifiers_of(Role::Time).is_some_and(|header| !header.is_time),
    };
    periodic::from_dates(&mut data, &mut dated_gas, dates)?;
    let per_day = timing.intervals_a_day(&dated_gas);
    if data.reads.is_empty() {
        timing.group(&mut data, dated_gas, &blank, per_day.unwrap_or(1))?;
    } else {
        let blank = blank.iter().map(|row| {
            format!("The read of {} has no gas. Enter the amount, or 0 if none was used.", row.date.long())
        });
        data.problems.unreadable.extend(blank);
    }
    periodic::order(&mut data)?;
    if time_columns.is_empty() {
        check_rates(mapping, &rates, &data, per_day)?;
    }
    Ok(data)
}

/// "GJ/day" and "GJ/h" are a row's gas only if the row is for a day or an hour.
fn check_rates(
    mapping: &Mapping,
    in_cells: &BTreeSet<Rate>,
    data: &MeterData,
    per_day: Option<usize>,
) -> Result<(), Error> {
    let in_headers = mapping.columns.iter().zip(&mapping.qualifiers).filter_map(|(column, header)| {
        match Role::GAS.contains(&column.role) {
            true if header.is_daily => Some((column, Rate::Daily)),
            true if header.is_hourly => Some((column, Rate::Hourly)),
            _ => None,
        }
    });
    // A row with a column for each hour has figures of both kinds.
    let units = mapping.column(Role::Unit).filter(|_| !mapping.has_any(&[Role::HourOfDay]));
    for (column, rate) in in_headers.chain(in_cells.iter().filter_map(|&rate| Some((units?, rate)))) {
        let (per, expected) = match rate {
            Rate::Daily => ("day", 1),
            Rate::Hourly => ("hour", 24),
        };
        if !data.reads.is_empty() || per_day.is_some_and(|found| found != expected) {
            return Err(IntervalError::RateColumn { header: column.name.clone(), per }.into());
        }
    }
    Ok(())
}
