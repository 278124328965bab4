//! The revenue build-up, against the tables of the Allgas Access Arrangement Information.

use gas_tariff_model::value::{Decimal, Money, Number};
use gas_tariff_pricing::diagnostics::Label;
use gas_tariff_regulation::revenue::{BuildUp, Changes, Haulage, LEVERS, RevenueFigures, YearRevenue};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::Value;

use super::support::*;

const BILL: &str = "network=allgas tariff=volume from=2011-07-01 to=2011-09-30 gj=250";

fn amended() -> RevenueFigures {
    RevenueFigures::shipped().remove(0)
}

fn original() -> RevenueFigures {
    RevenueFigures::parse(&std::fs::read(data("released/revenue-1.toml")).unwrap()).unwrap()
}

fn changes(text: &str) -> Changes {
    let mut changes = Changes::default();
    for (name, value) in text.split(' ').filter_map(|pair| pair.split_once('=')) {
        changes.set(name, value).unwrap();
    }
    changes
}

#[track_caller]
fn assert_near(built: &BuildUp, figure: fn(&YearRevenue) -> Decimal, printed: &str, within: &str) {
    assert_eq!(built.years.len(), printed.split(' ').count());
    for (year, printed) in built.years.iter().zip(printed.split(' ')) {
        let miss = figure(year) - printed.parse::<Decimal>().unwrap();
        assert!(miss.abs() <= within.parse().unwrap(), "{}: {} is not {printed}", year.year, figure(year));
    }
}

#[test]
fn the_amended_tables_are_reproduced() {
    let built = amended().build_up(&Changes::default()).unwrap();
    let rates = [built.cost_of_equity, built.cost_of_debt, built.wacc, built.price_factor];
    assert_eq!(rates.map(|rate| rate.to_string()), ["10.2", "9.77", "9.942", "1"]);
    assert_near(&built, |year| year.lenders.0 + year.owners.0, "42.4 45.1 47.4 49.9 52.5", "0.05");
    assert_near(&built, |year| year.total_revenue.0, "64.1 70.9 74.6 79.0 83.0", "0.1");
    assert_near(&built, |year| year.haulage_revenue.0, "62.9 69.6 73.2 77.5 81.4", "0.1");
    assert_near(&built, |year| year.closing_base.0, "453.408 476.542 502.179 527.803 554.257", "0.001");
    let worth =
        |figure: fn(&YearRevenue) -> Number| built.present_value(figure).unwrap().round_dp(2).to_string();
    assert_eq!(
        [worth(|year| year.haulage_revenue), worth(|year| year.smoothed_revenue)],
        ["273.44", "273.48"]
    );

    let text = amended().document(&Changes::default(), None).unwrap().to_csv();
    assert_says(&text, "Indexation,7.386,13.869,8.662,10.805,13.296");
    // Table 5.1 has 20.9 of real opex.
    assert_says(&text, "2011-12,87315,9897,670,5.91,27.12,20.9,");
    insta::assert_snapshot!(run("revenue allgas", "").out);
}

#[test]
fn the_original_tables_are_reproduced_and_the_tribunal_leads_to_the_amended_ones() {
    let built = original().build_up(&Changes::default()).unwrap();
    assert_eq!([built.cost_of_debt, built.wacc].map(|rate| rate.to_string()), ["9.04", "9.504"]);
    assert_near(&built, |year| year.lenders.0 + year.owners.0, "40.6 43.1 45.3 47.7 50.1", "0.05");
    assert_near(&built, |year| year.total_revenue.0, "62.2 68.9 72.5 76.8 80.6", "0.1");
    assert_near(&built, |year| year.haulage_revenue.0, "61.0 67.6 71.1 75.3 79.1", "0.1");

    let mut tribunal = changes("debt-premium=4.37");
    tribunal.hold_first_year = true;
    let built = original().build_up(&tribunal).unwrap();
    assert_eq!(built.price_factor.0.round_dp(5).to_string(), "1.03730");
    assert_near(&built, |year| year.smoothed_revenue.0, "58.5 66.9 73.8 80.5 87.2", "0.075");
}

/// Each factor was worked out apart from this crate.
#[test]
fn a_change_moves_prices_by_its_present_value() {
    for (change, factor) in [
        ("risk-free=6.4", "1.06632"),
        ("risk-free=4.4%", "0.93378"),
        ("debt-premium=3.64", "0.97098"),
        ("opex=10", "1.03182"),
    ] {
        let built = amended().build_up(&changes(change)).unwrap();
        assert_eq!(built.price_factor.0.round_dp(5).to_string(), factor, "{change}");
    }
}

#[test]
fn a_bill_is_shared_out_to_the_cent() {
    let shares = Haulage::of(&SHIPPED, &request(BILL)).unwrap().shares(&amended()).unwrap();
    let percents = Vec::from_iter(shares.iter().map(|share| share.percent.to_string()));
    assert_eq!(percents, ["37.73", "26.26", "31.21", "4.34", "0.46"]);
    assert_eq!(shares.iter().map(|share| share.ex_gst).sum::<Money>().to_string(), "2101.41");
}

