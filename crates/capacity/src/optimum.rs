//! The MDQ that would have cost least.

use std::collections::BTreeSet;

use gas_tariff_model::Error;
use gas_tariff_model::value::{Exact, GasUnit, Gigajoules, Money, Period};
use gas_tariff_pricing::billing::Sums;
use serde::Serialize;

use super::cost::Costing;
use super::site::Site;

const CURVE_STEPS: u32 = 24;

/// The MDQ that would have cost least over the data, and the costs around it.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Recommendation {
    /// The MDQ. Of equally cheap ones, it is the highest.
    pub mdq: Gigajoules,
    /// What the data would have cost at it, excluding GST.
    pub cost_ex_gst: Money,
    /// How much less that is than the data's bills, excluding GST.
    pub saving_ex_gst: Money,
    /// True if overruns are priced, false if no day may exceed the MDQ.
    pub overruns_priced: bool,
    /// The cost, excluding GST, at a range of MDQs.
    pub curve: Vec<(Gigajoules, Money)>,
    /// The MDQs at which a rate changes.
    pub block_edges: Vec<Gigajoules>,
}

impl Recommendation {
    pub(super) fn of(
        site: &Site<'_>,
        costing: &mut Costing<'_>,
        overruns_priced: bool,
        billed: Sums,
        current: Gigajoules,
    ) -> Result<Option<Self>, Error> {
        let Some((_, peak)) = site.data.peak(site.period) else { return Ok(None) };
        let floor = if overruns_priced { Gigajoules::ZERO } else { peak };
        let mut candidates = costing.observed.edges.clone();
        candidates.extend(site.data.days.values().map(|day| day.gas));
        let candidates: Vec<_> = candidates.range(floor..).copied().collect();
        let (mdq, cost) = cheapest(costing, site.period, &candidates)?;

        let top = Exact::from(peak.max(current).max(mdq)) * Exact::scaled(12, 1);
        let mut edges = costing.observed.edges.clone();
        edges.retain(|&edge| Exact::from(edge) < top && edge > floor);
        let mut points = BTreeSet::from([mdq, peak, current]);
        points.extend(&edges);
        for step in 0..=CURVE_STEPS {
            points.extend(Gigajoules::new((top * Exact::ratio(step, CURVE_STEPS)).round(0)?, GasUnit::Gj));
        }
        let mut curve = Vec::new();
        for &at in points.range(floor..) {
            curve.push((at, Money::round(costing.net(site.period, at)?)?));
        }
        Ok(Some(Self {
            mdq,
            cost_ex_gst: Money::round(cost)?,
            saving_ex_gst: Money::round(costing.ex_gst(billed) - cost)?,
            overruns_priced,
            curve,
            block_edges: edges.into_iter().collect(),
        }))
    }
}

/// The cost is straight between one day's gas, or block edge, and the next, so the least is at one
/// of them. Within a block it is also convex, so each block needs only a binary search.
fn cheapest(
    costing: &mut Costing<'_>,
    period: Period,
    candidates: &[Gigajoules],
) -> Result<(Gigajoules, Exact), Error> {
    let edges = costing.observed.edges.clone();
    let mut best = None;
    for mut block in candidates.chunk_by(|_, next| !edges.contains(next)) {
        while block.len() > 1 {
            let (lower, upper) = block.split_at(block.len().div_ceil(2));
            let rises = costing.net(period, upper[0])? > costing.net(period, lower[lower.len() - 1])?;
            block = if rises { lower } else { upper };
        }
        let cost = costing.net(period, block[0])?;
        if best.is_none_or(|(_, least)| cost <= least) {
            best = Some((block[0], cost));
        }
    }
    Ok(best.expect("the peak day is always a candidate"))
}
