//! The first pass over a file. Date order and decimal mark are decided once for the whole file, and
//! the row that decides them may be the last.

use std::collections::HashSet;

use gas_tariff_model::Error;
use gas_tariff_model::locale::Locale;
use gas_tariff_model::subject::CellKind;
use gas_tariff_model::value::text::{quoted, trim};
use gas_tariff_model::value::{DateOrder, DecimalMark, parse_day_number, parse_number};
use gas_tariff_pricing::diagnostics::{Warning, WarningKind};

use super::clues::{DateClues, Found, MarkClues, period_in};
use super::skip::RowKind;
use super::{
    Choices, Chunk, Column, ColumnsError, Layout, MAX_COLUMNS, Purpose, Role, Row, Run, SheetError, Table,
};
use crate::cell::{Clock, Figure, dates_in, month_of, spells_date, spells_period, zone_offset};
use crate::sheet::workbook::UNCALCULATED;

/// Skipped rows are listed up to this many, and counted after that.
const LISTED: usize = 40;

/// What the first pass found.
#[derive(Debug, Clone, Default)]
pub struct Survey {
    /// The number of data rows.
    pub rows: u32,
    /// What was decided or assumed, and could be wrong.
    pub warnings: Vec<Warning>,
    /// The number of blank rows.
    pub blank: u32,
    /// The totals, remarks and repeated headers.
    pub skipped_count: u32,
    /// Whether any figure is marked as an actual or estimated read, as "250E" is.
    pub has_read_marks: bool,
    pub(super) skipped: Vec<String>,
    pub(super) legacy: bool,
    pub(super) marks: MarkClues,
    dates: DateClues,
    without_unit: Found,
    unknown_zone: Found,
    dashes_are_zones: bool,
    /// The first thing that stops the file being read at all.
    problem: Option<Error>,
    narrowest: Option<usize>,
    /// What rows that are named like totals would be the totals of.
    totalled: HashSet<String>,
    /// For each date order, whether any row runs otherwise than from the first of a month to another.
    has_other_ends: [bool; 2],
}

fn lacks_unit(column: &Column) -> bool {
    matches!(column.role, Role::Gas | Role::HourOfDay) && column.unit.is_none()
}

impl Survey {
    fn of(layout: &Layout, chunk: &Chunk) -> Self {
        let mut survey = Self { legacy: chunk.legacy, ..Self::default() };
        if layout.sheet.is_none() {
            survey.problem =
                chunk.rows_of_many_lines().find_map(|(row, text)| stray_quote(layout, row, text));
        }
        let numbers = layout.positions_where(|column| column.role.kind() == CellKind::Number);
        let mut unitless =
            layout.positions_where(|column| lacks_unit(column) && !layout.has_any(&[Role::Unit]));
        unitless.retain(|&at| layout.qualifiers[at].unit.is_none());
        let span = layout.span().and_then(|role| layout.position(role));
        layout.rows(chunk, |row, kind| {
            if !kind.is_data() {
                return survey.skip(row, kind);
            }
            survey.rows += 1;
            survey.narrowest = Some(row.cells.count().min(survey.narrowest.unwrap_or(usize::MAX)));
            let in_span = span.and_then(|at| dates_in(row.cell(at))).into_iter().flatten();
            survey.dates.see(row, layout.date_columns.iter().map(|&at| row.cell(at)).chain(in_span));
            for &at in &numbers {
                let figure = Figure::read(row.cell(at));
                survey.marks.see(row.number, figure);
                survey.has_read_marks |= figure.read_type.is_some();
                if unitless.contains(&at) && !figure.number.is_empty() && figure.unit.is_none() {
                    survey.without_unit.see(row.number, figure.number);
                }
            }
            if kind == RowKind::NamedLikeTotal {
                survey.totalled.insert(row.totalled());
            }
            survey.see_ends(row);
            survey.see_zones(row);
            if survey.problem.is_none() {
                survey.problem = problem_of(row);
            }
        });
        survey
    }

    #[inline]
    fn see_ends(&mut self, row: &Row<'_>) {
        for (order, has_other) in
            [DateOrder::DayFirst, DateOrder::MonthFirst].into_iter().zip(&mut self.has_other_ends)
        {
            *has_other = *has_other
                || !period_in(row, order).is_some_and(|period| {
                    (period.from < period.to || row.layout.hides_months)
                        && period.from.day() == 1
                        && period.to.day() == 1
                });
        }
    }

