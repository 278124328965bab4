//! Retail plans. All are invented for these tests.

use std::fs;

use gas_tariff_retail::{Plan, Price, Published, Usage, read_plans};
use serde_json::{Value, json};

use crate::support::*;

/// 100 days.
const DAYS: &str = "from=2026-07-01 to=2026-10-08";
const FLAGS: &str = "--from 2026-07-01 --to 2026-10-08 --mj 10000";

/// That plan, with a value at a path such as `gasContract/fees`.
fn plan_with(path: &str, value: Value) -> Value {
    let mut plan = plan("P");
    *path.split('/').fold(&mut plan, |parent, key| match key.parse::<usize>() {
        Ok(at) => &mut parent[at],
        Err(_) => &mut parent[key],
    }) = value;
    plan
}

fn priced(plan: &Value, usage: &str) -> Result<Price, gas_tariff_model::Error> {
    Usage::of(&SHIPPED, &request(usage))?.price(&read_plans(&plan.to_string())?[0])
}

fn ex_gst(plan: &Value, usage: &str) -> String {
    priced(plan, usage).unwrap().amounts.ex_gst.to_string()
}

#[test]
fn a_blocks_size_is_scaled_from_its_period_to_the_days_priced() {
    // Each is 60 MJ a day.
    for (period, width) in [("P1D", 60), ("P1M", 1825), ("P2M", 3600), ("P3M", 5475), ("P1Y", 21900)] {
        let block = |rate| json!({"volume": width, "unitPrice": rate});
        let rates = json!([block("0.05"), block("0.03"), {"unitPrice": "0.02"}]);
        let plan = plan_with("gasContract/tariffPeriod/0", season("01-01", "12-31", period, rates));
        // 100 + 6,000 × 0.05 + 6,000 × 0.03 + 3,000 × 0.02
        assert_eq!(ex_gst(&plan, &format!("{DAYS} mj=15000")), "640.00", "{period}");
    }
}

#[test]
fn seasons_share_the_gas_by_days_and_one_takes_the_leap_day() {
    let flat = |from, to, rate| season(from, to, "P1D", json!([{"unitPrice": rate}]));
    let seasons = json!([flat("03-01", "09-30", "0.05"), flat("10-01", "02-28", "0.02")]);
    let plan = plan_with("gasContract/tariffPeriod", seasons);
    // 100 + 9,200 × 0.05 + 800 × 0.02
    assert_eq!(ex_gst(&plan, &format!("{DAYS} mj=10000")), "576.00");
    // 3 + 200 × 0.02 + 100 × 0.05
    assert_eq!(ex_gst(&plan, "from=2028-02-28 to=2028-03-01 mj=300"), "12.00");
}

#[test]
fn discounts_do_not_compound_and_credits_are_not_in_the_price() {
    let discount = |kind, method: &str, rate| {
        let size = json!({"rate": rate, "amount": "25"});
        json!({"type": kind, "methodUType": method, method: size})
    };
    let mut plan = plan_with(
        "gasContract/discounts",
        json!([
            discount("GUARANTEED", "percentOfBill", "0.1"),
            discount("GUARANTEED", "percentOfUse", "0.05"),
            discount("CONDITIONAL", "percentOfBill", "0.02"),
            discount("GUARANTEED", "fixedAmount", ""),
        ]),
    );
    plan["gasContract"]["fees"] = json!([
        {"type": "MEMBERSHIP", "term": "ANNUAL", "amount": "40.15"},
        {"type": "PAPER_BILL", "term": "MONTHLY", "amount": "2"},
    ]);
    let price = priced(&plan, &format!("{DAYS} mj=10000")).unwrap();
    // 480 − 48 − 19 + 36.50 × 100 / 365 = 423, and 9.60 less is 413.40.
    assert_eq!(
        [price.amounts.inc_gst, price.inc_gst_if_conditions_met].map(|sum| sum.to_string()),
        ["465.30", "454.74"]
    );
    let plan = &read_plans(&plan.to_string()).unwrap()[0];
    assert_eq!([&plan.credits[..], &plan.fees].concat(), ["$25", "Paper bill: $2 a month"]);
}

