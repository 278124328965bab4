//! Puts a run of rows into columns, under their headers.

use super::rows::{LineOfAmounts, says_no_rate};
use super::{Column, Printed, Row, Table, is_caption, is_heading};
use crate::amount::is_amount;
use crate::source::{Alignment, Cell, Span, TextLine};

/// This many subheadings may stand between a header and the first row.
const MOST_SUBHEADINGS: usize = 3;

pub(super) struct Columns {
    /// Where each column of amounts stands, and its header.
    all: Vec<(Span, String)>,
    /// The other cells of the headers, from the bottom right.
    corner: Vec<Cell>,
    /// False if a row's amounts go to the columns only by their order.
    is_aligned: bool,
}

/// Whether a line starts with the number of a section.
fn is_numbered(line: &TextLine) -> bool {
    line.cells[0].text.len() < 4 && is_amount(&line.cells[0].text)
}

/// The stretches across the page that some rows' amounts cover.
fn spans_of<'r>(rows: impl Iterator<Item = &'r LineOfAmounts<'r>>) -> Vec<Span> {
    let mut all: Vec<Span> = rows.flat_map(|row| &row.amounts).map(|cell| cell.span).collect();
    all.sort_by(|a, b| a.left.total_cmp(&b.left));
    all.dedup_by(|next, last| last.overlaps(*next).then(|| *last = last.with(*next)).is_some());
    all
}

