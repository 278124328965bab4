//! The terms of an access arrangement that set no price: the contents of a file in `tariffs/terms/`.
//!
//! Each part cites its clause, and a part that an arrangement does not have is absent.

use serde::{Deserialize, Serialize};

use super::{AccessArrangement, Fault};
use crate::value::{Date, Number};

/// Declares the parts of the file, which are all plain data.
macro_rules! parts {
    ($($item:item)*) => {
        $(#[derive(Debug, Clone, Serialize, Deserialize)] #[serde(deny_unknown_fields)] $item)*
    };
}

parts! {
    /// The terms of the arrangement of `network` that starts on `from`.
    pub(crate) struct Rulebook {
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

    pub(crate) struct Cited {
        pub clause: String,
    }

    /// A rule for the reference page.
    pub(crate) struct Rule {
        pub name: String,
        pub clause: String,
        pub text: String,
    }

    /// Something that starts a clock.
    pub(crate) struct Event {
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
    pub(crate) enum CountsFrom {
        MonthEnd,
        NextJuly,
    }

    /// Its months are counted first, then its days, and then its business days. Negative is before.
    pub(crate) struct Deadline {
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
    pub(crate) struct MeterTerms {
        pub clause: String,
        pub small_up_to_kpa: Number,
        pub small_up_to_m3_an_hour: Number,
        pub small_margin: [Number; 2],
        pub other_margin: [Number; 2],
    }

    pub(crate) struct Transfers {
        pub clause: String,
        pub bare_notice_by: String,
        /// The clause that lets the distributor refuse if its revenue would fall.
        pub revenue_clause: Option<String>,
        /// Without one, the distributor quotes its cost.
        pub fee: Option<TransferFee>,
    }

    pub(crate) struct TransferFee {
        pub each_request: Number,
        pub each_person_hour: Number,
        pub free_hours: Number,
    }

    pub(crate) struct Curtailment {
        pub clause: String,
        /// From the first to be cut to the last.
        pub order: Vec<Rank>,
    }

    pub(crate) struct Rank {
        pub group: Group,
        pub name: String,
    }

    /// The sites that a rank is for, as far as a site can tell of itself.
    #[derive(Copy, PartialEq)]
    #[serde(rename_all = "kebab-case")]
    pub(crate) enum Group {
        Interruptible,
        OtherFuel,
        EasyShutdown,
        Demand,
        Business,
        Home,
        Essential,
    }

    pub(crate) struct PassThroughKinds {
        pub clause: String,
        pub kinds: Vec<String>,
    }

    pub(crate) struct LateApproval {
        pub clause: String,
        pub afterwards: Option<String>,
    }

    pub(crate) struct Carbon {
        pub clause: String,
        pub fitted_tonnes_a_tj: Number,
    }

    pub(crate) struct Carryover {
        pub clause: String,
        /// The length of the arrangement, which is also the years for which a gain is kept.
        pub years: u8,
        pub left_out: String,
    }

    pub(crate) struct Extensions {
        pub clause: String,
        pub high_pressure_over_km: Number,
    }

    pub(crate) struct SignificantExtensions {
        pub clause: String,
        pub over_tj_a_year: Number,
        pub over_dollars: Number,
    }

    pub(crate) struct ReceiptPoints {
        pub clause: String,
        pub points: Vec<ReceiptPoint>,
    }

    pub(crate) struct ReceiptPoint {
        pub name: String,
        pub zone: String,
    }
}

impl Rulebook {
    pub fn is_of(&self, arrangement: &AccessArrangement) -> bool {
        (&self.network, self.from) == (&arrangement.network, arrangement.from)
    }

    #[allow(dead_code, reason = "only the build script checks these files")]
    pub fn faults(&self, arrangements: &[AccessArrangement]) -> Vec<Fault> {
        let mut faults = Vec::new();
        if !arrangements.iter().any(|arrangement| self.is_of(arrangement)) {
            faults.push(Fault::new("network, from", "no arrangement has these. Copy them from its file."));
        }
        for event in self.events.iter().filter(|event| event.follows.is_empty()) {
            faults.push(Fault::new(&event.id, "nothing follows this event. Give it a deadline."));
        }
        faults.extend(
            self.carryover.as_ref().and_then(|one| Fault::outside("carryover.years", one.years, 2..=10)),
        );
        faults
    }
}
