//! Takes the gas from each row, as a meter read or as gas at a date and time.

use std::collections::{BTreeMap, BTreeSet};

use gas_tariff_model::Error;
use gas_tariff_model::value::{Date, Exact, Gigajoules, Period, parse_day_number};
use gas_tariff_pricing::catalogue::GasDays;
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_table::cell::{Clock, Figure, Rate, ReadType, month_of};
use gas_tariff_table::requests::RowReader;
use gas_tariff_table::{Mapping, Question, Role, Row};

use super::error::IntervalError;
use super::gas_days::{DatedGas, total};
use super::time_columns::TimeColumn;
use super::{periodic, time_columns};
use crate::meter_data::{Day, MeterData, MeterRead};

const MOST_UNREADABLE: usize = 100;

/// What the rows so far have given.
pub struct Rows<'a> {
    /// The meter reads and the errors. Its days are made later, from `dated_gas`.
    pub data: MeterData,
    pub dated_gas: Vec<DatedGas>,
    /// The dates and times whose gas is blank, each with none.
    pub blank: Vec<DatedGas>,
    /// Whether the columns give both ends of a period.
    pub by_period: bool,
    pub time_columns: Vec<TimeColumn>,
    /// The rates that the column of units names.
    pub rates: BTreeSet<Rate>,
    /// The date of the last row that had one.
    pub latest: Option<Date>,
    /// The site's own column, in a file that has one for each site.
    column: Option<usize>,
    /// The hourly columns in the order of their numbers, whatever their order in the file.
    hour_columns: Vec<usize>,
    date_role: Role,
    /// The first and last date of each meter that is named.
    meters: BTreeMap<String, Period>,
    catalogue: &'a Catalogue,
    reader: RowReader<'a>,
}

impl<'a> Rows<'a> {
    pub fn new(
        catalogue: &'a Catalogue,
        mapping: &Mapping,
        defaults: &'a Request,
        date_role: Role,
        gas_days: &GasDays,
        column: Option<usize>,
    ) -> Result<Self, Error> {
        let mut hour_columns = mapping.positions_where(|column| column.role == Role::HourOfDay);
        let time_columns = time_columns::find(mapping, &hour_columns, gas_days)?;
        hour_columns.sort_by_key(|&at| {
            mapping.columns[at].name.replace(|c: char| !c.is_ascii_digit(), "").parse::<u32>().ok()
        });
        Ok(Self {
            data: MeterData::default(),
            dated_gas: Vec::new(),
            blank: Vec::new(),
            by_period: mapping.has_periods() || mapping.span() == Some(Role::Period),
            time_columns,
            rates: BTreeSet::new(),
            latest: None,
            column,
            hour_columns,
            date_role,
            meters: BTreeMap::new(),
            catalogue,
            reader: RowReader::new(catalogue, mapping, defaults),
        })
    }

    /// A row that cannot be read is listed among the errors, until there are too many.
    pub fn add(&mut self, row: &Row<'_>) -> Result<(), Error> {
        self.see_meter(row);
        self.rates.extend(Rate::read(row.text(Role::Unit)).map(|(_, rate)| rate));
        let Err(error) = self.read(row) else {
            let gas = self.column.or_else(|| Role::GAS.iter().find_map(|&role| row.mapping.position(role)));
            let mark = gas.and_then(|at| Figure::read(row.cell(at)).read_type);
            let is_estimated = mark == Some(ReadType::Estimated) || row.is_unmeasured();
            self.data.problems.estimated.extend(self.latest.filter(|_| is_estimated));
            return Ok(());
        };
        if let Some(question) = error.kind::<Question>().or(row.heading_question().as_ref()) {
            self.data.questions.add(question, [row.name()]);
        } else {
            let unreadable = &mut self.data.problems.unreadable;
            unreadable.push(row.explain(&error));
            if unreadable.len() > MOST_UNREADABLE {
                return Err(IntervalError::MostlyUnreadable { first: unreadable[0].clone() }.into());
            }
        }
        Ok(())
    }

    fn see_meter(&mut self, row: &Row<'_>) {
        let meter = row.text(Role::Meter);
        if !meter.is_empty()
            && let Ok(Some(date)) = row.date(self.date_role)
        {
            let days =
                self.meters.entry(meter.to_ascii_uppercase()).or_insert(Period { from: date, to: date });
            *days = Period { from: days.from.min(date), to: days.to.max(date) };
        }
    }

    /// One meter may take over from another on a day. Two that run side by side would look like repeats.
    pub(crate) fn check_meters(&self) -> Result<(), IntervalError> {
        let mut meters: Vec<_> = self.meters.iter().collect();
        meters.sort_by_key(|(_, days)| days.from);
        match meters.windows(2).find(|pair| pair[0].1.overlap(*pair[1].1).is_some_and(|days| days.days() > 1))
        {
            Some([(first, _), (second, _)]) => {
                Err(IntervalError::TwoMeters { first: (*first).clone(), second: (*second).clone() })
            }
            _ => Ok(()),
        }
    }

    fn read(&mut self, row: &Row<'_>) -> Result<(), Error> {
        row.check()?;
        if !self.by_period
            && let Some(month) = month_of(row.text(self.date_role))
        {
            self.add_meter_read(row, month, self.gas_of(row)?)
        } else if !self.time_columns.is_empty() {
            self.read_times(row)
        } else if self.by_period && !is_interval(row) {
            self.read_period(row)
        } else if self.by_period && row.mapping.has_any(&[Role::From]) {
            self.read_dated(row, Role::From)
        } else {
            self.read_dated(row, self.date_role)
        }
    }

