//! Builds schedules from a notice's entries, so that every entry ends as a rate, left out, or a question.

mod bases;
mod checks;
mod choose;
mod gst;
mod plan;
mod rates;
mod runs;
mod seasons;
mod shape;
mod years;

use gas_tariff_model::Error;
use gas_tariff_model::tariff::{GstBasis, Network, Schedule};
use gas_tariff_pricing::catalogue::Rates;
use runs::Run;

use crate::answer::{Key, Topic};
use crate::clues::Vocabulary;
use crate::entry::{Choice, Doubt, Entry};
use crate::error::NoticeError;
use crate::meaning;
use crate::notice_details::NoticeDetails;
use crate::review::Review;
use crate::settings::Import;
use crate::spot::Spot;
use crate::tables::Notice;

/// One import under way.
struct Importer<'a> {
    notice: &'a Notice,
    import: &'a Import,
    guide: Option<&'a Schedule>,
    rates: &'a Rates,
    vocabulary: &'a Vocabulary<'a>,
    details: NoticeDetails,
    entries: Vec<Entry<'a>>,
    runs: Vec<Run>,
    basis: GstBasis,
    /// Doubts that are about no amount.
    doubts: Vec<Doubt>,
    review: Review,
}

impl<'a> Importer<'a> {
    /// The value of each answer that has this key and is about the whole notice, the last first.
    fn said(&self, key: Key) -> impl Iterator<Item = &'a str> + use<'a> {
        self.import.answers.iter().rev().filter_map(move |answer| answer.value_of(Spot::default(), key))
    }

    /// What was last said of a named thing, as in `NAME=VALUE`.
    fn said_of(&self, key: Key, name: &str) -> Option<&'a str> {
        self.said(key).find_map(|value| value.strip_prefix(name)?.strip_prefix('='))
    }

    fn accepts(&self, topic: Topic) -> bool {
        self.said(Key::Accept).any(|word| word == topic.word())
    }

    fn ask(&mut self, topic: Topic, text: String, choices: Vec<Choice>) {
        let choices = choices.into_iter().map(|choice| choice.about(&[Spot::default()])).collect();
        self.doubts.push(Doubt { topic, text, choices });
    }

    /// Asks about the whole notice, unless it has been accepted on that topic.
    fn confirm(&mut self, topic: Topic, text: String, yes: &str, others: Vec<Choice>) {
        if !self.accepts(topic) {
            self.ask(topic, text, [vec![Choice::accept(yes, topic)], others].concat());
        }
    }

    fn remark(&mut self, text: String) {
        if !self.review.remarks.contains(&text) {
            self.review.remarks.push(text);
        }
    }

    /// Refuses what cannot be a gas notice, and an answer about a part that the notice lacks.
    fn check_input(&self) -> Result<(), Error> {
        let count = |choices| self.details.count(choices);
        let in_kwh = self.entries.iter().filter(|entry| {
            let is_electric = |word: &String| ["kwh", "kva", "kw", "mwh"].contains(&&*word.to_lowercase());
            entry.facts.unit_words.iter().chain(&entry.facts.words).any(is_electric)
        });
        let has_gj = self.entries.iter().any(|entry| entry.facts.for_each.is_some());
        if in_kwh.count() > 0 && !has_gj && count("electricity|electric|kva") >= count("gas") {
            return Err(NoticeError::Electricity.into());
        }
        let may_be_price = |entry: &Entry<'_>| {
            let has_cents = entry.value().is_some_and(|value| value.scale() > 1);
            has_cents || entry.facts.in_cents.is_some() || entry.facts.is_fixed || entry.facts.range.is_some()
        };
        if !self.entries.iter().any(may_be_price) {
            return Err(self.notice.has_no_prices());
        }
        let is_known = |spot: &&Spot| self.entries.iter().any(|entry| spot.covers(entry.spot));
        match self.import.answers.iter().flat_map(|answer| &answer.spots).find(|spot| !is_known(spot)) {
            Some(spot) => Err(NoticeError::NoSuchPlace { spot: spot.name() }.into()),
            None => Ok(()),
        }
    }
}

impl Notice {
    /// Finds the rates, and says where each amount went and what must be asked.
    ///
    /// # Errors
    ///
    /// If it is an electricity price list, or an answer is about a part that it lacks.
    pub fn review(&self, rates: &Rates, import: &Import) -> Result<Review, Error> {
        let unknown = Network::default();
        let guide = import.guide.as_ref();
        let network = rates.catalogue.network(guide.map_or(&import.network, |guide| &guide.network));
        let vocabulary = &Vocabulary::new(network.unwrap_or(&unknown), guide);
        let details = NoticeDetails::of(self);
        let (entries, headers) = meaning::entries(self, vocabulary, import, details.in_cents());
        let mut importer = Importer {
            notice: self,
            import,
            guide,
            rates,
            vocabulary,
            details,
            entries,
            runs: Vec::new(),
            basis: GstBasis::Excluded,
            doubts: Vec::new(),
            review: Review::default(),
        };
        importer.check_input()?;
        importer.check_notice();
        let years = importer.years();
        importer.choose_basis();
        let mut plans: Vec<_> = years.iter().map(|year| importer.plan(year)).collect();
        importer.point(&mut plans);
        let mut drafts = plans.into_iter().map(|plan| importer.fill(plan)).collect::<Vec<_>>();
        importer.check_notes(&drafts);
        for draft in &drafts {
            importer.check_bills(draft, drafts.len() > 1);
        }
        let Importer { entries, doubts, mut review, .. } = importer;
        review.draft = drafts.remove(0);
        review.other_years = drafts;
        review.account_for(self, headers, entries, doubts);
        Ok(review)
    }
}
