//! Files that invite a wrong reading. Each must come out right, or ask.
//!
//! From July to September 2011, 92 days cost 50.9588. With 5 GJ that is 96.52, and with 250 GJ 2,101.41.

use crate::support::*;

const QUARTER: &str = "1/07/2011,30/09/2011";
const METER: &str = "--heating-value 38.5 --pressure-factor 1.0109";

#[test]
fn a_stray_quote_never_swallows_rows() {
    for rows in [
        format!("\"Joe's 6 inch,{QUARTER},250,\nCafe,{QUARTER},250,\n\"Laundry\",{QUARTER},250,\n"),
        format!("Joe,{QUARTER},250,\"6 inch\nCafe,{QUARTER},250,8 inch\"\n"),
    ] {
        price(format!("Site,From,To,GJ,Pipe\n{rows}"), "").asks("Row 2 opens a quote");
    }
    price(format!("From,To,GJ,\"Pipe\n{QUARTER},250,8\"\n{QUARTER},250,\n"), "").asks("Row 1 opens a quote");
    let address =
        format!("Site,From,To,GJ\n\"Unit 1, 5 High St,\nWest End, Qld, 4101, Australia\",{QUARTER},250\n");
    assert_says(&price(address, "").err, "Excluding GST $2,101.41");
}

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
        assert_eq!(ran.ex_gst(), ["2101.41"], "{label}");
        assert_says(&ran.err, "Skipped row 3 (a total)");
        assert_says(&ran.err, "Rows in 2 = 1 priced + 1 skipped + 0 replaced + 0 failed");
    }
    let by_region = file(&[("North Total", 10), ("Mill", 5), ("Cafe", 5)]);
    assert_eq!(by_region.ex_gst(), ["96.52"; 2]);
    for name in ["Total Tools", "Totally Baked", "Teetotal", "Total Eden (Darra) Pty Ltd"] {
        assert_eq!(file(&[("Bakery", 250), (name, 250)]).ex_gst(), ["2101.41"; 2], "{name}");
    }
    let unsure = file(&[("Bakery", 250), ("Fuel Total", 5)]);
    assert_eq!(unsure.ex_gst(), ["2101.41", "96.52"]);
    assert_says(&unsure.err, "Row 3 ('Fuel Total') is read as a site");
}

#[test]
fn an_estimate_is_priced_only_where_there_is_no_actual() {
    for header in ["Actual GJ,Est GJ", "Usage (GJ),Estimated usage (GJ)"] {
        let ran = price(format!("From,To,{header}\n{QUARTER},250,99\n{QUARTER},,5\n"), "");
        assert_eq!(ran.ex_gst(), ["2101.41", "96.52"]);
        assert_eq!(column(&ran.out, "note"), ["", "The gas is from an estimated read."]);
    }
    assert_eq!(price(format!("From,To,Est GJ\n{QUARTER},250\n"), "").ex_gst(), ["2101.41"]);
    let marked =
        price("Period,GJ\n1 Jul - 30 Sep 2011,250\nJul-Sep 2011,250E\nJul-Sep 2011,250 GJ (est.)\n", "");
    assert_eq!(marked.ex_gst(), ["2101.41"; 3]);
    assert_says(&marked.err, "Estimated reads 2 of those priced");
    price(format!("From,To,GJ\n{QUARTER},250X\n"), "").asks("'250X' is not a number");
}

#[test]
fn one_odd_cell_never_changes_how_the_others_are_read() {
    let tabs = "From\tTo\tMJ\n1/07/2011\t30/09/2011\t250,000\n1/07/2011\t30/09/2011\t12,34\n";
    price(tabs, "").asks("Row 3 ('12,34') has a decimal comma, which would change how row 2 ('250,000')");
    assert_eq!(column(&price(tabs, "--decimal-mark point").out, "ex_gst"), ["2101.41", ""]);
    price("From;To;GJ\n1/07/2011;30/09/2011;4,217\n1/07/2011;30/09/2011;1.5\n", "")
        .asks("the only decimal point");
    price("From,To,GJ\n1/7/2011,1/10/2011,5\n7/1/2011,9/30/2011,5\n", "").asks("the only month-first date");
    // 3 July to 2 October.
    let told = price("From (mm/dd/yyyy),To (mm/dd/yyyy),GJ\n7/3/2011,10/2/2011,5\n", "");
    assert_eq!(told.ex_gst(), ["96.52"]);
}

