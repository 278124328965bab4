//! The settings of the tools.

use serde::{Deserialize, Serialize};

macro_rules! settings {
    ($($variant:ident $name:literal,)*) => {
        /// An option of a tool that is not a field of a request.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
        pub enum Setting {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
        }

        impl Setting {
            pub(super) const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its name in an error's `field`.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }
        }
    };
}

settings! {
    // Loading schedules.
    Schedules "schedules",
    // Reading a file.
    Sheet "sheet", Separator "separator", Columns "columns", Rows "row",
    // An audit.
    Sites "sites", Reads "reads", Tolerance "tolerance",
    InvoiceDate "invoice_date", Received "received", Paid "paid", InterestRate "interest_rate",
    Repaid "repaid", Register "register",
    // A capacity analysis.
    StartHour "start_hour", Seasonality "seasonality", OperatingDays "operating_days",
    AgreedMdq "agreed_mdq", RequestDate "request_date",
    LastReduction "last_reduction", LastRefusal "last_refusal", Headroom "headroom", Only "only",
    // A bill impact and a forecast.
    Before "before", After "after", By "by",
    Year "year", SiteGrowth "site_growth", GasGrowth "gas_growth", YearsAhead "years_ahead",
    // Varying a schedule, and its price controls.
    X "x", PassThrough "pass_through", PassThroughs "pass_throughs",
    Proposed "proposed", Quantities "quantities",
    // Working out a pass-through.
    Cost "cost", Recovered "recovered", ActualCost "actual_cost", Revenue "revenue",
    TotalTj "total_tj", DemandTj "demand_tj", DemandMhq "demand_mhq", DemandMdq "demand_mdq",
    // A network's revenue.
    Figures "figures",
    // Retail plans.
    Plan "plan", Postcode "postcode", Billed "billed",
}
