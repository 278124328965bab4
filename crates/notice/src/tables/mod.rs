//! A notice as its own tables and its other text, before anything in them is given a meaning.
//!
//! The tables do not depend on the network or the guide, and a draft stores them. So an answer about a
//! row or a column always means the same one.

mod columns;
mod rows;
mod sentences;

use std::collections::HashSet;
use std::ops::Range;

use columns::Columns;
use gas_tariff_model::Error;
use gas_tariff_model::value::text::{listed, quoted};
use rows::LineOfAmounts;
use serde::{Deserialize, Serialize};

use super::amount::amounts_in;
use super::error::NoticeError;
use super::source::{Alignment, Cell, Flaw, Source, TextLine, within};
use super::words::{is_prose, words};

/// The most cells of amounts, blank ones too.
const MOST_CELLS: usize = 20_000;
/// A heading further than this above a table says nothing of it.
const FAR_LINES: usize = 40;

/// The tables and the text of a notice.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Notice {
    pub(super) tables: Vec<Table>,
    /// Every line but the tables' amounts, in order, each with its place.
    pub(super) text: Vec<(String, String)>,
    /// What may be wrong with the file as a whole.
    pub(super) cautions: Vec<String>,
}

/// A run of rows that have amounts.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Table {
    /// The captions and subheadings since the table before, from the top down.
    pub headings: Vec<String>,
    /// The headers of the columns that have no amounts.
    pub corner: String,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    pub gap: Gap,
    /// The lines of the text between it and the next table.
    pub notes: Range<usize>,
    /// True for the table that gathers the amounts in sentences.
    pub is_sentences: bool,
}

