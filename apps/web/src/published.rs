//! The schedules that the site's host has put in its `rates` folder. `static/js/published.js` fetches them.

use std::cell::RefCell;

use gas_tariff_model::tariff::{Problem, Schedule};
use gas_tariff_pricing::Catalogue;

thread_local! {
    static PUBLISHED: RefCell<Vec<Schedule>> = const { RefCell::new(Vec::new()) };
}

/// Adds a JSON tariff file, or returns why it cannot be used. On its dates it overrides earlier files.
pub fn add(json: &str) -> Option<String> {
    let mut schedule = match Schedule::from_json(json) {
        Ok(schedule) => schedule,
        Err(problems) => return problems.first().map(Problem::to_string),
    };
    catalogue().name_network(&mut schedule);
    PUBLISHED.with_borrow_mut(|all| all.push(schedule));
    None
}

/// The published schedules, each for the days that no later one has taken.
pub fn schedules() -> Vec<Schedule> {
    let mut all: Vec<_> = catalogue().entries().iter().map(|entry| entry.schedule.clone()).collect();
    let is_part_of = |part: &Schedule, whole: &Schedule| {
        whole.period().contains(part.from)
            && *whole == Schedule { from: whole.from, to: whole.to, ..part.clone() }
    };
    PUBLISHED
        .with_borrow(|published| all.retain(|part| published.iter().any(|whole| is_part_of(part, whole))));
    all
}

/// The built-in schedules and the published ones.
pub fn catalogue() -> Catalogue {
    let mut catalogue = Catalogue::shipped();
    for schedule in PUBLISHED.with_borrow(Vec::clone) {
        catalogue.publish(schedule).expect("it was checked when it was added");
    }
    catalogue
}
