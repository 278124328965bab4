//! What the browser holds: saved schedules and unfinished drafts.

use gas_tariff_app_web::browser::{download, focus};
use gas_tariff_app_web::kit::{Button, Keyed, WarningLine};
use gas_tariff_app_web::saved::Saved;
use gas_tariff_app_web::storage;
use gas_tariff_model::value::{DateOrder, parse_date};
use gas_tariff_notice::draft::Draft;
use leptos::prelude::*;

use super::backup::Backup;
use super::unsaved::Unsaved;
use super::{ExportButtons, Library, unsaved};

#[component]
pub fn Holdings(library: Library) -> impl IntoView {
    let saved = move |all: Vec<Saved>| {
        if all.is_empty() {
            let none = "None yet. A schedule that you save is used by every page of this site, \
                in this browser only.";
            return view! { <p class="hint">{none}</p> }.into_any();
        }
        let items = all.into_iter().map(|saved| view! { <SavedSchedule library saved /> });
        view! { <div class="stack">{items.collect_view()}</div> }.into_any()
    };
    let drafts = move || {
        library.drafts.track();
        let described =
            |(key, json): (String, String)| (library.is_editing(&key), describe(&key, &json), key);
        storage::under(unsaved::PREFIX).into_iter().map(described).collect::<Vec<_>>()
    };
    let draft = move |(is_open, about, key)| view! { <UnsavedDraft library key about is_open /> };
    let list = move |all: Vec<_>| all.into_iter().map(draft).collect_view();
    view! {
        <Keyed key=move || library.saved.get() children=saved />
        <Keyed key=drafts children=list />
        <Backup library />
    }
}

/// Nothing for a draft that this release cannot read.
fn describe(key: &str, json: &str) -> Option<String> {
    let Unsaved { draft, review, .. } = Unsaved::read(json)?;
    let edited = if review.is_some_and(|review| review.draft != draft) { ", and edited since" } else { "" };
    let started = unsaved::started(key).map_or(String::new(), |time| format!(" Started {time}{edited}."));
    let Draft { network, from, title, .. } = draft;
    let from =
        parse_date(&from, DateOrder::DayFirst).map_or(String::new(), |from| format!(" from {}", from.long()));
    Some(format!("Not saved yet, and so not used: {network}{from}.{started} {title}"))
}

/// Asks first, and then deletes what is under a key.
fn delete(library: Library, key: &str, what: &str) {
    if gloo::dialogs::confirm(&format!("Delete this {what} from this browser? It cannot be undone.")) {
        storage::remove(key);
        if untrack(|| library.is_editing(key)) {
            library.editing.set(None);
        }
        library.said.set(Some(Ok("Deleted.".into())));
        library.refresh();
        focus("start-from");
    }
}

#[component]
fn UnsavedDraft(library: Library, key: String, about: Option<String>, is_open: bool) -> impl IntoView {
    let key = StoredValue::new(key);
    let open = move || match Unsaved::load(&key.read_value()) {
        Some(work) => library.open(key.get_value(), work),
        None => library.refresh(),
    };
    let label = if is_open { "Go to it" } else { "Continue" };
    let open = about.is_some().then(|| view! { <Button on_click=open>{label}</Button> });
    view! {
        <div class="unsaved">
            <p>{about.unwrap_or("A draft from a later release, which this one cannot open.".into())}</p>
            <div class="actions">
                {open}
                <Button on_click=move || delete(library, &key.read_value(), "draft")>"Discard"</Button>
            </div>
        </div>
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
            let mut work = Unsaved::of(Draft::of(&schedule));
            work.replaces = Some((key.clone(), json));
            let actions = view! {
                <a class="button" href=library.calculator_link(&schedule)>"Price a bill"</a>
                <Button on_click=move || library.edit(work.clone())>"Edit"</Button>
                <ExportButtons schedule=Some(schedule) />
            };
            (view! { <p>{about}</p> }.into_any(), actions.into_any())
        }
        Err(why) => {
            let export = move || download("schedule.json", &json);
            let about = view! { <WarningLine text=format!("This saved schedule cannot be used. {why}") /> };
            (about.into_any(), view! { <Button on_click=export>"Export as it is"</Button> }.into_any())
        }
    };
    view! {
        <div class="saved">
            {about}
            <div class="actions">
                {actions}
                <Button on_click=move || delete(library, &key, "schedule")>"Delete"</Button>
            </div>
        </div>
    }
}
