//! Checks on the notice as a whole, and on the bills that its rates give.

use gas_tariff_model::tariff::{Network, Schedule, Status, is_far_from};
use gas_tariff_model::value::text::{dollars, listed};
use gas_tariff_model::value::{Date, Exact, Money, Per, distinct};

use super::Importer;
use crate::answer::Topic;
use crate::clues::{TextPosition, date_at, gst_at, season_days_at};
use crate::diff::{typical_sites, year_under};
use crate::draft::Draft;
use crate::entry::{Choice, Entry};
use crate::review::{YearlyBill, whole_tariffs};
use crate::tables::Table;
use crate::words::{any_phrase, is_prose, words};

/// What a sentence says when the rates are not simply as printed.
const CONDITIONS: [&str; 5] = [
    "waived|minimum|free|rejected|band|bands|withdrawn|ceased",
    "same as|rates",
    "not payable",
    "months only",
    "to|will be set|published|advised",
];

impl Importer<'_> {
    fn network_title(&self, id: &str) -> String {
        self.rates
            .places
            .distributor(id)
            .map_or(self.rates.network_name(id).into(), |one| one.name_in_state())
    }

    /// Rates that may be only proposed are marked so, until a person says that they are final.
    pub(super) fn status(&self) -> Status {
        let is_in_doubt = self.accepts(Topic::Proposed) || self.details.sign_of_proposal().is_some();
        if is_in_doubt && !self.accepts(Topic::Approved) { Status::Proposed } else { Status::Published }
    }

    pub(super) fn check_notice(&mut self) {
        let (rates, named) = (self.rates, self.details.networks(self.rates));
        let chosen = &self.import.network;
        let loaded = rates.catalogue.network(chosen).ok();
        let is_own = |id: &String| {
            let theirs = rates.places.distributor(id).and_then(|one| rates.network_of(one));
            *id == *chosen || loaded.is_some_and(|own| own.id == *id || theirs == Some(own))
        };
        let is_known = loaded.is_some() || rates.places.distributor(chosen).is_some();
        if is_known && !named.is_empty() && !named.iter().any(is_own) {
            let others = listed(named.iter().take(4).map(|id| self.network_title(id)), "or");
            let own = self.network_title(loaded.map_or(chosen, |own| &own.id));
            let text =
                format!("The notice seems to be for {others}, and not for {own}. Is the network right?");
            self.confirm(Topic::Network, text, &format!("It is for {own}"), Vec::new());
        }
        let state = rates.places.distributor(loaded.map_or(chosen, |own| &own.id)).map(|own| &own.state);
        let other_state = |table: &Table| {
            let names =
                |state: &&String| table.headings.iter().any(|text| !is_prose(text) && text.contains(*state));
            let mut states =
                rates.places.distributors().iter().map(|one| &one.state).filter(|state| !state.is_empty());
            states.find(names).filter(|_| state.is_some_and(|own| !names(&own)) && named.iter().any(is_own))
        };
        let states: Vec<_> = self.notice.tables.iter().map(other_state).collect();
        for entry in &mut self.entries {
            if let Some(state) = entry.spot.table.and_then(|at| states[at]) {
                let text = format!("This table is headed {state}. Is it for the network that you chose?");
                entry.hold(Topic::Table, text, vec![Choice::accept("It is", Topic::Table)]);
            }
        }
        if !self.notice.cautions.is_empty() {
            self.confirm(
                Topic::File,
                self.notice.cautions.join(" "),
                "I have checked the notice itself",
                Vec::new(),
            );
        }
        if let Some(sign) = self.details.sign_of_proposal().filter(|_| !self.accepts(Topic::Approved)) {
            let text = format!("The notice says '{sign}'. Are these the final, approved rates?");
            let approved = Choice::accept("They are final", Topic::Approved);
            self.confirm(Topic::Proposed, text, "They are not, so mark them as proposed", vec![approved]);
        }
        self.remark(match self.guide {
            Some(guide) => format!("The rates are matched with those of {}.", guide.title()),
            None => "There was no earlier schedule to check the rates against.".into(),
        });
    }

    /// Whether a line of text may say something of the rates that has not been applied.
    fn may_change_rates(&self, at: usize, drafts: &[Draft]) -> bool {
        let text = &*self.notice.text[at].1;
        // A phrase about GST may wrap.
        let around = self.notice.text.iter().skip(at.saturating_sub(1)).take(3);
        let around: Vec<_> = around.flat_map(|(_, text)| words(text)).collect();
        let (words, used) = (words(text), || self.entries.iter().filter(|entry| entry.is_placed()));
        let facts = self.vocabulary.facts(text, TextPosition::Label);
        let has = |choices| words.iter().any(|word| word.is(choices));
        let starts = || (0..words.len()).map(|at| &words[at..]);
        let is_unused =
            |basis| self.import.gst.is_none() && used().all(|entry| entry.facts.gst != Some(basis));
        let is_within = |(date, _): (Date, _)| {
            let date = date.to_string();
            drafts.iter().any(|draft| draft.from < date && date < draft.to) && self.import.from.is_none()
        };
        let charges = || drafts.iter().flat_map(|draft| &draft.tariffs).flat_map(|tariff| &tariff.charges);
        let has_blocks = |per: Per| charges().any(|charge| charge.rows.len() > 1 && charge.per == per.word());
        let is_in_dollars =
            |entry: &Entry<'_>| entry.charged_on().is_some() && entry.facts.in_cents != Some(true);
        let is_sentence = is_prose(text) || text.ends_with('.');
        let says = |phrases: &[&str]| starts().any(|rest| any_phrase(rest, phrases).is_some());
        has("gst|tax")
            && !says(&["tax invoice|invoices"])
            && (0..around.len()).all(|at| gst_at(&around, at).is_none())
            || facts.gst.is_some_and(is_unused)
            || has("%") && has("surcharge|levy|discount|rebate|higher|lower") && !says(&["discount rate"])
            || is_sentence && (says(&CONDITIONS) || starts().filter_map(date_at).any(is_within))
            || has("real") && has("dollars|$|terms")
            || is_sentence && text.contains("in cents") && used().any(is_in_dollars)
            || is_sentence
                && has("block|blocks")
                && facts.per.or(facts.quantity_per).is_some_and(|per| !has_blocks(per))
            || has("only")
                && starts().any(|rest| season_days_at(rest).is_some())
                && used().all(|entry| entry.facts.season.is_none())
    }

    /// Asks about the notes near the tables of rates.
    pub(super) fn check_notes(&mut self, drafts: &[Draft]) {
        const NEAR_LINES: usize = 12;
        let tables = distinct(
            self.entries.iter().filter(|entry| entry.is_placed()).filter_map(|entry| entry.spot.table),
        );
        let tables: Vec<_> =
            tables.into_iter().map(|at| &self.notice.tables[at]).filter(|one| !one.is_sentences).collect();
        let is_near = |at: usize| {
            tables
                .iter()
                .any(|one| one.notes.start.abs_diff(at) <= NEAR_LINES + one.rows.len() + one.columns.len())
        };
        let notes = self
            .notice
            .text
            .iter()
            .enumerate()
            .filter(|(at, (_, text))| !text.ends_with(" ;") && is_near(*at));
        let notes = notes.filter(|&(at, _)| self.may_change_rates(at, drafts)).take(5);
        let notes: Vec<_> = notes.map(|(_, (place, text))| format!("{place}: \"{text}\"")).collect();
        if !notes.is_empty() {
            let text = format!(
                "This note may change the rates, and has not been applied. If it does, correct the \
                 amounts or the dates, or say what they are. {}",
                notes.join(" ")
            );
            self.confirm(Topic::Note, text, "The rates are right as they stand", Vec::new());
        }
    }

    /// Prices example sites on each tariff that has all its rates, and doubts a bill that is absurd.
    pub(super) fn check_bills(&mut self, draft: &Draft, names_year: bool) {
        let (rates, unknown, mut absurd) = (self.rates, Network::default(), Vec::new());
        let network = rates.catalogue.network(&draft.network).unwrap_or(&unknown);
        // The network may not have been chosen yet.
        let draft = &draft.renamed(if network.id.is_empty() { "new" } else { &network.id });
        for schedule in whole_tariffs(draft).into_iter().flatten() {
            let tariff = &schedule.tariffs[0];
            let old = self.guide.and_then(|guide| {
                let tariffs = vec![guide.counterpart(tariff)?.clone()];
                Some(Schedule { tariffs, ..guide.clone() })
            });
            let title =
                if names_year { format!("{} ({})", tariff.title(), schedule.year()) } else { tariff.title() };
            for (site, request) in typical_sites(rates, network, tariff) {
                let under = |schedule| year_under(rates, schedule, tariff.zones.first(), &request);
                let Some(bill) = under(&schedule) else { continue };
                let was = old.as_ref().and_then(under);
                let is_far = |(old, was): (&Schedule, Money)| match schedule.from.year() - old.to.year() {
                    years @ ..0 => is_far_from(was.into(), bill.into(), -years),
                    years => is_far_from(bill.into(), was.into(), years),
                };
                let gj = request.gj.map_or(Exact::ZERO, Exact::from);
                let is_absurd = match old.as_ref().zip(was) {
                    Some(earlier) => is_far(earlier),
                    None => rates.catalogue.typical.is_absurd_bill(
                        bill.into(),
                        gj,
                        request.mdq.or(request.mhq).is_some(),
                    ),
                };
                absurd.extend(is_absurd.then(|| format!("{} on tariff {title} ({site})", dollars(bill))));
                self.review.bills.push(YearlyBill { tariff: title.clone(), site, bill, was, is_absurd });
            }
        }
        if !absurd.is_empty() {
            let text = format!(
                "A year's bill looks wrong: {}. Check for dollars and cents, days and years, and GJ and MJ.",
                absurd[..absurd.len().min(5)].join("; ")
            );
            self.confirm(Topic::Bill, text, "The bills are right", Vec::new());
        }
    }
}
