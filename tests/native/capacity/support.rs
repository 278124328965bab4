//! Helpers that this folder's tests share.

use gas_tariff_capacity::{Analysis, CapacityOptions, MeterData, analyse, intervals};
use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;
use gas_tariff_model::value::{Date, GasUnit, Gigajoules};
use gas_tariff_pricing::catalogue::GasDays;
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_table::{Choices, Purpose, Run};

pub use crate::support::*;

pub fn gj(text: &str) -> Gigajoules {
    gas_tariff_model::locale::Locale::AUSTRALIAN.read_gas(Field::Gj, text, GasUnit::Gj).unwrap()
}

pub const ALLGAS: &str = "network=allgas zone=DZ01 mdq=100 mhq=10";

pub fn of(site: &str, series: &MeterData) -> Analysis {
    analyse(&SHIPPED, series, &request(site), &CapacityOptions::default()).unwrap()
}

pub fn read_with(catalogue: &Catalogue, text: &str, gas_days: &GasDays) -> Result<MeterData, Error> {
    let mut table = table(text, Purpose::Intervals, &Choices::default())?;
    let (defaults, run) = (Request::default(), Run::default());
    intervals::read_sites(catalogue, &mut table, &defaults, |_, _| gas_days.clone(), &run)?.remove(0).data
}

pub fn read(text: &str, start_hour: u32) -> MeterData {
    read_with(&SHIPPED, text, &SHIPPED.gas_days("allgas").starting_at(start_hour)).unwrap()
}

/// Consecutive days of gas, starting on `from`.
pub fn daily(from: Date, gas: impl IntoIterator<Item = Gigajoules>) -> MeterData {
    let rows: String = (0..).zip(gas).map(|(day, gas)| format!("{},{gas}\n", from.add_days(day))).collect();
    read(&format!("date,gj\n{rows}"), 8)
}
