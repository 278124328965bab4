//! The MDQ in force on each day, as overruns and each new contract year change it.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::terms::RatchetRule;
use gas_tariff_model::value::text::grouped;
use gas_tariff_model::value::{Date, Exact, Gigajoules, Money, Period};
use serde::Serialize;

use super::basis::{Basis, Peak};
use super::cost::Costing;
use super::meter_data::year_to;
use super::site::Site;

/// A day strictly above the MDQ then in force.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Overrun {
    /// The day.
    pub date: Date,
    /// Its gas.
    pub gj: Gigajoules,
    /// The MDQ in force.
    pub mdq: Gigajoules,
    /// The MDQ from the next day, if the overrun lifted it.
    pub lifted_to: Option<Gigajoules>,
    /// What it did, in words.
    pub effect: String,
    /// What it cost, excluding GST: its charge, or the higher MDQ until that is next set or the data ends.
    pub cost_ex_gst: Option<Money>,
}

/// An MDQ and the day on which it starts.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct MdqChange {
    /// Its first day.
    pub from: Date,
    /// The MDQ.
    pub mdq: Gigajoules,
    /// Why it changed.
    pub reason: String,
    /// True if it was reset, false if an overrun lifted it.
    pub set_afresh: bool,
}

pub(super) struct Timeline {
    pub changes: Vec<MdqChange>,
    pub overruns: Vec<Overrun>,
}

impl Timeline {
    pub fn of(site: &Site<'_>, mdq: Gigajoules) -> Self {
        let earlier = site.data.new_mdqs.range(..site.period.from).next_back();
        let mdq = earlier.map_or(mdq, |(_, &stated)| stated);
        let reason = "The MDQ at the start.".into();
        let first = MdqChange { from: site.period.from, mdq, reason, set_afresh: true };
        let mut timeline = Self { changes: vec![first], overruns: Vec::new() };
        for date in site.period.dates() {
            let stated = site.data.new_mdqs.get(&date).map(|&mdq| MdqChange {
                from: date,
                mdq,
                reason: "The MDQ in your file changes.".into(),
                set_afresh: true,
            });
            if let Some(change) = stated.or_else(|| timeline.yearly_change(site, date)) {
                timeline.changes.pop_if(|lift| lift.from == date);
                timeline.changes.push(change);
            }
            if let Some(day) = site.data.days.get(&date)
                && day.gas > timeline.on(date)
            {
                timeline.add_overrun(site, date, day.gas);
            }
        }
        timeline
    }

    /// The MDQ that the distributor sets on this day, if a contract year starts on it.
    pub(crate) fn yearly_change(&self, site: &Site<'_>, date: Date) -> Option<MdqChange> {
        let arrangement = site.arrangement(date)?;
        let year = arrangement.year_of(date);
        if date != year.period().from || date == site.period.from || site.options.agreed_mdq {
            return None;
        }
        let basis = Basis::of(site, arrangement.capacity.setting.as_ref()?, year);
        let Peak { mdq, working } = basis.own()?;
        // With only part of the twelve months, the data can show that the MDQ rises but not that it falls.
        let has_gaps = site.period.overlap(basis.window).is_some_and(|days| !site.data.gaps(days).is_empty());
        if (basis.window.from < site.period.from || has_gaps && !site.options.accept_gaps)
            && *mdq <= self.on(date)
        {
            return None;
        }
        let reason = format!("Reset for the contract year: {working}");
        Some(MdqChange { from: date, mdq: *mdq, reason, set_afresh: true })
    }

    fn add_overrun(&mut self, site: &Site<'_>, date: Date, gj: Gigajoules) {
        let mut effect = "Leaves the MDQ unchanged.".to_owned();
        let mut lifted_to = None;
        if let Some(arrangement) = site.arrangement(date)
            && let Some(ratchet) = &arrangement.capacity.ratchet
        {
            let (lookback, counts_before) = match ratchet.rule {
                RatchetRule::SecondBillingPeriod => {
                    effect = "In the contract year's first month with overruns: no change.".into();
                    (Period { to: date, ..arrangement.year_of(date).period() }, date.first_of_month())
                }
                RatchetRule::SecondInTwelveMonths => {
                    effect = "The first overrun in 12 months: no change.".into();
                    (year_to(date), date)
                }
            };
            let mut recent = self.overruns.iter().rev().take_while(|earlier| earlier.date >= lookback.from);
            if recent.any(|earlier| earlier.date < counts_before)
                && let Some((day, mdq)) = site.data.peak(lookback)
            {
                lifted_to = Some(mdq);
                effect = format!(
                    "Raises the MDQ to {} GJ, the gas of {}, from the next day.",
                    grouped(mdq),
                    day.long()
                );
                let reason = format!("Raised by the overrun of {} ({}).", date.long(), ratchet.clause);
                self.changes.push(MdqChange { from: date.add_days(1), mdq, reason, set_afresh: false });
            }
        }
        self.overruns.push(Overrun { date, gj, mdq: self.on(date), lifted_to, effect, cost_ex_gst: None });
    }

    /// Gives each overrun its cost, unless some of the days that it bears on cannot be priced.
    pub(crate) fn price_overruns(
        &mut self,
        costing: &mut Costing<'_>,
        last_day: Date,
        charged: bool,
    ) -> Result<(), Error> {
        for overrun in &mut self.overruns {
            let later = &self.changes[self.changes.partition_point(|change| change.from <= overrun.date)..];
            let reset = later.iter().find(|change| change.set_afresh);
            let until = reset.map_or(last_day, |reset| reset.from.add_days(-1));
            overrun.cost_ex_gst = overrun.cost(costing, until).ok();
            if charged {
                let excess = grouped((Exact::from(overrun.gj) - overrun.mdq.into()).round_trimmed(9)?);
                overrun.effect = format!("{excess} GJ is charged at the overrun rate. {}", overrun.effect);
            }
        }
        Ok(())
    }

    /// The MDQ in force on a day.
    pub fn on(&self, date: Date) -> Gigajoules {
        self.changes[self.changes.partition_point(|change| change.from <= date).saturating_sub(1)].mdq
    }

    /// A period cut wherever the MDQ changes.
    pub fn runs(&self, period: Period) -> impl Iterator<Item = (Period, Gigajoules)> {
        let ends = self.changes.iter().skip(1).map(|next| next.from.add_days(-1)).chain([period.to]);
        self.changes.iter().zip(ends).filter_map(move |(change, to)| {
            Some((Period { from: change.from, to }.overlap(period)?, change.mdq))
        })
    }
}

impl Overrun {
    fn cost(&self, costing: &mut Costing<'_>, until: Date) -> Result<Money, Error> {
        let day = costing.of([(Period { from: self.date, to: self.date }, self.mdq)])?;
        let mut cost = day.overruns.map_or(Exact::ZERO, |charge| costing.ex_gst(charge));
        if let Some(lifted) = self.lifted_to {
            let days = Period { from: self.date.add_days(1), to: until };
            cost += costing.net(days, lifted)? - costing.net(days, self.mdq)?;
        }
        Ok(Money::round(cost)?)
    }
}
