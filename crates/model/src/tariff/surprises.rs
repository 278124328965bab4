//! Rates that are allowed, but are more likely a mistake than a price change.

use super::{GstBasis, Problem, Reference, Schedule};
use crate::value::text::quoted;
use crate::value::{Exact, Number};

/// A new rate is typically at least this percentage of the one before.
const LEAST_PERCENT: u32 = 60;
/// It is typically at most this percentage. Prices drift, so each year between the schedules adds ten points.
const MOST_PERCENT: u32 = 160;

/// Whether a rate is far from that of a schedule which ended so many years before.
pub fn is_far_from(now: Exact, before: Exact, years: i32) -> bool {
    let most = MOST_PERCENT + 10 * years.clamp(0, 100).unsigned_abs();
    let now = now * 100.into();
    !before.is_zero() && (now < before * LEAST_PERCENT.into() || now > before * most.into())
}

impl Schedule {
    /// Rates that are far from those of an earlier schedule.
    pub fn surprises(&self, earlier: &Schedule, reference: &Reference) -> Vec<Problem> {
        let mut problems = Vec::new();
        let mut compare = |place: String, new: Number, old: Number| {
            let now = reference.restate(new.into(), self.gst, GstBasis::Included);
            let before = reference.restate(old.into(), earlier.gst, GstBasis::Included);
            if is_far_from(now, before, self.from.year() - earlier.to.year()) {
                let fix = "Check the decimal point, and that the rate is in dollars, not cents.";
                problems.push(Problem::new(
                    place,
                    format!("{new} is far from {old} in {}. {fix}", earlier.title()),
                ));
            }
        };
        for tariff in &self.tariffs {
            for charge in &tariff.charges {
                let Some(old) = earlier.counterpart(tariff).and_then(|old| old.counterpart(charge)) else {
                    continue;
                };
                for (row, old_row) in charge.rows().zip(old.rows()) {
                    let place = format!("tariff {}, {}", tariff.title(), quoted(&charge.row_label(&row)));
                    compare(place, row.rate, old_row.rate);
                }
            }
        }
        for service in &self.services {
            if let Some(old) = earlier.services.iter().find(|old| old.id == service.id) {
                compare(format!("service {}", quoted(&service.id)), service.rate, old.rate);
            }
        }
        problems
    }
}
