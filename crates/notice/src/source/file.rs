//! Tells what kind of file a notice is.

use std::io::{Cursor, Read};

use gas_tariff_model::Error;
use gas_tariff_model::value::DecimalMark;
use gas_tariff_model::value::text::quoted;
use gas_tariff_table::sheet::workbook::{Style, Workbook};
use gas_tariff_table::sheet::{Contents, contents};

use super::{
    Alignment, Cell, MAX_BYTES, MAX_LINES, MAX_TEXT_BYTES, Notice, Span, TextLine, html, text, within,
};
use crate::error::NoticeError;
use crate::words::tidy;

/// How pictures start: PNG, JPEG, GIF and TIFF.
const PICTURES: [&[u8]; 5] = [b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\0", b"MM\0*"];

fn has(bytes: &[u8], part: &[u8]) -> bool {
    memchr::memmem::find(bytes, part).is_some()
}

impl Notice {
    /// Reads a PDF, a workbook, a saved web page or text. A PDF needs the feature `pdf`.
    ///
    /// # Panics
    ///
    /// The PDF library may panic or run for long on a damaged file, so call this where that can be
    /// survived: in another process or a worker.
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
        match contents(&mut Cursor::new(bytes), None)? {
            Contents::Workbook(workbook) => {
                Ok(Self { has_hidden_cells: hides_cells(bytes), ..Self::of(sheets(*workbook)?)? })
            }
            Contents::Zipped { .. } | Contents::Several(_) => Err(NoticeError::OtherFormat.into()),
            Contents::Text => Self::from_encoded(bytes),
        }
    }

    fn from_encoded(bytes: &[u8]) -> Result<Self, Error> {
        let guess =
            if std::str::from_utf8(bytes).is_ok() { encoding_rs::UTF_8 } else { encoding_rs::WINDOWS_1252 };
        let text = guess.decode(bytes).0;
        if text.contains('\0') {
            return Err(NoticeError::OtherFormat.into());
        }
        let lower = text.to_ascii_lowercase();
        if text.trim_start().starts_with('<') && ["<table", "<html"].iter().any(|tag| lower.contains(tag)) {
            let rows = html::rows(&text, MAX_LINES);
            within(rows.len(), MAX_LINES, "lines")?;
            within(
                rows.iter().flat_map(|(_, cells)| cells).map(String::len).sum(),
                MAX_TEXT_BYTES,
                "characters",
            )?;
            return Self::of(text::grid(rows, "Row")?);
        }
        Self::from_text(&text)
    }
}

/// Whether an `.xlsx` or `.ods` workbook hides any row or column. Its size has been checked.
fn hides_cells(bytes: &[u8]) -> bool {
    let Ok(mut zip) = zip::ZipArchive::new(Cursor::new(bytes)) else { return false };
    (0..zip.len()).any(|index| {
        let mut xml = Vec::new();
        let is_sheet = |name: &str| name.starts_with("xl/worksheets/") || name == "content.xml";
        let part = zip.by_index(index).ok().filter(|part| part.name().is_ok_and(|name| is_sheet(&name)));
        let marks: [&[u8]; 3] = [b" hidden=\"1\"", b" hidden=\"true\"", b"visibility=\"collapse\""];
        part.is_some_and(|part| part.take(MAX_BYTES as u64).read_to_end(&mut xml).is_ok())
            && marks.iter().any(|mark| has(&xml, mark))
    })
}

/// Every sheet that is not hidden, under its name as a heading.
fn sheets(mut workbook: Workbook) -> Result<Vec<TextLine>, Error> {
    let mut lines = Vec::new();
    let (mut bytes, mut row_count) = (0, 0);
    for (at, name) in workbook.names.clone().into_iter().enumerate() {
        let style = Style { mark: DecimalMark::Point, rounds_times: false };
        // A sheet that is a chart has no sample.
        if !workbook.is_visible[at] || workbook.sample(at, style)?.is_empty() {
            continue;
        }
        let csv = workbook.text(at, style)?.csv;
        bytes += csv.len();
        within(bytes, MAX_TEXT_BYTES, "characters")?;
        let rows = text::rows(&String::from_utf8_lossy(&csv), ',');
        row_count += rows.len();
        within(row_count, MAX_LINES, "rows")?;
        let place = format!("Sheet {}", quoted(&name));
        let heading = Cell { text: tidy(&name), span: Span::of_column(0) };
        lines.push(TextLine {
            starts_sheet: true,
            ..TextLine::new(place.clone(), vec![heading], Alignment::Exact)
        });
        lines.extend(text::grid(rows, &format!("{place}, row"))?);
    }
    Ok(lines)
}
