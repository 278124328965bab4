//! The fields that hold several values, written as JSON or as plain text.

use super::Field;
use crate::value::json::Reader;
use crate::value::text::quoted;
use crate::value::{DecimalMark, text::trim};
use crate::{Error, ErrorCode};

fn malformed(field: Field, text: &str, example: &str) -> Error {
    field.error(
        ErrorCode::InvalidValue,
        format!("{} cannot be read as the {}. Write it like {example}.", quoted(text), field.label()),
    )
}

/// The values of a JSON array, a pasted column or row, or a list with commas or spaces.
///
/// Lines, tabs and semicolons come first, so that a pasted `1,234.5` stays one number. A gap is
/// kept, to be reported: dropping it would move every later reading to the wrong day.
pub(super) fn values(field: Field, text: &str, mark: DecimalMark) -> Result<Vec<String>, Error> {
    const STRONG: [char; 3] = ['\n', '\t', ';'];
    if text.starts_with('[') {
        let items =
            Reader::new(text).entries(*b"[]").ok_or_else(|| malformed(field, text, "[1.2, 0.9, 1.4]"))?;
        return Ok(items.into_iter().map(|(_, value)| value).collect());
    }
    let text = text.trim_end_matches([',', ';']);
    let values: Vec<&str> = if text.contains(STRONG) {
        text.split(STRONG).map(|value| trim(value).trim_end_matches(',')).collect()
    } else if text.as_bytes().windows(2).any(|pair| pair == b", ") {
        spaced_list(text)
    } else if text.contains(' ') || mark == DecimalMark::Comma {
        text.split_whitespace().collect()
    } else {
        text.split(',').collect()
    };
    Ok(values.into_iter().map(str::to_owned).collect())
}

/// Splits at each comma that a space follows. `str::split` with a text pattern would add 3 kB to the engine.
fn spaced_list(text: &str) -> Vec<&str> {
    let (mut values, mut start) = (Vec::new(), 0);
    for (at, _) in text.as_bytes().windows(2).enumerate().filter(|(_, pair)| pair == b", ") {
        values.extend(text.get(start..at));
        start = at + 2;
    }
    values.extend(text.get(start..));
    values
}

/// The entries of `services` or `cpi`: a JSON object, or text such as `name:1, other:2`.
/// A name alone stands for one of it.
pub fn pairs(field: Field, text: &str) -> Result<Vec<(String, String)>, Error> {
    let example = if field == Field::Cpi { r#"{"2027-28": "3.1"}"# } else { r#"{"disconnection": 1}"# };
    if text.starts_with(['{', '[']) {
        return Reader::new(text).entries(*b"{}").ok_or_else(|| malformed(field, text, example));
    }
    let entries =
        text.split(if text.contains(';') { ';' } else { ',' }).map(trim).filter(|entry| !entry.is_empty());
    entries
        .map(|entry| match entry.split_once([':', '=']) {
            Some((name, value)) => Ok((trim(name).into(), trim(value).into())),
            None if field == Field::Services => Ok((entry.into(), "1".into())),
            None => Err(malformed(field, text, example)),
        })
        .collect()
}

/// Text that [`pairs`] reads back: plain where it can be, and JSON where a separator is in the way.
pub fn pairs_text(pairs: impl IntoIterator<Item = (String, String)>) -> String {
    let pairs: Vec<_> = pairs.into_iter().filter(|(_, value)| !value.is_empty()).collect();
    let plain = |text: &str| !text.contains([',', ';', ':', '=', '{', '[', ' ']);
    if pairs.iter().all(|(name, value)| plain(name) && plain(value)) {
        return pairs.iter().map(|(name, value)| format!("{name}:{value}")).collect::<Vec<_>>().join(",");
    }
    let json = |text: &String| serde_json::to_string(text).unwrap_or_default();
    format!(
        "{{{}}}",
        pairs
            .iter()
            .map(|(name, value)| format!("{}:{}", json(name), json(value)))
            .collect::<Vec<_>>()
            .join(",")
    )
}
