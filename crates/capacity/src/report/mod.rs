//! The report: one site in full, or several side by side.

mod charts;
mod choices;
mod comparison;
mod history;
mod rows;
mod summary;
mod warnings;

use std::collections::BTreeSet;
use std::fmt::Display;

use gas_tariff_model::Error;
use gas_tariff_model::value::Decimal;
use gas_tariff_model::value::text::{grouped, listed};
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::billing::RatesUsed;
use gas_tariff_pricing::diagnostics::Label;
use gas_tariff_report::{Cell, Document, Headline, Section};

use crate::portfolio::{Portfolio, SiteResult};
use crate::{Analysis, MeterData};

/// Why a saving on the MHQ is never added to that on the MDQ.
const MHQ_SAVING_IS_SEPARATE: &str = "The distributor sets the MHQ and need not lower it, \
    so this saving is shown separately from the MDQ saving.";
const HINDSIGHT: &str =
    "This is hindsight: next year's use will differ, and the distributor must agree to any MDQ.";

fn gj(gas: impl Display) -> String {
    format!("{} GJ", grouped(gas))
}

/// Lists up to `most` items, and counts the rest.
pub(crate) fn first_few<T>(items: &[T], most: usize, word: impl Fn(&T) -> String) -> String {
    let mut words: Vec<_> = items.iter().take(most).map(word).collect();
    if items.len() > most {
        words.push(format!("{} more", grouped(items.len() - most)));
    }
    listed(words, "and")
}

impl SiteResult {
    fn label(&self) -> String {
        self.name.as_ref().map_or(self.site.clone(), |name| format!("{name} ({})", self.site))
    }
}

impl Portfolio {
    /// `data` is the meter data of a site that was analysed alone, for its chart.
    pub(crate) fn report(
        &self,
        catalogue: &Catalogue,
        headroom: Decimal,
        data: Option<&MeterData>,
    ) -> Result<Document, Error> {
        let mut document = Document::new(match (&self.sites[..], data) {
            ([site @ SiteResult { analysis: Some(analysis), .. }], Some(data)) => {
                let mut sections = analysis.sections(catalogue, &site.request, data)?;
                let summary = &mut sections[0];
                summary.warnings.extend(site.warnings.iter().chain(&self.warnings).cloned());
                if self.names.len() > 1 {
                    summary.title = format!("{}: {}", summary.title, site.label());
                }
                sections
            }
            _ if self.analyses().next().is_none() => {
                let sentence = "Nothing can be worked out until the question about the file is answered.";
                let headline = Some(Headline::new("No answer yet", "", sentence));
                vec![Section { headline, ..Section::new("Summary") }]
            }
            _ => self.comparison(headroom),
        });
        let mut rates = RatesUsed::default();
        self.analyses().for_each(|analysis| rates.merge(analysis.rates.clone()));
        if let Some(headline) = document.headline_mut() {
            headline.labels.splice(..0, rates.label(None));
            let is_incomplete = !self.questions.is_empty() || self.analyses().any(Analysis::is_in_doubt);
            for (applies, label) in [
                (self.analyses().any(|one| !one.problems.missing.is_empty()), Label::DaysMissing),
                (is_incomplete, Label::Incomplete),
            ] {
                headline.labels.extend(applies.then_some(label));
            }
        }
        document.sections.push(self.assumptions(&rates, headroom));
        Ok(document)
    }

    fn assumptions(&self, rates: &RatesUsed, headroom: Decimal) -> Section {
        let mut section = Section::assumptions();
        let rates = rates.names();
        if !rates.is_empty() {
            section.fact("Rates", rates);
        }
        section.fact("Headroom above each peak", Cell::Percent(headroom));
        section.note("Amounts are for the days of a site's own data, billed by the calendar month.");
        if self.sites.len() > 1 {
            section.note(
                "The distributor assigns each class, by the last 12 months' gas. A site cannot choose it.",
            );
            section.note(
                "A volume site is priced in the demand class at its own peaks, where its data shows them.",
            );
            let rules: BTreeSet<_> = self.analyses().flat_map(|all| &all.rules).collect();
            section.notes.extend(rules.iter().map(|rule| format!("Rules: {rule}.")));
            // Those of a single site, such as a part day, are in its own analysis.
            let mut notes: Vec<_> =
                self.analyses().flat_map(|all| &all.notes).map(|note| &note.message).collect();
            notes.sort();
            let common = notes.chunk_by(|a, b| a == b).filter(|same| same.len() > 1);
            section.notes.extend(common.map(|same| same[0].clone()));
        }
        section
    }
}
