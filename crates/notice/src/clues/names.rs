//! The names of tariffs, zones and seasons: those of the guide, and those that only look like one.

use std::sync::LazyLock;

use gas_tariff_model::tariff::{Network, Schedule};
use gas_tariff_model::value::text::capitalised;
use gas_tariff_model::value::{distinct, names};

use super::TextPosition;
use super::terms::MONTHS;
use crate::words::{Word, any_phrase, is_listed, phrase, words};

/// The kinds of customer. The words of each list mean the same.
const CLASSES: [&str; 5] = [
    "residential domestic household households homes",
    "commercial business non-residential non-domestic",
    "volume",
    "demand",
    "industrial",
];
/// Capitals after "Tariff" that are not its code.
const NOT_CODES: &str = "GST MDQ MHQ GJ MJ TJ AND FOR THE OF IN TO BY AT ON FY DZ PER ALL NO ID EX INC";
/// Words before or after "Zone" that are not its name.
const NOT_ZONES: &str = "tariff tariffs demand volume pricing price each the all any a by per and for in \
    of gst charge charges rate rates network distribution table map maps zone zones residential \
    commercial domestic business unit units mdq mhq gj mj day service";
const PLACES: &str = "north south east west northern southern eastern western central metro metropolitan \
    rural regional country coastal inland inner outer adjoining";
const SEASONS: [(&str, &str); 8] = [
    ("all year round?", "all"),
    ("rest|remainder of the? year", "other times"),
    ("all? other times|months", "other times"),
    ("off|non -? peak", "off-peak"),
    ("peak", "peak"),
    ("shoulder", "shoulder"),
    ("winter", "winter"),
    ("summer", "summer"),
];

/// Stands for every tariff, until they are known.
pub(crate) const EVERY_TARIFF: &str = "ALL TARIFFS";

#[derive(Debug, Clone, PartialEq)]
pub(super) enum TariffWord {
    /// As in "R" or "B2".
    Code(String),
    /// A kind of customer, or a name that the guide has.
    Name(String),
    /// A kind of customer that is called a tariff, and so is one even if the guide lacks it.
    Titled(String),
}

impl TariffWord {
    pub fn text(&self) -> String {
        let (Self::Code(text) | Self::Name(text) | Self::Titled(text)) = self;
        text.to_lowercase()
    }
}

/// Whether a word can only be part of a zone's name.
pub(crate) fn is_place(word: &str) -> bool {
    is_listed(word, PLACES)
}

/// What is known of a network before its notice is read.
pub(crate) struct Vocabulary<'a> {
    network: &'a Network,
    ids: Vec<&'a str>,
    zones: Vec<&'a str>,
    /// Each name's words and the id that it stands for, longest first.
    tariff_names: Vec<(Vec<Word>, &'a str)>,
    zone_names: Vec<(Vec<Word>, &'a str)>,
    seasons: Vec<(Vec<Word>, &'a str)>,
    /// The names of the network and its areas.
    own_names: Vec<(Vec<Word>, &'a str)>,
}

fn longest_first<'a>(names: impl Iterator<Item = (&'a str, &'a str)>) -> Vec<(Vec<Word>, &'a str)> {
    let significant =
        |name: &str| words(name).into_iter().filter(|word| word.is_letters() || word.is_digits()).collect();
    let mut names: Vec<(Vec<Word>, _)> = names.map(|(name, id)| (significant(name), id)).collect();
    names.retain(|(name, _)| name.first().is_some_and(Word::is_letters));
    names.sort_by_key(|(name, _)| std::cmp::Reverse(name.len()));
    names
}

/// The id of the name that the words start with, and its length among them.
fn known_at<'a>(names: &[(Vec<Word>, &'a str)], words: &[Word]) -> Option<(&'a str, usize)> {
    names.iter().find_map(|(name, id)| {
        let mut at = 0;
        for part in name {
            at += usize::from(at > 0 && words.get(at)?.is("-"));
            words.get(at).filter(|word| word.text == part.text)?;
            at += 1;
        }
        Some((*id, at))
    })
}

fn is_code(id: &str) -> bool {
    id.len() <= 3
}

/// The "V" of the tariff "V" or "V residential".
pub(crate) fn code_of(id: &str) -> Option<&str> {
    id.split(' ').next().filter(|code| {
        is_code(code) && !code.contains(char::is_lowercase) && !id.contains(',') && id != EVERY_TARIFF
    })
}

