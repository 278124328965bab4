//! Recovering a pass-through cost.

use gas_tariff_model::tariff::Schedule;
use gas_tariff_model::{Error, ErrorCode};
use gas_tariff_regulation::controls::Recovery;
use gas_tariff_tools::variation::pass_through::PASS_THROUGH;
use gas_tariff_tools::{Given, run_without_files};

use super::support::*;

fn recovery(figures: &[(&str, &str)]) -> Result<Recovery, Error> {
    let mut given = Given::default();
    for (name, text) in [("network", "allgas"), ("year", "2014-15")].iter().chain(figures) {
        given.set(name, *text);
    }
    Ok(run_without_files(&PASS_THROUGH, &given, &SHIPPED, date("2014-04-14"))?.detail)
}

#[test]
fn the_notices_carbon_figures_are_reproduced() {
    let figures = [
        ("cost", "1,163,081"),
        ("recovered", "328,070 + 718,843"),
        ("actual_cost", "972,072 + 54,417"),
        ("total_tj", "10,215"),
        ("demand_tj", "7,015"),
        ("demand_mhq", "2,743"),
    ];
    let recovery = recovery(&figures).unwrap();
    assert_eq!(
        [recovery.over_recovery, recovery.to_recover, recovery.threshold.unwrap()]
            .map(|money| money.to_string()),
        ["20424.00", "1142657.00", "805000.00"]
    );
    assert_eq!(
        [recovery.per_gj, recovery.per_gj_mhq_day.unwrap()].map(|rate| rate.to_string()),
        ["0.1119", "0.7838"]
    );
    assert_eq!(recovery.material, Some(true));
    // The notice carries its own rounding of the over-recovery, 20,425, forward.
    let ran = run("pass-through allgas 2014-15 --cost 1163081 --recovered 20425 --total-tj 10215 --json", "");
    assert_eq!(ran.json(0)["to_recover"], "1142656.00");
}

#[test]
fn a_pass_through_warns_of_a_missing_past_figure_and_of_a_small_cost() {
    let claim = |figures: &str| run(&format!("pass-through allgas 2014-15 --total-tj 10000 {figures}"), "");
    let given_back = claim("--cost 100000 --recovered 500000");
    insta::assert_snapshot!(given_back.report + &given_back.out);
    // (100,000 − 500,000) ÷ 10,000,000 GJ
    assert_says(&given_back.out, "-$0.0400 per GJ");
    assert_says(
        &claim("--cost 900000 --actual-cost 1").err,
        "What was recovered two years before is assumed to be $0",
    );
    let whole = claim("--cost 900000 --recovered 500000 --actual-cost 450000");
    assert_eq!((&*whole.err, whole.out.contains("under the threshold")), ("", false));
}

#[test]
fn a_pass_through_gains_gst_in_a_schedule_that_includes_it() {
    let loading = |year| {
        let ran = run(&format!("vary allgas {year} --cpi 0 --x 0 --pass-through levy:gas=1"), "");
        Schedule::parse(&ran.out).unwrap().pass_throughs[0].rate.0
    };
    assert_eq!([loading("2008-09"), loading("2011-12")], [decimal("1.1"), decimal("1")]);
}

#[test]
fn envestras_demand_share_becomes_a_monthly_charge_on_mdq() {
    // 1,200,000 × 10,000 ÷ 16,000 ÷ 50,000 ÷ 12
    let claim = "pass-through envestra 2012-13 --cost 1200000 --total-tj 16000 --demand-tj 10000 --json";
    assert_eq!(run(&format!("{claim} --demand-mdq 50000"), "").json(0)["per_gj_mdq_month"], "1.2500");
    run(&format!("{claim} --demand-mdq 0"), "").asks("[--demand-mdq]");

    let month = |flags: &str| {
        let varied = Schedule::parse(&run(&format!("vary envestra 2011-12 {flags}"), "").out).unwrap();
        let request = "network=envestra tariff=D zone=brisbane mdq=40 from=2012-07-01 to=2012-07-31";
        quote_with(&with(varied), request).unwrap().ex_gst
    };
    assert_eq!((month("--pass-through levy:mdq=1.25") - month("")).to_string(), "50.00");
}

#[test]
fn a_claim_needs_numbers_and_a_gas_forecast() {
    assert_eq!(code_and_field(recovery(&[("cost", "lots")])), (ErrorCode::InvalidNumber, "cost".into()));
    let no_gas = recovery(&[]);
    assert_eq!(code_and_field(no_gas), (ErrorCode::OutOfRange, "total_tj".into()));
}

#[test]
fn a_network_with_no_threshold_on_record_does_not_ask_for_the_revenue() {
    for revenue in ["", "--revenue 50000000"] {
        let ran = run(&format!("pass-through atco 2027 --cost 900000 --total-tj 10000 {revenue}"), "");
        assert_says(&ran.out, "Unknown: this network's threshold is not on record");
    }
}

#[test]
fn two_index_numbers_have_the_same_limit_as_a_percentage() {
    let vary = |cpi| run(&format!("vary atco 2026 --x 0 --cpi {cpi}"), "");
    assert_says(&vary("1032/100").err, "'1032/100' is a rise of more than 100%");
    let later = run("vary atco 2026 --x 0 --cpi 3", "").out;
    assert_says(
        &Folder::of(&[("a.toml", &later)]).run("vary atco 2027 --tariffs @a.toml").err,
        "CPI figure for 2028",
    );
    // 177.04 × 1.032
    assert_says(&vary("103.2/100").out, "182.71");
}
