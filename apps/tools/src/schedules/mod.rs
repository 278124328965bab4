//! The page of the user's own schedules: adding one, the editor, and what the browser holds.

mod add;
pub mod autosave;
mod backup;
mod list;
mod notice;
pub mod save;
pub mod unsaved;

pub use add::NO_BASE;
use add::NewSchedule;
use gas_tariff_app_web::browser::{download, first_bytes, focus, today};
use gas_tariff_app_web::kit::{Button, Card, Keyed, MenuItem};
use gas_tariff_app_web::saved::{self, Saved};
use gas_tariff_app_web::section::SectionView;
use gas_tariff_app_web::site;
use gas_tariff_app_web::storage::DRAFTS;
use gas_tariff_forms::Form;
use gas_tariff_forms::overview::coverage;
use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::{MAX_FILE_BYTES, Problem, Schedule};
use gas_tariff_pricing::catalogue::{Entry, Origin, Rates};
use gas_tariff_pricing::request::Fields;
use gloo::file::File;
use leptos::prelude::*;
use list::SavedAndDrafts;
pub use notice::NoticeReader;
use unsaved::Unsaved;

use crate::editor::{EDITOR, Editor};
use crate::findings::ToolLayout;
use crate::persist::persist;
use crate::review::NoticeReview;
use crate::{ActionResult, Announcement};

#[derive(Clone, Copy, Default)]
pub struct Library {
    pub saved: RwSignal<Vec<Saved>>,
    /// Notified when a draft is stored or removed.
    pub drafts: Trigger,
    /// Notified when another tab does that.
    pub changed_elsewhere: Trigger,
    /// True while the editor has work that the browser would not store.
    pub could_not_store: RwSignal<bool>,
    message: ActionResult,
    /// The key of the draft in the editor, and what the editor was opened on.
    editing: RwSignal<Option<(String, Unsaved)>>,
    /// The fragment of the visitor's last calculation.
    figures: StoredValue<String>,
}

/// A schedule in a menu. Its position would not do as its value: that changes when another is saved.
pub fn menu_item(entry: &Entry) -> MenuItem {
    let own = if entry.origin == Origin::Own { " (your own)" } else { "" };
    let schedule = &entry.schedule;
    let is_part = schedule.period() != schedule.year().period() && entry.origin == Origin::Own
        || schedule.late_start().is_some();
    let days = if is_part { format!(", {}", schedule.period()) } else { String::new() };
    MenuItem::new(format!("{} {}{own}", schedule.network, schedule.from), schedule.title() + &days + own)
}

/// The schedule with a value in a menu.
pub fn schedule_named(rates: &Rates, value: &str) -> Option<Schedule> {
    let entry = rates.catalogue.entries().iter().find(|entry| menu_item(entry).value == value)?;
    Some(entry.schedule.clone())
}

/// The calculator, on an example in a schedule's first months.
fn example_link(schedule: &Schedule) -> String {
    let mut given = Fields::default();
    given.set(Field::Network, &*schedule.network);
    let only = site::catalogue().with_only(schedule.clone());
    format!("index.html#{}", Form::example(&only, &given).link(&only.listing()))
}

pub async fn read_tariff_file(file: &File) -> Result<Schedule, String> {
    Schedule::parse_bytes(&first_bytes(file, MAX_FILE_BYTES).await?)
        .map_err(|problems| problems.iter().map(Problem::to_string).collect::<Vec<_>>().join(" "))
}

#[component]
pub fn ExportButtons(
    #[prop(into)] schedule: Signal<Option<Schedule>>,
    #[prop(optional)] suffix: String,
) -> impl IntoView {
    let export = move |extension: &str, write: fn(&Schedule) -> String| {
        if let Some(schedule) = schedule.get_untracked() {
            // A change part-way through a year must not be saved over that year's first file.
            let mut named = schedule.clone();
            saved::load().catalogue.name_network(&mut named);
            let start = named.late_start().map_or(String::new(), |from| format!("-from-{from}"));
            download(&format!("{}{start}.{extension}", named.slug()), &write(&schedule));
        }
    };
    let [json, toml] = ["JSON", "TOML"].map(|format| format!("Export {format}{suffix}"));
    view! {
        <Button on_click=move || export("json", Schedule::to_json)>{json}</Button>
        <Button on_click=move || export("toml", Schedule::to_toml)>{toml}</Button>
    }
}

