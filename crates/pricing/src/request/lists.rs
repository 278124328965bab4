//! The fields that hold several values, written as JSON or as plain text.

use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;
use gas_tariff_model::value::DecimalMark;
use gas_tariff_model::value::text::trim;

use super::{RequestError, json};

/// The days' figures in a JSON array, a pasted column or row, or a list with commas or spaces.
///
/// Lines, tabs and semicolons come first, so that a pasted `1,234.5` stays one number. A gap is
/// kept, to be reported: dropping it would move every later figure to the wrong day.
pub(super) fn daily_figures(text: &str, mark: DecimalMark) -> Result<Vec<String>, Error> {
    const STRONG: [char; 3] = ['\n', '\t', ';'];
    if text.starts_with('[') {
        return json::items(text).map_err(|_| not_a_list(Field::DailyGj, text));
    }
    let text = text.trim_end_matches([',', ';']);
    let figures: Vec<&str> = if text.contains(STRONG) {
        text.split(STRONG).map(|figure| trim(figure).trim_end_matches(',')).collect()
    } else if text.contains(", ") {
        text.split(", ").collect()
    } else if text.contains(' ') || mark == DecimalMark::Comma {
        text.split_whitespace().collect()
    } else {
        text.split(',').collect()
    };
    Ok(figures.into_iter().map(str::to_owned).collect())
}

/// The names and values of `services` or `cpi`: a JSON object, or text such as `name:1, other:2`.
/// A service's name alone stands for one of it.
pub fn pairs(field: Field, text: &str) -> Result<Vec<(String, String)>, Error> {
    if text.starts_with(['{', '[']) {
        return json::pairs(text).map_err(|_| not_a_list(field, text));
    }
    let separator = if text.contains(';') { ';' } else { ',' };
    let read = |pair: &str| match pair.split_once([':', '=']) {
        Some((name, value)) => Ok((trim(name).into(), trim(value).into())),
        None if field == Field::Services => Ok((pair.into(), "1".into())),
        None => Err(not_a_list(field, text)),
    };
    text.split(separator).map(trim).filter(|pair| !pair.is_empty()).map(read).collect()
}

/// Text that [`pairs`] reads back: plain where it can be, and JSON where a separator is in the way.
pub fn pairs_text(pairs: impl IntoIterator<Item = (String, String)>) -> String {
    let pairs: Vec<_> = pairs.into_iter().filter(|(_, value)| !value.is_empty()).collect();
    let joined = |write: fn(&String) -> String| {
        let written = pairs.iter().map(|(name, value)| format!("{}:{}", write(name), write(value)));
        written.collect::<Vec<_>>().join(",")
    };
    let is_plain = |text: &str| !text.contains([',', ';', ':', '=', '{', '[', ' ']);
    if pairs.iter().all(|(name, value)| is_plain(name) && is_plain(value)) {
        joined(String::clone)
    } else {
        format!("{{{}}}", joined(|text| serde_json::to_string(text).expect("any text can be JSON")))
    }
}

fn not_a_list(field: Field, text: &str) -> Error {
    let example = match field {
        Field::DailyGj => "[1.2, 0.9, 1.4]",
        Field::Cpi => r#"{"2027-28": "3.1"}"#,
        _ => r#"{"disconnection": 1}"#,
    };
    RequestError::NotAList { field, text: text.into(), example }.into()
}
