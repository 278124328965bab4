//! `gas-tariff price`

use gas_tariff_bills::price::write_template;
use gas_tariff_report::Document;
use gas_tariff_tools::price::{FILE, PRICE};
use gas_tariff_tools::{Given, Host};

use super::Call;
use super::export::OutputFlags;
use super::flags::flags;
use super::host::Terminal;
use super::layout::LayoutFlags;
use crate::failure::Ending;
use crate::flags::RequestFlags;
use crate::output::{Destination, tell};

#[derive(clap::Args)]
#[command(about = PRICE.about, args = flags(&PRICE))]
#[command(mut_arg(FILE.name, |file| file.required(false).required_unless_present("template")))]
pub struct Args {
    #[command(flatten)]
    output: OutputFlags,
    /// Write a file to start from
    #[arg(long, conflicts_with = FILE.name)]
    template: bool,
    #[command(flatten)]
    request: RequestFlags,
    #[command(flatten)]
    layout: LayoutFlags,
}

pub fn run(call: Call<'_>, args: Args) -> Ending {
    let mut export = args.output.open(&call.files_read(&PRICE))?;
    if args.template {
        return export.put_rows(write_template).map(|()| true);
    }
    let given = Given { request: args.request.0, ..call.given(PRICE.inputs)? };
    let host = Terminal::for_tool(&PRICE, call, &args.layout);
    let outcome = export.run(&host, &PRICE, &given, &mut Destination::discard(), None)?;
    let is_quiet = export.destination.is_closed && outcome.is_clean;
    export.finish(&outcome, &outcome.basis(host.files(), &given.request))?;
    if !is_quiet {
        tell(Document::new([outcome.how_read(), outcome.document.sections.clone()].concat()));
    }
    host.ask(&outcome);
    Ok(outcome.is_clean)
}
