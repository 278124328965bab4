//! A bill's dates and its gas.

use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;
use gas_tariff_model::value::{Exact, GasUnit, Gigajoules, Period};
use gas_tariff_pricing::billing::Note;
use gas_tariff_pricing::diagnostics::WarningKind;
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_retail::{RULES, Usage};

use super::Typed;
use super::reader::{Reader, date, invalid, number, without};

const METER: [Field; 4] =
    [Field::PreviousIndex, Field::CurrentIndex, Field::HeatingValue, Field::PressureFactor];

/// How many days the dates of a bill's form charge for, once both are there.
pub fn days_typed(typed: &Typed) -> Option<u32> {
    Some(Reader::new(typed).dates("")?.period().ok()?.days())
}

/// MJ, unless it is followed by another unit of energy.
pub(super) fn megajoules(text: &str) -> Result<Gigajoules, Error> {
    let mut request = Request::default();
    request.set(Field::Mj, text)?;
    Ok(request.mj.unwrap_or(Gigajoules::ZERO))
}

fn units(text: &str) -> Result<Gigajoules, Error> {
    let units = number(without(text, &["units", "unit", "kwh"]).unwrap_or(text))?;
    Gigajoules::new(Exact::from(units) * RULES.mj_in_a_unit.into(), GasUnit::Mj)
        .map_err(|why| invalid(format!("That quantity {}", why.explain())))
}

impl Reader<'_> {
    /// A request with only the dates of the boxes whose ids end in `row`.
    pub(super) fn dates(&mut self, row: &str) -> Option<Request> {
        let (from, to) =
            (self.required(&format!("from{row}"), date), self.required(&format!("to{row}"), date));
        let (from, to) = from.zip(to)?;
        let mut request = Request::default();
        if row.is_empty() && self.typed.has("read_dates") {
            (request.previous_read_date, request.current_read_date) = (Some(from), Some(to));
        } else {
            request.set_period(Period { from, to });
        }
        self.record(&format!("to{row}"), request.period()).map(|_| request)
    }

    /// A quantity in the bill's own unit.
    pub(super) fn quantity(&self) -> fn(&str) -> Result<Gigajoules, Error> {
        if self.typed.in_units() { units } else { megajoules }
    }

    /// A request with a bill's dates and its gas.
    pub(super) fn dates_and_gas(&mut self, catalogue: &Catalogue, is_home: bool) -> Option<Request> {
        let dates = self.dates("");
        let mut request = dates.clone().unwrap_or_default();
        match self.typed.get("gas_mode") {
            "meter" => self.meter(catalogue, &mut request)?,
            "units" => request.mj = Some(self.required("units", units)?),
            _ => request.mj = Some(self.required("mj", megajoules)?),
        }
        dates?;
        let usage = self.record("mj", Usage::of(catalogue, &request))?;
        self.warn_of_unlikely_gas(catalogue, usage.gj(), usage.period.days(), is_home);
        Some(request)
    }

    fn meter(&mut self, catalogue: &Catalogue, request: &mut Request) -> Option<()> {
        let read = METER.map(|field| self.required(field.name(), |text| request.set(field, text)));
        if read.contains(&None) {
            return None;
        }
        // The box for the dials is on screen only for a meter that seems to have passed zero.
        if request.current_index < request.previous_index {
            self.optional("dials", |text| request.set(Field::Dials, text));
        }
        let typical = &catalogue.typical;
        for (field, given, limits) in [
            (Field::HeatingValue, request.heating_value?, typical.heating_value),
            (Field::PressureFactor, request.pressure_factor?, typical.pressure_factor),
        ] {
            if given < limits[0].0 || given > limits[1].0 {
                self.warn(WarningKind::Input, Note::Unusual(field, limits).to_string());
            }
        }
        self.record("current_index", request.metered_gas(catalogue.reference())).map(|_| ())
    }

    pub(super) fn warn_of_unlikely_gas(
        &mut self,
        catalogue: &Catalogue,
        gj: Exact,
        days: u32,
        is_home: bool,
    ) {
        if is_home && catalogue.typical.is_much_for_a_home(gj, days) {
            self.warn(WarningKind::Input, Note::MuchForAHome.to_string());
        }
        if catalogue.typical.is_little(gj, days) {
            self.warn(WarningKind::Input, Note::LittleInMj.to_string());
        }
    }
}

impl Typed {
    /// Whether the meter's current reading is below its previous one.
    pub fn meter_is_backwards(&self) -> bool {
        let [previous, current] = ["previous_index", "current_index"].map(|id| number(self.get(id)).ok());
        current.is_some() && current < previous
    }
}
