//! One site's gas over time, and what is wrong with the data.

use std::collections::BTreeMap;

use gas_tariff_model::Error;
use gas_tariff_model::value::text::grouped;
use gas_tariff_model::value::{Date, Exact, GasUnit, Gigajoules, Period};
use gas_tariff_pricing::diagnostics::{Warning, WarningKind};
use gas_tariff_table::Questions;
use serde::Serialize;

use crate::error::CapacityError;

/// A plant that shuts for Christmas is idle for less than this.
const FOUR_WEEKS: usize = 28;

/// One gas day.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Day {
    /// The day's gas.
    pub gas: Gigajoules,
    /// Each hour from the start of the gas day, for hourly data. A missing hour is `None`.
    pub hours: Vec<Option<Gigajoules>>,
}

/// The gas of a month or so, at a site without interval metering.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct MeterRead {
    /// Its row in the file.
    pub row: u32,
    /// The days.
    pub period: Period,
    /// Their gas.
    pub gas: Gigajoules,
    /// On how many of them the site operated, if that is given.
    pub operating_days: Option<u32>,
}

/// What is wrong with the data. Nothing is ever filled in.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
pub struct DataProblems {
    /// Runs of days with no data.
    pub missing: Vec<Period>,
    /// Days that are given more than once.
    pub repeated: Vec<Date>,
    /// Those of them whose figures differ, and are left out until the user says which is right.
    pub conflicting: Vec<Date>,
    /// Days that come after a later one in the file.
    pub out_of_order: Vec<Date>,
    /// Days that lack some of their hours, or other intervals.
    pub incomplete: Vec<Date>,
    /// Days whose stated total is not the sum of their hours.
    pub unbalanced: Vec<Date>,
    /// Days whose gas the file marks as estimated or not measured.
    pub estimated: Vec<Date>,
    /// Long runs of one figure in data that otherwise varies, as from a meter that has stopped.
    pub unchanging: Vec<Period>,
    /// Rows that could not be read, with the reason.
    pub unreadable: Vec<String>,
}

impl DataProblems {
    /// Whether some days lack all or part of their measured gas.
    pub(super) fn has_gaps(&self) -> bool {
        let has_days =
            [&self.incomplete, &self.unbalanced, &self.estimated].iter().any(|days| !days.is_empty());
        has_days || !self.missing.is_empty() || !self.unchanging.is_empty()
    }

    /// How many of a period's days have no data.
    pub(crate) fn days_missing_in(&self, period: Period) -> u32 {
        self.missing.iter().filter_map(|gap| gap.overlap(period)).map(Period::days).sum()
    }
}

/// One site's gas: by the day if it has interval metering, and otherwise by the read.
#[derive(Debug, Clone, Default)]
pub struct MeterData {
    /// Each day that has data.
    pub days: BTreeMap<Date, Day>,
    /// Each read, in order.
    pub reads: Vec<MeterRead>,
    /// The hour at which clock times were cut into gas days, if the data had clock times.
    pub start_hour: Option<u32>,
    /// What is wrong with the data. Its missing days are only those whose rows are blank.
    pub problems: DataProblems,
    /// What the user must say about its rows. The rows that wait for an answer are left out.
    pub questions: Questions,
    /// A sentence on each part day that was set aside.
    pub(crate) notes: Vec<Warning>,
    /// Each later MDQ that the user's files state, by its first day.
    pub(crate) new_mdqs: BTreeMap<Date, Gigajoules>,
    /// Each later MHQ, likewise.
    pub(crate) new_mhqs: BTreeMap<Date, Gigajoules>,
}

impl MeterData {
    /// Data that is cut at midnight starts and ends part way through a gas day. This sets those two days
    /// aside, unless one is already higher than every whole day.
    pub(super) fn set_part_days_aside(&mut self) {
        let (Some(_), Ok(period), 3..) = (self.start_hour, self.period(), self.days.len()) else { return };
        let between = Period { from: period.from.add_days(1), to: period.to.add_days(-1) };
        let peak = self.peak(between).map(|(_, gas)| gas);
        for date in [period.from, period.to] {
            let gas = self.days[&date].gas;
            if self.problems.incomplete.contains(&date) && Some(gas) <= peak {
                self.days.remove(&date);
                self.problems.incomplete.retain(|&other| other != date);
                self.notes.push(WarningKind::Incomplete.says(format!(
                    "The data has only part of the gas day of {} ({} GJ), so that day is left out.",
                    date.long(),
                    grouped(gas)
                )));
            }
        }
    }

