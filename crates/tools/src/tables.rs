//! Opens the host's files as tables, and records how each was read.

use std::cell::Cell;

use gas_tariff_model::subject::Subject;
use gas_tariff_model::{Error, error_kinds};
use gas_tariff_table::{Question, Run, Table, Unusable};

use crate::context::Context;
use crate::{FileInput, FileSummary};

/// A file is read once to survey or check it, and once for its rows.
pub(crate) const PASSES: u64 = 2;

error_kinds! {
    enum FileError {
        Missing => InvalidFile, Subject::File, "There is no file to read. Choose one.";
    }
}

impl Context<'_> {
    /// The position of each of the host's files that is for this input.
    pub fn files_for(&self, input: &FileInput) -> Vec<usize> {
        let files = self.host.files();
        (0..files.len()).filter(|&file| files[file].input == input.name).collect()
    }

    /// The position of a file that the tool cannot do without.
    pub fn file_for(&self, input: &FileInput) -> Result<usize, Error> {
        Ok(*self.files_for(input).first().ok_or(FileError::Missing)?)
    }

    /// Opens a file and hands it to `work`. In all it is read `passes` times, which progress is out of.
    pub fn with_table<T>(
        &mut self,
        input: &FileInput,
        file: usize,
        passes: u64,
        work: impl FnOnce(&mut Table<'_>, &Run<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.failed_file = Some(file);
        let (host, summary) = (self.host, &mut self.summaries[file]);
        let to_read = &host.files()[file];
        let open = |(part, name): (usize, &String)| Ok((name.clone(), host.open(file, part)?));
        let mut parts = to_read.names.iter().enumerate().map(open).collect::<Result<Vec<_>, Error>>()?;
        if parts.is_empty() {
            return Err(FileError::Missing.into());
        }
        let done = Cell::new(0);
        let progress = |bytes: u64, size: u64| {
            done.set(done.get() + bytes);
            host.progress(file, done.get(), size * passes);
        };
        let run = Run { threads: host.threads(), max_rows: host.max_rows(), progress: &progress };
        let opened = match input.kind {
            Some(kind) => Table::open_together(parts, kind, &to_read.choices, &run),
            None => Table::open(parts.swap_remove(0).1, input.purpose, &to_read.choices, &run),
        };
        let result = match opened {
            Ok(mut table) => {
                let result = work(&mut table, &run);
                *summary =
                    FileSummary::of(&table, &input.called.map_or_else(|| to_read.name(), String::from));
                result
            }
            Err(Unusable { error, mapping, sheets }) => {
                let (columns, sample) = mapping.map(|own| (own.columns, own.sample)).unwrap_or_default();
                *summary = FileSummary { columns, sample, sheets, ..FileSummary::default() };
                Err(error)
            }
        };
        if let Some(question) = result.as_ref().err().and_then(Error::kind::<Question>) {
            summary.questions = vec![question.clone()];
        }
        self.failed_file = result.is_err().then_some(file);
        result
    }
}