#[test]
fn a_discount_stops_after_its_last_day() {
    for (last, total) in [("2026-07-25", "468.00"), ("2026-06-30", "480.00"), ("2026-10-08", "432.00")] {
        let method = json!({"rate": "0.1"});
        let kind = "percentOfBill";
        let discount = json!({"type": "GUARANTEED", "methodUType": kind, kind: method, "endDate": last});
        assert_eq!(
            ex_gst(&plan_with("gasContract/discounts", json!([discount])), &format!("{DAYS} mj=10000")),
            total
        );
    }
}

#[test]
fn a_plan_with_an_unsupported_term_is_not_priced() {
    const SEASON: &str = "gasContract/tariffPeriod/0";
    let discounts = |method: &str, rate| {
        let size = json!({"rate": rate});
        json!([{"type": "GUARANTEED", "methodUType": method, method: size}])
    };
    let terms = [
        ("fuelType".to_owned(), json!("DUAL")),
        ("gasContract".into(), Value::Null),
        ("gasContract/pricingModel".into(), json!("QUOTA")),
        ("meteringCharges".into(), json!([{"period": "P1D", "minimumValue": "1"}])),
        ("gasContract/discounts".into(), discounts("percentOverThreshold", "0.1")),
        ("gasContract/discounts".into(), discounts("percentOfBill", "15")),
        ("gasContract/discounts".into(), json!({"type": "GUARANTEED"})),
        ("gasContract/fees".into(), json!([{"type": "OTHER", "term": "DAILY", "amount": "1"}])),
        (format!("{SEASON}/endDate"), json!("06-30")),
        (format!("{SEASON}/dailySupplyChargeType"), json!("BAND")),
        (format!("{SEASON}/dailySupplyCharge"), Value::Null),
        (format!("{SEASON}/singleRate/period"), json!("P1W")),
        (format!("{SEASON}/singleRate/rates/0/measureUnit"), json!("KWH")),
        (format!("{SEASON}/singleRate/rates/0/volume"), Value::Null),
        (format!("{SEASON}/singleRate/rates/1/volume"), json!(5)),
        (format!("{SEASON}/singleRate/rates/1/unitPrice"), json!("-0.02")),
    ];
    let errors = terms.map(|(path, value)| {
        let error = priced(&plan_with(&path, value.clone()), &format!("{DAYS} mj=1")).unwrap_err();
        format!("{path} = {value}\n{error}\n")
    });
    insta::assert_snapshot!(errors.join("\n"));
}

#[test]
fn a_plans_utc_start_and_end_become_local_days() {
    for (key, time, note) in [
        ("effectiveFrom", "2026-09-30T14:00:00Z", "starts on 1 October"),
        ("effectiveFrom", "2026-12-31T13:00:00Z", "starts on 1 January"),
        ("effectiveFrom", "2026-10-01T00:00:00.000Z", "starts on 1 October"),
        ("effectiveTo", "2026-09-30T14:00:00Z", "ends on 30 September"),
    ] {
        assert_says(&priced(&plan_with(key, json!(time)), &format!("{DAYS} mj=1")).unwrap().notes[0], note);
    }
}

#[test]
fn a_format_1_plan_file_shows_its_working_and_the_network_share() {
    let ran = run(&format!("retail plans/own-1.json {FLAGS}"), "");
    let out = ran.out.split_whitespace().collect::<Vec<_>>().join(" ");
    // 66 + 1,840 × 0.055 + 7,360 × 0.044 + 800 × 0.033 + 10, and a tenth of the gas's 451.44 off that.
    assert_says(&out, "$527.44");
    assert_says(&out, "$482.30");
    // The network's share is (177.04 × 100 / 365 + 10 × 6.13) × 1.1.
    assert_says(&out, "$120.78");
    insta::assert_snapshot!("one_plan", ran.out);
    let estimated = plan_with("geography", json!({"distributors": ["Allgas Energy QLD"]}));
    assert_says(
        &run(&format!("retail - {FLAGS}"), estimated.to_string()).out,
        "Share of the price (Estimate)",
    );
    let victorian = plan_with("geography", json!({"distributors": ["Australian Gas Networks"]}));
    assert_says(&run(&format!("retail - {FLAGS}"), victorian.to_string()).out, "share is not known");
}

