//! How a command ends.

use std::fmt::Display;
use std::io;
use std::path::Path;
use std::process::ExitCode;
use std::sync::OnceLock;

use gas_tariff_model::subject::{Field, Setting, Subject};
use gas_tariff_model::{Error, ErrorCode};

use crate::output::tell;

/// `Ok(false)` means that the command ran, but some rows or requests failed.
pub type Ending = Result<bool, Failure>;

/// Why the command cannot run, or a file cannot be used.
pub struct Failure(pub String);

/// The flags of the command that is running. No other is ever suggested.
pub static FLAGS: OnceLock<Vec<String>> = OnceLock::new();

impl Failure {
    pub fn at(path: &Path, why: impl Display) -> Self {
        Self(format!("{}: {why}", path.display()))
    }

    pub fn unreadable(path: &Path, error: io::Error) -> Self {
        Self::at(path, Self::why_unreadable(&error))
    }

    pub fn why_unreadable(error: &io::Error) -> String {
        format!("cannot be read: {error}. Check the path.")
    }
}

/// An error's message, with the flag that fixes it.
pub fn with_flag(error: &Error) -> String {
    let flag = match (error.subject(), error.code, &error.suggestion) {
        (_, ErrorCode::NoSchedule, Some(year)) => format!("--tariffs FILE, --rates-of {year} or --estimate"),
        (_, ErrorCode::MissingCpi, Some(year)) => format!("--cpi {year}:PERCENT"),
        (Subject::Field(field @ (Field::Network | Field::Tariff)), ..) => format!("--{}", field.kebab()),
        (Subject::Field(field), code, _) if code != ErrorCode::InvalidFile => format!("--{}", field.kebab()),
        (Subject::Setting(setting), ..) => match setting {
            Setting::Columns => "--column 'HEADER=MEANING'".into(),
            Setting::Schedules if error.code == ErrorCode::NoSchedule => "--tariffs FILE".into(),
            _ => format!("--{}", setting.name().replace('_', "-")),
        },
        _ => format!("--{}", error.field.replace('_', "-")),
    };
    let is_known = |name| FLAGS.get().is_some_and(|flags| flags.iter().any(|known| known == name));
    let mut names = flag.split(' ').filter_map(|word| word.strip_prefix("--"));
    if names.all(is_known) { format!("{error} [{flag}]") } else { error.to_string() }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self(with_flag(&error))
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self(format!("The output cannot be written: {error}."))
    }
}

pub fn exit_code(outcome: Ending) -> ExitCode {
    match outcome {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(Failure(message)) => {
            tell(format_args!("error: {message}\n"));
            ExitCode::from(2)
        }
    }
}
