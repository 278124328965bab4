//! A network in another state, described only by the data files in `tests/data/other-state`.

use gas_tariff::Catalogue;
use gas_tariff::capacity::{MeterData, Options, analyse};
use gas_tariff::files::audit::{Audit, InvoiceDates};
use gas_tariff::files::columns::{Choices, Purpose, Run};
use gas_tariff::files::intervals;

use crate::support::*;

fn westgas() -> Catalogue {
    let text = |name| std::fs::read_to_string(data(&format!("other-state/{name}.toml"))).unwrap();
    let mut catalogue = with(schedule_file("other-state/schedule.toml"));
    catalogue.load_arrangement(toml::from_str(&text("arrangement")).unwrap()).unwrap();
    catalogue.load_calendar(toml::from_str(&text("calendar")).unwrap()).unwrap();
    catalogue
}

#[test]
fn its_own_terms_and_holidays_set_an_invoices_deadlines() {
    let catalogue = westgas();
    let invoice = "network,tariff,from,to,gj,billed_ex_gst\nwestgas,volume,2026-04-01,2026-04-30,7,100\n";
    let mut invoice = table(invoice, Purpose::Invoice, &Choices::default()).unwrap();
    let mut audit = Audit::new(request(""), None);
    let audited =
        audit.run(&catalogue, &mut invoice, &Run::default(), &mut |_| Ok(()), &mut |_| Ok(())).unwrap();
    assert!(audited.is_clean());
    // Ten days after 22 May is Monday 1 June, a holiday there.
    let dates = InvoiceDates::parse("2026-05-22", "", "2026-07-01", "").unwrap();
    let text = audited.document(&catalogue, &dates).to_csv();
    for expected in [
        "Pay in full by,29 May 2026",
        "Claim by,22 November 2027",
        "the 90-day bank bill rate",
        "an A rating",
    ] {
        assert_says(&text, expected);
    }
}

#[test]
fn its_own_time_zone_and_hour_cut_the_gas_days() {
    let catalogue = westgas();
    // 05:00 and 06:00 on 2 March in the west.
    let hours = "timestamp,gj\n2026-03-01T21:00Z,1\n2026-03-01T22:00Z,2\n";
    let mut hours = table(hours, Purpose::Intervals, &Choices::default()).unwrap();
    let gas_days = catalogue.gas_days("westgas");
    let read = intervals::read(&catalogue, &mut hours, &Default::default(), &gas_days, &Run::default());
    let days: Vec<_> = read.unwrap().days.iter().map(|(date, day)| format!("{date} {}", day.gas)).collect();
    assert_eq!(days, ["2026-03-01 1", "2026-03-02 2"]);
}

#[test]
fn its_years_are_the_calendars() {
    let catalogue = westgas();
    let gas = (0..365).map(|day| gj(if day == 300 { "90" } else { "50" }));
    let year = MeterData::daily(date("2026-01-01"), gas);
    let analysis =
        analyse(&catalogue, &year, &request("network=westgas mdq=100"), &Options::default()).unwrap();
    let next = analysis.next_year.unwrap();
    assert_eq!((next.year.to_string(), next.with_interval_metering), ("2027".into(), Some(gj("90"))));

    // 2027 has X = -0.10. With no inflation, a day and a GJ are $1.10 + $11.00.
    let request =
        "network=westgas tariff=volume from=2027-03-01 to=2027-03-01 gj=1 estimate=true cpi=2026-27:0";
    assert_eq!(quote_with(&catalogue, request).unwrap().ex_gst.to_string(), "12.10");
}
