//! Stores a draft at each change, and follows it when another tab has the same draft open.

use gas_tariff_app_web::storage::DRAFTS;
use gloo::events::{EventListener, EventListenerOptions};
use leptos::prelude::*;

use super::Library;
use super::unsaved::Unsaved;

/// `unsaved` gives the work as it stands, and `follow` takes another tab's.
pub fn store_each_change(
    library: Library,
    key: StoredValue<String>,
    unsaved: impl Fn() -> Unsaved + Copy + 'static,
    follow: impl Fn(Unsaved) + 'static,
) {
    let is_lost = library.could_not_store;
    is_lost.set(false);
    let is_stored = StoredValue::new(DRAFTS.get(&key.read_value()).is_some());
    let opened_on = StoredValue::new(untrack(unsaved));
    Effect::new(move || {
        let unsaved = unsaved();
        // A schedule that is only being looked at leaves no draft behind.
        let is_worth_keeping = is_stored.get_value()
            || unsaved.notice.is_some()
            || unsaved.origin.is_some()
            || unsaved != *opened_on.read_value();
        if is_worth_keeping && Unsaved::load(&key.read_value()).as_ref() != Some(&unsaved) {
            is_lost.set(!unsaved.store(&key.read_value()));
            is_stored.set_value(is_stored.get_value() || !is_lost.get_untracked());
            library.drafts.notify();
        }
    });
    let sync = move || match Unsaved::load(&key.read_value()) {
        _ if is_lost.get_untracked() => {}
        Some(stored) if stored != untrack(unsaved) => follow(stored),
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
