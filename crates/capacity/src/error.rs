//! What stops an analysis.

use gas_tariff_model::error_kinds;
use gas_tariff_model::subject::{Field, Setting, Subject};
use gas_tariff_model::value::Period;
use gas_tariff_model::value::text::quoted;

/// A mistyped year would otherwise be analysed as centuries of missing days.
pub(super) const MOST_YEARS: u32 = 30;

error_kinds! {
    pub(crate) enum CapacityError {
        StartHour { text: String } => OutOfRange, Setting::StartHour,
            "{} is out of range. Enter the hour at which the gas day starts, from 0 to 23.", quoted(text);
        OperatingDays { text: String } => OutOfRange, Setting::OperatingDays,
            "{} is out of range. Enter the days of operation in a week, from 1 to 7.", quoted(text);
        Seasonality { text: String } => OutOfRange, Setting::Seasonality,
            "{} is out of range. Enter a factor above 0 and at most 10, such as 1.3.", quoted(text);
        NotAnOption { name: String } => UnknownField, Subject::named(name),
            "'{name}' is not an option of a capacity analysis.";
        NoMdq => MissingField, Field::Mdq, "Enter the MDQ in force on the first day of the data.";
        NoPeakDay => InvalidFile, Subject::File,
            "Monthly reads cannot show a peak day. Enter the site's MDQ.";
        MayLackPeak => InvalidFile, Subject::File, "The data may lack the site's peak.";
        NoPeakHour => InvalidFile, Field::Mhq, "Daily data cannot show a peak hour. Enter the site's MHQ.";
        NotDemandTariff { tariff: String } => InvalidValue, Field::Tariff,
            "Tariff {tariff} does not charge for MDQ. Choose the demand tariff.";
        NoGas { first_problem: Option<String> } => InvalidFile, Subject::File,
            "No gas figures could be read from the file. {}",
            first_problem.as_deref().unwrap_or("Add a row for each hour, day or month.");
        TooLong { period: Period } => OutOfRange, Subject::File,
            "The data runs from {period}, above the limit of {MOST_YEARS} years. \
             Check the first and last dates.";
    }
}
