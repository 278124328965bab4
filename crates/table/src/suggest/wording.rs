//! Takes a header apart: the words that name its column, and those that qualify it.

use gas_tariff_model::value::words::Unit;
use gas_tariff_model::value::{DateOrder, GasUnit, distinct};

use super::synonyms::is_in;
use crate::Qualifiers;
use crate::cell::zone_offset;

/// No more of a header than this is looked at.
pub(super) const MOST_LETTERS: usize = 200;
/// The market's columns that are in MJ without saying so.
const MARKET_MJ: [&str; 3] = ["consumedenergy", "totaldailyconsumption", "consumptionhr"];

pub(super) struct Wording {
    /// In lower case, without the unit, the time zone or any filler.
    pub words: Vec<String>,
    pub qualifiers: Qualifiers,
}

/// Splits at anything but a letter or digit, and where a capital follows a small letter.
pub(super) fn words(header: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_small = false;
    for c in header.chars().take(MOST_LETTERS) {
        if after_small && c.is_ascii_uppercase() {
            spaced.push(' ');
        }
        spaced.push(if c.is_alphanumeric() { c.to_ascii_lowercase() } else { ' ' });
        after_small = c.is_ascii_lowercase();
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}

/// A header without an offset such as "+10:00", and that offset.
fn without_offset(header: &str) -> (String, Option<i32>) {
    let is_offset_at = |&(at, _): &(usize, &str)| {
        let before = header[..at].trim_end().to_ascii_lowercase();
        ["utc", "gmt", "("].iter().any(|end| before.ends_with(end))
    };
    let found =
        header.get(..MOST_LETTERS).unwrap_or(header).match_indices(['+', '-']).filter(is_offset_at).find_map(
            |(at, sign)| {
                let figures = header[at + 1..].trim_start();
                let rest = figures.trim_start_matches(|c: char| c.is_ascii_digit() || c == ':');
                let offset = zone_offset(&format!("{sign}{}", &figures[..figures.len() - rest.len()]))?;
                Some((format!("{} {rest}", &header[..at]), Some(offset)))
            },
        );
    found.unwrap_or_else(|| (header.into(), None))
}

impl Wording {
    pub fn of(header: &str) -> Self {
        let (header, in_figures) = without_offset(header);
        let mut words = words(&header);
        let has = |list: &str| words.iter().any(|word| is_in(list, word));
        let says = |wanted: &str| words.iter().any(|word| word == wanted);
        let follows =
            |first: &str, then: &str| words.windows(2).any(|pair| pair[0] == first && pair[1] == then);
        let zone = |word: &String| zone_offset(word).filter(|_| word.len() > 1);
        let date_order = match (follows("dd", "mm"), follows("mm", "dd") && !follows("yyyy", "mm")) {
            (true, _) => Some(DateOrder::DayFirst),
            (_, true) => Some(DateOrder::MonthFirst),
            _ => None,
        };
        let mut qualifiers = Qualifiers {
            is_certain: says("inclusive"),
            utc_offset: in_figures.or_else(|| words.iter().find_map(zone)),
            date_order,
            is_daily: has("daily_word"),
            is_hourly: has("hourly_word"),
            is_end: has("end_word"),
            is_time: has("time_word"),
            is_estimate: has("estimate_word") && !says("actual"),
            ..Qualifiers::default()
        };
        words.retain(|word| !is_in("filler", word) && zone(word).is_none());
        qualifiers.unit = take_unit(&mut words);
        Self { words, qualifiers }
    }

    /// Whether a header with a unit of gas is that of a price, a rate or some other figure.
    pub fn is_not_the_gas(&self, header: &str) -> bool {
        header.contains(['$', '%', '/']) || self.words.iter().any(|word| is_in("not_the_gas_word", word))
    }

    pub fn energy_unit(&self) -> Option<GasUnit> {
        match self.qualifiers.unit {
            Some(Unit::Energy(unit)) => Some(unit),
            _ => None,
        }
    }
}

/// Removes a unit from the words. A header such as "Usage (MJ/GJ)" has none.
fn take_unit(words: &mut Vec<String>) -> Option<Unit> {
    let energy = |word: &String| Unit::read(word).filter(|unit| matches!(unit, Unit::Energy(_)));
    let units = distinct(words.iter().filter_map(energy));
    if !units.is_empty() {
        words.retain(|word| energy(word).is_none());
        return (units.len() == 1).then(|| units[0]);
    }
    if let Some(last) = words.last_mut()
        && let (rest, Some(joined)) = GasUnit::split_from(last)
    {
        last.truncate(rest.len());
        return Some(Unit::Energy(joined));
    }
    let text = words.concat();
    if MARKET_MJ.iter().any(|market| text.starts_with(market)) {
        return Some(Unit::Energy(GasUnit::Mj));
    }
    // Every way to write a volume has one of these in it, and most headers have none.
    if !["m3", "m³", "metr", "imperial", "cf", "cu", "100"].iter().any(|part| text.contains(part)) {
        return None;
    }
    // "Cum" is as often "cumulative", and "Metric" alone is a measure of anything.
    let is_doubtful = |run: &[String]| run == ["cum"] || run.concat().len() == 1 || text == "metric";
    let mut runs = (1..=4).rev().flat_map(|length| (length..=words.len()).map(move |end| end - length..end));
    let (run, unit) = runs.find_map(|run| {
        let unit = Unit::read(&words[run.clone()].concat())?;
        (!is_doubtful(&words[run.clone()])).then_some((run, unit))
    })?;
    words.drain(run);
    Some(unit)
}

/// The time in a header such as "08:00", "8:00 am (GJ)" or "08:00-09:00".
pub fn header_time(header: &str) -> Option<&str> {
    let start = header.split(|c: char| !c.is_ascii_alphanumeric() && !": .".contains(c)).next()?;
    let time = GasUnit::split_from(start.trim()).0;
    let (hour, rest) = time.split_once(':')?;
    (hour.parse::<u8>().is_ok() && rest.starts_with(|c: char| c.is_ascii_digit())).then_some(time)
}

/// The unit that ends a title such as "Gas usage (GJ)", unless it is that of a price or a limit.
pub(crate) fn unit_in_title(title: &str) -> Option<GasUnit> {
    let is_plain = !title.contains('$') && !words(title).iter().any(|word| is_in("title_of_another", word));
    let last = GasUnit::split_from(title.trim_end_matches([')', '.'])).1;
    Wording::of(title).energy_unit().filter(|&unit| is_plain && last == Some(unit))
}
