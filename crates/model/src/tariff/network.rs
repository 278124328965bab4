//! What stays the same about a network from year to year: its names, areas and classes.

use serde::{Deserialize, Serialize};

use super::description::take;
use super::{Description, Schedule, Usage};
use crate::value::text::listed;
use crate::value::{Date, Exact, Number, Period, names};

/// A distribution network. A schedule can name a network that has no such description.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Network {
    /// What a request calls it.
    pub id: String,
    /// Its name on a bill.
    pub name: String,
    /// Other names that a request may use.
    #[serde(default)]
    pub aliases: Vec<String>,
    /// Who and where it is, in a sentence.
    #[serde(default)]
    pub about: String,
    /// The places it serves, as a resident would name them.
    #[serde(default)]
    pub areas: Vec<Area>,
    /// Its tariffs, in the order in which a site is tested against them.
    #[serde(default)]
    pub classes: Vec<Class>,
    /// Its zones.
    #[serde(default)]
    pub zones: Vec<ZoneInfo>,
    /// Which read's day it charges by default. The catalogue takes this from its distributor.
    #[serde(skip)]
    pub read_day: ReadDay,
    /// What its tariff files say about it.
    #[serde(skip)]
    pub description: Description,
}

/// Which of two meter reads has its own day charged.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ReadDay {
    /// The days run from the day after the previous read through the day of the current one.
    #[default]
    Current,
    /// The days run from the day of the previous read through the day before the current one.
    Previous,
}

impl ReadDay {
    /// The other way of counting.
    pub fn other(self) -> Self {
        if self == Self::Current { Self::Previous } else { Self::Current }
    }

    /// Its name in a request.
    pub fn word(self) -> &'static str {
        match self {
            Self::Current => "current",
            Self::Previous => "previous",
        }
    }

    /// The days charged between two reads.
    #[inline]
    pub fn days(self, previous: Date, current: Date) -> Period {
        match self {
            Self::Current => Period { from: previous.add_days(1), to: current },
            Self::Previous => Period { from: previous, to: current.add_days(-1) },
        }
    }
}

/// A place that a network serves.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Area {
    /// Its everyday name.
    pub name: String,
    /// The zones that it lies in.
    pub zones: Vec<String>,
}

/// A tariff, and the sites that are assigned to it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Class {
    /// The tariff's id.
    pub tariff: String,
    /// Its name on a bill.
    pub name: String,
    /// Other names that a request may use.
    #[serde(default)]
    pub aliases: Vec<String>,
    /// Who it is for, in a sentence.
    pub about: String,
    /// True if it is only for gas used mainly in one home.
    #[serde(default)]
    pub domestic: bool,
    /// The least yearly use, in GJ.
    pub from_gj: Option<Number>,
    /// The yearly use, in GJ, at which a site leaves the class.
    pub below_gj: Option<Number>,
    /// The kinds of property that a tariff file says it is for.
    #[serde(skip)]
    pub used_for: Vec<Usage>,
    /// True if it is known only from tariff files, which do not say what size of site it is for.
    #[serde(skip)]
    is_unsized: bool,
}

/// A zone's name.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ZoneInfo {
    /// What a request calls it.
    pub id: String,
    /// Its name on a bill.
    pub name: String,
    /// Other names that a request may use.
    #[serde(default)]
    pub aliases: Vec<String>,
}

fn among(name: &str, own: [&String; 2], aliases: &[String]) -> bool {
    own.into_iter().chain(aliases).any(|known| names::same(known, name))
}

/// Requests that use the old name still work.
fn rename(name: &mut String, aliases: &mut Vec<String>, new: &str) {
    if !aliases.contains(name) {
        aliases.push(name.clone());
    }
    take(name, new);
}

impl Class {
    /// Whether a site that uses this much gas a year is the right size for the class.
    #[inline]
    pub fn fits(&self, yearly_gj: Exact) -> bool {
        self.fits_share(yearly_gj, 1)
    }

    /// The same for `gj / parts` a year. It multiplies the limits, which is much quicker than dividing.
    #[inline]
    pub fn fits_share(&self, gj: Exact, parts: u32) -> bool {
        let times = |limit| Exact::from(limit) * parts.into();
        self.from_gj.is_none_or(|least| gj >= times(least))
            && self.below_gj.is_none_or(|limit| gj < times(limit))
    }
}

impl Network {
    /// Whether `name` is one of the network's names.
    pub fn is_called(&self, name: &str) -> bool {
        among(name, [&self.id, &self.name], &self.aliases)
    }

    /// The class of a tariff.
    #[inline]
    pub fn class(&self, tariff: &str) -> Option<&Class> {
        self.classes.iter().find(|class| class.tariff == tariff)
    }

