//! The built-in rates and rules: the files of this folder, validated and packed by `build.rs`.
//!
//! It only unpacks data, and never decides anything. Each part is packed by itself, so that a bundle
//! carries only the parts that it asks for.

use gas_tariff_model::tariff::{BuiltIn, Places, RetailRules, RevenueFile, Rulebook, Rules};

macro_rules! unpack {
    ($name:literal) => {
        postcard::from_bytes(include_bytes!(concat!(env!("OUT_DIR"), "/", $name, ".postcard")))
            .expect("the build script wrote this from the same types")
    };
}

/// The networks and their schedules.
pub fn built_in() -> BuiltIn {
    unpack!("built_in")
}

/// The access arrangements and calendars.
pub fn rules() -> Rules {
    unpack!("rules")
}

/// Which distributor serves each place.
pub fn places() -> Places {
    unpack!("places")
}

/// The networks' revenue figures.
pub fn revenue() -> Vec<RevenueFile> {
    unpack!("revenue")
}

/// The terms of each access arrangement.
pub fn terms() -> Vec<Rulebook> {
    unpack!("terms")
}

/// The rules for retail plans.
pub fn retail() -> RetailRules {
    unpack!("retail")
}

/// Example inputs for visitors to try.
pub mod examples {
    /// A household's request, as a link's fragment.
    pub const HOUSEHOLD: &str = include_str!("examples/household.txt");
    /// A large site's request, as a link's fragment.
    pub const DEMAND_SITE: &str = include_str!("examples/demand-site.txt");
    /// A CSV file of bills to price.
    pub const BILLS: &str = include_str!("examples/bills.csv");
    /// A CSV file of customers, for a bill impact.
    pub const CUSTOMERS: &str = include_str!("examples/customers.csv");
    /// A distributor's invoice to audit, as CSV.
    pub const INVOICE: &str = include_str!("examples/invoice.csv");
}
