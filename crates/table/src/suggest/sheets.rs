//! Chooses the sheets to read, among those of a workbook, a zip, a message or several files.

use gas_tariff_model::Error;
use gas_tariff_model::value::text::{listed, quoted};
use gas_tariff_model::value::{distinct, names};
use serde::{Deserialize, Serialize};

use super::synonyms::is_in;
use super::wording::words;
use super::{Doubt, Opened, header};
use crate::source::{ReadSeek, Sheet, SheetError, sheets_in};
use crate::{ALL_SHEETS, Choices, Mapping, Purpose, Question, Role};

/// What a table holds, for an audit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum TableKind {
    /// A distributor's charges.
    Invoice,
    /// Meter reads.
    Reads,
    /// A list of sites.
    Sites,
    /// The distributor's answer to disputes.
    Answer,
    /// A dispute or a payment advice, or anything else that an audit has no use for.
    Other,
}

impl TableKind {
    /// What such a table is read for.
    pub fn purpose(self) -> Purpose {
        match self {
            Self::Reads => Purpose::Usage,
            Self::Sites => Purpose::Sites,
            _ => Purpose::Invoice,
        }
    }

    /// `mapping` is the table's as an invoice.
    fn of(mapping: &Mapping) -> Self {
        let is_named = |name| mapping.columns.iter().any(|column| names::same(&column.name, name));
        if mapping.has_any(&[Role::Agreed]) {
            Self::Answer
        } else if is_named("Dispute_Reason_Code") || is_named("GST_Inclusive_Amount_Paid") {
            Self::Other
        } else if mapping.has_any(&Role::BILLED) || mapping.has_any(&Role::ITEMISED) {
            Self::Invoice
        } else if has_gas(mapping) || is_named("reading") {
            Self::Reads
        } else if mapping.has_any(&[Role::Mirn, Role::Site])
            && !mapping.has_any(&[Role::Invoice, Role::Transaction])
        {
            Self::Sites
        } else {
            Self::Other
        }
    }

    /// The kinds of table in a file, each once.
    ///
    /// # Errors
    ///
    /// If it is damaged, or is no table.
    pub fn all_in(input: Box<dyn ReadSeek + '_>) -> Result<Vec<Self>, Error> {
        let opened = open_all(sheets_in(input, false)?, Purpose::Invoice, &Choices::default())?;
        Ok(distinct(with_data(opened).0.iter().map(|one| Self::of(one.table.mapping()))))
    }
}

fn has_gas(mapping: &Mapping) -> bool {
    let others = [
        Role::CurrentIndex,
        Role::CubicMetres,
        Role::DailyGj,
        Role::EstimatedGas,
        Role::HourOfDay,
        Role::SiteGas,
    ];
    mapping.has_any(&Role::GAS) || mapping.has_any(&others)
}

impl Opened<'_> {
    /// Whether its columns include dates, and how many are understood.
    fn rank(&self) -> (bool, usize) {
        let mapping = self.table.mapping();
        let used = mapping.columns.iter().filter(|column| column.role != Role::Ignore).count();
        if used > 1 && !mapping.sample.is_empty() {
            (!mapping.date_columns.is_empty(), used)
        } else {
            (false, 0)
        }
    }

    /// Sheets of one shape add to each other, whatever the order and the units of their columns.
    fn shape(&self) -> [bool; 5] {
        let mapping = self.table.mapping();
        let is_doubtful =
            self.is_workbook && words(&self.name).iter().any(|word| is_in("doubtful_sheet_word", word));
        let has_gas = has_gas(mapping) || mapping.has_any(&[Role::Mdq]);
        [
            is_doubtful,
            has_gas,
            mapping.has_any(&[Role::Mirn]),
            mapping.has_any(&[Role::Mirn, Role::Site]),
            mapping.span() == Some(Role::Month),
        ]
    }
}

/// Finds each visible sheet's header. A sheet with none is left out, unless that leaves nothing.
fn open_all<'a>(
    sheets: Vec<Sheet<'a>>,
    purpose: Purpose,
    choices: &Choices,
) -> Result<Vec<Opened<'a>>, Error> {
    let (is_alone, has_visible) = (sheets.len() == 1, sheets.iter().any(|sheet| !sheet.is_hidden));
    let (mut opened, mut failure) = (Vec::new(), None);
    for mut sheet in sheets.into_iter().filter(|sheet| !sheet.is_hidden || !has_visible) {
        let name = sheet.full_name();
        let samples = header::samples(&mut sheet, choices)
            .map_err(|error| if is_alone { error } else { error.at(quoted(&name)) })?;
        match Opened::new(sheet, samples, purpose, choices) {
            Ok(one) => opened.push(one),
            Err(error) => failure = failure.or(Some(error)),
        }
    }
    if opened.is_empty() {
        Err(failure.unwrap_or(crate::read::ReadError::NoHeader.into()))
    } else {
        Ok(opened)
    }
}

/// The sheets that hold tables, and the others that have dates and figures. A sheet that describes a
/// workbook often lists its columns, and so looks like a table without dates.
fn with_data(opened: Vec<Opened<'_>>) -> (Vec<Opened<'_>>, Vec<Opened<'_>>) {
    let any_dated = opened.iter().any(|one| one.is_workbook && (one.rank().0 || one.has_dated_figures));
    let (mut tables, mut others): (Vec<_>, Vec<_>) = opened.into_iter().partition(|one| match one.rank() {
        (false, used) => used > 0 && !(one.is_workbook && (any_dated || is_in("about_sheet", &one.name))),
        _ => true,
    });
    if tables.is_empty() {
        let likeliest =
            (0..others.len()).rev().max_by_key(|&at| (others[at].has_dated_figures, others[at].rank()));
        tables.extend(likeliest.map(|at| others.remove(at)));
    }
    others.retain(|one| one.has_dated_figures);
    (tables, others)
}