#[test]
fn services_and_pass_throughs_are_not_shared_out() {
    let text = "network=allgas tariff=volume from=2014-07-01 to=2014-07-10 gj=10";
    let haulage = Haulage::of(&SHIPPED, &request(&format!("{text} services=disconnection"))).unwrap();
    // Carbon is 10 GJ × 0.1119.
    let carbon = quote(text).unwrap().ex_gst - haulage.ex_gst().unwrap();
    assert!((111..=112).contains(&carbon.cents()), "{carbon}");
}

#[test]
fn other_networks_and_years_say_what_is_on_record() {
    let bill = |dates| run(&format!("revenue allgas --tariff volume --gj 5 {dates}"), "");
    insta::assert_snapshot!(refusals([
        run("revenue envestra", ""),
        bill("--from 2008-07-01 --to 2008-07-31")
    ]));
    assert_says(&bill("--from 2025-07-01 --to 2025-07-31 --estimate").out, "Estimate, 2011-16 costs: $");
}

#[test]
fn the_revenue_command_writes_json_and_refuses_impossible_changes() {
    let ran = run("revenue allgas --json --preset before-tribunal --set debt-share=50", "");
    let report: Value = serde_json::from_str(&ran.out).unwrap();
    // Half at 9.04% and half at 10.2%, on 426.958, with 0.271 and 21.4.
    assert_eq!([&report["wacc"], &report["years"][0]["total_revenue"]], ["9.62", "62.7443596"]);
    assert_eq!(report["years"][0]["year"], "2011-12");
    let sets = [
        "debt-share=101",
        "risk-free=-100 --set debt-premium=-100",
        "risk-free=+2",
        "tax=1",
        "opex",
        "opex=lots",
    ];
    insta::assert_snapshot!(refusals(sets.map(|set| run(&format!("revenue allgas --set {set}"), ""))));
    assert_says(&run("revenue allgas --set risk-free=-1", "").out, "not as a fall");
    assert_says(&run("revenue allgas --preset rates-up", "").out, "+6.63%");
}

#[test]
fn another_networks_figures_load_from_the_template() {
    let template = run("revenue envestra --template", "").out;
    let with = |text: &str| {
        Folder::of(&[("figures.toml", text)]).run("revenue envestra --json --figures @figures.toml")
    };
    let own = template.replace("title = \"\"", "title = \"Ours\"").replace("\"4.37\"", "\"2.6\"");
    // 60% at 8% and 40% at 10.2%.
    assert_eq!(with(&format!("\u{feff}{}", own.replace('\n', "\r\n"))).json(0)["wacc"], "8.88");
    assert_says(&with(&own).err, "the two should be equal");
    let broken = [
        own.replace("\"60\"", "\"160\""),
        own.replace("2013-14", "2019-20"),
        own.replace("format = 1", "format = 2"),
        template,
        own.replace("\"envestra\"", "\"jemena\""),
        own.replace("\"5.40\"", "5.4%"),
        own.replace("426.958", "426958"),
        own.replace("\"5.40\"", "\"0.054\"").replace("\"6.00\"", "\"0.06\""),
    ];
    insta::assert_snapshot!(refusals(broken.map(|text| with(&text))));
}

#[test]
fn an_answer_from_a_users_file_says_so() {
    let haulage = Haulage::of(&SHIPPED, &request(BILL)).unwrap();
    for (figures, labels) in [(amended(), ""), (original(), "Your figures")] {
        let effects =
            ["", "opex=1"].map(|text| figures.document(&changes(text), None).unwrap().sections.remove(0));
        for section in effects.into_iter().chain([haulage.section(Some(&figures)).unwrap()]) {
            assert_eq!(Label::texts(&section.headline.unwrap().labels).concat(), labels);
            assert_eq!(section.notes.last().unwrap().contains("your own file"), !labels.is_empty());
            assert_eq!(section.warnings, []);
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn extreme_figures_end_in_an_answer_or_an_error(
        edits in prop::collection::vec((any::<Index>(), extreme()), 0..4),
        levers in prop::collection::vec((select(&LEVERS[..]), extreme()), 0..4),
    ) {
        let mut lines = Vec::from_iter(amended().to_toml().lines().map(String::from));
        for (at, value) in edits {
            let line = at.get_mut(&mut lines);
            if let Some((key, _)) = line.clone().split_once(" = ") {
                *line = format!("{key} = \"{value}\"");
            }
        }
        let Ok(figures) = RevenueFigures::parse(lines.join("\n").as_bytes()) else { return Ok(()) };
        let mut changes = Changes::default();
        for (lever, value) in levers {
            let _ = changes.set(lever.name, value);
        }
        let haulage = Haulage::of(&SHIPPED, &request(BILL)).unwrap();
        let _ = (figures.document(&changes, Some(&haulage)), haulage.section(Some(&figures)));
        if let Ok(shares) = haulage.shares(&figures) {
            prop_assert_eq!(shares.iter().map(|share| share.ex_gst).sum::<Money>().cents(), 210_141);
        }
    }
}
