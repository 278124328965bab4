//! Sums a file of reads into the quantities sold at each rate.

use super::RowReader;
use crate::billing::Pricer;
use crate::controls::{Sold, SoldRow};
use crate::files::columns::{Role, Run, Table, file_error};
use crate::request::RatesOf;
use crate::tariff::Schedule;
use crate::value::text::quoted;
use crate::{Catalogue, Error, Request};

/// Fills `schedule`'s blocks with each row's usage, whatever its dates, and adds up the quantities.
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
    let (mut reader, mut pricer) = (RowReader::new(&only, table.layout(), &defaults), Pricer::new(&only));
    let mut sold = Sold::none(schedule);
    table.for_each_row(run, |row| {
        let counted = reader.read(row).and_then(|()| {
            if only.network(&reader.request.network)?.id != schedule.network {
                let network = quoted(&reader.request.network);
                return Err(file_error(
                    "network",
                    format!(
                        "{network} is not the network of {}. Keep only that network's rows.",
                        schedule.title()
                    ),
                ));
            }
            reader.request.rates_of = Some(RatesOf::Day(schedule.from));
            pricer.price(&reader.request, &mut sold).map(drop)
        });
        counted.map_err(|error| row.locate(error))
    })?;
    Ok(sold.rows()?)
}

/// Reads quantities in the layout of [`Sold::to_csv`].
pub fn read_sold(table: &mut Table<'_>, run: &Run<'_>) -> Result<Vec<SoldRow>, Error> {
    if [Role::Tariff, Role::RateName, Role::Sold].iter().any(|&role| table.layout().position(role).is_none())
    {
        return Err(table
            .layout()
            .lacks("the quantities", "Give it the columns tariff, zone, rate_name and sold."));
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
            quantity: crate::value::Number(quantity.unwrap_or_default()),
        });
        Ok(())
    })?;
    Ok(rows)
}