/// What stands between a table and the one before it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(super) enum Gap {
    /// Only subheadings, or a new page.
    Close,
    /// A caption or a sentence.
    Apart,
    /// Many lines, or the start of a sheet.
    #[default]
    Far,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Column {
    pub header: String,
    /// True if it stands before the labels, and has no sign of money.
    pub is_numbering: bool,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Row {
    /// As in "Page 3".
    pub place: String,
    /// Its cells that have no amount, each with its column's header.
    pub labels: Vec<(Printed, String)>,
    /// One for each column.
    pub cells: Vec<Printed>,
    /// True if it has fewer amounts than there are columns, and nothing shows which columns they are in.
    pub is_out_of_line: bool,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Printed {
    pub text: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub flaw: Option<Flaw>,
}

impl From<&Cell> for Printed {
    fn from(cell: &Cell) -> Self {
        Self { text: cell.text.clone(), flaw: cell.flaw.clone() }
    }
}

impl Row {
    pub fn label(&self) -> String {
        self.labels.iter().map(|(label, _)| &*label.text).collect::<Vec<_>>().join(" ")
    }
}

/// Whether a line is a caption, a header or a subheading, or a sentence that introduces a table.
fn is_heading(line: &TextLine) -> bool {
    let [only] = &line.cells[..] else { return !line.cells.iter().any(|cell| is_prose(&cell.text)) };
    let text = &only.text;
    let count = text.split(' ').count();
    let introduces = text.ends_with(':') || text.contains(" below") || text.contains(" following ");
    let is_fragment = text.starts_with(char::is_lowercase) && (count > 4 || text.ends_with('.'));
    let outside =
        text.split_once(" (").filter(|_| text.ends_with(')')).map_or(&**text, |(outside, _)| outside);
    introduces && count <= 30 || !(is_prose(outside) || is_fragment || text.starts_with("- "))
}

fn is_caption(text: &str) -> bool {
    let text = text.to_lowercase();
    text.starts_with("table ") && !text.contains("cont")
}

/// Whether each line is a page's running head or foot: it numbers the page, or starts or ends several.
fn find_furniture(lines: &[TextLine], is_row: &[bool], has_pages: bool) -> Vec<bool> {
    let is_at_edge = |at: usize| {
        let mut beside = [at.wrapping_sub(1), at + 1].into_iter().map(|at| lines.get(at));
        has_pages
            && lines[at].cells.len() == 1
            && beside.any(|line| line.is_none_or(|line| line.place != lines[at].place))
    };
    let edges: Vec<_> = (0..lines.len()).filter(|&at| is_at_edge(at)).map(|at| lines[at].text()).collect();
    let is_furniture = |at: usize| {
        let text = lines[at].text();
        let words = words(&text);
        let numbers_page =
            words.len() < 20 && words.windows(2).any(|pair| pair[0].is("page") && pair[1].is_digits());
        numbers_page || is_at_edge(at) && edges.iter().filter(|&other| *other == text).count() > 1
    };
    (0..lines.len()).map(|at| !is_row[at] && is_furniture(at)).collect()
}

/// The cells of some lines that start on one side of a place across the page.
fn side_of(lines: &[TextLine], is_on_side: impl Fn(&Cell) -> bool) -> Vec<TextLine> {
    let side = |line: &TextLine| TextLine {
        cells: line.cells.iter().filter(|cell| is_on_side(cell)).cloned().collect(),
        ..line.clone()
    };
    lines.iter().map(side).filter(|line| !line.cells.is_empty()).collect()
}

/// A run of rows and the lines above it, as one table or as two that stand side by side.
fn parts_of(above: Vec<TextLine>, run: &[TextLine]) -> Vec<(Vec<TextLine>, Vec<TextLine>)> {
    let aligned = run.iter().filter(|line| line.alignment == Alignment::Exact);
    let gutters: Vec<f32> = aligned.filter_map(|line| LineOfAmounts::of(line).second_label()).collect();
    let Some(gutter) = gutters.iter().copied().reduce(f32::max).filter(|_| gutters.len() > 1) else {
        return vec![(above, run.to_vec())];
    };
    let side = |lines, is_left| side_of(lines, |cell| (cell.span.left < gutter) == is_left);
    [true, false].map(|is_left| (side(&above, is_left), side(run, is_left))).into()
}

fn gap_of(between: &[TextLine]) -> Gap {
    if between.len() > FAR_LINES || between.iter().any(|line| line.starts_sheet) {
        Gap::Far
    } else if between.iter().any(|line| !is_heading(line) || is_caption(&line.text())) {
        Gap::Apart
    } else {
        Gap::Close
    }
}

/// Whether each table's caption is under it.
fn are_captions_below(lines: &[TextLine], is_row: &[bool]) -> bool {
    let captions: Vec<_> = (0..lines.len()).filter(|&at| is_caption(&lines[at].text())).collect();
    let starts_at_one =
        captions.first().is_some_and(|&at| lines[at].text().split([' ', ':', '.']).nth(1) == Some("1"));
    let is_last_below = captions.last().is_some_and(|&last| !is_row[last..].contains(&true));
    captions.iter().all(|&at| at > 0 && is_row[at - 1]) && (starts_at_one || is_last_below)
}

fn cautions(source: &Source) -> Vec<String> {
    let on_pages = |pages: &[usize], text: &str| {
        (!pages.is_empty()).then(|| format!("{text}: {}.", listed(pages.iter().take(10), "and")))
    };
    let hidden = "The workbook has hidden or struck-out cells, which are read like the others.";
    let all = [
        on_pages(&source.picture_pages, "Any rates in the pictures on these pages could not be read"),
        on_pages(&source.damaged_pages, "These pages are damaged, so rates may be missing or misread"),
        on_pages(&source.scanned_pages, "These pages are scans, so a figure may have been misread"),
        source.has_hidden_cells.then(|| hidden.into()),
    ];
    all.into_iter().flatten().collect()
}

impl Notice {
    /// Reads text: plain, copied from a PDF, a web page or a spreadsheet, or CSV.
    pub fn from_text(text: &str) -> Result<Self, Error> {
        Self::of(&Source::from_text(text)?)
    }

    /// Reads a PDF, a workbook, a saved web page or text. A PDF needs the feature `pdf`.
    ///
    /// # Panics
    ///
    /// The PDF library may panic or run for long on a damaged file, so call this where that can be
    /// survived: in another process or a worker.
    #[cfg(feature = "files")]
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::of(&Source::from_bytes(bytes)?)
    }

    fn add_text(&mut self, lines: &[TextLine]) {
        self.text.extend(lines.iter().map(|line| (line.place.clone(), line.text())));
        if let Some(last) = self.tables.last_mut() {
            last.notes.end = self.text.len();
        }
    }

    /// `spoken` are the lines above the table that are no part of its headers.
    fn add_table(&mut self, mut table: Table, spoken: &[TextLine]) {
        self.add_text(spoken);
        let headers = [&table.corner].into_iter().chain(table.columns.iter().map(|column| &column.header));
        let place = &table.rows[0].place;
        self.text.extend(headers.map(|header| (place.clone(), format!("{header} ;"))));
        self.text.extend(table.rows.iter().map(|row| (row.place.clone(), format!("{} ;", row.label()))));
        table.notes = self.text.len()..self.text.len();
        self.tables.push(table);
    }

    /// Adds a caution for the first few lines that are neither rows nor headers, but look like rows.
    fn doubt_rows_of_words(&mut self, lines: &[TextLine], is_row: &[bool], is_furniture: &[bool]) {
        let spoken: HashSet<_> = self.text.iter().map(|(_, text)| text).collect();
        let lacks_amounts = |&at: &usize| {
            !is_row[at]
                && !is_furniture[at]
                && rows::lacks_amounts(&lines[at], is_row[at - 1].then(|| &lines[at - 1]))
                && spoken.contains(&lines[at].text())
        };
        let caution = |at: usize| {
            format!("{} has no amount, so it was not read: {}.", lines[at].place, quoted(&lines[at].text()))
        };
        self.cautions.extend((1..lines.len()).filter(lacks_amounts).take(3).map(caution));
    }

    fn of(source: &Source) -> Result<Self, Error> {
        let lines = &source.lines;
        let is_row = rows::find(lines);
        let run_end = |from: usize, of_rows: bool| {
            (from..lines.len()).find(|&at| is_row[at] != of_rows).unwrap_or(lines.len())
        };
        let are_captions_below = are_captions_below(lines, &is_row);
        let is_furniture = find_furniture(lines, &is_row, source.has_pages);
        let mut notice = Self { cautions: cautions(source), ..Self::default() };
        let (mut start, mut first, mut cells, mut earlier) = (0, run_end(0, false), 0, None);
        while first < lines.len() {
            let end = run_end(first, true);
            let (furniture, between): (Vec<_>, Vec<_>) = (start..first).partition(|&at| is_furniture[at]);
            let [furniture, between] = [furniture, between]
                .map(|all| all.into_iter().map(|at| lines[at].clone()).collect::<Vec<_>>());
            let sheet = between.iter().rposition(|line| line.starts_sheet).unwrap_or(0);
            let (far, near) = between.split_at(between.len().saturating_sub(FAR_LINES).max(sheet));
            notice.add_text(&[far, &furniture].concat());
            let is_own = |line: &&TextLine| !(are_captions_below && is_caption(&line.text()));
            let below = lines.get(end).filter(|line| are_captions_below && is_caption(&line.text()));
            let above = below.into_iter().chain(near.iter().filter(is_own)).cloned().collect();
            for (above, run) in parts_of(above, &lines[first..end]) {
                let gap = if below.is_some() { Gap::Apart } else { gap_of(&between) };
                let rows: Vec<_> = run.iter().map(LineOfAmounts::of).collect();
                let mut columns = Columns::of(&rows, earlier.as_ref().filter(|_| gap == Gap::Close));
                let spoken = columns.take_headers(above, &rows);
                let amounts =
                    rows.iter().flat_map(|row| &row.amounts).map(|cell| amounts_in(&cell.text).len());
                cells += amounts.sum::<usize>().max(rows.len() * columns.len());
                within(cells, MOST_CELLS, "amounts")?;
                let headings = spoken.iter().filter(|line| is_heading(line)).map(TextLine::text).collect();
                notice.add_table(Table { headings, gap, ..columns.table(&rows) }, &spoken);
                earlier = Some(columns);
            }
            (start, first) = (end, run_end(end, false));
        }
        notice.add_text(&lines[start..]);
        notice.doubt_rows_of_words(lines, &is_row, &is_furniture);
        let sentences = sentences::table(lines, &is_row);
        within(cells + sentences.rows.len(), MOST_CELLS, "amounts")?;
        notice.tables.extend((!sentences.rows.is_empty()).then_some(sentences));

        if !notice.tables.is_empty() {
            Ok(notice)
        } else if !source.damaged_pages.is_empty() {
            Err(NoticeError::Damaged.into())
        } else if source.picture_pages.len() * 4 > lines.len() {
            Err(NoticeError::Scan.into())
        } else {
            Err(notice.has_no_prices())
        }
    }

    pub(super) fn has_no_prices(&self) -> Error {
        NoticeError::NoAmounts { cautions: self.cautions.iter().map(|text| format!("{text} ")).collect() }
            .into()
    }
}
