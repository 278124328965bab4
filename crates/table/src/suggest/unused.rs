//! Watches a column that is not used, for signs that it bears on the gas, its unit or its fuel.

use std::collections::BTreeSet;

use gas_tariff_model::value::text::quoted;
use gas_tariff_model::value::words::Unit;
use gas_tariff_model::value::{Decimal, GasUnit};

use super::is_no_charge;
use super::synonyms::{gas_role, is_gas, is_in};
use super::wording::Wording;
use crate::cell::{StatedUnit, zone_offset};
use crate::{Choices, Mapping, Purpose, Question, Role, Row, RowAnswer};

/// One question is about no more rows than this, so that its flag stays short enough to type.
const MOST_ROWS: usize = 100;
/// A column with more different values than this holds no units or fuels.
const MOST_VALUES: usize = 30;

/// A column that is not used, or that names time zones.
pub(super) struct Watched {
    at: usize,
    wording: Wording,
    values: BTreeSet<String>,
    /// Whether its header has a unit of gas, and a row has another figure there than its gas.
    has_other_gas: bool,
    /// Its first cell such as "Cancelled", and whether any cell is not like that.
    no_charge: Option<String>,
    has_charges: bool,
    /// The rows that it says are "in MJ", or in another unit than their gas is read in.
    in_other_unit: Option<(GasUnit, Vec<u32>)>,
}

/// The columns of figures that add up to a row's gas, if several do.
pub(super) fn parts_of_gas(columns: &[Watched], row: &Row<'_>) -> Option<Vec<usize>> {
    let gas = Role::GAS.iter().find_map(|&role| row.number(role).ok()?).filter(|gas| !gas.is_zero())?;
    let (parts, figures): (Vec<_>, Vec<_>) =
        columns.iter().filter_map(|one| Some((one.at, row.number_at(one.at).ok()??))).unzip();
    let rest = figures.iter().try_fold(gas, |rest, &part| rest.checked_sub(part))?;
    (figures.iter().filter(|part| !part.is_zero()).count() > 1 && rest.abs() <= gas / Decimal::ONE_HUNDRED)
        .then_some(parts)
}

/// The questions about the columns that plainly bear on the gas, its unit or its fuel.
pub(super) fn questions(
    columns: &[Watched],
    parts: &[usize],
    mapping: &Mapping,
    has_times: bool,
) -> Vec<Question> {
    let others = Vec::from_iter(
        columns
            .iter()
            .filter(|one| {
                one.is_other_gas(mapping) || parts.contains(&one.at) && !one.wording.is_not_the_gas("")
            })
            .map(|one| one.at),
    );
    let gas = Role::GAS.iter().find_map(|&role| mapping.position(role));
    if let Some(gas) = gas.filter(|_| mapping.purpose == Purpose::Intervals && others.len() > 1)
        && !mapping.has_any(&[Role::Mirn, Role::Site])
    {
        let ignore = |all: &[usize]| {
            all.iter().map(|&at| mapping.choose(at, Role::Ignore)).fold(Choices::default(), Choices::and)
        };
        let header = quoted(&mapping.columns[gas].name);
        let question =
            Question::new(format!("Several columns have gas besides {header}: is each of them a site?"));
        return vec![
            question
                .answer("Each is a site", Choices { unit: mapping.columns[gas].unit, ..ignore(&[gas]) })
                .answer(format!("Use only {header}"), ignore(&others)),
        ];
    }
    columns.iter().filter_map(|column| column.question(mapping, has_times)).collect()
}

impl Watched {
    pub fn new(mapping: &Mapping, at: usize) -> Self {
        let (values, has_other_gas, no_charge, has_charges, in_other_unit) = Default::default();
        let wording = Wording::of(&mapping.columns[at].name);
        Self { at, wording, values, has_other_gas, no_charge, has_charges, in_other_unit }
    }

    pub fn see(&mut self, row: &Row<'_>) {
        let (mapping, cell) = (row.mapping, row.cell(self.at));
        if self.values.len() <= MOST_VALUES && !cell.is_empty() && !self.values.contains(cell) {
            self.values.insert(cell.into());
        }
        if !Role::Status.serves(mapping.purpose) || !is_no_charge(cell, &mapping.columns[self.at].name) {
            self.has_charges = true;
        } else if self.no_charge.is_none() {
            self.no_charge = Some(quoted(cell));
        }
        let mut gas = Role::GAS.iter().filter_map(|&role| mapping.position(role));
        if let Some(unit) = self.wording.energy_unit().filter(|_| !self.has_other_gas)
            && let Ok(own) = row.locale_at(self.at).read_gas(Role::Gas, cell.trim_start_matches('-'), unit)
        {
            self.has_other_gas = own.billionths() > 0 && gas.find_map(|at| row.gas_at(at).ok()?) != Some(own);
        } else if let (start, Some(unit)) = GasUnit::split_from(cell.trim_end_matches([')', '.']))
            && start.trim_end().rsplit(' ').next().is_some_and(|word| word.eq_ignore_ascii_case("in"))
            && gas.next().is_some_and(|at| mapping.columns[at].unit.is_some_and(|own| own != unit))
            && mapping.answer(row.number).is_none()
            && !mapping.keeps(row.number)
        {
            let (first, rows) = self.in_other_unit.get_or_insert((unit, Vec::new()));
            let is_alike = *first == unit
                && rows.iter().take(1).all(|&one| mapping.sheet_of(one) == mapping.sheet_of(row.number));
            rows.extend((is_alike && rows.len() < MOST_ROWS).then_some(row.number));
        }
    }