#[test]
fn a_problem_in_a_plan_file_names_its_place() {
    let file = fs::read_to_string(data("plans/own-1.json")).unwrap();
    for (from, to, why) in [
        ("\"daily\"", "\"dialy\"", "seasons[0].dialy: 'dialy' is not a key here. Did you mean 'daily'?"),
        ("\"0.055\"", "\"5.5c\"", "seasons[0].blocks[0].rate: '5.5c' is not a number"),
        ("\"09-30\"", "\"10-01\"", "1 October has more than one set of rates"),
        ("plans\": 1", "plans\": 2", "Version '2' of the plan format is unknown"),
        ("\"Saver\",", "\"Saver\"", "Line 10, column 7: this is not JSON"),
    ] {
        let ran = run(&format!("retail - {FLAGS} --json"), file.replacen(from, to, 1));
        assert_ne!(ran.status, 0);
        assert_says(&(ran.out + &ran.err), why);
    }
}

#[test]
fn a_bill_agrees_within_its_rounding_or_is_told_the_likely_cause() {
    let discounts = json!([
        {"type": "GUARANTEED", "methodUType": "percentOfBill", "percentOfBill": {"rate": "0.25"}},
        {"type": "CONDITIONAL", "methodUType": "percentOfBill", "percentOfBill": {"rate": "0.05"}},
    ]);
    let plan = plan_with("gasContract/discounts", discounts).to_string();
    // 480 × 0.75 is 360, or 396 with GST. A rate's rounding is worth 10,000 × 0.00005 = 0.50.
    for (billed, agrees, cause) in [
        ("$396.00", true, ""),
        ("396.50", true, ""),
        ("369.60", true, "conditional discounts"),
        ("397.00", false, ""),
        ("360", false, "leaves out GST"),
        ("435.60", false, "GST is added"),
        ("528", false, "discounts are not taken off"),
        // (101 + 6,060 × 0.05 + 3,940 × 0.02) × 0.75 × 1.1
        ("398.31", false, "one day more"),
        // (100 + 500) × 0.75 × 1.1
        ("495", false, "first block's rate"),
    ] {
        let ran = run(&format!("retail - {FLAGS} --json --billed {billed}"), &plan);
        let answer = &lines(&ran)[0];
        assert_eq!((&answer["agrees"], ran.status), (&json!(agrees), i32::from(!agrees)), "{billed}");
        assert_eq!(answer["causes"].as_array().unwrap().len(), usize::from(!cause.is_empty()), "{billed}");
        assert_says(&answer["causes"].to_string(), cause);
    }
    assert_says(
        &run(&format!("retail - {FLAGS} --billed 400"), &plan).out,
        "Your bill is $4.00 more than these rates add up to.",
    );
    run(&format!("retail - {FLAGS} --billed 3.965"), &plan).asks("is not a bill's total");
}

#[test]
fn a_folder_is_ranked_once_for_each_plan_and_filtered_by_postcode() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, bytes: Vec<u8>| fs::write(folder.path().join(name), bytes).unwrap();
    let at = |id: &str, daily: &str, geography: Value| {
        let mut plan = plan_with("gasContract/tariffPeriod/0/dailySupplyCharge", json!(daily));
        (plan["planId"], plan["geography"], plan["displayName"]) =
            (json!(id), geography, json!("=A\u{1b}[2J"));
        plan
    };
    let mut older = at("dear", "0", Value::Null);
    older["lastUpdated"] = json!("2025-01-01T00:00:00Z");
    let dear = json!({"data": at("dear", "2", json!({"includedPostcodes": ["4000-4010"]}))}).to_string();
    write("windows.JSON", format!("\u{feff}{dear}").encode_utf16().flat_map(u16::to_le_bytes).collect());
    let (cheap, broken) =
        (at("cheap", "0.5", json!({"distributors": ["Multinet"]})), at("broken", "x", Value::Null));
    write("more.jsonl", format!("{older}\r\n{broken}\r\n\r\n{cheap}\n{cheap}").into());
    write("package.json", "{}".into());
    write("notes.txt", "hello".into());
    let ranked = |flags: &str| run(&format!("retail {} {FLAGS} {flags}", folder.path().display()), "");
    let ids =
        |flags: &str| lines(&ranked(flags)).iter().map(|line| line["plan_id"].clone()).collect::<Vec<_>>();

    let all = lines(&ranked("--json"));
    assert_eq!([&all[0]["inc_gst"], &all[1]["inc_gst"], &all[2]["plan_id"]], ["473.00", "638.00", "broken"]);
    assert_eq!((all.len(), &all[2]["error"]["code"]), (3, &json!("invalid_schedule")));
    assert_eq!(ids("--json --postcode 4005"), ["dear", "broken"]);
    assert_eq!(ids("--json --postcode 3150"), ["cheap", "broken"]);
    assert_eq!(ids("--json --distributor ausnet"), ["dear", "broken"]);
    assert!(!ranked("").out.contains('\u{1b}'));
    ranked("--postcode 400").asks("is not a postcode");
    ranked("--billed 5").asks("Choose one with --plan");
    assert_eq!(ranked("--plan cheap --billed 473").status, 0);
    write("cut.json", dear[..50].into());
    ranked("--plan cheap").asks("cut.json: Line 1, column 50");
}

