//! Hands files to the worker, and holds what comes back.

use std::sync::Arc;

use js_sys::{Array, Promise};
use leptos::prelude::*;
use leptos::task::spawn_local;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::{Closure, JsCast, JsValue, wasm_bindgen};
use wasm_bindgen_futures::JsFuture;

use super::file::FileSlot;
use gas_tariff::request::{Field, Fields};
use gas_tariff::session::{Command, Job, Outcome, Task};
use gas_tariff_web::browser::download_blob;
use gas_tariff_web::calculator::Rates;
use gas_tariff_web::controls::{Control, Options, button, list, options, shown, ticked};
use gas_tariff_web::report::section_view;
use gas_tariff_web::saved;

#[wasm_bindgen]
extern "C" {
    /// The page's end of the worker. See `static/js/runner.js`.
    #[wasm_bindgen(typescript_type = "object")]
    pub type Runner;
    #[wasm_bindgen(method)]
    fn run(runner: &Runner, command: &str, files: &Array, progress: &JsValue) -> Promise;
    #[wasm_bindgen(method)]
    fn ask(runner: &Runner, command: &str) -> Promise;
    #[wasm_bindgen(method)]
    fn download(runner: &Runner, disputes: bool) -> Promise;
    #[wasm_bindgen(method)]
    fn cancel(runner: &Runner);
}

#[derive(Clone, Copy)]
pub struct Work {
    runner: StoredValue<Runner, LocalStorage>,
    pub rates: StoredValue<Arc<Rates>>,
    schedules: StoredValue<Vec<String>>,
    /// What rows leave blank.
    pub defaults: RwSignal<Fields>,
    /// The percentage done, while a job runs.
    progress: RwSignal<Option<u32>>,
    /// Counts jobs, so that the answer to an abandoned one is ignored.
    pub serial: RwSignal<u32>,
    pub outcome: RwSignal<Option<Outcome>>,
    stopped: RwSignal<Option<String>>,
    /// Changed to run the same job again.
    again: RwSignal<()>,
}

fn json(command: &Command) -> String {
    serde_json::to_string(command).unwrap_or_default()
}

async fn answer<T: DeserializeOwned>(promise: Promise) -> Option<T> {
    serde_json::from_str(&JsFuture::from(promise).await.ok()?.as_string()?).ok()
}

impl Work {
    pub fn new(runner: Runner) -> Self {
        let (catalogue, saved) = saved::load("");
        let schedules =
            saved.into_iter().filter(|saved| saved.schedule.is_ok()).map(|saved| saved.json).collect();
        let (defaults, progress, serial, outcome, stopped, again) = Default::default();
        Self {
            runner: StoredValue::new_local(runner),
            rates: StoredValue::new(Rates::of(catalogue)),
            schedules: StoredValue::new(schedules),
            defaults,
            progress,
            serial,
            outcome,
            stopped,
            again,
        }
    }

    /// Runs a job whenever its files or settings change. The last slot is the file that it is about.
    pub fn keep_running(self, job: impl Fn() -> Job + 'static, slots: impl Fn() -> Vec<FileSlot> + 'static) {
        Effect::new(move || {
            self.again.track();
            let (job, mut slots, defaults) = (job(), slots(), self.defaults.get());
            let ready = slots.last().is_some_and(|main| main.blob.read().is_some());
            slots.retain(|slot| slot.blob.read().is_some());
            let files = slots.iter().map(|slot| (slot.purpose, slot.choices.get())).collect();
            self.stop(None);
            if ready {
                self.start(Task { job, defaults, schedules: self.schedules.get_value(), files }, slots);
            }
        });
    }

    fn stop(self, why: Option<&str>) {
        if self.progress.get_untracked().is_some() {
            self.runner.read_value().cancel();
        }
        self.serial.update(|serial| *serial += 1);
        self.progress.set(None);
        self.outcome.set(None);
        self.stopped.set(why.map(str::to_owned));
    }

    fn start(self, task: Task, slots: Vec<FileSlot>) {
        let serial = self.serial.get_untracked();
        let files: Array = slots.iter().filter_map(|slot| slot.blob.get_untracked()).collect();
        let progress = Closure::<dyn Fn(u32)>::new(move |percent| self.progress.set(Some(percent)));
        let promise =
            self.runner.read_value().run(&json(&Command::Run(Box::new(task))), &files, progress.as_ref());
        self.progress.set(Some(0));
        spawn_local(async move {
            let outcome: Option<Outcome> = answer(promise).await;
            drop(progress);
            if self.serial.get_untracked() != serial {
                return;
            }
            let Some(outcome) = outcome else {
                return self.stop(Some("The work stopped before it finished. The file may be too large for this device's memory, or the site may have been updated: reload, or use the command line."));
            };
            for (at, slot) in slots.iter().enumerate() {
                let is_at_fault = at + 1 == outcome.files.len()
                    && outcome.problem.as_ref().is_some_and(|(field, _)| !self.has_box(field));
                slot.show(outcome.files.get(at), is_at_fault);
            }
            self.progress.set(None);
            self.outcome.set(Some(outcome));
        });
    }

    fn has_box(self, field: &str) -> bool {
        document().get_element_by_id(field).is_some_and(|element| element.has_attribute("aria-invalid"))
    }

