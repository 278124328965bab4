//! What can be wrong with a file of interval data or monthly reads.

use gas_tariff_model::error_kinds;
use gas_tariff_model::subject::{Role, Setting, Subject};
use gas_tariff_model::value::text::{grouped, quoted};
use gas_tariff_model::value::{GasOutOfRange, Period};

pub(super) const MOST_SITES: usize = 10_000;

error_kinds! {
    pub(super) enum IntervalError {
        TooManySites => InvalidFile, Subject::File,
            "The file has more than {} sites. Split it, or check which column names the \
             site.", grouped(MOST_SITES);
        TwoMeters { first: String, second: String } => InvalidFile, Role::Meter,
            "Meters {} and {} have rows for the same days. Add their gas together, in one row for each time.",
            quoted(first), quoted(second);
        MostlyUnreadable { first: String } => InvalidFile, Subject::File,
            "More than 100 rows cannot be read. The first: {first}";
        MixedKinds => InvalidFile, Subject::File,
            "The file mixes interval data with monthly reads. Keep one kind.";
        RateColumn { header: String, per: &'static str } => InvalidFile, Subject::File,
            "Column {} is gas for each {per}, but a row is not one {per}. Enter each row's total gas, \
             under a header such as 'GJ'.", quoted(header);
        TimeOutOfOrder { header: String } => InvalidFile, Setting::Columns,
            "Column {} is not the next time of one day. Put the times in order, written as 14:00.",
            quoted(header);
        BlankGas => InvalidFile, Role::Gj, "The gas is blank. Enter the amount, or 0 if none was used.";
        BlankDate { role: Role } => InvalidFile, *role, "The date is blank. Enter a date.";
        NoTime { text: String } => InvalidFile, Role::Time,
            "{} has no time of day that can be read. Write it as 14:00.", quoted(text);
        DayTotal { why: GasOutOfRange } => InvalidFile, Role::Gj, "A day's gas {}", why.explain();
        OperatingDays => InvalidFile, Role::OperatingDays,
            "The days of operation must be a whole number from 1. Correct them.";
        TooManyOperatingDays { period: Period } => InvalidFile, Role::OperatingDays,
            "The days of operation for {period} must be from 1 to {}. Correct them.", period.days();
        Overlap { days: Period } => InvalidFile, Role::From,
            "Two reads both cover {days}. Correct one. If the dates are read dates, \
             mark them as previous_read_date and current_read_date.";
    }
}