#[test]
fn a_meters_unit_is_used_wherever_it_is_written() {
    // 50 × 2.832 × 38.5 × 1.0109 = 5,511 MJ
    for (header, cells) in [
        ("Previous reading,Current reading,Units", "1200,1250,100 cu ft"),
        ("Previous reading,Current reading,UOM", "1200,1250,Imperial"),
        ("Previous reading (ccf),Current reading (ccf)", "1200,1250"),
        ("Previous reading,Current reading", "1200 ccf,1250 ccf"),
        ("Usage,Unit", "50,100 cu ft"),
    ] {
        assert_eq!(
            price(format!("From,To,{header}\n{QUARTER},{cells}\n"), METER).ex_gst(),
            ["101.17"],
            "{header}"
        );
    }
    // 130 × 38.5 × 1.0109 = 5,060 MJ
    for (header, cells) in
        [("Usage (m3)", "130"), ("Volume m³", "130"), ("Usage", "130 m3"), ("Usage,Unit", "130,m3")]
    {
        assert_eq!(
            price(format!("From,To,{header}\n{QUARTER},{cells}\n"), METER).ex_gst(),
            ["97.06"],
            "{header}"
        );
    }
    for (header, cells, words) in [
        ("Previous reading,Current reading,Units", "1200,1250,cu ft", "not cubic metres or hundreds"),
        ("Previous reading (m3),Current reading (m3),Meter unit", "1200,1250,I", "both metric and imperial"),
        ("Usage (GJ),Unit", "250,kWh", "is not the one in the header"),
        ("Usage,Unit", "250,GJ/day", "is not MJ, GJ or TJ"),
        ("Usage (m3)", "-1", "cannot be negative"),
    ] {
        price(format!("From,To,{header}\n{QUARTER},{cells}\n"), METER).asks(words);
    }
    price(format!("From,To,Usage (m3)\n{QUARTER},130\n"), "").asks("Give the heating value");
}

#[test]
fn an_unknown_value_in_a_column_that_pricing_can_do_without_is_only_a_note() {
    for (header, cell) in
        [("Read type", "Guess"), ("Read day", "Monday"), ("Days", "lots"), ("Correction", "Y")]
    {
        let ran = price(format!("From,To,GJ,{header}\n{QUARTER},5,{cell}\n"), "");
        assert_eq!(ran.ex_gst(), ["96.52"]);
        assert_says(&column(&ran.out, "note")[0], &format!("'{cell}'"));
    }
    assert_says(
        &price(format!("From,To,GJ,Peak GJ\n{QUARTER},5,1\n"), "").err,
        "Column 'Peak GJ' has a unit of gas",
    );
    let twice = price(price(price(format!("From,To,GJ\n{QUARTER},5\n"), "").out, "").out, "");
    assert_eq!((twice.ex_gst(), column(&twice.out, "note")), (vec!["96.52".into()], vec![String::new()]));
}

#[test]
fn a_row_of_data_is_never_the_header() {
    let rows = "Consumption,5000,2011-10-01T00:00:00+10:00,2011-12-31T23:59:59+10:00\n\
        Consumption,5000,2011-07-01T00:00:00+10:00,2011-09-30T23:59:59+10:00\n";
    let by_number = "--column #2=mj --column #3=from --column #4=to";
    for (header, flags) in [
        ("Usage Type,Amount Used,From (date/time),To (date/time)\n", "--unit mj"),
        ("Kind,How much,Since,Till\n", by_number),
        ("", by_number),
    ] {
        assert_eq!(price(format!("{header}{rows}"), flags).ex_gst(), ["96.52"; 2], "{header}");
    }
    price(rows, "").asks("Row 1 holds data, so the file has no header");
}

