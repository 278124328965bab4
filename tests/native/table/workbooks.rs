//! Workbooks and zips. LibreOffice saved those in `tests/data/workbooks`, and the others are built here.

use std::fs;

use super::support::*;
use crate::fuzz::invariants::archives::{xlsx, zipped};

fn book(csv: &str, merges: &str, settings: &str) -> Vec<u8> {
    let rows: Vec<Vec<String>> =
        csv.lines().map(|line| line.split(',').map(String::from).collect()).collect();
    xlsx(&sheet(&rows, merges), 1, settings)
}

fn ods(rows: &str) -> Vec<u8> {
    let content = format!(r#"<o:document-content><o:body><o:spreadsheet><t:table t:name="a">{rows}"#);
    zipped(&[(
        "content.xml",
        format!("{content}</t:table></o:spreadsheet></o:body></o:document-content>").as_bytes(),
    )])
}

fn ods_row(cells: &str) -> String {
    let cells: String =
        cells.split(',').map(|text| format!("<t:table-cell><x:p>{text}</x:p></t:table-cell>")).collect();
    format!("<t:table-row>{cells}</t:table-row>")
}

#[test]
fn a_report_is_read_alike_from_each_format() {
    for format in ["xlsx", "xls", "ods"] {
        let report = fs::read(data(&format!("workbooks/report.{format}"))).unwrap();
        // It has a title, a two-row header, a merged site, formulas, a time of 23:59:59 and a subtotal.
        let first = price(&report, "--sheet Shops");
        assert_eq!(first.ex_gst(), ["2101.41", "96.52", ""], "{format}");
        assert_eq!(column(&first.out, "Site")[..2], ["Bakery & Café"; 2]);

        // The second sheet has its columns in another order, and is in MJ.
        let all = price(&report, "");
        assert_eq!(price(&report, "--sheet all").out, all.out);
        assert_eq!(all.ex_gst(), ["2101.41", "96.52", "", "96.52"], "{format}");
        assert_eq!(column(&all.out, "sheet"), ["Shops", "Shops", "Shops", "Homes"]);
        assert_says(&all.err, "Shops!6");

        let months = price(&report, "--sheet Months");
        if format == "xls" {
            months.asks("may stand for the whole month");
        } else {
            assert_eq!(months.ex_gst(), ["2101.41"], "{format}");
        }
    }
}

#[test]
fn a_merged_cell_stands_for_each_of_its_rows_unless_it_is_a_quantity() {
    let zones =
        book("zone,from,to,mdq,mhq\nDZ07,@40725,@40816,200,15\n,@40725,@40816,,15", "A2:A3 D2:D3", "");
    let ran = run("price - --network allgas --tariff demand --zone DZ01", zones);
    assert_eq!(ran.ex_gst(), ["13727.37"; 2]);
    let gas = book("site,from,to,gj\nA,@40725,@40816,250\nB,@40725,@40816,", "D2:D3", "");
    price(gas, "").asks("Row 3 shares a merged cell of column 'gj'");
    let tall = book("from,to,gj\n@40725,@40816,250\n,,\n@40725,@40816,5", "A2:A3 B2:B3 C2:C3", "");
    assert_eq!(price(tall, "").ex_gst(), ["2101.41", "96.52"]);
}

#[test]
fn a_formula_with_no_result_is_not_a_zero() {
    let awaiting = r#"<calcPr fullCalcOnLoad="1"/>"#;
    for (result, settings) in [("", ""), ("0", awaiting)] {
        let file = book(&format!("from,to,gj\n@40725,@40816,={result}"), "", settings);
        price(file, "").asks("Row 2, column 'gj', has a formula that was saved without its result");
    }
    assert_eq!(price(book("from,to,gj\n@40725,@40816,=0", "", ""), "").ex_gst(), ["50.96"]);
    let elsewhere = book("from,to,gj,share\n@40725,@40816,5,=0\nTotal,,=0,", "", awaiting);
    assert_eq!(price(elsewhere, "").ex_gst(), ["96.52"]);
}

#[test]
fn day_numbers_count_from_the_workbooks_own_epoch() {
    // 39263 is 1 July 2011 from 1904, and in June 2007 from 1900.
    let file =
        book("from,to,gj\n39263,39354,5\n@39263,@39354.9999884259,5", "", r#"<workbookPr date1904="1"/>"#);
    assert_eq!(price(file, "").ex_gst(), ["96.52"; 2]);
    let drifted = book("from,to,gj\n@40724.9999999999,@40816.0000000001,5", "", "");
    assert_eq!(price(drifted, "").ex_gst(), ["96.52"]);
}

#[test]
fn an_ods_cell_needs_no_type() {
    let rows = ods_row("Site,From,To,GJ") + &ods_row("A &amp; B,2011-07-01,2011-09-30,250");
    let ran = price(
        ods(&format!(r#"{rows}<t:table-row t:number-rows-repeated="1048000"><t:table-cell/></t:table-row>"#)),
        "",
    );
    assert_eq!((ran.ex_gst(), column(&ran.out, "Site")), (vec!["2101.41".into()], vec!["A & B".into()]));
}

#[test]
fn a_zip_is_read_for_the_table_in_it() {
    let csv = b"from,to,gj\n2011-07-01,2011-09-30,5\n";
    let with_litter = zipped(&[("README.txt", b"Hello"), ("__MACOSX/._a.csv", b"\0"), ("out/a.CSV", csv)]);
    assert_eq!(price(with_litter, "").ex_gst(), ["96.52"]);
    let two = zipped(&[("a.csv", csv), ("b.xlsx", &book("from,to,gj\n@40725,@40816,250", "", ""))]);
    assert_eq!(price(&two, "").while_asking("are the rows all one site's?"), ["", ""]);
    assert_eq!(price(&two, "--rows-are separate-sites").ex_gst(), ["96.52", "2101.41"]);
    assert_eq!(price(&two, "--sheet b.xlsx").ex_gst(), ["2101.41"]);
    price(zipped(&[("bill.pdf", b"%PDF")]), "").asks("holds no CSV file or workbook");
    price(zipped(&[("again.csv", &zipped(&[("a.csv", csv)]))]), "").asks("Unpack it first");
}

#[test]
fn the_size_limit_applies_to_the_whole_workbook() {
    let too_much = "holds far more than a file of its size should";
    let figures: Vec<_> =
        (0..100).map(|row| (0..10).map(|at| (row * 7919 + at * 104_729).to_string()).collect()).collect();
    price(xlsx(&sheet(&figures, ""), 300, ""), "").asks(too_much);
    let cell = r#"<t:table-cell t:number-columns-repeated="900"><x:p>x</x:p></t:table-cell>"#;
    price(ods(&format!(r#"<t:table-row t:number-rows-repeated="1000000">{cell}</t:table-row>"#)), "")
        .asks(too_much);
    price(zipped(&[("a.csv", &vec![b','; 21 << 20])]), "").asks(too_much);

    let rows = ["from,to,gj", "@40725,@40816,5"].map(|line| line.split(',').map(String::from).collect());
    let far =
        r#"<row r="100000"><c r="QZ100000" t="inlineStr"><is><t>Page 1.</t></is></c></row></sheetData>"#;
    assert_eq!(price(xlsx(&sheet(&rows, "").replace("</sheetData>", far), 1, ""), "").ex_gst(), ["96.52"]);
}

#[test]
fn a_workbook_opens_on_its_data_and_not_on_its_read_me() {
    let book = fs::read(data("workbooks/read-me-first.xlsx")).unwrap();
    price(&book, "").asks("Began");
    assert_eq!(price(&book, "--column Began=from --column Ended=to --column Burnt=gj").ex_gst(), ["2101.41"]);
}
