//! The sheets that are read from top to bottom, and print as a report.

use gas_tariff_report::{Cell, Grid, Section};
use rust_xlsxwriter::{Chart, ChartType, Format, FormatAlign, Worksheet, XlsxError};

use super::Styles;
use super::cells::shortened;

/// Excel's number for that size of paper.
pub(super) const A4: u8 = 9;
/// In characters: the first column, and each of the others.
const WIDTHS: [u16; 2] = [32, 15];
/// Sentences run across this many columns, and tables are seldom wider.
const COLUMNS: u16 = 8;
const LINE_POINTS: usize = 15;
/// The tallest row that Excel allows.
const MOST_POINTS: usize = 409;
/// A table is drawn only if it has this many rows.
const CHARTED_ROWS: std::ops::RangeInclusive<usize> = 2..=40;
/// A chart takes the height of this many rows.
const CHART_ROWS: u32 = 17;

pub(super) struct SummarySheet<'a> {
    sheet: Worksheet,
    name: &'a str,
    styles: &'a Styles,
    row: u32,
    /// The row that is kept for the chart, below the answer, until a table fills it.
    chart_row: Option<u32>,
}

fn prose() -> Format {
    Format::new().set_text_wrap().set_align(FormatAlign::Top)
}

fn is_charted(section: &Section) -> bool {
    section
        .table
        .as_ref()
        .is_some_and(|grid| grid.charted.is_some() && CHARTED_ROWS.contains(&grid.rows.len()))
}

impl<'a> SummarySheet<'a> {
    pub fn new(name: &'a str, title: &str, styles: &'a Styles) -> Result<Self, XlsxError> {
        let mut sheet = Worksheet::new();
        sheet.set_name(name)?.set_screen_gridlines(false).set_paper_size(A4).set_print_fit_to_pages(1, 0);
        sheet.set_column_width(0, WIDTHS[0])?.set_column_range_width(1, COLUMNS * 2, WIDTHS[1])?;
        let mut page = Self { sheet, name, styles, row: 0, chart_row: None };
        page.large(title, 16)?;
        Ok(page)
    }

    pub fn with(mut self, sections: &[Section]) -> Result<Worksheet, XlsxError> {
        let mut has_chart = sections.iter().any(is_charted);
        for section in sections {
            self.row += 1;
            match &section.headline {
                Some(headline) => {
                    self.large(&headline.to_string(), 20)?;
                    self.sentence(0, &headline.sentence, &prose())?;
                }
                None => self.large(&section.title, 12)?,
            }
            for warning in &section.warnings {
                self.sentence(0, &warning.message, &prose().set_bold().set_background_color(0xFF_F4_D6))?;
            }
            if std::mem::take(&mut has_chart) {
                self.chart_row = Some(self.row + 1);
                self.row += CHART_ROWS;
            }
            for (name, value) in &section.facts {
                self.sheet.write_string_with_format(self.row, 0, shortened(name), &prose())?;
                match value {
                    Cell::Text(text) => self.sentence(1, text, &prose())?,
                    _ => self.cells(1, std::slice::from_ref(value))?,
                }
            }
            if let Some(grid) = &section.table {
                self.table(section, grid)?;
            }
            for note in &section.notes {
                self.sentence(0, note, &prose().set_italic())?;
            }
        }
        Ok(self.sheet)
    }

    fn large(&mut self, text: &str, points: u8) -> Result<(), XlsxError> {
        let format = Format::new().set_bold().set_font_size(points);
        self.sheet.write_string_with_format(self.row, 0, shortened(text), &format)?;
        self.row += 1;
        Ok(())
    }

    /// Text from a column to the edge. No program fits the height of a merged cell to its text.
    fn sentence(&mut self, column: u16, text: &str, format: &Format) -> Result<(), XlsxError> {
        let width: u16 = (column..COLUMNS).map(|at| WIDTHS[usize::from(at > 0)]).sum();
        let lines = text.chars().count().div_ceil(width.into()).max(1);
        self.sheet.merge_range(self.row, column, self.row, COLUMNS - 1, &shortened(text), format)?;
        self.sheet.set_row_height(self.row, (lines * LINE_POINTS).min(MOST_POINTS) as u32)?;
        self.row += 1;
        Ok(())
    }

    /// A last cell that is a sentence runs to the edge.
    fn cells(&mut self, first: u16, cells: &[Cell]) -> Result<(), XlsxError> {
        for (column, cell) in (first..).zip(cells) {
            let is_last =
                usize::from(column - first) + 1 == cells.len() && (1..COLUMNS - 1).contains(&column);
            match cell {
                Cell::Text(text) if is_last && text.len() > WIDTHS[1].into() => {
                    return self.sentence(column, text, &prose().set_indent(1));
                }
                _ => self.styles.write(&mut self.sheet, self.row, column, cell)?,
            }
        }
        self.row += 1;
        Ok(())
    }

    fn table(&mut self, section: &Section, grid: &Grid) -> Result<(), XlsxError> {
        for ((column, heading), &is_figure) in (0..).zip(&grid.headings).zip(&grid.figures) {
            let side = if is_figure { FormatAlign::Right } else { FormatAlign::Left };
            let format = self.styles.heading.clone().set_text_wrap().set_align(side);
            self.sheet.write_string_with_format(self.row, column, shortened(heading), &format)?;
        }
        self.row += 1;
        let first = self.row;
        grid.rows.iter().try_for_each(|cells| self.cells(0, cells))?;
        if let Some(column) = grid.charted.filter(|_| is_charted(section))
            && let Some(row) = self.chart_row.take()
        {
            let range = |column: u16| (self.name, first, column, self.row - 1, column);
            let mut chart = Chart::new(ChartType::Column);
            chart.add_series().set_categories(range(0)).set_values(range(column as u16));
            chart.title().set_name(&format!("{}: {}", grid.headings[column], section.title.to_lowercase()));
            chart.x_axis().set_label_position(rust_xlsxwriter::ChartAxisLabelPosition::Low);
            let is_percent =
                grid.rows.iter().any(|row| matches!(row.get(column), Some(Cell::PercentChange(_))));
            chart.y_axis().set_num_format(if is_percent { "0.0%" } else { "$#,##0" });
            let is_fall = |cell: &Cell| cell.plain().starts_with('-');
            if !grid.rows.iter().filter_map(|row| row.get(column)).any(is_fall) {
                chart.y_axis().set_min(0);
            }
            chart.legend().set_hidden();
            self.sheet.insert_chart(row, 0, chart.set_width(900).set_height(300))?;
        }
        Ok(())
    }
}
