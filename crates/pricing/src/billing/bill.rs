//! A bill with its working. It is data: the page, the terminal, CSV and JSON only render it.

use gas_tariff_model::tariff::{ChargedOn, GstBasis};
use gas_tariff_model::value::{Date, Money, Number, Per, Period, distinct};
use serde::Serialize;

use super::RatesUsed;
use crate::catalogue::{Origin, ScheduleInfo};
use crate::diagnostics::Label;
use crate::request::ReadDay;

/// The response to a request.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Bill {
    /// The days charged.
    pub days: u32,
    /// The total without GST.
    pub ex_gst: Money,
    /// The GST.
    pub gst: Money,
    /// The total with GST.
    pub inc_gst: Money,
    /// Whether any rate is estimated.
    pub estimated: bool,
    /// Whether any rate is only proposed.
    pub proposed: bool,
    /// Whether it charges the least overrun that a total of gas allows, and the real one may be more.
    pub minimum: bool,
    /// The network, tariff and zone in words.
    pub title: String,
    /// The network's id.
    pub network: String,
    /// The tariff's id, unless only services are priced.
    pub tariff: Option<String>,
    /// The zone's id, if the tariff has zones.
    pub zone: Option<String>,
    /// The first day charged.
    pub from: Date,
    /// The last day charged.
    pub to: Date,
    /// The period's gas, if it was given.
    pub gj: Option<Number>,
    /// The total with GST for each day, to four decimals.
    pub average_per_day: Number,
    /// The total with GST for each GJ, to four decimals, if any gas was given.
    pub average_per_gj: Option<Number>,
    /// Which total the lines add up to: `ex_gst` if excluded, `inc_gst` if included.
    pub lines_gst: GstBasis,
    /// The working.
    pub lines: Vec<Line>,
    /// How the gas or MDQ fills each charge's blocks.
    pub blocks: Vec<Fill>,
    /// The schedules used, in date order.
    pub schedules: Vec<ScheduleUsed>,
    /// Warnings.
    pub notes: Vec<String>,
    /// Our assumptions that affect this bill, made where the sources are silent or conflict.
    pub readings: Vec<String>,
    /// With read dates, the total if the other read's day were charged, where that differs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub other_read_day: Option<OtherReadDay>,
}

/// A bill's total with the other value of `read_day`.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct OtherReadDay {
    /// That value.
    pub read_day: ReadDay,
    /// The total without GST.
    pub ex_gst: Money,
    /// The GST.
    pub gst: Money,
    /// The total with GST.
    pub inc_gst: Money,
}

/// One line of the working.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Line {
    /// What kind of line it is.
    pub kind: LineKind,
    /// Its name.
    pub label: String,
    /// What the rate is multiplied by, to at most nine decimals.
    pub quantity: Number,
    /// The unit of the quantity.
    pub unit: String,
    /// Dollars for each unit.
    pub rate: Number,
    /// Dollars, to four decimals.
    pub amount: Number,
    /// How the quantity was reached, where that is not obvious.
    pub detail: String,
    /// The table or clause that sets the rate.
    pub source: String,
    /// Whether the amount includes GST.
    pub gst: GstBasis,
    /// The position of its schedule in [`Bill::schedules`]. Rounding and GST have none.
    pub schedule: Option<usize>,
    /// The time that it is charged for, if its quantity is only a length of time.
    #[serde(skip)]
    pub time: Option<TimeCharged>,
}

/// The time that a fixed charge, or a flat block of MDQ, is for.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct TimeCharged {
    /// The days that it covers.
    pub days: u32,
    /// The length of time that its rate is for.
    pub per: Per,
    /// As in "91/365 of a year", unless it covers only whole ones. Nobody thinks of that as 0.249 years.
    pub fraction: Option<String>,
}

/// What a line is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum LineKind {
    /// An ancillary service.
    Service,
    /// The step from the lines as shown to the total in cents.
    Rounding,
    /// GST on the lines that exclude it, in a bill where other lines include it.
    Gst,
    /// A charge of the tariff.
    #[serde(untagged)]
    Charge(ChargedOn),
}

/// How a quantity fills one charge's blocks.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Fill {
    /// The charge's name.
    pub label: String,
    /// The quantity that fills them.
    pub on: ChargedOn,
    /// The position of its schedule in [`Bill::schedules`].
    pub schedule: usize,
    /// Every block, the empty ones included.
    pub blocks: Vec<BlockFill>,
}

/// How full one block is.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct BlockFill {
    /// As in "first 1.7 GJ a day".
    pub range: String,
    /// Its rate.
    pub rate: Number,
    /// As in "$/GJ".
    pub rate_unit: String,
    /// The GJ in it.
    pub used: Number,
    /// The GJ that it can hold over these days. The last block has no limit.
    pub size: Option<Number>,
    /// How full it is, from 0 to 100. For the last block, its share of the whole quantity.
    pub percent: u32,
}

/// A schedule, and the days that it priced.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ScheduleUsed {
    /// Which schedule it is.
    #[serde(flatten)]
    pub info: ScheduleInfo,
    /// The days that it priced.
    pub priced: Period,
    /// For an estimate, each year's factor.
    pub derivation: Vec<String>,
}

impl Bill {
    /// The days charged.
    pub fn period(&self) -> Period {
        Period { from: self.from, to: self.to }
    }

    /// What must go wherever its total goes. With `today`, rates that have ended are named too.
    pub fn labels(&self, today: Option<Date>) -> Vec<Label> {
        RatesUsed::of(self).label(today).into_iter().chain(self.minimum.then_some(Label::Minimum)).collect()
    }

    /// Each step behind the bill's estimated rates, once.
    pub fn derivation(&self) -> Vec<&String> {
        distinct(self.schedules.iter().flat_map(|used| &used.derivation))
    }

    /// The bill as one line of JSON.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a bill has only text, numbers and lists")
    }
}

impl ScheduleUsed {
    /// When the rates applied, their status and their source, in a sentence.
    pub fn describe(&self) -> String {
        let info = &self.info;
        let own = if info.origin == Origin::Own { "your own schedule, " } else { "" };
        let dates = Period { from: info.from, to: info.to };
        format!("For {dates}; {own}{}, {}. Source: {}.", info.status.word(), info.gst.phrase(), info.source)
    }
}
