//! The shipped and loaded schedules, and which one applies on a day.

mod embedded;
mod listing;
mod lookup;
mod rate_tables;

pub use embedded::{holidays, terms_near, terms_on};
pub use listing::{Listing, NetworkListing, ScheduleInfo, TariffListing};
pub use rate_tables::rate_tables;

use serde::Serialize;

use crate::tariff::{Arrangement, Fault, Network, Reference, Schedule, overlap_fault};
use crate::value::{Date, names};
use crate::{Error, ErrorCode};

/// How a schedule came to be in use.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Origin {
    /// It is built in.
    Shipped,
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

/// Every schedule that a request can be priced with.
///
/// ```
/// use gas_tariff::Catalogue;
///
/// let catalogue = Catalogue::shipped();
/// assert_eq!(catalogue.network("Australian Gas Networks").unwrap().id, "envestra");
/// ```
#[derive(Debug, Clone)]
pub struct Catalogue {
    networks: Vec<Network>,
    /// Loaded schedules come first, so that the first match for a day is the one that applies.
    entries: Vec<Entry>,
    arrangements: Vec<Arrangement>,
    reference: Reference,
}

impl Catalogue {
    /// The schedules in `tariffs/` when the crate was built.
    pub fn shipped() -> Self {
        let mut catalogue = Self {
            networks: embedded::networks(),
            entries: Vec::new(),
            arrangements: embedded::arrangements(),
            reference: embedded::reference(),
        };
        for mut schedule in embedded::schedules() {
            catalogue.name_network(&mut schedule);
            catalogue.insert(catalogue.entries.len(), schedule, Origin::Shipped);
        }
        catalogue
    }

    /// Adds a user's own schedule. It overrides a shipped one on its dates.
    ///
    /// # Errors
    ///
    /// Its faults, or an overlap with a schedule loaded before. The catalogue is then unchanged.
    pub fn load(&mut self, schedule: Schedule) -> Result<(), Vec<Fault>> {
        let mut schedule = schedule.validated()?;
        self.name_network(&mut schedule);
        let own =
            || self.entries.iter().filter(|entry| entry.origin == Origin::Own).map(|entry| &entry.schedule);
        if let Some(fault) =
            own().find_map(|other| overlap_fault(&schedule, other, &format!("your own {}", other.title())))
        {
            return Err(vec![fault]);
        }
        self.insert(own().count(), schedule, Origin::Own);
        Ok(())
    }

    /// Reads a tariff file written as JSON and loads it.
    pub fn load_json(&mut self, json: &str) -> Result<(), Error> {
        Schedule::from_json(json).and_then(|schedule| self.load(schedule)).map_err(|faults| {
            let faults: Vec<_> = faults.iter().map(Fault::to_string).collect();
            Error::new(
                ErrorCode::InvalidSchedule,
                "schedules",
                format!("The schedule cannot be used: {}", faults.join(" ")),
            )
        })
    }

    /// The same networks and arrangements, with one schedule that is known to be valid and no others.
    pub fn with_only(&self, mut schedule: Schedule) -> Self {
        let mut only = Self { entries: Vec::new(), ..self.clone() };
        only.name_network(&mut schedule);
        only.insert(0, schedule, Origin::Own);
        only
    }

    /// Rates in `schedule` that are far from those of the schedule before it.
    pub fn surprises(&self, schedule: &Schedule) -> Vec<Fault> {
        let earlier = self
            .network(&schedule.network)
            .ok()
            .and_then(|network| self.latest_before(network, schedule.from));
        earlier.map_or_else(Vec::new, |earlier| schedule.surprises(&earlier.schedule, &self.reference))
    }

    /// Gives a schedule the id and name that its network is already known by.
    pub(crate) fn name_network(&self, schedule: &mut Schedule) {
        if let Ok(network) = self.network(&schedule.network) {
            schedule.network.clone_from(&network.id);
            schedule.network_name.clone_from(&network.name);
        }
    }

    fn insert(&mut self, at: usize, schedule: Schedule, origin: Origin) {
        if self.network(&schedule.network).is_err() {
            let name =
                if schedule.network_name.is_empty() { &schedule.network } else { &schedule.network_name };
            self.networks.push(Network {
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

    /// The network with this id, name or alias.
    pub fn network(&self, name: &str) -> Result<&Network, Error> {
        let by_id = self.networks.iter().find(|network| network.id.eq_ignore_ascii_case(name));
        by_id.or_else(|| self.networks.iter().find(|network| network.is_called(name))).ok_or_else(|| {
            let choices =
                names::choices(name, &self.networks.iter().map(|network| &*network.id).collect::<Vec<_>>());
            if name.is_empty() {
                return Error::new(
                    ErrorCode::MissingField,
                    "network",
                    format!("Give the network. {choices}"),
                );
            }
            let name = crate::value::text::quoted(name);
            let message = format!(
                "There is no schedule for the network {name}. {choices} For any other, load its schedule."
            );
            Error::new(ErrorCode::UnknownNetwork, "network", message)
        })
    }

    /// The arrangement in force on a day or, after the last has ended, that last one.
    pub fn arrangement(&self, network: &str, date: Date) -> Option<&Arrangement> {
        let started = self
            .arrangements
            .iter()
            .filter(|arrangement| arrangement.network == network && arrangement.from <= date);
        started.max_by_key(|arrangement| arrangement.from)
    }
}
