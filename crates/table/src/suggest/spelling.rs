//! Decides a file's date order and decimal mark from the cells that can be read only one way.

use gas_tariff_model::value::text::quoted;
use gas_tariff_model::value::{
    DateOrder, DecimalMark, GasUnit, date_order_evidence, parse_date, parse_number,
};

use super::Doubt;
use crate::cell::without_money_marks;
use crate::{Choices, Mapping, Question, Row};

/// Fewer rows than one in this many are a slip, and not how the file is written.
const RARE: u32 = 100;

/// The cells of some kind: the first, as in "3 ('12,34')", and how many rows have one.
#[derive(Default)]
pub(super) struct Found {
    pub first: String,
    pub rows: u32,
    last_row: u32,
}

impl Found {
    pub fn see(&mut self, row: &Row<'_>, text: &str) {
        if self.rows == 0 {
            self.first = format!("{} ({})", row.name(), quoted(text));
        }
        self.rows += u32::from(self.last_row != row.number);
        self.last_row = row.number;
    }
}

/// One of two ways to write, with its name and the choice of it.
type Way<T> = (T, &'static str, Choices);

/// The cells that can be read only the likelier way, only the other way, and both ways.
#[derive(Default)]
struct Clues {
    only: [Found; 2],
    either: Found,
}

impl Clues {
    /// Which way the file is written, the likelier coming first. `favours` is above zero if the cells that
    /// can be read both ways make more sense the likelier way, and below zero if they make less.
    fn decide<T: Copy>(&self, ways: [Way<T>; 2], favours: i64, doubts: &mut Vec<Doubt>) -> T {
        let ([likely, other], either, [(_, first, _), (_, second, _)]) = (&self.only, &self.either, &ways);
        let ask = |text: String| {
            let question = Question::new(format!("{text}: which does the file use?"));
            ways.iter().fold(question, |question, (_, name, choice)| {
                question.answer(format!("It uses {name}"), choice.clone())
            })
        };
        let is_lone = (other.rows == 1 || other.rows < either.rows / RARE) && either.rows > 0 && favours >= 0;
        doubts.push(match (likely.rows, other.rows) {
            (1.., 0) => return ways[0].0,
            (1.., _) => Doubt::Stop(ask(format!(
                "Row {} has {first}, but row {} has {second}",
                likely.first, other.first
            ))),
            (0, 1..) if is_lone => Doubt::Stop(ask(format!(
                "Only row {} has {second}, which would change how row {} is read",
                other.first, either.first
            ))),
            (0, 1..) => {
                doubts.push(Doubt::Note(format!(
                    "The whole file is read with {second}, because of row {}.",
                    other.first
                )));
                return ways[1].0;
            }
            _ if either.rows == 0 || favours > 0 => return ways[0].0,
            _ if favours < 0 => {
                Doubt::Withhold(ask(format!("Row {} could have {first} or {second}", either.first)))
            }
            _ => Doubt::Note(format!(
                "Row {} could be read two ways, and no other row shows which is right. The file is read \
                 with {first}; choose the other format if that is wrong.",
                either.first
            )),
        });
        ways[0].0
    }

    fn is_settled(&self) -> bool {
        self.only[0].rows + self.only[1].rows > 0
    }
}

/// What a file's text cells show about how it writes dates and numbers.
#[derive(Default)]
pub(super) struct Spelling {
    dates: Clues,
    /// How much more like bills the rows with uncertain dates are when the day is first.
    favours_day_first: i64,
    /// For a decimal point, and for a decimal comma.
    marks: Clues,
    /// Whether a number that can be read both ways has a comma.
    has_uncertain_comma: bool,
}

impl Spelling {
    /// Takes all the dates of one row.
    pub fn see_dates<'a>(&mut self, row: &Row<'_>, dates: impl Iterator<Item = &'a str>) {
        let (mut either, mut is_settled) = (None, false);
        for text in dates {
            match date_order_evidence(text) {
                Some(Some(order)) => {
                    self.dates.only[usize::from(order == DateOrder::MonthFirst)].see(row, text);
                    is_settled = true;
                }
                Some(None) => either = either.or(Some(text)),
                None => {}
            }
        }
        if let Some(text) = either.filter(|_| !is_settled && self.dates.only[0].rows == 0) {
            let likeness = |order| match row.written_period(order).map(|period| period.days()) {
                Some(20..=100) => 2,
                Some(days) => i64::from((1..=125).contains(&days)),
                None => i64::from(parse_date(text, order).is_ok_and(|date| date.day() == 1)),
            };
            self.dates.either.see(row, text);
            self.favours_day_first += likeness(DateOrder::DayFirst) - likeness(DateOrder::MonthFirst);
        }
    }

    pub fn see_number(&mut self, row: &Row<'_>, text: &str) {
        let has_comma = text.contains(',');
        // Three decimals are ordinary, except where semicolons suggest that a point marks thousands.
        let is_telling =
            has_comma || text.contains('.') && (self.marks.only[0].rows < 2 || row.mapping.separator == b';');
        let reads = |mark| is_telling && parse_number(without_money_marks(text).0, mark).is_ok();
        match (reads(DecimalMark::Point), reads(DecimalMark::Comma)) {
            (true, true) => {
                self.marks.either.see(row, text);
                self.has_uncertain_comma |= has_comma;
            }
            (false, false) => {}
            (with_point, _) => self.marks.only[usize::from(!with_point)].see(row, text),
        }
    }

    /// Whether rows that have not been seen could change how these are read.
    pub fn could_change(&self, mapping: &Mapping) -> bool {
        let has_commas = self.has_uncertain_comma || self.marks.only[1].rows > 0;
        self.dates.is_settled() || self.dates.either.rows > 0 || has_commas || mapping.separator == b';'
    }

    /// The date order, and whether the file proves it.
    pub fn date_order(&self, mapping: &Mapping, doubts: &mut Vec<Doubt>) -> (DateOrder, bool) {
        let way = |order, name| (order, name, Choices { dates: Some(order), ..Choices::default() });
        let order = match mapping.date_columns.iter().find_map(|&at| mapping.qualifiers[at].date_order) {
            Some(order) if self.dates.only[usize::from(order == DateOrder::DayFirst)].rows == 0 => order,
            _ => {
                let ways = [
                    way(DateOrder::DayFirst, "day-first dates"),
                    way(DateOrder::MonthFirst, "month-first dates"),
                ];
                self.dates.decide(ways, self.favours_day_first, doubts)
            }
        };
        (order, self.dates.is_settled())
    }

    /// The decimal mark, and whether the file proves it.
    pub fn mark(mut self, mapping: &Mapping, doubts: &mut Vec<Doubt>) -> (DecimalMark, bool) {
        let way = |mark, name| (mark, name, Choices { mark: Some(mark), ..Choices::default() });
        let mut ways =
            [way(DecimalMark::Point, "a decimal point"), way(DecimalMark::Comma, "a decimal comma")];
        // A whole number of MJ often has thousands, and a number of GJ often has three decimals.
        let has_mj = mapping.columns.iter().any(|column| column.unit == Some(GasUnit::Mj));
        let favours = match (mapping.separator, self.has_uncertain_comma) {
            (b';', true) if !has_mj => 0,
            (b';', _) => -1,
            (b',', _) | (_, false) => 1,
            _ => has_mj.into(),
        };
        if mapping.separator == b';' {
            ways.reverse();
            self.marks.only.reverse();
        }
        // One odd number never changes the others, unless they have nothing but points.
        let favours =
            if self.marks.only[1].rows > 0 && self.has_uncertain_comma { favours.max(0) } else { favours };
        (self.marks.decide(ways, favours, doubts), self.marks.is_settled())
    }
}
