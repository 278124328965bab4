//! Reads that are a month or so apart.

use gas_tariff_model::Error;
use gas_tariff_model::value::text::quoted;
use gas_tariff_model::value::{Gigajoules, Period};
use gas_tariff_table::cell::{MonthEdge, month_around};
use gas_tariff_table::{Mapping, Question, Role};

use super::doubts::ask_which_is_right;
use super::error::IntervalError;
use super::gas_days::{DatedGas, sort_distinct};
use crate::meter_data::{Day, MeterData, MeterRead};

/// Rows at least this far apart are not daily data with gaps.
const WEEK: i32 = 7;
const SHORTEST_MONTH: i32 = 28;

/// Turns rows that have one date each into reads, if their dates show that each is for many days.
/// Taken for one day, a month's gas would be a thirtyfold peak.
pub(crate) fn from_dates(
    data: &mut MeterData,
    rows: &mut Vec<DatedGas>,
    mapping: &Mapping,
    role: Role,
) -> Result<(), Error> {
    let mut dates: Vec<_> = rows.iter().map(|row| row.date).collect();
    sort_distinct(&mut dates);
    let gaps = dates.windows(2).map(|pair| pair[1].days_since(pair[0]));
    let (Some(least), Some(most)) = (gaps.clone().min(), gaps.max()) else { return Ok(()) };
    if least < WEEK || role == Role::GasDay || rows.iter().any(|row| !row.day.hours.is_empty()) {
        return Ok(());
    }

    let all_on =
        |edge| least < SHORTEST_MONTH * 2 && dates.iter().all(|&date| MonthEdge::of(date) == Some(edge));
    let by_month = match role {
        Role::Month => true,
        Role::CurrentReadDate => all_on(MonthEdge::Last),
        _ if all_on(MonthEdge::First) || all_on(MonthEdge::Last) => true,
        _ if dates.len() > 2 && most * 2 <= least * 3 => {
            return Err(what_rows_cover(mapping, role, least).into());
        }
        _ => return Ok(()),
    };

    for DatedGas { row, date, day, operating_days, .. } in rows.drain(..) {
        let period = if by_month {
            month_around(date)
        } else if let Some(previous) = dates[..dates.partition_point(|&other| other < date)].last() {
            Period { from: previous.add_days(1), to: date }
        } else {
            if day.gas != Gigajoules::ZERO {
                data.problems.unreadable.push(format!(
                    "The read of {} has no previous date. Add a row for that read, with 0 gas.",
                    date.long()
                ));
            }
            continue;
        };
        add(data, MeterRead { row, period, gas: day.gas, operating_days: operating_days? })?;
    }
    Ok(())
}

fn what_rows_cover(mapping: &Mapping, role: Role, days: i32) -> Question {
    let at = mapping.position(role).unwrap_or_default();
    Question::new(format!(
        "The dates in column {} are {days} or more days apart: which days does each row's gas cover?",
        quoted(&mapping.columns[at].name)
    ))
    .answer("That day only", mapping.choose(at, Role::GasDay))
    .answer("The days since the row before", mapping.choose(at, Role::CurrentReadDate))
    .answer("That calendar month", mapping.choose(at, Role::Month))
}

/// Adds a read, unless it has more days of operation than days.
pub fn add(data: &mut MeterData, read: MeterRead) -> Result<(), Error> {
    if read.operating_days.is_some_and(|days| days > read.period.days()) {
        return Err(IntervalError::TooManyOperatingDays { period: read.period }.into());
    }
    data.reads.push(read);
    Ok(())
}

/// Puts the reads in order. If each is for one day, they are daily data.
pub fn order(data: &mut MeterData, mapping: &Mapping) -> Result<(), Error> {
    let MeterData { reads, days, problems, questions, .. } = data;
    for pair in reads.windows(2).filter(|pair| pair[1].period.from < pair[0].period.from) {
        problems.out_of_order.push(pair[1].period.from);
    }
    reads.sort_by_key(|read| read.period.from);
    for same in std::mem::take(reads).chunk_by(|a, b| a.period == b.period) {
        let MeterRead { period, gas, .. } = same[0];
        problems.repeated.extend((same.len() > 1).then_some(period.from));
        if same.iter().all(|read| read.gas == gas) || same.iter().all(|read| mapping.keeps(read.row)) {
            reads.extend(same.iter().max_by_key(|read| read.gas));
        } else {
            problems.conflicting.push(period.from);
            let rows = same.iter().map(|read| read.row).collect();
            ask_which_is_right(&period.to_string(), &[rows], mapping, questions);
        }
    }
    if let Some(days) = reads.windows(2).find_map(|pair| pair[0].period.overlap(pair[1].period)) {
        return Err(IntervalError::Overlap { days }.into());
    }
    if reads.iter().all(|read| read.period.days() == 1) {
        days.extend(reads.drain(..).map(|read| (read.period.from, Day { gas: read.gas, hours: Vec::new() })));
    }
    Ok(())
}
