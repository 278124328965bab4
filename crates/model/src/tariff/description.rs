//! What a tariff file says about its network, beside the rates.

use serde::{Deserialize, Serialize};

use super::places::postcode_problems;
use super::{Problem, ReadDay, Schedule, Tariff};
use crate::value::names;
use crate::value::text::quoted;

/// Who a network serves, and how it counts. Whatever is left out stays as it was known before.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct Description {
    /// Who and where it is, in a sentence.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub about: String,
    /// Its state or territory, which decides how much gas a typical home uses.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub state: Option<State>,
    /// The postcodes that it serves, besides those of its zones, as in "3350 3352-3356".
    #[serde(skip_serializing_if = "String::is_empty")]
    pub postcodes: String,
    /// Which of two meter reads has its own day charged.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub read_day: Option<ReadDay>,
    /// The time zone in which its gas days are set.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_zone: Option<TimeZone>,
    /// What it calls the quantity of its MDQ charges, such as "chargeable demand".
    #[serde(skip_serializing_if = "String::is_empty")]
    pub demand_name: String,
    /// The names and postcodes of its tariffs' zones.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub zones: Vec<ZoneDescription>,
}

/// A zone's name, and where it is.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct ZoneDescription {
    /// The zone, as the tariffs have it.
    pub id: String,
    /// Its everyday name.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub name: String,
    /// Its postcodes, as in "3350 3352-3356". A zone with none may be anywhere in the network.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub postcodes: String,
}

/// What a property is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Usage {
    /// One home.
    Home,
    /// A business, or several homes on one meter.
    Business,
    /// A site that is large enough to pay for capacity.
    Large,
}

/// A state or territory.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "UPPERCASE")]
pub enum State {
    /// The Australian Capital Territory.
    Act,
    /// New South Wales.
    Nsw,
    /// The Northern Territory.
    Nt,
    /// Queensland.
    Qld,
    /// South Australia.
    Sa,
    /// Tasmania.
    Tas,
    /// Victoria.
    Vic,
    /// Western Australia.
    Wa,
}

/// A standard time. Daylight saving never applies to gas days.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "UPPERCASE")]
pub enum TimeZone {
    /// Eastern Standard Time.
    Aest,
    /// Central Standard Time.
    Acst,
    /// Western Standard Time.
    Awst,
}

impl Usage {
    /// Every kind.
    pub const ALL: [Self; 3] = [Self::Home, Self::Business, Self::Large];

    /// Its name in a link and in a tariff file.
    pub const fn word(self) -> &'static str {
        match self {
            Self::Home => "home",
            Self::Business => "business",
            Self::Large => "large",
        }
    }

    /// As in "for homes".
    pub fn plural(self) -> &'static str {
        match self {
            Self::Home => "homes",
            Self::Business => "businesses",
            Self::Large => "very large sites",
        }
    }
}

impl State {
    /// Every state and territory.
    pub const ALL: [Self; 8] =
        [Self::Act, Self::Nsw, Self::Nt, Self::Qld, Self::Sa, Self::Tas, Self::Vic, Self::Wa];

    /// Its name in a sentence, and in `tariffs/reference/places.toml`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Act => "the ACT",
            Self::Nsw => "New South Wales",
            Self::Nt => "the Northern Territory",
            Self::Qld => "Queensland",
            Self::Sa => "South Australia",
            Self::Tas => "Tasmania",
            Self::Vic => "Victoria",
            Self::Wa => "Western Australia",
        }
    }
}

impl TimeZone {
    /// Every zone.
    pub const ALL: [Self; 3] = [Self::Aest, Self::Acst, Self::Awst];

    /// Its name in a sentence.
    pub fn name(self) -> &'static str {
        match self {
            Self::Aest => "Eastern Standard Time",
            Self::Acst => "Central Standard Time",
            Self::Awst => "Western Standard Time",
        }
    }

    /// The minutes by which it is ahead of UTC.
    pub fn utc_offset_minutes(self) -> i32 {
        match self {
            Self::Aest => 600,
            Self::Acst => 570,
            Self::Awst => 480,
        }
    }
}

/// Replaces some text, unless the new text is blank.
pub(super) fn take(old: &mut String, new: &str) {
    if !new.trim().is_empty() {
        *old = new.trim().into();
    }
}

