//! How a command ends.

use std::fmt::Display;
use std::io;
use std::path::Path;
use std::process::ExitCode;

use gas_tariff::subject::{Field, Setting, Subject};
use gas_tariff::{Error, ErrorCode};

use crate::output::tell;

/// `Ok(false)` means that the command ran, but some rows or requests failed.
pub type Ending = Result<bool, Failure>;

pub enum Failure {
    /// The reader of standard output has gone, which is not an error.
    ClosedPipe,
    Unusable(String),
}

impl Failure {
    pub fn at(path: &Path, why: impl Display) -> Self {
        Self::Unusable(format!("{}: {why}", path.display()))
    }

    pub fn unreadable(path: &Path, error: io::Error) -> Self {
        Self::at(path, format_args!("cannot be read: {error}. Check the path."))
    }
}

/// An error's message, with the flag that mends it.
pub fn with_flag(error: &Error) -> String {
    let flag = match (error.subject(), error.code, &error.suggestion) {
        (_, ErrorCode::NoSchedule, Some(year)) => format!("--tariffs FILE, --rates-of {year} or --estimate"),
        (_, ErrorCode::MissingCpi, Some(year)) => format!("--cpi {year}:PERCENT"),
        (Subject::Field(field @ (Field::Network | Field::Tariff)), ..) => format!("--{}", field.kebab()),
        (Subject::Field(field), code, _) if code != ErrorCode::InvalidFile => format!("--{}", field.kebab()),
        (Subject::Setting(setting), ..) => match setting {
            Setting::Columns => "--column 'HEADER=MEANING'".into(),
            Setting::Unit => "--unit mj or --unit gj".into(),
            Setting::DateOrder => "--date-order dmy or --date-order mdy".into(),
            Setting::DecimalMark => "--decimal-mark point or --decimal-mark comma".into(),
            Setting::Proposed | Setting::PassThroughs => return error.to_string(),
            _ => format!("--{}", setting.name().replace('_', "-")),
        },
        _ => return error.to_string(),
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

pub fn exit_code(outcome: Ending) -> ExitCode {
    match outcome {
        Ok(true) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(Failure::Unusable(message)) => {
            tell(format_args!("error: {message}\n"));
            ExitCode::from(2)
        }
    }
}
