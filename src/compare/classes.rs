//! Volume against demand, near the line between them.

use super::Comparison;
use crate::billing::charged_period;
use crate::document::{Axis, Plot, Section, SeriesKind};
use crate::request::{Field, RatesOf};
use crate::value::text::grouped;
use crate::value::{Exact, GasUnit, Gigajoules, Period};
use crate::{Error, ErrorCode};

const HOURS_A_DAY: u32 = 24;
const DAYS_IN_A_YEAR: u32 = 365;

impl Comparison<'_> {
    /// A year on each side of the line between the volume and demand classes. The demand site's
    /// average day is `load_factor` percent of its MDQ, and its MHQ is an even share of that MDQ.
    pub fn volume_against_demand(&mut self, load_factor: u32) -> Result<Section, Error> {
        let network = self.network;
        let pair = network.classes.iter().find_map(|large| {
            Some((
                network
                    .classes
                    .iter()
                    .find(|small| small.below_gj.is_some() && small.below_gj == large.from_gj)?,
                large,
            ))
        });
        let no_classes = || {
            Field::Network.error(
                ErrorCode::InvalidValue,
                format!("No classes are on record for {}. Compare across tariffs instead.", network.name),
            )
        };
        let ((small, large), (schedule, _)) = pair.zip(self.base.last.as_ref()).ok_or_else(no_classes)?;
        let (line, year) =
            (Exact::from(large.from_gj.unwrap_or_default()), Period::months_from(schedule.from, 12));
        let zones = schedule.zones_of(&large.tariff);
        let zone = zones
            .iter()
            .find(|zone| network.means_zone(&self.request.zone, zone))
            .or(zones.first())
            .map_or_else(String::new, |&zone| zone.to_owned());
        let rates_of = self.request.rates_of.or(Some(RatesOf::Day(charged_period(self.request)?.to)));

        let mut section = self.section(&format!("{} against {} for a year", small.name, large.name));
        section.warn(format!("The distributor assigns the class, by the last 12 months' gas. A site cannot choose it: {} starts at {} GJ.", large.name, grouped(line.round_trimmed(0)?)));
        let (mut rows, mut lines) = (Vec::new(), [Vec::new(), Vec::new()]);
        for tenths in 5..=15 {
            let gas = line * Exact::ratio(tenths, 10);
            let mdq = (gas * 100.into() / (DAYS_IN_A_YEAR * load_factor).into()).round(1)?;
            let mhq = (Exact::from(mdq) / HOURS_A_DAY.into()).round(2)?;
            let mut row = vec![grouped(gas.round_trimmed(0)?), mdq.to_string(), mhq.to_string()];
            for (class, points) in [small, large].into_iter().zip(&mut lines) {
                let (_, total) = self.price(|request| {
                    request.clear_gas();
                    request.services.clear();
                    request.set_period(year);
                    (request.tariff, request.zone, request.rates_of) =
                        (class.tariff.clone(), zone.clone(), rates_of);
                    [request.gj, request.mdq, request.mhq] =
                        [gas, mdq.into(), mhq.into()].map(|gas| Gigajoules::new(gas, GasUnit::Gj).ok());
                })?;
                points.push((gas, total.into()));
                row.push(total.dollars());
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
        section.note(format!("Zone {}. The average day is {load_factor}% of the MDQ, and the MHQ is a 24th of the MDQ: a real site's is higher.", network.zone_name(&zone)));
        Ok(section)
    }
}
