//! The first pass over a file. Date order and decimal mark are decided once for the whole file, and
//! the row that decides them may be the last.

use super::row::without_marks;
use super::skip::Skipped;
use super::span::ends_of;
use super::{Choices, Chunk, Layout, MAX_COLUMNS, Purpose, Role, Row, Run, Table, file_error};
use crate::Error;
use crate::request::Spelling;
use crate::subject::CellKind;
use crate::value::text::{quoted, trim};
use crate::value::{DateOrder, DecimalMark, GasUnit, date_order_evidence, parse_day_number, parse_number};

/// Skipped rows are listed up to this many, and counted after that.
const LISTED: usize = 8;

/// A cell that shows something: its row and its text.
type Witness = Option<(u32, String)>;

/// The first cells that can be read only the usual way, only the other way, and both ways.
#[derive(Debug, Clone, Default)]
struct Evidence {
    usual: Witness,
    other: Witness,
    either: Witness,
}

/// What the first pass found.
#[derive(Debug, Clone, Default)]
pub struct Survey {
    /// The number of data rows.
    pub rows: u32,
    /// What was decided or assumed, and could be wrong.
    pub warnings: Vec<String>,
    dates: Evidence,
    marks: Evidence,
    day_number: Witness,
    without_unit: Witness,
    too_wide: Witness,
    narrowest: Option<usize>,
    pub(super) blank: u32,
    pub(super) skipped: Vec<String>,
    pub(super) skipped_count: u32,
    pub(super) legacy: bool,
}

fn witness(slot: &mut Witness, row: &Row<'_>, text: &str) {
    slot.get_or_insert_with(|| (row.number, quoted(text)));
}

fn keep_first(slot: &mut Witness, later: Witness) {
    *slot = slot.take().or(later);
}

impl Evidence {
    fn merge(&mut self, later: Self) {
        keep_first(&mut self.usual, later.usual);
        keep_first(&mut self.other, later.other);
        keep_first(&mut self.either, later.either);
    }

    /// Whether the file is written the other way. `ways` words the usual way and the other.
    fn decide(
        &self,
        field: &'static str,
        ways: [&str; 2],
        other_by_default: bool,
        warnings: &mut Vec<String>,
    ) -> Result<bool, Error> {
        match (&self.usual, &self.other, &self.either) {
            (Some((row, text)), Some((other_row, other_text)), _) => {
                let [usual, other] = ways;
                let message = format!(
                    "Row {row} ({text}) has {usual}, but row {other_row} ({other_text}) has {other}. Correct one of them, or say which the file uses."
                );
                Err(file_error(field, message))
            }
            (None, Some((row, text)), _) => {
                warnings
                    .push(format!("The whole file is read with {}, because row {row} has {text}.", ways[1]));
                Ok(true)
            }
            (None, None, Some((row, text))) => {
                warnings.push(format!("Row {row} ({text}) could be read two ways, and no row settles it. The file is read with {}; choose the other if that is wrong.", ways[usize::from(other_by_default)]));
                Ok(other_by_default)
            }
            (usual, None, _) => Ok(usual.is_none() && other_by_default),
        }
    }
}

impl Survey {
    fn of(layout: &Layout, chunk: &Chunk) -> Self {
        let mut survey = Self { legacy: chunk.legacy, ..Self::default() };
        let numbers: Vec<_> = (0..layout.columns.len())
            .filter(|&at| layout.columns[at].role.kind() == CellKind::Number)
            .collect();
        let unitless: Vec<_> = numbers
            .iter()
            .filter(|&&at| {
                matches!(layout.columns[at].role, Role::Gas | Role::HourOfDay)
                    && layout.columns[at].unit.is_none()
            })
            .collect();
        let span = layout.span().and_then(|role| layout.position(role));
        layout.rows(chunk, |row, skipped| match skipped {
            None => {
                survey.rows += 1;
                survey.narrowest = Some(row.cells.count().min(survey.narrowest.unwrap_or(usize::MAX)));
                layout.telling.iter().for_each(|&at| survey.see_date(row, row.cell(at)));
                if let Some(ends) = span.and_then(|at| ends_of(row.cell(at))) {
                    ends.iter().for_each(|end| survey.see_date(row, end));
                }
                numbers.iter().for_each(|&at| survey.see_number(row, row.cell(at)));
                for text in unitless.iter().map(|&&at| row.cell(at)) {
                    if !text.is_empty()
                        && GasUnit::split_from(text).1.is_none()
                        && layout.position(Role::Unit).is_none()
                    {
                        witness(&mut survey.without_unit, row, text);
                    }
                }
                if row.cells.count() > MAX_COLUMNS {
                    witness(&mut survey.too_wide, row, "");
                }
            }
            Some(Skipped::Blank) => survey.blank += 1,
            Some(kind) => survey.skip(row, kind),
        });
        survey
    }

