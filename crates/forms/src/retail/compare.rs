//! The plans on offer at a postcode, in order of a year's cost.

use gas_tariff_model::Error;
use gas_tariff_model::value::text::count;
use gas_tariff_model::value::{Date, Money, distinct};
use gas_tariff_pricing::catalogue::Rates;
use gas_tariff_pricing::diagnostics::{Label, Warning, WarningKind};
use gas_tariff_report::Headline;
use gas_tariff_retail::{Plan, Postcode, Price, RULES, Ranked, distributors};

use super::reader::Reader;
use super::year::YearOfGas;
use super::{Card, Typed};

const EXAMPLES: &str = "This site does not have the current plans. These are a few older examples, so they \
    do not show what is cheapest today.";
const OTHER_DISTRIBUTOR: &str =
    "Another distributor may also serve this postcode, so check the name on your bill.";
const SEVERAL_DISTRIBUTORS: &str = "These plans are for several distributors, and you can only choose a plan \
    for your own. Your bill names your distributor, usually beside the phone number for faults and \
    emergencies.";
const PAST_PRICES: &str = "What you pay now is estimated from the totals on your bills, so it misses any \
    price change since then. Enter the rates on your bill for a closer figure.";

/// Where some plans came from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Source {
    /// The site's host published them.
    Site,
    /// The visitor opened them.
    Files,
    /// They are the built-in examples.
    Examples,
}

/// The plans to choose among.
#[derive(Debug, Clone, PartialEq)]
pub struct Market {
    /// Those of any postcode and customer.
    pub plans: Vec<Plan>,
    /// Where they came from.
    pub source: Source,
}

/// The answer to "which plan would cost me least?".
#[derive(Debug, Clone, PartialEq)]
pub struct Comparison {
    /// The cheapest plan, if any can be priced.
    pub headline: Headline,
    /// The gas, what the customer pays now, and the date of the plans.
    pub facts: Vec<(String, String)>,
    /// The warnings to show with it.
    pub warnings: Vec<Warning>,
    /// The cheapest plans, in order.
    pub cards: Vec<Card>,
    /// How many plans have a price.
    pub priced: usize,
    /// Each plan that has none, with the reason.
    pub not_priced: Vec<String>,
    /// The assumptions behind the answer.
    pub notes: Vec<String>,
}

/// A plan's id is its retailer's own, so two retailers may share one.
fn key(plan: &Plan) -> String {
    format!("{} {}", plan.id, plan.retailer).trim().into()
}

fn against(total: Money, now: Money) -> String {
    let way = if total < now { "less" } else { "more" };
    if total == now {
        "The same as you pay now".into()
    } else {
        format!("{} {way} than you pay now", (total - now).abs().dollars())
    }
}

impl Market {
    fn at(&self, rates: &Rates, typed: &Typed) -> Vec<&Plan> {
        let Some(postcode) = typed.postcode(rates) else { return Vec::new() };
        self.plans.iter().filter(|plan| plan.is_for(Some(&postcode), Some(typed.customer()))).collect()
    }

    /// The value and the name of each distributor that has plans at the postcode. With several, the
    /// customer must choose one, or "any".
    pub fn distributors(&self, rates: &Rates, typed: &Typed) -> Vec<(String, String)> {
        distributors(&self.at(rates, typed))
    }

    /// The plans at the postcode, in the chosen distributor's area if that is one of theirs.
    fn offered(&self, rates: &Rates, typed: &Typed) -> Vec<&Plan> {
        let (mut plans, chosen) = (self.at(rates, typed), typed.get("distributor"));
        if distributors(&plans).iter().any(|(key, _)| key == chosen) {
            plans.retain(|plan| plan.is_in(chosen));
        }
        plans
    }

    /// The value and the name of each plan that the customer may be on.
    pub fn menu(&self, rates: &Rates, typed: &Typed) -> Vec<(String, String)> {
        let item = |plan: &Plan| (key(plan), format!("{} ({})", plan.title(), plan.id));
        let mut items: Vec<_> = self.offered(rates, typed).into_iter().map(item).collect();
        items.sort_by(|one, other| one.1.cmp(&other.1));
        items
    }

