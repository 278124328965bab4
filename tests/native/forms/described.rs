//! A network that only its tariff file describes.

use gas_tariff_forms::{Form, Usage};
use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::{ReadDay, Schedule};
use gas_tariff_notice::draft::Draft;
use gas_tariff_pricing::catalogue::Rates;

use crate::support::*;

const FILE: &str = include_str!("../../../examples/example-gas/rates/example-gas-2026-27.toml");

/// The built-in rates, and the example's with one change.
fn rates(from: &str, to: &str) -> Rates {
    Rates::of(with(Schedule::parse(&FILE.replace(from, to)).unwrap()))
}

fn site_at(rates: &Rates, place: &str, usage: Usage) -> String {
    let mut form = Form::blank(&rates.catalogue, date("2026-12-01"));
    form.set_place(rates, place);
    form.pick(rates, Field::Network, "example-gas");
    form.set_usage(rates, usage);
    [Field::Tariff, Field::Zone].map(|field| form.typed.get(field)).join(" ").trim().into()
}

#[test]
fn a_postcode_and_a_kind_of_property_give_the_tariff_and_the_zone() {
    let rates = rates("", "");
    let asked =
        [("3401", Usage::Home), ("3305", Usage::Home), ("3305", Usage::Business), ("3300", Usage::Large)];
    assert_eq!(asked.map(|(place, usage)| site_at(&rates, place, usage)), ["R north", "R south", "C", "D"]);
    assert_eq!(site_at(&rates, "4000", Usage::Home), "R");
}

#[test]
fn nothing_is_guessed_between_two_tariffs_or_two_zones() {
    let two_tariffs = rates("for = [\"business\"]", "for = [\"home\", \"business\"]");
    assert_eq!(site_at(&two_tariffs, "3401", Usage::Home), "");
    assert_eq!(site_at(&rates("3300 3305", "3300 3401"), "3401", Usage::Home), "R");
    assert_eq!(site_at(&rates(", postcodes = \"3300 3305\"", ""), "3401", Usage::Home), "R");
}

#[test]
fn the_read_day_and_the_time_zone_are_the_files_own() {
    let catalogue = rates("AEST", "ACST").catalogue;
    let reads = "network=example-gas tariff=Commercial gj=0 previous_read_date=2026-07-01 \
        current_read_date=2026-07-11";
    assert_eq!(quote_with(&catalogue, reads).unwrap().period().from, date("2026-07-01"));
    assert_eq!(catalogue.gas_days("example-gas").utc_offset_minutes, 570);
    assert_eq!(rates("previous", "current").catalogue.read_day("example-gas"), ReadDay::Current);
}

#[test]
fn the_editor_and_both_formats_keep_every_description() {
    let schedule = Schedule::parse(FILE).unwrap();
    assert_eq!(Draft::of(&schedule).schedule().unwrap(), schedule);
    for text in [schedule.to_toml(), schedule.to_json()] {
        assert_eq!(Schedule::parse(&text).unwrap(), schedule);
    }
}
