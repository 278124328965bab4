//! Listens to a bill being priced, and sorts its notes into what must be seen and what can wait.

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
    /// Each kind of charge, and its amount including GST.
    parts: Vec<(&'static str, Exact)>,
    /// What the schedules say of themselves.
    of_schedules: Vec<String>,
    /// That the usage does not suit the site, in the most exact words listener.
    of_usage: Option<String>,
    warnings: Vec<String>,
    method: Vec<String>,
}

impl Observer for Listener<'_> {
    fn item(&mut self, item: &Item<'_>) {
        let name = match item.what {
            Priced::Service(_) => "Extra services",
            Priced::Row { charge, block, .. } => {
                self.units.learn(charge, block);
                match charge.on {
                    ChargedOn::Site => "Being connected",
                    ChargedOn::Gas => "Gas delivered",
                    ChargedOn::Mdq => "Daily capacity (MDQ)",
                    ChargedOn::Mhq => "Hourly capacity (MHQ)",
                    ChargedOn::Overrun => "Overruns",
                }
            }
        };
        let amount = self.reference.restate(item.amount, item.schedule.gst, GstBasis::Included);
        match self.parts.iter_mut().find(|(known, _)| *known == name) {
            Some((_, sum)) => *sum += amount,
            None => self.parts.push((name, amount)),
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
    pub fn new(reference: &'a Reference, request: &'a Request) -> Self {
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
    pub fn warnings(&self, bill: &Bill, of_rates: Option<Warning>) -> Vec<Warning> {
        let own_notes = if bill.estimated { Vec::new() } else { distinct(self.of_schedules.clone()) };
        let sentences = Vec::from_iter(of_rates.map(|warning| warning.message).into_iter().chain(own_notes));
        let of_rates = (!sentences.is_empty()).then(|| WarningKind::Rates.says(sentences.join(" ")));
        let of_input = self.of_usage.iter().chain(&self.warnings).map(|text| WarningKind::Input.says(text));
        distinct(of_rates.into_iter().chain(of_input))
    }

    pub fn method(&self, bill: &Bill) -> Vec<String> {
        let of_estimate = self.of_schedules.iter().filter(|_| bill.estimated);
        distinct(self.method.iter().chain(of_estimate).cloned())
    }

    /// The parts of the total, to the cent. The largest takes what their rounding leaves over.
    pub fn parts(&self, total: Money) -> Result<Vec<Bar>, Overflow> {
        let mut amounts = Vec::new();
        let mut left = total;
        for &(name, amount) in self.parts.iter().filter(|(_, amount)| !amount.is_zero()) {
            let amount = Money::round(amount)?;
            left = left - amount;
            amounts.push((name, amount));
        }
        if let Some((_, largest)) = amounts.iter_mut().max_by_key(|(_, amount)| *amount) {
            *largest += left;
        }
        Ok(amounts.into_iter().map(|(name, amount)| Bar::of_money(name, amount, total)).collect())
    }
}
