//! The crate root.

use std::borrow::Cow;
use std::convert::identity;
use std::fmt::{Debug, Display};
use std::ops::Deref;

use gas_tariff::billing::Bill;
use gas_tariff::catalogue::Catalogue;
use gas_tariff::request::Request;
use gas_tariff::value::Overflow;
use gas_tariff::{Error, ErrorCode, ErrorDetail};
use serde::Serialize;

use crate::AutoTraits;

fn functions() {
    let _: fn(gas_tariff::Bill) -> gas_tariff::billing::Bill = identity;
    let _: fn(&Catalogue, &Request) -> Result<Bill, Error> = gas_tariff::quote;
    let _: fn(&Catalogue, &str) -> Result<String, String> = gas_tariff::quote_json;
    let _: fn(gas_tariff::Catalogue) -> gas_tariff::catalogue::Catalogue = identity;
    let _: fn(gas_tariff::Request) -> gas_tariff::request::Request = identity;
    let _: fn(gas_tariff::Schedule) -> gas_tariff::tariff::Schedule = identity;
}

implements! {
    Error: Debug + Clone + PartialEq + Eq + Serialize + Deref<Target = ErrorDetail> + Display +
        std::error::Error + From<Overflow> + AutoTraits
}

fn error() {
    let _: fn(&Error) -> String = Error::to_json;
}

fn error_new(code: ErrorCode, field: impl Into<Cow<'static, str>>, message: impl Into<String>) -> Error {
    Error::new(code, field, message)
}

has_variants! {
    ErrorCode => InvalidJson, UnknownField, MissingField, ConflictingFields, InvalidNumber, InvalidDate,
        InvalidValue, OutOfRange, InvalidPeriod, WrongDayCount, MeterBackwards, UnknownNetwork, UnknownTariff,
        UnknownZone, UnknownService, NoSchedule, MissingCpi, Overflow, InvalidSchedule, InvalidFile
}
implements! { ErrorCode: Debug + Clone + Copy + PartialEq + Eq + Serialize + AutoTraits }

has_fields! {
    ErrorDetail => code: ErrorCode, field: Cow<'static, str>, message: String, suggestion: Option<Box<str>>
}
implements! { ErrorDetail: Debug + Clone + PartialEq + Eq + Serialize + AutoTraits }
