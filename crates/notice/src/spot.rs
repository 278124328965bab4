//! The address of a part of a notice, such as `2B4`.

use std::fmt;

/// The whole notice, a table, a row, a column or one amount. Each part counts from zero.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs, reason = "the names say it")]
pub struct Spot {
    pub table: Option<usize>,
    pub row: Option<usize>,
    pub column: Option<usize>,
    /// Which of a cell's amounts it is.
    pub nth: usize,
}

/// As a spreadsheet names its columns.
pub fn letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", letters(column / 26 - 1)) }
}

impl Spot {
    /// Whether it is one amount.
    pub fn is_amount(self) -> bool {
        self.row.is_some() && self.column.is_some()
    }

    /// Whether an amount is in it.
    pub fn covers(self, amount: Self) -> bool {
        let has = |own: Option<usize>, other| own.is_none() || own == other;
        has(self.table, amount.table)
            && has(self.row, amount.row)
            && has(self.column, amount.column)
            && (!self.is_amount() || self.nth == amount.nth)
    }

    /// The notice, the table, the column and the row that an amount is in.
    pub fn wholes(self) -> [Self; 4] {
        let table = Self { table: self.table, ..Self::default() };
        [Self::default(), table, Self { column: self.column, ..table }, Self { row: self.row, ..table }]
    }

    /// As in "table 2, column B".
    pub fn name(self) -> String {
        match (self.table, self.row, self.column) {
            (None, ..) => "the whole notice".into(),
            (Some(table), None, None) => format!("table {}", table + 1),
            (Some(table), Some(row), None) => format!("table {}, row {}", table + 1, row + 1),
            (Some(table), None, Some(column)) => format!("table {}, column {}", table + 1, letters(column)),
            _ => format!("amount {self}"),
        }
    }
}

impl fmt::Display for Spot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(table) = self.table else { return f.write_str("notice") };
        let column = self.column.map_or(if self.row.is_some() { "." } else { "" }.into(), letters);
        let row = self.row.map_or(String::new(), |row| (row + 1).to_string());
        let nth = if self.nth > 0 { letters(self.nth).to_lowercase() } else { String::new() };
        write!(f, "{}{column}{row}{nth}", table + 1)
    }
}

impl Spot {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let parts: Vec<_> =
            text.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).collect();
        let number = |part: &[u8]| str::from_utf8(part).ok()?.parse::<usize>().ok()?.checked_sub(1);
        let column = |part: &[u8]| (0..26 * 27).find(|&at| letters(at).as_bytes().eq_ignore_ascii_case(part));
        let (table, row, column, nth) = match parts[..] {
            [b"notice"] => return Some(Self::default()),
            [table] => (table, None, None, 0),
            [table, b".", row] => (table, Some(number(row)?), None, 0),
            [table, own] => (table, None, Some(column(own)?), 0),
            [table, own, row] => (table, Some(number(row)?), Some(column(own)?), 0),
            [table, own, row, nth] => (table, Some(number(row)?), Some(column(own)?), column(nth)?),
            _ => return None,
        };
        Some(Self { table: Some(number(table)?), row, column, nth })
    }
}
