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
        pub network: String,
        pub from: Date,
        /// As in "Allgas 2011-16".
        pub name: String,
        pub events: Vec<Event>,
        pub meter: Option<MeterTerms>,
        pub transfers: Transfers,
        pub curtailment: Option<Curtailment>,
        pub pass_throughs: PassThroughKinds,
        pub late_approval: Option<LateApproval>,
        pub carbon: Option<Carbon>,
        pub carryover: Option<Carryover>,
        pub extensions: Option<Extensions>,
        pub significant_extensions: Option<SignificantExtensions>,
        pub surcharges: Option<Cited>,
        pub redundant_assets: Option<Cited>,
        pub receipt_points: Option<ReceiptPoints>,
        pub rules: Vec<Rule>,
    }

    pub struct Cited {
        pub clause: String,
    }

    /// A rule for the reference page.
    pub struct Rule {
        pub name: String,
        pub clause: String,
        pub text: String,
    }

    /// Something that starts a clock.
    pub struct Event {
        pub id: String,
        pub name: String,
        pub counts_from: Option<CountsFrom>,
        pub follows: Vec<Deadline>,
        pub afterwards: Option<String>,
        pub reading: Option<String>,
    }

    /// The day that an event's periods are counted from, where that is not the day given.
    #[derive(Copy)]
    #[serde(rename_all = "kebab-case")]
    pub enum CountsFrom {
        MonthEnd,
        NextJuly,
    }

    /// Its months are counted first, then its days, and then its business days. Negative is before.
    pub struct Deadline {
        /// Words that its date completes.
        pub what: String,
        #[serde(default)]
        pub months: i16,
        #[serde(default)]
        pub days: i16,
        #[serde(default)]
        pub business_days: i16,
        /// True if a date that is not a business day moves to the one before.
        #[serde(default)]
        pub moves_earlier: bool,
        pub clause: String,
    }

    /// A margin is the least and the most percent by which a meter may read high.
    pub struct MeterTerms {
        pub clause: String,
        pub small_up_to_kpa: Number,
        pub small_up_to_m3_an_hour: Number,
        pub small_margin: [Number; 2],
        pub other_margin: [Number; 2],
    }

    pub struct Transfers {
        pub clause: String,
        pub bare_notice_by: String,
        /// The clause that lets the distributor refuse if its revenue would fall.
        pub revenue_clause: Option<String>,
        /// Without one, the distributor quotes its cost.
        pub fee: Option<TransferFee>,
    }

    pub struct TransferFee {
        pub each_request: Number,
        pub each_person_hour: Number,
        pub free_hours: Number,
    }

    pub struct Curtailment {
        pub clause: String,
        /// From the first to be cut to the last.
        pub order: Vec<Rank>,
    }

    pub struct Rank {
        pub group: Group,
        pub name: String,
    }

    /// The sites that a rank is for, as far as a site can tell of itself.
    #[derive(Copy, PartialEq)]
    #[serde(rename_all = "kebab-case")]
    pub enum Group {
        Interruptible,
        OtherFuel,
        EasyShutdown,
        Demand,
        Business,
        Home,
        Essential,
    }

    pub struct PassThroughKinds {
        pub clause: String,
        pub kinds: Vec<String>,
    }

    pub struct LateApproval {
        pub clause: String,
        pub afterwards: Option<String>,
    }

    pub struct Carbon {
        pub clause: String,
        pub fitted_tonnes_a_tj: Number,
    }

    pub struct Carryover {
        pub clause: String,
        /// The length of the arrangement, which is also the years for which a gain is kept.
        pub years: u8,
        pub left_out: String,
    }

    pub struct Extensions {
        pub clause: String,
        pub high_pressure_over_km: Number,
    }

    pub struct SignificantExtensions {
        pub clause: String,
        pub over_tj_a_year: Number,
        pub over_dollars: Number,
    }

    pub struct ReceiptPoints {
        pub clause: String,
        pub points: Vec<ReceiptPoint>,
    }

    pub struct ReceiptPoint {
        pub name: String,
        pub zone: String,
    }
}

impl Rulebook {
    pub fn is_of(&self, arrangement: &AccessArrangement) -> bool {
        (&self.network, self.from) == (&arrangement.network, arrangement.from)
    }

    #[allow(dead_code, reason = "only the build script checks these files")]
    pub fn problems(&self, arrangements: &[AccessArrangement]) -> Vec<Problem> {
        let mut problems = Vec::new();
        if !arrangements.iter().any(|arrangement| self.is_of(arrangement)) {
            problems
                .push(Problem::new("network, from", "no arrangement has these. Copy them from its file."));
        }
        for event in self.events.iter().filter(|event| event.follows.is_empty()) {
            problems.push(Problem::new(&event.id, "nothing follows this event. Give it a deadline."));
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

    /// As in "10 business days after it".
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
