//! Looks through a table's rows for what its header does not say, and for reasons to doubt its mapping.

use gas_tariff_model::subject::CellKind;
use gas_tariff_model::value::text::quoted;
use gas_tariff_model::value::{DateOrder, GasUnit, parse_day_number};

use super::Doubt;
use super::spelling::{Found, Spelling};
use super::unused::{self, Watched};
use crate::cell::{Clock, Figure, dates_in};
use crate::source::{CellType, Format};
use crate::{Choices, Mapping, Purpose, Question, Questions, Role, Row};

/// In billionths of a GJ.
const ONE_MJ: u64 = 1_000_000;
/// Even a cooktop uses this much in a day.
const LEAST_DAY: u64 = 3 * ONE_MJ;
/// A row with so many days is a bill.
const BILL_DAYS: u32 = 20;
const FIRST_ROWS: u32 = 3;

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
    /// In meter data, those of them that add up to the gas in one of the first rows.
    parts: Vec<usize>,
    /// The figures whose header has no unit: their count, and the sum of their numbers of binary digits.
    bare: (u64, u64),
    /// The first figure with no unit, and its column.
    without_unit: Option<(usize, Found)>,
    /// The bills that have gas in MJ, and those of them that have almost none.
    bills_in_mj: u32,
    slight_bills: u32,
    /// Their column, if its header lacks the unit, or it has a part of an MJ.
    doubtful_mj: Option<usize>,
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
        let numbers = mapping.positions_where(|column| column.role.kind() == CellKind::Number);
        Self { numbers, watched: unused.map(|at| Watched::new(mapping, at)).collect(), ..Self::default() }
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
        self.watched.iter_mut().for_each(|column| column.see(row));
        self.see_bill_in_mj(row);
        if mapping.purpose == Purpose::Intervals && self.rows <= FIRST_ROWS && self.parts.is_empty() {
            self.parts = unused::parts_of_gas(&self.watched, row).unwrap_or_default();
        }
        if let Some(Ok(Some(gas))) = mapping.position(Role::Gas).map(|at| row.gas_at(at))
            && let Some(digits) = gas.billionths().checked_ilog2()
        {
            self.bare = (self.bare.0 + 1, self.bare.1 + u64::from(digits));
        }
    }

    fn see_bill_in_mj(&mut self, row: &Row<'_>) -> Option<()> {
        let mapping =
            Some(row.mapping).filter(|own| own.purpose == Purpose::Usage && !own.has_any(&[Role::Unit]))?;
        let at = mapping.position(Role::Mj).or(mapping.position(Role::Gas))?;
        let is_mj =
            mapping.columns[at].unit == Some(GasUnit::Mj) && Figure::read(row.cell(at)).unit.is_none();
        let gas = row.gas_at(at).ok()??.billionths();
        let days = row.days(DateOrder::DayFirst)?.days();
        if is_mj && gas > 0 && days >= BILL_DAYS {
            self.bills_in_mj += 1;
            self.slight_bills += u32::from(gas < LEAST_DAY * u64::from(days));
            if mapping.columns[at].role == Role::Gas || !gas.is_multiple_of(ONE_MJ) {
                self.doubtful_mj = Some(at);
            }
        }
        Some(())
    }

    /// Whether the rows so far are as good as the whole file, because nothing in them turns on the rest.
    pub fn is_enough(&self, mapping: &Mapping) -> bool {
        let has_other_ends = self.has_other_ends == [true; 2];
        has_other_ends
            && !self.spelling.could_change(mapping)
            && self.has_site_rows
            && !self.watched.iter().any(Watched::could_matter)
    }

    /// How large the gas with no unit is, as in [`Choices::usual_size`].
    pub fn usual_size(&self) -> Option<u64> {
        (self.bare.1 * 3).checked_div(self.bare.0)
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
        if self.slight_bills * 2 > self.bills_in_mj
            && let Some(at) = self.doubtful_mj.filter(|&at| !mapping.qualifiers[at].is_chosen)
        {
            let header = quoted(&mapping.columns[at].name);
            let text = format!("Read as MJ, column {header} gives most bills almost no gas: is it in GJ?");
            let question = Question::new(text).answer("It is in GJ", mapping.choose(at, Role::Gj));
            doubts.push(Doubt::Withhold(question.answer("It is in MJ", mapping.choose(at, Role::Mj))));
        }
        doubts.extend(
            unused::questions(&self.watched, &self.parts, mapping, self.has_times)
                .into_iter()
                .map(Doubt::Withhold),
        );
        doubts
    }
}
