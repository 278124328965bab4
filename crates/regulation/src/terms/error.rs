//! What stops a question from being answered.

use gas_tariff_model::error_kinds;
use gas_tariff_model::subject::{Field, Subject};
use gas_tariff_model::value::text::{grouped, quoted};
use gas_tariff_model::value::{Decimal, TariffYear};

error_kinds! {
    pub(super) enum TermsError {
        NoTerms { network: String } => InvalidValue, Field::Network,
            "No terms are on record for {network}. You can find them in its access arrangement.";
        NotInTerms { name: String, others: String } => InvalidValue, Field::Network,
            "The terms on record for {name} have no such rule. The rule is in the terms of {others}.";
        Missing { why: &'static str } => MissingField, Subject::Request, "{why}";
        OutOfRange { least: Decimal, most: Decimal } => OutOfRange, Subject::Request,
            "Enter a number from {} to {}.", grouped(least), grouped(most);
        NotWhole => InvalidNumber, Subject::Request, "Enter a whole number.";
        NotAChoice { text: String, choices: String } => InvalidValue, Subject::Request,
            "{} is not one of the choices. {choices}", quoted(text);
        NoSuchEvent { name: String } => InvalidValue, Subject::Request,
            "The terms of {name} set no time limit for this event. Choose another event or another date.";
        WrongCount { given: usize, least: usize, most: usize } => InvalidValue, Subject::Request,
            "Enter {least} to {most} figures, separated by spaces. You entered {given}.";
        MixedUnits { least: Decimal, most: Decimal } => InvalidValue, Subject::Request,
            "The costs run from {} to {}. Enter both lists in the same unit, with spaces between the years.",
            grouped(least), grouped(most);
        NoBill => MissingField, Field::Gj, "Enter the bill that the meter was read for, including the gas \
         used.";
        MovesTooMuch { what: &'static str } => OutOfRange, Subject::Request,
            "This is more than the {what} of the site that gives it up. Move that much or less.";
        NoLastChange { year: TariffYear } => InvalidValue, Subject::Request,
            "{year} was the first year of an access arrangement, so no formula gives last July's change. \
             Find the change in the distributor's notice, then vary a schedule with that change as the CPI \
             and an X of 0.";
        NoLastCpi { year: TariffYear } => MissingCpi, Subject::Request,
            "No CPI is on record for {year}, so its change is not known. \
             Find the change in the distributor's notice, then vary a schedule with that change as the CPI \
             and an X of 0.";
    }
}
