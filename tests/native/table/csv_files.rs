//! CSV files as people and programs usually save them.

use std::fs;

use gas_tariff_model::value::check_digit;

use super::support::*;

const CLEAN: [&str; 3] = ["2311.55", "97.71", "7279.13"];

fn clean() -> String {
    fs::read_to_string(data("files/clean.csv")).unwrap()
}

#[test]
fn the_sample_files_give_the_clean_result() {
    for name in [
        "clean.csv",
        "excel-au.csv",
        "semicolons-1252.csv",
        "unicode-text.txt",
        "us-dates.csv",
        "workbook.xlsx --sheet usage",
        "workbook-1904.xlsx --sheet usage",
    ] {
        let ran = run(&format!("price files/{name}"), "");
        assert_eq!((ran.status, column(&ran.out, "inc_gst")), (0, CLEAN.map(String::from).into()), "{name}");
        assert_says(&ran.out, "Café");
        assert_says(&ran.err, "Including GST $9,688.39");
    }
    assert_says(
        &run("price files/us-dates.csv", "").err,
        "read with month-first dates, because of row 2 ('9/30/2011')",
    );
    assert_says(
        &run("price files/workbook.xlsx", "").err,
        "Skipped row 9 (a total), 3 title rows and 1 blank row",
    );
    assert_eq!(column(&run("price files/workbook.xlsx --sheet vacant", "").out, "inc_gst"), ["15.84"]);
}

#[test]
fn the_markets_consumption_layout_bills_its_energy_column() {
    let ran = run("price files/market-consumption.csv --network allgas --tariff volume", "");
    assert_eq!((ran.status, column(&ran.out, "inc_gst")), (0, vec!["143.13".into(), "470.29".into()]));
    let changed = fs::read_to_string(data("files/market-consumption.csv"))
        .unwrap()
        .replace(",1400,", ",1500,")
        .replace("0017,1,", "0017,2,");
    let ran = run("price - --network allgas --tariff volume", changed);
    assert_eq!(column(&ran.out, "inc_gst")[0], "143.13");
    assert_says(&column(&ran.out, "note")[0], "check digit of MIRN 5400000017 is 1");
    assert_says(&column(&ran.out, "note")[0], "The meter readings give 13.124 GJ");
    assert_eq!(["5500000278", "5600012357", "5500023478"].map(check_digit), [Some(4), Some(9), Some(0)]);
}

#[test]
fn bad_rows_stay_with_their_own_reasons() {
    let ran = run("price files/bad-rows.csv", "");
    assert_eq!(ran.status, 1);
    assert_eq!(column(&ran.out, "inc_gst"), ["13.81", "507.34", "", "", "", "", "", "15.84"]);
    assert_eq!((&*column(&ran.out, "site")[0], &*column(&ran.out, "gj")[6]), ("'=1+1", "-5"));
    assert_says(&column(&ran.out, "note")[1], "rounded the MIRN");
    let reasons = [
        "Row 4, column 'to': '2009-02-29'",
        "before the first",
        "No Allgas schedule",
        "Enter the gas",
        "negative",
    ];
    column(&ran.out, "error")[2..].iter().zip(reasons).for_each(|(error, reason)| assert_says(error, reason));
}

