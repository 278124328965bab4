//! The register's file.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::Path;
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

use gas_tariff_audit::register::{MAX_BYTES, Register};
use same_file::Handle;

use crate::failure::Failure;
use crate::input::rereadable;
use crate::output::Destination;

/// Which file a path leads to, and when that last changed.
type Version = (Handle, SystemTime);

fn version(file: File) -> io::Result<Version> {
    let changed = file.metadata()?.modified()?;
    Ok((Handle::from_file(file)?, changed))
}

/// A register, and what its file had.
pub struct RegisterFile<'a> {
    pub register: Register,
    path: &'a Path,
    before: Option<(Register, Version)>,
}

impl<'a> RegisterFile<'a> {
    pub fn open(path: &'a Path) -> Result<Self, Failure> {
        let read = || {
            let (mut file, mut bytes) = (rereadable(path)?, Vec::new());
            let version = version(file.try_clone()?)?;
            bytes.reserve_exact((file.metadata()?.len() as usize).min(MAX_BYTES) + 1);
            file.rewind()?;
            (&file).take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
            Ok((Mutex::new(file), version, bytes))
        };
        let (file, version, bytes) = read().map_err(|error| Failure::unreadable(path, error))?;
        let fetch = move |range: Range<usize>| {
            let (mut file, mut bytes) =
                (file.lock().unwrap_or_else(PoisonError::into_inner), vec![0; range.len()]);
            file.seek(SeekFrom::Start(range.start as u64))?;
            file.read_exact(&mut bytes).map(|()| bytes)
        };
        let register = Register::from_file(&bytes, fetch).map_err(|error| Failure::at(path, error))?;
        Ok(Self { before: Some((register.clone(), version)), register, path })
    }

    /// It is never one of the files that are `taken`, and it is known to be writable before any work is done.
    pub fn open_or_start(path: &'a Path, taken: &[&Path]) -> Result<Self, Failure> {
        if path == Path::new("-") {
            return Err(Failure("The register is read and then written, so it must be a file.".into()));
        }
        Destination::open(Some(path), taken)?;
        match fs::metadata(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => {
                Ok(Self { register: Register::default(), path, before: None })
            }
            _ => Self::open(path),
        }
    }

    /// Replaces the file in one step, unless nothing has changed or another run has changed it.
    pub fn save(self) -> Result<(), Failure> {
        let (before, opened) = self.before.unzip();
        if before.as_ref() == Some(&self.register) {
            return Ok(());
        }
        let mut destination = Destination::open_any(Some(self.path), &[])?;
        let written = self.register.write(&mut |text| destination.write(text.as_bytes()));
        destination.check()?;
        written.map_err(|error| Failure::at(self.path, error))?;
        // The file is about to be replaced, so it is its real folder that is locked. Not every system can.
        let _lock = destination
            .folder()
            .and_then(|folder| File::open(folder).ok())
            .filter(|folder| folder.lock().is_ok());
        if File::open(self.path).and_then(version).ok() != opened {
            return Err(Failure::at(
                self.path,
                "the register changed during this run, so it was not overwritten. Run the command again.",
            ));
        }
        destination.finish_durably()
    }
}
