//! Tells a row that is labelled as a total from a site whose name has the word "total".
//!
//! "Grand total" is one on its face. "July total" or "Bakery Total" is one if other rows add up to it, and
//! otherwise a question. "Total Tools" is a site, unless there are rows for "Tools" that add up to it.

use std::collections::{BTreeMap, HashMap};

use gas_tariff_model::Error;
use gas_tariff_model::value::text::quoted;
use gas_tariff_model::value::{Decimal, Exact, Period};

use super::synonyms::{folded, is_in};
use super::wording::words;
use crate::cell::{Figure, month_of};
use crate::{Mapping, Purpose, Question, Role, Row, RowAnswer};

/// A label that may be a total's.
struct Label {
    text: String,
    /// What it says is totalled, without its spaces.
    subject: String,
    /// Whether it is more often a total's than a site's.
    is_likely: bool,
}

#[inline]
fn has_word(cell: &str) -> bool {
    !matches!(cell.as_bytes(), [b'0'..=b'9', .., b'0'..=b'9'])
        && cell.as_bytes().windows(5).any(|five| five.eq_ignore_ascii_case(b"total"))
}

/// The cells in which a total's label may stand.
#[inline]
fn labels<'a>(row: &Row<'a>) -> [&'a str; 3] {
    [row.text(Role::Site), row.text(Role::Mirn), row.cell(0)]
}

fn has_own(row: &Row<'_>, role: Role) -> bool {
    !row.text(role).is_empty() && Label::of(row.text(role)).is_none()
}

/// A site called Total has its own MIRN or tariff.
#[inline]
pub(crate) fn is_total_on_its_face(row: &Row<'_>) -> bool {
    let could_be_site = |cell: &str| {
        has_own(row, Role::Mirn) || cell.eq_ignore_ascii_case("total") && has_own(row, Role::Tariff)
    };
    labels(row).iter().any(|cell| has_word(cell) && is_in("total", cell) && !could_be_site(cell))
}

/// As in "Sum", "July total" or "Total (GJ)", or "Amount due" under an invoice. "Dim Sum" is a restaurant.
pub(crate) fn is_undated_total<'a>(
    mut filled: impl Iterator<Item = &'a str> + Clone,
    purpose: Purpose,
) -> bool {
    let first = || {
        filled
            .clone()
            .next()
            .unwrap_or("")
            .split(|c: char| !c.is_alphabetic())
            .filter(|word| !word.is_empty())
    };
    let is_footer = purpose == Purpose::Invoice
        && first().any(|word| is_in("invoice_sum", word))
        && first().all(|word| is_in("invoice_sum", word) || is_in("invoice_sum_word", word));
    is_footer
        || filled.any(|cell| {
            let label = cell.split_once([':', '(']).map_or(cell, |(label, _)| label);
            label.eq_ignore_ascii_case("sum")
                || has_word(cell)
                    && (is_in("total", label)
                        || cell.rsplit(' ').next().is_some_and(|last| is_in("total", last)))
        })
}

impl Label {
    fn of(cell: &str) -> Option<Self> {
        if !cell.starts_with(char::is_alphabetic) && !has_word(cell) {
            return None;
        }
        let words = words(cell);
        let is_generic = |word: &str| {
            is_in("total_of", word)
                || word.starts_with(|c: char| c.is_ascii_digit())
                || month_of(&format!("{word} 2000")).is_some()
        };
        // The end is tried first, as "Total Tools Total" is the total of a site called Total Tools.
        let (subject, is_likely) = match &words[..] {
            _ if is_in("total_by_another_name", cell) => (&words[..0], true),
            [rest @ .., last] if is_in("total", last) || last == "result" => (rest, !rest.is_empty()),
            [sum, of, rest @ ..] if sum == "sum" && of == "of" => (rest, true),
            [total, of, rest @ ..] if is_in("total", total) && is_generic(of) => (rest, true),
            [total, rest @ ..] if is_in("total", total) => (
                rest,
                total != "total"
                    || cell.get(5..).is_some_and(|after| after.trim_start().starts_with([':', '-', '('])),
            ),
            _ => return None,
        };
        Some(Self { text: cell.into(), subject: subject.concat(), is_likely })
    }

    /// With its own MIRN, a site may have almost any name. With no label and no dates, a row is no site.
    fn in_row(row: &Row<'_>) -> Option<Self> {
        let dates = &row.mapping.date_columns;
        let lacks_dates = !dates.is_empty() && dates.iter().all(|&at| row.cell(at).is_empty());
        match labels(row).into_iter().find_map(Self::of) {
            Some(label) if !lacks_dates => {
                Some(Self { is_likely: label.is_likely && !has_own(row, Role::Mirn), ..label })
            }
            Some(label) => Some(Self { is_likely: true, ..label }),
            None if lacks_dates
                && row.cells.iter().all(|cell| !cell.contains(char::is_alphabetic))
                && row.text(Role::Mirn).is_empty() =>
            {
                Some(Self { text: String::new(), subject: String::new(), is_likely: true })
            }
            None => None,
        }
    }
}

