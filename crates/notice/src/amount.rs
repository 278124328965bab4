//! Amounts of money as a notice prints them, and as a scan damages them.

use std::ops::Range;

use gas_tariff_model::value::{Decimal, DecimalMark, parse_number};

use super::words::{Word, is_listed, is_prose, is_unfinished, words};

/// The words that may follow an amount and still belong to it.
const TAIL_WORDS: &str = "gj mj tj gigajoule megajoule of mdq mhq for over above per a each day month \
    quarter year annum p pa c cents gst ex exc excl excluding exclusive inc incl including inclusive plus in \
    excess the first next then thereafter all up to minimum min flat demand remaining additional";
/// A bare number after one of these is a limit or a reference, and no rate.
const BEFORE_OTHER_NUMBERS: &str = "to over above first next than of and under below - + > < then clause \
    section table version";
/// A whole number after one of these is a part of a name.
const BEFORE_NAMING_NUMBERS: &str = "zone tariff block step tier band page note";
const MOST_DIGITS: usize = 24;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Amount {
    /// `None` if it cannot be read.
    pub value: Option<Decimal>,
    /// True if its decimal point was printed as something else, or stray digits follow it.
    pub is_damaged: bool,
    /// What it is if the separator of its thousands is a damaged point: 1.124 for "1,124".
    pub as_decimal: Option<Decimal>,
    pub has_dollar: bool,
}

/// One amount in a cell.
#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct CellAmount {
    pub amount: Amount,
    /// Its figure, as it is printed.
    pub printed: String,
    /// The cell's words up to the next amount.
    pub tail: String,
    /// True for the first amount of "$185.72 + $0.79/GJ".
    pub is_base: bool,
}

fn digits_of(text: &str) -> &str {
    &text[..text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len())]
}

/// The length of the digits and separators at the start.
fn run_of(text: &str) -> usize {
    let run = text.find(|c: char| !c.is_ascii_digit() && c != '.' && c != ',').unwrap_or(text.len());
    text[..run].trim_end_matches(['.', ',']).len()
}

/// The same, with any digits that a space has separated from them.
fn spaced_run_of(text: &str) -> usize {
    let first = run_of(text);
    let after = &text[first..];
    let Some(rest) = [" ", ". ", " ."]
        .iter()
        .find_map(|gap| after.strip_prefix(gap).filter(|rest| !digits_of(rest).is_empty()))
    else {
        return first;
    };
    let second = run_of(rest);
    let is_own_number =
        rest[..second].contains('.') && digits_of(rest).len() != 3 || rest[second..].starts_with('%');
    if text[..first].contains('.') || is_own_number { first } else { text.len() - rest.len() + second }
}

fn read_digits(digits: &str) -> Amount {
    let number =
        |text: &str| parse_number(text, DecimalMark::Point).ok().filter(|_| text.len() <= MOST_DIGITS);
    let as_decimal = digits
        .rsplit_once([',', ' '])
        .filter(|(_, last)| !last.contains('.'))
        .and_then(|(whole, last)| number(&format!("{}.{last}", whole.trim_end_matches('.'))));
    match number(digits).filter(|_| !digits.contains(". ") && !digits.contains(" .")) {
        Some(value) => Amount { value: Some(value), as_decimal, ..Amount::default() },
        None => {
            let value = as_decimal.or_else(|| number(&digits.replace(" .", ".")));
            Amount { value, is_damaged: true, ..Amount::default() }
        }
    }
}

/// The amount at the start of the text, and what follows it.
pub(super) fn amount_at(text: &str) -> Option<(Amount, &str)> {
    let bracketed =
        text.strip_prefix('(').filter(|inner| inner.starts_with('$') || inner[..run_of(inner)].contains('.'));
    let signed = bracketed.or(text.strip_prefix('-'));
    let unsigned = signed.unwrap_or(text);
    let priced = ["$", "A$", "AUD"].iter().find_map(|sign| unsigned.strip_prefix(sign)).map(str::trim_start);
    let inner_sign = priced.and_then(|rest| rest.strip_prefix(['-', '(']));
    let body = inner_sign.or(priced).unwrap_or(unsigned);
    let length = if priced.is_some() { spaced_run_of(body) } else { run_of(body) };
    let (digits, mut rest) = body.split_at(length);
    // A scan reads a 0 as an O, and a 1 as an l.
    let is_misread = |text: &str| {
        let word = text.split([' ', '/']).next().unwrap_or(text);
        word.trim_start_matches(['.', ',']).starts_with(['O', 'o', 'l', 'I', 'S', 'B', '\u{fffd}'])
            && (word.len() <= 2 || word.contains(|c: char| c.is_ascii_digit() || c == '\u{fffd}'))
    };
    let has_exponent = !digits.is_empty() && ["E-", "E+", "e-", "e+"].iter().any(|e| rest.starts_with(e));
    let mut amount = if priced.is_some() && is_misread(rest) || has_exponent {
        rest = &rest[rest.find([' ', '/']).unwrap_or(rest.len())..];
        Amount::default()
    } else if digits.is_empty() || digits.starts_with([',']) || digits.starts_with("000") {
        return None;
    } else {
        read_digits(digits)
    };
    if bracketed.is_some() {
        rest = rest.strip_prefix(')')?;
    }
    if signed.or(inner_sign).is_some() {
        amount = Amount { value: amount.value.map(|value| -value), as_decimal: None, ..amount };
    }
    let stray = rest.strip_prefix(' ').map_or("", |after| after.split(' ').next().unwrap_or(after));
    amount.is_damaged |= !stray.is_empty() && digits_of(stray) == stray;
    amount.has_dollar = priced.is_some();
    Some((amount, rest))
}

