//! How a command ends.

use std::fmt::Display;
use std::io;
use std::path::Path;
use std::process::ExitCode;

use gas_tariff::request::Field;
use gas_tariff::{Error, ErrorCode};

use crate::output::tell;

/// `Ok(false)` means that the command ran, but some rows or requests failed.
pub type Outcome = Result<bool, Failure>;

pub enum Failure {
    /// The reader of standard output has gone, which is not an error.
    ClosedPipe,
    Unusable(String),
}

impl Failure {
    pub fn at(path: &Path, why: impl Display) -> Self {
        Self::Unusable(format!("{}: {why}", path.display()))
    }
}

/// An error's message, with the flag that mends it.
pub fn with_flag(error: &Error) -> String {
    let flag = match (&*error.field, error.code, &error.suggestion) {
        (_, ErrorCode::NoSchedule, Some(year)) => format!("--tariffs FILE, --rates-of {year} or --estimate"),
        (_, ErrorCode::MissingCpi, Some(year)) => format!("--cpi {year}:PERCENT"),
        ("columns", ..) => "--column 'HEADER=MEANING'".into(),
        ("unit", ..) => "--unit mj or --unit gj".into(),
        ("date_order", ..) => "--date-order dmy or --date-order mdy".into(),
        ("decimal_mark", ..) => "--decimal-mark point or --decimal-mark comma".into(),
        (field, code, _) if Field::named(field).is_ok() && code != ErrorCode::InvalidFile => {
            format!("--{}", field.replace('_', "-"))
        }
        ("file" | "request" | "row" | "proposed" | "pass_throughs" | "mirn" | "gj" | "from" | "to", ..) => {
            return error.message.clone();
        }
        (field, ..) => format!("--{}", field.replace('_', "-")),
    };
    format!("{error} [{flag}]")
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Unusable(with_flag(&error))
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Self::ClosedPipe
        } else {
            Self::Unusable(format!("The output cannot be written: {error}."))
        }
    }
}

pub fn exit_code(outcome: Outcome) -> ExitCode {
    match outcome {
        Ok(true) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(Failure::Unusable(message)) => {
            tell(format_args!("error: {message}\n"));
            ExitCode::from(2)
        }
    }
}
