//! Text whose cells are separated by tabs, bars, commas, runs of spaces or single spaces.

use gas_tariff_model::Error;

use super::layout::{PageLayout, TextRun};
use super::{Alignment, Cell, Flaw, MAX_CELLS, MAX_LINES, MAX_TEXT_BYTES, Span, TextLine, layout, within};
use crate::amount::{continues_amount, is_amount, split};
use crate::words::{continues, is_prose, tidy};

/// A quote that is not closed this soon is only a character.
const LONGEST_QUOTED: usize = 2000;
/// No cell that wraps is longer.
const LONGEST_CELL: usize = 300;

/// A row's number in its file, and its cells, blank ones too.
pub(super) type NumberedCells = (usize, Vec<(String, Option<Flaw>)>);

pub(super) fn lines(text: &str) -> Result<Vec<TextLine>, Error> {
    within(text.len(), MAX_TEXT_BYTES, "characters")?;
    let text = text.replace("\r\n", "\n").replace(['\r', '\u{c}'], "\n");
    within(text.lines().count(), MAX_LINES, "lines")?;
    match separator(&text) {
        Some(separator) => grid(rows(&text, separator), "Line"),
        None if text.lines().any(has_spaced_amount) => spaced(&text),
        None => Ok(flowing(&text)),
    }
}

fn separator(text: &str) -> Option<char> {
    let with_digits = || text.lines().filter(|line| line.contains(|c: char| c.is_ascii_digit()));
    let parts_cells = |mark: char| {
        with_digits().any(|line| line.split(mark).filter(|cell| !cell.trim().is_empty()).count() > 1)
    };
    // In a sentence a space follows a comma, and in a number a digit comes before it.
    let is_typical = |mark: u8| {
        let is_separator = |three: &[u8]| {
            three[1] == mark
                && (three[2] != b' ' || b" )".contains(&three[0]))
                && !(three[0].is_ascii_digit() && mark == b',')
        };
        let separated = with_digits().filter(|line| line.as_bytes().windows(3).any(is_separator)).count();
        separated > 0 && separated * 3 >= with_digits().count()
    };
    if parts_cells('\t') {
        Some('\t')
    } else if with_digits().any(|line| line.trim_start().starts_with('|')) {
        Some('|')
    } else if ["\",\"", ",,", "\n,"].iter().any(|sign| text.contains(sign)) {
        Some(',')
    } else {
        [b';', b',', b'|'].into_iter().find(|&mark| is_typical(mark)).map(char::from)
    }
}

/// The text of a cell in quotes, and what follows it.
fn quoted_cell(text: &str, separator: char) -> Option<(String, &str)> {
    let inner = text.strip_prefix('"')?;
    let mut chars = inner.char_indices().take(LONGEST_QUOTED).peekable();
    while let Some((at, c)) = chars.next() {
        if c == '"' && chars.next_if(|&(_, next)| next == '"').is_none() {
            let rest = &inner[at + 1..];
            let ends_cell = rest.is_empty() || rest.starts_with([separator, '\n']);
            return ends_cell.then(|| (inner[..at].replace("\"\"", "\""), rest));
        }
    }
    None
}

fn rows(mut text: &str, separator: char) -> Vec<NumberedCells> {
    let mut rows = vec![(1, Vec::new())];
    loop {
        let (cell, rest) = quoted_cell(text, separator).unwrap_or_else(|| {
            let (cell, rest) = text.split_at(text.find([separator, '\n']).unwrap_or(text.len()));
            (cell.into(), rest)
        });
        let (number, cells) = rows.last_mut().expect("there is a row from the start");
        cells.push((cell, None));
        let mut rest = rest.chars();
        match rest.next() {
            None => return rows,
            Some('\n') => {
                let next = *number + 1;
                rows.push((next, Vec::new()));
            }
            Some(_) => {}
        }
        text = rest.as_str();
    }
}

