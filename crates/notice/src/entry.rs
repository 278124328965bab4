//! The account of one amount: what it means, where it went, and what must be asked about it.

use gas_tariff_model::tariff::ChargedOn;
use gas_tariff_model::value::{Decimal, GasUnit};

use crate::amount::Amount;
use crate::answer::{Answer, Key, Topic};
use crate::clues::{BlockRange, Facts};
use crate::spot::Spot;

/// One way to settle a question.
#[derive(Debug, Clone, PartialEq)]
pub struct Choice {
    /// As on a button.
    pub label: String,
    /// What it says.
    pub answers: Vec<Answer>,
    /// What a person must type to finish its answer, as in "DOLLARS".
    pub to_type: Option<&'static str>,
}

impl Choice {
    /// One that speaks of whatever its question is about.
    pub(crate) fn new(label: impl Into<String>, key: Key, value: impl Into<String>) -> Self {
        Self { label: label.into(), answers: Vec::new(), to_type: None }.and(key, value)
    }

    pub(crate) fn and(mut self, key: Key, value: impl Into<String>) -> Self {
        self.answers.push(Answer { spots: Vec::new(), key, value: value.into() });
        self
    }

    /// Makes it speak of these parts, unless it has its own.
    pub(crate) fn about(mut self, spots: &[Spot]) -> Self {
        self.answers.iter_mut().filter(|one| one.spots.is_empty()).for_each(|one| one.spots = spots.into());
        self
    }

    /// One about a named thing, such as a rate, for which a person types the value.
    pub(crate) fn typed(label: &str, key: Key, name: &str, to_type: &'static str) -> Self {
        Self { to_type: Some(to_type), ..Self::new(label, key, format!("{name}=")).about(&[Spot::default()]) }
    }

    /// Its answers, with what a person has typed if it needs that.
    ///
    /// # Errors
    ///
    /// What should have been typed.
    pub fn finished(&self, typed: &str) -> Result<Vec<Answer>, String> {
        match (&self.answers[..], self.to_type) {
            ([own], Some(_)) => {
                Ok(vec![Answer::new(Spot::default(), own.key, &(own.value.clone() + typed))?])
            }
            _ => Ok(self.answers.clone()),
        }
    }

    /// False if it would use words of the notice that cannot be a name, such as a stray symbol.
    pub(crate) fn is_valid(&self) -> bool {
        let is_valid = |one: &Answer| Answer::new(Spot::default(), one.key, &one.value).is_ok();
        self.to_type.is_some() || self.answers.iter().all(is_valid)
    }

    pub(crate) fn accept(label: impl Into<String>, topic: Topic) -> Self {
        Self::new(label, Key::Accept, topic.word())
    }

    pub(crate) fn drop() -> Self {
        Self::new("Leave out", Key::Drop, "")
    }
}

/// Doubts that have the same text become one question.
#[derive(Debug, Clone)]
pub(crate) struct Doubt {
    pub topic: Topic,
    pub text: String,
    pub choices: Vec<Choice>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum EntryKind {
    Charge(ChargedOn),
    Service,
}

/// An amount, or a blank cell where a block's amount should be.
#[derive(Debug, Clone, Default)]
pub(crate) struct Entry<'a> {
    pub spot: Spot,
    /// Its row's label, its column's header and its cell, after its page or line.
    pub source: String,
    pub printed: String,
    pub amount: Option<Amount>,
    /// The answers that speak of it, in order.
    pub answers: Vec<&'a Answer>,

    pub facts: Facts,
    /// `None` while it has no place in the schedule.
    pub kind: Option<EntryKind>,
    /// The name of its service, or of a charge that is on top of its tariff's usual one.
    pub name: String,
    /// What its row or its column calls it.
    pub label: String,
    /// What its column adds to the name of a service.
    pub variant: String,
    /// Words beside it or in its column's header that may name its zone or its tariff.
    pub near_words: Vec<String>,
    /// The same, in its headings.
    pub heading_words: Vec<String>,
    /// True if its zones are not only a heading's.
    pub has_own_zones: bool,
    /// True if its tariff was named some way above its table.
    pub is_tariff_distant: bool,
    /// True if it is the charge for all the blocks below the next entry's.
    pub is_base: bool,
    /// The limit that "+ $0.79/GJ over 125" repeats.
    pub repeated_range: Option<BlockRange>,
    /// True if its block is named by its column.
    pub runs_across: bool,
    /// True if its rate stays blank until its doubts are settled.
    pub is_withheld: bool,

    /// The rates that it is.
    pub rates: Vec<String>,
    pub left_out: Option<String>,
    /// Why it is not needed, if it ends up in no rate.
    pub spare: Option<String>,
    pub doubts: Vec<Doubt>,
    /// Doubts that fall away if its rate is close to the earlier schedule's.
    pub assumptions: Vec<Doubt>,
}

