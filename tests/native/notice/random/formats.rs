//! Saves a notice's lines as a PDF, a workbook, a web page or text.

use super::super::support::*;
use super::layout::Lines;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Format {
    Pdf,
    Workbook,
    WebPage,
    Text,
    /// Text as a PDF reader copies it, with one space between cells.
    CopiedText,
}

/// The width of each column in the table that a line is in, in letters.
fn widths(lines: &Lines, at: usize) -> Vec<usize> {
    let start = lines[..at].iter().rposition(|line| line.len() < 2).map_or(0, |last| last + 1);
    let table: Vec<_> = lines[start..].iter().take_while(|line| line.len() > 1).collect();
    let width = |column| table.iter().filter_map(|line| line.get(column)).map(String::len).max().unwrap_or(0);
    (0..lines[at].len()).map(width).collect()
}

/// Courier, so that each letter is 0.6 of the type's size wide.
fn pdf(random: &mut Random, lines: &Lines) -> Vec<u8> {
    let (is_ruled, is_flush_right, step) = (random.one_in(2), random.one_in(2), random.pick(&[13, 16, 20]));
    let mut page = String::new();
    for (at, line) in lines.iter().enumerate() {
        let (y, mut left) = (2800 - step * at, 40);
        for (column, (cell, width)) in line.iter().zip(widths(lines, at)).enumerate() {
            let is_right = is_flush_right && column > 0 && column + 1 == line.len();
            let x = left + if is_right { (width - cell.len()) * 6 } else { 0 };
            page +=
                &format!("BT /F 10 Tf {x} {y} Td ({}) Tj ET\n", cell.replace('(', "\\(").replace(')', "\\)"));
            left += width * 6 + 14;
        }
        if is_ruled && line.len() > 1 {
            page += &format!("36 {0} m {left} {0} l S\n", y - 3);
        }
    }
    pdf_of(&page)
}

fn workbook(lines: &Lines) -> Vec<u8> {
    let mut book = rust_xlsxwriter::Workbook::new();
    let sheet = book.add_worksheet();
    for (row, line) in (0..).zip(lines) {
        for (column, cell) in (0..).zip(line) {
            match cell.parse::<f64>() {
                Ok(number) => sheet.write(row, column, number),
                Err(_) => sheet.write(row, column, cell),
            }
            .unwrap();
        }
    }
    book.save_to_buffer().unwrap()
}

pub fn save(random: &mut Random, lines: &Lines, format: Format) -> Vec<u8> {
    let text = |line: &dyn Fn(usize) -> String| {
        (0..lines.len()).map(line).collect::<Vec<_>>().join("\n").into_bytes()
    };
    match (format, random.below(3)) {
        (Format::Pdf, _) => pdf(random, lines),
        (Format::Workbook, _) => workbook(lines),
        (Format::WebPage, _) => {
            let line =
                |at: usize| match &lines[at].iter().map(|cell| cell.replace('>', "&gt;")).collect::<Vec<_>>()
                    [..]
                {
                    [] => String::new(),
                    [only] => format!("</table><p>{only}</p><table>"),
                    cells => format!("<tr><td>{}</td></tr>", cells.join("</td><td>")),
                };
            [b"<html><table>".to_vec(), text(&line)].concat()
        }
        (Format::Text, 0) => text(&|at| lines[at].join("\t")),
        (Format::Text, 1) => text(&|at| format!("\"{}\"", lines[at].join("\",\""))),
        (Format::Text, _) => text(&|at| {
            lines[at].iter().zip(widths(lines, at)).map(|(cell, width)| format!("{cell:width$}   ")).collect()
        }),
        (Format::CopiedText, _) => text(&|at| lines[at].join(" ")),
    }
}
