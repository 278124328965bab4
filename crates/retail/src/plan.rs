//! One retail plan, in this project's own format.

use gas_tariff_model::tariff::{GstBasis, Problem, RATE_LIMIT, Season};
use gas_tariff_model::value::text::{count, grouped, listed, quoted};
use gas_tariff_model::value::{Date, Decimal, Exact, MonthDay, Number, Period, distinct};
use serde::{Deserialize, Serialize};

use super::rules::{RULES, span};

const MOST_SEASONS: usize = 24;
const MOST_BLOCKS: usize = 50;
pub(super) const MOST_DECIMALS: u32 = 12;
const MOST_BLOCK_MJ: u64 = 1_000_000_000_000;

/// A retailer's prices, with all that it says beside them.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Plan {
    /// The retailer's own code for it.
    pub id: String,
    /// Who sells it.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub retailer: String,
    /// What they call it.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub name: String,
    /// Who may take it, unless anyone may.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub customer: Option<Customer>,
    /// The first day on which it is offered.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from: Option<Date>,
    /// The last day on which it is offered.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to: Option<Date>,
    /// The day on which this copy was known to be current.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub as_at: Option<Date>,
    /// The names of the distributors in whose areas it is offered.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub distributors: Vec<String>,
    /// Where it is offered, as in "4000" or "4005-4014".
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub postcodes: Vec<String>,
    /// Where it is not offered, in the same form.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub excluded_postcodes: Vec<String>,
    /// Whether its rates include GST.
    pub gst: GstBasis,
    /// Its rates for each part of the year.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub seasons: Vec<Rates>,
    /// Its percentage discounts.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub discounts: Vec<Discount>,
    /// The recurring fees that everyone pays.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub memberships: Vec<Membership>,
    /// Who may take it, and on what terms.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub conditions: Vec<String>,
    /// One-off credits and gifts. They are not in the price.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub credits: Vec<String>,
    /// Fees that not everyone pays. They are not in the price.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub fees: Vec<String>,
    /// Why it cannot be priced.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub not_priced: Option<String>,
    /// True if its blocks and rates are for units of gas, and not for MJ.
    #[serde(skip)]
    pub in_units: bool,
}

/// The kind of customer that a plan is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Customer {
    /// A household.
    Home,
    /// A small business.
    Business,
}

/// The rates of a season, or of the whole year.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rates {
    /// The season, unless the rates apply all year.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub during: Option<Season>,
    /// The supply charge, in dollars per day.
    pub daily: Number,
    /// The span that the blocks are sized for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub per: Option<String>,
    /// If there is no span, the days that they are sized for.
    #[serde(skip)]
    pub per_days: Option<u32>,
    /// The blocks of gas rates, in order.
    pub blocks: Vec<Step>,
    /// Whether these are the old or the new rates, on a bill whose prices changed.
    #[serde(skip)]
    pub side: Option<Side>,
}

/// Which of a bill's days some rates are for, if its prices changed on a day.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Side {
    /// The days before the change.
    Before(Date),
    /// The day of the change and those after it.
    From(Date),
}

/// One block of a plan's gas rates.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Step {
    /// Its width. The last has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mj: Option<Number>,
    /// Dollars per MJ.
    pub rate: Number,
}

/// A percentage off a plan's charges.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Discount {
    /// The retailer's name for it.
    pub name: String,
    /// Its size, from 0 to 100.
    pub percent: Number,
    /// The charges that it applies to.
    pub off: Off,
    /// What the customer must do to get it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub condition: Option<String>,
    /// The last day on which it applies.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub until: Option<Date>,
}

/// The charges that a discount applies to.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Off {
    /// The supply charge and the gas.
    Bill,
    /// The gas alone.
    Usage,
}

/// A fee that recurs for everyone.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Membership {
    /// The retailer's name for it.
    pub name: String,
    /// Dollars, including GST.
    pub amount: Number,
    /// How often it is charged, such as "year".
    pub per: String,
}

