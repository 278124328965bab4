//! A tool's result.

use std::path::Path;

use gas_tariff_audit::{Audit, Audited};
use gas_tariff_bills::forecast::Forecast;
use gas_tariff_bills::impact::Impact;
use gas_tariff_bills::price::PriceSummary;
use gas_tariff_capacity::Portfolio;
use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::Schedule;
use gas_tariff_notice::diff::Diff;
use gas_tariff_pricing::diagnostics::Warning;
use gas_tariff_pricing::request::Fields;
use gas_tariff_regulation::controls::{Compliance, Recovery};
use gas_tariff_regulation::terms::Reply;
use gas_tariff_report::listing::Listed;
use gas_tariff_report::{Document, Section};
use gas_tariff_table::columns::{Column, Layout};
use serde::{Deserialize, Serialize};

use crate::FileToRead;
use crate::revenue::RevenueReport;
use crate::variation::quantities::Quantities;

/// A tool's result.
pub struct Outcome {
    /// The result for a person to read. Its first section has the answer.
    pub document: Document,
    /// False if some rows failed, or something was found that needs attention.
    pub is_clean: bool,
    /// True if something was left out because no schedule covers its dates.
    pub lacks_rates: bool,
    /// How each of the host's files was read.
    pub files: Vec<FileSummary>,
    /// The result for a program.
    pub detail: Detail,
}

/// The part of an [`Outcome`] that differs from tool to tool.
pub enum Detail {
    /// The document is the whole result.
    None,
    /// A priced file's totals.
    Price(Box<PriceSummary>),
    /// A bill impact.
    Impact(Box<Impact>),
    /// A forecast.
    Forecast(Box<Forecast>),
    /// An audit's findings, and the audit itself if rows are to be explained.
    Audit(Box<Audited>, Option<Box<Audit>>),
    /// A capacity analysis.
    Capacity(Box<Portfolio>),
    /// A varied schedule.
    Schedule(Box<Schedule>),
    /// The quantities sold at each rate.
    Quantities(Quantities),
    /// A test of the price controls.
    Controls(Box<Compliance>),
    /// A pass-through.
    PassThrough(Box<Recovery>),
    /// A network's revenue.
    Revenue(Box<RevenueReport>),
    /// The answer to a question about the terms.
    Terms(Box<Reply>),
    /// Two schedules side by side.
    Diff(Box<Diff>),
}

impl Outcome {
    pub(crate) fn new(document: Document, detail: Detail) -> Self {
        Self { document, is_clean: true, lacks_rates: false, files: Vec::new(), detail }
    }

    /// The result as one JSON object, if the tool has that form.
    pub fn to_json(&self) -> Option<String> {
        let json = match &self.detail {
            Detail::Impact(impact) => serde_json::to_string(impact),
            Detail::Forecast(forecast) => serde_json::to_string(forecast),
            Detail::Capacity(portfolio) => serde_json::to_string(portfolio),
            Detail::Controls(compliance) => serde_json::to_string(compliance),
            Detail::PassThrough(recovery) => serde_json::to_string(recovery),
            Detail::Revenue(report) => serde_json::to_string(report),
            Detail::Diff(diff) => serde_json::to_string(diff),
            Detail::Terms(reply) => Ok(reply.to_json()),
            Detail::None
            | Detail::Price(_)
            | Detail::Audit(..)
            | Detail::Schedule(_)
            | Detail::Quantities(_) => {
                return None;
            }
        };
        Some(json.expect("a result has only text, numbers and lists"))
    }

    /// The rows that the tool worked out, if they are not the file's own.
    pub fn listed(&self) -> Option<&dyn Listed> {
        match &self.detail {
            Detail::Impact(impact) => Some(&**impact),
            Detail::Forecast(forecast) => Some(&**forecast),
            Detail::Capacity(portfolio) => Some(&**portfolio),
            _ => None,
        }
    }

    /// How each file was read.
    pub fn how_read(&self) -> Vec<Section> {
        self.files.iter().filter_map(|file| file.how_read.clone()).collect()
    }

    /// What a workbook lists among its assumptions: the files, the defaults, and how each file was read.
    pub fn basis(&self, files: &[FileToRead], defaults: &Fields) -> Vec<Section> {
        let mut given = Section::new("Inputs");
        for name in files.iter().flat_map(|file| &file.names) {
            given.fact("File", Path::new(name).file_name().unwrap_or_default().display().to_string());
        }
        for &field in Field::ALL.iter().filter(|&&field| defaults.has(field)) {
            given.fact(&format!("Default {}", field.name()), defaults.get(field));
        }
        [vec![given], self.how_read()].concat()
    }
}

/// How a file was understood, for the user to check and change. It is empty if no header was found.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct FileSummary {
    /// Each column.
    pub columns: Vec<Column>,
    /// The first row below the header.
    pub sample: Vec<String>,
    /// A workbook's sheets.
    pub sheets: Vec<String>,
    /// How the file was read, if it could be.
    pub how_read: Option<Section>,
    /// The same without the columns and the warnings, for a page that shows those elsewhere.
    pub how_read_briefly: Option<Section>,
}

impl FileSummary {
    pub(crate) fn set_layout(&mut self, layout: &Layout) {
        self.columns.clone_from(&layout.columns);
        self.sample.clone_from(&layout.sample);
        self.sheets.clone_from(&layout.sheets);
    }

    /// What was assumed about the file, and could be wrong.
    pub fn warnings(&self) -> &[Warning] {
        self.how_read.as_ref().map_or(&[], |section| &section.warnings)
    }
}

/// Why a tool stopped.
#[derive(Debug)]
pub struct ToolError {
    /// What is wrong and how to fix it.
    pub error: Error,
    /// The position among the host's files of the one that was being read.
    pub file: Option<usize>,
    /// How much of each file had been understood.
    pub files: Vec<FileSummary>,
}

impl From<ToolError> for Error {
    fn from(stopped: ToolError) -> Self {
        stopped.error
    }
}
