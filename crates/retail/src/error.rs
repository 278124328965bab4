//! What stops plans from being read or priced.

use gas_tariff_model::error_kinds;
use gas_tariff_model::subject::{Field, Setting, Subject};
use gas_tariff_model::value::text::quoted;

error_kinds! {
    pub(super) enum RetailError {
        TooLarge { megabytes: usize } => InvalidFile, Subject::File,
            "The file is above the limit of {megabytes} MB. Split its plans between several files.";
        NotJson { line: usize, column: usize } => InvalidFile, Subject::File,
            "Line {line}, column {column}: this is not JSON, or the file is cut short. Download it again, \
             or check the quotes, commas and brackets there.";
        Version { given: String } => InvalidFile, Subject::File,
            "Version {} of the plan format is unknown. Update gas-tariff.", quoted(given);
        Invalid { problem: String } => InvalidFile, Subject::File, "{problem}";
        NotAllPlans { others: usize } => InvalidFile, Subject::File,
            "Some entries in the file have no planId, so they are not plans ({others} in all). Remove them.";
        NotPriced { why: String } => InvalidSchedule, Setting::Plan, "{why}";
        NoGas => MissingField, Field::Mj, "Enter the gas used, in MJ or as meter readings.";
        TooMuchInAYear => OutOfRange, Field::Mj, "That is too much gas to price for a year. \
         Check the amount and its unit.";
        NoPlans => InvalidFile, Subject::File,
            "The file has no retail plans. Use the regulator's JSON for a plan, or a file with \
             \"gas_tariff_plans\": 1 at its top.";
        NoSuchPlan { id: String, known: String } => InvalidValue, Setting::Plan,
            "No plan has the id {}. Use an id such as {known}.", quoted(id);
        SharedId { id: String } => ConflictingFields, Setting::Plan,
            "Several different plans have the id {}. Change the ids so that each is different.", quoted(id);
        Postcode { given: String } => InvalidValue, Setting::Postcode,
            "{} is not a postcode. Enter four digits.", quoted(given);
        Billed { given: String } => InvalidNumber, Setting::Billed,
            "{} is not a bill's total. Enter the bill's new charges in dollars and cents, such as 263.79.",
            quoted(given);
    }
}