#[test]
fn a_second_row_of_header_is_used() {
    for (header, gas) in [
        ("Site,Billing period,,Usage\n,From,To,MJ", "5000"),
        ("Site,Start,End,Gas used\nname,date,date,(GJ)", "5"),
        (",,,MJ\nSite,From,To,Usage", "5000"),
        ("Site,Period,,Actual,Estimated\n,From,To,GJ,GJ", "5,99"),
    ] {
        let row = format!("Mill,{QUARTER},{gas}");
        assert_eq!(
            price(format!("{header}\n{row}\n{header}\n{row}\n"), "").ex_gst(),
            ["96.52"; 2],
            "{header}"
        );
    }
    price(format!("From,To,Usage\n,,kWh\n{QUARTER},5\n"), "--unit mj").asks("'Usage kWh'");
    price(format!("From,To,GJ\n{QUARTER},5\nFrom,To,MJ\n{QUARTER},5000\n"), "")
        .asks("Row 3 is a second header");
    let reworded =
        price(format!("From,To,GJ\n{QUARTER},5\nStart date,End date,Usage (GJ)\n{QUARTER},5\n"), "");
    assert_eq!(reworded.ex_gst(), ["96.52"; 2]);
}

#[test]
fn a_time_is_used_where_it_shows_a_date_to_be_an_instant() {
    // August with 2 GJ is 17.1709 + 18.2236.
    let midnights = "Start,End,MJ\n2011-07-31T14:00:00.000Z,2011-08-31T14:00:00.000Z,2000\n";
    price(midnights, "").asks("Mark the column as day_after");
    assert_eq!(price(midnights, "--column End=day_after").ex_gst(), ["35.39"]);
    for file in [
        "Start,End,MJ\n2011-07-31T14:00:00Z,2011-08-31T13:59:59Z,2000\n",
        "Start (UTC),End (UTC),MJ\n2011-07-31 14:00,2011-08-31 13:59,2000\n",
        "Start,End,MJ\n2011-08-01T00:00:00Z,2011-08-31T23:59:59Z,2000\n",
        "Start,End,MJ\n1/8/2011 8:00,1/9/2011 8:00,2000\n",
        "Start,End (exclusive),MJ\n1/8/2011,1/9/2011,2000\n",
        "Start,End,MJ\nAug-11,Aug-11,2000\n",
    ] {
        assert_eq!(price(file, "").ex_gst(), ["35.39"], "{file}");
    }
}

#[test]
fn a_date_and_a_count_of_days_make_a_period() {
    for (header, date) in [
        ("Read date", "30/09/2011"),
        ("To", "30/09/2011"),
        ("From", "1/07/2011"),
        ("Previous read date", "30/06/2011"),
    ] {
        let ran = price(format!("{header},Number of days,Usage (MJ)\n{date},92,5000\n"), "");
        assert_eq!(ran.ex_gst(), ["96.52"], "{header}");
    }
    price("Read date,Days,MJ\n30/09/2011,91.5,5000\n", "").asks("'91.5' is not a number of days");
    let differs = price("From,To,Days,MJ\n1/7/2011,1/10/2011,92,5000\n", "");
    assert_says(&differs.err, "The dates give 93 days, which are what is priced, but the row counts '92'");
    assert_says(&differs.err, "Every period ends on the first of a month");
}

#[test]
fn invisible_marks_are_passed_over() {
    let file = "From,To,GJ\n\u{200e}1/\u{200e}07/\u{200e}2011,30/09/2011\u{200b},250\u{202c}\n";
    assert_eq!(price(file, "").ex_gst(), ["2101.41"]);
}

#[test]
fn read_day_comes_from_a_flag_or_a_column() {
    // Under `previous`, the 92 days end on 30 June. Under `current`, the last day has no schedule.
    let dates = "Previous read date,Current read date,GJ";
    assert_eq!(price(format!("{dates}\n31/3/2012,1/7/2012,5\n"), "--read-day previous").ex_gst(), ["96.52"]);
    let ran = price(format!("{dates},read_day\n31/3/2012,1/7/2012,5,previous\n31/3/2012,1/7/2012,5,\n"), "");
    assert_eq!(column(&ran.out, "ex_gst"), ["96.52", ""]);
}

