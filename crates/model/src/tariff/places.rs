//! Who distributes gas where, as `tariffs/reference/places.toml` has it.

use serde::{Deserialize, Serialize};

use super::{Network, Problem, ReadDay};
use crate::value::{Number, names};

/// Every state's distributors, whether or not there are rates for them, and the places that they serve.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Places {
    pub(crate) states: Vec<State>,
    /// Every distributor.
    pub distributors: Vec<Distributor>,
    /// The districts that they serve.
    pub districts: Vec<District>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct State {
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
        names::same(&network.id, &self.network)
            || is_unclaimed && folded(&network.name).starts_with(&folded(&self.name))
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
}

impl District {
    /// The first and last of each run of postcodes.
    fn runs(&self) -> impl Iterator<Item = (&str, &str)> {
        self.postcodes.split_whitespace().map(|run| run.split_once('-').unwrap_or((run, run)))
    }

    /// Whether the postcode is in the district. Postcodes all have four digits, so they compare as text.
    pub fn has(&self, postcode: &str) -> bool {
        self.runs().any(|(first, last)| first <= postcode && postcode <= last)
    }
}

impl Places {
    /// Each invalid postcode, and each name that refers to nothing.
    pub fn problems(&self) -> Vec<Problem> {
        let mut problems = Vec::new();
        let is_postcode = |text: &str| text.len() == 4 && text.bytes().all(|byte| byte.is_ascii_digit());
        for district in &self.districts {
            for (first, last) in district.runs() {
                if !is_postcode(first) || !is_postcode(last) || last < first {
                    problems.push(Problem::new(first, "write a postcode as 4000, and a range as 4005-4014."));
                }
            }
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
    /// Every distributor.
    pub fn distributors(&self) -> &[Distributor] {
        &self.distributors
    }

    /// The name of each area that a resident can choose.
    pub fn areas(&self) -> impl Iterator<Item = &str> {
        self.districts.iter().map(|district| district.name.as_str()).filter(|name| !name.is_empty())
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
