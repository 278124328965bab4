//! `gas-tariff quote`

use std::io::{self, BufRead, BufReader, Read};

use gas_tariff_model::subject::Field;
use gas_tariff_model::{Error, ErrorCode};
use gas_tariff_pricing::billing::Pricer;
use gas_tariff_pricing::request::Fields;
use gas_tariff_pricing::{Bill, Catalogue};

use crate::failure::{Ending, Failure, with_flag};
use crate::flags::RequestFlags;
use crate::output::{print, tell, write_out};

const MAX_LINE_BYTES: u64 = 1 << 20;
const EXAMPLE: &str = "--network allgas --tariff volume --from 2011-07-01 --to 2011-09-30 --gj 250";

#[derive(clap::Args)]
pub struct Args {
    /// Write JSON. If the flags have no period, read one JSON request per line from standard input
    #[arg(long)]
    json: bool,
    /// Write the bill as CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    #[command(flatten)]
    request: RequestFlags,
}

pub fn run(catalogue: &Catalogue, args: &Args) -> Ending {
    let flags = &args.request.0;
    let mut pricer = Pricer::new(catalogue);
    if args.json && !Field::PERIOD.iter().any(|&field| flags.has(field)) {
        return answer_lines(&mut pricer, flags);
    }
    if *flags == Fields::default() {
        return Err(Failure(format!("Describe the bill to price, for example: gas-tariff quote {EXAMPLE}")));
    }
    let bill = flags.read().and_then(|request| pricer.quote(&request));
    match &bill {
        _ if args.json => print(as_json(&bill) + "\n")?,
        Ok(bill) if args.csv => print(gas_tariff_report::bill_csv(bill))?,
        Ok(bill) => print(gas_tariff_report::bill_document(bill))?,
        Err(error) => tell(format_args!("error: {}\n", with_flag(error))),
    }
    Ok(bill.is_ok())
}

fn as_json(bill: &Result<Bill, Error>) -> String {
    bill.as_ref().map_or_else(Error::to_json, Bill::to_json)
}

/// Flags fill in the fields that a line leaves out.
fn answer_lines(pricer: &mut Pricer<'_>, flags: &Fields) -> Ending {
    let mut input = BufReader::new(io::stdin().lock());
    let mut answers = String::new();
    let mut line = Vec::new();
    let mut all_priced = true;
    let unreadable = |error| Failure(format!("Standard input cannot be read: {error}."));
    loop {
        // A program that waits for each answer gets it before this one waits in turn.
        if !input.buffer().contains(&b'\n') {
            match write_out(std::mem::take(&mut answers).as_bytes()) {
                Err(error) if error.kind() == io::ErrorKind::BrokenPipe => return Ok(all_priced),
                written => written?,
            }
        }
        line.clear();
        if input.by_ref().take(MAX_LINE_BYTES + 1).read_until(b'\n', &mut line).map_err(unreadable)? == 0 {
            return Ok(all_priced);
        }
        let fields = if line.len() as u64 > MAX_LINE_BYTES && !line.ends_with(b"\n") {
            input.skip_until(b'\n').map_err(unreadable)?;
            let message = "The line is longer than the limit of 1 MB. Put one request on each line.";
            Err(Error::new(ErrorCode::OutOfRange, "request", message))
        } else if line.trim_ascii().is_empty() {
            continue;
        } else {
            Fields::from_json(&String::from_utf8_lossy(&line))
        };
        let bill = fields.and_then(|mut fields| {
            for (field, text) in flags.iter() {
                if !fields.has(field) {
                    fields.set(field, text);
                }
            }
            pricer.quote(&fields.read()?)
        });
        all_priced &= bill.is_ok();
        answers += &as_json(&bill);
        answers.push('\n');
    }
}
