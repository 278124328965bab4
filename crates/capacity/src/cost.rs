//! What a run of days costs at one MDQ, through the same pricer as any bill.

use std::collections::BTreeSet;

use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::{ChargedOn, GstBasis};
use gas_tariff_model::value::text::listed;
use gas_tariff_model::value::{Date, Exact, GasUnit, Gigajoules, Per, Period};
use gas_tariff_pricing::Request;
use gas_tariff_pricing::billing::{Item, Note, Observer, Part, Priced, Pricer, RatesUsed, Sums, find_tariff};
use gas_tariff_pricing::diagnostics::{Warning, WarningKind};
use gas_tariff_pricing::request::{RatesOf, RequestError};

use super::error::CapacityError;
use super::site::Site;

/// The unrounded cost of some days.
#[derive(Default)]
pub(super) struct Cost {
    pub sums: Sums,
    /// The part of it that is for overruns, if they are charged.
    pub overruns: Option<Sums>,
    pub estimated: bool,
}

/// What some days after the data would cost at one MDQ, excluding GST, and which rates say so.
pub(super) struct FutureCost {
    pub ex_gst: Exact,
    pub rates: String,
}

pub(super) struct Costing<'a> {
    site: &'a Site<'a>,
    pricer: Pricer<'a>,
    request: Request,
    /// An MHQ for every day, in place of the site's own.
    pub other_mhq: Option<Gigajoules>,
    pub estimated: bool,
    pub observed: Observed,
}

/// What the pricer has reported.
#[derive(Default)]
pub(super) struct Observed {
    /// The warnings of everything priced.
    pub notes: Vec<Warning>,
    /// The MDQs at which a rate changes, in everything priced.
    pub edges: BTreeSet<Gigajoules>,
    pub rates: RatesUsed,
    /// The overrun charges of only the cost that is being worked out.
    overruns: Option<Sums>,
}

impl Observer for Observed {
    fn part(&mut self, part: &Part<'_>) {
        self.rates.add_part(part);
    }

    fn item(&mut self, item: &Item<'_>) {
        let Priced::Row { charge, block, .. } = item.what else { return };
        match charge.on {
            ChargedOn::Overrun => self.overruns.get_or_insert_default().add(item.schedule.gst, item.amount),
            ChargedOn::Mdq => self.edges.extend(Gigajoules::new(block.above, GasUnit::Gj)),
            _ => {}
        }
    }

    fn note(&mut self, note: Note<'_>) {
        // The class is judged on the whole year, and the gas is given whether or not it is charged.
        if !note.is_warning() || matches!(note, Note::Unused(_) | Note::Misclassed(_)) {
            return;
        }
        let kind = match note {
            Note::Provisional(_) | Note::Own(..) | Note::OtherDates(_) => WarningKind::Rates,
            Note::FromSchedule(_) => WarningKind::SourceNote,
            Note::OverrunsLeftOut => WarningKind::Incomplete,
            _ => WarningKind::Input,
        };
        let warning = kind.says(note.to_string());
        if !self.notes.contains(&warning) {
            self.notes.push(warning);
        }
    }
}

impl<'a> Costing<'a> {
    /// A request with no tariff gets the network's first that charges for MDQ.
    pub fn new(site: &'a Site<'a>, request: &Request) -> Result<Self, Error> {
        let mut request = request.clone();
        request.clear_gas();
        request.services.clear();
        if request.tariff.is_empty() {
            let demand = site.tariffs().find(|tariff| tariff.charges_on(ChargedOn::Mdq));
            request.tariff = demand.ok_or(RequestError::Missing { field: Field::Tariff })?.id.clone();
        }
        let pricer = Pricer::with_daily_overruns_only(site.catalogue);
        Ok(Self { site, pricer, request, other_mhq: None, estimated: false, observed: Observed::default() })
    }

    /// The tariff that is priced.
    pub fn tariff(&self) -> &str {
        &self.request.tariff
    }

    /// Whether the tariff charges for something. A tariff with no MDQ at all is an error.
    pub fn charges(&self, on: ChargedOn) -> Result<bool, Error> {
        let Site { catalogue, network, period, .. } = self.site;
        let Some(entry) = catalogue.nearest(network, period.to) else { return Ok(false) };
        let (tariff, _) = find_tariff(network, &entry.schedule, &self.request.tariff, &self.request.zone)?;
        if !tariff.charges_on(ChargedOn::Mdq) {
            return Err(CapacityError::NotDemandTariff { tariff: tariff.id.clone() }.into());
        }
        Ok(tariff.charges_on(on))
    }

