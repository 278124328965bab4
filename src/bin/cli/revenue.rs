//! `gas-tariff revenue`

use std::path::PathBuf;

use gas_tariff::request::{Field, Fields};
use gas_tariff::revenue::{BuildUp, Changes, Haulage, Share};
use gas_tariff::tariff::RevenueFigures;
use gas_tariff::value::text::quoted;
use gas_tariff::value::{Money, names};
use gas_tariff::{Catalogue, Error};

use crate::failure::{Ending, Failure};
use crate::flags::RequestFlags;
use crate::output::{json_line, print, warn};
use crate::schedules;

#[derive(clap::Args)]
#[command(mut_arg("network", |flag| flag.hide(true)))]
pub struct Args {
    /// The network. Add a request's flags to see where that bill goes
    #[arg(value_name = "NETWORK", required_unless_present_any = ["template", "figures", "network"])]
    name: Option<String>,
    /// Give a new risk-free, market-premium, debt-premium, debt-share or beta, or a change in opex
    #[arg(long, value_name = "NAME=PERCENT")]
    set: Vec<String>,
    /// Make the changes of one of the figures' presets, such as before-tribunal
    #[arg(long, value_name = "NAME")]
    preset: Option<String>,
    /// Leave the first year's prices as they are, so that the later years bear the whole change
    #[arg(long)]
    hold_first_year: bool,
    /// Use the revenue figures in this TOML file
    #[arg(long, value_name = "FILE")]
    figures: Option<PathBuf>,
    /// Write such a file to fill in
    #[arg(long, conflicts_with_all = ["set", "preset", "json", "figures"])]
    template: bool,
    /// Write one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    request: RequestFlags,
}

#[derive(serde::Serialize)]
struct Report<'a> {
    #[serde(flatten)]
    build_up: &'a BuildUp,
    #[serde(skip_serializing_if = "Option::is_none")]
    bill: Option<BillReport>,
}

#[derive(serde::Serialize)]
struct BillReport {
    haulage_ex_gst: Money,
    changed_ex_gst: Money,
    shares: Vec<Share>,
    labels: Vec<String>,
}

fn with_set_flag(error: Error) -> Failure {
    Failure(format!("{error} [--set]"))
}

fn changes(args: &Args, figures: &RevenueFigures) -> Result<Changes, Failure> {
    let mut changes = Changes::default();
    changes.hold_first_year = args.hold_first_year;
    if let Some(name) = &args.preset {
        let preset =
            figures.presets().iter().find(|preset| names::same(&preset.id, name)).ok_or_else(|| {
                let ids = Vec::from_iter(figures.presets().iter().map(|preset| preset.id.as_str()));
                let mend = if ids.is_empty() {
                    "These figures have none.".into()
                } else {
                    names::choices(name, &ids)
                };
                Failure(format!("{} is not a preset. {mend} [--preset]", quoted(name)))
            })?;
        changes.apply(preset)?;
    }
    for given in &args.set {
        let parts = given.split_once('=').filter(|(_, value)| !value.trim().is_empty());
        let (name, value) = parts.ok_or_else(|| {
            Failure(format!("Write {} as NAME=PERCENT, such as opex=10. [--set]", quoted(given)))
        })?;
        changes.set(name, value).map_err(with_set_flag)?;
    }
    Ok(changes)
}

pub fn run(catalogue: &Catalogue, args: &Args) -> Ending {
    let all = match &args.figures {
        Some(path) => vec![schedules::read_with(path, RevenueFigures::parse)?],
        None => RevenueFigures::shipped(),
    };
    let mut fields = args.request.0.clone();
    let named = args.name.as_deref().or(Some(fields.get(Field::Network)).filter(|name| !name.is_empty()));
    if args.template {
        return print(RevenueFigures::template(named.unwrap_or_default())).map(|()| true);
    }
    let network = named.unwrap_or(all[0].network()).to_owned();
    fields.set(Field::Network, "");
    if args.figures.is_some() && !all[0].are_for(catalogue, &network) {
        return Err(Failure(format!(
            "The file's figures are for {}, not {}. Name that network, or none. [--figures]",
            quoted(all[0].network()),
            quoted(&network)
        )));
    }
    let mut figures = RevenueFigures::find(&all, catalogue, &network, None)?;
    let mut bill = None;
    if fields != Fields::default() {
        fields.set(Field::Network, network);
        let haulage = Haulage::of(catalogue, &fields.read()?)?;
        figures = haulage.figures(&all, catalogue)?;
        bill = Some(haulage);
    }
    let changes = changes(args, figures)?;
    let build_up = figures.build_up(&changes).map_err(with_set_flag)?;
    if args.json {
        figures.doubt()?.into_iter().for_each(warn);
        let report = |bill: &Haulage| {
            Ok::<_, Error>(BillReport {
                haulage_ex_gst: bill.ex_gst()?,
                changed_ex_gst: bill.changed_ex_gst(&build_up)?,
                shares: bill.shares(figures)?,
                labels: bill.labels(figures),
            })
        };
        print(json_line(&Report { build_up: &build_up, bill: bill.as_ref().map(report).transpose()? }))?;
    } else {
        let mut document = figures.document(&changes, bill.as_ref())?;
        if let Some(bill) = &bill {
            document.sections.insert(0, bill.section(Some(figures))?.led_by_headline());
        }
        print(document)?;
    }
    Ok(true)
}
