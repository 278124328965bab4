//! The MDQ that would have cost least.

use serde::Serialize;

use super::MeterData;
use super::cost::Costing;
use crate::Error;
use crate::value::{Exact, GasUnit, Gigajoules, Money, Period};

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
    /// The cost is straight between one day's gas, or block edge, and the next, so the least is at
    /// one of them. Within a block it is also convex, so each block needs only a binary search.
    pub(super) fn of(
        costing: &mut Costing<'_>,
        series: &MeterData,
        period: Period,
        overruns_priced: bool,
        billed: Exact,
        current: Gigajoules,
    ) -> Result<Option<Self>, Error> {
        let Some((_, peak)) = series.peak(period) else { return Ok(None) };
        let floor = if overruns_priced { Gigajoules::ZERO } else { peak };
        let mut edges = costing.edges.clone();
        edges.sort_unstable();
        let mut candidates: Vec<_> = series
            .days_in(period)
            .map(|(_, gas)| gas)
            .chain(edges.iter().copied())
            .filter(|&mdq| mdq >= floor)
            .collect();
        candidates.sort_unstable();
        candidates.dedup();

        let mut best: Option<(Gigajoules, Exact)> = None;
        for block in candidates.chunk_by(|_, next| !edges.contains(next)) {
            let (mut low, mut high) = (0, block.len() - 1);
            while low < high {
                let middle = (low + high) / 2;
                if costing.net(period, block[middle + 1])? > costing.net(period, block[middle])? {
                    high = middle
                } else {
                    low = middle + 1
                }
            }
            let cost = costing.net(period, block[low])?;
            best = best.filter(|(_, least)| *least < cost).or(Some((block[low], cost)));
        }
        let Some((mdq, cost)) = best else { return Ok(None) };

        let top = Exact::from(peak.max(current).max(mdq)) * Exact::scaled(12, 1);
        let even = (0..=CURVE_STEPS).filter_map(|step| {
            Gigajoules::new((top * Exact::ratio(step, CURVE_STEPS)).round(0).ok()?, GasUnit::Gj).ok()
        });
        edges.retain(|&edge| Exact::from(edge) < top && edge > floor);
        let mut points: Vec<_> =
            even.chain(edges.iter().copied()).chain([mdq, peak, current]).filter(|&at| at >= floor).collect();
        points.sort_unstable();
        points.dedup();
        let curve = points
            .into_iter()
            .map(|at| Ok((at, Money::round(costing.net(period, at)?)?)))
            .collect::<Result<_, Error>>()?;
        Ok(Some(Self {
            mdq,
            cost_ex_gst: Money::round(cost)?,
            saving_ex_gst: Money::round(billed - cost)?,
            overruns_priced,
            curve,
            block_edges: edges,
        }))
    }
}
