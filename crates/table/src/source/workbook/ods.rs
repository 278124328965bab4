//! `.ods` workbooks, as OpenDocument 1.3, part 3, section 9 lays them out.
//!
//! calamine's reader is not used for these: it leaves out merges, and cells that have text but no type.

use std::collections::HashSet;
use std::ops::Range;

use gas_tariff_model::value::{DateOrder, parse_date};
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::grid::{Grid, MAX_ROWS};
use super::value::{Shown, Value};
use crate::cell::certain_month;
use crate::source::error::{SheetError, damaged};
use crate::source::{Format, Sheet};

type Xml<'a> = Reader<&'a [u8]>;

/// `content` is the part `content.xml`.
pub fn ods(content: &[u8], rounds_times: bool) -> Result<Vec<Sheet<'static>>, SheetError> {
    let mut xml = Reader::from_str(std::str::from_utf8(content).map_err(damaged)?);
    xml.config_mut().expand_empty_elements = true;
    let mut grid = Grid::new(content.len() as u64, rounds_times);
    let mut hidden_styles = HashSet::new();
    let mut style = None;
    let mut is_1904 = false;
    loop {
        let tag = match xml.read_event().map_err(damaged)? {
            Event::Start(tag) => tag,
            Event::Eof => break,
            _ => continue,
        };
        match tag.local_name().as_ref() {
            "text" | "presentation" | "drawing" => return Err(damaged("it is not a spreadsheet")),
            "automatic-styles" | "body" | "spreadsheet" | "document-content" | "calculation-settings" => {}
            "style" => style = attribute(&tag, "name"),
            "table-properties" if attribute(&tag, "display").as_deref() == Some("false") => {
                hidden_styles.extend(style.take());
            }
            "null-date" => {
                is_1904 = attribute(&tag, "date-value").is_some_and(|date| date.starts_with("1904"))
            }
            "table" => {
                let name =
                    attribute(&tag, "name").unwrap_or_else(|| format!("Sheet{}", grid.sheets.len() + 1));
                let is_hidden =
                    attribute(&tag, "style-name").is_some_and(|style| hidden_styles.contains(&style));
                read_sheet(&mut xml, &mut grid)?;
                grid.end_sheet(name, is_hidden, Format::Workbook { is_1904, hides_months: false }, Ok(()))?;
            }
            _ => skip(&mut xml, &tag)?,
        }
    }
    Ok(grid.sheets)
}

fn attribute(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    let found = tag
        .attributes()
        .with_checks(false)
        .map_while(Result::ok)
        .find(|found| found.key.local_name().as_ref() == name)?;
    found.normalized_value(XmlVersion::Implicit1_0).ok().map(String::from)
}

fn count(tag: &BytesStart<'_>, name: &str) -> u32 {
    attribute(tag, name).and_then(|count| count.parse().ok()).unwrap_or(1).clamp(1, MAX_ROWS)
}

fn skip(xml: &mut Xml<'_>, tag: &BytesStart<'_>) -> Result<(), SheetError> {
    xml.read_to_end(tag.name()).map(drop).map_err(damaged)
}

fn next<'a>(xml: &mut Xml<'a>) -> Result<Event<'a>, SheetError> {
    match xml.read_event().map_err(damaged)? {
        Event::Eof => Err(damaged("it ends inside a sheet")),
        event => Ok(event),
    }
}

fn read_sheet(xml: &mut Xml<'_>, grid: &mut Grid) -> Result<(), SheetError> {
    let mut row = 0_u32;
    loop {
        match next(xml)? {
            Event::End(tag) if tag.local_name().as_ref() == "table" => return Ok(()),
            Event::Start(tag) if tag.local_name().as_ref() == "shapes" => skip(xml, &tag)?,
            Event::Start(tag) if tag.local_name().as_ref() == "table-row" => {
                let rows = row..row.saturating_add(count(&tag, "number-rows-repeated"));
                let cells = read_row(xml)?;
                row = rows.end;
                for row in rows.take_while(|_| !cells.is_empty()) {
                    for (columns, spanned, value) in &cells {
                        let last_row = Some(row.saturating_add(spanned - 1));
                        columns.clone().try_for_each(|column| grid.add((row, column), value, last_row))?;
                    }
                }
            }
            _ => {}
        }
    }
}

