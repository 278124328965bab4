//! Writing a document as text and as CSV.

use gas_tariff_model::value::Money;
use gas_tariff_pricing::diagnostics::WarningKind;
use gas_tariff_report::{Cell, Document, Section};

fn example_section() -> Section {
    let money = |cents| Cell::Money(Money::from_cents(cents));
    let mut section = Section::new("Title");
    section.warn(WarningKind::Input, "Careful.");
    section.fact("Sum", money(123_450));
    section.fact("Longer", 7_u32);
    let cells =
        [vec!["Tea, hot".into(), money(123_400), "a".into()], vec!["=1+1".into(), money(50), Cell::Empty]];
    section.rows(&["Item", "Cost", "Note"], cells);
    section.note("Done.");
    section
}

#[test]
fn a_column_is_figures_only_if_every_filled_cell_is_one() {
    let number = |value: u32| Cell::from(value);
    let mut section = Section::new("Title");
    section.rows(
        &["A", "B", "C", "D"],
        [
            vec![number(1), number(2), number(3), Cell::Empty],
            vec![number(4), Cell::Empty, "five".into(), Cell::Empty],
        ],
    );
    // The first column names the rows, and a blank cell counts neither way.
    assert_eq!(section.table.unwrap().figures, [false, true, false, false]);
}

#[test]
fn a_report_prints_with_figures_flush_right() {
    let lines = [
        "Title",
        "  ! Careful.",
        "  Sum     $1,234.50",
        "  Longer  7",
        "  Item           Cost  Note",
        "  Tea, hot  $1,234.00  a",
        "  =1+1          $0.50",
        "  - Done.",
        "",
        "Next",
    ];
    assert_eq!(Document::new([example_section(), Section::new("Next")]).to_string(), lines.join("\n") + "\n");
}

#[test]
fn a_report_is_csv_with_plain_numbers_and_no_formulas() {
    let lines = [
        "Title",
        "Careful.",
        "Sum,1234.50",
        "Longer,7",
        "Item,Cost,Note",
        "\"Tea, hot\",1234.00,a",
        "'=1+1,0.50,",
        "Done.",
    ];
    assert_eq!(Document::new([example_section()]).to_csv(), lines.join("\n") + "\n\n");
}

#[test]
fn a_newline_in_a_name_does_not_break_a_line_of_text() {
    let mut section = Section::new("A\nB");
    section.fact("C\nD", "E\nF");
    section.rows(&["Site", "Rows"], [vec!["G\r\nH".into(), 1_u32.into()]]);
    assert_eq!(Document::new([section]).to_string(), "A B\n  C D  E F\n  Site  Rows\n  G  H     1\n");
}
