//! The revenue figures that a user has loaded, kept in the browser as the text of their file.

use gloo::storage::{LocalStorage, Storage};
use leptos::prelude::window;

use gas_tariff::tariff::RevenueFigures;

/// Each network's first year follows it. The text has its own format version.
const PREFIX: &str = "gas-tariff:revenue:";

#[derive(Clone, PartialEq)]
pub struct Stored {
    pub key: String,
    /// The figures, or why they cannot be used.
    pub figures: Result<RevenueFigures, String>,
}

/// Every call to [`LocalStorage`] throws where the browser blocks storage.
fn storage() -> Option<web_sys::Storage> {
    window().local_storage().ok().flatten().map(|_| LocalStorage::raw())
}

pub fn load() -> Vec<Stored> {
    let Some(storage) = storage() else { return Vec::new() };
    let mut keys = Vec::from_iter((0..LocalStorage::length()).filter_map(|at| storage.key(at).ok()?));
    keys.retain(|key| key.starts_with(PREFIX));
    keys.sort();
    let read = |key: String| {
        let text = storage.get_item(&key).ok()??;
        let figures = RevenueFigures::parse(text.as_bytes()).map_err(|faults| faults[0].to_string());
        Some(Stored { key, figures })
    };
    keys.into_iter().filter_map(read).collect()
}

/// The user's own, which come first, and then the shipped ones.
pub fn usable(stored: &[Stored]) -> Vec<RevenueFigures> {
    stored.iter().filter_map(|one| one.figures.clone().ok()).chain(RevenueFigures::shipped()).collect()
}

/// It replaces any of the same network and first year.
pub fn save(network: &str, figures: &RevenueFigures) -> Result<(), String> {
    let key = format!("{PREFIX}{network}:{}", figures.period().from);
    let saved = storage().and_then(|storage| storage.set_item(&key, &figures.to_toml()).ok());
    saved.ok_or("This browser's storage is full or switched off, so the figures cannot be kept.".into())
}

pub fn remove(key: &str) {
    if storage().is_some() {
        LocalStorage::delete(key);
    }
}
