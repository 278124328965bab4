//! The user's own schedules, kept in the browser.
//!
//! Each has a storage key of its own and is stored as a JSON tariff file, with its format version.
//! A write that fails, or an entry that cannot be read, therefore touches no other.

use gas_tariff_model::tariff::{Problem, Schedule};
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::catalogue::Rates;

use crate::published;
use crate::storage::SCHEDULES;

#[derive(Clone, PartialEq)]
pub struct Saved {
    pub key: String,
    pub json: String,
    /// The schedule, or why it cannot be used.
    pub schedule: Result<Schedule, String>,
}

pub struct Loaded {
    /// The built-in and published schedules, and the saved ones that can be used.
    pub catalogue: Catalogue,
    pub saved: Vec<Saved>,
}

fn first_problem(problems: Vec<Problem>) -> String {
    problems.first().expect("a refused schedule has at least one problem").to_string()
}

pub fn load() -> Loaded {
    load_except(None)
}

/// Every schedule that can be used, with what a page needs to list them.
pub fn rates() -> Rates {
    Rates::of(load().catalogue)
}

/// Calls `then` whenever another tab saves or deletes a schedule.
pub fn on_change_elsewhere(then: impl Fn() + Clone + 'static) {
    SCHEDULES.on_change_elsewhere(then);
}

/// Leaves out the schedule under one key, which is about to be replaced.
pub fn load_except(except: Option<&str>) -> Loaded {
    let mut catalogue = published::catalogue();
    let mut saved = Vec::new();
    // It is read raw, so that what is not a schedule can still be exported.
    for (key, json) in SCHEDULES.entries() {
        if Some(key.as_str()) == except {
            continue;
        }
        let schedule = Schedule::from_json(&json).and_then(|mut schedule| {
            catalogue.name_network(&mut schedule);
            catalogue.load(schedule.clone())?;
            Ok(schedule)
        });
        saved.push(Saved { key, json, schedule: schedule.map_err(first_problem) });
    }
    Loaded { catalogue, saved }
}

/// Saves a schedule, in place of the one under the key `replaces`. Returns why it was not saved.
pub fn save(schedule: &Schedule, replaces: Option<&str>) -> Result<(), String> {
    let mut others = load_except(replaces);
    others.catalogue.load(schedule.clone()).map_err(first_problem)?;
    let mut key = SCHEDULES.key(&format!("{}:{}", schedule.network, schedule.from));
    // An entry that this release cannot read may hold the same key.
    while others.saved.iter().any(|other| other.key == key) {
        key.push('+');
    }
    if !SCHEDULES.set(&key, &schedule.to_json()) {
        return Err("This browser's storage is full or switched off. Your other saved schedules are safe. \
            Export the schedule as a file, or delete one that you no longer need."
            .into());
    }
    if let Some(old) = replaces
        && old != key
    {
        SCHEDULES.remove(old);
    }
    Ok(())
}
