//! The questions that the terms answer.

use gas_tariff_audit::Deadlines;
use gas_tariff_model::value::Date;
use gas_tariff_pricing::input::{Given, InputKind};
use gas_tariff_regulation::terms::{QUESTIONS, Terms};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::{Value, json};

use super::support::*;

const BILL: &str = "--network allgas --tariff volume --from 2011-07-01 --to 2011-09-30";

#[track_caller]
fn ask(arguments: &str) -> Value {
    let ran = run(&format!("terms {arguments} --json"), "");
    assert_eq!(ran.status, 0, "{}", ran.err);
    serde_json::from_str(&ran.out).unwrap()
}

#[test]
fn dates_count_queenslands_business_days() {
    for (network, event, day, expected) in [
        ("allgas", "new-tariffs", "2014-07-01", "2014-04-16"),
        ("allgas", "new-tariffs", "2014-02-01", "2014-04-16"),
        ("allgas", "new-tariffs", "2009-07-01", "2009-06-01"),
        ("allgas", "tariffs-lodged", "2014-04-14", "2014-05-29 2014-08-22"),
        ("allgas", "transfer", "2012-04-02", "2012-04-18 2012-04-04"),
        ("envestra", "transfer", "2012-04-02", "2012-04-24 2012-04-04"),
        ("allgas", "month-end", "2012-02-10", "2012-03-07"),
        // 14 days on is Easter Monday, and the business day before it is the Thursday.
        ("allgas", "invoice", "2012-03-26", "2012-04-05 2013-03-26"),
        ("allgas", "invoice", "2012-03-27", "2012-04-10 2013-03-27"),
        ("allgas", "invoice-received", "2012-03-31", "2012-04-07"),
        ("allgas", "billing-error", "2011-11-27", "2011-12-25"),
        ("allgas", "interruption", "2012-03-02", "2012-02-27"),
    ] {
        let reply = ask(&format!("dates --network {network} --event {event} --date {day}"));
        let dates = reply["dates"].as_array().unwrap().iter().map(|due| due["date"].as_str().unwrap());
        assert_eq!(Vec::from_iter(dates).join(" "), expected, "{event} on {day}");
    }
    let labels = |day| ask(&format!("dates --network allgas --event posting --date {day}"))["labels"].clone();
    assert_eq!(labels("2012-01-10"), json!([]));
    assert_eq!(labels("2035-01-10"), json!(["2011-16 terms", "Holidays not counted"]));
}

#[test]
fn a_calendar_file_has_whole_days_in_folded_lines() {
    let file = run("terms dates --network envestra --event transfer --date 2012-04-02 --calendar -", "").out;
    assert!(file.split_terminator("\r\n").all(|line| line.len() <= 75 && !line.contains('\n')));
    let unfolded = file.replace("\r\n ", "");
    assert_says(&unfolded, "DTSTART;VALUE=DATE:20120424\r\nDTEND;VALUE=DATE:20120425\r\n");
    assert_says(
        &unfolded,
        "SUMMARY:In a case of hardship\\, the distributor tries to answer by 4 April 2012 (A transfer of",
    );
    assert!(
        unfolded.starts_with("BEGIN:VCALENDAR\r\n") && unfolded.ends_with("END:VEVENT\r\nEND:VCALENDAR\r\n")
    );
}

#[test]
fn a_meter_past_its_margin_corrects_the_bill() {
    let test = |flags: &str| ask(&format!("meter-test {BILL} --gj 250 {flags}"));
    assert_eq!(test("--error 4")["credit_ex_gst"], "64.24");
    for (flags, gas) in [
        ("--error 4", "240.384615"),
        ("--error 2", "250"),
        ("--error -3", "250"),
        ("--error 2 --pressure 7 --capacity 6", "250"),
        ("--error 2 --capacity 6.1", "245.098039"),
        ("--error -1 --pressure 8", "250"),
        ("--error -20%", "312.5"),
        // 46 of the 92 days follow 15 August: 125 + 125 ÷ 1.25.
        ("--error 25 --last-read 2011-06-30 --last-good-test 2011-08-15", "225"),
        ("--error 25 --last-good-test 2011-09-30", "250"),
    ] {
        assert_eq!(test(flags)["true_gj"], gas, "{flags}");
    }
    assert_eq!(test("--error 2")["credit_ex_gst"], "0.00");
    assert!(test("--error -20")["credit_ex_gst"].as_str().unwrap().starts_with('-'));
    assert_says(&test("--error 4 --last-read 2011-03-31")["warnings"].to_string(), "earlier bills too");
    let daily = "--tariff volume --from 2011-07-01 --to 2011-07-02 --daily-gj 10,20 --last-read 2011-07-01";
    assert_eq!(ask(&format!("meter-test --error 25 {daily}"))["true_gj"], "26");
}

