//! Moving rates from one year to the next, and estimates.

use gas_tariff_model::tariff::Schedule;
use gas_tariff_model::value::Decimal;
use gas_tariff_pricing::escalation::{Step, changes, vary};
use gas_tariff_report::changes_section;

use crate::support::*;

fn rates(schedule: &Schedule, tariff: usize) -> Vec<String> {
    schedule.tariffs[tariff]
        .charges
        .iter()
        .flat_map(|charge| charge.rows())
        .map(|row| row.rate.to_string())
        .collect()
}

/// The worst miss against the 2014-15 notice, in percent, and how many rates were compared.
fn miss(first_x: Option<&str>) -> (Decimal, usize) {
    let mut schedule = shipped("Allgas 2011-12");
    for cpi in ["1.58", "2.50", "2.75"] {
        let mut step = step(&schedule, cpi);
        first_x.filter(|_| cpi == "1.58").into_iter().for_each(|x| step.set_x(&schedule, None, x).unwrap());
        schedule = vary(&SHIPPED, &schedule, &step).unwrap();
    }
    let pairs: Vec<_> = changes(&schedule, &shipped("Allgas 2014-15"), SHIPPED.reference())
        .into_iter()
        .filter_map(|change| change.old.zip(change.new))
        .collect();
    (
        pairs
            .iter()
            .map(|(ours, notice)| ((ours.0 - notice.0) / notice.0 * Decimal::ONE_HUNDRED).abs())
            .max()
            .unwrap(),
        pairs.len(),
    )
}

#[test]
fn three_yearly_variations_reproduce_the_2014_15_notice() {
    let (worst, count) = miss(None);
    assert_eq!(count, 67);
    assert!(worst <= decimal("0.04"), "{worst}%");
    assert_eq!(miss(Some("-0.05")).0.round_dp(1), decimal("3.8"));
}

#[test]
fn each_arrangement_has_its_own_formula_and_rounding() {
    let base = shipped("Allgas 2006-07");
    let varied = vary(&SHIPPED, &base, &step(&base, "10")).unwrap();
    // × 1.1, and for demand × (1.1 − 0.002), to two decimals.
    assert_eq!(rates(&varied, 0), ["0.42", "9.08", "6.66", "4.24"]);
    assert_eq!(rates(&varied, 1)[..2], ["1.64", "76.45"]);

    let base = shipped("Envestra 2011-12");
    let varied = vary(&SHIPPED, &base, &step(&base, "2")).unwrap();
    // × 1.02 × 1.0904. Services × 1.02: 9.588 to ten cents, and 65.28 to the dollar.
    assert_eq!(rates(&varied, 0), ["0.40", "26.28", "18.76", "8.92"]);
    assert_eq!(
        varied.services.iter().map(|service| service.rate.to_string()).collect::<Vec<_>>(),
        ["9.60", "65.00", "65.00"]
    );
}

#[test]
fn an_estimate_is_labelled_and_shows_each_years_factor() {
    // 179.5/176.7 × 1.0915 = 1.108796: 0.5539 becomes 0.6142,
    // and 9.1118 becomes 10.1031, plus 0.1057 of carbon.
    let bill =
        quote("network=allgas tariff=volume from=2012-07-01 to=2012-07-10 gj=10 estimate=true").unwrap();
    assert_eq!((bill.ex_gst.to_string().as_str(), bill.estimated), ("108.23", true));
    assert_says(bill.derivation()[0], "CPI 1.58% (179.5/176.7); haulage × 1.108796 (X = -0.0915)");
    assert!(gas_tariff_report::bill_csv(&bill).lines().skip(1).all(|row| row.contains(",estimated,")));

    // FRC is dropped: 0.429 × 166.2/162.2 = 0.440 a day, with GST.
    let bill = quote(
        "network=allgas tariff=volume from=2020-07-01 to=2020-07-10 gj=0 rates_of=2009-10 estimate=true",
    )
    .unwrap();
    assert_eq!(bill.inc_gst.to_string(), "4.40");
    assert_says(&bill.notes.join(" "), "'Provisional FRC charge' of 2008-09 is not carried forward");

    let bill = quote(
        "network=allgas tariff=volume from=2027-07-01 to=2027-07-10 gj=0 estimate=true cpi=2027-28:3.1",
    )
    .unwrap();
    assert_says(&bill.notes.join(" "), "arrangement ended on 30 June 2016");
    assert_says(
        bill.derivation().last().unwrap(),
        "2027-28: CPI 3.1% (as entered); haulage × 1.031000 (CPI alone)",
    );
    assert!(
        !quote("network=allgas tariff=volume from=2011-07-01 to=2011-07-10 gj=0 estimate=true")
            .unwrap()
            .estimated
    );
}

#[test]
fn changes_list_new_rates_beside_old_ones() {
    let old = &shipped("Allgas 2011-12");
    let new = vary(&SHIPPED, old, &Step::after(&SHIPPED, old)).unwrap();
    let changes = changes_section(&SHIPPED, old, &new);
    // 0.5539 × 179.5 / 176.7 × 1.0915 = 0.61416, and 0.6142 / 0.5539 = 1.10886.
    assert_eq!(rows(&changes)[0], ["volume", "Base charge", "0.5539", "0.6142", "+10.89%", "$/day"]);
    assert_eq!(changes.table.unwrap().headings[2..4], ["2011-12", "2012-13"]);
}
