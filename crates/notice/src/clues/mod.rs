//! What a heading, a column's header or a row's label says of the rates under it or beside it.

mod names;
mod range;
mod terms;

use gas_tariff_model::tariff::{ChargedOn, GstBasis};
use gas_tariff_model::value::{GasUnit, Per, distinct};
use names::TariffWord;
pub(super) use names::Vocabulary;
pub(super) use range::BlockRange;
pub(super) use terms::{RatesYear, date_at, gst_at, starts_period, year_at};

use super::words::{Word, is_listed, words};

/// Words that do not tell one charge from another.
const FILLER: &str = "a all an and any at by charge class component cost customer delivered delivery \
    distribution dp during each fee for haulage in network of on or part per plus point price quantity rate \
    reference service site tariff the thereof to type unit zone region amount demand capacity block step \
    s x total flat minimum period";
const FIXED: &str = "fixed base standing supply access";
const USAGE: &str =
    "gas usage use used consumption consumed volume volumetric energy variable commodity throughput";

/// Where a text is in its table.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum TextPosition {
    Heading,
    Column,
    Label,
}

#[derive(Debug, Clone, PartialEq)]
enum Clue {
    Tariff(TariffWord),
    Zones(Vec<String>),
    Gst(GstBasis),
    RatesYear(RatesYear),
    BlockRange(BlockRange),
    Season(String),
    Measure(ChargedOn),
    InCents(bool),
    ForEach(GasUnit),
    CountedIn(GasUnit),
    Per(Per),
    Service,
    Fixed,
    Usage,
    Word(String),
}

/// What a text says about some rates. A field is `None` if the text is silent on it, or names several.
#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Facts {
    pub tariff: Option<String>,
    pub zones: Option<Vec<String>>,
    pub gst: Option<GstBasis>,
    pub rates_year: Option<RatesYear>,
    pub range: Option<BlockRange>,
    pub season: Option<String>,
    /// MDQ, MHQ or overrun.
    pub measure: Option<ChargedOn>,
    /// False for dollars.
    pub in_cents: Option<bool>,
    /// The energy that a rate is for.
    pub for_each: Option<GasUnit>,
    /// The unit of limits that have none of their own.
    pub counted_in: Option<GasUnit>,
    pub per: Option<Per>,
    pub is_service: bool,
    pub is_fixed: bool,
    pub is_usage: bool,
    /// The stems of its other words.
    pub words: Vec<String>,
}

impl Facts {
    /// These facts, and those of `wider` where these are silent. The words stay these.
    pub fn or(self, wider: &Self) -> Self {
        let wider = wider.clone();
        Self {
            tariff: self.tariff.or(wider.tariff),
            zones: self.zones.or(wider.zones),
            gst: self.gst.or(wider.gst),
            rates_year: self.rates_year.or(wider.rates_year),
            range: self.range.or(wider.range),
            season: self.season.or(wider.season),
            measure: self.measure.or(wider.measure),
            in_cents: self.in_cents.or(wider.in_cents),
            for_each: self.for_each.or(wider.for_each),
            counted_in: self.counted_in.or(wider.counted_in),
            per: self.per.or(wider.per),
            is_service: self.is_service || wider.is_service,
            is_fixed: self.is_fixed || wider.is_fixed,
            is_usage: self.is_usage || wider.is_usage,
            words: self.words,
        }
    }

    /// Only whose rates they are, and for when: the facts that outlast a table.
    pub fn identity(&self) -> Self {
        Self {
            tariff: self.tariff.clone(),
            zones: self.zones.clone(),
            gst: self.gst,
            rates_year: self.rates_year,
            ..Self::default()
        }
    }

    /// Whether they say what kind of charge a rate is.
    pub fn describe_a_charge(&self) -> bool {
        self.range.is_some()
            || self.measure.is_some()
            || self.for_each.is_some()
            || self.per.is_some()
            || self.is_fixed
    }
}

/// A word without the ending of a plural or a verb, so that "readings" is "read".
pub(super) fn stem(word: &str) -> &str {
    let singular = word
        .strip_suffix('s')
        .filter(|rest| rest.len() > 2 && !rest.ends_with('s') && word != "gas" && word != "plus");
    let singular = singular.unwrap_or(word);
    let root = ["ing", "ion"].iter().find_map(|end| singular.strip_suffix(end)).filter(|root| root.len() > 3);
    root.unwrap_or(singular)
}

