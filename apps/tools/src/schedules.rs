//! The page that lists, imports and exports the user's own schedules, and opens the editor.

use gloo::file::File;
use gloo::file::futures::read_as_bytes;
use leptos::prelude::*;

use crate::editor::Editor;
use crate::file::chosen_file;
use crate::findings::Bench;
use crate::{Announcement, Said};
use gas_tariff::catalogue::{Entry, Origin};
use gas_tariff::escalation::estimate;
use gas_tariff::form::{Draft, Form, Rates};
use gas_tariff::request::{Field, Fields};
use gas_tariff::tariff::{Fault, MAX_FILE_BYTES};
use gas_tariff::value::{Period, TariffYear};
use gas_tariff::{Catalogue, Schedule};
use gas_tariff_web::browser::{download, focus, today};
use gas_tariff_web::kit::{Binding, Button, Card, Keyed, Menu, MenuItem, Warning};
use gas_tariff_web::saved::{self, Saved};
use gas_tariff_web::section::SectionView;

#[derive(Clone, Copy, Default)]
pub struct Library {
    pub saved: RwSignal<Vec<Saved>>,
    said: Said,
    editing: RwSignal<Option<Editing>>,
    /// Whether the editor has changes that are not saved.
    pub has_changes: RwSignal<bool>,
    /// The fragment of the visitor's last calculation.
    figures: StoredValue<String>,
}

/// What the editor was opened on.
#[derive(Clone, PartialEq)]
struct Editing {
    draft: Draft,
    /// The key of the saved schedule, unless the draft is a new one.
    replaces: Option<String>,
}

/// A schedule in a menu. Its position would not do as its value: that changes when another is saved.
pub fn menu_item(entry: &Entry) -> MenuItem {
    let own = if entry.origin == Origin::Own { " (your own)" } else { "" };
    let schedule = &entry.schedule;
    MenuItem::new(format!("{} {}{own}", schedule.network, schedule.from), schedule.title() + own)
}

#[component]
pub fn ExportButtons(#[prop(into)] schedule: Signal<Option<Schedule>>) -> impl IntoView {
    let export = move |extension: &str, write: fn(&Schedule) -> String| {
        if let Some(schedule) = schedule.get_untracked() {
            download(&format!("{}.{extension}", schedule.slug()), &write(&schedule));
        }
    };
    view! {
        <Button on_click=move || export("json", Schedule::to_json)>"Export JSON"</Button>
        <Button on_click=move || export("toml", Schedule::to_toml)>"Export TOML"</Button>
    }
}

impl Library {
    /// The visitor's last calculation, unless any of it is made up.
    fn visitors_form(self, rates: &Rates) -> Option<Form> {
        let (form, _) = Form::from_fragment(rates, &self.figures.read_value()).ok()?;
        form.invented(&rates.listing).is_empty().then_some(form)
    }

    /// The name of the visitor's distributor, if they have come here because it has no rates.
    fn distributor_without_rates(self) -> Option<String> {
        let rates = Rates::of(saved::load().catalogue);
        Some(self.visitors_form(&rates)?.distributors_without_rates(&rates).first()?.name.clone())
    }

    /// The calculator, on the visitor's own figures if this saved schedule prices them, and
    /// otherwise on an example in its first months.
    pub fn calculator_link(self, schedule: &Schedule) -> String {
        let rates = Rates::of(saved::load().catalogue);
        let network = rates.catalogue.network(&schedule.network).map_or("", |network| &network.id);
        if let Some(form) = self.visitors_form(&rates)
            && form.typed.get(Field::Network) == network
            && let Ok(days) = form.fields(&rates.listing).read().and_then(|request| request.period())
            && days.overlap(schedule.period()).is_some()
        {
            return format!("index.html#{}", form.link(&rates.listing));
        }
        let mut given = Fields::default();
        given.set(Field::Network, &*schedule.network);
        let only = Catalogue::shipped().with_only(schedule.clone());
        format!("index.html#{}", Form::example(&only, &given).link(&only.listing()))
    }

    fn refresh(self) {
        self.saved.set(saved::load().saved);
    }

    fn edit(self, draft: Draft, replaces: Option<String>) {
        if self.has_changes.get_untracked()
            && !gloo::dialogs::confirm("Discard the changes that you have not saved?")
        {
            return;
        }
        self.editing.set(Some(Editing { draft, replaces }));
        self.said.set(None);
        focus("draft-network");
    }

    pub fn close_saved_draft(self) {
        self.editing.set(None);
        self.has_changes.set(false);
        self.said.set(Some(Ok("Saved in this browser.".into())));
        self.refresh();
        focus("start-from");
    }

    async fn import(self, file: File) {
        let name = file.name();
        self.said.set(Some(match save_file(&file).await {
            Ok(0) => Ok(format!("Imported {name}.")),
            Ok(doubts) => Ok(format!(
                "Imported {name}. {doubts} of its rates are far from the year before's: \
                 open it to see which."
            )),
            Err(why) => Err(format!("{name} was not imported, and nothing saved has changed. {why}")),
        }));
        self.refresh();
    }
}

/// Saves a tariff file, and counts its surprising rates.
async fn save_file(file: &File) -> Result<usize, String> {
    let first_bytes = read_as_bytes(&file.slice(0, MAX_FILE_BYTES as u64 + 1)).await;
    let bytes = first_bytes.map_err(|_| "It cannot be read. Choose it again.")?;
    let schedule = Schedule::parse_bytes(&bytes)
        .map_err(|faults| faults.iter().map(Fault::to_string).collect::<Vec<_>>().join(" "))?;
    let doubts = saved::load().catalogue.surprises(&schedule).len();
    saved::save(&schedule, None)?;
    Ok(doubts)
}

