//! A file's total is right, or it is withheld.
//!
//! In 2011-12 a day costs 0.5539, and gas 9.1118 a GJ up to 1.7 GJ a day and then 6.6813. So 92 days cost
//! 50.9588, and come to 96.52 with 5 GJ, 1,144.37 with 120 GJ, 1,767.35 with 200 GJ and 2,101.41 with 250 GJ.

use crate::support::*;

pub const FIRST: &str = "2011-07-01,2011-09-30";
pub const SECOND: &str = "2011-10-01,2011-12-31";
pub const METER: &str = "--heating-value 38.5 --pressure-factor 1.0109";

/// A run that gives this total, and asks nothing.
#[track_caller]
pub fn assert_total(ran: &Ran, total: &str) {
    assert_eq!(ran.status, 0, "{}", ran.err);
    assert_says(&ran.err, &format!("Excluding GST ${total} "));
}

/// The amounts of a file while it asks about these words. Each answer that it offers must settle that.
#[track_caller]
pub fn asked(file: &str, flags: &str, words: &str) -> Vec<String> {
    let ran = price(file, flags);
    let question = ran.report.lines().skip_while(|line| !line.contains(words) || !line.starts_with("  1. "));
    let answers = question.skip(1).take_while(|line| line.starts_with("      "));
    let answers: Vec<_> = answers.map(|line| &line[line.find(": --").unwrap() + 2..]).collect();
    assert!(!answers.is_empty(), "{}", ran.err);
    for answer in answers {
        let answered = price(file, &format!("{flags} {}", answer.replace('\'', "")));
        let is_same =
            answered.report.lines().any(|line| line.starts_with("  1. ") && ran.report.contains(line));
        assert!(answered.status < 2 && !is_same, "{answer}: {}", answered.err);
    }
    ran.while_asking(words)
}

#[test]
fn an_exact_duplicate_keeps_its_row_and_has_no_amount() {
    let ran = price(format!("site,from,to,gj\nBakery,{FIRST},250\nBakery,{FIRST},250.0\n"), "");
    assert_total(&ran, "2,101.41");
    assert_eq!(column(&ran.out, "note"), ["", "This row repeats row 2, and is not in the totals."]);
    // A special read is 18.96.
    let service = "Bakery,2011-08-01,2011-08-01,,Special read\n";
    assert_total(&price(format!("site,from,to,gj,service\n{service}{service}"), ""), "18.96");
}

#[test]
fn rows_that_differ_in_any_cell_are_not_proved_to_be_duplicates() {
    let file = format!("customer,depot,from,to,gj\nChain,North,{FIRST},5\nChain,South,{FIRST},5\n");
    assert_eq!(asked(&file, "", "both charge 'Chain'"), ["", ""]);
    assert_eq!(price(&file, "--column depot=site_detail").ex_gst(), ["96.52"; 2]);
    let no_names = price(format!("site,from,to,gj\n#N/A,{FIRST},5\n#N/A,{FIRST},5\n"), "");
    assert_eq!(no_names.ex_gst(), ["96.52"; 2]);
}

#[test]
fn a_total_with_no_label_is_left_out_above_or_below_its_rows() {
    let (rows, total) = (format!("Bakery,{FIRST},250\nCafe,{FIRST},120\n"), format!(",{FIRST},370\n"));
    for body in [format!("{rows}{total}"), format!("{total}{rows}")] {
        assert_total(&price(format!("site,from,to,gj\n{body}"), ""), "3,245.78");
    }
    let rounded = format!("site,from,to,gj\n{rows}{}", total.replace("370", "371"));
    assert_eq!(asked(&rounded, "", "is it their total?"), ["2101.41", "1144.37", ""]);
    let by_site = format!(
        "site,from,to,gj\nMill,{FIRST},5\nMill,{SECOND},5\n,2011-07-01,2011-12-31,10\n\
         Cafe,{FIRST},5\n,{FIRST},5\n,2011-07-01,2011-12-31,15\n"
    );
    assert_eq!(price(by_site, "").ex_gst(), ["96.52", "96.52", "", "96.52", "", ""]);
    let with_mirns =
        format!("mirn,from,to,gj\n5400000017,{FIRST},200\n5400000025,{FIRST},50\n5400000033,{FIRST},250\n");
    assert_eq!(price(with_mirns, "").ex_gst()[2], "2101.41");
}

#[test]
fn an_estimate_beside_an_actual_read_with_no_site_is_asked_about() {
    let file = format!("from,to,gj,read type\n{FIRST},250,E\n{FIRST},200,A\n");
    assert_eq!(asked(&file, "", "are the rows all one site's?"), ["", ""]);
    assert_total(&price(&file, "--rows-are one-site"), "1,767.35");
    assert_total(&price(&file, "--rows-are separate-sites"), "3,868.76");
}

