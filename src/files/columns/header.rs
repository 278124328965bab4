//! Finds a file's separator and header row, below any titles.

use super::synonyms::{guess, unit_of};
use super::{Cells, Choices, Chunks, ColumnsError, Input, Layout, MAX_COLUMNS, Purpose, SheetError};
use crate::Error;
use crate::value::text::trim;

const SEPARATORS: [u8; 4] = *b",\t;|";
/// A header is looked for in this many rows.
const SEARCHED_ROWS: u32 = 100;

/// How much a row looks like a header. More recognised names win, and then more names.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Score {
    recognised: usize,
    words: usize,
}

/// A row that might be the header.
struct Candidate {
    score: Score,
    separator: u8,
    row: u32,
    names: Vec<String>,
    /// The next two rows that are not blank, with their numbers: perhaps units, and then data.
    below: Vec<(u32, Vec<String>)>,
    utf16: bool,
}

pub(super) fn find(input: &mut dyn Input, purpose: Purpose, choices: &Choices) -> Result<Layout, Error> {
    let separators = match choices.separator {
        None => SEPARATORS.to_vec(),
        Some(c) if c.is_ascii() && !c.is_ascii_alphanumeric() && !"\"\r\n ".contains(c) => vec![c as u8],
        Some(_) => return Err(ColumnsError::Separator.into()),
    };
    let mut best: Option<Candidate> = None;
    let mut failure = None;
    for separator in separators {
        match best_row(input, separator, purpose, choices) {
            Ok(Some(found)) if best.as_ref().is_none_or(|best| found.score > best.score) => {
                best = Some(found)
            }
            Ok(_) => {}
            Err(error) => failure = failure.or(Some(error)),
        }
    }
    let mut best = best.ok_or_else(|| failure.unwrap_or(ColumnsError::NoHeader.into()))?;
    if best.names.iter().any(|name| name.contains('\0')) || best.names[0].starts_with("%PDF") {
        return Err(ColumnsError::NotATable.into());
    }
    if best.names.len() > MAX_COLUMNS {
        return Err(SheetError::TooManyColumns { row: best.row }.into());
    }

    // Units on a row of their own belong to the names above them.
    let mut header_row = best.row;
    let is_units = |(_, cells): &(u32, Vec<String>)| {
        cells.iter().any(|cell| unit_of(cell).is_some())
            && !cells.iter().any(|cell| cell.contains(|c: char| c.is_ascii_digit() && c != '3'))
    };
    if best.below.first().is_some_and(is_units) {
        let units;
        (header_row, units) = best.below.remove(0);
        for (name, unit) in best.names.iter_mut().zip(&units).filter(|(_, unit)| unit_of(unit).is_some()) {
            *name = format!("{name} {unit}");
        }
    }
    let sample = best.below.into_iter().next().map_or(Vec::new(), |(_, cells)| cells);
    let layout = Layout::new(best.names, sample, best.separator, purpose, choices)?;
    Ok(Layout { header_row, title_rows: best.row - 1, utf16: best.utf16, ..layout })
}

/// How many columns of the likeliest header are recognised, to choose between sheets.
pub(super) fn recognised(input: &mut dyn Input, purpose: Purpose, choices: &Choices) -> usize {
    best_row(input, b',', purpose, choices).ok().flatten().map_or(0, |found| found.score.recognised)
}

fn best_row(
    input: &mut dyn Input,
    separator: u8,
    purpose: Purpose,
    choices: &Choices,
) -> Result<Option<Candidate>, Error> {
    let mut chunks = Chunks::new(input, separator)?;
    let mut cells = Cells::new(separator);
    let last_row = choices.header_row.map_or(SEARCHED_ROWS, |row| row.saturating_add(3));
    let mut best: Option<Candidate> = None;
    loop {
        let chunk = match chunks.next(u32::MAX) {
            Ok(Some(chunk)) => chunk,
            Err(error) if best.is_none() => return Err(error),
            // A fault below the header is for the scan to report, with the layout known.
            _ => return Ok(best),
        };
        for (row, text) in chunk.rows() {
            if row > last_row {
                return Ok(best);
            }
            let names: Vec<String> =
                cells.split(text).iter().take(MAX_COLUMNS + 1).map(|name| trim(name).into()).collect();
            if let Some(above) = best.as_mut().filter(|best| best.below.len() < 2)
                && names.iter().any(|name| !name.is_empty())
            {
                above.below.push((row, names.clone()));
            }
            let score = Score::of(&names, purpose, choices);
            let is_better = match choices.header_row {
                Some(chosen) => row == chosen,
                None => score.words > 0 && best.as_ref().is_none_or(|above| score.displaces(above.score)),
            };
            if is_better {
                let utf16 = chunks.utf16;
                best = Some(Candidate { score, separator, row, names, below: Vec::new(), utf16 });
            }
        }
    }
}

impl Score {
    fn of(names: &[String], purpose: Purpose, choices: &Choices) -> Self {
        let is_named =
            |name: &str| choices.columns.iter().any(|(chosen, _)| chosen.eq_ignore_ascii_case(name));
        let words = names.iter().filter(|name| name.contains(char::is_alphabetic));
        let recognised = words.clone().filter(|name| guess(name, purpose).is_some() || is_named(name));
        Self { recognised: recognised.count(), words: words.count() }
    }

    /// More words alone displace only a title.
    fn displaces(self, above: Self) -> bool {
        self.recognised > above.recognised || (above.words < 2 && self > above)
    }
}
