//! Where results go.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use gas_tariff::{Error, ErrorCode};
use same_file::Handle;
use tempfile::NamedTempFile;

use crate::failure::Failure;

pub fn print(text: impl Display) -> Result<(), Failure> {
    Ok(io::stdout().lock().write_all(text.to_string().as_bytes())?)
}

pub fn json_line(answer: &impl serde::Serialize) -> String {
    serde_json::to_string(answer).expect("an answer has only text, numbers and lists") + "\n"
}

/// Writes to standard error. If nobody is reading it, there is nobody to tell.
pub fn tell(text: impl Display) {
    let _ = io::stderr().write_all(text.to_string().as_bytes());
}

enum Target {
    /// Standard output, a device or a pipe.
    Stream(Box<dyn Write>),
    /// A file, which takes its name only once it is complete.
    Replace(NamedTempFile, PathBuf),
}

pub struct Destination {
    target: Target,
    failure: Option<io::Error>,
}

impl Destination {
    fn stream(stream: impl Write + 'static) -> Self {
        Self { target: Target::Stream(Box::new(stream)), failure: None }
    }

    pub fn discard() -> Self {
        Self::stream(io::sink())
    }

    /// The file at `path`, or standard output. It is never one of the `inputs`.
    pub fn open(path: Option<&Path>, inputs: &[&Path]) -> Result<Self, Failure> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            return Ok(Self::stream(io::stdout()));
        };
        if inputs.iter().any(|input| is_same(input, path)) {
            let why = "this file is also read or written by the command. Choose another name for the output.";
            return Err(Failure::at(path, why));
        }
        let fail = |error: io::Error| {
            Failure::at(path, format!("cannot be written: {error}. Choose a file in a folder that exists."))
        };
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return Ok(Self::stream(File::options().write(true).open(path).map_err(fail)?));
        }
        // Through a link, it is the file at the far end that is replaced.
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path)).map_err(fail)?;
        let create = |path: &Path| File::options().write(true).create_new(true).open(path);
        let file = tempfile::Builder::new()
            .prefix(".gas-tariff-")
            .make_in(path.parent().unwrap_or(&path), create)
            .map_err(fail)?;
        if let Some(existing) = existing {
            file.as_file().set_permissions(existing.permissions()).map_err(fail)?;
        }
        Ok(Self { target: Target::Replace(file, path), failure: None })
    }

    /// A sink for the core. A failure stops the work, and [`Destination::finish`] reports it.
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let written = match &mut self.target {
            Target::Stream(stream) => stream.write_all(bytes).and_then(|()| stream.flush()),
            Target::Replace(file, _) => file.write_all(bytes),
        };
        written.map_err(|error| {
            self.failure = Some(error);
            Error::new(ErrorCode::InvalidFile, "file", "The output cannot be written.")
        })
    }

    /// Reports the failure that stopped the work, if it was this output's.
    pub fn check(&mut self) -> Result<(), Failure> {
        self.failure.take().map_or(Ok(()), |error| Err(error.into()))
    }

    pub fn finish(mut self) -> Result<(), Failure> {
        self.check()?;
        match self.target {
            Target::Stream(_) => Ok(()),
            Target::Replace(file, path) => {
                file.persist(&path).map(drop).map_err(|error| Failure::at(&path, error))
            }
        }
    }

    /// Writes everything at once.
    pub fn put(mut self, text: &str) -> Result<(), Failure> {
        let _ = self.write(text.as_bytes());
        self.finish()
    }
}

fn is_same(input: &Path, output: &Path) -> bool {
    // Opening a pipe to compare it would block, so only files are opened.
    let handle = |path: &Path| if path.is_file() { Handle::from_path(path).ok() } else { None };
    let input_handle = if input == Path::new("-") { Handle::stdin().ok() } else { handle(input) };
    let same_name = std::path::absolute(input).ok() == std::path::absolute(output).ok();
    (same_name && !output.exists()) || (input_handle.is_some() && input_handle == handle(output))
}
