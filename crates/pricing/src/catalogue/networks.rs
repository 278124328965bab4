//! The catalogue's networks: finding one by name, and what their schedules say about them.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::{Distributor, Network, ReadDay, Schedule};
use gas_tariff_model::value::{Per, names};

use super::{Catalogue, CatalogueError, Origin};

impl Catalogue {
    /// Every network.
    pub fn networks(&self) -> &[Network] {
        &self.networks
    }

    /// Leaves out every network but those with these ids, unless there are no ids.
    pub fn keep_only(&mut self, ids: &[String]) {
        if !ids.is_empty() {
            self.is_limited = true;
            self.networks.retain(|network| ids.contains(&network.id));
            self.entries.retain(|entry| ids.contains(&entry.schedule.network));
            self.rules.take();
        }
    }

    /// Whether a site has left out all but its own networks.
    pub fn is_limited(&self) -> bool {
        self.is_limited
    }

    /// The network of a site that has just one.
    pub fn only_network(&self) -> Option<&Network> {
        self.networks.first().filter(|_| self.networks.len() == 1)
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

    /// What the network with this name calls the MDQ, as a sentence has it.
    pub fn demand_name(&self, network: &str) -> &str {
        self.find_network(network).map_or("MDQ", Network::demand_name)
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

    /// Gives a schedule the id that its network is already known by, its name if it has one, and its years.
    pub fn name_network(&self, schedule: &mut Schedule) {
        if let Ok(network) = self.network(&schedule.network) {
            schedule.network.clone_from(&network.id);
            if network.name != network.id || schedule.network_name.is_empty() {
                schedule.network_name.clone_from(&network.name);
            }
            if let Some(other) =
                self.nearest(network, schedule.from).and_then(|one| one.schedule.whole_year())
            {
                let year = Per::Year.around(schedule.from, other.from);
                schedule.part_of =
                    Some(year).filter(|year| *year != schedule.period() && year.contains(schedule.to));
            }
        }
    }

    /// The position of a named schedule's network, which is added if it is new.
    pub(super) fn network_for(&mut self, schedule: &Schedule) -> usize {
        let id = &schedule.network;
        let at = self.networks.iter().position(|network| network.id == *id).unwrap_or_else(|| {
            self.networks.push(Network { id: id.clone(), name: id.clone(), ..Network::default() });
            self.networks.len() - 1
        });
        if !schedule.network_name.is_empty() {
            self.networks[at].name.clone_from(&schedule.network_name);
        }
        at
    }

    /// Has a network take what its schedules say of it. A later schedule's word stands, and a user's own
    /// comes last of all.
    pub(super) fn describe_network(&mut self, at: usize) {
        let network = &mut self.networks[at];
        let mut own: Vec<_> = self.entries.iter().filter(|one| one.schedule.network == network.id).collect();
        own.sort_unstable_by_key(|entry| (entry.origin == Origin::Own, entry.schedule.from));
        own.iter().for_each(|entry| network.describe(&entry.schedule));
        let usual = local_distributor(network, &self.distributors).map(|one| one.read_day);
        network.read_day = network.description.read_day.or(usual).unwrap_or_default();
    }
}

/// A network's distributor or, for one that is not on record, another in its state.
pub(super) fn local_distributor<'a>(network: &Network, all: &'a [Distributor]) -> Option<&'a Distributor> {
    let state = network.description.state.map(|state| state.name());
    Distributor::of(network, all).or_else(|| all.iter().find(|one| Some(&*one.state) == state))
}
