//! What the text around the tables says: rates that are given in a sentence, and whether they include GST.

use gas_tariff_model::tariff::GstBasis;
use gas_tariff_model::value::distinct;

use super::Interpretation;
use crate::amount::amount_at;
use crate::clues::{Facts, TextPosition, Vocabulary, gst_at};
use crate::source::TextLine;
use crate::words::{is_prose, phrase, words};

/// An amount's clause is at most this many words before it, and its unit this many after.
const CLAUSE_WORDS: usize = 24;
const UNIT_WORDS: usize = 7;

/// The basis that the sentences among some lines agree on. One that leads to a table is left to that.
/// A sentence about the ancillary services speaks only for them.
pub(crate) fn gst_of(lines: &[TextLine], of_services: bool) -> Option<GstBasis> {
    let is_own =
        |text: &&str| !text.contains(" below") && !text.contains(" following ") && !text.contains('$');
    let prose = lines.iter().map(TextLine::text).filter(|text| is_prose(text) || text.ends_with('.'));
    let own = prose.map(|text| text.split_inclusive(". ").filter(is_own).collect::<String>());
    let text = own.collect::<Vec<_>>().join(" ");
    let is_wanted = |sentence: &&str| {
        let names = |word| sentence.to_lowercase().contains(word);
        (names("ancillary") && !["haulage", "all ", " and ancillary"].into_iter().any(names)) == of_services
    };
    let words = words(&text.split_inclusive(". ").filter(is_wanted).collect::<String>());
    let (mut bases, mut at) = (Vec::new(), 0);
    while at < words.len() {
        let found = gst_at(&words, at);
        bases.extend(found.map(|(basis, _)| basis));
        at += found.map_or(1, |(_, length)| length);
    }
    let bases = distinct(bases);
    bases.first().copied().filter(|_| bases.len() == 1)
}

/// Whether a sentence says that the rates are in cents, or in dollars.
pub(super) fn in_cents(lines: &[TextLine]) -> Option<bool> {
    lines.iter().filter(|line| line.cells.len() == 1).find_map(|line| {
        let words = words(&line.cells[0].text);
        let unit = |at| {
            Some(
                at + phrase(
                    &words[at..],
                    "rates|prices|charges|amounts|tariffs are shown|given|expressed? in",
                )?,
            )
        };
        let unit = words.get((0..words.len()).find_map(unit)?).filter(|unit| unit.is("cents|dollars"))?;
        Some(unit.is("cents"))
    })
}

/// Each amount outside the tables that has a rate's unit, or is the price of something named.
pub(super) fn interpretations(
    vocabulary: &Vocabulary<'_>,
    lines: &[TextLine],
    is_row: &[bool],
) -> Vec<Interpretation> {
    let texts: Vec<_> = lines
        .iter()
        .zip(is_row)
        .map(|(line, &is_row)| if is_row { ".".into() } else { line.text() })
        .collect();
    let all: Vec<_> =
        texts.iter().enumerate().flat_map(|(at, text)| text.split(' ').map(move |word| (at, word))).collect();
    let joined = |words: &[(usize, &str)]| words.iter().map(|&(_, word)| word).collect::<Vec<_>>().join(" ");
    let mut interpretations = Vec::new();
    for (at, &(line, word)) in all.iter().enumerate() {
        if !word.trim_start_matches('-').starts_with(|c: char| c == '$' || c.is_ascii_digit()) {
            continue;
        }
        let after = &all[at..all.len().min(at + 1 + UNIT_WORDS)];
        let ends = |&(_, word): &(usize, &str)| word.ends_with(['.', ',', ';']);
        let next = after.iter().skip(1).position(|(_, word)| word.contains('$') || *word == "and");
        let length = after.iter().position(ends).map_or(after.len(), |last| last + 1);
        let after = joined(&after[..length.min(next.map_or(length, |next| next + 1))]);
        let Some((rate, tail)) = amount_at(&after) else { continue };
        let unit = vocabulary.facts(tail, TextPosition::Label);
        let is_money = rate.has_dollar && !tail.trim_start().starts_with('m')
            || unit.in_cents == Some(true) && tail.trim_start().starts_with(['c', '¢']);
        if !is_money {
            continue;
        }
        let before = &all[at.saturating_sub(CLAUSE_WORDS)..at];
        let start =
            before.iter().rposition(|word| ends(word) || word.1.contains('$')).map_or(0, |last| last + 1);
        let clause = joined(&before[start..]);
        let is_change = clause.ends_with(" by") || [" more", " less"].iter().any(|word| tail.contains(word));
        if is_change || clause.to_lowercase().contains("example") {
            continue;
        }
        let mut own = Facts { in_cents: Some(!rate.has_dollar), ..unit.clone() }
            .or(&vocabulary.facts(&clause, TextPosition::Label));
        (own.per, own.for_each) = (unit.per, unit.for_each);
        own.words = vocabulary.facts(&clause, TextPosition::Label).words;
        interpretations.push(Interpretation {
            lane: at,
            line,
            place: lines[line].place.clone(),
            words: format!("{clause} {after}").trim().into(),
            label: clause,
            rate: Some(rate),
            near: own.clone(),
            all: own.clone(),
            own,
            is_in_sentence: true,
            ..Interpretation::default()
        });
    }
    interpretations
}