/// Each value in a row, with the columns that have it and the number of rows that it is merged over.
fn read_row(xml: &mut Xml<'_>) -> Result<Vec<(Range<u32>, u32, Value<'static>)>, SheetError> {
    let mut cells = Vec::new();
    let mut column = 0_u32;
    loop {
        let tag = match next(xml)? {
            Event::Start(tag) => tag,
            Event::End(_) => return Ok(cells),
            _ => continue,
        };
        let columns = column..column.saturating_add(count(&tag, "number-columns-repeated"));
        column = columns.end;
        // A cell under a merge can keep an old value, which nobody sees.
        if tag.local_name().as_ref() != "table-cell" {
            skip(xml, &tag)?;
        } else if let Some(value) = value_of(&tag, shown_text(xml)?) {
            cells.extend((!columns.is_empty()).then(|| (columns, count(&tag, "number-rows-spanned"), value)));
        }
    }
}

/// The text of a cell's paragraphs, if it has any, without its comments or pictures.
fn shown_text(xml: &mut Xml<'_>) -> Result<Option<String>, SheetError> {
    let mut shown: Option<String> = None;
    let mut depth = 0;
    loop {
        match (next(xml)?, &mut shown) {
            (Event::End(_), _) if depth == 0 => return Ok(shown),
            (Event::End(_), _) => depth -= 1,
            (Event::Start(tag), shown) => {
                match (tag.local_name().as_ref(), shown) {
                    ("p" | "h", shown @ None) => *shown = Some(String::new()),
                    ("p" | "h" | "line-break", Some(text)) => text.push('\n'),
                    ("s" | "tab", Some(text)) => text.push(' '),
                    (name, _) if depth == 0 || name == "annotation" => {
                        skip(xml, &tag)?;
                        continue;
                    }
                    _ => {}
                }
                depth += 1;
            }
            (Event::Text(part), Some(text)) if depth > 0 => *text += &part.xml10_content(),
            (Event::CData(part), Some(text)) if depth > 0 => *text += &part.xml10_content(),
            (Event::GeneralRef(entity), Some(text)) => match entity.resolve_char_ref().map_err(damaged)? {
                Some(letter) => text.push(letter),
                None => {
                    *text += resolve_predefined_entity(&entity.xml10_content())
                        .ok_or_else(|| damaged("it has an unknown entity"))?
                }
            },
            _ => {}
        }
    }
}

fn value_of(tag: &BytesStart<'_>, shown: Option<String>) -> Option<Value<'static>> {
    let number = || attribute(tag, "value")?.parse().ok().map(Value::Number);
    let time = || {
        Some(Value::Moment {
            date: None,
            milliseconds: milliseconds(attribute(tag, "time-value")?.strip_prefix("PT")?)?,
        })
    };
    let date = || {
        let stored = attribute(tag, "date-value")?;
        let (date, time) = stored.split_once('T').unwrap_or((&stored, "0:0:0"));
        let date = parse_date(date, DateOrder::DayFirst).ok()?;
        let moment = Value::Moment { date: Some(date), milliseconds: milliseconds(time)? };
        Some(if shown.as_deref().and_then(certain_month).is_some_and(|month| month.from == date) {
            moment.shown(Some(Shown::AsMonth))
        } else {
            moment
        })
    };
    // A formula that failed has a stored value of 0, and shows its error.
    let has_failed = |text: &&String| text.starts_with("Err:") || (text.starts_with('#') && *text != "###");
    if let Some(error) = shown.as_ref().filter(has_failed) {
        return Some(Value::Error(error.clone()));
    }
    number().or_else(date).or_else(time).or_else(|| {
        match attribute(tag, "boolean-value").or(shown).or_else(|| attribute(tag, "string-value")) {
            Some(text) => (!text.is_empty()).then(|| Value::Text(text.into())),
            None => attribute(tag, "formula").map(|_| Value::Uncalculated),
        }
    })
}

/// "08:30:00" or "08H30M00S".
fn milliseconds(time: &str) -> Option<u32> {
    let mut parts = time.split([':', 'H', 'M', 'S', 'Z']).map(|part| part.parse::<f64>().ok());
    let seconds = parts.next()?? * 3600.0 + parts.next()?? * 60.0 + parts.next()??;
    (0.0..=86_400.0).contains(&seconds).then(|| (seconds * 1000.0).round() as u32)
}
