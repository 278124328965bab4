//! Files that hide their faults. The amounts are those of `questions.rs`.

use super::questions::{FIRST, METER, SECOND, asked, assert_total};
use crate::support::*;

#[test]
fn a_site_that_is_named_only_once_has_its_rows_compared() {
    let on_first_row =
        format!("site,from,to,gj\nMill,{FIRST},250\n,{SECOND},120\nCafe,{FIRST},5\n,{SECOND},5\n");
    let headed = on_first_row.replace("Mill,", "Mill\n,").replace("Cafe,", "Cafe\n,");
    let without_column = headed.replace("site,", "").replace("\n,", "\n");
    for clean in [on_first_row, headed, without_column] {
        assert_total(&price(&clean, ""), "3,438.82");
        let last = clean.lines().last().unwrap();
        assert_total(&price(format!("{clean}{last}\n"), ""), "3,438.82");
        assert_total(&price(format!("{clean}Gas usage report\n{last}\n"), ""), "3,438.82");
        let rebilled = format!("{clean}{last}.5\n");
        assert_eq!(asked(&rebilled, "", "both charge 'Cafe'")[2..], ["96.52", "", ""]);
        assert_eq!(asked(&clean.replace(",120", ",120000"), "", "hundreds of times")[..2], ["2101.41", ""]);
    }
    // Headings over many sites' bills for the same days are no names.
    let by_quarter = format!("from,to,gj\nFirst quarter\n{FIRST},5\n{FIRST},5\n");
    assert_total(&price(by_quarter, ""), "193.04");
}

#[test]
fn a_log_may_name_each_site_once() {
    let readings = |start: u32| format!("30/6/2011,{start}\n30/9/2011,{}\n", start + 130);
    let headed = format!("Read date,Reading\nMill\n{}Cafe\n{}", readings(4000), readings(20));
    let ran = price(&headed, METER);
    assert_eq!(ran.ex_gst(), ["", "97.06", "", "97.06"]);
    assert!(ran.out.starts_with("Read date,Reading,site,days,"));
    let named =
        format!("Site,{}", headed.replace("\n30/", "\n,30/").replace("l\n,", "l,").replace("e\n,", "e,"));
    assert_total(&price(named, METER), "194.12");
    let moved = "Read date,Reading\nMill\n31/3/2012,10\n30/6/2012,140\n"
        .replace("Mill", "Mill\n30/6/2011,4000\n30/9/2011,4130\nPage 2\nCafe");
    assert_eq!(price(&moved, METER).status, 0);
    let moved = moved.replace(",10\n", ",9000\n").replace(",140\n", ",9130\n");
    asked(&moved, METER, "has only 'Cafe': is that the site of the rows below it?");
    assert_eq!(price(&moved, &format!("{METER} --row 6=keep")).ex_gst()[..3], ["", "97.06", ""]);
    // The readings run on past a remark, in either order.
    for (first, second) in [("30/6/2011,4000", "30/9/2011,4130"), ("30/9/2011,4130", "30/6/2011,4000")] {
        let log =
            |line| format!("Read date,Reading\nCafe\n{first}\n{line}\n{second}\nMill\n{first}\n{second}\n");
        assert_total(&price(log("New oven installed"), METER), "194.12");
        assert_total(&price(format!("Gas used\n{}", log("Gas used")), METER), "194.12");
        asked(&log("Meter 2"), METER, "has only 'Meter 2': is that the site");
        asked(&log("New shop"), METER, "has only 'New shop': is that the site");
        assert_total(&price(log("New shop"), &format!("{METER} --row 4=skip")), "194.12");
    }
    let own_headers = |first, next| {
        format!("{first}\nDate,Reading\n{}\n{next}\nDate,Reading\n{}", readings(4000), readings(20))
    };
    assert_total(&price(own_headers("Site: Mill", "Site: Cafe"), METER), "194.12");
    // Two exports of one meter are still compared.
    assert_total(
        &price(
            own_headers("Export A", "Export B").replace(",20\n", ",4000\n").replace(",150", ",4130"),
            METER,
        ),
        "97.06",
    );
}

