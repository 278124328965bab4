//! The flags that say how a table is read, and the questions that they answer.

use std::fmt::Write;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::{Arg, ArgAction, ArgMatches, value_parser};
use gas_tariff_model::subject::Role;
use gas_tariff_model::value::{DateOrder, DecimalMark, GasUnit};
use gas_tariff_tools::{Choices, FileInput, Question, RowAnswer};

use crate::flags::one_of;
use crate::input::first_bytes;

/// More threads than this only wait for the one that reads the file.
const MOST_THREADS: usize = 16;
const MOST_MAPPING_BYTES: usize = 1 << 20;
const UNITS: &[(&str, GasUnit)] = &[("mj", GasUnit::Mj), ("gj", GasUnit::Gj), ("tj", GasUnit::Tj)];
const DATE_ORDERS: &[(&str, DateOrder)] = &[("dmy", DateOrder::DayFirst), ("mdy", DateOrder::MonthFirst)];
const MARKS: &[(&str, DecimalMark)] = &[("point", DecimalMark::Point), ("comma", DecimalMark::Comma)];
const SITES: &[(&str, bool)] = &[("one-site", true), ("separate-sites", false)];

#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "Reading the file", args = choice_flags(""))]
pub struct LayoutFlags {
    /// Save how this file is read, for --mapping
    #[arg(long, value_name = "FILE")]
    pub save_mapping: Option<PathBuf>,
    /// The threads to use [default: one for each core]
    #[arg(long, value_name = "COUNT")]
    threads: Option<NonZeroUsize>,
}

impl LayoutFlags {
    pub fn threads(&self) -> usize {
        let threads = self.threads.or_else(|| std::thread::available_parallelism().ok());
        threads.map_or(1, NonZeroUsize::get).min(MOST_THREADS)
    }
}

/// What the flags of a file that has its own layout start with, as in `--sites-column`.
pub fn prefix(input: &FileInput) -> String {
    if input.has_own_layout { format!("{}-", input.name) } else { String::new() }
}

fn choice_flags(prefix: &str) -> [Arg; 10] {
    let flag = |name: &str, help: &'static str| {
        Arg::new(format!("{prefix}{name}"))
            .long(format!("{prefix}{name}"))
            .help(help)
            .help_heading("Reading the file")
    };
    let list = |name, help, value_name| flag(name, help).value_name(value_name).action(ArgAction::Append);
    [
        list("column", "Say what a column means, as 'Usage=mj' or '#3=ignore'", "HEADER=MEANING")
            .value_parser(column),
        list("row", "Answer a question about some rows, as 7=skip, 7-9,12=keep or 7=mj", "ROWS=ANSWER")
            .value_parser(row),
        flag("rows-are", "Whose the rows are, if no column names the site")
            .value_name("WHOSE")
            .value_parser(one_of(SITES)),
        flag("unit", "The unit of a gas column whose header has none")
            .value_name("UNIT")
            .ignore_case(true)
            .value_parser(one_of(UNITS)),
        flag("date-order", "Which comes first in 3/7/2011")
            .value_name("ORDER")
            .value_parser(one_of(DATE_ORDERS)),
        flag("decimal-mark", "The decimal mark").value_name("MARK").value_parser(one_of(MARKS)),
        flag("separator", "The character between cells, or 'tab'").value_name("CHAR").value_parser(separator),
        flag("header-row", "The row that names the columns")
            .value_name("ROW")
            .value_parser(value_parser!(u32).range(1..)),
        flag("sheet", "The workbook's sheet, by name or number, or 'all', or those that are 'alike'")
            .value_name("NAME"),
        flag("mapping", "Read the file as --save-mapping saved it. Other flags prevail")
            .value_name("FILE")
            .value_parser(mapping),
    ]
}

/// The same flags for a file that has its own layout. The help lists only the first.
pub fn own_flags(input: &FileInput) -> impl Iterator<Item = Arg> {
    let [column, others @ ..] = choice_flags(&prefix(input));
    let name = input.name;
    let help = format!(
        "Say what a column of the --{name} file means. It has the other flags for reading a file \
         too, as in --{name}-sheet"
    );
    [column.help(help).help_heading(None)].into_iter().chain(others.map(|flag| flag.hide(true)))
}

fn separator(text: &str) -> Result<char, std::char::ParseCharError> {
    if text == "tab" { Ok('\t') } else { text.parse() }
}

fn column(text: &str) -> Result<(String, Role), String> {
    let (header, meaning) = text.rsplit_once('=').ok_or("write it as HEADER=MEANING, such as 'Usage=mj'")?;
    Ok((header.into(), Role::try_from(meaning.to_owned())?))
}

fn row(text: &str) -> Result<(String, RowAnswer), &'static str> {
    let answer = |word: &str| match word {
        "skip" => Some(RowAnswer::Skip),
        "keep" => Some(RowAnswer::Keep),
        _ => UNITS
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(word))
            .map(|&(_, unit)| RowAnswer::In(unit)),
    };
    let parts = text.rsplit_once('=').and_then(|(rows, word)| Some((rows.into(), answer(word)?)));
    parts.ok_or("write it as ROWS=ANSWER, such as 7=skip. The answer is skip, keep, mj, gj or tj")
}

fn mapping(path: &str) -> Result<(PathBuf, Choices), String> {
    let bytes = first_bytes(Path::new(path), MOST_MAPPING_BYTES).map_err(|failure| failure.0)?;
    Ok((path.into(), Choices::from_saved(&bytes).map_err(|error| error.to_string())?))
}

fn values<'a, T: Clone + Send + Sync + 'static>(
    matches: &'a ArgMatches,
    prefix: &str,
    name: &str,
) -> impl Iterator<Item = &'a T> + use<'a, T> {
    matches.try_get_many(&format!("{prefix}{name}")).ok().flatten().into_iter().flatten()
}

/// The mappings that are read or saved for one of a tool's files.
pub fn mapping_paths<'a>(
    input: &FileInput,
    matches: &'a ArgMatches,
) -> impl Iterator<Item = &'a Path> + use<'a> {
    let read = values::<(PathBuf, Choices)>(matches, &prefix(input), "mapping").map(|(path, _)| path);
    read.chain(values(matches, "", "save_mapping")).map(PathBuf::as_path)
}

/// What the flags say of one of a tool's files.
pub fn choices(input: &FileInput, matches: &ArgMatches) -> Choices {
    let prefix = &prefix(input);
    let saved = values::<(PathBuf, Choices)>(matches, prefix, "mapping").next();
    saved.map_or_else(Choices::default, |(_, saved)| saved.clone()).and(Choices {
        sheet: values(matches, prefix, "sheet").next().cloned(),
        separator: values(matches, prefix, "separator").next().copied(),
        header_row: values(matches, prefix, "header-row").next().copied(),
        dates: values(matches, prefix, "date-order").next().copied(),
        mark: values(matches, prefix, "decimal-mark").next().copied(),
        unit: values(matches, prefix, "unit").next().copied(),
        one_site: values(matches, prefix, "rows-are").next().copied(),
        columns: values(matches, prefix, "column").cloned().collect(),
        rows: values(matches, prefix, "row").cloned().collect(),
        ..Choices::default()
    })
}

/// A line for each answer to a question, with the flags that give it.
pub fn answers(question: &Question, input: &FileInput) -> String {
    let mut lines = String::new();
    for answer in &question.answers {
        let _ = write!(lines, "\n      {}: {}", answer.label, answer.choices.flags(&prefix(input)));
    }
    lines
}
