//! What the basic commands print, and their errors.

use std::fs;

use crate::support::*;

const BAKERY: &str = "--network allgas --tariff volume --from 2011-07-01 --to 2011-09-30 --gj 250";

#[test]
fn quote_prints_a_readable_bill_or_says_which_flag_is_wrong() {
    let ran = run(&format!("quote {BAKERY}"), "");
    assert_eq!(ran.status, 0);
    // (92 × 0.5539 + 156.4 × 9.1118 + 93.6 × 6.6813) × 1.1
    assert_says(&ran.out, "$2,311.55");
    insta::assert_snapshot!("quote", ran.out);
    let ran = run(&format!("quote {}", BAKERY.replace("2011", "2026")), "");
    assert_eq!((ran.status, &*ran.out), (1, ""));
    assert_says(&ran.err, "--rates-of 2014-15 or --estimate");
    assert_eq!(run("quote --no-such-flag", "").status, 2);
}

#[test]
fn a_charge_for_part_of_a_year_or_a_month_is_stated_in_days() {
    let printed =
        |flags: &str| Vec::from_iter(run(&format!("quote {flags}"), "").out.split_whitespace()).join(" ");
    // 177.04 × 91 ÷ 365
    let yearly = printed("--network atco --tariff B3 --from 2026-01-01 --to 2026-04-01 --gj 0");
    assert_says(&yearly, "91 day = 91/365 of a year 177.04 44.1387");
    // 8,981.10 × 16 ÷ 31
    let monthly =
        printed("--network envestra --tariff D --zone brisbane --from 2011-07-10 --to 2011-07-25 --mdq 9");
    assert_says(&monthly, "16 day = 16/31 of a month 8,981.10 4,635.4065");
}

#[test]
fn quote_json_answers_each_line_in_turn() {
    let good = concat!(
        r#"{"network": "allgas", "tariff": "volume", "from": "2011-07-01", "#,
        r#""to": "2011-09-30", "gj": 250.0, "zone": null}"#
    );
    let ran = run("quote --json", format!("\u{feff}{good}\r\n\nnot json\n{}\n{good}", "x".repeat(2 << 20)));
    let answers: Vec<serde_json::Value> =
        ran.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let summary: Vec<_> = answers
        .iter()
        .map(|answer| answer["inc_gst"].as_str().or(answer["error"]["code"].as_str()).unwrap())
        .collect();
    assert_eq!((ran.status, summary), (1, vec!["2311.55", "invalid_json", "out_of_range", "2311.55"]));
    assert_eq!(run(&format!("quote --json {BAKERY}"), "").json(0)["inc_gst"], "2311.55");
}

#[test]
fn tariffs_lists_and_prints_schedules() {
    insta::assert_snapshot!("tariffs", run("--tariffs schedules tariffs", "").out);
    let printed = run("tariffs allgas 2014-15", "").out;
    assert_says(&printed, "$0.5190");
    insta::assert_snapshot!("one_schedule", printed);
    // 9.1118 × 1.1
    assert_says(&run("tariffs allgas 2011-12 --gst included", "").out, "$10.02298");
}

#[test]
fn a_varied_schedule_is_a_tariff_file_like_any_other() {
    let folder = tempfile::tempdir().unwrap();
    let [file, sold] = ["next.toml", "sold.csv"].map(|name| folder.path().join(name).display().to_string());
    let ran = run(&format!("vary allgas 2011-12 --cpi 10 --x 0 --pass-through levy:gas=1 -o {file}"), "");
    assert_says(&ran.err, "volume Base charge 0.5539 0.6093 +10.00%");
    assert_eq!(run(&format!("check {file}"), "").status, 0);
    // 0.6093 + 10.0230 + 1
    let day = "--network allgas --tariff volume --from 2012-07-01 --to 2012-07-01 --gj 1";
    let bill = run(&format!("quote --tariffs {file} --json {day}"), "").json(0);
    assert_eq!(picked(&bill, "ex_gst gst inc_gst estimated"), "11.63 1.16 12.79 true");

    fs::write(&sold, run("controls allgas 2011-12 --reads files/clean.csv", "").out).unwrap();
    // 92 + 91 + 32 days
    assert_says(&fs::read_to_string(&sold).unwrap(), "volume,,Base charge,215,day");
    let controls = |cpi: &str| {
        run(&format!("controls allgas 2011-12 {file} --quantities {sold} --x 0 --cpi {cpi}"), "").status
    };
    assert_eq!([controls("10.1"), controls("9.9")], [0, 1]);
}

#[test]
fn a_command_suggests_only_its_own_flags() {
    let ran = run("controls allgas 2011-12 --reads -", "tariff,from,to,gj\nvolume,2011-07-01,soon,1\n");
    ran.asks("'soon' is not a date");
    assert!(!ran.err.contains("[--"), "{}", ran.err);
}
