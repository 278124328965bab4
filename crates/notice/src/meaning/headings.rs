//! The headings that are in force at each table.
//!
//! They are kept as an outline. A heading that names a tariff ends the one before it that named a tariff,
//! and everything under that. So it is with zones, years and seasons.

use crate::clues::{Facts, TextPosition, Vocabulary, changes_meaning, is_place};
use crate::tables::{Gap, Table};
use crate::words::is_prose;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Subject {
    Tariff,
    Zone,
    Year,
    Season,
}

fn subject(facts: &Facts) -> Option<Subject> {
    let all = [
        (facts.tariff.is_some() || facts.is_service, Subject::Tariff),
        (facts.zones.is_some(), Subject::Zone),
        (facts.rates_year.is_some(), Subject::Year),
        (facts.season.is_some(), Subject::Season),
    ];
    all.into_iter().find(|&(is, _)| is).map(|(_, subject)| subject)
}

#[derive(Default)]
pub(super) struct Outline {
    /// From the top down.
    headings: Vec<Facts>,
    /// The last table's corner, which holds for tables that go on from it.
    corner: Facts,
    warning: Option<String>,
    /// True if the warning stands above a tariff's name, and so may be for the tariffs after that too.
    is_warning_wide: bool,
    /// The words of the first heading, such as a sheet's name.
    title: Vec<String>,
}

/// What the headings say of one table. Their words are those from the tariff's name down.
pub(super) struct Context {
    pub facts: Facts,
    /// True if its tariff was named above an earlier table, and a caption or a sentence has come since.
    pub is_tariff_distant: bool,
    /// A heading near it whose words may mean that its amounts are not a tariff's rates.
    pub warning: Option<String>,
    /// True if it has no heading that could be a header which was not understood.
    pub may_share_headers: bool,
}

impl Outline {
    pub fn enter(&mut self, vocabulary: &Vocabulary<'_>, table: &Table) -> Context {
        let facts_of = |text: &String| {
            let mut facts = vocabulary.facts(text, TextPosition::Heading);
            facts.words.retain(|_| !is_prose(text));
            if subject(&facts).is_none()
                && !facts.words.is_empty()
                && facts.words.iter().all(|word| is_place(word))
            {
                facts.zones = Some(vec![vocabulary.zone_named(&std::mem::take(&mut facts.words).join(" "))]);
            }
            facts
        };
        let mut own: Vec<_> = table.headings.iter().map(facts_of).collect();
        let corner = facts_of(&table.corner);
        let is_corner_heading = subject(&corner).is_some();
        own.extend(is_corner_heading.then(|| corner.clone()));
        if table.gap == Gap::Far {
            self.headings.clear();
            let first = table.headings.first().map(|text| vocabulary.facts(text, TextPosition::Heading));
            self.title = first.filter(|first| subject(first).is_none()).unwrap_or_default().words;
            own.iter_mut().take(usize::from(!self.title.is_empty())).for_each(|first| first.zones = None);
        }
        // Whatever stands above a new subject is a title, or the notes of the table before.
        let start = own.iter().position(|facts| subject(facts).is_some()).unwrap_or(0);
        for facts in &mut own[..start] {
            *facts = Facts {
                gst: facts.gst,
                in_cents: facts.in_cents,
                for_each: facts.for_each,
                ..Facts::default()
            };
        }
        own.drain(..if self.headings.is_empty() { 0 } else { start });
        own.retain(|facts| *facts != Facts::default());
        while !own.is_empty() && self.headings.pop_if(|last| subject(last).is_none()).is_some() {}
        for new in own.iter().filter_map(subject) {
            let old = self.headings.iter().rposition(|facts| subject(facts) == Some(new));
            self.headings.truncate(old.unwrap_or(usize::MAX));
        }
        let kept = self.headings.len();
        self.headings.extend(own.iter().cloned());
        let has_headers = !table.corner.is_empty() || table.columns.iter().any(|one| !one.header.is_empty());
        if has_headers
            || table.gap != Gap::Close
            || own.iter().any(|facts| subject(facts) == Some(Subject::Tariff))
        {
            self.corner = corner.clone();
        }

        let named = self.headings.iter().rposition(|facts| subject(facts) == Some(Subject::Tariff));
        let mut facts = self.headings.iter().fold(Facts::default(), |wider, facts| facts.clone().or(&wider));
        facts = if own.is_empty() || has_headers {
            self.corner.clone().or(&facts)
        } else {
            facts.or(&self.corner)
        };
        // A title that says "gas" or "access" does not say what a row is.
        let last = self.headings.last().filter(|last| subject(last).is_none()).cloned().unwrap_or_default();
        let nearest = last.or(&self.corner);
        (facts.is_fixed, facts.is_usage, facts.is_capacity) =
            (nearest.is_fixed, nearest.is_usage, nearest.is_capacity);
        (facts.is_total, facts.is_flat) = (false, false);
        facts.is_service = named.is_some_and(|at| self.headings[at].is_service);
        facts.tariff = named.and_then(|at| self.headings[at].tariff.clone());
        let under = &self.headings[named.unwrap_or(self.headings.len().saturating_sub(1))..];
        let title = self.title.iter().filter(|_| named.is_some()).cloned();
        facts.words = title.chain(under.iter().flat_map(|facts| facts.words.clone())).collect();
        facts.unit_words =
            under.iter().chain([&self.corner]).flat_map(|facts| facts.unit_words.clone()).collect();
        let warns = |text: &&String| facts_of(text).words.iter().any(|word| changes_meaning(word));
        let near = table
            .headings
            .iter()
            .rev()
            .take(2)
            .chain(is_corner_heading.then_some(&table.corner))
            .rfind(warns)
            .cloned();
        self.is_warning_wide = match &near {
            Some(text) => subject(&facts_of(text)).is_none() && table.headings.last() != Some(text),
            None => self.is_warning_wide && table.gap != Gap::Far,
        };
        let goes_on = self.is_warning_wide || named.is_some_and(|at| at < kept);
        self.warning = near.or(self.warning.take().filter(|_| goes_on));
        Context {
            warning: self.warning.clone(),
            facts,
            is_tariff_distant: named.is_some_and(|at| at < kept)
                && table.gap != Gap::Close
                && own.iter().all(|facts| subject(facts).is_none()),
            may_share_headers: !has_headers
                && table.gap == Gap::Close
                && own
                    .iter()
                    .all(|facts| facts.words.is_empty() && facts.zones.is_none() || facts.tariff.is_some()),
        }
    }
}
