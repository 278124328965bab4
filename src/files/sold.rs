//! Sums a file of reads into the quantities sold at each rate.

use super::RowReader;
use super::together::Revisions;
use crate::billing::Pricer;
use crate::controls::{Sold, SoldRow};
use crate::error::error_kinds;
use crate::files::columns::{Role, Row, Run, Table};
use crate::request::RatesOf;
use crate::tariff::Schedule;
use crate::value::text::quoted;
use crate::value::{Decimal, Number};
use crate::{Catalogue, Error, Request};

error_kinds! {
    enum SoldError {
        OtherNetwork { name: String, schedule: String } => InvalidFile, Role::Network,
            "{} is not the network of {schedule}. Keep only that network's rows.", quoted(name);
    }
}

/// Fills `schedule`'s blocks with each row's usage, whatever its dates, and adds up the quantities.
/// A read that another replaces is left out.
/// A row that cannot be read is an error, because leaving it out would skew the controls.
pub fn sum_sold(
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
    RowReader::check(table.layout(), &defaults, false)?;
    let (revisions, _) = Revisions::find(&only, table, &defaults, run)?;
    let mut reader = RowReader::new(&only, table.layout(), &defaults);
    let mut pricer = Pricer::new(&only);
    let mut sold = Sold::none(schedule);
    let mut count = |row: &Row<'_>| {
        if revisions.read(&mut reader, row)?.is_some()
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

/// Reads quantities in the layout of [`Sold::to_csv`].
pub fn read_sold(table: &mut Table<'_>, run: &Run<'_>) -> Result<Vec<SoldRow>, Error> {
    let layout = table.layout();
    if ![Role::Tariff, Role::RateName, Role::Sold].iter().all(|&role| layout.has_any(&[role])) {
        return Err(layout.lacks("the quantities", "Give it the columns tariff, zone, rate_name and sold."));
    }
    let mut rows = Vec::new();
    table.for_each_row(run, |row| {
        let quantity =
            row.check_width().and_then(|()| row.number(Role::Sold)).map_err(|error| row.locate(error))?;
        let [tariff, zone, label] =
            [Role::Tariff, Role::Zone, Role::RateName].map(|role| row.text(role).to_owned());
        rows.push(SoldRow {
            tariff,
            zone,
            label,
            unit: String::new(),
            quantity: Number(quantity.unwrap_or(Decimal::ZERO)),
        });
        Ok(())
    })?;
    Ok(rows)
}
