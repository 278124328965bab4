//! The flags that say how a table is laid out.

use std::num::NonZeroUsize;

use clap::{Arg, ArgAction, ArgMatches};
use gas_tariff_model::subject::Role;
use gas_tariff_model::value::{DateOrder, DecimalMark, GasUnit};
use gas_tariff_table::columns::Choices;
use gas_tariff_tools::FileInput;

use crate::flags::one_of;

/// More threads than this only wait for the one that reads the file.
const MOST_THREADS: usize = 16;
const UNITS: &[(&str, GasUnit)] = &[("mj", GasUnit::Mj), ("gj", GasUnit::Gj), ("tj", GasUnit::Tj)];
const DATE_ORDERS: &[(&str, DateOrder)] = &[("dmy", DateOrder::DayFirst), ("mdy", DateOrder::MonthFirst)];
const MARKS: &[(&str, DecimalMark)] = &[("point", DecimalMark::Point), ("comma", DecimalMark::Comma)];

#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "Reading the file")]
pub struct LayoutFlags {
    /// Say what a column means, as 'Usage=mj' or '#3=ignore'
    #[arg(long, value_name = "HEADER=MEANING", value_parser = column)]
    column: Vec<(String, Role)>,
    /// The unit of a gas column whose header has none
    #[arg(long, ignore_case = true, value_parser = one_of(UNITS))]
    unit: Option<GasUnit>,
    /// Which comes first in 3/7/2011
    #[arg(long, value_parser = one_of(DATE_ORDERS))]
    date_order: Option<DateOrder>,
    /// The decimal mark
    #[arg(long, value_parser = one_of(MARKS))]
    decimal_mark: Option<DecimalMark>,
    /// The character between cells, or 'tab'
    #[arg(long, value_name = "CHAR", value_parser = separator)]
    separator: Option<char>,
    /// The row that names the columns
    #[arg(long, value_name = "ROW", value_parser = clap::value_parser!(u32).range(1..))]
    header_row: Option<u32>,
    /// The workbook's sheet, by name or number, or 'all' for every sheet that has data
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The threads to use [default: one for each core]
    #[arg(long, value_name = "COUNT")]
    threads: Option<NonZeroUsize>,
}

fn separator(text: &str) -> Result<char, std::char::ParseCharError> {
    if text == "tab" { Ok('\t') } else { text.parse() }
}

fn column(text: &str) -> Result<(String, Role), String> {
    let (header, meaning) = text.rsplit_once('=').ok_or("write it as HEADER=MEANING, such as 'Usage=mj'")?;
    Ok((header.into(), Role::try_from(meaning.to_owned())?))
}

/// The name of the flag for the columns of a file that has its own layout.
pub fn column_flag_name(input: &FileInput) -> String {
    format!("{}-column", input.name)
}

pub fn column_flag(input: &FileInput) -> Arg {
    Arg::new(column_flag_name(input))
        .long(column_flag_name(input))
        .help(format!("Say what a column of the --{} file means", input.name))
        .help_heading(None)
        .value_name("HEADER=MEANING")
        .value_parser(column)
        .action(ArgAction::Append)
}

impl LayoutFlags {
    /// What the flags say of one of a tool's files.
    pub fn choices(&self, input: &FileInput, matches: &ArgMatches) -> Choices {
        if input.has_own_layout {
            let columns = matches.try_get_many::<(String, Role)>(&column_flag_name(input)).ok().flatten();
            return Choices {
                columns: columns.into_iter().flatten().cloned().collect(),
                ..Choices::default()
            };
        }
        Choices {
            sheet: self.sheet.clone(),
            separator: self.separator,
            header_row: self.header_row,
            dates: self.date_order,
            mark: self.decimal_mark,
            unit: self.unit,
            columns: self.column.clone(),
        }
    }

    pub fn threads(&self) -> usize {
        let threads = self.threads.or_else(|| std::thread::available_parallelism().ok());
        threads.map_or(1, NonZeroUsize::get).min(MOST_THREADS)
    }
}
