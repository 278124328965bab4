//! The MIRNs in a file, and the keys that stand for its sites.

use std::hash::{DefaultHasher, Hasher};

use gas_tariff_model::value::{check_digit, names};

use crate::{Mapping, Role, Row};

/// As in `5.41E+09`: a spreadsheet has rounded the number, and its digits are gone.
#[inline]
pub fn is_rounded(mirn: &str) -> bool {
    matches!(mirn.as_bytes(), [b'0'..=b'9', b'.' | b',' | b'E' | b'e', ..])
        && (mirn.contains("E+") || mirn.contains("e+"))
}

/// Whether a cell only says that the MIRN is not known. With no column of names, most words may be a name.
#[inline]
pub(crate) fn is_placeholder(text: &str, mapping: &Mapping) -> bool {
    let is_word = || match mapping.has_any(&[Role::Site]) {
        true => text.len() > 2 && text.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b' '),
        false => ["tba", "tbc", "unknown"].iter().any(|word| word.eq_ignore_ascii_case(text)),
    };
    !matches!(text.as_bytes(), [] | [b'1'..=b'9', ..])
        && (text.bytes().all(|byte| b"0?".contains(&byte)) || is_word())
}

/// The MIRN and its check digit, which may be written as an eleventh character.
#[inline]
pub fn of<'a>(row: &Row<'a>) -> (&'a str, &'a str) {
    let text = row.text(Role::Mirn);
    let text = text.strip_suffix(".0").unwrap_or(text);
    match text.split_at_checked(10) {
        Some((mirn, digit)) if digit.len() == 1 && check_digit(mirn).is_some() => (mirn, digit),
        _ => (text, row.text(Role::Checksum)),
    }
}

/// What is wrong with the row's MIRN. It never stops the row being priced.
#[inline]
pub fn doubt(row: &Row<'_>) -> Option<String> {
    let (mirn, given) = of(row);
    if is_rounded(mirn) {
        return Some(format!(
            "A spreadsheet has rounded the MIRN ({mirn}), so its digits are lost. Export the file again \
             with that column as text."
        ));
    }
    let right = (!given.is_empty()).then(|| check_digit(mirn)).flatten()?;
    (given.as_bytes() != [b'0' + right])
        .then(|| format!("The check digit of MIRN {mirn} is {right}, but the file has a different one."))
}

/// An id's own digits after a 1, if it has only digits. That is quick to find, and as a key it leaves a
/// file in MIRN order already sorted.
#[inline]
fn as_number(id: &str) -> Option<u64> {
    let append = |number: u64, byte: u8| Some(number * 10 + u64::from(char::from(byte).to_digit(10)?));
    if id.len() <= 18 { id.bytes().try_fold(1, append) } else { None }
}

/// Whether an id's key is its own digits, after a 1.
#[inline]
pub fn spells_itself(id: &str) -> bool {
    as_number(id).is_some()
}

/// A 64-bit stand-in for an id, so that an audit need not keep every row's text. Zero is no id.
pub fn key(id: &str) -> u64 {
    if id.is_empty() {
        return 0;
    }
    if let Some(number) = as_number(id) {
        return number;
    }
    // A name that is copied from a web page may have spaces that do not break.
    if !id.is_ascii() && id.contains('\u{a0}') {
        return key(&id.replace('\u{a0}', " "));
    }
    let mut hasher = DefaultHasher::new();
    let mut lower = [0; 32];
    for part in id.as_bytes().chunks(lower.len()) {
        let lower = &mut lower[..part.len()];
        lower.copy_from_slice(part);
        lower.make_ascii_lowercase();
        hasher.write(lower);
    }
    hasher.finish().max(1)
}

/// The key of the row's site: its MIRN or, without one, its name or its meter's number.
#[inline]
pub fn site_key(row: &Row<'_>) -> u64 {
    let mirn = of(row).0;
    if mirn.is_empty() {
        key(row.text(if row.mapping.has_any(&[Role::Site]) { Role::Site } else { Role::Meter }))
    } else if let Some(number) = as_number(mirn) {
        number
    } else if is_rounded(mirn) {
        0
    } else if mirn.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        key(mirn)
    } else {
        key(&names::folded(mirn).collect::<String>())
    }
}
