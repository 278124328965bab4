//! Tells data from the blank rows, totals, remarks and repeated headers among it.

use gas_tariff_model::Error;
use gas_tariff_model::value::text::{quoted, trim};
use gas_tariff_model::value::{DecimalMark, names, parse_day_number, parse_number};

use super::{Chunk, ReadError, Row};
use crate::cell::{ReadType, month_of, spells_date, spells_period};
use crate::source::{Block, CellType, Format, MAX_COLUMNS, SheetError};
use crate::suggest::{
    heads_no_charges, is_gas, is_like_a_remark, is_no_charge, means_as_header, unit_in_title,
};
use crate::{Mapping, Purpose, Question, Role, RowAnswer};

/// Skipped rows are listed up to this many, and counted after that.
const LISTED: usize = 40;

/// What a row below the header is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum RowKind {
    Data,
    Blank,
    Header,
    Total,
    Remark,
    /// It names the site of the rows below it.
    Heading,
    OtherFuel,
    /// Its status says that it is cancelled, or only a budget.
    NoCharge,
    /// The user has left it out.
    Unwanted,
}

/// What a pass over some rows found.
#[derive(Default)]
pub(super) struct Tally {
    pub data: u32,
    pub last_row: u32,
    /// The rows that are neither data nor blank, and what is said of the first.
    pub skipped: u32,
    pub listed: Vec<String>,
}

impl Tally {
    pub fn merge(&mut self, later: Self) {
        self.data += later.data;
        self.last_row = later.last_row;
        self.skipped += later.skipped;
        self.listed.extend(later.listed);
        self.listed.truncate(LISTED);
    }
}

impl Mapping {
    /// A block's data rows, and a tally of all its rows.
    pub(super) fn sort<'a>(&'a self, block: &'a Block) -> Result<(Chunk<'a>, Tally), Error> {
        let (mut data, mut tally) = (Vec::with_capacity(block.row_count()), Tally::default());
        for at in 0..block.row_count() {
            let row = self.row(block, at);
            tally.last_row = row.number;
            let what = match row.kind()? {
                RowKind::Data => {
                    data.push(row);
                    continue;
                }
                RowKind::Blank => continue,
                RowKind::Header => "the header again".into(),
                RowKind::Total => "a total".into(),
                RowKind::Remark => quoted(row.filled().next().unwrap_or_default()),
                RowKind::Heading => {
                    format!("the heading {}", quoted(row.filled().next().unwrap_or_default()))
                }
                RowKind::OtherFuel => format!("{}, which is not gas", quoted(row.text(Role::Fuel))),
                RowKind::NoCharge => format!("marked {}", quoted(row.no_charge().unwrap_or_default())),
                RowKind::Unwanted => "as you chose".into(),
            };
            tally.skipped += 1;
            tally
                .listed
                .extend((tally.listed.len() < LISTED).then(|| format!("row {} ({what})", row.name())));
        }
        tally.data = data.len() as u32;
        Ok((Chunk { rows: data, bytes: block.bytes() }, tally))
    }
}

impl<'a> Row<'a> {
    pub(super) fn filled(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.cells.iter().map(trim).filter(|cell| !cell.is_empty())
    }

