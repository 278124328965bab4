//! One site's usage priced several ways, on one GST basis.

mod across;
mod classes;
mod curve;

pub use across::Across;
use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::{ChargedOn, GstBasis, Network, Reference, Schedule};
use gas_tariff_model::value::{Exact, Money, distinct};
use gas_tariff_model::{Error, error_kinds};
use gas_tariff_pricing::billing::{Item, Note, Observer, Outcome, Part, Priced, Pricer, RatesUsed};
use gas_tariff_pricing::catalogue::Origin;
use gas_tariff_pricing::diagnostics::{Label, WarningKind};
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_report::{Headline, Section};

error_kinds! {
    enum CompareError {
        NoTariff => MissingField, Field::Tariff, "Choose a tariff to see how the cost changes with usage.";
        NoClasses { network: String } => InvalidValue, Field::Network,
            "We have no tariff classes for {network}. Compare across tariffs instead.";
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
    /// What must be said about its rates, in brackets after a row's name.
    caveats: Vec<&'static str>,
    rates_used: RatesUsed,
    /// True if the usage does not look like the tariff's class.
    is_misclassed: bool,
    is_minimum: bool,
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
            caveats: Vec::new(),
            rates_used: RatesUsed::default(),
            is_misclassed: false,
            is_minimum: false,
            schedule: None,
            tariff: String::new(),
        };
        let outcome = pricer.price(request, &mut case)?;
        case.is_minimum = outcome.is_minimum;
        case.caveats.extend(outcome.is_minimum.then_some("minimum"));
        case.caveats = distinct(case.caveats);
        Ok((case, outcome))
    }

    fn amount(&self, component: Option<ChargedOn>) -> Exact {
        self.items.iter().filter(|(on, _)| *on == component).map(|&(_, amount)| amount).sum()
    }
}

impl Observer for Case<'_> {
    fn part(&mut self, part: &Part<'_>) {
        let schedule = &part.entry.schedule;
        self.rates_used.add_part(part);
        if schedule.status.is_provisional() {
            self.caveats.push(schedule.status.word());
        }
        if part.entry.origin == Origin::Own {
            self.caveats.push("your own");
        }
        if let Some(tariff) = part.tariff {
            self.tariff.clone_from(&tariff.id);
        }
        self.schedule = Some(schedule.clone());
        self.edges.clear();
    }

    fn note(&mut self, note: Note<'_>) {
        self.is_misclassed |= matches!(note, Note::Misclassed(_));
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
    /// True if the site is known to be one home.
    is_home: bool,
}

impl<'a> Comparison<'a> {
    /// Prices the request that the others are compared with. `is_home` is true if the visitor has said that
    /// the site is one home.
    pub fn new(
        catalogue: &'a Catalogue,
        request: &'a Request,
        basis: GstBasis,
        is_home: bool,
    ) -> Result<Self, Error> {
        let mut pricer = Pricer::new(catalogue);
        let (base, outcome) = Case::price(&mut pricer, request, basis)?;
        let network = catalogue.network(&request.network)?;
        let is_home = is_home || network.class(&base.tariff).is_some_and(|class| class.domestic);
        Ok(Self { pricer, network, request, basis, base, outcome, is_home })
    }

    fn own_total(&self) -> Money {
        self.outcome.amounts.on(self.basis)
    }

    /// Its section's title has the GST basis.
    fn headline(&self, figure: String, sentence: String) -> Headline {
        let mut headline = Headline::new(figure, "", sentence);
        headline.labels.extend(self.base.rates_used.label(None));
        headline.labels.extend(self.base.is_minimum.then_some(Label::Minimum));
        headline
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
        section.warnings.extend(self.base.rates_used.warning());
        if self.base.is_minimum {
            section.warn(WarningKind::Assumption, Note::LeastOverrun.to_string());
        }
        let used = self
            .base
            .rates_used
            .periods()
            .map(|(year, days)| format!("the {year} rates, which are for {days}"));
        section.note(format!("Your bill uses {}.", Vec::from_iter(used).join(", and ")));
        section
    }
}
