//! What a site's rows show together. Any 92 days of 2011-12 cost 96.52 with 5 GJ, and 97.06 with 130 m³.

use crate::support::*;

const FIRST: &str = "2011-07-01,2011-09-30";
const SECOND: &str = "2011-10-01,2011-12-31";
const METER: &str = "--heating-value 38.5 --pressure-factor 1.0109";

/// The amounts of some rows, which must be the same in either order.
#[track_caller]
fn amounts(header: &str, rows: &[&str], flags: &str) -> Vec<String> {
    let forwards = price(format!("{header}\n{}\n", rows.join("\n")), flags).ex_gst();
    let rows: Vec<_> = rows.iter().rev().copied().collect();
    let backwards = price(format!("{header}\n{}\n", rows.join("\n")), flags).ex_gst();
    assert!(forwards.iter().eq(backwards.iter().rev()), "{forwards:?} {backwards:?}");
    forwards
}

#[test]
fn a_duplicate_is_left_out_an_overlap_is_asked_about_and_a_gap_is_noted() {
    let file = format!(
        "Site,From,To,MJ\nBakery,{FIRST},5000\nMill,{FIRST},5000\nBAKERY,{FIRST},5000\n\
         Bakery,2012-03-31,2012-06-30,5000\nMill,2011-09-21,2011-12-21,5000\n"
    );
    let ran = price(&file, "");
    assert_eq!(ran.while_asking("Rows 3 and 6 both charge 'Mill'"), ["96.52", "", "", "96.52", ""]);
    insta::assert_snapshot!(ran.report);
    assert_eq!(price(&file, "--row 6=skip").ex_gst(), ["96.52", "96.52", "", "96.52"]);
    assert_eq!(price(&file, "--row doubtful=keep").ex_gst(), ["96.52", "96.52", "", "96.52", "96.52"]);
    assert_eq!(price(&file, "--row 3-4,6=keep").ex_gst(), ["96.52"; 5]);
    let alone = price(&file, "--no-row-checks");
    assert!(alone.ex_gst() == ["96.52"; 5] && !alone.err.contains("Rows to check"));
}

#[test]
fn rows_in_order_get_no_warning() {
    for file in [
        format!("Site,From,To,MJ\nBakery,{SECOND},5000\nMill,{FIRST},5000\nBakery,{FIRST},5000\n"),
        format!("From,To,MJ\n{FIRST},5000\n{FIRST},5000\n"),
        format!("Customer,Address,From,To,MJ\nChain,1 High St,{FIRST},5000\nChain,9 Low Rd,{FIRST},5000\n"),
        format!("MIRN,Site,From,To,MJ\n5400000017,Shop,{FIRST},5000\n5400000025,Shop,{FIRST},5000\n"),
        format!(
            "Site,From,To,MJ,Service\nBakery,{FIRST},5000,\nBakery,2011-08-01,2011-08-01,,Disconnection\n"
        ),
    ] {
        let ran = price(&file, "");
        assert!(ran.status == 0 && !ran.err.contains('!'), "{file}{}", ran.err);
    }
}

#[test]
fn a_day_that_two_periods_share_is_asked_about() {
    for site in ["Site", "Comment"] {
        let file = format!(
            "{site},Start,End,MJ\nBakery,2011-07-04,2011-10-04,5000\nBakery,2011-10-04,2012-01-04,5000\n"
        );
        assert_eq!(price(&file, "").while_asking("--column End=day_after"), ["", ""]);
        // 93 days and 5 GJ are 51.5127 + 45.559.
        assert_eq!(price(&file, "--column End=to").ex_gst(), ["97.07"; 2]);
        let fixed = price(&file, "--column End=day_after");
        assert_eq!(fixed.ex_gst(), ["96.52"; 2]);
        assert!(!fixed.err.contains("Rows to check"));
    }
}

