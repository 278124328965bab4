//! What a row's words say about the row itself: that it is no charge, a heading or no measurement.

use gas_tariff_model::value::text::quoted;
use gas_tariff_model::value::words::yes_or_no;

use super::synonyms::{is_in, known};
use crate::cell::{ReadType, month_of};
use crate::{Column, Purpose, Question, Role, Row, RowAnswer, SITE_ROWS};

const CLAUSE_ENDS: [char; 6] = ['-', '(', ':', ',', ';', '.'];
/// A longer text is a sentence.
const MOST_NAME_WORDS: usize = 9;

fn plain_words(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty())
}

/// The word by which a heading such as "Cancelled bills" says that it is about no real charges. "Budget
/// Motel" and "Above budget?" do not, and "Above bill cancelled" does.
fn no_charge_word(text: &str) -> Option<&str> {
    let is_word = |word: &&str| is_in("no_charge_word", word);
    let mut clauses = text.split(CLAUSE_ENDS).map(plain_words);
    clauses.find_map(|mut words| {
        let is_beside = |word| is_in("beside_no_charge", word);
        let says_which = |word| is_in("which_row_word", word) && words.clone().any(is_beside);
        let is_plain = words.clone().all(|word| is_word(&word) || is_beside(word) || says_which(word));
        words.find(is_word).filter(|_| is_plain)
    })
}

/// Whether a cell says that its row is no real charge, in words or as "Y" does under "Void?".
pub(crate) fn is_no_charge(cell: &str, header: &str) -> bool {
    let is_ticked = |word: &str| {
        let marks = ["x", word.get(..1).unwrap_or("x")];
        yes_or_no(cell) == Some(true) || marks.iter().any(|mark| mark.eq_ignore_ascii_case(cell))
    };
    let says_so = |clause| {
        let has = |list| plain_words(clause).any(|word| is_in(list, word));
        let is_denied = |word: &str| word.eq_ignore_ascii_case("not");
        let mut before = plain_words(clause).take_while(|word| !is_in("no_charge_word", word));
        has("no_charge_word") && !has("not_the_bill_word") && !before.any(is_denied)
    };
    !cell.is_empty()
        && (is_in("no_charge", cell)
            || cell.split(CLAUSE_ENDS).any(says_so)
            || no_charge_word(header).is_some_and(is_ticked))
}

/// Whether a heading or a site's name says so, as "Budget" and "Mill (cancelled)" do.
pub(crate) fn heads_no_charges(cell: &str) -> bool {
    let words = plain_words(cell);
    let is_word = |word| is_in("no_charge_word", word);
    let is_pointed =
        || words.clone().any(|word| is_in("struck_word", word)) || words.clone().last().is_some_and(is_word);
    words.clone().any(is_word) && (no_charge_word(cell).is_some() || is_pointed() && is_no_charge(cell, ""))
}

/// As in "Page 2", "New oven installed" and "Cafe (continued)".
pub(crate) fn is_like_a_remark(cell: &str) -> bool {
    plain_words(cell).next().is_some_and(|first| is_in("remark_word", first))
        || plain_words(cell).last().is_some_and(|last| is_in("remark_last_word", last))
}

/// Whether its words have capitals, as in "Joe's Corner Cafe" and not in "Oven off for a week".
pub(crate) fn is_like_a_name(cell: &str) -> bool {
    let is_small = |word: &str| word.starts_with(char::is_lowercase) && !["and", "of", "the"].contains(&word);
    cell.starts_with(char::is_alphabetic) && !cell.split(' ').skip(1).any(is_small)
}

/// Whether a row's only cell is more likely a site's name than a remark.
pub(crate) fn could_be_heading(cell: &str) -> bool {
    let names_site = |(label, _)| known(label).is_some_and(|one| matches!(one.role, Role::Site | Role::Mirn));
    cell.starts_with(char::is_alphanumeric)
        && cell.split_once(':').is_none_or(names_site)
        && plain_words(cell).count() < MOST_NAME_WORDS
        && !is_like_a_remark(cell)
        && !heads_no_charges(cell)
        && month_of(cell).is_none()
}

impl Row<'_> {
    /// The question to ask if its site's name says that it is no real charge.
    #[inline]
    pub(crate) fn name_question(&self) -> Option<Question> {
        let (mapping, name) = (self.mapping, self.text(Role::Site));
        let is_kept = || mapping.keeps(self.number) || mapping.site_answer(|| name).is_some();
        if mapping.purpose != Purpose::Usage || name.is_empty() || !heads_no_charges(name) || is_kept() {
            return None;
        }
        let (text, key) =
            (format!("Are the rows for {} real bills?", quoted(name)), format!("{SITE_ROWS}{name}"));
        let question = Question::new(text).answer_rows("No, leave them out", &key, RowAnswer::Skip);
        Some(question.answer_rows("Yes, charge them", &key, RowAnswer::Keep))
    }

    /// Whether it says that its gas was estimated, or that its meter gave none.
    pub fn is_unmeasured(&self) -> bool {
        self.mapping.columns.iter().enumerate().any(|(at, Column { role, .. })| {
            let cell = self.cell(at);
            match role {
                _ if cell.is_empty() => false,
                Role::EstimatedGas => {
                    let is_some = |at| matches!(self.gas_at(at), Ok(Some(gas)) if gas.billionths() > 0);
                    is_some(at)
                        && !Role::GAS.iter().filter_map(|&role| self.mapping.position(role)).any(is_some)
                }
                Role::ReadType => match yes_or_no(cell) {
                    Some(yes) => yes && self.mapping.qualifiers[at].is_estimate,
                    None => ReadType::read(cell) == Some(ReadType::Estimated) || says_no_data(cell),
                },
                Role::Ignore => !self.mapping.qualifiers[at].is_chosen && says_no_data(cell),
                _ => false,
            }
        })
    }
}

fn says_no_data(cell: &str) -> bool {
    let has = |list| plain_words(cell).any(|word| is_in(list, word));
    is_in("no_data_word", cell)
        || has("no_data_word") && !has("measured_word")
        || no_charge_word(cell).is_some()
}
