//! The shipped parameters of retail plans.

use std::sync::LazyLock;

use gas_tariff_model::tariff::{RetailRules, Span};

pub static RULES: LazyLock<RetailRules> = LazyLock::new(gas_tariff_data::retail);

pub fn span(name: &str) -> Option<&'static Span> {
    RULES.spans.iter().find(|span| span.name == name)
}

/// The address of the regulator's service of current plans.
pub fn regulators_host() -> &'static str {
    &RULES.host
}

/// The code, in that service, of each retailer that may sell gas.
pub fn retailer_codes() -> &'static [String] {
    &RULES.retailers
}
