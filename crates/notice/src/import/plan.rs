//! Lays out one year's tariffs, charges and services, and the entries that could be each rate.

use std::collections::BTreeSet;

use gas_tariff_model::tariff::{Charge, ChargedOn, Tariff};
use gas_tariff_model::value::{Decimal, MonthDay, Number, distinct, names};

use super::Importer;
use super::runs::{ChargeKey, Run, gather};
use super::years::Year;
use crate::answer::{Key, Topic, gst_word};
use crate::draft::{Draft, DraftCharge, DraftService, DraftTariff};
use crate::entry::{Choice, EntryKind};
use crate::meaning::{name_in, noun};

const MOST_TARIFFS: usize = 300;
const MOST_CHARGES: usize = 50;
const MOST_SERVICES: usize = 200;

/// One rate of a schedule.
#[derive(Debug, Clone, Default)]
pub(super) struct Slot {
    pub above: Decimal,
    pub up_to: Option<Decimal>,
    /// The guide's rate, on the schedule's GST basis.
    pub was: Option<Number>,
    /// Each entry that could be the rate, with its run.
    pub candidates: Vec<(usize, Option<usize>)>,
    /// The entry that a person has put here.
    pub pointed: Option<usize>,
}

#[derive(Debug, Clone)]
pub(super) struct PlannedCharge {
    pub key: ChargeKey,
    /// It has no rates yet.
    pub shape: DraftCharge,
    /// The runs of days in its season. It is one charge for each.
    pub days: Vec<[MonthDay; 2]>,
    pub slots: Vec<Slot>,
}

/// A draft with no charges yet, and what goes into each of its tariffs and services.
pub(super) struct Plan {
    pub draft: Draft,
    pub suffix: String,
    pub charges: Vec<Vec<PlannedCharge>>,
    pub services: Vec<Slot>,
    /// The whole years since the guide ended.
    pub years_since: i32,
}

/// One tariff in some zones, and the runs that are its charges.
struct Target<'a> {
    zones: Vec<String>,
    guide: Option<&'a Tariff>,
    runs: Vec<usize>,
}

impl PlannedCharge {
    /// The same shape, with no entries.
    fn blank(&self) -> Self {
        let blank = |slot: &Slot| Slot { candidates: Vec::new(), was: None, ..slot.clone() };
        Self { slots: self.slots.iter().map(blank).collect(), ..self.clone() }
    }

    pub fn runs(&self) -> BTreeSet<usize> {
        self.slots.iter().flat_map(|slot| &slot.candidates).filter_map(|&(_, run)| run).collect()
    }
}

fn key_of(tariff: &Tariff, charge: &Charge) -> ChargeKey {
    let season = charge.season.as_ref().map(|season| season.name.clone());
    ChargeKey { on: charge.on, season, name: name_in(tariff, charge).into() }
}

fn zones_of(run: &Run) -> &[String] {
    run.facts.zones.as_deref().unwrap_or_default()
}

impl<'a> Importer<'a> {
    /// Asks the same about every amount of a run.
    pub(super) fn ask_about(&mut self, run: usize, topic: Topic, text: &str, choices: &[Choice]) {
        for &at in &self.runs[run].entries {
            self.entries[at].ask(topic, text, choices.to_vec());
        }
    }