#[test]
fn a_time_zone_is_used_wherever_it_is_written() {
    // August with 2 GJ, as above.
    for file in [
        "From (UTC+10),To (UTC+10),MJ\n2011-08-01 09:00,2011-08-31 17:00,2000\n",
        "From (GMT-07:00),To (GMT-07:00),MJ\n2011-07-31 09:00,2011-08-30 17:00,2000\n",
        "From,To,MJ\n2011-07-31 15:00-07:00,2011-08-31 06:00-07:00,2000\n",
        "From,To,MJ\n2011-07-31 14:00:00 +0000 UTC,2011-08-31 13:00:00 +0000 UTC,2000\n",
        "From,To,Time zone,MJ\n2011-07-31 14:00,2011-08-31 13:00,UTC,2000\n",
        "Period,MJ\n2011-07-31T14:00:00Z/2011-08-31T14:00:00Z,2000\n",
        "To,From,MJ\n1/9/2011 8:00,1/8/2011 8:00,2000\n",
    ] {
        assert_eq!(price(file, "").ex_gst(), ["35.39"], "{file}");
    }
    assert_says(&price("From,To,MJ\n2011-08-01 09:00 CET,2011-08-31,2000\n", "").err, "is not understood");
    assert_says(
        &price("From,To,TZ,MJ\n2011-08-01 09:00,2011-08-31,CET,2000\n", "").err,
        "'CET' in row 2 is not known",
    );
}

#[test]
fn a_total_under_another_name_is_skipped_or_pointed_out() {
    let with = |label: &str| {
        price(
            format!(
                "Site,From,To,GJ\nMill,{QUARTER},5\nMill,1/10/2011,31/12/2011,5\n\
                 {label},1/7/2011,31/12/2011,10\n"
            ),
            "",
        )
    };
    for label in ["YTD", "All sites", "Sum of GJ", "Mill Result", "Total for Mill"] {
        assert_eq!(with(label).ex_gst(), ["96.52"; 2], "{label}");
    }
    for label in ["", "Both quarters"] {
        assert_says(&with(label).err, "1 possible total");
    }
    assert_eq!(price(format!("Site,From,To,GJ\nMill,{QUARTER},5\nTotal Gas,,,5\n"), "").ex_gst(), ["96.52"]);
    for name in ["Total All Sports", "Total For Pets", "Total Usage"] {
        let file =
            format!("MIRN,Site,From,To,GJ\n5400000017,Cafe,{QUARTER},250\n5400000025,{name},{QUARTER},5\n");
        assert_eq!(price(file, "").ex_gst(), ["2101.41", "96.52"], "{name}");
    }
}

#[test]
fn data_that_is_not_read_is_pointed_out() {
    let two_tables = price(format!("From,To,GJ\n{QUARTER},250\nSite,From,To,GJ\nCafe,{QUARTER},5\n"), "");
    assert_says(&two_tables.err, "Row 2 looks like data, but is above the header in row 3");
    assert_says(&price(format!("From,To,GJ,Est GJ\n{QUARTER},0,5\n"), "").err, "its estimate is not used");
}

#[test]
fn a_clean_file_is_not_remarked_on_for_its_other_columns() {
    for (header, cells) in [
        ("Unit", "Flat 3B"),
        ("Unit", "M"),
        ("Quality", "Good"),
        ("TZ", "Europe/Paris"),
        ("Volume,UOM", "130,m3"),
        ("Comment,Invoice date,Due date", "\"Meter changed\nok\",1/10/2011,15/10/2011"),
    ] {
        let ran = price(format!("From,To,GJ,{header}\n{QUARTER},5,{cells}\n"), "");
        assert!(ran.err.contains("Excluding GST $96.52") && !ran.err.contains('!'), "{header}: {}", ran.err);
    }
    assert_eq!(price(format!("From,To,GJ\n,,GJ\n{QUARTER},5\n"), "").ex_gst(), ["96.52"]);
    let flats: String =
        (1..).zip([1, 1, 2, 1]).map(|(flat, gas)| format!("Flat {flat},{QUARTER},{gas}\n")).collect();
    assert!(!price(format!("Site,From,To,GJ\n{flats}"), "").err.contains('!'));
}

