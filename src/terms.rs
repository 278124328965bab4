//! Small questions that an access arrangement's terms answer, each with its clause.
//!
//! ```
//! use gas_tariff::Catalogue;
//! use gas_tariff::terms::{Given, Question};
//!
//! let mut given = Given::about("envestra");
//! given.set("tariff", "D").set("people", "2").set("hours", "3");
//! let reply = Question::named("transfer").unwrap().ask(&Catalogue::shipped(), &given)?;
//! assert_eq!(reply.figures["fee_ex_gst"], "500.00");
//! # Ok::<(), gas_tariff::Error>(())
//! ```

pub use gas_tariff_pricing::input::Given;
pub use gas_tariff_regulation::terms::{Question, Reply};
