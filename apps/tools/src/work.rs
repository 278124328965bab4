//! Runs a page's tool in the worker, and holds the results.

use std::sync::Arc;

use gas_tariff_app_web::browser::{download_blob, today};
use gas_tariff_app_web::saved::{self, Loaded};
use gas_tariff_app_web::site;
use gas_tariff_model::Error;
use gas_tariff_model::subject::{Field, Subject};
use gas_tariff_pricing::catalogue::Rates;
use gas_tariff_pricing::diagnostics::{Label, WarningKind};
use gas_tariff_pricing::request::Fields;
use gas_tariff_report::Headline;
use gas_tariff_tools::worker::{Command, Download, Findings, PageError, Recognised, Task};
use gas_tariff_tools::{Given, Outcome, Question, Tool, Values, run_without_files};
use gloo::file::File;
use js_sys::{Array, Promise};
use leptos::prelude::*;
use leptos::task::spawn_local;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_wasm_bindgen::{Serializer, from_value};
use wasm_bindgen::prelude::{Closure, JsCast, JsValue, wasm_bindgen};
use wasm_bindgen_futures::JsFuture;

use crate::file_field::FileField;
use crate::persist::persist;

const CRASHED: &str = "Processing stopped before it finished. The file may be too large for this device's \
    memory, or the site may have been updated. Reload the page, or use the command line.";

const CARRIED_OVER: &str =
    "This file was read with the settings that you chose for an earlier file. Check or reset them.";

#[wasm_bindgen]
extern "C" {
    /// The page's end of the worker. See `static/js/runner.js`.
    #[wasm_bindgen(typescript_type = "object")]
    pub type Runner;
    #[wasm_bindgen(method)]
    fn run(runner: &Runner, command: JsValue, files: &Array, progress: &JsValue) -> Promise;
    #[wasm_bindgen(method)]
    fn ask(runner: &Runner, command: JsValue) -> Promise;
    #[wasm_bindgen(method)]
    fn download(runner: &Runner, which: JsValue) -> Promise;
    #[wasm_bindgen(method)]
    fn cancel(runner: &Runner);
}

#[derive(Clone, Copy)]
pub struct Work {
    runner: StoredValue<Runner, LocalStorage>,
    rates: RwSignal<Arc<Rates>>,
    /// The user's own, as the worker takes them.
    schedules: RwSignal<Vec<String>>,
    /// The defaults for values that rows leave blank.
    pub defaults: RwSignal<Fields>,
    /// The text of the register that the job brings up to date, on a page that has one.
    pub register: RwSignal<Option<String>>,
    /// The percentage done, while a job runs.
    pub progress: RwSignal<Option<u32>>,
    /// Counts jobs, so that the answer to an abandoned one is ignored.
    pub serial: RwSignal<u32>,
    pub findings: RwSignal<Option<Findings>>,
    pub stopped: RwSignal<Option<&'static str>>,
    /// The name of a file that the job had before the page was reloaded, and has not been given again.
    missing_file: RwSignal<Option<String>>,
    /// Counts the batches of files to recognise, so that only the latest is asked about again.
    batches: StoredValue<u32>,
    /// Notified to run the same job again.
    pub again: Trigger,
    /// The files of the last job, in the order of its findings.
    pub fields: StoredValue<Vec<FileField>>,
    /// What the page has a box for. Any other problem is with how a file is read.
    boxes: StoredValue<Vec<Subject>>,
}

fn load_rates() -> (Arc<Rates>, Vec<String>) {
    let Loaded { catalogue, saved } = saved::load();
    let usable = saved.into_iter().filter(|saved| saved.schedule.is_ok());
    (Arc::new(Rates::of(catalogue)), usable.map(|saved| saved.json).collect())
}

fn to_js(message: &impl Serialize) -> JsValue {
    message.serialize(&Serializer::json_compatible()).expect("a command is plain data")
}

fn blobs(files: &[File]) -> Array {
    files.iter().map(AsRef::<web_sys::Blob>::as_ref).collect()
}

/// The worker's answer, unless it was stopped.
async fn answer<T: DeserializeOwned>(promise: Promise) -> Option<T> {
    from_value(JsFuture::from(promise).await.ok()?).ok()
}

impl Work {
    pub fn new(runner: Runner) -> Self {
        let (rates, schedules) = load_rates();
        let work = Self {
            runner: StoredValue::new_local(runner),
            rates: RwSignal::new(rates),
            schedules: RwSignal::new(schedules),
            defaults: RwSignal::default(),
            register: RwSignal::default(),
            progress: RwSignal::default(),
            serial: RwSignal::default(),
            findings: RwSignal::default(),
            stopped: RwSignal::default(),
            missing_file: RwSignal::default(),
            batches: StoredValue::default(),
            again: Trigger::new(),
            fields: StoredValue::default(),
            boxes: StoredValue::default(),
        };
        if let Some(only) = untrack(|| work.rates()).catalogue.only_network() {
            work.defaults.write().set(Field::Network, &*only.id);
        }
        saved::on_change_elsewhere(move || work.reload_rates());
        work
    }

