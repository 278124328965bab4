//! The one error type that requests, schedules and tools report.

use std::borrow::Cow;
use std::fmt;

use serde::Serialize;

use crate::value::Overflow;

/// What kind of thing went wrong. The snake-case names are stable.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ErrorCode {
    /// The request is not a JSON object.
    InvalidJson,
    /// The request has a field that does not exist.
    UnknownField,
    /// A field that is needed is absent.
    MissingField,
    /// A field is given twice, or with another that says the same thing.
    ConflictingFields,
    /// A value is not a number.
    InvalidNumber,
    /// A value is not a date.
    InvalidDate,
    /// A value is not one that its field takes.
    InvalidValue,
    /// A value is past a limit.
    OutOfRange,
    /// The period ends before it starts.
    InvalidPeriod,
    /// The daily readings are not one for each day.
    WrongDayCount,
    /// The current meter reading is below the previous one.
    MeterBackwards,
    /// No schedule has the network.
    UnknownNetwork,
    /// The schedule has no such tariff.
    UnknownTariff,
    /// The tariff has no such zone.
    UnknownZone,
    /// The schedule has no such service.
    UnknownService,
    /// No schedule covers some of the dates, or the year asked for.
    NoSchedule,
    /// An estimate needs a year's CPI.
    MissingCpi,
    /// A result is too large to work out exactly.
    Overflow,
    /// A tariff file has faults.
    InvalidSchedule,
    /// A file of rows cannot be used.
    InvalidFile,
}

/// What went wrong, where, and what to do about it. It has the fields of [`ErrorDetail`].
// One pointer wide, which keeps every `?` small.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(transparent)]
pub struct Error(Box<ErrorDetail>);

/// The contents of an [`Error`].
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ErrorDetail {
    /// The kind of fault.
    pub code: ErrorCode,
    /// The field at fault.
    pub field: Cow<'static, str>,
    /// What is wrong and what to do.
    pub message: String,
    /// A value that would let the request go on: for `no_schedule`, the nearest year for
    /// `rates_of`; for `missing_cpi`, the year that needs a figure.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub suggestion: Option<Box<str>>,
}

impl Error {
    /// An error with no suggestion.
    pub fn new(code: ErrorCode, field: impl Into<Cow<'static, str>>, message: impl Into<String>) -> Self {
        Self::boxed(code, field.into(), message.into())
    }

    #[cold]
    fn boxed(code: ErrorCode, field: Cow<'static, str>, message: String) -> Self {
        Self(Box::new(ErrorDetail { code, field, message, suggestion: None }))
    }

    /// The same fault in other words.
    pub(crate) fn saying(&self, message: String) -> Self {
        let mut error = self.clone();
        error.0.message = message;
        error
    }

    /// The error as `{"error": {...}}`.
    pub fn to_json(&self) -> String {
        format!(r#"{{"error":{}}}"#, serde_json::to_string(self).unwrap_or_default())
    }

    pub(crate) fn suggesting(mut self, value: impl fmt::Display) -> Self {
        self.0.suggestion = Some(value.to_string().into());
        self
    }
}

impl std::ops::Deref for Error {
    type Target = ErrorDetail;
    fn deref(&self) -> &ErrorDetail {
        &self.0
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl From<Overflow> for Error {
    fn from(_: Overflow) -> Self {
        let message = "The amounts are too large to work out exactly. Check the quantities and rates, or price a shorter period.";
        Self::new(ErrorCode::Overflow, "request", message)
    }
}
