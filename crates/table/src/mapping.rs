//! Everything that is needed to read a table: its header, its columns, its spelling and the rows to skip.

use std::ops::RangeInclusive;

use gas_tariff_model::Error;
use gas_tariff_model::locale::Locale;
use gas_tariff_model::subject::{CellKind, Setting, Subject};
use gas_tariff_model::value::text::quoted;
use gas_tariff_model::value::words::Unit;
use gas_tariff_model::value::{DateOrder, GasUnit, names};
use serde::{Deserialize, Serialize};

use crate::read::{ReadError, SiteAbove};
use crate::source::Format;
use crate::{Choices, DOUBTFUL_ROWS, Purpose, Question, Role, RowAnswer, SITE_ROWS};

/// One column, as it is understood.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Column {
    /// Its header.
    pub name: String,
    /// What it means.
    pub role: Role,
    /// The unit of its gas, if that is known.
    pub unit: Option<GasUnit>,
}

/// What else is known about how to read a column's cells.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Qualifiers {
    /// The user has said what the column means, or its header says "inclusive".
    pub is_certain: bool,
    /// The user has said what the column means.
    pub is_chosen: bool,
    /// The unit in its header.
    pub unit: Option<Unit>,
    /// Minutes by which its times are ahead of UTC.
    pub utc_offset: Option<i32>,
    /// The date order in its header.
    pub date_order: Option<DateOrder>,
    /// It is gas for each day.
    pub is_daily: bool,
    /// It is gas for each hour.
    pub is_hourly: bool,
    /// Its times are the ends of intervals.
    pub is_end: bool,
    /// It says "time", and so does not number the hours of a gas day.
    pub is_time: bool,
    /// It says "estimated".
    pub is_estimate: bool,
    /// "15:00-07:00" after a date is a time and its zone, and not a range.
    pub dashes_are_zones: bool,
    /// It is the result of an earlier pricing, and is not written out again.
    pub is_old_result: bool,
}

impl Qualifiers {
    /// Whether two columns with this role would have their cells read in the same way.
    pub(crate) fn read_alike(&self, other: &Self, role: Role) -> bool {
        let ends_matter = matches!(role, Role::Date | Role::Time);
        let what_matters =
            |header: &Self| (header.unit, header.utc_offset, header.date_order, header.is_end && ends_matter);
        what_matters(self) == what_matters(other)
    }
}

/// One of several sheets that are read as one table.
#[derive(Debug, Clone)]
pub(crate) struct Part {
    pub name: String,
    /// The rows of the table before its own.
    pub after: u32,
    /// The last row of its own header.
    pub header_row: u32,
    pub titles: Vec<String>,
}

/// How a table is read.
#[derive(Debug, Clone)]
pub struct Mapping {
    /// Every column, in order.
    pub columns: Vec<Column>,
    /// One for each column.
    pub qualifiers: Vec<Qualifiers>,
    /// How text cells write dates and numbers.
    pub locale: Locale,
    /// Whether it is one of the market's own billing layouts.
    pub is_market: bool,
    /// Whether a file that names no sites is all one site's, if the user has said.
    pub one_site: Option<bool>,
    /// Present if a row that names no site is that of the site above it.
    pub site_above: Option<SiteAbove>,
    /// The columns that are written out before a tool's results.
    pub carried: Vec<usize>,
    /// The columns that tell sites of one name apart.
    pub place_columns: Vec<usize>,
    /// The columns that tell a site's meters apart.
    pub meter_columns: Vec<usize>,
    /// A question about the whole file, which every row waits for.
    pub withheld: Option<Error>,
    /// The cells of the first row below the header.
    pub sample: Vec<String>,
    pub(crate) purpose: Purpose,
    pub(crate) format: Format,
    pub(crate) separator: u8,
    /// The last row of the header, from 1.
    pub(crate) header_row: u32,
    pub(crate) title_rows: u32,
    /// The text of each, which a report may repeat on each page.
    pub(crate) titles: Vec<String>,
    /// The name above the header, in a report that has each site's name above a header of its own.
    pub(crate) first_site: String,
    /// The unit of gas that the title rows name, if they name just one.
    pub(crate) title_unit: Option<GasUnit>,
    /// The header's own rows, which a report may repeat on each page.
    pub(crate) header_lines: Vec<Vec<String>>,
    pub(crate) parts: Vec<Part>,
    /// Whether any row is not labelled like a total, so that those which are could be totals.
    pub has_site_rows: bool,
    /// The fewest cells in a data row.
    pub(crate) narrowest: usize,
    pub(crate) date_columns: Vec<usize>,
    /// A column of remarks that follows one of numbers, and so could hide the end of `4,217`.
    pub(crate) remarks: Option<usize>,
    positions: [Option<usize>; Role::ALL.len()],
    answers: Vec<(RangeInclusive<u32>, RowAnswer)>,
    /// The answers about every row of a site.
    site_answers: Vec<(String, RowAnswer)>,
    keeps_doubtful: bool,
}

