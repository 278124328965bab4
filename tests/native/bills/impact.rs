//! Bill impact. On Allgas volume a day costs 0.5539 and a GJ 9.1118 in 2011-12, and 0.7062 and 11.7306 in
//! 2014-15, up to 1.7 GJ a day.

use std::collections::BTreeMap;
use std::fmt::Write;

use serde_json::Value;

use crate::support::*;

const YEARS: &str = "--before 2011-12 --after 2014-15";
const THREE: &str = "sites before_ex_gst after_ex_gst";

/// Each row is 100 days. Before: 64.50, 73.61, 966.57 and 55.39. After: 82.35, 94.08, 1243.68 and 70.62.
const BILLS: &str = "site,segment,from,to,gj
Flat,Homes,2011-07-01,2011-10-08,1
Shop,Business,2011-07-01,2011-10-08,100
flat,homes,2011-10-09,2012-01-16,2
Empty,,2011-07-01,2011-10-08,0
";

fn impact(file: &str, flags: &str) -> Ran {
    run(&format!("impact - --network allgas --tariff volume {flags}"), file)
}

fn groups(answer: &Value, fields: &str) -> Vec<String> {
    answer["groups"].as_array().unwrap().iter().map(|group| picked(group, fields)).collect()
}

#[test]
fn sites_and_groups_add_up_rounded_rows() {
    let answer = impact(BILLS, &format!("{YEARS} --by Segment --json")).json(0);
    assert_eq!(picked(&answer, THREE), "3 1160.07 1490.73");
    let expected = ["Business 1 966.57 1243.68", "Homes 1 138.11 176.43", " 1 55.39 70.62"];
    assert_eq!(groups(&answer, &format!("name {THREE}")), expected);
    // Four rows of 70.62 - 55.39 are fixed.
    assert_eq!(picked(&answer, "fixed_change usage_change change_percent pay_more"), "60.92 269.74 28.5 3");
    assert_eq!(picked(&answer["biggest_rises"][1], "site change_ex_gst"), "Flat 38.32");
    assert_eq!(groups(&impact(BILLS, &format!("{YEARS} --json")).json(0), "name sites"), ["Allgas Volume 3"]);
}

#[test]
fn the_report_by_group() {
    insta::assert_snapshot!(impact(BILLS, &format!("{YEARS} --by Segment")).out);
}

#[test]
fn a_tariff_file_can_be_either_side_and_shows_losers_as_well_as_winners() {
    // A day rises from 0.5539 to 1, and a GJ falls from 9.1118 to 8.
    let proposal = shipped("Allgas 2011-12").to_toml().replace("0.5539", "1").replace("9.1118", "8");
    let folder = Folder::of(&[("bills.csv", BILLS), ("new.toml", &proposal)]);
    let command = "impact @bills.csv --network allgas --tariff volume --before 2011-12 --after @new.toml";
    let answer = folder.run(&format!("{command} --by #2 --json")).json(0);
    assert_eq!(picked(&answer, "after_ex_gst pay_more pay_less"), "1224.00 2 1");
    assert_eq!(groups(&answer, "name change_percent"), ["Business -6.9", "Homes 62.2", " 80.5"]);
    assert_eq!(picked(&answer["biggest_falls"][0], "site change_ex_gst"), "Shop -66.57");
    let bands = answer["bands"].as_array().unwrap().iter().zip(answer["histogram"].as_array().unwrap());
    let filled: Vec<_> =
        bands.filter(|(_, sites)| **sites != 0).map(|(band, _)| band.as_str().unwrap()).collect();
    assert_eq!(filled, ["-20% to 0%", "+60% to +80%", "+80% to +100%"]);

    assert_eq!(folder.run(&format!("{command} -o @sites.csv")).status, 0);
    assert_eq!(column(&folder.read("sites.csv"), "change_ex_gst"), ["85.89", "-66.57", "44.61"]);
}

#[test]
fn a_row_that_fails_on_one_side_is_in_neither_total() {
    let file = "site,network,tariff,zone,from,to,gj\nA,allgas,volume,,2011-07-01,2011-10-08,1\n\
        B,atco,B3,,2026-01-01,2026-03-31,1\nC,allgas,volume,,2011-07-01,2011-10-08,lots\n";
    let answer = impact(file, &format!("{YEARS} --json")).json(1);
    assert_eq!(picked(&answer, &format!("{THREE} rows_failed")), "1 64.50 82.35 2");
    insta::assert_snapshot!(impact(file, YEARS).out);
}