fn plain_word(word: &Word) -> Option<Clue> {
    let is_in = |list: &str| list.split(' ').any(|listed| stem(listed) == stem(&word.text));
    if !word.is_letters() || is_in(FILLER) {
        None
    } else if is_listed(&word.text, FIXED) {
        Some(Clue::Fixed)
    } else if is_listed(&word.text, USAGE) {
        Some(Clue::Usage)
    } else {
        Some(Clue::Word(stem(&word.text).into()))
    }
}

fn only<T: PartialEq>(found: impl Iterator<Item = T>) -> Option<T> {
    let mut found = distinct(found);
    found.pop().filter(|_| found.is_empty())
}

/// Each clue of one kind, in order.
macro_rules! all {
    ($clues:expr, $kind:ident) => {
        $clues
            .iter()
            .filter_map(|clue| if let Clue::$kind(found) = clue { Some(found.clone()) } else { None })
    };
}

impl Vocabulary<'_> {
    fn clues(&self, text: &str, position: TextPosition) -> Vec<Clue> {
        const MOST_WORDS: usize = 150;
        let mut words = words(text);
        words.truncate(MOST_WORDS);
        let (mut clues, mut at) = (Vec::new(), 0);
        while at < words.len() {
            let rest = &words[at..];
            let found = (gst_at(&words, at).map(|(basis, length)| (Clue::Gst(basis), length)))
                .or_else(|| terms::rates_year_at(&words, at, position))
                .or_else(|| self.zones_at(rest).map(|(zones, length)| (Clue::Zones(zones), length)))
                .or_else(|| {
                    self.tariff_at(&words, at, position).map(|(word, length)| (Clue::Tariff(word), length))
                })
                .or_else(|| self.season_at(rest).map(|(season, length)| (Clue::Season(season), length)))
                .or_else(|| range::range_at(rest).map(|(range, length)| (Clue::BlockRange(range), length)))
                .or_else(|| terms::term_at(&words, at));
            at += found.as_ref().map_or(1, |&(_, length)| length);
            clues.extend(found.map(|(clue, _)| clue).or_else(|| plain_word(&rest[0])));
        }
        clues
    }

    pub fn facts(&self, text: &str, position: TextPosition) -> Facts {
        let clues = self.clues(text, position);
        let zones = distinct(all!(clues, Zones).flatten());
        let rates_years: Vec<_> = all!(clues, RatesYear).collect();
        let dated =
            only(rates_years.iter().copied().filter(|rates_year| matches!(rates_year, RatesYear::From(_))));
        let measures: Vec<_> = all!(clues, Measure).collect();
        let mut ranges = all!(clues, BlockRange).filter(|_| position != TextPosition::Heading);
        Facts {
            tariff: self.tariff_named(&all!(clues, Tariff).collect::<Vec<_>>()),
            zones: (!zones.is_empty()).then_some(zones),
            gst: only(all!(clues, Gst)),
            rates_year: dated.or(only(rates_years.into_iter())),
            range: ranges.next().map(|first| ranges.fold(first, BlockRange::with)),
            season: only(all!(clues, Season)),
            measure: measures.iter().find(|&&on| on == ChargedOn::Overrun).or(measures.first()).copied(),
            in_cents: only(all!(clues, InCents)),
            for_each: only(all!(clues, ForEach)),
            counted_in: only(all!(clues, CountedIn)),
            per: all!(clues, Per).next(),
            is_service: clues.contains(&Clue::Service),
            is_fixed: clues.contains(&Clue::Fixed),
            is_usage: clues.contains(&Clue::Usage),
            words: distinct(all!(clues, Word)),
        }
    }

    /// The tariffs, zones, years and GST bases that a run of headers names, each kind in its order.
    pub fn sequences(&self, text: &str) -> [Vec<Facts>; 4] {
        let clues = self.clues(text, TextPosition::Column);
        let has_codes = all!(clues, Tariff).any(|word| matches!(word, TariffWord::Code(_)));
        let tariffs = all!(clues, Tariff).filter(|word| matches!(word, TariffWord::Code(_)) == has_codes);
        let has_dates = all!(clues, RatesYear).any(|rates_year| matches!(rates_year, RatesYear::From(_)));
        let rates_years =
            all!(clues, RatesYear).filter(|rates_year| matches!(rates_year, RatesYear::From(_)) == has_dates);
        let none = Facts::default;
        [
            tariffs.map(|word| Facts { tariff: self.tariff_named(&[word]), ..none() }).collect(),
            all!(clues, Zones).map(|zones| Facts { zones: Some(zones), ..none() }).collect(),
            rates_years.map(|rates_year| Facts { rates_year: Some(rates_year), ..none() }).collect(),
            all!(clues, Gst).map(|gst| Facts { gst: Some(gst), ..none() }).collect(),
        ]
    }
}
