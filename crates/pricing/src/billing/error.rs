//! What can be wrong with a request, given the schedules.

use gas_tariff_model::error_kinds;
use gas_tariff_model::subject::Field;
use gas_tariff_model::value::text::{listed, quoted};
use gas_tariff_model::value::{Date, Period, TariffYear, names};

error_kinds! {
    pub(super) enum BillingError {
        NoTariff { known: Vec<String> } => MissingField, Field::Tariff,
            "Choose a tariff ({}), or at least one service to price on its own.", listed(known, "or");
        UnknownTariff { schedule: String, name: String, known: Vec<String> } => UnknownTariff, Field::Tariff,
            "{schedule} has no tariff {}. {}", quoted(name), choices(name, known);
        TariffLeftOut { schedule: String, name: String, about: String } => UnknownTariff, Field::Tariff,
            "{schedule} has no rates for {name}. {about} Load a schedule that has these rates.";
        NoZone { tariff: String, known: Vec<String> } => MissingField, Field::Zone,
            "Choose a zone, because tariff {tariff} has different rates in each. {}", choices("", known);
        UnknownZone { schedule: String, tariff: String, name: String, known: Vec<String> }
            => UnknownZone, Field::Zone,
            "Tariff {tariff} of {schedule} has no zone {}. {}", quoted(name), choices(name, known);
        ZoneLeftOut { schedule: String, tariff: String, zone: String } => UnknownZone, Field::Zone,
            "Tariff {tariff} of {schedule} has no rates for zone {zone}. \
             Load a schedule that has these rates.";
        NoServices { schedule: String, name: String } => UnknownService, Field::Services,
            "{schedule} has no service {}. Add it to the schedule, or leave it out.", quoted(name);
        UnknownService { schedule: String, name: String, known: Vec<String> }
            => UnknownService, Field::Services,
            "{schedule} has no service {}. {}", quoted(name), choices(name, known);
        TwoInOneYear { network: String, year: TariffYear, day: Date } => InvalidValue, Field::RatesOf,
            "{network} has more than one schedule in {year}. \
             Enter a date in the one that you want, such as {day}.";
        NoGas => MissingField, Field::Gj,
            "Enter the gas used, as GJ, MJ, daily gas or two meter readings. For a vacant site, enter 0.";
        NoMdq { tariff: String } => MissingField, Field::Mdq,
            "Enter the MDQ, the site's maximum daily quantity in GJ. The {tariff} tariff charges for it.";
        NoMhq { tariff: String } => MissingField, Field::Mhq,
            "Enter the MHQ, the site's maximum hourly quantity in GJ. The {tariff} tariff charges for it.";
        NotAPart { days: Period, period: Period } => InvalidPeriod, Field::From,
            "The days {days} are not all within {period}. Choose days inside that period.";
    }
}

fn choices(name: &str, known: &[String]) -> String {
    names::choices(name, &known.iter().map(String::as_str).collect::<Vec<_>>())
}

pub(super) fn owned(ids: Vec<&str>) -> Vec<String> {
    ids.into_iter().map(String::from).collect()
}