    fn read_times(&mut self, row: &Row<'_>) -> Result<(), Error> {
        let date = *self.latest.insert(date_of(row, self.date_role)?);
        let intervals = time_columns::read(&self.time_columns, row, date, self.date_role)?;
        let summed = total(intervals.iter().map(|interval| interval.day.gas))?;
        if let Some(stated) = self.gas_of(row)? {
            self.check_sum(date, summed, stated);
        }
        self.dated_gas.extend(intervals);
        Ok(())
    }

    fn read_period(&mut self, row: &Row<'_>) -> Result<(), Error> {
        self.reader.read(row)?;
        if let Some(question) = self.reader.doubt.take().filter(|_| !row.mapping.keeps(row.number)) {
            return Err(question.into());
        }
        let request = &self.reader.request;
        let mut gas = if self.column.is_some() { self.gas_of(row)? } else { request.gj };
        if self.reader.is_first_read() && gas.is_none_or(|gas| gas == Gigajoules::ZERO) {
            return Ok(());
        }
        if request.current_index.is_some() {
            gas.get_or_insert(request.metered_gas(self.catalogue.reference())?);
        }
        self.add_meter_read(row, request.period()?, gas)
    }

    fn read_dated(&mut self, row: &Row<'_>, date_role: Role) -> Result<(), Error> {
        let date = *self.latest.insert(date_of(row, date_role)?);
        let clock = clock_of(row, date_role)?;
        let hours = self.hour_columns.iter().map(|&at| row.gas_at(at)).collect::<Result<Vec<_>, _>>()?;
        let day = if hours.iter().any(Option::is_some) {
            let summed = total(hours.iter().flatten().copied())?;
            let gas = self.gas_of(row)?.unwrap_or(summed);
            self.check_sum(date, summed, gas);
            Day { gas, hours }
        } else if let Some(gas) = self.gas_of(row)? {
            Day { gas, hours: Vec::new() }
        } else {
            let day = Day { gas: Gigajoules::ZERO, hours: Vec::new() };
            self.blank.push(DatedGas { row: row.number, date, clock, day, operating_days: Ok(None) });
            return Ok(());
        };
        let operating_days = operating_days(row).map_err(|error| row.locate(error));
        self.dated_gas.push(DatedGas { row: row.number, date, clock, day, operating_days });
        Ok(())
    }

    fn gas_of(&self, row: &Row<'_>) -> Result<Option<Gigajoules>, Error> {
        if let Some(at) = self.column {
            return row.gas_at(at);
        }
        let mut columns = Role::GAS.iter().filter_map(|&role| row.mapping.position(role));
        columns.find_map(|at| row.gas_at(at).transpose()).transpose()
    }

    /// Each hour is rounded to a whole MJ, so their sum can miss the total by half of one each.
    fn check_sum(&mut self, date: Date, summed: Gigajoules, stated: Gigajoules) {
        if (Exact::from(summed) - stated.into()).abs() > Exact::scaled(12, 3) {
            self.data.problems.unbalanced.push(date);
        }
    }

    fn add_meter_read(
        &mut self,
        row: &Row<'_>,
        period: Period,
        gas: Option<Gigajoules>,
    ) -> Result<(), Error> {
        self.latest = Some(period.from);
        let gas = gas.ok_or(IntervalError::BlankGas)?;
        periodic::add(
            &mut self.data,
            MeterRead { row: row.number, period, gas, operating_days: operating_days(row)? },
        )
    }
}

/// A row that starts or ends at a time of day, and lasts no more than a day, is one interval.
fn is_interval(row: &Row<'_>) -> bool {
    let is_timed =
        row.clock(Role::From).is_some_and(|clock| clock.written != 0 || row.text(Role::To).len() > 10)
            || row.clock(Role::To).is_some_and(|clock| clock.written != 0);
    let date = |role| row.date(role).ok().flatten();
    is_timed && date(Role::From).zip(date(Role::To)).is_none_or(|(from, to)| to.days_since(from) <= 1)
}

fn date_of(row: &Row<'_>, role: Role) -> Result<Date, Error> {
    Ok(row.date(role)?.ok_or(IntervalError::BlankDate { role })?)
}

/// The time of day, from its own column or else from the date's.
fn clock_of(row: &Row<'_>, date_role: Role) -> Result<Option<Clock>, IntervalError> {
    let unreadable = |text: &str| IntervalError::NoTime { text: text.into() };
    let time = row.text(Role::Time);
    let date = row.text(date_role);
    let clock = if !time.is_empty() {
        Some(Clock::read(time).or_else(|| Clock::of_hour(time)).ok_or_else(|| unreadable(time))?)
    } else if date.contains(':') {
        Some(row.clock(date_role).ok_or_else(|| unreadable(date))?)
    } else if parse_day_number(date).is_some() {
        row.mapping.locale.read_number(date_role, date).ok().and_then(Clock::of_day_number)
    } else {
        None
    };
    let in_header = [Role::Time, date_role].into_iter().find_map(|role| row.zone_of(role));
    // A workbook leaves the time off a midnight.
    let clock = clock.or(in_header.map(|_| Clock::local(0)));
    Ok(clock.map(|clock| Clock { offset: clock.offset.or(in_header), ..clock }))
}

fn operating_days(row: &Row<'_>) -> Result<Option<u32>, Error> {
    let Some(days) = row.number(Role::OperatingDays)? else { return Ok(None) };
    match u32::try_from(days.normalize().mantissa()) {
        Ok(whole @ 1..) if days.fract().is_zero() => Ok(Some(whole)),
        _ => Err(IntervalError::OperatingDays.into()),
    }
}