#[test]
fn an_assumed_meter_size_is_labelled_when_it_matters() {
    let labels = |flags: &str| ask(&format!("meter-test {BILL} --gj 250 {flags}"))["labels"].clone();
    assert_eq!(labels("--error 1.8"), json!(["Small meter assumed"]));
    assert_eq!(labels("--error 1.8 --pressure 3"), json!(["Small meter assumed"]));
    assert_eq!(labels("--error 1.8 --pressure 3 --capacity 6"), json!([]));
    assert_eq!(labels("--error 4"), json!([]));
    let demand =
        format!("meter-test --error 1.8 {} --zone DZ04 --mdq 200 --mhq 15", BILL.replace("volume", "demand"));
    for gas in ["", "--gj 5000"] {
        assert_eq!(ask(&format!("{demand} {gas}"))["within_margin"], false);
        assert_says(&run(&format!("terms {demand} {gas}"), "").out, "outside its margin, but no charge");
    }
}

#[test]
fn invoice_deadlines_match_the_audits() {
    let day = Date::new(2012, 3, 26).unwrap();
    let terms = SHIPPED.arrangement_near("allgas", day).unwrap().invoices.as_ref().unwrap();
    let audited = Deadlines::of(terms, &SHIPPED.calendar("allgas").holidays, day, Some(day));
    let dates = |event| ask(&format!("dates --network allgas --event {event} --date {day}"))["dates"].clone();
    let asked = json!([
        dates("invoice")[0]["date"],
        dates("invoice")[1]["date"],
        dates("invoice-received")[0]["date"]
    ]);
    assert_eq!(asked, json!([audited.due, audited.claim, audited.dispute]));
}

#[test]
fn a_question_that_cannot_be_answered_says_what_to_change() {
    let questions = [
        "dates --network allgas --event posting --date 2008-01-10",
        "dates --network allgas --event postng --date 2012-01-10",
        "dates --network allgas --event posting",
        "dates --network allgas --date 2012-01-10",
        &format!("meter-test {BILL} --gj 1 --error -100"),
        "meter-test --network envestra --tariff R --zone brisbane --from 2011-07-01 --to 2011-09-30 \
         --gj 1 --error 4",
        "pass-through-event --network envestra --kind terrorism --date 2026-01-28 --cost 9000 --revenue 60.5",
        "carryover --forecast 18000 18000 18000 18000 18000 --actual 18 18 18 18",
        "carryover --forecast 18,200,18,900,19,400 --actual 18,600,18,100",
        "carryover --forecast 1 2 --actual 1 2 3 4",
        "carryover --network allgas",
        "transfer --network envestra --tariff D --people 1.5 --hours 3",
        "transfer --network envestra --tariff D --people 2",
        "transfer-revenue --network envestra --from-zone brisbane --to-zone brisbane --to-mdq 300 \
         --from-mdq 40 --mdq 50",
        "late-approval --network allgas --date 2012-07-01",
        "late-approval --network allgas --date 2029-08-01",
        "redundant-asset --value 1 --years 3 --date 2008-01-01",
    ];
    insta::assert_snapshot!(refusals(questions.map(|question| run(&format!("terms {question}"), ""))));
}

#[test]
fn the_rules_of_an_arrangement() {
    insta::assert_snapshot!(run("terms rules --network envestra", "").out);
}

