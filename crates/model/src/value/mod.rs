//! The basic values: exact numbers, dates, money and gas.

mod date;
mod date_text;
mod exact;
mod mirn;
pub mod names;
mod number;
mod period;
pub mod text;
mod units;
pub mod words;
mod year;

pub use date::{Date, MonthDay};
pub use date_text::{DateError, DateOrder, date_order_evidence, parse_date, parse_day_number};
pub use exact::{Exact, Overflow};
pub use mirn::check_digit;
pub use number::{DecimalMark, Number, NumberError, parse_number, parse_percent};
pub use period::{DAYS_IN_A_YEAR, Per, Period};
pub use rust_decimal::Decimal;
pub use units::{GasOutOfRange, GasUnit, Gigajoules, Money};
pub use year::TariffYear;

/// The first of each equal item, in order.
pub fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}
