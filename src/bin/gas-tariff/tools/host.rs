//! The command line as the host of a tool: it opens the files, draws progress, and says where an error is.

use std::cell::RefCell;
use std::path::Path;

use gas_tariff_model::subject::{Setting, Subject};
use gas_tariff_model::value::Date;
use gas_tariff_model::{Error, ErrorCode};
use gas_tariff_pricing::Catalogue;
use gas_tariff_table::sheet::ReadSeek;
use gas_tariff_tools::{FileInput, FileToRead, Given, Host, Outcome, Outputs, Tool, ToolError, run};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::Call;
use super::layout::{LayoutFlags, column_flag_name};
use crate::clock::today;
use crate::failure::{Failure, with_flag};
use crate::input::rereadable;
use crate::output::harmless;

pub struct Terminal<'a> {
    call: Call<'a>,
    layout: &'a LayoutFlags,
    files: Vec<FileToRead>,
    /// The input and the paths of each of `files`.
    sources: Vec<(FileInput, Vec<&'a Path>)>,
    /// The file being read, and its progress bar.
    bar: RefCell<Option<(usize, ProgressBar)>>,
}

impl<'a> Terminal<'a> {
    /// A host with no files yet.
    pub fn new(call: Call<'a>, layout: &'a LayoutFlags) -> Self {
        Self { call, layout, files: Vec::new(), sources: Vec::new(), bar: RefCell::default() }
    }

    /// A host with the files that a tool's flags name.
    pub fn for_tool<D>(tool: &Tool<D>, call: Call<'a>, layout: &'a LayoutFlags) -> Self {
        let mut host = Self::new(call, layout);
        tool.files.iter().for_each(|input| host.add(input, call.paths(input)));
        host
    }

    /// Adds some files that are to be read as one, unless there are none.
    pub fn add(&mut self, input: &FileInput, paths: Vec<&'a Path>) {
        if !paths.is_empty() {
            let names = paths.iter().map(|path| path.display().to_string()).collect();
            let choices = self.layout.choices(input, self.call.matches);
            self.files.push(FileToRead { input: input.name.into(), names, choices });
            self.sources.push((*input, paths));
        }
    }

    pub fn run<D>(&self, tool: &Tool<D>, given: &Given, outputs: Outputs<'_>) -> Result<Outcome<D>, Failure> {
        let outcome = run(tool, given, self, outputs);
        self.bar.take();
        outcome.map_err(|stopped| self.failure(stopped))
    }

    fn failure(&self, ToolError { error, file, .. }: ToolError) -> Failure {
        // An error in one of several files already says which.
        let Some((input, [path])) = file.map(|file| (&self.sources[file].0, &self.sources[file].1[..]))
        else {
            return error.into();
        };
        match error.subject() {
            _ if !input.has_own_layout => Failure::at(path, with_flag(&error)),
            Subject::Setting(Setting::Columns | Setting::Unit) => {
                Failure::at(path, format_args!("{error} [--{} 'HEADER=MEANING']", column_flag_name(input)))
            }
            _ => Failure::at(path, error),
        }
    }
}

impl Host for Terminal<'_> {
    fn catalogue(&self) -> &Catalogue {
        self.call.catalogue
    }

    fn today(&self) -> Date {
        today()
    }

    fn files(&self) -> &[FileToRead] {
        &self.files
    }

    fn open(&self, file: usize, part: usize) -> Result<Box<dyn ReadSeek + '_>, Error> {
        let paths = &self.sources[file].1;
        let opened = rereadable(paths[part]).map_err(|why| {
            let error = Error::new(ErrorCode::InvalidFile, "file", Failure::why_unreadable(&why));
            if paths.len() > 1 { error.at(paths[part].display()) } else { error }
        })?;
        Ok(Box::new(opened))
    }

    fn threads(&self) -> usize {
        self.layout.threads()
    }

    fn progress(&self, file: usize, done: u64, total: u64) {
        let mut shown = self.bar.borrow_mut();
        shown.take_if(|(own, _)| *own != file);
        let (_, bar) = shown.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{msg} {wide_bar} {percent}% {eta}");
            let bar = ProgressBar::no_length().with_style(style.expect("a fixed template"));
            (file, bar.with_finish(ProgressFinish::AndClear).with_message(harmless(&self.files[file].name())))
        });
        bar.set_length(total);
        bar.set_position(done);
    }
}
