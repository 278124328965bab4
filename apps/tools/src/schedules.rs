//! The page that lists, imports and exports the user's own schedules, and opens the editor.

use leptos::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::HtmlInputElement;

use super::{card, editor, message};
use gas_tariff::catalogue::{Entry, Origin};
use gas_tariff::form::Draft;
use gas_tariff::request::{Field, Fields, Link};
use gas_tariff::tariff::MAX_FILE_BYTES;
use gas_tariff::value::TariffYear;
use gas_tariff::{Catalogue, Schedule};
use gas_tariff_web::browser::{download, focus, today};
use gas_tariff_web::controls::{Control, Options, button, group, keyed, list, paragraph};
use gas_tariff_web::saved::{self, Saved};

#[derive(Clone, Copy)]
pub struct Shelf {
    saved: RwSignal<Vec<Saved>>,
    pub said: RwSignal<Option<Result<String, String>>>,
    pub draft: RwSignal<Draft>,
    /// The key of the saved schedule being edited: empty for a new one, and `None` with the editor shut.
    pub editing: RwSignal<Option<String>>,
    /// Counts the drafts opened, so that each gets a new editor.
    opened: RwSignal<u32>,
}

/// A link that opens the calculator on an example in this schedule's first months.
pub fn calculator_link(schedule: &Schedule) -> String {
    let mut fields = Fields::default();
    fields.set(Field::Network, &*schedule.network);
    let only = Catalogue::shipped().with_only(schedule.clone());
    format!(
        "index.html#{}",
        Link::to(gas_tariff::form::Form::example(&only, &fields).fields(&only.listing())).fragment()
    )
}

/// A schedule's value in a menu. Its position would not do: that changes when another is saved.
pub fn menu_value(entry: &Entry) -> String {
    format!("{} {}{}", entry.schedule.network, entry.schedule.from, own_mark(entry))
}

fn own_mark(entry: &Entry) -> &'static str {
    if entry.origin == Origin::Own { " (your own)" } else { "" }
}

/// Every schedule, for a menu.
pub fn schedule_options(catalogue: &Catalogue) -> Options {
    let option = |entry| (menu_value(entry), entry.schedule.title() + own_mark(entry));
    catalogue.entries().iter().map(option).collect()
}

pub fn chosen_schedule(catalogue: &Catalogue, value: &str) -> Option<Schedule> {
    catalogue.entries().iter().find(|entry| menu_value(entry) == value).map(|entry| entry.schedule.clone())
}

pub fn export_buttons(
    schedule: impl Fn() -> Option<Schedule> + Clone + Send + Sync + 'static,
) -> Vec<AnyView> {
    let export = |kind: &'static str| {
        let schedule = schedule.clone();
        button(format!("Export {}", kind.to_ascii_uppercase()), false, move || {
            if let Some(schedule) = untrack(&schedule) {
                download(
                    &format!("{}.{kind}", schedule.slug()),
                    &if kind == "json" { schedule.to_json() } else { schedule.to_toml() },
                );
            }
        })
    };
    vec![export("json"), export("toml")]
}

impl Shelf {
    pub fn refresh(self) {
        self.saved.set(saved::load("").1);
    }

    fn edit(self, key: String, draft: Draft) {
        self.draft.set(draft);
        self.editing.set(Some(key));
        self.opened.update(|count| *count += 1);
        self.said.set(None);
        focus("draft-network");
    }

    async fn import(self, file: web_sys::File) {
        let first_bytes = file.slice_with_i32_and_i32(0, MAX_FILE_BYTES as i32 + 1).ok();
        let bytes = match first_bytes {
            Some(part) => JsFuture::from(part.array_buffer()).await.ok(),
            None => None,
        };
        let bytes = bytes
            .map(|buffer| js_sys::Uint8Array::new(&buffer).to_vec())
            .ok_or_else(|| "It cannot be read. Choose it again.".to_owned());
        let schedule = bytes.and_then(|bytes| {
            Schedule::parse_bytes(&bytes)
                .map_err(|faults| faults.iter().map(ToString::to_string).collect::<Vec<_>>().join(" "))
        });
        let saved = schedule.and_then(|schedule| {
            let doubts = saved::load("").0.surprises(&schedule).len();
            let doubts = if doubts > 0 {
                format!(" {doubts} of its rates are far from the year before's: open it to see which.")
            } else {
                String::new()
            };
            saved::save(&schedule, "").map(|_| format!("Imported {}.{doubts}", file.name()))
        });
        self.said.set(Some(saved.map_err(|why| {
            format!("{} was not imported, and nothing saved has changed. {why}", file.name())
        })));
        self.refresh();
    }

