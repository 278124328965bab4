//! Data that may lack its peak, or that has a false one.
//!
//! In Allgas's DZ01 a GJ of MDQ costs 0.6218 a day from 125 to 275.

use gas_tariff_model::value::Date;
use serde_json::{Value, json};

use super::support::*;

const ALLGAS_FLAGS: &str = "capacity - --network allgas --zone DZ01 --mdq 200 --mhq 15";
const ENVESTRA_FLAGS: &str = "capacity - --network envestra --zone brisbane --mdq 200";

fn july(header: &str, row: impl Fn(Date) -> String) -> String {
    file_of(header, "2011-07-01", "2011-07-31", row)
}

fn year(header: &str, row: impl Fn(Date) -> String) -> String {
    file_of(header, "2011-07-01", "2012-06-30", row)
}

#[track_caller]
fn answer(flags: &str, file: &str, status: i32) -> Value {
    run(&format!("{flags} --json"), file).json(status)
}

/// The flags of each answer to the only question.
#[track_caller]
fn ways(result: &Value) -> Vec<&str> {
    assert_eq!(result["questions"].as_array().unwrap().len(), 1, "{}", result["questions"]);
    let answers = result["questions"][0]["answers"].as_array().unwrap();
    answers.iter().map(|answer| answer["flags"].as_str().unwrap()).collect()
}

#[track_caller]
fn assert_nothing_advised(site: &Value) {
    let advice = picked(site, "may_lack_peak recommendation next_year reduction headroom mhq_options");
    assert_eq!(advice, "true null null null [] []");
}