    /// Asks for the distributor if the plans are for several, and warns if it is not known.
    fn settle_distributor(&self, reader: &mut Reader<'_>, rates: &Rates, postcode: &Postcode) {
        let (all, typed) = (self.distributors(rates, reader.typed), reader.typed);
        match &all[..] {
            [(_, only)] if distinct(&postcode.networks).len() > 1 => {
                let message = format!("These plans are for {only}. {OTHER_DISTRIBUTOR}");
                reader.warn(WarningKind::Assumption, message);
            }
            [] | [_] => {}
            _ if typed.is("distributor", "any") => reader.warn(WarningKind::Assumption, SEVERAL_DISTRIBUTORS),
            _ if all.iter().any(|(key, _)| typed.is("distributor", key)) => {}
            _ => drop(reader.missing::<()>(
                "distributor",
                "Choose your distributor. Prices differ between distributors.",
            )),
        }
    }

    /// Ranks the plans for a form, with a card for each of the first `shown`.
    pub fn compare(
        &self,
        rates: &Rates,
        typed: &Typed,
        today: Date,
        shown: usize,
    ) -> Result<Comparison, Vec<Error>> {
        let mut reader = Reader::new(typed);
        let postcode = reader.required("postcode", |text| Postcode::new(text, &rates.places));
        let plans = self.offered(rates, typed);
        let mut network = plans.iter().find_map(|plan| plan.network()).map(|(network, _)| network);
        if let Some(postcode) = &postcode {
            self.settle_distributor(&mut reader, rates, postcode);
            network = network.or(postcode.networks.first().map(String::as_str));
        }
        let gas = reader.year(rates, network.unwrap_or(""), today);
        let cost = reader.current_cost(rates, &plans, gas.as_ref());
        let (gas, warnings) = reader.finish(gas)?;
        let mut comparison = self.rank(rates, &plans, &gas, cost, today, shown);
        comparison.warnings.extend(warnings);
        comparison.notes.extend(cost.filter(|_| typed.is("now_mode", "bills")).map(|_| PAST_PRICES.into()));
        Ok(comparison)
    }

    fn rank(
        &self,
        rates: &Rates,
        plans: &[&Plan],
        gas: &YearOfGas,
        now: Option<Money>,
        today: Date,
        shown: usize,
    ) -> Comparison {
        let usage = gas.year.usage(&rates.catalogue);
        let ranking = usage.rank(plans.iter().copied());
        let (mut priced, mut not_priced) = (Vec::new(), Vec::new());
        for Ranked { plan, price, .. } in &ranking.plans {
            let mut refuse = |why| not_priced.push(format!("{} ({}): {why}", plan.title(), plan.id));
            match (plan.to.filter(|&last| last < today && self.source != Source::Examples), price) {
                (Some(last), _) => refuse(format!("It was last offered on {}.", last.long())),
                (_, Err(error)) => refuse(error.to_string()),
                (_, Ok(price)) => priced.push((*plan, price)),
            }
        }
        let card = |&(plan, price): &(&Plan, &Price)| Card {
            against_now: now.map(|now| against(price.amounts.inc_gst, now)),
            ..Card::of(plan, price, rates.catalogue.reference())
        };
        let mut comparison = Comparison {
            headline: self.headline(&priced, gas, now),
            facts: vec![("Gas per year".into(), gas.mj())],
            warnings: Vec::from_iter(
                (self.source == Source::Examples && !self.plans.is_empty())
                    .then(|| WarningKind::Rates.says(EXAMPLES)),
            ),
            cards: priced.iter().take(shown).map(card).collect(),
            priced: priced.len(),
            not_priced,
            notes: vec![format!("Each price is for {}, if its rates do not change.", usage.in_words())],
        };
        comparison.facts.extend(now.map(|now| ("You pay now, per year".into(), now.dollars())));
        if priced.is_empty() {
            return Comparison { facts: Vec::new(), notes: Vec::new(), ..comparison };
        }
        let is_unplaced =
            |(plan, _): &&(&Plan, _)| plan.postcodes.is_empty() && !plan.distributors.is_empty();
        let unplaced = priced.iter().filter(is_unplaced).count();
        if unplaced > 0 && self.source != Source::Examples {
            comparison.warnings.push(WarningKind::Assumption.says(format!(
                "No postcodes are listed for {}, which may be priced for another part of the network. \
                 Ask the retailer for the rates at your address.",
                count(unplaced, "plan")
            )));
        }
        comparison.date(&priced, today, self.source);
        comparison.warnings.extend(gas.warning.clone());
        comparison.notes.extend(gas.note.map(String::from));
        comparison
    }