impl Rates {
    /// The days of a period on which these rates apply, if the prices changed.
    pub(crate) fn days_of(&self, Period { from, to }: Period) -> Option<Period> {
        let days = match self.side {
            None => Period { from, to },
            Some(Side::Before(change)) => Period { from, to: to.min(change.add_days(-1)) },
            Some(Side::From(change)) => Period { from: from.max(change), to },
        };
        (days.from <= days.to).then_some(days)
    }

    fn covers(&self, date: Date) -> bool {
        self.during.as_ref().is_none_or(|season| season.contains(date))
            && self.days_of(Period { from: date, to: date }).is_some()
    }

    /// The fraction of each block that one day gets.
    pub(crate) fn block_scale(&self) -> Option<Exact> {
        let of_days = self.per_days.map(|days| Exact::ratio(1, days));
        of_days.or_else(|| Some(span(self.per.as_deref()?)?.in_a_day()))
    }

    /// As in "Gas (Winter), next 27.4 MJ a day".
    pub(crate) fn label(&self, name: &str, block: Option<usize>, unit: &str) -> String {
        let name = match (&self.during, self.side) {
            (_, Some(Side::Before(_))) => format!("{name} (old prices)"),
            (_, Some(Side::From(_))) => format!("{name} (new prices)"),
            (Some(season), _) if !season.name.is_empty() => format!("{name} ({})", season.name),
            _ => name.into(),
        };
        let Some(at) = block.filter(|_| self.blocks.len() > 1) else { return name };
        let Some(width) = self.blocks[at].mj else { return format!("{name}, the rest") };
        let time = match (self.per_days, self.per.as_deref().unwrap_or("day")) {
            (Some(days), _) => format!("in {}", count(days, "day")),
            (None, per) if per.contains(' ') => format!("in {per}"),
            (None, per) => format!("a {per}"),
        };
        format!("{name}, {} {} {unit} {time}", if at == 0 { "first" } else { "next" }, grouped(width))
    }

    fn check(&self, place: &str) -> Result<(), Problem> {
        check_dollars(&format!("{place}, daily"), self.daily)?;
        match (&self.per, self.blocks.len()) {
            (_, count) if count == 0 || count > MOST_BLOCKS => {
                return Err(Problem::new(place, format!("it needs from 1 to {MOST_BLOCKS} blocks.")));
            }
            (Some(per), _) => check_span(place, per)?,
            (None, count) if count == 1 || self.per_days.is_some() => {}
            (None, _) => {
                return Err(Problem::new(place, "add 'per', to say what period the blocks are sized for."));
            }
        }
        for (at, block) in self.blocks.iter().enumerate() {
            let place = format!("{place}, block {}", at + 1);
            check_dollars(&place, block.rate)?;
            let is_width = |mj: Decimal| mj > Decimal::ZERO && mj <= MOST_BLOCK_MJ.into();
            match (block.mj, at + 1 == self.blocks.len()) {
                (Some(_), true) => {
                    return Err(Problem::new(
                        place,
                        "the last block has a width, so any gas above it has no rate.",
                    ));
                }
                (Some(mj), false) if is_width(mj.0) => {}
                (None, true) => {}
                (_, false) => return Err(Problem::new(place, "it needs a width in MJ, above 0.")),
            }
        }
        Ok(())
    }
}

fn check_dollars(place: &str, Number(dollars): Number) -> Result<(), Problem> {
    if dollars < Decimal::ZERO || dollars >= RATE_LIMIT.into() || dollars.normalize().scale() > MOST_DECIMALS
    {
        let fix = format!("Enter dollars, from 0 to under 1,000,000, to at most {MOST_DECIMALS} decimals.");
        return Err(Problem::new(place, format!("{dollars} is out of range. {fix}")));
    }
    Ok(())
}

fn check_span(place: &str, per: &str) -> Result<(), Problem> {
    let known = listed(RULES.spans.iter().map(|span| &span.name), "or");
    span(per)
        .map(|_| ())
        .ok_or_else(|| Problem::new(place, format!("{} is not a known period. Use {known}.", quoted(per))))
}

