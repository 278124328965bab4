//! Volume against demand, near the line between them.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::Class;
use gas_tariff_model::value::text::grouped;
use gas_tariff_model::value::{DAYS_IN_A_YEAR, Exact, GasUnit, Gigajoules, Money, Period};
use gas_tariff_pricing::billing::Pricer;
use gas_tariff_pricing::diagnostics::WarningKind;
use gas_tariff_pricing::request::RatesOf;
use gas_tariff_report::{Axis, Cell, Chart, Headline, Plot, Section, SeriesKind};

use super::{Case, CompareError, Comparison};

const HOURS_A_DAY: u32 = 24;
/// With more lines than this, the chart has only the cheapest and the most expensive zone.
const MOST_LINES: usize = 5;
/// The yearly gas of each row, in tenths of the line between the classes.
const TENTHS: std::ops::RangeInclusive<u32> = 5..=15;
const ROW_AT_THE_LINE: usize = 5;

/// One class in one zone, with its total for each row.
struct Column<'a> {
    class: &'a Class,
    zone: &'a str,
    name: String,
    totals: Vec<Money>,
}

impl<'a> Comparison<'a> {
    /// The class below the line, the one above it, and that line in GJ a year.
    fn either_side(&self) -> Result<(&'a Class, &'a Class, Exact), CompareError> {
        let classes = &self.network.classes;
        let pair = classes.iter().find_map(|large| {
            let small = classes.iter().find(|small| small.below_gj == large.from_gj)?;
            Some((small, large, Exact::from(large.from_gj?)))
        });
        pair.ok_or_else(|| CompareError::NoClasses { network: self.network.name.clone() })
    }

    /// The zones of the demand class.
    pub fn demand_zones(&self) -> Vec<String> {
        let zones = self.either_side().map(|(_, large, _)| self.schedule().zones_of(&large.tariff));
        zones.into_iter().flatten().map(String::from).collect()
    }

    /// A year on each side of the line between the volume and demand classes. The demand site's
    /// average day is `load_factor` percent of its MDQ, and its MHQ is an even share of that MDQ.
    /// The demand site is priced in each of `zones`.
    pub fn volume_against_demand(&mut self, load_factor: u32, zones: &[String]) -> Result<Section, Error> {
        let network = self.network;
        let (small, large, line) = self.either_side()?;
        let column = |class: &'a Class, zone, name| Column { class, zone, name, totals: Vec::new() };
        let mut columns = vec![column(small, &self.request.zone, small.name.clone())];
        match zones {
            [] => columns.push(column(large, "", large.name.clone())),
            [only] => columns.push(column(large, only, large.name.clone())),
            _ => columns
                .extend(zones.iter().map(|zone| column(large, zone, format!("{}, {zone}", large.name)))),
        }

        let mut request = self.request.clone();
        request.rates_of.get_or_insert(RatesOf::Day(self.outcome.period.to));
        request.clear_gas();
        request.services.clear();
        request.set_period(Period::months_from(self.schedule().from, 12));
        let yearly: Vec<_> = TENTHS.map(|tenths| line * Exact::ratio(tenths, 10)).collect();
        // An example's MDQ is rounded, which must not give it an overrun.
        let mut pricer = Pricer::with_daily_overruns_only(self.pricer.catalogue());
        let mut rows = Vec::new();
        for &gas in &yearly {
            let mdq = (gas * 100.into() / (Exact::from(DAYS_IN_A_YEAR) * load_factor.into())).round(1)?;
            let mhq = (Exact::from(mdq) / HOURS_A_DAY.into()).round(2)?;
            request.gj = Gigajoules::new(gas, GasUnit::Gj).ok();
            request.mdq = Gigajoules::new(mdq, GasUnit::Gj).ok();
            request.mhq = Gigajoules::new(mhq, GasUnit::Gj).ok();
            let mut row = [gas.round_trimmed(0)?, mdq, mhq].map(Cell::Number).to_vec();
            for column in &mut columns {
                request.tariff.clone_from(&column.class.tariff);
                request.zone = column.zone.into();
                let total = Case::price(&mut pricer, &request, self.basis)?.1.amounts.on(self.basis);
                column.totals.push(total);
                row.push(total.into());
            }
            rows.push(row);
        }

        let mut section = self.section(&format!("{} against {} for a year", small.name, large.name));
        let names = columns.iter().map(|column| &*column.name);
        section.rows(&Vec::from_iter(["Gas (GJ)", "MDQ (GJ)", "MHQ (GJ)"].into_iter().chain(names)), rows);
        let line_gj = grouped(line.round_trimmed(0)?);
        section.warn(
            WarningKind::Assumption,
            format!(
                "The distributor assigns the class based on the gas used in the last 12 months. You cannot \
                 choose it: {} starts at {line_gj} GJ.",
                large.name
            ),
        );
        let zone =
            if let [only] = zones { format!("Zone {}. ", network.zone_name(only)) } else { String::new() };
        section.note(format!(
            "{zone}The average day is {load_factor}% of the MDQ, and the MHQ is 1/24 of the MDQ. A real \
             site's MHQ is higher."
        ));

        let at_line = |column: &Column<'_>| column.totals[ROW_AT_THE_LINE];
        columns[1..].sort_by_key(at_line);
        let place = match zones {
            [] => String::new(),
            [only] => format!(" in zone {}", network.zone_name(only)),
            _ => ", depending on its zone".into(),
        };
        let sentence = format!(
            "What a site that uses {line_gj} GJ a year pays on {}{place}. On {} it would pay {}.",
            large.name,
            small.name,
            at_line(&columns[0]).dollars()
        );
        let figure = Headline::range(at_line(&columns[1]), at_line(&columns[columns.len() - 1]));
        section.headline = Some(self.headline(figure, sentence));
        if columns.len() > MOST_LINES {
            columns.drain(2..columns.len() - 1);
            section.note(
                "The chart shows the cheapest and the most expensive zone. The table shows every zone.",
            );
        }
        section.chart = Some(chart(&section.title, &yearly, line, &columns));
        Ok(section)
    }
}

fn chart(title: &str, yearly: &[Exact], line: Exact, columns: &[Column<'_>]) -> Chart {
    let totals = columns.iter().flat_map(|column| &column.totals).map(|&total| total.into());
    let mut plot = Plot::new(
        format!("{title}."),
        Axis::numbers("Gas in the year (GJ)", yearly.iter().copied()),
        Axis::dollars("Yearly charges", totals.chain([Exact::ZERO])),
    );
    for column in columns {
        let points = yearly.iter().zip(&column.totals).map(|(&gas, &total)| (gas, total.into()));
        plot.add(&column.name, SeriesKind::Line, &[points.collect()]);
    }
    plot.mark("Class boundary", &[line]);
    plot.finish()
}
