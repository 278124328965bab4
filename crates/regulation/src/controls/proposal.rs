//! The old and proposed schedules, with only the rates that the price controls limit.

use gas_tariff_model::tariff::{Block, Charge, GstBasis, Reference, Schedule, Tariff};
use gas_tariff_model::value::Exact;

use super::error::ControlsError;
use super::sold::{Sold, is_controlled};

/// An amount at the old rates and at the proposed ones, excluding GST.
#[derive(Clone, Copy)]
pub(super) struct Rise {
    pub old: Exact,
    pub new: Exact,
}

pub(super) struct Proposal<'a> {
    pub old: Schedule,
    pub new: Schedule,
    reference: &'a Reference,
}

impl<'a> Proposal<'a> {
    pub fn of(old: &Schedule, new: &Schedule, reference: &'a Reference) -> Result<Self, ControlsError> {
        let controlled =
            |tariff: &Tariff| tariff.charges.iter().filter(|charge| is_controlled(charge)).count();
        for tariff in &new.tariffs {
            // A new charge would earn revenue that no old quantity measures.
            if let Some(earlier) = old.counterpart(tariff)
                && let Some(last) = tariff.charges.last()
                && (controlled(tariff) > controlled(earlier) || tariff.zones != earlier.zones)
            {
                return Err(charges_differ(tariff, last));
            }
        }
        Ok(Self::of_any_blocks(old, new, reference))
    }

    pub fn of_any_blocks(old: &Schedule, new: &Schedule, reference: &'a Reference) -> Self {
        Self { old: controlled_rates(old), new: controlled_rates(new), reference }
    }

    /// Each old tariff's revenue, from what the same reads sell under each schedule.
    pub fn repriced<'s>(
        &self,
        sold: &Sold<'s>,
        resold: &Sold<'_>,
    ) -> Result<Vec<(&'s Tariff, Rise)>, ControlsError> {
        let revenue = |rates: &Schedule, sold: &Sold<'_>, tariff: &Tariff| {
            let own = sold.iter().filter(|(own, ..)| (&own.id, &own.zones) == (&tariff.id, &tariff.zones));
            let bare = rates.counterpart(tariff).filter(|bare| bare.zones == tariff.zones)?;
            let amounts = bare
                .charges
                .iter()
                .flat_map(Charge::rows)
                .zip(own)
                .map(|(row, (.., sold))| sold * row.rate.into());
            Some(self.reference.restate(amounts.sum(), rates.gst, GstBasis::Excluded))
        };
        let mut rises = Vec::new();
        for tariff in &sold.schedule.tariffs {
            match (revenue(&self.old, sold, tariff), revenue(&self.new, resold, tariff)) {
                (Some(old), _) if old.is_zero() => {}
                (Some(old), Some(new)) => rises.push((tariff, Rise { old, new })),
                _ => return Err(charges_differ(tariff, &tariff.charges[0])),
            }
        }
        Ok(rises)
    }

    /// One row's rates. Both schedules must have the row.
    pub fn rates(&self, tariff: &Tariff, charge: &Charge, row: &Block) -> Result<Rise, ControlsError> {
        let same = |own: &Block| (own.above, own.up_to, own.flat) == (row.above, row.up_to, row.flat);
        let rate_in = |schedule: &Schedule| {
            let rate = schedule.counterpart(tariff)?.counterpart(charge)?.rows().find(same)?.rate;
            Some(self.reference.restate(rate.into(), schedule.gst, GstBasis::Excluded))
        };
        match (rate_in(&self.old), rate_in(&self.new)) {
            (Some(old), Some(new)) => Ok(Rise { old, new }),
            _ => Err(charges_differ(tariff, charge)),
        }
    }
}

fn charges_differ(tariff: &Tariff, charge: &Charge) -> ControlsError {
    ControlsError::ChargesDiffer { tariff: tariff.title(), charge: charge.title() }
}

/// The schedule without its pass-throughs and overrun charges.
fn controlled_rates(schedule: &Schedule) -> Schedule {
    let mut bare = Schedule { pass_throughs: Vec::new(), ..schedule.clone() };
    for tariff in &mut bare.tariffs {
        tariff.charges.retain(is_controlled);
        for loading in &schedule.pass_throughs {
            for at in tariff.carriers(loading) {
                for rate in tariff.charges[at].rates_mut() {
                    rate.0 = rate.0.saturating_sub(loading.rate.0);
                }
            }
        }
    }
    bare
}
