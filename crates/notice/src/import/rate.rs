//! Checks one rate against the guide's, and against what a schedule allows.

use gas_tariff_model::tariff::{MOST_RATE_DECIMALS, RATE_LIMIT, is_far_from};
use gas_tariff_model::value::{Decimal, Exact, Number};

use super::RateMatcher;
use crate::draft::DraftRow;
use crate::review::{RateFound, rise};
use crate::series::ParsedRate;

/// A change stands out if it is this many points from that of most rates...
const OUTLYING_POINTS: i64 = 10;
/// ...which are within this many of each other.
const TYPICAL_POINTS: i64 = 2;

impl RateMatcher<'_> {
    /// A rate of the guide's, on the draft's GST basis.
    pub(super) fn restated(&self, old: Number) -> Option<Number> {
        let basis = self.guide?.gst;
        let restated = self
            .vocabulary
            .reference
            .restate(old.into(), basis, self.basis)
            .round(old.0.scale().max(4))
            .ok()?;
        Some(if basis == self.basis { old } else { Number(restated) })
    }

    /// Adds a rate to the review, and gives its row of the draft. `named` has its tariff, name and unit.
    pub(super) fn take(&mut self, mut found: ParsedRate, was: Option<Number>, named: RateFound) -> DraftRow {
        let is_far = |rate: Decimal| match was {
            // The guide is the later schedule.
            Some(was) if self.years_since < 0 => is_far_from(was.into(), rate.into(), -self.years_since),
            Some(was) => is_far_from(rate.into(), was.into(), self.years_since),
            None => false,
        };
        if let Some((rate, as_decimal)) = found.rate.zip(found.as_decimal) {
            if is_far(rate) && !is_far(as_decimal) {
                found.rate = Some(as_decimal);
                found.doubts.push(
                    "We assume that the comma or space in this rate is a damaged decimal point.".into(),
                );
            } else if was.is_none() && named.is_per_gj {
                found.doubts.push("The comma or space in this rate may be a damaged decimal point.".into());
            }
        }
        match found.rate {
            Some(rate) if rate < Decimal::ZERO || rate >= RATE_LIMIT.into() => {
                found.rate = None;
                found
                    .doubts
                    .push(format!("The rate reads as {rate}, but a rate must be from 0 to under 1,000,000."));
            }
            Some(rate) if rate.normalize().scale() > MOST_RATE_DECIMALS => {
                found.rate = Exact::from(rate).round(MOST_RATE_DECIMALS).ok();
                found
                    .doubts
                    .push("The rate has been rounded to 6 decimals. The notice may show fewer.".into());
            }
            Some(rate) if is_far(rate) => found
                .doubts
                .push("This is far from the earlier rate. Check its decimal point and its unit.".into()),
            None if found.doubts.is_empty() => {
                found.doubts.push("The notice has no rate for this charge.".into())
            }
            _ => {}
        }
        let rate = found.rate.map(Number);

        let ParsedRate { place, words, doubts, remarks, .. } = found;
        self.review.rates.push(RateFound {
            rate,
            was,
            percent: rise(rate, was),
            place,
            words,
            doubts,
            remarks,
            ..named
        });
        let text = |number: Option<Number>| number.map_or(String::new(), |number| number.to_string());
        DraftRow { up_to: text(found.up_to.map(Number)), rate: text(rate), was: text(was) }
    }

    /// Where most rates have moved together, one that has not may be misprinted or misread.
    pub(super) fn mark_outliers(&mut self) {
        let mut rises: Vec<_> = self.review.rates.iter().filter_map(|found| Some(found.percent?.0)).collect();
        rises.sort();
        let Some(&typical) = rises.get(rises.len() / 2) else { return };
        let together = rises.iter().filter(|&&rise| (rise - typical).abs() <= TYPICAL_POINTS.into()).count();
        for found in self.review.rates.iter_mut().filter(|_| together * 4 >= rises.len() * 3) {
            if found.percent.is_some_and(|rise| (rise.0 - typical).abs() > OUTLYING_POINTS.into()) {
                found.remarks.push(format!(
                    "This change stands out: most rates change by about {}%.",
                    typical.round_dp(1)
                ));
            }
        }
    }
}
