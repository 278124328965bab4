//! The first questions: where the property is, and what it is. The network, tariff and zone follow.

use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::{Distributor, District, Network, Places, Usage};
use gas_tariff_model::value::text::{listed, quoted, trim};
use gas_tariff_model::value::{Exact, check_digit, distinct, names};
use gas_tariff_pricing::catalogue::Rates;

use super::Form;

/// The area of a property that is in none of the others.
pub const ELSEWHERE: &str = "Somewhere else";
const ON_THE_BILL: &str =
    "Your bill names your distributor, usually beside the phone number for faults and emergencies.";
const NO_NETWORK: &str = "Bottled gas has no network charge. If your gas is piped, your bill names the \
    distributor, usually beside the phone number for faults and emergencies.";

/// The answers to the first questions. A place is typed or an area is chosen, and never both.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct PropertyForm {
    /// A postcode, a MIRN or a town, as it was typed.
    pub place: String,
    /// One of [`Places::areas`], or [`ELSEWHERE`].
    pub area: String,
    /// What the property is.
    pub usage: Option<Usage>,
}

/// What a place suggests.
#[derive(Debug, Default)]
pub struct Finding<'a> {
    /// Those that may serve it. With more than one, the visitor is asked.
    pub distributors: Vec<&'a Distributor>,
    /// What to tell the visitor. It is empty until something is given.
    pub message: String,
    districts: Vec<&'a District>,
}

impl<'a> Finding<'a> {
    fn none(message: String) -> Self {
        Self { message, ..Self::default() }
    }

    /// `place` is as a sentence names it.
    fn among(rates: &'a Rates, place: &str, is_in: impl Fn(&District) -> bool) -> Self {
        let (places, catalogue) = (&rates.places, &rates.catalogue);
        let districts: Vec<_> = places.districts.iter().filter(|district| is_in(district)).collect();
        let networks = distinct(districts.iter().flat_map(|district| &district.networks));
        let distributors: Vec<_> = networks.into_iter().filter_map(|id| places.distributor(id)).collect();
        let message = match distributors[..] {
            [] if catalogue.is_limited() => {
                let names = listed(catalogue.networks().iter().map(|one| places.name_of(one)), "and");
                format!(
                    "This site has the charges of {names} only, and {place} is not in its list of places. \
                     {ON_THE_BILL}"
                )
            }
            [] => format!("No gas network is on record for {place}. {NO_NETWORK}"),
            [only] if catalogue.only_network().is_some() => {
                format!("{} has a network in {place}.", only.name)
            }
            [only] => probably(only, place),
            _ => format!("More than one distributor may serve {place}. {ON_THE_BILL}"),
        };
        Self { distributors, message, districts }
    }

    fn of_mirn(places: &'a Places, digits: &str) -> Self {
        let (mirn, given) = digits.split_at(10);
        if !given.is_empty() && given.parse().ok() != check_digit(mirn) {
            let message = "The last digit of that MIRN does not match the rest, so there may be a typing \
                error. Check the MIRN on your bill.";
            return Self::none(message.into());
        }
        let starts_it =
            |one: &&Distributor| one.mirn_start.as_ref().is_some_and(|start| mirn.starts_with(start));
        match places.distributors.iter().find(starts_it) {
            Some(found) => Self {
                distributors: vec![found],
                message: probably(found, "that MIRN"),
                districts: Vec::new(),
            },
            None => Self::none("That MIRN does not show who the distributor is. Enter the postcode.".into()),
        }
    }

    /// The zones of a network that the place may be in. None means that it could be in any.
    fn zones(&self, places: &Places, network: &Network) -> Vec<String> {
        let all = places.distributors();
        let is_own = |id: &String| places.distributor(id).is_some_and(|one| one.runs(network, all));
        let zones = |district: &&District| match &district.zone {
            Some(zone) => vec![zone.clone()],
            None => {
                let name = district.zones_of.as_ref().unwrap_or(&district.name);
                let area = network.areas.iter().find(|area| area.name == *name);
                area.map_or(Vec::new(), |area| area.zones.clone())
            }
        };
        self.districts
            .iter()
            .filter(|district| district.networks.iter().any(is_own))
            .flat_map(zones)
            .collect()
    }
}