/// Whether what follows an amount lets it be a rate: "50 GJ", "2014/15" and "$10 million" are not.
fn may_follow(amount: Amount, rest: &str) -> bool {
    let after = words(rest.get(..40).unwrap_or(rest));
    let Some(first) = after.first() else { return true };
    match &*first.text {
        "/" => after.get(1).is_some_and(|unit| unit.is_letters()),
        "+" | "plus" => after.get(1).map_or(amount.has_dollar, |next| next.is("$") || next.is_digits()),
        "m" | "k" | "million" | "billion" | "%" => false,
        "c" | "¢" | "cents" | "per" | "$" => true,
        // "6(a)" is a clause.
        "(" if rest.starts_with('(') => {
            amount.has_dollar || amount.value.is_none_or(|value| value.scale() > 0)
        }
        "for" | "(" => !first.is_joined,
        _ => amount.has_dollar,
    }
}

pub(super) fn leads_to_limit(word: &str) -> bool {
    is_listed(&word.to_lowercase(), BEFORE_OTHER_NUMBERS)
}

fn is_free(cell: &str) -> bool {
    ["nil", "free", "no charge"].iter().any(|nothing| cell.eq_ignore_ascii_case(nothing))
}

/// Whether a cell is an amount with its unit, and so neither a label nor a sentence.
pub(super) fn is_amount(cell: &str) -> bool {
    let is_strange = |word: &&Word| word.is_letters() && !is_listed(&word.text, TAIL_WORDS);
    is_free(cell)
        || amount_at(cell).is_some_and(|(amount, rest)| {
            may_follow(amount, rest) && words(rest).iter().filter(is_strange).count() <= 3
        })
}

/// Every amount in a text. Between them, their tails hold all its other words.
pub(super) fn amounts_in(text: &str) -> Vec<CellAmount> {
    // A workbook's error, such as #REF!, is an amount that cannot be read. So is one that is yet to come.
    let is_name = |name: &str| name.starts_with(char::is_uppercase) && !name.contains(' ');
    let to_come = ["tba", "tbc", "tbd", "to be advised", "to be confirmed"];
    let is_error = text.strip_prefix('#').is_some_and(is_name)
        || to_come.iter().any(|words| text.eq_ignore_ascii_case(words));
    if is_free(text) || is_error {
        let amount =
            Amount { value: (!is_error).then_some(Decimal::ZERO), has_dollar: true, ..Amount::default() };
        return vec![CellAmount { amount, printed: text.into(), ..CellAmount::default() }];
    }
    let mut found: Vec<(Amount, Range<usize>)> = Vec::new();
    let starts = text.match_indices([' ', '(']).map(|(at, _)| at + 1).chain([0]);
    let mut starts: Vec<_> = starts.chain(text.match_indices('$').map(|(at, _)| at)).collect();
    starts.sort_unstable();
    for at in starts {
        let is_taken = found.last().is_some_and(|(_, last)| at < last.end);
        let Some((amount, rest)) = (!is_taken).then(|| amount_at(&text[at..])).flatten() else { continue };
        let before = text[..at].trim_end().rsplit(' ').next().unwrap_or_default();
        let is_limit = leads_to_limit(before) && !is_listed(before, "+ then");
        let is_decimal = amount.value.is_some_and(|value| value.scale() > 0) && !is_limit;
        if amount.has_dollar || at == 0 || may_follow(amount, rest) && (is_decimal || is_in_cents(rest)) {
            found.push((amount, at..text.len() - rest.len()));
        }
    }
    let mut lead = &text[..found.first().map_or(0, |(_, first)| first.start)];
    let with_tail = |(at, (amount, own)): (usize, &(Amount, Range<usize>))| {
        let next = found.get(at + 1).map(|(_, next)| next.start);
        let after = text[own.end..next.unwrap_or(text.len())].trim();
        let before_then = after.strip_suffix("then");
        let tail = format!("{} {lead}", before_then.unwrap_or(after)).trim().into();
        lead = if before_then.is_some() { "thereafter" } else { "" };
        let is_base = next.is_some() && (after.ends_with('+') || after.ends_with("plus"));
        CellAmount { amount: *amount, printed: text[own.clone()].into(), tail, is_base }
    };
    found.iter().enumerate().map(with_tail).collect()
}

