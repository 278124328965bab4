//! A network that only its tariff file describes.

use gas_tariff_forms::{Form, Usage};
use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::{ReadDay, Schedule};
use gas_tariff_notice::diff::Diff;
use gas_tariff_notice::draft::Draft;
use gas_tariff_pricing::catalogue::{Rates, SiteRates};
use gas_tariff_pricing::escalation::Step;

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

#[test]
fn a_site_with_one_network_starts_within_its_rates_and_says_when_a_place_is_not_its_own() {
    let schedules = vec![Schedule::parse(&FILE.replace("3400-3402", "3400–3402")).unwrap().to_json()];
    let rates = Rates::of(SiteRates { networks: vec!["example-gas".into()], schedules }.catalogue().unwrap());
    for (place, is_outside) in [("3401", false), ("34", false), ("5000", true)] {
        let mut form = Form::blank(&rates.catalogue, date("2026-08-10"));
        form.set_place(&rates, place);
        form.set_usage(&rates, Usage::Business);
        form.set(Field::Mj, "0");
        let statement = form.answer(&rates, date("2026-08-10")).unwrap();
        // July to September: 92 × 0.90, and its GST.
        assert_eq!(statement.bill.inc_gst.to_string(), "91.08");
        assert_eq!(statement.warnings.iter().any(|one| one.message.contains("does not list")), is_outside);
    }
}

#[test]
fn what_changed_has_the_files_names_and_follows_a_season_that_moves() {
    let seasons = |start: &str, end: &str| {
        let gas = "{ label = \"Gas\", on = \"gas\", per = \"day\", rate = \"6.0000\"";
        let peak = format!("{gas}, season = {{ name = \"peak\", from = \"{start}\", to = \"09-30\" }} }},");
        let rest = format!("{gas}, season = {{ name = \"off-peak\", from = \"10-01\", to = \"{end}\" }}");
        Schedule::parse(&FILE.replace(gas, &(peak + &rest))).unwrap()
    };
    let diff = Diff::between(&rates("", ""), &seasons("06-01", "05-31"), &seasons("05-01", "04-30"));
    assert!(diff.rates.iter().all(|rate| rate.old == rate.new));
    let text = diff.document().to_csv();
    let moved = "peak was 1 June to 30 September, and is now 1 May to";
    for words in [moved, "Residential, Northern towns: Supply", "of chargeable demand/year"] {
        assert_says(&text, words);
    }
}

#[test]
fn a_change_of_rates_part_way_through_does_not_start_a_new_year() {
    let half = |from: &str, to: &str| moved("ATCO 2026", from, to);
    let mut catalogue = SHIPPED.clone();
    for schedule in [half("2027-01-01", "2027-06-30"), half("2027-07-01", "2027-12-31")] {
        catalogue.publish(schedule).unwrap();
    }
    let bill = quote_with(&catalogue, "network=atco tariff=B2 gj=0 from=2027-01-01 to=2027-12-31").unwrap();
    assert_eq!(bill.ex_gst.to_string(), "357.85");
    assert!(bill.schedules.iter().all(|used| used.info.title == "ATCO 2027"));

    let atco = catalogue.network("atco").unwrap();
    let choices =
        catalogue.choices_of_rates(atco).into_iter().map(|(value, when)| format!("{value}: {when}"));
    assert_eq!(
        Vec::from_iter(choices),
        ["2026: 2026", "2027-01-01: 2027", "2027-07-01: 2027 (from 1 July 2027)"]
    );
    let first_half = &catalogue.in_force(atco, date("2027-01-01")).unwrap().schedule;
    assert_eq!(Step::after(&catalogue, first_half).period.from, date("2028-01-01"));

    let next_year = "network=atco tariff=B2 gj=0 from=2027-01-01 to=2027-12-31 estimate=true cpi=2026-27:10";
    let estimates = [SHIPPED.clone(), with(half("2026-07-01", "2026-12-31"))];
    // 357.85 × 1.1 = 393.635
    assert_eq!(estimates.map(|one| quote_with(&one, next_year).unwrap().ex_gst.to_string()), ["393.64"; 2]);
}

#[test]
fn the_year_after_the_first_half_of_a_financial_year_starts_in_july() {
    let half = Schedule::parse(&FILE.replace("2027-06-30", "2026-12-31")).unwrap();
    assert_eq!(Step::after(&SHIPPED, &half).period.from, date("2027-07-01"));
}