/// `place` is as a sentence names it.
fn probably(distributor: &Distributor, place: &str) -> String {
    let old_name = distributor.formerly.as_ref().map_or(String::new(), |old| format!(", formerly {old}"));
    format!("The distributor for {place} is probably {}{old_name}. {ON_THE_BILL}", distributor.name)
}

/// Whether a district's name, or one of its towns, has these words.
fn is_called(district: &District, words: &str) -> bool {
    let mut parts = [&district.name, &district.towns].into_iter().flat_map(|list| list.split([',', '(']));
    names::same(&district.name, words)
        || parts.any(|part| part.split(" or ").any(|name| !name.is_empty() && names::same(name, words)))
}

impl PropertyForm {
    /// Whether a place or an area has been given.
    pub fn has_place(&self) -> bool {
        !trim(&self.place).is_empty() || !self.area.is_empty()
    }

    /// The digits of what was typed, unless it has any word but "MIRN".
    fn number(&self) -> Option<String> {
        let mut words = self.place.split(|c: char| !c.is_alphabetic());
        let is_number = words.all(|word| word.is_empty() || word.eq_ignore_ascii_case("mirn"));
        is_number.then(|| self.place.chars().filter(char::is_ascii_digit).collect())
    }

    /// The postcode, if one stands alone or ends an address. Only a state or the country may follow it:
    /// before any other word, it is a street number.
    pub(super) fn postcode(&self) -> Option<&str> {
        let is_region = |word: &str| {
            "qld nsw act vic sa wa tas nt australia".split(' ').any(|one| names::same(one, word))
        };
        let mut words = self.place.rsplit(|c: char| !c.is_alphanumeric());
        let last = words.find(|word| !word.is_empty() && !is_region(word))?;
        let is_whole = self.number().is_none_or(|digits| digits == last);
        (is_whole && last.len() == 4 && last.bytes().all(|byte| byte.is_ascii_digit())).then_some(last)
    }

    /// Who may serve the place or the area.
    pub fn find<'a>(&self, rates: &'a Rates) -> Finding<'a> {
        let (place, places) = (trim(&self.place), &rates.places);
        match (self.postcode(), self.number()) {
            _ if !self.has_place() => Finding::default(),
            _ if place.is_empty() => Finding::among(rates, "that area", |one| one.name == self.area),
            (Some(code), _) => Finding::among(rates, &format!("postcode {code}"), |one| one.has(code)),
            (_, Some(digits)) if matches!(digits.len(), 10 | 11) => Finding::of_mirn(places, &digits),
            (_, Some(_)) => Finding::none("A postcode has 4 digits, and a MIRN has 10 or 11.".into()),
            _ if places.districts.iter().any(|one| is_called(one, place)) => {
                Finding::among(rates, &quoted(place), |one| is_called(one, place))
            }
            _ if places.areas().next().is_none() => Finding::none("Enter the postcode.".into()),
            _ => Finding::none("Enter the postcode, or choose the area below.".into()),
        }
    }
}

impl Form {
    /// Takes a postcode, a MIRN or a town, and moves to its network.
    pub fn set_place(&mut self, rates: &Rates, place: &str) {
        self.property = PropertyForm { place: place.into(), area: String::new(), ..self.property };
        self.follow_place(rates);
    }

    /// Takes an area, and moves to its network.
    pub fn set_area(&mut self, rates: &Rates, area: &str) {
        self.property = PropertyForm { place: String::new(), area: area.into(), ..self.property };
        self.follow_place(rates);
    }

    fn follow_place(&mut self, rates: &Rates) {
        let only = match self.property.find(rates).distributors[..] {
            [only] => &*only.network,
            _ => rates.catalogue.only_network().map_or("", |network| &network.id),
        };
        // The old place's zone says nothing of the new one's.
        self.set(Field::Zone, "");
        self.move_to(rates, only);
    }

    /// Takes what the property is, and moves to its tariff.
    pub fn set_usage(&mut self, rates: &Rates, usage: Usage) {
        self.property.usage = Some(usage);
        self.follow_usage(rates);
    }

