//! The built-in and loaded schedules, arrangements and calendars, and which ones apply on a day.

mod listing;
mod lookup;
mod networks;
mod no_schedule;
mod rates;
mod rules;
mod site;

use std::sync::OnceLock;

use gas_tariff_model::subject::{Field, Setting};
use gas_tariff_model::tariff::{
    BuiltIn, Distributor, Network, PricePath, Problem, Reference, Rules, Schedule, TypicalUse,
    overlap_problem,
};
use gas_tariff_model::value::text::quoted;
use gas_tariff_model::{Error, error_kinds};
pub use listing::{Listing, NetworkListing, ScheduleInfo, TariffListing};
pub(crate) use no_schedule::MissingRates;
pub use no_schedule::NoSchedule;
pub use rates::Rates;
pub use rules::GasDays;
use serde::Serialize;
pub use site::SiteRates;

error_kinds! {
    enum CatalogueError {
        NoNetwork { choices: String } => MissingField, Field::Network, "Choose a network. {choices}";
        UnknownNetwork { name: String, choices: String } => UnknownNetwork, Field::Network,
            "There is no schedule for the network {}. {choices} For any other network, load its schedule.",
            quoted(name);
        Invalid { problems: Vec<Problem> } => InvalidSchedule, Setting::Schedules,
            "The schedule cannot be used: {}",
            problems.iter().map(Problem::to_string).collect::<Vec<_>>().join(" ");
    }
}

/// How a schedule came to be in use.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Origin {
    /// It is built in, or the site publishes it.
    #[serde(rename = "shipped")]
    BuiltIn,
    /// The user loaded it, or it is estimated from one that the user loaded.
    Own,
}

/// A schedule, and how it came to be in use.
#[derive(Debug, Clone)]
pub struct Entry {
    /// The rates.
    pub schedule: Schedule,
    /// Whether they are the user's own.
    pub origin: Origin,
}

/// Every schedule that a request can be priced with, and the rules that go with them.
#[derive(Debug, Clone)]
pub struct Catalogue {
    networks: Vec<Network>,
    distributors: Vec<Distributor>,
    /// Whether a site has left out all but its own networks.
    is_limited: bool,
    /// Loaded schedules come first, so that the first match for a day is the one that applies.
    entries: Vec<Entry>,
    price_paths: Vec<PricePath>,
    rules: OnceLock<Box<Rules>>,
    reference: Reference,
    /// The limits of typical use, and the sizes of example sites.
    pub typical: TypicalUse,
}

impl Catalogue {
    /// The schedules in `tariffs/` when the crate was built.
    pub fn shipped() -> Self {
        const CHECKED: &str = "the build script wrote this from the same types";
        let BuiltIn { networks, distributors, schedules, price_paths, reference, typical } =
            gas_tariff_data::built_in();
        let mut catalogue = Self {
            networks,
            distributors,
            is_limited: false,
            entries: Vec::new(),
            price_paths,
            rules: OnceLock::new(),
            reference,
            typical,
        };
        for json in schedules {
            let mut schedule = serde_json::from_str(&json).expect(CHECKED);
            catalogue.name_network(&mut schedule);
            catalogue.insert(catalogue.entries.len(), schedule, Origin::BuiltIn);
        }
        catalogue
    }

    /// Adds a user's own schedule. It overrides a built-in one on its dates.
    ///
    /// # Errors
    /// The schedule's problems, or an overlap with a schedule loaded before. The catalogue is then unchanged.
    pub fn load(&mut self, schedule: Schedule) -> Result<(), Vec<Problem>> {
        let mut schedule = schedule.validated()?;
        self.name_network(&mut schedule);
        let own_count = self.entries.partition_point(|entry| entry.origin == Origin::Own);
        for Entry { schedule: other, .. } in &self.entries[..own_count] {
            if let Some(problem) = overlap_problem(&schedule, other, &format!("your own {}", other.title())) {
                return Err(vec![problem]);
            }
        }
        self.insert(own_count, schedule, Origin::Own);
        Ok(())
    }

    /// Adds a schedule that a site publishes for all its visitors. It counts as built-in, and on its dates
    /// it replaces any that was built in or published before. A user's own still overrides it.
    ///
    /// # Errors
    /// The schedule's problems. The catalogue is then unchanged.
    pub fn publish(&mut self, schedule: Schedule) -> Result<(), Vec<Problem>> {
        let mut schedule = schedule.validated()?;
        self.name_network(&mut schedule);
        if self.is_limited && self.network(&schedule.network).is_err() {
            let message = "this site does not have that network. Correct it, or add it to networks in \
                site.toml and build the site again.";
            return Err(vec![Problem::new("network", message)]);
        }
        for entry in std::mem::take(&mut self.entries) {
            let old = &entry.schedule;
            if entry.origin == Origin::Own || overlap_problem(&schedule, old, "").is_none() {
                self.entries.push(entry);
                continue;
            }
            let rest = old.without(schedule.period());
            self.entries.extend(rest.into_iter().map(|schedule| Entry { schedule, origin: entry.origin }));
        }
        self.insert(self.entries.len(), schedule, Origin::BuiltIn);
        Ok(())
    }

    /// Reads a tariff file written as JSON and publishes it.
    pub fn publish_json(&mut self, json: &str) -> Result<(), Error> {
        let published = Schedule::from_json(json).and_then(|schedule| self.publish(schedule));
        published.map_err(|problems| CatalogueError::Invalid { problems }.into())
    }

    /// Reads a tariff file written as JSON and loads it.
    pub fn load_json(&mut self, json: &str) -> Result<(), Error> {
        let loaded = Schedule::from_json(json).and_then(|schedule| self.load(schedule));
        loaded.map_err(|problems| CatalogueError::Invalid { problems }.into())
    }

    /// The same networks and arrangements, with one schedule that is known to be valid and no others.
    pub fn with_only(&self, mut schedule: Schedule) -> Self {
        let mut only = Self { entries: Vec::new(), ..self.clone() };
        only.name_network(&mut schedule);
        only.insert(0, schedule, Origin::Own);
        only
    }

    /// Rates in `schedule` that are far from those of the schedule before it.
    pub fn surprises(&self, schedule: &Schedule) -> Vec<Problem> {
        let network = self.network(&schedule.network).ok();
        match network.and_then(|network| self.latest_before(network, schedule.from)) {
            Some(earlier) => schedule.surprises(&earlier.schedule, &self.reference),
            None => Vec::new(),
        }
    }

    fn insert(&mut self, at: usize, schedule: Schedule, origin: Origin) {
        let id = self.network_for(&schedule);
        self.entries.insert(at, Entry { schedule, origin });
        self.describe_network(id);
    }

    /// Every schedule, the user's own first.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// GST, meter units and CPI.
    pub fn reference(&self) -> &Reference {
        &self.reference
    }
}
