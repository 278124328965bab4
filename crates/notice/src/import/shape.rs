//! Gives one charge its blocks and its unit, from the runs that print it.

use gas_tariff_model::tariff::{Charge, ChargedOn};
use gas_tariff_model::value::text::listed;
use gas_tariff_model::value::{Decimal, GasUnit, Number, Per, distinct};

use super::Importer;
use super::plan::{PlannedCharge, Slot};
use super::runs::{ChargeKey, RunRow};
use crate::answer::{Key, PERS, Topic};
use crate::draft::{DraftCharge, DraftRow};
use crate::entry::{Choice, Entry};
use crate::meaning::noun;
use crate::spot::Spot;

/// A first block that costs this many times the second's rate may be a flat amount.
const FLAT_RATIO: u32 = 10;
/// With more runs than this for one charge, choosing one of them is not offered.
const MOST_RIVALS: usize = 12;

fn limits_of(charge: &Charge) -> Vec<Option<Decimal>> {
    charge.rows().map(|row| row.up_to.map(|end| end.0)).collect()
}

fn per_choices() -> Vec<Choice> {
    PERS.iter().map(|per| Choice::new(format!("A {}", per.word()), Key::Per, per.word())).collect()
}

impl<'a> Importer<'a> {
    /// A rate of the guide's, on the schedule's GST basis.
    pub(super) fn restated(&self, old: Number) -> Option<Number> {
        let basis = self.guide?.gst;
        let restated = self.rates.catalogue.reference().restate(old.into(), basis, self.basis);
        if basis == self.basis { Some(old) } else { restated.round(old.0.scale().max(4)).ok().map(Number) }
    }