#[test]
fn an_actual_read_replaces_the_estimates_for_its_days() {
    let row = |period: &str, kind: &str, gas: u32| format!("Bakery,{period},{kind},{gas}");
    let header = "Site,From,To,Read type,MJ";
    for (estimate, actual) in [("Estimated", "Actual"), ("E", "A"), ("S", "C"), ("est.", "")] {
        assert_eq!(
            amounts(header, &[&row(FIRST, estimate, 7000), &row(FIRST, actual, 5000)], ""),
            ["", "96.52"]
        );
    }
    assert_eq!(
        amounts("Site,From,To,Estimated?,MJ", &[&row(FIRST, "Y", 7000), &row(FIRST, "N", 5000)], ""),
        ["", "96.52"]
    );
    assert_eq!(
        amounts("Site,From,To,MJ", &[&format!("Mill,{FIRST},7000E"), &format!("Mill,{FIRST},5000")], ""),
        ["", "96.52"]
    );
    // 184 days and 10 GJ are 101.9176 + 91.118.
    let half_year = "2011-07-01,2011-12-31";
    assert_eq!(
        amounts(header, &[&row(FIRST, "E", 1), &row(SECOND, "E", 1), &row(half_year, "A", 10_000)], ""),
        ["", "", "193.04"]
    );
    assert_eq!(
        amounts(header, &[&row(half_year, "E", 1), &row(FIRST, "A", 5000), &row(SECOND, "A", 5000)], ""),
        ["", "96.52", "96.52"]
    );
    let partly = format!(
        "{header}
{}
{}
",
        row(half_year, "E", 10_000),
        row(FIRST, "A", 5000)
    );
    assert_eq!(price(partly, "").while_asking("both charge 'Bakery'"), ["", ""]);
    assert_eq!(amounts(header, &[&row(FIRST, "E", 5000), &row(SECOND, "A", 5000)], ""), ["96.52"; 2]);

    let file = format!("{header}\n{}\n{}\n", row(FIRST, "E", 7000), row(FIRST, "A", 5000));
    let ran = price(&file, "");
    assert_eq!(column(&ran.out, "note")[0], "This estimate is replaced by row 3, and is not in the totals.");
    assert_says(&ran.err, "Rows in 2 = 1 priced + 0 skipped + 1 replaced + 0 failed Excluding GST $96.52");
    assert_says(
        &price(&file, "--no-row-checks").err,
        "a read that a later one replaces is still in the totals",
    );
    assert_says(
        &run("controls allgas 2011-12 --tariff volume --reads -", &file).out,
        "volume,,Base charge,92,day",
    );
}

#[test]
fn a_read_replaces_only_its_own_meters() {
    let rows = [format!("5400000017,M1,{FIRST},E,5000"), format!("5400000017,M2,{FIRST},A,5000")];
    let file = format!("MIRN,Meter number,From,To,Read type,MJ\n{}\n", rows.join("\n"));
    assert_eq!(price(&file, "").while_asking("two meters of one MIRN"), ["", ""]);
    assert_eq!(price(&file, "--row 2,3=keep").ex_gst(), ["96.52"; 2]);
}

#[test]
fn the_markets_correction_replaces_the_read_that_starts_with_it() {
    // 91 days and 8.749 GJ are 50.4049 + 79.7191.
    let header =
        "NMI,Previous_Read_Date,Current_Read_Date,Consumed_Energy,Type_of_Read,Adjustment_Reason_Code";
    let correction = "5400000017,2011-07-04,2011-10-03,8749,A,OR";
    for earlier in ["2011-10-03,13124,E,NC", "2011-10-03,13124,A,NC", "2011-10-05,13124,A,NC"] {
        assert_eq!(
            amounts(header, &[&format!("5400000017,2011-07-04,{earlier}"), correction], ""),
            ["", "130.12"]
        );
    }
    let longer = format!("{header}\n5400000017,2011-07-04,2011-11-03,13124,A,NC\n{correction}\n");
    assert_says(&price(longer, "").err, "gap 5400000017 3 and 2 4 October 2011 to 3 November 2011");
    let twice = format!("{header}\n{}\n{correction}\n", correction.replace("8749", "9000"));
    assert_eq!(price(twice, "").ex_gst(), ["", "130.12"]);
}

#[test]
fn a_reading_below_an_estimate_is_not_a_rollover() {
    // 260 m³ is 10,119 MJ: 101.9176 + 92.2023 for the 184 days.
    let header = "Site,From,To,Read type,Previous reading,Current reading";
    let rows = |[start, estimate, actual]: [u32; 3]| {
        [format!("Flat,{FIRST},E,{start},{estimate}"), format!("Flat,{SECOND},A,{estimate},{actual}")]
    };
    for (readings, dials, expected) in [
        ([4000, 4300, 4260], "", ["", "194.12"]),
        ([4000, 4300, 4260], "--dials 4", ["", "194.12"]),
        ([9800, 100, 60], "--dials 4", ["", "194.12"]),
        ([9700, 100, 9960], "--dials 4", ["", "194.12"]),
        ([9800, 9930, 60], "--dials 4", ["97.06", "97.06"]),
    ] {
        let [estimate, actual] = rows(readings);
        assert_eq!(amounts(header, &[&estimate, &actual], &format!("{METER} {dials}")), expected);
    }
    let flags = format!("{METER} --dials 4");
    price(format!("{header}\n{}\n", rows([4000, 4300, 3990]).join("\n")), &flags)
        .asks("The reading in row 3 is below the one before it");
    let unmarked = price(format!("From,To,Previous reading,Current reading\n{SECOND},4300,4260\n"), &flags);
    assert_eq!(unmarked.while_asking("most of the way round its dials"), [""]);
}

