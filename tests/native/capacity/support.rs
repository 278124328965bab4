//! Helpers that this folder's tests share.

use gas_tariff_capacity::{Analysis, MeterData, Options, analyse, intervals};
use gas_tariff_model::subject::Field;
use gas_tariff_model::value::{GasUnit, Gigajoules};
use gas_tariff_table::columns::{Choices, Purpose, Run};

pub use crate::support::*;

pub fn gj(text: &str) -> Gigajoules {
    gas_tariff_model::locale::Locale::AUSTRALIAN.read_gas(Field::Gj, text, GasUnit::Gj).unwrap()
}

pub const ALLGAS: &str = "network=allgas zone=DZ01 mdq=100 mhq=10";

pub fn of(site: &str, series: &MeterData) -> Analysis {
    analyse(&SHIPPED, series, &request(site), &Options::default()).unwrap()
}

pub fn read(text: &str, start_hour: u32) -> MeterData {
    intervals::read(
        &SHIPPED,
        &mut table(text, Purpose::Intervals, &Choices::default()).unwrap(),
        &Default::default(),
        &SHIPPED.gas_days("allgas").starting_at(start_hour),
        &Run::default(),
    )
    .unwrap()
}