/// The code at the start, as in "R", "B2" or "VI-Coastal", and its length.
fn code_at(words: &[Word]) -> Option<(String, usize)> {
    let first =
        words.first().filter(|first| is_code(&first.printed) && !is_listed(&first.printed, NOT_CODES))?;
    if !first.printed.chars().all(|c| c.is_ascii_uppercase() || c.is_ascii_digit()) {
        return None;
    }
    let joined = words[1..]
        .iter()
        .take_while(|word| word.is_joined && (word.is_letters() || word.is_digits() || word.is("-")));
    let code: String = [first].into_iter().chain(joined.clone()).map(|word| &*word.printed).collect();
    Some((code.trim_end_matches('-').into(), 1 + joined.count()))
}

impl<'a> Vocabulary<'a> {
    pub fn new(network: &'a Network, guide: Option<&'a Schedule>) -> Self {
        let ids = guide.map_or(Vec::new(), Schedule::tariff_ids);
        let tariffs = || guide.iter().flat_map(|guide| &guide.tariffs);
        let on_record = network.zones.iter().map(|zone| &zone.id);
        let zones = distinct(tariffs().flat_map(|tariff| &tariff.zones).chain(on_record).map(String::as_str));
        let zone_names = zones.iter().flat_map(|&id| {
            let known = network.zones.iter().filter(move |zone| zone.id == id);
            let others =
                known.flat_map(|zone| [&zone.name].into_iter().chain(&zone.aliases)).map(String::as_str);
            [id].into_iter().chain(others).filter(|name| name.len() > 1).map(move |name| (name, id))
        });
        let is_class = |id: &str| CLASSES.iter().any(|class| is_listed(&id.to_lowercase(), class));
        let own_names = ids.iter().filter(|id| !is_code(id) && !is_class(id)).map(|&id| (id, id));
        let seasons =
            tariffs().flat_map(|tariff| &tariff.charges).filter_map(|charge| charge.season.as_ref());
        let areas = network.areas.iter().map(|area| &area.name);
        let own_words = [&network.id, &network.name].into_iter().chain(&network.aliases).chain(areas);
        let own_words = own_words.map(String::as_str);
        Self {
            network,
            own_names: longest_first(own_words.map(|name| (name, name))),
            tariff_names: longest_first(own_names),
            zone_names: longest_first(zone_names),
            seasons: longest_first(seasons.map(|season| (&*season.name, &*season.name))),
            ids,
            zones,
        }
    }

    /// What is known of any notice.
    pub fn general() -> Self {
        static UNKNOWN: LazyLock<Network> = LazyLock::new(Network::default);
        Self::new(&UNKNOWN, None)
    }

    pub(super) fn own_name_at(&self, words: &[Word]) -> Option<usize> {
        known_at(&self.own_names, words).map(|(_, length)| length)
    }

    pub fn has_tariff(&self, name: &str) -> bool {
        self.ids.iter().any(|id| names::same(id, name))
    }

    pub fn is_guided(&self) -> bool {
        !self.ids.is_empty()
    }

    pub(super) fn tariff_at(
        &self,
        words: &[Word],
        at: usize,
        position: TextPosition,
    ) -> Option<(TariffWord, usize)> {
        let rest = &words[at..];
        // "All tariffs exclude GST" is no heading of a table.
        let is_title = |&length: &usize| {
            !rest[0].is("all|every|both") || rest.get(length).is_none_or(|next| next.is(":|-|(|)|except"))
        };
        let every = phrase(rest, "for|to? all|every|both tariffs|tariff").filter(is_title);
        if let Some(length) = every {
            return Some((TariffWord::Code(EVERY_TARIFF.into()), length));
        }
        if let Some((id, length)) = known_at(&self.tariff_names, rest) {
            return Some((TariffWord::Name(id.into()), length));
        }
        if let Some(lead) = phrase(rest, "tariff|tariffs class|code? :?")
            && let Some((code, length)) = code_at(&rest[lead..])
            && (rest[lead].is_letters() || length == 1 && rest[lead].text.len() < 3 && rest[0].is("tariff"))
        {
            return Some((TariffWord::Code(code), lead + length));
        }
        if let Some((code, length)) =
            code_at(rest).filter(|_| !rest[0].is_joined || at > 0 && words[at - 1].is("("))
        {
            let is_known = self.ids.iter().any(|id| id.eq_ignore_ascii_case(&code));
            let is_numbered = |code: &str| matches!(code.as_bytes(), [b'A'..=b'Z', b'0'..=b'9']);
            let suits =
                is_numbered(&code) && (!self.is_guided() || self.ids.iter().any(|id| is_numbered(id)));
            // "B1. Volume" is a section's number.
            let is_section = rest.get(length).is_some_and(|next| next.is(".") && next.is_joined);
            if is_known && (code.len() > 1 || words.len() == 1) || suits && !is_section {
                return Some((TariffWord::Code(code), length));
            }
        }
        class_at(words, at, position)
    }

