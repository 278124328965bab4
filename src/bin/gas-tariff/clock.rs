//! The date.

use chrono::{Datelike, Local};
use gas_tariff_model::value::Date;

/// Today in this computer's time zone, as a browser on it would have it.
pub fn today() -> Date {
    let now = Local::now();
    Date::new(now.year(), now.month(), now.day()).unwrap_or_default()
}
