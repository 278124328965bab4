//! `gas-tariff audit`

use std::fs::File;
use std::path::{Path, PathBuf};

use gas_tariff_report::Document;
use gas_tariff_table::TableKind;
use gas_tariff_tools::audit::{
    ANSWER, AUDIT, EARLIER, INVOICE, LEFT_OUT, PAYMENT_ADVICE, READS, SITES, empty_message, inputs_for,
};
use gas_tariff_tools::{FileInput, Given, Host};

use super::Call;
use super::export::{Export, OutputFlags};
use super::flags::flags;
use super::host::Terminal;
use super::layout::LayoutFlags;
use super::register::RegisterFile;
use crate::failure::{Ending, Failure};
use crate::flags::RequestFlags;
use crate::output::{Destination, tell, warn};

#[derive(clap::Args)]
#[command(about = AUDIT.about, args = flags(&AUDIT))]
pub struct Args {
    #[command(flatten)]
    output: OutputFlags,
    /// Write the overcharges here, in the market's dispute layout
    #[arg(long, value_name = "FILE")]
    dispute: Option<PathBuf>,
    /// Write a payment advice for every line here, in the market's layout
    #[arg(long, value_name = "FILE")]
    payment: Option<PathBuf>,
    /// Write here the reads that no invoice charges for, with the amount to accrue
    #[arg(long, value_name = "FILE")]
    unbilled: Option<PathBuf>,
    /// Make or update this register of overcharges. With --dispute, they are marked as disputed
    #[arg(long, value_name = "FILE")]
    register: Option<PathBuf>,
    #[command(flatten)]
    request: RequestFlags,
    #[command(flatten)]
    layout: LayoutFlags,
}

/// The kinds of table in a file.
fn recognise(path: &Path) -> Result<Vec<TableKind>, Failure> {
    if !path.is_file() && path.exists() || path == Path::new("-") {
        let why = "when you name several, each must be a file. Name the files in it, or save it as a file.";
        return Err(Failure::at(path, why));
    }
    let file = File::open(path).map_err(|error| Failure::unreadable(path, error))?;
    TableKind::all_in(Box::new(file)).map_err(|error| Failure::at(path, error))
}

/// A host with each file given to the input that it is for.
fn host<'a>(call: Call<'a>, layout: &'a LayoutFlags, given: &mut Given) -> Result<Terminal<'a>, Failure> {
    let (paths, mut sorted) = (call.paths(&INVOICE), Vec::new());
    for &path in &paths {
        let is_alone = paths.len() == 1;
        let kinds = if is_alone { recognise(path).unwrap_or_default() } else { recognise(path)? };
        let inputs = inputs_for(&kinds, is_alone);
        if inputs.is_empty() && kinds.is_empty() {
            warn(empty_message(&path.display().to_string()));
        } else if inputs.is_empty() {
            given.set(LEFT_OUT.name, true);
            warn(format_args!(
                "{} is not an invoice, reads, a site list or an answer, and is left out.",
                path.display()
            ));
        }
        sorted.extend(inputs.into_iter().map(|input| (input.name, path)));
    }
    let recognised = |input: &FileInput| {
        Vec::from_iter(sorted.iter().filter(|(name, _)| *name == input.name).map(|&(_, path)| path))
    };
    let mut host = Terminal::new(call, layout);
    host.add(&FileInput { has_own_layout: true, ..ANSWER }, recognised(&ANSWER));
    for input in [SITES, READS, EARLIER] {
        recognised(&input)
            .into_iter()
            .chain(call.paths(&input))
            .for_each(|path| host.add(&input, vec![path]));
    }
    host.add(&INVOICE, recognised(&INVOICE));
    Ok(host)
}

pub fn run(call: Call<'_>, args: &Args) -> Ending {
    let mut given = Given { request: args.request.0.clone(), ..call.given(AUDIT.inputs)? };
    given.set(PAYMENT_ADVICE.name, args.payment.is_some());
    let host = host(call, &args.layout, &mut given)?;

    let mut taken = call.files_read(&AUDIT);
    let mut register =
        args.register.as_deref().map(|path| RegisterFile::open_or_start(path, &taken)).transpose()?;
    taken.extend(args.register.as_deref());
    let mut export = args.output.open(&taken)?;
    taken.extend(args.output.output.as_deref());
    let [disputes, payments] = [&args.dispute, &args.payment].map(|path| {
        let opened =
            path.as_deref().map_or(Ok(Destination::discard()), |path| Destination::open(Some(path), &taken));
        taken.extend(path.as_deref());
        opened
    });
    let (mut disputes, payments) = (disputes?, payments?);
    let unbilled = args.unbilled.as_deref().map(|path| Export::open(Some(path), &taken)).transpose()?;

    let entries = register.as_mut().map(|file| &mut file.register);
    let outcome = export.run(&host, &AUDIT, &given, &mut disputes, entries)?;
    let audited = &outcome.detail.audited;
    // No dispute file is finished unless the register knows of it.
    if let Some(mut file) = register {
        if args.dispute.is_some() {
            file.register.dispute(audited.registered(), host.today());
        }
        file.save()?;
    }
    disputes.finish()?;
    export.finish(&outcome, &outcome.basis(host.files(), &given.request))?;
    payments.put(audited.payment_advice())?;
    unbilled.map(|file| file.put_rows(|rows| audited.write_unbilled(rows))).transpose()?;
    tell(Document::new([outcome.document.sections.clone(), outcome.how_read()].concat()));
    host.ask(&outcome);
    Ok(outcome.is_clean)
}
