//! `gas-tariff disputes`

use std::path::PathBuf;

use gas_tariff_audit::register::{Item, Register, State, Totals};
use gas_tariff_model::value::text::listed;
use gas_tariff_model::value::{Date, Money};
use gas_tariff_tools::audit::ANSWERS;
use gas_tariff_tools::{Given, Outputs};

use super::Call;
use super::flags::flags;
use super::host::Terminal;
use super::layout::LayoutFlags;
use super::register::RegisterFile;
use crate::clock::today;
use crate::failure::{Ending, Failure};
use crate::output::{json_line, print, tell};

#[derive(clap::Args)]
#[command(args = flags(&ANSWERS))]
pub struct Args {
    /// The register that audit --register made
    file: PathBuf,
    /// Move an overcharge to found, disputed, recovered, rejected or written-off
    #[arg(long, value_name = "NUMBER=STATE", value_parser = mark)]
    mark: Vec<(u32, State)>,
    /// Replace an overcharge's comment
    #[arg(long, value_name = "NUMBER=TEXT", value_parser = numbered)]
    comment: Vec<(u32, String)>,
    /// List the overcharges that are closed too
    #[arg(long)]
    all: bool,
    /// Write JSON, with every overcharge
    #[arg(long)]
    json: bool,
    /// Write CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
}

fn numbered(text: &str) -> Result<(u32, String), String> {
    let parts = text.split_once('=').and_then(|(id, rest)| Some((id.trim().parse().ok()?, rest.into())));
    parts.ok_or_else(|| "start with the overcharge's number and =, as in 7=disputed".into())
}

fn mark(text: &str) -> Result<(u32, State), String> {
    let (id, name) = numbered(text)?;
    let known = || format!("use {}", listed(State::ALL.map(|(name, _)| name), "or"));
    Ok((id, State::named(&name).ok_or_else(known)?))
}

#[derive(serde::Serialize)]
struct Listing<'a> {
    #[serde(flatten)]
    totals: Totals,
    overcharges: Vec<Listed<'a>>,
}

#[derive(serde::Serialize)]
struct Listed<'a> {
    #[serde(flatten)]
    item: &'a Item,
    unrecovered_ex_gst: Money,
    recovered_ex_gst: Money,
    age_days: u32,
    deadline: Option<Date>,
}

fn listing(register: &Register, today: Date) -> Listing<'_> {
    let listed = |item| Listed {
        item,
        unrecovered_ex_gst: item.unrecovered(),
        recovered_ex_gst: item.recovered(),
        age_days: item.age(today),
        deadline: item.deadline(today).map(|(_, day)| day),
    };
    Listing { totals: register.totals(), overcharges: register.items().iter().map(listed).collect() }
}

pub fn run(call: Call<'_>, args: Args) -> Ending {
    let (mut file, today) = (RegisterFile::open(&args.file)?, today());
    let register = &mut file.register;
    let outputs = Outputs { register: Some(register), ..Outputs::default() };
    let answered = Terminal::for_tool(&ANSWERS, call, &LayoutFlags::default()).run(
        &ANSWERS,
        &Given::default(),
        outputs,
    )?;
    let plain = |error: gas_tariff_model::Error| Failure(error.to_string());
    args.mark.iter().try_for_each(|&(id, state)| register.mark(id, state, today)).map_err(plain)?;
    args.comment.iter().try_for_each(|(id, text)| register.comment(*id, text)).map_err(plain)?;
    let text = match args {
        Args { json: true, .. } => json_line(&listing(register, today)),
        Args { csv: true, .. } => register.document(today, args.all).to_csv(),
        _ => register.document(today, args.all).to_string(),
    };
    file.save()?;
    tell(answered.document);
    print(text)?;
    Ok(true)
}