    /// Takes what a schedule says about the network, its tariffs and its zones.
    pub fn describe(&mut self, schedule: &Schedule) {
        self.description.update(&schedule.distributor);
        take(&mut self.about, &schedule.distributor.about);
        for tariff in &schedule.tariffs {
            if tariff.name.is_empty() && tariff.about.is_empty() && tariff.used_for.is_empty() {
                continue;
            }
            let at = self.classes.iter().position(|class| class.tariff == tariff.id).unwrap_or_else(|| {
                let (tariff, name) = (tariff.id.clone(), tariff.id.clone());
                self.classes.push(Class { tariff, name, is_unsized: true, ..Class::default() });
                self.classes.len() - 1
            });
            let class = &mut self.classes[at];
            rename(&mut class.name, &mut class.aliases, &tariff.name);
            take(&mut class.about, &tariff.about);
            if !tariff.used_for.is_empty() {
                class.used_for.clone_from(&tariff.used_for);
                class.domestic = tariff.used_for.iter().all(|&usage| usage == Usage::Home);
            }
        }
        for zone in schedule.distributor.zones.iter().filter(|zone| !zone.name.trim().is_empty()) {
            match self.zones.iter_mut().find(|known| known.id == zone.id) {
                Some(known) => rename(&mut known.name, &mut known.aliases, &zone.name),
                None => {
                    let (id, name) = (zone.id.clone(), zone.name.trim().into());
                    self.zones.push(ZoneInfo { id, name, aliases: Vec::new() });
                }
            }
        }
    }

    /// The class that a site would be put in, unless there are several that it could be in. What a tariff
    /// file says comes before the built-in sizes. The distributor makes the real decision.
    pub fn class_for(&self, usage: Usage, yearly_gj: Exact) -> Option<&Class> {
        let fits = |class: &&Class| usage == Usage::Large || class.fits(yearly_gj);
        let mut stated = self.classes.iter().filter(|class| class.used_for.contains(&usage)).filter(fits);
        if let Some(first) = stated.next() {
            return stated.next().is_none().then_some(first);
        }
        let mut sized = self.classes.iter().filter(|class| !class.is_unsized && class.used_for.is_empty());
        match usage {
            Usage::Home => sized.find(fits),
            Usage::Business => self.business_class(yearly_gj).filter(|class| class.used_for.is_empty()),
            Usage::Large => sized.find(|class| class.from_gj.is_some()),
        }
    }

    /// The class that its size alone gives a site that is not a home, unless several fit it.
    pub fn business_class(&self, yearly_gj: Exact) -> Option<&Class> {
        let fits = |class: &&Class| !class.domestic && !class.is_unsized && class.fits(yearly_gj);
        let mut fitting = self.classes.iter().filter(fits);
        fitting.next().filter(|_| fitting.next().is_none())
    }

    /// What it calls the MDQ, as a sentence has it.
    pub fn demand_name(&self) -> &str {
        if self.description.demand_name.is_empty() { "MDQ" } else { &self.description.demand_name }
    }

    /// A tariff in some zones, by the names that tariff files give them, and otherwise by their ids.
    pub fn described_title(&self, tariff: &str, zones: &[&String]) -> String {
        let name = self.class(tariff).filter(|class| class.is_unsized).map_or(tariff, |class| &class.name);
        let is_described = |id: &str| self.description.zones.iter().any(|zone| zone.id == id);
        match listed(zones.iter().map(|id| if is_described(id) { self.zone_name(id) } else { id }), "and") {
            zones if zones.is_empty() => name.into(),
            zones => format!("{name}, {zones}"),
        }
    }

    /// A tariff's name on a bill.
    pub fn tariff_name<'a>(&'a self, tariff: &'a str) -> &'a str {
        self.class(tariff).map_or(tariff, |class| &class.name)
    }

    /// A zone's name on a bill.
    pub fn zone_name<'a>(&'a self, zone: &'a str) -> &'a str {
        self.zones.iter().find(|known| known.id == zone).map_or(zone, |known| &known.name)
    }

    /// Whether `name` means the tariff with this id: "r", "Tariff R" and "domestic" all mean R.
    pub fn means_tariff(&self, name: &str, id: &str) -> bool {
        [name, names::without_word(name, "tariff")].into_iter().any(|name| {
            names::same(name, id)
                || self
                    .class(id)
                    .is_some_and(|class| among(name, [&class.tariff, &class.name], &class.aliases))
        })
    }

    /// Whether `name` means the zone with this id: "dz1", "Zone 1" and "1" all mean DZ01.
    pub fn means_zone(&self, name: &str, id: &str) -> bool {
        let bare = names::without_word(name, "zone");
        fn numbered(text: &str) -> Option<(&str, u32)> {
            let letters = text.trim_end_matches(|c: char| c.is_ascii_digit());
            Some((letters, text.strip_prefix(letters)?.parse().ok()?))
        }
        if let (Some((letters, number)), Some((id_letters, id_number))) = (numbered(bare), numbered(id)) {
            return number == id_number
                && (letters.is_empty() || names::same(letters, id_letters) || names::same(name, id));
        }
        let known = self.zones.iter().find(|zone| zone.id == id);
        [name, bare].into_iter().any(|name| {
            names::same(name, id)
                || known.is_some_and(|zone| among(name, [&zone.id, &zone.name], &zone.aliases))
        })
    }
}
