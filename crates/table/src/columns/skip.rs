//! Tells data from the blank rows, totals, remarks and repeated headers among it.

use gas_tariff_model::subject::CellKind;
use gas_tariff_model::value::names;
use gas_tariff_model::value::text::trim;

use super::synonyms::guess;
use super::total_rows::{is_invoice_footer, is_undated_total};
use super::wording::Wording;
use super::{Cells, Chunk, Layout, Purpose, Role, Row};
use crate::sheet::workbook::UNCALCULATED;

/// A row that is a header shows it within so many cells.
const TELLING_CELLS: usize = 40;

/// What a row below the header is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum RowKind {
    Data,
    /// Data whose name has the word "total", and which other rows may yet show to be one.
    NamedLikeTotal,
    Blank,
    Header,
    /// The header of a table with other columns.
    OtherHeader,
    Total,
    Remark,
}

impl RowKind {
    #[inline]
    pub fn is_data(self) -> bool {
        matches!(self, Self::Data | Self::NamedLikeTotal)
    }
}

impl Layout {
    /// Visits each data row of a chunk.
    #[inline]
    pub fn data_rows(&self, chunk: &Chunk, mut visit: impl FnMut(&Row<'_>)) {
        self.rows(chunk, |row, kind| {
            if kind.is_data() {
                visit(row);
            }
        });
    }

    #[inline]
    pub(super) fn rows(&self, chunk: &Chunk, mut visit: impl FnMut(&Row<'_>, RowKind)) {
        let mut cells = Cells::new(self.separator);
        for (number, text) in chunk.rows().filter(|(number, _)| *number > self.header_row) {
            let row = Row { number, cells: cells.split(text), layout: self };
            let starts_with_digit = |&at: &usize| row.cells.get(at).starts_with(|c: char| c.is_ascii_digit());
            let dated = self.date_columns.iter().any(starts_with_digit);
            visit(&row, if dated { row.data_or_total() } else { row.kind() });
        }
    }
}

impl Row<'_> {
    /// Only a row that could not be a site's own is skipped; a doubtful one stays, and gets an error.
    fn kind(&self) -> RowKind {
        let mut filled = self.cells.iter().map(trim).filter(|cell| !cell.is_empty());
        let Some(first) = filled.clone().next() else { return RowKind::Blank };
        let has_date = |&at: &usize| {
            let role = self.layout.columns[at].role;
            self.read_date(role, self.cell(at)).is_ok()
                || self.span(role).is_ok_and(|period| period.is_some())
        };
        if self.layout.date_columns.iter().any(has_date) {
            return self.data_or_total();
        }
        if filled.clone().all(|cell| cell.bytes().all(|byte| b"-=_+`$".contains(&byte))) {
            return RowKind::Blank;
        }
        if let Some(header) = self.as_header() {
            return header;
        }
        let alone = filled.clone().count() == 1;
        let names_a_site =
            self.cells.count() > 1 && [Role::Mirn, Role::Site].iter().any(|&role| self.text(role) == first);
        let is_sentence = first.contains(':')
            || first.starts_with(['(', '*'])
            || first.ends_with('.')
            || first.split(' ').count() >= if names_a_site { 5 } else { 2 };
        let is_comment = first.starts_with('#') && !first.starts_with("#N/A") && first != UNCALCULATED;
        if is_comment && (alone || first.starts_with("# "))
            || (alone && is_sentence && self.layout.columns.len() > 1)
        {
            return RowKind::Remark;
        }
        let is_footer = self.layout.purpose == Purpose::Invoice && is_invoice_footer(first);
        if is_footer || filled.any(is_undated_total) { RowKind::Total } else { self.data_or_total() }
    }

    /// A report repeats its header on each page. Exports that were joined may each have their own.
    fn as_header(&self) -> Option<RowKind> {
        let layout = self.layout;
        let used = || layout.columns.iter().enumerate().filter(|(_, column)| column.role != Role::Ignore);
        let repeats = |line: &Vec<String>| {
            let is_same =
                |at: usize| names::same(line.get(at).map_or("", String::as_str), self.cells.get(at));
            used().all(|(at, _)| is_same(at)) && used().any(|(at, _)| !self.cell(at).is_empty())
        };
        if layout.header_lines.iter().any(repeats) {
            return Some(RowKind::Header);
        }
        if self.cells.iter().any(|cell| cell.starts_with(|c: char| c.is_ascii_digit())) {
            return None;
        }
        let role_at = |at: usize| guess(self.cell(at), layout.purpose).map(|guess| guess.role);
        let cells = 0..self.cells.count().min(TELLING_CELLS);
        let roles: Vec<_> = cells.filter(|&at| !self.cell(at).is_empty()).filter_map(role_at).collect();
        let wanted = if layout.date_columns.is_empty() { CellKind::Number } else { CellKind::Date };
        if roles.len() < 2 || !roles.iter().any(|role| role.kind() == wanted) {
            return None;
        }
        let means_the_same = |at: usize| {
            let role = layout.columns[at].role;
            role_at(at) == Some(role)
                && Wording::of(self.cell(at)).qualifiers.read_alike(&layout.qualifiers[at], role)
        };
        Some(if used().all(|(at, _)| means_the_same(at)) { RowKind::Header } else { RowKind::OtherHeader })
    }
}
