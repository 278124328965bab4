//! Numbers as people and spreadsheets write them.

use std::fmt;

use rust_decimal::Decimal;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::Exact;

/// Spreadsheets keep 15 digits; any more are the noise of binary floating point.
const SIGNIFICANT_DIGITS: u32 = 15;
const MOST_DECIMALS: u32 = 28;

/// The character that separates whole units from their fraction.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// Why text is not a number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NumberError {
    /// It is not written like a number.
    Malformed,
    /// Its separators do not mark off thousands, as in `1,5`.
    Grouping,
    /// It has more than 28 digits.
    TooLarge,
}

impl NumberError {
    /// Says what is wrong with `text` and how to fix it.
    pub fn explain(self, text: &str) -> String {
        let text = super::text::quoted(text);
        match self {
            Self::Malformed => format!("{text} is not a number. Use digits, such as 1234.5."),
            Self::Grouping => {
                format!(
                    "{text} is ambiguous. Group digits in threes, with one decimal mark, such as 1,234.5."
                )
            }
            Self::TooLarge => format!("{text} is too large. Check the number and its unit."),
        }
    }
}

/// Reads a number, rounded half up to 15 significant digits.
///
/// Signs, `$`, accountants' brackets, exponents and thousands separators are understood.
#[inline]
pub fn parse_number(text: &str, mark: DecimalMark) -> Result<Decimal, NumberError> {
    let point = if mark == DecimalMark::Point { b'.' } else { b',' };
    parse_plain(text.as_bytes(), point).map_or_else(|| parse_formatted(text, point.into()), Ok)
}

/// Reads a percentage, with or without its percent sign.
pub fn parse_percent(text: &str, mark: DecimalMark) -> Result<Decimal, NumberError> {
    parse_number(text.trim().trim_end_matches('%'), mark)
}

/// The form of nearly every cell in a file: a few digits and at most one decimal mark.
#[inline]
fn parse_plain(bytes: &[u8], point: u8) -> Option<Decimal> {
    if bytes.len() > SIGNIFICANT_DIGITS as usize || !bytes.first()?.is_ascii_digit() {
        return None;
    }
    let (mut units, mut scale) = (0, None);
    for (at, &byte) in bytes.iter().enumerate() {
        if byte.is_ascii_digit() {
            units = units * 10 + i64::from(byte - b'0');
        } else if byte == point && scale.is_none() {
            scale = Some((bytes.len() - at - 1) as u32);
        } else {
            return None;
        }
    }
    Decimal::try_new(units, scale.unwrap_or(0)).ok()
}

/// A number with a sign, a currency, separators or an exponent, or with more than 15 digits.
fn parse_formatted(text: &str, point: char) -> Result<Decimal, NumberError> {
    let text = super::text::visible(text);
    let (negative, text) = strip_sign(text.trim());
    let (digits, exponent) = match text.split_once(['e', 'E']) {
        Some((digits, exponent)) => (digits, exponent.parse::<i16>().map_err(|_| NumberError::Malformed)?),
        None => (text, 0),
    };
    let is_separator = |c: char| matches!(c, ',' | '.' | '\'' | '’') || c.is_whitespace();
    if !digits.contains(|c: char| c.is_ascii_digit())
        || digits.contains(|c: char| !c.is_ascii_digit() && !is_separator(c))
    {
        return Err(NumberError::Malformed);
    }
    let (whole, fraction) = digits.split_once(point).unwrap_or((digits, ""));
    let (whole, fraction) = (whole.trim(), fraction.trim());
    if fraction.contains(is_separator) || (whole.contains(is_separator) && !in_threes(whole, is_separator)) {
        return Err(NumberError::Grouping);
    }

    let (mut units, mut kept, mut dropped, mut round_up) = (0_i128, 0, 0_i64, false);
    for digit in whole.bytes().chain(fraction.bytes()).filter(u8::is_ascii_digit) {
        if kept < SIGNIFICANT_DIGITS {
            units = units * 10 + i128::from(digit - b'0');
            kept += u32::from(units > 0);
        } else {
            round_up |= dropped == 0 && digit >= b'5';
            dropped += 1;
        }
    }
    units += i128::from(round_up);
    let scale = fraction.len() as i64 - dropped - i64::from(exponent);
    let value = scaled(if negative { -units } else { units }, scale).ok_or(NumberError::TooLarge)?;
    Ok(if dropped > 0 { value.normalize() } else { value })
}

fn strip_sign(text: &str) -> (bool, &str) {
    let undollar = |text| str::trim_start(str::strip_prefix(text, '$').unwrap_or(text));
    let bracketed = undollar(text).strip_prefix('(').and_then(|inner| inner.strip_suffix(')'));
    let text = undollar(bracketed.unwrap_or(text).trim());
    match text.strip_prefix(['-', '−', '–']) {
        Some(rest) if bracketed.is_none() => (true, undollar(rest)),
        _ => (bracketed.is_some(), undollar(text.strip_prefix('+').unwrap_or(text))),
    }
}

