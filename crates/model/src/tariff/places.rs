//! Who distributes gas where, as `tariffs/reference/places.toml` has it.

use serde::{Deserialize, Serialize};

use super::{Network, Problem, ReadDay};
use crate::value::text::quoted;
use crate::value::{Number, distinct, names};

/// Every state's distributors, whether or not there are rates for them, and the places that they serve.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Places {
    pub(crate) states: Vec<StateUse>,
    /// Every distributor.
    pub distributors: Vec<Distributor>,
    /// The districts that they serve.
    pub districts: Vec<District>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct StateUse {
    pub name: String,
    pub household_mj: Option<Number>,
}

/// A distributor, by the name that it has today.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Distributor {
    /// The id of its network, in a request and in a schedule.
    pub network: String,
    /// Its name today.
    pub name: String,
    /// The name on its older schedules, if that differs.
    pub formerly: Option<String>,
    /// Its state, as a sentence names it.
    pub state: String,
    /// How the MIRNs of its sites are thought to start.
    pub mirn_start: Option<String>,
    /// Which read's day it charges, unless a request says otherwise.
    #[serde(default)]
    pub read_day: ReadDay,
}

impl Distributor {
    /// Its name, with its state unless the name has that already.
    pub fn name_in_state(&self) -> String {
        if self.name.contains(&self.state) {
            self.name.clone()
        } else {
            format!("{} in {}", self.name, self.state)
        }
    }

    /// Whether a network is its own. A schedule may give its id, or a name that starts with its own, as
    /// "Jemena Gas Networks" does, unless the network has the id of one of `all` the distributors.
    pub fn runs(&self, network: &Network, all: &[Self]) -> bool {
        let folded = |name: &str| names::folded(name).collect::<String>();
        let is_unclaimed = all.iter().all(|one| one.network != network.id);
        let is_in_state = network.description.state.is_none_or(|state| state.name() == self.state);
        names::same(&network.id, &self.network)
            || is_unclaimed && is_in_state && folded(&network.name).starts_with(&folded(&self.name))
    }

    /// The one of `all` the distributors whose network this is.
    pub fn of<'a>(network: &Network, all: &'a [Self]) -> Option<&'a Self> {
        // "Australian Gas Networks (Victoria)" also starts with the name of Queensland's.
        let own = all.iter().filter(|one| one.runs(network, all));
        own.max_by_key(|one| (names::same(&one.network, &network.id), one.name.len()))
    }
}

/// Some postcodes, and the networks that may serve them.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct District {
    /// What a resident calls it. One with no name is found only by its postcodes.
    #[serde(default)]
    pub name: String,
    /// The ids of the networks that may serve it.
    pub networks: Vec<String>,
    /// The network's area whose zones it has, if that is not the one of its own name.
    pub zones_of: Option<String>,
    /// Other names that find it, with commas between them.
    #[serde(default)]
    pub towns: String,
    /// As in `4000 4005-4014`.
    postcodes: String,
    /// Its zone, if a tariff file describes it.
    #[serde(skip)]
    pub zone: Option<String>,
}

/// The first and last of each run of postcodes in a list.
fn runs(postcodes: &str) -> impl Iterator<Item = (&str, &str)> {
    let runs = postcodes.split(|c: char| c == ',' || c.is_whitespace()).filter(|run| !run.is_empty());
    runs.map(|run| run.split_once(['-', '–']).unwrap_or((run, run)))
}

/// The first thing in a list that is not a postcode or a run of them.
pub(super) fn postcode_problems(place: &str, postcodes: &str) -> Vec<Problem> {
    let is_postcode = |text: &str| text.len() == 4 && text.bytes().all(|byte| byte.is_ascii_digit());
    let bad =
        runs(postcodes).find(|&(first, last)| !is_postcode(first) || !is_postcode(last) || last < first);
    Vec::from_iter(bad.map(|(first, last)| {
        let run = if first == last && !first.is_empty() { first.into() } else { format!("{first}-{last}") };
        let fix = "Write a postcode as 4000, and a range as 4005-4014: lowest first, and with no spaces.";
        Problem::new(place, format!("{} is not a postcode. {fix}", quoted(&run)))
    }))
}

impl District {
    /// Whether the postcode is in the district. Postcodes all have four digits, so they compare as text.
    pub fn has(&self, postcode: &str) -> bool {
        runs(&self.postcodes).any(|(first, last)| first <= postcode && postcode <= last)
    }
}

