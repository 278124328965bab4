//! The user's own schedules, kept in the browser.
//!
//! Each has a storage key of its own and is stored as a JSON tariff file, with its format version.
//! A write that fails, or an entry that cannot be read, therefore touches no other.

use gas_tariff_model::tariff::{Problem, Schedule, overlap_problem};
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::catalogue::Rates;

use crate::site;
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

/// A site uses saved schedules only if it has the page that shows and deletes them. A preview never does,
/// so that the host sees what a visitor will.
pub fn are_used() -> bool {
    site::has_page("schedules.html") && !site::is_preview()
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
    let mut catalogue = site::catalogue();
    let mut saved = Vec::new();
    // It is read raw, so that what is not a schedule can still be exported.
    for (key, json) in SCHEDULES.entries().into_iter().filter(|_| are_used()) {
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
    load_except(replaces).catalogue.load(schedule.clone()).map_err(first_problem)?;
    save_over(std::slice::from_ref(schedule), replaces)
}

/// A saved schedule that shares days with new ones.
#[derive(Clone, PartialEq)]
pub struct Overlap {
    key: String,
    pub old: Schedule,
    /// The parts of it that the new ones do not cover.
    pub kept: Vec<Schedule>,
}

pub fn overlaps(schedules: &[Schedule], replaces: Option<&str>) -> Vec<Overlap> {
    let Loaded { catalogue, saved } = load_except(replaces);
    let mut named = schedules.to_vec();
    named.iter_mut().for_each(|schedule| catalogue.name_network(schedule));
    let overlap = |Saved { key, schedule, .. }| {
        let old: Schedule = schedule.ok()?;
        let mut kept = vec![old.clone()];
        for new in named.iter().filter(|new| overlap_problem(new, &old, "").is_some()) {
            kept = kept.iter().flat_map(|part| part.without(new.period())).collect();
        }
        (kept != [old.clone()]).then_some(Overlap { key, old, kept })
    };
    saved.into_iter().filter_map(overlap).collect()
}

/// Saves schedules, and takes their days out of any saved ones. Nothing is removed until every write has
/// worked, and a write that fails undoes those before it.
pub fn save_over(schedules: &[Schedule], replaces: Option<&str>) -> Result<(), String> {
    if !are_used() {
        return Err("Export the schedule, and put the file in the site's rates folder.".into());
    }
    let overlaps = overlaps(schedules, replaces);
    let mut old_keys: Vec<_> = overlaps.iter().map(|one| &*one.key).chain(replaces).collect();
    let mut written: Vec<(String, Option<String>)> = Vec::new();
    for schedule in schedules.iter().chain(overlaps.iter().flat_map(|one| &one.kept)) {
        let mut key = SCHEDULES.key(&format!("{}:{}", schedule.network, schedule.from));
        // An entry that this release cannot read may hold the same key.
        while SCHEDULES.get(&key).is_some() && !old_keys.contains(&&*key) {
            key.push('+');
        }
        old_keys.retain(|old| *old != key);
        let before = SCHEDULES.get(&key);
        if !SCHEDULES.set(&key, &schedule.to_json()) {
            for (key, before) in written.into_iter().rev() {
                SCHEDULES.remove(&key);
                before.into_iter().for_each(|text| SCHEDULES.set_or_remove(&key, &text));
            }
            return Err(
                "This browser's storage is full or switched off. Your other saved schedules are safe. \
                Export the schedule as a file, or delete one that you no longer need."
                    .into(),
            );
        }
        written.push((key, before));
    }
    old_keys.into_iter().for_each(|key| SCHEDULES.remove(key));
    Ok(())
}
