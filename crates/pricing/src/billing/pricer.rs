//! The one pricing path.

use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::{ChargedOn, Network, Schedule, Status, Tariff, TypicalUse};
use gas_tariff_model::value::{DAYS_IN_A_YEAR, Exact, Period};

use super::charges::Haulage;
use super::error::{BillingError, owned};
use super::plan::SchedulePlan;
use super::select::find_service;
use super::{Amounts, Item, Note, Priced, Sums, find_tariff};
use crate::Request;
use crate::catalogue::{Catalogue, Entry, Origin};
use crate::request::{Gas, ReadDay};

/// Receives each step of a bill as it is priced. `()` is the observer that wants only the totals.
pub trait Observer {
    /// A run of days with one schedule is about to be priced.
    fn part(&mut self, _part: &Part<'_>) {}
    /// A row or a service has been priced.
    fn item(&mut self, _item: &Item<'_>) {}
    /// There is a warning or an assumption. The same note may come more than once.
    fn note(&mut self, _note: Note<'_>) {}
    /// Whether it needs [`Note::Misclassed`], which is slow to work out.
    fn wants_class(&self) -> bool {
        true
    }
}

impl Observer for () {}

/// A run of days with one schedule.
#[derive(Debug, Clone, Copy)]
pub struct Part<'a> {
    /// The days.
    pub period: Period,
    /// The network.
    pub network: &'a Network,
    /// The schedule.
    pub entry: &'a Entry,
    /// The tariff, unless only services are priced.
    pub tariff: Option<&'a Tariff>,
    /// The zone's id, if the tariff has zones.
    pub zone: Option<&'a str>,
}

impl Part<'_> {
    /// Writes its network and tariff in place of `name`, as in "Allgas Volume".
    #[inline]
    pub fn name_tariff(&self, name: &mut String) {
        name.clone_from(&self.network.name);
        name.push(' ');
        name.push_str(self.tariff.map_or("services", |tariff| self.network.tariff_name(&tariff.id)));
    }
}

/// The figures of a bill.
#[derive(Debug, Clone, Copy)]
pub struct Outcome {
    /// The days charged.
    pub period: Period,
    /// The total.
    pub amounts: Amounts,
    /// The total before rounding.
    pub sums: Sums,
    /// The period's gas in GJ, if it was given.
    pub gas: Option<Exact>,
    /// Whether any rate is estimated.
    pub estimated: bool,
    /// Whether any rate is estimated or proposed.
    pub provisional: bool,
    /// Whether any rate is only proposed.
    pub is_proposed: bool,
    /// Whether it charges the least overrun that a total of gas allows, and the real one may be more.
    pub is_minimum: bool,
}

/// Prices requests against a catalogue. Reused, it estimates each year only once.
pub struct Pricer<'c> {
    catalogue: &'c Catalogue,
    plan: SchedulePlan<'c>,
    charges_least_overrun: bool,
}

impl<'c> Pricer<'c> {
    /// A pricer for these schedules.
    pub fn new(catalogue: &'c Catalogue) -> Self {
        Self { catalogue, plan: SchedulePlan::default(), charges_least_overrun: true }
    }

    /// A pricer that charges for overruns only from daily readings, and never from a total.
    pub fn with_daily_overruns_only(catalogue: &'c Catalogue) -> Self {
        Self { charges_least_overrun: false, ..Self::new(catalogue) }
    }

