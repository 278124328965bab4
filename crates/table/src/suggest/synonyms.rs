//! Guesses a column's role from its header, by the lists in `synonyms.txt`.

use std::collections::HashMap;
use std::sync::LazyLock;

use gas_tariff_model::value::words::Unit;
use gas_tariff_model::value::{GasUnit, names};

use super::wording::{MOST_LETTERS, Wording, header_time, words};
use crate::{Column, Mapping, Purpose, Role};

/// For each word, the lists that have it, and its rank in each from 1.
static LISTS: LazyLock<HashMap<String, Vec<(&str, usize)>>> = LazyLock::new(|| {
    let mut lists = HashMap::<_, Vec<_>>::new();
    let (mut list, mut rank) = ("", 1);
    let lines = include_str!("../../synonyms.txt").lines().filter(|line| !line.starts_with('#'));
    for pattern in lines.flat_map(str::split_whitespace) {
        if let Some(name) = pattern.strip_suffix(':') {
            (list, rank) = (name, 1);
        } else if pattern == ">" {
            rank += 1;
        } else {
            let words = pattern.split('+').fold(vec![String::new()], |starts, ends| {
                starts
                    .iter()
                    .flat_map(|start| ends.split('|').map(move |end| format!("{start}{end}")))
                    .collect()
            });
            words.into_iter().for_each(|word| lists.entry(word).or_default().push((list, rank)));
        }
    }
    lists
});

pub(super) fn folded(text: &str) -> String {
    names::folded(text).take(MOST_LETTERS).map(|letter| if letter == '³' { '3' } else { letter }).collect()
}

/// Whether a list has a text, whatever its case and punctuation.
pub(super) fn is_in(list: &str, text: &str) -> bool {
    LISTS.get(&folded(text)).is_some_and(|lists| lists.iter().any(|&(name, _)| name == list))
}

/// The role whose list has a text, among the lists whose names start with `prefix`.
pub(super) fn look_up(prefix: &str, text: &str) -> Option<Guess> {
    LISTS.get(&folded(text))?.iter().find_map(|&(list, rank)| {
        let name = list.strip_prefix(prefix)?;
        Some(Guess { role: *Role::ALL.iter().find(|role| role.name() == name)?, rank })
    })
}

/// Whether a cell names gas or another fuel, if it names either.
pub(crate) fn is_gas(cell: &str) -> Option<bool> {
    let first = cell.split(|c: char| !c.is_alphabetic()).next().filter(|word| word.len() > 1).unwrap_or("");
    let before_detail = cell.split(['-', '(', ':']).next().unwrap_or("");
    let is_listed = |list| [cell, before_detail, first].iter().any(|text| is_in(list, text));
    if is_listed("other_fuel") { Some(false) } else { is_listed("gas_fuel").then_some(true) }
}

impl Mapping {
    /// Whether an unused column could be what tells two sites of one name apart.
    pub fn could_name_sites(&self, at: usize) -> bool {
        let Column { name, role, .. } = &self.columns[at];
        let is_about_row = words(name).iter().any(|word| is_in("about_a_row_word", word));
        *role == Role::Ignore && !is_about_row && guess(name, Purpose::Invoice).is_none()
    }
}

/// A guess at a column's role. A lower rank is surer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Guess {
    pub role: Role,
    pub rank: usize,
}

/// A role's own name is the surest header of all.
fn named(text: &str) -> Option<Guess> {
    static NAMES: LazyLock<HashMap<String, Role>> =
        LazyLock::new(|| Role::ALL.iter().map(|&role| (folded(role.name()), role)).collect());
    NAMES.get(&folded(text)).filter(|&&role| role != Role::Gas).map(|&role| Guess { role, rank: 0 })
}

pub(super) fn known(text: &str) -> Option<Guess> {
    named(text).or_else(|| look_up("", text))
}

/// "Amount (inc. GST)" and its kin.
fn billed_with_basis(text: &str) -> Option<Guess> {
    text.char_indices().filter(|_| text.contains("gst")).find_map(|(at, _)| {
        let role = look_up("basis.", &text[at..])?.role;
        let guess = if at == 0 { Guess { role: Role::Billed, rank: 3 } } else { known(&text[..at])? };
        let is_part = role == Role::BilledExGst && Role::ITEMISED.contains(&guess.role);
        (guess.role == Role::Billed).then_some(Guess { role, ..guess }).or(is_part.then_some(guess))
    })
}

