//! Plans in order of price, and one plan's working.

use gas_tariff_model::Error;
use gas_tariff_model::value::text::count;
use gas_tariff_model::value::{Date, Exact, distinct};
use gas_tariff_pricing::diagnostics::WarningKind;
use gas_tariff_report::{Cell, Document, Section};
use serde::Serialize;

use super::check::Check;
use super::choose::distributors;
use super::plan::{Customer, Plan};
use super::price::Price;
use super::usage::Usage;
use super::working::{Working, WorkingRow};

const NOT_ADVICE: &str = "This is not advice. The government compares every offer at \
    energymadeeasy.gov.au, or for Victoria at compare.energy.vic.gov.au.";

/// A plan with its price, or with the reason that it has none.
#[derive(Debug, Clone)]
pub struct Ranked<'a> {
    /// The plan.
    pub plan: &'a Plan,
    /// Its price.
    pub price: Result<Price, Error>,
    /// A bill's total beside that price, if one was checked.
    pub check: Option<Check>,
}

impl Serialize for Ranked<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Answer<'a> {
            plan_id: &'a str,
            retailer: &'a str,
            name: &'a str,
            as_at: Option<Date>,
            distributors: &'a [String],
            #[serde(flatten)]
            price: Option<&'a Price>,
            #[serde(flatten)]
            check: Option<&'a Check>,
            #[serde(skip_serializing_if = "Option::is_none")]
            error: Option<&'a Error>,
            conditions: Vec<String>,
            credits: &'a [String],
            fees: &'a [String],
        }
        let Plan { id, retailer, name, as_at, distributors, credits, fees, .. } = self.plan;
        let (price, check, error) =
            (self.price.as_ref().ok(), self.check.as_ref(), self.price.as_ref().err());
        let conditions = self.plan.all_conditions();
        Answer {
            plan_id: id,
            retailer,
            name,
            as_at: *as_at,
            distributors,
            price,
            check,
            error,
            conditions,
            credits,
            fees,
        }
        .serialize(serializer)
    }
}

/// Plans, cheapest first. Those that cannot be priced come last.
pub struct Ranking<'a> {
    /// The plans.
    pub plans: Vec<Ranked<'a>>,
    usage: Usage<'a>,
}

impl<'a> Usage<'a> {
    /// Prices each plan.
    pub fn rank(&self, plans: impl IntoIterator<Item = &'a Plan>) -> Ranking<'a> {
        let ranked = |plan| Ranked { plan, price: self.price(plan), check: None };
        let mut plans: Vec<_> = plans.into_iter().map(ranked).collect();
        plans.sort_by_key(|one| {
            let price = one.price.as_ref().ok();
            (price.is_none(), price.map(|price| price.amounts.inc_gst), &one.plan.id)
        });
        Ranking { plans, usage: self.clone() }
    }

    fn share_section(&self, plan: &Plan, price: &Price) -> Option<Section> {
        let mut section = Section::new("The network's share");
        match self.network_share(plan)? {
            Ok(share) => {
                let network = self.catalogue.network(&share.request.network).ok()?;
                let tariff = network.tariff_name(&share.request.tariff);
                section.fact("Network", format!("{}, {tariff}", network.name));
                let label = share.label.map_or(String::new(), |label| format!(" ({label})"));
                section.warnings.extend(share.warning);
                section.fact(&format!("Including GST{label}"), share.inc_gst);
                let percent =
                    (Exact::from(share.inc_gst) * 100.into()).quotient_to(price.amounts.inc_gst.into(), 0);
                section.fact(&format!("Share of the price{label}"), percent.ok().map(Cell::Percent));
            }
            Err(error) => section.note(format!("The network's share is not known. {error}")),
        }
        Some(section)
    }
}

fn working_row(WorkingRow { label, charged, amount }: WorkingRow) -> Vec<Cell> {
    let [quantity, unit, cents] = match charged {
        Some((quantity, unit, cents)) => [quantity.into(), unit.into(), cents.into()],
        None => [Cell::Empty, Cell::Empty, Cell::Empty],
    };
    vec![label.into(), quantity, unit, cents, amount.into()]
}

fn verdict(check: &Check) -> Section {
    let mut section = Section::new("Your bill");
    section.fact("Answer", check.verdict() + ".");
    section.fact("Billed", check.billed);
    for cause in &check.causes {
        section.fact(if check.agrees && !check.is_doubtful { "Because" } else { "Likely cause" }, cause);
    }
    if !check.agrees && check.causes.is_empty() {
        section.note(Check::OTHER_CAUSES);
    }
    section.note(format!("Rounding on a bill can explain up to {}.", check.allowance.dollars()));
    section
}

impl Ranking<'_> {
    /// A table of the plans or, if there is only one, its working.
    pub fn document(&self) -> Document {
        let mut sections = match &self.plans[..] {
            [Ranked { plan, price: Ok(price), check }] => {
                check.iter().map(verdict).chain(self.one_plan(plan, price)).collect()
            }
            _ => vec![self.table(), self.not_priced()],
        };
        sections.retain(|section| {
            section.table.is_some() || !section.facts.is_empty() || !section.notes.is_empty()
        });
        Document::new(sections)
    }