    /// The question to ask of a row that cannot be priced, if it has one cell and may be a heading.
    pub fn heading_question(&self) -> Option<Question> {
        let only = self.filled().next().filter(|_| self.filled().count() == 1)?;
        let (name, key) = (self.name(), self.mapping.row_key(self.number));
        let question = if heads_no_charges(only) {
            let (mapping, row) = (self.mapping, self.number);
            let above = Some(row - 1).filter(|&above| {
                above > mapping.header_row && mapping.sheet_of(above) == mapping.sheet_of(row)
            });
            let next = row.checked_add(1).filter(|&next| mapping.sheet_of(next) == mapping.sheet_of(row));
            let question =
                Question::new(format!("Row {name} says {}: which rows should be left out?", quoted(only)))
                    .answer_rows("Every row below it", &format!("{key}-"), RowAnswer::Skip);
            let only = |question: Question, other: u32| {
                let rows = mapping.key_of_rows(&[other.min(row), other.max(row)]);
                question.answer_rows(format!("Only row {}", mapping.row_name(other)), &rows, RowAnswer::Skip)
            };
            above.into_iter().chain(next).fold(question, only).answer_rows(
                "None: charge them all",
                &key,
                RowAnswer::Skip,
            )
        } else if self.is_heading_in_doubt() {
            Question::new(format!(
                "Row {name} has only {}: is that the site of the rows below it?",
                quoted(only)
            ))
            .answer_rows("It is another site", &key, RowAnswer::Keep)
            .answer_rows("It is a remark", &key, RowAnswer::Skip)
        } else {
            Question::new(format!("Row {name} has only {}: can it be left out?", quoted(only))).answer_rows(
                "Leave it out",
                &key,
                RowAnswer::Skip,
            )
        };
        Some(question).filter(|_| self.mapping.columns.len() > 1 && self.mapping.withheld.is_none())
    }

    /// Only a row that could not be a site's own is skipped; a doubtful one stays, and gets an error.
    /// The error here is for a row that spoils those after it.
    #[inline]
    pub(super) fn kind(&self) -> Result<RowKind, Error> {
        let mapping = self.mapping;
        if self.cells.plain().is_none()
            && !matches!(mapping.format, Format::Workbook { .. })
            && self.swallows_row()
        {
            return Err(SheetError::StrayQuote { row: mapping.own_number(self.number) }.into());
        } else if self.number <= mapping.header_row {
            return Ok(RowKind::Blank);
        } else if self.cells.count() > MAX_COLUMNS {
            return Err(SheetError::TooManyColumns { row: self.number }.into());
        }
        let starts_with_digit =
            |&at: &usize| self.cells.get(at).as_bytes().first().is_some_and(u8::is_ascii_digit);
        // To keep a site is only to say that it is no total, and not that every row of it is a bill.
        let of_site = mapping
            .site_answer(|| self.text(Role::Site))
            .filter(|&answer| answer == RowAnswer::Skip || self.total_label().is_some());
        let kind = match mapping.answer(self.number).or(of_site) {
            Some(RowAnswer::Skip) => RowKind::Unwanted,
            Some(RowAnswer::Keep) if mapping.site_above.is_none() || !self.is_heading() => RowKind::Data,
            _ if mapping.date_columns.iter().any(starts_with_digit) => self.dated_kind(),
            _ => self.undated_kind()?,
        };
        let is_uncalculated = |&at: &usize| {
            self.cells.type_at(at) == CellType::Uncalculated && mapping.columns[at].role != Role::Ignore
        };
        if kind == RowKind::Data
            && self.cells.plain().is_none()
            && let Some(at) = (0..mapping.columns.len()).find(is_uncalculated)
        {
            return Err(ReadError::Uncalculated {
                row: self.name(),
                header: mapping.columns[at].name.clone(),
            }
            .into());
        }
        Ok(kind)
    }

    #[inline]
    fn dated_kind(&self) -> RowKind {
        let fuel = self.text(Role::Fuel);
        if self.is_total_on_its_face() {
            RowKind::Total
        } else if !fuel.is_empty() && is_gas(fuel) == Some(false) {
            RowKind::OtherFuel
        } else if self.no_charge().is_some() {
            RowKind::NoCharge
        } else {
            RowKind::Data
        }
    }

