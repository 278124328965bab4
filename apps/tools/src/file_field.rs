//! One of a page's files, and what the user has said about how to read it.

use gas_tariff_model::value::text::listed;
use gas_tariff_table::{Choices, RowAnswer};
use gas_tariff_tools::{FileInput, FileSummary, FileToRead};
use gloo::file::File;
use leptos::prelude::*;
use serde::{Deserialize, Serialize};

use crate::persist::{persist, persist_across_tabs};

/// Where a field's file came from. Text is kept across a reload. A file's contents never are.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub enum Source {
    #[default]
    Nothing,
    File {
        name: String,
    },
    Pasted {
        text: String,
    },
    Sample {
        name: String,
        text: String,
    },
}

impl Source {
    fn name(&self) -> &str {
        match self {
            Self::Nothing => "",
            Self::File { name } | Self::Sample { name, .. } => name,
            Self::Pasted { .. } => "Pasted cells",
        }
    }

    fn as_file(&self) -> Option<File> {
        match self {
            Self::Pasted { text } | Self::Sample { text, .. } if !text.trim().is_empty() => {
                Some(File::new(self.name(), text.as_str()))
            }
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
pub struct FileField {
    id: StoredValue<String>,
    pub input: &'static FileInput,
    /// Several are read as one.
    pub files: RwSignal<Vec<File>, LocalStorage>,
    pub source: RwSignal<Source>,
    pub choices: RwSignal<Choices>,
    /// The answers about its rows. They are never stored, as another file would have other rows.
    pub row_answers: RwSignal<Vec<(String, RowAnswer)>>,
    /// The headers that the choices were made for.
    headers: RwSignal<Vec<String>>,
    /// True from a file's arrival until its headers have been compared with those.
    is_new: StoredValue<bool>,
    /// True if the choices were made for an earlier file.
    pub is_carried_over: RwSignal<bool>,
    /// True if it replaced a file with another name.
    pub is_another_file: RwSignal<bool>,
    pub summary: RwSignal<FileSummary>,
    /// Opens the columns when the file is what stopped the job.
    pub has_problem: RwSignal<bool>,
}

impl FileField {
    pub fn new(id: impl Into<String>, input: &'static FileInput) -> Self {
        Self {
            id: StoredValue::new(id.into()),
            input,
            files: RwSignal::new_local(Vec::new()),
            source: RwSignal::default(),
            choices: RwSignal::default(),
            row_answers: RwSignal::default(),
            headers: RwSignal::default(),
            is_new: StoredValue::new(false),
            is_carried_over: RwSignal::default(),
            is_another_file: RwSignal::default(),
            summary: RwSignal::default(),
            has_problem: RwSignal::default(),
        }
    }

    /// A field whose source and settings survive a reload.
    pub fn persistent(id: impl Into<String>, input: &'static FileInput) -> Self {
        let field = Self::new(id, input);
        persist(&field.id("source"), field.source);
        persist(&field.id("choices"), field.choices);
        persist(&field.id("headers"), field.headers);
        field.set_files(field.source.read_untracked().as_file());
        field
    }

    /// The same, and its choices are kept for other tabs and for next month.
    pub fn shared_by_tabs(id: &str, input: &'static FileInput) -> Self {
        let field = Self::new(id, input);
        persist(&field.id("source"), field.source);
        persist_across_tabs(&field.id("choices"), field.choices);
        persist_across_tabs(&field.id("headers"), field.headers);
        field.set_files(field.source.read_untracked().as_file());
        field
    }

    pub fn id(self, part: &str) -> String {
        format!("{}-{part}", self.id.read_value())
    }

    pub fn name(self) -> String {
        self.source.read().name().into()
    }

    pub fn is_filled(self) -> bool {
        !self.files.read().is_empty()
    }

    pub fn is_sample(self) -> bool {
        matches!(*self.source.read(), Source::Sample { .. })
    }

    /// True if it held a file before the page was reloaded, and has not been given it again.
    pub fn needs_file_again(self) -> bool {
        matches!(*self.source.read(), Source::File { .. }) && !self.is_filled()
    }

    /// True if it has a file, or had one before the page was reloaded.
    pub fn is_chosen(self) -> bool {
        self.is_filled() || self.needs_file_again()
    }

    fn set_files(self, files: impl IntoIterator<Item = File>) {
        self.is_new.set_value(true);
        self.summary.set(FileSummary::default());
        self.row_answers.set(Vec::new());
        self.files.set(Vec::from_iter(files));
    }

    /// A browser gives several files in no sure order, so they are read in that of their names.
    pub fn take_files(self, mut files: Vec<File>) {
        files.sort_by_key(File::name);
        let (before, name) = (untrack(|| self.name()), listed(files.iter().map(File::name), "and"));
        self.is_another_file
            .set(before != name && (!before.is_empty() || !self.headers.read_untracked().is_empty()));
        self.source.set(Source::File { name });
        self.set_files(files);
    }

    /// What the worker is told of it.
    pub fn to_read(self) -> FileToRead {
        let names = self.files.read().iter().map(File::name).collect();
        FileToRead {
            input: self.input.name.into(),
            names,
            choices: Choices { rows: self.row_answers.get(), ..self.choices.get() },
        }
    }

    /// Takes the answer to a question. Another sheet has other rows.
    pub fn answer(self, mut answer: Choices) {
        let mut rows = self.row_answers.write();
        rows.retain(|_| answer.sheet.is_none());
        rows.append(&mut answer.rows);
        self.choices.set(self.choices.get_untracked().and(answer));
    }

    pub fn take_text(self, source: Source) {
        if matches!(source, Source::Nothing | Source::Sample { .. }) {
            self.forget_choices();
        }
        self.is_another_file.set(matches!(*self.source.read_untracked(), Source::File { .. }));
        self.set_files(source.as_file());
        self.source.set(source);
    }

    pub fn take_sample(self, name: &str, text: &str) {
        self.take_text(Source::Sample { name: name.into(), text: text.into() });
    }

    pub fn forget_choices(self) {
        self.choices.set(Choices::default());
        self.is_carried_over.set(false);
    }

    /// Takes in how the file was read. It returns false if that was with choices that do not suit this
    /// file. They have then been changed, which runs the job again.
    pub fn take_summary(self, summary: &FileSummary) -> bool {
        let headers: Vec<_> = summary.columns.iter().map(|column| column.name.clone()).collect();
        let choices = self.choices.get_untracked();
        let hides_headers =
            choices.sheet.is_some() || choices.separator.is_some() || choices.header_row.is_some();
        if headers.is_empty() && !(hides_headers && self.is_new.get_value()) {
            self.summary.set(summary.clone());
            return true;
        }
        let mut suited = choices.clone();
        if self.is_new.get_value() {
            suited = choices.carried_over(&self.headers.read_untracked(), &headers);
            self.is_carried_over.set(suited != Choices::default());
        }
        self.is_new.set_value(false);
        self.headers.set(headers);
        if suited != choices {
            self.choices.set(suited);
            return false;
        }
        self.summary.set(summary.clone());
        true
    }
}
