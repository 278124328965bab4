//! The one error type that requests, schedules and tools report.
//!
//! Each module lists what can go wrong in it with `error_kinds!`, as an enum whose wording is its
//! `Display`. An [`Error`] keeps that kind and its [`Subject`], so that no code has to read a message.

use std::any::Any;
use std::borrow::Cow;
use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use serde::Serialize;

use crate::subject::Subject;
use crate::value::Overflow;

/// The class of an error. The snake-case names are stable.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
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
    /// A tariff file has problems.
    InvalidSchedule,
    /// A file of rows cannot be used.
    InvalidFile,
}

/// One module's list of what can go wrong. Its `Display` says what is wrong and what to do.
pub trait ErrorKind: Any + fmt::Display + Send + Sync + RefUnwindSafe + UnwindSafe {
    /// The class of the error.
    fn code(&self) -> ErrorCode;

    /// The field, column or setting that the error is about.
    fn subject(&self) -> Subject;

    /// See [`Error::in_plain_words`].
    fn in_plain_words(&self) -> String {
        self.to_string()
    }
}

/// The message already shows a kind's fields, and a derived `Debug` for each would be in every bundle.
impl fmt::Debug for dyn ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("ErrorKind")
    }
}

/// Declares an [`ErrorKind`]. Each row has a variant, then its code, its subject and its wording,
/// which takes arguments as `format!` does. The subject and the wording can use the variant's fields.
#[macro_export]
macro_rules! error_kinds {
    ($(#[$about:meta])* $visibility:vis enum $name:ident {$(
        $variant:ident $({ $($field:ident: $type:ty),* })? => $code:ident, $subject:expr,
            $wording:literal $(, $argument:expr)*;
    )*}) => {
        $(#[$about])*
        $visibility enum $name {
            $($variant $({ $($field: $type),* })?,)*
        }

        #[allow(unused_variables, reason = "a field may serve only the wording")]
        impl $crate::error::ErrorKind for $name {
            fn code(&self) -> $crate::ErrorCode {
                match self { $(Self::$variant { .. } => $crate::ErrorCode::$code,)* }
            }

            fn subject(&self) -> $crate::subject::Subject {
                match self { $(Self::$variant $({ $($field),* })? => $subject.into(),)* }
            }
        }

        #[allow(unused_variables, reason = "a field may serve only the subject")]
        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                match self { $(Self::$variant $({ $($field),* })? => write!(f, $wording $(, $argument)*),)* }
            }
        }

        impl From<$name> for $crate::Error {
            #[cold]
            fn from(kind: $name) -> Self {
                Self::of(std::sync::Arc::new(kind))
            }
        }
    };
}

/// What went wrong, where, and what to do about it. It has the fields of [`ErrorDetail`].
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(transparent)]
pub struct Error(Box<ErrorDetail>);

/// The contents of an [`Error`].
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct ErrorDetail {
    /// The class of the error.
    pub code: ErrorCode,
    /// The name of the field, column or setting that is wrong.
    pub field: Cow<'static, str>,
    /// What is wrong and what to do.
    pub message: String,
    /// A value that would fix the request: for `no_schedule`, the nearest year for
    /// `rates_of`; for `missing_cpi`, the year that needs a figure.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub suggestion: Option<Box<str>>,
    #[serde(skip)]
    subject: Subject,
    /// Where it was found, as in "Row 7: ". The message starts with this.
    #[serde(skip)]
    place: String,
    #[serde(skip)]
    kind: Option<Arc<dyn ErrorKind>>,
}

/// Two errors are equal if a user would see no difference.
impl PartialEq for ErrorDetail {
    fn eq(&self, other: &Self) -> bool {
        (self.code, &self.field, &self.message, &self.suggestion)
            == (other.code, &other.field, &other.message, &other.suggestion)
    }
}

impl Eq for ErrorDetail {}

impl Error {
    /// An error in the caller's own words.
    pub fn new(code: ErrorCode, field: impl Into<Cow<'static, str>>, message: impl Into<String>) -> Self {
        let (field, message) = (field.into(), message.into());
        let subject = Subject::named(&field);
        Self(Box::new(ErrorDetail {
            code,
            field,
            message,
            suggestion: None,
            subject,
            place: String::new(),
            kind: None,
        }))
    }

    /// An error of a typed kind, which supplies its code, subject and message.
    #[cold]
    pub fn of(kind: Arc<dyn ErrorKind>) -> Self {
        let subject = kind.subject();
        Self(Box::new(ErrorDetail {
            code: kind.code(),
            field: subject.name().into(),
            message: kind.to_string(),
            suggestion: None,
            subject,
            place: String::new(),
            kind: Some(kind),
        }))
    }

    /// What the error is about.
    pub fn subject(&self) -> Subject {
        self.0.subject
    }

    /// The typed kind behind the error, if it is a `K`.
    pub fn kind<K: Any>(&self) -> Option<&K> {
        let kind: &dyn Any = self.0.kind.as_deref()?;
        kind.downcast_ref()
    }

    /// The message for someone who has a form or a file, and so does not know the names of fields.
    pub fn in_plain_words(&self) -> String {
        match &self.0.kind {
            Some(kind) => self.0.place.clone() + &kind.in_plain_words(),
            None => self.to_string(),
        }
    }

    /// The message without where the error was found, for a form that shows it beside that box.
    pub fn without_place(&self) -> &str {
        &self.0.message[self.0.place.len()..]
    }

    /// The error as `{"error": {...}}`.
    pub fn to_json(&self) -> String {
        format!(r#"{{"error":{}}}"#, serde_json::to_string(self).expect("an error is plain text"))
    }

    /// Starts the message with the place where the error was found, as in "Row 7".
    pub fn at(mut self, place: impl fmt::Display) -> Self {
        let place = format!("{place}: ");
        self.0.message.insert_str(0, &place);
        self.0.place.insert_str(0, &place);
        self
    }

    /// Sets `field` to a name that has no [`Subject`], such as a column's header.
    pub fn naming(mut self, field: impl Into<Cow<'static, str>>) -> Self {
        self.0.field = field.into();
        self
    }

    /// Sets [`ErrorDetail::suggestion`].
    pub fn suggesting(mut self, value: impl fmt::Display) -> Self {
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

error_kinds! {
    enum ArithmeticError {
        Overflow => Overflow, Subject::Request,
            "The amounts are too large to work out exactly. \
             Check the quantities and rates, or price a shorter period.";
    }
}

impl From<Overflow> for Error {
    fn from(_: Overflow) -> Self {
        ArithmeticError::Overflow.into()
    }
}
