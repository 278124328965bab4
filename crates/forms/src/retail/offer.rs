//! A retailer's own whole price, for a customer on that retailer's page.

use gas_tariff_model::Error;
use gas_tariff_model::value::{DAYS_IN_A_YEAR, Date, Exact, Money, Number};
use gas_tariff_pricing::Request;
use gas_tariff_pricing::catalogue::Rates;
use gas_tariff_pricing::diagnostics::Label;
use gas_tariff_report::Headline;
use gas_tariff_retail::{Customer, PastBill, Plan, Price, Share, Usage, Year};
use serde::Serialize;

use super::place::{networks_at, site_on};
use super::reader::Reader;
use super::year::YearOfGas;
use super::{Card, ShareOfBill, Typed};

const FIGURES: [&str; 6] = ["from", "to", "mj", "units", "previous_index", "current_index"];

/// What a retailer offers, and how it wants that shown.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct RetailerPlans {
    /// Its plans, with the one to show first at the start.
    pub plans: Vec<Plan>,
    /// The kind of customer that the page is for, unless it is for any.
    pub customer: Option<Customer>,
    /// Whether the network's share is shown.
    pub shows_share: bool,
}

/// The answer to "what would this plan cost me?". It serialises as the figures that a host is told.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Offer {
    /// The plan's id.
    pub plan_id: String,
    from: Date,
    to: Date,
    mj: Number,
    /// True while the gas is not the customer's own.
    example: bool,
    #[serde(flatten)]
    price: Price,
    year_inc_gst: Option<Money>,
    network: Option<Share>,
    /// The price.
    #[serde(skip)]
    pub headline: Headline,
    /// The price of a day and of a year.
    #[serde(skip)]
    pub facts: Vec<(String, String)>,
    /// The plan, with every warning.
    #[serde(skip)]
    pub card: Card,
    /// The network's share, if it is wanted.
    #[serde(skip)]
    pub share: Option<ShareOfBill>,
}

impl RetailerPlans {
    /// The plans that the customer may take today.
    pub fn offered(&self, rates: &Rates, typed: &Typed, today: Date) -> Vec<&Plan> {
        let postcode = typed.postcode(rates);
        let current = self.plans.iter().filter(|plan| plan.to.is_none_or(|last| today <= last));
        current.filter(|plan| plan.is_for(postcode.as_ref(), self.customer)).collect()
    }

    /// Whether a postcode could rule out any plan.
    pub fn depends_on_postcode(&self) -> bool {
        let lists = self.plans.iter().flat_map(|plan| [&plan.postcodes, &plan.excluded_postcodes]);
        lists.chain(self.plans.iter().map(|plan| &plan.distributors)).any(|list| !list.is_empty())
    }

    /// The plan that is chosen if it is offered, or else the first that is.
    pub fn chosen(&self, rates: &Rates, typed: &Typed, today: Date) -> Option<&Plan> {
        let offered = self.offered(rates, typed, today);
        offered.iter().find(|plan| typed.is("plan", &plan.id)).or(offered.first()).copied()
    }

    /// Prices the chosen plan for the customer's bill or, until they give one, for a typical year.
    pub fn offer(&self, rates: &Rates, typed: &Typed, today: Date) -> Result<Offer, Vec<Error>> {
        let mut reader = Reader::new(typed);
        reader.check_postcode(rates);
        let plan = self.chosen(rates, typed, today).or_else(|| {
            if self.offered(rates, &Typed::default(), today).is_empty() {
                reader.problem("plans", "No plan is on offer at present.")
            } else {
                reader.problem("postcode", "No plan is offered at that postcode.")
            }
        });
        let customer = plan.and_then(|plan| plan.customer).or(self.customer).unwrap_or(Customer::Home);
        let has_figures = FIGURES.iter().any(|id| typed.has(id));
        let bill = has_figures.then(|| reader.dates_and_gas(&rates.catalogue, customer == Customer::Home));
        let (plan, warnings) = reader.finish(plan)?;
        let asked = OfferRequest { rates, typed, plan, customer, today };
        let mut offer =
            asked.offer(bill.flatten().as_ref(), self.shows_share).map_err(|error| vec![error])?;
        offer.card.warnings.extend(warnings);
        Ok(offer)
    }
}

struct OfferRequest<'a> {
    rates: &'a Rates,
    typed: &'a Typed,
    plan: &'a Plan,
    customer: Customer,
    today: Date,
}

impl OfferRequest<'_> {
    /// The plan's own network or, if it names none, the postcode's only one. It is blank if neither is known.
    fn network(&self) -> String {
        match (self.plan.network(), &networks_at(self.rates, self.typed)[..]) {
            (Some((network, _)), _) => network.into(),
            (None, [(only, _)]) => only.clone(),
            _ => String::new(),
        }
    }

    fn share(&self, request: &Request, whole: Money) -> Result<ShareOfBill, Error> {
        let (mut request, id) = (request.clone(), self.network());
        if !id.is_empty() {
            [request.network, request.zone] = site_on(self.rates, self.typed, &id, self.today);
        }
        if let Some((_, zone)) = self.plan.network().filter(|(_, zone)| !zone.is_empty()) {
            request.zone = zone.into();
        }
        let plan = Plan { customer: Some(self.customer), ..self.plan.clone() };
        Ok(ShareOfBill::of(self.rates, &Usage::of(&self.rates.catalogue, &request)?, &plan, &id, whole))
    }

    fn offer(&self, bill: Option<&Request>, shows_share: bool) -> Result<Offer, Error> {
        let Self { rates, plan, today, .. } = *self;
        let billed = bill.map(|bill| Usage::of(&rates.catalogue, bill)).transpose()?;
        let gas = match &billed {
            Some(bill) => {
                YearOfGas::like(&[PastBill { period: bill.period, gj: bill.gj(), total: None }], today)
            }
            None => YearOfGas::typical(rates, &self.network(), self.customer, today),
        }?;
        let year = gas.year.usage(&rates.catalogue);
        let usage = billed.as_ref().unwrap_or(&year);
        let price = usage.price(plan)?;
        let (total, year_total) =
            (price.amounts.inc_gst, year.price(plan).ok().map(|one| one.amounts.inc_gst));

        let mut card = Card::of(plan, &price, rates.catalogue.reference());
        let a_day = Money::round(Exact::from(total) / usage.period.days().into())?;
        let mut facts = vec![("Average per day".to_owned(), a_day.dollars())];
        let mut headline =
            Headline::new(total.dollars(), "including GST", format!("For {}.", usage.in_words()));
        if bill.is_none() {
            headline.unit = "a year, including GST".into();
            headline.sentence =
                format!("Based on {} using {}. Enter your bill to see your own price.", gas.whose, gas.mj());
            headline.labels.push(Label::Example);
        } else if let Some(total) = year_total {
            facts.push((format!("Estimate for a year ({})", gas.mj()), total.dollars()));
            card.warnings.extend(gas.warning.clone());
        }
        // Next year's network rates are seldom out, so a typical year's share is that of the year just gone.
        let last_year = Year::even(today.add_days(-(DAYS_IN_A_YEAR as i32)), year.gj())?;
        let share = shows_share.then(|| self.share(bill.unwrap_or(&last_year.request), total)).transpose()?;
        Ok(Offer {
            plan_id: plan.id.clone(),
            from: usage.period.from,
            to: usage.period.to,
            mj: Number((usage.gj() * 1000.into()).round_trimmed(6)?),
            example: bill.is_none(),
            price,
            year_inc_gst: year_total,
            network: share.as_ref().and_then(|share| share.figure.clone()),
            headline,
            facts,
            card,
            share,
        })
    }
}
