//! The buttons that save schedules. If saved ones share their days, that is agreed first.

use gas_tariff_app_web::browser::focus;
use gas_tariff_app_web::kit::{Button, Keyed, WarningLine, Warnings, When};
use gas_tariff_app_web::saved::{self, Overlap};
use gas_tariff_app_web::site::has_page;
use gas_tariff_app_web::storage::{DRAFTS, SCHEDULES};
use gas_tariff_model::tariff::Schedule;
use gas_tariff_model::value::text::listed;
use gas_tariff_pricing::diagnostics::WarningKind;
use leptos::prelude::*;

use super::{ExportButtons, Library};
use crate::Announcement;

const CHANGED_ELSEWHERE: &str = "This schedule has been changed in another tab since you opened it here.";
const TO_PUBLISH: &str = "To publish these rates, export them in either format and put the file in the rates \
    folder, beside site.toml.";
const UNSTORED: &str = "This browser's storage is full or switched off, so these changes will be lost when \
    the page closes. Export the schedule as a file to keep them.";

fn what_happens(Overlap { old, kept, .. }: &Overlap, schedules: &[Schedule]) -> String {
    let is_lost = |tariff: &&_| schedules.iter().all(|new| new.counterpart(tariff).is_none());
    let lost = listed(old.tariffs.iter().filter(is_lost).map(|tariff| tariff.title()), "and");
    let lost = if lost.is_empty() {
        lost
    } else {
        format!(" These tariffs will have no rates on those days: {lost}.")
    };
    let fate = match listed(kept.iter().map(Schedule::period), "and") {
        days if days.is_empty() => "It will be replaced.".into(),
        days => format!("It will be kept only for {days}."),
    };
    format!("Your own {} also covers some of these days. {fate}{lost}", old.title())
}

/// `schedules` is empty until they can be saved. `replaces` is the key and the text of the one being edited.
#[component]
pub fn SaveButtons(
    library: Library,
    key: StoredValue<String>,
    schedules: Memo<Vec<Schedule>>,
    #[prop(into)] replaces: Signal<Option<(String, String)>>,
) -> impl IntoView {
    let message = RwSignal::new(None);
    Effect::watch(move || schedules.track(), move |_, _, _| message.set(None), false);
    let replaced_key = move || replaces.get().map(|(key, _)| key);
    let overlaps = Memo::new(move |_| {
        library.saved.track();
        saved::overlaps(&schedules.read(), replaced_key().as_deref())
    });
    let agreed = RwSignal::new(Vec::new());
    let is_agreed = move || overlaps.read().is_empty() || *overlaps.read() == *agreed.read();
    let has_changed = move || {
        library.saved.track();
        replaces.get().is_some_and(|(key, opened_on)| SCHEDULES.get(&key).is_some_and(|now| now != opened_on))
    };
    let save = move |then_price: bool| {
        let schedules = schedules.get_untracked();
        if untrack(has_changed)
            && !gloo::dialogs::confirm(&format!("{CHANGED_ELSEWHERE} Replace those changes?"))
        {
            return;
        }
        if let Err(why) = saved::save_over(&schedules, untrack(replaced_key).as_deref()) {
            return message.set(Some(Err(format!("Not saved. {why}"))));
        }
        DRAFTS.remove(&key.read_value());
        library.close("Saved in this browser.");
        if let Some(schedule) = schedules.first().filter(|_| then_price) {
            let _ = window().location().set_href(&library.calculator_link(schedule));
        }
    };
    let warnings = move || {
        let warnings = [(has_changed(), CHANGED_ELSEWHERE), (library.could_not_store.get(), UNSTORED)];
        let items =
            warnings.into_iter().filter(|(is, _)| *is).map(|(_, text)| WarningKind::ActionNeeded.says(text));
        view! { <Warnings items=items.collect() /> }
    };
    let shared = move || {
        let text: Vec<_> = overlaps.read().iter().map(|one| what_happens(one, &schedules.read())).collect();
        view! { <WarningLine text=(!text.is_empty()).then(|| text.join(" ")) /> }
    };
    let agree = move || {
        agreed.set(overlaps.get_untracked());
        focus("save-buttons");
    };
    let agree_label = move || {
        let titles = listed(overlaps.read().iter().map(|one| one.old.title()), "and");
        let is_whole = overlaps.read().iter().all(|one| one.kept.is_empty());
        format!("Replace your own {titles}{}", if is_whole { "" } else { " on those days" })
    };
    let exports = move |count: usize| {
        let one = move |at: usize| {
            let schedule = Signal::derive(move || schedules.read().get(at).cloned());
            let year = schedule.get().filter(|_| count > 1).map(|one| format!(" for {}", one.year()));
            view! { <ExportButtons schedule suffix=year.unwrap_or_default() /> }
        };
        (0..count).map(one).collect_view()
    };
    view! {
        {warnings}
        <div role="status" class="overlap">{shared}</div>
        <When is=move || !schedules.read().is_empty()>
            <div class="actions" id="save-buttons" tabindex="-1">
                <When is=move || !is_agreed()><Button on_click=agree>{agree_label}</Button></When>
                <When is=move || is_agreed() && saved::are_used()>
                    <When is=has_page("index.html")>
                        <Button primary=true on_click=move || save(true)>"Save and price a bill"</Button>
                    </When>
                    <Button on_click=move || save(false)>"Save"</Button>
                </When>
                <Keyed key=move || schedules.read().len() children=exports />
            </div>
            <When is=!saved::are_used()><p>{TO_PUBLISH}</p></When>
        </When>
        <Announcement message />
    }
}
