//! `gas-tariff capacity`

use std::path::PathBuf;

use gas_tariff::Catalogue;
use gas_tariff::capacity::{Options, analyse, read_series};
use gas_tariff::document::Document;
use gas_tariff::table::Purpose;

use crate::failure::Outcome;
use crate::flags::RequestFlags;
use crate::input::ReadFlags;
use crate::output::{Output, tell};

#[derive(clap::Args)]
pub struct Args {
    /// Hourly or daily interval data, or monthly reads, for one site. --mdq is the MDQ at its start
    file: PathBuf,
    /// Write one JSON object
    #[arg(long)]
    json: bool,
    /// Write CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Write here instead of to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The hour at which a gas day starts [default: the arrangement's]
    #[arg(long, value_name = "HOUR")]
    start_hour: Option<String>,
    /// The seasonality factor [default: the arrangement's]
    #[arg(long, value_name = "FACTOR")]
    seasonality: Option<String>,
    /// The days of each week on which the site operates
    #[arg(long, value_name = "DAYS")]
    operating_days: Option<String>,
    /// The MDQ is agreed, and is not set afresh each 1 July
    #[arg(long)]
    agreed_mdq: bool,
    /// When a request for a lower MDQ would be received [default: the day after the data]
    #[arg(long, value_name = "DATE")]
    request_date: Option<String>,
    /// When the MDQ was last reduced
    #[arg(long, value_name = "DATE")]
    last_reduction: Option<String>,
    /// When a refused request was lodged
    #[arg(long, value_name = "DATE")]
    last_refusal: Option<String>,
    #[command(flatten)]
    request: RequestFlags,
    #[command(flatten)]
    read: ReadFlags,
}

pub fn run(catalogue: &Catalogue, args: &Args) -> Outcome {
    let mut options = Options { agreed_mdq: args.agreed_mdq, ..Options::default() };
    for (name, text) in [
        ("start_hour", &args.start_hour),
        ("seasonality", &args.seasonality),
        ("operating_days", &args.operating_days),
        ("request_date", &args.request_date),
        ("last_reduction", &args.last_reduction),
        ("last_refusal", &args.last_refusal),
    ] {
        options.set(name, text.as_deref().unwrap_or(""))?;
    }
    let request = args.request.0.read()?;
    let output = Output::open(args.output.as_deref(), &[&args.file])?;
    let start_hour = options.start_hour_for(catalogue, &request.network);
    let (series, reading) = args.read.with_table(&args.file, Purpose::Intervals, 2, |table, run| {
        Ok((read_series(catalogue, table, start_hour, run)?, table.how_read("How the file was read")))
    })?;
    let mut analysis = analyse(catalogue, &series, &request, &options)?;
    let text = if args.json {
        analysis.notes.extend(reading.warnings.iter().cloned());
        serde_json::to_string(&analysis).map_err(std::io::Error::from)? + "\n"
    } else if args.csv {
        analysis.document(&series).to_csv()
    } else {
        analysis.document(&series).to_string()
    };
    tell(format_args!("{}\n", Document::new(vec![reading])));
    output.put(&text)?;
    Ok(analysis.is_complete())
}
