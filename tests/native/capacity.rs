//! In DZ01 with an MHQ of 10, a day of 2011-12 costs 145.245 at an MDQ of 100, and 162.881 at 120.

use gas_tariff::capacity::{Analysis, MeterData, Options, analyse};
use gas_tariff::files::columns::{Choices, Purpose, Run};
use gas_tariff::files::intervals;
use gas_tariff::value::Period;
use proptest::prelude::*;

use crate::properties::seeded;
use crate::support::*;

const ALLGAS: &str = "network=allgas zone=DZ01 mdq=100 mhq=10";
const ENVESTRA: &str = "network=envestra zone=brisbane mdq=100";

/// 80 GJ a day, apart from `others`.
fn series(from: &str, to: &str, others: &[(&str, &str)]) -> MeterData {
    let days = Period { from: date(from), to: date(to) }.dates();
    MeterData::daily(
        date(from),
        days.map(|day| gj(others.iter().find(|(other, _)| date(other) == day).map_or("80", |(_, gas)| gas))),
    )
}

fn of(site: &str, series: &MeterData) -> Analysis {
    analyse(&SHIPPED, series, &request(site), &Options::default()).unwrap()
}

fn read(text: &str, start_hour: u32) -> MeterData {
    intervals::read(
        &SHIPPED,
        &mut table(text, Purpose::Intervals, &Choices::default()).unwrap(),
        &Default::default(),
        &SHIPPED.gas_days("allgas").starting_at(start_hour),
        &Run::default(),
    )
    .unwrap()
}

fn text(value: Option<impl ToString>) -> String {
    value.unwrap().to_string()
}

#[test]
fn two_overruns_in_one_month_lift_the_mdq_in_mid_month_under_the_2011_rule() {
    let analysis =
        of(ALLGAS, &series("2011-07-01", "2011-07-31", &[("2011-07-10", "120"), ("2011-07-20", "110")]));
    assert_eq!((analysis.final_mdq, analysis.mdq_changes[1].from), (gj("120"), date("2011-07-21")));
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
    assert_eq!((july.final_mdq, july.total.unwrap().inc_gst.to_string()), (gj("100"), "3798.43".into()));
    assert_eq!(of(ALLGAS, &series("2006-07-01", "2006-08-05", &overruns)).final_mdq, gj("100"));
    assert_eq!(of(ALLGAS, &series("2006-07-01", "2006-08-06", &overruns)).final_mdq, gj("120"));
}

#[test]
fn a_day_exactly_at_the_mdq_is_no_overrun() {
    let analysis =
        of(ALLGAS, &series("2011-07-01", "2011-07-31", &[("2011-07-10", "100"), ("2011-07-20", "100.001")]));
    assert_eq!((analysis.final_mdq, analysis.overruns.len()), (gj("100"), 1));
}

