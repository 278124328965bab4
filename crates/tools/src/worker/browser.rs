//! A browser as the host of a tool.

use std::cell::Cell;

use gas_tariff_model::subject::Subject;
use gas_tariff_model::value::Date;
use gas_tariff_model::{Error, error_kinds};
use gas_tariff_pricing::Catalogue;
use gas_tariff_table::TableKind;
use gas_tariff_table::source::ReadSeek;

use super::Task;
use crate::{FileToRead, Host};

/// The largest file that a browser takes.
const MAX_BYTES: u64 = 500 << 20;
/// The most rows that a browser takes.
const MAX_ROWS: u32 = 2_000_000;

error_kinds! {
    enum BrowserError {
        TooLarge => InvalidFile, Subject::File,
            "The file is above the browser's limit of {} MB. Split it, or use the command line.",
            MAX_BYTES >> 20;
    }
}

/// The files that came with a command, each known by its position.
pub trait Browser {
    /// A file's length in bytes.
    fn size(&self, file: usize) -> u64;

    /// A file's bytes.
    fn open(&self, file: usize) -> Box<dyn ReadSeek + '_>;

    /// Told the percentage of the work that is done, whenever it changes.
    fn progress(&self, percent: u32);
}

/// The kinds of table in a file.
pub(super) fn kinds_in(browser: &dyn Browser, file: usize) -> Result<Vec<TableKind>, Error> {
    if browser.size(file) > MAX_BYTES {
        return Err(BrowserError::TooLarge.into());
    }
    TableKind::all_in(browser.open(file))
}

pub(super) struct BrowserHost<'a> {
    browser: &'a dyn Browser,
    task: &'a Task,
    published: Catalogue,
    pub catalogue: Catalogue,
    percent: Cell<u32>,
}

impl<'a> BrowserHost<'a> {
    pub fn new(task: &'a Task, browser: &'a dyn Browser) -> Result<Self, Error> {
        let published = task.site.catalogue()?;
        let mut catalogue = published.clone();
        task.schedules.iter().try_for_each(|schedule| catalogue.load_json(schedule))?;
        Ok(Self { browser, task, published, catalogue, percent: Cell::new(0) })
    }
}

impl Host for BrowserHost<'_> {
    fn catalogue(&self) -> &Catalogue {
        &self.catalogue
    }

    fn published(&self) -> Catalogue {
        self.published.clone()
    }

    fn today(&self) -> Date {
        self.task.today
    }

    fn files(&self) -> &[FileToRead] {
        &self.task.files
    }

    fn open(&self, file: usize, part: usize) -> Result<Box<dyn ReadSeek + '_>, Error> {
        let first: usize = self.task.files[..file].iter().map(|earlier| earlier.names.len()).sum();
        let parts = (first..).take(self.task.files[file].names.len());
        if parts.map(|at| self.browser.size(at)).sum::<u64>() > MAX_BYTES {
            return Err(BrowserError::TooLarge.into());
        }
        Ok(self.browser.open(first + part))
    }

    fn max_rows(&self) -> u32 {
        MAX_ROWS
    }

    fn progress(&self, file: usize, done: u64, total: u64) {
        let of_file = (done * 100 / total.max(1)).min(100) as usize;
        let percent = ((file * 100 + of_file) / self.task.files.len()) as u32;
        if self.percent.replace(percent) != percent {
            self.browser.progress(percent);
        }
    }
}
