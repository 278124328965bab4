//! A report as plain text.

use std::fmt::{self, Write};

use super::{Grid, Report, Section};

const WIDTH: usize = 100;

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        for (at, section) in self.0.iter().enumerate() {
            text.extend((at > 0).then_some('\n'));
            write_section(&mut text, section)?;
        }
        // Cells come from users' files, and must not drive the terminal.
        text.chars().try_for_each(|c| f.write_char(if c.is_control() && c != '\n' { ' ' } else { c }))
    }
}

fn write_section(out: &mut String, section: &Section) -> fmt::Result {
    writeln!(out, "{}", section.title)?;
    for warning in &section.warnings {
        wrapped(out, "  ! ", warning)?;
    }
    let width = section.facts.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
    for (name, value) in &section.facts {
        wrapped(out, &format!("  {name:width$}  "), value)?;
    }
    if let Some(grid) = &section.table {
        write_grid(out, grid)?;
    }
    section.notes.iter().try_for_each(|note| wrapped(out, "  - ", note))
}

fn write_grid(out: &mut String, grid: &Grid) -> fmt::Result {
    let rows = || std::iter::once(&grid.headings).chain(&grid.rows);
    let layout = |column| {
        (
            rows()
                .filter_map(|row| row.get(column))
                .map(|cell: &String| cell.chars().count())
                .max()
                .unwrap_or(0)
                .min(WIDTH),
            grid.is_numeric(column),
        )
    };
    let columns: Vec<_> = (0..grid.headings.len()).map(layout).collect();
    for row in rows() {
        let mut line = String::new();
        for (cell, &(width, numeric)) in row.iter().zip(&columns) {
            if numeric { write!(line, "  {cell:>width$}")? } else { write!(line, "  {cell:width$}")? }
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

fn wrapped(out: &mut String, lead: &str, text: &str) -> fmt::Result {
    let indent = lead.chars().count();
    let mut line = lead.to_owned();
    for word in text.split(' ') {
        let used = line.chars().count();
        if used > indent && used + word.chars().count() > WIDTH {
            writeln!(out, "{}", line.trim_end())?;
            line = " ".repeat(indent);
        }
        write!(line, "{word} ")?;
    }
    writeln!(out, "{}", line.trim_end())
}
