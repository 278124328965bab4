//! `gas-tariff revenue`

use gas_tariff_model::subject::Field;
use gas_tariff_regulation::revenue::{LEVERS, RevenueFigures};
use gas_tariff_report::{Document, Section};
use gas_tariff_tools::revenue::{FIGURES, NETWORK, PRESET, REVENUE, SET};
use gas_tariff_tools::{Given, run_without_files};

use super::Call;
use super::flags::flags;
use crate::clock::today;
use crate::failure::{Ending, Failure};
use crate::flags::RequestFlags;
use crate::output::{json_line, print, warn};

const IN_PLACE_OF_NETWORK: [&str; 3] = ["template", FIGURES.name, "network"];

#[derive(clap::Args)]
#[command(about = REVENUE.about, args = flags(&REVENUE), mut_arg("network", |flag| flag.hide(true)))]
#[command(mut_arg(NETWORK.name, |name| name.required_unless_present_any(IN_PLACE_OF_NETWORK)))]
pub struct Args {
    /// Write a file of revenue figures to fill in
    #[arg(long, conflicts_with_all = [SET.name, PRESET.name, FIGURES.name, "json"])]
    template: bool,
    /// Write one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    request: RequestFlags,
}

pub fn run(call: Call<'_>, args: Args) -> Ending {
    let given = Given { request: args.request.0, ..call.given(REVENUE.inputs)? };
    if args.template {
        let network = given.values.text(&NETWORK).unwrap_or(given.request.get(Field::Network));
        return print(RevenueFigures::template(network)).map(|()| true);
    }
    let outcome = run_without_files(&REVENUE, &given, call.catalogue, today()).map_err(|error| {
        let is_about_change = LEVERS.iter().any(|lever| lever.name == error.field);
        Failure::from(if is_about_change { error.naming(SET.name) } else { error })
    })?;
    let report = &outcome.detail;
    if args.json {
        report.doubt.iter().for_each(warn);
        print(json_line(&outcome.detail))?;
    } else {
        let shares = report.shares.clone().map(Section::led_by_headline);
        print(Document::new(shares.into_iter().chain(outcome.document.sections)))?;
    }
    Ok(true)
}
