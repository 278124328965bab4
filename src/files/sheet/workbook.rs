//! Reads one sheet of an `.xlsx` workbook as CSV text, so that one reader serves both.

use std::io::{self, Cursor, Read, SeekFrom};

use calamine::{DataRef, ExcelDateTime, Reader, SheetVisible, Xlsx};

use super::error::{SheetError, damaged, unreadable};
use super::{Input, MAX_COLUMNS};
use crate::value::{Date, DecimalMark, names};

const MAX_BYTES: u64 = 50 << 20;
const MAX_UNPACKED_BYTES: u64 = 500 << 20;
/// The rows of a worksheet.
const MAX_ROWS: u32 = 1 << 20;
/// Enough of a sheet to find its header.
const SAMPLE_ROWS: usize = 101;

pub(crate) struct Workbook(Xlsx<Cursor<Vec<u8>>>);

/// The workbook, or `None` if the input is not one.
pub(crate) fn open(input: &mut dyn Input) -> Result<Option<Workbook>, SheetError> {
    let size = input.seek(SeekFrom::End(0)).map_err(unreadable)?;
    let mut bytes = Vec::new();
    input.rewind().and_then(|()| (&mut *input).take(4).read_to_end(&mut bytes)).map_err(unreadable)?;
    match bytes.as_slice() {
        b"PK\x03\x04" if size > MAX_BYTES => return Err(SheetError::WorkbookTooLarge),
        b"PK\x03\x04" => input.read_to_end(&mut bytes).map_err(unreadable)?,
        b"\xd0\xcf\x11\xe0" => return Err(SheetError::OldWorkbook),
        [0x1f, 0x8b, ..] => return Err(SheetError::Compressed),
        _ => return Ok(None),
    };
    // An archive's own list of sizes can be wrong, so the parts are unpacked and counted.
    let mut archive = zip::ZipArchive::new(Cursor::new(&bytes)).map_err(damaged)?;
    let mut room = MAX_UNPACKED_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let mut unpacked = part.size();
        if unpacked <= room {
            unpacked = io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(damaged)?;
        }
        room = room.checked_sub(unpacked).ok_or(SheetError::WorkbookTooLarge)?;
    }
    Ok(Some(Workbook(Xlsx::new(Cursor::new(bytes)).map_err(damaged)?)))
}

impl Workbook {
    pub fn sheets(&self) -> Vec<String> {
        self.0.sheet_names()
    }

    /// The sheet with a name, or with a number from 1.
    pub fn named(&self, name: &str) -> Result<String, SheetError> {
        let sheets = self.sheets();
        let exact = sheets.iter().find(|&sheet| sheet == name);
        let alike = sheets.iter().find(|sheet| names::same(sheet, name));
        let numbered = name.parse::<usize>().ok().and_then(|number| sheets.get(number.checked_sub(1)?));
        exact.or(alike).or(numbered).cloned().ok_or_else(|| {
            let choices = names::choices(name, &sheets.iter().map(String::as_str).collect::<Vec<_>>());
            SheetError::NoSuchSheet { name: name.into(), choices }
        })
    }

    /// The first visible sheet whose opening rows have the highest score.
    pub fn best(&mut self, score: impl Fn(Vec<u8>) -> usize) -> Result<String, SheetError> {
        let sheets = self.0.sheets_metadata().to_vec();
        let best = sheets.into_iter().rev().max_by_key(|sheet| {
            let sample = self.as_text(&sheet.name, DecimalMark::Point, SAMPLE_ROWS);
            (sheet.visible == SheetVisible::Visible, sample.map_or(0, &score))
        });
        best.map(|sheet| sheet.name).ok_or_else(|| damaged("it has no sheets"))
    }

    /// The first rows of a sheet, each on the line of its own number and all of one width.
    pub fn as_text(
        &mut self,
        sheet: &str,
        mark: DecimalMark,
        most_rows: usize,
    ) -> Result<Vec<u8>, SheetError> {
        let mut cells = self.0.worksheet_cells_reader(sheet).map_err(damaged)?;
        let mut text = String::new();
        // Where each finished row ends in `text`, and its last column.
        let mut ends = Vec::new();
        let mut last = None;
        let mut column = 0;
        let mut width = 0;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let (row, at) = cell.get_position();
            let value = cell_text(cell.get_value(), mark);
            if row as usize >= most_rows {
                break;
            } else if value.is_empty() {
                continue;
            } else if at as usize >= MAX_COLUMNS {
                return Err(SheetError::TooManyColumns { row: row + 1 });
            } else if row > MAX_ROWS || last.replace((row, at)) >= Some((row, at)) {
                return Err(damaged("its cells are out of order"));
            }
            while ends.len() < row as usize {
                ends.push((text.len(), std::mem::take(&mut column)));
            }
            text.extend((column..at).map(|_| ','));
            column = at;
            width = width.max(at);
            text += &super::quote(&value, ',');
            // A shared string is stored once, however many cells hold it.
            if text.len() as u64 + ends.len() as u64 * u64::from(width) > MAX_UNPACKED_BYTES {
                return Err(SheetError::WorkbookTooLarge);
            }
        }
        ends.push((text.len(), column));

        let mut padded = Vec::new();
        let mut start = 0;
        for (end, last_column) in ends {
            padded.extend_from_slice(&text.as_bytes()[start..end]);
            padded.extend((last_column..width).map(|_| b',').chain([b'\n']));
            start = end;
        }
        Ok(padded)
    }
}

fn cell_text(value: &DataRef<'_>, mark: DecimalMark) -> String {
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) if mark == DecimalMark::Comma => number.to_string().replace('.', ","),
        DataRef::Float(number) => number.to_string(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::SharedString(text) => (*text).into(),
        DataRef::Bool(value) => value.to_string(),
        DataRef::Error(error) => error.to_string(),
        DataRef::DateTime(moment) => moment_text(moment).unwrap_or_else(|| moment.as_f64().to_string()),
    }
}

fn moment_text(moment: &ExcelDateTime) -> Option<String> {
    const DAY: i64 = 24 * 60;
    if !(0.0..3e6).contains(&moment.as_f64()) {
        return None;
    }
    // A time filled down a column drifts to 07:59:59.999, so it is rounded to the minute.
    let minutes = (moment.as_f64() * DAY as f64).round() as i64;
    if minutes <= DAY {
        return Some(format!("{:02}:{:02}", minutes / 60, minutes % 60));
    }
    let (year, month, day, hour, ..) = moment.to_ymd_hms_milli();
    let date = Date::new(year.into(), month.into(), day.into())?;
    Some(match minutes % DAY {
        0 => date.add_days(i32::from(hour == 23)).to_string(),
        minute => format!("{date} {:02}:{:02}", minute / 60, minute % 60),
    })
}