    /// Whether there is one network and it is the default, so that there is no distributor to ask about.
    pub fn is_on_only_network(self) -> bool {
        self.rates()
            .catalogue
            .only_network()
            .is_some_and(|only| only.id == self.defaults.read().get(Field::Network))
    }

    /// Work whose defaults are as they were before the page was reloaded.
    pub fn persistent(runner: Runner) -> Self {
        let work = Self::new(runner);
        persist("defaults", work.defaults);
        work
    }

    /// Sets a default, and clears those that depend on it or would undo it.
    pub fn set_default(self, field: Field, text: &str) {
        let cleared: &[Field] = match field {
            Field::Network => &[Field::Tariff, Field::Zone, Field::RatesOf],
            Field::Tariff => &[Field::Zone],
            Field::RatesOf if !text.is_empty() => &[Field::Estimate, Field::Cpi],
            Field::Estimate if !text.is_empty() => &[Field::RatesOf],
            Field::Estimate => &[Field::Cpi],
            _ => &[],
        };
        let mut fields = self.defaults.write();
        fields.set(field, text);
        for &other in cleared {
            fields.set(other, "");
        }
    }

    pub fn rates(self) -> Arc<Rates> {
        self.rates.get()
    }

    /// Reloads the saved schedules. Any job is run again.
    pub fn reload_rates(self) {
        let (rates, schedules) = load_rates();
        if schedules != self.schedules.get_untracked() {
            self.rates.set(rates);
            self.schedules.set(schedules);
        }
    }

    /// Runs a tool that reads no files. It is quick, so it needs no worker.
    pub fn run_now<D>(self, tool: &Tool<D>, given: &Given) -> Result<Outcome<D>, Error> {
        run_without_files(tool, given, &self.rates().catalogue, today())
    }

    /// Has the worker run the tool with this name whenever its files or settings change. The last field is
    /// the file that it is about. The tool goes by name so that this bundle does not carry the file readers.
    pub fn keep_running(
        self,
        tool: &'static str,
        values: impl Fn() -> Values + 'static,
        fields: Vec<FileField>,
    ) {
        Effect::new(move || {
            self.again.track();
            let filled: Vec<_> = fields.iter().copied().filter(|field| field.is_filled()).collect();
            let is_real = !filled.iter().any(|field| field.is_sample());
            let task = Task {
                tool: tool.into(),
                given: Given { values: values(), request: self.defaults.get() },
                files: filled.iter().map(|field| field.to_read()).collect(),
                schedules: self.schedules.get(),
                site: site::rates(),
                register: self.register.get().filter(|_| is_real),
                today: today(),
            };
            self.stop(None);
            let has_main = fields.last().is_some_and(|main| main.is_filled());
            // Without a file that it had before a reload, the job would give another answer.
            let missing_file =
                fields.iter().find(|field| has_main && field.needs_file_again()).map(|field| field.name());
            if has_main && missing_file.is_none() {
                self.start(task, filled);
            }
            self.missing_file.set(missing_file);
        });
    }

    pub fn cancel(self) {
        self.stop(Some("Cancelled. Nothing was changed."));
    }

    fn stop(self, why: Option<&'static str>) {
        if self.progress.get_untracked().is_some() {
            self.runner.read_value().cancel();
        }
        *self.serial.write() += 1;
        self.progress.set(None);
        self.findings.set(None);
        self.stopped.set(why);
    }

    fn start(self, task: Task, fields: Vec<FileField>) {
        let serial = self.serial.get_untracked();
        let files: Array =
            blobs(&fields.iter().flat_map(|field| field.files.get_untracked()).collect::<Vec<_>>());
        let progress = Closure::<dyn Fn(u32)>::new(move |percent| self.progress.set(Some(percent)));
        let command = to_js(&Command::Run(Box::new(task)));
        let promise = self.runner.read_value().run(command, &files, progress.as_ref());
        self.progress.set(Some(0));
        spawn_local(async move {
            let findings: Option<Findings> = answer(promise).await;
            drop(progress);
            if self.serial.get_untracked() != serial {
                return;
            }
            let Some(mut findings) = findings else { return self.stop(Some(CRASHED)) };
            if fields.iter().zip(&findings.files).all(|(field, summary)| field.take_summary(summary)) {
                untrack(|| self.add_file_warnings(&mut findings, &fields));
                self.progress.set(None);
                self.fields.set_value(fields);
                self.findings.set(Some(findings));
            }
        });
    }

