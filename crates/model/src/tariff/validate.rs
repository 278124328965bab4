//! The checks that a schedule must pass before it prices anything.

use std::fmt::{self, Display};
use std::ops::RangeInclusive;

use serde::Serialize;

use super::{Charge, ChargedOn, FORMAT_VERSION, Schedule, Tariff};
use crate::value::text::quoted;
use crate::value::{Date, Decimal, GasUnit, Gigajoules, MonthDay, Number, Per, Period, names};

/// Every rate is below this many dollars.
pub const RATE_LIMIT: u32 = 1_000_000;
/// The most decimals that a rate may have.
pub const MOST_RATE_DECIMALS: u32 = 6;

/// Something wrong with a tariff file, or something in it that looks wrong.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Problem {
    /// Where it is, in words for a person to read.
    pub place: String,
    /// What is wrong, and how to fix it.
    pub message: String,
    /// What it is about, for code that must treat some problems differently.
    #[serde(skip)]
    pub kind: ProblemKind,
    /// The line of the file, counting from 1, if the file could not be read.
    #[serde(skip)]
    pub line: Option<usize>,
}

/// What a [`Problem`] is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProblemKind {
    /// The network's name cannot be used.
    Network,
    /// The dates run backwards, or overlap another schedule's.
    Dates,
    /// Anything else.
    Other,
}

impl Problem {
    /// A problem at a place.
    pub fn new(place: impl Into<String>, message: impl Into<String>) -> Self {
        Self { place: place.into(), message: message.into(), kind: ProblemKind::Other, line: None }
    }

    fn with_dates(message: String) -> Self {
        Self { kind: ProblemKind::Dates, ..Self::new("dates", message) }
    }

    /// A problem, if the value is outside its range.
    pub(super) fn outside<T: PartialOrd + Display>(
        place: &str,
        value: T,
        range: RangeInclusive<T>,
    ) -> Option<Self> {
        let message =
            format!("{value} is out of range. Use a value from {} to {}.", range.start(), range.end());
        if range.contains(&value) { None } else { Some(Self::new(place, message)) }
    }

    /// A problem, if the dates run backwards.
    pub(super) fn backwards(Period { from, to }: Period) -> Option<Self> {
        let message = format!("the last day, {to}, is before the first, {from}. Correct one of them.");
        if from <= to { None } else { Some(Self::with_dates(message)) }
    }

    /// The problems as an error, unless there are none.
    pub fn none_of(problems: Vec<Self>) -> Result<(), Vec<Self>> {
        if problems.is_empty() { Ok(()) } else { Err(problems) }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.place, self.message)
    }
}

/// A problem, if the schedule covers some of the same days as `other`, which is called `name`.
pub fn overlap_problem(schedule: &Schedule, other: &Schedule, name: &str) -> Option<Problem> {
    if schedule.network != other.network {
        return None;
    }
    let shared = schedule.period().overlap(other.period())?;
    Some(Problem::with_dates(format!("{name} also covers {shared}. Change the dates of one, or remove one.")))
}

#[derive(Default)]
struct Problems(Vec<Problem>);

impl Problems {
    fn add(&mut self, place: &str, problem: &str, fix: &str) {
        self.0.push(Problem::new(place, format!("{problem}. {fix}.")));
    }

    fn rate(&mut self, place: &str, rate: Number) {
        if rate.0 < Decimal::ZERO || rate.0 >= RATE_LIMIT.into() {
            self.add(
                place,
                &format!("the rate {rate} is out of range"),
                "Enter dollars, from 0 to under 1,000,000",
            );
        } else if rate.0.normalize().scale() > MOST_RATE_DECIMALS {
            self.add(
                place,
                &format!("the rate {rate} has too many decimals"),
                "Round it to at most 6 decimals",
            );
        }
    }

    fn tariff(&mut self, tariff: &Tariff, earlier: &[Tariff]) {
        let place = &format!("tariff {}", tariff.title());
        if std::iter::once(&tariff.id).chain(&tariff.zones).any(|id| names::folded(id).next().is_none()) {
            self.add(place, "an id or zone is blank", "Enter a short name, such as \"volume\"");
        }
        let clashes = |other: &Tariff| {
            let shares_zone =
                other.zones.iter().any(|theirs| tariff.zones.iter().any(|zone| names::same(zone, theirs)));
            other.id != tariff.id || other.zones.is_empty() || tariff.zones.is_empty() || shares_zone
        };
        if earlier.iter().any(|other| names::same(&other.id, &tariff.id) && clashes(other)) {
            self.add(
                place,
                "the tariff is listed twice",
                "Entries of one tariff need the same id and different zones",
            );
        }
        if tariff.charges.is_empty() {
            self.add(place, "the tariff has no charges", "Add at least one");
        }
        for charge in &tariff.charges {
            self.charge(&format!("{place}, {}", quoted(&charge.title())), charge);
        }
        for on in ChargedOn::ALL {
            self.seasons(place, tariff, on);
        }
    }

    fn charge(&mut self, place: &str, charge: &Charge) {
        if charge.rate.is_some() != charge.blocks.is_empty() {
            return self.add(
                place,
                "the charge needs either a rate or blocks",
                "Keep exactly one of the two",
            );
        }
        if let Some(rate) = charge.rate {
            self.rate(place, rate);
        } else if matches!(charge.on, ChargedOn::Site | ChargedOn::Overrun) {
            return self.add(place, "only gas, MDQ and MHQ charges can have blocks", "Use a single rate");
        }
        if charge.on == ChargedOn::Overrun && charge.per != Per::Day {
            self.add(place, "overruns are measured each day", "Set per = \"day\"");
        }
        for index in 0..charge.blocks.len() {
            self.block(&format!("{place}, block {}", index + 1), charge, index);
        }
    }

