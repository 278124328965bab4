//! The one pricing path.

use super::charges::Haulage;
use super::gas::Gas;
use super::plan::Plan;
use super::select::find_service;
use super::{Amounts, Item, Note, Priced, Sums, charged_period, find_tariff};
use crate::catalogue::{Catalogue, Entry, Origin};
use crate::request::Field;
use crate::tariff::{ChargedOn, Network, Schedule, Status, Tariff};
use crate::value::{Exact, Period};
use crate::{Error, ErrorCode, Request};

const DAYS_IN_A_YEAR: u32 = 365;

/// Is told each step of a bill as it is priced. `()` is the observer that wants only the totals.
pub trait Observer {
    /// A run of days with one schedule is about to be priced.
    fn part(&mut self, _part: &Part<'_>) {}
    /// A row or a service has been priced.
    fn item(&mut self, _item: &Item<'_>) {}
    /// There is something to say. The same note may come more than once.
    fn note(&mut self, _note: Note<'_>) {}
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
}

/// Prices requests against a catalogue. Reused, it allocates nothing and estimates each year once.
pub struct Pricer<'c> {
    catalogue: &'c Catalogue,
    plan: Plan<'c>,
}

impl<'c> Pricer<'c> {
    /// A pricer for these schedules.
    pub fn new(catalogue: &'c Catalogue) -> Self {
        Self { catalogue, plan: Plan::default() }
    }

    /// The schedules that it prices with.
    pub fn catalogue(&self) -> &'c Catalogue {
        self.catalogue
    }

    /// Prices a request, telling `observer` each step.
    pub fn price(&mut self, request: &Request, observer: &mut impl Observer) -> Result<Outcome, Error> {
        let catalogue = self.catalogue;
        let network = catalogue.network(&request.network)?;
        let services_only = request.tariff.is_empty();
        if services_only && request.services.is_empty() {
            return Err(missing_tariff(catalogue, network));
        }
        let period = charged_period(request)?;
        if request.previous_read_date.is_some() {
            observer.note(Note::ReadDates);
        }
        let gas = Gas::of(request, period, catalogue.reference(), observer)?;
        // Services are priced by the schedule of the last day, so alone they need no other.
        self.plan.make(
            catalogue,
            network,
            request,
            if services_only { Period { from: period.to, ..period } } else { period },
        )?;

        let (mut sums, mut used) = (Sums::default(), Used::default());
        let (mut estimated, mut provisional) = (false, false);
        let count = self.plan.parts().len();
        for (index, (days, entry)) in self.plan.parts().enumerate() {
            let schedule = &entry.schedule;
            let found = if services_only {
                None
            } else {
                Some(find_tariff(network, schedule, &request.tariff, &request.zone)?)
            };
            let part = Part {
                period: days,
                network,
                entry,
                tariff: found.map(|found| found.0),
                zone: found.and_then(|found| found.1),
            };
            observer.part(&part);
            note_standing(catalogue, &part, observer);
            estimated |= schedule.status == Status::Estimated;
            provisional |= schedule.status.is_provisional();

            if let Some(tariff) = part.tariff {
                used.add(tariff);
                sums.add(
                    schedule.gst,
                    Haulage { request, gas: gas.as_ref(), schedule, tariff, period: days }.price(observer)?,
                );
            }
            if index + 1 == count {
                sums.add(schedule.gst, price_services(request, &part, observer)?);
                note_class(request, &part, gas.as_ref(), period, observer);
            }
        }

        if count > 1 {
            observer.note(Note::Split);
        }
        used.note_the_rest(request, gas.as_ref(), estimated, observer);
        observer.note(Note::Rounding);
        Ok(Outcome {
            period,
            amounts: sums.settle(catalogue.reference())?,
            sums,
            gas: gas.map(|gas| gas.total),
            estimated,
            provisional,
        })
    }
}

#[inline]
fn price_services(request: &Request, part: &Part<'_>, observer: &mut impl Observer) -> Result<Exact, Error> {
    let (schedule, mut total) = (&part.entry.schedule, Exact::ZERO);
    for (name, count) in &request.services {
        let service = find_service(schedule, name)?;
        if *count == 0 {
            continue;
        }
        if part
            .tariff
            .is_some_and(|tariff| !service.offered_on.is_empty() && !service.offered_on.contains(&tariff.id))
        {
            observer.note(Note::NotOffered(service));
        }
        if !service.reading.is_empty() {
            observer.note(Note::OfService(service));
        }
        let (quantity, period) = (Exact::from(*count), Period { from: part.period.to, ..part.period });
        let amount = quantity * service.rate.into();
        observer.item(&Item { schedule, period, what: Priced::Service(service), quantity, amount });
        total += amount;
    }
    Ok(total)
}

/// Says whatever would stop a reader taking the rates for the approved prices of those days.
#[inline]
fn note_standing(catalogue: &Catalogue, part: &Part<'_>, observer: &mut impl Observer) {
    let schedule = &part.entry.schedule;
    if schedule.status.is_provisional() {
        observer.note(Note::Provisional(schedule));
    }
    if !schedule.period().contains(part.period.from) || !schedule.period().contains(part.period.to) {
        observer.note(Note::OtherDates(schedule));
    }
    if part.entry.origin == Origin::Own {
        let shipped = catalogue.schedules_of(part.network).filter(|entry| entry.origin == Origin::Shipped);
        let days = schedule.period().overlap(part.period).unwrap_or(schedule.period());
        let overridden = |other: &&Schedule| other.period().overlap(days).is_some();
        observer.note(Note::Own(schedule, shipped.map(|entry| &entry.schedule).find(overridden)));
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
    observer: &mut impl Observer,
) {
    let Some(class) = part.tariff.and_then(|tariff| part.network.class(&tariff.id)) else { return };
    let fits = match (gas, request.mdq) {
        (Some(gas), _) => class.fits(gas.total * Exact::ratio(DAYS_IN_A_YEAR, period.days())),
        (None, Some(mdq)) => {
            class.from_gj.is_none_or(|least| Exact::from(mdq) * DAYS_IN_A_YEAR.into() >= least.into())
        }
        (None, None) => true,
    };
    if !fits {
        observer.note(Note::Misclassed(class));
    }
}

/// The request's quantities that some tariff has charged on.
#[derive(Default)]
struct Used {
    zone: bool,
    on: [bool; ChargedOn::ALL.len()],
}

impl Used {
    #[inline]
    fn add(&mut self, tariff: &Tariff) {
        self.zone |= !tariff.zones.is_empty();
        for charge in &tariff.charges {
            self.on[charge.on as usize] = true;
        }
    }

    #[inline]
    fn note_the_rest(
        &self,
        request: &Request,
        gas: Option<&Gas<'_>>,
        estimated: bool,
        observer: &mut impl Observer,
    ) {
        let on = |on: ChargedOn| self.on[on as usize];
        let mut unused = |field, unused: bool| {
            if unused {
                observer.note(Note::Unused(field));
            }
        };
        unused(Field::Zone, !request.zone.is_empty() && !self.zone);
        if let Some(gas) = gas {
            unused(gas.field, !(on(ChargedOn::Gas) || (on(ChargedOn::Overrun) && gas.daily.is_some())));
        }
        unused(Field::Mdq, request.mdq.is_some() && !on(ChargedOn::Mdq) && !on(ChargedOn::Overrun));
        unused(Field::Mhq, request.mhq.is_some() && !on(ChargedOn::Mhq));
        unused(Field::Cpi, !request.cpi.is_empty() && !estimated);
    }
}

#[cold]
fn missing_tariff(catalogue: &Catalogue, network: &Network) -> Error {
    let ids =
        catalogue.schedules_of(network).next().map_or_else(Vec::new, |entry| entry.schedule.tariff_ids());
    let ids = crate::value::text::listed(ids, "or");
    Field::Tariff.error(
        ErrorCode::MissingField,
        format!("Give a tariff ({ids}), or at least one service to price alone."),
    )
}
