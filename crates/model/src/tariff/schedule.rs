//! One distributor's rates for one run of dates.

use serde::{Deserialize, Serialize};

use super::{Charge, ChargedOn, Description, Usage};
use crate::value::{Date, Number, Period, TariffYear, distinct, names};

/// One distributor's rates for one run of dates: the contents of a tariff file.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Schedule {
    /// The version of the file format.
    #[cfg_attr(feature = "schema", schemars(range(min = 1, max = 1)))]
    pub format: u32,
    /// What a request calls the network: letters, digits, spaces and hyphens.
    pub network: String,
    /// The distributor's name, for a network that is not already known.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub network_name: String,
    /// The first day on which the rates apply.
    pub from: Date,
    /// The last day on which the rates apply.
    pub to: Date,
    /// Whether the rates include GST.
    pub gst: GstBasis,
    /// Whether the rates are approved, proposed, estimated and so on.
    pub status: Status,
    /// Warnings to show with every bill priced from this schedule.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    /// Where the rates come from.
    pub source: Source,
    /// Where the network is, and how it counts.
    #[serde(default, skip_serializing_if = "Description::is_empty")]
    pub distributor: Description,
    /// Pass-throughs that the printed rates include. They are taken out before rates are varied.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub pass_throughs: Vec<Loading>,
    /// One for each column of the printed tables.
    pub tariffs: Vec<Tariff>,
    /// Ancillary services.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub services: Vec<Service>,
    /// The twelve months of its network's year that it lies in. A catalogue takes them from the network's
    /// other schedules, so that a change of rates part-way through does not start a new year.
    #[serde(skip)]
    pub part_of: Option<Period>,
}

/// Whether rates include GST.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum GstBasis {
    /// GST is added to the rates.
    Excluded,
    /// GST is already in the rates.
    Included,
}

/// How official a schedule's rates are.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    /// Approved by the regulator.
    Approved,
    /// Published by the distributor.
    Published,
    /// Put to the regulator; the final rates may differ.
    Proposed,
    /// Agreed between the distributor and one user.
    Negotiated,
    /// Worked out from another year's rates.
    Estimated,
}

/// Where a schedule's rates come from.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Source {
    /// The document's title.
    pub title: String,
    /// A link to the document.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub url: String,
    /// Each place where the file departs from a damaged copy of the document, and why.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub repairs: Vec<String>,
    /// For rates worked out from another schedule, each step taken.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub derivation: Vec<String>,
}

/// A pass-through carried inside other rates.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Loading {
    /// What it recovers, such as "carbon".
    pub name: String,
    /// The charges whose rates carry it.
    pub on: ChargedOn,
    /// The amount in each of those rates.
    pub rate: Number,
}

/// The charges of one tariff in one or more zones.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Tariff {
    /// What a request calls the tariff.
    pub id: String,
    /// Its title. This, `about` and `for` need to be on only one of a tariff's entries.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub name: String,
    /// Who it is for, in words.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub about: String,
    /// The kinds of property that are put on it.
    #[serde(default, rename = "for", skip_serializing_if = "Vec::is_empty")]
    pub used_for: Vec<Usage>,
    /// The zones that these charges apply in. Left out, the tariff has no zones.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub zones: Vec<String>,
    /// The table or clause of the source document.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub clause: String,
    /// The rows of the printed table.
    pub charges: Vec<Charge>,
}

/// A service charged each time it is done.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Service {
    /// What a request calls the service.
    pub id: String,
    /// Its name on a bill.
    pub label: String,
    /// What it is, in words.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub about: String,
    /// The id of the service that this is a form of, such as the same job after hours.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub variant_of: String,
    /// Dollars each time.
    pub rate: Number,
    /// The table or clause of the source document.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub clause: String,
    /// The tariffs it is offered on, if not all.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub offered_on: Vec<String>,
    /// A condition or assumption to show with the working.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub reading: String,
}

impl GstBasis {
    /// "excluding GST" or "including GST".
    pub fn phrase(self) -> &'static str {
        match self {
            Self::Excluded => "excluding GST",
            Self::Included => "including GST",
        }
    }
}

impl Status {
    /// Every status.
    pub const ALL: [Self; 5] =
        [Self::Approved, Self::Published, Self::Proposed, Self::Negotiated, Self::Estimated];

    /// The word for it in files and responses.
    pub fn word(self) -> &'static str {
        match self {
            Self::Approved => "approved",
            Self::Published => "published",
            Self::Proposed => "proposed",
            Self::Negotiated => "negotiated",
            Self::Estimated => "estimated",
        }
    }

    /// Whether the distributor may really have charged other rates.
    pub fn is_provisional(self) -> bool {
        matches!(self, Self::Proposed | Self::Estimated)
    }
}

impl Schedule {
    /// What is left of it before and after some days, which another schedule takes over.
    pub fn without(&self, taken: Period) -> Vec<Self> {
        let before = (self.from < taken.from).then(|| (self.from, self.to.min(taken.from.add_days(-1))));
        let after = (self.to > taken.to).then(|| (self.from.max(taken.to.add_days(1)), self.to));
        let part_of = self.whole_year();
        before.into_iter().chain(after).map(|(from, to)| Self { from, to, part_of, ..self.clone() }).collect()
    }

