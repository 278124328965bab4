//! The first pass over a file. Date order and decimal mark are decided once for the whole file, and
//! the row that decides them may be the last.

use super::row::without_marks;
use super::skip::Skipped;
use super::span::ends_of;
use super::{
    Choices, Chunk, Column, ColumnsError, Layout, MAX_COLUMNS, Purpose, Role, Row, Run, SheetError, Table,
};
use crate::Error;
use crate::spelling::Spelling;
use crate::subject::{CellKind, Setting};
use crate::value::text::{quoted, trim};
use crate::value::{DateOrder, DecimalMark, GasUnit, date_order_evidence, parse_day_number, parse_number};

/// Skipped rows are listed up to this many, and counted after that.
const LISTED: usize = 8;

/// The first cell of some kind, with its row, if the file has one.
#[derive(Debug, Clone, Default)]
struct FirstCell(Option<(u32, String)>);

impl FirstCell {
    #[inline]
    fn see(&mut self, row: &Row<'_>, text: &str) {
        self.0.get_or_insert_with(|| (row.number, text.into()));
    }

    fn merge(&mut self, later: Self) {
        self.0 = self.0.take().or(later.0);
    }
}

/// The first cells that can be read only the usual way, only the other way, and both ways.
#[derive(Debug, Clone, Default)]
struct Clues {
    usual: FirstCell,
    other: FirstCell,
    either: FirstCell,
}

