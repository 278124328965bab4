//! From a file or pasted text to lines of cells, each cell with its place across the page.

#[cfg(feature = "files")]
mod file;
#[cfg(feature = "files")]
mod html;
mod layout;
#[cfg(feature = "pdf")]
mod pdf;
mod text;

use gas_tariff_model::Error;
use serde::{Deserialize, Serialize};

use super::error::NoticeError;

/// The largest file.
pub const MAX_BYTES: usize = 30 << 20;
/// The most pages of a PDF.
#[cfg(feature = "pdf")]
const MAX_PAGES: usize = 500;
/// How long a front end lets a file be read.
pub const MAX_SECONDS: u32 = 30;
const MAX_TEXT_BYTES: usize = 2 << 20;
const MAX_LINES: usize = 50_000;
/// The most cells in a line.
const MAX_CELLS: usize = 200;

/// The text of a file, laid out.
#[derive(Debug, Default)]
pub(super) struct Source {
    pub lines: Vec<TextLine>,
    pub has_pages: bool,
    /// The pages that have a picture and next to no text.
    pub picture_pages: Vec<usize>,
    /// The pages whose text is an unseen layer over a scan.
    pub scanned_pages: Vec<usize>,
    /// The pages whose contents fail their checksum. They are read as far as they can be.
    pub damaged_pages: Vec<usize>,
    /// True for a workbook with hidden or struck-out cells. They are read like the others.
    pub has_hidden_cells: bool,
}

/// One row of a table, with its wrapped cells joined, or one line of anything else.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct TextLine {
    /// As in "Page 3" or "Line 12".
    pub place: String,
    pub cells: Vec<Cell>,
    pub alignment: Alignment,
    /// True if it is the name of a workbook's sheet.
    pub starts_sheet: bool,
}

/// How far a cell's position shows its column.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Alignment {
    /// Not at all: cells are separated by one space.
    None,
    /// Spaces line the cells up, or may only part them.
    Loose,
    Exact,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Cell {
    pub text: String,
    pub span: Span,
    pub flaw: Option<Flaw>,
}

/// Why a cell's text may not be what a reader of the page sees.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) enum Flaw {
    /// The letters of a figure overlap, or differ in size or baseline.
    Uneven,
    /// All of it is hidden or struck out.
    Hidden,
    /// This hidden or struck-out text is under it or next to it.
    Replaces(String),
}

/// A stretch across the page.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Span {
    pub left: f32,
    pub right: f32,
}

impl Span {
    /// That of a column of a grid.
    fn of_column(column: usize) -> Self {
        Self { left: column as f32 * 10.0, right: column as f32 * 10.0 + 9.0 }
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.left < other.right && other.left < self.right
    }

    pub fn with(self, other: Self) -> Self {
        Self { left: self.left.min(other.left), right: self.right.max(other.right) }
    }

    pub fn middle(self) -> f32 {
        f32::midpoint(self.left, self.right)
    }
}

impl TextLine {
    fn new(place: String, cells: Vec<Cell>, alignment: Alignment) -> Self {
        Self { place, cells, alignment, starts_sheet: false }
    }
    pub fn text(&self) -> String {
        self.cells.iter().map(|cell| &*cell.text).collect::<Vec<_>>().join(" ")
    }
}

impl Source {
    pub fn from_text(text: &str) -> Result<Self, Error> {
        Self::of(text::lines(text)?)
    }

    fn of(lines: Vec<TextLine>) -> Result<Self, Error> {
        let bytes: usize = lines.iter().flat_map(|line| &line.cells).map(|cell| cell.text.len()).sum();
        within(lines.len(), MAX_LINES, "lines")?;
        within(bytes, MAX_TEXT_BYTES, "characters")?;
        if lines.is_empty() {
            return Err(NoticeError::Empty.into());
        }
        Ok(Self { lines, ..Self::default() })
    }
}

pub(super) fn within(count: usize, limit: usize, of: &'static str) -> Result<(), Error> {
    if count > limit { Err(NoticeError::TooLong { limit, of }.into()) } else { Ok(()) }
}
