//! Helpers that this folder's tests share.

pub use crate::support::*;

pub const QUARTER: &str = "1/07/2011,30/09/2011";

/// A cell is text, a number, `@40725` for a date, `=5` for a formula with that result, or blank.
pub fn sheet(rows: &[Vec<String>], merges: &str) -> String {
    let cell = |row: usize, (column, text): (usize, &String)| {
        let place = format!("{}{}", char::from(b'A' + column as u8), row + 1);
        match text.split_at_checked(1) {
            _ if text.is_empty() => String::new(),
            Some(("@", days)) => format!(r#"<c r="{place}" s="1"><v>{days}</v></c>"#),
            Some(("=", result)) => format!(r#"<c r="{place}"><f>1+1</f><v>{result}</v></c>"#),
            _ if text.parse::<f64>().is_ok() => format!(r#"<c r="{place}"><v>{text}</v></c>"#),
            _ => format!(r#"<c r="{place}" t="inlineStr"><is><t>{text}</t></is></c>"#),
        }
    };
    let row = |(at, cells): (usize, &Vec<String>)| {
        format!("<row>{}</row>", cells.iter().enumerate().map(|each| cell(at, each)).collect::<String>())
    };
    let merges: String =
        merges.split_whitespace().map(|area| format!(r#"<mergeCell ref="{area}"/>"#)).collect();
    let rows: String = rows.iter().enumerate().map(row).collect();
    format!("<worksheet><sheetData>{rows}</sheetData><mergeCells>{merges}</mergeCells></worksheet>")
}
