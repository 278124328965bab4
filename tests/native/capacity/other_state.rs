//! A network in another state, described only by the data files in `tests/data/other-state`.

use gas_tariff_capacity::{CapacityOptions, analyse};

use super::support::*;

#[test]
fn gas_days_follow_the_networks_time_zone_and_start_hour() {
    let catalogue = westgas();
    // 05:00 and 06:00 on 2 March in the west.
    let hours = "timestamp,gj\n2026-03-01T21:00Z,1\n2026-03-01T22:00Z,2\n";
    let read = read_with(&catalogue, hours, "network=westgas", None);
    let days: Vec<_> = read.unwrap().days.iter().map(|(date, day)| format!("{date} {}", day.gas)).collect();
    assert_eq!(days, ["2026-03-01 1", "2026-03-02 2"]);
}

#[test]
fn contract_years_can_be_calendar_years() {
    let catalogue = westgas();
    let gas = (0..365).map(|day| gj(if day == 300 { "90" } else { "50" }));
    let year = daily(date("2026-01-01"), gas);
    let analysis =
        analyse(&catalogue, &year, &request("network=westgas mdq=100"), &CapacityOptions::default()).unwrap();
    let next = analysis.next_year.unwrap();
    assert_eq!((next.year.to_string(), next.with_interval_metering), ("2027".into(), Some(gj("90"))));

    // 2027 has X = -0.10. With no inflation, a day and a GJ are $1.10 + $11.00.
    let request =
        "network=westgas tariff=volume from=2027-03-01 to=2027-03-01 gj=1 estimate=true cpi=2026-27:0";
    assert_eq!(quote_with(&catalogue, request).unwrap().ex_gst.to_string(), "12.10");
}
