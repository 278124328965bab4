//! A notice's text as words, and the phrases among them.

use gas_tariff_model::value::text::is_invisible;
use gas_tariff_model::value::{Decimal, DecimalMark, parse_number};

/// Words after which a sentence or a cell must go on.
const CONNECTORS: &str = "of for over above per than to but not and or the a an in at during with from \
    first next up + / & - , (";

/// A word, a number or one mark.
#[derive(Debug, Clone)]
pub(super) struct Word {
    /// In lower case.
    pub text: String,
    pub printed: String,
    /// True if no space stands before it, as for the 2 of "B2".
    pub is_joined: bool,
}

impl Word {
    /// `choices` has bars between them.
    pub fn is(&self, choices: &str) -> bool {
        choices.split('|').any(|choice| choice == self.text)
    }

    pub fn is_letters(&self) -> bool {
        self.text.starts_with(char::is_alphabetic)
    }

    pub fn is_digits(&self) -> bool {
        self.text.starts_with(|c: char| c.is_ascii_digit())
    }

    pub fn number(&self) -> Option<Decimal> {
        parse_number(&self.text, DecimalMark::Point).ok().filter(|_| self.is_digits() && self.text.len() < 14)
    }
}

/// The text with plain spaces, dashes and letters, and without the marks of Markdown.
pub(super) fn tidy(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\u{2010}'..='\u{2015}' | '−' => plain.push('-'),
            'ﬁ' => plain += "fi",
            'ﬂ' => plain += "fl",
            'ﬀ' => plain += "ff",
            '\\' | '*' | '†' | '‡' | '¹' | '²' | '³' | '⁴'..='⁹' => {}
            _ if is_invisible(c) => {}
            _ if c.is_whitespace() || c.is_control() => plain.push(' '),
            _ => plain.push(c),
        }
    }
    plain.split_whitespace().collect::<Vec<_>>().join(" ")
}

pub(super) fn words(text: &str) -> Vec<Word> {
    let mut words: Vec<Word> = Vec::new();
    let mut chars = text.chars().peekable();
    let mut is_joined = false;
    while let Some(first) = chars.next() {
        if first.is_whitespace() {
            is_joined = false;
            continue;
        }
        let mut printed = String::from(first);
        while let Some(&next) = chars.peek() {
            let in_number =
                || matches!(next, '.' | ',') && chars.clone().nth(1).is_some_and(|c| c.is_ascii_digit());
            let goes_on = first.is_alphabetic() && next.is_alphabetic()
                || first.is_ascii_digit() && (next.is_ascii_digit() || in_number());
            if !goes_on {
                break;
            }
            printed.extend(chars.next());
        }
        // Units that are run together, and the slash that a scan reads as an I.
        let parts = match &*printed.to_lowercase() {
            "gjmhq" => vec!["GJ".into(), "MHQ".into()],
            "gjmdq" => vec!["GJ".into(), "MDQ".into()],
            "igj" => vec!["/".into(), "GJ".into()],
            _ => vec![printed],
        };
        words.extend(parts.into_iter().map(|printed| Word {
            text: printed.to_lowercase(),
            printed,
            is_joined,
        }));
        is_joined = true;
    }
    words
}

/// How many of the first words make up a phrase, if they do. Each part of `pattern` has bars between its
/// choices, and ends in `?` if it may be absent.
pub(super) fn phrase(words: &[Word], pattern: &str) -> Option<usize> {
    let mut length = 0;
    for part in pattern.split(' ') {
        if words.get(length).is_some_and(|word| word.is(part.trim_end_matches('?'))) {
            length += 1;
        } else if !part.ends_with('?') {
            return None;
        }
    }
    Some(length)
}

/// The length of the first of several phrases that the words start with.
pub(super) fn any_phrase(words: &[Word], patterns: &[&str]) -> Option<usize> {
    patterns.iter().find_map(|pattern| phrase(words, pattern))
}

/// Whether a word is in a list that has spaces between its words.
pub(super) fn is_listed(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// Whether raised digits after the text could be its figure's cents, and not a footnote's mark.
#[cfg(feature = "files")]
pub(super) fn may_go_on_raised(text: &str) -> bool {
    let figure = text.rsplit(' ').next().unwrap_or(text).trim_end_matches('.');
    figure.ends_with(|c: char| c.is_ascii_digit()) && !figure.contains('.')
}

/// Whether the text stops in the middle of a phrase.
pub(super) fn is_unfinished(text: &str) -> bool {
    let last = text.rsplit(' ').next().unwrap_or(text);
    let is_code = last.len() == 1 && last.starts_with(char::is_uppercase);
    let ends_in_word = is_listed(&last.to_lowercase(), CONNECTORS) && !is_code && text.contains(' ');
    ends_in_word || text.ends_with(['+', '/']) && text.len() > 1
}

/// Whether `next` reads as the rest of a label that wraps.
pub(super) fn continues(label: &str, next: &str) -> bool {
    let starts_with_unit = next.split(' ').next().is_some_and(|first| is_listed(first, "GJ MJ TJ"));
    let open_brackets = |text: &str| text.matches('(').count().cmp(&text.matches(')').count());
    is_unfinished(label)
        || open_brackets(label).is_gt() && open_brackets(next).is_lt()
        || next.starts_with('(') && !label.ends_with(')')
        || next.starts_with(['/', '&']) && next.len() > 1
        || starts_with_unit
        || is_listed(next, "MDQ MHQ")
        || next.starts_with(char::is_lowercase)
            && !label.starts_with(char::is_lowercase)
            && !next.contains([':', '@'])
            && !next.split(' ').any(|word| word.trim_end_matches('.').split('.').count() > 2)
            && !["page ", "c/", "c ", "cents"].iter().any(|start| next.starts_with(start))
}

/// Whether the text is a sentence or a part of one, and so neither a heading nor a label.
pub(super) fn is_prose(text: &str) -> bool {
    const VERBS: &str = "is are was were will be been shall may must has have refers means applies";
    let count = text.split(' ').count();
    count > 24
        || text.split(' ').any(|word| is_listed(word, VERBS))
        || count > 7 && text.ends_with(['.', ';']) && !text.ends_with("p.a.")
}
