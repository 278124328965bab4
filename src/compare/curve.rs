//! How a bill grows with gas or MDQ.

use std::collections::BTreeSet;

use super::{CompareError, Comparison};
use crate::Error;
use crate::document::{Axis, Plot, Section, SeriesKind};
use crate::tariff::ChargedOn;
use crate::value::{Exact, GasUnit, Gigajoules};

const CURVE_STEPS: u32 = 10;

impl Comparison<'_> {
    /// The bill against MDQ or, on a tariff without one, against the period's gas.
    pub fn cost_curve(&mut self) -> Result<Section, Error> {
        let edges_of =
            |kind| self.base.edges.iter().filter(move |(on, _)| *on == kind).map(|&(_, edge)| edge);
        let by_mdq = edges_of(ChargedOn::Mdq).next().is_some() || self.outcome.gas.is_none();
        let (title, label, own, edges): (_, _, _, Vec<Exact>) = if by_mdq {
            (
                "Cost against MDQ",
                "MDQ (GJ)",
                self.request.mdq.map(Exact::from),
                edges_of(ChargedOn::Mdq).collect(),
            )
        } else {
            let edges = edges_of(ChargedOn::Gas).map(|edge| edge * self.outcome.period.days().into());
            ("Cost against gas used", "Gas in the period (GJ)", self.outcome.gas, edges.collect())
        };
        let own = own.ok_or(CompareError::NoTariff)?;

        // The curve runs to twice the usage, or past the next edge if that is not too far.
        let next_edge = edges.iter().copied().find(|&edge| edge > own).unwrap_or(Exact::ZERO);
        let past_edge = (next_edge * Exact::scaled(12, 1)).min(own * 20.into());
        let x = Axis::numbers(label, [Exact::ZERO, (own * 2.into()).max(past_edge).max(Exact::ONE)]);
        let gas = |amount: Exact| Gigajoules::new(amount, GasUnit::Gj).ok();
        let even = (0..=CURVE_STEPS).map(|step| x.end() * Exact::ratio(step, CURVE_STEPS));
        let places = even.chain(edges.iter().copied()).chain([own]).filter(|&at| at <= x.end());

        let mut request = self.request.clone();
        let mut line = Vec::new();
        let mut rows = Vec::new();
        for at in BTreeSet::from_iter(places.filter_map(gas)) {
            if by_mdq {
                request.mdq = Some(at);
            } else {
                request.clear_gas();
                request.gj = Some(at);
            }
            let (_, total) = self.price(&request)?;
            let is_edge = edges.iter().any(|&edge| gas(edge) == Some(at));
            let remark =
                if Exact::from(at) == own { Some("Your usage") } else { is_edge.then_some("Block edge") };
            line.push((at.into(), total.into()));
            rows.push(vec![at.into(), total.into(), remark.into()]);
        }

        let mut section = self.section(title);
        let y = Axis::dollars("Charges", line.iter().map(|&(_, total)| total).chain([Exact::ZERO]));
        let mut plot = Plot::new(format!("{}. The slope changes at each block edge.", section.title), x, y);
        plot.add("Charges", SeriesKind::Line, &[line]);
        plot.add("Your bill", SeriesKind::Dots, &[vec![(own, self.outcome.amounts.on(self.basis).into())]]);
        plot.mark("Block edge", &edges);
        section.chart = Some(plot.finish());
        section.rows(&[label, "Charges", "Remark"], rows);
        Ok(section)
    }
}
