//! What a heading, a column's header or a row's label says of the rates under it or beside it.

mod names;
mod range;
mod terms;

use gas_tariff_model::tariff::{ChargedOn, GstBasis};
use gas_tariff_model::value::{GasUnit, Per, distinct};
use names::TariffWord;
pub(super) use names::{EVERY_TARIFF, Vocabulary, code_of, is_place};
pub(super) use range::{BlockRange, block_named};
pub(super) use terms::{RatesYear, date_at, gst_at, season_days_at, starts_period, year_at};

use super::words::{Word, is_listed, words};

/// Words that do not tell one charge from another.
const FILLER: &str = "a all an and any at but by charge class component cost customer delivered delivery \
    distribution dp during each fee for haulage in network of on or part per plus point price quantity rate \
    reference service site tariff the thereof to type unit zone region amount block step tier band s x \
    period range item description table schedule note season natural value aud approved \
    applicable pty ltd limited";
/// The words after "per" that say only whom a rate is charged to.
const SITES: &str = "customer site delivery dp connection meter supply premises mirn user";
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
    /// A run of days in each year, in words.
    Days(String),
    Measure(ChargedOn),
    InCents(bool),
    ForEach(GasUnit),
    CountedIn(GasUnit),
    Per(Per),
    /// The time that a quantity is measured over.
    QuantityPer(Per),
    Capacity,
    Flat,
    Total,
    Thousands,
    Service,
    Fixed,
    Usage,
    /// A word that says nothing more.
    Filler,
    /// A word that is not understood.
    Word(String),
    /// The same, in a unit.
    UnitWord(String),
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
    /// The time that a rate is for.
    pub per: Option<Per>,
    /// The time that the limits of blocks are for.
    pub quantity_per: Option<Per>,
    pub is_service: bool,
    pub is_fixed: bool,
    pub is_usage: bool,
    /// True for "demand" or "capacity", which could be MDQ or MHQ.
    pub is_capacity: bool,
    pub is_flat: bool,
    pub is_total: bool,
    /// True for amounts in thousands or millions of dollars.
    pub is_in_thousands: bool,
    /// True if it gives two different units.
    pub has_clash: bool,
    /// The words of its unit that are not understood.
    pub unit_words: Vec<String>,
    /// Its other words that are not understood.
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
            quantity_per: self.quantity_per.or(wider.quantity_per),
            is_service: self.is_service || wider.is_service,
            is_fixed: self.is_fixed || wider.is_fixed,
            is_usage: self.is_usage || wider.is_usage,
            is_capacity: self.is_capacity || wider.is_capacity,
            is_flat: self.is_flat || wider.is_flat,
            is_total: self.is_total || wider.is_total,
            is_in_thousands: self.is_in_thousands || wider.is_in_thousands,
            has_clash: self.has_clash || wider.has_clash,
            unit_words: [self.unit_words, wider.unit_words].concat(),
            words: self.words,
        }
    }

    /// The facts of two texts that both speak of one amount, and so must agree.
    pub fn and(self, other: &Self) -> Self {
        fn differ<T: PartialEq>(own: &Option<T>, other: &Option<T>) -> bool {
            own.is_some() && other.is_some() && own != other
        }
        let has_clash = differ(&self.in_cents, &other.in_cents)
            || differ(&self.for_each, &other.for_each)
            || differ(&self.per, &other.per)
            || differ(&self.quantity_per, &other.quantity_per)
            || differ(&self.season, &other.season);
        let range = self.range.zip(other.range).map(|(own, later)| own.with(later)).or(self.range);
        let words = [&self.words[..], &other.words].concat();
        Self { has_clash: has_clash || self.has_clash, range, words, ..self }.or(other)
    }

    /// Only whose rates they are, and for when.
    pub fn identity(&self) -> Self {
        Self {
            tariff: self.tariff.clone(),
            zones: self.zones.clone(),
            gst: self.gst,
            rates_year: self.rates_year,
            ..Self::default()
        }
    }

    /// Whether they name a tariff, perhaps among others.
    pub fn is_for(&self, id: &str) -> bool {
        self.tariff.iter().flat_map(|list| list.split(", ")).any(|own| own == id)
    }

    /// Whether they say which charge of a tariff a rate is.
    pub fn name_a_charge(&self) -> bool {
        self.range.is_some() || self.measure.is_some() || self.is_fixed || self.is_usage || self.is_capacity
    }

    /// Whether they say that, or give the unit of a tariff's rate.
    pub fn describe_a_charge(&self) -> bool {
        self.name_a_charge() || self.for_each.is_some() || self.per.is_some()
    }
}