#[test]
fn a_replaced_estimate_is_not_counted_and_a_site_may_be_in_two_groups() {
    let file = "site,plan,from,to,gj,read_type\nA,old,2011-07-01,2011-10-08,9,estimated\n\
        A,old,2011-07-01,2011-10-08,1,actual\nA,new,2011-10-09,2012-01-16,2,actual\n";
    let answer = impact(file, &format!("{YEARS} --by plan --json")).json(0);
    assert_eq!(picked(&answer, THREE), "1 138.11 176.43");
    assert_eq!(groups(&answer, "name sites before_ex_gst"), ["new 1 73.61", "old 1 64.50"]);
}

#[test]
fn a_comparison_that_cannot_be_made_says_why() {
    let flags = [
        "--before 2011-12 --after 2014-15 --by segmnt",
        "--before 2011-12 --after 2031-32",
        "--before last --after 2014-15",
    ];
    insta::assert_snapshot!(refusals(flags.map(|flags| impact(BILLS, flags))));
}

#[test]
fn each_row_that_names_no_site_is_a_site() {
    let unnamed = impact(
        "from,to,gj\n2011-07-01,2011-10-08,1\n\
        2011-07-01,2011-10-08,2\n",
        &format!("{YEARS} --json"),
    );
    assert_eq!(unnamed.json(0)["sites"], 2);
    assert_says(&unnamed.out, "No site is named in 2 rows");
}

/// Enough rows for several chunks, with sites and groups that come again in each.
#[test]
fn a_long_shuffled_file_agrees_with_whole_number_arithmetic() {
    let (mut file, mut seed) = ("mirn,group,from,to,mj\n".to_owned(), 7_u64);
    let mut expected = BTreeMap::<u64, [u64; 2]>::new();
    for (from, to) in [("2011-07-01", "2011-10-08"), ("2011-10-09", "2012-01-16")] {
        for site in (0..8000_u64).map(|at| at * 7919 % 8000) {
            seed = seed * 48_271 % 2_147_483_647;
            let (mj, group) = (1000 + seed % 169_000, site % 7);
            writeln!(file, "{},g{group},{from},{to},{mj}", 5_400_000_000 + site).unwrap();
            let sums = expected.entry(group).or_default();
            for (sum, (day, gj)) in sums.iter_mut().zip([(5539, 91_118), (7062, 117_306)]) {
                *sum += (100 * day * 1000 + mj * gj + 50_000) / 100_000;
            }
        }
    }
    let answer = impact(&file, &format!("{YEARS} --by group --json --threads 2")).json(0);
    let dollars = |cents: u64| format!("{}.{:02}", cents / 100, cents % 100);
    let mut found = groups(&answer, "name before_ex_gst after_ex_gst");
    found.sort();
    let line = |(group, [before, after]): (&u64, &[u64; 2])| {
        format!("g{group} {} {}", dollars(*before), dollars(*after))
    };
    assert_eq!(found, Vec::from_iter(expected.iter().map(line)));
    let in_bands: u64 = answer["histogram"].as_array().unwrap().iter().filter_map(Value::as_u64).sum();
    assert_eq!((answer["sites"].as_u64(), in_bands), (Some(8000), 8000));
}

#[test]
fn a_customer_is_one_site_unless_a_column_shows_two_places() {
    let file = "Customer,Quarter,from,to,gj\nA,1,2011-07-01,2011-10-08,1\nA,2,2011-10-09,2012-01-16,2\n";
    for file in [file, &price(file, "").out] {
        assert_eq!(impact(file, &format!("{YEARS} --json")).json(0)["sites"], 1);
    }
    let copied = file.replacen("\nA,", "\nA\u{a0}B,", 1).replace("\nA,", "\nA B,");
    assert_eq!(impact(&copied, &format!("{YEARS} --json")).json(0)["sites"], 1);
    let rows = impact(&file.replace("Quarter", "Address"), &format!("{YEARS} -o -")).out;
    assert_eq!(column(&rows, "site"), ["A, 1", "A, 2"]);
}