/// Two ways of spelling, the usual one first, each with its name.
type Ways<T> = [(T, &'static str); 2];
const DATE_ORDERS: Ways<DateOrder> =
    [(DateOrder::DayFirst, "day-first dates"), (DateOrder::MonthFirst, "month-first dates")];
const MARKS: Ways<DecimalMark> =
    [(DecimalMark::Point, "a decimal point"), (DecimalMark::Comma, "a decimal comma")];

/// What the first pass found.
#[derive(Debug, Clone, Default)]
pub struct Survey {
    /// The number of data rows.
    pub rows: u32,
    /// What was decided or assumed, and could be wrong.
    pub warnings: Vec<String>,
    dates: Clues,
    marks: Clues,
    day_number: FirstCell,
    without_unit: FirstCell,
    too_wide: FirstCell,
    narrowest: Option<usize>,
    pub(super) blank: u32,
    pub(super) skipped: Vec<String>,
    pub(super) skipped_count: u32,
    pub(super) legacy: bool,
}

impl Clues {
    fn merge(&mut self, later: Self) {
        self.usual.merge(later.usual);
        self.other.merge(later.other);
        self.either.merge(later.either);
    }

    /// Which way the file is written. `default` is for a file in which no cell settles it.
    fn decide<T: PartialEq>(
        &self,
        setting: Setting,
        ways: Ways<T>,
        default: T,
        warnings: &mut Vec<String>,
    ) -> Result<T, ColumnsError> {
        let [(usual, usual_name), (other, other_name)] = ways;
        match (&self.usual.0, &self.other.0, &self.either.0) {
            (Some((row, text)), Some((other_row, other_text)), _) => Err(ColumnsError::TwoSpellings {
                setting,
                usual: format!("{row} ({}) has {usual_name}", quoted(text)),
                other: format!("{other_row} ({}) has {other_name}", quoted(other_text)),
            }),
            (Some(_), None, _) => Ok(usual),
            (None, Some((row, text)), _) => {
                let text = quoted(text);
                warnings
                    .push(format!("The whole file is read with {other_name}, because row {row} has {text}."));
                Ok(other)
            }
            (None, None, Some((row, text))) => {
                warnings.push(format!(
                    "Row {row} ({}) could be read two ways, and no row settles it. \
                     The file is read with {}; choose the other if that is wrong.",
                    quoted(text),
                    if default == usual { usual_name } else { other_name }
                ));
                Ok(default)
            }
            (None, None, None) => Ok(default),
        }
    }
}

fn lacks_unit(column: &Column) -> bool {
    matches!(column.role, Role::Gas | Role::HourOfDay) && column.unit.is_none()
}

impl Survey {
    fn of(layout: &Layout, chunk: &Chunk) -> Self {
        let mut survey = Self { legacy: chunk.legacy, ..Self::default() };
        let numbers = layout.positions_where(|column| column.role.kind() == CellKind::Number);
        let unitless = layout.positions_where(|column| lacks_unit(column) && !layout.has_any(&[Role::Unit]));
        let span = layout.span().and_then(|role| layout.position(role));
        layout.rows(chunk, |row, skipped| {
            if let Some(kind) = skipped {
                return survey.skip(row, kind);
            }
            survey.rows += 1;
            survey.narrowest = Some(row.cells.count().min(survey.narrowest.unwrap_or(usize::MAX)));
            for &at in &layout.date_columns {
                survey.see_date(row, row.cell(at));
            }
            if let Some([from, to]) = span.and_then(|at| ends_of(row.cell(at))) {
                survey.see_date(row, from);
                survey.see_date(row, to);
            }
            for &at in &numbers {
                survey.see_number(row, row.cell(at));
            }
            for text in unitless.iter().map(|&at| row.cell(at)) {
                if !text.is_empty() && GasUnit::split_from(text).1.is_none() {
                    survey.without_unit.see(row, text);
                }
            }
            if row.cells.count() > MAX_COLUMNS {
                survey.too_wide.see(row, "");
            }
        });
        survey
    }

    #[inline]
    fn see_date(&mut self, row: &Row<'_>, text: &str) {
        if text.as_bytes().get(4) == Some(&b'-') && text.as_bytes().get(7) == Some(&b'-') {
            return;
        }
        match date_order_evidence(text) {
            Some(Some(DateOrder::DayFirst)) => self.dates.usual.see(row, text),
            Some(Some(DateOrder::MonthFirst)) => self.dates.other.see(row, text),
            Some(None) => self.dates.either.see(row, text),
            None if parse_day_number(text).is_some() => self.day_number.see(row, text),
            None => {}
        }
    }

    #[inline]
    fn see_number(&mut self, row: &Row<'_>, text: &str) {
        let (points, commas) = text.bytes().fold((0, 0), |(points, commas), byte| {
            (points + u32::from(byte == b'.'), commas + u32::from(byte == b','))
        });
        if commas == 0 && (points == 0 || (points == 1 && self.marks.usual.0.is_some())) {
            return;
        }
        let reads = |mark| parse_number(without_marks(GasUnit::split_from(text).0).0, mark).is_ok();
        match (reads(DecimalMark::Point), reads(DecimalMark::Comma)) {
            (true, false) => self.marks.usual.see(row, text),
            (false, true) => self.marks.other.see(row, text),
            (true, true) => self.marks.either.see(row, text),
            (false, false) => {}
        }
    }

    fn skip(&mut self, row: &Row<'_>, kind: Skipped) {
        let what = match kind {
            Skipped::Blank => return self.blank += 1,
            Skipped::Header => "the header again".into(),
            Skipped::Total => "a total".into(),
            Skipped::Remark => quoted(row.cells.iter().map(trim).find(|cell| !cell.is_empty()).unwrap_or("")),
        };
        self.skipped_count += 1;
        if self.skipped.len() < LISTED {
            self.skipped.push(format!("row {} ({what})", row.number));
        }
    }

    fn merge(&mut self, later: Self) {
        self.rows += later.rows;
        self.narrowest = self.narrowest.into_iter().chain(later.narrowest).min();
        self.blank += later.blank;
        self.skipped_count += later.skipped_count;
        self.legacy |= later.legacy;
        self.dates.merge(later.dates);
        self.marks.merge(later.marks);
        self.day_number.merge(later.day_number);
        self.without_unit.merge(later.without_unit);
        self.too_wide.merge(later.too_wide);
        self.skipped.extend(later.skipped);
        self.skipped.truncate(LISTED);
    }

    /// Whether any cell can be read only with a decimal comma.
    pub(super) fn mark_is_shown(&self) -> bool {
        self.marks.other.0.is_some()
    }
}

impl Table<'_> {
    pub(super) fn scan(&mut self, purpose: Purpose, choices: &Choices, run: &Run<'_>) -> Result<(), Error> {
        let mut survey = Survey::default();
        let merge = |later| {
            survey.merge(later);
            Ok(())
        };
        self.map_chunks(run, || (), |(), layout, chunk| Survey::of(layout, chunk), merge)?;
        if let Some((row, _)) = survey.too_wide.0 {
            return Err(SheetError::TooManyColumns { row }.into());
        }

        let layout = &mut self.layout;
        layout.narrowest = survey.narrowest.unwrap_or(usize::MAX);
        let mut warnings = layout.misspellings(purpose);
        let dates = match choices.dates {
            Some(order) => order,
            None => {
                survey.dates.decide(Setting::DateOrder, DATE_ORDERS, DateOrder::DayFirst, &mut warnings)?
            }
        };
        // A workbook's number cells are not ambiguous, whatever they look like once written out.
        if layout.sheet.is_some() {
            survey.marks.either.0.take_if(|(_, text)| !text.contains(','));
        }
        let likelier = if layout.separator == b';' { DecimalMark::Comma } else { DecimalMark::Point };
        let mark = match choices.mark {
            Some(mark) => mark,
            None => survey.marks.decide(Setting::DecimalMark, MARKS, likelier, &mut warnings)?,
        };
        layout.spelling = Spelling { dates, mark, day_numbers: true };
        if let Some((row, text)) = &survey.day_number.0 {
            warnings.push(format!(
                "Dates such as {} in row {row} are read as a spreadsheet's day numbers, counted from 1900.",
                quoted(text)
            ));
        }
        if purpose != Purpose::Intervals && layout.span() == Some(Role::Month) {
            warnings.push(
                "Each row is priced as its whole calendar month. \
                 If the reads fell on other days, add 'from' and 'to'."
                    .into(),
            );
        }
        if let Some((row, text)) = survey.without_unit.0.take()
            && let Some(column) = layout.columns.iter().find(|column| lacks_unit(column))
        {
            return Err(ColumnsError::NoUnit { header: column.name.clone(), text, row }.into());
        }
        self.survey = Survey { warnings, ..survey };
        Ok(())
    }
}