/// Whether a word can mean that an amount is not simply a rate to be charged.
pub(super) fn changes_meaning(word: &str) -> bool {
    const WORDS: &str = "change increase decrease difference movement discount rebate credit refund \
        concession waived only excluding except withdrawn archived superseded former obsolete expired \
        old indicative forecast real cap";
    WORDS.split(' ').any(|listed| stem(listed) == stem(word))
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

/// What a word that starts no phrase says.
fn plain_word(words: &[Word], at: usize, is_in_unit: bool) -> Clue {
    let word = &words[at];
    let is_in = |list: &str| list.split(' ').any(|listed| stem(listed) == stem(&word.text));
    let follows = |choices| words[..at].last().is_some_and(|before| before.is(choices));
    let is_numbering = word.text.len() <= 2
        && words.get(at + 1).is_some_and(|next| next.is(".|)") && next.is_joined)
        && (at == 0 || follows("("))
        || follows("note|table|clause|section|schedule");
    if !word.is_letters() && !word.is_digits() && !word.is("%|\u{fffd}") || is_numbering {
        Clue::Filler
    } else if follows("per") || is_in_unit && follows("/") {
        if is_in(SITES) { Clue::Filler } else { Clue::UnitWord(word.printed.clone()) }
    } else if is_listed(&word.text, FIXED) {
        Clue::Fixed
    } else if is_listed(&word.text, USAGE) {
        Clue::Usage
    } else if is_in(FILLER) || word.is("from|effective|continued|cont") && !is_in_unit {
        Clue::Filler
    } else if is_in_unit {
        Clue::UnitWord(word.printed.clone())
    } else {
        Clue::Word(word.text.clone())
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
    /// Accounts for every word of a text.
    fn clues(&self, text: &str, position: TextPosition) -> Vec<Clue> {
        const MOST_WORDS: usize = 150;
        let mut words = words(text);
        let mut clues = Vec::from_iter(words.get(MOST_WORDS).map(|word| Clue::Word(word.text.clone())));
        words.truncate(MOST_WORDS);
        // A unit runs from a sign of money to the end of its brackets.
        let (mut at, mut is_in_unit, mut is_after_quantity) = (0, false, false);
        while at < words.len() {
            let rest = &words[at..];
            let found = (gst_at(&words, at).map(|(basis, length)| (Clue::Gst(basis), length)))
                .or_else(|| terms::rates_year_at(&words, at, position))
                .or_else(|| self.zones_at(rest).map(|(zones, length)| (Clue::Zones(zones), length)))
                .or_else(|| {
                    let found = self.tariff_at(&words, at, position).filter(|_| !is_in_unit);
                    let is_in_list = matches!(clues.last(), Some(Clue::Tariff(TariffWord::Code(_))));
                    let found = found.or_else(|| Self::next_tariff_at(rest).filter(|_| is_in_list));
                    found.map(|(word, length)| (Clue::Tariff(word), length))
                })
                .or_else(|| self.season_at(rest).map(|(season, length)| (Clue::Season(season), length)))
                .or_else(|| range::range_at(rest).map(|(range, length)| (Clue::BlockRange(range), length)))
                .or_else(|| terms::term_at(&words, at, position))
                .or_else(|| Some((Clue::Filler, self.own_name_at(rest)?)));
            let (clue, length) = found.unwrap_or_else(|| (plain_word(&words, at, is_in_unit), 1));
            match clue {
                Clue::InCents(_) | Clue::ForEach(_) => (is_in_unit, is_after_quantity) = (true, false),
                Clue::BlockRange(_) | Clue::CountedIn(_) => is_after_quantity = true,
                // "$/MHQ" is for each GJ of it.
                Clue::Measure(_) if is_in_unit && at > 0 && words[at - 1].is("/|per") => {
                    clues.extend(all!(clues, ForEach).next().is_none().then_some(Clue::ForEach(GasUnit::Gj)));
                }
                _ => is_in_unit &= !rest[0].is(")"),
            }
            clues.push(match clue {
                Clue::Per(per) if is_after_quantity => Clue::QuantityPer(per),
                clue => clue,
            });
            at += length;
        }
        clues
    }

    pub fn facts(&self, text: &str, position: TextPosition) -> Facts {
        fn several<T: PartialEq>(found: impl Iterator<Item = T>) -> bool {
            distinct(found).len() > 1
        }
        let clues = self.clues(text, position);
        let mut zones = distinct(all!(clues, Zones).flatten());
        let is_exception =
            all!(clues, Word).any(|word| is_listed(&word, "except excluding other outside not"));
        zones.retain(|_| !is_exception);
        let rates_years: Vec<_> = all!(clues, RatesYear).collect();
        let dated =
            only(rates_years.iter().copied().filter(|rates_year| matches!(rates_year, RatesYear::From(_))));
        let overrun = all!(clues, Measure).find(|&on| on == ChargedOn::Overrun);
        let is_heading = position == TextPosition::Heading;
        // A range in a heading says who a tariff is for, and is no block.
        let is_about_size = is_heading && all!(clues, BlockRange).next().is_some();
        let mut ranges = all!(clues, BlockRange).filter(|_| !is_heading);
        let tariffs: Vec<_> = all!(clues, Tariff).collect();
        let tariff = self.tariff_named(&tariffs);
        let unplaced = tariffs.iter().filter(|_| tariff.is_none()).map(TariffWord::text);
        let days = Some(all!(clues, Days).collect::<Vec<_>>().join(" and "));
        let is_number = |word: &String| !word.starts_with(char::is_alphabetic);
        let has_clash = several(all!(clues, InCents))
            || several(all!(clues, ForEach))
            || several(all!(clues, Per))
            || several(all!(clues, QuantityPer))
            || several(all!(clues, Season))
            || several(all!(clues, Measure)) && overrun.is_none();
        Facts {
            words: distinct(
                all!(clues, Word).filter(|word| !(is_heading && is_number(word))).chain(unplaced),
            ),
            tariff,
            zones: (!zones.is_empty()).then_some(zones),
            gst: only(all!(clues, Gst)),
            rates_year: dated.or(only(rates_years.into_iter())),
            range: ranges.next().map(|first| ranges.fold(first, BlockRange::with)),
            season: only(all!(clues, Season)).or(days.filter(|days| !is_heading && !days.is_empty())),
            measure: overrun.or(only(all!(clues, Measure))),
            in_cents: only(all!(clues, InCents)),
            for_each: only(all!(clues, ForEach)),
            counted_in: only(all!(clues, CountedIn)).filter(|_| !is_about_size),
            per: only(all!(clues, Per)),
            quantity_per: only(all!(clues, QuantityPer)).filter(|_| !is_about_size),
            is_service: clues.contains(&Clue::Service),
            is_fixed: clues.contains(&Clue::Fixed),
            is_usage: clues.contains(&Clue::Usage),
            is_capacity: clues.contains(&Clue::Capacity),
            is_flat: clues.contains(&Clue::Flat),
            is_total: clues.contains(&Clue::Total),
            is_in_thousands: clues.contains(&Clue::Thousands),
            has_clash: has_clash && !is_heading,
            unit_words: distinct(all!(clues, UnitWord)),
        }
    }

    /// The tariffs, zones, years, seasons and GST bases that a run of headers names, each kind in its order.
    pub fn sequences(&self, text: &str) -> [Vec<Facts>; 5] {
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
            all!(clues, Season).map(|season| Facts { season: Some(season), ..none() }).collect(),
            all!(clues, Gst).map(|gst| Facts { gst: Some(gst), ..none() }).collect(),
        ]
    }
}