impl Mapping {
    /// A mapping of these columns, from the first row of a table with no header.
    pub(crate) fn new(
        columns: Vec<Column>,
        qualifiers: Vec<Qualifiers>,
        purpose: Purpose,
        format: Format,
    ) -> Self {
        let having = |test: &dyn Fn(usize, Role) -> bool| {
            Vec::from_iter((0..columns.len()).filter(|&at| test(at, columns[at].role)))
        };
        Self {
            locale: Locale { day_numbers: true, ..Locale::AUSTRALIAN },
            is_market: false,
            one_site: None,
            site_above: None,
            carried: having(&|at, role| role != Role::Ignore || !qualifiers[at].is_old_result),
            place_columns: having(&|_, role| role == Role::Place),
            meter_columns: having(&|_, role| matches!(role, Role::Meter | Role::Supply)),
            withheld: None,
            sample: Vec::new(),
            purpose,
            format,
            separator: b',',
            header_row: 0,
            title_rows: 0,
            titles: Vec::new(),
            first_site: String::new(),
            title_unit: None,
            header_lines: Vec::new(),
            parts: Vec::new(),
            has_site_rows: false,
            narrowest: usize::MAX,
            date_columns: having(&|_, role| role.kind() == CellKind::Date),
            remarks: None,
            positions: std::array::from_fn(|at| columns.iter().position(|one| one.role == Role::ALL[at])),
            answers: Vec::new(),
            site_answers: Vec::new(),
            keeps_doubtful: false,
            columns,
            qualifiers,
        }
    }

    /// The first column with a role.
    #[inline]
    pub fn position(&self, role: Role) -> Option<usize> {
        self.positions[role as usize]
    }

    /// The name and unit of the first column with a role.
    pub fn column(&self, role: Role) -> Option<&Column> {
        self.position(role).map(|at| &self.columns[at])
    }

    /// What else is known about the first column with a role.
    pub fn qualifiers_of(&self, role: Role) -> Option<&Qualifiers> {
        self.position(role).map(|at| &self.qualifiers[at])
    }

    /// The position of each column that passes a test.
    pub fn positions_where(&self, test: impl Fn(&Column) -> bool) -> Vec<usize> {
        (0..self.columns.len()).filter(|&at| test(&self.columns[at])).collect()
    }

    /// Whether any column has any of these roles.
    #[inline]
    pub fn has_any(&self, roles: &[Role]) -> bool {
        roles.iter().any(|&role| self.position(role).is_some())
    }

    /// Whether any column gives gas, in any way.
    pub(crate) fn has_gas(&self) -> bool {
        use Role::{CubicMetres, CurrentIndex, DailyGj, EstimatedGas, HourOfDay, SiteGas};
        self.has_any(&Role::GAS)
            || self.has_any(&[CurrentIndex, CubicMetres, DailyGj, EstimatedGas, HourOfDay, SiteGas])
    }

    /// The role of the column that holds each row's whole period, if there is one.
    pub fn span(&self) -> Option<Role> {
        [Role::Period, Role::Month].into_iter().find(|&role| self.position(role).is_some())
    }

    /// Whether its columns give both ends of a period.
    pub fn has_periods(&self) -> bool {
        self.start().is_some() && self.end().is_some()
    }

    pub(crate) fn start(&self) -> Option<usize> {
        self.position(Role::From).or(self.position(Role::PreviousReadDate))
    }

    pub(crate) fn end(&self) -> Option<usize> {
        [Role::To, Role::DayAfter, Role::CurrentReadDate].into_iter().find_map(|role| self.position(role))
    }

    /// The choice that gives a column a role.
    pub fn choose(&self, at: usize, role: Role) -> Choices {
        Choices::column(Column::key(&self.columns, at), role)
    }

    /// Asks whether the last date of each period is charged, for this reason, unless the user has said.
    pub fn last_day_question(&self, reason: &str) -> Option<Question> {
        let at = self.position(Role::To).filter(|&at| !self.qualifiers[at].is_certain)?;
        let header = quoted(&self.columns[at].name);
        let question = Question::new(format!("{reason}: is the date in column {header} charged?"))
            .answer("No, the period ends the day before", self.choose(at, Role::DayAfter))
            .answer("Yes, it is charged", self.choose(at, Role::To));
        Some(question)
    }

    /// Which of several sheets a row is from, counting from 1. With one sheet it is 0.
    pub fn sheet_of(&self, row: u32) -> usize {
        self.parts.partition_point(|part| part.after < row)
    }

    /// The column that is added to several sheets, to name each row's.
    pub fn sheet_column(&self) -> Option<usize> {
        (!self.parts.is_empty()).then(|| self.columns.len() - 1)
    }

    fn part_of(&self, row: u32) -> Option<&Part> {
        self.parts.get(self.sheet_of(row).checked_sub(1)?)
    }

    /// The titles above a row's header.
    pub(crate) fn titles_of(&self, row: u32) -> &[String] {
        self.part_of(row).map_or(&self.titles, |part| &part.titles)
    }

    /// A row's number on its own sheet.
    pub fn own_number(&self, row: u32) -> u32 {
        self.part_of(row).map_or(row, |part| row - part.after + part.header_row)
    }