    #[inline]
    fn see_date(&mut self, row: &Row<'_>, text: &str) {
        if text.as_bytes().get(4) == Some(&b'-') && text.as_bytes().get(7) == Some(&b'-') {
            return;
        }
        match date_order_evidence(text) {
            Some(Some(DateOrder::DayFirst)) => witness(&mut self.dates.usual, row, text),
            Some(Some(DateOrder::MonthFirst)) => witness(&mut self.dates.other, row, text),
            Some(None) => witness(&mut self.dates.either, row, text),
            None if parse_day_number(text).is_some() => witness(&mut self.day_number, row, text),
            None => {}
        }
    }

    #[inline]
    fn see_number(&mut self, row: &Row<'_>, text: &str) {
        let (points, commas) = text.bytes().fold((0, 0), |(points, commas), byte| {
            (points + u32::from(byte == b'.'), commas + u32::from(byte == b','))
        });
        if commas == 0 && (points == 0 || (points == 1 && self.marks.usual.is_some())) {
            return;
        }
        let reads = |mark| parse_number(without_marks(GasUnit::split_from(text).0).0, mark).is_ok();
        match (reads(DecimalMark::Point), reads(DecimalMark::Comma)) {
            (true, false) => witness(&mut self.marks.usual, row, text),
            (false, true) => witness(&mut self.marks.other, row, text),
            (true, true) => witness(&mut self.marks.either, row, text),
            (false, false) => {}
        }
    }

    fn skip(&mut self, row: &Row<'_>, kind: Skipped) {
        self.skipped_count += 1;
        if self.skipped.len() < LISTED {
            let what = match kind {
                Skipped::Header => "the header again".into(),
                Skipped::Total => "a total".into(),
                _ => quoted(row.cells.iter().map(trim).find(|cell| !cell.is_empty()).unwrap_or_default()),
            };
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
        keep_first(&mut self.day_number, later.day_number);
        keep_first(&mut self.without_unit, later.without_unit);
        keep_first(&mut self.too_wide, later.too_wide);
        self.skipped.extend(later.skipped);
        self.skipped.truncate(LISTED);
    }

    /// Whether any row below the header is not data.
    pub(super) fn skips_rows(&self) -> bool {
        self.blank + self.skipped_count > 0
    }

    /// Whether any cell can be read only with a decimal comma.
    pub(super) fn mark_is_shown(&self) -> bool {
        self.marks.other.is_some()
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
        if let Some((row, _)) = &survey.too_wide {
            return Err(file_error(
                "file",
                format!("Row {row} has more than the limit of 1,000 columns. Remove those not needed."),
            ));
        }

        self.layout.narrowest = survey.narrowest.unwrap_or(usize::MAX);
        let mut warnings: Vec<_> = self.layout.misspellings(purpose).collect();
        let dates = match choices.dates {
            Some(order) => order,
            None if survey.dates.decide(
                "date_order",
                ["day-first dates", "month-first dates"],
                false,
                &mut warnings,
            )? =>
            {
                DateOrder::MonthFirst
            }
            None => DateOrder::DayFirst,
        };
        // A workbook's number cells are not ambiguous, whatever they look like once written out.
        if self.layout.sheet.is_some() {
            survey.marks.either.take_if(|(_, text)| !text.contains(',') || survey.marks.other.is_some());
        }
        let mark = match choices.mark {
            Some(mark) => mark,
            None if survey.marks.decide(
                "decimal_mark",
                ["a decimal point", "a decimal comma"],
                self.layout.separator == b';',
                &mut warnings,
            )? =>
            {
                DecimalMark::Comma
            }
            None => DecimalMark::Point,
        };
        if let Some((row, text)) = &survey.day_number {
            warnings.push(format!("Dates such as {text} in row {row} are read as a spreadsheet's day numbers, counted from 1900."));
        }
        if purpose != Purpose::Intervals && self.layout.span() == Some(Role::Month) {
            warnings.push("Each row is priced as its whole calendar month. If the reads fell on other days, add 'from' and 'to'.".into());
        }
        self.layout.spelling = Spelling { dates, mark, day_numbers: true };

        if let Some((row, text)) = &survey.without_unit {
            let column =
                self.layout.columns.iter().find(|column| matches!(column.role, Role::Gas | Role::HourOfDay));
            let name = quoted(column.map_or("", |column| &column.name));
            let message = format!(
                "Column {name} does not give its unit, so {text} in row {row} could be MJ or GJ: a thousandfold difference. Say which it is."
            );
            return Err(file_error("unit", message));
        }
        self.survey = Survey { warnings, ..survey };
        Ok(())
    }
}