    /// Adds each file's warnings to the answer, with the file's name if there are several files.
    fn add_file_warnings(self, findings: &mut Findings, fields: &[FileField]) {
        let named = |field: &FileField, text: &str| {
            if fields.len() > 1 { format!("{}: {text}", field.name()) } else { text.to_owned() }
        };
        if let Some(error) = &mut findings.error
            && !self.boxes.read_value().contains(&error.subject)
            && let Some(field) = error.file.filter(|_| !error.is_question).map(|file| &fields[file])
        {
            field.has_problem.set(true);
            error.message = named(field, &error.message);
        }
        if let Some(answer) = findings.document.sections.first_mut() {
            for (field, summary) in fields.iter().zip(&findings.files) {
                for warning in summary.warnings() {
                    answer.warn(warning.kind.clone(), named(field, &warning.message));
                }
                if field.is_carried_over.get() && field.is_another_file.get() {
                    answer.warn(WarningKind::FileLayout, named(field, CARRIED_OVER));
                }
            }
        }
        if fields.iter().any(|field| field.is_sample())
            && let Some(headline) = findings.document.headline_mut()
        {
            headline.labels.insert(0, Label::Example);
        }
    }

    /// Stops any job, asks what each file holds, and then runs the job again.
    pub fn recognise(self, files: Vec<File>, then: impl FnOnce(Vec<(File, Recognised)>) + 'static) {
        self.stop(None);
        self.progress.set(Some(0));
        *self.batches.write_value() += 1;
        let batch = self.batches.get_value();
        let (serial, command) =
            (self.serial.get_untracked(), to_js(&Command::Recognise { files: files.len() }));
        let promise = self.runner.read_value().run(command, &blobs(&files), &JsValue::UNDEFINED);
        spawn_local(async move {
            let kinds: Option<Vec<Recognised>> = answer(promise).await;
            let was_interrupted = self.serial.get_untracked() != serial;
            if !was_interrupted {
                self.progress.set(None);
            }
            if self.stopped.get_untracked().is_some() {
                return;
            }
            // A change of setting stops the worker too, and that must not lose the files.
            if kinds.is_none() && was_interrupted && self.batches.get_value() == batch {
                return self.recognise(files, then);
            }
            let unknown = || files.iter().map(|_| Err(String::new())).collect();
            then(files.iter().cloned().zip(kinds.unwrap_or_else(unknown)).collect());
            self.again.notify();
        });
    }

    /// Asks about the last job's rows. `then` is not called if another job has begun since.
    pub fn ask<T: DeserializeOwned>(self, command: &Command, then: impl FnOnce(T) + 'static) {
        let serial = self.serial.get_untracked();
        let promise = self.runner.read_value().ask(to_js(command));
        spawn_local(async move {
            if let Some(answer) = answer(promise).await
                && self.serial.get_untracked() == serial
            {
                then(answer);
            }
        });
    }

    /// The file's name starts with the labels of the answer.
    pub fn download(self, which: Download, name: &str) {
        let name = untrack(|| self.headline()).unwrap_or_default().file_name(name);
        let promise = self.runner.read_value().download(to_js(&which));
        spawn_local(async move {
            if let Ok(blob) = JsFuture::from(promise).await {
                download_blob(&name, blob.unchecked_into::<web_sys::Blob>().into());
            }
        });
    }

    pub fn is_done(self) -> bool {
        self.findings.read().as_ref().is_some_and(|findings| findings.error.is_none())
    }

    /// True until there is a file to work on.
    pub fn is_idle(self) -> bool {
        self.progress.read().is_none() && self.findings.read().is_none() && self.why_stopped().is_none()
    }

    pub fn headline(self) -> Option<Headline> {
        self.findings.read().as_ref()?.document.sections.first()?.headline.clone()
    }

    pub fn why_stopped(self) -> Option<String> {
        if let Some(name) = &*self.missing_file.read() {
            return Some(format!(
                "{name} was lost when the page was reloaded. Choose it again, or remove it."
            ));
        }
        self.stopped
            .get()
            .map(String::from)
            .or_else(|| Some(self.problem().filter(|problem| !problem.is_question)?.message))
    }

    /// Each open question, with the file that it is about.
    pub fn questions(self) -> Vec<(FileField, Question)> {
        let (findings, fields) = (self.findings.read(), self.fields.get_value());
        let files = fields.into_iter().zip(findings.iter().flat_map(|findings| &findings.files));
        files
            .flat_map(|(field, file)| file.questions.iter().map(move |question| (field, question.clone())))
            .collect()
    }

    fn problem(self) -> Option<PageError> {
        self.findings.read().as_ref()?.error.clone()
    }

    /// Records that the page has a box for a subject, and returns the job's error whenever it is about that
    /// subject.
    pub fn error_for(self, subject: impl Into<Subject>) -> ArcSignal<Option<String>> {
        let subject = subject.into();
        self.boxes.write_value().push(subject);
        let own = move || self.problem().filter(|problem| problem.subject == subject);
        ArcSignal::derive(move || own().map(|problem| problem.message))
    }
}