    fn block(&mut self, place: &str, charge: &Charge, index: usize) {
        let block = &charge.blocks[index];
        self.rate(place, block.rate);
        let storable =
            |limit: Number| Gigajoules::new(limit, GasUnit::Gj).is_ok_and(|gas| gas.decimal() == limit.0);
        if !storable(block.above) || !block.up_to.is_none_or(storable) {
            return self.add(
                place,
                "a limit is out of range",
                "Enter GJ from 0 to 1,000,000,000, to at most 9 decimals",
            );
        }
        self.block_start(place, charge, index);
        let above = block.above;
        match (block.up_to, index + 1 == charge.blocks.len()) {
            (Some(end), _) if end <= above => {
                let problem = format!("it ends at {end} GJ but starts at {above}");
                self.add(place, &problem, "Enter the upper limit, not the block's width");
            }
            (Some(end), true) => {
                let problem = format!("there is no rate above {end} GJ");
                self.add(place, &problem, "Leave the last block without an upper limit");
            }
            (None, false) => {
                self.add(place, "only the last block can be open-ended", "Enter this block's upper limit")
            }
            (Some(_), false) | (None, true) => {}
        }
        if block.flat && (index > 0 || charge.on == ChargedOn::Gas) {
            self.add(
                place,
                "only the first block of an MDQ or MHQ charge can be a flat minimum",
                "Remove 'flat'",
            );
        }
        if let Some(base) = block.base
            && let Ok(worked) = charge.base_of(index).round(base.0.scale())
            && worked != base.0
        {
            let problem = format!("the printed base is {base}, but the blocks below it add up to {worked}");
            self.add(place, &problem, "Check the base, and the rates and limits before it");
        }
    }

    /// A block starts where the one before it ends.
    fn block_start(&mut self, place: &str, charge: &Charge, index: usize) {
        let above = charge.blocks[index].above;
        let start = if index == 0 { Some(Number::default()) } else { charge.blocks[index - 1].up_to };
        let Some(start) = start else { return };
        let fix = |block: &str| format!("Start {block} at {start}, or put the blocks in rising order");
        if above > start {
            self.add(place, &format!("there is no rate from {start} to {above} GJ"), &fix("this block"));
        } else if above < start {
            self.add(place, &format!("it overlaps the block before, which ends at {start} GJ"), &fix("it"));
        }
    }

    /// Seasons of one kind of charge never overlap, and leave no gap unless an all-year charge fills it.
    fn seasons(&mut self, place: &str, tariff: &Tariff, on: ChargedOn) {
        let charges = || tariff.charges.iter().filter(|charge| charge.on == on);
        let seasons: Vec<_> = charges().filter_map(|charge| charge.season.as_ref()).collect();
        if seasons.is_empty() {
            return;
        }
        let all_year = charges().any(|charge| charge.season.is_none());
        let leap_year = Period::months_from(Date::new(2000, 1, 1).expect("2000 is in range"), 12);
        for date in leap_year.dates() {
            let mut open = seasons.iter().filter(|season| season.contains(date));
            let day = MonthDay::from(date);
            match open.next() {
                None if !all_year => {
                    let problem = format!("no season covers {} for the '{}' charges", day.long(), on.word());
                    return self.add(place, &problem, "Extend a season, or add one with a rate of 0");
                }
                Some(first) if open.any(|other| other != first) => {
                    let problem = format!("two seasons cover {} for the '{}' charges", day.long(), on.word());
                    return self.add(place, &problem, "End one before the next starts");
                }
                _ => {}
            }
        }
    }
}

impl Schedule {
    /// Everything that stops the schedule from being used.
    pub fn problems(&self) -> Vec<Problem> {
        let mut problems = Problems::default();
        if self.format != FORMAT_VERSION {
            problems.0.push(super::file::version_problem(&self.format.to_string()));
        }
        let plain = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | ' ');
        if !self.network.starts_with(|c: char| c.is_ascii_alphanumeric()) || !self.network.chars().all(plain)
        {
            let message = "it needs a short name. Use letters, digits, spaces and hyphens, such as \"atco\".";
            problems.0.push(Problem { kind: ProblemKind::Network, ..Problem::new("network", message) });
        }
        problems.0.extend(Problem::backwards(self.period()));
        if self.source.title.trim().is_empty() {
            problems.add("source", "the title is blank", "Name the document that the rates come from");
        }
        if self.tariffs.is_empty() {
            problems.add("tariffs", "there are none", "Add at least one tariff");
        }
        for (index, tariff) in self.tariffs.iter().enumerate() {
            problems.tariff(tariff, &self.tariffs[..index]);
        }
        for (index, service) in self.services.iter().enumerate() {
            let place = &format!("service {}", quoted(&service.id));
            problems.rate(place, service.rate);
            if names::same(&service.id, "")
                || self.services[..index].iter().any(|other| names::same(&other.id, &service.id))
            {
                problems.add(place, "its id is blank or used twice", "Use a different id for each service");
            }
        }
        for loading in &self.pass_throughs {
            let place = &format!("pass-through {}", quoted(&loading.name));
            problems.rate(place, Number(loading.rate.0.abs()));
            let mut carriers = self
                .tariffs
                .iter()
                .flat_map(|tariff| tariff.carriers(loading).into_iter().map(|at| &tariff.charges[at]));
            if carriers.any(|charge| charge.rows().any(|row| row.rate < loading.rate)) {
                problems.add(
                    place,
                    "it is larger than a rate that should include it",
                    "Correct it, or remove it",
                );
            }
        }
        problems.0.extend(self.description_problems());
        problems.0
    }
}
