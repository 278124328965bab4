//! The worker's end of a tool's page: it runs a [`Task`], and keeps the outcome for later commands.

use std::any::Any;

use gas_tariff_audit::register::Register;
use gas_tariff_bills::output::Sink;
use gas_tariff_bills::price::PriceSummary;
use gas_tariff_bills::store::{Query, RowsPage, Store};
use gas_tariff_capacity::Portfolio;
use gas_tariff_model::subject::Subject;
use gas_tariff_model::value::text::quoted;
use gas_tariff_model::{Error, error_kinds};
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::request::Fields;
use gas_tariff_table::Row;
use gas_tariff_table::requests::RowReader;

use super::browser::{BrowserHost, kinds_in};
use super::{Browser, Download, Findings, PAGE_ROWS, PageError, Recognised, RowRequests, Task};
use crate::audit::AuditResult;
use crate::context::Context;
use crate::tables::PASSES;
use crate::variation::quantities::Quantities;
use crate::{AnyOutcome, AnyTool, Detail, Host, Outputs, Rows, TOOLS, ToolError};

error_kinds! {
    enum SessionError {
        LeftOut { why: String } => InvalidFile, Subject::Row, "{why}";
        NothingRun => InvalidFile, Subject::File, "No file has been priced. Choose one.";
        UnknownTool { name: String } => InvalidValue, Subject::Request,
            "There is no tool called {}. Reload the page.", quoted(name);
    }
}

/// Runs tools, and answers questions about the last run.
#[derive(Default)]
pub struct Session {
    last: Option<LastRun>,
}

struct LastRun {
    task: Task,
    catalogue: Catalogue,
    outcome: AnyOutcome,
    rows: Store,
    disputes: Vec<u8>,
    workbook: Vec<u8>,
}

impl Session {
    /// Runs a tool, and forgets the last run.
    pub fn run(&mut self, task: Task, browser: &dyn Browser) -> Findings {
        self.last = None;
        let stopped = |error: Error| Findings { error: Some(error.into()), ..Findings::default() };
        self.try_run(task, browser).unwrap_or_else(stopped)
    }

    fn try_run(&mut self, task: Task, browser: &dyn Browser) -> Result<Findings, Error> {
        let tool = TOOLS.into_iter().find(|tool| tool.name() == task.tool);
        let tool = tool.ok_or(SessionError::UnknownTool { name: task.tool.clone() })?;
        let host = BrowserHost::new(&task, browser)?;
        let mut register =
            task.register.as_ref().map(|json| Register::from_bytes(json.as_bytes())).transpose()?;
        let (mut rows, mut disputes) = (Store::default(), Vec::new());
        let mut keep_disputes = |csv: &[u8]| {
            disputes.extend_from_slice(csv);
            Ok(())
        };
        let outputs = Outputs {
            rows: Rows::Store(&mut rows),
            explains_rows: true,
            disputes: Some(&mut keep_disputes),
            register: register.as_mut(),
        };
        let outcome = match tool.run(&task.given, &host, outputs) {
            Ok(outcome) => outcome,
            Err(stopped) => return Ok(failure(tool, &task, &host, stopped)),
        };
        let register = register.map(|register| register.to_json()).transpose()?;
        let findings = Findings { headings: rows.headings(), register, ..findings(&outcome) };
        let catalogue = host.catalogue;
        self.last = Some(LastRun { task, catalogue, outcome, rows, disputes, workbook: Vec::new() });
        Ok(findings)
    }

    /// What each of so many files holds.
    pub fn recognise(files: usize, browser: &dyn Browser) -> Vec<Recognised> {
        (0..files).map(|file| kinds_in(browser, file).map_err(|error| error.to_string())).collect()
    }

    /// A page of the last run's rows, after the first `start` that the query selects.
    pub fn page(&mut self, query: &Query, start: usize) -> RowsPage {
        self.last.as_mut().map(|last| last.rows.page(query, start, PAGE_ROWS)).unwrap_or_default()
    }

    /// The requests that the row at a position was priced as.
    pub fn working(&self, position: u32) -> RowRequests {
        let requests =
            self.last.as_ref().and_then(|last| last.rows.with_row(position, |row| last.requests(row)));
        Ok(requests.unwrap_or(Err(SessionError::NothingRun.into()))?)
    }

