//! What a tool found, as headed facts, tables and charts. The terminal and the page each have one
//! renderer for it, so the wording of a result is written once.

mod chart;
mod of_bill;
mod of_schedule;
mod terminal;

pub use chart::{Axis, Chart, PLOT_SIZE, Plot, Series, SeriesKind, Tick};
pub use of_bill::NETWORK_ONLY;
pub use of_schedule::{changes_section, controls_section, rate_tables, recovery_section};

use std::fmt::Display;

use serde::{Deserialize, Serialize};

use crate::csv_text::CsvText;

/// Sections in reading order.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Report(pub Vec<Section>);

/// One heading and what stands under it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Section {
    /// The heading.
    pub title: String,
    /// What must not be missed.
    pub warnings: Vec<String>,
    /// Named figures.
    pub facts: Vec<(String, String)>,
    /// A picture of the table.
    pub chart: Option<Chart>,
    /// Rows of figures.
    pub table: Option<Grid>,
    /// Explanations.
    pub notes: Vec<String>,
}

/// A table of text.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Grid {
    /// Each column's heading.
    pub headings: Vec<String>,
    /// The cells.
    pub rows: Vec<Vec<String>>,
}

impl Section {
    /// An empty section.
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    /// Adds a named figure.
    pub fn fact(&mut self, name: &str, value: impl Display) {
        self.facts.push((name.into(), value.to_string()));
    }

    /// Adds an explanation.
    pub fn note(&mut self, text: impl Into<String>) {
        self.notes.push(text.into());
    }

    /// Adds a warning.
    pub fn warn(&mut self, text: impl Into<String>) {
        self.warnings.push(text.into());
    }

    /// Sets the table, unless there are no rows.
    pub fn rows(&mut self, headings: &[&str], rows: impl IntoIterator<Item = Vec<String>>) {
        let grid = Grid {
            headings: headings.iter().map(|&heading| heading.into()).collect(),
            rows: rows.into_iter().collect(),
        };
        self.table = Some(grid).filter(|grid| !grid.rows.is_empty());
    }
}

impl Grid {
    /// Whether a column holds only figures, which are set flush right.
    pub fn is_numeric(&self, column: usize) -> bool {
        let mut cells =
            self.rows.iter().filter_map(|row| row.get(column)).filter(|cell| !cell.is_empty()).peekable();
        column > 0 && cells.peek().is_some() && cells.all(|cell| is_figure(cell))
    }
}

/// Whether text is a number, an amount or a percentage.
pub fn is_figure(text: &str) -> bool {
    let digits = text.trim_start_matches(['-', '+']).trim_start_matches('$').trim_end_matches('%');
    !digits.is_empty() && digits.chars().all(|c| c.is_ascii_digit() || c == ',' || c == '.')
}

impl Report {
    /// Every section, one below another, with amounts as plain numbers.
    pub fn to_csv(&self) -> String {
        let mut csv = CsvText::default();
        let mut row = |cells: &mut dyn Iterator<Item = &String>| {
            for cell in cells {
                if is_figure(cell) {
                    csv.cell(cell.replace(['$', ','], ""))
                } else {
                    csv.text(cell)
                };
            }
            csv.end_row();
        };
        for section in &self.0 {
            std::iter::once(&section.title)
                .chain(&section.warnings)
                .for_each(|text| row(&mut [text].into_iter()));
            section.facts.iter().for_each(|(name, value)| row(&mut [name, value].into_iter()));
            if let Some(grid) = &section.table {
                std::iter::once(&grid.headings).chain(&grid.rows).for_each(|cells| row(&mut cells.iter()));
            }
            section.notes.iter().for_each(|text| row(&mut [text].into_iter()));
            row(&mut std::iter::empty());
        }
        csv.finish()
    }
}
