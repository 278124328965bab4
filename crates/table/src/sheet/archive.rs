//! Tells text from workbooks, zips and messages, and holds what is unpacked to one budget.

use std::io::{self, Cursor, Read, SeekFrom};

use gas_tariff_model::value::text::{listed, quoted};
use zip::ZipArchive;

use super::error::{SheetError, damaged, unreadable};
use super::workbook::{Workbook, position_named};
use super::{ReadSeek, asexml};

const MAX_BYTES: u64 = 50 << 20;
pub(super) const MAX_UNPACKED_BYTES: u64 = 500 << 20;
/// What even the smallest file may unpack to.
pub(super) const ALLOWANCE: u64 = 16 << 20;
/// Real sheets unpack to ten or twenty times their size.
const MAX_RATIO: u64 = 200;

/// What a file turns out to be.
pub enum Contents {
    /// Text, such as CSV.
    Text,
    /// A spreadsheet.
    Workbook(Box<Workbook>),
    /// The one file of a zip that is read, with the names of any other tables beside it.
    Zipped {
        /// Its name in the zip.
        name: String,
        /// Its contents, unpacked.
        bytes: Vec<u8>,
        /// The names of the tables that are not read.
        others: Vec<String>,
    },
    /// The name and the bytes of each table in a message, or in a zip that is read whole.
    Several(Vec<(String, Vec<u8>)>),
}

const TABLES: [&str; 7] = ["csv", "tsv", "xlsx", "xlsm", "xls", "ods", "xml"];
/// An aseXML message names itself within so many bytes.
const OPENING_BYTES: u64 = 4096;

/// Text, or the tables of an aseXML message.
fn text_or_message(input: &mut dyn ReadSeek, size: u64) -> Result<Contents, SheetError> {
    let mut read = |most| {
        let mut bytes = Vec::new();
        input.rewind().and_then(|()| (&mut *input).take(most).read_to_end(&mut bytes)).map_err(unreadable)?;
        Ok(bytes)
    };
    if !asexml::is_message(&encoding_rs::UTF_8.decode(&read(OPENING_BYTES)?).0) {
        return Ok(Contents::Text);
    }
    if size > asexml::MAX_BYTES {
        return Err(SheetError::MessageTooLarge);
    }
    // Byte 26 may end one of the market's files.
    asexml::tables(encoding_rs::UTF_8.decode(&read(size)?).0.trim_end_matches('\u{1a}'))
        .map(Contents::Several)
}

/// `chosen` names one of a zip's files, or `all` of them. A workbook's sheet is chosen later.
pub fn contents(input: &mut dyn ReadSeek, chosen: Option<&str>) -> Result<Contents, SheetError> {
    let size = input.seek(SeekFrom::End(0)).map_err(unreadable)?;
    let mut bytes = Vec::new();
    input.rewind().and_then(|()| (&mut *input).take(4).read_to_end(&mut bytes)).map_err(unreadable)?;
    let is_zip = match bytes.as_slice() {
        b"PK\x03\x04" => true,
        b"\xd0\xcf\x11\xe0" => false,
        [0x1f, 0x8b, ..] => return Err(SheetError::Compressed),
        _ => return text_or_message(input, size),
    };
    if size > MAX_BYTES {
        return Err(SheetError::WorkbookTooLarge);
    }
    input.take(MAX_BYTES).read_to_end(&mut bytes).map_err(unreadable)?;
    if !is_zip {
        return Ok(Contents::Workbook(Box::new(Workbook::xls(bytes)?)));
    }
    let mut zip = Zip::open(&bytes)?;
    let workbook = if zip.has("[Content_Types].xml") || zip.has("xl/workbook.xml") {
        let settings = if zip.has("xl/workbook.xml") { zip.part("xl/workbook.xml")? } else { Vec::new() };
        let unpacked = zip.unpacked;
        Workbook::xlsx(bytes, &settings, unpacked)?
    } else if zip.has("content.xml") {
        Workbook::ods(&zip.part("content.xml")?, bytes.len())?
    } else {
        return zip.table(chosen);
    };
    Ok(Contents::Workbook(Box::new(workbook)))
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

    /// The names that end in one of these ways, without the hidden files that a Mac adds.
    fn ending(&self, extensions: &[&str]) -> Vec<String> {
        let is_wanted = |name: &&String| {
            let file = name.rsplit(['/', '\\']).next().unwrap_or(name);
            let extension = file.rsplit_once('.').map_or("", |(_, extension)| extension);
            !file.is_empty()
                && !file.starts_with('.')
                && extensions.contains(&&*extension.to_ascii_lowercase())
        };
        self.names.iter().filter(is_wanted).cloned().collect()
    }

    /// A text file may be only a "read me", so it is not taken unasked from beside a table.
    fn table(&mut self, chosen: Option<&str>) -> Result<Contents, SheetError> {
        let tables = self.ending(&TABLES);
        if tables.len() > 1 && chosen.is_some_and(|name| name.eq_ignore_ascii_case("all")) {
            let mut tables = tables;
            tables.sort();
            let part = |name: String| Ok((name.clone(), self.part(&name)?));
            return tables.into_iter().map(part).collect::<Result<_, _>>().map(Contents::Several);
        }
        let mut all = [tables.as_slice(), &self.ending(&["txt", "dat", ""])].concat();
        let at = match (chosen, tables.len(), all.len()) {
            (.., 0) => return Err(SheetError::NoTableInZip),
            (None, 1, _) | (.., 1) => 0,
            (Some(name), ..) => position_named(&all, name)?,
            (None, ..) => {
                let names = listed(all.iter().take(20).map(|name| quoted(name)), "and");
                return Err(SheetError::SeveralInZip { names });
            }
        };
        let name = all.remove(at);
        Ok(Contents::Zipped { bytes: self.part(&name)?, name, others: all })
    }
}
