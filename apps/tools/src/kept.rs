//! Keeps a page's settings for as long as its tab is open, so that a reload loses none of them.

use gas_tariff_app_web::storage;
use gloo::storage::{SessionStorage, Storage};
use leptos::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// The number is the version of what is stored.
const PREFIX: &str = "gas-tariff:work:1";
const SHARED_PREFIX: &str = "gas-tariff:audit:1";

/// Gives a signal the value that it had before the page was reloaded, and stores each new one.
pub fn keep<T>(name: &str, signal: RwSignal<T>) -> RwSignal<T>
where
    T: Serialize + DeserializeOwned + Send + Sync + 'static,
{
    // Every call to `SessionStorage` throws where the browser blocks storage.
    let (Ok(Some(_)), Ok(page)) = (window().session_storage(), window().location().pathname()) else {
        return signal;
    };
    let key = format!("{PREFIX}:{page}:{name}");
    if let Ok(value) = SessionStorage::get(&key) {
        signal.set(value);
    }
    Effect::new(move || {
        // What does not fit must not leave an older value to come back.
        if SessionStorage::set(&key, &*signal.read()).is_err() {
            SessionStorage::delete(&key);
        }
    });
    signal
}

/// As [`keep`], but a tab that has no value of its own starts with the last that any tab had.
pub fn remember<T>(name: &str, signal: RwSignal<T>) -> RwSignal<T>
where
    T: Serialize + DeserializeOwned + Send + Sync + 'static,
{
    let key = format!("{SHARED_PREFIX}:{name}");
    if let Some(value) = storage::get(&key).and_then(|json| serde_json::from_str(&json).ok()) {
        signal.set(value);
    }
    keep(name, signal);
    let store = move |json: &String, before: Option<&String>, _| {
        if before != Some(json) && !storage::set(&key, json) {
            storage::remove(&key);
        }
    };
    Effect::watch(move || serde_json::to_string(&*signal.read()).unwrap_or_default(), store, false);
    signal
}