#[test]
fn a_row_that_totals_nothing_is_priced() {
    for name in ["All sites", "Total usage", "July total", "Sum"] {
        assert_eq!(price(format!("Site,From,To,GJ\n{name},{QUARTER},5\n"), "").ex_gst(), ["96.52"], "{name}");
        let below = price(format!("Site,From,To,GJ\nMill,1/10/2011,31/12/2011,5\n{name},{QUARTER},5\n"), "");
        assert_eq!(below.ex_gst(), ["96.52"; 2], "{name}");
    }
}

#[test]
fn a_rows_unit_is_not_taken_for_that_of_any_figure_before_it() {
    for (header, cells) in [("Cost", "20,MJ"), ("Invoice", "4417,kWh"), ("Address", "1 High St,m3")] {
        let ran = price(format!("From,To,Usage (GJ),{header},Unit\n{QUARTER},500,{cells}\n"), "");
        assert_eq!((ran.status, column(&ran.out, "ex_gst")), (1, vec![String::new()]), "{header}");
        assert_says(&ran.err, "is not the one in the header");
    }
}

#[test]
fn a_rate_under_a_header_is_asked_about() {
    price(format!("From,To,Usage (GJ)\n,,per day\n{QUARTER},1\n"), "").asks("'Usage (GJ) per day'");
}

#[test]
fn a_stray_quote_is_found_though_the_row_in_it_has_a_fault_of_its_own() {
    for row in [format!("Smith, J,{QUARTER},20"), "B,1/7/2011,,20".into()] {
        price(format!("Site,From,To,GJ,Notes\nA,{QUARTER},10,\"\n{row},\"\n"), "").asks("quote");
    }
}

#[test]
fn a_total_with_no_known_label_is_pointed_out_wherever_it_is() {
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

#[test]
fn three_decimals_are_doubted_only_where_they_could_be_thousands() {
    for (file, is_doubted) in [
        ("from,to,gj\n2011-07-01,2011-09-30,162.866\n", false),
        ("from\tto\tgj\n2011-07-01\t2011-09-30\t162.866\n", false),
        ("from\tto\tmj\n2011-07-01\t2011-09-30\t162.866\n", true),
        ("from;to;gj\n2011-07-01;2011-09-30;162.866\n", true),
    ] {
        assert_eq!(price(file, "").err.contains("could be read two ways"), is_doubted, "{file}");
    }
}

#[test]
fn pricing_a_priced_file_replaces_its_results() {
    for file in ["from,to,gj\n2011-07-01,2011-09-30,250\n", "From,Days,GJ\n2011-07-01,92,250\n"] {
        let once = price(file, "");
        assert_eq!(once.ex_gst(), ["2101.41"]);
        assert_eq!(price(&once.out, "").out, once.out);
    }
    let edited =
        "from,to,gj,days,ex_gst,gst,inc_gst,note,error,mine\n2011-07-01,2011-07-10,0,92,1,1,1,,,kept\n";
    assert_eq!(
        price(edited, "").out.lines().collect::<Vec<_>>(),
        [
            "from,to,gj,mine,days,ex_gst,gst,inc_gst,note,error",
            "2011-07-01,2011-07-10,0,kept,10,5.54,0.55,6.09,,"
        ]
    );
}

#[test]
fn column_choices_follow_their_headers_to_a_corrected_file_but_not_to_another() {
    use gas_tariff::files::columns::{Choices, Role};
    let headers = |text: &str| Vec::from_iter(text.split(' ').map(String::from));
    let choices =
        Choices { columns: vec![("#3".into(), Role::Mj)], header_row: Some(2), ..Choices::default() };
    let carried = |new| choices.carried_over(&headers("Start End Burnt"), &headers(new));
    assert_eq!(carried("Start End Burnt"), choices);
    assert_eq!(carried("Site Start End Burnt").columns, [("#4".to_owned(), Role::Mj)]);
    assert_eq!(carried("From To Burnt"), Choices::default());

    let in_gj = Choices { unit: Some(gas_tariff::value::GasUnit::Gj), ..Choices::default() };
    let carried = |new| in_gj.carried_over(&headers("Start End Usage"), &headers(new));
    assert_eq!(carried("Site Start End Usage"), in_gj);
    assert_eq!(carried("Start End Consumption"), Choices::default());
}
