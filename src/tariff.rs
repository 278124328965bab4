//! What a [`Schedule`](crate::Schedule) is made of, and a network's revenue figures.

pub use gas_tariff_model::tariff::{
    Block, Charge, ChargedOn, GstBasis, Network, Problem, Season, Service, Source, Status, Tariff,
};
pub use gas_tariff_regulation::revenue::RevenueFigures;
