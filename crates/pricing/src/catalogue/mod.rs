//! The built-in and loaded schedules, arrangements and calendars, and which ones apply on a day.

mod listing;
mod lookup;
mod no_schedule;
mod rates;
mod rules;

use std::sync::OnceLock;

use gas_tariff_model::subject::{Field, Setting};
use gas_tariff_model::tariff::{
    BuiltIn, Distributor, Network, PricePath, Problem, ReadDay, Reference, Rules, Schedule, TypicalUse,
    overlap_problem,
};
use gas_tariff_model::value::names;
use gas_tariff_model::value::text::quoted;
use gas_tariff_model::{Error, error_kinds};
pub use listing::{Listing, NetworkListing, ScheduleInfo, TariffListing};
pub(crate) use no_schedule::MissingRates;
pub use no_schedule::NoSchedule;
pub use rates::Rates;
pub use rules::GasDays;
use serde::Serialize;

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
            networks: Vec::new(),
            distributors,
            entries: Vec::new(),
            price_paths,
            rules: OnceLock::new(),
            reference,
            typical,
        };
        networks.into_iter().for_each(|network| catalogue.add_network(network));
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
        for entry in std::mem::take(&mut self.entries) {
            let old = &entry.schedule;
            if entry.origin == Origin::Own || overlap_problem(&schedule, old, "").is_none() {
                self.entries.push(entry);
                continue;
            }
            for (from, to) in [(old.from, schedule.from.add_days(-1)), (schedule.to.add_days(1), old.to)] {
                let rest = Entry { schedule: Schedule { from, to, ..old.clone() }, origin: entry.origin };
                self.entries.extend(Some(rest).filter(|_| from <= to));
            }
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

    /// Gives a schedule the id and name that its network is already known by.
    pub fn name_network(&self, schedule: &mut Schedule) {
        if let Ok(network) = self.network(&schedule.network) {
            schedule.network.clone_from(&network.id);
            schedule.network_name.clone_from(&network.name);
        }
    }

    fn add_network(&mut self, network: Network) {
        // "Australian Gas Networks (Victoria)" also starts with the name of Queensland's.
        let all = &self.distributors;
        let own = all.iter().filter(|one| one.runs(&network, all));
        let own = own.max_by_key(|one| (names::same(&one.network, &network.id), one.name.len()));
        self.networks.push(Network { read_day: own.map(|one| one.read_day).unwrap_or_default(), ..network });
    }

    fn insert(&mut self, at: usize, schedule: Schedule, origin: Origin) {
        if self.network(&schedule.network).is_err() {
            let name =
                if schedule.network_name.is_empty() { &schedule.network } else { &schedule.network_name };
            self.add_network(Network {
                id: schedule.network.clone(),
                name: name.clone(),
                ..Network::default()
            });
        }
        self.entries.insert(at, Entry { schedule, origin });
    }

    /// Every network.
    pub fn networks(&self) -> &[Network] {
        &self.networks
    }

    /// Every schedule, the user's own first.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// GST, meter units and CPI.
    pub fn reference(&self) -> &Reference {
        &self.reference
    }

    #[inline]
    fn find_network(&self, name: &str) -> Option<&Network> {
        let by_id = self.networks.iter().find(|network| network.id.eq_ignore_ascii_case(name));
        by_id.or_else(|| self.networks.iter().find(|network| network.is_called(name)))
    }

    /// Which read's day the network with this name charges, unless a request says otherwise.
    #[inline]
    pub fn read_day(&self, network: &str) -> ReadDay {
        self.find_network(network).map(|network| network.read_day).unwrap_or_default()
    }

    /// The network with this id, name or alias.
    pub fn network(&self, name: &str) -> Result<&Network, Error> {
        if let Some(network) = self.find_network(name) {
            return Ok(network);
        }
        let ids: Vec<&str> = self.networks.iter().map(|network| network.id.as_str()).collect();
        let choices = names::choices(name, &ids);
        if name.is_empty() {
            return Err(CatalogueError::NoNetwork { choices }.into());
        }
        Err(CatalogueError::UnknownNetwork { name: name.into(), choices }.into())
    }
}
