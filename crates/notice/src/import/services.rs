//! Fills the draft's ancillary services.

use gas_tariff_model::value::{distinct, names};

use super::RateMatcher;
use crate::clues::TextPosition;
use crate::draft::DraftService;
use crate::review::{RateFound, SERVICES};
use crate::series::{ParsedRate, Series};

/// The stems that make a row a service, whatever its heading.
const SERVICE_WORDS: [&str; 2] = ["disconnect", "reconnect"];
const MOST_SERVICES: usize = 100;

fn words_of(series: &Series) -> &[String] {
    &series.first.own.words
}

impl RateMatcher<'_> {
    /// Whether a table comes straight after one whose rates were taken, or straight before one.
    fn is_near_rates(&self, series: &Series) -> bool {
        const NEAR_LINES: usize = 40;
        let mut used = self.series.iter().zip(&self.is_used).filter(|(_, is_used)| **is_used);
        used.any(|(other, _)| other.first.line.abs_diff(series.first.line) <= NEAR_LINES)
    }

    pub(super) fn fill_services(&mut self) {
        let is_open = |at: &usize| {
            let series = &self.series[*at];
            series.on.is_none()
                && !series.is_of_other_year
                && !self.is_used[*at]
                && !words_of(series).is_empty()
        };
        let open: Vec<_> = (0..self.series.len()).filter(is_open).collect();
        let (mut taken, mut tables) = (Vec::new(), Vec::new());
        for (index, service) in self.guide.into_iter().flat_map(|guide| &guide.services).enumerate() {
            let [label, id] = [&service.label, &service.id]
                .map(|name| self.vocabulary.facts(name, TextPosition::Label).words);
            let has_all = |series: &Series, words: &[String]| {
                !words.is_empty() && words.iter().all(|word| words_of(series).contains(word))
            };
            let is_like = |at: &usize| {
                !taken.contains(at) && [&label, &id].iter().any(|words| has_all(&self.series[*at], words))
            };
            let candidates: Vec<_> = open.iter().copied().filter(is_like).collect();
            let extra = |series: &Series| {
                words_of(series).iter().filter(|word| !label.contains(word) && !id.contains(word)).count()
            };
            let series = self.best_of(&candidates, |series| {
                (series.facts().in_cents.is_some(), std::cmp::Reverse(extra(series)))
            });
            taken.extend(candidates.into_iter().filter(|&at| self.is_used[at]));
            let found = series.map_or_else(ParsedRate::default, |mut series| {
                series.check_bases(false);
                tables.push(series.first.table);
                if extra(&series) > 0 && !series.first.is_in_sentence {
                    series.rows[0].doubts.push(format!(
                        "The notice uses another name. We assume that this is {}.",
                        service.label
                    ));
                }
                series.rows.swap_remove(0)
            });
            self.review.draft.services[index].row =
                self.take(found, self.restated(service.rate), named(&service.label));
        }

        let is_new = |at: &usize| {
            let series = &self.series[*at];
            let is_service = series.facts().is_service
                || tables.contains(&series.first.table)
                || words_of(series).iter().any(|word| SERVICE_WORDS.contains(&&**word));
            is_service
                && !self.is_used[*at]
                && !series.first.is_in_sentence
                && (series.first.near.in_cents.is_some()
                    || series.facts().is_service
                        && series.first.near.rates_year.is_none()
                        && self.is_near_rates(series))
        };
        let new: Vec<_> = open.into_iter().filter(is_new).collect();
        for words in distinct(new.iter().map(|&at| words_of(&self.series[at]).to_vec()))
            .into_iter()
            .take(MOST_SERVICES)
        {
            let candidates: Vec<_> =
                new.iter().copied().filter(|&at| words_of(&self.series[at]) == words).collect();
            let Some(mut series) = self.best_of(&candidates, |_| ()) else { continue };
            series.check_bases(false);
            let mut service = DraftService::default();
            service.label = series.first.label.chars().take(80).collect();
            if self.review.draft.services.iter().any(|other| names::same(&other.label, &service.label)) {
                continue;
            }
            let mut found = series.rows.swap_remove(0);
            found.remarks.extend(self.guide.map(|_| "This service is new.".into()));
            service.row = self.take(found, None, named(&service.label));
            self.review.draft.services.push(service);
        }
    }
}

fn named(label: &str) -> RateFound {
    RateFound { tariff: SERVICES.into(), name: label.into(), unit: "$/each".into(), ..RateFound::default() }
}
