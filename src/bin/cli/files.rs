//! `gas-tariff price` and `gas-tariff audit`

use std::path::{Path, PathBuf};

use gas_tariff::Catalogue;
use gas_tariff::batch::audit::{Audit, InvoiceDates, parse_tolerance};
use gas_tariff::batch::{self, PRICE_TEMPLATE};
use gas_tariff::document::Document;
use gas_tariff::table::{Purpose, Role};

use crate::failure::Outcome;
use crate::flags::RequestFlags;
use crate::input::{ReadFlags, column};
use crate::output::{Output, tell};

#[derive(clap::Args)]
pub struct PriceArgs {
    /// A CSV, TSV or .xlsx file, or - for standard input
    #[arg(required_unless_present = "template")]
    file: Option<PathBuf>,
    /// Write the priced rows here instead of to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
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
    /// The invoice: a CSV, TSV or .xlsx file, or - for standard input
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

pub fn price(catalogue: &Catalogue, args: &PriceArgs) -> Outcome {
    let Some(file) = &args.file else {
        return Output::open(args.output.as_deref(), &[])?.put(PRICE_TEMPLATE).map(|()| true);
    };
    let defaults = args.request.0.read()?;
    let mut output = Output::open(args.output.as_deref(), &[file])?;
    let result = args.read.with_table(file, Purpose::Usage, 2, |table, run| {
        Ok((
            batch::price(catalogue, table, &defaults, run, &mut |bytes| output.write(bytes))?,
            table.how_read("How the file was read"),
        ))
    });
    output.check()?;
    let (priced, reading) = result?;
    output.finish()?;
    tell(Document::new(std::iter::once(reading).chain(priced.document().sections)));
    Ok(priced.failed() == 0)
}

pub fn audit(catalogue: &Catalogue, args: &AuditArgs) -> Outcome {
    let [tolerance, invoiced, received, paid, rate] =
        [&args.tolerance, &args.invoice_date, &args.received, &args.paid, &args.interest_rate]
            .map(|flag| flag.as_deref().unwrap_or(""));
    let dates = InvoiceDates::parse(invoiced, received, paid, rate)?;
    let mut audit = Audit::new(args.request.0.read()?, parse_tolerance(tolerance)?);
    let mut taken: Vec<&Path> = std::iter::once(&args.file)
        .chain(&args.sites)
        .chain(&args.reads)
        .chain(&args.earlier)
        .map(PathBuf::as_path)
        .collect();
    let mut output = Output::open(args.output.as_deref(), &taken)?;
    taken.extend(args.output.as_deref());
    let mut disputes = args
        .dispute
        .as_deref()
        .map_or_else(|| Ok(Output::discard()), |path| Output::open(Some(path), &taken))?;

    let mut report = Document::default();
    let evidence = [
        (args.sites.as_slice(), Purpose::Sites, args.read.beside(&args.sites_column)),
        (&args.reads, Purpose::Usage, args.read.beside(&args.reads_column)),
        (&args.earlier, Purpose::Invoice, args.read.clone()),
    ];
    for (paths, purpose, flags) in &evidence {
        for path in *paths {
            report.sections.push(flags.with_table(path, *purpose, 2, |table, run| {
                audit
                    .add(catalogue, *purpose, table, run)
                    .map(|()| table.how_read(&format!("How {} was read", path.display())))
            })?);
        }
    }
    let result = args.read.with_table(&args.file, Purpose::Invoice, 3, |table, run| {
        report.sections.push(table.how_read("How the invoice was read"));
        audit.run(catalogue, table, run, &mut |bytes| output.write(bytes), &mut |bytes| disputes.write(bytes))
    });
    output.check().and(disputes.check())?;
    let audited = result?;
    output.finish().and_then(|()| disputes.finish())?;
    report.sections.extend(audited.document(catalogue, &dates).sections);
    tell(report);
    Ok(audited.is_clean())
}