    /// Whether a later row could give reason to ask about it.
    pub fn could_matter(&self) -> bool {
        let is_telling =
            |value: &String| is_gas(value).is_some() || StatedUnit::read(value) != StatedUnit::Unknown;
        let is_about_rows = |word: &String| {
            is_in("status_word", word) || is_in("no_charge_word", word) || is_in("remarks", word)
        };
        self.wording.energy_unit().is_some()
            || self.is_multiplier()
            || self.wording.words.iter().any(is_about_rows)
            || self.values.iter().all(is_telling) && !self.values.is_empty()
    }

    fn is_other_gas(&self, mapping: &Mapping) -> bool {
        self.has_other_gas && !self.wording.is_not_the_gas(&mapping.columns[self.at].name)
    }

    fn is_multiplier(&self) -> bool {
        self.wording.words.iter().any(|word| is_in("multiplier_word", word))
    }

    /// The question to ask if the column plainly bears on the gas, its unit or its fuel.
    fn question(&self, mapping: &Mapping, has_times: bool) -> Option<Question> {
        let (at, name) = (self.at, &mapping.columns[self.at].name);
        let header = if name.is_empty() { format!("#{}", at + 1) } else { quoted(name) };
        let gas = Role::GAS.iter().find_map(|&role| mapping.position(role));
        let value = |test: &dyn Fn(&str) -> bool| {
            self.values.iter().find(|value| test(value)).map(|value| quoted(value))
        };
        let is_few = self.values.len() <= MOST_VALUES && !self.values.is_empty();
        let has_units = is_few
            && self
                .values
                .iter()
                .all(|value| value.len() > 1 && StatedUnit::read(value) != StatedUnit::Unknown);
        let is_other_unit = |value: &str| match StatedUnit::read(value) {
            StatedUnit::Usable(Unit::Energy(unit)) => {
                gas.is_some_and(|gas| mapping.columns[gas].unit.is_some_and(|own| own != unit))
            }
            StatedUnit::Usable(_) => gas.is_none() || gas == at.checked_sub(1),
            _ => !value.contains('/'),
        };
        let is_gas_file = Role::Fuel.serves(mapping.purpose);
        let ask = |text: String, label: &str, role: Role| {
            Question::new(text).answer(label, mapping.choose(at, role))
        };
        let question = if mapping.columns[at].role == Role::TimeZone {
            let zone = value(&|value| has_times && zone_offset(value).is_none())?;
            Question::new(format!(
                "The time zone {zone} in column {header} is not known, unlike an offset such as \
                 +10:00: are the times the network's own?"
            ))
        } else if is_gas_file && self.is_other_gas(mapping) {
            let mut choices = mapping.choose(at, gas_role(self.wording.energy_unit()));
            choices
                .columns
                .extend(gas.map(|gas| mapping.choose(gas, Role::Ignore).columns).unwrap_or_default());
            Question::new(format!(
                "Column {header} has other amounts of gas than those that would be used: which are right?"
            ))
            .answer(format!("Use {header}"), choices)
        } else if let Some(unit) =
            value(&is_other_unit).filter(|_| is_gas_file && has_units && !mapping.has_any(&[Role::Unit]))
        {
            let mut question = ask(
                format!("Column {header} says {unit}: is that the unit of the gas?"),
                "It is the unit of the gas",
                Role::Unit,
            );
            question.answers[0]
                .choices
                .columns
                .extend(gas.map(|gas| mapping.choose(gas, Role::Gas).columns).unwrap_or_default());
            question
        } else if is_gas_file
            && is_few
            && !mapping.has_any(&[Role::Fuel])
            && let Some(fuel) = value(&|value| value.len() > 1 && is_gas(value) == Some(false))
            && self.values.iter().all(|value| is_gas(value).is_some())
        {
            ask(
                format!("Column {header} says {fuel}: does it show which rows are not gas?"),
                "Use only the rows for gas",
                Role::Fuel,
            )
        } else if let Some(status) = &self.no_charge
            && self.has_charges
            && !mapping.has_any(&[Role::Status])
        {
            let text = format!("Column {header} says {status} in some rows: should those be left out?");
            ask(text, "Leave them out", Role::Status)
        } else if let Some((unit, rows)) = self.in_other_unit.as_ref().filter(|_| is_gas_file) {
            let (name, first) = (format!("{unit:?}").to_uppercase(), mapping.row_name(rows[0]));
            Question::new(format!(
                "Column {header} says 'in {name}', first in row {first}: is the gas of such rows in {name}?"
            ))
            .answer_rows(
                format!("It is in {name}"),
                &mapping.key_of_rows(rows),
                RowAnswer::In(*unit),
            )
        } else if is_gas_file && self.is_multiplier() {
            let factor = value(&|value| value.parse::<Decimal>().is_ok_and(|factor| factor != Decimal::ONE))?;
            Question::new(format!(
                "Column {header} has a multiplier of {factor}, which cannot be applied here: does \
                 the gas already include it?"
            ))
        } else {
            // Short words are one slip away from too many others.
            let typed = Some(name.to_ascii_lowercase().replace(' ', "_"))
                .filter(|name| (6..40).contains(&name.len()) && !self.values.is_empty())?;
            let mut lacking =
                Role::ALL.iter().filter(|&&role| role.serves(mapping.purpose) && !mapping.has_any(&[role]));
            let &role = lacking.find(|role| strsim::osa_distance(&typed, role.name()) == 1)?;
            ask(
                format!("Is column {header} a misspelling of '{}'?", role.name()),
                &format!("It means '{}'", role.name()),
                role,
            )
        };
        Some(question.answer(format!("Ignore {header}"), mapping.choose(at, Role::Ignore)))
    }
}