    #[inline]
    fn see_zones(&mut self, row: &Row<'_>) {
        let zone = row.text(Role::TimeZone);
        let has_time = || {
            !row.text(Role::Time).is_empty()
                || row.layout.date_columns.iter().any(|&at| row.cell(at).contains(':'))
        };
        if !zone.is_empty() && zone_offset(zone).is_none() && has_time() {
            self.unknown_zone.see(row.number, zone);
        }
        for text in row.layout.date_columns.iter().map(|&at| row.cells.get(at)) {
            let ends_like_zone = matches!(text.as_bytes(), [.., b'0'..=b'9', b'-', _, _, b':', _, _]);
            self.dashes_are_zones |= ends_like_zone && Clock::read(text).is_some_and(Clock::is_no_range);
        }
    }

    fn skip(&mut self, row: &Row<'_>, kind: RowKind) {
        let name = || row.layout.row_name(row.number);
        let what = match kind {
            RowKind::Header => "the header again".into(),
            RowKind::Total => "a total".into(),
            RowKind::Remark => quoted(row.cells.iter().map(trim).find(|cell| !cell.is_empty()).unwrap_or("")),
            RowKind::OtherHeader => {
                self.problem.get_or_insert_with(|| ColumnsError::OtherHeader { row: name() }.into());
                return;
            }
            _ => return self.blank += 1,
        };
        self.skipped_count += 1;
        if self.skipped.len() < LISTED {
            self.skipped.push(format!("row {} ({what})", name()));
        }
    }

    fn merge(&mut self, later: Self) {
        self.rows += later.rows;
        self.narrowest = self.narrowest.into_iter().chain(later.narrowest).min();
        self.blank += later.blank;
        self.skipped_count += later.skipped_count;
        self.legacy |= later.legacy;
        self.has_read_marks |= later.has_read_marks;
        self.dates.merge(later.dates);
        self.marks.merge(later.marks);
        self.without_unit.merge(later.without_unit);
        self.unknown_zone.merge(later.unknown_zone);
        self.dashes_are_zones |= later.dashes_are_zones;
        self.problem = self.problem.take().or(later.problem);
        self.totalled.extend(later.totalled);
        self.has_other_ends = [0, 1].map(|order| self.has_other_ends[order] || later.has_other_ends[order]);
        self.skipped.extend(later.skipped);
        self.skipped.truncate(LISTED);
    }
}

#[inline]
fn problem_of(row: &Row<'_>) -> Option<Error> {
    if row.cells.count() > MAX_COLUMNS {
        return Some(SheetError::TooManyColumns { row: row.number }.into());
    }
    row.layout.sheet.as_ref()?;
    let mut columns = row.layout.columns.iter().zip(row.cells.iter());
    let (column, _) = columns.find(|&(column, cell)| column.role != Role::Ignore && cell == UNCALCULATED)?;
    Some(
        ColumnsError::Uncalculated { row: row.layout.row_name(row.number), header: column.name.clone() }
            .into(),
    )
}

/// A cell may hold several lines. If they are rows in their own right, its quote was never meant.
fn stray_quote(layout: &Layout, row: u32, text: &str) -> Option<Error> {
    let is_data = |cell: &str| {
        let cell = trim(cell).trim_matches('"');
        if layout.date_columns.is_empty() {
            parse_number(cell, DecimalMark::Point).is_ok()
        } else {
            spells_date(cell)
                || spells_period(cell)
                || month_of(cell).is_some()
                || parse_day_number(cell).is_some()
        }
    };
    let least_cells = layout.columns.iter().rposition(|column| column.role != Role::Ignore)? + 1;
    let dates = layout.start().into_iter().chain(layout.end()).chain(layout.date_columns.first().copied());
    // The quote may have been meant to hold a separator, so the first line's cells need not line up.
    // Nor need those of a line that has a whole row's cells before the closing quote.
    let is_row = |&(index, line): &(usize, &str)| {
        let cells: Vec<_> = line.split(char::from(layout.separator)).collect();
        let lines_up = || dates.clone().all(|at| is_data(cells[at]));
        let quoted_cells: Vec<_> = cells.iter().take_while(|cell| !cell.contains('"')).collect();
        let is_whole = || quoted_cells.len() >= least_cells && quoted_cells.iter().any(|cell| is_data(cell));
        cells.len() >= least_cells
            && cells.iter().any(|cell| is_data(cell))
            && (index == 0 || lines_up() || is_whole())
    };
    let rows = text.split(['\n', '\r']).enumerate().filter(is_row).count();
    (rows > usize::from(row > layout.header_row)).then(|| SheetError::StrayQuote { row, rows }.into())
}

