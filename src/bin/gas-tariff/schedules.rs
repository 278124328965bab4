//! `gas-tariff tariffs` and `gas-tariff check`, and the loading of `--tariffs`.

use std::fs;
use std::path::{Path, PathBuf};

use gas_tariff_model::tariff::{GstBasis, MAX_FILE_BYTES, Network, Problem, Schedule, overlap_problem};
use gas_tariff_model::value::text::{count, listed};
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::catalogue::{Entry, NetworkListing, Origin};
use gas_tariff_report::{Cell, Document, Section, rate_tables};
use gas_tariff_tools::find_schedule;

use crate::failure::{Ending, Failure};
use crate::flags::one_of;
use crate::input::first_bytes;
use crate::output::{harmless, has_ending, json_line, print, tell, warn};

pub const BASES: &[(&str, GstBasis)] = &[("included", GstBasis::Included), ("excluded", GstBasis::Excluded)];

#[derive(clap::Args)]
pub struct ListArgs {
    /// The network to list
    network: Option<String>,
    /// The year to print, such as 2011-12
    year: Option<String>,
    /// Write JSON: the listing, or one schedule as a tariff file
    #[arg(long)]
    json: bool,
    /// Write one schedule as a TOML tariff file, to start your own from
    #[arg(long, requires = "year", conflicts_with = "json")]
    toml: bool,
    /// Write one schedule as CSV
    #[arg(long, requires = "year", conflicts_with_all = ["json", "toml"])]
    csv: bool,
    /// Print the rates with or without GST [default: as published]
    #[arg(long, requires = "year", value_parser = one_of(BASES))]
    #[arg(conflicts_with_all = ["json", "toml", "csv"])]
    gst: Option<GstBasis>,
}

#[derive(clap::Args)]
pub struct CheckArgs {
    /// Tariff files, or folders of them
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

pub fn files_in(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Failure> {
    let mut files = Vec::new();
    for path in paths {
        let Ok(entries) = fs::read_dir(path) else {
            files.push(path.clone());
            continue;
        };
        let mut found: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
        found.retain(|file| has_extension(file, &["toml", "json"]));
        if found.is_empty() {
            let why = "the folder has no .toml or .json files. Choose the folder that holds the schedules.";
            return Err(Failure::at(path, why));
        }
        found.sort();
        files.extend(found);
    }
    Ok(files)
}

pub fn is_json(path: &Path) -> bool {
    has_ending(path, "json")
}

/// Whether the file has one of these extensions, and is not hidden.
pub fn has_extension(path: &Path, among: &[&str]) -> bool {
    let is_hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
    !is_hidden && among.iter().any(|ending| has_ending(path, ending))
}

fn problem_lines(path: &Path, kind: &str, problems: &[Problem]) -> String {
    problems.iter().map(|problem| format!("{}: {kind}{problem}\n", path.display())).collect()
}

fn unusable_file(path: &Path, problems: &[Problem]) -> Failure {
    Failure(problem_lines(path, "", problems).trim_end().into())
}

pub fn read_with<T>(path: &Path, parse: impl Fn(&[u8]) -> Result<T, Vec<Problem>>) -> Result<T, Failure> {
    parse(&first_bytes(path, MAX_FILE_BYTES)?).map_err(|problems| unusable_file(path, &problems))
}

/// Loads a schedule, naming the file of any that it overlaps. Returns its warnings.
fn load<'a>(
    catalogue: &mut Catalogue,
    loaded: &mut Vec<(&'a Path, Schedule)>,
    path: &'a Path,
    mut schedule: Schedule,
) -> Result<Vec<Problem>, Vec<Problem>> {
    catalogue.name_network(&mut schedule);
    for (other_path, other) in &*loaded {
        if let Some(problem) = overlap_problem(&schedule, other, &other_path.display().to_string()) {
            return Err(vec![problem]);
        }
    }
    let warnings = catalogue.surprises(&schedule);
    catalogue.load(schedule.clone())?;
    loaded.push((path, schedule));
    Ok(warnings)
}

/// The built-in schedules and those of `--tariffs`.
pub fn catalogue(files: &[PathBuf]) -> Result<Catalogue, Failure> {
    let mut catalogue = Catalogue::shipped();
    let mut loaded = Vec::new();
    for path in files {
        let schedule = read_with(path, Schedule::parse_bytes)?;
        let warnings = load(&mut catalogue, &mut loaded, path, schedule)
            .map_err(|problems| unusable_file(path, &problems))?;
        if !warnings.is_empty() {
            warn(format_args!(
                "{}: some rates are very different from the previous year's. Run gas-tariff check on it.",
                path.display()
            ));
        }
    }
    Ok(catalogue)
}

pub fn check(catalogue: &Catalogue, args: &CheckArgs) -> Ending {
    let files = files_in(&args.files)?;
    let mut catalogue = catalogue.clone();
    let mut loaded = Vec::new();
    let mut invalid = 0;
    for path in &files {
        let parsed = Schedule::parse_bytes(&first_bytes(path, MAX_FILE_BYTES)?);
        match parsed.and_then(|schedule| load(&mut catalogue, &mut loaded, path, schedule)) {
            Ok(warnings) => {
                let warnings = problem_lines(path, "warning: ", &warnings);
                print(harmless(&format!("{warnings}{}: ok\n", path.display())))?;
            }
            Err(problems) => {
                tell(problem_lines(path, "", &problems));
                invalid += 1;
            }
        }
    }
    if invalid > 0 {
        return Err(Failure(format!("{invalid} of {} cannot be used.", count(files.len(), "file"))));
    }
    Ok(true)
}

/// A network that is named by an argument, for which there is no flag to suggest.
fn network<'a>(catalogue: &'a Catalogue, name: &str) -> Result<&'a Network, Failure> {
    catalogue.network(name).map_err(|error| Failure(error.to_string()))
}

