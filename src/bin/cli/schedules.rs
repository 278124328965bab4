//! `gas-tariff tariffs` and `gas-tariff check`, and the loading of `--tariffs`.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use gas_tariff::catalogue::rate_tables;
use gas_tariff::catalogue::{Entry, Origin};
use gas_tariff::document::{Document, Section};
use gas_tariff::tariff::{Fault, GstBasis, MAX_FILE_BYTES, overlap_fault};
use gas_tariff::value::TariffYear;
use gas_tariff::value::text::listed;
use gas_tariff::{Catalogue, Schedule};

use crate::failure::{Failure, Outcome};
use crate::output::{print, print_json, tell};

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
    #[arg(long, requires = "year", value_parser = ["included", "excluded"], conflicts_with_all = ["json", "toml", "csv"])]
    gst: Option<String>,
}

#[derive(clap::Args)]
pub struct CheckArgs {
    /// Tariff files, or folders of them
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

fn files_in(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Failure> {
    let mut files = Vec::new();
    for path in paths {
        let Ok(entries) = fs::read_dir(path) else {
            files.push(path.clone());
            continue;
        };
        let is_tariff_file = |file: &PathBuf| {
            file.extension()
                .is_some_and(|end| end.eq_ignore_ascii_case("toml") || end.eq_ignore_ascii_case("json"))
        };
        let is_hidden =
            |file: &PathBuf| file.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        let mut found: Vec<_> = entries
            .flatten()
            .map(|entry| entry.path())
            .filter(|file| is_tariff_file(file) && !is_hidden(file))
            .collect();
        if found.is_empty() {
            return Err(Failure::at(
                path,
                "the folder has no .toml or .json files. Name the one that holds the schedules.",
            ));
        }
        found.sort();
        files.extend(found);
    }
    Ok(files)
}

fn parse(path: &Path) -> Result<Result<Schedule, Vec<Fault>>, Failure> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes));
    read.map_err(|error| Failure::at(path, format_args!("cannot be read: {error}. Check the path.")))?;
    Ok(Schedule::parse_bytes(&bytes))
}

fn lines(path: &Path, kind: &str, faults: &[Fault]) -> String {
    faults.iter().map(|fault| format!("{}: {kind}{fault}\n", path.display())).collect()
}

fn refusal(path: &Path, faults: &[Fault]) -> Failure {
    Failure::Unusable(lines(path, "", faults).trim_end().into())
}

pub fn read(path: &Path) -> Result<Schedule, Failure> {
    parse(path)?.map_err(|faults| refusal(path, &faults))
}

/// Loads a schedule, naming the file of any that it overlaps. Returns its warnings.
fn load<'a>(
    catalogue: &mut Catalogue,
    loaded: &mut Vec<(&'a Path, Schedule)>,
    path: &'a Path,
    mut schedule: Schedule,
) -> Result<Vec<Fault>, Vec<Fault>> {
    if let Ok(network) = catalogue.network(&schedule.network) {
        schedule.network.clone_from(&network.id);
    }
    if let Some(fault) = loaded
        .iter()
        .find_map(|(other_path, other)| overlap_fault(&schedule, other, &other_path.display().to_string()))
    {
        return Err(vec![fault]);
    }
    let warnings = catalogue.surprises(&schedule);
    catalogue.load(schedule.clone())?;
    loaded.push((path, schedule));
    Ok(warnings)
}

/// The shipped schedules and those of `--tariffs`.
pub fn catalogue(paths: &[PathBuf]) -> Result<Catalogue, Failure> {
    let (files, mut catalogue, mut loaded) = (files_in(paths)?, Catalogue::shipped(), Vec::new());
    for path in &files {
        let warnings =
            load(&mut catalogue, &mut loaded, path, read(path)?).map_err(|faults| refusal(path, &faults))?;
        if !warnings.is_empty() {
            tell(format_args!(
                "warning: {}: some rates are far from the year before's. Run gas-tariff check on it.\n",
                path.display()
            ));
        }
    }
    Ok(catalogue)
}

