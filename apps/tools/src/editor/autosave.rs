//! Stores the editor's work at each change, and follows it when another tab has the same draft open.

use gas_tariff_app_web::storage::DRAFTS;
use gloo::events::{EventListener, EventListenerOptions};
use leptos::prelude::*;

use super::state::State;
use crate::schedules::Library;
use crate::schedules::unsaved::Unsaved;

pub fn store_each_change(library: Library, state: State, key: StoredValue<String>, opened_on: Unsaved) {
    let is_lost = library.could_not_store;
    is_lost.set(false);
    let is_stored = StoredValue::new(DRAFTS.get(&key.read_value()).is_some());
    let opened_on = StoredValue::new(opened_on);
    let unsaved = move || {
        let mut unsaved = opened_on.get_value();
        (unsaved.draft, unsaved.replaces, unsaved.is_checked) =
            (state.draft.get(), state.replaces.get(), state.is_checked.get());
        unsaved
    };
    Effect::new(move || {
        let unsaved = unsaved();
        // A schedule that is only being looked at leaves no draft behind.
        let is_worth_keeping =
            is_stored.get_value() || unsaved.review.is_some() || unsaved != *opened_on.read_value();
        if is_worth_keeping && Unsaved::load(&key.read_value()).as_ref() != Some(&unsaved) {
            is_lost.set(!unsaved.store(&key.read_value()));
            is_stored.set_value(is_stored.get_value() || !is_lost.get_untracked());
            library.drafts.notify();
        }
    });
    let sync = move || match Unsaved::load(&key.read_value()) {
        _ if is_lost.get_untracked() => {}
        Some(stored) if stored != untrack(unsaved) => {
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
