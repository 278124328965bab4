use gas_tariff::compare::{Across, Comparison};
use gas_tariff::document::Section;
use gas_tariff::tariff::GstBasis;

use crate::support::*;

const SITE: &str = "network=allgas tariff=volume from=2011-07-01 to=2011-07-10 gj=10";

fn rows(section: &Section) -> Vec<Vec<String>> {
    let rows = &section.table.as_ref().unwrap().rows;
    rows.iter().map(|row| row.iter().map(ToString::to_string).collect()).collect()
}

#[test]
fn years_are_compared_on_one_gst_basis_and_split_by_component() {
    let request = request(SITE);
    let mut comparison = Comparison::new(&SHIPPED, &request, GstBasis::Excluded).unwrap();
    let rows = rows(&comparison.side_by_side(Across::Years).unwrap());
    // Against 5.539 + 91.118. 2006-07 is (3.80 + 82.50) / 1.1, and 2014-15 is 7.062 + 117.306.
    assert_eq!(rows[0], ["2006-07", "$78.45", "-$18.21", "-$2.08", "-$16.12"]);
    assert_eq!(rows[3], ["2014-15 (proposed)", "$124.37", "+$27.71", "+$1.52", "+$26.19"]);
}

#[test]
fn the_curve_marks_block_edges() {
    let request = request(SITE);
    let section = Comparison::new(&SHIPPED, &request, GstBasis::Excluded).unwrap().cost_curve().unwrap();
    // 5.539 + 17 × 9.1118
    assert!(rows(&section).contains(&vec!["17".into(), "$160.44".into(), "Block edge".into()]));
    assert_eq!(section.chart.unwrap().marks.len(), 1);
}

#[test]
fn volume_is_set_against_demand_around_the_class_boundary() {
    let request = request(SITE);
    let section =
        Comparison::new(&SHIPPED, &request, GstBasis::Excluded).unwrap().volume_against_demand(100).unwrap();
    // Volume: 366 × 0.5539 + 622.2 × 9.1118 + 3,037.8 × 6.6813 + 6,340  × 4.7342.
    // Demand: 366 × (79.51 + 1.14 × 2.1645).
    assert_eq!(rows(&section)[5], ["10,000", "27.4", "1.14", "$56,183.37", "$30,003.78"]);
    assert_says(&section.warnings[0], "The distributor assigns the class");
}

#[test]
fn demand_is_priced_in_each_zone_that_the_site_may_be_in() {
    let request = request(SITE);
    let mut comparison = Comparison::new(&SHIPPED, &request, GstBasis::Excluded).unwrap();
    let section = comparison.volume_against_demand_in(100, &["DZ04".into(), "DZ06".into()]).unwrap();
    assert_eq!(section.table.as_ref().unwrap().headings[3..], ["Volume", "Demand, DZ04", "Demand, DZ06"]);
    assert_eq!(section.headline.as_ref().unwrap().figure, rows(&section)[5][4..].join(" to "));
}

#[test]
fn a_site_is_compared_only_with_tariffs_that_it_could_be_on() {
    let names = |typed: &str, is_home| {
        let request = request(&format!("{SITE} mdq=60 mhq=5 {typed}"));
        let mut comparison =
            Comparison::new(&SHIPPED, &request, GstBasis::Excluded).unwrap().for_visitor(is_home);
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