    fn one_plan(&self, plan: &Plan, price: &Price) -> Vec<Section> {
        let mut section = Section::new(plan.title());
        section.warnings = WarningKind::SourceNote.each(&price.notes);
        section.fact("For", self.usage.in_words());
        section.fact("Including GST", price.amounts.inc_gst);
        if price.inc_gst_if_conditions_met != price.amounts.inc_gst {
            section.fact("If you meet the conditions", price.inc_gst_if_conditions_met);
        }
        if let Some(day) = plan.as_at {
            section.fact("Rates as at", day);
        }
        let mut working = Section::new(format!("The working, {}", plan.gst.phrase()));
        let Working { rows, sums } = price.working(plan);
        let sums =
            sums.into_iter().map(|(label, amount)| WorkingRow { label: label.into(), charged: None, amount });
        let rows = rows.into_iter().chain(sums).map(working_row);
        working.rows(&["Charge", "Quantity", "Unit", "Cents each", "Amount"], rows);
        let list = |title: &str, notes: Vec<String>| Section { notes, ..Section::new(title) };
        let terms = [
            list("Conditions", plan.all_conditions()),
            list("Credits and extras, not in the price", plan.credits.clone()),
            list("Fees, not in the price", plan.fees.clone()),
        ];
        [section, working].into_iter().chain(self.usage.share_section(plan, price)).chain(terms).collect()
    }

    fn table(&self) -> Section {
        let mut section = Section::new("Plans, cheapest first");
        let priced = || self.plans.iter().filter_map(|one| Some((one.plan, one.price.as_ref().ok()?)));
        let row = |(plan, price): (&Plan, &Price)| {
            let if_met =
                Some(price.inc_gst_if_conditions_met).filter(|&total| total != price.amounts.inc_gst);
            let marks = [
                (plan.customer == Some(Customer::Business), "business"),
                (!plan.all_conditions().is_empty(), "conditions"),
                (!plan.credits.is_empty(), "credits"),
                (!price.notes.is_empty(), "note"),
            ];
            let marks: Vec<_> = marks.into_iter().filter(|(has, _)| *has).map(|(_, mark)| mark).collect();
            vec![
                (&plan.id).into(),
                price.amounts.inc_gst.into(),
                if_met.into(),
                marks.join(", ").into(),
                plan.title().into(),
                plan.distributors.join(", ").into(),
            ]
        };
        section.fact("For", self.usage.in_words());
        section.rows(
            &["Plan", "Inc GST", "If conditions are met", "Note", "Name", "Distributor"],
            priced().map(row),
        );
        let plans: Vec<_> = priced().map(|(plan, _)| plan).collect();
        if distributors(&plans).len() > 1 {
            section.warn(
                WarningKind::Input,
                "These plans are for several distributors, but you can only take a plan for your own \
                 distributor.",
            );
        }
        let dates = || priced().filter_map(|(plan, _)| plan.as_at);
        if let Some((oldest, newest)) = dates().min().zip(dates().max()) {
            section.fact("Rates as at", distinct([oldest.long(), newest.long()]).join(" to "));
        }
        let undated = plans.len() - dates().count();
        if undated > 0 {
            let message = format!("The rates of {} have no date.", count(undated, "plan"));
            section.warn(WarningKind::Assumption, message);
        }
        section.note("One-off credits, and fees that not everyone pays, are not in the prices.");
        section.note("Not every plan is offered at every address. Ask the retailer.");
        section.note(NOT_ADVICE);
        section
    }

    fn not_priced(&self) -> Section {
        let mut section = Section::new("Not priced");
        for Ranked { plan, price, .. } in &self.plans {
            if let Err(error) = price {
                section.note(format!("{}: {error}", plan.id));
            }
        }
        section
    }
}
