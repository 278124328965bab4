//! `gas-tariff vary`, `gas-tariff controls` and `gas-tariff pass-through`

use std::path::PathBuf;

use gas_tariff_model::subject::Field;
use gas_tariff_pricing::diagnostics::WarningKind;
use gas_tariff_regulation::controls::SoldRow;
use gas_tariff_report::Document;
use gas_tariff_tools::Outputs;
use gas_tariff_tools::variation::PROPOSAL;
use gas_tariff_tools::variation::controls::{CONTROLS, RESOLD, SOLD};
use gas_tariff_tools::variation::pass_through::PASS_THROUGH;
use gas_tariff_tools::variation::quantities::{LISTED, QUANTITIES, READS};
use gas_tariff_tools::variation::vary::VARY;

use super::Call;
use super::flags::{file_flags, flags};
use super::host::Terminal;
use super::layout::LayoutFlags;
use crate::failure::Ending;
use crate::output::{Destination, json_line, print, tell, warn};
use crate::schedules::is_json;

#[derive(clap::Args)]
#[command(about = VARY.about, args = flags(&VARY))]
pub struct VaryArgs {
    /// Write JSON instead of TOML
    #[arg(long)]
    json: bool,
    /// Write the tariff file here instead of to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(clap::Args)]
#[command(about = CONTROLS.about, args = flags(&CONTROLS))]
#[command(args = QUANTITIES.files.iter().flat_map(file_flags))]
#[command(mut_arg(LISTED.name, |flag| flag.conflicts_with(READS.name)))]
pub struct ControlsArgs {
    /// The tariff of reads that name none
    #[arg(long, requires = READS.name)]
    tariff: Option<String>,
    /// Write one JSON object
    #[arg(long, requires = PROPOSAL.name)]
    json: bool,
    #[command(flatten)]
    layout: LayoutFlags,
}

#[derive(clap::Args)]
#[command(about = PASS_THROUGH.about, args = flags(&PASS_THROUGH))]
pub struct PassThroughArgs {
    /// Write one JSON object
    #[arg(long)]
    json: bool,
}

pub fn vary(call: Call<'_>, args: VaryArgs) -> Ending {
    let outcome = call.run(&VARY, &call.given(VARY.inputs)?)?;
    let varied = outcome.detail;
    let as_json = args.json || args.output.as_deref().is_some_and(is_json);
    let text = if as_json { varied.to_json() } else { varied.to_toml() };
    Destination::open(args.output.as_deref(), &call.files_read(&VARY))?.put(&text)?;
    tell(outcome.document);
    Ok(true)
}

pub fn controls(call: Call<'_>, args: ControlsArgs) -> Ending {
    let mut given = call.given(CONTROLS.inputs)?;
    given.request.set(Field::Tariff, args.tariff.unwrap_or_default());
    let summed =
        Terminal::for_tool(&QUANTITIES, call, &args.layout).run(&QUANTITIES, &given, Outputs::default())?;
    summed.how_read().into_iter().for_each(|section| tell(format_args!("{}\n", Document::new([section]))));
    let quantities = summed.detail;
    if !given.values.has(PROPOSAL.name) {
        return print(SoldRow::to_csv(&quantities.sold)).map(|()| true);
    }
    given.set(SOLD.name, SoldRow::quantities(&quantities.sold));
    given.set(RESOLD.name, SoldRow::quantities(&quantities.resold));
    let outcome = call.run(&CONTROLS, &given)?;
    print(if args.json { json_line(&outcome.detail) } else { outcome.document.to_string() })?;
    Ok(outcome.is_clean)
}

/// Doubts about the figures go to standard error, where a reader of the JSON sees them too.
pub fn pass_through(call: Call<'_>, args: PassThroughArgs) -> Ending {
    let mut outcome = call.run(&PASS_THROUGH, &call.given(PASS_THROUGH.inputs)?)?;
    for section in &mut outcome.document.sections {
        section.warnings.extract_if(.., |warning| warning.kind == WarningKind::Input).for_each(warn);
    }
    print(if args.json { json_line(&outcome.detail) } else { outcome.document.to_string() })?;
    Ok(true)
}
