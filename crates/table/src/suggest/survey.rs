//! Looks through a table's rows for what its header does not say, and for reasons to doubt its mapping.

use std::collections::BTreeSet;

use gas_tariff_model::subject::CellKind;
use gas_tariff_model::value::text::quoted;
use gas_tariff_model::value::words::Unit;
use gas_tariff_model::value::{DateOrder, Decimal, GasUnit, parse_day_number};

use super::Doubt;
use super::spelling::{Found, Spelling};
use super::synonyms::{gas_role, is_gas, is_in, is_no_charge};
use super::wording::Wording;
use crate::cell::{Clock, Figure, StatedUnit, dates_in, zone_offset};
use crate::source::{CellType, Format};
use crate::{Choices, Mapping, Purpose, Question, Questions, Role, Row};

/// A column with more different values than this holds no units or fuels.
const MOST_VALUES: usize = 30;

/// A column that is not used, or that names time zones.
struct Watched {
    at: usize,
    wording: Wording,
    values: BTreeSet<String>,
    /// Whether its header has a unit of gas, and a row has another figure there than its gas.
    has_other_gas: bool,
    /// Its first cell such as "Cancelled", and whether any cell is not like that.
    no_charge: Option<String>,
    has_charges: bool,
}

#[derive(Default)]
pub(super) struct Survey {
    pub rows: u32,
    pub spelling: Spelling,
    pub narrowest: Option<usize>,
    pub has_site_rows: bool,
    /// The questions about rows that are labelled like totals.
    pub totals: Questions,
    numbers: Vec<usize>,
    watched: Vec<Watched>,
    /// The first figure with no unit, and its column.
    without_unit: Option<(usize, Found)>,
    day_numbers: Found,
    has_times: bool,
    /// For each date order, whether any row runs otherwise than from the first of a month to another.
    has_other_ends: [bool; 2],
    /// Likewise, whether any row ends before the last day of a month.
    ends_early: [bool; 2],
}

impl Survey {
    pub fn new(mapping: &Mapping) -> Self {
        let unused = mapping.positions_where(|column| matches!(column.role, Role::Ignore | Role::TimeZone));
        let unused = unused.into_iter().filter(|&at| !mapping.qualifiers[at].is_chosen && !mapping.is_market);
        let watch = |at: usize| Watched {
            at,
            wording: Wording::of(&mapping.columns[at].name),
            values: BTreeSet::new(),
            has_other_gas: false,
            no_charge: None,
            has_charges: false,
        };
        let numbers = mapping.positions_where(|column| column.role.kind() == CellKind::Number);
        Self { numbers, watched: unused.map(watch).collect(), ..Self::default() }
    }

    pub fn see(&mut self, row: &Row<'_>) {
        let mapping = row.mapping;
        self.rows += 1;
        self.narrowest = Some(row.cells.count().min(self.narrowest.unwrap_or(usize::MAX)));
        match row.total_question() {
            Some(question) => self.totals.add(&question, [row.name()]),
            None => self.has_site_rows = true,
        }
        let dates = mapping.date_columns.iter().map(|&at| row.cell(at));
        let in_span = mapping.span().and_then(|role| dates_in(row.text(role)));
        self.spelling.see_dates(row, dates.clone().chain(in_span.into_iter().flatten()));
        self.has_times |= !row.text(Role::Time).is_empty()
            || dates.clone().filter_map(Clock::read).any(|clock| !clock.is_padding());
        dates
            .filter(|text| parse_day_number(text).is_some())
            .for_each(|text| self.day_numbers.see(row, text));
        let hides_months = matches!(mapping.format, Format::Workbook { hides_months: true, .. });
        for (at, order) in [DateOrder::DayFirst, DateOrder::MonthFirst].into_iter().enumerate() {
            let days = row.written_period(order);
            self.has_other_ends[at] |= !days.is_some_and(|days| {
                (days.from < days.to || hides_months) && days.from.day() == 1 && days.to.day() == 1
            });
            self.ends_early[at] |= days.is_none_or(|days| days.to.add_days(1).day() != 1);
        }
        for &at in &self.numbers {
            let (column, figure) = (&mapping.columns[at], Figure::read(row.cell(at)));
            if row.cells.type_at(at) == CellType::Text {
                self.spelling.see_number(row, figure.number);
            }
            let needs_unit = matches!(column.role, Role::Gas | Role::HourOfDay | Role::SiteGas)
                && !mapping.has_any(&[Role::Unit]);
            let has_unit =
                column.unit.is_some() || mapping.qualifiers[at].unit.is_some() || figure.unit.is_some();
            if needs_unit && !has_unit && !figure.number.is_empty() {
                self.without_unit.get_or_insert((at, Found::default())).1.see(row, figure.number);
            }
        }
        for column in &mut self.watched {
            let cell = row.cell(column.at);
            if column.values.len() <= MOST_VALUES && !cell.is_empty() && !column.values.contains(cell) {
                column.values.insert(cell.into());
            }
            if !Role::Status.serves(mapping.purpose) || !is_no_charge(cell) {
                column.has_charges = true;
            } else if column.no_charge.is_none() {
                column.no_charge = Some(quoted(cell));
            }
            if let Some(unit) = column.wording.energy_unit().filter(|_| !column.has_other_gas)
                && let Ok(own) =
                    row.locale_at(column.at).read_gas(Role::Gas, cell.trim_start_matches('-'), unit)
            {
                let gas = Role::GAS.iter().find_map(|&role| row.gas_at(mapping.position(role)?).ok()?);
                column.has_other_gas = own.billionths() > 0 && gas != Some(own);
            }
        }
    }

