//! Helpers that this folder's tests share.

use gas_tariff_capacity::{Analysis, CapacityOptions, MeterData, analyse, intervals};
use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;
use gas_tariff_model::value::{Date, GasUnit, Gigajoules, Period};
use gas_tariff_pricing::Catalogue;
use gas_tariff_table::{Choices, Purpose, Run};

pub use crate::support::*;

pub fn gj(text: &str) -> Gigajoules {
    gas_tariff_model::locale::Locale::AUSTRALIAN.read_gas(Field::Gj, text, GasUnit::Gj).unwrap()
}

pub const ALLGAS: &str = "network=allgas zone=DZ01 mdq=100 mhq=10";

pub fn of(site: &str, series: &MeterData) -> Analysis {
    analyse(&SHIPPED, series, &request(site), &CapacityOptions::default()).unwrap()
}

pub fn read_with(
    catalogue: &Catalogue,
    text: &str,
    site: &str,
    start_hour: Option<u32>,
) -> Result<MeterData, Error> {
    let mut table = table(text, Purpose::Intervals, &Choices::default())?;
    let options = CapacityOptions { start_hour, ..CapacityOptions::default() };
    intervals::read_sites(catalogue, None, &options, &mut table, &request(site), &Run::default())?
        .remove(0)
        .data
}

pub fn read(text: &str, start_hour: u32) -> MeterData {
    read_with(&SHIPPED, text, "network=allgas", Some(start_hour)).unwrap()
}

/// A header, and whatever `row` gives for each day.
pub fn file_of(header: &str, from: &str, to: &str, row: impl Fn(Date) -> String) -> String {
    let rows = Period { from: date(from), to: date(to) }.dates().map(row).filter(|row| !row.is_empty());
    [header.to_owned()].into_iter().chain(rows).map(|row| row + "\n").collect()
}

/// Consecutive days of gas, starting on `from`.
pub fn daily(from: Date, gas: impl IntoIterator<Item = Gigajoules>) -> MeterData {
    let rows: String = (0..).zip(gas).map(|(day, gas)| format!("{},{gas}\n", from.add_days(day))).collect();
    read(&format!("date,gj\n{rows}"), 8)
}