    /// The schedules that it prices with.
    pub fn catalogue(&self) -> &'c Catalogue {
        self.catalogue
    }

    /// Prices a request, telling `observer` each step.
    pub fn price(&mut self, request: &Request, observer: &mut impl Observer) -> Result<Outcome, Error> {
        self.price_days(request, None, None, observer)
    }

    /// Prices some of a request's days, with their share of its gas. Services go with its last day.
    pub fn price_part(
        &mut self,
        request: &Request,
        days: Period,
        observer: &mut impl Observer,
    ) -> Result<Outcome, Error> {
        self.price_days(request, Some(days), None, observer)
    }

    /// Like [`Pricer::price_part`], but wrongly: all the gas goes in one block, counted from 0, or in
    /// the last block of a charge that has fewer. An audit looks for that mistake.
    pub fn price_in_block(
        &mut self,
        request: &Request,
        days: Period,
        block: usize,
        observer: &mut impl Observer,
    ) -> Result<Outcome, Error> {
        self.price_days(request, Some(days), Some(block), observer)
    }

    #[inline]
    fn price_days(
        &mut self,
        request: &Request,
        only_days: Option<Period>,
        only_block: Option<usize>,
        observer: &mut impl Observer,
    ) -> Result<Outcome, Error> {
        let catalogue = self.catalogue;
        let network = catalogue.network(&request.network)?;
        let services_only = request.tariff.is_empty();
        if services_only && request.services.is_empty() {
            let first = catalogue.schedules_of(network).next();
            let known = first.map_or_else(Vec::new, |entry| owned(entry.schedule.tariff_ids()));
            return Err(BillingError::NoTariff { known }.into());
        }
        let mut period = request.period_with(network.read_day)?;
        let last_day = period.to;
        match (request.previous_read_date, request.read_day) {
            (Some(_), chosen) => observer.note(match chosen.unwrap_or(network.read_day) {
                ReadDay::Previous => Note::PreviousReadDay,
                _ => Note::ReadDates,
            }),
            (None, Some(_)) => observer.note(Note::Unused(Field::ReadDay)),
            (None, None) => {}
        }
        let mut gas =
            request.gas(period, catalogue.reference(), |metered| Note::report_metered(metered, observer))?;
        note_unused_meter(request, observer);
        note_unlikely_values(request, &catalogue.typical, observer);
        let total = gas.filter(|gas| gas.daily.is_none() && self.charges_least_overrun);
        let overrun = request.mdq.and_then(|mdq| total?.even_overrun(mdq.into()));
        let (even_overrun, could_be_more) = overrun.unzip();
        if let Some(days) = only_days {
            if period.overlap(days) != Some(days) {
                return Err(BillingError::NotAPart { days, period }.into());
            }
            period = days;
            gas = gas.map(|gas| gas.narrowed_to(days));
        }
        let gas = gas.as_ref();
        // Services are priced by the schedule of the last day, so alone they need no other.
        let planned = if services_only { Period { from: period.to, ..period } } else { period };
        self.plan.make(catalogue, network, request, planned)?;

        let (mut sums, mut is_minimum) = (Sums::default(), false);
        let mut used = UsedInputs::default();
        for (days, entry) in self.plan.parts() {
            let schedule = &entry.schedule;
            let mut part = Part { period: days, network, entry, tariff: None, zone: None };
            if !services_only {
                let (tariff, zone) = find_tariff(network, schedule, &request.tariff, &request.zone)?;
                part.tariff = Some(tariff);
                part.zone = zone;
            }
            observer.part(&part);
            note_status(catalogue, &part, observer);
            used.add(&part);

            if let Some(tariff) = part.tariff {
                let haulage = Haulage {
                    request,
                    gas,
                    schedule,
                    tariff,
                    period: days,
                    only_block,
                    block_scale: None,
                    even_overrun,
                };
                sums.add(schedule.gst, haulage.price(observer)?);
                if could_be_more == Some(true) {
                    is_minimum |= note_least_overrun(tariff, days, period, observer);
                }
            }
            if days.to == last_day && !request.services.is_empty() {
                sums.add(schedule.gst, price_services(request, &part, observer)?);
            }
            if days.to == period.to {
                note_class(request, &part, gas, period, &catalogue.typical, observer);
            }
        }

        if self.plan.parts().len() > 1 {
            observer.note(Note::Split);
        }
        used.note_unused(request, gas, observer);
        observer.note(Note::Rounding);
        Ok(Outcome {
            period,
            amounts: sums.settle(catalogue.reference())?,
            sums,
            gas: gas.map(|gas| gas.total),
            estimated: used.estimated,
            provisional: used.estimated || used.is_proposed,
            is_proposed: used.is_proposed,
            is_minimum,
        })
    }
}

/// Says that a bill is a minimum, if the tariff charges for overruns on some of these days of its period.
fn note_least_overrun(tariff: &Tariff, days: Period, period: Period, observer: &mut impl Observer) -> bool {
    let overruns = tariff.charges.iter().filter(|charge| charge.on == ChargedOn::Overrun);
    let Some(run) = overruns.flat_map(|charge| charge.days_in(days)).next() else { return false };
    observer.note(Note::LeastOverrun);
    if run != period {
        observer.note(Note::SharedOverrun);
    }
    true
}

/// A meter's factors make no difference without its indexes.
#[inline]
fn note_unused_meter(request: &Request, observer: &mut impl Observer) {
    let factors = [
        (Field::HeatingValue, request.heating_value.is_some()),
        (Field::PressureFactor, request.pressure_factor.is_some()),
        (Field::Dials, request.dials.is_some()),
        (Field::MeterUnit, request.meter_unit.is_some()),
    ];
    for (field, given) in factors {
        if given && !request.has_indexes() {
            observer.note(Note::Unused(field));
        }
    }
}

/// Figures that can be priced, but are more likely mistakes.
#[inline]
fn note_unlikely_values(request: &Request, typical: &TypicalUse, observer: &mut impl Observer) {
    if request.mdq.is_some() && request.mhq > request.mdq {
        observer.note(Note::MhqAboveMdq);
    }
    for (field, given, [least, most]) in [
        (Field::HeatingValue, request.heating_value, typical.heating_value),
        (Field::PressureFactor, request.pressure_factor, typical.pressure_factor),
    ] {
        if given.is_some_and(|given| request.has_indexes() && (given < least.0 || given > most.0)) {
            observer.note(Note::Unusual(field, [least, most]));
        }
    }
}

