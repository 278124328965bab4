//! Chooses the entry that is each rate, from those that a person has put there and those that fit.

use super::Importer;
use super::plan::{Plan, PlannedCharge, Slot};
use crate::answer::{Key, Topic, number_in};
use crate::entry::{Choice, Entry};
use crate::review::{RateFound, SERVICES};
use gas_tariff_model::tariff::MOST_RATE_DECIMALS;
use gas_tariff_model::value::{Decimal, Exact, Number};

/// One in the last printed place.
fn last_place(rate: Decimal) -> Exact {
    Decimal::new(1, rate.scale()).into()
}

/// A rate that is being filled.
pub(super) struct Filling<'s> {
    pub slot: &'s Slot,
    pub found: RateFound,
    pub is_per_gj: bool,
    pub entry: Option<usize>,
    /// True once other figures in the notice have shown that it is read rightly.
    pub is_proved: bool,
}

impl Plan {
    /// Each rate's name, with its slot.
    fn named_slots(&mut self) -> Vec<(String, &mut Slot)> {
        let mut all = Vec::new();
        for (tariff, charges) in self.draft.tariffs.iter().zip(&mut self.charges) {
            for PlannedCharge { shape, slots, .. } in charges {
                let name = |at| format!("{}{}: {}", tariff.title(), self.suffix, shape.row_label(at));
                all.extend(slots.iter_mut().enumerate().map(|(at, slot)| (name(at), slot)));
            }
        }
        let names = self.draft.services.iter().map(|one| format!("{SERVICES}{}: {}", self.suffix, one.label));
        all.extend(names.zip(&mut self.services));
        all
    }
}

