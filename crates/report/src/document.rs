//! What a tool found, as headed facts, tables and charts of typed cells.

use gas_tariff_pricing::diagnostics::{Warning, WarningKind};
use serde::{Deserialize, Serialize};

use crate::csv_text::CsvText;
use crate::{Cell, Chart, Headline};

/// Sections in reading order. It displays as text for a terminal.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Document {
    /// The sections.
    pub sections: Vec<Section>,
}

/// One heading and what stands under it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Section {
    /// The heading.
    pub title: String,
    /// True if it says what a result assumes. A workbook has such sections on its last sheet.
    pub is_assumptions: bool,
    /// The answer, for a page to lead with. A terminal has the facts instead.
    pub headline: Option<Headline>,
    /// What must not be missed.
    pub warnings: Vec<Warning>,
    /// Named values.
    pub facts: Vec<(String, Cell)>,
    /// True if the figures among the facts make a sum, and so line up on the right.
    pub is_sum: bool,
    /// A picture of the table.
    pub chart: Option<Chart>,
    /// Rows of values.
    pub table: Option<Grid>,
    /// Explanations.
    pub notes: Vec<String>,
}

/// A table of cells.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Grid {
    /// Each column's heading.
    pub headings: Vec<String>,
    /// For each column, whether it holds only figures, which are set flush right.
    pub figures: Vec<bool>,
    /// The cells. The first of each row is its heading.
    pub rows: Vec<Vec<Cell>>,
    /// The column that a workbook draws as bars.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub charted: Option<usize>,
}

impl Section {
    /// An empty section.
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    /// An empty section for what a result assumes.
    pub fn assumptions() -> Self {
        Self { is_assumptions: true, ..Self::new("Assumptions") }
    }

    /// Adds a named value.
    pub fn fact(&mut self, name: &str, value: impl Into<Cell>) {
        self.facts.push((name.into(), value.into()));
    }

    /// Adds an explanation.
    pub fn note(&mut self, text: impl Into<String>) {
        self.notes.push(text.into());
    }

    /// Adds a warning.
    pub fn warn(&mut self, kind: WarningKind, text: impl Into<String>) {
        self.warnings.push(kind.says(text));
    }

    /// Sets the table, unless there are no rows.
    pub fn rows(&mut self, headings: &[impl AsRef<str>], rows: impl IntoIterator<Item = Vec<Cell>>) {
        let headings = headings.iter().map(|heading| heading.as_ref().to_owned()).collect();
        let rows: Vec<_> = rows.into_iter().collect();
        self.table = if rows.is_empty() { None } else { Some(Grid::new(headings, rows)) };
    }

    /// Names the column of the table that a workbook draws.
    pub fn chart_column(&mut self, heading: &str) {
        if let Some(grid) = &mut self.table {
            grid.charted = grid.headings.iter().rposition(|own| own == heading);
        }
    }
}

impl Grid {
    fn new(headings: Vec<String>, rows: Vec<Vec<Cell>>) -> Self {
        let has_only_figures = |column: usize| {
            let cells = || rows.iter().filter_map(|row| row.get(column)).filter(|cell| **cell != Cell::Empty);
            column > 0 && cells().next().is_some() && cells().all(Cell::is_figure)
        };
        let figures = (0..headings.len()).map(has_only_figures).collect();
        Self { headings, figures, rows, charted: None }
    }
}

impl Document {
    /// These sections, in this order.
    pub fn new(sections: impl IntoIterator<Item = Section>) -> Self {
        Self { sections: sections.into_iter().collect() }
    }

    /// The answer, which the first section holds.
    pub fn headline_mut(&mut self) -> Option<&mut Headline> {
        self.sections.first_mut()?.headline.as_mut()
    }

    /// Every section, one below another, with amounts as plain numbers.
    pub fn to_csv(&self) -> String {
        let mut csv = CsvText::default();
        for section in &self.sections {
            csv.row([&section.title]);
            for warning in &section.warnings {
                csv.row([&warning.message]);
            }
            for (name, value) in &section.facts {
                csv.row([name, &value.plain()]);
            }
            if let Some(grid) = &section.table {
                csv.row(&grid.headings);
                for cells in &grid.rows {
                    csv.row(cells.iter().map(Cell::plain));
                }
            }
            for note in &section.notes {
                csv.row([note]);
            }
            csv.end_row();
        }
        csv.finish()
    }
}
