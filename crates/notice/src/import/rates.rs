//! Fills each rate of a plan from its entries, and checks it against the others and the guide.

use gas_tariff_model::tariff::{MOST_RATE_DECIMALS, RATE_LIMIT, is_far_from};
use gas_tariff_model::value::text::{dollars, quoted};
use gas_tariff_model::value::{Decimal, Exact, MonthDay, Number, distinct};

use super::Importer;
use super::plan::{Plan, PlannedCharge, Slot};
use crate::answer::{Key, Spot, Topic, number_in};
use crate::draft::{Draft, DraftCharge, DraftRow};
use crate::entry::{Choice, Entry};
use crate::review::{RateFound, SERVICES};

/// One in the last printed place.
fn last_place(rate: Decimal) -> Exact {
    Decimal::new(1, rate.scale()).into()
}

/// A rate that is being filled.
struct Filling<'s> {
    slot: &'s Slot,
    found: RateFound,
    is_per_gj: bool,
    entry: Option<usize>,
    /// True once other figures in the notice have shown that it is read rightly.
    is_proved: bool,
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
                entry.doubts.retain(|doubt| matches!(doubt.topic, Topic::Figure | Topic::Gst));
                entry.assumptions.retain(|doubt| doubt.choices[0].answers[0].key == Key::Money);
                (entry.is_base, entry.is_withheld) = (false, false);
                match slots.iter_mut().find(|(name, _)| *name == answer.value) {
                    Some((_, slot)) => {
                        slot.candidates.extend(slot.pointed.replace(at).map(|earlier| (earlier, None)))
                    }
                    None => {
                        let text =
                            format!("You put this in \"{}\", but there is no such rate.", answer.value);
                        entry.insist(Topic::Unit, text, vec![Choice::drop()]);
                    }
                }
            }
        }
    }

    /// A figure of an entry's, in the schedule's unit and on its GST basis.
    fn converted(&self, at: usize, figure: Decimal, is_per_gj: bool) -> Option<Decimal> {
        let (entry, reference) = (&self.entries[at], self.rates.catalogue.reference());
        let rate = entry.in_dollars(figure, is_per_gj)?;
        match entry.facts.gst.filter(|&own| own != self.basis) {
            Some(own) => {
                reference.restate(rate.into(), own, self.basis).round_trimmed(MOST_RATE_DECIMALS).ok()
            }
            None => Some(rate),
        }
    }

    fn rate_of(&self, at: usize, is_per_gj: bool) -> Option<Decimal> {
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
    fn choose(&mut self, filling: &mut Filling<'_>) {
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
        let runs = distinct(all.iter().filter_map(|&(_, run)| run));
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

    /// A printed base is the charge for all the blocks below it, so it checks their rates and limits.
    /// Gives what each blank rate would have to be.
    fn check_bases(&mut self, fillings: &mut [Filling<'_>]) -> Vec<Option<Decimal>> {
        let (mut below, mut implied) = (Some(Exact::ZERO), vec![None; fillings.len()]);
        for at in 0..fillings.len() {
            let base = fillings[at].entry.and_then(|own| own.checked_sub(1));
            let base =
                base.filter(|&base| self.entries[base].is_base && self.entries[base].left_out.is_none());
            let amount = base.and_then(|base| self.entries[base].amount).unwrap_or_default();
            let readings = [amount.value, amount.as_decimal].into_iter().flatten();
            let readings: Vec<_> =
                readings.filter_map(|figure| self.converted(base?, figure, false)).collect();
            let previous = at.checked_sub(1).map(|at| &mut fillings[at]);
            let (mut total, mut is_agreed) =
                (below, at == 0 && readings.first().is_some_and(|base| base.is_zero()));
            if let Some(own) = previous {
                let size = own.slot.up_to.map(|end| Exact::from(end) - own.slot.above.into());
                let size = if own.is_per_gj { size } else { Some(Exact::ONE) };
                let sum = |rate: Decimal| Some(below? + size? * rate.into());
                let agrees = |rate: &Decimal| {
                    readings
                        .iter()
                        .any(|base| sum(*rate).and_then(|sum| sum.round(base.scale()).ok()) == Some(*base))
                };
                let other = own
                    .entry
                    .and_then(|at| self.converted(at, self.entries[at].amount?.as_decimal?, own.is_per_gj));
                if let Some(rate) =
                    [own.found.rate.map(|rate| rate.0), other].into_iter().flatten().find(agrees)
                {
                    (own.found.rate, own.is_proved, is_agreed) = (Some(Number(rate)), true, true);
                }
                let worked =
                    |base: &Decimal| (Exact::from(*base) - below?).quotient_to(size?, base.scale()).ok();
                implied[at - 1] = readings.first().and_then(worked);
                total = own.found.rate.and_then(|rate| sum(rate.0));
            }
            below = total.filter(|_| is_agreed).or(readings.first().map(|&base| base.into())).or(total);
            let Some(base) = base.map(|base| &mut self.entries[base]) else { continue };
            base.spare = Some("It is the charge for the blocks below, and checks their rates.".into());
            if let Some(total) =
                total.filter(|_| !is_agreed).and_then(|total| total.round_trimmed(MOST_RATE_DECIMALS).ok())
            {
                let text = format!(
                    "This should be the charge for the blocks below it, but they add up to {}.",
                    dollars(total)
                );
                base.ask(
                    Topic::Conflict,
                    text,
                    vec![Choice::accept("The rates are right, and this is not needed", Topic::Conflict)],
                );
            }
        }
        implied
    }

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
        let is_sibling = |other: &&RateFound| {
            other.name == found.name && other.tariff.split(',').next() == found.tariff.split(',').next()
        };
        let like = |other: &RateFound| {
            Some(Choice::new(
                format!("Use {}, as in {}", other.rate?, other.tariff),
                Key::Enter,
                format!("{title}={}", other.rate?),
            ))
        };
        choices.extend(self.review.rates.iter().filter(is_sibling).find_map(like));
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
