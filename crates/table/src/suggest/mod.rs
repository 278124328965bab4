//! Suggests a mapping for a file, and the questions that only its owner can answer.
//!
//! This is the only part that guesses. Its words are data, in `synonyms.txt`. It goes by a column's values
//! as well as its header, and never by one cell alone. A tie is a question.

mod charges;
mod header;
mod headings;
mod kinds;
mod marks;
mod roles;
mod saved;
mod sheets;
mod spelling;
mod survey;
mod synonyms;
mod total_rows;
mod unused;
mod wording;

pub(crate) use charges::without_fillers;
pub use charges::{Component, Mark};
use gas_tariff_model::Error;
use gas_tariff_model::value::names;
use gas_tariff_model::value::text::quoted;
use gas_tariff_pricing::diagnostics::WarningKind;
pub(crate) use header::means_as_header;
pub use kinds::TableKind;
pub(crate) use marks::{could_be_heading, heads_no_charges, is_like_a_name, is_like_a_remark, is_no_charge};
use survey::Survey;
pub(crate) use synonyms::is_gas;
pub use total_rows::TotalLabel;
pub use wording::header_time;
pub(crate) use wording::unit_in_title;

use crate::read::ReadError;
use crate::source::{ReadSeek, Sheet, add_sheets, sheets_in};
use crate::{Choices, Mapping, Purpose, Question, Role, Run, Table};

/// A long file of bills is judged by so many rows, if nothing in them turns on the rest.
const SAMPLE_ROWS: u32 = 2000;

/// A reason to doubt a mapping, from the least grave.
enum Doubt {
    /// Something was assumed that any reader would assume.
    Note(String),
    /// Some of the file is not read.
    Incomplete(Question),
    /// No row can have an amount.
    Withhold(Question),
    /// The file cannot be read at all.
    Stop(Question),
}

/// A file that cannot be used yet, with as much of it as was understood.
#[derive(Debug, Clone)]
pub struct Unusable {
    /// Why not. It may be a [`Question`].
    pub error: Error,
    /// The columns, if a header was found.
    pub mapping: Option<Box<Mapping>>,
    /// The name of every sheet in the file.
    pub sheets: Vec<String>,
}

impl From<Error> for Unusable {
    fn from(error: Error) -> Self {
        Self { error, mapping: None, sheets: Vec::new() }
    }
}

impl<'a> Table<'a> {
    /// Suggests how a file is to be read, wherever the user has not chosen.
    pub fn open(
        input: Box<dyn ReadSeek + 'a>,
        purpose: Purpose,
        choices: &Choices,
        run: &Run<'_>,
    ) -> Result<Self, Unusable> {
        Self::of_sheets(sheets_in(input, purpose == Purpose::Intervals)?, purpose, None, choices, run)
    }