pub fn check(catalogue: &Catalogue, args: &CheckArgs) -> Outcome {
    let (files, mut catalogue, mut loaded, mut faulty) =
        (files_in(&args.files)?, catalogue.clone(), Vec::new(), 0);
    for path in &files {
        match parse(path)?.and_then(|schedule| load(&mut catalogue, &mut loaded, path, schedule)) {
            Ok(warnings) => {
                print(format_args!("{}{}: ok\n", lines(path, "warning: ", &warnings), path.display()))?
            }
            Err(faults) => {
                tell(lines(path, "", &faults));
                faulty += 1;
            }
        }
    }
    if faulty == 0 {
        Ok(true)
    } else {
        Err(Failure::Unusable(format!(
            "{faulty} of {} cannot be used.",
            gas_tariff::value::text::count(files.len(), "file")
        )))
    }
}

/// The schedule of a network and year.
pub fn find<'a>(catalogue: &'a Catalogue, network: &str, year: &str) -> Result<&'a Entry, Failure> {
    let network = catalogue.network(network).map_err(|error| Failure::Unusable(error.to_string()))?;
    TariffYear::parse(year)
        .and_then(|year| catalogue.of_year(network, year).max_by_key(|entry| entry.schedule.from))
        .ok_or_else(|| {
            Failure::Unusable(format!(
                "{} has no schedule for '{year}'. Use {}, or load one with --tariffs.",
                network.name,
                listed(catalogue.years(network), "or")
            ))
        })
}

pub fn list(catalogue: &Catalogue, args: &ListArgs) -> Outcome {
    if let Some((network, year)) = args.network.as_ref().zip(args.year.as_ref()) {
        let entry = find(catalogue, network, year)?;
        let schedule = &entry.schedule;
        let basis = args.gst.as_ref().map_or(schedule.gst, |gst| {
            if gst == "included" { GstBasis::Included } else { GstBasis::Excluded }
        });
        let text = match args {
            ListArgs { json: true, .. } => schedule.to_json(),
            ListArgs { toml: true, .. } => schedule.to_toml(),
            ListArgs { csv: true, .. } => schedule.to_csv(),
            _ => {
                let mut head = entry.section();
                head.title = format!("{}, {}", schedule.title(), basis.phrase());
                Document::new(
                    std::iter::once(head)
                        .chain(rate_tables(catalogue, schedule, basis).into_iter().map(|(table, _)| table)),
                )
                .to_string()
            }
        };
        return print(text).map(|()| true);
    }

    let wanted = args
        .network
        .as_ref()
        .map(|name| catalogue.network(name).map_err(|error| Failure::Unusable(error.to_string())))
        .transpose()?;
    let mut listing = catalogue.listing();
    listing.retain(|network| wanted.is_none_or(|wanted| wanted.id == network.id));
    if args.json {
        return print_json(&listing).map(|()| true);
    }
    let mut report = Document::default();
    for network in &listing {
        let mut section = Section::new(format!("{} (--network {})", network.name, network.id));
        for tariff in &network.tariffs {
            section.fact(
                &format!("--tariff {}", tariff.id),
                if tariff.zones.is_empty() {
                    "no zones".into()
                } else {
                    format!("--zone {}", listed(&tariff.zones, "or"))
                },
            );
        }
        let rows = network.schedules.iter().map(|info| {
            let own = if info.origin == Origin::Own { ", your own" } else { "" };
            vec![
                info.year.to_string(),
                info.from.to_string(),
                info.to.to_string(),
                format!("{}{own}", info.status.word()),
                info.gst.phrase().into(),
                info.source.clone(),
            ]
        });
        section.rows(&["Year", "From", "To", "Status", "Rates", "Source"], rows);
        report.sections.push(section);
    }
    print(format_args!("{report}\nPrint one with: gas-tariff tariffs NETWORK YEAR\n")).map(|()| true)
}