    /// The cell that says that it is no real charge.
    #[inline]
    fn no_charge(&self) -> Option<&'a str> {
        let says = |role| {
            let (cell, header) = (self.text(role), &self.mapping.column(role)?.name);
            let is_read = role == Role::ReadType && ReadType::read(cell).is_some();
            (!is_read && self.mapping.purpose == Purpose::Usage && is_no_charge(cell, header)).then_some(cell)
        };
        says(Role::Status).or_else(|| says(Role::ReadType))
    }

    fn undated_kind(&self) -> Result<RowKind, Error> {
        let mapping = self.mapping;
        let has_date = |&at: &usize| {
            let role = mapping.columns[at].role;
            self.read_date(role, self.cell(at)).is_ok()
                || self.span(role).is_ok_and(|period| period.is_some())
        };
        if mapping.date_columns.iter().any(has_date) {
            return Ok(self.dated_kind());
        }
        let Some(first) = self.filled().find(|cell| !cell.bytes().all(|byte| b"-=_+`$".contains(&byte)))
        else {
            return Ok(RowKind::Blank);
        };
        let mut used = (0..mapping.columns.len()).filter(|&at| mapping.columns[at].role != Role::Ignore);
        let repeats = |line: &Vec<String>| {
            used.clone().all(|at| names::same(line.get(at).map_or("", String::as_str), self.cells.get(at)))
        };
        if mapping.header_lines.iter().any(repeats) && used.any(|at| !self.cell(at).is_empty()) {
            return Ok(RowKind::Header);
        }
        match means_as_header(self) {
            Some(true) => return Ok(RowKind::Header),
            Some(false) => return Err(ReadError::OtherHeader { row: self.name() }.into()),
            None => {}
        }
        let is_alone = self.filled().count() == 1;
        if is_alone
            && mapping.title_unit.is_some_and(|unit| unit_in_title(first).is_some_and(|own| own != unit))
        {
            return Err(ReadError::OtherHeader { row: self.name() }.into());
        } else if is_alone && mapping.purpose == Purpose::Usage && heads_no_charges(first) {
            return Ok(RowKind::Data);
        } else if mapping.site_above.is_some() && self.is_heading() {
            return Ok(if self.is_heading_in_doubt() { RowKind::Data } else { RowKind::Heading });
        }
        let has_other_cells = self.cells.count() > 1 || matches!(mapping.format, Format::Workbook { .. });
        let names_a_site =
            has_other_cells && [Role::Mirn, Role::Site].iter().any(|&role| self.text(role) == first);
        let is_sentence = first.contains(':')
            || is_like_a_remark(first)
            || first.starts_with(['(', '*'])
            || first.ends_with('.')
            || first.split(' ').count() >= if names_a_site { 5 } else { 2 };
        // On an invoice, a sentence with an amount in it may be a charge.
        let is_sentence = is_sentence && !(mapping.purpose == Purpose::Invoice && first.contains('$'));
        let is_comment = first.starts_with('#') && !(0..self.cells.count()).any(|at| self.is_error(at));
        Ok(
            if is_comment && (is_alone || first.starts_with("# "))
                || (is_alone && is_sentence && mapping.columns.len() > 1)
            {
                RowKind::Remark
            } else if self.is_undated_total(first) {
                RowKind::Total
            } else {
                self.dated_kind()
            },
        )
    }

    /// A cell may hold several lines. If one is a row in its own right, the cell's quote was never meant.
    fn swallows_row(&self) -> bool {
        let mapping = self.mapping;
        let is_data = |cell: &str| {
            let cell = trim(cell).trim_matches('"');
            if mapping.date_columns.is_empty() {
                return parse_number(cell, DecimalMark::Point).is_ok();
            }
            spells_date(cell)
                || spells_period(cell)
                || month_of(cell).is_some()
                || parse_day_number(cell).is_some()
        };
        let is_row = |line: &str| {
            let used = mapping.columns.iter().filter(|column| column.role != Role::Ignore).count();
            let mut cells = line.split(char::from(mapping.separator));
            cells.clone().count() >= used.saturating_sub(1).max(2) && cells.any(is_data)
        };
        self.cells.iter().any(|cell| cell.contains(['\n', '\r']) && cell.split(['\n', '\r']).any(is_row))
    }
}
