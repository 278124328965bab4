//! Reads interval data or monthly reads from a table.

mod across;
mod clock;
mod gas_days;
mod periodic;

use crate::billing::{charged_period, metered_gas};
use crate::capacity::{Day, MeterRead, Series};
use crate::files::RowReader;
use crate::files::columns::{Layout, Role, Row, Run, Table, file_error, month_of};
use crate::value::text::quoted;
use crate::value::{Date, Decimal, Exact, Gigajoules, Period};
use crate::{Catalogue, Error, Request};
use across::Across;
use clock::Clock;
use gas_days::{Reading, Stamps, group, interval, readings_a_day, total};

const GAS: [Role; 4] = [Role::Gj, Role::Mj, Role::Tj, Role::Gas];
const MOST_UNREADABLE: usize = 100;

/// Reads one site's gas. Clock times are grouped into gas days that start at `start_hour`.
pub fn read_series(
    catalogue: &Catalogue,
    table: &mut Table<'_>,
    start_hour: u32,
    run: &Run<'_>,
) -> Result<Series, Error> {
    let layout = table.layout().clone();
    let by_period = layout.has_periods() || layout.span() == Some(Role::Period);
    let dated = [Role::GasDay, Role::Date, Role::CurrentReadDate, Role::From, Role::Period, Role::Month]
        .into_iter()
        .find(|&role| layout.position(role).is_some());
    let dated = dated.ok_or_else(|| layout.lacks("the date", "Add 'date', 'gas_day' or 'month'."))?;
    if !layout.has_any(&GAS) && !layout.has_any(&[Role::HourOfDay, Role::CurrentIndex]) {
        return Err(layout.lacks("the gas in MJ or GJ", "Add 'gj' or 'mj'."));
    }
    if start_hour > 23 {
        return Err(file_error(
            "start_hour",
            "The gas day starts at an hour from 0 to 23. Give one of those.",
        ));
    }

    let nothing = Request::default();
    let mut reader = RowReader::new(catalogue, &layout, &nothing);
    let (mut series, mut readings, mut site) = (Series::default(), Vec::new(), String::new());
    let (hour_columns, across) = (hour_columns(&layout), Across::of(&layout, start_hour)?);
    table.for_each_row(run, |row| {
        let named = [row.text(Role::Mirn), row.text(Role::Site)]
            .into_iter()
            .find(|name| !name.is_empty())
            .unwrap_or_default();
        if site.is_empty() {
            named.clone_into(&mut site);
        } else if !named.is_empty() && !named.eq_ignore_ascii_case(&site) {
            return Err(file_error(
                "mirn",
                format!(
                    "Row {} is for {}, and earlier rows for {}. Keep one site in the file.",
                    row.number,
                    quoted(named),
                    quoted(&site)
                ),
            ));
        }
        let read = row.check_width().and_then(|()| {
            if let Some(period) = month_of(row.text(dated)).filter(|_| !by_period) {
                series.reads.push(meter_read(row, period, gas_of(row)?)?);
            } else if let Some(across) = &across {
                let date = date_of(row, dated)?;
                let day = across.readings(row, date, dated == Role::GasDay)?;
                let summed = total(day.iter().map(|reading| reading.day.gas))?;
                series
                    .faults
                    .unbalanced
                    .extend(gas_of(row)?.filter(|&gas| misses(summed, gas)).map(|_| date));
                readings.extend(day);
            } else if by_period && !is_interval(row) {
                series.reads.extend(period_read(catalogue, &mut reader, row)?);
            } else {
                let stamp = if by_period && layout.has_any(&[Role::From]) { Role::From } else { dated };
                readings.push(reading(row, stamp, &hour_columns, &mut series)?);
            }
            Ok(())
        });
        series.faults.unreadable.extend(read.err().map(|error| row.explain(&error)));
        if series.faults.unreadable.len() > MOST_UNREADABLE {
            return Err(file_error(
                "file",
                format!("More than 100 rows cannot be read. The first: {}", series.faults.unreadable[0]),
            ));
        }
        Ok(())
    })?;

    if !readings.is_empty() && !series.reads.is_empty() {
        return Err(file_error("file", "The file mixes interval data with monthly reads. Keep one kind."));
    }
    let ends_intervals = !by_period
        && across.is_none()
        && layout.columns.iter().any(|column| {
            (column.role == dated || column.role == Role::Time)
                && column.name.to_ascii_lowercase().contains("end")
        });
    let counts_from_gas_day = dated == Role::GasDay
        && layout
            .position(Role::Time)
            .is_some_and(|at| !layout.columns[at].name.to_ascii_lowercase().contains("time"));
    let stamps = Stamps { ends_intervals, name_gas_days: dated == Role::GasDay, counts_from_gas_day };
    if let Some(at) = layout.position(dated) {
        periodic::from_dates(&mut series, &mut readings, &layout.columns[at])?;
    }
    let interval = interval(&readings);
    group(&mut series, readings, readings_a_day(interval), start_hour, stamps)?;
    periodic::order(&mut series)?;
    if across.is_none() {
        check_rates(&layout, &series, interval)?;
    }
    Ok(series)
}

