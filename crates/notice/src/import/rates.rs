//! Fills each rate of a plan from its entries, and checks it against the others and the guide.

use gas_tariff_model::tariff::{MOST_RATE_DECIMALS, RATE_LIMIT, is_far_from};
use gas_tariff_model::value::text::quoted;
use gas_tariff_model::value::{Decimal, Exact, MonthDay, Number};

use super::Importer;
use super::choose::Filling;
use super::plan::{Plan, PlannedCharge, Slot};
use crate::answer::{Key, Topic};
use crate::clues::Facts;
use crate::draft::{Draft, DraftCharge, DraftRow};
use crate::entry::{Choice, Entry};
use crate::review::{RateFound, SERVICES};
use crate::spot::Spot;

/// No block of a charge is expected to cost this many times another.
const BLOCK_RATIO: u32 = 80;

/// An amount that a person has put in a rate must still have that rate's unit.
fn doubt_unit(entry: &mut Entry<'_>, filling: &Filling<'_>) {
    let (unit, Facts { per, for_each, .. }) = (&filling.found.unit, &entry.facts);
    if per.is_some_and(|per| unit != "$/GJ" && !unit.ends_with(per.word()))
        || for_each.is_some() && !filling.is_per_gj
    {
        let text = format!(
            "This is now a rate in {unit}, but the notice gives it another unit. It is not converted, so \
             correct its figure if that is needed."
        );
        entry.confirm(Topic::Unit, text, "The figure is right");
    } else if filling.is_per_gj && for_each.is_none() {
        entry.assume_gj();
    }
}

