//! Cells that are easy to misread. Each is read correctly, or the user is asked.
//!
//! From July to September 2011, 92 days cost 50.9588. With 5 GJ that is 96.52, and with 250 GJ 2,101.41.

use super::support::*;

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
fn one_odd_cell_never_changes_how_the_others_are_read() {
    let tabs = "From\tTo\tMJ\n1/07/2011\t30/09/2011\t250,000\n1/07/2011\t30/09/2011\t12,34\n";
    price(tabs, "")
        .asks("Only row 3 ('12,34') has a decimal comma, which would change how row 2 ('250,000')");
    assert_eq!(column(&price(tabs, "--decimal-mark point").out, "ex_gst"), ["2101.41", ""]);
    price("From;To;GJ\n1/07/2011;30/09/2011;4,217\n1/07/2011;30/09/2011;1.5\n", "")
        .asks("Only row 3 ('1.5') has a decimal point");
    price("From,To,GJ\n1/7/2011,1/10/2011,5\n7/1/2011,9/30/2011,5\n", "")
        .asks("Only row 3 ('9/30/2011') has month-first dates");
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
    price(format!("From,To,Usage (m3)\n{QUARTER},130\n"), "").asks("Enter the heating value");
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
    let twice = price(price(price(format!("From,To,GJ\n{QUARTER},5\n"), "").out, "").out, "");
    assert_eq!((twice.ex_gst(), column(&twice.out, "note")), (vec!["96.52".into()], vec![String::new()]));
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
    for file in [
        "From,To,Days,MJ
1/7/2011,1/10/2011,92,5000
",
        "From,To,Days,MJ
14/7/2011,14/10/2011,92,5000
",
    ] {
        assert_eq!(price(file, "").while_asking("is the date in column 'To' charged?"), [""]);
        assert_eq!(price(file, "--column To=day_after").ex_gst(), ["96.52"]);
    }
    let far_out = format!(
        "From,To,Days,MJ
{QUARTER},31,5000
"
    );
    assert_eq!(price(&far_out, "").while_asking("cover 92 days, but it says 31"), [""]);
    assert_eq!(price(&far_out, "--row 2=keep").ex_gst(), ["96.52"]);
}

#[test]
fn invisible_characters_are_ignored() {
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
    assert_says(&price("From,To,MJ\n2011-08-01 09:00 CET,2011-08-31,2000\n", "").err, "was not recognised");
    assert_says(
        &price("From,To,TZ,MJ\n2011-08-01 09:00,2011-08-31,CET,2000\n", "").err,
        "'CET' in column 'TZ' is not known",
    );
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
fn a_stray_quote_is_found_though_the_row_in_it_has_a_problem_of_its_own() {
    for row in [format!("Smith, J,{QUARTER},20"), "B,1/7/2011,,20".into()] {
        price(format!("Site,From,To,GJ,Notes\nA,{QUARTER},10,\"\n{row},\"\n"), "").asks("quote");
    }
}

#[test]
fn a_number_is_asked_about_only_where_it_could_be_a_thousand_times_out() {
    let file = |header: &str, separator: &str, figure: &str| {
        format!("from,to,{header}\n2011-07-01,2011-09-30,").replace(',', separator) + figure
    };
    for (header, separator, figure) in
        [("gj", ",", "5.000"), ("gj", "\t", "5.000"), ("mj", "\t", "5,000"), ("mj", ",", "\"5,000\"")]
    {
        let ran = price(file(header, separator, figure), "");
        assert!(ran.ex_gst() == ["96.52"] && !ran.err.contains('!'), "{}", ran.err);
    }
    assert_eq!(price(file("gj", ";", "5,000"), "").ex_gst(), ["96.52"]);
    for (header, figure, mark) in
        [("gj", "5.000", "point"), ("mj", "5.000", "comma"), ("mj", "5,000", "point")]
    {
        let file = file(header, ";", figure);
        assert_eq!(price(&file, "").while_asking("a decimal comma or a decimal point"), [""]);
        assert_eq!(price(&file, &format!("--decimal-mark {mark}")).ex_gst(), ["96.52"]);
    }
}

#[test]
fn dates_that_are_bills_only_with_the_month_first_are_asked_about() {
    // 3 July to 2 October, or 7 March to 10 February.
    let file = "From,To,GJ\n7/3/2011,10/2/2011,5\n";
    assert_eq!(price(file, "").while_asking("day-first dates or month-first dates"), [""]);
    assert_eq!(price(file, "--date-order mdy").ex_gst(), ["96.52"]);
    let day_first = price("From,To,GJ\n3/7/2011,2/10/2011,5\n", "");
    assert!(day_first.ex_gst() == ["96.52"] && !day_first.err.contains('!'));
}
