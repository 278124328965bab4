//! A document as plain text.

use std::fmt::{self, Write};

use super::{Cell, Document, Grid, Section};

const WIDTH: usize = 100;

impl fmt::Display for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        for section in &self.sections {
            if !text.is_empty() {
                text.push('\n');
            }
            write_section(&mut text, section)?;
        }
        f.write_str(&text)
    }
}

impl Document {
    /// The same document with its answer as its first fact, for text or CSV, which have no headline.
    pub fn led_by_answer(mut self) -> Self {
        if let Some(first) = self.sections.first_mut() {
            *first = std::mem::take(first).led_by_headline();
        }
        self
    }
}

impl Section {
    /// The same section, with its headline among its facts, for one whose facts do not hold its answer.
    pub fn led_by_headline(mut self) -> Self {
        if let Some(headline) = &self.headline {
            self.facts.insert(0, ("Answer".into(), format!("{headline}. {}", headline.sentence).into()));
        }
        self
    }
}

/// Cells come from users' files, and must neither break a line nor drive the terminal.
fn write_line(out: &mut String, line: &str) -> fmt::Result {
    writeln!(out, "{}", line.replace(char::is_control, " ").trim_end())
}

fn widest(texts: impl Iterator<Item = impl AsRef<str>>) -> usize {
    texts.map(|text| text.as_ref().chars().count()).max().unwrap_or(0)
}

fn write_section(out: &mut String, section: &Section) -> fmt::Result {
    write_line(out, &section.title)?;
    for warning in &section.warnings {
        write_wrapped(out, "  ! ", &warning.message)?;
    }
    write_facts(out, section)?;
    if let Some(grid) = &section.table {
        write_grid(out, grid)?;
    }
    for note in &section.notes {
        write_wrapped(out, "  - ", note)?;
    }
    Ok(())
}

/// The figures of a sum are padded to one width.
fn write_facts(out: &mut String, section: &Section) -> fmt::Result {
    let lines_up = |value: &Cell| section.is_sum && value.is_figure();
    let figures = section.facts.iter().map(|(_, value)| value).filter(|value| lines_up(value));
    let figure_width = widest(figures.map(Cell::to_string));
    let name_width = widest(section.facts.iter().map(|(name, _)| name));
    for (name, value) in &section.facts {
        let width = if lines_up(value) { figure_width } else { 0 };
        write_wrapped(out, &format!("  {name:name_width$}  "), &format!("{:>width$}", value.to_string()))?;
    }
    Ok(())
}

fn write_grid(out: &mut String, grid: &Grid) -> fmt::Result {
    let mut rows = vec![grid.headings.clone()];
    rows.extend(grid.rows.iter().map(|cells| cells.iter().map(Cell::to_string).collect()));
    let width_of = |column| widest(rows.iter().filter_map(|row: &Vec<String>| row.get(column))).min(WIDTH);
    let widths: Vec<usize> = (0..grid.headings.len()).map(width_of).collect();
    for row in &rows {
        let mut line = String::new();
        for ((text, &width), &is_figure) in row.iter().zip(&widths).zip(&grid.figures) {
            if is_figure {
                write!(line, "  {text:>width$}")?;
            } else {
                write!(line, "  {text:width$}")?;
            }
        }
        write_line(out, &line)?;
    }
    Ok(())
}

fn write_wrapped(out: &mut String, lead: &str, text: &str) -> fmt::Result {
    let indent = lead.chars().count();
    let mut line = lead.to_owned();
    for word in text.split(' ') {
        let used = line.chars().count();
        if used > indent && used + word.chars().count() > WIDTH {
            write_line(out, &line)?;
            line = " ".repeat(indent);
        }
        write!(line, "{word} ")?;
    }
    write_line(out, &line)
}