#[test]
fn ordinary_ways_of_saving_change_nothing() {
    let clean = clean();
    let header = clean.lines().next().unwrap();
    let quoted: String = clean.lines().map(|line| format!("\"{}\"\n", line.replace(',', "\", \""))).collect();
    for (name, text) in [
        ("old Mac line ends", clean.replace('\n', "\r")),
        ("bars", clean.replace(',', "|")),
        ("a separator hint", format!("sep=;\n{}", clean.replace(',', ";"))),
        ("quotes and spaces", quoted),
        ("trailing commas", clean.replace('\n', ",,\n")),
        ("a total and a footer", format!("{clean}Grand Total,,,,,1488.717\n\nExported on 5 May 2012\n\x1a")),
        ("the header again", clean.replace("Laundry", &format!("{header}\nLaundry"))),
        ("units on their own row", clean.replace("gj\n", "Usage\n,,,,,(GJ)\n")),
        (
            "units in the cells",
            clean
                .replace("gj\n", "Usage\n")
                .replace("250\n", "250 GJ\n")
                .replace("4.217", "4217 MJ")
                .replace("1234.5", "1.2345TJ"),
        ),
        ("day numbers", clean.replace("2011-07-01", "40725").replace("2011-09-30", "40816.0")),
        ("times and noise", clean.replace("-01,", "-01 00:00:00,").replace("250\n", "249.99999999999997\n")),
        ("a total with dates", format!("{clean}Total,,,2011-07-01,2012-05-04,1488.717\n")),
        ("a site called Total", clean.replace("Bakery", "Total")),
    ] {
        let ran = run("price -", text);
        assert_eq!(ran.status, 0, "{name}: {}", ran.err);
        assert_eq!(column(&ran.out, "inc_gst"), CLEAN, "{name}");
    }
}

#[test]
fn an_ambiguous_file_names_the_cause_and_the_flag_that_settles_it() {
    let clean = clean();
    for (text, cause, flags, first) in [
        (clean.replace(",gj", ",Usage"), "could be MJ or GJ", "--unit gj", "2311.55"),
        (
            clean.replace(",gj", ",Quantity-X"),
            "If it is one of 'Quantity-X'",
            "--column Quantity-X=gj",
            "2311.55",
        ),
        (clean.replace("site,", "gj,"), "both mean 'gj'", "--column #1=ignore", "2311.55"),
        (
            clean.replace("2011-09-30", "30/9/2011").replace("2012-05-04", "5/14/2012"),
            "Row 2 ('30/9/2011') has day-first dates, but row 4 ('5/14/2012')",
            "--date-order dmy",
            "2311.55",
        ),
        (
            clean.replace("4.217", "\"4,21\""),
            "Row 4 ('1234.5') has a decimal point, but row 3 ('4,21')",
            "--decimal-mark point",
            "2311.55",
        ),
        (
            clean.replace("network,", "").replace("allgas,", ""),
            "holds the network",
            "--network allgas",
            "2311.55",
        ),
    ] {
        let ran = run("price -", &text);
        assert_eq!((ran.status, &*ran.out), (2, ""));
        assert_says(&ran.err, cause);
        assert_says(&ran.err, flags.split(' ').next().unwrap());
        assert_eq!(column(&run(&format!("price - {flags}"), &text).out, "inc_gst")[0], first);
    }
    assert_says(&run("price -", clean.replace("Laundry", "\"Laundry")).err, "Row 4 opens a quote");
    assert_says(&run("price -", "").err, "no header row");
    assert_says(
        &column(&run("price -", clean.replace("1234.5", "1,234.5")).out, "error")[2],
        "has 7 cells but the header has 6",
    );
}

#[test]
fn the_last_row_can_decide_the_date_order_and_threads_keep_the_order() {
    let rows: String = (0..12_000).map(|row| format!("\"site\n{row}\",7/1/2011,7/10/2011,0\n")).collect();
    let text = format!("site,from,to,gj\n{rows}last,7/1/2011,7/20/2011,0\n");
    let [one, four] = [1, 4]
        .map(|threads| run(&format!("price - --network allgas --tariff volume --threads {threads}"), &text));
    assert!(one.out == four.out);
    // 12,000 × 6.09 for ten days, and 12.19 for twenty.
    assert_says(&four.err, "Including GST $73,092.19");
}

#[test]
fn the_template_prices_cleanly() {
    let ran = run("price -", run("price --template", "").out);
    // The factory is 6,967.1725 + 18.96. The house is 33.12 + 0.7544 × 23.63 + 1.7456 × 16.87.
    assert_eq!(
        (ran.status, column(&ran.out, "ex_gst")),
        (0, vec!["2101.41".into(), "6986.13".into(), "80.39".into()])
    );
}

