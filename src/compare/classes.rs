//! Volume against demand, near the line between them.

use super::{CompareError, Comparison};
use crate::Error;
use crate::document::{Axis, Cell, Plot, Section, SeriesKind};
use crate::request::RatesOf;
use crate::value::text::grouped;
use crate::value::{Exact, GasUnit, Gigajoules, Period};

const HOURS_A_DAY: u32 = 24;
const DAYS_IN_A_YEAR: u32 = 365;

impl Comparison<'_> {
    /// A year on each side of the line between the volume and demand classes. The demand site's
    /// average day is `load_factor` percent of its MDQ, and its MHQ is an even share of that MDQ.
    pub fn volume_against_demand(&mut self, load_factor: u32) -> Result<Section, Error> {
        let network = self.network;
        let pair = network.classes.iter().find_map(|large| {
            let small = network.classes.iter().find(|small| small.below_gj == large.from_gj)?;
            Some((small, large, Exact::from(large.from_gj?)))
        });
        let (small, large, line) =
            pair.ok_or_else(|| CompareError::NoClasses { network: network.name.clone() })?;
        let mut request = self.request.clone();
        request.rates_of.get_or_insert(RatesOf::Day(self.outcome.period.to));
        request.clear_gas();
        request.services.clear();
        request.set_period(Period::months_from(self.schedule().from, 12));
        let zones = self.schedule().zones_of(&large.tariff);
        let own_zone = zones.iter().find(|zone| network.means_zone(&request.zone, zone));
        request.zone = own_zone.or(zones.first()).copied().unwrap_or("").into();

        let mut section = self.section(&format!("{} against {} for a year", small.name, large.name));
        section.warn(format!(
            "The distributor assigns the class, by the last 12 months' gas. \
             A site cannot choose it: {} starts at {} GJ.",
            large.name,
            grouped(line.round_trimmed(0)?)
        ));
        let mut rows = Vec::new();
        let mut lines = [Vec::new(), Vec::new()];
        for tenths in 5..=15 {
            let gas = line * Exact::ratio(tenths, 10);
            let mdq = (gas * 100.into() / (Exact::from(DAYS_IN_A_YEAR) * load_factor.into())).round(1)?;
            let mhq = (Exact::from(mdq) / HOURS_A_DAY.into()).round(2)?;
            request.gj = Gigajoules::new(gas, GasUnit::Gj).ok();
            request.mdq = Gigajoules::new(mdq, GasUnit::Gj).ok();
            request.mhq = Gigajoules::new(mhq, GasUnit::Gj).ok();
            let mut row = [gas.round_trimmed(0)?, mdq, mhq].map(Cell::Number).to_vec();
            for (class, points) in [small, large].into_iter().zip(&mut lines) {
                request.tariff.clone_from(&class.tariff);
                let (_, total) = self.price(&request)?;
                points.push((gas, total.into()));
                row.push(total.into());
            }
            rows.push(row);
        }
        let most = lines.iter().flatten().map(|point| point.1).fold(Exact::ZERO, Exact::max);
        let mut plot = Plot::new(
            format!("{}.", section.title),
            Axis::numbers("Gas in the year (GJ)", lines[0].iter().map(|point| point.0)),
            Axis::dollars("Yearly charges", [Exact::ZERO, most]),
        );
        for (class, points) in [small, large].into_iter().zip(lines) {
            plot.add(&class.name, SeriesKind::Line, &[points]);
        }
        plot.mark("Class boundary", &[line]);
        section.chart = Some(plot.finish());
        section.rows(&["Gas (GJ)", "MDQ (GJ)", "MHQ (GJ)", &small.name, &large.name], rows);
        section.note(format!(
            "Zone {}. The average day is {load_factor}% of the MDQ, \
             and the MHQ is a 24th of the MDQ: a real site's is higher.",
            network.zone_name(&request.zone)
        ));
        Ok(section)
    }
}
