//! The parts of a request, and the site's links, which hold one.
//!
//! ```
//! use gas_tariff::request::{Field, Link};
//!
//! let link = Link::parse("#gj=250&tariff=volume&network=allgas")?;
//! assert_eq!(link.fields.get(Field::Gj), "250");
//! assert_eq!(link.fragment(), "gj=250&tariff=volume&network=allgas");
//! # Ok::<(), gas_tariff::Error>(())
//! ```

pub use gas_tariff_model::subject::Field;
pub use gas_tariff_pricing::request::{Fields, Link, MeterUnit, RatesOf, ReadDay};
