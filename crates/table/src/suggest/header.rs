//! Finds a sheet's separator and header row, below any titles.

use gas_tariff_model::Error;
use gas_tariff_model::subject::CellKind;
use gas_tariff_model::value::text::trim;
use gas_tariff_model::value::{DecimalMark, GasUnit, distinct, parse_number};

use super::headings::{Heading, of_two_rows};
use super::synonyms::{guess, in_a_log, is_in};
use super::wording::{Wording, unit_in_title, words};
use super::{could_be_heading, roles};
use crate::cell::{Figure, spells_date, spells_period};
use crate::read::{ReadError, SiteAbove};
use crate::source::{Block, CellType, Format, MAX_COLUMNS, Sheet, SheetError};
use crate::{Choices, Mapping, Purpose, Role, Row};

const SEPARATORS: [u8; 4] = *b",\t;|";
/// A header is looked for in this many rows.
const SEARCHED_ROWS: usize = 100;
/// In a very wide table, the search ends sooner: after this many cells of text.
const SEARCHED_CELLS: usize = 2000;
/// So many more rows show what each column holds.
const VALUE_ROWS: usize = 50;
/// A row that is a header shows it within so many cells.
const TELLING_CELLS: usize = 40;

/// A row's number and its cells.
pub(super) type TextRow = (u32, Vec<String>);

/// The opening rows of a sheet, as they would be cut at one separator.
pub(super) struct Sample {
    pub separator: u8,
    pub rows: Vec<TextRow>,
}

/// A sample for each separator that a sheet could have.
pub(super) fn samples(sheet: &mut Sheet<'_>, choices: &Choices) -> Result<Vec<Sample>, Error> {
    let separators = match choices.separator {
        _ if !matches!(sheet.format, Format::Text(_)) => vec![b','],
        None => SEPARATORS.to_vec(),
        Some(c) if c.is_ascii() && !c.is_ascii_alphanumeric() && !"\"\r\n .".contains(c) => vec![c as u8],
        Some(_) => return Err(ReadError::Separator.into()),
    };
    let (first_row, width) = (choices.header_row.unwrap_or(0).saturating_sub(1), sheet.width);
    let (mut samples, mut failure) = (Vec::new(), None);
    for separator in separators {
        let mut rows = Vec::new();
        for block in sheet.blocks(separator)? {
            // An error below the header is reported later, with the columns known.
            let Ok(block) = block.map_err(|error| failure.get_or_insert(error)) else { break };
            let wanted = block.rows().filter(|&(number, _)| number >= first_row);
            rows.extend(wanted.take(SEARCHED_ROWS + VALUE_ROWS - rows.len()).map(|(number, cells)| {
                let count = cells.count().max(width).min(MAX_COLUMNS + 1);
                (number, (0..count).map(|at| trim(cells.get(at)).to_owned()).collect())
            }));
            if rows.len() == SEARCHED_ROWS + VALUE_ROWS {
                break;
            }
        }
        samples.extend((!rows.is_empty()).then_some(Sample { separator, rows }));
    }
    failure.filter(|_| samples.is_empty()).map_or(Ok(samples), Err)
}

/// A sheet's header, with the rows around it.
pub(super) struct Header<'a> {
    pub separator: u8,
    pub headings: Vec<Heading>,
    /// Its own rows. A table that starts with data has none.
    pub lines: Vec<Vec<String>>,
    pub title_rows: u32,
    pub last_row: u32,
    pub above: &'a [TextRow],
    pub below: &'a [TextRow],
}

/// How much a row looks like a header. More recognised names win, and then more names.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Score {
    recognised: usize,
    words: usize,
    /// Cells that hold dates, which only data has.
    dates: usize,
}

