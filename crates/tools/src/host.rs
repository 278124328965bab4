//! What a tool needs from the front end that runs it.

use std::io::Cursor;

use gas_tariff_audit::register::Register;
use gas_tariff_bills::output::{Rows, Sink};
use gas_tariff_model::Error;
use gas_tariff_model::value::Date;
use gas_tariff_model::value::text::listed;
use gas_tariff_pricing::Catalogue;
use gas_tariff_table::Choices;
use gas_tariff_table::source::ReadSeek;
use serde::{Deserialize, Serialize};

/// The rates, the date and the user's files.
pub trait Host {
    /// Every schedule, including the user's own.
    fn catalogue(&self) -> &Catalogue;

    /// The schedules without the user's own.
    fn published(&self) -> Catalogue {
        Catalogue::shipped()
    }

    /// Today, where the user is.
    fn today(&self) -> Date;

    /// The files that the user has chosen. The methods below know each by its position here.
    fn files(&self) -> &[FileToRead];

    /// The bytes of the file that has one of a [`FileToRead`]'s names.
    fn open(&self, file: usize, part: usize) -> Result<Box<dyn ReadSeek + '_>, Error>;

    /// How many threads may work on a file.
    fn threads(&self) -> usize {
        1
    }

    /// The most rows that a file may have.
    fn max_rows(&self) -> u32 {
        u32::MAX
    }

    /// Told how much of the work on a file is done, and out of how much.
    fn progress(&self, _file: usize, _done: u64, _total: u64) {}
}

/// One file, or several that are read as one.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct FileToRead {
    /// The name of the tool's [`FileInput`](crate::FileInput) that it is for.
    pub input: String,
    /// What the user calls each of its parts.
    pub names: Vec<String>,
    /// What the user has said about its layout.
    pub choices: Choices,
}

impl FileToRead {
    /// What the user calls it.
    pub fn name(&self) -> String {
        listed(&self.names, "and")
    }
}

/// Where a tool writes. By default it writes nothing.
#[derive(Default)]
pub struct Outputs<'a> {
    /// Takes each row of a priced or audited file, with its results.
    pub rows: Rows<'a>,
    /// Whether the outcome must be able to say what each of those rows was priced as. That takes memory.
    pub explains_rows: bool,
    /// Takes an audit's overcharges, as CSV in the market's dispute layout.
    pub disputes: Option<Sink<'a>>,
    /// The register of overcharges, which an audit or an answer brings up to date.
    pub register: Option<&'a mut Register>,
}

/// A host whose files are already in memory.
pub struct MemoryHost<'a> {
    catalogue: &'a Catalogue,
    today: Date,
    files: Vec<FileToRead>,
    contents: Vec<&'a [u8]>,
}

impl<'a> MemoryHost<'a> {
    /// A host with no files.
    pub fn new(catalogue: &'a Catalogue, today: Date) -> Self {
        Self { catalogue, today, files: Vec::new(), contents: Vec::new() }
    }

    /// Adds a file for the input with this name. A tool's main file is the input `file`.
    pub fn with_file(mut self, input: &str, name: &str, contents: &'a [u8], choices: Choices) -> Self {
        self.files.push(FileToRead { input: input.into(), names: vec![name.into()], choices });
        self.contents.push(contents);
        self
    }
}

impl Host for MemoryHost<'_> {
    fn catalogue(&self) -> &Catalogue {
        self.catalogue
    }

    fn today(&self) -> Date {
        self.today
    }

    fn files(&self) -> &[FileToRead] {
        &self.files
    }

    fn open(&self, file: usize, _part: usize) -> Result<Box<dyn ReadSeek + '_>, Error> {
        Ok(Box::new(Cursor::new(self.contents[file])))
    }
}
