//! Writes a command's rows, as CSV or as a workbook.

use std::path::{Path, PathBuf};

use gas_tariff_audit::register::Register;
use gas_tariff_bills::workbook::Workbook;
use gas_tariff_model::Error;
use gas_tariff_report::{Document, Section};
use gas_tariff_tools::{FileSummary, Given, Outcome, Outputs, Rows, Tool};

use super::host::Terminal;
use crate::failure::Failure;
use crate::output::{Destination, has_ending, report_failed_workbook};

#[derive(clap::Args)]
pub struct OutputFlags {
    /// Write to this file. NAME.xlsx is a workbook of the summary, the rows and the assumptions
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The title at the top of a workbook
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
}

impl OutputFlags {
    pub fn open(&self, taken: &[&Path]) -> Result<Export<'_>, Failure> {
        let export = Export::open(self.output.as_deref(), taken)?;
        Ok(Export { title: self.title.as_deref().unwrap_or_default(), ..export })
    }
}

/// Where a command's rows go.
pub struct Export<'a> {
    pub destination: Destination,
    /// Present if they go to a workbook, which is written once it is whole.
    book: Option<Workbook>,
    title: &'a str,
}

impl Export<'_> {
    pub fn open(path: Option<&Path>, taken: &[&Path]) -> Result<Self, Failure> {
        if !path.is_some_and(|path| has_ending(path, "xlsx")) {
            let mut destination = Destination::open(path, taken)?;
            destination.may_need_mark = path.is_some_and(|path| has_ending(path, "csv"));
            return Ok(Self { destination, book: None, title: "" });
        }
        let (destination, mut book) = (Destination::open_any(path, taken)?, Workbook::default());
        destination.folder().map(|folder| book.keep_rows_in(folder)).transpose()?;
        report_failed_workbook();
        Ok(Self { destination, book: Some(book), title: "" })
    }

    pub fn is_workbook(&self) -> bool {
        self.book.is_some()
    }

    /// Runs a tool that writes rows. If an output cannot be written, that is the failure that is reported.
    pub fn run<D>(
        &mut self,
        host: &Terminal<'_>,
        tool: &Tool<D>,
        given: &Given,
        disputes: &mut Destination,
        register: Option<&mut Register>,
    ) -> Result<Outcome<D>, Failure> {
        let mut write_rows;
        let rows = match &mut self.book {
            Some(book) => Rows::Workbook(book),
            None if self.destination.folder().is_some() => Rows::File(&mut self.destination),
            None => {
                write_rows = |csv: &[u8]| self.destination.write(csv);
                Rows::Csv(&mut write_rows)
            }
        };
        let mut write_disputes = |csv: &[u8]| disputes.write(csv);
        let outputs = Outputs { rows, explains_rows: false, disputes: Some(&mut write_disputes), register };
        let outcome = host.run(tool, given, outputs);
        self.destination.check()?;
        disputes.check()?;
        outcome
    }

    /// Takes the rows that `write` gives it.
    pub fn take_rows(
        &mut self,
        write: impl FnOnce(&mut Rows<'_>) -> Result<(), Error>,
    ) -> Result<(), Failure> {
        let mut write_rows = |csv: &[u8]| self.destination.write(csv);
        let written = write(&mut self.book.as_mut().map_or(Rows::Csv(&mut write_rows), Rows::Workbook));
        self.destination.check()?;
        Ok(written?)
    }

    /// Writes rows that have no report to go with them.
    pub fn put_rows(mut self, write: impl FnOnce(&mut Rows<'_>) -> Result<(), Error>) -> Result<(), Failure> {
        self.take_rows(write)?;
        self.write(&Document::default(), &[])
    }

    /// Completes the output. In a workbook, the warnings about the files stand beside the answer.
    pub fn finish<D>(self, outcome: &Outcome<D>, basis: &[Section]) -> Result<(), Failure> {
        let mut document = outcome.document.clone();
        if let Some(head) = document.sections.first_mut() {
            head.warnings.extend(outcome.files.iter().flat_map(FileSummary::warnings).cloned());
        }
        self.write(&document, basis)
    }

    fn write(mut self, document: &Document, basis: &[Section]) -> Result<(), Failure> {
        if let Some(book) = self.book {
            let _ = self.destination.write(&book.finish(self.title, document, basis)?);
        }
        self.destination.finish()
    }
}
