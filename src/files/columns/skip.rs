//! Tells data from the blank rows, totals, remarks and repeated headers among it.

use super::{Cells, Chunk, Layout, Role, Row};
use crate::value::names;
use crate::value::text::trim;

/// A row below the header that is not data.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Skipped {
    Blank,
    Header,
    Total,
    Remark,
}

impl Layout {
    /// Visits each data row of a chunk.
    #[inline]
    pub fn data_rows(&self, chunk: &Chunk, mut visit: impl FnMut(&Row<'_>)) {
        self.rows(chunk, |row, skipped| {
            if skipped.is_none() {
                visit(row);
            }
        });
    }

    #[inline]
    pub(super) fn rows(&self, chunk: &Chunk, mut visit: impl FnMut(&Row<'_>, Option<Skipped>)) {
        let mut cells = Cells::new(self.separator);
        for (number, text) in chunk.rows().filter(|(number, _)| *number > self.header_row) {
            let row = Row { number, cells: cells.split(text), layout: self };
            let starts_with_digit = |&at: &usize| row.cells.get(at).starts_with(|c: char| c.is_ascii_digit());
            let dated = self.date_columns.iter().any(starts_with_digit);
            visit(&row, if dated { row.dated_total() } else { row.skipped() });
        }
    }
}

fn says_total(text: &str) -> bool {
    ["total", "totals", "subtotal", "grandtotal"].iter().any(|word| names::same(text, word))
}

/// As in "Sum", "July total" or "Total (GJ)". "Dim Sum" is a restaurant.
fn is_total(cell: &str) -> bool {
    let label = cell.split_once([':', '(']).map_or(cell, |(label, _)| label);
    says_total(label) || names::same(label, "sum") || cell.rsplit(' ').next().is_some_and(says_total)
}

impl Row<'_> {
    /// A total may carry the dates that it spans. A site called Total has its own MIRN or tariff.
    #[inline]
    fn dated_total(&self) -> Option<Skipped> {
        let is_label = |at: usize| {
            let cell = self.cells.get(at).trim_ascii_start();
            matches!(cell.as_bytes(), [b'T' | b't' | b'S' | b's' | b'G' | b'g', ..]) && says_total(cell)
        };
        let names_a_site = |role| !self.text(role).is_empty() && !says_total(self.text(role));
        let labelled = is_label(0) || self.layout.position(Role::Site).is_some_and(is_label);
        (labelled && ![Role::Mirn, Role::Tariff].into_iter().any(names_a_site)).then_some(Skipped::Total)
    }

    /// Only a row that could not be a site's own is skipped; a doubtful one stays, and gets an error.
    fn skipped(&self) -> Option<Skipped> {
        let mut filled = self.cells.iter().map(trim).filter(|cell| !cell.is_empty());
        let Some(first) = filled.clone().next() else { return Some(Skipped::Blank) };
        let has_date = |at: &usize| self.layout.spelling.read_date(Role::Date, self.cells.get(*at)).is_ok();
        if self.layout.date_columns.iter().any(has_date) {
            return self.dated_total();
        }
        if filled.clone().all(|cell| cell.bytes().all(|byte| b"-=_+`$".contains(&byte))) {
            return Some(Skipped::Blank);
        }
        let mut columns = self.layout.columns.iter().enumerate();
        if columns
            .all(|(at, column)| column.role == Role::Ignore || names::same(&column.name, self.cells.get(at)))
        {
            return Some(Skipped::Header);
        }
        let alone = filled.clone().count() == 1;
        let names_a_site =
            self.cells.count() > 1 && [Role::Mirn, Role::Site].iter().any(|&role| self.text(role) == first);
        let is_sentence = first.contains(':')
            || first.starts_with(['(', '*'])
            || first.ends_with('.')
            || first.split(' ').count() >= if names_a_site { 5 } else { 2 };
        if first.starts_with('#') && !first.starts_with("#N/A") && (alone || first.starts_with("# "))
            || (alone && is_sentence && self.layout.columns.len() > 1)
        {
            return Some(Skipped::Remark);
        }
        filled.any(is_total).then_some(Skipped::Total)
    }
}
