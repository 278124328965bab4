//! Telling rows of totals from rows of data.
//!
//! From July to September 2011, 92 days cost 50.9588. With 5 GJ that is 96.52, and with 250 GJ 2,101.41.

use super::support::*;

#[test]
fn totals_that_carry_dates_are_skipped_and_listed() {
    let file = |names: &[(&str, u32)]| {
        let rows: String = names.iter().map(|(name, gas)| format!("{name},{QUARTER},{gas}\n")).collect();
        price(format!("Site,From,To,Usage (GJ)\n{rows}"), "")
    };
    for label in [
        "Bakery Total",
        "Total Bakery",
        "Total (all sites)",
        "Total:",
        "TOTAL",
        "Sub-total",
        "Bakery subtotal",
        "Total for the quarter",
        "July total",
        "Total 2011-12",
        "Grand Total",
    ] {
        let ran = file(&[("Bakery", 250), (label, 250)]);
        assert_eq!(ran.ex_gst().concat(), "2101.41", "{label}");
        assert!(
            ran.err.contains("Skipped row 3 (a total)") || ran.err.contains("leave out 1 total"),
            "{label}"
        );
        assert_says(&ran.err, "Rows in 2 = 1 priced + 1 skipped + 0 replaced + 0 failed");
    }
    let by_region = file(&[("North Total", 10), ("Mill", 5), ("Cafe", 5)]);
    assert_eq!(by_region.ex_gst(), ["", "96.52", "96.52"]);
    for name in ["Total Tools", "Totally Baked", "Teetotal", "Total Eden (Darra) Pty Ltd"] {
        assert_eq!(file(&[("Bakery", 250), (name, 250)]).ex_gst(), ["2101.41"; 2], "{name}");
    }
    let unsure = file(&[("Bakery", 250), ("Fuel Total", 5)]);
    assert_eq!(unsure.while_asking("Is row 3 ('Fuel Total') a summary of other rows"), ["2101.41", ""]);
}

#[test]
fn a_total_under_another_name_is_left_out() {
    let with = |label: &str| {
        price(
            format!(
                "Site,From,To,GJ\nMill,{QUARTER},5\nMill,1/10/2011,31/12/2011,5\n\
                 {label},1/7/2011,31/12/2011,10\n"
            ),
            "",
        )
    };
    for label in
        ["YTD", "All sites", "Sum of GJ", "Mill Result", "Total for Mill", "", "Both quarters", "Mill"]
    {
        assert_eq!(with(label).ex_gst(), ["96.52", "96.52", ""], "{label}");
    }
    for undated in ["Total Gas", ""] {
        assert_eq!(
            price(
                format!(
                    "Site,From,To,GJ
Mill,{QUARTER},5
{undated},,,5
"
                ),
                ""
            )
            .ex_gst(),
            ["96.52", ""]
        );
    }
    for name in ["Total All Sports", "Total For Pets", "Total Usage"] {
        let file =
            format!("MIRN,Site,From,To,GJ\n5400000017,Cafe,{QUARTER},250\n5400000025,{name},{QUARTER},5\n");
        assert_eq!(price(file, "").ex_gst(), ["2101.41", "96.52"], "{name}");
    }
}

#[test]
fn a_row_that_totals_nothing_is_priced_if_it_is_alone() {
    for name in ["All sites", "Total usage", "July total", "Sum"] {
        assert_eq!(price(format!("Site,From,To,GJ\n{name},{QUARTER},5\n"), "").ex_gst(), ["96.52"], "{name}");
        let below = format!("Site,From,To,GJ\nMill,1/10/2011,31/12/2011,5\n{name},{QUARTER},5\n");
        assert_eq!(price(&below, "").while_asking("or a site?"), ["96.52", ""], "{name}");
        assert_eq!(price(&below, "--row 3=keep").ex_gst(), ["96.52"; 2], "{name}");
    }
}

#[test]
fn a_total_with_no_known_label_is_asked_about_wherever_it_is() {
    for (header, names) in
        [("MIRN", ["5400000017", "5400000025", "ALL", "5400000033"]), ("Site", ["A", "B", "North", "C"])]
    {
        let rows: String = names
            .iter()
            .zip([10, 20, 30, 7])
            .map(|(name, gas)| format!("{name},{QUARTER},{gas}\n"))
            .collect();
        let ran = price(format!("{header},From,To,GJ\n{rows}"), "");
        assert_says(&ran.err, &format!("possible total {} 4", names[2]));
    }
}
