//! One site's overruns, next year's MDQ and the cheapest MDQ.
//!
//! In DZ01 with an MHQ of 10, a day of 2011-12 costs 145.245 at an MDQ of 100, and 162.881 at 120.

use gas_tariff_capacity::{CapacityOptions, MeterData, analyse};
use gas_tariff_model::ErrorCode;
use gas_tariff_model::subject::Setting;
use gas_tariff_model::value::{Date, Period};
use proptest::prelude::*;

use super::support::*;

const ENVESTRA: &str = "network=envestra zone=brisbane mdq=100";

/// 80 GJ a day, apart from `others`.
fn series(from: &str, to: &str, others: &[(&str, &str)]) -> MeterData {
    let days = Period { from: date(from), to: date(to) }.dates();
    daily(
        date(from),
        days.map(|day| gj(others.iter().find(|(other, _)| date(other) == day).map_or("80", |(_, gas)| gas))),
    )
}

fn text(value: Option<impl ToString>) -> String {
    value.unwrap().to_string()
}

#[test]
fn two_overruns_in_one_month_lift_the_mdq_in_mid_month_under_the_2011_rule() {
    let analysis =
        of(ALLGAS, &series("2011-07-01", "2011-07-31", &[("2011-07-10", "120"), ("2011-07-20", "110")]));
    assert_eq!((analysis.final_mdq.unwrap(), analysis.mdq_changes[1].from), (gj("120"), date("2011-07-21")));
    // 20 × 145.245 + 11 × 162.881 = 4,696.591, of which the lift is 11 × 17.636.
    assert_eq!(analysis.months[0].amounts.unwrap().ex_gst.to_string(), "4696.59");
    assert_eq!(
        analysis.overruns.iter().map(|overrun| text(overrun.cost_ex_gst)).collect::<Vec<_>>(),
        ["0.00", "194.00"]
    );
}

#[test]
fn the_2006_rule_waits_for_a_second_month() {
    let overruns = [("2006-07-10", "120"), ("2006-07-20", "110"), ("2006-08-05", "105")];
    let july = of(ALLGAS, &series("2006-07-01", "2006-07-31", &overruns));
    // 31 × (69.63 + 50 × 0.76 + 14.90), with GST.
    assert_eq!(
        (july.final_mdq.unwrap(), july.total.unwrap().inc_gst.to_string()),
        (gj("100"), "3798.43".into())
    );
    assert_eq!(of(ALLGAS, &series("2006-07-01", "2006-08-05", &overruns)).final_mdq.unwrap(), gj("100"));
    assert_eq!(of(ALLGAS, &series("2006-07-01", "2006-08-06", &overruns)).final_mdq.unwrap(), gj("120"));
}

#[test]
fn a_day_exactly_at_the_mdq_is_no_overrun() {
    let analysis =
        of(ALLGAS, &series("2011-07-01", "2011-07-31", &[("2011-07-10", "100"), ("2011-07-20", "100.001")]));
    assert_eq!((analysis.final_mdq.unwrap(), analysis.overruns.len()), (gj("100"), 1));
}

#[test]
fn overruns_thirteen_months_apart_lift_nothing_but_a_peak_sets_the_next_year() {
    let agreed = |second| {
        let series = series("2011-07-01", "2012-10-31", &[("2011-08-10", "120"), (second, "110")]);
        analyse(
            &SHIPPED,
            &series,
            &request(ALLGAS),
            &CapacityOptions { agreed_mdq: true, ..CapacityOptions::default() },
        )
        .unwrap()
        .final_mdq
        .unwrap()
    };
    assert_eq!(
        [agreed("2012-09-10"), agreed("2012-08-10"), agreed("2012-08-09")],
        [gj("100"), gj("100"), gj("120")]
    );

    let analysis =
        of(ALLGAS, &series("2011-07-01", "2012-10-31", &[("2011-08-10", "120"), ("2012-09-10", "110")]));
    assert_eq!(
        (analysis.mdq_changes[1].from, analysis.final_mdq.unwrap(), analysis.overruns.len()),
        (date("2012-07-01"), gj("120"), 1)
    );
    // 2012-13 has no schedule, so its months are left unpriced.
    assert!(
        analysis.total.is_none()
            && analysis.months[11].amounts.is_some()
            && analysis.months[12].error.is_some()
    );
}

