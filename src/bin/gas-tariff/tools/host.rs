//! The command line as the host of a tool: it opens the files, draws progress, and says where an error is.

use std::cell::RefCell;
use std::path::Path;

use gas_tariff_model::subject::{Setting, Subject};
use gas_tariff_model::value::Date;
use gas_tariff_model::{Error, ErrorCode};
use gas_tariff_pricing::Catalogue;
use gas_tariff_table::source::ReadSeek;
use gas_tariff_tools::audit::EARLIER;
use gas_tariff_tools::{
    FileInput, FileToRead, Given, Host, Outcome, Outputs, Question, Tool, ToolError, run,
};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::Call;
use super::layout::{LayoutFlags, answers, choices, prefix};
use crate::clock::today;
use crate::failure::{Failure, with_flag};
use crate::input::rereadable;
use crate::output::{Destination, harmless, tell};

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
            let mut choices = choices(input, self.call.matches);
            // A row's number means nothing in another file that shares the flags.
            choices.rows.retain(|_| input.has_own_layout || input.name != EARLIER.name);
            self.files.push(FileToRead { input: input.name.into(), names, choices });
            self.sources.push((*input, paths));
        }
    }

    pub fn run<D>(&self, tool: &Tool<D>, given: &Given, outputs: Outputs<'_>) -> Result<Outcome<D>, Failure> {
        let outcome = run(tool, given, self, outputs);
        self.bar.take();
        let outcome = outcome.map_err(|stopped| self.failure(stopped))?;
        if let Some((path, main)) = self.layout.save_mapping.as_deref().zip(outcome.files.last()) {
            let read = self.sources.iter().flat_map(|(_, paths)| paths).chain(self.call.loaded);
            Destination::open(Some(path), &Vec::from_iter(read.copied()))?.put(&main.reusable.to_saved())?;
        }
        Ok(outcome)
    }

    /// Prints each open question, with the flags that answer it.
    pub fn ask<D>(&self, outcome: &Outcome<D>) {
        for ((input, _), (file, summary)) in self.sources.iter().zip(self.files.iter().zip(&outcome.files)) {
            if !summary.questions.is_empty() {
                tell(format_args!(
                    "\nQuestions about {}. Run the command again with the flag for each answer.\n",
                    if self.files.len() > 1 { file.name() } else { "the file".into() }
                ));
            }
            for (number, question) in (1..).zip(&summary.questions) {
                tell(format_args!("  {number}. {question}{}\n", answers(question, input)));
            }
        }
    }

    fn failure(&self, ToolError { error, file, .. }: ToolError) -> Failure {
        let Some((input, paths)) = file.map(|file| &self.sources[file]) else { return error.into() };
        // An error in one of several files already says which.
        let at = |why: String| if let [path] = paths[..] { Failure::at(path, why) } else { Failure(why) };
        if let Some(question) = error.kind::<Question>() {
            return at(format!("{error}{}", answers(question, input)));
        }
        match error.subject() {
            _ if !input.has_own_layout => at(with_flag(&error)),
            Subject::Setting(Setting::Columns) => {
                at(format!("{error} [--{}column 'HEADER=MEANING']", prefix(input)))
            }
            _ => at(error.to_string()),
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
