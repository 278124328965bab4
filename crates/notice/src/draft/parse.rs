//! Turns a draft's text into a schedule, or into its problems.

use gas_tariff_model::tariff::{
    Block, Charge, ChargedOn, FORMAT_VERSION, Problem, Schedule, Season, Service, Source, Tariff,
};
use gas_tariff_model::value::text::quoted;
use gas_tariff_model::value::{Date, DateOrder, DecimalMark, MonthDay, Number, parse_date, parse_number};
use serde::de::DeserializeOwned;

use super::{Draft, DraftCharge, DraftService, DraftTariff, HiddenParts};

/// Collects a problem for each text that cannot be read, so that all are shown at once.
#[derive(Default)]
struct DraftParser {
    problems: Vec<Problem>,
}

fn choice<T: DeserializeOwned>(word: &str) -> Option<T> {
    T::deserialize(serde_json::Value::from(word)).ok()
}

impl DraftParser {
    fn take<T>(&mut self, place: &str, read: Result<T, String>) -> Option<T> {
        read.map_err(|message| self.problems.push(Problem::new(place, message))).ok()
    }

    fn number(&mut self, place: &str, text: &str, if_blank: &str) -> Option<Number> {
        let read = parse_number(text, DecimalMark::Point).map(Number).map_err(|why| why.explain(text));
        self.take(place, if text.trim().is_empty() { Err(if_blank.into()) } else { read })
    }

    fn date(&mut self, place: &str, text: &str) -> Option<Date> {
        self.take(place, parse_date(text, DateOrder::DayFirst).map_err(|why| why.explain(text)))
    }

    fn choice<T: DeserializeOwned>(&mut self, place: &str, word: &str) -> Option<T> {
        self.take(place, choice(word).ok_or("choose the one that the distributor's schedule states.".into()))
    }

    fn tariff(&mut self, draft: &DraftTariff) -> Tariff {
        let place = format!("tariff {}", draft.title());
        let wanted = draft.charges.iter().filter(|charge| !(charge.pass_through && charge.is_blank()));
        Tariff {
            id: draft.id.trim().into(),
            zones: draft.zone_ids().map(str::to_owned).collect(),
            clause: draft.clause.trim().into(),
            charges: wanted.filter_map(|charge| self.charge(&place, charge)).collect(),
            ..Tariff::default()
        }
    }

    fn charge(&mut self, place: &str, draft: &DraftCharge) -> Option<Charge> {
        let mut blocks = Vec::new();
        let mut above = Number::default();
        for (at, row) in draft.rows.iter().enumerate() {
            let place = &format!("{place}, {}", quoted(&draft.row_label(at)));
            let rate = self.number(
                place,
                &row.rate,
                "the rate is blank. Enter it, or 0 if there is no such charge.",
            );
            let mut up_to = None;
            if at + 1 < draft.rows.len() {
                up_to = self.number(place, &row.up_to, "the upper limit is blank. Enter it in GJ.");
            }
            if let Some(rate) = rate {
                blocks.push(Block { above, up_to, base: None, rate, flat: draft.flat && at == 0 });
            }
            above = up_to.unwrap_or(above);
        }
        let season = self.season(place, &draft.season);
        let single = blocks.pop_if(|only| draft.rows.len() == 1 && !only.flat);
        Some(Charge {
            label: draft.label.trim().into(),
            basis: self.choice(place, &draft.basis)?,
            season,
            pass_through: draft.pass_through,
            rate: single.map(|only| only.rate),
            blocks,
            on: self.choice(place, &draft.on)?,
            per: self.choice(place, &draft.per)?,
        })
    }

    fn season(&mut self, place: &str, texts: &[String; 3]) -> Option<Season> {
        if texts.iter().all(|text| text.trim().is_empty()) {
            return None;
        }
        let [name, from, to] = texts;
        let [from, to] = self.take(place, MonthDay::read_ends(from, to))?;
        Some(Season { name: name.trim().into(), from, to })
    }

    fn service(&mut self, draft: &DraftService) -> Option<Service> {
        let label = draft.label.trim().to_owned();
        let rate = self.number(&format!("service {}", quoted(&label)), &draft.row.rate, "")?;
        if label.is_empty() {
            return self.take(
                "services",
                Err("a service has a rate but no name. Enter its name, or clear its rate.".into()),
            );
        }
        Some(Service { id: draft.id(), label, rate, ..draft.original.clone().unwrap_or_default() })
    }
}

impl DraftCharge {
    /// Whether one row's rate is for each GJ, and not for the site or a whole block.
    pub(crate) fn is_per_gj(&self, at: usize) -> bool {
        match choice(&self.on) {
            Some(ChargedOn::Gas | ChargedOn::Overrun) => true,
            Some(ChargedOn::Mdq | ChargedOn::Mhq) => !(self.flat && at == 0),
            Some(ChargedOn::Site) | None => false,
        }
    }

    /// The unit of one row's rate, as in "$/GJ of MDQ/day".
    pub fn row_unit(&self, at: usize) -> String {
        let (Some(on), Some(per)) = (choice(&self.on), choice(&self.per)) else { return String::new() };
        Charge::blank(on, per).rate_unit(&Block { flat: self.flat && at == 0, ..Block::default() })
    }
}

impl Draft {
    /// The schedule, or everything that is wrong with it.
    pub fn schedule(&self) -> Result<Schedule, Vec<Problem>> {
        let mut parser = DraftParser::default();
        let from = parser.date("first day", &self.from);
        let to = parser.date("last day", &self.to);
        let gst = parser.choice("GST", &self.gst);
        let status = parser.choice("status", &self.status);
        let typed = self.tariffs.iter().filter(|tariff| !tariff.is_blank());
        let tariffs: Vec<_> = typed.map(|tariff| parser.tariff(tariff)).collect();
        if tariffs.is_empty() {
            let message = "no rates have been entered yet. Fill in each tariff that you need, and leave the \
             others blank.";
            parser.problems.push(Problem::new("rates", message));
        }
        let typed = self.services.iter().filter(|service| !service.row.rate.trim().is_empty());
        let services = typed.filter_map(|service| parser.service(service)).collect();
        let (Some(from), Some(to), Some(gst), Some(status), []) =
            (from, to, gst, status, &parser.problems[..])
        else {
            return Err(parser.problems);
        };

        let HiddenParts { network, network_name, notes, source, pass_throughs, .. } = self.kept();
        let mut schedule = Schedule {
            format: FORMAT_VERSION,
            network: self.network.trim().into(),
            network_name: if network == self.network.trim() { network_name } else { String::new() },
            from,
            to,
            gst,
            status,
            notes,
            source: Source { title: self.title.trim().into(), ..source },
            distributor: Default::default(),
            pass_throughs,
            tariffs,
            services,
            part_of: None,
        };
        self.description.clone().describe(&mut schedule);
        schedule.validated()
    }
}
