//! The same usage in other years, zones or tariffs.

use super::{COMPONENTS, Case, Comparison};
use crate::Error;
use crate::document::{Axis, Plot, Section, SeriesKind};
use crate::request::{Field, RatesOf};
use crate::tariff::ChargedOn;
use crate::value::{Exact, Money};

/// What differs between the rows of a comparison.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Across {
    /// Each year's rates.
    Years,
    /// Each zone of the tariff.
    Zones,
    /// Each tariff of the network.
    Tariffs,
}

impl Comparison<'_> {
    fn variants(&self, across: Across) -> Vec<(String, Field, String)> {
        let Some((schedule, tariff)) = &self.base.last else { return Vec::new() };
        match across {
            Across::Years => {
                let mut schedules: Vec<_> =
                    self.pricer.catalogue().schedules_of(self.network).map(|entry| &entry.schedule).collect();
                schedules.sort_by_key(|schedule| schedule.from);
                schedules.dedup_by_key(|schedule| schedule.from);
                schedules
                    .iter()
                    .map(|schedule| {
                        (schedule.year().to_string(), Field::RatesOf, RatesOf::Day(schedule.from).to_string())
                    })
                    .collect()
            }
            Across::Zones => schedule
                .zones_of(tariff)
                .into_iter()
                .map(|zone| (self.network.zone_name(zone).into(), Field::Zone, zone.into()))
                .collect(),
            Across::Tariffs => schedule
                .tariff_ids()
                .into_iter()
                .map(|id| (self.network.tariff_name(id).into(), Field::Tariff, id.into()))
                .collect(),
        }
    }

    /// The same usage in each year, zone or tariff, with the change split by component.
    pub fn side_by_side(&mut self, across: Across) -> Result<Section, Error> {
        let mut section = self.section(["Across years", "Across zones", "Across tariffs"][across as usize]);
        let mut cases = Vec::new();
        for (name, field, value) in self.variants(across) {
            match self.price(|request| drop(request.set(field, &value))) {
                Ok((case, total)) if case.labels.is_empty() => cases.push((name, case, total)),
                Ok((case, total)) => {
                    cases.push((format!("{name} ({})", case.labels.join(", ")), case, total))
                }
                Err(error) => section.warn(format!("{name} is left out. {error}")),
            }
        }
        if cases.is_empty() {
            section.note("This tariff has nothing of that kind to compare.");
            return Ok(section);
        }
        let own = self.outcome.amounts.on(self.basis);
        let used: Vec<_> = (0..COMPONENTS)
            .filter(|&at| {
                cases
                    .iter()
                    .map(|(_, case, _)| case)
                    .chain([&self.base])
                    .any(|case| !case.components[at].is_zero())
            })
            .collect();
        let heading = |at: usize| ChargedOn::ALL.get(at).map_or("Services", |on| on.heading());
        let signed =
            |amount: Money| format!("{}{}", if amount > Money::ZERO { "+" } else { "" }, amount.dollars());

        let mut rows = Vec::new();
        for (name, case, total) in &cases {
            let mut row = vec![name.clone(), total.dollars(), signed(*total - own)];
            for &at in &used {
                row.push(signed(Money::round(case.components[at] - self.base.components[at])?));
            }
            rows.push(row);
        }
        let parts: Vec<_> = used
            .iter()
            .map(|&at| {
                format!(
                    "from {}",
                    heading(at)
                        .replace("Fixed", "fixed")
                        .replace("Gas", "gas")
                        .replace("Services", "services")
                )
            })
            .collect();
        section.rows(
            &["", "Total", "Change"].into_iter().chain(parts.iter().map(String::as_str)).collect::<Vec<_>>(),
            rows,
        );
        if let Some(table) = &mut section.table {
            table.headings[0] = ["Year", "Zone", "Tariff"][across as usize].into();
        }
        section.note(format!("Each change is from your bill of {}. Its parts are rounded one by one, so they can miss it by a cent.", own.dollars()));
        section.notes.extend(
            (across != Across::Years)
                .then(|| "The distributor assigns a site's zone and class. They cannot be chosen.".into()),
        );

        let names: Vec<_> =
            cases.iter().map(|(name, _, total)| format!("{name}: {}", total.dollars())).collect();
        let most = cases.iter().map(|(.., total)| Exact::from(*total)).fold(Exact::ZERO, Exact::max);
        let mut plot = Plot::new(
            format!("Totals: {}.", names.join("; ")),
            Axis::dollars(&format!("Charges, {}", self.basis.phrase()), [Exact::ZERO, most]),
            Axis::names(&names),
        );
        for &at in &used {
            let bar = |(place, (_, case, _)): (u32, &(_, Case<'_>, _))| {
                let before: Exact = case.components[..at].iter().copied().sum();
                vec![(before, place.into()), (before + case.components[at], place.into())]
            };
            plot.add(heading(at), SeriesKind::Bars, &(0..).zip(&cases).map(bar).collect::<Vec<_>>());
        }
        section.chart = Some(plot.finish());
        Ok(section)
    }
}
