//! What an invoice's line is for and what it does, by the words on it.

use gas_tariff_model::value::names;
use serde::{Deserialize, Serialize};

use super::synonyms::is_in;
use crate::{Role, Row};

/// The words of a description, with "re-bill" as one. A single letter is a tariff's name.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c: char| !c.is_alphabetic() && c != '-').map(|word| word.trim_matches('-'));
    words.filter(|word| word.len() > 1)
}

/// The name of a service, without the words that say only that it is a charge, or what the line does.
pub(crate) fn without_fillers(name: &str) -> String {
    name.split(' ').filter(|word| !is_in("service_filler", word) && Mark::read(word).is_none()).collect()
}

/// Which part of a period's charges an invoice's row is for. The more particular parts are last.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Component {
    /// It has no name, or one for the whole.
    #[default]
    Whole,
    /// A charge for the gas delivered.
    Gas,
    /// A charge for days or for capacity.
    Time,
    /// A charge for gas above the MDQ.
    Overrun,
    /// Its name has a word that is not understood.
    Other,
}

impl Component {
    /// The part that a charge with this name is for.
    pub fn named(name: &str) -> Self {
        if name.is_empty() {
            Self::Whole
        } else {
            words(name).filter_map(Self::of_word).max().unwrap_or(Self::Other)
        }
    }

    /// A filler such as "charge" says nothing.
    fn of_word(word: &str) -> Option<Self> {
        let lists = [
            ("charge.overrun", Some(Self::Overrun)),
            ("charge.time", Some(Self::Time)),
            ("charge.gas", Some(Self::Gas)),
            ("charge.whole", Some(Self::Whole)),
            ("charge.filler", None),
        ];
        match lists.into_iter().find(|(list, _)| is_in(list, word)) {
            Some((_, component)) => component,
            None if Mark::read(word).is_some() => Some(Self::Whole),
            None if word.contains('-') => word.split('-').flat_map(words).filter_map(Self::of_word).max(),
            None => Some(Self::Other),
        }
    }
}

/// What an invoice's line does. Of several marks on one line, the last of these counts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Mark {
    /// It charges, unless its amount is negative.
    #[default]
    New,
    /// It adds to another line.
    TopUp,
    /// It charges again for days that were billed before.
    Rebill,
    /// It gives money back, whatever its sign.
    Credit,
    /// It reverses another line, whatever its sign.
    Cancel,
}

impl Mark {
    /// A word, or the market's letter for it.
    pub(super) fn read(text: &str) -> Option<Self> {
        let lists = [
            ("mark.new", Self::New),
            ("mark.top_up", Self::TopUp),
            ("mark.rebill", Self::Rebill),
            ("mark.credit", Self::Credit),
            ("mark.cancel", Self::Cancel),
        ];
        match text {
            "" | "N" => Some(Self::New),
            _ => lists.into_iter().find(|(list, _)| is_in(list, text)).map(|(_, mark)| mark),
        }
    }

    /// Whether it gives money back.
    pub fn is_credit(self) -> bool {
        self >= Self::Credit
    }

    /// The mark in a description, unless the rest of it could mean something else.
    fn in_words(text: &str) -> Option<Self> {
        let marks = || words(text).filter_map(Self::read);
        let mark = marks().max().unwrap_or_default();
        let is_mixed = || {
            marks().any(|other| other == Self::Rebill)
                || words(text).any(|word| word.eq_ignore_ascii_case("fee"))
                || Component::named(text) == Component::Other
        };
        Some(mark).filter(|mark| !mark.is_credit() || !is_mixed())
    }
}

impl Row<'_> {
    /// What this line of an invoice does, and the column of any cell that leaves that in doubt.
    pub fn mark(&self) -> (Mark, Option<usize>) {
        let is_credit_note = self
            .mapping
            .titles_of(self.number)
            .iter()
            .any(|title| title.to_ascii_lowercase().starts_with("credit note"));
        let (mut mark, mut doubt) = (if is_credit_note { Mark::Credit } else { Mark::New }, None);
        let says_credit = |text| words(text).filter_map(Mark::read).any(Mark::is_credit);
        for (at, column) in self.mapping.columns.iter().enumerate() {
            let cell = self.cell(at);
            let is_understood = || Component::named(cell) != Component::Other;
            let own = match column.role {
                Role::Ignore if names::same(&column.name, "sign") && self.cells.get(at).trim() == "-" => {
                    Some(Mark::Credit)
                }
                _ if cell.is_empty() => continue,
                Role::Adjustment => {
                    Mark::read(cell).or_else(|| Mark::in_words(cell).filter(|_| is_understood()))
                }
                Role::Service => Mark::in_words(cell),
                Role::Ignore if !self.mapping.qualifiers[at].is_chosen => {
                    let is_blank = || cell.bytes().all(|byte| b"0.$ NnOo".contains(&byte));
                    let is_telling = says_credit(cell) || !is_blank() && says_credit(&column.name);
                    (!is_telling).then_some(Mark::New)
                }
                _ if self.has_negative_gas(at) => Some(Mark::Credit),
                _ => continue,
            };
            mark = mark.max(own.unwrap_or_default());
            doubt = doubt.or(own.is_none().then_some(at));
        }
        (mark, doubt.filter(|_| !mark.is_credit()))
    }
}
