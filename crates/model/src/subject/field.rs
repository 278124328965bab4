//! The fields of a request.

use serde::{Deserialize, Serialize};

use super::Subject;
use crate::value::names;
use crate::value::text::quoted;
use crate::{Error, error_kinds};

macro_rules! fields {
    ($($variant:ident $name:literal $label:literal $value:literal $help:literal,)*) => {
        /// A field of a request.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub enum Field {
            $(#[doc = $help] #[serde(rename = $name)] $variant,)*
        }

        impl Field {
            /// Every field.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its name in JSON, links and columns.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// What a sentence calls it.
            pub fn label(self) -> &'static str {
                match self { $(Self::$variant => $label,)* }
            }

            /// The placeholder for its value in `--help`, as in `DATE`.
            pub fn value_name(self) -> &'static str {
                match self { $(Self::$variant => $value,)* }
            }

            /// Its line in `--help`.
            pub fn help(self) -> &'static str {
                match self { $(Self::$variant => $help,)* }
            }
        }
    };
}

fields! {
    Network "network" "network" "NAME" "The network, as `gas-tariff tariffs` lists it",
    Tariff "tariff" "tariff" "NAME" "The tariff. Leave it out to price only services",
    Zone "zone" "zone" "NAME" "The zone, if the tariff has zones",
    From "from" "first day" "DATE" "The first day charged",
    To "to" "last day" "DATE" "The last day charged",
    PreviousReadDate "previous_read_date" "previous read date" "DATE" "The day of the earlier meter read",
    CurrentReadDate "current_read_date" "current read date" "DATE" "The day of the later meter read",
    ReadDay "read_day" "read day" "WHICH"
        "Which read date is charged: current or previous. The default depends on the network",
    Gj "gj" "gas in GJ" "GJ" "The gas used in the period, in GJ",
    Mj "mj" "gas in MJ" "MJ" "The gas used in the period, in MJ",
    DailyGj "daily_gj" "daily gas" "GJ,GJ,..." "The gas used on each day, in GJ",
    PreviousIndex "previous_index" "previous meter reading" "READING" "The meter's reading at the start",
    CurrentIndex "current_index" "current meter reading" "READING" "The meter's reading at the end",
    HeatingValue "heating_value" "heating value" "MJ_PER_M3" "The heating value, from the bill",
    PressureFactor "pressure_factor" "pressure factor" "FACTOR" "The pressure factor, from the bill",
    Dials "dials" "number of dials" "COUNT" "The meter's number of dials, to allow a rollover",
    MeterUnit "meter_unit" "meter unit" "UNIT" "What the meter counts in: metric or imperial",
    Mdq "mdq" "MDQ" "GJ" "Maximum daily quantity, in GJ",
    Mhq "mhq" "MHQ" "GJ" "Maximum hourly quantity, in GJ",
    Services "services" "services" "NAME:COUNT" "Ancillary services, such as special-meter-read:1",
    RatesOf "rates_of" "year of the rates" "YEAR"
        "Price these dates with that year's schedule, such as 2014-15",
    Estimate "estimate" "estimate" "BOOL" "Allow estimated rates for years with no schedule",
    Cpi "cpi" "CPI" "YEAR:PERCENT" "CPI for estimates, such as 2027-28:3.1",
}

impl Field {
    /// The fields that give the period.
    pub const PERIOD: &[Self] = &[Self::From, Self::To, Self::PreviousReadDate, Self::CurrentReadDate];
    /// The fields that give gas from a meter.
    pub const METER: &[Self] = &[
        Self::PreviousIndex,
        Self::CurrentIndex,
        Self::HeatingValue,
        Self::PressureFactor,
        Self::Dials,
        Self::MeterUnit,
    ];

    /// Its name as a flag or an attribute.
    pub fn kebab(self) -> String {
        self.name().replace('_', "-")
    }

    /// Whether it is one of the ways of giving the gas.
    pub fn is_gas(self) -> bool {
        matches!(self, Self::Gj | Self::Mj | Self::DailyGj) || Self::METER.contains(&self)
    }
}

error_kinds! {
    enum FieldError {
        Unknown { name: String } => UnknownField, Subject::Request,
            "{} is not a field. {}", quoted(name),
            names::choices(name, &Vec::from_iter(Field::ALL.iter().map(|field| field.name())));
    }
}

impl Field {
    /// The field with this name. The error suggests the nearest one.
    pub fn named(name: &str) -> Result<Self, Error> {
        Self::ALL.iter().copied().find(|field| field.name() == name).ok_or_else(|| {
            let shown: String = name.chars().take(60).collect();
            Error::from(FieldError::Unknown { name: name.into() }).naming(shown)
        })
    }
}
