//! How a bill grows with gas or MDQ.

use super::Comparison;
use crate::document::{Axis, Plot, Section, SeriesKind};
use crate::request::Field;
use crate::tariff::ChargedOn;
use crate::value::text::grouped;
use crate::value::{Exact, GasUnit, Gigajoules};
use crate::{Error, ErrorCode};

const CURVE_STEPS: u32 = 10;

impl Comparison<'_> {
    /// The bill against MDQ or, on a tariff without one, against the period's gas.
    pub fn cost_curve(&mut self) -> Result<Section, Error> {
        let by_mdq =
            self.base.edges.iter().any(|(on, _)| *on == ChargedOn::Mdq) || self.outcome.gas.is_none();
        let (on, label) =
            if by_mdq { (ChargedOn::Mdq, "MDQ (GJ)") } else { (ChargedOn::Gas, "Gas in the period (GJ)") };
        let mut section = self.section(if by_mdq { "Cost against MDQ" } else { "Cost against gas used" });
        let own = if by_mdq { self.request.mdq.map(Exact::from) } else { self.outcome.gas };
        let own = own.ok_or_else(|| {
            Field::Tariff.error(ErrorCode::MissingField, "Choose a tariff, to see how its cost grows.")
        })?;
        let days = if by_mdq { Exact::ONE } else { self.outcome.period.days().into() };
        let edges: Vec<_> =
            self.base.edges.iter().filter(|(kind, _)| *kind == on).map(|(_, edge)| *edge * days).collect();
        let next_edge = edges.iter().copied().find(|&edge| edge > own).unwrap_or(Exact::ZERO);
        let x = Axis::numbers(
            label,
            [
                Exact::ZERO,
                (own * 2.into()).max((next_edge * Exact::scaled(12, 1)).min(own * 20.into())).max(Exact::ONE),
            ],
        );

        let even = (0..=CURVE_STEPS).map(|step| x.end() * Exact::ratio(step, CURVE_STEPS));
        let mut places: Vec<_> = even
            .chain(edges.iter().copied())
            .chain([own])
            .filter(|&at| at <= x.end())
            .filter_map(|at| Gigajoules::new(at, GasUnit::Gj).ok())
            .collect();
        places.sort_unstable();
        places.dedup();
        let mut points = Vec::new();
        for at in places {
            let (_, total) = self.price(|request| {
                if by_mdq {
                    request.mdq = Some(at);
                } else {
                    request.clear_gas();
                    request.gj = Some(at);
                }
            })?;
            points.push((at, total));
        }

        let line: Vec<(Exact, Exact)> = points.iter().map(|&(at, total)| (at.into(), total.into())).collect();
        let y = Axis::dollars("Charges", line.iter().map(|point| point.1).chain([Exact::ZERO]));
        let mut plot = Plot::new(format!("{}. The slope changes at each block edge.", section.title), x, y);
        plot.add("Charges", SeriesKind::Line, &[line]);
        plot.add("Your bill", SeriesKind::Dots, &[vec![(own, self.outcome.amounts.on(self.basis).into())]]);
        plot.mark("Block edge", &edges);
        section.chart = Some(plot.finish());
        let remark = |at: Gigajoules| {
            if Exact::from(at) == own {
                "Your usage"
            } else if edges.iter().any(|&edge| Gigajoules::new(edge, GasUnit::Gj) == Ok(at)) {
                "Block edge"
            } else {
                ""
            }
        };
        section.rows(
            &[label, "Charges", "Remark"],
            points.iter().map(|&(at, total)| vec![grouped(at), total.dollars(), remark(at).into()]),
        );
        Ok(section)
    }
}
