//! Chooses the sheets to read, among those of a workbook, a zip, a message or several files.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use gas_tariff_model::Error;
use gas_tariff_model::value::names;
use gas_tariff_model::value::text::{listed, quoted};

use super::header::{self, Sample, has_dated_figure};
use super::synonyms::{guess, is_in};
use super::wording::words;
use super::{Doubt, TableKind, heads_no_charges};
use crate::read::{ReadError, join};
use crate::source::{Sheet, SheetError};
use crate::{ALL_SHEETS, Choices, LIKE_SHEETS, Purpose, Question, Role, Run, Table};

/// Sheets of one shape add to each other, whatever the order and the units of their columns. Of several
/// shapes, the greatest is the one that is read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Shape {
    pub is_dated: bool,
    /// It has a header that is understood. A sheet that describes a workbook often lists its columns too.
    pub is_table: bool,
    /// Its name is not like "Budget" or "Summary".
    has_plain_name: bool,
    has_gas: bool,
    has_site: bool,
    has_mirn: bool,
    has_days: bool,
}

/// A sheet whose header has been found.
pub(super) struct Opened<'a> {
    name: String,
    pub is_workbook: bool,
    pub shape: Shape,
    has_dated_figures: bool,
    samples: Vec<Sample>,
    /// What stops it from being read, if it is wanted.
    problem: Option<Error>,
    pub table: Table<'a>,
}

impl<'a> Opened<'a> {
    fn new(
        sheet: Sheet<'a>,
        samples: Vec<Sample>,
        purpose: Purpose,
        choices: &Choices,
    ) -> Result<Self, Error> {
        let mut header = header::find(&samples, purpose, choices)?;
        let (mapping, name, is_workbook) = (
            header.mapping_with_sites(purpose, sheet.format, choices),
            sheet.full_name(),
            sheet.is_workbook(),
        );
        // A spreadsheet calls a copy "Mill (2)". With a column of sites, its rows are proved to be repeats.
        let is_copy = name.ends_with(" (2)") && !mapping.has_any(&[Role::Mirn, Role::Site]);
        let problem = sheet.filled_down.iter().find_map(|(&at, &row)| {
            let column =
                mapping.columns.get(at).filter(|column| column.role.adds_up() && row > mapping.header_row)?;
            Some(ReadError::MergedFigure { row, header: column.name.clone() }.into())
        });
        let is_table = mapping.positions_where(|column| column.role != Role::Ignore).len() > 1
            && !mapping.sample.is_empty();
        let shape = Shape {
            is_dated: is_table && !mapping.date_columns.is_empty(),
            is_table: is_table && !(mapping.date_columns.is_empty() && is_in("about_sheet", &sheet.name)),
            has_plain_name: !is_copy
                && !sheet.is_hidden
                && !words(&sheet.name).iter().any(|word| is_in("doubtful_sheet_word", word))
                && (purpose == Purpose::Invoice || !heads_no_charges(&name)),
            has_gas: mapping.has_gas() || mapping.has_any(&[Role::Mdq]),
            has_site: mapping.has_any(&[Role::Mirn, Role::Site]),
            has_mirn: mapping.has_any(&[Role::Mirn]),
            has_days: mapping.span() != Some(Role::Month),
        };
        let rows_with =
            |dates| header.below.iter().filter(|(_, cells)| has_dated_figure(cells, dates)).count();
        let (has_dated_figures, mut table) = (
            rows_with(2) > 0 || rows_with(1) > 2 || shape.is_dated && shape.has_gas,
            Table::new(sheet, mapping),
        );
        let is_data = |cells: &[String]| {
            has_dated_figure(cells, 2)
                && !cells.iter().any(|cell| cell.ends_with(':') || guess(cell, purpose).is_some())
        };
        if let Some((row, _)) =
            header.above.iter().find(|(_, cells)| choices.header_row.is_none() && is_data(cells))
        {
            let first = header.title_rows + 1;
            let text = format!(
                "Row {row} looks like data, but is above the header in row {first}: can it be left out?"
            );
            let answer = Choices { header_row: Some(first), ..Choices::default() };
            table
                .questions
                .add(&Question::new(text).answer("Read only the rows below the header", answer), []);
        }
        Ok(Self { name, is_workbook, shape, has_dated_figures, samples, problem, table })
    }

    /// Stands for every cell of its rows.
    fn digest(&mut self) -> Result<u64, Error> {
        let mut hasher = DefaultHasher::new();
        self.table.for_each_row(&Run::default(), |row| {
            row.cells.iter().for_each(|cell| cell.hash(&mut hasher));
            Ok(())
        })?;
        Ok(hasher.finish())
    }

