//! Where results go.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, IsTerminal, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use gas_tariff_bills::output::CsvFile;
use gas_tariff_model::{Error, ErrorCode};
use gas_tariff_report::csv_text::BYTE_ORDER_MARK;
use same_file::Handle;
use tempfile::NamedTempFile;

use crate::failure::Failure;

/// The exit status of a program that Ctrl-C has stopped.
const INTERRUPTED: i32 = 130;
/// The exit status of a command that could not run.
const FAILED: i32 = 2;

/// The files still being written, for an interrupt to remove.
fn partial_files() -> MutexGuard<'static, Vec<PathBuf>> {
    static PATHS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    PATHS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Ends the program at once, and leaves no unfinished file.
fn abandon(why: &str, status: i32) -> ! {
    let partial = partial_files();
    for path in partial.iter() {
        let _ = fs::remove_file(path);
    }
    tell(format_args!("{why} Any file that was not finished is unchanged.\n"));
    std::process::exit(status);
}

fn clean_up_on_interrupt() {
    // It fails only if a handler is there already.
    let _ = ctrlc::set_handler(|| abandon("Interrupted.", INTERRUPTED));
}

/// The workbook library panics if it cannot write rows to the disk, and a release build cannot unwind.
pub fn report_failed_workbook() {
    let earlier = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if panic.location().is_some_and(|place| place.file().contains("rust_xlsxwriter")) {
            let why = "error: The workbook cannot be written, probably because the disk is full. \
                Free some space, choose another folder, or write CSV.";
            abandon(why, FAILED);
        }
        earlier(panic);
    }));
}

/// Names and cells come from users' files, and must not send control codes to the terminal.
pub fn harmless(text: &str) -> String {
    text.replace(|c: char| c.is_control() && !matches!(c, '\n' | '\t'), " ")
}

/// Data that goes to a pipe or a file stays exactly as it is.
pub fn write_out(bytes: &[u8]) -> io::Result<()> {
    let mut out = io::stdout().lock();
    if out.is_terminal() {
        out.write_all(harmless(&String::from_utf8_lossy(bytes)).as_bytes())?;
    } else {
        out.write_all(bytes)?;
    }
    out.flush()
}

/// A reader that has closed the pipe has all that it wants, which is no failure.
pub fn print(text: impl Display) -> Result<(), Failure> {
    match write_out(text.to_string().as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

pub fn json_line(answer: &impl serde::Serialize) -> String {
    serde_json::to_string(answer).expect("an answer has only text, numbers and lists") + "\n"
}

/// Writes to standard error. If nobody is reading it, there is nobody to tell.
pub fn tell(text: impl Display) {
    let _ = io::stderr().write_all(harmless(&text.to_string()).as_bytes());
}

/// Writes one line of warning to standard error.
pub fn warn(text: impl Display) {
    tell(format_args!("warning: {text}\n"));
}

pub fn has_ending(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|end| end.eq_ignore_ascii_case(ending))
}

enum Target {
    StandardOutput,
    /// A device or a named pipe.
    Stream(File),
    /// A file, which takes its name only once it is complete.
    Replace(NamedTempFile, PathBuf),
    Nowhere,
}

pub struct Destination {
    target: Target,
    failure: Option<io::Error>,
    /// True once a pipe's reader has gone. The work goes on, for the other outputs and the exit status.
    pub is_closed: bool,
    /// True if a file is to start with the byte order mark, should any of its text not be ASCII.
    pub may_need_mark: bool,
    has_mark: bool,
}

impl Destination {
    fn to(target: Target) -> Self {
        Self { target, failure: None, is_closed: false, may_need_mark: false, has_mark: false }
    }

    /// The folder that it is in, if it is a file.
    pub fn folder(&self) -> Option<&Path> {
        if let Target::Replace(_, path) = &self.target { path.parent() } else { None }
    }

    pub fn is_standard_output(&self) -> bool {
        self.is_closed || matches!(self.target, Target::StandardOutput)
    }

    pub fn discard() -> Self {
        Self::to(Target::Nowhere)
    }

    /// As [`Destination::open_any`], for text. It warns if the name's extension is not that of a text file.
    pub fn open(path: Option<&Path>, taken: &[&Path]) -> Result<Self, Failure> {
        let is_named = |ending: &&str| path.is_some_and(|path| has_ending(path, ending));
        if let Some(ending) = ["xlsx", "xls", "xlsm", "ods", "pdf"].into_iter().find(is_named) {
            warn(format_args!(
                "The output is text, although its name ends in .{ending}. \
                 Only a result's rows can be written as a workbook, with a name such as NAME.xlsx."
            ));
        }
        Self::open_any(path, taken)
    }

    /// The file at `path`, or standard output. It is never one of the files that are `taken`.
    pub fn open_any(path: Option<&Path>, taken: &[&Path]) -> Result<Self, Failure> {
        let path = path.unwrap_or(Path::new("-"));
        if let Some(other) = taken.iter().find(|other| is_same(other, path)) {
            let why = "this file is also read or written by the command. Choose another name for the output.";
            return Err(Failure::at(other, why));
        }
        if path == Path::new("-") {
            return Ok(Self::to(Target::StandardOutput));
        }
        let fail = |error: io::Error| {
            Failure::at(path, format!("cannot be written: {error}. Choose a file in a folder that exists."))
        };
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return Ok(Self::to(Target::Stream(File::options().write(true).open(path).map_err(fail)?)));
        }
        // Through a link, it is the file at the far end that is replaced.
        let path = resolved(path).map_err(fail)?;
        clean_up_on_interrupt();
        let mut partial = partial_files();
        let create = |path: &Path| File::options().read(true).write(true).create_new(true).open(path);
        let folder = path.parent().unwrap_or(&path);
        let file = tempfile::Builder::new().prefix(".gas-tariff-").make_in(folder, create).map_err(fail)?;
        partial.push(file.path().into());
        if let Some(existing) = existing {
            file.as_file().set_permissions(existing.permissions()).map_err(fail)?;
        }
        Ok(Self::to(Target::Replace(file, path)))
    }

    /// A sink for the library. A failure stops the work, and [`Destination::check`] reports it.
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let written = match &mut self.target {
            Target::StandardOutput => write_out(bytes),
            Target::Stream(stream) => stream.write_all(bytes),
            Target::Replace(file, path) if self.may_need_mark && !self.has_mark && !bytes.is_ascii() => {
                self.has_mark = true;
                insert_mark(file.as_file_mut(), path).and_then(|()| file.write_all(bytes))
            }
            Target::Replace(file, _) => file.write_all(bytes),
            Target::Nowhere => Ok(()),
        };
        match written {
            Ok(()) => {}
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                *self = Self { is_closed: true, ..Self::discard() }
            }
            Err(error) => return Err(self.fail(error)),
        }
        Ok(())
    }

    fn fail(&mut self, error: io::Error) -> Error {
        self.failure = Some(error);
        Error::new(ErrorCode::InvalidFile, "file", "The output cannot be written.")
    }

    /// Reports the failure that stopped the work, if it was this output's.
    pub fn check(&mut self) -> Result<(), Failure> {
        self.failure.take().map_or(Ok(()), |error| Err(error.into()))
    }

    pub fn finish(mut self) -> Result<(), Failure> {
        self.check()?;
        if let Target::Replace(file, path) = self.target {
            file.persist(&path).map_err(|error| Failure::at(&path, error))?;
        }
        Ok(())
    }

    /// The same, and the file is on the disk before it takes the old one's place.
    pub fn finish_durably(self) -> Result<(), Failure> {
        if let Target::Replace(file, path) = &self.target {
            file.as_file().sync_all().map_err(|error| Failure::at(path, error))?;
        }
        self.finish()
    }

    /// Writes everything at once.
    pub fn put(mut self, text: &str) -> Result<(), Failure> {
        let _ = self.write(text.as_bytes());
        self.finish()
    }
}

