//! Small pieces of wording that every front end shares.

use std::borrow::Cow;
use std::fmt::Display;

/// Removes white space, and the invisible marks that come with pasted text, from both ends.
#[inline]
pub fn trim(text: &str) -> &str {
    let bytes = text.as_bytes();
    if bytes.first().is_some_and(u8::is_ascii_graphic) && bytes.last().is_some_and(u8::is_ascii_graphic) {
        return text;
    }
    text.trim_matches(|c: char| c.is_whitespace() || is_invisible(c))
}

/// The marks of direction and joining that Windows and web pages put around and inside dates and numbers.
pub fn is_invisible(c: char) -> bool {
    matches!(c, '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
        || matches!(c, '\u{ad}' | '\u{61c}' | '\u{feff}')
}

/// The text without its invisible marks.
pub(crate) fn visible(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { text.into() } else { text.chars().filter(|&c| !is_invisible(c)).collect() }
}

/// A user's text in quotes, cut short and without control characters, for a message.
pub fn quoted(text: &str) -> String {
    const MOST: usize = 40;
    let text = trim(text);
    let shown: String = text.chars().take(MOST).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("'{shown}{}'", if text.chars().nth(MOST).is_some() { "…" } else { "" })
}

/// A number with commas between its thousands.
pub fn grouped(number: impl Display) -> String {
    let mut text = number.to_string();
    let start = usize::from(text.starts_with('-'));
    let mut end = start + text[start..].bytes().take_while(u8::is_ascii_digit).count();
    while end > start + 3 {
        end -= 3;
        text.insert(end, ',');
    }
    text
}

/// As in "$1,234.50" or "-$0.56".
pub fn dollars(amount: impl Display) -> String {
    let mut text = grouped(amount);
    text.insert(usize::from(text.starts_with('-')), '$');
    text
}

/// As in "1 day" or "1,200 days".
pub fn count(number: impl Display, noun: &str) -> String {
    let number = grouped(number);
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

/// As in "R, C or D", given the last joining word.
pub fn listed<T: Display>(items: impl IntoIterator<Item = T>, joiner: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} {joiner} {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// The text with a capital first letter.
pub fn capitalised(text: &str) -> String {
    let mut text = text.to_owned();
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    text
}

/// Adds a sentence to a cell's text, unless it is there already.
pub fn add_sentence(text: &mut String, sentence: impl std::fmt::Display) {
    use std::fmt::Write;
    let before = text.len();
    if before > 0 {
        text.push(' ');
    }
    let start = text.len();
    if write!(text, "{sentence}").is_err() || text[..before].contains(&text[start..]) {
        text.truncate(before);
    }
}

/// Whether some text is the whole address of a web page, and so is safe to link to.
pub fn is_web_address(text: &str) -> bool {
    let rest = text.strip_prefix("https://").or(text.strip_prefix("http://"));
    rest.is_some_and(|rest| rest.starts_with(char::is_alphanumeric) && !rest.contains(char::is_control))
}
