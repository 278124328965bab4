//! How a network's revenue is built up, where a bill's money goes, and what a change would do to it.

mod build_up;
mod changes;
mod document;
mod file;
mod shares;

pub(crate) use build_up::present_value;
pub use build_up::{BuildUp, YearRevenue};
pub use changes::{Changes, LEVERS, Lever};
pub use file::RevenueFigures;
use gas_tariff_model::error_kinds;
use gas_tariff_model::subject::{Setting, Subject};
use gas_tariff_model::value::Decimal;
use gas_tariff_model::value::text::{listed, quoted};
pub use shares::{Haulage, Share};

error_kinds! {
    enum RevenueError {
        NotOnRecord { network: String } => InvalidValue, Setting::Figures,
            "No revenue figures are on record for {}. Load a file with its figures.", quoted(network);
        NotYet { network: String } => InvalidValue, Setting::Figures,
            "No revenue figures are on record for {network} in the year of these rates. \
             Load a file with its figures.";
        UnknownLever { name: String } => UnknownField, Subject::Request,
            "{} cannot be changed. Use {}.", quoted(name), listed(LEVERS.iter().map(|one| one.name), "or");
        OutOfRange { what: &'static str, least: i32, most: i32 } => OutOfRange, Subject::Request,
            "{what} must be from {least} to {most}.";
        NotAChange => InvalidValue, Subject::Request,
            "Enter the new figure itself, without a +. For a rise of 2 from 5.4, enter 7.4.";
        CostOfCapital { percent: Decimal } => OutOfRange, Subject::Request,
            "That makes the cost of capital {percent}%. It must be above -100%.";
        NoRevenue => OutOfRange, Subject::Request,
            "With those figures the network would need no revenue, so there is no price. Use larger figures.";
        OnlyYear => InvalidValue, Subject::Request,
            "The figures have only one year, so the first year's prices cannot be kept as they are.";
    }
}