impl Table<'_> {
    pub(super) fn scan(&mut self, choices: &Choices, run: &Run<'_>) -> Result<(), Error> {
        let mut survey = self.survey_rows(choices, run)?;
        if !survey.totalled.is_empty() {
            self.find_totals(std::mem::take(&mut survey.totalled), &run.uncounted())?;
        }
        if !self.layout.total_rows.is_empty() {
            survey = self.survey_rows(choices, &run.uncounted())?;
        }
        let layout = &self.layout;
        if let Some((row, text)) = survey.without_unit.first.take()
            && let Some(column) = layout.columns.iter().find(|column| lacks_unit(column))
        {
            return Err(ColumnsError::NoUnit {
                header: column.name.clone(),
                text,
                row: layout.row_name(row),
            }
            .into());
        }
        let periods = survey.doubts_about_dates(layout)?;
        survey.warnings = [layout.warnings.clone(), layout.misspellings(), survey.warnings, periods].concat();
        self.survey = survey;
        Ok(())
    }

    /// Reads every row, and settles the layout's date order and decimal mark.
    fn survey_rows(&mut self, choices: &Choices, run: &Run<'_>) -> Result<Survey, Error> {
        let mut survey = Survey::default();
        let merge = |later| {
            survey.merge(later);
            survey.problem.take().map_or(Ok(()), Err)
        };
        self.map_chunks(run, || (), |(), layout, chunk| Survey::of(layout, chunk), merge)?;
        let Survey { dates, marks, warnings, .. } = &mut survey;
        let dates = choices.dates.map_or_else(|| dates.decide(&self.layout, warnings), Ok)?;
        let mark = choices.mark.map_or_else(|| marks.decide(&self.layout, warnings), Ok)?;
        self.layout.locale = Locale { dates, mark, day_numbers: true };
        self.layout.dashes_are_zones = survey.dashes_are_zones;
        self.layout.narrowest = survey.narrowest.unwrap_or(usize::MAX);
        Ok(survey)
    }
}

impl Survey {
    fn doubts_about_dates(&self, layout: &Layout) -> Result<Vec<Warning>, Error> {
        let mut warnings = Vec::new();
        if let Some((row, text)) = &self.dates.day_number.first {
            warnings.push(WarningKind::FileLayout.says(format!(
                "Dates such as {} in row {} are read as a spreadsheet's day numbers, counted from {}.",
                quoted(text),
                layout.row_name(*row),
                if layout.is_1904 { 1904 } else { 1900 }
            )));
        }
        if let Some((row, text)) = &self.unknown_zone.first {
            let (row, text) = (layout.row_name(*row), quoted(text));
            warnings.push(WarningKind::FileLayout.says(format!(
                "The time zone {text} in row {row} is not known, so its times are read as the network's \
                 own. If that is wrong, write the time zone as an offset, such as +10:00."
            )));
        }
        if layout.purpose != Purpose::Intervals && layout.span() == Some(Role::Month) {
            warnings.push(WarningKind::FileLayout.says(
                "Each row is priced as its whole calendar month. \
                 If the reads fell on other days, add 'from' and 'to'.",
            ));
        }
        let has_other_ends = self.has_other_ends[usize::from(layout.locale.dates == DateOrder::MonthFirst)];
        if let Some(at) = layout.position(Role::To).filter(|&at| !layout.qualifiers[at].is_certain)
            && self.rows > 0
            && !has_other_ends
        {
            let header = layout.columns[at].name.clone();
            if layout.hides_months {
                return Err(ColumnsError::MonthsOrDays { header }.into());
            }
            warnings.push(WarningKind::FileLayout.says(format!(
                "Every period ends on the first of a month, and that day is charged. \
                 If it should not be, mark column {} as {}.",
                quoted(&header),
                Role::DayAfter.both_names()
            )));
        }
        Ok(warnings)
    }
}
