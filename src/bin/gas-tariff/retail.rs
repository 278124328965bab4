//! `gas-tariff retail`.

use std::fs;
use std::path::{Path, PathBuf};

use gas_tariff_model::encoding::text_of;
use gas_tariff_model::value::text::count;
use gas_tariff_pricing::Catalogue;
use gas_tariff_retail::{Customer, MAX_BYTES, Plan, Postcode, Usage, current, find, read_plans};

use crate::failure::{Ending, Failure};
use crate::flags::{RequestFlags, one_of};
use crate::input::first_bytes;
use crate::output::{json_line, print, tell, warn};
use crate::schedules::has_extension;

const NO_PLANS: &str = "no retail plans were found here. Run fetch-plans, or use the regulator's JSON for a \
 plan, or a file with \"gas_tariff_plans\": 1 at its top.";
const CUSTOMERS: &[(&str, Customer)] = &[("home", Customer::Home), ("business", Customer::Business)];

#[derive(clap::Args)]
pub struct Args {
    /// Files of plans, folders of them, or - for standard input
    #[arg(required = true, value_name = "PLAN_FILE_OR_DIR")]
    paths: Vec<PathBuf>,
    /// List only the plans that may be offered in this postcode
    #[arg(long)]
    postcode: Option<String>,
    /// List only the plans whose distributor's name contains these words
    #[arg(long, value_name = "NAME")]
    distributor: Option<String>,
    /// List only the plans for this kind of customer
    #[arg(long, value_parser = one_of(CUSTOMERS))]
    customer: Option<Customer>,
    /// Price only the plan with this id, with its working and its terms
    #[arg(long, value_name = "ID")]
    plan: Option<String>,
    /// Check a bill against one plan. Enter the bill's new charges, including GST
    #[arg(long, value_name = "DOLLARS", allow_negative_numbers = true)]
    billed: Option<String>,
    /// Write a line of JSON for each plan
    #[arg(long)]
    json: bool,
    /// Write CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    #[command(flatten)]
    request: RequestFlags,
}

fn read(path: &Path) -> Result<Vec<Plan>, Failure> {
    let bytes = first_bytes(path, MAX_BYTES)?;
    read_plans(&text_of(&bytes)).map_err(|error| Failure::at(path, error))
}

/// Every plan, once, and whether every file in the folders could be read.
pub fn read_all(paths: &[PathBuf]) -> Result<(Vec<Plan>, bool), Failure> {
    let (mut plans, mut is_whole) = (Vec::new(), true);
    for path in paths {
        let before = plans.len();
        match fs::read_dir(path) {
            Err(_) => plans.extend(read(path)?),
            Ok(entries) => {
                let files = entries.flatten().map(|entry| entry.path());
                for file in files.filter(|file| file.is_file() && has_extension(file, &["json", "jsonl"])) {
                    plans.extend(read(&file).unwrap_or_else(|Failure(why)| {
                        warn(format_args!("{why} Any plans in it are left out."));
                        is_whole = false;
                        Vec::new()
                    }));
                }
            }
        }
        if plans.len() == before {
            return Err(Failure::at(path, NO_PLANS));
        }
    }
    Ok((current(plans), is_whole))
}

pub fn run(catalogue: &Catalogue, args: &Args) -> Ending {
    let request = args.request.0.read()?;
    let usage = Usage::of(catalogue, &request)?;
    let postcode =
        args.postcode.as_deref().map(|text| Postcode::new(text, &gas_tariff_data::places())).transpose()?;
    let (all, is_whole) = read_all(&args.paths)?;
    let found = count(all.len(), "plan");
    let mut plans = match &args.plan {
        Some(id) => vec![find(&all, id)?],
        None => all.iter().collect(),
    };
    plans.retain(|plan| plan.is_for(postcode.as_ref(), args.customer));
    plans.retain(|plan| plan.is_on(args.distributor.as_deref().unwrap_or("")));
    if plans.is_empty() {
        tell(format_args!("Found {found}, but none for that postcode, distributor and kind of customer.\n"));
        return Ok(false);
    }

    let mut ranking = usage.rank(plans);
    match (&args.billed, &mut ranking.plans[..]) {
        (Some(billed), [only]) if only.price.is_ok() => only.check = Some(usage.check(only.plan, billed)?),
        (Some(_), [_, _, ..]) => {
            return Err(Failure(
                "--billed checks one plan, and there are several. Choose one with --plan.".into(),
            ));
        }
        _ => {}
    }
    match args {
        Args { json: true, .. } => print(ranking.plans.iter().map(json_line).collect::<String>())?,
        Args { csv: true, .. } => print(ranking.document().to_csv())?,
        _ => print(ranking.document())?,
    }
    let mut all = ranking.plans.iter();
    Ok(is_whole && all.all(|one| one.price.is_ok() && one.check.as_ref().is_none_or(|check| check.agrees)))
}