    /// The guide's tariff that a name means.
    fn known_tariff(&self, name: &str) -> Option<&'a str> {
        let class = CLASSES.iter().find(|class| is_listed(name, class)).map_or(name, |class| class);
        let means = |id: &&str| {
            let has_word = |word: &str| id.split(' ').any(|own| names::same(own, word));
            names::same(id, name)
                || class.split(' ').any(|word| self.network.means_tariff(word, id) || has_word(word))
        };
        let mut found = self.ids.iter().copied().filter(means);
        found.next().filter(|_| found.next().is_none())
    }

    /// The one tariff that some words of a text name. One that is new has its code and its class.
    pub(super) fn tariff_named(&self, found: &[TariffWord]) -> Option<String> {
        let (mut codes, mut others) = (Vec::new(), Vec::new());
        for word in found {
            match word {
                TariffWord::Code(code) => codes.push(code),
                TariffWord::Name(name) | TariffWord::Titled(name) => others.push(name),
            }
        }
        let (codes, others) = (distinct(codes), distinct(others));
        let is_titled = found.iter().any(|word| matches!(word, TariffWord::Titled(_)));
        let known = distinct(others.iter().filter_map(|name| self.known_tariff(name)));
        let with_id = |name: &str| self.ids.iter().find(|id| names::same(id, name)).copied();
        match (&codes[..], &others[..], &known[..]) {
            ([], _, [id]) => Some((*id).into()),
            ([], [name], _) if is_titled || !self.is_guided() => Some((*name).clone()),
            ([code], ..) => {
                let full = others.first().map_or((*code).clone(), |class| format!("{code} {class}"));
                // A guide that has "volume" and "demand" has no codes, so "Tariff V" is the first of those.
                let worded = || {
                    let by_initial = self
                        .ids
                        .iter()
                        .copied()
                        .find(|id| code.len() == 1 && id.to_uppercase().starts_with(*code));
                    known.first().copied().or(by_initial).filter(|id| !is_code(id) && !id.contains(' '))
                };
                Some(with_id(&full).or(with_id(code)).or_else(worded).map_or(full, String::from))
            }
            (all, ..) if all.iter().any(|code| *code == EVERY_TARIFF) => Some(EVERY_TARIFF.into()),
            ([_, _, ..], ..) => {
                let id = |code: &String| self.tariff_named(&[TariffWord::Code(code.clone())]);
                Some(distinct(codes.into_iter().filter_map(id)).join(", "))
            }
            _ => None,
        }
    }

    /// The next code of a list such as "Tariffs R and C", with the length of its joiner and itself.
    pub(super) fn next_tariff_at(words: &[Word]) -> Option<(TariffWord, usize)> {
        let lead = phrase(words, "and|&|/|,|to|or")?;
        let (code, length) = code_at(&words[lead..]).filter(|_| words[lead].is_letters())?;
        Some((TariffWord::Code(code), lead + length))
    }

    /// The guide's id for each tariff in a list, or else the name itself.
    pub fn tariff_called(&self, name: &str) -> String {
        let id =
            |name| self.ids.iter().copied().find(|id| self.network.means_tariff(name, id)).unwrap_or(name);
        name.split(',').map(str::trim).filter(|name| !name.is_empty()).map(id).collect::<Vec<_>>().join(", ")
    }

    /// The guide's id for a zone, or else the name itself.
    pub fn zone_named(&self, name: &str) -> String {
        let known = self.zones.iter().find(|id| self.network.means_zone(name, id));
        known.map_or_else(
            || if name.contains(char::is_lowercase) { name.to_lowercase() } else { name.into() },
            |&id| id.into(),
        )
    }

    /// "Zone 1", "Zones 1 to 3" or "Zone 1 (DZ01)".
    fn numbered_zones_at(&self, words: &[Word]) -> Option<(Vec<String>, usize)> {
        let mut length = phrase(words, "zone|zones|dz|z :?")?;
        let number = |at: usize| words.get(at).and_then(|word| word.text.parse::<u8>().ok());
        let mut numbers = vec![number(length)?];
        if words[0].is("dz") {
            return Some((vec![self.zone_named(&format!("DZ{}", words[length].text))], length + 1));
        }
        length += 1;
        while let (true, Some(joiner), Some(next)) =
            (words[0].is("zones"), words.get(length), number(length + 1))
        {
            match &*joiner.text {
                "-" | "to" => numbers.extend(numbers[numbers.len() - 1]..=next),
                "," | "&" | "and" => numbers.push(next),
                _ => break,
            }
            length += 2;
        }
        if let Some(lead) = phrase(&words[length..], "(|-? dz")
            && number(length + lead) == Some(numbers[0])
        {
            return Some((
                vec![self.zone_named(&format!("DZ{}", words[length + lead].text))],
                length + lead + 1,
            ));
        }
        Some((distinct(numbers.iter().map(|number| self.zone_named(&number.to_string()))), length))
    }

    /// "Zone A", "Zone: Northern" or "Brisbane & Riverview Zone".
    fn titled_zones_at(&self, words: &[Word]) -> Option<(Vec<String>, usize)> {
        let is_name =
            |word: &Word| word.printed.starts_with(char::is_uppercase) && !is_listed(&word.text, NOT_ZONES);
        if words[0].is("zone") {
            let lead = phrase(words, "zone :?")?;
            let name = words.get(lead).filter(|name| name.printed.starts_with(char::is_uppercase))?;
            let is_named = name.text.len() == 1 || lead == 2 && is_name(name);
            return is_named.then(|| (vec![self.zone_named(&name.printed)], lead + 1));
        }
        let length =
            words.iter().take_while(|word| is_name(word) && word.text.len() > 1 || word.is("&|and")).count();
        if !is_name(&words[0])
            || !words.get(length)?.is("zone|zones")
            || self.numbered_zones_at(&words[length..]).is_some()
        {
            return None;
        }
        let name = |part: &[Word]| part.iter().map(|word| &*word.text).collect::<Vec<_>>().join(" ");
        let parts = words[..length].split(|word| word.is("&|and")).filter(|part| !part.is_empty());
        Some((parts.map(|part| self.zone_named(&name(part))).collect(), length + 1))
    }

    /// The zones that are named together at the start, and the length of their names.
    pub(super) fn zones_at(&self, words: &[Word]) -> Option<(Vec<String>, usize)> {
        let one_at = |words: &[Word]| {
            let known = || {
                let (id, length) = known_at(&self.zone_names, words)?;
                Some((vec![id.to_owned()], length + phrase(&words[length..], "zone|zones?")?))
            };
            words.first()?;
            self.numbered_zones_at(words).or_else(known).or_else(|| self.titled_zones_at(words))
        };
        let (mut zones, mut length) = one_at(words)?;
        while words.get(length).is_some_and(|joiner| joiner.is("&|and|,|/"))
            && let Some((more, more_length)) = one_at(&words[length + 1..])
        {
            zones.extend(more);
            length += more_length + 1;
        }
        Some((distinct(zones), length))
    }

    pub fn season_at(&self, words: &[Word]) -> Option<(String, usize)> {
        // A month tells two shoulders apart.
        let month = phrase(words.get(1..)?, "shoulder").filter(|_| words[0].is(MONTHS));
        let month = month.map(|_| (format!("{} shoulder", capitalised(&words[0].text)), 2));
        let typical = || SEASONS.iter().find_map(|&(pattern, name)| Some((name, phrase(words, pattern)?)));
        let known = known_at(&self.seasons, words).or_else(typical);
        let (name, length) = known.map(|(name, length)| (name.into(), length)).or(month)?;
        phrase(&words[length..], "day|daily|demand|hour|hourly").is_none().then_some((name, length))
    }
}

