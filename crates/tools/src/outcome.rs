//! A tool's result.

use std::path::Path;

use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;
use gas_tariff_pricing::diagnostics::Warning;
use gas_tariff_pricing::request::Fields;
use gas_tariff_report::{Document, Section};
use gas_tariff_table::{Choices, Column, Question, Table};
use serde::{Deserialize, Serialize};

use crate::FileToRead;

/// A tool's result.
pub struct Outcome<D> {
    /// The result for a person to read. Its first section has the answer.
    pub document: Document,
    /// False if some rows failed, a question is open, or something was found that needs attention.
    pub is_clean: bool,
    /// True if something was left out because no schedule covers its dates.
    pub lacks_rates: bool,
    /// How each of the host's files was read.
    pub files: Vec<FileSummary>,
    /// The result for a program.
    pub detail: D,
}

impl<D> Outcome<D> {
    pub(crate) fn new(document: Document, detail: D) -> Self {
        Self { document, is_clean: true, lacks_rates: false, files: Vec::new(), detail }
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
        for question in self.files.iter().flat_map(|file| &file.questions) {
            given.fact("Open question", &question.text);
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
    /// What the user must answer before the result is complete.
    pub questions: Vec<Question>,
    /// The choices to save, for other files of its layout.
    pub reusable: Choices,
}

impl FileSummary {
    pub(crate) fn of(table: &Table<'_>, called: &str) -> Self {
        Self {
            columns: table.mapping().columns.clone(),
            sample: table.mapping().sample.clone(),
            sheets: table.sheets.clone(),
            how_read: Some(table.how_read(&format!("How {called} was read"))),
            questions: table.questions.to_vec(),
            reusable: table.reusable.clone(),
        }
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
