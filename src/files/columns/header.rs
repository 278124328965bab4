//! Finds a file's separator and header row, below any titles.

use super::Chunks;
use super::synonyms::{guess, unit_of};
use super::{Cells, Choices, Input, Layout, MAX_COLUMNS, Purpose, file_error};
use crate::Error;
use crate::value::text::trim;

const SEPARATORS: [u8; 4] = *b",\t;|";
/// A header is looked for in this many rows.
const SEARCHED_ROWS: usize = 100;

/// A row that might be the header. More recognised names win, and then more names.
struct Candidate {
    score: (usize, usize),
    separator: u8,
    row: u32,
    names: Vec<String>,
    /// The next two rows that are not blank, with their numbers: perhaps units, and then data.
    below: Vec<(u32, Vec<String>)>,
    utf16: bool,
}

pub(super) fn find(input: &mut dyn Input, purpose: Purpose, choices: &Choices) -> Result<Layout, Error> {
    let chosen = choices.separator.map(|separator| {
        let usable = u8::try_from(separator)
            .ok()
            .filter(|byte| byte.is_ascii() && !byte.is_ascii_alphanumeric() && !b"\"\r\n ".contains(byte));
        usable.ok_or_else(|| {
            file_error(
                "separator",
                "That character cannot separate cells. Use a comma, semicolon, tab or bar.",
            )
        })
    });
    let (mut best, mut failure): (Option<Candidate>, _) = (None, None);
    for separator in chosen.transpose()?.map_or(SEPARATORS.to_vec(), |separator| vec![separator]) {
        match best_row(input, separator, purpose, choices) {
            Ok(Some(found)) if best.as_ref().is_none_or(|best| found.score > best.score) => {
                best = Some(found)
            }
            Ok(_) => {}
            Err(error) => failure = failure.or(Some(error)),
        }
    }
    let empty =
        || file_error("file", "The file has no header row. Give a table whose first row names its columns.");
    let mut best = best.ok_or_else(|| failure.unwrap_or_else(empty))?;
    if best.names.iter().any(|name| name.contains('\0'))
        || best.names.first().is_some_and(|name| name.starts_with("%PDF"))
    {
        return Err(file_error(
            "file",
            "The file is not a table. Save it as CSV or as an Excel workbook (.xlsx).",
        ));
    }
    if best.names.len() > MAX_COLUMNS {
        return Err(file_error(
            "file",
            format!("Row {} has more than the limit of 1,000 columns. Remove those not needed.", best.row),
        ));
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
    let sample = best.below.into_iter().next().unwrap_or_default().1;
    let layout = Layout::new(best.names, sample, best.separator, purpose, choices)?;
    Ok(Layout { header_row, title_rows: best.row - 1, utf16: best.utf16, ..layout })
}

/// How many columns of the likeliest header are recognised, to choose between sheets.
pub(crate) fn recognised(input: &mut dyn Input, purpose: Purpose, choices: &Choices) -> usize {
    best_row(input, b',', purpose, choices).ok().flatten().map_or(0, |found| found.score.0)
}

fn best_row(
    input: &mut dyn Input,
    separator: u8,
    purpose: Purpose,
    choices: &Choices,
) -> Result<Option<Candidate>, Error> {
    let (mut chunks, mut cells) = (Chunks::new(input, separator)?, Cells::new(separator));
    let last_row = choices.header_row.map_or(SEARCHED_ROWS as u32, |row| row.saturating_add(3));
    let mut best: Option<Candidate> = None;
    // A fault below the header is for the scan to report, with the layout known.
    while let Some(chunk) =
        chunks.next(u32::MAX).or_else(|error| if best.is_some() { Ok(None) } else { Err(error) })?
    {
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
            let named =
                |name: &&String| choices.columns.iter().any(|(chosen, _)| chosen.eq_ignore_ascii_case(name));
            let words = names.iter().filter(|name| name.contains(char::is_alphabetic));
            let score = (
                words.clone().filter(|name| guess(name, purpose).is_some() || named(name)).count(),
                words.count(),
            );
            let better = match choices.header_row {
                Some(chosen) => row == chosen,
                None => {
                    score.1 > 0
                        && best.as_ref().is_none_or(|best| {
                            score.0 > best.score.0 || (best.score.1 < 2 && score > best.score)
                        })
                }
            };
            if better {
                best =
                    Some(Candidate { score, separator, row, names, below: Vec::new(), utf16: chunks.utf16 });
            }
        }
    }
    Ok(best)
}