impl Importer<'_> {
    /// Moves each amount that a person has put in a rate. Of two in one rate, the later answer stands.
    pub(super) fn point(&mut self, plans: &mut [Plan]) {
        let mut slots: Vec<_> = plans.iter_mut().flat_map(Plan::named_slots).collect();
        for answer in self.import.answers.iter().filter(|answer| answer.key == Key::Rate) {
            let is_own = |entry: &Entry<'_>| {
                answer.spots.contains(&entry.spot) && entry.pointed_at().contains(&&*answer.value)
            };
            for (at, entry) in self.entries.iter_mut().enumerate().filter(|(_, entry)| is_own(entry)) {
                slots.iter_mut().for_each(|(_, slot)| slot.candidates.retain(|&(other, _)| other != at));
                let is_withheld = entry.is_withheld;
                entry.doubts.retain(|doubt| {
                    matches!(doubt.topic, Topic::Figure | Topic::Gst)
                        || doubt.topic == Topic::Unit && is_withheld
                });
                entry.is_withheld = entry.doubts.iter().any(|doubt| doubt.topic == Topic::Unit);
                entry.assumptions.retain(|doubt| doubt.choices[0].answers[0].key == Key::Money);
                entry.is_base = false;
                match slots.iter_mut().find(|(name, _)| *name == answer.value) {
                    Some((_, slot)) => {
                        slot.candidates.extend(slot.pointed.replace(at).map(|earlier| (earlier, None)))
                    }
                    None => {
                        let text =
                            format!("You put this in \"{}\", but there is no such rate.", answer.value);
                        entry.insist(
                            Topic::Unit,
                            text,
                            vec![Choice::new("Read it afresh", Key::Use, ""), Choice::drop()],
                        );
                    }
                }
            }
        }
    }

    /// A figure of an entry's, in the schedule's unit and on its GST basis.
    pub(super) fn converted(&self, at: usize, figure: Decimal, is_per_gj: bool) -> Option<Decimal> {
        let (entry, reference) = (&self.entries[at], self.rates.catalogue.reference());
        let rate = entry.in_dollars(figure, is_per_gj)?;
        match entry.facts.gst.filter(|&own| own != self.basis) {
            Some(own) => {
                reference.restate(rate.into(), own, self.basis).round_trimmed(MOST_RATE_DECIMALS).ok()
            }
            None => Some(rate),
        }
    }

    pub(super) fn rate_of(&self, at: usize, is_per_gj: bool) -> Option<Decimal> {
        self.converted(at, self.entries[at].value()?, is_per_gj)
    }

    /// Whether two entries are one rate, allowing for the rounding of one that has the other GST basis.
    fn agree(&self, own: usize, other: usize, is_per_gj: bool) -> bool {
        let place =
            |at: usize| Some(last_place(self.entries[at].in_dollars(self.entries[at].value()?, is_per_gj)?));
        let is_same_basis = self.entries[own].facts.gst == self.entries[other].facts.gst;
        let slack = if is_same_basis {
            Some(Exact::ZERO)
        } else {
            place(own).zip(place(other)).map(|(a, b)| a.max(b))
        };
        let rates = self.rate_of(own, is_per_gj).zip(self.rate_of(other, is_per_gj));
        rates.zip(slack).is_some_and(|((own, other), slack)| (Exact::from(own) - other.into()).abs() <= slack)
    }

    /// Chooses the entry that is the rate. It gives none if two on one GST basis disagree.
    pub(super) fn choose(&mut self, filling: &mut Filling<'_>) {
        let (slot, title) = (filling.slot, filling.found.title());
        let mut all = slot.candidates.clone();
        all.retain(|&(at, _)| self.entries[at].amount.is_some() && Some(at) != slot.pointed);
        let entered = self.said_of(Key::Enter, &title).and_then(number_in).filter(|_| slot.pointed.is_none());
        if slot.pointed.is_some() || entered.is_some() {
            all.iter().for_each(|&(at, _)| {
                self.entries[at].spare = Some(format!("You chose another amount for {title}."))
            });
            (filling.entry, filling.found.rate) = (slot.pointed, entered.map(Number));
            filling.found.source = "You entered it.".into();
            return;
        }
        let Some(&(main, _)) =
            all.iter().min_by_key(|&&(at, _)| self.entries[at].facts.gst != Some(self.basis))
        else {
            return;
        };
        let basis = self.entries[main].facts.gst;
        let (same, differing): (Vec<_>, Vec<_>) = all
            .iter()
            .map(|&(at, _)| at)
            .filter(|&at| at != main)
            .partition(|&at| self.agree(main, at, filling.is_per_gj));
        for at in same {
            let entry = &mut self.entries[at];
            let how = entry.facts.gst.filter(|&own| Some(own) != basis).map_or("again", |own| own.phrase());
            entry.spare = Some(format!("It is {title}, {how}."));
            filling.is_proved |= entry.amount.is_some_and(|amount| !amount.is_damaged);
        }
        filling.entry = Some(main);
        let (rivals, twins): (Vec<_>, Vec<_>) =
            differing.into_iter().partition(|&at| self.entries[at].facts.gst == basis);
        for at in twins {
            let text = format!("The amounts with and without GST do not agree for {title}.");
            for (own, other) in [(main, at), (at, main)] {
                let keep = Choice::new(format!("Use {}", self.entries[own].printed), Key::Rate, &title);
                let keep = vec![keep.about(&[self.entries[own].spot])];
                [own, other]
                    .into_iter()
                    .for_each(|at| self.entries[at].insist(Topic::Conflict, &text, keep.clone()));
            }
        }
        if rivals.is_empty() {
            return;
        }
        all.retain(|&(at, _)| self.entries[at].facts.gst == basis);
        let runs: Vec<_> = all.iter().filter_map(|&(_, run)| run).collect();
        let keep = |&(at, _): &(usize, _)| {
            let Entry { printed, spot, .. } = &self.entries[at];
            Choice::new(format!("Use {printed} ({spot})"), Key::Rate, &title).about(&[*spot])
        };
        let (what, choices) = match &runs[..] {
            [] => (title.clone(), all.iter().take(12).map(keep).collect()),
            [run, ..] => (
                format!(
                    "the same rates of tariff {}",
                    self.runs[*run].facts.tariff.clone().unwrap_or_default()
                ),
                self.one_run_of(&runs),
            ),
        };
        let text =
            format!("The notice gives different amounts for {what}. Choose one, or say how they differ.");
        all.iter().for_each(|&(at, _)| self.entries[at].insist(Topic::Conflict, &text, choices.clone()));
        filling.entry = None;
    }
}