#[test]
fn a_total_row_is_not_mistaken_for_a_site() {
    let flags = "--network allgas --tariff volume --from 2011-07-01 --to 2011-07-10";
    let ran = run(&format!("price - {flags}"), "site,gj\nDim Sum,0\nTotal Tools,0\nSum,0\n");
    assert_eq!(column(&ran.out, "site"), ["Dim Sum", "Total Tools"]);
    assert_says(&ran.err, "Skipped row 4 (a total)");
}

#[test]
fn a_read_column_that_holds_dates_is_a_read_date() {
    let text = "Previous read,Current read,MJ\n\n4/7/2011,3/10/2011,8749\n";
    assert_eq!(column(&run("price - --network allgas --tariff volume", text).out, "inc_gst"), ["143.13"]);
}

#[test]
fn mistakes_that_would_change_a_total_are_not_priced() {
    let text = "from,to,mj,comment\n2011-07-01,2011-07-10,0,\n\
        2011-07-01,2011-07-10,4,217,\n2011-07-01,2011-07-10,0,,\n";
    let ran = run("price - --network allgas --tariff volume", text);
    assert_eq!(column(&ran.out, "inc_gst"), ["6.09", "", "6.09"]);
    assert_says(&column(&ran.out, "error")[1], "'4,217' may be one number");
    let misspelt = "from,to,mj,servcies
2011-07-01,2011-07-10,0,special-meter-read:1
";
    assert_eq!(price(misspelt, "").while_asking("a misspelling of 'services'"), [""]);
    // 5.539 + 18.96
    assert_eq!(price(misspelt, "--column servcies=services").ex_gst(), ["24.50"]);
}

#[test]
fn one_cell_can_hold_the_whole_period() {
    let price = |text: &str| run("price - --network allgas --tariff volume", text);
    for period in [
        "1/7/2011 - 30/9/2011",
        "1-7-2011-30-9-2011",
        "7/1/2011–9/30/2011",
        "1 Jul 2011 to 30 Sep 2011",
        "2011-07-01/2011-09-30",
        "1 Jul - 30 Sep 2011",
        "Jul-Sep 2011",
    ] {
        let ran = price(&format!("Month,Billing period,GJ\nSep 2011,{period},250\n"));
        assert_eq!(column(&ran.out, "inc_gst"), [CLEAN[0]], "{period}");
    }
    // 29 days at 0.5539.
    let months = price("Month,GJ\nFeb 2012,0\n2012-02,0\n1/2/2012,0\n29/2/2012,0\n14/2/2012,0\n");
    assert_eq!(column(&months.out, "ex_gst"), ["16.06", "16.06", "16.06", "16.06", ""]);
    assert_says(&months.err, "whole calendar month");
    assert_eq!(column(&price("Period,GJ\nFeb-12,0\n").out, "ex_gst"), ["16.06"]);

    for doubtful in ["2011-12", "30/9/2011", "1 Jul - 30 Sep"] {
        let ran = price(&format!("Period,GJ\n{doubtful},250\n"));
        assert_says(&column(&ran.out, "error")[0], "is not two whole dates");
    }
    let labelled = price("Period,From,To,GJ\nQ1,1/7/2011,30/9/2011,250\n");
    assert_eq!(column(&labelled.out, "inc_gst"), [CLEAN[0]]);
}

#[test]
fn rows_are_numbered_as_a_spreadsheet_shows_them() {
    let numbers = |text: &str| {
        let rows = stored(text, "network=allgas tariff=volume").unwrap().page(&Default::default(), 0, 9).rows;
        rows.iter().map(|row| row.number).collect::<Vec<_>>()
    };
    assert_eq!(numbers("Usage report\nmonth,gj\n2011-07,1\n2011-08,1\n"), [3, 4]);
    assert_eq!(numbers("month,gj\n2011-07,1\n\nTotal,1\n2011-08,1\n"), [2, 5]);
}