#[test]
fn overruns_thirteen_months_apart_lift_nothing_but_a_peak_sets_the_next_year() {
    let agreed = |second| {
        let series = series("2011-07-01", "2012-10-31", &[("2011-08-10", "120"), (second, "110")]);
        analyse(&SHIPPED, &series, &request(ALLGAS), &Options { agreed_mdq: true, ..Options::default() })
            .unwrap()
            .final_mdq
    };
    assert_eq!(
        [agreed("2012-09-10"), agreed("2012-08-10"), agreed("2012-08-09")],
        [gj("100"), gj("100"), gj("120")]
    );

    let analysis =
        of(ALLGAS, &series("2011-07-01", "2012-10-31", &[("2011-08-10", "120"), ("2012-09-10", "110")]));
    assert_eq!(
        (analysis.mdq_changes[1].from, analysis.final_mdq, analysis.overruns.len()),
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
            envestra.final_mdq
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
    let next = of(ALLGAS, &series("2006-07-01", "2007-06-30", &[("2007-05-10", "110")])).next_year.unwrap();
    assert_eq!(
        (next.with_interval_metering, next.without_interval_metering, next.complete),
        (Some(gj("80")), Some(gj("88")), false)
    );
}

#[test]
fn a_day_at_exactly_ninety_percent_bars_a_reduction() {
    let check = |peak, options: Options| {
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
    assert!(!check("90", Options::default()).eligible);
    assert!(check("89.999", Options::default()).eligible);
    // 15 GJ × 0.8818 × 365
    let agreed = Options { agreed_mdq: true, ..Options::default() };
    assert_eq!(text(check("85", agreed).yearly_saving_ex_gst), "4827.86");
    // Otherwise 1 July sets it at 85 anyway.
    let unagreed = check("85", Options::default());
    assert_eq!(unagreed.yearly_saving_ex_gst, None);
    for words in ["would save nothing unless the MDQ is agreed", "3.3.1(c)", "3.3.1(d)"] {
        assert_says(&unagreed.reason, words);
    }
    let on = |text| Some(date(text));
    for (options, start) in [
        (Options { request_date: on("2012-07-04"), ..Options::default() }, "2012-08-01"),
        (Options { request_date: on("2012-07-05"), ..Options::default() }, "2012-09-01"),
        (Options { last_reduction: on("2011-10-01"), ..Options::default() }, "2012-11-01"),
        (Options { last_refusal: on("2012-06-20"), ..Options::default() }, "2013-02-01"),
    ] {
        assert_eq!(check("85", options).earliest_start, date(start));
    }
    assert!(!of(ALLGAS, &series("2011-07-02", "2012-06-30", &[])).reduction.unwrap().eligible);
}

#[test]
fn the_recommendation_is_the_cheapest_allowed_mdq() {
    let july = MeterData::daily(date("2011-07-01"), (80..=110).map(|gas| gj(&gas.to_string())));
    // A GJ of MDQ costs 84.58, which is between five and six days of overrun: so the sixth highest day.
    let best = of(ENVESTRA, &july).recommendation.unwrap();
    assert_eq!((best.mdq, best.cost_ex_gst.to_string()), (gj("105"), "13858.00".into()));
    assert_eq!(of(ALLGAS, &july).recommendation.unwrap().mdq, gj("110"));
    // Every MDQ up to 50 costs the same, and ties go to the higher.
    assert_eq!(
        of(ENVESTRA, &MeterData::daily(date("2011-07-01"), [gj("30"); 31])).recommendation.unwrap().mdq,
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
        let series = MeterData::daily(date("2011-07-01"), gas);
        let found = of(ENVESTRA, &series).recommendation.unwrap().mdq;
        let cheapest = (0..8000).rev().min_by_key(|&mdq| july_cost(mdq, &days)).unwrap();
        prop_assert_eq!(found, gj(&format!("{}.{}", cheapest / 10, cheapest % 10)));
    }
}

#[test]
fn clock_times_are_grouped_into_gas_days() {
    let rows = |stamp: fn(u32, u32) -> String| {
        (0..48)
            .map(|hour| format!("{},{}\n", stamp(1 + hour / 24, hour % 24), if hour == 31 { 11 } else { 1 }))
            .collect::<String>()
    };
    let days = |series: MeterData| {
        series.days.iter().map(|(date, day)| format!("{date} {}", day.gas)).collect::<Vec<_>>()
    };
    let plain = format!("time stamp,GJ\n{}", rows(|day, hour| format!("2011-07-0{day} {hour:02}:00")));
    // The hour from 7 am on the 2nd is the last of the gas day of the 1st.
    let expected = ["2011-06-30 8", "2011-07-01 34", "2011-07-02 16"];
    assert_eq!(days(read(&plain, 8)), expected);
    assert_eq!(days(read(&plain, 0)), ["2011-07-01 24", "2011-07-02 34"]);
    assert_eq!(
        days(read(&format!("Date,Hour,GJ\n{}", rows(|day, hour| format!("{day}/7/2011,{}", hour + 1))), 8)),
        expected
    );
    assert_eq!(
        days(read(
            &format!(
                "Date,Time,GJ\n{}",
                rows(|day, hour| format!(
                    "{day} Jul 2011,{}:00 {}",
                    (hour + 11) % 12 + 1,
                    if hour < 12 { "AM" } else { "PM" }
                ))
            ),
            8
        )),
        expected
    );
    assert_eq!(
        days(read(
            &format!("timestamp,GJ\n{}", rows(|day, hour| format!("2011-07-0{day}T{hour:02}:00:00Z"))),
            10
        )),
        ["2011-07-01 24", "2011-07-02 34"]
    );

    let analysis = of(&format!("{ALLGAS} rates_of=2011-12"), &read(&plain, 8));
    assert_eq!(analysis.hours_above_mhq, [(date("2011-07-01"), 24, gj("11"))]);
    assert_says(
        &analysis.notes.join(" "),
        "only part of the gas day of 30 June 2011 (8 GJ), so that day is set aside",
    );
}

#[test]
fn faults_in_the_data_are_reported_and_never_filled() {
    let series = read(
        "date,gj\n2011-07-01,80\n2011-07-05,81\n2011-07-02,82\n2011-07-05,81\n\
         2011-07-06,x\n2011-07-07,1\n2011-07-07,2\n",
        8,
    );
    let faults = of(ALLGAS, &series).faults;
    assert_eq!(
        faults.missing.iter().map(ToString::to_string).collect::<Vec<_>>(),
        ["3 July 2011 to 4 July 2011", "6 July 2011"]
    );
    assert_eq!(
        (faults.repeated, faults.conflicting, faults.out_of_order),
        (vec![date("2011-07-05"), date("2011-07-07")], vec![date("2011-07-07")], vec![date("2011-07-02")])
    );
    assert_says(&faults.unreadable[0], "Row 6, column 'gj'");
}

#[test]
fn monthly_reads_give_an_mdq_by_the_seasonality_factor() {
    for text in [
        "Month,GJ\nJul 2011,3100\nAug-11,2480\n",
        "Date,GJ\n31/7/2011,3100\n31/8/2011,2480\n",
        "Read date,GJ\n14/7/2011,0\n14/8/2011,3100\n14/9/2011,2480\n",
        "month,gj\n2011-07-01,3100\n2011-08-01,2480\n",
        "from,to,mj\n1/7/2011,31/7/2011,3100000\n1/8/2011,31/8/2011,2480000\n",
    ] {
        let analysis = of(ALLGAS, &read(text, 8));
        assert_eq!(
            (
                analysis.next_year.unwrap().without_interval_metering,
                analysis.peak_day,
                analysis.recommendation
            ),
            (Some(gj("130")), None, None),
            "{text}"
        );
    }
    // 3,100 over 20 days of operation, × 1.3
    assert_eq!(
        of(ALLGAS, &read("month,gj,operating days\n2011-07,3100,20\n", 8))
            .next_year
            .unwrap()
            .without_interval_metering,
        Some(gj("201.5"))
    );
}

#[test]
fn the_command_line_reads_the_markets_layout() {
    let hours: String = (1..=24).map(|hour| format!("CONSUMPTION_HR{hour:02},")).collect();
    let day = |date: &str, hourly: u32| {
        format!("5400000017,1,{date},{}{}\n", format!("{hourly},").repeat(24), hourly * 24)
    };
    let text = format!(
        "MIRN,MIRN_CHECKSUM,GAS_DAY,{hours}TOTAL_DAILY_CONSUMPTION\n{}{}{}",
        day("2011-07-01", 5000),
        day("2011-07-02", 4500),
        day("2011-07-03", 1000)
    );
    let ran =
        run("capacity - --json --network allgas --tariff demand --zone DZ01 --mdq 100 --mhq 10", &*text);
    let analysis: serde_json::Value = serde_json::from_str(&ran.out).unwrap();
    // 2 × 145.245 + 162.881
    assert_eq!(
        (ran.status, analysis["final_mdq"].as_str(), analysis["total"]["ex_gst"].as_str()),
        (0, Some("120"), Some("453.37"))
    );

    let ran = run("capacity - --json --network allgas --zone DZ01 --mdq 100 --mhq 4.5", text);
    let analysis: serde_json::Value = serde_json::from_str(&ran.out).unwrap();
    assert_eq!(analysis["peak_hour"], serde_json::json!(["2011-07-01", 1, "5"]));
    assert_eq!(analysis["hours_above_mhq"].as_array().unwrap().len(), 24);
}

#[test]
fn a_month_of_gas_is_never_taken_for_a_day() {
    let capacity =
        |text, flags| run(&format!("capacity - --network allgas --zone 1 --mdq 100 --mhq 10 {flags}"), text);
    let monthly = "Date,GJ\n15/7/2011,3100\n16/8/2011,3100\n14/9/2011,3000\n";
    assert_eq!(capacity(monthly, "").status, 2);
    assert_says(&capacity(monthly, "").err, "29 or more days apart");
    assert_says(&capacity(monthly, "--column Date=gas_day").out, "3,100 GJ on 15 July 2011");
    assert_says(&capacity(monthly, "--column Date=month").out, "1 July 2011 to 30 September 2011");
    assert_says(
        &capacity(monthly, "--column Date=current_read_date").out,
        "The read of 15 July 2011 has no previous",
    );
    assert_says(&capacity("Month,GJ/day\nJul 2011,100\n", "").err, "a row is not one day");

    let mangled = read("month,gj,operating days\n1/7/2011,3100,20\n1/8/2011,1,20\n", 8);
    assert_eq!(mangled.reads[0].operating_days, Some(20));
    let faulty = capacity("month,gj,operating days\n1/7/2011,3100,20.5\n1/8/2011,1,20\n", "");
    assert_says(&faulty.err, "Row 2, column 'operating days'");
    assert_says(
        &capacity("Dates,GJ\n15/7/2011,1\n16/8/2011,1\n14/9/2011,1\n", "").err,
        "29 or more days apart",
    );
}

#[test]
fn intervals_of_any_length_make_up_their_gas_day() {
    let clock = |minute: u32| format!("{:02}:{:02}", minute / 60 % 24, minute % 60);
    let day = |step: u32| -> Vec<String> {
        let row = |start| format!("{}/7/2011,{},{},1\n", 1 + start / 1440, clock(start), clock(start + step));
        (480..1920).step_by(step as usize).map(row).collect()
    };
    let analysis =
        |rows: &[String]| of(ALLGAS, &read(&format!("Date,Start time,End time,GJ\n{}", rows.concat()), 8));
    let first = date("2011-07-01");
    for (step, total, hour) in [(30, "48", Some("2")), (60, "24", Some("1")), (240, "6", None)] {
        let whole = analysis(&day(step));
        assert_eq!(
            (whole.peak_day, whole.peak_hour.map(|peak| peak.2)),
            (Some((first, gj(total))), hour.map(gj))
        );
        assert_eq!(whole.faults.incomplete, []);
        assert_eq!(analysis(&day(step)[1..]).faults.incomplete, [first]);
    }

    for daily in [
        "Timestamp,GJ\n2011-07-01 08:01,100\n2011-07-02 07:59,110\n",
        "Interval ending,GJ\n2011-07-02 08:00,100\n2011-07-03 08:00,110\n",
    ] {
        assert_eq!(of(ALLGAS, &read(daily, 8)).peak_day, Some((date("2011-07-02"), gj("110"))), "{daily}");
    }
}

#[test]
fn columns_of_clock_times_make_up_gas_days() {
    // 1 GJ an hour for three days, but 5 GJ from 7 to 8 am on 2 July, which closes the gas day of 1 July.
    let file = |dated: &str, first: u32, header: &dyn Fn(u32) -> String| {
        let hours = || first..first + 24;
        let row = |day: u32| {
            let cells: Vec<_> = hours().map(|hour| if day * 24 + hour == 31 { "5" } else { "1" }).collect();
            format!("2011-07-0{},{}\n", day + 1, cells.join(","))
        };
        let headers: Vec<_> = hours().map(|hour| header(hour) + " (GJ)").collect();
        format!("{dated},{}\n{}", headers.join(","), (0..3).map(row).collect::<Vec<_>>().concat())
    };
    let start = |hour: u32| format!("{:02}:00", hour % 24);
    let day = date("2011-07-01");
    for text in [
        file("Date", 0, &start),
        file("Date", 0, &|hour| format!("{}:00", hour + 1)),
        file("Date", 0, &|hour| start(hour + 1)),
        file("Date", 0, &|hour| format!("{}-{}", start(hour), start(hour + 1))),
        file("Date", 8, &start),
        file("Gas day", 8, &start),
        file("Gas day", 8, &|hour| start(hour + 1)),
    ] {
        let analysis = of(ALLGAS, &read(&text, 8));
        assert_eq!(analysis.peak_day, Some((day, gj("28"))), "{text}");
        assert_eq!(analysis.peak_hour, Some((day, 24, gj("5"))), "{text}");
        assert_eq!((analysis.faults.out_of_order, analysis.faults.repeated), (vec![], vec![]), "{text}");
    }
    let shuffled = file("Date", 0, &|hour| start(hour * 5));
    let refused = run("capacity - --network allgas --zone 1 --mdq 100 --mhq 10", shuffled);
    assert_says(&refused.err, "Column '01:00 (GJ)' is not the next time");
}

#[test]
fn a_read_can_have_its_period_in_one_cell() {
    let series = read("Billing period,GJ\n5/7/2011 - 3/8/2011,3000\n4/8/2011 - 31/8/2011,2800\n", 8);
    assert_eq!(series.reads.iter().map(|read| read.period.days()).collect::<Vec<_>>(), [30, 28]);
}

#[test]
fn a_rate_in_a_column_of_units_must_fit_the_rows_and_an_unused_estimate_is_pointed_out() {
    let capacity = |header: &str, cells: &str| {
        let rows: String = (1..=5).map(|day| format!("2011-07-0{day},90,{cells}\n")).collect();
        run(
            "capacity - --network allgas --zone 1 --mdq 100 --mhq 10",
            format!("Date,Usage (GJ),{header}\n{rows}"),
        )
    };
    assert_says(&capacity("Unit", "GJ/day").out, "90 GJ on 1 July 2011");
    capacity("Unit", "GJ/h").asks("a row is not one hour");
    assert_says(&capacity("Estimated GJ", "150").err, "'Estimated GJ' is not used for a day or an hour");
}