#[test]
fn publishing_splits_plans_by_area_and_a_failed_run_changes_nothing() {
    let site = tempfile::tempdir().unwrap();
    let file = |name: &str| site.path().join("plans").join(name);
    let publish =
        |plans: Value| run(&format!("publish-plans - --site {}", site.path().display()), plans.to_string());
    let read = |name: &str| serde_json::from_slice::<Value>(&fs::read(file(name)).unwrap()).unwrap();
    let at = |id: &str, geography: Value| {
        let mut plan = plan_with("geography", geography);
        plan["planId"] = json!(id);
        plan
    };
    let listed = json!({"includedPostcodes": ["4098-4102", "4105"], "excludedPostcodes": ["4101"]});
    let plans = json!([at("a", listed), at("b", json!({"distributors": ["AGN - Northern", "Nobody"]}))]);
    publish(plans.clone()).asks("not a built site");
    fs::create_dir(file("")).unwrap();
    for name in ["index.json", "99.json", "notes.json"] {
        fs::write(file(name), "{}").unwrap();
    }
    assert_eq!(publish(json!([plans[0]])).status, 0);
    assert_eq!(read("index.json"), json!({"gas_tariff_plan_index": 1, "areas": ["40", "41"]}));
    assert_eq!(read("index.json").to_string(), json_fixture("plans/index-1.json"));
    assert_eq!(read("40.json")["plans"][0]["postcodes"], json!(["4098-4099"]));
    assert_eq!(read("41.json")["plans"][0]["postcodes"], json!(["4100", "4102", "4105"]));
    assert_eq!([file("99.json").exists(), file("notes.json").exists()], [false, true]);
    assert_eq!(ex_gst(&read("41.json"), &format!("{DAYS} mj=10000")), "480.00");

    publish(json!([plan("nowhere")])).asks("plans are unchanged");
    assert_eq!(read("index.json")["areas"], json!(["40", "41"]));
    assert_eq!(publish(plans).status, 0);
    assert_eq!(read("index.json")["areas"], json!(["40", "41", "46", "47"]));
    assert_eq!(read("47.json")["plans"][0]["postcodes"], Value::Null);
}

fn json_fixture(path: &str) -> String {
    serde_json::from_slice::<Value>(&fs::read(data(path)).unwrap()).unwrap().to_string()
}

#[test]
fn every_key_of_a_plan_survives_publishing() {
    let plans = read_plans(&fs::read_to_string(data("plans/own-1.json")).unwrap()).unwrap();
    let published = Published::of(&plans, &gas_tariff_data::places());
    let written = |plan: &Plan| {
        let mut json = serde_json::to_value(plan).unwrap();
        json.as_object_mut().unwrap().retain(|key, _| !key.ends_with("postcodes"));
        json
    };
    let mut expected =
        serde_json::from_str::<Value>(&json_fixture("plans/own-1.json")).unwrap()["plans"][0].take();
    expected["as_at"] = json!("2026-07-01");
    expected.as_object_mut().unwrap().retain(|key, _| !key.ends_with("postcodes"));
    assert_eq!(written(&read_plans(&published.files["61"]).unwrap()[0]), expected);
}