#[test]
fn a_leap_year_has_all_its_days() {
    let year = series("2011-07-01", "2012-06-30", &[("2012-02-29", "102")]);
    let allgas = of(ALLGAS, &year);
    // 29 × 145.245 = 4,212.105; 365 × 80 + 102 GJ; and that over 366 × 102.
    assert_eq!(allgas.months[7].amounts.unwrap().ex_gst.to_string(), "4212.11");
    assert_eq!(
        (allgas.yearly_gj.to_string(), text(allgas.load_factor_percent), text(allgas.class)),
        ("29302".into(), "78.5".into(), "demand".into())
    );
    // 12 × (8,981.10 + 50 × 84.58), and 2 GJ of overrun at $15.
    let envestra = of(ENVESTRA, &year);
    assert_eq!(
        (
            envestra.total.unwrap().ex_gst.to_string(),
            text(envestra.overruns[0].cost_ex_gst),
            envestra.final_mdq.unwrap()
        ),
        ("158551.20".into(), "30.00".into(), gj("100"))
    );
}

#[test]
fn next_years_mdq_is_set_with_and_without_interval_metering() {
    let next = of(ALLGAS, &series("2011-07-01", "2012-06-30", &[("2011-09-10", "110")])).next_year.unwrap();
    // September averages 81, and × 1.3 is 105.3. Ten more GJ of MDQ cost 365 × 8.818.
    assert_eq!(
        (next.with_interval_metering, next.without_interval_metering),
        (Some(gj("110")), Some(gj("105.3")))
    );
    assert_eq!(next.extra_ex_gst.to_string(), "3218.57");
    assert_says(&next.rates, "no schedule covers that year");
    // Under the 2006 arrangement the months are May to April, and the factor is 1.1.
    let next = of(ALLGAS, &series("2006-05-01", "2007-06-30", &[("2007-05-10", "110")])).next_year.unwrap();
    assert_eq!(
        (next.with_interval_metering, next.without_interval_metering, next.complete),
        (Some(gj("80")), Some(gj("88")), true)
    );
}

#[test]
fn a_day_at_exactly_ninety_percent_bars_a_reduction() {
    let check = |peak, options: CapacityOptions| {
        analyse(
            &SHIPPED,
            &series("2011-07-01", "2012-06-30", &[("2011-07-01", peak)]),
            &request(ALLGAS),
            &options,
        )
        .unwrap()
        .reduction
        .unwrap()
    };
    assert!(!check("90", CapacityOptions::default()).eligible);
    assert!(check("89.999", CapacityOptions::default()).eligible);
    // 15 GJ × 0.8818 × 365
    let agreed = CapacityOptions { agreed_mdq: true, ..CapacityOptions::default() };
    assert_eq!(text(check("85", agreed).yearly_saving_ex_gst), "4827.86");
    // Otherwise 1 July sets it at 85 anyway.
    let unagreed = check("85", CapacityOptions::default());
    assert_eq!(unagreed.yearly_saving_ex_gst, None);
    for words in ["would save nothing unless the MDQ is agreed", "3.3.1(c)", "3.3.1(d)"] {
        assert_says(&unagreed.reason, words);
    }
    let on = |text| Some(date(text));
    for (options, start) in [
        (CapacityOptions { request_date: on("2012-07-04"), ..CapacityOptions::default() }, "2012-08-01"),
        (CapacityOptions { request_date: on("2012-07-05"), ..CapacityOptions::default() }, "2012-09-01"),
        (CapacityOptions { last_reduction: on("2011-10-01"), ..CapacityOptions::default() }, "2012-11-01"),
        (CapacityOptions { last_refusal: on("2012-06-20"), ..CapacityOptions::default() }, "2013-02-01"),
    ] {
        assert_eq!(check("85", options).earliest_start, date(start));
    }
    assert!(!of(ALLGAS, &series("2011-07-02", "2012-06-30", &[])).reduction.unwrap().eligible);
}