impl Library {
    /// Every schedule. A caller is run again when the saved schedules change.
    pub fn rates(self) -> Rates {
        self.saved.track();
        saved::rates()
    }

    /// The visitor's last calculation, unless it has any example values.
    fn visitors_form(self, rates: &Rates) -> Option<Form> {
        let (form, _) = Form::from_fragment(rates, &self.figures.read_value()).ok()?;
        form.example_fields(&rates.listing).is_empty().then_some(form)
    }

    /// The calculator, on the visitor's own figures if this saved schedule prices them, and
    /// otherwise on an example.
    pub fn calculator_link(self, schedule: &Schedule) -> String {
        let rates = untrack(|| self.rates());
        let network = rates.catalogue.network(&schedule.network).map_or("", |network| &network.id);
        if let Some(form) = self.visitors_form(&rates)
            && form.typed.get(Field::Network) == network
            && let Ok(request) = form.fields(&rates.listing).read()
            && let Ok(days) = request.period_in(&rates.catalogue)
            && days.overlap(schedule.period()).is_some()
        {
            return format!("index.html#{}", form.link(&rates.listing));
        }
        example_link(schedule)
    }

    fn refresh(self) {
        self.saved.set(saved::load().saved);
        self.drafts.notify();
    }

    /// Opens the editor. Whatever it held stays in the list of drafts, if the browser has stored it.
    fn open(self, key: String, unsaved: Unsaved) {
        if self.could_not_store.get_untracked()
            && !gloo::dialogs::confirm("Discard the changes that you have not saved?")
        {
            return;
        }
        focus(if unsaved.notice.is_some() || unsaved.origin.is_some() { EDITOR } else { "draft-network" });
        self.editing.set(Some((key, unsaved)));
        self.message.set(None);
    }

    pub fn edit(self, unsaved: Unsaved) {
        self.open(unsaved::new_key(), unsaved);
    }

    /// The key of the draft in the editor.
    fn open_key(self) -> Option<String> {
        self.editing.read().as_ref().map(|(key, _)| key.clone())
    }

    fn is_editing(self, key: &str) -> bool {
        self.open_key().is_some_and(|open| open == key)
    }

    pub fn close(self, news: &str) {
        self.editing.set(None);
        self.could_not_store.set(false);
        self.message.set(Some(Ok(news.into())));
        self.refresh();
        focus("start-from");
    }
}

#[component]
pub fn SchedulesPage(reader: NoticeReader, figures: String) -> impl IntoView {
    let library = Library { figures: StoredValue::new(figures), ..Library::default() };
    library.refresh();
    saved::on_change_elsewhere(move || {
        library.message.set(None);
        library.refresh();
    });
    DRAFTS.on_change_elsewhere(move || {
        library.drafts.notify();
        library.changed_elsewhere.notify();
    });
    // A reload, or a return to the page, opens the draft that this tab had open.
    let open_key = persist("draft", RwSignal::new(String::new()));
    let key = open_key.get_untracked();
    library.editing.set(Unsaved::load(&key).map(|unsaved| (key, unsaved)));
    Effect::new(move || open_key.set(library.open_key().unwrap_or_default()));

    let editor = move |key: Option<String>| {
        let (_, unsaved) = library.editing.get_untracked()?;
        Some(match unsaved.notice {
            Some(work) => view! { <NoticeReview library key=key? work /> }.into_any(),
            None => view! { <Editor library key=key? unsaved /> }.into_any(),
        })
    };
    let result = move || {
        view! {
            {move || view! { <SectionView section=coverage(&library.rates(), today()) /> }}
            <Card title=if saved::are_used() { "Saved in this browser" } else { "Your drafts" }>
                <SavedAndDrafts library />
            </Card>
        }
    };
    let reader = StoredValue::new_local(reader);
    view! {
        <div class="stack">
            <ToolLayout result>
                <Card title="Add a schedule">
                    <NewSchedule library reader />
                    <Announcement message=library.message />
                </Card>
            </ToolLayout>
            <Keyed key=move || library.open_key() children=editor />
        </div>
    }
}
