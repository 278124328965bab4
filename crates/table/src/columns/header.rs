//! Finds a file's separator and header row, below any titles.

use gas_tariff_model::Error;
use gas_tariff_model::value::text::trim;
use gas_tariff_model::value::{DecimalMark, parse_number};
use gas_tariff_pricing::diagnostics::WarningKind;

use super::headings::{Heading, with_row_above, with_row_below};
use super::synonyms::{guess, in_a_log};
use super::{Cells, Choices, Chunks, ColumnsError, Layout, MAX_COLUMNS, Purpose, ReadSeek, SheetError};
use crate::cell::{Figure, spells_date, spells_period};

const SEPARATORS: [u8; 4] = *b",\t;|";
/// A header is looked for in this many rows.
const SEARCHED_ROWS: u32 = 100;
/// In a very wide table, the search ends sooner: after this many cells of text.
const SEARCHED_CELLS: usize = 5000;

/// How much a row looks like a header. More recognised names win, and then more names.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Score {
    recognised: usize,
    words: usize,
    /// Cells that hold dates, which only data has.
    dates: usize,
}

/// A row that might be the header.
struct Candidate {
    score: Score,
    separator: u8,
    row: u32,
    names: Vec<String>,
    /// The row just before it.
    above: Vec<String>,
    /// The next two rows that are not blank, with their numbers: perhaps units, and then data.
    below: Vec<(u32, Vec<String>)>,
    utf16: bool,
    /// The first row above it that has dates and figures.
    data_above: Option<u32>,
}

pub(super) fn find(input: &mut dyn ReadSeek, purpose: Purpose, choices: &Choices) -> Result<Layout, Error> {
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
    let best = best.ok_or_else(|| failure.unwrap_or(ColumnsError::NoHeader.into()))?;
    if best.names.iter().any(|name| name.contains('\0')) || best.names[0].starts_with("%PDF") {
        return Err(ColumnsError::NotATable.into());
    }
    if best.names.len() > MAX_COLUMNS {
        return Err(SheetError::TooManyColumns { row: best.row }.into());
    }

    best.into_layout(purpose, choices)
}

/// For one of several tables, each of which need not have a column that the user has named.
pub(super) fn find_among_others(
    input: &mut dyn ReadSeek,
    purpose: Purpose,
    choices: &Choices,
) -> Result<Layout, Error> {
    let mut find = |columns| find(input, purpose, &Choices { columns, ..choices.clone() });
    let present =
        choices.columns.iter().filter(|&column| find(vec![column.clone()]).is_ok()).cloned().collect();
    find(present)
}

impl Candidate {
    fn into_layout(self, purpose: Purpose, choices: &Choices) -> Result<Layout, Error> {
        let Self { score, separator, row, names, above, mut below, utf16, data_above } = self;
        let mut warnings = Vec::from_iter(data_above.filter(|_| choices.header_row.is_none()).map(|data| {
            WarningKind::FileLayout.says(format!(
                "Row {data} looks like data, but is above the header in row {row}, and is not read. If it \
                 is part of another table, save that table as a separate file."
            ))
        }));
        let mut header_row = row;
        let mut header_lines = vec![names.clone()];
        let headings = if score.is_data() && choices.header_row.is_none() {
            header_row -= 1;
            below.insert(0, (row, header_lines.remove(0)));
            (1..=names.len()).map(|number| Heading::plain(&format!("Column {number}"))).collect()
        } else if let Some(headings) =
            below.first().and_then(|(_, cells)| with_row_below(&names, cells, purpose))
        {
            let second;
            (header_row, second) = below.remove(0);
            header_lines.push(second);
            headings
        } else {
            let headings = with_row_above(&above, &names, purpose, &mut warnings);
            if !headings.iter().map(|heading| &heading.meant).eq(&names) {
                header_lines.push(above);
            }
            headings
        };
        if headings.len() > MAX_COLUMNS {
            return Err(SheetError::TooManyColumns { row: header_row }.into());
        }
        let sample = below.into_iter().next().map_or(Vec::new(), |(_, cells)| cells);
        let mut layout = Layout::new(headings, sample, separator, purpose, choices)?;
        layout.warnings.extend(warnings);
        Ok(Layout { header_row, title_rows: row - 1, header_lines, utf16, ..layout })
    }
}

/// How many columns of the likeliest header are recognised, to choose between sheets.
pub(super) fn recognised(input: &mut dyn ReadSeek, purpose: Purpose, choices: &Choices) -> usize {
    best_row(input, b',', purpose, choices).ok().flatten().map_or(0, |found| found.score.recognised)
}