#[test]
fn a_transfer_has_envestras_fee_or_allgass_quote() {
    for (flags, fee) in [
        ("--network envestra --tariff D --people 2 --hours 3", json!("500.00")),
        ("--network envestra --tariff demand --people 3 --hours 1.5", json!("250.00")),
        ("--network envestra --tariff D --people 3 --hours 0.5", json!("100.00")),
        ("--network envestra --tariff C --people 2 --hours 3", json!("100.00")),
        ("--network envestra --kind bare", json!("0.00")),
        ("--network allgas --tariff demand --people 2 --hours 3", Value::Null),
    ] {
        assert_eq!(ask(&format!("transfer {flags}"))["fee_ex_gst"], fee, "{flags}");
    }
}

#[test]
fn moving_capacity_to_a_larger_site_can_lower_revenue() {
    let sites = "transfer-revenue --network envestra --from-zone brisbane --to-zone brisbane --to-mdq 300";
    // 50 × (18.61 − 84.58)
    let reply = ask(&format!("{sites} --from-mdq 100 --mdq 50"));
    assert_eq!([&reply["monthly_change_ex_gst"], &reply["may_refuse"]], [&json!("-3298.50"), &json!(true)]);
    // The giving site still pays for its first 50 GJ: 10 × 18.61.
    assert_eq!(ask(&format!("{sites} --from-mdq 40 --mdq 10"))["monthly_change_ex_gst"], "186.10");
    let allgas =
        "transfer-revenue --network allgas --from-zone DZ01 --to-zone DZ01 --from-mdq 99 --to-mdq 99";
    assert_eq!(
        ask(&format!("{allgas} --from-mhq 9 --to-mhq 9 --mdq 9 --date 2012-01-05"))["year"],
        "2011-12"
    );
}

#[test]
fn a_site_takes_the_first_rank_that_fits_unless_it_is_essential() {
    for (flags, ranks) in [
        ("demand --interruptible --other-fuel", json!([1])),
        ("demand --other-fuel --easy-shutdown", json!([2])),
        ("demand --easy-shutdown", json!([3])),
        ("demand", json!([4, 5])),
        ("business --other-fuel", json!([6])),
        ("home", json!([7])),
        ("demand --interruptible --essential", json!([8])),
    ] {
        assert_eq!(ask(&format!("curtailment --class {flags}"))["ranks"], ranks, "{flags}");
    }
}

#[test]
fn gains_are_carried_over_for_five_years() {
    let reply = ask("carryover --forecast 20,20,21,21,22 --actual 19 19.5 19 20");
    assert_eq!(reply["gains"], json!(["1", "-0.5", "1.5", "-1", "0"]));
    assert_eq!(reply["carried_over"], json!(["1", "0", "0.5", "-1", "0"]));
    // 2 − 4 + 1
    let reply = ask("carryover --forecast 20 20 21 21 22 22 --actual 19 19.5 19 20 18 20");
    assert_eq!([&reply["next_gain"], &reply["gains"][4]], ["-1", "0"]);
}

#[test]
fn a_late_approval_repeats_last_julys_change() {
    let reply = ask("late-approval --network allgas --date 2013-07-01");
    assert_eq!([&reply["haulage_factor"], &reply["approved_haulage_factor"]], ["1.108796", "1.076276"]);
    let varied = run("vary allgas 2014-15 --late", "");
    let varied = gas_tariff_model::tariff::Schedule::parse(&varied.out).unwrap();
    assert_says(varied.source.derivation.last().unwrap(), "(X = -0.04)");
    assert_eq!(varied.notes.last().unwrap(), gas_tariff_regulation::terms::LATE_NOTE);
}

#[test]
fn an_event_must_be_of_a_listed_kind_and_material_after_insurance() {
    let event =
        |flags: &str| ask(&format!("pass-through-event --network allgas {flags}"))["qualifies"].clone();
    // 1% of $80.5m is $805,000.
    assert_eq!(event("--date 2014-07-01 --kind terrorism --cost 900000 --covered 95000"), true);
    assert_eq!(event("--date 2014-07-01 --kind terrorism --cost 900000 --covered 95001"), false);
    assert_eq!(event("--date 2014-07-01 --kind other --cost 9000000"), false);
    assert_eq!(event("--date 2008-07-01 --kind terrorism --cost 9000000"), false);
    assert_eq!(event("--date 2008-07-01 --kind tax-change --cost 9000000"), Value::Null);
}

