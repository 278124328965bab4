//! What a tool is, and the one function that runs it.

use gas_tariff_model::subject::{Purpose, Subject};
use gas_tariff_model::value::Date;
use gas_tariff_model::{Error, error_kinds};
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::diagnostics::Label;
use gas_tariff_table::TableKind;

use crate::context::Context;
use crate::{Detail, Given, Host, Input, MemoryHost, Outcome, Outputs, Syntax, ToolError};

error_kinds! {
    enum InputError {
        Excluded { name: &'static str, label: &'static str, other: &'static str } => ConflictingFields,
            Subject::named(name), "'{label}' cannot be used with '{other}'. Remove one of them.";
    }
}

/// Something that the command line and the site both do. `D` is its result for a program.
#[derive(Debug)]
pub struct Tool<D> {
    /// Its name, which is usually that of its command.
    pub name: &'static str,
    /// What it does, in a line.
    pub about: &'static str,
    /// What it is told.
    pub inputs: &'static [Input],
    /// The tables that it reads, in the order that it reads them.
    pub files: &'static [FileInput],
    pub(crate) run: fn(&mut Context<'_>, Outputs<'_>) -> Result<Outcome<D>, Error>,
}

/// A table that a tool reads.
#[derive(Debug, Clone, Copy)]
pub struct FileInput {
    /// Its name in a [`FileToRead`](crate::FileToRead), and that of its flag.
    pub name: &'static str,
    /// Its line in `--help`.
    pub help: &'static str,
    /// What its rows are.
    pub purpose: Purpose,
    /// Which tables to take, if its files may hold several kinds.
    pub kind: Option<TableKind>,
    /// How the command line takes it.
    pub syntax: Syntax,
    /// Whether more than one can be given.
    pub is_repeatable: bool,
    /// Whether it is laid out differently from the tool's main file.
    pub has_own_layout: bool,
    /// What a report calls it. Without this, a report uses the file's name.
    pub called: Option<&'static str>,
}

impl FileInput {
    /// The file that a tool is about.
    pub(crate) const fn main(purpose: Purpose, help: &'static str) -> Self {
        Self { syntax: Syntax::Argument, called: Some("the file"), ..Self::extra("file", purpose, help) }
    }

    /// Another file, which is optional.
    pub(crate) const fn extra(name: &'static str, purpose: Purpose, help: &'static str) -> Self {
        let (kind, syntax, called) = (None, Syntax::Flag, None);
        Self { name, help, purpose, kind, syntax, is_repeatable: false, has_own_layout: false, called }
    }
}

impl<D> Tool<D> {
    fn check_exclusions(&self, given: &Given) -> Result<(), Error> {
        let entered = || self.inputs.iter().filter(|input| given.values.has(input.name));
        for input in entered() {
            if let Some(other) = entered().find(|other| input.excludes.contains(&other.name)) {
                let Input { name, label, .. } = *input;
                return Err(
                    Error::from(InputError::Excluded { name, label, other: other.label }).naming(name)
                );
            }
        }
        Ok(())
    }
}

/// Runs a tool. The host supplies its files and the date, and any rows that it writes go to `outputs`.
pub fn run<D>(
    tool: &Tool<D>,
    given: &Given,
    host: &dyn Host,
    outputs: Outputs<'_>,
) -> Result<Outcome<D>, ToolError> {
    let mut context = Context::new(given, host);
    match tool.check_exclusions(given).and_then(|()| (tool.run)(&mut context, outputs)) {
        Ok(mut outcome) => {
            if context.summaries.iter().any(|file| !file.questions.is_empty()) {
                outcome.is_clean = false;
                let labels = outcome.document.headline_mut().map(|headline| &mut headline.labels);
                labels
                    .filter(|labels| !labels.contains(&Label::Incomplete))
                    .into_iter()
                    .for_each(|labels| labels.push(Label::Incomplete));
            }
            Ok(Outcome { files: context.summaries, ..outcome })
        }
        Err(error) => Err(ToolError { error, file: context.failed_file, files: context.summaries }),
    }
}

/// Runs a tool that reads no tables and writes no rows.
pub fn run_without_files<D>(
    tool: &Tool<D>,
    given: &Given,
    catalogue: &Catalogue,
    today: Date,
) -> Result<Outcome<D>, Error> {
    Ok(run(tool, given, &MemoryHost::new(catalogue, today), Outputs::default())?)
}

/// A tool, whatever the type of its result.
pub trait AnyTool: Sync {
    /// Its name.
    fn name(&self) -> &'static str;

    /// What it is told.
    fn inputs(&self) -> &'static [Input];

    /// The tables that it reads.
    fn files(&self) -> &'static [FileInput];

    /// Calls [`run`].
    fn run(&self, given: &Given, host: &dyn Host, outputs: Outputs<'_>) -> Result<AnyOutcome, ToolError>;
}

/// The outcome of [`AnyTool`].
pub type AnyOutcome = Outcome<Box<dyn Detail>>;

impl<D: Detail> AnyTool for Tool<D> {
    fn name(&self) -> &'static str {
        self.name
    }

    fn inputs(&self) -> &'static [Input] {
        self.inputs
    }

    fn files(&self) -> &'static [FileInput] {
        self.files
    }

    fn run(&self, given: &Given, host: &dyn Host, outputs: Outputs<'_>) -> Result<AnyOutcome, ToolError> {
        let Outcome { document, is_clean, lacks_rates, files, detail } = run(self, given, host, outputs)?;
        Ok(Outcome { document, is_clean, lacks_rates, files, detail: Box::new(detail) })
    }
}
