//! The MDQ in force on each day, as overruns and each new contract year change it.

use serde::Serialize;

use super::MeterData;
use super::series::year_to;
use super::setting::{basis, window};
use crate::catalogue::terms_near;
use crate::tariff::terms::RatchetRule;
use crate::value::text::grouped;
use crate::value::{Date, Gigajoules, Money, Period, TariffYear};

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
    /// True if it was set afresh, false if an overrun lifted it.
    pub set_afresh: bool,
}

pub(super) struct Timeline {
    pub changes: Vec<MdqChange>,
    pub overruns: Vec<Overrun>,
}

impl Timeline {
    pub fn of(
        network: &str,
        series: &MeterData,
        period: Period,
        start: Gigajoules,
        options: &super::Options,
    ) -> Self {
        let first = MdqChange {
            from: period.from,
            mdq: start,
            reason: "The MDQ at the start.".into(),
            set_afresh: true,
        };
        let (mut timeline, mut mdq) = (Self { changes: vec![first], overruns: Vec::new() }, start);
        for date in period.dates() {
            let Some(terms) = terms_near(network, date) else {
                timeline.overruns.extend(overrun(series, date, mdq, "Leaves the MDQ unchanged."));
                continue;
            };
            let contract_year = TariffYear::financial(date).period();
            if let Some(setting) = terms
                .capacity
                .setting
                .as_ref()
                .filter(|_| date == contract_year.from && date > period.from && !options.agreed_mdq)
            {
                let months = window(setting, date);
                // With only part of the twelve months, the data can show that the MDQ rises but not that it falls.
                if let Some((set, how)) = basis(series, months, setting, options)
                    .filter(|(set, _)| period.from <= months.from || *set > mdq)
                {
                    mdq = set;
                    timeline.changes.retain(|change| change.from < date);
                    timeline.changes.push(MdqChange {
                        from: date,
                        mdq,
                        reason: format!("Set afresh for the contract year: {how}"),
                        set_afresh: true,
                    });
                }
            }

            let Some(mut found) = overrun(series, date, mdq, "Leaves the MDQ unchanged.") else { continue };
            if let Some(ratchet) = &terms.capacity.ratchet {
                let (lookback, first_counted, harmless) = match ratchet.rule {
                    RatchetRule::SecondBillingPeriod => (
                        Period { to: date, ..contract_year },
                        date.first_of_month(),
                        "In the contract year's first month with overruns: no change.",
                    ),
                    RatchetRule::SecondInTwelveMonths => {
                        (year_to(date), date, "The first in 12 months: no change.")
                    }
                };
                let earlier = timeline
                    .overruns
                    .iter()
                    .rev()
                    .take_while(|earlier| earlier.date >= lookback.from)
                    .any(|earlier| earlier.date < first_counted);
                found.effect = harmless.into();
                if let Some((highest_day, highest)) = series.peak(lookback).filter(|_| earlier) {
                    mdq = highest;
                    found.lifted_to = Some(highest);
                    found.effect = format!(
                        "Lifts the MDQ to {} GJ, the gas of {}, from the next day.",
                        grouped(highest),
                        highest_day.long()
                    );
                    timeline.changes.push(MdqChange {
                        from: date.add_days(1),
                        mdq,
                        reason: format!("Lifted by the overrun of {} ({}).", date.long(), ratchet.clause),
                        set_afresh: false,
                    });
                }
            }
            timeline.overruns.push(found);
        }
        timeline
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

fn overrun(series: &MeterData, date: Date, mdq: Gigajoules, effect: &str) -> Option<Overrun> {
    let gj = series.days.get(&date).map(|day| day.gas).filter(|&gas| gas > mdq)?;
    Some(Overrun { date, gj, mdq, lifted_to: None, effect: effect.into(), cost_ex_gst: None })
}
