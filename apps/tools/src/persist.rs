//! Keeps what is entered on a page in the browser's storage, so that a reload loses none of it.

use gas_tariff_app_web::storage::{AUDIT_CHOICES, Family, PAGE_INPUTS};
use leptos::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// A value that a signal can hold and that can be stored as JSON.
pub trait Storable: Serialize + DeserializeOwned + Send + Sync + 'static {}

impl<T: Serialize + DeserializeOwned + Send + Sync + 'static> Storable for T {}

fn restore<T: Storable>(family: Family, key: &str, signal: RwSignal<T>) {
    if let Some(value) = family.get(key).and_then(|json| serde_json::from_str(&json).ok()) {
        signal.set(value);
    }
}

fn to_json<T: Storable>(signal: RwSignal<T>) -> String {
    serde_json::to_string(&*signal.read()).unwrap_or_default()
}

/// Sets a signal to the value that it had before the page was reloaded, and stores each new value.
pub fn persist<T: Storable>(name: &str, signal: RwSignal<T>) -> RwSignal<T> {
    let Ok(page) = window().location().pathname() else { return signal };
    let key = PAGE_INPUTS.key(&format!("{page}:{name}"));
    restore(PAGE_INPUTS, &key, signal);
    Effect::new(move || PAGE_INPUTS.set_or_remove(&key, &to_json(signal)));
    signal
}

/// Like [`persist`], but a tab with no value of its own starts with the last one that any tab had.
pub fn persist_across_tabs<T: Storable>(name: &str, signal: RwSignal<T>) {
    let key = AUDIT_CHOICES.key(name);
    restore(AUDIT_CHOICES, &key, signal);
    persist(name, signal);
    let store = move |json: &String, before: Option<&String>, _| {
        if before != Some(json) {
            AUDIT_CHOICES.set_or_remove(&key, json);
        }
    };
    Effect::watch(move || to_json(signal), store, false);
}
