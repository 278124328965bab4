//! Comparing a bill across years, zones, tariffs and amounts of gas.

use gas_tariff_forms::compare::{Across, Comparison};
use gas_tariff_forms::overview::change_for_a_home;
use gas_tariff_model::tariff::GstBasis;
use gas_tariff_pricing::Request;
use gas_tariff_pricing::catalogue::Rates;

use crate::support::*;

const SITE: &str = "network=allgas tariff=volume from=2011-07-01 to=2011-07-10 gj=10";

fn compare(request: &Request) -> Comparison<'_> {
    Comparison::new(&SHIPPED, request, GstBasis::Excluded, false).unwrap()
}

#[test]
fn years_are_compared_on_one_gst_basis_and_split_by_component() {
    let request = request(SITE);
    let mut comparison = compare(&request);
    let rows = rows(&comparison.side_by_side(Across::Years).unwrap());
    // Against 5.539 + 91.118. 2006-07 is (3.80 + 82.50) / 1.1, and 2014-15 is 7.062 + 117.306.
    assert_eq!(rows[0], ["2006-07", "$78.45", "-$18.21", "-$2.08", "-$16.12"]);
    assert_eq!(rows[3], ["2014-15 (proposed)", "$124.37", "+$27.71", "+$1.52", "+$26.19"]);
}

#[test]
fn the_curve_marks_block_edges() {
    let request = request(SITE);
    let section = compare(&request).cost_curve().unwrap();
    // 5.539 + 17 × 9.1118
    assert!(rows(&section).contains(&vec!["17".into(), "$160.44".into(), "Block edge".into()]));
    assert_eq!(section.chart.unwrap().marks.len(), 1);
}

#[test]
fn volume_is_set_against_demand_around_the_class_boundary() {
    let request = request(SITE);
    let section = compare(&request).volume_against_demand(100, &["DZ01".into()]).unwrap();
    // Volume: 366 × 0.5539 + 622.2 × 9.1118 + 3,037.8 × 6.6813 + 6,340  × 4.7342.
    // Demand: 366 × (79.51 + 1.14 × 2.1645).
    assert_eq!(rows(&section)[5], ["10,000", "27.4", "1.14", "$56,183.37", "$30,003.78"]);
    assert_says(&section.warnings[0].message, "The distributor assigns the class");
}

#[test]
fn demand_is_priced_in_each_zone_that_the_site_may_be_in() {
    let request = request(SITE);
    let mut comparison = compare(&request);
    let section = comparison.volume_against_demand(100, &["DZ04".into(), "DZ06".into()]).unwrap();
    assert_eq!(section.table.as_ref().unwrap().headings[3..], ["Volume", "Demand, DZ04", "Demand, DZ06"]);
    assert_eq!(section.headline.as_ref().unwrap().figure, rows(&section)[5][4..].join(" to "));
}

#[test]
fn a_site_is_compared_only_with_tariffs_that_it_could_be_on() {
    let names = |typed: &str, is_home| {
        let request = request(&format!("{SITE} mdq=60 mhq=5 {typed}"));
        let mut comparison = Comparison::new(&SHIPPED, &request, GstBasis::Excluded, is_home).unwrap();
        Vec::from_iter(
            rows(&comparison.side_by_side(Across::Tariffs).unwrap()).into_iter().map(|row| row[0].clone()),
        )
    };
    assert_eq!(names("network=envestra tariff=R zone=brisbane", false), ["Tariff R (domestic)"]);
    assert_eq!(names("zone=DZ01", true), ["Volume"]);
    assert_eq!(
        names("network=envestra tariff=C zone=brisbane", false),
        ["Tariff C (commercial)", "Tariff D (demand) (not for this usage)"]
    );
}

/// 92 × 0.5539 + 156.4 × 9.1118 + 93.6 × 6.6813 = 2,101.414.
const QUARTER_OF_VOLUME: &str = "network=allgas tariff=volume from=2011-07-01 to=2011-09-30 gj=250";