/// The first and last of "4000" or "4005-4014".
pub(crate) fn postcode_run(text: &str) -> Option<(&str, &str)> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let (first, last) = (first.trim(), last.trim());
    let is_postcode = |text: &str| text.len() == 4 && text.bytes().all(|byte| byte.is_ascii_digit());
    (is_postcode(first) && is_postcode(last) && first <= last).then_some((first, last))
}

impl Plan {
    /// A plan with no rates yet.
    pub fn blank(id: String) -> Self {
        Self {
            id,
            retailer: String::new(),
            name: String::new(),
            customer: None,
            from: None,
            to: None,
            as_at: None,
            distributors: Vec::new(),
            postcodes: Vec::new(),
            excluded_postcodes: Vec::new(),
            gst: GstBasis::Excluded,
            seasons: Vec::new(),
            discounts: Vec::new(),
            memberships: Vec::new(),
            conditions: Vec::new(),
            credits: Vec::new(),
            fees: Vec::new(),
            not_priced: None,
            in_units: false,
        }
    }

    /// Its retailer and its name, or else its id.
    pub fn title(&self) -> String {
        let parts: Vec<_> =
            [&*self.retailer, &*self.name].into_iter().filter(|part| !part.is_empty()).collect();
        if parts.is_empty() { self.id.clone() } else { parts.join(", ") }
    }

    /// What its gas is counted in.
    pub(crate) fn unit(&self) -> &'static str {
        if self.in_units { "units" } else { "MJ" }
    }

    /// Who may take it and on what terms, with what its conditional discounts ask for.
    pub fn all_conditions(&self) -> Vec<String> {
        let of_discounts = self.discounts.iter().filter_map(|discount| discount.condition.as_ref());
        distinct(self.conditions.iter().chain(of_discounts).cloned())
    }

    /// The same plan, marked as not priced if it has a problem.
    pub fn checked(mut self) -> Self {
        if self.not_priced.is_none() {
            self.not_priced =
                self.check_seasons().and_then(|()| self.check()).err().map(|problem| problem.to_string());
        }
        self
    }

    /// Each day of the year must be in one season. One that ends on 28 February takes a spare 29th.
    fn check_seasons(&mut self) -> Result<(), Problem> {
        if self.seasons.is_empty() || self.seasons.len() > MOST_SEASONS {
            return Err(Problem::new(
                "seasons",
                format!("a plan needs rates for 1 to {MOST_SEASONS} seasons."),
            ));
        }
        let leap_day = Date::new(2024, 2, 29).expect("2024 is a leap year");
        if !self.seasons.iter().any(|rates| rates.covers(leap_day)) {
            for season in self.seasons.iter_mut().filter_map(|rates| rates.during.as_mut()) {
                if season.to == MonthDay::from(leap_day.add_days(-1)) {
                    season.to = leap_day.into();
                }
            }
        }
        let year = Period::months_from(leap_day.add_days(1).add_months(-2), 12);
        for date in year.dates() {
            let problem = match self.seasons.iter().filter(|rates| rates.covers(date)).count() {
                0 => "has no rates",
                1 => continue,
                _ => "has more than one set of rates",
            };
            let day = MonthDay::from(date).long();
            return Err(Problem::new("seasons", format!("{day} {problem}. Each day must be in one season.")));
        }
        Ok(())
    }

    fn check(&self) -> Result<(), Problem> {
        for (at, rates) in self.seasons.iter().enumerate() {
            rates.check(&format!("season {}", at + 1))?;
        }
        let mut left = Decimal::ONE_HUNDRED;
        for Discount { percent, .. } in &self.discounts {
            if percent.0 < Decimal::ZERO || percent.0 > left {
                return Err(Problem::new("discounts", "together they must be from 0 to 100 percent."));
            }
            left -= percent.0;
        }
        for membership in &self.memberships {
            check_dollars("memberships", membership.amount)?;
            check_span("memberships", &membership.per)?;
        }
        match self.postcodes.iter().chain(&self.excluded_postcodes).find(|run| postcode_run(run).is_none()) {
            Some(run) => {
                Err(Problem::new("postcodes", format!("write {} as 4000 or 4005-4014.", quoted(run))))
            }
            None => Ok(()),
        }
    }
}