    /// A tariff in each of its zones. Zones that have the same rates stay together.
    fn targets(&mut self, id: &str, runs: &[usize]) -> Vec<Target<'a>> {
        let known: Vec<_> =
            self.guide.iter().flat_map(|guide| &guide.tariffs).filter(|one| one.id == id).collect();
        let has_mdq =
            runs.iter().any(|&at| self.runs[at].facts.is_for(id) && self.runs[at].key.on == ChargedOn::Mdq);
        let is_own =
            |&at: &usize| self.runs[at].facts.is_for(id) || has_mdq && self.runs[at].facts.tariff.is_none();
        let own: Vec<_> = runs.iter().copied().filter(is_own).collect();
        let printed =
            distinct(own.iter().flat_map(|&at| zones_of(&self.runs[at])).take(MOST_TARIFFS * 10).cloned());
        let mut zones: Vec<_> = known.iter().flat_map(|tariff| tariff.zones.clone()).collect();
        let has_own_zones = own.iter().any(|&at| self.entries[self.runs[at].entries[0]].has_own_zones);
        // One zone in a heading does not give zones to a tariff that has none.
        if !zones.is_empty() || printed.len() > 1 || has_own_zones {
            zones = distinct(zones.into_iter().chain(printed.clone()));
        }
        let unzoned =
            own.iter().copied().filter(|&at| self.runs[at].facts.zones.is_none() && zones.len() > 1);
        for run in unzoned.filter(|&at| self.runs[at].key.on != ChargedOn::Overrun).collect::<Vec<_>>() {
            let each = zones.iter().take(12).map(|zone| Choice::new(format!("Only {zone}"), Key::Zone, zone));
            let choices: Vec<_> =
                [Choice::accept("Every zone", Topic::Zone)].into_iter().chain(each).collect();
            self.ask_about(run, Topic::Zone, &format!("Which zones of tariff {id} is this for?"), &choices);
        }
        let mut targets: Vec<Target<'a>> = Vec::new();
        let each_zone: Vec<_> = if zones.is_empty() { vec![None] } else { zones.iter().map(Some).collect() };
        for zone in each_zone.into_iter().take(MOST_TARIFFS) {
            let is_printed = zone.is_none_or(|zone| printed.is_empty() || printed.contains(zone));
            let is_in_zone = |&at: &usize| {
                let own = zones_of(&self.runs[at]);
                is_printed && zone.is_none_or(|zone| own.is_empty() || own.contains(zone))
            };
            let runs: Vec<_> = own.iter().copied().filter(is_in_zone).collect();
            let guide =
                known.iter().copied().find(|tariff| zone.is_none_or(|zone| tariff.zones.contains(zone)));
            match targets.iter_mut().find(|target| target.runs == runs && target.guide == guide) {
                Some(target) => target.zones.extend(zone.cloned()),
                None => targets.push(Target { zones: Vec::from_iter(zone.cloned()), guide, runs }),
            }
        }
        targets
    }

    /// The guide's charges in order, and then the new ones.
    fn charges(&mut self, target: &Target<'_>, id: &str, title: &str) -> Vec<PlannedCharge> {
        let known = target
            .guide
            .iter()
            .flat_map(|tariff| tariff.charges.iter().map(|one| (key_of(tariff, one), one)));
        let known: Vec<_> = known.collect();
        let found = target.runs.iter().map(|&at| self.runs[at].key.clone());
        let mut charges = Vec::new();
        for key in distinct(known.iter().map(|(key, _)| key.clone()).chain(found.take(MOST_CHARGES * 10))) {
            let runs: Vec<_> = target.runs.iter().copied().filter(|&at| self.runs[at].key == key).collect();
            let guide = known.iter().find(|(own, _)| *own == key).map(|&(_, charge)| charge);
            match guide {
                _ if charges.len() == MOST_CHARGES => break,
                Some(old) if runs.is_empty() && old.pass_through => {
                    self.remark(format!(
                        "The earlier schedule's {} was temporary. The notice lacks it, so it is left out.",
                        old.label
                    ));
                    continue;
                }
                None if self.guide.is_some() => self.doubt_new_charge(target, &key, &runs, [id, title]),
                _ => {}
            }
            charges.push(self.shape(key, &runs, guide, id));
        }
        self.find_seasons(&mut charges, id);
        charges
    }

    fn doubt_new_charge(
        &mut self,
        target: &Target<'_>,
        key: &ChargeKey,
        runs: &[usize],
        [id, title]: [&str; 2],
    ) {
        let ids = self.guide.map_or(Vec::new(), |guide| guide.tariff_ids());
        let mut choices = vec![Choice::accept("It is new", Topic::Change)];
        let text = if target.guide.is_some() {
            format!("The earlier schedule has no such {} charge in tariff {id}.", noun(key.on))
        } else {
            let zones = self.guide.map_or(Vec::new(), |guide| guide.zones_of(id));
            let (said, names) = if ids.contains(&id) { (Key::Zone, zones) } else { (Key::Tariff, ids) };
            choices.extend(
                names.into_iter().take(12).map(|name| Choice::new(format!("It is {name}"), said, name)),
            );
            format!("Tariff {title} is not in the earlier schedule.")
        };
        choices.push(Choice::drop());
        for &run in runs.iter().filter(|_| key.name.is_empty()) {
            self.ask_about(run, Topic::Change, &text, &choices);
        }
    }

    /// A fixed charge that tariffs share may be printed once, in a merged cell or in a table of its own.
    fn compare_tariffs(&mut self, plan: &mut Plan) {
        let is_fixed = |charge: &PlannedCharge| charge.key.on == ChargedOn::Site;
        let Some(fixed) = plan.charges.iter().flatten().find(|one| is_fixed(one)).map(PlannedCharge::blank)
        else {
            return;
        };
        let ids = distinct(plan.draft.tariffs.iter().map(|tariff| tariff.id.clone()));
        for (tariff, charges) in plan.draft.tariffs.iter().zip(&mut plan.charges) {
            if self.guide.is_some_and(|guide| guide.tariff_ids().contains(&&*tariff.id)) {
            } else if charges.iter().all(is_fixed) && ids.len() > 1 {
                let others = ids
                    .iter()
                    .filter(|&id| *id != tariff.id)
                    .take(12)
                    .cloned()
                    .collect::<Vec<_>>()
                    .join(", ");
                let text = format!(
                    "Tariff {} has only a fixed charge. Is that a part of the other tariffs?",
                    tariff.id
                );
                let choices = [
                    Choice::new(format!("It is a part of {others}"), Key::Tariff, others),
                    Choice::accept("It is a whole tariff", Topic::Tariff),
                ];
                charges
                    .iter()
                    .flat_map(PlannedCharge::runs)
                    .for_each(|run| self.ask_about(run, Topic::Tariff, &text, &choices));
            } else if !charges.iter().any(is_fixed) && charges.iter().any(|one| one.key.on == ChargedOn::Gas)
            {
                charges.insert(0, fixed.clone());
            }
        }
    }

    fn plan_services(&mut self, year: &Year, plan: &mut Plan) {
        let old = self.guide.iter().flat_map(|guide| &guide.services);
        plan.services = old.map(|old| Slot { was: self.restated(old.rate), ..Slot::default() }).collect();
        for &at in &year.entries {
            let entry = &self.entries[at];
            if !entry.is_placed() || entry.kind != Some(EntryKind::Service) || names::same(&entry.name, "") {
                continue;
            }
            let services = &mut plan.draft.services;
            let own = services
                .iter()
                .position(|one| names::same(&one.label, &entry.name))
                .unwrap_or(services.len());
            if own == services.len() && own < MOST_SERVICES {
                services.push(DraftService::named(&entry.name));
                plan.services.push(Slot::default());
            }
            plan.services.get_mut(own).into_iter().for_each(|slot| slot.candidates.push((at, None)));
        }
    }

    pub(super) fn plan(&mut self, year: &Year) -> Plan {
        let period = year.period;
        let mut draft = self.guide.map_or_else(Draft::default, |guide| Draft::next_from(guide, period));
        draft.network.clone_from(&self.import.network);
        (draft.from, draft.to) = (period.from.to_string(), period.to.to_string());
        draft.title.clone_from(&self.import.title);
        (draft.gst, draft.status) = (gst_word(self.basis).into(), self.status().word().into());
        draft.tariffs.clear();
        let years_since = self.guide.map_or(0, |guide| period.from.year() - guide.to.year());
        let mut plan = Plan {
            draft,
            suffix: year.suffix.clone(),
            charges: Vec::new(),
            services: Vec::new(),
            years_since,
        };

        let first = self.runs.len();
        self.runs.extend(gather(&mut self.entries, &year.entries));
        let runs: Vec<_> = (first..self.runs.len()).collect();
        let known = self.guide.iter().flat_map(|guide| &guide.tariffs).map(|tariff| tariff.id.clone());
        let named = self.runs[first..].iter().filter_map(|run| run.facts.tariff.as_ref());
        let mut ids: Vec<String> = Vec::new();
        for id in known.chain(named.flat_map(|list| list.split(", ")).map(String::from)) {
            ids.extend((ids.len() < MOST_TARIFFS && !ids.contains(&id)).then_some(id));
        }
        for id in ids {
            let start = plan.charges.len();
            for target in self.targets(&id, &runs).into_iter().take(MOST_TARIFFS - start) {
                let tariff =
                    DraftTariff { id: id.clone(), zones: target.zones.join(", "), ..DraftTariff::default() };
                plan.charges.push(self.charges(&target, &id, &tariff.title()));
                plan.draft.tariffs.push(tariff);
            }
            add_blanks_for_other_zones(&mut plan.charges[start..]);
        }
        self.compare_tariffs(&mut plan);
        self.plan_services(year, &mut plan);
        plan
    }
}

/// A charge that one zone has is expected in the others, since its amount may have been merged across them.
fn add_blanks_for_other_zones(zones: &mut [Vec<PlannedCharge>]) {
    let mut all: Vec<PlannedCharge> = Vec::new();
    for charge in zones.iter().flatten().filter(|charge| !charge.shape.pass_through) {
        if all.len() < MOST_CHARGES && all.iter().all(|other| other.key != charge.key) {
            all.push(charge.blank());
        }
    }
    for own in zones {
        let lacking: Vec<_> = all.iter().filter(|one| own.iter().all(|other| other.key != one.key)).collect();
        own.extend(lacking.into_iter().cloned());
    }
}
