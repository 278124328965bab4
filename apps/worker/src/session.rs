//! The tools page's work on files, which runs in a Web Worker. The page sends a [`Command`] as JSON
//! and gets its answer the same way; the results stay here, and go over a page at a time.

use serde::{Deserialize, Serialize};

use gas_tariff::files::audit::{Audit, InvoiceDates, parse_tolerance};
use gas_tariff::files::{self, Query, Results, RowReader};
use gas_tariff::capacity::{Options, analyse, read_series};
use gas_tariff::document::{Document, Section};
use gas_tariff::request::Fields;
use gas_tariff::files::columns::{Cells, Choices, Column, Input, Layout, Purpose, Row, Run, Table, file_error};
use gas_tariff::escalation::SoldRow;
use gas_tariff::{Catalogue, Error, Request, Schedule};

/// The largest file that a browser takes.
pub const MAX_BYTES: u64 = 500 << 20;
/// The most rows that a browser takes.
pub const MAX_ROWS: u32 = 2_000_000;
/// The rows in one page of results.
pub const PAGE_ROWS: usize = 50;

/// What the page asks for.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub enum Command {
    /// Read the files and do a job. The answer is an [`Outcome`].
    Run(Box<Task>),
    /// The rows of the last job from a position on. The answer is a [`batch::Page`].
    Page(Query, usize),
    /// The requests that one row was priced as. The answer is a `Result<Vec<Fields>, String>`.
    Working(u32),
}

/// A job, and all that it needs but the files' bytes.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Task {
    /// What to do.
    pub job: Job,
    /// What rows leave blank.
    pub defaults: Fields,
    /// The user's own schedules, as JSON.
    pub schedules: Vec<String>,
    /// How to read each file. The last is the one that the job is about.
    pub files: Vec<(Purpose, Choices)>,
}

/// Something to do with a file.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub enum Job {
    /// Price each row.
    Price,
    /// Audit an invoice, given the tolerance and then the texts of [`InvoiceDates::parse`].
    Audit([String; 5]),
    /// Analyse a demand site, given its options by name.
    Capacity(Vec<(String, String)>),
    /// Sum the quantities sold at each rate of a schedule, given as JSON.
    Sold(String),
}

/// How a file was understood, for the user to check and change.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Understood {
    /// Each column.
    pub columns: Vec<Column>,
    /// The first row below the header.
    pub sample: Vec<String>,
    /// A workbook's sheets.
    pub sheets: Vec<String>,
    /// The summary of the reading, if the file could be read.
    pub reading: Option<Section>,
}

/// What a job came to.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    /// Each file that was reached.
    pub files: Vec<Understood>,
    /// What stopped the job: the field at fault, and the message.
    pub problem: Option<(String, String)>,
    /// The findings.
    pub report: Document,
    /// The header of the rows, if the job has rows. The file's own columns come first.
    pub header: Vec<String>,
    /// The quantities sold.
    pub sold: Vec<SoldRow>,
}

/// The state that one command leaves for the next.
pub struct Session {
    catalogue: Catalogue,
    defaults: Request,
    layout: Option<Layout>,
    audit: Option<Audit>,
    /// The rows of the last job.
    pub results: Results,
    /// The dispute file of the last audit.
    pub disputes: Results,
}

impl Default for Session {
    fn default() -> Self {
        Self {
            catalogue: Catalogue::shipped(),
            defaults: Request::default(),
            layout: None,
            audit: None,
            results: Results::default(),
            disputes: Results::default(),
        }
    }
}

fn json(answer: &impl Serialize) -> String {
    serde_json::to_string(answer).unwrap_or_default()
}

fn keep(results: &mut Results) -> impl FnMut(&[u8]) -> Result<(), Error> {
    |csv| {
        results.push(csv);
        Ok(())
    }
}

impl Session {
    /// Answers a command. `progress` is told the percentage done.
    pub fn answer(
        &mut self,
        command: &str,
        inputs: Vec<(Box<dyn Input>, u64)>,
        progress: &dyn Fn(u32),
    ) -> String {
        match serde_json::from_str(command) {
            Ok(Command::Page(query, start)) => {
                let page = self.layout.as_ref().map(|layout| {
                    self.results.page(&query, start, PAGE_ROWS, layout.spelling, layout.columns.len())
                });
                json(&page.unwrap_or_default())
            }
            Ok(Command::Working(position)) => {
                json(&self.working(position).map_err(|error| error.to_string()))
            }
            Ok(Command::Run(task)) => {
                *self = Self::default();
                let mut outcome = Outcome::default();
                outcome.problem = self
                    .run(&task, inputs, progress, &mut outcome)
                    .err()
                    .map(|error| (error.field.clone().into(), error.to_string()));
                json(&outcome)
            }
            Err(_) => String::new(),
        }
    }

