//! Reads one sheet of an `.xlsx` workbook as CSV text, so that one reader serves both.

use std::fmt::Display;
use std::io::{self, Cursor, Read, SeekFrom};

use calamine::{DataRef, Reader, SheetVisible, Xlsx};

use super::{Input, MAX_COLUMNS, file_error, io_error};
use crate::Error;
use crate::files::columns::{Choices, Purpose, recognised};
use crate::value::text::quoted;
use crate::value::{DecimalMark, names};

const MAX_BYTES: u64 = 50 << 20;
const MAX_UNPACKED_BYTES: u64 = 500 << 20;
/// The rows of a worksheet.
const MAX_ROWS: u32 = 1 << 20;
/// Enough of a sheet to find its header.
const SAMPLE_ROWS: usize = 101;

pub(crate) struct Workbook(Xlsx<Cursor<Vec<u8>>>);

fn damaged(why: impl Display) -> Error {
    file_error(
        "file",
        format!("The workbook cannot be read ({why}). Open it and save it again as .xlsx or CSV."),
    )
}

fn too_large() -> Error {
    file_error("file", "The workbook is above the limit of 50 MB, or 500 MB unpacked. Save the sheet as CSV.")
}

/// The workbook, or `None` if the input is not one.
pub(crate) fn open(input: &mut dyn Input) -> Result<Option<Workbook>, Error> {
    let size = input.seek(SeekFrom::End(0)).map_err(io_error)?;
    let mut bytes = Vec::new();
    input.rewind().and_then(|()| (&mut *input).take(4).read_to_end(&mut bytes)).map_err(io_error)?;
    match bytes.as_slice() {
        b"PK\x03\x04" if size > MAX_BYTES => return Err(too_large()),
        b"PK\x03\x04" => input.read_to_end(&mut bytes).map_err(io_error)?,
        b"\xd0\xcf\x11\xe0" => {
            return Err(file_error(
                "file",
                "The file is an old (.xls) or password-protected workbook. Save it as .xlsx or CSV, without a password.",
            ));
        }
        [0x1f, 0x8b, ..] => return Err(file_error("file", "The file is compressed. Unpack it first.")),
        _ => return Ok(None),
    };
    // An archive's own list of sizes can be wrong, so the parts are unpacked and counted.
    let (mut archive, mut room) =
        (zip::ZipArchive::new(Cursor::new(&bytes)).map_err(damaged)?, MAX_UNPACKED_BYTES);
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let unpacked = if part.size() > room {
            part.size()
        } else {
            io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(damaged)?
        };
        room = room.checked_sub(unpacked).ok_or_else(too_large)?;
    }
    Ok(Some(Workbook(Xlsx::new(Cursor::new(bytes)).map_err(damaged)?)))
}

impl Workbook {
    pub fn sheets(&self) -> Vec<String> {
        self.0.sheet_names()
    }

    /// The sheet that the user named, or else the first visible one with the most columns understood.
    pub fn choose(&mut self, purpose: Purpose, choices: &Choices) -> Result<String, Error> {
        let sheets = self.sheets();
        if let Some(name) = &choices.sheet {
            let numbered = || sheets.get(name.parse::<usize>().ok()?.checked_sub(1)?);
            let named = sheets
                .iter()
                .find(|&sheet| sheet == name)
                .or_else(|| sheets.iter().find(|sheet| names::same(sheet, name)));
            return named.or_else(numbered).cloned().ok_or_else(|| {
                let choices = names::choices(name, &sheets.iter().map(String::as_str).collect::<Vec<_>>());
                file_error("sheet", format!("The workbook has no sheet {}. {choices}", quoted(name)))
            });
        }
        let visible: Vec<_> =
            self.0.sheets_metadata().iter().map(|sheet| sheet.visible == SheetVisible::Visible).collect();
        let mut score = |name: &String| {
            let sample = self.as_text(name, DecimalMark::Point, SAMPLE_ROWS);
            sample.map_or(0, |text| recognised(&mut Cursor::new(text), purpose, choices))
        };
        let best = sheets.iter().zip(visible).rev().max_by_key(|&(name, visible)| (visible, score(name)));
        best.map(|(name, _)| name.clone()).ok_or_else(|| damaged("it has no sheets"))
    }

    /// The first rows of a sheet, each on the line of its own number and all of one width.
    pub fn as_text(&mut self, sheet: &str, mark: DecimalMark, most_rows: usize) -> Result<Vec<u8>, Error> {
        let mut cells = self.0.worksheet_cells_reader(sheet).map_err(damaged)?;
        let (mut text, mut ends) = (String::new(), Vec::new());
        let (mut column, mut width) = (0, 0);
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let ((row, at), value) = (cell.get_position(), cell_text(cell.get_value(), mark));
            if row as usize >= most_rows {
                break;
            } else if value.is_empty() {
                continue;
            } else if at as usize >= MAX_COLUMNS {
                return Err(file_error(
                    "file",
                    format!(
                        "Row {} has more than the limit of 1,000 columns. Remove those not needed.",
                        row + 1
                    ),
                ));
            }
            while ends.len() < row.min(MAX_ROWS) as usize {
                ends.push((text.len(), std::mem::take(&mut column)));
            }
            let in_order = ends.len() == row as usize
                && at >= column
                && (at > column || ends.last().map_or(0, |end| end.0) == text.len());
            if !in_order {
                return Err(damaged("its cells are out of order"));
            }
            text.extend((column..at).map(|_| ','));
            (column, width) = (at, width.max(at));
            text += &if value.contains([',', '"', '\n', '\r']) {
                format!("\"{}\"", value.replace('"', "\"\""))
            } else {
                value
            };
            // A shared string is stored once, however many cells hold it.
            if text.len() as u64 + ends.len() as u64 * u64::from(width) > MAX_UNPACKED_BYTES {
                return Err(too_large());
            }
        }
        ends.push((text.len(), column));

        let (mut padded, mut start) = (Vec::new(), 0);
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
        DataRef::DateTime(moment) if !(0.0..3e6).contains(&moment.as_f64()) => moment.as_f64().to_string(),
        DataRef::DateTime(moment) => {
            // A time filled down a column drifts to 07:59:59.999, so it is rounded to the minute.
            let minutes = (moment.as_f64() * 1440.0).round() as i64;
            let (year, month, day, hour, ..) = moment.to_ymd_hms_milli();
            let clock = format!("{:02}:{:02}", minutes / 60 % 24, minutes % 60);
            let date = crate::value::Date::new(year.into(), month.into(), day.into())
                .map(|date| date.add_days(i32::from(hour == 23 && minutes % 1440 == 0)));
            match date {
                _ if minutes == 1440 => "24:00".into(),
                Some(date) if minutes > 1440 && minutes % 1440 == 0 => date.to_string(),
                Some(date) if minutes > 1440 => format!("{date} {clock}"),
                _ if minutes < 1440 => clock,
                _ => moment.as_f64().to_string(),
            }
        }
    }
}