fn in_threes(whole: &str, is_separator: impl Fn(char) -> bool + Copy) -> bool {
    let mut groups = whole.split(is_separator).filter(|group| !group.is_empty());
    let first = groups.next().is_some_and(|first| first.len() <= 3 && !first.starts_with('0'));
    let bounded = !whole.starts_with(is_separator) && !whole.ends_with(is_separator);
    first && bounded && groups.all(|group| group.len() == 3)
}

fn scaled(units: i128, scale: i64) -> Option<Decimal> {
    if scale < 0 && units != 0 {
        let power = 10_i128.checked_pow(u32::try_from(-scale).ok()?)?;
        Decimal::try_from_i128_with_scale(units.checked_mul(power)?, 0).ok()
    } else {
        let scale = scale.clamp(0, i64::from(MOST_DECIMALS) + 20) as u32;
        Exact::scaled(units, scale).round(scale.min(MOST_DECIMALS)).ok()
    }
}

/// A decimal in a data file. It is written as a string, so that printed decimals survive.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Number(pub Decimal);

impl Number {
    /// To at most six decimals, for a page. Responses and exports keep them all.
    pub fn short(self) -> Self {
        Exact::from(self).round_trimmed(6).map_or(self, Self)
    }
}

impl From<Number> for Exact {
    #[inline]
    fn from(number: Number) -> Self {
        number.0.into()
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor;
        impl de::Visitor<'_> for Visitor {
            type Value = Number;
            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a number in quotes, such as \"9.05\"")
            }
            fn visit_str<E: de::Error>(self, text: &str) -> Result<Number, E> {
                parse_number(text, DecimalMark::Point).map(Number).map_err(|why| E::custom(why.explain(text)))
            }
            fn visit_i64<E: de::Error>(self, value: i64) -> Result<Number, E> {
                Ok(Number(value.into()))
            }
            fn visit_u64<E: de::Error>(self, value: u64) -> Result<Number, E> {
                Ok(Number(value.into()))
            }
            // The shortest text of a double gives back any literal of up to 15 digits. The standard
            // formatter would write the same, and add 6 kB to each bundle.
            fn visit_f64<E: de::Error>(self, value: f64) -> Result<Number, E> {
                self.visit_str(&serde_json::to_string(&value).map_err(E::custom)?)
            }
        }
        if deserializer.is_human_readable() {
            deserializer.deserialize_any(Visitor)
        } else {
            deserializer.deserialize_str(Visitor)
        }
    }
}

#[cfg(feature = "schema")]
impl schemars::JsonSchema for Number {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "Number".into()
    }
    fn json_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
        schemars::json_schema!({
            "description": "A decimal. Write it as a string to keep its trailing zeros.",
            "type": ["string", "number"],
        })
    }
}

#[cfg(test)]
mod tests {
    use super::DecimalMark::{Comma, Point};
    use super::*;

    #[test]
    fn reads_what_people_type() {
        for (text, mark, expected) in [
            ("79.5100", Point, "79.5100"),
            ("\u{a0}1 234 567.5", Point, "1234567.5"),
            ("1, 234", Point, "1234"),
            ("1'234.5", Point, "1234.5"),
            ("1.234,5", Comma, "1234.5"),
            ("($1,200.50)", Point, "-1200.50"),
            ("-$3", Point, "-3"),
            ("$ -3", Point, "-3"),
            ("+.5", Point, "0.5"),
            ("12.", Point, "12"),
            ("5.41E+09", Point, "5410000000"),
            ("1e-400", Point, "0.0000000000000000000000000000"),
            ("0e400", Point, "0"),
            ("30.99999999999999", Point, "31"),
            ("12.300000000000001", Point, "12.3"),
        ] {
            assert_eq!(parse_number(text, mark).map(|n| n.to_string()), Ok(expected.into()), "{text}");
        }
    }

    #[test]
    fn refuses_to_guess() {
        for text in ["1,5", "0,123", "12 34", "1.2.3", "1,2345", "1.234,5", ",123", "123,"] {
            assert_eq!(parse_number(text, Point), Err(NumberError::Grouping), "{text}");
        }
        for text in ["", ".", "NaN", "1e", "--1", "(-1)", "12abc", "１２", "0x10"] {
            assert_eq!(parse_number(text, Point), Err(NumberError::Malformed), "{text}");
        }
        assert_eq!(parse_number("1e400", Point), Err(NumberError::TooLarge));
    }
}
