//! Turns a draft's text into a schedule, or into its faults.

use super::{Draft, DraftCharge, Kept};
use crate::request::Spelling;
use crate::tariff::{Block, Charge, FORMAT_VERSION, Fault, Schedule, Season, Service, Source, Tariff};
use crate::value::text::quoted;
use crate::value::{MonthDay, Number};
use serde::de::DeserializeOwned;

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
    /// The unit of one row's rate, as in "$/GJ of MDQ/day".
    pub fn row_unit(&self, at: usize) -> String {
        let mut reader = Reader(Vec::new());
        let kind = reader.word("", &self.on).zip(reader.word("", &self.per));
        kind.map_or_else(String::new, |(on, per)| {
            Charge::blank(on, per).rate_unit(&Block { flat: self.flat && at == 0, ..Block::default() })
        })
    }
}

impl Draft {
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
        let Kept { network: named, network_name, notes, source, pass_throughs } = self.kept.clone();
        let network_name = if named == self.network.trim() { network_name } else { String::new() };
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
