//! The `gas-tariff` command line.

mod clock;
mod failure;
mod fetch;
mod flags;
mod import;
mod input;
mod output;
mod publish;
mod quote;
mod retail;
mod schedules;
mod tools;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};
use failure::Ending;
use gas_tariff_tools::forecast::FORECAST;
use gas_tariff_tools::impact::IMPACT;

use crate::tools::flags::flags;
use crate::tools::{Call, analyses, audit, disputes, price, revenue, terms, vary};

/// Prices Australian gas distribution network charges to the cent, and shows the working.
///
/// Most built-in schedules are historical. Import this year's schedule, and load it with --tariffs.
#[derive(Parser)]
#[command(version, max_term_width = 110, after_help = EXIT_STATUS)]
struct Cli {
    /// Load more schedules from a TOML or JSON file, or a folder of them
    #[arg(long, global = true, value_name = "FILE_OR_DIR")]
    tariffs: Vec<PathBuf>,
    #[command(subcommand)]
    command: Command,
}

const EXIT_STATUS: &str = "Exit status: 0 success; 1 some rows or requests failed, or differences were \
 found; 2 the arguments or a file cannot be used.";

#[derive(Subcommand)]
enum Command {
    /// Price one bill from flags, or one JSON request per line
    Quote(quote::Args),
    /// List the schedules, or print one
    Tariffs(schedules::ListArgs),
    Price(price::Args),
    #[command(about = IMPACT.about, args = flags(&IMPACT))]
    Impact(analyses::SummaryFlags),
    #[command(about = FORECAST.about, args = flags(&FORECAST))]
    Forecast(analyses::SummaryFlags),
    Audit(Box<audit::Args>),
    /// Show or update the register of overcharges
    Disputes(disputes::Args),
    Capacity(analyses::CapacityArgs),
    /// Rank retail plans by their price, or check a retail bill
    Retail(retail::Args),
    /// Fetch the current retail plans from the Australian Energy Regulator
    FetchPlans(fetch::Args),
    /// Put retail plans into a built site
    PublishPlans(publish::Args),
    /// Make a tariff file from a distributor's notice, and review it
    Import(import::Args),
    #[command(name = import::READER, hide = true)]
    ReadNotice,
    Diff(analyses::DiffArgs),
    /// Validate tariff files
    Check(schedules::CheckArgs),
    Vary(vary::VaryArgs),
    Controls(Box<vary::ControlsArgs>),
    PassThrough(vary::PassThroughArgs),
    Revenue(Box<revenue::Args>),
    Terms(terms::Args),
    /// Print the JSON Schema of tariff files
    Schema,
}

fn run(cli: Cli, matches: &ArgMatches) -> Ending {
    let tariff_files = schedules::files_in(&cli.tariffs)?;
    let catalogue = &schedules::catalogue(&tariff_files)?;
    let loaded: &[&Path] = &Vec::from_iter(tariff_files.iter().map(PathBuf::as_path));
    let (_, matches) = matches.subcommand().expect("a command is required");
    let call = Call { catalogue, matches, loaded };
    match cli.command {
        Command::Quote(args) => quote::run(catalogue, &args),
        Command::Tariffs(args) => schedules::list(catalogue, &args),
        Command::Price(args) => price::run(call, args),
        Command::Impact(args) => analyses::with_rows_in_file(call, &IMPACT, &args),
        Command::Forecast(args) => analyses::with_rows_in_file(call, &FORECAST, &args),
        Command::Audit(args) => audit::run(call, &args),
        Command::Disputes(args) => disputes::run(call, args),
        Command::Capacity(args) => analyses::capacity(call, args),
        Command::Retail(args) => retail::run(catalogue, &args),
        Command::FetchPlans(args) => fetch::run(&args),
        Command::PublishPlans(args) => publish::run(&args),
        Command::Import(args) => import::run(catalogue, &args, loaded),
        Command::ReadNotice => import::serve(),
        Command::Diff(args) => analyses::diff(call, args),
        Command::Check(args) => schedules::check(catalogue, &args),
        Command::Vary(args) => vary::vary(call, args),
        Command::Controls(args) => vary::controls(call, *args),
        Command::PassThrough(args) => vary::pass_through(call, args),
        Command::Revenue(args) => revenue::run(call, *args),
        Command::Terms(terms::Args) => terms::run(call),
        Command::Schema => output::print(gas_tariff_model::tariff::Schedule::json_schema()).map(|()| true),
    }
}

fn main() -> ExitCode {
    let mut definition = Cli::command();
    let matches = match definition.try_get_matches_from_mut(std::env::args_os()) {
        Ok(matches) => matches,
        // A usage error repeats the wrong argument, which may be a file's name.
        Err(error) if error.use_stderr() => {
            output::tell(error);
            return ExitCode::from(2);
        }
        Err(help) => help.exit(),
    };
    let (mut command, mut chosen) = (&definition, &matches);
    while let Some((name, inner)) = chosen.subcommand() {
        (command, chosen) = (command.find_subcommand(name).expect("it has just been matched"), inner);
    }
    let flags = command.get_arguments().filter_map(|flag| flag.get_long());
    failure::FLAGS.get_or_init(|| flags.map(String::from).collect());
    let cli = Cli::from_arg_matches(&matches).expect("the matches are those of this parser");
    failure::exit_code(run(cli, &matches))
}