    /// The days on which the rates apply.
    #[inline]
    pub fn period(&self) -> Period {
        Period { from: self.from, to: self.to }
    }

    /// The tariff year that names the schedule.
    pub fn year(&self) -> TariffYear {
        TariffYear::naming(self.whole_year().unwrap_or(self.period()))
    }

    /// The twelve months that it is, or is a part of. Unless it is known otherwise, 1 July starts a year.
    pub fn whole_year(&self) -> Option<Period> {
        let is_first_part =
            |year: &Period| (self.from.month(), self.from.day()) == (7, 1) && year.contains(self.to);
        let own = || {
            Some(Period::months_from(self.from, 12)).filter(|year| self.to == year.to || is_first_part(year))
        };
        self.longer_year().or_else(own)
    }

    /// Its year and, if it starts part-way through that, its first day: "2026-27 (from 1 December 2026)".
    pub fn when(&self) -> String {
        let start = self.late_start().map(|from| format!(" (from {})", from.long()));
        format!("{}{}", self.year(), start.unwrap_or_default())
    }

    /// Its first day, if it is less than a year and starts part-way through the one that names it.
    pub fn late_start(&self) -> Option<Date> {
        let is_short = self.to < Period::months_from(self.from, 12).to;
        Some(self.from).filter(|&from| is_short && from > self.year().period().from)
    }

    /// The day from whose anniversaries its yearly rates and blocks run.
    #[inline]
    pub fn year_start(&self) -> Date {
        self.longer_year().map_or(self.from, |year| year.from)
    }

    /// A copy that has been given other dates is no longer part of the same year.
    #[inline]
    fn longer_year(&self) -> Option<Period> {
        self.part_of.filter(|year| year.contains(self.from) && year.contains(self.to))
    }

    /// As in "Allgas 2011-12".
    pub fn title(&self) -> String {
        let name = if self.network_name.is_empty() { &self.network } else { &self.network_name };
        format!("{name} {}", self.year())
    }

    /// As in "allgas-2011-12", for a file name.
    pub fn slug(&self) -> String {
        format!("{}-{}", self.network.replace(' ', "-").to_ascii_lowercase(), self.year())
    }

    /// Each tariff's id, once, in the file's order.
    pub fn tariff_ids(&self) -> Vec<&str> {
        distinct(self.tariffs.iter().map(|tariff| tariff.id.as_str()))
    }

    /// The zones of one tariff, in the file's order.
    pub fn zones_of(&self, tariff: &str) -> Vec<&str> {
        let columns = self.tariffs.iter().filter(|column| column.id == tariff);
        columns.flat_map(|column| &column.zones).map(String::as_str).collect()
    }

    /// The services, each followed by its variants.
    pub fn grouped_services(&self) -> impl Iterator<Item = &Service> {
        self.services.iter().filter(|main| main.variant_of.is_empty()).flat_map(|main| {
            [main].into_iter().chain(self.services.iter().filter(|other| other.variant_of == main.id))
        })
    }

    /// The tariff of this schedule that prices the same sites as `other`, from another schedule.
    pub fn counterpart(&self, other: &Tariff) -> Option<&Tariff> {
        let same_zone =
            |own: &Tariff| other.zones.first().map_or(own.zones.is_empty(), |zone| own.zones.contains(zone));
        self.tariffs.iter().find(|own| own.id == other.id && same_zone(own))
    }
}

impl Tariff {
    /// Whether any of its charges is on this quantity.
    #[inline]
    pub fn charges_on(&self, on: ChargedOn) -> bool {
        self.charges.iter().any(|charge| charge.on == on)
    }

    /// The positions of the charges whose rates carry a loading, so that each GJ pays it once: the
    /// first all-year charge of its kind, or else the first of each season.
    pub fn carriers(&self, loading: &Loading) -> Vec<usize> {
        let able = |charge: &Charge| {
            charge.on == loading.on && !charge.pass_through && !charge.rows().any(|row| row.flat)
        };
        let first_in =
            |season| self.charges.iter().position(|charge| able(charge) && charge.season.as_ref() == season);
        match first_in(None) {
            Some(all_year) => vec![all_year],
            None => (0..self.charges.len())
                .filter(|&at| first_in(self.charges[at].season.as_ref()) == Some(at))
                .collect(),
        }
    }

    /// As in "demand, DZ01".
    pub fn title(&self) -> String {
        if self.zones.is_empty() {
            return self.id.clone();
        }
        format!("{}, {}", self.id, crate::value::text::listed(&self.zones, "and"))
    }

    /// The charge of this tariff that does the job of `other`, from another schedule. Distributors
    /// reword their labels, so a label only decides between charges that are otherwise alike.
    pub fn counterpart(&self, other: &Charge) -> Option<&Charge> {
        let is_alike = |own: &&Charge| {
            let same_season = match (&own.season, &other.season) {
                (Some(own), Some(other)) => own.from == other.from || names::same(&own.name, &other.name),
                (own, other) => own == other,
            };
            (own.on, own.per, own.pass_through) == (other.on, other.per, other.pass_through) && same_season
        };
        let start = |charge: &Charge| charge.season.as_ref().map(|season| season.from);
        self.charges
            .iter()
            .filter(is_alike)
            .min_by_key(|own| (start(own) != start(other), own.label != other.label))
    }
}
