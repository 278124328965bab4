//! What can be wrong with a request, before any schedule is looked at.

use gas_tariff_model::error_kinds;
use gas_tariff_model::subject::{Field, Subject};
use gas_tariff_model::value::text::{count, grouped, quoted};
use gas_tariff_model::value::{Decimal, GasOutOfRange, Period};

const JSON_EXAMPLE: &str =
    r#"{"network": "allgas", "tariff": "volume", "from": "2011-07-01", "to": "2011-07-31", "gj": "5"}"#;

error_kinds! {
    /// What can be wrong with a request, before any schedule is looked at.
    #[allow(missing_docs, reason = "each variant's message describes it")]
    pub enum RequestError {
        NotJson { line: usize, column: usize } => InvalidJson, Subject::Request,
            "The request is not a JSON object: see line {line}, column {column}. \
             Write it like {}.", JSON_EXAMPLE;
        Repeated { field: Field } => ConflictingFields, *field,
            "'{}' appears twice. Keep one.", field.name();
        Missing { field: Field } => MissingField, *field, "Enter the {}.", field.label();
        LinkCutShort => MissingField, Field::Network,
            "The link names no network, so its end may have been cut off.";

        NotAValue { field: Field, text: String, fix: &'static str } => InvalidValue, *field,
            "{} is not valid for the {}. {fix}", quoted(text), field.label();
        NotAList { field: Field, text: String, example: &'static str } => InvalidValue, *field,
            "{} cannot be read as the {}. Write it like {example}.", quoted(text), field.label();
        NotACount { field: Field, text: String, least: u32, most: u32 } => OutOfRange, *field,
            "{} is out of range. Enter a whole number from {least} to {}.", quoted(text), grouped(most);
        TooManyDays => OutOfRange, Field::DailyGj,
            "There are more than 3,660 daily readings, which is the limit. Split the period.";
        TooManyPairs { field: Field } => OutOfRange, *field,
            "There are more than 1,000 entries. List each one only once.";
        RepeatedService { name: String } => ConflictingFields, Field::Services,
            "The service {} is listed twice. List it once, with its count.", quoted(name);

        NoPeriod => MissingField, Field::From,
            "Enter the period: from and to, or previous_read_date and current_read_date.";
        TwoPeriods { field: Field } => ConflictingFields, *field,
            "The period was entered in two ways. Keep the first and last day, or the two read dates.";
        DaysBackwards { period: Period } => InvalidPeriod, Field::To,
            "The last day, {}, is before the first, {}. Correct or swap the dates.",
            period.to.long(), period.from.long();
        ReadDatesBackwards => InvalidPeriod, Field::CurrentReadDate,
            "The current read date must be after the previous one. Correct or swap the dates.";
        PeriodTooLong { field: Field, days: u32 } => OutOfRange, *field,
            "The period is {} days, above the limit of 3,660. Check the years, or split it.", grouped(days);

        GasInTwoWays { field: Field } => ConflictingFields, *field,
            "The gas was entered in more than one way. Keep one: GJ, MJ, daily gas or meter readings.";
        NotOneADay { period: Period, given: usize } => WrongDayCount, Field::DailyGj,
            "The period has {}, but the daily gas has {}. Enter one reading for each day from {period}.",
            count(period.days(), "day"), count(given, "reading");
        MissingFactor { field: Field } => MissingField, *field,
            "Enter the {}. It is printed on the bill, near the readings.", field.label();
        FactorOutOfRange { field: Field } => OutOfRange, *field,
            "The {} must be above 0 and at most 1,000. Copy it from the bill.", field.label();
        IndexOutOfRange { field: Field } => OutOfRange, *field,
            "The {} must be 0 or more, with at most 12 dials. Copy it from the bill.", field.label();
        TooFewDials { dials: u32, index: Decimal } => OutOfRange, Field::Dials,
            "A meter with {} cannot read {index}. Check the readings and the dials.", count(dials, "dial");
        MeterBackwards => MeterBackwards, Field::CurrentIndex,
            "The current reading is below the previous one. \
             If the meter rolled over past zero, enter its number of dials. \
             After a meter exchange, enter the gas in MJ from the bill.";
        MeteredOutOfRange { why: GasOutOfRange } => OutOfRange, Field::CurrentIndex,
            "The gas from these readings {}", why.explain();
    }
}
