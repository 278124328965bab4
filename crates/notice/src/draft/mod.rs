//! A schedule in the editor: all text, so that a half-typed rate is kept and reported.

mod description;
mod parse;

pub use description::{DraftDescription, ServiceText, TariffText};
use gas_tariff_model::tariff::{Charge, ChargedOn, Loading, Schedule, Service, Source, Status, Tariff};
use gas_tariff_model::value::text::dollars;
use gas_tariff_model::value::{Number, Per, Period};
use serde::{Deserialize, Serialize};

/// A schedule as it is typed. The fields are those of [`Schedule`].
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[allow(missing_docs, reason = "each field is the text of its namesake in the schedule")]
pub struct Draft {
    pub network: String,
    pub from: String,
    pub to: String,
    pub gst: String,
    pub status: String,
    pub title: String,
    pub tariffs: Vec<DraftTariff>,
    pub services: Vec<DraftService>,
    #[serde(default)]
    pub description: DraftDescription,
    kept: HiddenParts,
}

/// What the editor does not show, kept when a saved schedule is edited.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
struct HiddenParts {
    /// The network that `network_name` belongs to.
    network: String,
    network_name: String,
    notes: Vec<String>,
    source: Source,
    pass_throughs: Vec<Loading>,
    /// Whether the notes, the working and the pass-throughs are an estimate's.
    is_estimate: bool,
    /// The schedule that the old rates are from, if it is another year's.
    earlier: Option<String>,
}

/// A tariff as it is typed. One with no rates at all is left out of the schedule.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[allow(missing_docs, reason = "each field is the text of its namesake in the schedule")]
pub struct DraftTariff {
    pub id: String,
    pub zones: String,
    pub clause: String,
    pub charges: Vec<DraftCharge>,
}

/// A charge as it is typed.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[allow(missing_docs, reason = "each field is the text of its namesake in the schedule")]
pub struct DraftCharge {
    pub label: String,
    pub on: String,
    pub per: String,
    pub basis: String,
    /// The season's name, first day and last day.
    pub season: [String; 3],
    /// True if the first row is a flat minimum.
    pub flat: bool,
    pub pass_through: bool,
    pub rows: Vec<DraftRow>,
}

/// One rate as it is typed. Each row starts where the one before ends.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct DraftRow {
    /// Where the row ends. The last row's is not used.
    pub up_to: String,
    /// The rate.
    pub rate: String,
    /// The rate in the schedule that the draft began from.
    pub was: String,
}

/// A service as it is typed. One with no rate is left out of the schedule.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct DraftService {
    /// Its name.
    pub label: String,
    /// Its rate.
    pub row: DraftRow,
    original: Option<Service>,
}

/// The word for a choice in a tariff file, which is also its value in the editor's menu.
pub fn word(choice: impl Serialize) -> String {
    match serde_json::to_value(choice) {
        Ok(serde_json::Value::String(word)) => word,
        _ => unreachable!("a choice is a unit variant"),
    }
}

impl DraftRow {
    fn of(rate: Number, up_to: Option<Number>) -> Self {
        Self {
            up_to: up_to.map_or(String::new(), |end| end.to_string()),
            rate: rate.to_string(),
            was: rate.to_string(),
        }
    }
}

impl DraftCharge {
    /// A fixed daily charge with no rate yet.
    pub fn new() -> Self {
        Self::of(&Charge { label: "New charge".into(), ..Charge::blank(ChargedOn::Site, Per::Day) })
    }

    pub(crate) fn of(charge: &Charge) -> Self {
        let mut rows: Vec<_> = charge.rows().map(|row| DraftRow::of(row.rate, row.up_to)).collect();
        rows.resize(rows.len().max(1), DraftRow::default());
        Self {
            label: charge.label.clone(),
            on: word(charge.on),
            per: word(charge.per),
            basis: word(charge.basis),
            season: match &charge.season {
                Some(season) => [season.name.clone(), season.from.long(), season.to.long()],
                None => Default::default(),
            },
            flat: charge.rows().any(|row| row.flat),
            pass_through: charge.pass_through,
            rows,
        }
    }