/// The schedule of a network and year that arguments name.
pub fn find<'a>(catalogue: &'a Catalogue, name: &str, year: &str) -> Result<&'a Entry, Failure> {
    Ok(find_schedule(catalogue, &network(catalogue, name)?.id, year)?)
}

pub fn list(catalogue: &Catalogue, args: &ListArgs) -> Ending {
    if let (Some(network), Some(year)) = (&args.network, &args.year) {
        print(one_schedule(catalogue, find(catalogue, network, year)?, args))?;
        return Ok(true);
    }
    let mut listing = catalogue.listing();
    if let Some(name) = &args.network {
        let wanted = network(catalogue, name)?;
        listing.retain(|network| network.id == wanted.id);
    }
    if args.json {
        print(json_line(&listing))?;
    } else {
        let networks = Document::new(listing.iter().map(network_section));
        print(format_args!("{networks}\nPrint a schedule with: gas-tariff tariffs NETWORK YEAR\n"))?;
    }
    Ok(true)
}

fn one_schedule(catalogue: &Catalogue, entry: &Entry, args: &ListArgs) -> String {
    let schedule = &entry.schedule;
    match args {
        ListArgs { json: true, .. } => schedule.to_json(),
        ListArgs { toml: true, .. } => schedule.to_toml(),
        ListArgs { csv: true, .. } => gas_tariff_report::schedule_csv(schedule),
        _ => {
            let basis = args.gst.unwrap_or(schedule.gst);
            let mut head = gas_tariff_report::about_schedule(entry);
            head.title = format!("{}, {}", schedule.title(), basis.phrase());
            let tables = rate_tables(catalogue, schedule, basis).into_iter().map(|(table, _)| table);
            Document::new([head].into_iter().chain(tables)).to_string()
        }
    }
}

fn network_section(network: &NetworkListing) -> Section {
    let mut section = Section::new(format!("{} (--network {})", network.name, network.id));
    for tariff in &network.tariffs {
        let zones = match &tariff.zones[..] {
            [] => "no zones".into(),
            zones => format!("--zone {}", listed(zones, "or")),
        };
        section.fact(&format!("--tariff {}", tariff.id), zones);
    }
    let rows = network.schedules.iter().map(|info| {
        let own = if info.origin == Origin::Own { ", your own" } else { "" };
        let status = format!("{}{own}", info.status.word());
        let dates = [Cell::text(info.year), Cell::text(info.from), Cell::text(info.to)];
        [dates, [status.into(), info.gst.phrase().into(), Cell::text(&info.source)]].concat()
    });
    section.rows(&["Year", "From", "To", "Status", "Rates", "Source"], rows);
    section
}