#[test]
fn rows_with_no_site_are_doubted_only_if_they_look_repeated() {
    let year = format!("{FIRST},5\n{SECOND},250\n");
    let twice = format!("from,to,gj\n{year}{year}");
    assert_eq!(asked(&twice, "", "were they included twice?"), ["96.52", "2101.41", "", ""]);
    let history = format!("from,to,gj\n{year}{SECOND},250\n");
    assert_eq!(asked(&history, "", "are the rows all one site's?"), ["96.52", "", ""]);
    let two_sites = format!("from,to,gj\n{year}{FIRST},200\n{SECOND},120\n");
    assert_eq!(price(two_sites, "").ex_gst(), ["96.52", "2101.41", "1767.35", "1144.37"]);
}

#[test]
fn a_column_that_is_not_understood_is_no_part_of_a_sites_identity() {
    let july = "2011-07-01,2011-07-31";
    let file = format!(
        "Customer,Source,From,To,GJ,Read \
         type\nBakery,AEMO,{july},100,Estimated\nBakery,Visit,{july},90,Actual\n"
    );
    // 17.1709 + 52.7 × 9.1118 + 37.3 × 6.6813
    assert_total(&price(file, ""), "746.58");
}

#[test]
fn a_second_column_of_gas_is_used_or_asked_about() {
    assert_total(&price(format!("From,To,Estimated GJ,Measured GJ\n{FIRST},90,250\n"), ""), "2,101.41");
    let file = format!("From,To,GJ,Corrected_GJ\n{FIRST},90,250\n");
    assert_eq!(asked(&file, "", "has other amounts of gas"), [""]);
    assert_total(&price(&file, "--column Corrected_GJ=gj --column GJ=ignore"), "2,101.41");
}

#[test]
fn a_column_of_units_is_found_by_its_values() {
    // 50 × 2.832 × 38.5 × 1.0109 = 5,511 MJ, and 50.9588 + 50.2151.
    let imperial =
        format!("From,To,Register type,Previous reading,Current reading\n{FIRST},Imperial,1000,1050\n");
    assert_total(&price(imperial, METER), "101.17");
    assert_total(&price(format!("From,To,Usage,Measure\n{FIRST},5000,MJ\n"), ""), "96.52");
    let at_odds = format!("From,To,GJ,Measure\n{FIRST},5000,MJ\n");
    assert_eq!(asked(&at_odds, "", "is that the unit of the gas?"), [""]);
    let scaled = format!("From,To,Previous reading,Current reading,Multiplier\n{FIRST},1000,1050,10\n");
    assert_eq!(asked(&scaled, METER, "has a multiplier of '10'"), [""]);
}

#[test]
fn another_fuel_is_never_priced_as_gas() {
    let file = |header: &str| {
        format!(
            "Property Name,Meter Name,{header},Start Date,End Date,Usage/Quantity,Usage Units\n\
             Hall,Switchboard,Electric - Grid,2011-07-01,2011-07-31,90,GJ\n\
             Hall,Boiler,Natural Gas,2011-07-01,2011-07-31,40,GJ\n\
             Hall,Switchboard,Electric - Grid,2011-08-01,2011-08-31,85,GJ\n\
             Hall,Boiler,Natural Gas,2011-08-01,2011-08-31,45,GJ\n"
        )
    };
    // 17.1709 + 364.472, and 17.1709 + 410.031.
    let known = price(file("Meter Type"), "");
    assert_total(&known, "808.84");
    assert_says(&known.err, "row 2 ('Electric - Grid', which is not gas)");
    assert_eq!(asked(&file("Kind"), "", "which rows are not gas?"), [""; 4]);
    assert_total(&price(file("Kind"), "--column Kind=fuel"), "808.84");

    let gas: String = (0..2500).map(|site| format!("site {site},Gas,{FIRST},0\n")).collect();
    price(format!("site,Kind,from,to,gj\n{gas}last,Electricity,{FIRST},0\n"), "")
        .asks("which rows are not gas?");
}

#[test]
fn a_false_reading_is_never_used() {
    let log = |third: u32| {
        format!(
            "Date,Reading\n30/6/2011,4000\n31/7/2011,4040\n31/8/2011,{third}\n\
             30/9/2011,4125\n31/10/2011,4160\n"
        )
    };
    // 40, 85 and 35 m³ are 1,557, 3,308 and 1,362 MJ, in 31, 61 and 31 days.
    for (third, dials) in [(0, ""), (0, "--dials 4"), (41_250, "")] {
        let flags = format!("{METER} {dials}");
        assert_eq!(asked(&log(third), &flags, "cannot both be right"), ["", "31.36", "", "", "29.58"]);
        let mended = price(log(third), &format!("{flags} --row 4=skip"));
        assert_eq!(mended.ex_gst(), ["", "31.36", "63.93", "29.58"]);
        assert_says(&mended.err, "Including GST $137.36");
    }
    let chained =
        format!("Site,From,To,Previous reading,Current reading\nA,{FIRST},4040,0\nA,{SECOND},0,4125\n");
    assert_eq!(asked(&chained, METER, "is out of order"), ["", ""]);
}