impl Description {
    /// Whether it says nothing.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Every postcode that it lists, for the network or a zone. It is empty if there are none.
    pub fn all_postcodes(&self) -> String {
        let lists = self.zones.iter().map(|zone| &*zone.postcodes).chain([&*self.postcodes]);
        lists.collect::<Vec<_>>().join(" ").trim().into()
    }

    /// Takes whatever a later description says.
    pub(super) fn update(&mut self, later: &Self) {
        take(&mut self.about, &later.about);
        take(&mut self.postcodes, &later.postcodes);
        take(&mut self.demand_name, &later.demand_name);
        self.state = later.state.or(self.state);
        self.read_day = later.read_day.or(self.read_day);
        self.time_zone = later.time_zone.or(self.time_zone);
        for zone in &later.zones {
            match self.zones.iter_mut().find(|own| own.id == zone.id) {
                Some(own) => {
                    take(&mut own.name, &zone.name);
                    take(&mut own.postcodes, &zone.postcodes);
                }
                None => self.zones.push(zone.clone()),
            }
        }
    }
}

/// A request may use a name in place of an id, so no name may also mean something else.
fn shared_name<'a>(
    place: &str,
    (id, name): (&str, &str),
    mut all: impl Iterator<Item = (&'a String, &'a String)>,
) -> Option<Problem> {
    let (other, _) = all.find(|(other, other_name)| {
        !name.is_empty() && *other != id && (names::same(name, other) || names::same(name, other_name))
    })?;
    let message = format!("its name also means {}. Give each a name of its own.", quoted(other));
    Some(Problem::new(place, message))
}

impl Schedule {
    /// What is wrong with the parts that describe the network, its tariffs and its services.
    pub(super) fn description_problems(&self) -> Vec<Problem> {
        let mut problems = postcode_problems("distributor.postcodes", &self.distributor.postcodes);
        let url = &self.source.url;
        if !url.is_empty() && !crate::value::text::is_web_address(url) {
            let message = "this is not a web address. Write it in full, starting with https://.";
            problems.push(Problem::new("source.url", message));
        }
        let zones = &self.distributor.zones;
        for (at, zone) in zones.iter().enumerate() {
            let place = &format!("distributor.zones, {}", quoted(&zone.id));
            if self.tariffs.iter().all(|tariff| !tariff.zones.contains(&zone.id)) {
                let message = "no tariff has this zone. Spell its id as the tariffs do, or remove it.";
                return [problems, vec![Problem::new(place, message)]].concat();
            } else if zones[..at].iter().any(|other| other.id == zone.id) {
                return [problems, vec![Problem::new(place, "it is listed twice. Keep one.")]].concat();
            }
            problems.extend(postcode_problems(&format!("{place}, postcodes"), &zone.postcodes));
            let others = zones.iter().map(|other| (&other.id, &other.name));
            problems.extend(shared_name(place, (&zone.id, &zone.name), others));
        }
        for (at, tariff) in self.tariffs.iter().enumerate() {
            let place = &format!("tariff {}", tariff.title());
            if self.tariffs[..at].iter().any(|other| other.id == tariff.id && contradicts(other, tariff)) {
                let message = "its name, about or for differs from that of another zone. \
                    Write them once, on the tariff's first entry.";
                problems.push(Problem::new(place, message));
            }
            let others = self.tariffs.iter().map(|other| (&other.id, &other.name));
            problems.extend(shared_name(place, (&tariff.id, &tariff.name), others));
        }
        for service in self.services.iter().filter(|service| !service.variant_of.is_empty()) {
            if !self.services.iter().any(|main| main.id == service.variant_of && main.variant_of.is_empty()) {
                let message = "variant_of must be the id of a service that is not itself a variant. \
                    Correct it, or remove it.";
                problems.push(Problem::new(format!("service {}", quoted(&service.id)), message));
            }
        }
        problems
    }
}

fn contradicts(one: &Tariff, other: &Tariff) -> bool {
    fn differ<T: PartialEq>(one: &[T], other: &[T]) -> bool {
        !one.is_empty() && !other.is_empty() && one != other
    }
    differ(one.name.as_bytes(), other.name.as_bytes())
        || differ(one.about.as_bytes(), other.about.as_bytes())
        || differ(&one.used_for, &other.used_for)
}