#[test]
fn a_log_prices_each_reading_from_the_one_before() {
    for header in ["Read date,Meter reading", "Date,Reading", "Reading date,Index (m3)"] {
        let log = ["30/06/2011,4000", "30/09/2011,4130", "31/12/2011,4260"];
        assert_eq!(amounts(header, &log, METER), ["", "97.06", "97.06"]);
    }
    let two_sites = ["A,30/06/2011,4000", "B,30/09/2011,10", "A,30/09/2011,4130", "B,31/12/2011,140"];
    assert_eq!(amounts("Site,Date,Reading", &two_sites, METER), ["", "", "97.06", "97.06"]);
    let too_high = ["30/06/2011,4000", "30/09/2011,4300E", "31/12/2011,4260"];
    assert_eq!(amounts("Date,Reading", &too_high, METER), ["", "", "194.12"]);
    let turned = ["30/06/2011,9900", "30/09/2011,30"];
    assert_eq!(amounts("Date,Reading", &turned, &format!("{METER} --dials 4")), ["", "97.06"]);

    let log = |rows: &str| price(format!("Date,Reading\n30/06/2011,4000\n{rows}\n"), METER);
    assert_eq!(log("30/09/2011,4130\n30/09/2011,4130").ex_gst(), ["", "97.06", ""]);
    log("30/09/2011,4130\n30/09/2011,4135").asks("Rows 3 and 4 have different readings");
    log("30/09/2011,3000").asks("below the previous one");
    let missed = log("30/09/2011,\n31/12/2011,4260");
    assert_eq!(
        (missed.status, column(&missed.out, "ex_gst")),
        (1, vec!["".into(), "".into(), "194.12".into()])
    );
    price("Date,Reading\n30/06/2011,4000\n", "--no-row-checks").asks("each row needs the one before it");
}

#[test]
fn rows_far_apart_are_seen_together_on_any_number_of_threads() {
    let others: String = (0..6000).map(|site| format!("site {site},{FIRST},A,0\n")).collect();
    let file = format!(
        "Site,From,To,Read type,MJ\nMill,{FIRST},E,9000\n{others}Mill,{FIRST},A,0\nsite 0,{FIRST},A,0\n"
    );
    let [one, four] = [1, 4].map(|threads| price(&file, &format!("--threads {threads}")));
    assert!((&one.out, &one.err) == (&four.out, &four.err));
    // 6,001 × 50.96
    assert_says(&four.err, "1 replaced + 0 failed + 1 repeated Excluding GST $305,810.96");
    assert_says(&four.err, "duplicate site 0 3 and 6004");
}

#[test]
fn one_owners_sites_do_not_replace_each_other() {
    for (header, places) in [
        ("Customer,Outlet", ["Logan", "Ipswich"]),
        ("Site,Unit", ["4A", "4B"]),
        ("Site,Serial", ["X1", "X2"]),
        ("Site,Tenant", ["Ann", "Bo"]),
        ("Site,Tenant name", ["Ann", "Bo"]),
        ("Site,Sub meter ID", ["X1", "X2"]),
        ("Site,Account no", ["X1", "X2"]),
        ("Site,Shop no", ["1", "2"]),
        ("Site,Meter,Serial", ["1,X1", "1,X2"]),
    ] {
        let rows =
            [format!("Chain,{},{FIRST},E,5000", places[0]), format!("Chain,{},{FIRST},A,5000", places[1])];
        assert_eq!(
            amounts(&format!("{header},From,To,Read type,MJ"), &[&rows[0], &rows[1]], ""),
            ["96.52"; 2],
            "{header}"
        );
    }
    let rows = [format!("Chain,101,{FIRST},E,7000"), format!("Chain,102,{FIRST},A,5000")];
    assert_eq!(amounts("Customer,Invoice no,From,To,Read type,MJ", &[&rows[0], &rows[1]], ""), ["", "96.52"]);
}

#[test]
fn a_log_takes_flags_for_its_start_and_says_where_it_is_cut() {
    let flags = format!("{METER} --previous-read-date 30/6/2011 --previous-index 4000");
    assert_eq!(amounts("Date,Reading", &["30/09/2011,4130", "31/12/2011,4260"], &flags), ["97.06"; 2]);
    let past_zero = ["30/06/2011,9700", "30/09/2011,100E", "31/12/2011,9960"];
    assert_eq!(amounts("Date,Reading", &past_zero, &format!("{METER} --dials 4")), ["", "", "194.12"]);
    let exchanged =
        "Site,Meter,Date,Reading\nA,M1,30/6/2011,0\nA,M1,31/7/2011,1\nA,M2,31/8/2011,0\nA,M2,30/9/2011,1\n";
    let ran = price(exchanged, METER);
    assert_says(&ran.err, "gap A 3 and 5 1 August 2011 to 31 August 2011");
    let checked = price("Date,Reading,MJ\n30/6/2011,4000,\n30/9/2011,4130,130\n", METER);
    assert_eq!(checked.while_asking("the meter readings give 5.06 GJ"), ["", ""]);
}

#[test]
fn two_meters_of_one_site_are_never_confused() {
    // The keys of these two numbers are the same when folded to 16 bits.
    let file = "site,meter,from,to,gj\nA,100001,2011-07-01,2011-09-30,5\nA,165536,2011-07-01,2011-09-30,5\n";
    let ran = price(file, "");
    assert_says(&ran.err, "second meter A 2 and 3");
    assert!(!ran.err.contains("duplicate"), "{}", ran.err);
}