/// The sheets with a name or a number from 1, or those of a zip's file.
fn named<'a>(mut sheets: Vec<Sheet<'a>>, name: &str) -> Result<Vec<Sheet<'a>>, Error> {
    let all: Vec<_> = sheets.iter().map(Sheet::full_name).collect();
    let tests: [&dyn Fn(usize, &Sheet<'_>) -> bool; 4] = [
        &|at, _| all[at] == name,
        &|at, sheet| {
            [&all[at], &sheet.name, &sheet.file].iter().any(|own| !own.is_empty() && names::same(own, name))
        },
        &|at, _| name.parse() == Ok(at + 1),
        &|_, sheet| name.eq_ignore_ascii_case(ALL_SHEETS) || all.len() == 1 && !sheet.is_workbook(),
    ];
    let Some(test) =
        tests.into_iter().find(|test| sheets.iter().enumerate().any(|(at, sheet)| test(at, sheet)))
    else {
        let choices = names::choices(name, &Vec::from_iter(all.iter().map(String::as_str).take(40)));
        return Err(SheetError::NoSuchSheet { name: name.into(), choices }.into());
    };
    sheets = sheets
        .into_iter()
        .enumerate()
        .filter(|(at, sheet)| test(*at, sheet))
        .map(|(_, sheet)| sheet)
        .collect();
    Ok(sheets)
}

/// The sheets to read as one table. With a `kind`, they are all those of that kind.
pub(super) fn choose<'a>(
    mut sheets: Vec<Sheet<'a>>,
    purpose: Purpose,
    kind: Option<TableKind>,
    choices: &Choices,
    doubts: &mut Vec<Doubt>,
) -> Result<Vec<Opened<'a>>, Error> {
    if let Some(name) = &choices.sheet {
        sheets = named(sheets, name)?;
    }
    let mut opened = open_all(sheets, purpose, choices)?;
    let names = |some: &[Opened<'_>]| listed(some.iter().take(20).map(|one| quoted(&one.name)), "and");
    if kind.is_some() && opened.len() > 1 {
        let kind_of = |one: &Opened<'_>| {
            let header = header::find(&one.samples, Purpose::Invoice, choices).ok()?;
            Some(TableKind::of(&super::mapping_of(
                &header,
                Purpose::Invoice,
                one.table.mapping().format,
                choices,
            )))
        };
        let (wanted, others): (Vec<_>, Vec<_>) = opened.into_iter().partition(|one| kind_of(one) == kind);
        let (mut unknown, other_kinds): (Vec<_>, Vec<_>) =
            others.into_iter().partition(|one| wanted.is_empty() || one.rank().1 == 0);
        if !other_kinds.is_empty() {
            doubts.push(Doubt::Note(format!(
                "These tables are of a different kind, so they were not read: {}.",
                names(&other_kinds)
            )));
        }
        opened = wanted;
        opened.append(&mut unknown);
        for at in (1..opened.len()).rev() {
            let (earlier, later) = opened.split_at_mut(at);
            let digest = later[0].digest()?;
            if let Some(twin) =
                earlier.iter_mut().find_map(|one| (one.digest() == Ok(digest)).then(|| quoted(&one.name)))
            {
                doubts.push(Doubt::Note(format!(
                    "{} is the same as {twin}, and is read once.",
                    quoted(&opened.remove(at).name)
                )));
            }
        }
    }
    let (mut tables, mut unread) = with_data(opened);
    let reads_all = choices.sheet.as_deref().is_some_and(|name| name.eq_ignore_ascii_case(ALL_SHEETS));
    let best = tables.iter().rev().max_by_key(|one| (!one.shape()[0], one.shape()[1], one.rank()));
    let (shape, is_dated, best) =
        best.map(|one| (one.shape(), one.rank().0, one.name.clone())).unwrap_or_default();
    if kind.is_none() {
        tables.retain(|one| one.rank().0 || !is_dated);
    }
    if reads_all {
        if !unread.is_empty() {
            doubts.push(Doubt::Note(format!(
                "The dates and figures in {} are not read, as they have no header that is understood.",
                names(&unread)
            )));
        }
        return Ok(tables);
    }
    let is_like =
        |one: &Opened<'_>| if kind.is_some() { one.shape()[0] == shape[0] } else { one.shape() == shape };
    let (like, unlike): (Vec<_>, Vec<_>) = tables.into_iter().partition(is_like);
    let can_read_all = !unlike.is_empty();
    unread.extend(unlike.into_iter().filter(|one| one.shape()[1] || kind.is_some()));
    if !unread.is_empty() {
        let sheet = |name: &str| Choices { sheet: Some(name.into()), ..Choices::default() };
        let all =
            if can_read_all { "Read them together".into() } else { format!("Read only {}", names(&like)) };
        let mut question = Question::new(format!(
            "There are dates and figures in {} too, which may not belong with those in {}: what should be read?",
            names(&unread),
            names(&like)
        ));
        if can_read_all || like.len() > 1 {
            question = question.answer(all, sheet(ALL_SHEETS));
        }
        let alone = [&best].into_iter().chain(unread.iter().take(3).map(|one| &one.name));
        doubts.push(Doubt::Incomplete(alone.fold(question, |question, name| {
            question.answer(format!("Read only {}", quoted(name)), sheet(name))
        })));
    }
    Ok(like)
}