/// "GJ/day" and "GJ/h" are a row's gas only if the row is for a day or an hour.
fn check_rates(layout: &Layout, series: &Series, interval: Option<i64>) -> Result<(), Error> {
    for column in layout.columns.iter().filter(|column| GAS.contains(&column.role)) {
        let name = column.name.to_ascii_lowercase();
        let per = match () {
            () if ["/d", "per day", "daily"].iter().any(|word| name.contains(word)) => ("day", 1),
            () if ["/h", "per h", "hourly"].iter().any(|word| name.contains(word)) => ("hour", 24),
            () => continue,
        };
        if !series.reads.is_empty() || (interval.is_some() && readings_a_day(interval) != per.1) {
            let (name, per) = (quoted(&column.name), per.0);
            let message = format!(
                "Column {name} is gas for each {per}, but a row is not one {per}. Give each row's whole gas, under a header such as 'GJ'."
            );
            return Err(file_error("file", message));
        }
    }
    Ok(())
}

/// A row that starts or ends at a time of day is one interval, not a billing period.
fn is_interval(row: &Row<'_>) -> bool {
    let end = row.text(Role::To);
    Clock::read(row.text(Role::From)).is_some_and(|clock| clock.written != 0 || end.len() > 10)
        || Clock::read(end).is_some_and(|clock| clock.written != 0)
}

/// The hourly columns in the order of their numbers, whatever their order in the file.
fn hour_columns(layout: &Layout) -> Vec<usize> {
    let mut columns: Vec<_> =
        (0..layout.columns.len()).filter(|&at| layout.columns[at].role == Role::HourOfDay).collect();
    columns.sort_by_key(|&at| {
        layout.columns[at].name.chars().filter(char::is_ascii_digit).collect::<String>().parse::<u32>().ok()
    });
    columns
}

fn gas_of(row: &Row<'_>) -> Result<Option<Gigajoules>, Error> {
    GAS.iter()
        .filter_map(|&role| row.layout.position(role))
        .find_map(|at| row.gas_at(at).transpose())
        .transpose()
}

fn blank_gas() -> Error {
    file_error("gj", "The gas is blank. Give it, or 0 if none was used.")
}

fn date_of(row: &Row<'_>, dated: Role) -> Result<Date, Error> {
    row.date(dated)?.ok_or_else(|| file_error(dated.name(), "The date is blank. Give it."))
}

/// Each hour is rounded to a whole MJ, so their sum can miss the total by half of one each.
fn misses(summed: Gigajoules, total: Gigajoules) -> bool {
    (Exact::from(summed) - total.into()).abs() > Exact::scaled(12, 3)
}

fn reading(
    row: &Row<'_>,
    dated: Role,
    hour_columns: &[usize],
    series: &mut Series,
) -> Result<Reading, Error> {
    let date = date_of(row, dated)?;
    let (stamp, time) = (row.text(dated), row.text(Role::Time));
    let unreadable = |text| {
        file_error(
            "time",
            format!("{} has no time of day that can be read. Write it as 14:00.", quoted(text)),
        )
    };
    let clock = match (time, stamp.contains(':')) {
        ("", false) => crate::value::parse_day_number(stamp)
            .and_then(|_| row.layout.spelling.number("", stamp).ok())
            .and_then(Clock::of_day_number),
        ("", true) => Some(Clock::read(stamp).ok_or_else(|| unreadable(stamp))?),
        _ => Some(
            Clock::read(time)
                .or_else(|| {
                    time.parse()
                        .ok()
                        .filter(|hour| (0..=24).contains(hour))
                        .map(|hour: i32| Clock::local(hour * 60))
                })
                .ok_or_else(|| unreadable(time))?,
        ),
    };
    let hours = hour_columns.iter().map(|&at| row.gas_at(at)).collect::<Result<Vec<_>, _>>()?;
    let summed =
        hours.iter().any(Option::is_some).then(|| total(hours.iter().flatten().copied())).transpose()?;
    let gas = gas_of(row)?.or(summed).ok_or_else(blank_gas)?;
    series.faults.unbalanced.extend(summed.filter(|&summed| misses(summed, gas)).map(|_| date));
    let day = Day { gas, hours: if summed.is_some() { hours } else { Vec::new() } };
    let operating_days = operating_days(row).map_err(|error| Box::new(row.locate(error)));
    Ok(Reading { date, clock, day, operating_days })
}

fn operating_days(row: &Row<'_>) -> Result<Option<u32>, Error> {
    let whole = |days: Decimal| {
        let whole = u32::try_from(days.normalize().mantissa()).ok();
        whole.filter(|&whole| days.fract().is_zero() && whole > 0).ok_or_else(|| {
            file_error("operating_days", "The days of operation must be a whole number from 1. Correct them.")
        })
    };
    row.number(Role::OperatingDays)?.map(whole).transpose()
}

fn meter_read(row: &Row<'_>, period: Period, gas: Option<Gigajoules>) -> Result<MeterRead, Error> {
    periodic::checked(MeterRead {
        period,
        gas: gas.ok_or_else(blank_gas)?,
        operating_days: operating_days(row)?,
    })
}

fn period_read(
    catalogue: &Catalogue,
    reader: &mut RowReader<'_>,
    row: &Row<'_>,
) -> Result<Option<MeterRead>, Error> {
    reader.read(row)?;
    if reader.is_first_read() {
        return Ok(None);
    }
    let request = &reader.request;
    let metered =
        request.current_index.map(|_| metered_gas(request, catalogue.reference(), &mut ())).transpose()?;
    meter_read(row, charged_period(request)?, request.gj.or(metered)).map(Some)
}