/// `unit` is what a row is called, as in "Line".
pub(super) fn grid(rows: Vec<NumberedCells>, unit: &str) -> Result<Vec<TextLine>, Error> {
    let mut page = PageLayout::of_text();
    let mut unaligned = Vec::new();
    for (number, cells) in rows {
        let filled = cells.iter().map(|(cell, _)| tidy(cell)).enumerate();
        let is_rule = |cell: &str| cell.len() > 2 && cell.chars().all(|c| c == '-' || c == ':');
        let mut filled: Vec<_> = filled.filter(|(_, cell)| !cell.is_empty() && !is_rule(cell)).collect();
        within(filled.len(), MAX_CELLS, "columns")?;
        let first_flaw = filled.first().and_then(|&(at, _)| cells[at].1.clone());
        let is_one_cell = filled.len() == 1;
        if let [(first, only)] = &filled[..] {
            let parts = split(only).into_iter().map(|part| only[part].to_owned());
            filled = (*first..).zip(parts).collect();
            unaligned.extend((filled.len() > 1).then_some(number));
        }
        page.add_line(filled.into_iter().map(|(at, text)| TextRun {
            flaw: if is_one_cell { first_flaw.clone() } else { cells[at].1.clone() },
            ..TextRun::in_text(text, Span::of_column(at), number)
        }));
    }
    let line = |(number, cells)| {
        let is_unaligned = unaligned.binary_search(&number).is_ok();
        let alignment = if is_unaligned { Alignment::None } else { Alignment::Exact };
        TextLine::new(format!("{unit} {number}"), cells, alignment)
    };
    Ok(layout::lines(page).into_iter().map(line).collect())
}

fn has_spaced_amount(line: &str) -> bool {
    line.trim_start().split("  ").skip(1).any(|cell| cell.contains(['$', '.']) && is_amount(&tidy(cell)))
}

/// Text as `pdftotext -layout` writes it, or as someone has typed it.
fn spaced(text: &str) -> Result<Vec<TextLine>, Error> {
    let mut page = PageLayout::of_text();
    // Cells that are centred on different numbers of lines take turns.
    page.close *= 2.0;
    for (number, line) in (1..).zip(text.lines()) {
        let (mut pieces, mut column) = (Vec::new(), 0);
        for part in line.split("  ") {
            let (width, text) = (part.chars().count(), tidy(part));
            let span = Span {
                left: (column + usize::from(part.starts_with(' '))) as f32,
                right: (column + width) as f32,
            };
            pieces.extend((!text.is_empty()).then(|| TextRun::in_text(text, span, number)));
            column += width + 2;
        }
        within(pieces.len(), MAX_CELLS, "columns")?;
        page.add_line(layout::by_amounts(pieces));
    }
    let line = |(number, cells)| TextLine::new(format!("Line {number}"), cells, Alignment::Loose);
    Ok(layout::lines(page).into_iter().map(line).collect())
}

/// Whether a line of text copied from a PDF belongs to the row that `row` begins.
fn goes_on(row: &str, next: &str) -> bool {
    let first = &next[split(next).swap_remove(0)];
    let last = split(row).pop().map_or(row, |last| &row[last]);
    if row.len() > LONGEST_CELL * 3 || is_prose(first) && !is_amount(first) {
        return false;
    }
    match (is_amount(last) || last.ends_with('%'), is_amount(first) || first.ends_with('%')) {
        // A lone whole number is more likely the page's.
        (_, true) => continues_amount(last, first) || first.contains(['$', '.', 'c', '%']),
        (true, false) => continues_amount(last, first),
        (false, false) => {
            let is_unit = ["(", "$/", "c/"].iter().any(|start| first.starts_with(start));
            let is_last_word =
                (first != next || row.split(' ').count() <= 3) && first.split(" (").next() == Some("Charge");
            !is_prose(row) && (continues(row, first) || is_unit || is_last_word)
        }
    }
}

/// Text as a PDF reader copies it: one space between cells, and a new line wherever one wraps.
fn flowing(text: &str) -> Vec<TextLine> {
    let mut rows: Vec<(usize, String)> = Vec::new();
    for (number, line) in (1..).zip(text.lines().map(tidy)).filter(|(_, line)| !line.is_empty()) {
        match rows.last_mut() {
            Some((_, row)) if goes_on(row, &line) => *row += &format!(" {line}"),
            _ => rows.push((number, line)),
        }
    }
    let line = |(number, row): (usize, String)| {
        let cell = |(at, part): (usize, std::ops::Range<usize>)| Cell {
            text: row[part].into(),
            span: Span::of_column(at),
            flaw: None,
        };
        let cells = split(&row).into_iter().enumerate().map(cell).collect();
        TextLine::new(format!("Line {number}"), cells, Alignment::None)
    };
    rows.into_iter().map(line).collect()
}