    /// One row's name, as in "Gas, 1.7 to 10 GJ".
    pub fn row_label(&self, at: usize) -> String {
        let limit = |at: usize| {
            self.rows.get(at).map(|row| row.up_to.trim()).filter(|end| !end.is_empty()).unwrap_or("?")
        };
        let season = if self.season[0].is_empty() { String::new() } else { format!(" ({})", self.season[0]) };
        let is_last = at + 1 >= self.rows.len();
        let range = match (at, is_last) {
            (0, true) => String::new(),
            (0, false) => format!(", first {} GJ", limit(0)),
            (_, true) => format!(", over {} GJ", limit(at - 1)),
            (_, false) => format!(", {} to {} GJ", limit(at - 1), limit(at)),
        };
        let is_sized = self.on == ChargedOn::Gas.word() && !range.is_empty();
        format!(
            "{}{season}{range}{}",
            self.label,
            if is_sized { format!(" a {}", self.per) } else { String::new() }
        )
    }

    pub(crate) fn is_blank(&self) -> bool {
        self.rows.iter().all(|row| row.rate.trim().is_empty())
    }
}

impl DraftService {
    pub(crate) fn named(label: &str) -> Self {
        Self { label: label.into(), ..Self::default() }
    }

    /// The id that it has, or else one made from its name.
    pub fn id(&self) -> String {
        let words = self.label.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        let from_name = || words.collect::<Vec<_>>().join("-").to_ascii_lowercase();
        self.original.as_ref().map_or_else(from_name, |original| original.id.clone())
    }
}

impl DraftTariff {
    /// As in "demand, DZ01".
    pub fn title(&self) -> String {
        if self.zones.trim().is_empty() { self.id.clone() } else { format!("{}, {}", self.id, self.zones) }
    }

    /// The id of each of its zones.
    pub fn zone_ids(&self) -> impl Iterator<Item = &str> {
        self.zones.split(',').map(str::trim).filter(|zone| !zone.is_empty())
    }

    /// Whether none of its rates has been typed.
    pub fn is_blank(&self) -> bool {
        self.charges.iter().all(DraftCharge::is_blank)
    }
}

impl Draft {
    /// A schedule as it stands, to be corrected.
    pub fn of(schedule: &Schedule) -> Self {
        let tariff = |tariff: &Tariff| DraftTariff {
            id: tariff.id.clone(),
            zones: tariff.zones.join(", "),
            clause: tariff.clause.clone(),
            charges: tariff.charges.iter().map(DraftCharge::of).collect(),
        };
        let service = |service: &Service| DraftService {
            label: service.label.clone(),
            row: DraftRow::of(service.rate, None),
            original: Some(service.clone()),
        };
        Self {
            network: schedule.network.clone(),
            from: schedule.from.to_string(),
            to: schedule.to.to_string(),
            gst: word(schedule.gst),
            status: word(schedule.status),
            title: schedule.source.title.clone(),
            tariffs: schedule.tariffs.iter().map(tariff).collect(),
            services: schedule.services.iter().map(service).collect(),
            description: DraftDescription::of(schedule),
            kept: HiddenParts {
                network: schedule.network.clone(),
                network_name: schedule.network_name.clone(),
                notes: schedule.notes.clone(),
                source: schedule.source.clone(),
                pass_throughs: schedule.pass_throughs.clone(),
                is_estimate: schedule.status == Status::Estimated,
                earlier: None,
            },
        }
    }