#[component]
pub fn SchedulesPage(figures: String) -> impl IntoView {
    let library = Library { figures: StoredValue::new(figures), ..Library::default() };
    library.refresh();
    saved::on_change_elsewhere(move || {
        library.said.set(None);
        library.refresh();
    });
    let list = move |all: Vec<Saved>| {
        if all.is_empty() {
            let none = "None yet. A schedule that you save is used by every page of this site, \
                in this browser only.";
            return view! { <p class="hint">{none}</p> }.into_any();
        }
        let items = all.into_iter().map(|saved| view! { <SavedSchedule library saved /> });
        view! { <div class="stack">{items.collect_view()}</div> }.into_any()
    };
    // Each draft gets a new editor, even one that is opened again. Leptos would patch the old one in place,
    // but never patches a closure, so the view is returned inside one.
    let editor = move || {
        let editing = library.editing.get();
        move || editing.clone().map(|Editing { draft, replaces }| view! { <Editor library draft replaces /> })
    };
    let coverage = move || {
        library.saved.track();
        view! { <SectionView section=Rates::of(saved::load().catalogue).coverage(today()) /> }
    };
    let result = move || {
        view! {
            {coverage}
            <Card title="Saved in this browser"><Keyed key=move || library.saved.get() children=list /></Card>
        }
    };
    view! {
        <div class="stack">
            <Bench result>
                <Card title="Add a schedule"><NewSchedule library /><Announcement said=library.said /></Card>
            </Bench>
            {editor}
        </div>
    }
}

#[component]
fn NewSchedule(library: Library) -> impl IntoView {
    let entries = move || {
        library.saved.track();
        saved::load().catalogue.entries().to_vec()
    };
    let chosen = RwSignal::new(String::new());
    // The newest schedule of the visitor's network stands in until one is chosen, or if that is deleted.
    let visitors = library.visitors_form(&Rates::of(saved::load().catalogue));
    let visitors =
        StoredValue::new(visitors.map_or(String::new(), |form| form.typed.get(Field::Network).into()));
    let base = move || {
        let rank = |entry: &Entry| {
            let is_visitors = entry.schedule.network == *visitors.read_value();
            (menu_item(entry).value == *chosen.read(), is_visitors, entry.schedule.to)
        };
        entries().into_iter().max_by_key(rank).expect("some schedules are shipped")
    };
    let begin = move || {
        let schedule = untrack(base).schedule;
        let next = Period::months_from(schedule.to.add_days(1), 12);
        let period = if next.to < today() { TariffYear::financial(today()).period() } else { next };
        let mut draft = Draft::next_from(&schedule, period);
        if let Some(name) = library.distributor_without_rates().filter(|_| chosen.read_untracked().is_empty())
        {
            draft.network = name;
        }
        library.edit(draft, None);
    };
    // An estimate, so that whatever is priced with it says so.
    let try_sample = move || {
        let (catalogue, schedule) = (saved::load().catalogue, untrack(base).schedule);
        let next_day = schedule.to.add_days(1);
        let network = catalogue.network(&schedule.network);
        match network.and_then(|network| estimate(&catalogue, network, next_day, &[])) {
            Ok(sample) => library.edit(Draft::of(&sample.schedule), None),
            Err(error) => library.said.set(Some(Err(error.in_plain_words()))),
        }
    };
    let picked = move |event| {
        if let Some(file) = chosen_file(&event) {
            leptos::task::spawn_local(library.import(file));
        }
    };
    let items = move || entries().iter().map(menu_item).collect::<Vec<_>>();
    view! {
        <Menu id="start-from" label="Start from" items
            hint="Its tariffs and blocks are copied. You type the new rates."
            value=Binding::new(move || menu_item(&base()).value, move |value| chosen.set(value)) />
        <div class="actions">
            <Button primary=true on_click=begin>"Enter new rates"</Button>
            <input class="visually-hidden" type="file" id="import" accept=".toml,.json" on:change=picked />
            <label class="button" for="import">"Import a tariff file"</label>
            <Button quiet=true on_click=try_sample>"Try sample rates"</Button>
        </div>
        <p class="hint"><a href="tariffs/index.html#this-year">"Where to find this year's schedule"</a></p>
    }
}

#[component]
fn SavedSchedule(library: Library, saved: Saved) -> impl IntoView {
    let Saved { key, json, schedule } = saved;
    let (about, actions) = match schedule {
        Ok(schedule) => {
            let about = format!(
                "{}: your own, {}, for {}",
                schedule.title(),
                schedule.status.word(),
                schedule.period()
            );
            let (draft, key) = (Draft::of(&schedule), key.clone());
            let actions = view! {
                <a class="button" href=library.calculator_link(&schedule)>"Price a bill"</a>
                <Button on_click=move || library.edit(draft.clone(), Some(key.clone()))>"Edit"</Button>
                <ExportButtons schedule=Some(schedule) />
            };
            (view! { <p>{about}</p> }.into_any(), actions.into_any())
        }
        Err(why) => {
            let export = move || download("schedule.json", &json);
            let about = view! { <Warning text=format!("This saved schedule cannot be used. {why}") /> };
            (about.into_any(), view! { <Button on_click=export>"Export as it is"</Button> }.into_any())
        }
    };
    let delete = move || {
        if gloo::dialogs::confirm("Delete this schedule from this browser? It cannot be undone.") {
            saved::remove(&key);
            library.said.set(Some(Ok("Deleted.".into())));
            library.refresh();
            focus("start-from");
        }
    };
    view! {
        <div class="saved">
            {about}
            <div class="actions">{actions}<Button on_click=delete>"Delete"</Button></div>
        </div>
    }
}