/// A column of gas, perhaps said to be actual or estimated.
fn gas(header: &str, wording: &Wording, purpose: Purpose) -> Option<Guess> {
    let text: String =
        wording.words.iter().filter(|word| !is_in("gas_filler", word)).map(String::as_str).collect();
    let has_unit = wording.qualifiers.unit.is_some();
    let by_unit =
        has_unit && (text.is_empty() || is_in("gas_with_unit", &text)) && !header.contains(['$', '/']);
    let of_interval = purpose == Purpose::Intervals
        && (is_in("gas_of_interval", &text) || (has_unit && is_in("gas_of_interval_with_unit", &text)));
    let rank = if by_unit || of_interval {
        2
    } else {
        look_up("", &text).filter(|guess| guess.role == Role::Gas)?.rank
    };
    let role = match wording.qualifiers.unit {
        _ if header.contains('$') => Role::VariableCharge,
        Some(Unit::CubicMetres | Unit::HundredCubicFeet) => Role::CubicMetres,
        _ if wording.qualifiers.is_estimate => Role::EstimatedGas,
        _ => gas_role(wording.energy_unit()),
    };
    Some(Guess { role, rank })
}

pub(super) fn gas_role(unit: Option<GasUnit>) -> Role {
    match unit {
        Some(GasUnit::Gj) => Role::Gj,
        Some(GasUnit::Mj) => Role::Mj,
        Some(GasUnit::Tj) => Role::Tj,
        None => Role::Gas,
    }
}

fn other_than_gas(header: &str, wording: &Wording) -> Option<Guess> {
    let text = wording.words.concat();
    let is_hour = ["consumptionhr", "hr", "hour", "h"].iter().any(|start| {
        text.strip_prefix(start).is_some_and(|rest| rest.parse::<u8>().is_ok_and(|hour| hour <= 24))
    });
    if is_hour || header_time(header).is_some() {
        return Some(Guess { role: Role::HourOfDay, rank: 1 });
    }
    let guess = known(&text).or_else(|| billed_with_basis(&text))?;
    match (guess.role, wording.qualifiers.unit) {
        (Role::Mdq | Role::Mhq, _) if header.contains('$') => {
            Some(Guess { role: Role::OtherCharge, ..guess })
        }
        (_, None)
        | (Role::Mdq | Role::Mhq, Some(Unit::Energy(_)))
        | (Role::HeatingValue, Some(Unit::Energy(GasUnit::Mj)))
        | (Role::PreviousIndex | Role::CurrentIndex, Some(Unit::CubicMetres | Unit::HundredCubicFeet)) => {
            Some(guess)
        }
        // "Cost per GJ" and the like are rates.
        _ => None,
    }
}

pub(super) fn guess(header: &str, purpose: Purpose) -> Option<Guess> {
    // "GJ %" is a share of something, and "CPI %" is the CPI.
    let is_plain = |role: Role| !header.contains('$') && (!header.contains('%') || role == Role::Cpi);
    if let Some(exact) = named(header).filter(|guess| guess.role.serves(purpose) && is_plain(guess.role)) {
        return Some(exact);
    } else if let Some(guess) = look_up("invoice.", header).filter(|_| purpose == Purpose::Invoice) {
        return Some(Guess { rank: 2, ..guess });
    } else if header.contains('%') {
        return None;
    }
    let wording = Wording::of(header);
    let guess = gas(header, &wording, purpose).or_else(|| other_than_gas(header, &wording))?;
    // Beside "Timestamp", "Timestamp UTC" is a copy.
    let rank = guess.rank.max(1) + usize::from(wording.qualifiers.utc_offset == Some(0));
    guess.role.serves(purpose).then_some(Guess { rank, ..guess })
}

/// What a header would mean in a log of dates and meter readings.
pub(super) fn in_a_log(header: &str) -> Option<Role> {
    let wording = Wording::of(header);
    look_up("log.", &wording.words.concat())
        .map(|guess| guess.role)
        .filter(|_| wording.energy_unit().is_none())
}
