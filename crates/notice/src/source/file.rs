//! Tells what kind of file a notice is.

use std::io::{Cursor, Read};

use gas_tariff_model::Error;
use gas_tariff_model::encoding::text_of;
use gas_tariff_model::value::text::quoted;
use gas_tariff_table::source::{Format, Sheet, sheets_in};

use super::{
    Alignment, Cell, MAX_BYTES, MAX_LINES, MAX_TEXT_BYTES, Source, Span, TextLine, html, text, within,
};
use crate::error::NoticeError;
use crate::words::{is_listed, tidy};

/// How pictures start: PNG, JPEG, GIF and TIFF.
const PICTURES: [&[u8]; 5] = [b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\0", b"MM\0*"];

fn has(bytes: &[u8], part: &[u8]) -> bool {
    memchr::memmem::find(bytes, part).is_some()
}

impl Source {
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        if bytes.len() > MAX_BYTES {
            return Err(NoticeError::TooLarge { megabytes: MAX_BYTES >> 20 }.into());
        }
        let start = &bytes[..bytes.len().min(1024)];
        if has(start, b"%PDF-") && !start.starts_with(b"PK") {
            #[cfg(feature = "pdf")]
            return super::pdf::read(bytes);
            #[cfg(not(feature = "pdf"))]
            return Err(NoticeError::OtherFormat.into());
        }
        if PICTURES.iter().any(|picture| start.starts_with(picture)) {
            return Err(NoticeError::Scan.into());
        }
        if start.starts_with(b"PK") && has(bytes, b"word/document.xml") || start.starts_with(b"{\\rtf") {
            return Err(NoticeError::OtherFormat.into());
        }
        let found = sheets_in(Box::new(Cursor::new(bytes)), false)?;
        match found.first().filter(|sheet| sheet.file.is_empty()).map(|sheet| sheet.format) {
            Some(Format::Workbook { .. }) => {
                Ok(Self { has_hidden_cells: hides_cells(bytes), ..Self::of(sheets(found)?)? })
            }
            Some(Format::Text(_)) => Self::from_encoded(bytes),
            _ => Err(NoticeError::OtherFormat.into()),
        }
    }

    fn from_encoded(bytes: &[u8]) -> Result<Self, Error> {
        let text = text_of(bytes);
        if text.contains('\0') {
            return Err(NoticeError::OtherFormat.into());
        }
        let lower = text.to_ascii_lowercase();
        if text.trim_start().starts_with('<') && ["<table", "<html"].iter().any(|tag| lower.contains(tag)) {
            let rows = html::rows(&text, MAX_LINES);
            within(rows.len(), MAX_LINES, "lines")?;
            within(
                rows.iter().flat_map(|(_, cells)| cells).map(|(text, _)| text.len()).sum(),
                MAX_TEXT_BYTES,
                "characters",
            )?;
            return Self::of(text::grid(rows, "Row")?);
        }
        Self::from_text(&text)
    }
}

/// Whether an `.xlsx` or `.ods` workbook hides any row or column, or has struck-out type. Its size has been
/// checked.
fn hides_cells(bytes: &[u8]) -> bool {
    let Ok(mut zip) = zip::ZipArchive::new(Cursor::new(bytes)) else { return false };
    (0..zip.len()).any(|index| {
        let mut xml = Vec::new();
        let is_sheet = |name: &str| {
            name.starts_with("xl/worksheets/")
                || is_listed(name, "xl/styles.xml xl/sharedStrings.xml content.xml")
        };
        let part = zip.by_index(index).ok().filter(|part| part.name().is_ok_and(|name| is_sheet(&name)));
        let marks = [
            " hidden=\"1\"",
            " hidden=\"true\"",
            "visibility=\"collapse\"",
            "<strike/>",
            "<strike val=\"1\"",
            "<strike val=\"true\"",
            "line-through-style=\"solid\"",
        ];
        part.is_some_and(|part| part.take(MAX_BYTES as u64).read_to_end(&mut xml).is_ok())
            && marks.iter().any(|mark| has(&xml, mark.as_bytes()))
    })
}

/// Every sheet that is not hidden, under its name as a heading.
fn sheets(all: Vec<Sheet<'_>>) -> Result<Vec<TextLine>, Error> {
    let mut lines = Vec::new();
    let (mut bytes, mut row_count) = (0, 0);
    for mut sheet in all.into_iter().filter(|sheet| !sheet.is_hidden && sheet.size() != Some(0)) {
        bytes += sheet.size().unwrap_or(0) as usize;
        within(bytes, MAX_TEXT_BYTES, "characters")?;
        let mut rows = Vec::new();
        for block in sheet.blocks(b',')? {
            for (number, cells) in block?.rows() {
                within(row_count + number as usize, MAX_LINES, "rows")?;
                rows.extend((rows.len() + 1..number as usize).map(|blank| (blank, Vec::new())));
                rows.push((number as usize, cells.iter().map(|cell| (String::from(cell), None)).collect()));
            }
        }
        row_count += rows.len();
        let name = sheet.name;
        let place = format!("Sheet {}", quoted(&name));
        let heading = Cell { text: tidy(&name), span: Span::of_column(0), flaw: None };
        lines.push(TextLine {
            starts_sheet: true,
            ..TextLine::new(place.clone(), vec![heading], Alignment::Exact)
        });
        lines.extend(text::grid(rows, &format!("{place}, row"))?);
    }
    Ok(lines)
}