impl Importer<'_> {
    /// Doubts a rate that is damaged, out of range or far from the guide's.
    fn check(&mut self, filling: &mut Filling<'_>, at: usize, years_since: i32) {
        let is_far = |rate: Decimal, was: Number| match years_since {
            // The guide is the later schedule.
            ..0 => is_far_from(was.into(), rate.into(), -years_since),
            _ => is_far_from(rate.into(), was.into(), years_since),
        };
        let (rate, was) =
            (filling.found.rate.map(|rate| rate.0), filling.slot.was.filter(|was| !was.0.is_zero()));
        let is_near = rate.zip(was).is_some_and(|(rate, was)| !is_far(rate, was));
        let entry = &mut self.entries[at];
        if filling.slot.pointed == Some(at) {
            doubt_unit(entry, filling);
        }
        let (amount, assumptions) = (entry.amount.unwrap_or_default(), entry.assumptions.clone());
        entry.doubts.extend(assumptions.into_iter().filter(|_| !is_near));
        let with_point = amount
            .as_decimal
            .map(|value| Choice::new(format!("It is {value}"), Key::Value, value.to_string()));
        let choices =
            |topic| [Choice::accept("It is right", topic)].into_iter().chain(with_point.clone()).collect();
        match rate {
            None => entry.insist(
                Topic::Figure,
                "This amount cannot be read. Correct its figure.",
                vec![Choice::drop()],
            ),
            Some(rate) if rate.is_sign_negative() && !rate.is_zero() || rate >= RATE_LIMIT.into() => {
                let text = "A rate must be from $0 to under $1,000,000, and this is not.";
                entry.insist(Topic::Figure, text, vec![Choice::drop()]);
                filling.found.rate = None;
            }
            Some(rate) if rate.normalize().scale() > MOST_RATE_DECIMALS => {
                filling.found.rate = Exact::from(rate).round(MOST_RATE_DECIMALS).ok().map(Number);
                entry.confirm(Topic::Figure, "This rate has been rounded to 6 decimals.", "That is right");
            }
            Some(_) if filling.is_proved => {}
            Some(_) if amount.is_damaged => {
                let text =
                    "Its decimal point is damaged, or stray digits follow it. Check the rate that we read.";
                entry.confirm(Topic::Figure, text, "It is read correctly");
            }
            Some(_) if with_point.is_some() && was.is_none() && filling.is_per_gj => {
                let text = format!(
                    "The comma or space in {} may be a damaged decimal point.",
                    quoted(&entry.printed)
                );
                entry.ask(Topic::Figure, text, choices(Topic::Figure));
            }
            Some(_) => {}
        }
        if rate.is_some() && was.is_some() && !is_near {
            let text = "This is far from the earlier rate. Check its decimal point and its unit.";
            entry.ask(Topic::Size, text, choices(Topic::Size));
        }
        if let Some(own) = entry.facts.gst.filter(|&own| own != self.basis) {
            let text =
                format!("This is printed only {}, so it was converted to match the others.", own.phrase());
            entry.confirm(Topic::Gst, text, "That is right");
        }
        filling.found.rate.take_if(|_| entry.is_withheld && !is_near);
        entry.rates.push(filling.found.title());
        (filling.found.spot, filling.found.source) = (Some(entry.spot), entry.source.clone());
    }

    fn ask_for_rate(
        &mut self,
        found: &RateFound,
        slot: &Slot,
        implied: Option<Decimal>,
        is_whole_charge: bool,
    ) {
        let title = &found.title();
        let from_base = |rate| {
            Choice::new(
                format!("Use {rate}, from the next block's base"),
                Key::Enter,
                format!("{title}={rate}"),
            )
        };
        let mut choices = Vec::from_iter(implied.map(from_base));
        let is_sibling = |other: &&RateFound| other.name == found.name && other.unit == found.unit;
        let like = |other: &RateFound| {
            Some(Choice::new(
                format!("Use {}, as in {}", other.rate?, other.tariff),
                Key::Enter,
                format!("{title}={}", other.rate?),
            ))
        };
        choices.extend(self.review.rates.iter().rev().filter(is_sibling).find_map(like));
        let blanks: Vec<Spot> = slot.candidates.iter().map(|&(at, _)| self.entries[at].spot).collect();
        if is_whole_charge {
            choices.push(Choice::new("There is no such charge", Key::Omit, title));
        } else if !blanks.is_empty() {
            choices.push(Choice::new("There is no such block", Key::Drop, "").about(&blanks));
        }
        choices.push(Choice::typed("The rate, in dollars", Key::Enter, title, "DOLLARS"));
        self.ask(Topic::Missing, format!("No amount was found for {title}."), choices);
    }

    fn is_empty(&self, slot: &Slot, title: &str) -> bool {
        let has_amount = slot.candidates.iter().any(|&(at, _)| self.entries[at].amount.is_some());
        !has_amount && slot.pointed.is_none() && self.said_of(Key::Enter, title).is_none()
    }

    /// Fills one charge, or one service. With `is_expected`, a blank rate is a question.
    fn fill_rows(
        &mut self,
        named: Vec<(RateFound, bool)>,
        slots: &[Slot],
        is_expected: bool,
        years_since: i32,
    ) -> Vec<DraftRow> {
        let mut fillings = Vec::new();
        for ((found, is_per_gj), slot) in named.into_iter().zip(slots) {
            let mut filling = Filling { slot, found, is_per_gj, entry: None, is_proved: false };
            self.choose(&mut filling);
            filling.found.rate =
                filling.found.rate.or(filling.entry.and_then(|at| self.rate_of(at, is_per_gj).map(Number)));
            fillings.push(filling);
        }
        let implied = self.check_bases(&mut fillings);
        let rates = || {
            fillings
                .iter()
                .filter(|one| one.is_per_gj)
                .filter_map(|one| Some((one.found.rate?.0, one.entry?)))
        };
        let highest = rates().map(|(rate, _)| rate).max().unwrap_or_default();
        for (_, at) in
            rates().filter(|&(rate, _)| !rate.is_zero() && rate < highest / Decimal::from(BLOCK_RATIO))
        {
            let text = "This is a tiny part of another block's rate. Check the unit of both.";
            self.entries[at].confirm(Topic::Size, text, "They are right");
        }
        let is_whole_charge = fillings.iter().all(|one| self.is_empty(one.slot, &one.found.title()));
        let mut rows = Vec::new();
        for (at, (mut filling, implied)) in fillings.into_iter().zip(implied).enumerate() {
            let (slot, title) = (filling.slot, filling.found.title());
            if let Some(entry) = filling.entry {
                self.check(&mut filling, entry, years_since);
            } else if is_expected && self.is_empty(slot, &title) && (at == 0 || !is_whole_charge) {
                self.ask_for_rate(&filling.found, slot, implied, is_whole_charge);
            }
            let text = |number: Option<Number>| number.map_or(String::new(), |number| number.to_string());
            rows.push(DraftRow {
                up_to: text(slot.up_to.map(Number)),
                rate: text(filling.found.rate),
                was: text(slot.was),
            });
            self.review.rates.push(RateFound { was: slot.was, ..filling.found });
        }
        rows
    }

    pub(super) fn fill(&mut self, Plan { mut draft, suffix, charges, services, years_since }: Plan) -> Draft {
        let (mut missing, copies) = (Vec::new(), self.said(Key::Copy).next().is_some());
        for (tariff, charges) in draft.tariffs.iter_mut().zip(charges) {
            let title = tariff.title() + &suffix;
            let named =
                |shape: &DraftCharge, at| RateFound::named(&title, shape.row_label(at), shape.row_unit(at));
            let is_blank = |one: &PlannedCharge| {
                (one.slots.iter().enumerate())
                    .all(|(at, slot)| self.is_empty(slot, &named(&one.shape, at).title()))
            };
            let blanks: Vec<_> = charges.iter().map(is_blank).collect();
            let is_found = blanks.contains(&false);
            missing.extend((!is_found).then(|| format!("tariff {title}")));
            let first = self.review.rates.len();
            for (PlannedCharge { mut shape, days, slots, .. }, is_blank) in charges.into_iter().zip(blanks) {
                if is_blank && self.said(Key::Omit).any(|name| name == named(&shape, 0).title()) {
                    continue;
                }
                let names = (0..slots.len()).map(|at| (named(&shape, at), shape.is_per_gj(at))).collect();
                let is_copied = copies && slots.iter().all(|slot| slot.was.is_some());
                shape.rows = self.fill_rows(names, &slots, is_found && !is_copied, years_since);
                let in_season = |[from, to]: &[MonthDay; 2]| DraftCharge {
                    season: [shape.season[0].clone(), from.long(), to.long()],
                    ..shape.clone()
                };
                tariff.charges.extend(days.iter().map(in_season));
                tariff.charges.extend(days.is_empty().then_some(shape));
            }
            let spot = self.review.rates[first..].iter().find_map(|found| found.spot);
            tariff.clause = spot
                .and_then(|spot| Some(self.notice.tables[spot.table?].rows[spot.row?].place.clone()))
                .unwrap_or_default();
        }
        for (service, slot) in draft.services.iter_mut().zip(services) {
            let found =
                RateFound::named(&format!("{SERVICES}{suffix}"), service.label.clone(), "$/each".into());
            missing
                .extend(self.is_empty(&slot, &found.title()).then(|| format!("{}{suffix}", service.label)));
            service.row = self.fill_rows(vec![(found, false)], &[slot], false, years_since).remove(0);
        }
        if copies {
            draft.keep_old_rates();
        } else if !missing.is_empty() {
            let text =
                format!("These are in the earlier schedule, but were not found: {}.", missing.join("; "));
            let copy = Choice::new("Copy their old rates, as an estimate", Key::Copy, "");
            self.confirm(Topic::Missing, text, "Leave them out", vec![copy]);
        }
        draft
    }
}
