//! The built-in parameters of retail plans.

use std::sync::LazyLock;

use gas_tariff_model::tariff::{RetailRules, Span};

/// The contents of `tariffs/reference/retail.toml`.
pub static RULES: LazyLock<RetailRules> = LazyLock::new(gas_tariff_data::retail);

/// The length of time with this name, such as "month".
pub fn span(name: &str) -> Option<&'static Span> {
    RULES.spans.iter().find(|span| span.name == name)
}
