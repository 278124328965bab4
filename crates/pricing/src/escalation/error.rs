//! What stops a schedule from being varied.

use gas_tariff_model::error_kinds;
use gas_tariff_model::subject::{Field, Setting};
use gas_tariff_model::tariff::{ChargedOn, Problem};
use gas_tariff_model::value::text::quoted;
use gas_tariff_model::value::{NumberError, TariffYear};

error_kinds! {
    pub(super) enum EscalationError {
        CpiNotANumber { text: String, why: NumberError } => InvalidNumber, Field::Cpi,
            "{}", why.explain(text);
        CpiOutOfRange => OutOfRange, Field::Cpi,
            "CPI must be a percentage above -100 and at most 100, such as 3.1.";
        IndexesFarApart { text: String } => OutOfRange, Field::Cpi,
            "{} is a rise of more than 100%. Check the decimal point of each index number, as in 103.2/100.",
            quoted(text);
        NotTwoIndexes { text: String } => InvalidNumber, Field::Cpi,
            "{} is not two index numbers. Write them as 179.5/176.7.", quoted(text);
        NoCpi { year: TariffYear } => MissingCpi, Field::Cpi,
            "There is no CPI figure for {year}. Enter the percentage to assume for that year, such as 3.1.";
        UnknownTariff { schedule: String, name: String, choices: String } => UnknownTariff, Setting::X,
            "{schedule} has no tariff {}. {choices}", quoted(name);
        XOutOfRange => OutOfRange, Setting::X,
            "X must be a fraction between -1 and 1. For a rise of 4% above CPI, enter -0.04.";
        LoadingOnWhat => InvalidValue, Setting::PassThrough,
            "Say which charge the pass-through is added to: gas, mhq or site, as in carbon:gas=0.1119.";
        NoCarrier { name: String, on: ChargedOn } => InvalidValue, Setting::PassThroughs,
            "The schedule has no rate per GJ of {} to carry the pass-through {}. Put it on another charge.",
            on.word(), quoted(name);
        Unusable { problem: Problem } => OutOfRange, Field::Cpi,
            "The varied rates cannot be used: {problem} Check the CPI, X and pass-throughs.";
    }
}
