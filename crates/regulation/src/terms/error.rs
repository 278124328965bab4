//! What stops a question from being answered.

use gas_tariff_model::error_kinds;
use gas_tariff_model::subject::{Field, Subject};
use gas_tariff_model::value::text::{grouped, quoted};
use gas_tariff_model::value::{Decimal, TariffYear};

error_kinds! {
    pub(super) enum TermsError {
        NoTerms { network: String } => InvalidValue, Field::Network,
            "No terms are on record for {network}. Its own access arrangement has them.";
        NotInTerms { name: String, others: String } => InvalidValue, Field::Network,
            "The terms on record for {name} have no such rule. It is in those of {others}.";
        Missing => MissingField, Subject::Request, "Give this.";
        MissingBecause { why: &'static str } => MissingField, Subject::Request, "{why}";
        OutOfRange { least: Decimal, most: Decimal } => OutOfRange, Subject::Request,
            "Give a number from {} to {}.", grouped(least), grouped(most);
        NotWhole => InvalidNumber, Subject::Request, "Give a whole number.";
        NotAChoice { text: String, choices: String } => InvalidValue, Subject::Request,
            "{} is not one of the choices. {choices}", quoted(text);
        NoSuchEvent { name: String } => InvalidValue, Subject::Request,
            "The terms of {name} set no time for this event. Choose another, or another date.";
        WrongCount { given: usize, least: usize, most: usize } => InvalidValue, Subject::Request,
            "Give from {least} to {most} figures, with spaces between them. There are {given}.";
        MixedUnits { least: Decimal, most: Decimal } => InvalidValue, Subject::Request,
            "The costs run from {} to {}. Give both lists in one unit, with spaces between the years.",
            grouped(least), grouped(most);
        NoBill => MissingField, Field::Gj, "Give the bill that the meter was read for, with its gas.";
        MovesTooMuch { what: &'static str } => OutOfRange, Subject::Request,
            "This is more than the {what} of the site that gives it up. Move that much or less.";
        NoLastChange { year: TariffYear } => InvalidValue, Subject::Request,
            "The rates of {year} began an arrangement, so no formula gives last July's change. \
             Take it from the distributor's notice, and vary a schedule by it as the CPI, with an X of 0.";
        NoLastCpi { year: TariffYear } => MissingCpi, Subject::Request,
            "No CPI is on record for {year}, so its change is not known. \
             Take it from the distributor's notice, and vary a schedule by it as the CPI, with an X of 0.";
    }
}