    fn item(self, Saved { key, json, schedule }: Saved) -> AnyView {
        let (doomed, mut actions) = (key.clone(), Vec::new());
        let about = match schedule {
            Ok(schedule) => {
                let about = format!(
                    "{}: your own, {}, for {}",
                    schedule.title(),
                    schedule.status.word(),
                    schedule.period()
                );
                actions.push(
                    view! { <a class="button" href=calculator_link(&schedule)>"Price a bill"</a> }.into_any(),
                );
                let edited = schedule.clone();
                actions.push(button("Edit", false, move || self.edit(key.clone(), Draft::of(&edited))));
                actions.extend(export_buttons(move || Some(schedule.clone())));
                paragraph("", about)
            }
            Err(why) => {
                actions.push(button("Export as it is", false, move || download("schedule.json", &json)));
                list("warnings", vec![format!("This saved schedule cannot be used. {why}")])
            }
        };
        actions.push(button("Delete", false, move || {
            if window()
                .confirm_with_message("Delete this schedule from this browser? It cannot be undone.")
                .unwrap_or(false)
            {
                saved::remove(&doomed);
                self.refresh();
            }
        }));
        group("saved", vec![about, group("actions", actions)])
    }
}

pub fn view() -> AnyView {
    let (saved, said, draft, editing, opened) = Default::default();
    let shelf = Shelf { saved, said, draft, editing, opened };
    shelf.refresh();
    let catalogue = move || {
        saved.track();
        saved::load("").0
    };
    let from = RwSignal::new(String::new());
    // The newest schedule stands in until one is chosen, and for one that has been deleted.
    let base = move || {
        let catalogue = catalogue();
        let is_chosen = |entry: &Entry| menu_value(entry) == *from.read();
        catalogue.entries().iter().max_by_key(|entry| (is_chosen(entry), entry.schedule.to)).cloned()
    };
    let begin = move || {
        if let Some(Entry { schedule, .. }) = untrack(base) {
            let this_year = TariffYear::financial(today()).period();
            let next = gas_tariff::value::Period::months_from(schedule.to.add_days(1), 12);
            shelf.edit(
                String::new(),
                Draft::next_from(&schedule, if next.to < today() { this_year } else { next }),
            );
        }
    };
    let picked = move |event: web_sys::Event| {
        let input: HtmlInputElement = event_target(&event);
        if let Some(file) = input.files().and_then(|files| files.get(0)) {
            leptos::task::spawn_local(shelf.import(file));
        }
        input.set_value("");
    };
    let import = view! {
        <input class="visually-hidden" type="file" id="import" accept=".toml,.json" on:change=picked />
        <label class="button" for="import">"Import a tariff file"</label>
    };
    let start = vec![
        Control::new(
            "start-from",
            "Start from",
            move || base().as_ref().map(menu_value).unwrap_or_default(),
            move |value| from.set(value),
        )
        .hint("Its tariffs and blocks are copied. You type the new rates.")
        .menu(move || schedule_options(&catalogue())),
        group("actions", vec![button("Enter new rates", true, begin), import.into_any()]),
    ];
    let items = keyed(
        move || saved.get(),
        move |saved| match saved.as_slice() {
            [] => paragraph(
                "hint",
                "None yet. A schedule that you save is used by every page of this site, in this browser only.",
            ),
            _ => group("stack", saved.into_iter().map(|saved| shelf.item(saved)).collect()),
        },
    );
    let editor = keyed(
        move || editing.read().is_some().then(|| opened.get()),
        move |open| open.map(|_| editor::view(shelf)).into_any(),
    );
    group(
        "stack",
        vec![
            group("cards", vec![card("Add a schedule", start), card("Saved in this browser", vec![items])]),
            message(said),
            editor,
        ],
    )
}
