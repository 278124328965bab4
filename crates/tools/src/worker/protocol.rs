//! The messages between a tool's page and its worker.

use gas_tariff_bills::store::{Heading, Query};
use gas_tariff_model::subject::{Field, Subject};
use gas_tariff_model::value::Date;
use gas_tariff_model::{Error, ErrorCode};
use gas_tariff_pricing::catalogue::SiteRates;
use gas_tariff_pricing::request::Fields;
use gas_tariff_report::Document;
use gas_tariff_table::{Question, TableKind};
use serde::{Deserialize, Serialize};

use crate::variation::quantities::Quantities;
use crate::{FileSummary, FileToRead, Given};

/// The rows in one page of results.
pub const PAGE_ROWS: usize = 50;

/// What the page asks of the worker. A file's rows stay in the worker, and come over a page at a time.
///
/// Commands and answers cross as objects, through `serde-wasm-bindgen`. In `static/js/runner.js`,
/// `run(command, files, progress)` sends those that read files, `ask(command)` the others, and
/// `download(which)` a [`Download`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Command {
    /// Run a tool. The answer is [`Findings`].
    Run(Box<Task>),
    /// Say what so many files hold. The answer is a [`Recognised`] for each.
    Recognise {
        /// How many there are.
        files: usize,
    },
    /// Show the last run's rows. The answer is a [`RowsPage`](gas_tariff_bills::store::RowsPage).
    Page {
        /// Which rows, in what order.
        query: Query,
        /// How many of them to skip.
        start: usize,
    },
    /// Say what one row was priced as. The answer is a [`RowRequests`].
    Working {
        /// The row's [`position`](gas_tariff_bills::store::PageRow::position).
        position: u32,
    },
    /// Make the last run's workbook, for [`Download::Workbook`]. The answer is any [`PageError`].
    Workbook {
        /// What the user calls it.
        title: String,
        /// The answer, as the page shows it.
        document: Document,
    },
}

/// A file that the last run made. The answer is a `Blob`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Download {
    /// Every row, with its results.
    Rows,
    /// An audit's overcharges, in the market's dispute layout.
    Disputes,
    /// Its payment advice.
    Payments,
    /// The reads that it found no charge for.
    Unbilled,
    /// The workbook last made. The others are CSV.
    Workbook,
}

/// The kinds of table in a file, or why it cannot be read.
pub type Recognised = Result<Vec<TableKind>, String>;

/// A tool to run, and all that it needs but the files' bytes.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Task {
    /// The tool's name.
    pub tool: String,
    /// What the user has entered.
    pub given: Given,
    /// The user's files. The browser has their parts in this order.
    pub files: Vec<FileToRead>,
    /// The user's own schedules, each the text of a JSON tariff file.
    pub schedules: Vec<String>,
    /// The site's networks, and the schedules that it publishes.
    pub site: SiteRates,
    /// The text of the register of overcharges, if it is to be brought up to date.
    pub register: Option<String>,
    /// Today, where the user is.
    pub today: Date,
}

/// The part of an [`Outcome`](crate::Outcome) that a page shows.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Findings {
    /// How each of the task's files was read.
    pub files: Vec<FileSummary>,
    /// What stopped the tool, if anything did. The fields below are then empty.
    pub error: Option<PageError>,
    /// The totals, or the analysis.
    pub document: Document,
    /// True if something was left out because no schedule covers its dates.
    pub lacks_rates: bool,
    /// The columns of the rows, after pricing or an audit.
    pub headings: Vec<Heading>,
    /// The quantities sold, if they were summed.
    pub quantities: Quantities,
    /// The register, with what the run would change in it.
    pub register: Option<String>,
    /// The numbers there of the audited invoice's overcharges.
    pub registered: Vec<u32>,
    /// The files that there are to download, apart from the rows.
    pub downloads: Vec<Download>,
    /// The sites of a file of meter data.
    pub sites: Vec<String>,
}

/// The requests that a row was priced as. An audited row has one for each site list entry in its period.
pub type RowRequests = Result<Vec<Fields>, PageError>;

/// An [`Error`], as it crosses to the page.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct PageError {
    /// What it is about, so that it can stand beside the right box.
    pub subject: Subject,
    /// What is wrong and how to fix it.
    pub message: String,
    /// Whether it is a question, which its file's summary has with the answers.
    pub is_question: bool,
    /// The position among the task's files of the one that was being read.
    pub file: Option<usize>,
}

impl From<Error> for PageError {
    fn from(error: Error) -> Self {
        let subject = error.subject();
        // A page has a menu of distributors by name, where the message lists their ids.
        let lacks_network = error.code == ErrorCode::MissingField && subject == Field::Network.into();
        let message = if lacks_network { "Choose the distributor.".into() } else { error.in_plain_words() };
        Self { subject, message, is_question: error.kind::<Question>().is_some(), file: None }
    }
}