    /// The cost of runs of days, each at its own MDQ and with its own gas.
    pub fn of(&mut self, runs: impl IntoIterator<Item = (Period, Gigajoules)>) -> Result<Cost, Error> {
        let mut cost = Cost::default();
        self.observed.overruns = None;
        for (run, mdq) in runs {
            let new_mhqs = self.site.data.new_mhqs.range(run.from.add_days(1)..).map(|(&from, _)| from);
            let starts =
                Vec::from_iter([run.from].into_iter().chain(new_mhqs.take_while(|&day| day <= run.to)));
            let ends = starts[1..].iter().map(|next| next.add_days(-1)).chain([run.to]);
            let at_one_mhq = starts.iter().zip(ends).map(|(&from, to)| Period { from, to });
            // A year at a time keeps any length of data within the limit of one request.
            for (days, _) in at_one_mhq.flat_map(|days| days.pieces(Per::Year, days.from)) {
                let request = self.request_for(days, mdq);
                let outcome = self.pricer.price(&request, &mut self.observed)?;
                cost.sums += outcome.sums;
                cost.estimated |= outcome.estimated;
            }
            self.estimated |= cost.estimated;
        }
        Ok(Cost { overruns: self.observed.overruns, ..cost })
    }

    /// The overrun charge, excluding GST, of one day with this gas, if overruns are charged.
    pub fn overrun(&mut self, day: Date, mdq: Gigajoules, gas: Gigajoules) -> Result<Option<Exact>, Error> {
        let mut request = self.request_for(Period { from: day, to: day }, mdq);
        request.daily_gj = Some(vec![gas]);
        self.observed.overruns = None;
        self.pricer.price(&request, &mut self.observed)?;
        Ok(self.observed.overruns.map(|sums| self.ex_gst(sums)))
    }

    /// A day with no data has no gas, and so no overrun.
    fn request_for(&self, days: Period, mdq: Gigajoules) -> Request {
        let data = self.site.data;
        let mut request = self.request.clone();
        request.set_period(days);
        request.mdq = Some(mdq);
        request.mhq = self.other_mhq.or(data.new_mhq_on(days.from)).or(request.mhq);
        if data.reads.is_empty() {
            let gas_on = |date| data.days.get(&date).map_or(Gigajoules::ZERO, |day| day.gas);
            request.daily_gj = Some(days.dates().map(gas_on).collect());
        } else {
            let (gas, _) = data.total(days);
            request.gj = Gigajoules::new(gas, GasUnit::Gj).ok();
        }
        request
    }

    pub fn ex_gst(&self, sums: Sums) -> Exact {
        sums.restated(GstBasis::Excluded, self.site.catalogue.reference())
    }

    /// The unrounded cost, excluding GST.
    pub fn net(&mut self, period: Period, mdq: Gigajoules) -> Result<Exact, Error> {
        let cost = self.of([(period, mdq)])?;
        Ok(self.ex_gst(cost.sums))
    }

    /// Days with no schedule are priced with the nearest rates, and say so.
    pub fn ahead(&self, days: Period, mdq: Gigajoules) -> Result<FutureCost, Error> {
        let mut request = self.request.clone();
        request.set_period(days);
        request.gj = Some(Gigajoules::ZERO);
        request.mdq = Some(mdq);
        request.mhq = self.site.data.new_mhq_on(days.from).or(request.mhq);
        self.year(&request).or_else(|error| {
            let nearest = self.site.catalogue.nearest(self.site.network, days.from).ok_or(error)?;
            request.rates_of = Some(RatesOf::Day(nearest.schedule.from));
            let mut year = self.year(&request)?;
            year.rates += ", as no schedule covers that year";
            Ok(year)
        })
    }

    fn year(&self, request: &Request) -> Result<FutureCost, Error> {
        let mut pricer = Pricer::new(self.site.catalogue);
        let ex_gst = self.ex_gst(pricer.price(request, &mut ())?.sums);
        let schedules = pricer.quote(request)?.schedules;
        let names = schedules.iter().map(|used| format!("{} ({})", used.info.title, used.info.status.word()));
        Ok(FutureCost { ex_gst, rates: listed(names, "and") })
    }
}