#[test]
fn the_recommendation_is_the_cheapest_allowed_mdq() {
    let july = daily(date("2011-07-01"), (80..=110).map(|gas| gj(&gas.to_string())));
    // A GJ of MDQ costs 84.58, which is between five and six days of overrun: so the sixth highest day.
    let best = of(ENVESTRA, &july).recommendation.unwrap();
    assert_eq!((best.mdq, best.cost_ex_gst.to_string()), (gj("105"), "13858.00".into()));
    assert_eq!(of(ALLGAS, &july).recommendation.unwrap().mdq, gj("110"));
    // Every MDQ up to 50 costs the same, and ties go to the higher.
    assert_eq!(
        of(ENVESTRA, &daily(date("2011-07-01"), [gj("30"); 31])).recommendation.unwrap().mdq,
        gj("50")
    );
}

/// July 2011 on Envestra's tariff D in Brisbane, in thousandths of a dollar, from tenths of a GJ.
fn july_cost(mdq: u64, days: &[u64]) -> u64 {
    let blocks = [(500, 1250, 8458), (1250, 2750, 4659), (2750, 5250, 1861), (5250, 10_250, 849)];
    let capacity: u64 = blocks.iter().map(|&(from, to, cents)| (mdq.clamp(from, to) - from) * cents).sum();
    8_981_100 + capacity + days.iter().map(|day| day.saturating_sub(mdq) * 1500).sum::<u64>()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn no_mdq_on_a_fine_grid_beats_the_one_found(
        days in (400..7000_u64).prop_flat_map(|most| prop::collection::vec(0..most, 31)),
    ) {
        let gas = days.iter().map(|tenths| gj(&format!("{}.{}", tenths / 10, tenths % 10)));
        let series = daily(date("2011-07-01"), gas);
        let found = of(ENVESTRA, &series).recommendation.unwrap().mdq;
        let cheapest = (0..8000).rev().min_by_key(|&mdq| july_cost(mdq, &days)).unwrap();
        prop_assert_eq!(found, gj(&format!("{}.{}", cheapest / 10, cheapest % 10)));
    }
}

#[test]
fn a_second_overrun_lifts_the_mdq_from_the_next_day() {
    let series = daily(date("2011-07-01"), ["180", "230", "240", "150"].map(gj));
    let analysis = of("network=allgas zone=DZ01 mdq=200 mhq=15", &series);
    assert_eq!(analysis.final_mdq, Some(gj("240")));
    // 4 × 224.7475 + 40 × 0.6218 = 923.862.
    assert_eq!(analysis.total.unwrap().ex_gst.to_string(), "923.86");
    let costs = Vec::from_iter(analysis.overruns.iter().map(|overrun| text(overrun.cost_ex_gst)));
    assert_eq!(costs, ["0.00", "24.87"]);
}

#[test]
fn the_report_for_one_site() {
    let days = "date,gj\n2011-07-01,180\n2011-07-02,230\n2011-07-03,240\n2011-07-04,150\n";
    insta::assert_snapshot!(run("capacity - --network allgas --zone DZ01 --mdq 200 --mhq 15", days).out);
}

#[test]
fn capacity_options_are_set_by_name() {
    let mut options = CapacityOptions::default();
    for (setting, text) in [
        (Setting::StartHour, "6"),
        (Setting::StartHour, " "),
        (Setting::Seasonality, "1.1"),
        (Setting::OperatingDays, "5"),
        (Setting::RequestDate, "3/7/2012"),
        (Setting::LastReduction, "2011-08-01"),
        (Setting::LastRefusal, "2012-02-01"),
    ] {
        options.read(setting, text).unwrap();
    }
    let expected = CapacityOptions {
        start_hour: Some(6),
        seasonality: Some(decimal("1.1")),
        operating_days: Some(5),
        request_date: Date::new(2012, 7, 3),
        last_reduction: Date::new(2011, 8, 1),
        last_refusal: Date::new(2012, 2, 1),
        ..CapacityOptions::default()
    };
    assert_eq!(options, expected);
    assert_eq!(
        code_and_field(options.read(Setting::StartHour, "24")),
        (ErrorCode::OutOfRange, "start_hour".into())
    );
}
