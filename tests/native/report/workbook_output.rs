//! Workbooks, read back by another library than wrote them.

use std::io::Cursor;

use calamine::{Data, Reader, Xlsx};
use gas_tariff_bills::output::Rows;
use gas_tariff_bills::price::{RowChecks, price as price_rows};
use gas_tariff_bills::workbook::Workbook;
use gas_tariff_pricing::Request;
use gas_tariff_table::{Choices, Purpose, Run};

use crate::support::*;

/// The first row is 92 × 0.5539 + 156.4 × 9.1118 + 93.6 × 6.6813 = 2101.41.
const BILLS: &str = "mirn,account,network,tariff,from,to,gj
0054000017,=1+1,allgas,volume,1/7/2011,30/9/2011,250
5400000025,007,allgas,volume,1/7/2011,30/9/2011,lots
";

/// Each sheet's name, and its rows with each cell's type.
fn sheets(bytes: Vec<u8>) -> Vec<(String, Vec<String>)> {
    let mut book = Xlsx::new(Cursor::new(bytes)).unwrap();
    let typed = |cell: &Data| match cell {
        Data::String(text) => format!("'{text}"),
        Data::DateTime(date) => format!("day {}", date.as_f64()),
        other => other.to_string(),
    };
    let names = book.sheet_names();
    let sheet = |name: String| {
        assert!(book.worksheet_formula(&name).unwrap().is_empty());
        let cells = book.worksheet_range(&name).unwrap();
        (name, cells.rows().map(|row| Vec::from_iter(row.iter().map(typed)).join("|")).collect())
    };
    names.into_iter().map(sheet).collect()
}

fn names(sheets: &[(String, Vec<String>)]) -> String {
    Vec::from_iter(sheets.iter().map(|(name, _)| &**name)).join(", ")
}

#[test]
fn a_priced_workbook_has_typed_figures_and_keeps_text_as_text() {
    let folder = Folder::of(&[("bills.csv", BILLS)]);
    assert_eq!(folder.run("price @bills.csv -o @out.XLSX --title =Q1").status, 1);
    let book = sheets(folder.bytes("out.XLSX"));
    assert_eq!(names(&book), "Summary, Rows, Assumptions");
    // 1 July 2011 is a spreadsheet's day 40725.
    assert_eq!(
        book[1].1[1],
        "'0054000017|'=1+1|'allgas|'volume|day 40725|day 40816|250|92|2101.41|210.14|2311.55||"
    );
    assert_says(&book[1].1[2], "'007|'allgas|'volume|day 40725|day 40816|'lots|");
    let (summary, assumptions) = (book[0].1.join("\n"), book[2].1.join("\n"));
    assert_says(&summary, "'Excluding GST|2101.41|");
    let assumptions = assumptions.replace(env!("CARGO_PKG_VERSION"), "VERSION");
    insta::assert_snapshot!(format!("{summary}\n\n{assumptions}"));
}

#[test]
fn every_command_that_writes_rows_writes_a_workbook() {
    let days = "site,date,gj\nA,2011-07-01,150\nB,2011-07-01,180\n";
    let folder = Folder::of(&[("bills.csv", BILLS), ("days.csv", days)]);
    for (command, tables, row, assumed) in [
        (
            "impact @bills.csv --before 2011-12 --after 2014-15",
            "Sites, Groups",
            "'0054000017|'Allgas Volume|1|2101.41|",
            "rounded",
        ),
        // 92 × 0.7062 + 156.4 × 11.7306 + 93.6 × 8.6313 = 2707.53, of which July has 31 days.
        (
            "forecast @bills.csv --year 2014-15",
            "Months",
            "day 41821|'Allgas Volume|912.32",
            "Forward by 3 years",
        ),
        ("audit audit/invoice.csv --network allgas", "Rows", "|'agrees|", "taken on trust"),
        // 50 × 0.6218
        (
            "capacity @days.csv --network allgas --zone DZ01 --mdq 200 --mhq 15",
            "Sites, Months",
            "|200|150|150|31.09|",
            "Headroom",
        ),
    ] {
        let ran = folder.run(&format!("{command} -o @out.xlsx"));
        assert!(ran.status < 2, "{}", ran.err);
        let book = sheets(folder.bytes("out.xlsx"));
        assert_eq!(names(&book), format!("Summary, {tables}, Assumptions"));
        assert_says(&book[1].1.join("\n"), row);
        assert_says(&book[book.len() - 1].1.join("\n"), assumed);
    }
    assert_eq!(folder.run("price --template -o @start.xlsx").status, 0);
    assert_eq!(folder.run("price @start.xlsx").ex_gst()[0], "2101.41");
    let ran = folder.run("audit audit/invoice.csv --network allgas --dispute @dispute.xlsx");
    assert_says(&ran.err, "The output is text, although its name ends in .xlsx.");
    assert_says(&folder.read("dispute.xlsx"), "NMI");
}

#[test]
fn extra_rows_go_on_another_sheet_and_long_text_is_cut_with_a_warning() {
    let row = |site: &str| format!("{site},allgas,volume,2011-07-01,2011-09-30,250\n");
    let file = "site,network,tariff,from,to,gj\n".to_owned()
        + &["A", "B", "C", "D", &"é".repeat(40_000)].map(row).concat();
    let made = |mut book: Workbook| {
        let mut table = table(&file, Purpose::Usage, &Choices::default())?;
        let priced = price_rows(
            &SHIPPED,
            &mut table,
            &Request::default(),
            RowChecks::On,
            &Run::default(),
            &mut Rows::Workbook(&mut book),
        )?;
        book.finish("", &priced.document(), &[])
    };
    let book = sheets(made(Workbook::limited(2, u64::MAX)).unwrap());
    assert_eq!(names(&book), "Summary, Rows, Rows 2, Rows 3, Assumptions");
    assert_eq!([1, 2, 3].map(|at| book[at].1.len()), [3, 3, 2]);
    assert!(book[2].1[0].starts_with("'site|") && book[2].1[1].starts_with("'C|"));
    assert_says(
        &book[0].1.join(" "),
        "The 5 rows do not fit on one sheet, so they run from 'Rows' to 'Rows 3'.",
    );
    assert_says(&book[0].1.join(" "), "The text of 1 cell is cut short");
    assert_says(&made(Workbook::limited(2, 20)).unwrap_err().to_string(), "more than 20 cells");
}
