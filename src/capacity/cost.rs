//! What a run of days costs at one MDQ, through the same pricer as any bill.

use super::MeterData;
use crate::billing::{Item, Note, Observer, Priced, Pricer, Sums, find_tariff};
use crate::request::RatesOf;
use crate::tariff::{ChargedOn, GstBasis, Reference};
use crate::value::{Date, Exact, Gigajoules, Per, Period};
use crate::{Error, ErrorCode, Request};

/// The unrounded cost of some days.
#[derive(Default)]
pub(super) struct Cost {
    pub sums: Sums,
    pub overruns: Sums,
    pub estimated: bool,
}

pub(super) struct Costing<'a> {
    pricer: Pricer<'a>,
    series: &'a MeterData,
    request: Request,
    /// The warnings of everything priced.
    pub notes: Vec<String>,
    /// The MDQs at which a rate changes, in everything priced.
    pub edges: Vec<Gigajoules>,
    pub estimated: bool,
}

struct Watcher<'a> {
    overruns: &'a mut Sums,
    notes: &'a mut Vec<String>,
    edges: &'a mut Vec<Gigajoules>,
}

impl Observer for Watcher<'_> {
    fn item(&mut self, item: &Item<'_>) {
        match item.what {
            Priced::Row { charge, .. } if charge.on == ChargedOn::Overrun => {
                self.overruns.add(item.schedule.gst, item.amount)
            }
            Priced::Row { charge, block, .. } if charge.on == ChargedOn::Mdq => {
                let edge = Gigajoules::new(block.above, crate::value::GasUnit::Gj).ok();
                self.edges.extend(edge.filter(|edge| !self.edges.contains(edge)));
            }
            _ => {}
        }
    }

    fn note(&mut self, note: Note<'_>) {
        // The class is judged on the whole year, and the gas is given whether or not it is charged.
        if !note.is_reading() && !matches!(note, Note::Unused(_) | Note::Misclassed(_)) {
            let text = note.to_string();
            self.notes.extend((!self.notes.contains(&text)).then_some(text));
        }
    }
}

impl<'a> Costing<'a> {
    pub fn new(pricer: Pricer<'a>, series: &'a MeterData, request: &Request) -> Self {
        let mut request = request.clone();
        request.clear_gas();
        request.services.clear();
        Self { pricer, series, request, notes: Vec::new(), edges: Vec::new(), estimated: false }
    }

    pub fn reference(&self) -> &'a Reference {
        self.pricer.catalogue().reference()
    }

    /// Whether the tariff charges for overruns. A tariff with no MDQ at all is an error.
    pub fn charges_overruns(&self, date: Date) -> Result<bool, Error> {
        let catalogue = self.pricer.catalogue();
        let network = catalogue.network(&self.request.network)?;
        let Some(entry) = catalogue.nearest(network, date) else { return Ok(false) };
        let (tariff, _) = find_tariff(network, &entry.schedule, &self.request.tariff, &self.request.zone)?;
        if !tariff.charges_on(ChargedOn::Mdq) {
            return Err(Error::new(
                ErrorCode::InvalidValue,
                "tariff",
                format!("Tariff {} does not charge for MDQ. Choose the demand tariff.", tariff.id),
            ));
        }
        Ok(tariff.charges_on(ChargedOn::Overrun))
    }

    /// The cost with the days' own gas. A day with no data has no overrun.
    pub fn of(&mut self, period: Period, mdq: Gigajoules) -> Result<Cost, Error> {
        let mut cost = Cost::default();
        // A year at a time keeps any length of data within the limit of one request.
        for (days, _) in period.pieces(Per::Year, period.from) {
            self.request.clear_gas();
            if self.series.reads.is_empty() {
                let mut daily = vec![Gigajoules::ZERO; days.days() as usize];
                self.series
                    .days_in(days)
                    .for_each(|(date, gas)| daily[date.days_since(days.from) as usize] = gas);
                self.request.daily_gj = Some(daily);
            } else {
                self.request.gj = Gigajoules::new(
                    self.series.within(days).map(|(_, gas)| gas).sum::<Exact>(),
                    crate::value::GasUnit::Gj,
                )
                .ok();
            }
            self.request.set_period(days);
            self.request.mdq = Some(mdq);
            let mut watcher =
                Watcher { overruns: &mut cost.overruns, notes: &mut self.notes, edges: &mut self.edges };
            let outcome = self.pricer.price(&self.request, &mut watcher)?;
            cost.sums += outcome.sums;
            cost.estimated |= outcome.estimated;
        }
        self.estimated |= cost.estimated;
        Ok(cost)
    }

    /// The unrounded cost, excluding GST.
    pub fn net(&mut self, period: Period, mdq: Gigajoules) -> Result<Exact, Error> {
        Ok(self.of(period, mdq)?.sums.restated(GstBasis::Excluded, self.reference()))
    }

    /// What each MDQ would cost for twelve months from a day, excluding GST, and which rates say so.
    /// A year with no schedule is priced with the nearest rates, and says that it is.
    pub fn year_from<const N: usize>(
        &mut self,
        from: Date,
        mdqs: [Gigajoules; N],
    ) -> Result<([Exact; N], String), Error> {
        let (period, catalogue) = (Period::months_from(from, 12), self.pricer.catalogue());
        let price = |request: &Request| {
            let mut pricer = Pricer::new(catalogue);
            let (mut costs, mut request) = ([Exact::ZERO; N], request.clone());
            request.clear_gas();
            request.set_period(period);
            request.gj = Some(Gigajoules::ZERO);
            for (cost, mdq) in costs.iter_mut().zip(mdqs) {
                request.mdq = Some(mdq);
                *cost =
                    pricer.price(&request, &mut ())?.sums.restated(GstBasis::Excluded, catalogue.reference());
            }
            let names = pricer
                .quote(&request)?
                .schedules
                .into_iter()
                .map(|used| format!("{} ({})", used.info.title, used.info.status.word()));
            Ok::<_, Error>((costs, crate::value::text::listed(names, "and")))
        };
        price(&self.request).or_else(|error| {
            let nearest = catalogue.nearest(catalogue.network(&self.request.network)?, from).ok_or(error)?;
            let mut request = self.request.clone();
            request.rates_of = Some(RatesOf::Day(nearest.schedule.from));
            price(&request).map(|(costs, rates)| (costs, format!("{rates}, as no schedule covers that year")))
        })
    }
}