/// 31 × (15 × 2.1645 + 145.645 + 75 × 0.6218) = 31 × 224.7475 = 6,967.1725.
const DEMAND: &str = "network=allgas tariff=demand zone=DZ01 from=2011-07-01 to=2011-07-31 mdq=200 mhq=15";

#[test]
fn a_bill_is_compared_across_zones_years_and_tariffs() {
    let request = request(DEMAND);
    let mut comparison = compare(&request);
    let zones = comparison.side_by_side(Across::Zones).unwrap();
    assert_eq!(rows(&zones).len(), 10);
    assert_eq!(row_starting(&zones, "DZ01")[1..3], ["$6,967.17", "$0.00"]);
    // 31 × (15 × 3.0795 + 238.025 + 75 × 1.3566) = 11,964.8375.
    assert_eq!(row_starting(&zones, "DZ02")[1..3], ["$11,964.84", "+$4,997.67"]);
    assert!(zones.chart.is_some());

    let years = comparison.side_by_side(Across::Years).unwrap();
    let names: Vec<_> = rows(&years).iter().map(|row| row[0].clone()).collect();
    assert_eq!(names, ["2006-07", "2008-09", "2011-12", "2014-15 (proposed)"]);

    // The volume tariff needs gas, which the request lacks.
    let tariffs = comparison.side_by_side(Across::Tariffs).unwrap();
    assert_eq!((rows(&tariffs).len(), tariffs.warnings.len()), (1, 1));
}

#[test]
fn the_cost_curve_and_the_class_comparison_have_the_right_totals() {
    let request = request(QUARTER_OF_VOLUME);
    let mut comparison = compare(&request);
    let curve = comparison.cost_curve().unwrap();
    // 92 × 0.5539 = 50.9588, and the first block adds 156.4 × 9.1118 = 1,425.08552.
    assert_eq!(row_starting(&curve, "0")[1], "$50.96");
    assert_eq!(row_starting(&curve, "156.4")[1..], ["$1,476.04", "Block edge"]);
    assert_eq!(row_starting(&curve, "250")[1..], ["$2,101.41", "Your usage"]);
    assert!(curve.chart.is_some());

    // The MDQ is 10,000 / 365 / 50% and the MHQ a 24th of that.
    // Volume: 366 × 0.5539 + 622.2 × 9.1118 + 3,037.8 × 6.6813 + 6,340 × 4.7342 = 56,183.3705.
    // Demand: 366 × (2.28 × 2.1645 + 79.51 + 4.8 × 0.8818) = 32,456.0382.
    let classes = comparison.volume_against_demand(50, &["DZ01".into()]).unwrap();
    assert_eq!(row_starting(&classes, "10,000")[1..], ["54.8", "2.28", "$56,183.37", "$32,456.04"]);
}

#[test]
fn a_leap_day_is_not_taken_for_a_change_in_price() {
    let (old, same) = (shipped("Allgas 2011-12"), moved("Allgas 2011-12", "2012-07-01", "2013-06-30"));
    let change = change_for_a_home(&Rates::of(SHIPPED.clone()), &old, &same).unwrap();
    assert_eq!(change.headline.unwrap().unit, "or $0.00 a year, including GST");
}

#[test]
fn a_comparison_says_which_totals_are_minimums() {
    let site =
        request("network=envestra tariff=D zone=brisbane from=2011-07-01 to=2011-07-31 mdq=100 gj=6200");
    let curve = compare(&site).cost_curve().unwrap();
    // 13,210.10 + 3,100 × 15.
    assert_eq!(row_starting(&curve, "100"), ["100", "$59,710.10", "Your usage. Minimum"]);
    assert_eq!(curve.headline.as_ref().unwrap().to_string(), "Minimum: $59,710.10");
    assert_says(&curve.headline.unwrap().sentence, "A 10% lower MDQ would add");
    assert_says(&rows(&compare(&site).side_by_side(Across::Zones).unwrap())[0][0], "(minimum)");
}
