//! Next year's cost. On Allgas volume in 2014-15 a day costs 0.7062, and a GJ 11.7306 up to 1.7 a day and
//! then 8.6313.

use serde_json::Value;

use crate::support::*;

fn forecast(file: &str, flags: &str) -> Ran {
    run(&format!("forecast - --network allgas --tariff volume --year 2014-15 {flags}"), file)
}

fn months(answer: &Value) -> Vec<String> {
    answer["months"].as_array().unwrap().iter().map(|month| picked(month, "month ex_gst")).collect()
}

#[test]
fn a_bill_moves_to_the_year_of_the_rates_and_is_shared_by_days() {
    // 50 × 0.7062 + 10 × 11.7306 = 152.62, over 10, 31 and 9 days.
    let file = "site,from,to,gj\nA,2011-07-22,2011-09-09,10\n";
    let answer = forecast(file, "--json").json(0);
    assert_eq!(picked(&answer, "from to years_ahead ex_gst gst"), "2014-07-22 2014-09-09 3 152.62 15.26");
    assert_eq!(months(&answer), ["2014-07 30.52", "2014-08 94.63", "2014-09 27.47"]);
    assert_says(&answer["notes"].to_string(), "The bills span 50 days, so this is not one year's cost.");
    assert_eq!(forecast(file, "--json --years-ahead 1").json(0)["from"], "2012-07-22");
    // The totals of `price` keep a bill whole, in its last month.
    assert_says(&price(file, "").err, "Month Rows Ex GST GST Inc GST Rates September 2011 1 $118.81");
}

#[test]
fn more_gas_falls_in_the_last_block_and_more_sites_scale_the_whole() {
    // 21.186 + 51 × 11.7306 = 619.45. A tenth more gas adds 5.1 × 8.6313, making 663.47. × 1.02 = 676.74.
    let by_reading = "site,from,to,previous_index,current_index,heating_value,pressure_factor\n\
        A,2011-09-01,2011-09-30,0,1275,40,1\n";
    for file in ["site,from,to,mj\nA,2011-09-01,2011-09-30,51000\n", by_reading] {
        let answer = forecast(file, "--gas-growth 10% --site-growth 2 --json").json(0);
        assert_eq!(picked(&answer, "without_growth_ex_gst ex_gst"), "619.45 676.74");
    }
    insta::assert_snapshot!(forecast(by_reading, "--gas-growth -10").out);
}

#[test]
fn bills_that_met_at_a_leap_day_still_meet() {
    let file = "site,from,to,gj\nA,2012-02-01,2012-02-28,0\nA,2012-02-29,2012-02-29,0\n\
        A,2012-03-01,2012-03-31,0\n\
        B,2012-02-29,2012-03-01,0\n";
    // 28 days of February, and 31 and 1 of March.
    assert_eq!(months(&forecast(file, "--json").json(0)), ["2015-02 19.77", "2015-03 22.60"]);
    let daily = "site,from,to,daily_gj\nA,2012-02-28,2012-03-01,1;9;1\n";
    assert_eq!(forecast(daily, "--json").json(0)["ex_gst"], "24.87");
}

#[test]
fn a_bad_setting_names_its_flag() {
    let file = "site,from,to,gj\nA,2011-07-22,2011-09-09,10\n";
    insta::assert_snapshot!(refusals([
        forecast(file, "--gas-growth -101"),
        forecast(file, "--site-growth many"),
        forecast(file, "--years-ahead 1.5"),
        run("forecast - --network allgas --tariff volume --year 2031-32", file),
    ]));
}

#[test]
fn a_service_on_a_lost_leap_day_is_still_charged_and_lost_haulage_is_reported() {
    // A reconnection costs 103.01.
    let file = "site,network,tariff,from,to,gj,services\nA,allgas,,2012-02-29,2012-02-29,,reconnection:1\n\
        B,allgas,volume,2012-02-29,2012-02-29,5,reconnection:1\nC,allgas,volume,2012-02-29,2012-02-29,5,\n";
    let answer = run("forecast - --year 2014-15 --json", file).json(0);
    assert_eq!(picked(&answer, "from to ex_gst"), "2015-02-28 2015-02-28 206.02");
    assert_says(&answer["notes"].to_string(), "no 29 February, so the haulage of 2 rows is left out");
}

#[test]
fn a_year_of_dates_is_not_a_year_of_every_site() {
    let halves = |first: &str, second: &str| {
        let file =
            format!("site,from,to,gj\n{first},2011-07-01,2011-12-31,5\n{second},2012-01-01,2012-06-30,5\n");
        forecast(&file, "--json").json(0)["notes"].to_string()
    };
    assert_says(&halves("A", "B"), "The average site has bills for 182 days");
    assert!(!halves("A", "A").contains("one year's cost"));
}

#[test]
fn rates_chosen_by_a_day_move_the_bills_to_that_days_tariff_year() {
    let file = "site,from,to,gj\nA,2011-07-01,2012-06-30,10\n";
    for day in ["2014-07-01", "2015-03-01", "2015-06-30"] {
        let answer =
            run(&format!("forecast - --network allgas --tariff volume --year {day} --json"), file).json(0);
        assert_eq!(picked(&answer, "from to"), "2014-07-01 2015-06-30");
        assert!(!answer["notes"].to_string().contains("outside"));
    }
}