impl Score {
    fn of(names: &[String], purpose: Purpose, choices: &Choices) -> Self {
        let is_chosen =
            |name: &str| choices.columns.iter().any(|(chosen, _)| chosen.eq_ignore_ascii_case(name));
        let is_known =
            |name: &&String| guess(name, purpose).is_some() || in_a_log(name).is_some() || is_chosen(name);
        let words = names.iter().filter(|name| name.contains(char::is_alphabetic));
        let recognised = words.clone().filter(|name| !is_whole_row(name)).filter(is_known).count();
        let dates = names.iter().filter(|name| ends_in(name) > 0).count();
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

/// Cut at the wrong separator, a row is one cell, which is not worth trying as a name or a period.
fn is_whole_row(cell: &str) -> bool {
    cell.bytes().filter(|byte| SEPARATORS.contains(byte)).count() > 2
}

/// How many ends of a period a cell gives.
fn ends_in(cell: &str) -> usize {
    if is_whole_row(cell) {
        0
    } else if spells_date(cell) {
        1
    } else {
        2 * usize::from(spells_period(cell))
    }
}

pub(super) fn is_figure(cell: &str) -> bool {
    let reads = |mark| parse_number(Figure::read(cell).number, mark).is_ok();
    !spells_date(cell) && (reads(DecimalMark::Point) || reads(DecimalMark::Comma))
}

/// Whether a row has a figure and at least so many dates. A title may give a date and a page number.
pub(super) fn has_dated_figure(cells: &[String], dates: usize) -> bool {
    cells.iter().map(|cell| ends_in(cell)).sum::<usize>() >= dates && cells.iter().any(|cell| is_figure(cell))
}

/// The score and the position of the row that is most like a header.
fn best_row(rows: &[TextRow], purpose: Purpose, choices: &Choices) -> Option<(Score, usize)> {
    if let Some(chosen) = choices.header_row {
        let at = rows.iter().position(|&(number, _)| number == chosen)?;
        return Some((Score::of(&rows[at].1, purpose, choices), at));
    }
    let (mut best, mut words) = (None::<(Score, usize)>, 0);
    for (at, (_, names)) in rows.iter().enumerate().take(SEARCHED_ROWS) {
        let score = Score::of(names, purpose, choices);
        if score.words + score.dates > 0 && best.is_none_or(|(best, _)| score.displaces(best)) {
            best = Some((score, at));
        }
        words += score.words;
        if words > SEARCHED_CELLS {
            break;
        }
    }
    best
}

pub(super) fn find<'a>(
    samples: &'a [Sample],
    purpose: Purpose,
    choices: &Choices,
) -> Result<Header<'a>, Error> {
    let found = samples.iter().filter_map(|sample| Some((best_row(&sample.rows, purpose, choices)?, sample)));
    let best = found.reduce(|best, other| if other.0.0 > best.0.0 { other } else { best });
    let ((score, at), Sample { separator, rows }) = best.ok_or(ReadError::NoHeader)?;
    let (row, names) = (rows[at].0, &rows[at].1);
    if names.iter().any(|name| name.contains('\0')) || names[0].starts_with("%PDF") {
        return Err(ReadError::NotATable.into());
    }
    let (above, below) = (&rows[..at], &rows[at + 1..]);
    let mut header = Header {
        separator: *separator,
        headings: names.iter().map(|name| Heading::plain(name)).collect(),
        lines: vec![names.clone()],
        title_rows: row - 1,
        last_row: row,
        above,
        below,
    };
    let next = below.iter().position(|(_, cells)| cells.iter().any(|cell| !cell.is_empty()));
    if score.is_data() && choices.header_row.is_none() {
        header.headings =
            (1..=names.len()).map(|number| Heading::plain(&format!("Column {number}"))).collect();
        (header.lines, header.last_row, header.below) = (Vec::new(), row - 1, &rows[at..]);
    } else if let Some(next) = next
        && let Some(headings) = of_two_rows(names, &below[next].1, purpose)
    {
        header.lines.push(below[next].1.clone());
        (header.headings, header.last_row, header.below) = (headings, below[next].0, &below[next + 1..]);
    } else if let Some((_, upper)) = above.last().filter(|(number, _)| number + 1 == row)
        && let Some(headings) = of_two_rows(upper, names, purpose)
    {
        header.lines.push(upper.clone());
        header.headings = headings;
    }
    if header.headings.len() > MAX_COLUMNS {
        return Err(SheetError::TooManyColumns { row: header.last_row }.into());
    }
    Ok(header)
}

