//! Reads interval data or monthly reads from a table.

mod by_site;
mod doubts;
mod error;
mod gas_days;
mod periodic;
mod rows;
mod time_columns;

use std::collections::BTreeSet;

pub use by_site::{SiteData, read_sites};
use error::IntervalError;
use gas_days::{DatedGas, Timing};
use gas_tariff_model::Error;
use gas_tariff_model::value::Gigajoules;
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
    if !mapping.has_any(&Role::GAS) && !mapping.has_any(&[Role::HourOfDay, Role::CurrentIndex, Role::SiteGas])
    {
        return Err(mapping.lacks("the gas in MJ or GJ", "Add 'gj' or 'mj'."));
    }
    Ok(dates)
}

/// Makes days or reads of one site's rows.
fn finish(
    rows: Rows<'_>,
    mapping: &Mapping,
    dates: &Column,
    gas_days: &GasDays,
    mdq: Option<Gigajoules>,
) -> Result<MeterData, Error> {
    rows.check_meters()?;
    let Rows { mut data, mut dated_gas, mut blank, by_period, time_columns, rates, .. } = rows;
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
    periodic::from_dates(&mut data, &mut dated_gas, mapping, dates.role)?;
    let per_day = timing.intervals_a_day(&dated_gas);
    let are_reads = !data.reads.is_empty();
    let figures = figures(&data, &dated_gas);
    let doubted = doubts::ask_about_high_figures(figures, mdq, mapping, &mut data.questions);
    data.reads.retain(|read| doubted.binary_search(&read.row).is_err());
    blank.extend(dated_gas.extract_if(.., |one| doubted.binary_search(&one.row).is_ok()));
    if !are_reads {
        timing.group(&mut data, dated_gas, &blank, per_day.unwrap_or(1), mapping)?;
    } else {
        let blank = blank.iter().map(|row| {
            format!("The read of {} has no gas. Enter the amount, or 0 if none was used.", row.date.long())
        });
        data.problems.unreadable.extend(blank);
    }
    periodic::order(&mut data, mapping)?;
    if time_columns.is_empty() {
        check_rates(mapping, &rates, &data, per_day)?;
    }
    data.set_part_days_aside();
    data.find_unchanging_days();
    // Monthly reads give no advice, and an estimated read is billed like any other.
    data.problems.estimated.retain(|_| data.reads.is_empty());
    gas_days::sort_distinct(&mut data.problems.estimated);
    Ok(data)
}

/// The gas of each read's average day, or else of each of the shortest intervals in the file.
fn figures(data: &MeterData, dated_gas: &[DatedGas]) -> Vec<doubts::Figure> {
    let of_reads = data.reads.iter().map(|read| (read.row, read.gas, read.period.days().max(1)));
    let of_intervals = dated_gas.iter().flat_map(|DatedGas { row, day, .. }| {
        let whole = day.hours.is_empty().then_some(day.gas);
        day.hours.iter().flatten().copied().chain(whole).map(|gas| (*row, gas, 1))
    });
    let figure =
        |(row, gas, days): (u32, Gigajoules, u32)| (row, (gas.billionths() / u64::from(days)).into());
    of_reads.chain(of_intervals).map(figure).collect()
}

/// "GJ/day" and "GJ/h" are a row's gas only if the row is for a day or an hour.
fn check_rates(
    mapping: &Mapping,
    in_cells: &BTreeSet<Rate>,
    data: &MeterData,
    per_day: Option<usize>,
) -> Result<(), Error> {
    let in_headers = mapping.columns.iter().zip(&mapping.qualifiers).filter_map(|(column, header)| {
        match Role::GAS.contains(&column.role) || column.role == Role::SiteGas {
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