impl Columns {
    /// `earlier` are those of the table just above, which these rows may go on with.
    pub fn of(rows: &[LineOfAmounts<'_>], earlier: Option<&Self>) -> Self {
        let fullest = rows.iter().map(|row| &row.amounts[..]).max_by_key(|all| all.len()).unwrap_or_default();
        // An amount that is merged across columns does not show where any of them is.
        let mut spans = spans_of(rows.iter().filter(|row| row.amounts.len() == fullest.len()));
        let is_under = |cell: &&Cell| spans.iter().any(|span| span.overlaps(cell.span));
        if !rows.iter().flat_map(|row| &row.amounts).all(is_under) {
            spans = spans_of(rows.iter());
        }
        let is_aligned = match rows.iter().map(|row| row.line.alignment).min() {
            Some(Alignment::Exact) => spans.len() >= fullest.len(),
            Some(Alignment::Loose) => spans.len() == fullest.len(),
            _ => false,
        };
        if !is_aligned {
            spans = fullest.iter().map(|cell| cell.span).collect();
        } else if let Some(earlier) =
            earlier.filter(|earlier| earlier.is_aligned && earlier.len() > spans.len())
            && earlier.positions(spans.iter().copied()).is_some()
        {
            spans = earlier.all.iter().map(|&(span, _)| span).collect();
        }
        Self {
            all: spans.into_iter().map(|span| (span, String::new())).collect(),
            corner: Vec::new(),
            is_aligned,
        }
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    /// Takes the headers out of the lines above the rows, and gives back the other lines.
    pub fn take_headers(&mut self, mut above: Vec<TextLine>, rows: &[LineOfAmounts<'_>]) -> Vec<TextLine> {
        let labels: Vec<Span> =
            rows.iter().take(20).flat_map(|row| &row.labels).map(|cell| cell.span).collect();
        let (mut has_header, mut was_bare) = (false, false);
        for (distance, at) in (0..above.len()).rev().enumerate() {
            let line = &above[at];
            if distance == 0 && self.take_in_order(line, rows) {
                above.remove(at);
                break;
            }
            if !self.is_aligned || !is_heading(line) || is_caption(&line.text()) || is_numbered(line) {
                break;
            }
            let is_taken = line.alignment != Alignment::None && self.take_line(line, &labels);
            // The header of the labels may be centred between two lines of the others.
            let is_short = line.text().split(' ').count() <= 3 && !was_bare;
            if !is_taken && if has_header { !is_short } else { distance >= MOST_SUBHEADINGS } {
                break;
            }
            // A header that is alone on its line may be centred over the whole table.
            if is_taken && (line.cells.len() > 1 || self.len() == 1) {
                above.remove(at);
            }
            (has_header, was_bare) = (has_header || is_taken, !is_taken);
        }
        above
    }

    /// Spaces that only part a line's cells do not line them up, so they are counted instead.
    fn take_in_order(&mut self, line: &TextLine, rows: &[LineOfAmounts<'_>]) -> bool {
        let Some(corner) = line.cells.len().checked_sub(self.len()).filter(|_| self.len() > 1) else {
            return false;
        };
        let is_last = |row: &LineOfAmounts<'_>| row.line.cells.last() == row.amounts.last().copied();
        let fits = corner == 0 && !self.is_aligned || rows.iter().all(|row| row.labels.len() == corner);
        if line.alignment != Alignment::Loose || !fits || !rows.iter().all(is_last) || !is_heading(line) {
            return false;
        }
        self.all.iter_mut().zip(&line.cells[corner..]).for_each(|(own, cell)| own.1.clone_from(&cell.text));
        let over = |(cell, label): (&Cell, &&Cell)| Cell { span: label.span, ..cell.clone() };
        self.corner = line.cells[..corner].iter().zip(&rows[0].labels).map(over).rev().collect();
        true
    }

    /// Puts each cell of a line over its columns, if any cell has some.
    fn take_line(&mut self, line: &TextLine, labels: &[Span]) -> bool {
        let mut others = Vec::new();
        for cell in line.cells.iter().rev() {
            let mut under: Vec<usize> =
                (0..self.len()).filter(|&at| self.all[at].0.overlaps(cell.span)).collect();
            let is_over_label = labels.iter().any(|label| label.overlaps(cell.span));
            let is_after_label = labels.iter().any(|label| label.right <= cell.span.left);
            if line.cells.len() == 1 && (is_over_label || under.len() > 1 || !is_after_label) {
                return false;
            }
            if under.is_empty() && !is_over_label && is_after_label {
                under.extend(self.nearest(cell.span, line));
            }
            others.extend(under.is_empty().then(|| cell.clone()));
            for at in under {
                self.all[at].1 = format!("{} {}", cell.text, self.all[at].1).trim_end().into();
            }
        }
        let is_taken = others.len() < line.cells.len();
        self.corner.extend(others.into_iter().filter(|_| is_taken));
        is_taken
    }

    /// The column that a header is set beside, as one flush left is beside figures flush right.
    /// A column that has a header of its own on the line takes no other.
    fn nearest(&self, header: Span, line: &TextLine) -> Option<usize> {
        let gap = |at: &usize| (self.all[*at].0.left - header.right).max(header.left - self.all[*at].0.right);
        let is_free = |at: &usize| !line.cells.iter().any(|cell| cell.span.overlaps(self.all[*at].0));
        (0..self.len()).min_by(|a, b| gap(a).total_cmp(&gap(b))).filter(is_free)
    }

    /// The column that each of some cells stands in, unless that cannot be told.
    fn positions(&self, cells: impl Iterator<Item = Span>) -> Option<Vec<usize>> {
        let column_of = |cell| {
            let mut under = (0..self.len()).filter(|&at| self.is_aligned && self.all[at].0.overlaps(cell));
            under.next().filter(|_| under.next().is_none())
        };
        cells.map(column_of).collect::<Option<Vec<_>>>().filter(|all| all.is_sorted_by(|a, b| a < b))
    }

    fn corner_over(&self, is_wanted: impl Fn(&&Cell) -> bool) -> String {
        self.corner.iter().rev().filter(is_wanted).map(|cell| &*cell.text).collect::<Vec<_>>().join(" ")
    }

    fn row(&self, row: &LineOfAmounts<'_>, labels: &[&Cell]) -> Row {
        let is_full = row.amounts.len() == self.len();
        let positions = self.positions(row.amounts.iter().map(|cell| cell.span)).filter(|_| !is_full);
        let mut cells = vec![Printed::default(); self.len()];
        for (at, &cell) in row.amounts.iter().enumerate() {
            cells[positions.as_ref().map_or(at, |all| all[at])] = cell.into();
        }
        let label = |&cell: &&Cell| (cell.into(), self.corner_over(|header| header.span.overlaps(cell.span)));
        Row {
            place: row.line.place.clone(),
            labels: labels.iter().filter(|cell| !says_no_rate(cell)).map(label).collect(),
            cells,
            is_out_of_line: !is_full && positions.is_none(),
        }
    }

    pub fn table(&self, lines: &[LineOfAmounts<'_>]) -> Table {
        let mut labels: Vec<&Cell> = Vec::new();
        let mut rows = Vec::new();
        for line in lines {
            // A label that is merged down its column is printed only on its first row.
            let start =
                line.labels.first().or(line.amounts.first()).map_or(f32::MIN, |first| first.span.left);
            labels.retain(|above| self.is_aligned && above.span.right <= start);
            labels.extend(&line.labels);
            rows.push(self.row(line, &labels));
        }
        let start =
            lines.iter().filter_map(|line| line.labels.first()).map(|cell| cell.span.left).reduce(f32::min);
        let column = |(at, (span, header)): (usize, &(Span, String))| Column {
            header: header.clone(),
            is_numbering: start.is_some_and(|start| span.right <= start)
                && rows.iter().all(|row| !row.cells[at].text.contains(['$', 'c'])),
        };
        let columns = self.all.iter().enumerate().map(column).collect();
        Table { corner: self.corner_over(|_| true), columns, rows, ..Table::default() }
    }
}