#[test]
fn a_figure_hundreds_of_times_its_sites_others_is_asked_about() {
    let file = |unit: &str, first: &str, second: &str| {
        format!("site,from,to,{unit}\nCafe,{FIRST},250\nMill,{FIRST},{first}\nMill,{SECOND},{second}\n")
    };
    let in_mj = file("gj", "5000", "5");
    assert_eq!(asked(&in_mj, "", "Row 3 ('Mill') has 5000, which is hundreds"), ["2101.41", "", "96.52"]);
    assert_eq!(price(&in_mj, "--row 3=mj").ex_gst(), ["2101.41", "96.52", "96.52"]);
    assert_eq!(
        asked(
            &file("mj", "5000", "5.2").replace(",250", ",2500"),
            "",
            "hundreds of times less a day than the 5000 in row 3"
        )[1..],
        ["96.52", ""]
    );
    // A heater that is off in summer, and a site that is empty.
    for (first, second) in [("250", "5"), ("5", "0.01"), ("250", "0")] {
        assert_eq!(price(file("gj", first, second), "").status, 0);
    }
}

#[test]
fn a_like_second_sheet_is_read_and_another_is_asked_about() {
    let both = run("price workbooks/two-sheets.xlsx --network allgas --tariff volume", "");
    assert_total(&both, "4,202.82");
    let one = run("price workbooks/two-sheets.xlsx --network allgas --tariff volume --row Q2!2=skip", "");
    assert_total(&one, "2,101.41");
    run("price workbooks/two-sheets.xlsx --row 2=skip", "").asks("Name a row as Q1!2");
    let unlike = run("price files/workbook.xlsx", "");
    assert_eq!(unlike.while_asking("The figures in 'Vacant' may not belong").len(), 3);
}

#[test]
fn western_australia_charges_the_day_of_the_previous_read() {
    let file =
        "NMI,Previous_Read_Date,Current_Read_Date,Consumed_Energy\n5400000017,2026-10-01,2027-01-01,4000\n";
    assert_eq!(column(&run("price - --network atco --tariff B3", file).out, "inc_gst"), ["76.05"]);
}

#[test]
fn a_total_that_rests_on_the_least_overrun_is_called_a_minimum() {
    let file =
        "site,network,tariff,zone,from,to,mdq,gj\nMill,envestra,D,brisbane,2011-07-01,2011-07-31,100,6200\n";
    let priced = run("price -", file);
    assert_says(&priced.err, "This is a minimum");
    assert_eq!(column(&priced.out, "inc_gst"), ["65681.11"]);
    for command in ["impact - --before 2011-12 --after 2011-12", "forecast - --year 2011-12"] {
        assert_eq!(run(&format!("{command} --json"), file).json(0)["minimum"], true);
    }
}

#[test]
fn impact_and_forecast_list_the_same_rows_in_json() {
    let file = format!("site,from,to,gj\nCafe,{FIRST},5\nCafe,{FIRST},5\nMill,{FIRST},5\nMill,{FIRST},6\n");
    for (command, total) in [
        ("impact - --before 2011-12 --after 2014-15", "before_ex_gst"),
        ("forecast - --year 2011-12", "ex_gst"),
    ] {
        let json =
            |file: &str| run(&format!("{command} --network allgas --tariff volume --json"), file).json(1);
        let answer = json(&file);
        assert_eq!(picked(&answer, &format!("{total} complete rows_priced rows_failed")), "96.52 false 1 2");
        let lines = answer["rows_to_check"].as_array().unwrap().iter();
        assert_eq!(
            Vec::from_iter(lines.map(|line| picked(line, "what site rows"))),
            ["duplicate Cafe 2 and 3", "overlap Mill 4 and 5"]
        );
        assert_eq!(picked(&answer["questions"][0], "rows"), r#"["4","5"]"#);
        assert_eq!(answer["questions"][0]["answers"][0]["flags"], "--row 4=skip");

        let nothing = json(&format!("site,from,to,gj\nMill,{FIRST},5\nMill,{FIRST},6\n"));
        assert!(nothing[total].is_null() && nothing["questions"][0].is_object());
    }
}

#[test]
fn a_header_in_a_flag_is_quoted_for_the_shell() {
    let ran = price(format!("From,To,GJ,Joe's GJ; ls\n{FIRST},90,250\n"), "");
    assert_says(&ran.err, r"--column 'Joe'\''s GJ; ls=ignore'");
}