    /// Makes the last run's workbook, with its answer as the page shows it.
    #[cfg(feature = "xlsx")]
    pub fn make_workbook(
        &mut self,
        title: &str,
        document: &gas_tariff_report::Document,
    ) -> Result<(), Error> {
        use gas_tariff_bills::workbook::{SHEET_ROWS, Workbook};

        /// A browser holds every cell of a workbook in memory.
        const MAX_CELLS: u64 = 5_000_000;

        let last = self.last.as_mut().ok_or(SessionError::NothingRun)?;
        last.workbook = Vec::new();
        let mut book = Workbook::limited(SHEET_ROWS, MAX_CELLS);
        book.has_room(last.rows.cell_count())?;
        last.write_rows(&mut Rows::Workbook(&mut book))?;
        let basis = last.outcome.basis(&last.task.files, &last.task.given.request);
        last.workbook = book.finish(title, document, &basis)?;
        Ok(())
    }

    /// Writes one of the last run's files.
    pub fn download(&self, which: Download, sink: Sink<'_>) -> Result<(), Error> {
        let last = self.last.as_ref().ok_or(SessionError::NothingRun)?;
        match (which, detail_as(&last.outcome)) {
            (Download::Rows, _) => last.write_rows(&mut Rows::Csv(sink)),
            (Download::Workbook, _) => sink(&last.workbook),
            (Download::Disputes, _) => sink(&last.disputes),
            (Download::Payments, Some(AuditResult { audited, .. })) => {
                sink(audited.payment_advice().as_bytes())
            }
            (Download::Unbilled, Some(AuditResult { audited, .. })) => {
                audited.write_unbilled(&mut Rows::Csv(sink))
            }
            (Download::Payments | Download::Unbilled, None) => Ok(()),
        }
    }
}

impl LastRun {
    /// A tool gives either the file's own rows or rows that it works out.
    fn write_rows(&self, output: &mut Rows<'_>) -> Result<(), Error> {
        self.rows.write(output)?;
        self.outcome.detail.write_rows(output)
    }

    fn requests(&self, row: &Row<'_>) -> Result<Vec<Fields>, Error> {
        if let Some(AuditResult { audit: Some(audit), .. }) = detail_as(&self.outcome) {
            return audit.requests(&self.catalogue, row);
        }
        let priced: &PriceSummary = detail_as(&self.outcome).ok_or(SessionError::NothingRun)?;
        let defaults = self.task.given.request.read()?;
        let mut reader = RowReader::new(&self.catalogue, row.mapping, &defaults);
        match priced.rows.checks.read(&mut reader, row)? {
            Some(finding) => Err(SessionError::LeftOut { why: finding.note(row.mapping, false) }.into()),
            None => Ok(vec![reader.request.to_fields()]),
        }
    }
}

/// An outcome's detail, if it is a `D`.
fn detail_as<D: Detail>(outcome: &AnyOutcome) -> Option<&D> {
    (&*outcome.detail as &dyn Any).downcast_ref()
}

fn findings(outcome: &AnyOutcome) -> Findings {
    let mut findings = Findings {
        files: outcome.files.clone(),
        document: outcome.document.clone(),
        lacks_rates: outcome.lacks_rates,
        quantities: detail_as::<Quantities>(outcome).cloned().unwrap_or_default(),
        sites: detail_as::<Portfolio>(outcome).map_or(Vec::new(), |found| found.names().into()),
        ..Findings::default()
    };
    if let Some(AuditResult { audited, .. }) = detail_as(outcome) {
        findings.registered = audited.registered().into();
        findings.downloads.extend((!audited.payment_advice().is_empty()).then_some(Download::Payments));
        findings.downloads.extend(audited.has_unbilled().then_some(Download::Unbilled));
    }
    findings
}

/// A page shows how its files are read even while one of its boxes is wrong, so they are opened anyway.
fn failure(tool: &dyn AnyTool, task: &Task, host: &dyn Host, mut stopped: ToolError) -> Findings {
    if stopped.file.is_none() {
        let mut context = Context::new(&task.given, host);
        let opened = tool.files().iter().try_for_each(|input| {
            let mut files = context.files_for(input).into_iter();
            files.try_for_each(|file| context.with_table(input, file, PASSES, |_, _| Ok(())))
        });
        let error = opened.err().unwrap_or(stopped.error);
        stopped = ToolError { error, file: context.failed_file, files: context.summaries };
    }
    let error = PageError { file: stopped.file, ..stopped.error.into() };
    Findings { files: stopped.files, error: Some(error), ..Findings::default() }
}
