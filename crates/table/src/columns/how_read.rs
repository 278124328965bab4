//! Tells the user how a file was read.

use gas_tariff_model::value::text::{count, grouped, listed, quoted};
use gas_tariff_model::value::{DateOrder, DecimalMark};
use gas_tariff_report::Section;

use super::{Layout, Role, Table};

impl Table<'_> {
    /// How the file was read, and every row that was passed over.
    pub fn how_read(&self, title: &str) -> Section {
        let mut section = self.format_and_rows(title);
        section.warnings.clone_from(&self.survey.warnings);
        self.add_columns(&mut section);
        self.add_skipped(&mut section);
        section
    }

    /// [`Table::how_read`] without its warnings and columns, for a page that shows those elsewhere.
    pub fn how_read_briefly(&self, title: &str) -> Section {
        let mut section = self.format_and_rows(title);
        self.add_skipped(&mut section);
        section
    }

    fn format_and_rows(&self, title: &str) -> Section {
        let layout = &self.layout;
        let mut format = match (layout.sheets.len(), layout.joined.len()) {
            (0, 0) => self.text_format(),
            (0, tables) => format!("{}, read as one", count(tables, "table")),
            _ => workbook_format(layout),
        };
        if let Some(name) = &layout.zipped {
            format = format!("{format}, zipped as {}", quoted(name));
        }
        let dates = if layout.locale.dates == DateOrder::DayFirst { "day-first" } else { "month-first" };
        let mark = if layout.locale.mark == DecimalMark::Point { "point" } else { "comma" };
        let rows = grouped(self.survey.rows);
        let mut section = Section::new(title);
        section.fact("Format", format!("{format}; {dates} dates; decimal {mark}"));
        let place = match layout.title_rows + 1 {
            _ if !layout.joined.is_empty() && layout.sheets.is_empty() => "in all".into(),
            _ if !layout.joined.is_empty() => format!("on {}", count(layout.joined.len(), "sheet")),
            row if layout.header_lines.is_empty() => format!("from row {row}, with no header"),
            row => format!("below the header in row {row}"),
        };
        section.fact("Rows", format!("{rows} {place}"));
        section
    }

    fn text_format(&self) -> String {
        let eight_bit = if self.survey.legacy { "Windows-1252" } else { "UTF-8" };
        let encoding = if self.layout.utf16 { "UTF-16" } else { eight_bit };
        let separator = match self.layout.separator {
            b',' => "commas",
            b';' => "semicolons",
            b'\t' => "tabs",
            other => &format!("'{}'", char::from(other)),
        };
        format!("{encoding} text with {separator}")
    }

    fn add_columns(&self, section: &mut Section) {
        let mut used = Vec::new();
        for (at, column) in self.layout.columns.iter().enumerate() {
            match column.role {
                Role::Ignore if self.layout.also_used.contains(&at) => used.push(quoted(&column.name)),
                Role::Ignore | Role::HourOfDay => {}
                role if column.name == role.name() => used.push(column.name.clone()),
                role => used.push(format!("{} as {}", quoted(&column.name), role.name())),
            }
        }
        section.fact("Columns used", used.join(", "));
        let unused: Vec<_> = self.layout.unused_headers().map(quoted).collect();
        if !unused.is_empty() {
            section.fact("Not used", unused.join(", "));
        }
    }

    fn add_skipped(&self, section: &mut Section) {
        let survey = &self.survey;
        let mut skipped = survey.skipped.clone();
        let unlisted = survey.skipped_count - skipped.len() as u32;
        for (number, noun) in
            [(unlisted, "more such row"), (self.layout.title_rows, "title row"), (survey.blank, "blank row")]
        {
            if number > 0 {
                skipped.push(count(number, noun));
            }
        }
        if !skipped.is_empty() {
            section.fact("Skipped", listed(skipped, "and"));
        }
    }
}

fn workbook_format(layout: &Layout) -> String {
    let is_read = |name: &&String| {
        layout.sheet.as_ref() == Some(name) || layout.joined.iter().any(|sheet| sheet.name == **name)
    };
    let (read, others): (Vec<_>, Vec<_>) = layout.sheets.iter().partition(is_read);
    let names = |sheets: &[&String]| listed(sheets.iter().map(|name| quoted(name)), "and");
    let format = format!("Workbook, sheet{} {}", if read.len() > 1 { "s" } else { "" }, names(&read));
    if others.is_empty() { format } else { format!("{format} (not read: {})", names(&others)) }
}
