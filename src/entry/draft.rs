//! A schedule in the editor: all text, so that a half-typed rate is kept and reported.

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::request::Spelling;
use crate::tariff::{
    Block, Charge, ChargedOn, FORMAT_VERSION, Fault, Loading, Schedule, Season, Service, Source, Status,
    Tariff,
};
use crate::value::text::quoted;
use crate::value::{MonthDay, Number, Period};

/// A schedule as it is typed. The fields are those of [`Schedule`].
#[derive(Debug, Clone, Default, PartialEq)]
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
    /// What the editor does not show, kept when a saved schedule is edited.
    kept: (String, Vec<String>, Source, Vec<Loading>),
}

/// A tariff as it is typed. One with no rates at all is left out of the schedule.
#[derive(Debug, Clone, Default, PartialEq)]
#[allow(missing_docs, reason = "each field is the text of its namesake in the schedule")]
pub struct DraftTariff {
    pub id: String,
    pub zones: String,
    pub clause: String,
    pub charges: Vec<DraftCharge>,
}

/// A charge as it is typed.
#[derive(Debug, Clone, Default, PartialEq)]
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
#[derive(Debug, Clone, Default, PartialEq)]
pub struct DraftRow {
    /// Where the row ends. The last row's is not used.
    pub up_to: String,
    /// The rate.
    pub rate: String,
    /// The rate in the schedule that the draft began from.
    pub was: String,
}

/// A service as it is typed. One with no rate is left out of the schedule.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct DraftService {
    /// Its name.
    pub label: String,
    /// Its rate.
    pub row: DraftRow,
    original: Option<Service>,
}

fn word(value: impl Serialize) -> String {
    serde_json::to_string(&value).unwrap_or_default().trim_matches('"').into()
}

/// Collects a fault for each text that cannot be read, so that all are shown at once.
struct Reader(Vec<Fault>);

impl Reader {
    fn take<T>(&mut self, place: &str, read: Result<T, String>) -> Option<T> {
        read.map_err(|message| self.0.push(Fault::new(place, message))).ok()
    }

    fn number(&mut self, place: &str, text: &str, blank: &str) -> Option<Number> {
        let read = Spelling::AUSTRALIAN.number("", text).map(Number).map_err(|error| error.to_string());
        self.take(place, if text.trim().is_empty() { Err(blank.into()) } else { read })
    }

    fn word<T: DeserializeOwned>(&mut self, place: &str, text: &str) -> Option<T> {
        self.take(
            place,
            serde_json::from_str(&format!("\"{text}\""))
                .map_err(|_| "choose one, as the source states.".into()),
        )
    }

    fn charge(&mut self, place: &str, draft: &DraftCharge) -> Option<Charge> {
        let (mut blocks, mut above) = (Vec::new(), Number::default());
        for (at, row) in draft.rows.iter().enumerate() {
            let place = &format!("{place}, {}", quoted(&draft.row_label(at)));
            let rate =
                self.number(place, &row.rate, "the rate is blank. Type it, or 0 if there is no such charge.");
            let up_to = (at + 1 < draft.rows.len())
                .then(|| self.number(place, &row.up_to, "the upper limit is blank. Type it in GJ."))
                .flatten();
            blocks.push(Block {
                above,
                up_to,
                base: None,
                rate: rate.unwrap_or_default(),
                flat: draft.flat && at == 0,
            });
            above = up_to.unwrap_or(above);
        }
        let [name, from, to] = &draft.season;
        let season = draft.season.iter().any(|text| !text.trim().is_empty()).then(|| {
            let [from, to] = [from, to].map(|day| self.take(place, MonthDay::try_from(day.clone())));
            Some(Season { name: name.trim().into(), from: from?, to: to? })
        });
        let single = blocks.pop_if(|only| draft.rows.len() == 1 && !only.flat);
        Some(Charge {
            label: draft.label.trim().into(),
            basis: self.word(place, &draft.basis)?,
            season: season.flatten(),
            pass_through: draft.pass_through,
            rate: single.map(|only| only.rate),
            blocks,
            ..Charge::blank(self.word(place, &draft.on)?, self.word(place, &draft.per)?)
        })
    }
}

impl DraftCharge {
    /// A fixed daily charge with no rate yet.
    pub fn new() -> Self {
        Self::of(&Charge {
            label: "New charge".into(),
            ..Charge::blank(ChargedOn::Site, crate::value::Per::Day)
        })
    }

    fn of(charge: &Charge) -> Self {
        let row = |row: Block| DraftRow {
            up_to: row.up_to.map(|end| end.to_string()).unwrap_or_default(),
            rate: row.rate.to_string(),
            was: row.rate.to_string(),
        };
        let mut rows: Vec<_> = charge.rows().map(row).collect();
        rows.resize(rows.len().max(1), DraftRow::default());
        Self {
            label: charge.label.clone(),
            on: word(charge.on),
            per: word(charge.per),
            basis: word(charge.basis),
            season: charge
                .season
                .as_ref()
                .map(|season| [season.name.clone(), season.from.long(), season.to.long()])
                .unwrap_or_default(),
            flat: charge.rows().any(|row| row.flat),
            pass_through: charge.pass_through,
            rows,
        }
    }

