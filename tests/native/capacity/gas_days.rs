//! Grouping interval data into gas days.
//!
//! In DZ01 with an MHQ of 10, a day of 2011-12 costs 145.245 at an MDQ of 100, and 162.881 at 120.

use gas_tariff_capacity::MeterData;

use super::support::*;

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
    // The hour from 7 am on the 2nd is the last of the gas day of the 1st, which is the only whole one.
    let expected = ["2011-07-01 34"];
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
        &analysis.notes.iter().map(ToString::to_string).collect::<String>(),
        "only part of the gas day of 30 June 2011 (8 GJ), so that day is left out",
    );
}

#[test]
fn problems_in_the_data_are_reported_and_never_filled() {
    let series = read(
        "date,gj\n2011-07-01,80\n2011-07-05,81\n2011-07-02,82\n2011-07-05,81\n\
         2011-07-06,x\n2011-07-07,1\n2011-07-07,2\n",
        8,
    );
    let problems = of(ALLGAS, &series).problems;
    assert_eq!(
        problems.missing.iter().map(ToString::to_string).collect::<Vec<_>>(),
        ["3 July 2011 to 4 July 2011", "6 July 2011 to 7 July 2011"]
    );
    assert_eq!(
        (problems.repeated, problems.conflicting, problems.out_of_order),
        (vec![date("2011-07-05"), date("2011-07-07")], vec![date("2011-07-07")], vec![date("2011-07-02")])
    );
    assert_says(&problems.unreadable[0], "Row 6, column 'gj'");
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
        assert_eq!(whole.problems.incomplete, []);
        assert_eq!(analysis(&day(step)[1..]).problems.incomplete, [first]);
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
        assert_eq!((analysis.problems.out_of_order, analysis.problems.repeated), (vec![], vec![]), "{text}");
    }
    let shuffled = file("Date", 0, &|hour| start(hour * 5));
    let refused = run("capacity - --network allgas --zone 1 --mdq 100 --mhq 10", shuffled);
    assert_says(&refused.err, "Column '01:00 (GJ)' is not the next time");
}
