//! The terms of an access arrangement that set no price: the contents of a file in `tariffs/terms/`.
//!
//! Each part cites its clause, and a part that an arrangement does not have is absent.

use serde::{Deserialize, Serialize};

use super::{AccessArrangement, Problem};
use crate::value::text::{count, listed};
use crate::value::{Date, Number, Period};

/// Declares the parts of the file, which are all plain data.
macro_rules! parts {
    ($($item:item)*) => {
        $(#[derive(Debug, Clone, Serialize, Deserialize)] #[serde(deny_unknown_fields)] $item)*
    };
}

parts! {
    /// The terms of the arrangement of `network` that starts on `from`.
    pub struct Rulebook {
        /// The network's id.
        pub network: String,
        /// The arrangement's first day.
        pub from: Date,
        /// As in "Allgas 2011-16".
        pub name: String,
        /// The events that start a time limit.
        pub events: Vec<Event>,
        /// The margins of a meter test.
        pub meter: Option<MeterTerms>,
        /// The rules for a transfer of capacity.
        pub transfers: Transfers,
        /// The order in which sites are cut off.
        pub curtailment: Option<Curtailment>,
        /// The events whose cost can be passed through.
        pub pass_throughs: PassThroughKinds,
        /// What happens if new tariffs are approved late.
        pub late_approval: Option<LateApproval>,
        /// How the cost of carbon is worked out.
        pub carbon: Option<Carbon>,
        /// How savings in operating costs are carried over.
        pub carryover: Option<Carryover>,
        /// Which extensions the arrangement covers.
        pub extensions: Option<Extensions>,
        /// Which extensions may be left out of the arrangement.
        pub significant_extensions: Option<SignificantExtensions>,
        /// The cap on a contribution or a surcharge.
        pub surcharges: Option<Cited>,
        /// How a redundant asset returns to the capital base.
        pub redundant_assets: Option<Cited>,
        /// Where gas enters the network.
        pub receipt_points: Option<ReceiptPoints>,
        /// The rules that are only described, and never calculated.
        pub rules: Vec<Rule>,
    }

    /// A rule that has no figures of its own.
    pub struct Cited {
        /// The clause that sets it.
        pub clause: String,
    }

    /// A rule for the reference page.
    pub struct Rule {
        /// Its heading.
        pub name: String,
        /// The clause that sets it.
        pub clause: String,
        /// The rule in plain words.
        pub text: String,
    }

    /// Something that starts a time limit.
    pub struct Event {
        /// What the command line calls it.
        pub id: String,
        /// Its label in a menu.
        pub name: String,
        /// The day that its limits count from, if that is not the day of the event.
        pub counts_from: Option<CountsFrom>,
        /// The deadlines that it starts.
        pub follows: Vec<Deadline>,
        /// What happens once they pass, in a sentence.
        pub afterwards: Option<String>,
        /// What we assume where the terms are silent, in a sentence.
        pub reading: Option<String>,
    }

    /// The day that an event's periods are counted from, where that is not the day given.
    #[derive(Copy)]
    #[serde(rename_all = "kebab-case")]
    pub enum CountsFrom {
        /// The last day of the event's month.
        MonthEnd,
        /// The first 1 July on or after the event.
        NextJuly,
    }

    /// A time limit. Months are counted first, then days, then business days. Negative means before.
    pub struct Deadline {
        /// The start of a sentence that ends with the date, as in "Payment is due by".
        pub what: String,
        /// Calendar months.
        #[serde(default)]
        pub months: i16,
        /// Calendar days.
        #[serde(default)]
        pub days: i16,
        /// Weekdays that are not public holidays.
        #[serde(default)]
        pub business_days: i16,
        /// True if a date that is not a business day moves to the one before.
        #[serde(default)]
        pub moves_earlier: bool,
        /// The clause that sets it.
        pub clause: String,
    }

    /// How far a meter may be wrong. A margin is the lowest and highest error allowed, in percent.
    pub struct MeterTerms {
        /// The clause that sets the margins.
        pub clause: String,
        /// The highest outlet pressure of a small meter.
        pub small_up_to_kpa: Number,
        /// The highest capacity of a small meter.
        pub small_up_to_m3_an_hour: Number,
        /// The margin of a small meter.
        pub small_margin: [Number; 2],
        /// The margin of any other meter.
        pub other_margin: [Number; 2],
    }

    /// The rules for a transfer of capacity.
    pub struct Transfers {
        /// The clause that sets them.
        pub clause: String,
        /// Who must give notice of a bare transfer, and when.
        pub bare_notice_by: String,
        /// The clause that lets the distributor refuse if its revenue would fall.
        pub revenue_clause: Option<String>,
        /// The fee. Without one, the distributor quotes its cost.
        pub fee: Option<TransferFee>,
    }

    /// What a request for a transfer costs, excluding GST.
    pub struct TransferFee {
        /// Dollars per request.
        pub each_request: Number,
        /// Dollars per person per hour of work, for a demand site.
        pub each_person_hour: Number,
        /// The hours that each person works without charge.
        pub free_hours: Number,
    }

    /// The order in which sites are cut off in a shortage.
    pub struct Curtailment {
        /// The clause that sets it.
        pub clause: String,
        /// From the first to be cut to the last.
        pub order: Vec<Rank>,
    }

    /// One place in the curtailment order.
    pub struct Rank {
        /// The kind of site that it is for.
        pub group: Group,
        /// Those sites, in words.
        pub name: String,
    }

    /// A kind of site in the curtailment order.
    #[derive(Copy, PartialEq)]
    #[serde(rename_all = "kebab-case")]
    pub enum Group {
        /// A site that has agreed to have its supply interrupted.
        Interruptible,
        /// A demand site that can burn another fuel.
        OtherFuel,
        /// A demand site that can shut down easily.
        EasyShutdown,
        /// Any other demand site.
        Demand,
        /// A volume site that is not a home.
        Business,
        /// A household.
        Home,
        /// An emergency or essential service.
        Essential,
    }

    /// The events whose cost can be passed through to customers.
    pub struct PassThroughKinds {
        /// The clause that lists them.
        pub clause: String,
        /// The name of each kind of event.
        pub kinds: Vec<String>,
    }

    /// The rule that repeats last year's change until new tariffs are approved.
    pub struct LateApproval {
        /// The clause that sets it.
        pub clause: String,
        /// What happens once they are approved, in a sentence.
        pub afterwards: Option<String>,
    }

    /// How the cost of carbon is worked out.
    pub struct Carbon {
        /// The source of the method.
        pub clause: String,
        /// Tonnes emitted per TJ sold, fitted to the source's figures.
        pub fitted_tonnes_a_tj: Number,
    }

    /// How savings in operating costs are carried into the next arrangement.
    pub struct Carryover {
        /// The clause that sets it.
        pub clause: String,
        /// The length of the arrangement, which is also the years for which a gain is kept.
        pub years: u8,
        /// The costs that do not count, in words.
        pub left_out: String,
    }

    /// Which extensions the arrangement covers.
    pub struct Extensions {
        /// The clause that sets the rule.
        pub clause: String,
        /// The length above which the regulator rules on a high-pressure extension.
        pub high_pressure_over_km: Number,
    }

    /// Which extensions may be left out of the arrangement.
    pub struct SignificantExtensions {
        /// The clause that sets the rule.
        pub clause: String,
        /// The yearly gas that an extension must exceed.
        pub over_tj_a_year: Number,
        /// The capital cost that it must also exceed.
        pub over_dollars: Number,
    }

    /// The places where gas enters the network.
    pub struct ReceiptPoints {
        /// The clause that lists them.
        pub clause: String,
        /// Each place.
        pub points: Vec<ReceiptPoint>,
    }

    /// A place where gas enters the network.
    pub struct ReceiptPoint {
        /// The name of the place.
        pub name: String,
        /// The zone that it supplies.
        pub zone: String,
    }
}

impl Rulebook {
    /// Whether these are the terms of this arrangement.
    pub fn is_of(&self, arrangement: &AccessArrangement) -> bool {
        (&self.network, self.from) == (&arrangement.network, arrangement.from)
    }

    /// Everything that stops the terms from being used.
    pub fn problems(&self, arrangements: &[AccessArrangement]) -> Vec<Problem> {
        let mut problems = Vec::new();
        if !arrangements.iter().any(|arrangement| self.is_of(arrangement)) {
            problems.push(Problem::new(
                "network and first day",
                "no arrangement matches these. Copy them from its file.",
            ));
        }
        for event in self.events.iter().filter(|event| event.follows.is_empty()) {
            problems.push(Problem::new(&event.id, "this event has no deadlines. Add at least one."));
        }
        problems.extend(
            self.carryover.as_ref().and_then(|one| Problem::outside("carryover.years", one.years, 2..=10)),
        );
        problems
    }
}

impl Event {
    /// The day that its time limits count from, if it happened on `day`.
    pub fn start(&self, day: Date) -> Date {
        match self.counts_from {
            None => day,
            Some(CountsFrom::MonthEnd) => Period::months_from(day.first_of_month(), 1).to,
            Some(CountsFrom::NextJuly) => {
                let this_july = day.first_of_month().add_months(7 - day.month() as i32);
                if day <= this_july { this_july } else { this_july.add_months(12) }
            }
        }
    }

    /// As in "10 business days after that day".
    pub fn limit(&self, deadline: &Deadline) -> String {
        let parts =
            [(deadline.months, "month"), (deadline.days, "day"), (deadline.business_days, "business day")];
        let given = parts.iter().filter(|(number, _)| *number != 0);
        let side = if parts.iter().any(|(number, _)| *number < 0) { "before" } else { "after" };
        let start = match self.counts_from {
            None => "that day",
            Some(CountsFrom::MonthEnd) => "the month's end",
            Some(CountsFrom::NextJuly) => "1 July",
        };
        let length = listed(given.map(|(number, unit)| count(number.abs(), unit)), "and");
        let moved = if deadline.moves_earlier { ", or the business day before" } else { "" };
        format!("{length} {side} {start}{moved}")
    }
}