    fn run(
        &mut self,
        task: &Task,
        inputs: Vec<(Box<dyn Input>, u64)>,
        progress: &dyn Fn(u32),
        outcome: &mut Outcome,
    ) -> Result<(), Error> {
        task.schedules.iter().try_for_each(|schedule| self.catalogue.load_json(schedule))?;
        self.defaults = task.defaults.read()?;
        let mut dates = InvoiceDates::default();
        if let Job::Audit([tolerance, invoiced, received, paid, rates]) = &task.job {
            dates = InvoiceDates::parse(invoiced, received, paid, rates)?;
            self.audit = Some(Audit::new(self.defaults.clone(), parse_tolerance(tolerance)?));
        }

        let (count, percent) = (inputs.len() as u64, std::cell::Cell::new(0));
        for (at, ((input, size), (purpose, choices))) in (1..).zip(inputs.into_iter().zip(&task.files)) {
            outcome.files.push(Understood::default());
            if size > MAX_BYTES {
                return Err(file_error(
                    "file",
                    "The file is above the browser's limit of 500 MB. Split it, or use the command line.",
                ));
            }
            let (passes, read) =
                (if at == count && self.audit.is_some() { 3 } else { 2 }, std::cell::Cell::new(0));
            let step = |bytes: u64, size: u64| {
                read.set(read.get() + bytes);
                let now = ((at - 1) * 100 + (read.get() * 100 / (size * passes).max(1)).min(100)) / count;
                if percent.replace(now) != now {
                    progress(now as u32);
                }
            };
            let run = Run { threads: 1, max_rows: MAX_ROWS, progress: &step };
            let opened = Table::open(input, *purpose, choices, &run);
            let layout = opened
                .as_ref()
                .map_or_else(|unusable| unusable.layout.as_deref(), |table| Some(table.layout()));
            if let Some(layout) = layout {
                let reading = opened.as_ref().ok().map(|table| table.how_read("How the file was read"));
                outcome.files[at as usize - 1] = Understood {
                    columns: layout.columns.clone(),
                    sample: layout.sample.clone(),
                    sheets: layout.sheets.clone(),
                    reading,
                };
            }
            let mut table = opened.map_err(|unusable| unusable.error)?;
            match &mut self.audit {
                Some(audit) if at < count => audit.add(&self.catalogue, *purpose, &mut table, &run)?,
                _ => self.finish(&task.job, &mut table, &run, &dates, outcome)?,
            }
        }
        Ok(())
    }

    fn finish(
        &mut self,
        job: &Job,
        table: &mut Table<'_>,
        run: &Run<'_>,
        dates: &InvoiceDates,
        outcome: &mut Outcome,
    ) -> Result<(), Error> {
        let (catalogue, defaults) = (&self.catalogue, &self.defaults);
        match (job, &mut self.audit) {
            (_, Some(audit)) => {
                outcome.report = audit
                    .run(catalogue, table, run, &mut keep(&mut self.results), &mut keep(&mut self.disputes))?
                    .document(catalogue, dates)
            }
            (Job::Capacity(given), _) => {
                let mut options = Options::default();
                given.iter().try_for_each(|(name, text)| options.set(name, text))?;
                let series =
                    read_series(catalogue, table, options.start_hour_for(catalogue, &defaults.network), run)?;
                outcome.report = analyse(catalogue, &series, defaults, &options)?.document(&series);
                return Ok(());
            }
            (Job::Sold(schedule), _) => {
                let schedule = Schedule::from_json(schedule)
                    .map_err(|faults| file_error("schedule", faults[0].to_string()))?;
                outcome.sold = batch::sum_sold(catalogue, &schedule, table, defaults, run)?;
                return Ok(());
            }
            _ => {
                outcome.report =
                    batch::price(catalogue, table, defaults, run, &mut keep(&mut self.results))?.document()
            }
        }
        self.results.number(table.row_numbers()?);
        self.layout = Some(table.layout().clone());
        outcome.header = self.results.cells(0);
        Ok(())
    }

    /// The output keeps each row's own cells, so the row is read again from there.
    fn working(&self, position: u32) -> Result<Vec<Fields>, Error> {
        let layout =
            self.layout.as_ref().ok_or_else(|| file_error("file", "No file has been priced. Choose one."))?;
        let mut cells = Cells::new(b',');
        let row = Row {
            number: self.results.number_at(position),
            cells: cells.split(self.results.row(position)).first(layout.columns.len()),
            layout,
        };
        if let Some(audit) = &self.audit {
            return audit.requests(&self.catalogue, &row);
        }
        let mut reader = RowReader::new(&self.catalogue, layout, &self.defaults);
        reader.read(&row).map(|()| vec![reader.request.to_fields()])
    }
}