/// If a row among the data is a header, as in exports that were joined, whether it means what the first does.
pub(crate) fn means_as_header(row: &Row<'_>) -> Option<bool> {
    let mapping = row.mapping;
    if row.cells.iter().any(|cell| cell.starts_with(|c: char| c.is_ascii_digit())) {
        return None;
    }
    let role_at = |at: usize| guess(row.cell(at), mapping.purpose).map(|guess| guess.role);
    let cells = 0..row.cells.count().min(TELLING_CELLS);
    let roles: Vec<_> = cells.filter(|&at| !row.cell(at).is_empty()).filter_map(role_at).collect();
    let wanted = if mapping.date_columns.is_empty() { CellKind::Number } else { CellKind::Date };
    let means_the_same = |at: usize| match mapping.columns[at].role {
        Role::Ignore | Role::Place | Role::Supply => true,
        role => {
            role_at(at) == Some(role)
                && Wording::of(row.cell(at)).qualifiers.read_alike(&mapping.qualifiers[at], role)
        }
    };
    (roles.len() > 1 && roles.iter().any(|role| role.kind() == wanted))
        .then(|| (0..mapping.columns.len()).all(means_the_same))
}

impl<'a> Header<'a> {
    /// The unit of gas that the title rows name, if they name just one, and not as that of a price.
    pub fn title_unit(&self) -> Option<GasUnit> {
        let cells = self.above.iter().flat_map(|(_, cells)| cells);
        let units = distinct(cells.filter_map(|cell| {
            Some(unit_in_title(cell)).filter(|_| Wording::of(cell).energy_unit().is_some())
        }));
        if let [unit] = units[..] { unit } else { None }
    }

    /// The row above it, if that is a site's name because another name is above the header's next copy.
    fn site_in_title(&self) -> Option<&'a TextRow> {
        let name_ending = |rows: &'a [TextRow]| {
            let row = rows.iter().rfind(|(_, cells)| cells.iter().any(|cell| !cell.is_empty()))?;
            Some(row).filter(|(_, cells)| cells.concat() == cells[0] && could_be_heading(&cells[0]))
        };
        let again = self.below.iter().position(|(_, cells)| self.lines.contains(cells))?;
        let next = name_ending(&self.below[..again])?;
        let is_title = |text: &str| words(text).iter().any(|word| is_in("title_word", word));
        name_ending(self.above).filter(|own| own.1 != next.1 && !is_title(&own.1[0]))
    }

    /// The mapping that it suggests for a file that may name each site only once.
    pub fn mapping_with_sites(&mut self, purpose: Purpose, format: Format, choices: &Choices) -> Mapping {
        let (mut mapping, mut first) = (self.mapping(purpose, format, choices), Block::default());
        // A log's gas is between its rows, so only a log's total depends on whose they are.
        let is_log = mapping.has_any(&[Role::CurrentIndex]) && !mapping.has_periods();
        let title =
            if is_log && !mapping.has_any(&[Role::Mirn, Role::Site]) { self.site_in_title() } else { None };
        let rows = title.into_iter().chain(self.below);
        for (number, cells) in rows.filter(|_| matches!(purpose, Purpose::Usage | Purpose::Intervals)) {
            first.push(*number, cells.iter().map(|cell| (&**cell, CellType::Text)));
        }
        let site_above = mapping.find_site_above(&first).filter(|_| choices.one_site.is_none());
        if site_above == Some(SiteAbove::InHeading) {
            self.headings.push(Heading::plain(Role::Site.name()));
            mapping = self.mapping(purpose, format, choices);
            mapping.first_site = title.map(|(_, cells)| cells.concat()).unwrap_or_default();
        }
        mapping.site_above = site_above;
        mapping
    }

    /// The mapping that it suggests, with the first rows below it.
    pub fn mapping(&self, purpose: Purpose, format: Format, choices: &Choices) -> Mapping {
        let (columns, qualifiers) = roles::assign(self, purpose, choices);
        let mut mapping = Mapping::new(columns, qualifiers, purpose, format);
        let mut filled = self
            .below
            .iter()
            .map(|(_, cells)| cells)
            .filter(|cells| cells.iter().any(|cell| !cell.is_empty()));
        mapping.sample = filled.next().cloned().unwrap_or_default();
        mapping.is_market = roles::is_market(self, purpose);
        (mapping.separator, mapping.header_row, mapping.title_rows) =
            (self.separator, self.last_row, self.title_rows);
        mapping.title_unit = self.title_unit();
        mapping.titles = self.above.iter().map(|(_, cells)| cells.concat()).collect();
        mapping.remarks = (1..mapping.columns.len()).find(|&at| {
            is_in("remarks", &mapping.columns[at].name)
                && mapping.columns[at - 1].role.kind() == CellKind::Number
        });
        mapping.header_lines.clone_from(&self.lines);
        mapping
    }
}
