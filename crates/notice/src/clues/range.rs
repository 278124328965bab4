//! The wording of a block: "first 1.7 GJ", "next 8.3 GJ", "50 to 125", "over 525 GJ" or "the remainder".

use gas_tariff_model::value::{Decimal, GasUnit};

use super::terms::{MONTHS, date_at, energy, year_at};
use crate::words::{Word, any_phrase, phrase, words};

const UPPER: [&str; 7] = [
    "not|no greater|more than",
    "not exceeding|over|above",
    "up to and? including?",
    "less than or? equal? to?",
    "first|1st|upto|below|under|≤",
    "< =?",
    "up - to",
];
const LOWER: [&str; 5] = [
    "greater|more than or? equal? to?",
    "in excess of",
    "over|above|exceeding|beyond|≥",
    "> =?",
    "from|between",
];
pub(super) const OR_LESS: &str = "or|and less|under|below";
pub(super) const OR_MORE: &str = "or|and more|over|above|greater";
const REST: [&str; 3] = [
    "remaining|remainder|additional|balance|thereafter|subsequent|further|rest|excess",
    "all other gas|gj|mj|usage|consumption",
    "no limit",
];

/// A limit as it is printed.
pub(crate) type Limit = (Decimal, Option<GasUnit>);

/// With nothing in it, it is all the gas that the other blocks leave.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct BlockRange {
    pub above: Option<Limit>,
    pub up_to: Option<Limit>,
    pub width: Option<Limit>,
    /// The 2 of "Block 2".
    pub number: Option<Decimal>,
}

impl BlockRange {
    /// Two parts of one label as one range.
    pub fn with(self, later: Self) -> Self {
        Self {
            above: self.above.or(later.above),
            up_to: self.up_to.or(later.up_to),
            width: self.width.or(later.width),
            number: self.number.or(later.number),
        }
    }

    /// The unit that any of its limits is printed with.
    pub fn unit(self) -> Option<GasUnit> {
        [self.up_to, self.above, self.width].into_iter().flatten().find_map(|(_, unit)| unit)
    }

    /// The same, with this unit for each limit that has none.
    pub fn counted_in(self, unit: Option<GasUnit>) -> Self {
        let unit = self.unit().or(unit);
        let [above, up_to, width] =
            [self.above, self.up_to, self.width].map(|own| own.map(|own| (own.0, own.1.or(unit))));
        Self { above, up_to, width, ..self }
    }

    /// In words that [`block_named`] reads.
    pub fn text(self) -> String {
        let limit = |(number, unit): Limit| format!("{number} {}", unit.unwrap_or(GasUnit::Gj).symbol());
        match (self.width, self.up_to, self.above) {
            (Some(width), ..) => format!("next {}", limit(width)),
            (_, Some(end), _) => format!("up to {}", limit(end)),
            _ => "rest".into(),
        }
    }

    pub fn has_limits(self) -> bool {
        self.above.or(self.up_to).or(self.width).is_some()
    }
}

/// The limit at the start, and its length. A date or a percentage is none.
fn limit_at(words: &[Word]) -> Option<(Limit, usize)> {
    let number = words.first()?.number().filter(|_| date_at(words).is_none() && year_at(words).is_none())?;
    // "10 000" has a space between its thousands.
    let is_thousands = |word: &&Word| word.is_digits() && word.text.len() == 3 && !word.text.contains('.');
    let thousands =
        words.get(1).filter(|_| number.scale() == 0 && words[0].text.len() <= 3).filter(is_thousands);
    let (number, length) = match thousands.and_then(Word::number) {
        Some(more) => (number * Decimal::ONE_THOUSAND + more, 2),
        None => (number, 1),
    };
    let next = words.get(length);
    if next.is_some_and(|next| next.is(MONTHS) || next.is("%|m|km|kpa|scmh|hours|days|am|pm")) {
        return None;
    }
    let unit = next.and_then(energy);
    Some(((number, unit), length + usize::from(unit.is_some())))
}

fn after(words: &[Word], phrases: &[&str]) -> Option<(Limit, usize)> {
    let lead = any_phrase(words, phrases)?;
    let lead = lead + phrase(&words[lead..], "the? first?")?;
    limit_at(&words[lead..]).map(|(limit, length)| (limit, lead + length))
}

/// The range that goes on from a lower limit of this length, to its upper limit if it has one.
fn from(above: Limit, length: usize, words: &[Word]) -> (BlockRange, usize) {
    let upper = after(&words[length..], &["-|to|and"]);
    let range =
        BlockRange { above: Some(above), up_to: upper.map(|(limit, _)| limit), ..BlockRange::default() };
    (range, length + upper.map_or(0, |(_, more)| more))
}

/// The range, or the half of one, at the start, and its length.
pub(super) fn range_at(words: &[Word]) -> Option<(BlockRange, usize)> {
    let none = BlockRange::default();
    if let Some((limit, length)) = after(words, &UPPER) {
        return Some((BlockRange { up_to: Some(limit), ..none }, length));
    }
    if let Some((limit, length)) = after(words, &LOWER) {
        return Some(from(limit, length, words));
    }
    if let Some((limit, length)) = after(words, &["next|following"]) {
        return Some((BlockRange { width: Some(limit), ..none }, length));
    }
    if phrase(words, "block|step|tier|band").is_some()
        && let Some(number) = words.get(1).and_then(Word::number)
    {
        return Some((BlockRange { number: Some(number), ..none }, 2));
    }
    let Some((limit, length)) = limit_at(words) else {
        return any_phrase(words, &REST).map(|length| (none, length));
    };
    // The words that say which way it goes may come after those of its unit.
    let rest = &words[length..];
    let rest = &rest[phrase(rest, "of? mdq|mhq?").unwrap_or(0)..];
    let rest = &rest[phrase(rest, "/|per|a day|month|quarter|year").unwrap_or(0)..];
    if phrase(rest, OR_LESS).is_some() {
        return Some((BlockRange { up_to: Some(limit), ..none }, length));
    }
    let is_open = any_phrase(rest, &[OR_MORE, "+"]).is_some();
    let (range, length) = from(limit, length, words);
    (is_open || range.up_to.is_some_and(|(end, unit)| end > limit.0 || unit != limit.1))
        .then_some((range, length))
}

/// The block that all of a text names.
pub(crate) fn block_named(text: &str) -> Option<BlockRange> {
    let words = words(text);
    range_at(&words).filter(|&(_, length)| length == words.len()).map(|(range, _)| range)
}
