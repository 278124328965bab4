//! Tells text from workbooks, zips and messages, and holds what is unpacked to one budget.

use std::io::{self, Cursor, Read, SeekFrom};

use gas_tariff_model::Error;
use gas_tariff_model::encoding::text_of;
use gas_tariff_model::value::text::quoted;
use zip::ZipArchive;

use super::error::{SheetError, damaged, unreadable};
use super::{Format, ReadSeek, Sheet, asexml, text, workbook};

const MAX_BYTES: u64 = 50 << 20;
pub(super) const MAX_UNPACKED_BYTES: u64 = 500 << 20;
/// What even the smallest file may unpack to.
pub(super) const ALLOWANCE: u64 = 16 << 20;
/// Real sheets unpack to ten or twenty times their size.
const MAX_RATIO: u64 = 200;
/// The most sheets, files or transactions that are read together.
pub(super) const MAX_SHEETS: usize = 1000;
/// How the name of a table in a zip may end.
const EXTENSIONS: [&str; 10] = ["csv", "tsv", "xlsx", "xlsm", "xls", "ods", "xml", "txt", "dat", ""];
/// An aseXML message names itself within so many bytes.
const OPENING_BYTES: u64 = 4096;

/// Every table in a file. `rounds_times` is for interval data, where a time that is filled down a
/// workbook's column drifts from 08:00 to 07:59:58.
pub fn sheets_in(input: Box<dyn ReadSeek + '_>, rounds_times: bool) -> Result<Vec<Sheet<'_>>, Error> {
    unpack(input, rounds_times, false)
}

/// Adds the sheets of a named file to those of others.
pub(crate) fn add_sheets<'a>(
    all: &mut Vec<Sheet<'a>>,
    file: &str,
    sheets: Result<Vec<Sheet<'a>>, Error>,
) -> Result<(), Error> {
    if sheets.as_ref().is_err_and(super::is_empty_message) {
        return Ok(());
    }
    let mut sheets = sheets.map_err(|error| error.at(quoted(file)))?;
    let is_alone = sheets.len() == 1;
    for sheet in &mut sheets {
        sheet.file =
            if sheet.file.is_empty() || is_alone { file.into() } else { format!("{file}, {}", sheet.file) };
        sheet.name.retain(|_| !is_alone);
    }
    all.extend(sheets);
    if all.len() > MAX_SHEETS {
        return Err(SheetError::TooManyTables.into());
    } else if all.iter().filter_map(Sheet::size).sum::<u64>() > MAX_UNPACKED_BYTES {
        return Err(SheetError::TooMuchTogether.into());
    }
    Ok(())
}

fn unpack(
    mut input: Box<dyn ReadSeek + '_>,
    rounds_times: bool,
    is_zipped: bool,
) -> Result<Vec<Sheet<'_>>, Error> {
    let size = input.seek(SeekFrom::End(0)).map_err(unreadable)?;
    let mut read = |most| {
        let mut bytes = Vec::new();
        input
            .rewind()
            .and_then(|()| input.by_ref().take(most).read_to_end(&mut bytes))
            .map_err(unreadable)?;
        Ok::<_, SheetError>(bytes)
    };
    let opening = read(OPENING_BYTES)?;
    match opening[..] {
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] if size > MAX_BYTES => {
            Err(SheetError::WorkbookTooLarge.into())
        }
        [b'P', b'K', 3, 4, ..] => unzip(&read(size)?, rounds_times, is_zipped),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => Ok(workbook::xls(read(size)?, rounds_times)?),
        [0x1f, 0x8b, ..] => Err(SheetError::Compressed.into()),
        _ if !asexml::is_message(&text_of(&opening)) => Ok(vec![text::sheet(input)?]),
        _ if size > asexml::MAX_BYTES => Err(SheetError::MessageTooLarge.into()),
        _ => {
            // Byte 26 may end one of the market's files.
            let tables = asexml::tables(text_of(&read(size)?).trim_end_matches('\u{1a}'))?;
            let sheet = |(name, csv): (String, Vec<u8>)| {
                Ok(Sheet { name, format: Format::Message, ..text::sheet(Box::new(Cursor::new(csv)))? })
            };
            tables.into_iter().map(sheet).collect()
        }
    }
}