pub(super) fn may_be_total(row: &Row<'_>) -> bool {
    Label::in_row(row).is_some()
}

/// What a row adds to a total.
pub(super) struct Summand {
    row: u32,
    site: u64,
    /// Its first quantity or amount.
    figure: Option<Decimal>,
    days: Option<Period>,
    label: Option<Box<Label>>,
}

impl Summand {
    pub fn of(row: &Row<'_>) -> Self {
        let is_summed =
            |role: Role| role.adds_up() && !matches!(role, Role::PreviousIndex | Role::CurrentIndex);
        let at = (0..row.mapping.columns.len())
            .find(|&at| is_summed(row.mapping.columns[at].role) && !row.cell(at).is_empty());
        Self {
            row: row.number,
            site: crate::mirn::key(&folded(
                labels(row).into_iter().find(|cell| !cell.is_empty()).unwrap_or(""),
            )),
            figure: at.and_then(|at| {
                row.locale_at(at).read_number(Role::Gas, Figure::read(row.cell(at)).number).ok()
            }),
            days: row.written_period(row.mapping.locale.dates),
            label: Label::in_row(row)
                .filter(|_| row.mapping.answer(row.number) != Some(RowAnswer::Keep))
                .map(Box::new),
        }
    }

    fn exact(&self) -> Exact {
        self.figure.map_or(Exact::ZERO, Exact::from)
    }

    fn is_likely_total(&self) -> bool {
        self.label.as_ref().is_some_and(|label| label.is_likely)
    }

    /// Whether a sum is its figure, to as many decimals as that has.
    fn equals(&self, sum: Exact) -> bool {
        self.figure.is_none_or(|figure| sum.round(figure.scale()) == Ok(figure))
    }

    /// Whether the nearest of some rows add up to it. One row alone must also be for some of its days.
    fn totals<'a>(&self, rows: impl Iterator<Item = &'a Self>, least_rows: usize) -> bool {
        let mut sum = Exact::ZERO;
        rows.take_while(|row| row.label.is_none() || self.is_likely_total() && !row.is_likely_total())
            .zip(1..)
            .any(|(row, count)| {
                sum += row.exact();
                let is_elsewhere =
                    count == 1 && row.days.zip(self.days).is_some_and(|(a, b)| a.overlap(b).is_none());
                count >= least_rows && !is_elsewhere && self.equals(sum)
            })
    }
}

/// The rows that are totals, and those that are a question.
pub(super) fn find(rows: &[Summand], mapping: &Mapping) -> BTreeMap<u32, Option<Error>> {
    let mut by_site = HashMap::<u64, Exact>::new();
    for row in rows.iter().filter(|row| !row.is_likely_total()) {
        *by_site.entry(row.site).or_insert(Exact::ZERO) += row.exact();
    }
    let of_subject = |row: &Summand| {
        let subject = &row.label.as_ref().filter(|label| !label.subject.is_empty())?.subject;
        by_site.get(&crate::mirn::key(subject)).copied()
    };
    let is_site = |row: &&Summand| !row.is_likely_total() && of_subject(row).is_none();
    let (site_rows, all) =
        (rows.iter().filter(is_site).count(), rows.iter().filter(is_site).map(Summand::exact).sum());
    let (mut found, mut above) = (BTreeMap::new(), Exact::ZERO);
    for (at, row) in rows.iter().enumerate() {
        above += if is_site(&row) { row.exact() } else { Exact::ZERO };
        let Some(label) = row.label.as_ref().filter(|_| site_rows > 0) else { continue };
        let adds_up =
            |least| row.totals(rows[..at].iter().rev(), least) || row.totals(rows[at + 1..].iter(), least);
        let is_total = of_subject(row).is_some_and(|sum| row.equals(sum) || adds_up(1))
            || label.is_likely && (adds_up(1) || site_rows > 1 && (row.equals(above) || row.equals(all)))
            || label.subject.is_empty() && row.figure.is_some() && adds_up(2);
        if is_total {
            found.insert(row.row, None);
        } else if !is_site(&row) && !label.text.is_empty() && !mapping.keeps(row.row) {
            let (name, key) = (mapping.row_name(row.row), mapping.row_key(row.row));
            let question = Question::new(format!(
                "Is row {name} ({}) a total, although no other rows add up to it?",
                quoted(&label.text)
            ))
            .answer_rows("It is a total: leave it out", &key, RowAnswer::Skip)
            .answer_rows("It is a site", &key, RowAnswer::Keep);
            found.insert(row.row, Some(question.into()));
        }
    }
    found
}