impl Places {
    /// Each invalid postcode, and each name that refers to nothing.
    pub fn problems(&self) -> Vec<Problem> {
        let mut problems = Vec::new();
        for district in &self.districts {
            problems.extend(postcode_problems(&district.name, &district.postcodes));
            for network in &district.networks {
                if self.distributors.iter().all(|known| known.network != *network) {
                    problems.push(Problem::new(network, "add this network to the distributors."));
                }
            }
        }
        for distributor in &self.distributors {
            if self.states.iter().all(|known| known.name != distributor.state) {
                problems.push(Problem::new(&distributor.state, "add this state to the states."));
            }
        }
        problems
    }
}

impl Places {
    /// Adds what a network's tariff files say of where it is. Their postcodes replace those on record.
    /// `zones` are the ids of all its zones.
    pub fn describe(&mut self, network: &Network, zones: &[String]) {
        let (description, postcodes) = (&network.description, network.description.all_postcodes());
        let known = Distributor::of(network, &self.distributors).map(|one| one.network.clone());
        if known.is_none() && description.is_empty() || known.is_some() && postcodes.is_empty() {
            return;
        }
        let id = known.unwrap_or_else(|| {
            self.distributors.push(Distributor {
                network: network.id.clone(),
                name: network.name.clone(),
                formerly: None,
                state: description.state.map_or("", |state| state.name()).into(),
                mirn_start: None,
                read_day: network.read_day,
            });
            network.id.clone()
        });
        self.keep_districts_of(|other| other != id);
        let mut add = |name: &str, zone: Option<&String>, postcodes: &str| {
            self.districts.push(District {
                name: name.into(),
                networks: vec![id.clone()],
                zones_of: None,
                towns: String::new(),
                postcodes: postcodes.into(),
                zone: zone.cloned(),
            });
        };
        if !postcodes.is_empty() {
            add("", None, &postcodes);
        }
        for id in zones.iter().filter(|_| !postcodes.is_empty()) {
            match description.zones.iter().find(|zone| zone.id == *id && !zone.postcodes.trim().is_empty()) {
                Some(zone) => add(&zone.name, Some(id), &zone.postcodes),
                None => add("", Some(id), &postcodes),
            }
        }
    }

    /// Forgets every distributor but those of these networks.
    pub fn keep_only(&mut self, networks: &[Network]) {
        let own = networks.iter().filter_map(|network| Distributor::of(network, &self.distributors));
        let own: Vec<_> = own.map(|one| one.network.clone()).collect();
        self.distributors.retain(|one| own.contains(&one.network));
        self.keep_districts_of(|id| own.iter().any(|one| one == id));
    }

    fn keep_districts_of(&mut self, is_kept: impl Fn(&str) -> bool) {
        self.districts.retain_mut(|district| {
            district.networks.retain(|id| is_kept(id));
            !district.networks.is_empty()
        });
    }

    /// Every distributor.
    pub fn distributors(&self) -> &[Distributor] {
        &self.distributors
    }

    /// The name of each area that a resident can choose.
    pub fn areas(&self) -> impl Iterator<Item = &str> {
        let names = self.districts.iter().map(|district| district.name.as_str());
        distinct(names.filter(|name| !name.is_empty())).into_iter()
    }

    /// The distributor whose network has this id.
    pub fn distributor(&self, network: &str) -> Option<&Distributor> {
        self.distributors.iter().find(|distributor| distributor.network == network)
    }

    /// A network's name today.
    pub fn name_of<'a>(&'a self, network: &'a Network) -> &'a str {
        self.distributor(&network.id).map_or(&network.name, |distributor| &distributor.name)
    }

    /// Its name today, and the one on its older schedules: "Australian Gas Networks (formerly Envestra)".
    pub fn full_name_of(&self, network: &Network) -> String {
        match self.distributor(&network.id).and_then(|distributor| distributor.formerly.as_ref()) {
            Some(old) => format!("{} (formerly {old})", self.name_of(network)),
            None => self.name_of(network).into(),
        }
    }

    /// The state of the network with this id, and the MJ that a typical household there uses in a year.
    pub fn typical_household(&self, network: &str) -> Option<(&str, Number)> {
        let name = &self.distributor(network)?.state;
        Some((name, self.states.iter().find(|state| state.name == *name)?.household_mj?))
    }
}