#[inline]
fn price_services(request: &Request, part: &Part<'_>, observer: &mut impl Observer) -> Result<Exact, Error> {
    let schedule = &part.entry.schedule;
    let period = Period { from: part.period.to, ..part.period };
    let mut total = Exact::ZERO;
    for (name, count) in &request.services {
        let service = find_service(schedule, name)?;
        if *count == 0 {
            continue;
        }
        let offered_on = &service.offered_on;
        if part.tariff.is_some_and(|tariff| !offered_on.is_empty() && !offered_on.contains(&tariff.id)) {
            observer.note(Note::NotOffered(service));
        }
        if !service.reading.is_empty() {
            observer.note(Note::OfService(service));
        }
        let quantity = Exact::from(*count);
        let amount = quantity * service.rate.into();
        observer.item(&Item { schedule, period, what: Priced::Service(service), quantity, amount });
        total += amount;
    }
    Ok(total)
}

/// Notes each way in which the rates are not simply the approved prices for those days.
#[inline]
fn note_status(catalogue: &Catalogue, part: &Part<'_>, observer: &mut impl Observer) {
    let schedule = &part.entry.schedule;
    if schedule.status.is_provisional() {
        observer.note(Note::Provisional(schedule));
    }
    if !schedule.period().contains(part.period.from) || !schedule.period().contains(part.period.to) {
        observer.note(Note::OtherDates(schedule));
    }
    if part.entry.origin == Origin::Own {
        let built_in = catalogue.schedules_of(part.network).filter(|entry| entry.origin == Origin::BuiltIn);
        let days = schedule.period().overlap(part.period).unwrap_or(schedule.period());
        let overridden = |other: &&Schedule| other.period().overlap(days).is_some();
        observer.note(Note::Own(schedule, built_in.map(|entry| &entry.schedule).find(overridden)));
    }
    for text in &schedule.notes {
        observer.note(Note::FromSchedule(text));
    }
}

/// Compares a year at this rate of use with the class. An MDQ alone only caps that use.
#[inline]
fn note_class(
    request: &Request,
    part: &Part<'_>,
    gas: Option<&Gas<'_>>,
    period: Period,
    typical: &TypicalUse,
    observer: &mut impl Observer,
) {
    let Some(class) = part.tariff.and_then(|tariff| part.network.class(&tariff.id)) else { return };
    if class.domestic && gas.is_some_and(|gas| typical.is_much_for_a_home(gas.total, period.days())) {
        observer.note(Note::MuchForAHome);
    }
    if !observer.wants_class() {
        return;
    }
    let fits = |year_days: u32| match (gas, request.mdq) {
        (Some(gas), _) => class.fits_share(gas.total * year_days.into(), period.days()),
        (None, Some(mdq)) => {
            class.from_gj.is_none_or(|least| Exact::from(mdq) * year_days.into() >= least.into())
        }
        (None, None) => true,
    };
    // Finding the length of the period's own year is slow, and it seldom matters.
    let fits_any_year = (class.from_gj.is_none() || fits(DAYS_IN_A_YEAR))
        && (class.below_gj.is_none() || fits(DAYS_IN_A_YEAR + 1));
    if !fits_any_year && !fits(Period::months_from(period.from, 12).days()) {
        observer.note(Note::Misclassed(class));
    }
}

/// What the parts of a bill have used, of the request and of the schedules.
#[derive(Default)]
struct UsedInputs {
    zone: bool,
    charged_on: [bool; ChargedOn::ALL.len()],
    estimated: bool,
    is_proposed: bool,
}

impl UsedInputs {
    #[inline]
    fn add(&mut self, part: &Part<'_>) {
        self.estimated |= part.entry.schedule.status == Status::Estimated;
        self.is_proposed |= part.entry.schedule.status == Status::Proposed;
        self.zone |= part.zone.is_some();
        if let Some(tariff) = part.tariff {
            for charge in &tariff.charges {
                self.charged_on[charge.on as usize] = true;
            }
        }
    }

    #[inline]
    fn note_unused(&self, request: &Request, gas: Option<&Gas<'_>>, observer: &mut impl Observer) {
        let charges = |on: ChargedOn| self.charged_on[on as usize];
        let mut check = |field, given: bool, used: bool| {
            if given && !used {
                observer.note(Note::Unused(field));
            }
        };
        check(Field::Zone, !request.zone.is_empty(), self.zone);
        if let Some(gas) = gas {
            check(gas.field, true, charges(ChargedOn::Gas) || charges(ChargedOn::Overrun));
        }
        check(Field::Mdq, request.mdq.is_some(), charges(ChargedOn::Mdq) || charges(ChargedOn::Overrun));
        check(Field::Mhq, request.mhq.is_some(), charges(ChargedOn::Mhq));
        check(Field::Cpi, !request.cpi.is_empty(), self.estimated);
    }
}