    /// Reads as one table all of one kind that some named files hold, in the order given. One text file is
    /// streamed, as [`Table::open`] does. Anything more is held in memory.
    pub fn open_together(
        mut files: Vec<(String, Box<dyn ReadSeek + 'a>)>,
        kind: TableKind,
        choices: &Choices,
        run: &Run<'_>,
    ) -> Result<Self, Unusable> {
        let mut sheets = if files.len() == 1 { sheets_in(files.remove(0).1, false)? } else { Vec::new() };
        for (name, input) in files {
            add_sheets(&mut sheets, &name, sheets_in(input, false))?;
        }
        Self::of_sheets(sheets, kind.purpose(), Some(kind), choices, run)
    }

    fn of_sheets(
        sheets: Vec<Sheet<'a>>,
        purpose: Purpose,
        kind: Option<TableKind>,
        choices: &Choices,
        run: &Run<'_>,
    ) -> Result<Self, Unusable> {
        let (names, mut doubts) = (Vec::from_iter(sheets.iter().map(Sheet::full_name)), Vec::new());
        let opened = sheets::choose(sheets, purpose, kind, choices, &mut doubts);
        let mut table = opened.map_err(|error| Unusable { error, mapping: None, sheets: names.clone() })?;
        table.sheets = names;
        match table.complete_mapping(choices, run, doubts) {
            Ok(()) => Ok(table),
            Err(error) => {
                Err(Unusable { error, mapping: Some(Box::new(table.mapping)), sheets: table.sheets })
            }
        }
    }

    /// Adds what the rows show to what the header says.
    fn complete_mapping(
        &mut self,
        choices: &Choices,
        run: &Run<'_>,
        mut doubts: Vec<Doubt>,
    ) -> Result<(), Error> {
        check_columns(&self.mapping, choices)?;
        self.mapping.take_answers(&choices.rows)?;
        (self.mapping.one_site, self.mapping.has_site_rows) = (choices.one_site, true);
        // A file of bills is read again to check its rows, so this pass is kept short where it can be.
        let is_bills = self.mapping.purpose == Purpose::Usage;
        let (mut survey, uncounted) = (Survey::new(&self.mapping), run.uncounted());
        self.while_rows(if is_bills { &uncounted } else { run }, |row| {
            survey.see(row);
            Ok(!(is_bills && survey.rows == SAMPLE_ROWS && survey.is_enough(row.mapping)))
        })?;

        let (spelling, mapping) = (std::mem::take(&mut survey.spelling), &mut self.mapping);
        let dates =
            choices.dates.map_or_else(|| spelling.date_order(mapping, &mut doubts), |order| (order, true));
        let mark = choices.mark.map_or_else(|| spelling.mark(mapping, &mut doubts), |mark| (mark, true));
        (mapping.locale.dates, mapping.locale.mark) = (dates.0, mark.0);
        mapping.has_site_rows = survey.has_site_rows;
        mapping.narrowest = survey.narrowest.unwrap_or(usize::MAX);
        doubts.extend(survey.doubts(mapping));
        doubts.extend(saved::doubts(choices, mapping, &self.sheets, &survey));
        self.reusable = Choices {
            dates: dates.1.then_some(dates.0),
            mark: mark.1.then_some(mark.0),
            usual_size: choices.unit.and(survey.usual_size()),
            ..saved::reusable(mapping, choices, &self.sheets)
        };
        for doubt in doubts {
            match doubt {
                Doubt::Stop(question) => return Err(question.into()),
                Doubt::Note(text) => self.warnings.push(WarningKind::FileLayout.says(text)),
                Doubt::Incomplete(question) => self.questions.add(&question, []),
                Doubt::Withhold(question) => {
                    self.questions.add(&question, []);
                    self.mapping.withheld.get_or_insert(question.into());
                }
            }
        }
        if survey.has_site_rows && !is_bills {
            self.questions.merge(&survey.totals);
        }
        Ok(())
    }
}

/// Refuses choices that are for another file, and columns that tie for a role.
fn check_columns(mapping: &Mapping, choices: &Choices) -> Result<(), Error> {
    let (columns, headers) = (&mapping.columns, mapping.columns.iter().map(|column| &*column.name));
    let is_missing = |name: &&String| roles::position_named(headers.clone(), name).is_none();
    if let Some(header) = choices.headers.iter().find(is_missing) {
        return Err(ReadError::OtherLayout { header: header.clone() }.into());
    }
    // Where sheets are joined, a column takes its header from the first.
    if let Some(name) =
        choices.columns.iter().map(|(name, _)| name).filter(|_| mapping.parts.is_empty()).find(is_missing)
    {
        let choices = names::choices(name, &Vec::from_iter(headers.clone().take(40)));
        return Err(ReadError::NoSuchColumn { name: name.clone(), choices }.into());
    }
    let is_second =
        |&at: &usize| !columns[at].role.repeats() && mapping.position(columns[at].role) != Some(at);
    let Some(second) = (0..columns.len()).find(is_second) else { return Ok(()) };
    let role = columns[second].role;
    let tied = mapping.positions_where(|column| column.role == role);
    let name = |at: usize| format!("{} (#{})", quoted(&columns[at].name), at + 1);
    let question = Question::new(format!(
        "Columns {} and {} both mean '{}': which should be used?",
        name(tied[0]),
        name(second),
        role.name()
    ));
    let answer = |question: Question, &used: &usize| {
        let others = tied.iter().filter(|&&at| at != used).map(|&at| mapping.choose(at, Role::Ignore));
        question.answer(format!("Use {}", name(used)), others.fold(Choices::default(), Choices::and))
    };
    Err(tied.iter().take(5).fold(question, answer).into())
}