    /// Whether it is a whole file with a header, or has any figure and is not a workbook's summary.
    fn may_have_charges(&self, choices: &Choices) -> bool {
        let is_summary =
            words(&self.name).iter().any(|word| is_in("summary_word", word) || is_in("about_sheet", word));
        let is_amount =
            |cell: &String| cell.contains(['.', '$']) && header::is_figure(cell.trim_start_matches('$'));
        let has_amount = self
            .table
            .mapping
            .sample
            .iter()
            .chain(self.table.mapping.header_lines.iter().flatten())
            .any(is_amount);
        self.has_dated_figures
            || self.shape.is_dated
            || !is_summary && (has_amount || self.kind(choices) == Some(TableKind::Invoice))
    }

    fn kind(&self, choices: &Choices) -> Option<TableKind> {
        let header = header::find(&self.samples, Purpose::Invoice, choices).ok()?;
        Some(TableKind::of(&header.mapping(Purpose::Invoice, self.table.mapping.format, choices)))
    }
}

/// Finds the header of each visible sheet, and of each hidden one if those are wanted.
/// A sheet with none is left out, unless that leaves nothing.
pub(super) fn open_all<'a>(
    sheets: Vec<Sheet<'a>>,
    purpose: Purpose,
    wants_hidden: bool,
    choices: &Choices,
) -> Result<Vec<Opened<'a>>, Error> {
    let (is_alone, has_visible) = (sheets.len() == 1, sheets.iter().any(|sheet| !sheet.is_hidden));
    let (mut opened, mut failure) = (Vec::new(), ReadError::NoHeader.into());
    for mut sheet in sheets
        .into_iter()
        .filter(|sheet| !sheet.is_document && (!sheet.is_hidden || !has_visible || wants_hidden))
    {
        let name = quoted(&sheet.full_name());
        let samples = header::samples(&mut sheet, choices)
            .map_err(|error| if is_alone { error } else { error.at(name) })?;
        match Opened::new(sheet, samples, purpose, choices) {
            Ok(one) => opened.push(one),
            Err(error) => failure = error,
        }
    }
    if opened.is_empty() { Err(failure) } else { Ok(opened) }
}

/// The sheet with a name or a number from 1, or the sheets of a zip's file.
fn named<'a>(mut sheets: Vec<Sheet<'a>>, name: &str) -> Result<Vec<Sheet<'a>>, Error> {
    let all: Vec<_> = sheets.iter().map(Sheet::full_name).collect();
    let is_alike = |sheet: &Sheet<'_>| {
        [&sheet.name, &sheet.file].iter().any(|own| !own.is_empty() && names::same(own, name))
    };
    let numbered = (0..all.len()).find(|at| name.parse() == Ok(at + 1) && !sheets.iter().any(is_alike));
    if let Some(at) = all.iter().position(|own| own == name).or(numbered) {
        return Ok(vec![sheets.swap_remove(at)]);
    } else if sheets.iter().any(is_alike) {
        sheets.retain(is_alike);
    } else if ![ALL_SHEETS, LIKE_SHEETS].iter().any(|word| word.eq_ignore_ascii_case(name))
        && (all.len() > 1 || sheets.iter().any(Sheet::is_workbook))
    {
        let choices = names::choices(name, &Vec::from_iter(all.iter().map(String::as_str).take(40)));
        return Err(SheetError::NoSuchSheet { name: name.into(), choices }.into());
    }
    Ok(sheets)
}