/// A kind of customer.
/// "Demand" and "volume" also name charges, as in "Demand charge", and then name no tariff.
fn class_at(words: &[Word], at: usize, position: TextPosition) -> Option<(TariffWord, usize)> {
    let rest = &words[at..];
    if let Some(length) = phrase(rest, "non -? residential|domestic") {
        return Some((TariffWord::Name("non-residential".into()), length));
    }
    CLASSES.iter().find(|class| is_listed(&rest[0].text, class))?;
    if rest[0].is("demand|volume") {
        let is_named =
            any_phrase(&rest[1..], &["tariff|tariffs|customer|customers|class|haulage|market"]).is_some();
        let is_quantity = words[..at]
            .last()
            .is_some_and(|word| word.is("of|daily|hourly|chargeable|peak|per|/"))
            || any_phrase(&rest[1..], &["charge|charges|rate|rates|block|blocks", "( $|c|gj|mj"]).is_some();
        let leads_label = at == 0 && rest.get(1).is_none_or(|next| next.is("-|:|,|zone|dz"));
        if !is_named && (is_quantity || position == TextPosition::Label && !leads_label) {
            return None;
        }
    }
    let word = if phrase(&rest[1..], "tariff").is_some() { TariffWord::Titled } else { TariffWord::Name };
    Some((word(rest[0].text.clone()), 1))
}
