//! How a bill grows with gas or MDQ.

use std::collections::BTreeSet;

use gas_tariff_model::Error;
use gas_tariff_model::tariff::ChargedOn;
use gas_tariff_model::value::text::capitalised;
use gas_tariff_model::value::{Exact, GasUnit, Gigajoules, Money};
use gas_tariff_report::{Axis, Plot, Section, SeriesKind};

use super::{CompareError, Comparison};

const CURVE_STEPS: u32 = 10;

impl Comparison<'_> {
    /// The bill against MDQ or, on a tariff without one, against the period's gas.
    pub fn cost_curve(&mut self) -> Result<Section, Error> {
        let edges_of =
            |kind| self.base.edges.iter().filter(move |(on, _)| *on == kind).map(|&(_, edge)| edge);
        let by_mdq = edges_of(ChargedOn::Mdq).next().is_some() || self.outcome.gas.is_none();
        let in_mj = !by_mdq && (self.request.mj.is_some() || self.request.has_indexes());
        let demand = self.network.demand_name();
        let of_demand = (format!("Cost against {demand}"), format!("{} (GJ)", capitalised(demand)));
        let (title, label) = match (by_mdq, in_mj) {
            (true, _) => (&*of_demand.0, &*of_demand.1),
            (false, true) => ("Cost against gas used", "Gas in the period (MJ)"),
            (false, false) => ("Cost against gas used", "Gas in the period (GJ)"),
        };
        let (own, edges): (_, Vec<Exact>) = if by_mdq {
            (self.request.mdq.map(Exact::from), edges_of(ChargedOn::Mdq).collect())
        } else {
            let edges = edges_of(ChargedOn::Gas).map(|edge| edge * self.outcome.period.days().into());
            (self.outcome.gas, edges.collect())
        };
        let own = own.ok_or(CompareError::NoTariff)?;
        let unit = if in_mj { GasUnit::Mj } else { GasUnit::Gj };
        let typed = |gj: Exact| if in_mj { gj * 1000.into() } else { gj };
        let (own, edges) = (typed(own), Vec::from_iter(edges.into_iter().map(typed)));

        // The curve runs to twice the usage, or past the next edge if that is not too far.
        let next_edge = edges.iter().copied().find(|&edge| edge > own).unwrap_or(Exact::ZERO);
        let past_edge = (next_edge * Exact::scaled(12, 1)).min(own * 20.into());
        let x = Axis::numbers(label, [Exact::ZERO, (own * 2.into()).max(past_edge).max(Exact::ONE)]);
        let gas = |amount: Exact| Gigajoules::new(amount, unit).ok();
        let even = (0..=CURVE_STEPS).map(|step| x.end() * Exact::ratio(step, CURVE_STEPS));
        let places = even.chain(edges.iter().copied()).chain([own]).filter(|&at| at <= x.end());

        let mut line = Vec::new();
        let mut rows = Vec::new();
        for at in BTreeSet::from_iter(places.filter_map(gas)) {
            let (total, is_minimum) = self.total_with(by_mdq, at)?;
            let is_edge = edges.iter().any(|&edge| gas(edge) == Some(at));
            let at = typed(at.into());
            let remark = if at == own { Some("Your usage") } else { is_edge.then_some("Block edge") };
            let remark = Vec::from_iter(remark.into_iter().chain(is_minimum.then_some("Minimum"))).join(". ");
            line.push((at, total.into()));
            rows.push(vec![
                at.round_trimmed(9)?.into(),
                total.into(),
                Some(&*remark).filter(|text| !text.is_empty()).into(),
            ]);
        }

        let mut section = self.section(title);
        let mut sentence = "This is your bill.".to_owned();
        if let Some(less) = gas(own * Exact::ratio(9, 10)).filter(|_| !own.is_zero()) {
            let (total, is_minimum) = self.total_with(by_mdq, less)?;
            let saving = self.own_total() - total;
            let what = if by_mdq { format!("A 10% lower {demand}") } else { "Using 10% less gas".into() };
            let change = if saving < Money::ZERO { "add" } else { "save" };
            let caveat = if is_minimum { ", if the gas is used evenly" } else { "" };
            sentence += &format!(" {what} would {change} {}{caveat}.", saving.abs().dollars());
        }
        section.headline = Some(self.headline(self.own_total().dollars(), sentence));
        let y = Axis::dollars("Charges", line.iter().map(|&(_, total)| total).chain([Exact::ZERO]));
        let mut plot = Plot::new(format!("{}. The slope changes at each block edge.", section.title), x, y);
        plot.add("Charges", SeriesKind::Line, &[line]);
        plot.add("Your bill", SeriesKind::Dots, &[vec![(own, self.own_total().into())]]);
        plot.mark("Block edge", &edges);
        section.chart = Some(plot.finish());
        section.rows(&[label, "Charges", "Remark"], rows);
        Ok(section)
    }

    /// The bill with another MDQ, or other gas, and whether it is a minimum.
    fn total_with(&mut self, by_mdq: bool, quantity: Gigajoules) -> Result<(Money, bool), Error> {
        let mut request = self.request.clone();
        if by_mdq {
            request.mdq = Some(quantity);
        } else {
            request.clear_gas();
            request.gj = Some(quantity);
        }
        self.price(&request).map(|(case, total)| (total, case.is_minimum))
    }
}