#[test]
fn two_blank_winter_months_give_no_recommendation() {
    let blank = date("2011-07-02")..=date("2011-08-31");
    let file = year("date,gj", |day| format!("{day},{}", if blank.contains(&day) { "" } else { "100" }));
    let flags = "capacity - --network allgas --zone DZ01 --mdq 300 --mhq 20 --agreed-mdq";
    let result = answer(flags, &file, 1);
    assert_nothing_advised(&result);
    assert_eq!(picked(&result, "complete labels"), r#"false ["Days missing","Incomplete"]"#);
    assert_eq!(result["faults"]["missing"], json!([{"from": "2011-07-02", "to": "2011-08-31"}]));
    insta::assert_snapshot!(run(flags, &*file).out);
    assert!(!run(&format!("{flags} --csv"), &*file).out.to_lowercase().contains("saving"));

    let accepted = answer(&format!("{flags} --accept-gaps"), &file, 0);
    assert_eq!(picked(&accepted["recommendation"], "mdq saving_ex_gst"), "100 44687.69");
    assert_eq!(picked(&accepted, "complete labels"), r#"true ["Days missing"]"#);
}

#[test]
fn a_missing_hour_is_a_gap_and_an_unreadable_row_cannot_be_accepted_as_one() {
    let hours = |day: Date| {
        let kept = (0..24).filter(|&hour| (day.day(), hour) != (10, 12));
        Vec::from_iter(kept.map(|hour| format!("{day} {hour}:00,5"))).join("\n")
    };
    assert_nothing_advised(&answer(ALLGAS_FLAGS, &july("datetime,gj", hours), 1));
    let file = july("date,gj", |day| format!("{day},{}", if day.day() == 31 { "lots" } else { "100" }));
    assert_nothing_advised(&answer(&format!("{ALLGAS_FLAGS} --accept-gaps"), &file, 1));
    assert_eq!(answer(&format!("{ALLGAS_FLAGS} --row 32=skip"), &file, 0)["recommendation"]["mdq"], "100");
}

#[test]
fn a_part_day_above_every_whole_day_is_not_set_aside() {
    let hours = |day: Date| {
        let gas = if day.day() == 31 { 14 } else { 5 };
        Vec::from_iter((0..24).map(|hour| format!("{day} {hour}:00,{gas}"))).join("\n")
    };
    let result = answer(ALLGAS_FLAGS, &july("datetime,gj", hours), 1);
    // The 16 hours from 8 am, at 14 GJ each.
    assert_eq!(result["peak_day"], json!(["2011-07-31", "224"]));
    assert_nothing_advised(&result);
}

#[test]
fn a_site_with_gaps_adds_nothing_to_the_saving_of_all_sites() {
    let file = year("site,date,gj", |day| match day.month() {
        8 => format!("Whole,{day},150"),
        _ => format!("Whole,{day},150\nGap,{day},150"),
    });
    let result = answer(ALLGAS_FLAGS, &file, 1);
    // 366 × 50 × 0.6218
    assert_eq!(picked(&result, "mdq_saving_ex_gst complete"), "11378.94 false");
    assert_says(&run(ALLGAS_FLAGS, &*file).out, "Incomplete: $11,378.94 less");
    let csv = run(&format!("{ALLGAS_FLAGS} --csv"), &*file).out;
    assert_eq!([column(&csv, "best_mdq"), column(&csv, "complete")], [["150", ""], ["yes", "no"]]);
    answer(&format!("{ALLGAS_FLAGS} --only Whole"), &file, 0);
}

#[test]
fn a_summer_has_its_own_figures_but_gives_no_advice_for_the_future() {
    let file = file_of("date,gj", "2011-12-01", "2012-02-29", |day| format!("{day},150"));
    let flags = format!("{ALLGAS_FLAGS} --agreed-mdq");
    let result = answer(&flags, &file, 0);
    // 91 × 50 × 0.6218
    assert_eq!(result["recommendation"]["saving_ex_gst"], "2829.19");
    assert_eq!(picked(&result, "whole_year next_year"), "false null");
    assert_eq!(picked(&result["reduction"], "new_mdq yearly_saving_ex_gst"), "null null");
    // 91 × 224.7475
    assert_says(&run(&flags, file).out, "$20,452.02 excluding GST. The network charges");
}

#[test]
fn a_day_in_mj_is_asked_about_and_no_figure_rests_on_it() {
    let file = july("date,gj", |day| match day.day() {
        6 => format!("{day},105000"),
        number => format!("{day},{}", 99 + number),
    });
    let asked = answer(ENVESTRA_FLAGS, &file, 1);
    assert_eq!(ways(&asked), ["--row 7=mj", "--row 7=keep", "--row 7=skip"]);
    assert_nothing_advised(&asked);
    assert_eq!(picked(&asked, "overruns peak_day"), r#"[] ["2011-07-31","130"]"#);
    run(&format!("{ENVESTRA_FLAGS} --accept-gaps"), &*file).asks("row 7 is hundreds of times");

    let with = |flags: &str| answer(&format!("{ENVESTRA_FLAGS} {flags}"), &file, 0);
    assert_eq!(with("--row 7=mj")["months"][0]["gj"], "3565");
    // 104,800 GJ at $15.
    assert_eq!(with("--row 7=keep")["overruns"][0]["cost_ex_gst"], "1572000.00");
    assert_eq!(with("--row 7=skip --accept-gaps")["months"][0]["gj"], "3460");
}

#[test]
fn hours_reads_and_most_of_a_file_in_mj_are_asked_about_too() {
    let hours = |day: Date| {
        let gas = |hour| if (day.day(), hour) == (2, 12) { 5000 } else { 5 };
        Vec::from_iter((0..24).map(|hour| format!("{day} {hour}:00,{}", gas(hour)))).join("\n")
    };
    let mostly = july("date,gj", |day| format!("{day},{}", if day.day() > 5 { 100_000 } else { 100 }));
    for (file, first) in [
        (july("datetime,gj", hours), "--row 38=mj"),
        (mostly, "--row 7-32=mj"),
        ("month,gj\n2011-07,3100\n2011-08,3100000\n2011-09,3000\n".into(), "--row 3=mj"),
        // The other site's cell is in GJ, so the row cannot be read in MJ.
        ("Date,Mill (GJ),Kiln (GJ)\n2011-07-01,90,80\n2011-07-02,90000,80\n".into(), "--row 3=keep"),
    ] {
        assert_eq!(ways(&answer(ALLGAS_FLAGS, &file, 1))[0], first);
        answer(&format!("{ALLGAS_FLAGS} {first}"), &file, 0);
    }
}

#[test]
fn a_plant_that_is_idle_on_most_days_is_not_asked_about() {
    for idle in ["0", "0.2"] {
        let file = july("date,gj", |day| format!("{day},{}", if day.day() == 9 { "230" } else { idle }));
        assert_eq!(answer(ENVESTRA_FLAGS, &file, 0)["questions"], json!([]));
    }
    let weekly = |day: Date| format!("Kiln,volume,{day},{}", if day.weekday() == 0 { "40" } else { "0.05" });
    answer("capacity - --network allgas", &july("site,tariff,date,gj", weekly), 0);
}

#[test]
fn repeats_that_disagree_have_an_answer_for_each_row() {
    for file in [
        "date,gj\n2011-07-01,100\n2011-07-02,120\n2011-07-02,150\n",
        "month,gj\n2011-07,100\n2011-08,120\n2011-08,150\n",
    ] {
        let asked = answer(ALLGAS_FLAGS, file, 1);
        assert_eq!(ways(&asked), ["--row 4=skip", "--row 3=skip"]);
        assert_nothing_advised(&asked);
        answer(&format!("{ALLGAS_FLAGS} --row 4=skip"), file, 0);
    }
    let exact = answer(ALLGAS_FLAGS, "date,gj\n2011-07-01,100\n2011-07-02,120\n2011-07-02,120\n", 0);
    assert_eq!(
        (&exact["faults"]["repeated"], &exact["months"][0]["gj"]),
        (&json!(["2011-07-02"]), &json!("220"))
    );
}

#[test]
fn a_question_about_the_whole_file_is_shown_in_place_of_a_result() {
    let file = year("date,gj,Corrected (GJ)", |day| format!("{day},100,150"));
    let asked = answer(ALLGAS_FLAGS, &file, 1);
    assert_eq!((ways(&asked).len(), &asked["complete"]), (2, &json!(false)));
    let ran = run(ALLGAS_FLAGS, file);
    ran.asks("has other amounts of gas");
    assert!(!ran.out.contains('$') && !ran.err.contains("cannot be read"), "{}{}", ran.out, ran.err);
}

#[test]
fn monthly_reads_are_billed_without_overruns_and_are_incomplete_if_they_prove_one() {
    let flags = "capacity - --network envestra --zone brisbane --mdq 100";
    for (gas, status, overrun) in [(3100, 0, "null"), (6200, 1, "3100")] {
        let result = answer(flags, &format!("month,gj\n2011-07,{gas}\n2011-08,3000\n"), status);
        // 2 × (8,981.10 + 50 × 84.58)
        assert_eq!(result["total"]["ex_gst"], "26420.20");
        assert_eq!(picked(&result, "recommendation least_overrun_gj"), format!("null {overrun}"));
    }
}

/// From 100 to 130 GJ, and never the same on two days running.
fn varying(day: Date) -> u32 {
    99 + day.day()
}

#[test]
fn days_that_were_not_measured_give_no_recommendation() {
    for (header, usual, odd) in [
        ("date,gj,Read type", "100,Actual", "100,Estimated"),
        ("date,gj,Read type", "100,Actual", "100,Budget"),
        ("date,gj,Estimated?", "100,N", "100,Y"),
        ("date,gj", "100", "100 E"),
        ("date,Actual (GJ),Estimated (GJ)", "100,0", "0,190"),
        ("date,gj,Comments", "100,", "0,Meter fault"),
    ] {
        let file = july(header, |day| format!("{day},{}", if day.day() == 6 { odd } else { usual }));
        let result = answer(ALLGAS_FLAGS, &file, 1);
        assert_nothing_advised(&result);
        assert_eq!(result["faults"]["estimated"], json!(["2011-07-06"]), "{header}");
        answer(&format!("{ALLGAS_FLAGS} --accept-gaps"), &file, 0);
        answer(ALLGAS_FLAGS, &july(header, |day| format!("{day},{usual}")), 0);
    }
}

#[test]
fn a_meter_that_stands_still_for_four_weeks_gives_no_recommendation() {
    let file = |last: &str, gas: u32| {
        let still = date("2011-08-01")..=date(last);
        year("date,gj", |day| format!("{day},{}", if still.contains(&day) { gas } else { varying(day) }))
    };
    for gas in [0, 90] {
        let result = answer(ALLGAS_FLAGS, &file("2011-08-28", gas), 1);
        assert_nothing_advised(&result);
        assert_eq!(result["faults"]["unchanging"], json!([{"from": "2011-08-01", "to": "2011-08-28"}]));
    }
    assert_eq!(answer(ALLGAS_FLAGS, &file("2011-08-27", 0), 0)["recommendation"]["mdq"], "130");
}

#[test]
fn an_mdq_that_is_unlikely_is_asked_about() {
    let with = |mdq: &dyn Fn(u32) -> &'static str| {
        july("date,gj,mdq", |day| format!("{day},100,{}", mdq(day.day())))
    };
    for (file, words) in [
        (with(&|_| "120000"), "hundreds of times the highest day's 100 GJ"),
        (with(&|day| if day > 20 { "0" } else { "120" }), "is 0 from 21 July 2011"),
        (with(&|day| if day == 9 { "1200" } else { "120" }), "is 1,200 GJ for less than a week"),
        (with(&|day| if day > 20 { "120" } else { "" }), "is not given before 21 July 2011"),
    ] {
        let result = answer(ENVESTRA_FLAGS, &file, 1);
        assert_says(result["questions"][0]["question"].as_str().unwrap(), words);
        answer(&format!("{ENVESTRA_FLAGS} {}", ways(&result)[0]), &file, 0);
    }
}

#[test]
fn a_total_of_the_sites_is_no_site() {
    let sites = |flags: &str, file: &str| {
        let result = answer(&format!("{ALLGAS_FLAGS} {flags}"), file, 0);
        Vec::from_iter(result["sites"].as_array().unwrap().iter().map(|site| picked(site, "site")))
    };
    let wide = july("date,Mill (GJ),Kiln (GJ),Qld (GJ)", |day| {
        format!("{day},{},50,{}", varying(day), varying(day) + 50)
    });
    assert_eq!(sites("", &wide), ["Mill", "Kiln"]);

    let wide = wide.replace("Qld (GJ)", "Total_GJ");
    let first = ways(&answer(ALLGAS_FLAGS, &wide, 1))[0].to_owned();
    assert_eq!(sites(&first, &wide), ["Mill", "Kiln"]);

    let bare = wide.replace(" (GJ)", "");
    assert_eq!(ways(&answer(ALLGAS_FLAGS, &bare, 1))[0], first);
    assert_eq!(sites(&first, &bare), ["Mill", "Kiln"]);

    let days = july("", |day| format!("{day},100"));
    assert_eq!(sites("", &format!("date,gj\nMill{days}Kiln{days}")), ["Mill", "Kiln"]);

    let long = july("site,date,gj", |day| format!("Mill,{day},100\nKiln,{day},50\nSum,{day},150"));
    assert_eq!(ways(&answer(ALLGAS_FLAGS, &long, 1)), ["--row 'site:Sum=skip'", "--row 'site:Sum=keep'"]);
    assert_eq!(sites("--row site:Sum=skip", &long), ["Mill", "Kiln"]);
}

#[test]
fn a_day_whose_decimal_point_may_have_slipped_is_asked_about() {
    let file = july("date,gj", |day| format!("{day},{}", if day.day() == 6 { 1900 } else { varying(day) }));
    let result = answer(ENVESTRA_FLAGS, &file, 1);
    assert_says(result["questions"][0]["question"].as_str().unwrap(), "row 7 is many times as high");
}

#[test]
fn a_first_or_last_day_is_not_ignored() {
    let file = july("date,gj", |day| format!("{day},100"));
    run(&format!("{ALLGAS_FLAGS} --to 2011-07-15"), file).asks("The days are those of the file");
}