    /// Another year in the shape of `schedule`. Its rates start blank, so that an old rate can never
    /// pass for a new one because it was overlooked.
    pub fn next_from(schedule: &Schedule, period: Period) -> Self {
        let mut draft = Self::of(schedule);
        draft.from = period.from.to_string();
        draft.to = period.to.to_string();
        draft.status = word(Status::Published);
        draft.title = "Rates typed from the distributor's schedule".into();
        draft.description.url.clear();
        let HiddenParts { network, network_name, .. } = draft.kept;
        draft.kept =
            HiddenParts { network, network_name, earlier: Some(schedule.title()), ..HiddenParts::default() };
        for row in draft.rows() {
            row.rate.clear();
        }
        for tariff in &mut draft.tariffs {
            tariff.clause.clear();
        }
        for original in draft.services.iter_mut().filter_map(|service| service.original.as_mut()) {
            original.clause.clear();
            original.reading.clear();
        }
        draft
    }

    /// Keeps only the dates and the first tariff's shape, for a distributor that has no schedule yet.
    pub fn for_another_network(&mut self, network: String) {
        self.network = network;
        self.tariffs.truncate(1);
        self.services.clear();
        (self.description, self.kept) = Default::default();
        self.rows().for_each(|row| row.was.clear());
    }

    /// Keeps the shape of the rates for another distributor, but nothing that describes the old one.
    pub fn move_to(&mut self, network: String) {
        (self.network, self.description) = (network, DraftDescription::default());
    }

    pub(crate) fn renamed(&self, network: &str) -> Self {
        Self { network: network.into(), ..self.clone() }
    }

    fn rows(&mut self) -> impl Iterator<Item = &mut DraftRow> {
        let charges = self.tariffs.iter_mut().flat_map(|tariff| &mut tariff.charges);
        let services = self.services.iter_mut().map(|service| &mut service.row);
        charges.flat_map(|charge| &mut charge.rows).chain(services)
    }

    /// Whether it began from another schedule's rates.
    pub fn has_old_rates(&self) -> bool {
        self.kept.earlier.is_some()
    }

    /// Fills each blank rate with the one that the draft began from. Another year's rates are not this
    /// year's prices, so they make the draft an estimate.
    pub fn keep_old_rates(&mut self) {
        let mut is_any_filled = false;
        for row in self.rows().filter(|row| row.rate.trim().is_empty() && !row.was.is_empty()) {
            row.rate.clone_from(&row.was);
            is_any_filled = true;
        }
        if let Some(earlier) = self.kept.earlier.as_ref().filter(|_| is_any_filled) {
            self.kept.notes = vec![format!("Some of these rates are copied unchanged from {earlier}.")];
            self.kept.is_estimate = true;
            self.status = word(Status::Estimated);
        }
    }

    /// What is kept beside the rates. An estimate's goes once the rates are said to be real.
    fn kept(&self) -> HiddenParts {
        let mut kept = self.kept.clone();
        if kept.is_estimate && self.status != word(Status::Estimated) {
            (kept.notes, kept.source, kept.pass_throughs) = Default::default();
        }
        kept
    }

    /// The notes and the pass-throughs inside the rates that will be saved with them, each as a sentence.
    pub fn extras(&self) -> Vec<String> {
        let HiddenParts { notes, pass_throughs, .. } = self.kept();
        let loading = |one: &Loading| {
            format!(
                "The {} rates include a {} pass-through of {}.",
                one.on.word(),
                one.name,
                dollars(one.rate)
            )
        };
        notes.into_iter().chain(pass_throughs.iter().map(loading)).collect()
    }

    /// Removes the notes and the pass-throughs that [`Draft::extras`] lists.
    pub fn drop_extras(&mut self) {
        self.kept.notes.clear();
        self.kept.pass_throughs.clear();
    }

    /// The tariffs and services that are blank, and so will be left out.
    pub fn left_out(&self) -> Vec<String> {
        let tariffs = self.tariffs.iter().filter(|tariff| tariff.is_blank());
        let services =
            self.services.iter().filter(|one| one.row.rate.trim().is_empty() && !one.label.is_empty());
        tariffs
            .map(|tariff| format!("tariff {}", tariff.title()))
            .chain(services.map(|one| one.label.clone()))
            .collect()
    }
}
