//! `gas-tariff price` and `gas-tariff audit`

use std::path::{Path, PathBuf};

use gas_tariff::Catalogue;
use gas_tariff::document::Document;
use gas_tariff::files::audit::{Audit, InvoiceDates, parse_tolerance};
use gas_tariff::files::columns::{Purpose, Role};
use gas_tariff::files::job;
use gas_tariff::files::output::CsvOutput;
use gas_tariff::files::price::{PRICE_TEMPLATE, RowChecks};

use crate::failure::Ending;
use crate::flags::{RequestFlags, text};
use crate::input::{ReadFlags, column};
use crate::output::{Destination, tell};

#[derive(clap::Args)]
pub struct PriceArgs {
    /// A CSV or TSV file, a zip of one, or a workbook, or - for standard input
    #[arg(required_unless_present = "template")]
    file: Option<PathBuf>,
    /// Write the priced rows here instead of to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Do not look for repeats, overlaps, gaps or replaced reads. Memory then does not grow with the file
    #[arg(long)]
    no_row_checks: bool,
    /// Write a file to start from
    #[arg(long, conflicts_with = "file")]
    template: bool,
    #[command(flatten)]
    request: RequestFlags,
    #[command(flatten)]
    read: ReadFlags,
}

#[derive(clap::Args)]
pub struct AuditArgs {
    /// The invoice: a CSV or TSV file, a zip of one, or a workbook, or - for standard input
    file: PathBuf,
    /// Write the audited rows here instead of to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write the overcharges here, in the market's dispute layout
    #[arg(long, value_name = "FILE")]
    dispute: Option<PathBuf>,
    /// Your list of sites: MIRN, tariff, zone, MDQ, MHQ, effective dates, negotiated
    #[arg(long, value_name = "FILE")]
    sites: Option<PathBuf>,
    /// Say what a column of the site list means
    #[arg(long, value_name = "HEADER=MEANING", value_parser = column, requires = "sites")]
    sites_column: Vec<(String, Role)>,
    /// Your own meter reads
    #[arg(long, value_name = "FILE")]
    reads: Vec<PathBuf>,
    /// Say what a column of the reads means
    #[arg(long, value_name = "HEADER=MEANING", value_parser = column, requires = "reads")]
    reads_column: Vec<(String, Role)>,
    /// An earlier invoice, laid out like this one. Give the oldest first
    #[arg(long, value_name = "FILE")]
    earlier: Vec<PathBuf>,
    /// The difference to accept on a row [default: what rounding each charge can explain]
    #[arg(long, value_name = "DOLLARS")]
    tolerance: Option<String>,
    /// The date on the invoice, for its deadlines
    #[arg(long, value_name = "DATE")]
    invoice_date: Option<String>,
    /// The day the invoice arrived
    #[arg(long, value_name = "DATE")]
    received: Option<String>,
    /// The day of payment, for late interest
    #[arg(long, value_name = "DATE")]
    paid: Option<String>,
    /// The overdraft reference rate: 10.5, or one a month as 2011-11:10.5,2011-12:10.25
    #[arg(long, value_name = "PERCENT")]
    interest_rate: Option<String>,
    #[command(flatten)]
    request: RequestFlags,
    #[command(flatten)]
    read: ReadFlags,
}

pub fn price(catalogue: &Catalogue, args: &PriceArgs, loaded: &[&Path]) -> Ending {
    let Some(path) = &args.file else {
        Destination::open(args.output.as_deref(), loaded)?.put(PRICE_TEMPLATE)?;
        return Ok(true);
    };
    let defaults = args.request.0.read()?;
    let mut output = Destination::open(args.output.as_deref(), &[loaded, &[path]].concat())?;
    let mut file = args.read.file(path, Purpose::Usage, "the file");
    let checks = if args.no_row_checks { RowChecks::Off } else { RowChecks::On };
    let priced = job::price(
        catalogue,
        &defaults,
        checks,
        &mut file,
        &mut CsvOutput::new(&mut |csv| output.write(csv)),
    );
    output.check()?;
    let priced = priced?;
    let is_quiet = output.is_closed && priced.failed() == 0;
    output.finish()?;
    if !is_quiet {
        tell(Document::new([file.how_read].into_iter().chain(priced.document().sections)));
    }
    Ok(priced.failed() == 0)
}

pub fn audit(catalogue: &Catalogue, args: &AuditArgs, loaded: &[&Path]) -> Ending {
    let AuditArgs { invoice_date, received, paid, interest_rate, read, .. } = args;
    let dates = InvoiceDates::parse(text(invoice_date), text(received), text(paid), text(interest_rate))?;
    let mut audit = Audit::new(args.request.0.read()?, parse_tolerance(text(&args.tolerance))?);
    let mut invoice = read.file(&args.file, Purpose::Invoice, "the invoice");
    let mut evidence = Vec::new();
    for (paths, purpose, flags) in [
        (args.sites.as_slice(), Purpose::Sites, read.beside("sites-column", &args.sites_column)),
        (&args.reads, Purpose::Usage, read.beside("reads-column", &args.reads_column)),
        (&args.earlier, Purpose::Invoice, read.clone()),
    ] {
        evidence.extend(paths.iter().map(|path| flags.file(path, purpose, path.display())));
    }

    let mut taken: Vec<&Path> = evidence.iter().chain([&invoice]).map(|file| file.path).collect();
    taken.extend(loaded);
    let mut output = Destination::open(args.output.as_deref(), &taken)?;
    taken.extend(args.output.as_deref());
    let mut disputes = match &args.dispute {
        Some(path) => Destination::open(Some(path), &taken)?,
        None => Destination::discard(),
    };
    let audited = job::audit(
        catalogue,
        &mut audit,
        &mut evidence,
        &mut invoice,
        &mut CsvOutput::new(&mut |csv| output.write(csv)),
        &mut |csv| disputes.write(csv),
    );
    output.check()?;
    disputes.check()?;
    let audited = audited?;
    output.finish()?;
    disputes.finish()?;
    let how_read = evidence.into_iter().chain([invoice]).map(|file| file.how_read);
    tell(Document::new(how_read.chain(audited.document(catalogue, &dates).sections)));
    Ok(audited.is_clean())
}
