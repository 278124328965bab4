//! One reader for each kind of cell, shared by every tool. Each takes a whole text, and refuses what it
//! does not know. Plain dates, numbers, units and yes or no are in [`gas_tariff_model::value`],
//! as requests need them.

mod clock;
mod month;
mod period;
mod quantity;
mod read_type;

pub use clock::{Clock, MINUTES_A_DAY, zone_offset};
pub(crate) use month::is_month_name;
pub use month::{MonthEdge, certain_month, month_around, month_of};
pub use period::{dates_in, is_open_ended, period_of, spells_date, spells_period};
pub use quantity::{Figure, Rate, StatedUnit, without_money_marks};
pub use read_type::{ReadType, is_correction};
