//! The user's own schedules, kept in the browser.
//!
//! Each has a storage key of its own and is stored as a JSON tariff file, with its format version.
//! A write that fails, or an entry that cannot be read, therefore touches no other.

use leptos::prelude::window;
use web_sys::Storage;

use gas_tariff::{Catalogue, Schedule};

const PREFIX: &str = "gas-tariff:schedule:";

#[derive(Clone, PartialEq)]
pub struct Saved {
    pub key: String,
    pub json: String,
    /// The schedule, or why it cannot be used.
    pub schedule: Result<Schedule, String>,
}

fn storage() -> Option<Storage> {
    window().local_storage().ok().flatten()
}

fn first_fault(faults: &[gas_tariff::tariff::Fault]) -> String {
    faults.first().map(ToString::to_string).unwrap_or_default()
}

/// The shipped schedules with the saved ones, apart from the one under `except`, and the list of those saved.
pub fn load(except: &str) -> (Catalogue, Vec<Saved>) {
    let (mut catalogue, mut saved) = (Catalogue::shipped(), Vec::new());
    let Some(storage) = storage() else { return (catalogue, saved) };
    let keys = (0..storage.length().unwrap_or(0)).filter_map(|at| storage.key(at).ok().flatten());
    for key in
        keys.filter(|key| key.starts_with(PREFIX) && key != except).collect::<std::collections::BTreeSet<_>>()
    {
        let json = storage.get_item(&key).ok().flatten().unwrap_or_default();
        let schedule = Schedule::from_json(&json).and_then(|mut schedule| {
            catalogue.name_network(&mut schedule);
            catalogue.load(schedule.clone()).map(|()| schedule)
        });
        saved.push(Saved { key, json, schedule: schedule.map_err(|faults| first_fault(&faults)) });
    }
    (catalogue, saved)
}

/// Saves a schedule, in place of the one under `replaces` if that is not empty. Returns its key.
pub fn save(schedule: &Schedule, replaces: &str) -> Result<String, String> {
    let (mut catalogue, others) = load(replaces);
    catalogue.load(schedule.clone()).map_err(|faults| format!("Not saved. {}", first_fault(&faults)))?;
    let mut key = format!("{PREFIX}{}:{}", schedule.network, schedule.from);
    // An entry that this release cannot read may hold the same key.
    while others.iter().any(|other| other.key == key) {
        key.push('+');
    }
    let stored = storage().is_some_and(|storage| {
        storage.set_item(&key, &serde_json::to_string(schedule).unwrap_or_default()).is_ok()
    });
    if !stored {
        return Err("Not saved: this browser's storage is full or switched off. Nothing saved before is lost. Export the schedule as a file, or delete one that you no longer need.".into());
    }
    if replaces != key {
        remove(replaces);
    }
    Ok(key)
}

pub fn remove(key: &str) {
    if let Some(storage) = storage() {
        let _ = storage.remove_item(key);
    }
}
