//! Stores the editor's work at each change, and follows it when another tab has the same draft open.

use gas_tariff_app_web::storage;
use gloo::events::{EventListener, EventListenerOptions};
use leptos::prelude::*;

use super::state::State;
use crate::schedules::Library;
use crate::schedules::unsaved::Unsaved;

pub fn keep_stored(library: Library, state: State, key: StoredValue<String>, opened_on: Unsaved) {
    let is_lost = library.is_unstored;
    is_lost.set(false);
    let is_stored = StoredValue::new(storage::get(&key.read_value()).is_some());
    let opened_on = StoredValue::new(opened_on);
    let work = move || {
        let mut work = opened_on.get_value();
        (work.draft, work.replaces, work.is_checked) =
            (state.draft.get(), state.replaces.get(), state.is_checked.get());
        work
    };
    Effect::new(move || {
        let work = work();
        // A schedule that is only being looked at leaves no draft behind.
        let is_worth_keeping =
            is_stored.get_value() || work.review.is_some() || work != *opened_on.read_value();
        if is_worth_keeping && Unsaved::load(&key.read_value()).as_ref() != Some(&work) {
            is_lost.set(!work.store(&key.read_value()));
            is_stored.set_value(is_stored.get_value() || !is_lost.get_untracked());
            library.drafts.notify();
        }
    });
    let sync = move || match Unsaved::load(&key.read_value()) {
        _ if is_lost.get_untracked() => {}
        Some(stored) if stored != untrack(work) => {
            state.draft.set(stored.draft);
            state.replaces.set(stored.replaces);
            state.is_checked.set(stored.is_checked);
        }
        None if is_stored.get_value() => {
            library.close("That draft has been saved or discarded in another tab.")
        }
        _ => {}
    };
    Effect::watch(move || library.changed_elsewhere.track(), move |(), _, _| sync(), false);
    let guard = EventListener::new_with_options(
        &window(),
        "beforeunload",
        EventListenerOptions::enable_prevent_default(),
        move |event| {
            if is_lost.get_untracked() {
                event.prevent_default();
            }
        },
    );
    StoredValue::new_local(guard);
}
