//! Writing CSV that a spreadsheet opens safely.
//!
//! Every export goes through here, so a user's text can never become a formula. Cells with a semicolon
//! or a tab are quoted, because some spreadsheets split on those. The `csv` crate cannot
//! be told to quote both.

use std::fmt::Display;

use gas_tariff_model::value::text::trim;
use gas_tariff_model::value::{DecimalMark, Money, parse_number};

use crate::CellOf;

/// Excel reads a CSV file as UTF-8 only if it starts with this. A file that is not ASCII gets one.
pub const BYTE_ORDER_MARK: &str = "\u{feff}";

/// CSV under construction: UTF-8, with commas and line feeds.
#[derive(Debug, Default, Clone)]
pub struct CsvText {
    bytes: Vec<u8>,
    mid_row: bool,
    is_for_market: bool,
}

impl CsvText {
    /// An empty table with room for so many bytes.
    pub fn with_capacity(bytes: usize) -> Self {
        Self { bytes: Vec::with_capacity(bytes), ..Self::default() }
    }

    /// An empty table under the gas market's rules: rows end in CRLF, and semicolons and tabs are not quoted.
    pub fn for_market() -> Self {
        Self { is_for_market: true, ..Self::default() }
    }

    /// A table that starts with this header row.
    pub fn with_header(names: &[&str]) -> Self {
        let mut csv = Self::default();
        csv.row(names);
        csv
    }

    /// Adds a whole row of text.
    pub fn row(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) {
        for cell in cells {
            self.text(cell.as_ref());
        }
        self.end_row();
    }

    #[inline]
    fn start_cell(&mut self) {
        if std::mem::replace(&mut self.mid_row, true) {
            self.bytes.push(b',');
        }
    }

    /// Adds a cell. Text that a spreadsheet would run gets an apostrophe first; a signed number does not.
    #[inline]
    pub fn text(&mut self, text: &str) -> &mut Self {
        self.start_cell();
        if !text.is_empty() {
            self.fill_cell(text);
        }
        self
    }

    fn fill_cell(&mut self, text: &str) {
        let needs_quotes = |byte| {
            matches!(byte, b',' | b'"' | b'\n' | b'\r') | (matches!(byte, b';' | b'\t') & !self.is_for_market)
        };
        let quote = text.bytes().fold(false, |found, byte| found | needs_quotes(byte));
        if quote {
            self.bytes.push(b'"');
        }
        if looks_like_formula(text) {
            self.bytes.push(b'\'');
        }
        if quote {
            for piece in text.split_inclusive('"') {
                self.bytes.extend_from_slice(piece.as_bytes());
                if piece.ends_with('"') {
                    self.bytes.push(b'"');
                }
            }
            self.bytes.push(b'"');
        } else {
            self.bytes.extend_from_slice(text.as_bytes());
        }
    }

    /// Adds cells that are already joined by commas and hold no formula, unless one needs quotes.
    #[inline]
    pub fn copy_plain(&mut self, cells: &str) -> bool {
        let plain = memchr::memchr3(b';', b'\t', b'"', cells.as_bytes()).is_none();
        if plain {
            self.start_cell();
            self.bytes.extend_from_slice(cells.as_bytes());
        }
        plain
    }

    /// Adds a cell from anything that can be displayed.
    pub fn cell(&mut self, value: impl Display) -> &mut Self {
        self.text(&value.to_string())
    }

    /// Adds a cell, or an empty one.
    pub fn optional(&mut self, value: Option<impl Display>) -> &mut Self {
        match value {
            Some(value) => self.cell(value),
            None => self.text(""),
        }
    }

    /// Adds so many empty cells.
    pub(crate) fn blanks(&mut self, count: usize) -> &mut Self {
        for _ in 0..count {
            self.start_cell();
        }
        self
    }

    /// Adds a whole number.
    #[inline]
    pub fn whole(&mut self, number: u64) -> &mut Self {
        self.start_cell();
        self.bytes.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
        self
    }

    /// Adds an amount, as [`Money`] displays it.
    #[inline]
    pub fn money(&mut self, amount: Money) -> &mut Self {
        let Ok(cents) = u64::try_from(amount.cents()) else { return self.cell(amount) };
        let digit = |place: u64| b'0' + (cents / place % 10) as u8;
        self.whole(cents / 100).bytes.extend_from_slice(&[b'.', digit(10), digit(1)]);
        self
    }

    /// Adds a whole row of typed cells, or the rest of one. Dates are written as 2011-07-01.
    // Inlined, the match on each cell's type is settled at compile time.
    #[inline(always)]
    pub fn typed_row<T: AsRef<str>>(&mut self, cells: &[CellOf<T>]) {
        for cell in cells {
            match (cell, cell.as_count()) {
                (_, Some(count)) => self.whole(count.into()),
                (CellOf::Empty, _) => self.text(""),
                (CellOf::Text(text), _) => self.text(text.as_ref()),
                (CellOf::Money(amount), _) => self.money(*amount),
                (CellOf::Date(date), _) => self.cell(date),
                _ => self.text(&cell.plain()),
            };
        }
        self.end_row();
    }

    /// Ends the row.
    #[inline]
    pub fn end_row(&mut self) {
        if self.is_for_market {
            self.bytes.push(b'\r');
        }
        self.bytes.push(b'\n');
        self.mid_row = false;
    }

    /// What has been written.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The whole table.
    pub fn finish(self) -> String {
        String::from_utf8(self.bytes).expect("only text and ASCII were written")
    }
}

/// Whether a spreadsheet would run this text as a formula.
#[inline]
pub fn looks_like_formula(text: &str) -> bool {
    if text.as_bytes().first().is_none_or(u8::is_ascii_alphanumeric) {
        return false;
    }
    match trim(text).chars().next() {
        Some('=' | '@' | '＝' | '＠' | '＋' | '－') => true,
        Some('+' | '-') => {
            let is_number = |mark| parse_number(text, mark).is_ok();
            text.trim() != "-" && !is_number(DecimalMark::Point) && !is_number(DecimalMark::Comma)
        }
        _ => text.starts_with(['\t', '\r']),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_market_leaves_a_semicolon_unquoted() {
        let written = [CsvText::default(), CsvText::for_market()].map(|mut csv| {
            csv.row(["a;b", "c,d"]);
            csv.finish()
        });
        assert_eq!(written, ["\"a;b\",\"c,d\"\n", "a;b,\"c,d\"\r\n"]);
    }

    #[test]
    fn text_stays_text_and_numbers_stay_numbers() {
        let mut csv = CsvText::default();
        for cell in ["=1+1", " @SUM(A1)", "-2+3", "-5.25", "say \"hi\", twice", "=A1,\"x\""] {
            csv.text(cell);
        }
        csv.money(Money::from_cents(-56)).money(Money::from_cents(100_507)).end_row();
        assert_eq!(
            csv.finish(),
            "'=1+1,' @SUM(A1),'-2+3,-5.25,\"say \"\"hi\"\", twice\",\"'=A1,\"\"x\"\"\",-0.56,1005.07\n"
        );
    }
}
