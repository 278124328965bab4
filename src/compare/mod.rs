//! One site's usage priced several ways, on one GST basis.

mod across;
mod classes;
mod curve;

pub use across::Across;

use crate::billing::{Item, Observer, Outcome, Part, Priced, Pricer};
use crate::catalogue::Origin;
use crate::document::Section;
use crate::error::error_kinds;
use crate::subject::Field;
use crate::tariff::{ChargedOn, GstBasis, Network, Reference, Schedule};
use crate::value::text::listed;
use crate::value::{Exact, Money, distinct};
use crate::{Catalogue, Error, Request};

error_kinds! {
    enum CompareError {
        NoTariff => MissingField, Field::Tariff, "Choose a tariff, to see how its cost grows.";
        NoClasses { network: String } => InvalidValue, Field::Network,
            "No classes are on record for {network}. Compare across tariffs instead.";
    }
}

/// One pricing of the usage.
struct Case<'a> {
    reference: &'a Reference,
    basis: GstBasis,
    /// Each kind of charge, with `None` for a service, and its amount.
    items: Vec<(Option<ChargedOn>, Exact)>,
    /// The quantities at which a gas or MDQ rate changes, in the last schedule. Gas is for each day.
    edges: Vec<(ChargedOn, Exact)>,
    /// The standing of its rates, if they need a label.
    labels: Vec<&'static str>,
    /// The last schedule used, and its tariff's id.
    schedule: Option<Schedule>,
    tariff: String,
}

impl<'a> Case<'a> {
    fn price(pricer: &mut Pricer<'a>, request: &Request, basis: GstBasis) -> Result<(Self, Outcome), Error> {
        let mut case = Self {
            reference: pricer.catalogue().reference(),
            basis,
            items: Vec::new(),
            edges: Vec::new(),
            labels: Vec::new(),
            schedule: None,
            tariff: String::new(),
        };
        let outcome = pricer.price(request, &mut case)?;
        case.labels = distinct(case.labels);
        Ok((case, outcome))
    }

    fn amount(&self, component: Option<ChargedOn>) -> Exact {
        self.items.iter().filter(|(on, _)| *on == component).map(|&(_, amount)| amount).sum()
    }
}

impl Observer for Case<'_> {
    fn part(&mut self, part: &Part<'_>) {
        let schedule = &part.entry.schedule;
        if schedule.status.is_provisional() {
            self.labels.push(schedule.status.word());
        }
        if part.entry.origin == Origin::Own {
            self.labels.push("your own");
        }
        if let Some(tariff) = part.tariff {
            self.tariff.clone_from(&tariff.id);
        }
        self.schedule = Some(schedule.clone());
        self.edges.clear();
    }

    fn item(&mut self, item: &Item<'_>) {
        let amount = self.reference.restate(item.amount, item.schedule.gst, self.basis);
        let Priced::Row { charge, block, length, .. } = item.what else {
            self.items.push((None, amount));
            return;
        };
        self.items.push((Some(charge.on), amount));
        let mut edge = Exact::from(block.above);
        if charge.on == ChargedOn::Gas {
            let days: u32 = charge.days_in(item.period).iter().map(|run| run.days()).sum();
            edge = edge * (length / days.into());
        }
        if !edge.is_zero() {
            self.edges.push((charge.on, edge));
        }
    }
}

/// Compares one request with variants of itself.
pub struct Comparison<'a> {
    pricer: Pricer<'a>,
    network: &'a Network,
    request: &'a Request,
    basis: GstBasis,
    base: Case<'a>,
    outcome: Outcome,
}

impl<'a> Comparison<'a> {
    /// Prices the request that the others are compared with.
    pub fn new(catalogue: &'a Catalogue, request: &'a Request, basis: GstBasis) -> Result<Self, Error> {
        let mut pricer = Pricer::new(catalogue);
        let (base, outcome) = Case::price(&mut pricer, request, basis)?;
        Ok(Self { pricer, network: catalogue.network(&request.network)?, request, basis, base, outcome })
    }

    fn price(&mut self, request: &Request) -> Result<(Case<'a>, Money), Error> {
        let (case, outcome) = Case::price(&mut self.pricer, request, self.basis)?;
        Ok((case, outcome.amounts.on(self.basis)))
    }

    fn schedule(&self) -> &Schedule {
        self.base.schedule.as_ref().expect("every bill has a part")
    }

    fn section(&self, title: &str) -> Section {
        let mut section = Section::new(format!("{title}, {}", self.basis.phrase()));
        if !self.base.labels.is_empty() {
            section.warn(format!("Your bill's rates are {}.", listed(&self.base.labels, "and")));
        }
        let schedule = self.schedule();
        section.note(format!(
            "Your bill uses {}, whose rates are for {}.",
            schedule.title(),
            schedule.period()
        ));
        section
    }
}
