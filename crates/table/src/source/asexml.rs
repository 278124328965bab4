//! The market's aseXML messages, each of whose transactions carries a table as CSV.

use quick_xml::Reader;
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::Event;

use super::archive::MAX_SHEETS;
use super::error::SheetError;

pub(super) const MAX_BYTES: u64 = 250 << 20;
/// The elements that hold a table.
const TABLES: [&str; 2] = ["CSVData", "CSVConsumptionData"];

/// Whether a file's opening text is that of a message.
pub(super) fn is_message(start: &str) -> bool {
    start.trim_start().starts_with('<') && start.contains("aseXML")
}

/// The data rows of some CSV. A quoted cell may hold line breaks.
fn rows_in(csv: &str) -> u64 {
    let mut is_quoted = false;
    let ends_row = |letter: char| {
        is_quoted ^= letter == '"';
        letter == '\n' && !is_quoted
    };
    (csv.split(ends_row).filter(|row| !row.trim().is_empty()).count() as u64).saturating_sub(1)
}

/// One transaction, as far as it has been read.
#[derive(Default)]
struct Transaction {
    count: Option<String>,
    csv: String,
}

impl Transaction {
    fn check(&self, number: usize) -> Result<(), SheetError> {
        let rows = rows_in(&self.csv);
        match self.count.as_deref().map(str::trim) {
            Some(stated) if stated.parse() != Ok(rows) => {
                Err(SheetError::RecordCount { transaction: number, stated: stated.into(), rows })
            }
            _ => Ok(()),
        }
    }
}

/// The name and the CSV of each transaction that has rows. Only XML's five own entities are known: a
/// document type, which could declare others, is refused.
pub(super) fn tables(text: &str) -> Result<Vec<(String, Vec<u8>)>, SheetError> {
    let mut xml = Reader::from_str(text);
    let (mut tables, mut transaction, mut number) = (Vec::new(), Transaction::default(), 0);
    let (mut open, mut is_whole) = (Vec::<String>::new(), false);
    loop {
        let event = xml.read_event();
        let problem = |why: &dyn ToString| {
            let before = &text.as_bytes()[..(xml.buffer_position() as usize).min(text.len())];
            SheetError::NotXml {
                line: before.iter().filter(|&&byte| byte == b'\n').count() + 1,
                why: why.to_string(),
            }
        };
        let content = match event.map_err(|error| problem(&error))? {
            Event::Start(tag) => {
                open.push(tag.local_name().as_ref().into());
                number += usize::from(tag.local_name().as_ref() == "Transaction");
                continue;
            }
            Event::End(_) => {
                if open.pop().as_deref() == Some("Transaction") || open.is_empty() {
                    transaction.check(number)?;
                    let csv = std::mem::take(&mut transaction).csv;
                    tables.extend((rows_in(&csv) > 0).then(|| (format!("transaction {number}"), csv.into())));
                }
                is_whole = open.is_empty();
                continue;
            }
            Event::Text(part) => part.xml10_content().into_owned(),
            Event::CData(part) => part.xml10_content().into_owned(),
            Event::GeneralRef(entity) => match entity.resolve_char_ref().map_err(|error| problem(&error))? {
                Some(letter) => letter.into(),
                None => resolve_predefined_entity(&entity.xml10_content())
                    .ok_or_else(|| problem(&"it has an unknown entity"))?
                    .into(),
            },
            Event::DocType(_) => return Err(problem(&"it declares a document type")),
            Event::Eof if is_whole => break,
            Event::Eof => return Err(problem(&"it is cut short")),
            _ => continue,
        };
        match open.last().map(String::as_str) {
            Some("RecordCount") => *transaction.count.get_or_insert_default() += &content,
            Some(name) if TABLES.contains(&name) && transaction.csv.is_empty() => {
                transaction.csv = content;
                transaction.csv.drain(..transaction.csv.len() - transaction.csv.trim_start().len());
            }
            Some(name) if TABLES.contains(&name) => transaction.csv += &content,
            _ => {}
        }
    }
    match tables.len() {
        0 => Err(SheetError::EmptyMessage),
        count if count > MAX_SHEETS => Err(SheetError::TooManyTables),
        _ => Ok(tables),
    }
}
