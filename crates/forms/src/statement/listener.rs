//! Observes a bill being priced, and sorts its notes into warnings and details of the method.

use gas_tariff_model::tariff::{ChargedOn, GstBasis, Reference};
use gas_tariff_model::value::text::grouped;
use gas_tariff_model::value::{Decimal, Exact, Money, Overflow, distinct};
use gas_tariff_pricing::billing::{Bill, Item, Note, Observer, Priced};
use gas_tariff_pricing::diagnostics::{Warning, WarningKind};
use gas_tariff_pricing::request::{MeterUnit, Request};

use super::Bar;
use super::units::Units;

pub(super) struct Listener<'a> {
    reference: &'a Reference,
    request: &'a Request,
    pub units: Units,
    /// Each kind of charge, with `None` for the services, and its amount including GST.
    parts: Vec<(Option<ChargedOn>, Exact)>,
    /// The schedules' own notes.
    of_schedules: Vec<String>,
    /// The most specific warning that the usage does not suit the site.
    of_usage: Option<String>,
    warnings: Vec<String>,
    method: Vec<String>,
}

fn part_name(kind: Option<ChargedOn>, demand_name: &str) -> String {
    let name = match kind {
        Some(ChargedOn::Site) => "Being connected",
        Some(ChargedOn::Gas) => "Gas delivered",
        Some(ChargedOn::Mdq) => return format!("Daily capacity ({demand_name})"),
        Some(ChargedOn::Mhq) => "Hourly capacity (MHQ)",
        Some(ChargedOn::Overrun) => "Overruns",
        None => "Extra services",
    };
    name.into()
}

impl Observer for Listener<'_> {
    fn item(&mut self, item: &Item<'_>) {
        let kind = match item.what {
            Priced::Service(_) => None,
            Priced::Row { charge, block, .. } => {
                self.units.learn(charge, block);
                Some(charge.on)
            }
        };
        let amount = self.reference.restate(item.amount, item.schedule.gst, GstBasis::Included);
        match self.parts.iter_mut().find(|(known, _)| *known == kind) {
            Some((_, sum)) => *sum += amount,
            None => self.parts.push((kind, amount)),
        }
    }

    fn note(&mut self, note: Note<'_>) {
        match note {
            // `RatesUsed` words the doubts about the rates, and rates that were loaded need no remark.
            Note::Provisional(_) | Note::OtherDates(_) | Note::Own(_, None) => {}
            Note::Own(own, Some(_)) => {
                self.method
                    .push(format!("The {} rates that were loaded replace the built-in ones.", own.year()));
            }
            Note::FromSchedule(text) => self.of_schedules.push(text.into()),
            Note::MuchForAHome => self.of_usage = Some(note.to_string()),
            Note::Misclassed(_) => drop(self.of_usage.get_or_insert(note.to_string())),
            Note::Metered { .. } => {
                self.method.extend(self.meter_sum());
                self.method.push(note.to_string());
            }
            _ if note.is_reading() => self.method.push(note.to_string()),
            _ => self.warnings.push(note.to_string()),
        }
    }
}

impl<'a> Listener<'a> {
    pub(super) fn new(reference: &'a Reference, request: &'a Request) -> Self {
        Self {
            reference,
            request,
            units: Units::new(request.mj.is_some() || request.has_indexes()),
            parts: Vec::new(),
            of_schedules: Vec::new(),
            of_usage: None,
            warnings: Vec::new(),
            method: Vec::new(),
        }
    }

    /// How the two readings became cubic metres.
    fn meter_sum(&self) -> Option<String> {
        let (previous, current) = (self.request.previous_index?, self.request.current_index?);
        let mut sum = format!("{} − {}", grouped(current), grouped(previous));
        let mut counted = current - previous;
        if current < previous {
            let full_turn = 10_u64.pow(self.request.dials?);
            sum += &format!(" + {} for the rollover", grouped(full_turn));
            counted += Decimal::from(full_turn);
        }
        let unit = match self.request.meter_unit {
            Some(MeterUnit::Imperial) => {
                format!("hundreds of cubic feet, each {} m³", self.reference.imperial_unit_m3)
            }
            _ => "m³".into(),
        };
        Some(format!("The readings: {sum} = {} {unit}.", grouped(counted)))
    }

    /// A schedule's own notes join the warning about its rates. An estimate's are part of its method.
    pub(super) fn warnings(&self, bill: &Bill, of_rates: Option<Warning>) -> Vec<Warning> {
        let own_notes = if bill.estimated { Vec::new() } else { distinct(self.of_schedules.clone()) };
        let sentences = Vec::from_iter(of_rates.map(|warning| warning.message).into_iter().chain(own_notes));
        let of_rates = (!sentences.is_empty()).then(|| WarningKind::Rates.says(sentences.join(" ")));
        let of_input = self.of_usage.iter().chain(&self.warnings).map(|text| WarningKind::Input.says(text));
        distinct(of_rates.into_iter().chain(of_input))
    }

    pub(super) fn method(&self, bill: &Bill) -> Vec<String> {
        let of_estimate = self.of_schedules.iter().filter(|_| bill.estimated);
        distinct(self.method.iter().chain(of_estimate).cloned())
    }

    /// The parts of the total, to the cent. The largest takes what their rounding leaves over.
    pub(super) fn parts(&self, total: Money, demand_name: &str) -> Result<Vec<Bar>, Overflow> {
        let mut amounts = Vec::new();
        let mut left = total;
        for &(kind, amount) in self.parts.iter().filter(|(_, amount)| !amount.is_zero()) {
            let amount = Money::round(amount)?;
            left = left - amount;
            amounts.push((part_name(kind, demand_name), amount));
        }
        if let Some((_, largest)) = amounts.iter_mut().max_by_key(|(_, amount)| *amount) {
            *largest += left;
        }
        Ok(amounts.into_iter().map(|(name, amount)| Bar::of_money(&name, amount, total)).collect())
    }
}
