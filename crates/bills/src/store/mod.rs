//! Keeps a file's rows in memory, typed, so that a page can filter, sort and show them.

mod query;
mod rows;

use gas_tariff_model::Error;
use gas_tariff_report::csv_text::CsvText;
use gas_tariff_report::{Cell, CellRef};
use gas_tariff_table::{Mapping, Row};
pub use query::{Filter, Heading, PageRow, Query, RowsPage, Sort};
use query::{SortKey, sorted};
pub use rows::StoredRows;

use super::output::{ResultColumn, RowStatus, Rows, push_csv};

/// The rows of a priced or audited file. A row's position counts from 0, in the file's order.
#[derive(Debug, Default)]
pub struct Store {
    /// Absent until a tool starts to write.
    mapping: Option<Mapping>,
    results: Vec<ResultColumn>,
    batches: Vec<StoredRows>,
    /// The position of each batch's first row.
    starts: Vec<u32>,
    len: u32,
    /// The last query and the positions that it selects, kept for turning pages.
    selection: Option<(Query, Vec<u32>)>,
}

impl Store {
    pub(crate) fn new(mapping: &Mapping, results: &[ResultColumn]) -> Self {
        Self { mapping: Some(mapping.clone()), results: results.to_vec(), ..Self::default() }
    }

    pub(crate) fn append(&mut self, mut batch: StoredRows) {
        batch.shrink_to_fit();
        self.starts.push(self.len);
        self.len += batch.len() as u32;
        self.batches.push(batch);
        self.selection = None;
    }

    /// The file's own columns, and then the results.
    pub fn headings(&self) -> Vec<Heading> {
        let own = self
            .mapping
            .iter()
            .flat_map(|mapping| mapping.carried.iter().map(|&at| Heading::Own(mapping.columns[at].clone())));
        own.chain(self.results.iter().copied().map(Heading::Result)).collect()
    }

    /// How many cells the rows have, with their results.
    pub fn cell_count(&self) -> u64 {
        u64::from(self.len) * self.headings().len() as u64
    }

    /// Up to `count` of the rows that a query selects, after the first `start` of them.
    pub fn page(&mut self, query: &Query, start: usize, count: usize) -> RowsPage {
        let Some(mapping) = &self.mapping else { return RowsPage::default() };
        let selected = match self.selection.take() {
            Some((known, selected)) if known == *query => selected,
            _ => self.select(mapping, query),
        };
        let mut page = RowsPage { rows: Vec::new(), matching: selected.len() };
        for &position in selected.iter().skip(start).take(count) {
            let (batch, at) = self.locate(position);
            let row = batch.row(at, mapping);
            let own = mapping.carried.iter().map(|&at| CellRef::Text(row.cells.get(at)));
            let cells = own.chain(batch.results(at)).map(Cell::from).collect();
            let status = batch.status(at);
            page.rows.push(PageRow { position, number: mapping.own_number(row.number), status, cells });
        }
        self.selection = Some((query.clone(), selected));
        page
    }

    /// Calls `read` with the row at a position as its file had it, if there is such a row.
    pub fn with_row<T>(&self, position: u32, read: impl FnOnce(&Row<'_>) -> T) -> Option<T> {
        let mapping = self.mapping.as_ref()?;
        if position >= self.len {
            return None;
        }
        let (batch, at) = self.locate(position);
        Some(read(&batch.row(at, mapping)))
    }

    /// Sends every row on to another output, as the tool would have.
    pub fn write(&self, output: &mut Rows<'_>) -> Result<(), Error> {
        let Some(mapping) = &self.mapping else { return Ok(()) };
        let format = output.start(mapping, &self.results)?;
        for batch in &self.batches {
            let mut copy = format.batch(batch.source_bytes());
            batch.for_each(mapping, |row, status, results| copy.push(row, status, results));
            output.append(copy)?;
        }
        Ok(())
    }

    /// The batch that holds a position, and the row's place in it.
    fn locate(&self, position: u32) -> (&StoredRows, usize) {
        let index = self.starts.partition_point(|&start| start <= position) - 1;
        (&self.batches[index], (position - self.starts[index]) as usize)
    }

    fn select(&self, mapping: &Mapping, query: &Query) -> Vec<u32> {
        let mut positions = match query.search.trim() {
            "" => (0..self.len).collect(),
            text => self.search(mapping, text),
        };
        if let Some(filter) = query.filter {
            positions.retain(|&position| self.passes(position, filter));
        }
        let Some(Sort { column, descending }) = query.sort else { return positions };
        sorted(positions, descending, |position| {
            let (batch, at) = self.locate(position);
            match column.checked_sub(mapping.carried.len()) {
                Some(result) => SortKey::of_cell(batch.results(at).nth(result)?),
                None => {
                    let (row, at) = (batch.row(at, mapping), mapping.carried[column]);
                    SortKey::of_text(row.cells.get(at), row.locale_at(at))
                }
            }
        })
    }

    /// Rows are searched as they would be downloaded, so that a figure is found by its digits.
    fn search(&self, mapping: &Mapping, text: &str) -> Vec<u32> {
        let wanted = text.to_ascii_lowercase();
        let finder = memchr::memmem::Finder::new(&wanted);
        let mut found = Vec::new();
        let mut lower = Vec::new();
        let mut position = 0;
        for batch in &self.batches {
            let mut csv = CsvText::with_capacity(batch.source_bytes() * 2);
            batch.for_each(mapping, |row, _, results| {
                let start = csv.bytes().len();
                push_csv(&mut csv, row, results);
                csv.bytes()[start..].clone_into(&mut lower);
                lower.make_ascii_lowercase();
                if finder.find(&lower).is_some() {
                    found.push(position);
                }
                position += 1;
            });
        }
        found
    }

    fn passes(&self, position: u32, filter: Filter) -> bool {
        let (batch, at) = self.locate(position);
        let mut results = self.results.iter().zip(batch.results(at));
        match filter {
            Filter::Has(wanted) => {
                results.any(|(&column, value)| column == wanted && value != CellRef::Empty)
            }
            Filter::Status(status) => batch.status(at) == Some(status),
            Filter::Exception => matches!(batch.status(at), Some(RowStatus::Differs | RowStatus::NotChecked)),
        }
    }
}
