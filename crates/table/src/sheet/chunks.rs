//! Cuts a file of any encoding and line end into chunks of whole rows.
//!
//! Rows are found here rather than by a CSV library because blank rows must be counted, to give
//! the row numbers that a spreadsheet shows, and an unclosed quote must be an error.

use std::io::{Read, SeekFrom};
use std::ops::Range;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use gas_tariff_model::Error;
use gas_tariff_report::csv_text::search::first_of;

use super::error::{SheetError, unreadable};
use super::{MAX_ROW_BYTES, ReadSeek};

/// With larger chunks, the system's allocator gives their memory back after each, and pays to get it again.
const CHUNK_BYTES: u64 = 32 << 10;

/// Whole rows, as UTF-8.
#[derive(Debug, Default)]
pub struct Chunk {
    text: String,
    rows: Vec<Range<usize>>,
    first_row: u32,
    pub(crate) source_bytes: u64,
    /// Whether any row was not UTF-8, and so was read as Windows-1252.
    pub(crate) legacy: bool,
}

impl Chunk {
    /// Each row's number and text, without its line end.
    #[inline]
    pub(crate) fn rows(&self) -> impl Iterator<Item = (u32, &str)> {
        (self.first_row..).zip(self.rows.iter().map(|range| &self.text[range.clone()]))
    }

    /// How many rows it has.
    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn has_row(&self, row: u32) -> bool {
        row.checked_sub(self.first_row).is_some_and(|at| (at as usize) < self.row_count())
    }

    /// Stands for its text, to tell whether a second pass reads the same.
    pub(crate) fn digest(&self) -> u32 {
        crc32fast::hash(self.text.as_bytes())
    }

    /// Each row that takes several lines of the file, because a line end is inside quotes.
    pub(crate) fn rows_of_many_lines(&self) -> impl Iterator<Item = (u32, &str)> {
        let has_quotes = memchr::memchr(b'"', self.text.as_bytes()).is_some();
        let rows = self.rows().take_while(move |_| has_quotes);
        rows.filter(|(_, text)| memchr::memchr2(b'\n', b'\r', text.as_bytes()).is_some())
    }

    /// The length of its text.
    pub fn bytes(&self) -> usize {
        self.text.len()
    }
}

pub(crate) struct Chunks<'a> {
    reader: Box<dyn Read + 'a>,
    separator: u8,
    pub utf16: bool,
    size: u64,
    pending: Vec<u8>,
    next_row: u32,
    ended: bool,
}

fn utf16_of(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, 1..=0x7f, 0] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, 0, 1..=0x7f] => Some(UTF_16BE),
        _ => None,
    }
}

impl<'a> Chunks<'a> {
    pub fn new(input: &'a mut dyn ReadSeek, separator: u8) -> Result<Self, Error> {
        let size = input.seek(SeekFrom::End(0)).map_err(unreadable)?;
        let mut start = Vec::new();
        input.rewind().and_then(|()| (&mut *input).take(4).read_to_end(&mut start)).map_err(unreadable)?;
        let mark_bytes = if start.starts_with(b"\xef\xbb\xbf") { 3 } else { 0 };
        input.seek(SeekFrom::Start(mark_bytes)).map_err(unreadable)?;
        let utf16 = utf16_of(&start);
        let reader: Box<dyn Read> = match utf16 {
            Some(_) => Box::new(DecodeReaderBytesBuilder::new().encoding(utf16).strip_bom(true).build(input)),
            None => Box::new(input),
        };
        Ok(Self {
            reader,
            separator,
            utf16: utf16.is_some(),
            size,
            pending: Vec::new(),
            next_row: 1,
            ended: false,
        })
    }

    pub fn size(&self) -> u64 {
        self.size
    }

    pub fn next(&mut self, max_rows: u32) -> Result<Option<Chunk>, Error> {
        let mut bytes = std::mem::take(&mut self.pending);
        let mut rows = Vec::new();
        let mut at = 0;
        while rows.is_empty() {
            if !self.ended {
                bytes.reserve(CHUNK_BYTES as usize);
                let read = (&mut self.reader).take(CHUNK_BYTES).read_to_end(&mut bytes);
                self.ended = read.map_err(unreadable)? == 0;
            }
            // Some exporters end a file with the DOS end-of-file mark.
            if self.ended && bytes.last() == Some(&0x1a) {
                bytes.pop();
            }
            if bytes.is_empty() {
                return Ok(None);
            }
            while let Some((end, next)) = row_end(&bytes[at..], self.separator, self.ended)
                && end <= MAX_ROW_BYTES
            {
                rows.push(at..at + end);
                at += next;
            }
            if rows.is_empty() && (self.ended || bytes.len() > MAX_ROW_BYTES + 1) {
                return Err(self.endless_row(&bytes).into());
            }
        }
        self.pending = bytes.split_off(at);
        let first_row = self.next_row;
        self.next_row = match first_row.checked_add(rows.len() as u32) {
            Some(next) if next - 1 <= max_rows => next,
            _ => return Err(SheetError::TooManyRows { limit: max_rows / 1000 * 1000 }.into()),
        };
        let source_bytes = at as u64 * if self.utf16 { 2 } else { 1 };
        Ok(Some(Chunk { first_row, source_bytes, ..decoded(bytes, rows) }))
    }

    fn endless_row(&self, bytes: &[u8]) -> SheetError {
        let row = self.next_row;
        let first_line = &bytes[..memchr::memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len())];
        if first_line.len() <= MAX_ROW_BYTES && first_line.contains(&b'"') {
            SheetError::UnclosedQuote { row }
        } else {
            SheetError::RowTooLong { row }
        }
    }
}

/// A file joined from several exports can mix encodings, so each row is judged alone.
fn decoded(bytes: Vec<u8>, mut rows: Vec<Range<usize>>) -> Chunk {
    match String::from_utf8(bytes) {
        Ok(text) => Chunk { text, rows, ..Chunk::default() },
        Err(error) => {
            let mut text = String::new();
            for range in &mut rows {
                let row = &error.as_bytes()[range.clone()];
                let start = text.len();
                match std::str::from_utf8(row) {
                    Ok(row) => text += row,
                    Err(_) => text += &WINDOWS_1252.decode_without_bom_handling(row).0,
                }
                *range = start..text.len();
            }
            Chunk { text, rows, legacy: true, ..Chunk::default() }
        }
    }
}

/// Where the first row's text ends and where the next row starts, if that can be told yet.
#[inline]
pub(crate) fn row_end(bytes: &[u8], separator: u8, ended: bool) -> Option<(usize, usize)> {
    let mut at = 0;
    while let Some(found) = first_of(*b"\n\r\"", &bytes[at..]) {
        at += found;
        match (bytes[at], bytes.get(at + 1)) {
            (b'\r', Some(b'\n')) => return Some((at, at + 2)),
            (b'\r', None) if !ended => return None,
            (b'\r' | b'\n', _) => return Some((at, at + 1)),
            // A quote opens a cell only at its start: 5" pipe is plain text.
            _ if bytes[..at].iter().rfind(|&&byte| byte != b' ').is_none_or(|&byte| byte == separator) => {
                loop {
                    at += 2 + memchr::memchr(b'"', &bytes[at + 1..])?;
                    if bytes.get(at) != Some(&b'"') {
                        break;
                    }
                }
            }
            _ => at += 1,
        }
    }
    (ended && !bytes.is_empty()).then_some((bytes.len(), bytes.len()))
}