    /// What follows the word "row": "7", or "7 of 'July'".
    pub fn row_name(&self, row: u32) -> String {
        let number = self.own_number(row);
        self.part_of(row).map_or(number.to_string(), |part| format!("{number} of {}", quoted(&part.name)))
    }

    /// How an answer names a row: "7", or "July!7".
    pub fn row_key(&self, row: u32) -> String {
        let number = self.own_number(row);
        self.part_of(row).map_or(number.to_string(), |part| format!("{}!{number}", part.name))
    }

    /// How an answer names some rows of one sheet, which are in order: "7-9,12".
    pub fn key_of_rows(&self, rows: &[u32]) -> String {
        let runs = rows.chunk_by(|a, b| a + 1 == *b).enumerate().map(|(at, run)| {
            let first = if at == 0 { self.row_key(run[0]) } else { self.own_number(run[0]).to_string() };
            run[1..].last().map_or(first.clone(), |&last| format!("{first}-{}", self.own_number(last)))
        });
        Vec::from_iter(runs).join(",")
    }

    /// Takes the user's answers about rows.
    pub(crate) fn take_answers(&mut self, answers: &[(String, RowAnswer)]) -> Result<(), Error> {
        for (text, answer) in answers {
            if (&**text, *answer) == (DOUBTFUL_ROWS, RowAnswer::Keep) {
                self.keeps_doubtful = true;
                continue;
            } else if let Some(site) =
                text.strip_prefix(SITE_ROWS).filter(|_| !matches!(answer, RowAnswer::In(_)))
            {
                self.site_answers.push((site.into(), *answer));
                continue;
            }
            let rows = self.rows_named(text).ok_or_else(|| ReadError::NoSuchRows {
                text: text.clone(),
                example: self.row_key(self.header_row + 1),
            })?;
            self.answers.extend(rows.into_iter().map(|rows| (rows, *answer)));
        }
        Ok(())
    }

    fn rows_named(&self, text: &str) -> Option<Vec<RangeInclusive<u32>>> {
        let (numbers, after, header_row, last) = match text.rsplit_once('!') {
            Some((sheet, numbers)) => {
                let exact = self.parts.iter().position(|part| part.name == sheet);
                let at =
                    exact.or_else(|| self.parts.iter().position(|part| names::same(&part.name, sheet)))?;
                let last = self.parts.get(at + 1).map_or(u32::MAX, |next| next.after);
                (numbers, self.parts[at].after, self.parts[at].header_row, last)
            }
            None if self.parts.is_empty() => (text, self.header_row, self.header_row, u32::MAX),
            None => return None,
        };
        let row = |own: &str| {
            let below = own.trim().parse::<u32>().ok()?.checked_sub(header_row)?;
            below.checked_add(after).filter(|&row| below > 0 && row <= last)
        };
        let range = |text: &str| {
            let (first, end) = text.split_once('-').unwrap_or((text, text));
            Some(row(first)?..=if end.is_empty() { last } else { row(end)? })
                .filter(|range| !range.is_empty())
        };
        numbers.split(',').map(range).collect()
    }

    /// What the user has said about a row.
    #[inline]
    pub fn answer(&self, row: u32) -> Option<RowAnswer> {
        self.answers.iter().rev().find(|(rows, _)| rows.contains(&row)).map(|&(_, answer)| answer)
    }

    /// What the user has said about the rows of the site with a name.
    #[inline]
    pub(crate) fn site_answer<'a>(&self, name: impl Fn() -> &'a str) -> Option<RowAnswer> {
        self.site_answers.iter().rev().find(|(site, _)| site == name()).map(|&(_, answer)| answer)
    }

    /// Whether the user has said that a doubtful row is right as it stands.
    pub fn keeps(&self, row: u32) -> bool {
        self.keeps_doubtful || self.answer(row) == Some(RowAnswer::Keep)
    }

    /// The error for a file that lacks a column. It lists the headers that were not understood.
    pub fn lacks(&self, what: &str, fix: &str) -> Error {
        self.lacks_for(Setting::Columns.into(), what, fix)
    }

    /// The same, where `subject` is another way to give what is lacking.
    pub(crate) fn lacks_for(&self, subject: Subject, what: &str, fix: &str) -> Error {
        let unused =
            self.columns.iter().filter(|column| column.role == Role::Ignore && !column.name.is_empty());
        let unused = unused.take(12).map(|column| quoted(&column.name)).collect();
        let row = self.parts.first().map_or(self.title_rows + 1, |part| part.header_row);
        if self.header_lines.is_empty() && self.parts.is_empty() && subject == Setting::Columns.into() {
            return ReadError::OnlyData { row, what: what.into() }.into();
        }
        ReadError::Lacks { subject, row, what: what.into(), fix: fix.into(), unused }.into()
    }
}

impl Column {
    /// How a choice names a column: by its header, unless that is blank or not its own.
    pub fn key(columns: &[Self], at: usize) -> String {
        let name = &columns[at].name;
        let is_shared = columns.iter().filter(|other| other.name == *name).count() > 1;
        let is_unfit = name.is_empty() || name.starts_with('#') || name.contains(char::is_control);
        if is_unfit || is_shared { format!("#{}", at + 1) } else { name.clone() }
    }
}
