//! Whether the figures that someone copies from their bill add up.

use gas_tariff_model::Error;
use gas_tariff_model::value::text::capitalised;
use gas_tariff_model::value::{Date, Exact, Money};
use gas_tariff_pricing::Request;
use gas_tariff_pricing::catalogue::Rates;
use gas_tariff_pricing::diagnostics::Warning;
use gas_tariff_report::Headline;
use gas_tariff_retail::{Check, Customer, Extra, Plan, Usage};

use super::place::{networks_at, site_on};
use super::prices::{Billed, Change};
use super::reader::{Reader, money};
use super::{Lines, ShareOfBill, Typed};

/// Each box's id, its name in a sentence, and whether it comes off the total.
const EXTRAS: [(&str, &str, bool); 3] =
    [("concession", "the concession", true), ("credits", "the credits", true), ("fees", "the fees", false)];
const LIMITS_OF_CHECK: &str = "This checks the bill's arithmetic. It cannot tell whether the meter was read \
    correctly, or whether these are the rates that you agreed to.";
const EVEN_GAS: &str = "The gas is split between the old and new prices in proportion to the days.";
const OTHER_SPLIT: &str = "The bill may split the gas differently between its old and new prices. To be \
    sure, enter the gas charged at the old prices.";

/// The answer to "does my bill add up?".
#[derive(Debug, Clone, PartialEq)]
pub struct BillCheck {
    /// Whether the bill is certainly wrong, if its figures were copied correctly.
    pub is_wrong: bool,
    /// The answer.
    pub headline: Headline,
    /// Each change that would give the bill's total or, if none would, what to look for.
    pub causes: Vec<String>,
    /// The heading of the causes.
    pub causes_title: &'static str,
    /// Figures that look mistyped.
    pub warnings: Vec<Warning>,
    /// The working's title.
    pub basis: String,
    /// The working, down to the bill's own total.
    pub lines: Lines,
    /// The network's share.
    pub share: ShareOfBill,
    /// The assumptions behind the answer.
    pub notes: Vec<String>,
    /// The fragment of a link that compares plans with this bill.
    pub to_compare: String,
}

struct Figures {
    request: Request,
    plan: Plan,
    change: Option<Change>,
    extras: Vec<Extra>,
    total: Money,
}

impl Figures {
    fn read(reader: &mut Reader<'_>, rates: &Rates) -> Option<Self> {
        let (catalogue, customer) = (&rates.catalogue, reader.typed.customer());
        let request = reader.dates_and_gas(catalogue, customer == Customer::Home);
        let usage = request.as_ref().and_then(|request| Usage::of(catalogue, request).ok());
        let prices = reader.billed_prices(usage.map(|usage| Billed { period: usage.period, gj: usage.gj() }));
        let extra = |(id, name, is_off): (&str, &'static str, bool)| {
            let size = reader.optional(id, money).filter(|&amount| amount != Money::ZERO)?;
            Some(Extra { name, amount: if is_off { -size.abs() } else { size } })
        };
        let extras = EXTRAS.into_iter().filter_map(extra).collect();
        let total = reader.required("total", money);
        reader.check_postcode(rates);
        let (plan, change) = prices?;
        let plan = Plan { customer: Some(customer), ..plan };
        Some(Self { request: request?, plan, change, extras, total: total? })
    }

    fn share(&self, rates: &Rates, typed: &Typed, whole: Money, today: Date) -> Result<ShareOfBill, Error> {
        let networks = networks_at(rates, typed);
        let chosen = networks.iter().find(|(id, _)| networks.len() == 1 || typed.is("network", id));
        let Some((id, _)) = chosen else {
            return Ok(ShareOfBill::unknown(match networks.len() {
                0 if typed.has("postcode") => "No gas network is on record for that postcode.",
                0 => "Enter your postcode to see the network's share of this bill.",
                _ => "Choose your distributor to see the network's share of this bill.",
            }));
        };
        let mut request = self.request.clone();
        [request.network, request.zone] = site_on(rates, typed, id, today);
        Ok(ShareOfBill::of(rates, &Usage::of(&rates.catalogue, &request)?, &self.plan, id, whole))
    }