    /// Whether the rows so far are as good as the whole file, because nothing in them turns on the rest.
    pub fn is_enough(&self, mapping: &Mapping) -> bool {
        let is_telling =
            |value: &String| is_gas(value).is_some() || StatedUnit::read(value) != StatedUnit::Unknown;
        let could_matter = |column: &Watched| {
            column.wording.energy_unit().is_some()
                || column.is_multiplier()
                || column.wording.words.iter().any(|word| is_in("status_word", word))
                || column.values.iter().all(is_telling) && !column.values.is_empty()
        };
        let has_other_ends = self.has_other_ends == [true; 2];
        has_other_ends
            && !self.spelling.could_change(mapping)
            && self.has_site_rows
            && !self.watched.iter().any(could_matter)
    }

    /// Whether every period ends on the last day of a month.
    pub fn has_only_whole_months(&self, mapping: &Mapping) -> bool {
        self.rows > 0 && !self.ends_early[usize::from(mapping.locale.dates == DateOrder::MonthFirst)]
    }

    /// The doubts about a mapping whose spelling is settled.
    pub fn doubts(&self, mapping: &Mapping) -> Vec<Doubt> {
        let mut doubts = Vec::new();
        if let Some((at, found)) = &self.without_unit {
            let header = quoted(&mapping.columns[*at].name);
            let unit = |unit| Choices { unit: Some(unit), ..Choices::default() };
            let mut question = Question::new(format!(
                "Column {header} does not state its unit, so row {} could be MJ or GJ: which is it?",
                found.first
            ))
            .answer("MJ", unit(GasUnit::Mj))
            .answer("GJ", unit(GasUnit::Gj));
            if Role::CubicMetres.serves(mapping.purpose) {
                question = question.answer("Cubic metres", mapping.choose(*at, Role::CubicMetres));
            }
            doubts.push(Doubt::Stop(question));
        }
        if self.day_numbers.rows > 0 {
            let year =
                if matches!(mapping.format, Format::Workbook { is_1904: true, .. }) { 1904 } else { 1900 };
            let first = &self.day_numbers.first;
            doubts.push(Doubt::Note(format!(
                "Dates such as that in row {first} are read as a spreadsheet's day numbers, counted \
                 from {year}."
            )));
        }
        if mapping.purpose != Purpose::Intervals && mapping.span() == Some(Role::Month) {
            let note = "Each row is priced as its whole calendar month. If the reads fell on other days, \
                 add 'from' and 'to'.";
            doubts.push(Doubt::Note(note.into()));
        }
        if let Some(column) =
            mapping.column(Role::EstimatedGas).filter(|_| mapping.purpose == Purpose::Intervals)
        {
            let header = quoted(&column.name);
            doubts.push(Doubt::Note(format!(
                "Column {header} is not used for a day or an hour. To count an estimate, put it in \
                 the gas column."
            )));
        }
        if let Some(question) = mapping.last_day_question("Every period ends on the first of a month")
            && self.rows > 0
            && !self.has_times
            && mapping.purpose != Purpose::Sites
            && !self.has_other_ends[usize::from(mapping.locale.dates == DateOrder::MonthFirst)]
        {
            doubts.push(match mapping.format {
                Format::Workbook { hides_months: true, .. } => Doubt::Stop(Question {
                    text: format!(
                        "In an .xls file a date may stand for the whole month; if these do, save the \
                         file as .xlsx. {question}"
                    ),
                    ..question
                }),
                _ => Doubt::Withhold(question),
            });
        }
        doubts.extend(
            self.watched
                .iter()
                .filter_map(|column| column.question(mapping, self.has_times))
                .map(Doubt::Withhold),
        );
        doubts
    }
}

impl Watched {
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
        } else if is_gas_file && self.has_other_gas && !self.wording.is_not_the_gas(name) {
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
