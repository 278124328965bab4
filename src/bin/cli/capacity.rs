//! `gas-tariff capacity`

use std::path::{Path, PathBuf};

use gas_tariff::Catalogue;
use gas_tariff::capacity::Options;
use gas_tariff::document::Document;
use gas_tariff::files::job;
use gas_tariff::subject::{Purpose, Setting};

use crate::failure::Ending;
use crate::flags::{RequestFlags, text};
use crate::input::ReadFlags;
use crate::output::{Destination, json_line, tell};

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
    /// The hour at which a gas day starts [default: the network's on each date]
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

pub fn run(catalogue: &Catalogue, args: &Args, loaded: &[&Path]) -> Ending {
    let mut options = Options { agreed_mdq: args.agreed_mdq, ..Options::default() };
    options.read(Setting::StartHour, text(&args.start_hour))?;
    options.read(Setting::Seasonality, text(&args.seasonality))?;
    options.read(Setting::OperatingDays, text(&args.operating_days))?;
    options.read(Setting::RequestDate, text(&args.request_date))?;
    options.read(Setting::LastReduction, text(&args.last_reduction))?;
    options.read(Setting::LastRefusal, text(&args.last_refusal))?;
    let request = args.request.0.read()?;
    let output = Destination::open(args.output.as_deref(), &[loaded, &[&args.file]].concat())?;
    let mut file = args.read.file(&args.file, Purpose::Intervals, "the file");
    let (mut analysis, document) = job::capacity(catalogue, &request, &options, &mut file)?;
    let text = if args.json {
        analysis.notes.extend_from_slice(&file.how_read.warnings);
        json_line(&analysis)
    } else if args.csv {
        document.to_csv()
    } else {
        document.to_string()
    };
    tell(format_args!("{}\n", Document::new([file.how_read])));
    output.put(&text)?;
    Ok(analysis.is_complete())
}
