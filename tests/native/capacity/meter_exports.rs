//! Interval data as meters and their portals write it.

use gas_tariff_model::value::{Date, Period};
use serde_json::Value;

use super::support::*;

const SITE: &str = "--network allgas --zone DZ01 --mdq 200 --mhq 40";

/// A row for each hour of some calendar days.
fn hourly(from: &str, to: &str, row: impl Fn(Date, u32) -> String) -> String {
    let days = Period { from: date(from), to: date(to) }.dates();
    days.flat_map(|day| (0..24).map(move |hour| (day, hour)))
        .map(|(day, hour)| row(day, hour) + "\n")
        .collect()
}

#[track_caller]
fn analysed(file: String, flags: &str) -> Value {
    let ran = run(&format!("capacity - --json {SITE} {flags}"), file);
    serde_json::from_str(&ran.out).unwrap_or_else(|_| panic!("{}", ran.err))
}

/// 5 GJ an hour, but 35 in the hour from 7 am on one day.
fn with_spike(spike: &str) -> impl Fn(Date, u32) -> u32 {
    move |day, hour| if (day, hour) == (date(spike), 7) { 35 } else { 5 }
}

#[test]
fn gas_days_have_started_at_six_since_october_2019() {
    let peak = |from, to, spike, flags: &str| {
        let rows = hourly(from, to, |day, hour| format!("{day} {hour}:00,{}", with_spike(spike)(day, hour)));
        analysed(format!("datetime,gj\n{rows}"), &format!("--rates-of 2011-12 {flags}"))
    };
    assert_eq!(peak("2026-07-01", "2026-07-05", "2026-07-03", "")["peak_day"][0], "2026-07-03");
    assert_eq!(peak("2026-07-01", "2026-07-05", "2026-07-03", "--start-hour 8")["peak_day"][0], "2026-07-02");
    // The gas day of 30 September 2019 has 22 hours, and lacks none.
    let across = peak("2019-09-27", "2019-10-04", "2019-09-29", "");
    assert_eq!(across["peak_day"], serde_json::json!(["2019-09-28", "150"]));
    assert_eq!(across["faults"]["incomplete"], serde_json::json!([]));
}

#[test]
fn a_column_called_time_may_have_the_dates_too() {
    let rows = hourly("2011-07-01", "2011-07-04", |day, hour| format!("{day} {hour:02}:00:00,{hour}"));
    let answer = analysed(format!("Time,GJ\n{rows}"), "");
    // 0 + 1 + … + 23
    assert_eq!(answer["peak_day"], serde_json::json!(["2011-07-01", "276"]));
    assert_eq!(answer["start_hour"], 8);
}

#[test]
fn the_part_days_at_each_end_of_a_calendar_year_are_set_aside() {
    let rows = hourly("2011-07-01", "2012-06-30", |day, hour| format!("{day} {hour}:00,5"));
    let ran = run(&format!("capacity - {SITE}"), format!("datetime,gj\n{rows}"));
    assert_eq!(ran.status, 0);
    assert_says(&ran.out, "1 July 2011 to 29 June 2012 (365 days)");
    insta::assert_snapshot!(ran.out);
}

#[test]
fn blank_hours_are_listed_as_missing() {
    let blank = (date("2011-07-10"), 8)..(date("2011-07-15"), 8);
    let rows = hourly("2011-07-01", "2011-07-31", |day, hour| {
        format!("{day} {hour}:00,{}", if blank.contains(&(day, hour)) { "" } else { "5" })
    });
    let problems = &analysed(format!("datetime,gj\n{rows}"), "")["faults"];
    assert_eq!(problems["missing"], serde_json::json!([{"from": "2011-07-10", "to": "2011-07-14"}]));
    assert_eq!(problems["unreadable"], serde_json::json!([]));
}

#[test]
fn each_way_of_writing_an_hour_puts_it_in_the_same_gas_day() {
    type Time = fn(Date, u32) -> String;
    let in_utc: Time =
        |day, hour| format!("{} {}:00", day.add_days(if hour < 10 { -1 } else { 0 }), (hour + 14) % 24);
    let ways: [(&str, Time); 6] = [
        ("Date,Time", |day, hour| format!("{day},{hour:02}:00-{:02}:00", hour + 1)),
        ("Date,Hour ending", |day, hour| format!("{day},{hour}:00 - {}:00", hour + 1)),
        ("Calendar date,Time", |day, hour| format!("{day},{hour}:00")),
        ("Date,Time", |day, hour| {
            format!("{day},{}{}", (hour + 11) % 12 + 1, if hour < 12 { "am" } else { "pm" })
        }),
        ("Interval end", |day, hour| format!("{day} {}:00", hour + 1)),
        ("Timestamp (UTC)", in_utc),
    ];
    for (header, time) in ways {
        let rows = hourly("2011-07-01", "2011-07-05", |day, hour| {
            format!("{},{}", time(day, hour), with_spike("2011-07-03")(day, hour))
        });
        let analysis = analysed(format!("{header},GJ\n{rows}"), "");
        assert_eq!(analysis["peak_hour"], serde_json::json!(["2011-07-02", 24, "35"]), "{header}");
    }
}

#[test]
fn two_meters_side_by_side_are_not_taken_for_repeats() {
    let rows = hourly("2011-07-01", "2011-07-03", |day, hour| {
        format!("5400000017,A,{day} {hour}:00,5\n5400000017,B,{day} {hour}:00,5")
    });
    run(&format!("capacity - {SITE}"), format!("MIRN,Meter,Timestamp,GJ\n{rows}"))
        .asks("Meters 'A' and 'B' have rows for the same days");
}
