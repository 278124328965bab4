//! A mapping is saved from one month's file, and reads the next. Any 92 days cost 96.52 with 5 GJ.

use crate::fuzz::invariants::archives::zipped;
use crate::support::*;

const PRICE: &str = "price --network allgas --tariff volume";
const JULY: &str = "From,Till,Usage\n7/14/2011,10/14/2011,5000\n";
/// No date here shows that the month is first.
const NEXT: &str = "Usage,From,Till\n5000,10/5/2011,1/5/2012\n";

#[test]
fn a_mapping_keeps_the_choices_and_what_the_file_proved_but_no_rows() {
    let folder = Folder::of(&[("july.csv", JULY), ("next.csv", NEXT)]);
    let flags =
        "--column #2=day_after --unit mj --rows-are one-site --row 2=keep --save-mapping @mapping.json";
    assert_eq!(folder.run(&format!("{PRICE} @july.csv {flags}")).ex_gst(), ["96.52"]);
    assert_eq!(folder.read("mapping.json"), std::fs::read_to_string(data("stored/mapping-1.json")).unwrap());
    assert_eq!(folder.run(&format!("{PRICE} @next.csv --mapping stored/mapping-1.json")).ex_gst(), ["96.52"]);
    // A flag prevails: 93 days and 5 GJ are 51.5127 + 45.559.
    let charged = folder.run(&format!("{PRICE} @next.csv --mapping @mapping.json --column Till=to"));
    assert_eq!(charged.ex_gst(), ["97.07"]);
}

#[test]
fn a_mapping_is_refused_for_another_layout_and_replaces_no_input() {
    let other = NEXT.replace("Usage", "Consumption");
    let folder = Folder::of(&[
        ("july.csv", JULY),
        ("other.csv", &other),
        ("new.json", r#"{"format": 2, "mapping": 0}"#),
    ]);
    for (flags, words) in [
        ("@other.csv --mapping stored/mapping-1.json", "a file with a column 'Usage'"),
        ("@july.csv --mapping @new.json", "is in format 2"),
        ("@july.csv --mapping @july.csv", "not a saved mapping"),
        ("@july.csv --mapping stored/mapping-1.json --save-mapping @july.csv", "also read or written"),
        ("@july.csv --mapping stored/mapping-1.json --save-mapping @a -o @a", "also read or written"),
    ] {
        folder.run(&format!("{PRICE} {flags}")).asks(words);
    }
    assert_eq!(folder.read("july.csv"), JULY);
}

#[test]
fn a_saved_choice_is_asked_about_where_the_next_file_is_against_it() {
    let folder = Folder::of(&[
        ("months.csv", "From,Till,Usage\n7/1/2011,9/30/2011,5000\n"),
        ("titled.csv", "Gas used (GJ)\nFrom,Till,Usage\n7/14/2011,10/14/2011,5\n"),
        ("sheet.json", r#"{"format": 1, "mapping": {"sheet": "Q1", "sheets": ["Q1"], "headers": ["gj"]}}"#),
    ]);
    for (flags, words, answer, total) in [
        ("@months.csv --mapping stored/mapping-1.json", "last of a month", "--column Till=to", "96.52"),
        ("@titled.csv --mapping stored/mapping-1.json", "the title says GJ", "--unit gj", "96.52"),
        ("workbooks/two-sheets.xlsx --mapping @sheet.json", "'Q2' is newer", "--sheet Q2", "2101.41"),
    ] {
        let ran = folder.run(&format!("{PRICE} {flags}"));
        assert_eq!(ran.while_asking(words), [""]);
        assert_says(&ran.err, answer);
        assert_eq!(folder.run(&format!("{PRICE} {flags} {answer}")).ex_gst(), [total]);
    }
}

#[test]
fn a_saved_unit_is_doubted_if_the_figures_are_of_another_size() {
    let file = |gas: &str| format!("site,from,to,Usage\nMill,2011-07-01,2011-09-30,{gas}\n");
    let folder =
        Folder::of(&[("mj.csv", &file("250000")), ("less.csv", &file("5000")), ("gj.csv", &file("600"))]);
    let run = |flags: &str| folder.run(&format!("price --network allgas --tariff volume {flags}"));
    assert_eq!(run("@mj.csv --unit mj --save-mapping @saved.json").ex_gst(), ["2101.41"]);
    assert_eq!(run("@less.csv --mapping @saved.json").ex_gst(), ["96.52"]);
    assert_eq!(run("@gj.csv --mapping @saved.json").while_asking("which unit are they in?"), [""]);
    // 50.9588 + 156.4 × 9.1118 + 443.6 × 6.6813
    assert_eq!(run("@gj.csv --mapping @saved.json --column Usage=gj").ex_gst(), ["4439.87"]);
}

#[test]
fn a_saved_choice_of_sheets_holds_only_for_the_file_that_it_was_made_for() {
    let bill = |site: &str| format!("site,from,to,gj\n{site},2011-07-01,2011-09-30,5\n");
    let (mill, cafe) = (bill("Mill"), bill("Cafe"));
    for (second, saved, words) in [
        ("October.csv", r#""sheet": "July.csv", "sheets": ["July.csv", "October.csv"]"#, "is newer"),
        ("Budget.csv", r#""sheet": "all", "sheets": ["July.csv"]"#, "'Budget.csv' may not belong"),
        ("Cancelled.csv", r#""sheet": null"#, "'Cancelled.csv' may not belong"),
    ] {
        let file = zipped(&[("July.csv", mill.as_bytes()), (second, cafe.as_bytes())]);
        let saved = format!(r#"{{"format": 1, "mapping": {{{saved}, "headers": ["gj"]}}}}"#);
        let folder = Folder::of(&[("saved.json", &saved)]);
        folder.write("bills.zip", file);
        let ran = folder.run("price --network allgas --tariff volume @bills.zip --mapping @saved.json");
        assert_eq!(ran.status, 1);
        assert_says(&ran.err, words);
    }
}
