//! A mapping is saved from one month's file, and reads the next. Any 92 days cost 96.52 with 5 GJ.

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