fn unzip(bytes: &[u8], rounds_times: bool, is_zipped: bool) -> Result<Vec<Sheet<'static>>, Error> {
    let mut zip = Zip::open(bytes)?;
    if zip.has("[Content_Types].xml") || zip.has("xl/workbook.xml") {
        let settings = if zip.has("xl/workbook.xml") { zip.part("xl/workbook.xml")? } else { Vec::new() };
        return Ok(workbook::xlsx(bytes, &settings, zip.unpacked, rounds_times)?);
    } else if zip.has("content.xml") {
        return Ok(workbook::ods(&zip.part("content.xml")?, rounds_times)?);
    } else if is_zipped {
        return Err(SheetError::Compressed.into());
    }
    let mut names = Vec::from_iter(zip.names.iter().filter(|name| may_be_table(name)).cloned());
    names.sort();
    let mut sheets = Vec::new();
    for name in names {
        add_sheets(&mut sheets, &name, unpack(Box::new(Cursor::new(zip.part(&name)?)), rounds_times, true))?;
    }
    if sheets.is_empty() {
        return Err(SheetError::NoTableInZip.into());
    }
    let is_document = |name: &&String| {
        !may_be_table(name) && !name.ends_with('/') && !name.contains("/.") && !name.starts_with('.')
    };
    let document = |file: &String| Sheet {
        file: file.clone(),
        is_document: true,
        ..Sheet::of_blocks(Format::Message, Ok(Vec::new()))
    };
    sheets.extend(zip.names.iter().filter(is_document).take(MAX_SHEETS - sheets.len()).map(document));
    Ok(sheets)
}

/// A Mac adds hidden files to a zip.
fn may_be_table(name: &str) -> bool {
    let file = name.rsplit(['/', '\\']).next().unwrap_or(name);
    let extension = file.rsplit_once('.').map_or("", |(_, extension)| extension);
    !file.is_empty() && !file.starts_with('.') && EXTENSIONS.contains(&&*extension.to_ascii_lowercase())
}

struct Zip<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    names: Vec<String>,
    unpacked: u64,
}

impl<'a> Zip<'a> {
    /// An archive's own list of sizes can be wrong, so the parts are unpacked and counted.
    fn open(bytes: &'a [u8]) -> Result<Self, SheetError> {
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let most = MAX_UNPACKED_BYTES.min(ALLOWANCE + bytes.len() as u64 * MAX_RATIO);
        let mut names = Vec::new();
        let mut unpacked = 0;
        for index in 0..archive.len() {
            let part = archive.by_index(index).map_err(damaged)?;
            names.push(part.name().map_err(damaged)?.into_owned());
            if part.size() > MAX_UNPACKED_BYTES - unpacked {
                return Err(SheetError::WorkbookTooLarge);
            }
            unpacked += io::copy(&mut part.take(most - unpacked + 1), &mut io::sink()).map_err(damaged)?;
            if unpacked > most {
                return Err(SheetError::OutOfProportion);
            }
        }
        Ok(Self { archive, names, unpacked })
    }

    fn has(&self, name: &str) -> bool {
        self.names.iter().any(|known| known == name)
    }

    fn part(&mut self, name: &str) -> Result<Vec<u8>, SheetError> {
        let index = self.names.iter().position(|known| known == name).ok_or(SheetError::NoTableInZip)?;
        let mut bytes = Vec::new();
        self.archive.by_index(index).map_err(damaged)?.read_to_end(&mut bytes).map_err(damaged)?;
        Ok(bytes)
    }
}