/// A number times a power of ten, with the digits that were printed.
pub(crate) fn shifted(number: Decimal, power: i32) -> Option<Decimal> {
    let scale = number.scale() as i32 - power;
    let units = number.mantissa().checked_mul(10_i128.checked_pow(scale.min(0).unsigned_abs())?)?;
    Decimal::try_from_i128_with_scale(units, scale.max(0).unsigned_abs())
        .ok()
        .filter(|number| number.abs() < Decimal::from(1_u64 << 40))
}

/// The power of ten that turns a quantity in this unit into GJ.
pub(crate) fn to_gj(unit: Option<GasUnit>) -> i32 {
    match unit {
        Some(GasUnit::Mj) => -3,
        Some(GasUnit::Tj) => 3,
        Some(GasUnit::Gj) | None => 0,
    }
}

impl<'a> Entry<'a> {
    /// The last answer that has one of some keys.
    pub fn last_said(&self, keys: &[Key]) -> Option<&'a Answer> {
        self.answers.iter().copied().rfind(|answer| keys.contains(&answer.key))
    }

    pub fn said(&self, key: Key) -> Option<&'a str> {
        self.last_said(&[key]).map(|answer| &*answer.value)
    }

    /// The rates that it has been put in, unless that was taken back afterwards.
    pub fn pointed_at(&self) -> Vec<&'a str> {
        let since =
            self.answers.iter().rev().take_while(|answer| !matches!(answer.key, Key::Drop | Key::Use));
        since.filter(|answer| answer.key == Key::Rate).map(|answer| &*answer.value).collect()
    }

    pub fn accepts(&self, topic: Topic) -> bool {
        self.answers.iter().any(|answer| answer.key == Key::Accept && answer.value == topic.word())
    }

    fn doubt(&self, topic: Topic, text: String, choices: Vec<Choice>) -> Doubt {
        Doubt { topic, text, choices: choices.into_iter().map(|choice| choice.about(&[self.spot])).collect() }
    }

    /// Raises a question, and gives true, unless the entry has been accepted on that topic.
    pub fn ask(&mut self, topic: Topic, text: impl Into<String>, choices: Vec<Choice>) -> bool {
        let doubt = (!self.accepts(topic)).then(|| self.doubt(topic, text.into(), choices));
        self.doubts.extend(doubt);
        !self.accepts(topic)
    }

    /// Asks whether it is right as it has been read.
    pub fn confirm(&mut self, topic: Topic, text: impl Into<String>, yes: &str) -> bool {
        self.ask(topic, text, vec![Choice::accept(yes, topic), Choice::drop()])
    }

    /// Asks, and keeps it out of the schedule meanwhile.
    pub fn hold(&mut self, topic: Topic, text: impl Into<String>, choices: Vec<Choice>) {
        if self.ask(topic, text, [choices, vec![Choice::drop()]].concat()) {
            self.kind = None;
        }
    }

    /// Asks something that accepting the entry cannot settle.
    pub fn insist(&mut self, topic: Topic, text: impl Into<String>, choices: Vec<Choice>) {
        self.doubts.push(self.doubt(topic, text.into(), choices));
    }

    pub fn assume(&mut self, text: impl Into<String>, choices: Vec<Choice>) {
        self.assumptions.push(self.doubt(Topic::Unit, text.into(), choices));
    }

    pub fn assume_gj(&mut self) {
        let text = "What quantity of gas is this rate for? If it is one amount for a whole band, a schedule \
            cannot hold it.";
        let each = |label, unit| Choice::new(label, Key::Energy, unit);
        self.assume(text, vec![each("Each GJ", "gj"), each("Each MJ", "mj"), Choice::drop()]);
    }

    /// Leaves it out, unless a person has asked for it.
    pub fn leave_out(&mut self, why: impl Into<String>) {
        if self.last_said(&[Key::Use, Key::Rate]).is_none() {
            self.left_out.get_or_insert(why.into());
        }
    }

    /// What it is charged on, if it is to be a rate of a tariff.
    pub fn charged_on(&self) -> Option<ChargedOn> {
        match self.kind.filter(|_| self.left_out.is_none() && !self.is_base) {
            Some(EntryKind::Charge(on)) => Some(on),
            _ => None,
        }
    }

    /// Whether it is an amount that is to be a rate.
    pub fn is_placed(&self) -> bool {
        self.amount.is_some() && self.kind.is_some() && self.left_out.is_none() && !self.is_base
    }

    pub fn value(&self) -> Option<Decimal> {
        self.amount?.value
    }

    /// One of its figures in dollars, and for each GJ if `is_per_gj`.
    pub fn in_dollars(&self, figure: Decimal, is_per_gj: bool) -> Option<Decimal> {
        let cents = if self.facts.in_cents == Some(true) { -2 } else { 0 };
        shifted(figure, cents - to_gj(self.facts.for_each.filter(|_| is_per_gj)))
    }
}