    /// Finds four weeks or more of one figure, in data that otherwise varies or has no gas at all.
    pub(super) fn find_unchanging_days(&mut self) {
        let days = Vec::from_iter(self.days.iter().map(|(&date, day)| (date, day.gas)));
        let runs = days.chunk_by(|a, b| a.1 == b.1);
        if runs.clone().count() >= FOUR_WEEKS || days.iter().all(|day| day.1 == Gigajoules::ZERO) {
            let long = runs.filter(|run| run.len() >= FOUR_WEEKS);
            self.problems.unchanging =
                long.map(|run| Period { from: run[0].0, to: run[run.len() - 1].0 }).collect();
        }
    }

    /// The MHQ on a day, if it has changed by then.
    pub(super) fn new_mhq_on(&self, date: Date) -> Option<Gigajoules> {
        self.new_mhqs.range(..=date).next_back().map(|(_, &mhq)| mhq)
    }

    /// The same data, with the average day's gas on each of a period's days that has none.
    pub(super) fn filled(&self, period: Period) -> Self {
        let ((gas, days), mut filled) = (self.total(period), self.clone());
        let gas_of = |count| {
            let share = (gas * Exact::ratio(count, days)).round(3).ok();
            share.and_then(|share| Gigajoules::new(share, GasUnit::Gj).ok()).unwrap_or_default()
        };
        for gap in self.gaps(period) {
            if self.reads.is_empty() {
                filled.days.extend(gap.dates().map(|date| (date, Day { gas: gas_of(1), hours: Vec::new() })));
            } else {
                filled.reads.push(MeterRead {
                    row: 0,
                    period: gap,
                    gas: gas_of(gap.days()),
                    operating_days: None,
                });
            }
        }
        filled.reads.sort_by_key(|read| read.period.from);
        filled
    }

    /// The gaps in `period`, and any days before or after it whose rows were blank.
    pub(super) fn missing(&self, period: Period) -> Vec<Period> {
        let blank = &self.problems.missing;
        let from = blank.iter().map(|days| days.from).fold(period.from, Date::min);
        let to = blank.iter().map(|days| days.to).fold(period.to, Date::max);
        self.gaps(Period { from, to })
    }

    /// The days and reads that fall in `period`, with the part of each that does.
    pub(super) fn within(&self, period: Period) -> impl Iterator<Item = (Period, Exact)> {
        let days = self.days_in(period).map(|(date, gas)| (Period { from: date, to: date }, gas.into()));
        days.chain(self.reads.iter().filter_map(move |read| {
            let days = read.period.overlap(period)?;
            Some((days, Exact::from(read.gas) * Exact::ratio(days.days(), read.period.days())))
        }))
    }

    /// The gas of a period, and how many of its days have data.
    pub(super) fn total(&self, period: Period) -> (Exact, u32) {
        let gas = self.within(period).map(|(_, gas)| gas).sum();
        (gas, self.within(period).map(|(days, _)| days.days()).sum())
    }

    pub(super) fn days_in(&self, period: Period) -> impl DoubleEndedIterator<Item = (Date, Gigajoules)> {
        // A range panics if it ends before it starts.
        let end = period.to.add_days(1).max(period.from);
        self.days.range(period.from..end).map(|(date, day)| (*date, day.gas))
    }

    /// Each hour that has data: its gas day, its number from 1, and its gas.
    pub(super) fn hours(&self) -> impl DoubleEndedIterator<Item = (Date, usize, Gigajoules)> {
        self.days.iter().flat_map(|(&date, day)| {
            day.hours.iter().enumerate().filter_map(move |(at, gas)| Some((date, at + 1, (*gas)?)))
        })
    }

    /// The highest day of a period: the first, if several tie.
    pub(super) fn peak(&self, period: Period) -> Option<(Date, Gigajoules)> {
        self.days_in(period).rev().max_by_key(|(_, gas)| *gas)
    }

    /// From the first day with data to the last.
    pub(crate) fn period(&self) -> Result<Period, Error> {
        let from = self.days.keys().next().or(self.reads.first().map(|read| &read.period.from));
        let to = self.days.keys().next_back().or(self.reads.last().map(|read| &read.period.to));
        match (from.zip(to), self.questions.first()) {
            (Some((&from, &to)), _) => Ok(Period { from, to }),
            (None, Some(question)) => Err(question.clone().into()),
            _ => {
                Err(CapacityError::NoGas { first_problem: self.problems.unreadable.first().cloned() }.into())
            }
        }
    }

    /// The runs of a period's days that have no data.
    pub(super) fn gaps(&self, period: Period) -> Vec<Period> {
        let mut gaps = Vec::new();
        let mut from = period.from;
        for (days, _) in self.within(period) {
            if from < days.from {
                gaps.push(Period { from, to: days.from.add_days(-1) });
            }
            from = days.to.add_days(1);
        }
        if from <= period.to {
            gaps.push(Period { from, to: period.to });
        }
        gaps
    }
}

/// The twelve months that end on a day.
pub(super) fn year_to(date: Date) -> Period {
    Period { from: date.add_days(1).add_months(-12), to: date }
}
