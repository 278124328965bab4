//! The names of a request's fields.

use crate::value::names;
use crate::value::text::quoted;
use crate::{Error, ErrorCode};

macro_rules! fields {
    ($($variant:ident $name:literal $label:literal,)*) => {
        /// A field of a request.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Field {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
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
        }
    };
}

fields! {
    Network "network" "network",
    Tariff "tariff" "tariff",
    Zone "zone" "zone",
    From "from" "first day",
    To "to" "last day",
    PreviousReadDate "previous_read_date" "previous read date",
    CurrentReadDate "current_read_date" "current read date",
    Gj "gj" "gas in GJ",
    Mj "mj" "gas in MJ",
    DailyGj "daily_gj" "daily gas",
    PreviousIndex "previous_index" "previous meter reading",
    CurrentIndex "current_index" "current meter reading",
    HeatingValue "heating_value" "heating value",
    PressureFactor "pressure_factor" "pressure factor",
    Dials "dials" "number of dials",
    MeterUnit "meter_unit" "meter unit",
    Mdq "mdq" "MDQ",
    Mhq "mhq" "MHQ",
    Services "services" "services",
    RatesOf "rates_of" "year of the rates",
    Estimate "estimate" "estimate",
    Cpi "cpi" "CPI",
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

    /// The field with this name. The error suggests the nearest one.
    pub fn named(name: &str) -> Result<Self, Error> {
        Self::ALL.iter().copied().find(|field| field.name() == name).ok_or_else(|| {
            let choices =
                names::choices(name, &Self::ALL.iter().map(|field| field.name()).collect::<Vec<_>>());
            let field: String = name.chars().take(60).collect();
            Error::new(ErrorCode::UnknownField, field, format!("{} is not a field. {choices}", quoted(name)))
        })
    }

    /// Its name as a flag or an attribute.
    pub fn kebab(self) -> String {
        self.name().replace('_', "-")
    }

    /// Whether it is one of the ways of giving the gas.
    pub fn is_gas(self) -> bool {
        matches!(self, Self::Gj | Self::Mj | Self::DailyGj) || Self::METER.contains(&self)
    }

    pub(crate) fn error(self, code: ErrorCode, message: impl Into<String>) -> Error {
        Error::new(code, self.name(), message)
    }

    pub(crate) fn missing(self) -> Error {
        self.error(ErrorCode::MissingField, format!("Give the {}.", self.label()))
    }
}
