//! Cuts a file of any encoding and line end into chunks of whole rows.
//!
//! Rows are found here rather than by a CSV library because blank rows must be counted, to give
//! the row numbers that a spreadsheet shows, and an unclosed quote must be an error.

use std::io::{Read, SeekFrom};
use std::ops::Range;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::{Input, MAX_ROW_BYTES, file_error, io_error};
use crate::Error;
use crate::csv_text::search::first_of;
use crate::value::text::grouped;

const CHUNK_BYTES: u64 = 128 << 10;

/// Whole rows, as UTF-8.
#[derive(Debug, Default)]
pub struct Chunk {
    text: String,
    rows: Vec<Range<u32>>,
    first_row: u32,
    pub(crate) source_bytes: u64,
    /// Whether any row was not UTF-8, and so was read as Windows-1252.
    pub(crate) legacy: bool,
}

impl Chunk {
    /// Each row's number and text, without its line end.
    #[inline]
    pub(crate) fn rows(&self) -> impl Iterator<Item = (u32, &str)> {
        (self.first_row..)
            .zip(&self.rows)
            .map(|(number, range)| (number, &self.text[range.start as usize..range.end as usize]))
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
    pub fn new(input: &'a mut dyn Input, separator: u8) -> Result<Self, Error> {
        let size = input.seek(SeekFrom::End(0)).map_err(io_error)?;
        let mut start = Vec::new();
        input.rewind().and_then(|()| (&mut *input).take(4).read_to_end(&mut start)).map_err(io_error)?;
        let mark_bytes = if start.starts_with(b"\xef\xbb\xbf") { 3 } else { 0 };
        input.seek(SeekFrom::Start(mark_bytes)).map_err(io_error)?;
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
        let (mut rows, mut at) = (Vec::new(), 0);
        while rows.is_empty() {
            if !self.ended {
                bytes.reserve(CHUNK_BYTES as usize);
                self.ended =
                    (&mut self.reader).take(CHUNK_BYTES).read_to_end(&mut bytes).map_err(io_error)? == 0;
            }
            // Some exporters end a file with the DOS end-of-file mark.
            if self.ended && bytes.last() == Some(&0x1a) {
                bytes.pop();
            }
            if bytes.is_empty() {
                return Ok(None);
            }
            while let Some((end, next)) =
                row_end(&bytes[at..], self.separator, self.ended).filter(|(end, _)| *end <= MAX_ROW_BYTES)
            {
                rows.push(at as u32..(at + end) as u32);
                at += next;
            }
            if rows.is_empty() && (self.ended || bytes.len() > MAX_ROW_BYTES + 1) {
                return Err(self.endless_row(&bytes));
            }
        }
        self.pending = bytes.split_off(at);
        let first_row = self.next_row;
        self.next_row = first_row
            .checked_add(rows.len() as u32)
            .filter(|next| next - 1 <= max_rows)
            .ok_or_else(|| {
                let limit = grouped(max_rows / 1000 * 1000);
                file_error(
                    "file",
                    format!(
                        "The file has more than the limit of {limit} rows. Split it, or use the command line."
                    ),
                )
            })?;
        let source_bytes = at as u64 * if self.utf16 { 2 } else { 1 };
        Ok(Some(Chunk { first_row, source_bytes, ..decoded(bytes, rows) }))
    }

    fn endless_row(&self, bytes: &[u8]) -> Error {
        let row = self.next_row;
        let first_line = &bytes[..memchr::memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len())];
        if first_line.len() <= MAX_ROW_BYTES && first_line.contains(&b'"') {
            file_error(
                "file",
                format!(
                    "Row {row} opens a quote (\") that is not closed within the row limit of 1 MB. Close it or remove it."
                ),
            )
        } else {
            file_error(
                "file",
                format!(
                    "Row {row} is longer than the limit of 1 MB. Check that the file is a table, with one row a line."
                ),
            )
        }
    }
}

/// A file joined from several exports can mix encodings, so each row is judged alone.
fn decoded(bytes: Vec<u8>, mut rows: Vec<Range<u32>>) -> Chunk {
    match String::from_utf8(bytes) {
        Ok(text) => Chunk { text, rows, ..Chunk::default() },
        Err(error) => {
            let mut text = String::new();
            for range in &mut rows {
                let (row, start) =
                    (&error.as_bytes()[range.start as usize..range.end as usize], text.len() as u32);
                text += &std::str::from_utf8(row)
                    .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(row).0, Into::into);
                *range = start..text.len() as u32;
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
