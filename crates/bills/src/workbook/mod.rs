//! A result as an Excel workbook: its summary, its rows and its assumptions.

mod cells;
mod pages;
mod rows;

use cells::{MOST_LETTERS, Styles};
use gas_tariff_model::subject::Subject;
use gas_tariff_model::value::text::{count, grouped};
use gas_tariff_model::{Error, error_kinds};
use gas_tariff_pricing::diagnostics::WarningKind;
use gas_tariff_report::{Cell, Document, Section};
use gas_tariff_table::Mapping;
use pages::SummarySheet;
use rows::Sheets;
use rust_xlsxwriter::{DocProperties, XlsxError};

use super::store::StoredRows;

/// The rows of a sheet in Excel, less one for the header.
pub const SHEET_ROWS: u32 = 1_048_575;

error_kinds! {
    enum WorkbookError {
        NotWritten { why: String } => InvalidFile, Subject::File,
            "The workbook cannot be made: {why} Write CSV instead.";
        TooLarge { most: u64 } => InvalidFile, Subject::File,
            "The workbook would have more than {} cells, which is too many here. \
             Download the rows as CSV, or use the command line.", grouped(most);
    }
}

fn not_written(why: XlsxError) -> Error {
    WorkbookError::NotWritten { why: why.to_string() }.into()
}

/// A workbook being made. Its rows come through [`Rows`](crate::output::Rows).
pub struct Workbook {
    sheets: Sheets,
    mapping: Option<Mapping>,
}

impl Default for Workbook {
    fn default() -> Self {
        Self::limited(SHEET_ROWS, u64::MAX)
    }
}

impl Workbook {
    /// One that starts another sheet after `sheet_rows`, and refuses more than `most_cells` in all.
    pub fn limited(sheet_rows: u32, most_cells: u64) -> Self {
        Self { sheets: Sheets::new(sheet_rows.clamp(1, SHEET_ROWS), most_cells), mapping: None }
    }

    /// Keeps finished rows in a nameless file in this folder, and not in the system's temporary one.
    #[cfg(feature = "constant-memory")]
    pub fn keep_rows_in(&mut self, folder: &std::path::Path) -> Result<(), Error> {
        self.sheets.book.set_tempdir(folder).map(drop).map_err(not_written)
    }

    /// Refuses so many more cells at once, if they would pass the limit.
    pub fn has_room(&self, cells: u64) -> Result<(), Error> {
        self.sheets.has_room(cells)
    }

    pub(crate) fn add_table(
        &mut self,
        name: &'static str,
        headings: &[&str],
        mut rows: impl Iterator<Item = Vec<Cell>>,
    ) -> Result<(), Error> {
        self.sheets.start(name, headings)?;
        rows.try_for_each(|cells| self.sheets.add(&cells))
    }

    pub(crate) fn start(&mut self, mapping: &Mapping, headings: &[&str]) -> Result<(), Error> {
        self.mapping = Some(mapping.clone());
        self.sheets.start("Rows", headings)
    }

    pub(crate) fn append(&mut self, batch: &StoredRows) -> Result<(), Error> {
        let Some(mapping) = &self.mapping else { return Ok(()) };
        let (mut cells, mut written) = (Vec::new(), Ok(()));
        batch.for_each(mapping, |row, _, results| {
            if written.is_ok() {
                cells.clear();
                cells.extend(mapping.carried.iter().map(|&at| cells::typed(row, at)));
                cells.extend(results.iter().map(|&value| value.into()));
                written = self.sheets.add(&cells);
            }
        });
        written
    }

    /// The bytes of the file. The document's assumptions join `basis` on the last sheet.
    pub fn finish(mut self, title: &str, document: &Document, basis: &[Section]) -> Result<Vec<u8>, Error> {
        let (own, mut summary): (Vec<_>, Vec<_>) =
            document.sections.iter().cloned().partition(|section| section.is_assumptions);
        let title = match (title.trim(), summary.first()) {
            ("", Some(first)) => first.title.clone(),
            (title, _) => title.into(),
        };
        self.sheets.close().map_err(not_written)?;
        let Sheets { mut book, styles, tables, cut_short, .. } = self.sheets;
        let sheet = |name, sections: &[Section]| SummarySheet::new(name, &title, &styles)?.with(sections);
        if let Some(head) = summary.first_mut() {
            for table in tables.iter().filter(|table| table.sheets > 1) {
                let (rows, name, sheets) = (count(table.rows, "row"), table.name, table.sheets);
                head.warn(
                    WarningKind::Output,
                    format!(
                        "The {rows} do not fit on one sheet, so they run from '{name}' to '{name} {sheets}'."
                    ),
                );
            }
            if cut_short > 0 {
                let (cells, most) = (count(cut_short, "cell"), grouped(MOST_LETTERS));
                head.warn(
                    WarningKind::Output,
                    format!(
                        "The text of {cells} is cut short at {most} characters. Export as CSV to get the \
                         full text."
                    ),
                );
            }
            let page = sheet("Summary", &summary).map_err(not_written)?;
            book.worksheets_mut().insert(0, page);
        }
        let mut maker = Section::new("This workbook");
        maker.fact("Made by", concat!("gas-tariff ", env!("CARGO_PKG_VERSION")));
        maker.note("The figures are values, not formulas. They cover network charges only.");
        let sections = [&own, basis, &[maker]].concat();
        book.push_worksheet(sheet("Assumptions", &sections).map_err(not_written)?);
        book.set_properties(&DocProperties::new().set_title(cells::shortened(&title)));
        book.save_to_buffer().map_err(not_written)
    }
}
