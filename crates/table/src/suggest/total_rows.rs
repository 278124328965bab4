//! Tells a row that is labelled as a total from a site whose name has the word "total".
//!
//! "Grand total" is one on its face. "July total" or "Bakery Total" is a question, unless other rows are
//! found to add up to it. "Total Tools" is a site, unless there are rows for "Tools" that do.

use gas_tariff_model::value::text::quoted;

use super::synonyms::is_in;
use super::wording::words;
use crate::cell::is_month_name;
use crate::{Purpose, Question, Role, Row, RowAnswer, SITE_ROWS};

/// The first letters of the labels that lack the word "total".
const STARTS: [&[u8; 3]; 13] =
    [b"sum", b"all", b"ytd", b"yea", b"ave", b"avg", b"mea", b"med", b"max", b"min", b"hig", b"low", b"pea"];

/// A label that may be a total's.
pub struct TotalLabel<'a> {
    text: &'a str,
    /// Whether it is more often a total's than a site's.
    pub is_likely: bool,
}

#[inline]
fn is_figure_or_blank(cell: &str) -> bool {
    matches!(cell.as_bytes(), [] | [b'0'..=b'9', .., b'0'..=b'9'])
}

#[inline]
fn has_word(cell: &str) -> bool {
    !is_figure_or_blank(cell) && cell.as_bytes().windows(5).any(|five| five.eq_ignore_ascii_case(b"total"))
}

impl<'a> TotalLabel<'a> {
    /// This is asked of every row, and is quick to say no.
    #[inline]
    fn of(text: &'a str) -> Option<Self> {
        let starts_like_one = text.as_bytes().first_chunk::<3>().is_some_and(|start| {
            let start = &start.map(|letter| letter.to_ascii_lowercase());
            STARTS.contains(&start)
        });
        (has_word(text) || starts_like_one || text.ends_with(" Result") || text.ends_with("verage"))
            .then(|| Self::by_words(text))?
    }

    fn by_words(text: &'a str) -> Option<Self> {
        let is_generic = |word: &str| {
            is_in("total_of", word) || word.starts_with(|c: char| c.is_ascii_digit()) || is_month_name(word)
        };
        let is_likely = match &words(text)[..] {
            _ if is_in("total_by_another_name", text) => true,
            [first, rest @ ..] if is_in("statistic", first) && rest.iter().all(|word| is_generic(word)) => {
                true
            }
            [rest @ .., last] if is_in("total", last) || last == "result" || last == "average" => {
                !rest.is_empty()
            }
            [sum, of, ..] if sum == "sum" && of == "of" => true,
            [total, next, ..] if is_in("total", total) => {
                total != "total"
                    || is_generic(next)
                    || text.get(5..)?.trim_start().starts_with([':', '-', '('])
            }
            _ => return None,
        };
        Some(Self { text, is_likely })
    }

    /// What "Total Bakery" would be the total of.
    pub fn subject(&self) -> &'a str {
        self.text.get(5..).unwrap_or("").trim_start()
    }
}

impl<'a> Row<'a> {
    /// The cells in which a total's label may stand.
    #[inline]
    fn labels(&self) -> [&'a str; 3] {
        [
            self.text(Role::Site),
            self.mapping.position(Role::Mirn).map_or("", |at| self.cell(at)),
            self.cell(0),
        ]
    }

    #[inline]
    fn has_own(&self, role: Role) -> bool {
        let text = self.text(role);
        !text.is_empty() && (is_figure_or_blank(text) || TotalLabel::of(text).is_none())
    }

    /// Its label, if that may be a total's. With its own MIRN, a site may have almost any name.
    #[inline]
    pub fn total_label(&self) -> Option<TotalLabel<'a>> {
        if self.has_own(Role::Mirn) { None } else { self.labels().into_iter().find_map(TotalLabel::of) }
    }

    /// The question to ask if it is labelled like a total, and is not proved to be one.
    #[inline]
    pub fn total_question(&self) -> Option<Question> {
        let mapping = self.mapping;
        let label = self.total_label().filter(|label| {
            let is_kept = mapping.keeps(self.number) || mapping.site_answer(|| label.text).is_some();
            label.is_likely && mapping.has_site_rows && !is_kept
        })?;
        // Meter data has such a row for every day.
        let (what, key) = if mapping.purpose == Purpose::Intervals && label.text == self.text(Role::Site) {
            (quoted(label.text), format!("{SITE_ROWS}{}", label.text))
        } else {
            (format!("row {} ({})", self.name(), quoted(label.text)), mapping.row_key(self.number))
        };
        let question = Question::new(format!("Is {what} a summary of other rows, or a site?"));
        Some(question.answer_rows("A summary: leave it out", &key, RowAnswer::Skip).answer_rows(
            "A site",
            &key,
            RowAnswer::Keep,
        ))
    }

    /// A site called Total has its own MIRN or tariff.
    #[inline]
    pub(crate) fn is_total_on_its_face(&self) -> bool {
        let could_be_site = |cell: &str| cell.eq_ignore_ascii_case("total") && self.has_own(Role::Tariff);
        !self.has_own(Role::Mirn)
            && self.labels().iter().any(|cell| has_word(cell) && is_in("total", cell) && !could_be_site(cell))
    }

    /// As in "Sum", "July total" or "Total (GJ)", or "Amount due" under an invoice. "Dim Sum" is a
    /// restaurant.
    pub(crate) fn is_undated_total(&self, first: &str) -> bool {
        let is_footer = |words: Vec<String>| {
            words.iter().any(|word| is_in("invoice_sum", word))
                && words.iter().all(|word| {
                    is_in("invoice_sum", word)
                        || is_in("invoice_sum_word", word)
                        || !word.contains(char::is_alphabetic)
                })
        };
        let says_total = |cell: &str| {
            let label = cell.split_once([':', '(']).map_or(cell, |(label, _)| label).trim();
            label.eq_ignore_ascii_case("sum")
                || has_word(label) && label.rsplit(' ').next().is_some_and(|last| is_in("total", last))
        };
        self.mapping.purpose == Purpose::Invoice && is_footer(words(first))
            || self.cells.iter().any(says_total)
            || !self.mapping.date_columns.is_empty() && is_in("statistic", first)
    }
}
