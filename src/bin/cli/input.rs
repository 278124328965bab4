//! Opening tables: the flags that say how to read one, and the progress bar.

use std::fs::File;
use std::io::{self, Read};
use std::num::NonZeroUsize;
use std::path::Path;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use gas_tariff::Error;
use gas_tariff::table::{Choices, Purpose, Role, Run, Table};
use gas_tariff::value::{DateOrder, DecimalMark, GasUnit};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::failure::{Failure, with_flag};

/// More threads than this only wait for the one that reads the file.
const MOST_THREADS: usize = 16;

#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "Reading the file")]
pub struct ReadFlags {
    /// Say what a column means, as 'Usage=mj' or '#3=ignore'
    #[arg(long, value_name = "HEADER=MEANING", value_parser = column)]
    column: Vec<(String, Role)>,
    /// The unit of a gas column whose header has none
    #[arg(long, ignore_case = true, value_parser = PossibleValuesParser::new(["mj", "gj", "tj"]).map(|unit| GasUnit::split_from(&unit).1.unwrap_or(GasUnit::Gj)))]
    unit: Option<GasUnit>,
    /// Which comes first in 3/7/2011
    #[arg(long, value_parser = PossibleValuesParser::new(["dmy", "mdy"]).map(|order| if order == "dmy" { DateOrder::DayFirst } else { DateOrder::MonthFirst }))]
    date_order: Option<DateOrder>,
    /// The decimal mark
    #[arg(long, value_parser = PossibleValuesParser::new(["point", "comma"]).map(|mark| if mark == "point" { DecimalMark::Point } else { DecimalMark::Comma }))]
    decimal_mark: Option<DecimalMark>,
    /// The character between cells, or 'tab'
    #[arg(long, value_name = "CHAR", value_parser = |text: &str| if text == "tab" { Ok('\t') } else { text.parse::<char>() })]
    separator: Option<char>,
    /// The row that names the columns
    #[arg(long, value_name = "ROW", value_parser = clap::value_parser!(u32).range(1..))]
    header_row: Option<u32>,
    /// The workbook's sheet, by name or number
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The threads to use [default: one for each core]
    #[arg(long, value_name = "COUNT")]
    threads: Option<NonZeroUsize>,
}

pub fn column(text: &str) -> Result<(String, Role), String> {
    let (header, meaning) = text.rsplit_once('=').ok_or("write it as HEADER=MEANING, such as 'Usage=mj'")?;
    Ok((header.into(), Role::try_from(meaning.to_owned())?))
}

impl ReadFlags {
    /// The flags for a second file, which has its own columns and spelling.
    pub fn beside(&self, column: &[(String, Role)]) -> Self {
        Self { column: column.to_vec(), threads: self.threads, ..Self::default() }
    }

    /// Opens a table and hands it to `work`, with a bar on a terminal that counts `passes` over it.
    pub fn with_table<T>(
        &self,
        path: &Path,
        purpose: Purpose,
        passes: u64,
        work: impl FnOnce(&mut Table<'_>, &Run<'_>) -> Result<T, Error>,
    ) -> Result<T, Failure> {
        let input = rereadable(path)
            .map_err(|error| Failure::at(path, format_args!("cannot be read: {error}. Check the path.")))?;
        let style = ProgressStyle::with_template("{msg} {wide_bar} {percent}% {eta}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::no_length()
            .with_style(style)
            .with_message(path.display().to_string())
            .with_finish(ProgressFinish::AndClear);
        let progress = |bytes, size: u64| {
            bar.set_length(size * passes);
            bar.inc(bytes);
        };
        let threads = self
            .threads
            .or_else(|| std::thread::available_parallelism().ok())
            .map_or(1, NonZeroUsize::get)
            .min(MOST_THREADS);
        let run = Run { threads, progress: &progress, ..Run::default() };
        let choices = Choices {
            sheet: self.sheet.clone(),
            separator: self.separator,
            header_row: self.header_row,
            dates: self.date_order,
            mark: self.decimal_mark,
            unit: self.unit,
            columns: self.column.clone(),
        };
        let opened = Table::open(Box::new(input), purpose, &choices, &run).map_err(|unusable| unusable.error);
        opened
            .and_then(|mut table| work(&mut table, &run))
            .map_err(|error| Failure::at(path, with_flag(&error)))
    }
}

/// A table is read more than once, so a pipe is first copied to a temporary file.
fn rereadable(path: &Path) -> io::Result<File> {
    let mut stream: Box<dyn Read> = match path.to_str() {
        Some("-") => Box::new(io::stdin()),
        _ if path.is_file() => return File::open(path),
        _ => Box::new(File::open(path)?),
    };
    let mut spool = tempfile::tempfile()?;
    io::copy(&mut stream, &mut spool)?;
    Ok(spool)
}