    /// Asks about the last job's rows. `then` is not called if another job has begun since.
    pub fn ask<T: DeserializeOwned>(self, command: &Command, then: impl FnOnce(T) + 'static) {
        let (serial, promise) = (self.serial.get_untracked(), self.runner.read_value().ask(&json(command)));
        spawn_local(async move {
            if let Some(answer) = answer(promise).await.filter(|_| self.serial.get_untracked() == serial) {
                then(answer);
            }
        });
    }

    pub fn download(self, name: &'static str, disputes: bool) {
        let promise = self.runner.read_value().download(disputes);
        spawn_local(async move {
            if let Ok(blob) = JsFuture::from(promise).await {
                download_blob(name, blob.unchecked_ref());
            }
        });
    }

    pub fn is_done(self) -> bool {
        self.outcome.read().as_ref().is_some_and(|outcome| outcome.problem.is_none())
    }

    fn problem(self) -> Option<(String, String)> {
        self.outcome.read().as_ref()?.problem.clone()
    }

    /// Adds to a control the job's error, when that is about it.
    pub fn blamed(self, field: &'static str, control: Control) -> Control {
        control.error(move || self.problem().filter(|(own, _)| own == field).map(|(_, message)| message))
    }

    /// A box for one of the job's own settings.
    pub fn setting(self, name: &'static str, label: &str, text: RwSignal<String>) -> Control {
        self.blamed(name, Control::of(name, label, text))
    }

    /// A box for one of the fields that rows leave blank.
    pub fn default_box(self, field: Field, label: &str) -> Control {
        let put = move |text| {
            self.defaults.update(|fields| {
                fields.set(field, text);
                let dependants: &[Field] = match field {
                    Field::Network => &[Field::Tariff, Field::Zone, Field::RatesOf],
                    Field::Tariff => &[Field::Zone],
                    _ => &[],
                };
                dependants.iter().for_each(|&dependant| fields.set(dependant, ""));
            });
        };
        self.blamed(
            field.name(),
            Control::new(field.name(), label, move || self.defaults.read().get(field).into(), put),
        )
    }

    /// A menu of the networks, tariffs, zones or years that go with what is already chosen.
    pub fn default_menu(self, field: Field, label: &str, blank: &'static str) -> AnyView {
        let choices = move || -> Options {
            let (rates, fields) = (self.rates.get_value(), self.defaults.get());
            let wanted = |field, id: &str| !fields.has(field) || fields.get(field) == id;
            let networks = rates
                .listing
                .iter()
                .filter(|network| field == Field::Network || wanted(Field::Network, &network.id));
            let tariffs = networks.clone().flat_map(|network| &network.tariffs);
            let found: Options = match field {
                Field::Network => {
                    networks.map(|network| (network.id.clone(), network.name.clone())).collect()
                }
                Field::Tariff => tariffs.map(|tariff| (tariff.id.clone(), tariff.name.clone())).collect(),
                Field::Zone => tariffs
                    .filter(|tariff| wanted(Field::Tariff, &tariff.id))
                    .flat_map(|tariff| &tariff.zones)
                    .map(|zone| (zone.clone(), zone.clone()))
                    .collect(),
                _ => networks
                    .flat_map(|network| &network.schedules)
                    .map(|info| (info.year.to_string(), format!("The rates of {}", info.year)))
                    .collect(),
            };
            found.into_iter().fold(options(&[("", blank)]), |mut all, option| {
                all.extend((!all.contains(&option)).then_some(option));
                all
            })
        };
        self.default_box(field, label).menu(choices)
    }

    /// The choice of rates for dates that have no schedule.
    pub fn rates_boxes(self) -> Vec<AnyView> {
        let estimates = move || self.defaults.read().has(Field::Estimate);
        let allow = Control::new(
            "estimate",
            "Estimate years that have no schedule",
            move || ticked(estimates()),
            move |text| self.defaults.update(|fields| fields.set(Field::Estimate, text)),
        );
        let cpi = move || self.default_box(Field::Cpi, "CPI for later years").hint("As 2027-28:3.1").text();
        vec![
            self.default_menu(Field::RatesOf, "Rates to use", "Those in force on the dates"),
            allow.tick(),
            shown(estimates, cpi),
        ]
    }

    /// The progress bar, and whatever stopped the job.
    pub fn status(self) -> AnyView {
        let bar = move || {
            let cancel = button("Cancel", false, move || self.stop(Some("Cancelled. Nothing was changed.")));
            view! { <div class="progress"><progress aria-label="Reading the file" max="100" value=move || self.progress.get()></progress>{cancel}</div> }.into_any()
        };
        let why = move || self.stopped.get().or_else(|| self.problem().map(|(_, message)| message));
        view! {
            {shown(move || self.progress.read().is_some(), bar)}
            <div role="alert">{move || list("warnings", why().into_iter().collect())}</div>
            {shown(move || self.stopped.read().is_some(), move || button("Run again", false, move || self.again.set(())))}
            <p class="visually-hidden" role="status">{move || if self.is_done() { "Finished. The results follow." } else { "" }}</p>
        }
        .into_any()
    }

    /// Some of the sections of the findings.
    pub fn findings(self, range: impl Fn(usize) -> bool + Send + Sync + 'static) -> AnyView {
        let draw = move || {
            let outcome = self.outcome.read();
            let sections = outcome.iter().flat_map(|outcome| outcome.report.sections.iter().enumerate());
            sections.filter(|(at, _)| range(*at)).map(|(_, section)| section_view(section)).collect_view()
        };
        draw.into_any()
    }
}