    /// Picks a network, tariff or zone from its menu, and clears any answer about the property that
    /// conflicts.
    pub fn pick(&mut self, rates: &Rates, field: Field, value: &str) {
        if field == Field::Network {
            self.move_to(rates, value);
        } else {
            self.choose(&rates.listing, field, value);
        }
        let network = rates.catalogue.network(self.typed.get(Field::Network)).ok();
        let class = network
            .zip(self.property.usage)
            .and_then(|(network, usage)| network.class_for(usage, Exact::ZERO));
        if class.is_some_and(|class| class.tariff != self.typed.get(Field::Tariff)) {
            self.property.usage = None;
        }
        if field == Field::Tariff {
            self.settle_zone(rates);
        }
        let is_ruled_out = self.typed.has(Field::Zone)
            && self.needs(&rates.listing, Field::Zone)
            && !self.possible_zones(rates).iter().any(|zone| zone == self.typed.get(Field::Zone));
        if is_ruled_out || (field == Field::Network && self.distributor(rates).is_none()) {
            self.property = PropertyForm { usage: self.property.usage, ..PropertyForm::default() };
        }
    }

    /// `network` is its id among the rates, or else its distributor's.
    pub(super) fn move_to(&mut self, rates: &Rates, network: &str) {
        let loaded = rates.places.distributor(network).and_then(|one| rates.network_of(one));
        self.choose(&rates.listing, Field::Network, loaded.map_or(network, |loaded| &loaded.id));
        self.follow_usage(rates);
    }

    fn follow_usage(&mut self, rates: &Rates) {
        let Ok(network) = rates.catalogue.network(self.typed.get(Field::Network)) else { return };
        if let Some(class) = self.property.usage.and_then(|usage| network.class_for(usage, Exact::ZERO)) {
            self.choose(&rates.listing, Field::Tariff, &class.tariff);
        } else if self.property.usage.is_some() {
            // Among several tariffs, none is guessed.
            match self.network(&rates.listing).map(|network| &network.tariffs[..]) {
                Some([only]) => self.choose(&rates.listing, Field::Tariff, &only.id),
                _ if network.classes.is_empty() => {}
                _ => self.set(Field::Tariff, ""),
            }
        }
        self.settle_zone(rates);
    }

    /// A zone is filled in only if the place can be in no other.
    fn settle_zone(&mut self, rates: &Rates) {
        if let [only] = &self.possible_zones(rates)[..]
            && !self.typed.has(Field::Zone)
        {
            self.set(Field::Zone, only);
        }
    }

    /// Whether what the property is leaves its tariff open.
    pub fn is_tariff_open(&self, rates: &Rates) -> bool {
        let is_open = |network: &Network| {
            network.classes.is_empty()
                || self.property.usage.is_some_and(|usage| network.class_for(usage, Exact::ZERO).is_none())
        };
        rates.catalogue.network(self.typed.get(Field::Network)).is_ok_and(is_open)
    }

    /// Which of the place's distributors is the chosen network's.
    pub fn distributor<'a>(&self, rates: &'a Rates) -> Option<&'a Distributor> {
        let chosen = self.typed.get(Field::Network);
        self.property
            .find(rates)
            .distributors
            .into_iter()
            .find(|one| rates.network_of(one).map_or(&one.network, |network| &network.id) == chosen)
    }

    /// The chosen distributor if it has no rates here, or else the place's if none of them has.
    pub fn distributors_without_rates<'a>(&self, rates: &'a Rates) -> Vec<&'a Distributor> {
        let possible = match self.typed.get(Field::Network) {
            "" => self.property.find(rates).distributors,
            chosen => Vec::from_iter(rates.places.distributor(chosen)),
        };
        let has_rates = |one: &&Distributor| rates.network_of(one).is_some();
        if possible.iter().any(has_rates) { Vec::new() } else { possible }
    }

    /// The zones of the chosen tariff that the place may be in.
    pub fn possible_zones(&self, rates: &Rates) -> Vec<String> {
        self.zones_among(rates, &self.zones(&rates.listing))
    }

    /// Those of some of the network's zones that the place may be in.
    pub fn zones_among(&self, rates: &Rates, zones: &[String]) -> Vec<String> {
        let Ok(network) = rates.catalogue.network(self.typed.get(Field::Network)) else { return Vec::new() };
        let of_place = self.property.find(rates).zones(&rates.places, network);
        let both: Vec<_> = zones.iter().filter(|zone| of_place.contains(zone)).cloned().collect();
        if both.is_empty() { zones.to_vec() } else { both }
    }
}