/// Whether any of the opening rows has dates and figures, under whatever header.
pub(super) fn has_dated_figures(input: &mut dyn ReadSeek) -> Result<bool, Error> {
    let mut cells = Cells::new(b',');
    let chunk = Chunks::new(input, b',')?.next(u32::MAX)?.unwrap_or_default();
    Ok(chunk
        .rows()
        .any(|(_, text)| looks_like_data(&cells.split(text).iter().map(String::from).collect::<Vec<_>>())))
}

/// Cut at the wrong separator, a row is one cell, which is not worth trying as a name or a period.
fn is_whole_row(cell: &str) -> bool {
    cell.bytes().filter(|byte| SEPARATORS.contains(byte)).count() > 2
}

/// A title may give a date and a page number, but seldom a period and a figure.
fn looks_like_data(cells: &[String]) -> bool {
    let ends: usize = cells
        .iter()
        .filter(|cell| !is_whole_row(cell))
        .map(|cell| if spells_date(cell) { 1 } else { 2 * usize::from(spells_period(cell)) })
        .sum();
    ends > 1
        && cells.iter().any(|cell| {
            !spells_date(cell) && parse_number(Figure::read(cell).number, DecimalMark::Point).is_ok()
        })
}

fn best_row(
    input: &mut dyn ReadSeek,
    separator: u8,
    purpose: Purpose,
    choices: &Choices,
) -> Result<Option<Candidate>, Error> {
    let mut chunks = Chunks::new(input, separator)?;
    let mut cells = Cells::new(separator);
    let last_row = choices.header_row.map_or(SEARCHED_ROWS, |row| row.saturating_add(3));
    let mut best: Option<Candidate> = None;
    let mut above = Vec::new();
    let mut data_above = None;
    let mut words = 0;
    loop {
        let chunk = match chunks.next(u32::MAX) {
            Ok(Some(chunk)) => chunk,
            Err(error) if best.is_none() => return Err(error),
            // An error below the header is for the scan to report, with the layout known.
            _ => return Ok(best),
        };
        for (row, text) in chunk.rows() {
            if row > last_row || (words > SEARCHED_CELLS && choices.header_row.is_none()) {
                return Ok(best);
            }
            let names: Vec<String> =
                cells.split(text).iter().take(MAX_COLUMNS + 1).map(|name| trim(name).into()).collect();
            if let Some(header) = best.as_mut().filter(|best| best.below.len() < 2)
                && names.iter().any(|name| !name.is_empty())
            {
                header.below.push((row, names.clone()));
            }
            let score = Score::of(&names, purpose, choices);
            words += score.words;
            let is_better = match choices.header_row {
                Some(chosen) => row == chosen,
                None => {
                    score.words + score.dates > 0
                        && best.as_ref().is_none_or(|best| score.displaces(best.score))
                }
            };
            if is_better {
                let utf16 = chunks.utf16;
                best = Some(Candidate {
                    score,
                    separator,
                    row,
                    names: names.clone(),
                    above,
                    below: Vec::new(),
                    utf16,
                    data_above,
                });
            }
            data_above = data_above.or(looks_like_data(&names).then_some(row));
            above = names;
        }
    }
}

impl Score {
    fn of(names: &[String], purpose: Purpose, choices: &Choices) -> Self {
        let is_named =
            |name: &str| choices.columns.iter().any(|(chosen, _)| chosen.eq_ignore_ascii_case(name));
        let words = names.iter().filter(|name| name.contains(char::is_alphabetic));
        let is_known =
            |name: &&String| guess(name, purpose).is_some() || in_a_log(name).is_some() || is_named(name);
        let recognised = words.clone().filter(|name| !is_whole_row(name)).filter(is_known).count();
        let dates = names
            .iter()
            .filter(|name| !is_whole_row(name) && (spells_date(name) || spells_period(name)))
            .count();
        // "Consumption" or "Charge" is as likely to be a row's kind as a column's name.
        Self { recognised: if recognised > dates { recognised } else { 0 }, words: words.count(), dates }
    }

    fn is_data(self) -> bool {
        self.recognised == 0 && self.dates > 0
    }

    /// More words alone displace only a title. The first row of data stands until a header is found.
    fn displaces(self, above: Self) -> bool {
        let above_is_title = above.words < 2 && !above.is_data();
        self.recognised > above.recognised || (above_is_title && self > above)
    }
}