    /// One row's name, as in "Gas, 1.7 to 10 GJ".
    pub fn row_label(&self, at: usize) -> String {
        let limit = |at: usize| self.rows.get(at).map_or("", |row| row.up_to.trim());
        let season = if self.season[0].is_empty() { String::new() } else { format!(" ({})", self.season[0]) };
        let range = match (at, self.rows.len() - at.min(self.rows.len())) {
            (0, ..=1) => String::new(),
            (0, _) => format!(", first {} GJ", limit(0)),
            (_, ..=1) => format!(", over {} GJ", limit(at - 1)),
            _ => format!(", {} to {} GJ", limit(at - 1), limit(at)),
        };
        format!("{}{season}{range}", self.label)
    }

    /// The unit of one row's rate, as in "$/GJ of MDQ/day".
    pub fn row_unit(&self, at: usize) -> String {
        let mut reader = Reader(Vec::new());
        let kind = reader.word("", &self.on).zip(reader.word("", &self.per));
        kind.map_or_else(String::new, |(on, per)| {
            Charge::blank(on, per).rate_unit(&Block { flat: self.flat && at == 0, ..Block::default() })
        })
    }

    fn is_blank(&self) -> bool {
        self.rows.iter().all(|row| row.rate.trim().is_empty())
    }
}

impl DraftTariff {
    /// As in "demand, DZ01".
    pub fn title(&self) -> String {
        if self.zones.trim().is_empty() { self.id.clone() } else { format!("{}, {}", self.id, self.zones) }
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
            row: DraftRow {
                rate: service.rate.to_string(),
                was: service.rate.to_string(),
                up_to: String::new(),
            },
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
            kept: (
                schedule.network_name.clone(),
                schedule.notes.clone(),
                schedule.source.clone(),
                schedule.pass_throughs.clone(),
            ),
        }
    }

    /// Another year in the shape of `schedule`. Its rates start blank, so that an old rate can never
    /// pass for a new one because it was overlooked.
    pub fn next_from(schedule: &Schedule, period: Period) -> Self {
        let mut draft = Self {
            from: period.from.to_string(),
            to: period.to.to_string(),
            status: word(Status::Published),
            kept: Default::default(),
            ..Self::of(schedule)
        };
        draft.title = "Rates typed from the distributor's schedule".into();
        draft.rows().for_each(|row| row.rate.clear());
        draft.tariffs.iter_mut().for_each(|tariff| tariff.clause.clear());
        for original in draft.services.iter_mut().filter_map(|service| service.original.as_mut()) {
            (original.clause, original.reading) = Default::default();
        }
        draft
    }

    fn rows(&mut self) -> impl Iterator<Item = &mut DraftRow> {
        let charges = self.tariffs.iter_mut().flat_map(|tariff| &mut tariff.charges);
        charges
            .flat_map(|charge| &mut charge.rows)
            .chain(self.services.iter_mut().map(|service| &mut service.row))
    }

    /// Fills each blank rate with the one that the draft began from.
    pub fn keep_old_rates(&mut self) {
        self.rows().filter(|row| row.rate.trim().is_empty()).for_each(|row| row.rate.clone_from(&row.was));
    }

    /// The schedule, or everything that is wrong with it.
    pub fn schedule(&self) -> Result<Schedule, Vec<Fault>> {
        let mut reader = Reader(Vec::new());
        let [from, to] = [("first day", &self.from), ("last day", &self.to)].map(|(place, text)| {
            reader.take(place, Spelling::AUSTRALIAN.date("", text).map_err(|error| error.to_string()))
        });
        let (gst, status) = (reader.word("GST", &self.gst), reader.word("status", &self.status));
        let mut tariffs = Vec::new();
        for draft in self.tariffs.iter().filter(|tariff| !tariff.is_blank()) {
            let place = format!("tariff {}", draft.title());
            let wanted = draft.charges.iter().filter(|charge| !(charge.pass_through && charge.is_blank()));
            let charges = wanted.filter_map(|charge| reader.charge(&place, charge)).collect();
            let zones = draft
                .zones
                .split(',')
                .map(str::trim)
                .filter(|zone| !zone.is_empty())
                .map(str::to_owned)
                .collect();
            tariffs.push(Tariff {
                id: draft.id.trim().into(),
                zones,
                clause: draft.clause.trim().into(),
                charges,
            });
        }
        if tariffs.is_empty() {
            reader.0.push(Fault::new(
                "rates",
                "none is typed yet. Fill in each tariff that you need, and leave the others blank.",
            ));
        }
        let mut services = Vec::new();
        for draft in self.services.iter().filter(|service| !service.row.rate.trim().is_empty()) {
            let (label, rate) = (
                draft.label.trim().to_owned(),
                reader.number(&format!("service {}", quoted(&draft.label)), &draft.row.rate, ""),
            );
            let id = label
                .to_ascii_lowercase()
                .split(|c: char| !c.is_alphanumeric())
                .filter(|word| !word.is_empty())
                .collect::<Vec<_>>()
                .join("-");
            let new = Service {
                id,
                label: String::new(),
                rate: Number::default(),
                clause: String::new(),
                offered_on: Vec::new(),
                reading: String::new(),
            };
            services.extend(rate.map(|rate| Service {
                label,
                rate,
                ..draft.original.clone().unwrap_or(new)
            }));
        }

        let (Some(from), Some(to), Some(gst), Some(status), true) =
            (from, to, gst, status, reader.0.is_empty())
        else {
            return Err(reader.0);
        };
        let (network_name, notes, source, pass_throughs) = self.kept.clone();
        let (network, source) =
            (self.network.trim().into(), Source { title: self.title.trim().into(), ..source });
        Schedule {
            format: FORMAT_VERSION,
            network,
            network_name,
            from,
            to,
            gst,
            status,
            notes,
            source,
            pass_throughs,
            tariffs,
            services,
        }
        .validated()
    }
}
