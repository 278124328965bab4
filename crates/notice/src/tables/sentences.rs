//! Gathers the amounts that stand outside any table's columns into a table of their own.

use super::rows::LineOfAmounts;
use super::{Column, MOST_CELLS, Printed, Row, Table};
use crate::amount::{amount_at, is_amount, is_in_cents, leads_to_limit};
use crate::source::TextLine;

/// An amount's clause is at most this many words before it, and its unit this many after.
const CLAUSE_WORDS: usize = 24;
const UNIT_WORDS: usize = 7;

/// A row for each amount of money, and for each decimal that may be a row of the table beside it.
pub(super) fn table(lines: &[TextLine], is_row: &[bool]) -> Table {
    let labels = |line| {
        LineOfAmounts::of(line).labels.iter().map(|cell| format!("{}; ", cell.text)).collect::<String>() + "."
    };
    let texts: Vec<_> = lines
        .iter()
        .zip(is_row)
        .map(|(line, &is_row)| if is_row { labels(line) } else { line.text() })
        .collect();
    let all: Vec<_> =
        texts.iter().enumerate().flat_map(|(at, text)| text.split(' ').map(move |word| (at, word))).collect();
    let joined = |words: &[(usize, &str)]| words.iter().map(|&(_, word)| word).collect::<Vec<_>>().join(" ");
    let ends = |&(_, word): &(usize, &str)| word.ends_with(['.', ',', ';']);
    let row = |(at, &(line, word)): (usize, &(usize, &str))| {
        let sign = word.find('$').map(|at| at - usize::from(word[..at].ends_with('-')));
        let skipped = sign.or(word
            .find(|c: char| c.is_ascii_digit())
            .filter(|&at| at == usize::from(word.starts_with('('))))?;
        let after = &all[at..all.len().min(at + 1 + UNIT_WORDS)];
        let is_next =
            |&(other, word): &(usize, &str)| word.contains('$') || word == "and" || other > line + 1;
        let next = after.iter().skip(1).position(is_next).map_or(after.len(), |next| next + 1);
        let text = joined(&after[..after.iter().position(ends).map_or(next, |last| next.min(last + 1))]);
        let text = text[skipped..].trim_end_matches(['.', ',', ';', ' ']);
        let (amount, tail) = amount_at(text)?;
        let is_beside_row =
            !is_row[line] && [line.wrapping_sub(1), line + 1].iter().any(|&at| is_row.get(at) == Some(&true));
        let is_decimal = amount.value.is_some_and(|value| value.scale() > 1)
            && is_amount(text)
            && !(at > 0 && leads_to_limit(all[at - 1].1));
        let follows_sign = at > 0 && all[at - 1].1 == "$";
        if follows_sign || !(amount.has_dollar || is_in_cents(tail) || is_beside_row && is_decimal) {
            return None;
        }
        let before = &all[at.saturating_sub(CLAUSE_WORDS)..at];
        let start =
            before.iter().rposition(|word| ends(word) || word.1.contains('$')).map_or(0, |last| last + 1);
        let flaw = lines[line].cells.iter().find_map(|cell| cell.flaw.clone());
        Some(Row {
            place: lines[line].place.clone(),
            labels: vec![(Printed { text: joined(&before[start..]), flaw: None }, String::new())],
            cells: vec![Printed { text: text.into(), flaw }],
            is_out_of_line: false,
        })
    };
    let rows = all.iter().enumerate().filter_map(row).take(MOST_CELLS + 1).collect();
    Table { columns: vec![Column::default()], rows, is_sentences: true, ..Table::default() }
}