/// Only for a destination that has a [`folder`](Destination::folder).
impl CsvFile for Destination {
    fn write(&mut self, csv: &[u8]) -> Result<(), Error> {
        self.write(csv)
    }

    fn clear(&mut self) -> Result<(), Error> {
        let Target::Replace(file, _) = &mut self.target else { return Ok(()) };
        self.has_mark = false;
        file.as_file().set_len(0).and_then(|()| file.rewind()).map_err(|error| self.fail(error))
    }
}

/// Puts the byte order mark in front of what has been written to the file for `path`.
fn insert_mark(file: &mut File, path: &Path) -> io::Result<()> {
    let mut copy = tempfile::tempfile_in(path.parent().unwrap_or(path))?;
    file.rewind()?;
    io::copy(file, &mut copy)?;
    file.rewind()?;
    copy.rewind()?;
    file.write_all(BYTE_ORDER_MARK.as_bytes())?;
    io::copy(&mut copy, file).map(drop)
}

/// The full path, through any links, of a file that may not exist yet.
fn resolved(path: &Path) -> io::Result<PathBuf> {
    let full = std::path::absolute(path)?;
    fs::canonicalize(&full).or_else(|error| match (full.parent(), full.file_name()) {
        (Some(folder), Some(name)) => Ok(fs::canonicalize(folder)?.join(name)),
        _ => Err(error),
    })
}

/// A dash is standard input as the first path, and standard output as the second.
fn is_same(input: &Path, output: &Path) -> bool {
    let handle = |path: &Path, standard: fn() -> io::Result<Handle>| {
        // Opening a pipe to compare it would block, and a terminal is rightly both read and written.
        let opened = if path == Path::new("-") {
            standard().ok()?
        } else if path.is_file() {
            Handle::from_path(path).ok()?
        } else {
            return None;
        };
        opened.as_file().metadata().ok()?.is_file().then_some(opened)
    };
    match (handle(input, Handle::stdin), handle(output, Handle::stdout)) {
        (Some(input), Some(output)) => input == output,
        _ => {
            output != Path::new("-")
                && !output.exists()
                && resolved(output).is_ok_and(|path| resolved(input).ok() == Some(path))
        }
    }
}
