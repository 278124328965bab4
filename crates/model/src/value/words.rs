//! Words that stand for a fixed meaning. Each reader takes a whole text, and refuses what it does not know.

use super::{GasUnit, names};

/// No word in a list is longer than this.
const LONGEST: usize = 32;

/// The meaning whose list has this text, whatever its case and punctuation. A list's words are in lower
/// case, with spaces between them.
pub fn meaning<T: Copy>(text: &str, meanings: &[(T, &str)]) -> Option<T> {
    let word: String = names::folded(text).take(LONGEST + 1).collect();
    let is_listed =
        |words: &str| words.as_bytes().split(|&byte| byte == b' ').any(|known| known == word.as_bytes());
    meanings.iter().find(|(_, words)| is_listed(words)).map(|&(meaning, _)| meaning)
}

/// Whether a text is one of some words, separated by spaces.
pub fn is_among(text: &str, words: &str) -> bool {
    meaning(text, &[((), words)]).is_some()
}

/// Reads an answer such as "yes", "N", "true", "0" or a tick.
pub fn yes_or_no(text: &str) -> Option<bool> {
    match text {
        "✓" | "✔" | "☑" | "✅" => Some(true),
        "✗" | "✘" | "☐" => Some(false),
        _ if !text.bytes().all(|byte| byte.is_ascii_alphanumeric()) => None,
        _ => meaning(text, &[(true, "true yes y 1"), (false, "false no n 0")]),
    }
}

/// What a quantity of gas, or a meter's reading, is counted in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    /// MJ, GJ or TJ.
    Energy(GasUnit),
    /// What a metric meter counts.
    CubicMetres,
    /// What an imperial meter counts.
    HundredCubicFeet,
}

impl Unit {
    /// The unit with this symbol, name or market code.
    pub fn read(text: &str) -> Option<Self> {
        const VOLUMES: &[(Unit, &str)] = &[
            (Unit::CubicMetres, "m3 m metric cum cubicmetre cubicmetres cubicmeter cubicmeters"),
            (Unit::HundredCubicFeet, "i imperial ccf hcf 100cuft 100ft3 100ft 100cubicfeet cuftx100"),
        ];
        // "MJ/d" and "$/GJ" are rates.
        if text.contains(['/', '$', '%']) {
            return None;
        }
        GasUnit::read(text).map(Self::Energy).or_else(|| meaning(text, VOLUMES))
    }
}
