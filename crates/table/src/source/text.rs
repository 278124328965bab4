//! CSV and its kin. The `csv` crate is given a piece of the text at a time, so that a row's length can be
//! limited, and the blank lines that it passes over can be counted as a spreadsheet counts them.

use std::io::{Cursor, Read, Seek, SeekFrom};
use std::sync::Arc;

use csv::{ByteRecord, Position, Reader, ReaderBuilder};
use encoding_rs::Encoding;
use encoding_rs_io::DecodeReaderBytesBuilder;
use gas_tariff_model::Error;
use gas_tariff_model::encoding::encoding_of;

use super::error::{SheetError, unreadable};
use super::{Block, Blocks, CellType, Contents, Format, ReadSeek, Sheet};

/// With larger blocks, the system's allocator gives their memory back after each, and pays to get it again.
pub(super) const BLOCK_BYTES: usize = 32 << 10;
const MAX_ROW_BYTES: usize = 1 << 20;
/// The last row of each piece may be cut short, and waits for the next. This row follows a file's last.
const ONE_MORE_ROW: &str = "\n.";

pub(super) struct Text<'a> {
    input: Box<dyn ReadSeek + 'a>,
    encoding: &'static Encoding,
    pub size: u64,
    /// A checksum of each piece that has been read. Every pass must find the same.
    digests: Vec<u32>,
}

pub(super) fn sheet(mut input: Box<dyn ReadSeek + '_>) -> Result<Sheet<'_>, SheetError> {
    let size = input.seek(SeekFrom::End(0)).map_err(unreadable)?;
    let encoding = input.rewind().and_then(|()| encoding_of(&mut input)).map_err(unreadable)?;
    let size = if encoding.is_ascii_compatible() { size } else { size / 2 };
    Ok(Sheet::new(
        Format::Text(encoding.name()),
        Contents::Text(Text { input, encoding, size, digests: Vec::new() }),
    ))
}

impl Text<'_> {
    pub fn blocks(&mut self, separator: u8) -> Result<Blocks<'_>, Error> {
        self.input.rewind().map_err(unreadable)?;
        let mut decoder = DecodeReaderBytesBuilder::new();
        let text = decoder.encoding(Some(self.encoding)).strip_bom(true).build(&mut self.input);
        let (pending, digests) = (Vec::new(), &mut self.digests);
        let mut builder = ReaderBuilder::new();
        let reader =
            builder.delimiter(separator).has_headers(false).flexible(true).from_reader(Cursor::default());
        let mut pass =
            Pass { text, reader, separator, digests, pieces: 0, pending, row: 1, has_ended: false };
        Ok(Box::new(std::iter::from_fn(move || {
            let block = pass.next_block().inspect_err(|_| pass.has_ended = true);
            block.map(|block| block.map(Arc::new)).map_err(Error::from).transpose()
        })))
    }
}

struct Pass<'a, R> {
    text: R,
    reader: Reader<Cursor<Vec<u8>>>,
    separator: u8,
    digests: &'a mut Vec<u32>,
    pieces: usize,
    /// Text that has been read, and is not yet in a block.
    pending: Vec<u8>,
    /// The number of the row that it starts in.
    row: u32,
    has_ended: bool,
}

impl<R: Read> Pass<'_, R> {
    fn next_block(&mut self) -> Result<Option<Block>, SheetError> {
        while !self.has_ended {
            self.read_piece()?;
            let block = self.split()?;
            if block.row_count() > 0 && !self.has_ended {
                return Ok(Some(block));
            } else if self.pending.len() > if self.has_ended { 1 } else { MAX_ROW_BYTES + 2 } {
                let (row, has_line_end) = (self.row, self.pending.contains(&b'\n'));
                return Err(if has_line_end {
                    SheetError::UnclosedQuote { row }
                } else {
                    SheetError::RowTooLong { row }
                });
            } else if block.row_count() > 0 {
                return Ok(Some(block));
            }
        }
        Ok(None)
    }

    fn read_piece(&mut self) -> Result<(), SheetError> {
        self.pending.reserve(BLOCK_BYTES);
        let read =
            self.text.by_ref().take(BLOCK_BYTES as u64).read_to_end(&mut self.pending).map_err(unreadable)?;
        let digest = crc32fast::hash(&self.pending[self.pending.len() - read..]);
        match self.digests.get(self.pieces) {
            Some(&earlier) if earlier != digest => return Err(SheetError::Changed),
            Some(_) => {}
            None => self.digests.push(digest),
        }
        self.pieces += 1;
        if read == 0 {
            self.has_ended = true;
            // Some exporters end a file with the DOS end-of-file mark.
            self.pending.pop_if(|byte| *byte == 0x1a);
            self.pending.extend_from_slice(ONE_MORE_ROW.as_bytes());
        }
        Ok(())
    }

    /// Takes every whole row from the pending text.
    fn split(&mut self) -> Result<Block, SheetError> {
        // The piece may stop inside a letter.
        let text = str::from_utf8(&self.pending)
            .unwrap_or_else(|_| self.pending.utf8_chunks().next().map_or("", |start| start.valid()));
        let (reader, has_quotes) = (&mut self.reader, text.contains('"'));
        text.as_bytes().clone_into(reader.get_mut().get_mut());
        reader.seek_raw(SeekFrom::Start(0), Position::new()).map_err(|error| unreadable(error.into()))?;
        let (mut block, mut record, mut at) = (Block::with_capacity(text.len()), ByteRecord::new(), 0);
        loop {
            let line_end = match text.as_bytes()[at..] {
                [b'\r', b'\n', ..] => 2,
                [b'\r', _, ..] | [b'\n', ..] => 1,
                _ => 0,
            };
            if line_end > 0 {
                at += line_end;
                self.row = self.row.checked_add(1).ok_or(SheetError::TooManyRows { limit: u32::MAX })?;
                continue;
            }
            let is_whole = reader.read_byte_record(&mut record).is_ok_and(|is_read| is_read);
            let end = reader.position().byte() as usize;
            let Some(line) = text.get(at..end).filter(|_| is_whole && end < text.len()) else { break };
            let line = line.trim_end_matches(['\r', '\n']);
            if line.len() > MAX_ROW_BYTES {
                return Err(SheetError::RowTooLong { row: self.row });
            }
            at += line.len();
            let lost_no_quotes = line.len() + 1 == record.as_slice().len() + record.len();
            if self.separator == b',' && lost_no_quotes && !(has_quotes && line.contains('"')) {
                block.push_plain(self.row, line, record.iter().map(<[u8]>::len));
            } else {
                let cells = record.iter().map(|cell| unquoted(str::from_utf8(cell).unwrap_or_default()));
                block.push(self.row, cells.map(|cell| (cell, CellType::Text)));
            }
        }
        self.pending.drain(..at);
        Ok(block)
    }
}

/// Exporters put a space before a cell's quote, or write `="0123"` to keep an id's zeros.
fn unquoted(cell: &str) -> &str {
    let inner = || cell.strip_prefix([' ', '='])?.trim_start().strip_prefix('"')?.strip_suffix('"');
    inner().filter(|inner| !inner.contains('"')).unwrap_or(cell)
}