/// Whether the text after a number makes it cents.
pub(super) fn is_in_cents(rest: &str) -> bool {
    let word = rest.trim_start().split([' ', '/', '.', ',', ')']).next().unwrap_or_default();
    is_listed(word, "c ¢ cents")
}

/// Whether all of the text could follow an amount.
fn is_tail(text: &str) -> bool {
    words(text).iter().all(|word| !word.is_letters() || is_listed(&word.text, TAIL_WORDS))
}

/// Whether `next` is the rest of an amount's cell, which has wrapped.
pub(super) fn continues_amount(cell: &str, next: &str) -> bool {
    if cell.ends_with('+') || cell.ends_with(" then") || next.starts_with("+ ") || next == "+" {
        return true;
    }
    // "$185.72 + $0.79/GJ" usually goes on to say what it is over.
    let is_open = cell.contains('+') && !cell.contains("over") && !cell.contains("above");
    match is_amount(next) {
        true => (is_unfinished(cell) || is_open && next.contains('/')) && !next.contains(['$', '.']),
        false if is_open && (cell.ends_with("/G") || next.starts_with(char::is_lowercase)) => true,
        false => {
            let is_remark = next.starts_with(|c: char| c.is_lowercase() || c == '/' || c == '(');
            is_unfinished(cell) || (is_open || is_remark || is_listed(next, "GJ MDQ MHQ")) && is_tail(next)
        }
    }
}

/// Cuts a line whose cells are separated only by spaces into its label and each of its amounts.
/// A sentence stays whole.
pub(super) fn split(line: &str) -> Vec<Range<usize>> {
    let whole = || std::iter::once(0..line.len()).collect();
    if line.len() > 1000 || !line.contains(|c: char| c.is_ascii_digit()) {
        return whole();
    }
    let mut starts = vec![0];
    let (mut at, mut taken, mut before) = (0, 0, "");
    for word in line.split(' ') {
        if at >= taken
            && let Some((amount, rest)) = amount_at(&line[at..])
        {
            taken = line.len() - rest.len();
            let is_listed_before = leads_to_limit(before);
            let is_rate = if amount.has_dollar {
                !is_listed(before, "+ plus then") && !before.ends_with('+') && may_follow(amount, rest)
            } else {
                let is_decimal = word.contains('.') || word.ends_with(['c', '¢']);
                let is_limit = words(rest).first().is_some_and(|next| next.is("gj|mj|tj|to|-"));
                let is_number =
                    |word: &str| word.bytes().all(|byte| byte.is_ascii_digit() || b".,%".contains(&byte));
                let has_unit =
                    line[..at].contains(['$', '¢']) || line[..at].contains("c/") || rest.contains('.');
                let ends_row = has_unit
                    && !is_listed(&before.to_lowercase(), BEFORE_NAMING_NUMBERS)
                    && line[at..].split(' ').all(is_number);
                (is_decimal || ends_row) && !is_listed_before && !is_limit && is_tail(rest)
            };
            let is_percentage = rest.starts_with('%') && starts.len() > 1;
            let is_aside = word.starts_with('(') && (starts.len() > 1 || amount_at(line).is_some());
            if at > 0 && !is_aside && (is_rate || is_percentage) {
                starts.push(at);
            }
        }
        at += word.len() + 1;
        before = word;
    }
    let ends = starts.iter().skip(1).map(|start| start - 1).chain([line.len()]);
    let cells: Vec<_> = starts.iter().zip(ends).map(|(&start, end)| start..end).collect();
    let label = &line[cells[0].clone()];
    let is_cell = |cell: &Range<usize>| line[cell.clone()].contains('%') || is_amount(&line[cell.clone()]);
    let leads_to_amount = label.rsplit(' ').next().is_some_and(|last| is_listed(last, "of at to by than"));
    if is_prose(label) || leads_to_amount || !cells[1..].iter().all(is_cell) { whole() } else { cells }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_damage_and_says_so() {
        for (cell, value, is_damaged) in [
            ("$8 461.30", "8461.30", false),
            ("$1,114.94", "1114.94", false),
            ("-$3.00", "-3.00", false),
            ("($3.00)", "-3.00", false),
            ("$0,7062", "0.7062", true),
            ("$0 317/GJ", "0.317", true),
            ("$165 6550", "165.6550", true),
            ("$0. 5539", "0.5539", true),
            ("$0.55 39", "0.55", true),
            ("$165 6550 + $3.3588/GJ", "3.3588", false),
        ] {
            let rate = amounts_in(cell).pop().unwrap().amount;
            assert_eq!(
                (rate.value.unwrap().to_string(), rate.is_damaged),
                (value.into(), is_damaged),
                "{cell}"
            );
        }
        assert_eq!(amounts_in("$0.7O62")[0].amount.value, None);
        for cell in
            ["50 GJ or less", "2014/15", "1.7 - 10", "$10 million", "4.5%", "($/day)", "6(a)", "$'000"]
        {
            assert!(!is_amount(cell), "{cell}");
        }
    }
}
