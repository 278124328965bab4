//! Splits one row into its cells.

use std::ops::Range;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};
use gas_tariff_report::csv_text::search::matching;

/// The cells of one row. It is reused from row to row, and copies only rows that have quotes.
pub struct Cells {
    separator: u8,
    quoted: Option<Box<Reader>>,
    unquoted: String,
    ranges: Vec<Range<usize>>,
}

/// The cells of the row last split.
#[derive(Clone, Copy)]
pub struct Split<'a> {
    text: &'a str,
    ranges: &'a [Range<usize>],
    written: Option<&'a str>,
}

impl<'a> Split<'a> {
    /// A cell's text, empty past the end of the row.
    #[inline]
    pub fn get(&self, at: usize) -> &'a str {
        self.ranges.get(at).and_then(|range| self.text.get(range.clone())).unwrap_or("")
    }

    /// The row as it was written, if it has no quotes and this many cells.
    #[inline]
    pub fn written(&self, cells: usize) -> Option<&'a str> {
        self.written.filter(|_| self.count() == cells)
    }

    /// Only the first so many cells.
    pub fn first(self, count: usize) -> Self {
        Self { ranges: &self.ranges[..count.min(self.ranges.len())], written: None, ..self }
    }

    /// The number of cells.
    #[inline]
    pub fn count(&self) -> usize {
        self.ranges.len()
    }

    /// Each cell in turn.
    #[inline]
    pub fn iter(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.count()).map(move |at| self.get(at))
    }
}

impl Cells {
    /// For rows with this character between cells.
    pub fn new(separator: u8) -> Self {
        Self { separator, quoted: None, unquoted: String::new(), ranges: Vec::new() }
    }

    /// Splits a row, given without its line end.
    #[inline(always)]
    pub fn split<'a>(&'a mut self, row: &'a str) -> Split<'a> {
        self.ranges.clear();
        let mut start = 0;
        // Eight bytes at a time: a branch on each byte would be mispredicted at every cell.
        let (words, rest) = row.as_bytes().as_chunks::<8>();
        let last = rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
        for (index, word) in words.iter().map(|&word| u64::from_le_bytes(word)).chain([last]).enumerate() {
            if matching(word, b'"') != 0 {
                self.unquote(row);
                return Split { text: &self.unquoted, ranges: &self.ranges, written: None };
            }
            let mut found = matching(word, self.separator);
            while found != 0 {
                let at = index * 8 + found.trailing_zeros() as usize / 8;
                self.ranges.push(start..at);
                start = at + 1;
                found &= found - 1;
            }
        }
        self.ranges.push(start..row.len());
        Split { text: row, ranges: &self.ranges, written: Some(row) }
    }

    /// Writes the cells, without their quotes, to `unquoted`.
    fn unquote(&mut self, row: &str) {
        let reader = self
            .quoted
            .get_or_insert_with(|| Box::new(ReaderBuilder::new().delimiter(self.separator).build()));
        let mut out = std::mem::take(&mut self.unquoted).into_bytes();
        out.clear();
        out.resize(row.len(), 0);
        self.ranges.clear();
        let mut rest = Some(row.as_bytes());
        let mut start = 0;
        while let Some(input) = rest {
            let cell = &input[input.iter().take_while(|&&byte| byte == b' ').count()..];
            let written;
            if cell.starts_with(b"\"") {
                reader.reset();
                let (result, read, wrote) = reader.read_field(cell, &mut out[start..]);
                rest = matches!(result, ReadFieldResult::Field { record_end: false }).then(|| &cell[read..]);
                written = wrote;
            } else {
                let end = memchr::memchr(self.separator, input);
                let cell = &input[..end.unwrap_or(input.len())];
                // Exporters write ="0123" to stop a spreadsheet treating an id as a number.
                let cell = cell
                    .strip_prefix(b"=\"")
                    .and_then(|text| text.strip_suffix(b"\""))
                    .filter(|text| !text.contains(&b'"'))
                    .unwrap_or(cell);
                out[start..start + cell.len()].copy_from_slice(cell);
                rest = end.map(|end| &input[end + 1..]);
                written = cell.len();
            }
            self.ranges.push(start..start + written);
            start += written;
        }
        out.truncate(start);
        self.unquoted = String::from_utf8(out).expect("the row was cut only at ASCII");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_are_read_as_spreadsheets_write_them() {
        let mut cells = Cells::new(b',');
        let split: Vec<_> =
            cells.split("5\" pipe, \"1,234.5\",\"a \"\"b\"\"\nc\",=\"007\",\"\",").iter().collect();
        assert_eq!(split, ["5\" pipe", "1,234.5", "a \"b\"\nc", "007", "", ""]);
    }
}