#[test]
fn a_meter_may_be_changed_on_the_day_of_a_reading() {
    // Each meter runs 130 m³ in 92 days.
    let rows = ["30/6/2011,4000", "30/9/2011,4130", "30/9/2011,0", "31/12/2011,130"];
    let higher = ["30/6/2011,4000", "30/9/2011,4130", "30/9/2011,8000", "31/12/2011,8130"];
    let reversed = |rows: [&'static str; 4]| [rows[3], rows[2], rows[1], rows[0]];
    for rows in [rows, reversed(rows), higher, reversed(higher)] {
        let log = format!("Read date,Reading\n{}\n", rows.join("\n"));
        asked(&log, METER, "different readings of one meter on one day");
        assert_total(&price(&log, &format!("{METER} --row 3,4=keep")), "194.12");
        assert_eq!(price(&log, &format!("{METER} --row doubtful=keep")).status, 1);
    }
    // The change may be on the log's first day, and the new meter may be written first.
    for rows in [[higher[1], higher[2], higher[3]], [rows[2], rows[1], rows[3]]] {
        let log = format!("Read date,Reading\n{}\n", rows.join("\n"));
        assert_total(&price(&log, &format!("{METER} --row 2,3=keep")), "97.06");
    }
}

#[test]
fn a_name_or_a_line_that_says_cancelled_is_asked_about() {
    let file = |row: &str| format!("site,from,to,gj\nCafe,{FIRST},5\n{row}\n");
    for name in ["Budget", "Cafe(cancelled)"] {
        let file = file(&format!("{name},{FIRST},250"));
        assert_eq!(asked(&file, "", "real bills?"), ["96.52", ""]);
        assert_total(&price(&file, &format!("--row site:{name}=skip")), "96.52");
        assert_total(&price(&file, &format!("--row site:{name}=keep")), "2,197.93");
    }
    for name in ["CANCELLED Mill", "Mill cancelled 5/10/11", "Cafe budget"] {
        assert_eq!(
            price(file(&format!("{name},{FIRST},250")), "").while_asking("real bills?"),
            ["96.52", ""]
        );
    }
    assert_total(&price(file("Excludes cancelled bills"), ""), "96.52");
    assert_total(&price(file(&format!("Budget Motel,{FIRST},250")), ""), "2,197.93");
    let remarked = file(&format!("Mill,{FIRST},250\nAbove bill cancelled"));
    assert_says(&price(&remarked, "").err, "Only row 3: --row 3-4=skip");
    asked(
        &format!("site,from,to,gj\nCancelled bills\nCafe,{FIRST},5\n"),
        "",
        "which rows should be left out?",
    );
    assert_total(&price(&remarked, "--row 3-4=skip"), "96.52");
}

#[test]
fn a_mirn_that_is_not_known_joins_no_sites() {
    assert_total(
        &price(format!("mirn,site,from,to,gj\nTBA,Mill,{FIRST},250\nTBA,Cafe,{FIRST},5\n"), ""),
        "2,197.93",
    );
}

#[test]
fn impact_counts_a_site_once_however_fully_its_rows_name_it() {
    for second in [",Mill", ","] {
        let file = format!("mirn,site,from,to,gj\n5400000017,Mill,{FIRST},250\n{second},{SECOND},120\n");
        let flags = "--network allgas --tariff volume --before 2011-12 --after 2014-15 --json";
        assert_eq!(run(&format!("impact - {flags}"), file).json(0)["sites"], 1);
    }
}

#[test]
fn a_site_that_adds_up_the_others_is_asked_about() {
    let site =
        |name: &str, first: u32, second: u32| format!("{name},{FIRST},{first}\n{name},{SECOND},{second}\n");
    let file =
        format!("site,from,to,gj\n{}{}{}", site("Mill", 250, 120), site("Cafe", 5, 5), site("QLD", 255, 125));
    assert_eq!(asked(&file, "", "'QLD' is the sum of the other sites'")[3..], ["96.52", "", ""]);
    assert_total(&price(&file, "--row site:QLD=skip"), "3,438.82");
}

#[test]
fn a_unit_is_taken_from_a_title_and_doubted_by_the_figures_or_a_note() {
    let file = format!("site,from,to,Usage\nMill,{FIRST},250\nCafe,{FIRST},5\n");
    assert_total(&price(format!("Gas usage in GJ\n{file}"), ""), "2,197.93");
    assert_eq!(price(format!("Gas usage (GJ)\n{file}Gas usage (MJ)\n{file}"), "").status, 2);
    price(format!("Price per GJ\n{file}"), "").asks("does not state its unit");
    assert_eq!(asked(&file, "--unit mj", "almost no gas: is it in GJ?"), ["", ""]);
    assert_total(&price(&file, "--unit mj --column Usage=gj"), "2,197.93");

    let noted = format!("site,from,to,gj,Notes\nMill,{FIRST},250,\nFlat,{FIRST},5000,billed in MJ\n");
    assert_eq!(asked(&noted, "", "says 'in MJ', first in row 3"), ["", ""]);
    assert_total(&price(&noted, "--row 3=mj"), "2,197.93");
}

#[test]
fn a_row_that_lacks_its_mirn_is_compared_with_its_namesake() {
    let file = format!("mirn,site,from,to,gj\n5400000017,Mill,{FIRST},250\n,Mill,{FIRST},250\n");
    assert_eq!(asked(&file, "", "both seem to charge 'Mill'"), ["", ""]);
    assert_total(&price(format!("{file}5400000025,Mill,{FIRST},5\n"), ""), "4,299.34");
}

#[test]
fn a_name_is_the_same_however_it_is_punctuated() {
    let file = |a: &str, b: &str| price(format!("site,from,to,gj\n{a},{FIRST},5\n{b},{FIRST},5\n"), "");
    for (a, b) in [("00123", "123"), ("The Mill Pty. Ltd.", "MILL"), ("Joe's  Café P/L", "Joes Cafe")] {
        assert_total(&file(a, b), "96.52");
    }
    for (a, b) in [("Unit 1/12", "Unit 11/2"), ("10", "100"), ("*", "**")] {
        assert_total(&file(a, b), "193.04");
    }
}

#[test]
fn gas_that_is_far_too_much_for_its_tariff_is_asked_about_once_for_each_site() {
    let file = format!("site,from,to,gj\nMill,{FIRST},250000\nCafe,{FIRST},5\nMill,{SECOND},120000\n");
    assert_eq!(
        asked(&file, "", "far more GJ than its tariff is for, as with 1 other row"),
        ["", "96.52", ""]
    );
    assert_says(&price(&file, "").err, "They are in MJ: --row 2,4=mj");
    assert_total(&price(&file, "--row 2,4=mj"), "3,342.30");
    let among_others = format!("{file}Cafe,{SECOND},5\n");
    assert!(!price(among_others, "").err.contains("The whole column"));
    // The tariff is for up to 10,000 GJ a year, and a winter may have 4,000 of those.
    assert_eq!(price(format!("site,from,to,gj\nMill,{FIRST},4000\n"), "").status, 0);
    let home = format!("network,tariff,zone,from,to,gj\nenvestra,R,brisbane,{FIRST},2500\n");
    run("price -", home).asks("far more GJ than its tariff is for");
}

#[test]
fn an_average_and_a_rounded_total_are_not_priced_as_sites() {
    let file = |last: &str, gas: &str| {
        format!("site,from,to,gj\nMill,{FIRST},250\nCafe,{FIRST},120.4\n{last},{FIRST},{gas}\n")
    };
    for label in ["Average", "Max", "Monthly average", "Average per site"] {
        assert_eq!(asked(&file(label, "200"), "", "a summary of other rows")[2], "");
    }
    // 120.4 GJ are 50.9588 + 120.4 × 9.1118 = 1,148.02.
    assert_total(
        &price(file("Average", "185.2").replace(&format!("Average,{FIRST}"), "Average,,"), ""),
        "3,249.43",
    );
    assert_eq!(asked(&file("Portfolio", "370"), "", "is it their total?")[2], "");
    for (name, gas) in [("Max Power", "200"), ("Portfolio", "372")] {
        assert_eq!(price(file(name, gas), "").status, 0);
    }
    let by_chance = format!(
        "site,from,to,gj\nA,{FIRST},200\nB,{FIRST},50\n\
         C,{FIRST},250\nC,{SECOND},5\nC,2012-01-01,2012-03-31,7\n"
    );
    assert_eq!(price(by_chance, "").ex_gst()[2], "2101.41");
}

#[test]
fn rows_that_are_marked_as_cancelled_are_asked_about() {
    let file =
        |status: &str| format!("site,from,to,gj,Status\nMill,{FIRST},250,Paid\nCafe,{FIRST},5,{status}\n");
    for status in [
        "Cancelled",
        "VOID - rebilled",
        "Budget 2012",
        "Cancelled by Origin",
        "Void, do not pay",
        "CANX",
        "Do not use",
    ] {
        assert_eq!(asked(&file(status), "", "should those be left out?"), ["", ""]);
        assert_total(&price(file(status), "--column Status=row_status"), "2,101.41");
    }
    assert_total(&price(file("Overdue"), ""), "2,197.93");
    for note in ["Cancelled direct debit", "Over budget", "Not cancelled"] {
        assert_total(&price(file(note).replace("Status", "Notes"), ""), "2,197.93");
    }
    assert_total(&price(file("Budget").replace("Status", "Read type").replace("Paid", "A"), ""), "2,101.41");
    assert_eq!(asked(&file("Y").replace("Status", "Void?"), "", "should those be left out?"), ["", ""]);
    assert_total(&price(file("Y").replace("Status", "Above budget?"), ""), "2,197.93");
    let headed = format!("site,from,to,gj\nMill,{FIRST},250\n\nCancelled bills\nCafe,{FIRST},5\n");
    assert_says(&price(&headed, "").err, "Every row below it: --row 4-=skip");
    assert_total(&price(&headed, "--row 4-=skip"), "2,101.41");
    assert_total(&price(format!("site,from,to,gj,Scenario\nMill,{FIRST},5,Budget\n"), ""), "96.52");
}

#[test]
fn gas_between_two_readings_is_charged_only_once() {
    let file = |start: u32| {
        format!(
            "Site,From,To,Previous reading,Current reading\nA,{FIRST},4000,4130\nA,{SECOND},{start},4260\n"
        )
    };
    assert_eq!(asked(&file(4100), METER, "some gas would be charged twice"), ["", ""]);
    // 130 m³ are 5,060 MJ.
    assert_total(&price(file(4130), METER), "194.12");
}

#[test]
fn the_letters_of_estimates_are_understood_under_any_header() {
    assert_total(
        &price(format!("site,from,to,gj,Type\nMill,{FIRST},250,E\nMill,{FIRST},200,A\n"), ""),
        "1,767.35",
    );
}

#[test]
fn the_end_of_a_number_is_not_taken_for_a_comment() {
    price(format!("site,from,to,mj,Comment\nMill,{FIRST},50,000\n"), "").asks("50,000");
    assert_total(&price(format!("site,from,to,Sum of GJ,Cost\nMill,{FIRST},5,120\n"), ""), "96.52");
}

#[test]
fn a_unit_in_a_cells_format_is_read() {
    assert_total(
        &run("price workbooks/unit-in-format.xlsx --network allgas --tariff volume", ""),
        "2,197.93",
    );
}

#[test]
fn each_sheet_can_be_a_site() {
    let command = "price workbooks/sheet-for-each-site.xlsx --network allgas --tariff volume";
    assert_says(&run(command, "").err, "The figures in 'LPG' and 'Combined' may not belong");
    assert_says(&run(command, "").err, "Each sheet is a site: --column sheet=site");
    assert_eq!(
        run(&format!("{command} --column sheet=site"), "").while_asking("'LPG'"),
        ["2101.41", "96.52"]
    );
    assert_says(&run(command, "").err, "Leave out 'LPG' and 'Combined': --sheet alike");
    assert_total(&run(&format!("{command} --column sheet=site --sheet alike"), ""), "2,197.93");
}