    fn amounts_of(&self, run: usize) -> impl Iterator<Item = &Entry<'a>> {
        self.runs[run].entries.iter().map(|&at| &self.entries[at]).filter(|entry| entry.amount.is_some())
    }

    /// A choice for each of some runs that disagree, which leaves out the others.
    pub(super) fn one_run_of(&self, runs: &[usize]) -> Vec<Choice> {
        let first = |run: usize| &self.entries[self.runs[run].entries[0]];
        let choice = |&run: &usize| {
            let is_unique =
                |whole: &Spot| runs.iter().filter(|&&other| whole.covers(first(other).spot)).count() == 1;
            let own = first(run).spot.wholes().into_iter().find(is_unique).unwrap_or(first(run).spot);
            let others =
                runs.iter().filter(|&&other| other != run).flat_map(|&other| &self.runs[other].entries);
            let spots: Vec<_> = others.map(|&at| self.entries[at].spot).collect();
            Choice::new(format!("Use {}", own.name()), Key::Drop, "").about(&spots)
        };
        runs.iter().take(if runs.len() > MOST_RIVALS { 0 } else { MOST_RIVALS }).map(choice).collect()
    }

    /// Takes the guide's limits for blocks that are only numbered, and doubts limits that are not clear.
    fn check_limits(&mut self, run: usize, guide: Option<&Charge>, id: &str) {
        let (limits, old) = (self.runs[run].limits(), guide.map(limits_of));
        let has_limits =
            self.amounts_of(run).any(|entry| entry.facts.range.is_some_and(|range| range.has_limits()));
        let has_unit = |entry: &Entry<'_>| {
            entry.facts.range.and_then(|range| range.unit()).or(entry.facts.counted_in).is_some()
        };
        let right = [Choice::accept("That is right", Topic::Blocks), Choice::drop()];
        if old.as_ref() == Some(&limits) {
        } else if let Some(guide) = guide.filter(|guide| !has_limits && guide.blocks.len() == limits.len()) {
            for (row, block) in self.runs[run].rows.iter_mut().zip(&guide.blocks) {
                (row.above, row.up_to) = (block.above.0, block.up_to.map(|end| end.0));
            }
            let text = "The notice gives no limits for these blocks, so we used the earlier schedule's.";
            self.ask_about(run, Topic::Blocks, text, &right);
        } else if limits[..limits.len() - 1].contains(&None) {
            let text = "A limit of these blocks is missing. Say what block each amount is for.";
            self.ask_about(
                run,
                Topic::Blocks,
                text,
                &[Choice::new("This is not a block", Key::Block, "none"), Choice::drop()],
            );
        } else if has_limits && self.runs[run].key.on == ChargedOn::Gas && !self.amounts_of(run).any(has_unit)
        {
            let text =
                "The limits of these blocks have no unit. We assume the same unit as their rates have.";
            self.ask_about(run, Topic::Blocks, text, &right);
        } else if let Some(old) = old {
            let ends = listed(old.iter().flatten(), "and");
            let before =
                if ends.is_empty() { "It had no blocks".into() } else { format!("They ended at {ends} GJ") };
            let text = format!("The blocks of tariff {id} differ from the earlier schedule's. {before}.");
            if old.len() == limits.len() {
                self.remark(text)
            } else {
                self.ask_about(
                    run,
                    Topic::Change,
                    &text,
                    &[Choice::accept("They have changed", Topic::Change)],
                )
            }
        }
    }

    /// The time that a charge is for, or that its blocks of gas are sized for.
    fn per(&mut self, run: usize, guide: Option<&Charge>, id: &str) -> Per {
        let (on, has_blocks) = (self.runs[run].key.on, self.runs[run].rows.len() > 1);
        let old = guide.map(|guide| guide.per);
        if on == ChargedOn::Overrun || on == ChargedOn::Gas && !has_blocks {
            return old.unwrap_or(Per::Day);
        }
        let own =
            |entry: &Entry<'_>| entry.facts.quantity_per.filter(|_| on == ChargedOn::Gas).or(entry.facts.per);
        let stated = distinct(self.amounts_of(run).filter_map(own));
        let what = if on == ChargedOn::Gas { "blocks of gas".into() } else { format!("{} charge", noun(on)) };
        let text = format!("What length of time is used for the {what} of tariff {id}?");
        match (&stated[..], old) {
            (&[per], Some(old))
                if per != old && self.amounts_of(run).all(|entry| entry.said(Key::Per).is_none()) =>
            {
                let text = format!("{text} It reads as a {}, but was a {}.", per.word(), old.word());
                self.ask_about(run, Topic::Change, &text, &per_choices());
            }
            ([_], _) => {}
            ([_, _, ..], _) => {
                let text = format!(
                    "One charge has one length of time, but these rates of tariff {id} have several. \
                     Correct the figures of those that differ, and say what they are then per."
                );
                self.runs[run]
                    .entries
                    .iter()
                    .for_each(|&at| self.entries[at].insist(Topic::Unit, &text, Vec::new()));
            }
            ([], _) if guide.is_some_and(|guide| limits_of(guide) == self.runs[run].limits()) => {
                self.runs[run].entries.iter().for_each(|&at| self.entries[at].assume(&text, per_choices()));
            }
            _ => self.runs[run]
                .entries
                .iter()
                .for_each(|&at| self.entries[at].insist(Topic::Unit, &text, per_choices())),
        }
        stated.first().copied().or(old).unwrap_or(Per::Day)
    }

    /// Whether the first block is one amount for all of it. Any other rate on a quantity is for each GJ or
    /// MJ.
    fn is_flat(&mut self, run: usize, guide: Option<&Charge>) -> bool {
        let on = self.runs[run].key.on;
        let energy = |label, value| Choice::new(label, Key::Energy, value);
        let has_energy = self.amounts_of(run).any(|entry| entry.facts.for_each.is_some());
        let unit_of =
            |entry: &Entry<'_>| entry.facts.range.and_then(|range| range.unit()).or(entry.facts.counted_in);
        let counts_gj = self.amounts_of(run).any(|entry| unit_of(entry) == Some(GasUnit::Gj));
        let rows = self.runs[run].rows.clone();
        let value_at = |at: usize| self.entries[rows.get(at)?.entry?].value();
        let dwarfs_next = value_at(0)
            .zip(value_at(1))
            .is_some_and(|(first, next)| first / Decimal::from(FLAT_RATIO) > next);
        let was_flat = guide.map(|guide| guide.rows().any(|row| row.flat));
        let mut is_flat = was_flat == Some(true) && rows.len() > 1 && rows[0].entry.is_none();
        for (at, entry) in rows.iter().enumerate().filter_map(|(at, row)| Some((at, row.entry?))) {
            let entry = &mut self.entries[entry];
            let (is_said, has_own) = (entry.said(Key::Energy).is_some(), entry.facts.for_each.is_some());
            if at == 0 && rows.len() > 1 && on != ChargedOn::Gas {
                let is_clear =
                    is_said || entry.facts.is_flat || if has_own { !dwarfs_next } else { has_energy };
                is_flat =
                    if is_clear { entry.facts.is_flat || !has_own } else { was_flat.unwrap_or(dwarfs_next) };
                if !is_clear {
                    let choices = vec![
                        energy("One amount for the whole block", "flat"),
                        energy("A rate for each GJ", "gj"),
                    ];
                    entry.assume(
                        "Is this one amount for the whole first block, or a rate for each GJ?",
                        choices,
                    );
                }
            } else if entry.facts.is_flat && (rows.len() > 1 || !has_own) && on != ChargedOn::Site {
                let text =
                    "This may be a flat or minimum amount, which only a first block of MDQ or MHQ can be.";
                entry.insist(Topic::Unit, text, vec![energy("It is for each GJ", "gj"), Choice::drop()]);
            } else if on != ChargedOn::Site
                && !has_own
                && (has_energy
                    || entry.facts.per.is_some()
                    || !counts_gj
                    || entry.facts.in_cents == Some(true))
            {
                entry.assume_gj();
            }
        }
        is_flat
    }

    /// Runs whose blocks differ cannot all be the charge.
    fn doubt_blocks(&mut self, runs: &[usize], others: &[usize], id: &str) {
        let noun = noun(self.runs[runs[0]].key.on);
        for &run in others {
            let mut choices = self.one_run_of(runs);
            if let [only] = self.runs[run].entries[..] {
                choices.push(Choice::new("It is the last block", Key::Block, "rest"));
                choices.push(Choice::new(
                    "It is a further charge",
                    Key::Charge,
                    format!("Further {noun} charge {}", self.entries[only].spot),
                ));
            }
            let text = format!("This does not fit the other {noun} rates of tariff {id}.");
            for &at in &self.runs[run].entries {
                self.entries[at].ask(Topic::Conflict, &text, choices.clone());
            }
        }
    }

    pub(super) fn shape(
        &mut self,
        key: ChargeKey,
        runs: &[usize],
        guide: Option<&Charge>,
        id: &str,
    ) -> PlannedCharge {
        let only = runs.first().filter(|_| key.season.is_none()).map(|&run| &self.runs[run].rows[..]);
        let printed =
            if let Some([RunRow { entry: Some(at), .. }]) = only { &*self.entries[*at].label } else { "" };
        let label = [&*key.name, printed]
            .into_iter()
            .find(|name| !name.is_empty())
            .unwrap_or(key.on.heading())
            .into();
        let mut shape =
            DraftCharge::of(guide.unwrap_or(&Charge { label, ..Charge::blank(key.on, Per::Day) }));
        let old: Vec<_> = guide.iter().flat_map(|guide| guide.rows()).collect();
        let mut rows: Vec<_> = old
            .iter()
            .map(|old| RunRow { above: old.above.0, up_to: old.up_to.map(|end| end.0), entry: None })
            .collect();
        let rank = |&&run: &&usize| {
            (self.runs[run].facts.gst != Some(self.basis), usize::MAX - self.runs[run].rows.len())
        };
        let mut alike = Vec::new();
        if let Some(&main) = runs.iter().min_by_key(rank) {
            let shapes: Vec<_> = runs
                .iter()
                .map(|&run| {
                    self.check_limits(run, guide, id);
                    (self.per(run, guide, id), self.is_flat(run, guide), self.runs[run].limits())
                })
                .collect();
            let own = &shapes[runs.iter().position(|&run| run == main).unwrap_or_default()];
            (shape.per, shape.flat, rows) = (own.0.word().into(), own.1, self.runs[main].rows.clone());
            let mut others = Vec::new();
            runs.iter()
                .zip(&shapes)
                .for_each(|(&run, other)| if other == own { &mut alike } else { &mut others }.push(run));
            self.doubt_blocks(runs, &others, id);
        }
        let is_same_unit =
            guide.is_some_and(|guide| guide.per.word() == shape.per || guide.on == ChargedOn::Gas);
        let slot = |(at, row): (usize, &RunRow)| {
            let was = if old.len() == rows.len() {
                old.get(at)
            } else {
                old.iter().rfind(|old| old.above.0 <= row.above)
            };
            let was = was.filter(|was| is_same_unit && was.flat == (shape.flat && at == 0));
            let candidate = |&run: &usize| Some((self.runs[run].rows[at].entry?, Some(run)));
            Slot {
                above: row.above,
                up_to: row.up_to,
                was: was.and_then(|was| self.restated(was.rate)),
                candidates: alike.iter().filter_map(candidate).collect(),
                pointed: None,
            }
        };
        let slots = rows.iter().enumerate().map(slot).collect();
        let limit = |row: &RunRow| row.up_to.map_or(String::new(), |end| end.to_string());
        shape.rows = rows.iter().map(|row| DraftRow { up_to: limit(row), ..DraftRow::default() }).collect();
        shape.season[0] = key.season.clone().unwrap_or_default();
        let days = Vec::from_iter(
            guide.and_then(|guide| guide.season.as_ref()).map(|season| [season.from, season.to]),
        );
        PlannedCharge { key, shape, days, slots }
    }
}