    /// Whether the plan gives these charges with some other share of the gas before its change of price.
    fn other_split_fits(&self, usage: &Usage<'_>, charges: Money) -> Result<bool, Error> {
        let Some(Change { day, gj_before: None }) = self.change else { return Ok(false) };
        let total = |usage: Usage<'_>| usage.price(&self.plan).map(|price| price.amounts.inc_gst);
        let split = |gj| total(usage.clone().split_at(day, gj));
        let totals = [split(Exact::ZERO)?, total(usage.clone())?, split(usage.gj())?];
        Ok(totals.iter().any(|&total| total <= charges) && totals.iter().any(|&total| charges <= total))
    }

    fn answer(&self, rates: &Rates, typed: &Typed, today: Date) -> Result<BillCheck, Error> {
        let mut usage = Usage::of(&rates.catalogue, &self.request)?;
        if let Some(Change { day, gj_before: Some(gj) }) = self.change {
            usage = usage.split_at(day, gj);
        }
        let price = usage.price(&self.plan)?;
        let check = usage.check_price(&self.plan, &price, self.total, &self.extras)?;
        let (due, billed) = ((self.total - check.difference).dollars(), self.total.dollars());

        let mut lines = Lines::of(&self.plan, &price);
        let extra = |extra: &Extra| (capitalised(extra.name), extra.amount.dollars());
        lines.sums.extend(self.extras.iter().map(extra));
        lines.sums.extend((!self.extras.is_empty()).then(|| ("Expected total".into(), due.clone())));
        lines.sums.push(("Your bill".into(), billed.clone()));

        let mut sentence =
            format!("Your bill is {billed}. For {}, the total at these rates is {due}.", usage.in_words());
        if check.agrees && check.difference != Money::ZERO && (check.causes.is_empty() || check.is_doubtful) {
            sentence += " Rounding could explain the difference.";
        }
        let charges = price.amounts.inc_gst + check.difference;
        let may_be_split = !check.agrees && self.other_split_fits(&usage, charges)?;
        let mut notes = vec![LIMITS_OF_CHECK.to_owned()];
        notes.push(format!("A bill's rounding can explain up to {}.", check.allowance.dollars()));
        notes.extend(self.change.filter(|change| change.gj_before.is_none()).map(|_| EVEN_GAS.into()));
        let (mut verdict, mut causes) = (check.verdict(), check.causes.clone());
        let causes_title = match causes.len() {
            _ if may_be_split => {
                verdict = "One more figure is needed".into();
                causes.insert(0, OTHER_SPLIT.into());
                "What could explain the difference"
            }
            _ if check.is_doubtful => "This would explain the difference exactly",
            _ if check.agrees => "How it adds up",
            0 => {
                causes.push(Check::OTHER_CAUSES.into());
                "What to look for"
            }
            1 => "The likely cause",
            _ => "Likely causes (any one would explain the difference)",
        };
        Ok(BillCheck {
            is_wrong: !check.agrees && !may_be_split,
            headline: Headline::new(verdict, "", sentence),
            causes_title,
            warnings: Vec::new(),
            basis: format!("The working, with rates {}", self.plan.gst.phrase()),
            lines,
            share: self.share(rates, typed, price.amounts.inc_gst, today)?,
            notes,
            to_compare: plans_form(typed, &usage, charges)?.fragment(),
            causes,
        })
    }
}

/// The form that compares plans, for a bill that charges so much before its extras.
fn plans_form(typed: &Typed, usage: &Usage<'_>, charges: Money) -> Result<Typed, Error> {
    let mut plans_form = Typed::default();
    for id in ["postcode", "use"] {
        plans_form.set(id, typed.get(id));
    }
    plans_form.set("usage_mode", "bills");
    plans_form.set("from1", usage.period.from.to_string());
    plans_form.set("to1", usage.period.to.to_string());
    plans_form.set("mj1", (usage.gj() * 1000.into()).round_trimmed(3)?.to_string());
    plans_form.set("total1", charges.to_string());
    Ok(plans_form)
}

impl BillCheck {
    /// Checks the bill in a form.
    pub fn of(rates: &Rates, typed: &Typed, today: Date) -> Result<Self, Vec<Error>> {
        let mut reader = Reader::new(typed);
        let figures = Figures::read(&mut reader, rates);
        let (figures, warnings) = reader.finish(figures)?;
        Ok(Self { warnings, ..figures.answer(rates, typed, today).map_err(|error| vec![error])? })
    }
}