    fn headline(&self, priced: &[(&Plan, &Price)], gas: &YearOfGas, now: Option<Money>) -> Headline {
        let Some((plan, price)) = priced.first() else {
            let sentence = match self.source {
                Source::Site => {
                    "This site has no plan that can be priced for that postcode and type of property."
                }
                Source::Files => {
                    "Your files have no plan that can be priced for that postcode and type of property."
                }
                Source::Examples if self.plans.is_empty() => "This site has not published any retail plans.",
                Source::Examples => "None of the examples is for that postcode and type of property.",
            };
            return Headline::new("No plans to compare", "", sentence);
        };
        let total = price.amounts.inc_gst;
        let mut sentence = match priced.len() {
            1 => format!("For {}, the only plan here is {}.", gas.whose, plan.title()),
            all => format!("For {}, the cheapest of {} is {}.", gas.whose, count(all, "plan"), plan.title()),
        };
        sentence.extend(now.map(|now| format!(" {}.", against(total, now))));
        if !plan.conditions.is_empty() {
            sentence += " This plan has conditions, listed below.";
        }
        let mut headline = Headline::new(total.dollars(), "a year, including GST", sentence);
        let of_plans = (self.source == Source::Examples).then_some(Label::Example);
        headline.labels = distinct(of_plans.into_iter().chain(gas.label.clone()));
        headline
    }
}

impl Reader<'_> {
    /// What the customer pays now for the year's gas. Its boxes are read even if the gas is not known.
    fn current_cost(&mut self, rates: &Rates, plans: &[&Plan], gas: Option<&YearOfGas>) -> Option<Money> {
        let (id, plan) = match self.typed.get("now_mode") {
            "bills" => return gas?.year.cost,
            "rates" => ("daily", &self.current_prices()?),
            "plan" => match plans.iter().find(|plan| self.typed.is("plan", &key(plan))) {
                Some(&plan) => ("plan", plan),
                None => return self.missing("plan", "Choose your plan, or enter its rates."),
            },
            _ => return None,
        };
        Some(self.record(id, gas?.year.usage(&rates.catalogue).price(plan))?.amounts.inc_gst)
    }
}

impl Comparison {
    /// Says when the plans were current, and warns if that is long ago or is not known.
    fn date(&mut self, priced: &[(&Plan, &Price)], today: Date, source: Source) {
        let dates = || priced.iter().filter_map(|(plan, _)| plan.as_at);
        if let Some((oldest, newest)) = dates().min().zip(dates().max()) {
            self.facts.push(("Plans as at".into(), distinct([oldest.long(), newest.long()]).join(" to ")));
        }
        let stale = dates().filter(|&day| today.days_since(day) > RULES.stale_days).count();
        if stale > 0 && source != Source::Examples {
            self.warnings.push(WarningKind::Rates.says(format!(
                "The rates of {} are more than {} days old, and may have changed.",
                count(stale, "plan"),
                RULES.stale_days
            )));
        }
        let undated = priced.len() - dates().count();
        if undated > 0 {
            let message = format!("No date is given for the rates of {}.", count(undated, "plan"));
            self.warnings.push(WarningKind::Rates.says(message));
        }
    }
}
