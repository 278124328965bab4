//! Finds the quantities sold at each of a schedule's rates, which weight the price controls.

use gas_tariff_bills::together::Checks;
use gas_tariff_model::subject::Purpose;
use gas_tariff_model::tariff::Schedule;
use gas_tariff_model::value::Number;
use gas_tariff_model::value::text::quoted;
use gas_tariff_model::{Error, error_kinds};
use gas_tariff_pricing::billing::Pricer;
use gas_tariff_pricing::request::RatesOf;
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_regulation::controls::{Sold, SoldRow};
use gas_tariff_report::Document;
use gas_tariff_table::requests::RowReader;
use gas_tariff_table::{Role, Row, Run, Table};
use serde::{Deserialize, Serialize};

use super::{BASE, NETWORK, PROPOSAL};
use crate::context::Context;
use crate::tables::PASSES;
use crate::{FileInput, Outcome, Outputs, Tool};

error_kinds! {
    enum SoldError {
        OtherNetwork { name: String, schedule: String } => InvalidFile, Role::Network,
            "{} is not the network of {schedule}. Keep only that network's rows.", quoted(name);
    }
}

/// The tool's name.
pub const NAME: &str = "quantities";

/// Reads to sum.
pub const READS: FileInput = FileInput {
    called: Some("the file"),
    ..FileInput::extra(
        "reads",
        Purpose::Usage,
        "Sum the quantities sold from a file of reads, laid out as for `price`",
    )
};
/// Quantities that are already summed.
pub const LISTED: FileInput = FileInput {
    called: Some("the file"),
    ..FileInput::extra("quantities", Purpose::Quantities, "Take the quantities sold from this file")
};

/// Gives the quantities that [`CONTROLS`](super::controls::CONTROLS) takes. With no file they are all zero.
pub static QUANTITIES: Tool<Quantities> = Tool {
    name: NAME,
    about: "Find the quantities sold at each of a schedule's rates",
    inputs: &[NETWORK, BASE, PROPOSAL],
    files: &[READS, LISTED],
    run,
};

/// The quantities sold, in the order of a schedule's rates.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Quantities {
    /// Those at the old schedule's rates.
    pub sold: Vec<SoldRow>,
    /// Those at the proposal's, if it has other blocks and there were reads to sum.
    pub resold: Vec<SoldRow>,
}

fn run(context: &mut Context<'_>, _: Outputs<'_>) -> Result<Outcome<Quantities>, Error> {
    let (catalogue, base, defaults) =
        (context.catalogue, context.schedule(&BASE)?, context.given.request.read()?);
    let proposal =
        context.given.values.has(PROPOSAL.name).then(|| context.schedule(&PROPOSAL)).transpose()?;
    let (mut sold, mut resold) = (Sold::none(&base), Vec::new());
    for file in context.files_for(&READS) {
        let mut sum = |schedule| {
            context.with_table(&READS, file, PASSES, |table, run| {
                sum_sold(catalogue, schedule, table, &defaults, run)
            })
        };
        sold.set_all(&sum(&base)?)?;
        if let Some(proposal) = proposal.as_ref().filter(|proposal| !sold.fits(proposal)) {
            resold = sum(proposal)?;
        }
    }
    for file in context.files_for(&LISTED) {
        sold.set_all(&context.with_table(&LISTED, file, PASSES, read_sold)?)?;
    }
    Ok(Outcome::new(Document::default(), Quantities { sold: sold.rows()?, resold }))
}

/// Fills `schedule`'s blocks with each row's usage, whatever its dates, and adds up the quantities.
/// A row that is proved to be no charge is left out.
/// A row that cannot be read or is in doubt is an error, because leaving it out would skew the controls.
fn sum_sold(
    catalogue: &Catalogue,
    schedule: &Schedule,
    table: &mut Table<'_>,
    defaults: &Request,
    run: &Run<'_>,
) -> Result<Vec<SoldRow>, Error> {
    let only = catalogue.with_only(schedule.clone());
    let schedule = &only.entries()[0].schedule;
    let mut defaults = defaults.clone();
    defaults.network.clone_from(&schedule.network);
    RowReader::check(table.mapping(), &defaults, false)?;
    table.questions.first().map_or(Ok(()), |question| Err(question.clone()))?;
    let checks = Checks::find(&only, table, &defaults, run)?;
    let mut reader = RowReader::new(&only, table.mapping(), &defaults);
    let mut pricer = Pricer::new(&only);
    let mut sold = Sold::none(schedule);
    let mut count = |row: &Row<'_>| {
        if checks.read(&mut reader, row)?.is_some()
            || (reader.is_first_read() && reader.request.mdq.is_none())
        {
            return Ok(());
        }
        let request = &mut reader.request;
        if only.network(&request.network)?.id != schedule.network {
            return Err(SoldError::OtherNetwork {
                name: request.network.clone(),
                schedule: schedule.title(),
            }
            .into());
        }
        request.rates_of = Some(RatesOf::Day(schedule.from));
        pricer.price(request, &mut sold).map(drop)
    };
    table.for_each_row(run, |row| count(row).map_err(|error| row.locate(error)))?;
    Ok(sold.rows()?)
}

/// Reads quantities in the layout of [`SoldRow::to_csv`].
fn read_sold(table: &mut Table<'_>, run: &Run<'_>) -> Result<Vec<SoldRow>, Error> {
    let mapping = table.mapping();
    if ![Role::Tariff, Role::RateName, Role::Sold].iter().all(|&role| mapping.has_any(&[role])) {
        return Err(
            mapping.lacks("the quantities", "The file needs the columns tariff, zone, rate_name and sold.")
        );
    }
    let mut rows = Vec::new();
    table.for_each_row(run, |row| {
        let quantity =
            row.check().and_then(|()| row.number(Role::Sold)).map_err(|error| row.locate(error))?;
        let [tariff, zone, label] =
            [Role::Tariff, Role::Zone, Role::RateName].map(|role| row.text(role).to_owned());
        rows.push(SoldRow {
            tariff,
            zone,
            label,
            unit: String::new(),
            quantity: Number(quantity.unwrap_or_default()),
        });
        Ok(())
    })?;
    Ok(rows)
}
