//! The user's own schedules, kept in the browser.
//!
//! Each has a storage key of its own and is stored as a JSON tariff file, with its format version.
//! A write that fails, or an entry that cannot be read, therefore touches no other.

use std::collections::BTreeMap;

use gloo::events::EventListener;
use gloo::storage::{LocalStorage, Storage};
use leptos::prelude::window;

use gas_tariff::tariff::Fault;
use gas_tariff::{Catalogue, Schedule};

const PREFIX: &str = "gas-tariff:schedule:";

#[derive(Clone, PartialEq)]
pub struct Saved {
    pub key: String,
    pub json: String,
    /// The schedule, or why it cannot be used.
    pub schedule: Result<Schedule, String>,
}

pub struct Loaded {
    /// The shipped schedules, and the saved ones that can be used.
    pub catalogue: Catalogue,
    pub saved: Vec<Saved>,
}

/// Every call to [`LocalStorage`] throws where the browser blocks storage, so this is asked first.
fn has_storage() -> bool {
    matches!(window().local_storage(), Ok(Some(_)))
}

/// The text under each key. It is read raw, so that what is not a schedule can still be exported.
fn stored() -> BTreeMap<String, String> {
    let mut texts = BTreeMap::new();
    if has_storage() {
        let storage = LocalStorage::raw();
        for at in 0..LocalStorage::length() {
            if let Ok(Some(key)) = storage.key(at)
                && key.starts_with(PREFIX)
                && let Ok(Some(text)) = storage.get_item(&key)
            {
                texts.insert(key, text);
            }
        }
    }
    texts
}

fn first_fault(faults: Vec<Fault>) -> String {
    faults.first().expect("a schedule is refused only for a fault").to_string()
}

pub fn load() -> Loaded {
    load_except(None)
}

/// Calls `then` whenever another tab saves or deletes a schedule.
pub fn on_change_elsewhere(then: impl Fn() + 'static) {
    EventListener::new(&window(), "storage", move |_| then()).forget();
}

/// The text that is saved under a key.
pub fn text_of(key: &str) -> Option<String> {
    stored().remove(key)
}

/// Leaves out the schedule under one key, which is about to be replaced.
pub fn load_except(except: Option<&str>) -> Loaded {
    let mut catalogue = Catalogue::shipped();
    let mut saved = Vec::new();
    for (key, json) in stored() {
        if Some(key.as_str()) == except {
            continue;
        }
        let schedule = Schedule::from_json(&json).and_then(|mut schedule| {
            catalogue.name_network(&mut schedule);
            catalogue.load(schedule.clone())?;
            Ok(schedule)
        });
        saved.push(Saved { key, json, schedule: schedule.map_err(first_fault) });
    }
    Loaded { catalogue, saved }
}

/// Saves a schedule, in place of the one under the key `replaces`. It gives its key, or why it cannot.
pub fn save(schedule: &Schedule, replaces: Option<&str>) -> Result<String, String> {
    let mut others = load_except(replaces);
    others.catalogue.load(schedule.clone()).map_err(first_fault)?;
    let mut key = format!("{PREFIX}{}:{}", schedule.network, schedule.from);
    // An entry that this release cannot read may hold the same key.
    while others.saved.iter().any(|other| other.key == key) {
        key.push('+');
    }
    if !has_storage() || LocalStorage::set(&key, schedule).is_err() {
        return Err("This browser's storage is full or switched off. Nothing saved before is \
            lost. Export the schedule as a file, or delete one that you no longer need."
            .into());
    }
    if let Some(old) = replaces
        && old != key
    {
        remove(old);
    }
    Ok(key)
}

pub fn remove(key: &str) {
    if has_storage() {
        LocalStorage::delete(key);
    }
}
