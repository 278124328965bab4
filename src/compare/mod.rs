//! One site's usage priced several ways, on one GST basis.

mod across;
mod classes;
mod curve;

pub use across::Across;

use crate::billing::{Item, Observer, Outcome, Part, Priced, Pricer};
use crate::catalogue::Origin;
use crate::document::Section;
use crate::tariff::{ChargedOn, GstBasis, Network, Reference, Schedule};
use crate::value::text::listed;
use crate::value::{Exact, Money};
use crate::{Catalogue, Error, Request};

/// The kinds of charge, and then services.
const COMPONENTS: usize = ChargedOn::ALL.len() + 1;

/// One pricing of the usage.
struct Case<'a> {
    reference: &'a Reference,
    basis: GstBasis,
    components: [Exact; COMPONENTS],
    /// The quantities at which a gas or MDQ rate changes.
    edges: Vec<(ChargedOn, Exact)>,
    /// The standing of its rates, if they need a label.
    labels: Vec<&'static str>,
    /// The last schedule used, with its tariff's id.
    last: Option<(Schedule, String)>,
    keep_schedule: bool,
}

impl Observer for Case<'_> {
    fn part(&mut self, part: &Part<'_>) {
        let status = part.entry.schedule.status;
        for label in [
            status.is_provisional().then(|| status.word()),
            (part.entry.origin == Origin::Own).then_some("your own"),
        ]
        .into_iter()
        .flatten()
        {
            self.labels.extend((!self.labels.contains(&label)).then_some(label));
        }
        if self.keep_schedule {
            self.last = Some((
                part.entry.schedule.clone(),
                part.tariff.map(|tariff| tariff.id.clone()).unwrap_or_default(),
            ));
        }
        self.edges.clear();
    }

    fn item(&mut self, item: &Item<'_>) {
        let mut at = COMPONENTS - 1;
        if let Priced::Row { charge, block, length, .. } = item.what {
            at = ChargedOn::ALL.iter().position(|&on| on == charge.on).unwrap_or(at);
            let per_day = if charge.on == ChargedOn::Gas {
                length / charge.days_in(item.period).iter().map(|run| run.days()).sum::<u32>().into()
            } else {
                Exact::ONE
            };
            self.edges
                .extend((!block.above.0.is_zero()).then(|| (charge.on, Exact::from(block.above) * per_day)));
        }
        self.components[at] += self.reference.restate(item.amount, item.schedule.gst, self.basis);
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
        let (base, outcome) = Self::price_with(&mut pricer, request, basis, true)?;
        Ok(Self { pricer, network: catalogue.network(&request.network)?, request, basis, base, outcome })
    }

    fn price_with(
        pricer: &mut Pricer<'a>,
        request: &Request,
        basis: GstBasis,
        keep_schedule: bool,
    ) -> Result<(Case<'a>, Outcome), Error> {
        let reference = pricer.catalogue().reference();
        let mut case = Case {
            reference,
            basis,
            components: [Exact::ZERO; COMPONENTS],
            edges: Vec::new(),
            labels: Vec::new(),
            last: None,
            keep_schedule,
        };
        pricer.price(request, &mut case).map(|outcome| (case, outcome))
    }

    fn price(&mut self, change: impl FnOnce(&mut Request)) -> Result<(Case<'a>, Money), Error> {
        let mut request = self.request.clone();
        change(&mut request);
        Self::price_with(&mut self.pricer, &request, self.basis, false)
            .map(|(case, outcome)| (case, outcome.amounts.on(self.basis)))
    }

    fn section(&self, title: &str) -> Section {
        let mut section = Section::new(format!("{title}, {}", self.basis.phrase()));
        section.warnings.extend(
            (!self.base.labels.is_empty())
                .then(|| format!("Your bill's rates are {}.", listed(&self.base.labels, "and"))),
        );
        section.notes.extend(self.base.last.as_ref().map(|(schedule, _)| {
            format!("Your bill uses {}, whose rates are for {}.", schedule.title(), schedule.period())
        }));
        section
    }
}
