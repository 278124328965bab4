//! `gas-tariff disputes`, and the register's file.

use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use gas_tariff_audit::register::{Item, MAX_BYTES, Register, State, Totals};
use gas_tariff_model::value::text::listed;
use gas_tariff_model::value::{Date, Money};
use gas_tariff_tools::audit::ANSWERS;
use gas_tariff_tools::{Given, Outputs};

use super::Call;
use super::flags::flags;
use super::host::Terminal;
use super::layout::LayoutFlags;
use crate::clock::today;
use crate::failure::{Ending, Failure};
use crate::input::first_bytes;
use crate::output::{Destination, json_line, print, tell};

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

/// A register, and the bytes that its file had.
pub struct RegisterFile<'a> {
    pub register: Register,
    path: &'a Path,
    before: Option<Vec<u8>>,
}

impl<'a> RegisterFile<'a> {
    fn open(path: &'a Path) -> Result<Self, Failure> {
        let bytes = first_bytes(path, MAX_BYTES)?;
        let register = Register::from_bytes(&bytes).map_err(|error| Failure::at(path, error))?;
        Ok(Self { register, path, before: Some(bytes) })
    }

    /// It is never one of the files that are `taken`, and it is known to be writable before any work is done.
    pub fn open_or_start(path: &'a Path, taken: &[&Path]) -> Result<Self, Failure> {
        if path == Path::new("-") {
            return Err(Failure("The register is read and then written, so it must be a file.".into()));
        }
        Destination::open(Some(path), taken)?;
        match fs::metadata(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => {
                Ok(Self { register: Register::default(), path, before: None })
            }
            _ => Self::open(path),
        }
    }

    /// Replaces the file in one step, unless nothing has changed or another run has changed it.
    pub fn save(self) -> Result<(), Failure> {
        let json = self.register.to_json().map_err(|error| Failure::at(self.path, error))?;
        if self.before.as_deref() == Some(json.as_bytes()) {
            return Ok(());
        }
        // The file is about to be replaced, so it is its folder that is locked. Not every system can do that.
        let folder = std::path::absolute(self.path).ok().and_then(|path| File::open(path.parent()?).ok());
        let _lock = folder.filter(|folder| folder.lock().is_ok());
        if fs::read(self.path).ok() != self.before {
            return Err(Failure::at(
                self.path,
                "the register changed during this run, so it was not overwritten. Run the command again.",
            ));
        }
        Destination::open_any(Some(self.path), &[])?.put_durably(&json)
    }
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
    overcharge_ex_gst: Money,
    unrecovered_ex_gst: Money,
    recovered_ex_gst: Money,
    age_days: u32,
    deadline: Option<Date>,
}

fn listing(register: &Register, today: Date) -> Listing<'_> {
    let listed = |item| Listed {
        item,
        overcharge_ex_gst: item.overcharge(),
        unrecovered_ex_gst: item.unrecovered(),
        recovered_ex_gst: item.recovered(),
        age_days: item.age(today),
        deadline: item.deadline(today).map(|(_, day)| day),
    };
    Listing { totals: register.totals(), overcharges: register.items().iter().map(listed).collect() }
}

pub fn run(call: Call<'_>, args: Args) -> Ending {
    let (mut file, today) = (RegisterFile::open(&args.file)?, today());
    let (before, register) = (file.register.clone(), &mut file.register);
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
    if *register != before {
        file.save()?;
    }
    tell(answered.document);
    print(text)?;
    Ok(true)
}
