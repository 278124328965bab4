//! A catalogue together with who serves each place, which [`notice`](crate::notice) needs.

pub use gas_tariff_pricing::catalogue::Rates;
