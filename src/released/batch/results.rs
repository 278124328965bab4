//! Rows kept as CSV. [`crate::files::store`] keeps them typed.

use serde::{Deserialize, Serialize};

use crate::files::sheet::{Cells, row_end};
use crate::files::store::{SortKey, sorted};
use crate::spelling::Spelling;
use crate::value::DecimalMark;

/// Which rows to show, and in what order.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[deprecated = "use `files::store::Query`"]
pub struct Query {
    /// Text that the row contains, in any case.
    pub search: String,
    /// A column, and the text that it must equal. `*` is any text, but not none.
    pub only: Option<(String, String)>,
    /// The column to sort by, and whether the largest comes first.
    pub sort: Option<(usize, bool)>,
}

/// Some of the rows that a query selects.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[deprecated = "use `files::store::Page`"]
pub struct Page {
    /// Each row's position in the output, and its cells.
    pub rows: Vec<(u32, Vec<String>)>,
    /// Their row numbers in the file that was read.
    pub numbers: Vec<u32>,
    /// How many rows the query selects.
    pub matching: usize,
}

/// A file's output. It keeps the CSV that will be downloaded, and where each row lies in it.
#[derive(Debug, Default)]
#[deprecated = "use `files::store::Store`"]
pub struct Results {
    chunks: Vec<Box<str>>,
    /// Each row's chunk, start and end. The first is the header.
    rows: Vec<[u32; 3]>,
    numbers: Vec<u32>,
    selected: Option<(Query, Vec<u32>)>,
}

impl Results {
    /// Adds a chunk of whole rows.
    pub fn push(&mut self, csv: &[u8]) {
        let (chunk, mut at) = (self.chunks.len() as u32, 0);
        while let Some((end, next)) = row_end(&csv[at..], b',', true) {
            self.rows.push([chunk, at as u32, (at + end) as u32]);
            at += next;
        }
        self.chunks.push(std::str::from_utf8(csv).unwrap_or_default().into());
    }

    /// Takes each row's number in the file that was read.
    pub fn number(&mut self, numbers: Vec<u32>) {
        self.numbers = numbers;
    }

    /// The file's number for the row at a position.
    pub fn number_at(&self, position: u32) -> u32 {
        self.numbers.get((position as usize).wrapping_sub(1)).copied().unwrap_or(position)
    }

    /// The CSV, in pieces.
    pub fn chunks(&self) -> impl Iterator<Item = &str> {
        self.chunks.iter().map(|chunk| &**chunk)
    }

    /// The text of the row at a position. The header is at 0.
    pub fn row(&self, position: u32) -> &str {
        let text =
            |&[chunk, start, end]: &[u32; 3]| self.chunks[chunk as usize].get(start as usize..end as usize);
        self.rows.get(position as usize).and_then(text).unwrap_or_default()
    }

    /// The cells of the row at a position, as they were before any was made safe for a spreadsheet.
    pub fn cells(&self, position: u32) -> Vec<String> {
        let original = |cell: &str| {
            cell.strip_prefix('\'')
                .filter(|text| crate::csv_text::looks_like_formula(text))
                .unwrap_or(cell)
                .to_owned()
        };
        Cells::new(b',').split(self.row(position)).iter().map(original).collect()
    }

    /// A page of the rows that a query selects. `spelling` is that of the first `own_columns`.
    pub fn page(
        &mut self,
        query: &Query,
        start: usize,
        count: usize,
        spelling: Spelling,
        own_columns: usize,
    ) -> Page {
        let selected = match self.selected.take() {
            Some((known, rows)) if known == *query => rows,
            _ => self.select(query, spelling, own_columns),
        };
        let shown = selected.iter().skip(start).take(count);
        let page = Page {
            rows: shown.clone().map(|&row| (row, self.cells(row))).collect(),
            numbers: shown.map(|&row| self.number_at(row)).collect(),
            matching: selected.len(),
        };
        self.selected = Some((query.clone(), selected));
        page
    }

    fn select(&self, query: &Query, mut spelling: Spelling, own_columns: usize) -> Vec<u32> {
        let mut cells = Cells::new(b',');
        let mut rows: Vec<u32> = (1..self.rows.len() as u32).collect();
        let search = query.search.trim().to_ascii_lowercase();
        if !search.is_empty() {
            rows.retain(|&row| self.row(row).to_ascii_lowercase().contains(&search));
        }
        if let Some((name, wanted)) = &query.only
            && let Some(column) = self.cells(0).iter().rposition(|header| header == name)
        {
            rows.retain(|&row| {
                let cell = cells.split(self.row(row)).get(column);
                cell == wanted || (wanted == "*" && !cell.is_empty())
            });
        }
        let Some((column, descending)) = query.sort else { return rows };
        if column >= own_columns {
            spelling.mark = DecimalMark::Point;
        }
        sorted(rows, descending, |row| SortKey::of_text(cells.split(self.row(row)).get(column), spelling))
    }
}