#[test]
fn carbon_follows_the_2014_notice() {
    for (tj, printed) in
        [(10_001, 45_974), (10_108, 46_466), (10_215, 46_958), (10_327, 47_473), (10_365, 47_648)]
    {
        let tonnes: i32 =
            ask(&format!("carbon --tj {tj} --price 23"))["tonnes"].as_str().unwrap().parse().unwrap();
        assert!((tonnes - printed).abs() <= 1, "{tonnes} for {tj} TJ");
    }
    // 327,970.61 + 718,937.95
    let loadings = "--gas-loading 0.1057 --actual-gj 3102844 --mhq-loading 0.7430 --actual-mhq 2651";
    assert_eq!(ask(&format!("carbon --tj 10001 --price 23 {loadings}"))["recovered"], "1046908.56");
}

#[test]
fn extension_and_surcharge_rules_switch_at_their_limits() {
    let extension = "extension --network envestra --high-pressure --new-postcode";
    let significant = "significant-extension --tj 10.1 --cost";
    // 100 ÷ 1.25 + 100 ÷ 1.25² is 144.
    let surcharge = "surcharge --surcharge 100 --years 2 --discount-rate 25 --cost";
    for (question, name, expected) in [
        (format!("{extension} --km 1.1"), "regulator_decides", true),
        (format!("{extension} --km 1"), "regulator_decides", false),
        (format!("{extension} --km 2 --in-tariffs"), "regulator_decides", false),
        (format!("{significant} 1000001"), "may_be_excluded", true),
        (format!("{significant} 1000000"), "may_be_excluded", false),
        (format!("{significant} 5 --unconnected"), "may_be_excluded", true),
        (format!("{surcharge} 144"), "within_cap", true),
        (format!("{surcharge} 143.99"), "within_cap", false),
    ] {
        assert_eq!(ask(&question)[name], expected, "{question}");
    }
    assert_eq!(ask("redundant-asset --value 1000000 --years 3")["value"], "1328895.71");
}

#[test]
fn every_example_has_an_answer_with_its_source() {
    let mut answered = 0;
    for question in QUESTIONS {
        for network in SHIPPED.networks().iter().filter(|network| question.is_for(&SHIPPED, &network.id)) {
            let mut given = question.sample(&SHIPPED, network);
            assert!(question.is_like_sample(&given) || question.name == "curtailment");
            if question.takes_bill {
                given.request = fields("network=allgas tariff=volume from=1/7/2011 to=9/7/2011 gj=9");
            }
            let reply =
                question.ask(&SHIPPED, &given).unwrap_or_else(|error| panic!("{}: {error}", question.name));
            assert_says(reply.section.notes.last().unwrap(), "Access Arrangement");
            answered += 1;
        }
    }
    assert!(answered > QUESTIONS.len());
    assert_eq!(Terms::all(&SHIPPED).count(), 3);
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn extreme_inputs_end_in_an_answer_or_an_error_with_a_name(
        question in select(&QUESTIONS[..]),
        network in any::<Index>(),
        day in select(&["1/1/1900", "29/2/2012", "1/7/2008", "31/12/2199", "1/1/0001", "31/12/9999"][..]),
        edits in prop::collection::vec((any::<Index>(), extreme()), 1..4),
    ) {
        let mut given: Given = question.sample(&SHIPPED, network.get(SHIPPED.networks()));
        for (input, value) in edits {
            let input = input.get(question.inputs);
            given.set(input.name, match input.kind {
                InputKind::Date => day.into(),
                InputKind::Numbers => [value; 5].join(" "),
                _ => value.into(),
            });
        }
        if question.takes_bill {
            given.request = fields("network=allgas tariff=volume from=1/7/2011 to=9/7/2011 gj=999999");
        }
        match question.ask(&SHIPPED, &given) {
            Ok(reply) => prop_assert!(!reply.section.headline.unwrap().figure.is_empty()),
            Err(error) if error.code == gas_tariff_model::ErrorCode::Overflow => {}
            Err(error) => prop_assert!(error.field != "request", "{error}"),
        }
    }
}
