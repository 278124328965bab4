//! Fills the draft's tariffs: each zone of the guide, and then any that are new.

use gas_tariff_model::tariff::{Charge, ChargedOn, Tariff};
use gas_tariff_model::value::text::listed;
use gas_tariff_model::value::{Decimal, Per, distinct};

use super::RateMatcher;
use super::assign::{has_limits_of, quantity};
use crate::draft::{DraftCharge, DraftTariff};
use crate::review::RateFound;
use crate::series::{ParsedRate, Series};

/// A first block that costs this many times the second's rate is a flat amount.
const FLAT_RATIO: u32 = 10;
/// A table's notes end within this many lines of its start.
const NOTE_LINES: usize = 20;
const MOST_TARGETS: usize = 300;

/// One tariff in one zone, and the series that may be its charges.
struct TargetTariff<'a> {
    id: String,
    zones: Vec<String>,
    guide: Option<&'a Tariff>,
    series: Vec<usize>,
}

impl<'a> RateMatcher<'a> {
    /// The guide's tariffs in order, and then the new ones. Zones that have the same series stay together.
    fn targets(&self) -> Vec<TargetTariff<'a>> {
        let guide: &[Tariff] = self.guide.map_or(&[], |guide| &guide.tariffs);
        let recognised: Vec<_> = self
            .series
            .iter()
            .filter(|series| self.is_recognised(series) && !series.is_of_other_year)
            .collect();
        let ids = guide
            .iter()
            .map(|tariff| &tariff.id)
            .chain(recognised.iter().filter_map(|series| series.facts().tariff.as_ref()));
        let mut targets: Vec<TargetTariff<'a>> = Vec::new();
        for id in distinct(ids) {
            let known: Vec<_> = guide.iter().filter(|tariff| tariff.id == *id).collect();
            let own = recognised.iter().filter(|series| series.facts().tariff.as_ref() == Some(id));
            let printed = distinct(own.flat_map(|series| series.facts().zones.iter().flatten()));
            let mut zones: Vec<_> = known.iter().flat_map(|tariff| &tariff.zones).collect();
            // One zone in a heading does not give zones to a tariff that has none.
            if !zones.is_empty() || printed.len() > 1 {
                zones = distinct(zones.into_iter().chain(printed));
            }
            let zones: Vec<_> =
                if zones.is_empty() { vec![None] } else { zones.into_iter().map(Some).collect() };
            for zone in zones.into_iter().take(MOST_TARGETS.saturating_sub(targets.len())) {
                let is_own = |series: &Series| {
                    let facts = series.facts();
                    let is_in_zone =
                        zone.zip(facts.zones.as_ref()).is_none_or(|(zone, zones)| zones.contains(zone));
                    !series.is_of_other_year
                        && is_in_zone
                        && facts.tariff.as_ref().map_or(series.first.is_in_sentence, |own| own == id)
                };
                let series: Vec<_> = (0..self.series.len()).filter(|&at| is_own(&self.series[at])).collect();
                let guide =
                    known.iter().copied().find(|tariff| zone.is_none_or(|zone| tariff.zones.contains(zone)));
                match targets
                    .iter_mut()
                    .find(|target| target.id == *id && target.series == series && target.guide == guide)
                {
                    Some(target) => target.zones.extend(zone.cloned()),
                    None => targets.push(TargetTariff {
                        id: id.clone(),
                        zones: zone.cloned().into_iter().collect(),
                        guide,
                        series,
                    }),
                }
            }
        }
        targets
    }

    pub(super) fn fill_tariffs(&mut self) {
        let mut missing = Vec::new();
        for target in self.targets() {
            let mut tariff = DraftTariff {
                id: target.id.clone(),
                zones: target.zones.join(", "),
                ..DraftTariff::default()
            };
            let title = tariff.title();
            let is_printed = |&at: &usize| {
                self.is_recognised(&self.series[at])
                    && (target.zones.is_empty()
                        || self.series[at].facts().zones.is_some()
                        || !self.has_zoned_series(&target.id))
            };
            let is_in_sentences = target.guide.is_some()
                && !self.series.iter().any(|series| self.is_recognised(series))
                && self.guide.is_some_and(|guide| guide.tariffs.len() == 1);
            if target.series.iter().any(is_printed) || is_in_sentences {
                tariff.charges = self.charges(&target, &title);
                let first = target
                    .series
                    .iter()
                    .find(|&&at| self.is_used[at])
                    .map(|&at| &self.series[at].first.place);
                tariff.clause = first.cloned().unwrap_or_default();
                if target.guide.is_none() && self.guide.is_some() {
                    self.review.doubts.push(format!(
                        "Tariff {title} is not in the earlier schedule. Check its name and its charges."
                    ));
                }
            } else if let Some(guide) = target.guide {
                let first = self.review.rates.len();
                tariff.charges = guide.charges.iter().map(|charge| self.blank(charge, &title)).collect();
                self.review.rates.truncate(first);
                missing.push(title);
            }
            self.review.draft.tariffs.push(tariff);
        }
        if !missing.is_empty() {
            self.review
                .doubts
                .push(format!("Not found in the notice, and left blank: tariff {}.", missing.join("; ")));
        }
    }

    fn has_zoned_series(&self, id: &str) -> bool {
        self.series
            .iter()
            .any(|series| series.facts().tariff.as_deref() == Some(id) && series.facts().zones.is_some())
    }

    /// The tables that belong to a target: those with its blocks if it has any, and those that name its zone.
    fn tables_of(&self, target: &TargetTariff<'_>) -> Vec<usize> {
        let recognised: Vec<_> = target
            .series
            .iter()
            .map(|&at| &self.series[at])
            .filter(|series| self.is_recognised(series))
            .collect();
        let is_zoned = self.has_zoned_series(&target.id) && !target.zones.is_empty();
        let is_stray = |series: &Series| {
            let is_outdone = recognised.iter().any(|other| other.has_blocks && other.on == series.on)
                && !series.has_blocks;
            is_outdone || is_zoned && series.facts().zones.is_none() && series.first.is_tariff_carried
        };
        distinct(recognised.iter().filter(|series| !is_stray(series)).map(|series| series.first.table))
    }

    fn charges(&mut self, target: &TargetTariff<'_>, title: &str) -> Vec<DraftCharge> {
        let is_zoned = |series: &Series| series.facts().zones.is_some();
        let known: &[Charge] = target.guide.map_or(&[], |guide| &guide.charges);
        // Each series goes to the charge that it is most like.
        let best_matches: Vec<_> = target
            .series
            .iter()
            .map(|&at| {
                let likeness = |index: usize| {
                    Some((
                        self.likeness(&self.series[at], target.guide?, &known[index])?,
                        std::cmp::Reverse(index),
                    ))
                };
                (at, (0..known.len()).filter_map(likeness).max().map(|(likeness, index)| (index.0, likeness)))
            })
            .collect();
        let matched_to = |index: usize, is_sure: bool| {
            let is_own = move |&(own, likeness): &(usize, usize)| own == index && (likeness > 0) == is_sure;
            best_matches.iter().filter(move |(_, best)| best.as_ref().is_some_and(is_own)).map(|&(at, _)| at)
        };
        let (mut sure, mut taken) = (Vec::new(), Vec::new());
        for (index, charge) in known.iter().enumerate() {
            let candidates: Vec<_> = matched_to(index, true).collect();
            sure.push(self.best_of(&candidates, |series| {
                (series.has_blocks != charge.blocks.is_empty(), is_zoned(series))
            }));
            taken.extend(candidates);
        }
        let mut tables: Vec<_> = sure.iter().flatten().map(|series| series.first.table).collect();
        if tables.is_empty() {
            tables = self.tables_of(target);
        }
        let is_beside = |series: &Series| {
            tables.contains(&series.first.table) && series.rows.iter().any(|row| row.rate.is_some())
        };

        let mut charges = Vec::new();
        for (index, (charge, sure)) in known.iter().zip(sure).enumerate() {
            let is_renamed = |series: &Series| {
                if series.first.is_in_sentence { series.first.near.is_fixed } else { is_beside(series) }
            };
            let renamed = matched_to(index, false).find(|&at| sure.is_none() && is_renamed(&self.series[at]));
            taken.extend(renamed);
            match sure.or_else(|| self.best_of(&[renamed?], |_| ())) {
                Some(mut series) => {
                    if renamed.is_some() {
                        series.rows[0].doubts.push(format!(
                            "The notice uses another name. We assume that this is the {}.",
                            charge.label
                        ));
                    }
                    charges.push(self.fill(series, Some(charge), target, title));
                }
                None if charge.pass_through => {
                    let remark = format!(
                        "The {}, a pass-through, is no longer printed and is left out.",
                        charge.label
                    );
                    self.review
                        .remarks
                        .extend(Some(remark).filter(|remark| !self.review.remarks.contains(remark)));
                }
                None => charges.push(self.blank(charge, title)),
            }
        }

        let is_new = |at: &usize| {
            let series = &self.series[*at];
            let is_overrun = series.on == Some(ChargedOn::Overrun)
                && target.guide.is_none()
                && target.series.iter().any(|&other| self.series[other].on == Some(ChargedOn::Mdq));
            let is_charge = series.on.is_some() && !taken.contains(at);
            is_charge && if series.first.is_in_sentence { is_overrun } else { is_beside(series) }
        };
        let new: Vec<_> = target.series.iter().copied().filter(is_new).collect();
        let kind = |series: &Series| {
            (
                series.on,
                series.facts().season.clone(),
                (!series.is_plain()).then(|| series.first.near.words.clone()),
            )
        };
        for own in distinct(new.iter().map(|&at| kind(&self.series[at]))) {
            let candidates: Vec<_> =
                new.iter().copied().filter(|&at| kind(&self.series[at]) == own).collect();
            if let Some(series) = self.best_of(&candidates, |series| (series.has_blocks, is_zoned(series))) {
                charges.push(self.fill(series, None, target, title));
            }
        }
        charges
    }

    fn blank(&mut self, charge: &Charge, title: &str) -> DraftCharge {
        let rows = charge.rows().map(|row| ParsedRate {
            above: row.above.0,
            up_to: row.up_to.map(|end| end.0),
            ..ParsedRate::default()
        });
        self.with_rows(DraftCharge::of(charge), rows.collect(), Some(charge), title)
    }

    fn with_rows(
        &mut self,
        mut draft: DraftCharge,
        rows: Vec<ParsedRate>,
        guide: Option<&Charge>,
        title: &str,
    ) -> DraftCharge {
        // The rows are named by their limits, so those come first.
        draft.rows = vec![Default::default(); rows.len()];
        for (row, found) in draft.rows.iter_mut().zip(&rows) {
            row.up_to = found.up_to.map_or(String::new(), |end| end.to_string());
        }
        let is_same_unit =
            guide.is_some_and(|guide| guide.per.word() == draft.per || guide.on == ChargedOn::Gas);
        let old: Vec<_> = guide.iter().filter(|_| is_same_unit).flat_map(|guide| guide.rows()).collect();
        let count = rows.len();
        for (at, found) in rows.into_iter().enumerate() {
            let was = if old.len() == count {
                old.get(at)
            } else {
                old.iter().rfind(|old| old.above.0 <= found.above)
            };
            let named = RateFound {
                tariff: title.into(),
                name: draft.row_label(at),
                unit: draft.row_unit(at),
                is_per_gj: draft.is_per_gj(at),
                ..RateFound::default()
            };
            draft.rows[at] = self.take(found, was.and_then(|was| self.restated(was.rate)), named);
        }
        draft
    }

    /// The time that a charge is for. Where the notice does not say, a doubt says what is taken.
    fn per(&self, series: &mut Series, on: ChargedOn, guide: Option<&Charge>) -> Per {
        let is_timeless = on == ChargedOn::Overrun || on == ChargedOn::Gas && !series.has_blocks;
        let (per, doubt) = match (series.facts().per, guide) {
            _ if is_timeless => (guide.map_or(Per::Day, |guide| guide.per), None),
            (Some(per), Some(guide)) if per != guide.per => (
                per,
                Some(format!(
                    "This charge is per {}, but in the earlier schedule it was per {}.",
                    per.word(),
                    guide.per.word()
                )),
            ),
            (Some(per), _) => (per, None),
            (None, Some(guide)) if on != ChargedOn::Gas || has_limits_of(series, guide) => (guide.per, None),
            (None, _) => {
                let noted = if self
                    .details
                    .says_in(series.first.line..series.first.line + NOTE_LINES, "month|monthly")
                    && on != ChargedOn::Gas
                {
                    Per::Month
                } else {
                    Per::Day
                };
                let per = guide.map_or(noted, |guide| guide.per);
                (
                    per,
                    Some(format!(
                        "The table does not say what period this charge is for. We assume that it is per {}.",
                        per.word()
                    )),
                )
            }
        };
        series.rows[0].doubts.extend(doubt);
        per
    }

    /// A charge that the guide lacks, with no rows yet.
    fn new_charge(&self, series: &mut Series, on: ChargedOn, target: &TargetTariff<'_>) -> DraftCharge {
        let has_name = !series.has_blocks && !series.first.is_in_sentence && !series.first.label.is_empty();
        let label =
            if has_name { series.first.label.chars().take(80).collect() } else { on.heading().into() };
        let mut draft = DraftCharge::of(&Charge { label, ..Charge::blank(on, Per::Day) });
        let (season, has_currency) = (series.facts().season.clone(), series.facts().in_cents.is_some());
        let first = &mut series.rows[0];
        if let Some(name) = season {
            let days = self.details.season(self.vocabulary, &name);
            first
                .doubts
                .extend(days.is_none().then(|| format!("The days of the {name} season were not found.")));
            let [from, to] = days.map_or(Default::default(), |days| days.map(|day| day.long()));
            draft.season = [name, from, to];
        }
        if target.guide.is_some() {
            let is_free = first.rate.is_some_and(|rate| rate.is_zero());
            if is_free { &mut first.remarks } else { &mut first.doubts }.push("This charge is new.".into());
        }
        if !has_currency {
            first
                .doubts
                .push("The notice does not say whether this is dollars or cents. We assume dollars.".into());
        }
        draft
    }

    fn fill(
        &mut self,
        mut series: Series,
        guide: Option<&Charge>,
        target: &TargetTariff<'_>,
        title: &str,
    ) -> DraftCharge {
        let on = guide.map(|guide| guide.on).or(quantity(&series, target.guide)).unwrap_or(ChargedOn::Site);
        let mut draft = match guide {
            Some(guide) => {
                Self::fit_blocks(&mut series, guide);
                if !has_limits_of(&series, guide) {
                    remark_on_blocks(&mut series, guide);
                    self.review.remarks.push(format!("The blocks of tariff {title} have changed."));
                }
                DraftCharge::of(guide)
            }
            None => self.new_charge(&mut series, on, target),
        };
        draft.per = self.per(&mut series, on, guide).word().into();
        let dwarfs_next = match &series.rows[..] {
            [ParsedRate { rate: Some(first), .. }, ParsedRate { rate: Some(second), .. }, ..] => {
                *first > *second * Decimal::from(FLAT_RATIO)
            }
            _ => false,
        };
        let was_flat = guide.map(|guide| guide.rows().any(|row| row.flat));
        draft.flat = series.has_blocks
            && on != ChargedOn::Gas
            && series
                .is_flat()
                .filter(|&is_flat| is_flat || !dwarfs_next)
                .or(was_flat)
                .unwrap_or(dwarfs_next);
        if draft.flat && was_flat.is_none() && series.is_flat() != Some(true) {
            series.rows[0].remarks.push("We assume that this is one flat amount for the whole block.".into());
        }
        series.check_bases(draft.flat);
        if target.zones.len()
            + usize::from(self.guide.is_some_and(|guide| guide.zones_of(&target.id).len() > 1))
            > 1
            && series.facts().zones.is_none()
            && on != ChargedOn::Overrun
        {
            series.rows[0]
                .doubts
                .push("The table names no zone, so we assume that this rate applies in every zone.".into());
        }
        self.with_rows(draft, series.rows, guide, title)
    }
}

fn remark_on_blocks(series: &mut Series, guide: &Charge) {
    let limits = listed(guide.rows().filter_map(|row| row.up_to), "and");
    let before = if limits.is_empty() {
        "The earlier schedule had no blocks.".into()
    } else {
        format!("The earlier blocks ended at {limits} GJ.")
    };
    let has_new_block_count = series.rows.len() != guide.rows().count();
    let first = &mut series.rows[0];
    if has_new_block_count {
        first.doubts.push(format!("The number of blocks has changed. {before}"));
    } else {
        first.remarks.push(format!("The block limits have changed. {before}"));
    }
}