/// One table of the sheets that belong together. With a `kind`, those are the sheets of that kind.
pub(super) fn choose<'a>(
    sheets: Vec<Sheet<'a>>,
    purpose: Purpose,
    kind: Option<TableKind>,
    choices: &Choices,
    doubts: &mut Vec<Doubt>,
) -> Result<Table<'a>, Error> {
    let sheets = if let Some(name) = &choices.sheet { named(sheets, name)? } else { sheets };
    let reads = |word| choices.sheet.as_deref().is_some_and(|name| name.eq_ignore_ascii_case(word));
    // An invoice is right only if all of it has been read.
    let is_invoice = kind == Some(TableKind::Invoice);
    let (sheets, documents): (Vec<_>, Vec<_>) = sheets.into_iter().partition(|sheet| !sheet.is_document);
    if is_invoice && !documents.is_empty() && !reads(LIKE_SHEETS) {
        let names = listed(documents.iter().take(20).map(|sheet| quoted(&sheet.file)), "and");
        let like = Choices { sheet: Some(LIKE_SHEETS.into()), ..Choices::default() };
        let question =
            Question::new(format!("The zip also has {names}, which cannot be read: can that be left out?"));
        doubts.push(Doubt::Incomplete(question.answer("It has no other charges", like)));
    }
    let mut opened = open_all(sheets, purpose, is_invoice, choices)?;
    let names = |some: &[Opened<'_>]| listed(some.iter().take(20).map(|one| quoted(&one.name)), "and");
    let is_wanted = |one: &Opened<'_>| one.shape.is_table && one.kind(choices) == kind;
    if kind.is_some() && opened.len() > 1 && opened.iter().any(is_wanted) {
        let is_known = |one: &Opened<'_>| match one.kind(choices) {
            Some(TableKind::Other | TableKind::Invoice) | None if is_invoice => false,
            own => one.shape.is_table || own != Some(TableKind::Other),
        };
        let others = Vec::from_iter(opened.extract_if(.., |one| !is_wanted(one) && is_known(one)));
        let note =
            format!("These tables are of a different kind, so they were not read: {}.", names(&others));
        doubts.extend((!others.is_empty()).then_some(Doubt::Note(note)));
    }
    let rank = |one: &Opened<'_>| {
        (kind.is_some() && one.shape.is_table && one.kind(choices) == kind, one.has_dated_figures, one.shape)
    };
    let best = (0..opened.len()).rev().max_by_key(|&at| rank(&opened[at])).unwrap_or(0);
    let (shape, first) = (opened[best].shape, opened[best].name.clone());
    // A saved mapping speaks only for the sheets that its own file had.
    let is_known = |one: &Opened<'_>| choices.sheets.is_empty() || choices.sheets.contains(&one.name);
    let reads_all = reads(ALL_SHEETS) && opened.iter().all(|one| is_known(one) || one.shape.has_plain_name);
    let (mut like, mut unread): (Vec<_>, Vec<_>) = opened.into_iter().partition(|one| {
        let can_join = one.shape.is_table
            && (!is_invoice || reads_all || one.kind(choices) == kind)
            && (one.shape.is_dated || !shape.is_dated || !one.is_workbook && kind.is_some());
        one.name == first
            || can_join && (one.shape == shape || reads_all || kind.is_some() && one.shape.has_plain_name)
    });
    unread.retain(|one| {
        one.has_dated_figures && (one.shape.has_gas || !one.shape.is_table)
            || !shape.is_dated && one.shape.is_table && one.shape.has_gas
            || is_invoice && one.may_have_charges(choices)
    });
    unread.retain(|one| !reads(LIKE_SHEETS) || !is_known(one));
    if reads_all && !unread.is_empty() && !is_invoice {
        doubts.push(Doubt::Note(format!(
            "The figures in {} are not read, as they have no header that is understood.",
            names(&unread)
        )));
    } else if !unread.is_empty() {
        let sheet = |name: &str| Choices { sheet: Some(name.into()), ..Choices::default() };
        let (unread_names, like_names) = (names(&unread), names(&like));
        let mut question = Question::new(format!(
            "The figures in {unread_names} may not belong with those in {like_names}: what should be read?"
        ));
        let alone = like.iter().take(3).chain(unread.iter().take(3));
        if like.len() > 1 || is_invoice {
            question = question.answer(format!("Leave out {unread_names}"), sheet(LIKE_SHEETS));
        }
        if !reads_all {
            question = question.answer("Every sheet whose header is understood", sheet(ALL_SHEETS));
        }
        doubts.push(Doubt::Incomplete(alone.fold(question, |question, one| {
            question.answer(format!("Only {}", quoted(&one.name)), sheet(&one.name))
        })));
    }
    // An audit compares lines, and would take a file that is given twice for double billing.
    let (mut seen, is_audit) = (HashSet::new(), kind.is_some() && like.len() > 1);
    for twin in like.extract_if(.., |one| is_audit && one.digest().is_ok_and(|own| !seen.insert(own))) {
        doubts.push(Doubt::Note(format!(
            "{} is the same as another table, and is read once.",
            quoted(&twin.name)
        )));
    }
    match like.iter().find_map(|one| Some((one.problem.clone()?, &one.name))) {
        Some((error, name)) => Err(error.at(format!("Sheet {}", quoted(name)))),
        None if like.len() == 1 => Ok(like.remove(0).table),
        None => join(like.into_iter().map(|one| one.table).collect(), choices),
    }
}
