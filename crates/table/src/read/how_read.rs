//! Tells the user how a file was read.

use gas_tariff_model::value::text::{count, grouped, listed, quoted};
use gas_tariff_model::value::{DateOrder, DecimalMark};
use gas_tariff_report::Section;

use super::Table;
use crate::Role;
use crate::source::Format;

/// So many names of sheets are listed.
const LISTED: usize = 20;

impl Table<'_> {
    /// How the file was read, and every row that was passed over.
    pub fn how_read(&self, title: &str) -> Section {
        let mapping = &self.mapping;
        let mut section = Section::new(title);
        section.warnings.clone_from(&self.warnings);
        let dates = if mapping.locale.dates == DateOrder::DayFirst { "day-first" } else { "month-first" };
        let mark = if mapping.locale.mark == DecimalMark::Point { "point" } else { "comma" };
        section.fact("Format", format!("{}; {dates} dates; decimal {mark}", self.format()));
        let place = match mapping.title_rows + 1 {
            _ if !mapping.parts.is_empty() => "in all".into(),
            row if mapping.header_lines.is_empty() => format!("from row {row}, with no header"),
            row => format!("below the header in row {row}"),
        };
        section.fact("Rows", format!("{} {place}", grouped(self.tally.data)));
        self.add_columns(&mut section);
        let skipped = self.skipped();
        if !skipped.is_empty() {
            section.fact("Skipped", listed(skipped, "and"));
        }
        section
    }

    /// The rows that were passed over, with the reason for each.
    pub fn skipped(&self) -> Vec<String> {
        let tally = &self.tally;
        let counted = [
            (tally.skipped - tally.listed.len() as u32, "more such row"),
            (self.mapping.title_rows, "title row"),
            (self.skipped_count() - tally.skipped, "blank row"),
        ];
        let counted =
            counted.into_iter().filter(|&(number, _)| number > 0).map(|(number, noun)| count(number, noun));
        tally.listed.iter().cloned().chain(counted).collect()
    }

    fn format(&self) -> String {
        let mapping = &self.mapping;
        let separator = match mapping.separator {
            b',' => "commas",
            b';' => "semicolons",
            b'\t' => "tabs",
            other => &format!("'{}'", char::from(other)),
        };
        let own = self.sheet.full_name();
        let is_read = |name: &&String| **name == own || mapping.parts.iter().any(|part| part.name == **name);
        let (read, others): (Vec<_>, Vec<_>) =
            self.sheets.iter().filter(|name| !name.is_empty()).partition(is_read);
        let names = |sheets: &[&String]| {
            let more = (sheets.len() > LISTED).then(|| format!("{} more", sheets.len() - LISTED));
            listed(sheets.iter().take(LISTED).map(|name| quoted(name)).chain(more), "and")
        };
        let format = match mapping.format {
            Format::Workbook { .. } => {
                format!("Workbook, sheet{} {}", if read.len() > 1 { "s" } else { "" }, names(&read))
            }
            _ if read.len() > 1 => format!("{}, read as one", count(read.len(), "table")),
            Format::Message => "aseXML message".into(),
            Format::Text(encoding) if read.is_empty() => format!("{encoding} text with {separator}"),
            Format::Text(encoding) => format!("{encoding} text with {separator}, in {}", names(&read)),
        };
        if others.is_empty() { format } else { format!("{format} (not read: {})", names(&others)) }
    }

    fn add_columns(&self, section: &mut Section) {
        let (mut used, mut unused) = (Vec::new(), Vec::new());
        for (at, column) in self.mapping.columns.iter().enumerate() {
            match column.role {
                Role::Ignore if self.also_used.contains(&at) => used.push(quoted(&column.name)),
                Role::Ignore if !column.name.is_empty() => unused.push(quoted(&column.name)),
                Role::Ignore | Role::HourOfDay => {}
                role @ (Role::Gas | Role::SiteGas) if column.unit.is_some() => {
                    let unit = column.unit.map(|unit| format!("{unit:?}")).unwrap_or_default().to_uppercase();
                    used.push(format!("{} as {} in {unit}", quoted(&column.name), role.name()));
                }
                role if column.name == role.name() => used.push(column.name.clone()),
                role => used.push(format!("{} as {}", quoted(&column.name), role.name())),
            }
        }
        section.fact("Columns used", used.join(", "));
        if !unused.is_empty() {
            section.fact("Not used", unused.join(", "));
        }
    }
}
