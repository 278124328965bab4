//! Reads each field from text, checks its limits, and writes it back.

use gas_tariff_model::Error;
use gas_tariff_model::locale::Locale;
use gas_tariff_model::subject::Field;
use gas_tariff_model::value::text::trim;
use gas_tariff_model::value::words::{Unit, yes_or_no};
use gas_tariff_model::value::{Decimal, DecimalMark, GasUnit, Gigajoules, TariffYear, names, parse_date};

use super::{Fields, MAX_DAYS, MeterUnit, RatesOf, ReadDay, Request, RequestError, lists};
use crate::escalation::Cpi;

const MOST_SERVICES: u32 = 1_000_000;
const MOST_METER_FACTOR: u32 = 1000;
const MOST_DIALS: u32 = 12;
/// More than any schedule has services, or any estimate has years.
const MOST_PAIRS: usize = 1000;

impl Request {
    /// Reads one field, written the Australian way. Blank text changes nothing.
    pub fn set(&mut self, field: Field, text: &str) -> Result<(), Error> {
        self.set_in_locale(field, text, Locale::AUSTRALIAN)
    }

    /// Reads one field, written as `locale` says. Blank text changes nothing.
    #[inline]
    pub fn set_in_locale(&mut self, field: Field, text: &str, locale: Locale) -> Result<(), Error> {
        let text = trim(text);
        if text.is_empty() {
            return Ok(());
        }
        let date = || locale.read_date(field, text).map(Some);
        let gas = |unit| locale.read_gas(field, text, unit).map(Some);
        match field {
            Field::Network => text.clone_into(&mut self.network),
            Field::Tariff => text.clone_into(&mut self.tariff),
            Field::Zone => text.clone_into(&mut self.zone),
            Field::From => self.from = date()?,
            Field::To => self.to = date()?,
            Field::PreviousReadDate => self.previous_read_date = date()?,
            Field::CurrentReadDate => self.current_read_date = date()?,
            Field::ReadDay => self.read_day = Some(read_day(text)?),
            Field::Gj => self.gj = gas(GasUnit::Gj)?,
            Field::Mj => self.mj = gas(GasUnit::Mj)?,
            Field::DailyGj => self.daily_gj = Some(daily_gas(text, locale)?),
            Field::PreviousIndex => self.previous_index = Some(meter_index(field, text, locale)?),
            Field::CurrentIndex => self.current_index = Some(meter_index(field, text, locale)?),
            Field::HeatingValue => self.heating_value = Some(meter_factor(field, text, locale)?),
            Field::PressureFactor => self.pressure_factor = Some(meter_factor(field, text, locale)?),
            Field::Dials => self.dials = Some(whole_number(field, text, locale, 1, MOST_DIALS)?),
            Field::MeterUnit => self.meter_unit = Some(meter_unit(text)?),
            Field::Mdq => self.mdq = gas(GasUnit::Gj)?,
            Field::Mhq => self.mhq = gas(GasUnit::Gj)?,
            Field::Services => self.set_services(text, locale)?,
            Field::RatesOf => self.rates_of = Some(rates_of(text, locale)?),
            Field::Estimate => {
                self.estimate =
                    yes_or_no(text).ok_or_else(|| not_a_value(field, text, "Use true or false."))?
            }
            Field::Cpi => self.set_cpi(text, locale.mark)?,
        }
        Ok(())
    }

    /// The request as text that reads back to the same request.
    pub fn to_fields(&self) -> Fields {
        let mut fields = Fields::default();
        for &field in Field::ALL {
            fields.set(field, self.text_of(field));
        }
        fields
    }

    fn text_of(&self, field: Field) -> String {
        fn text(value: Option<impl ToString>) -> String {
            value.map_or_else(String::new, |value| value.to_string())
        }
        match field {
            Field::Network => self.network.clone(),
            Field::Tariff => self.tariff.clone(),
            Field::Zone => self.zone.clone(),
            Field::From => text(self.from),
            Field::To => text(self.to),
            Field::PreviousReadDate => text(self.previous_read_date),
            Field::CurrentReadDate => text(self.current_read_date),
            Field::ReadDay => text(self.read_day.map(ReadDay::word)),
            Field::Gj => text(self.gj),
            Field::Mj => text(self.mj.map(|gas| (gas.decimal() * Decimal::ONE_THOUSAND).normalize())),
            Field::DailyGj => {
                self.daily_gj.iter().flatten().map(ToString::to_string).collect::<Vec<_>>().join("\n")
            }
            Field::PreviousIndex => text(self.previous_index),
            Field::CurrentIndex => text(self.current_index),
            Field::HeatingValue => text(self.heating_value),
            Field::PressureFactor => text(self.pressure_factor),
            Field::Dials => text(self.dials),
            Field::MeterUnit => text(self.meter_unit.map(MeterUnit::word)),
            Field::Mdq => text(self.mdq),
            Field::Mhq => text(self.mhq),
            Field::Services => {
                lists::pairs_text(self.services.iter().map(|(name, count)| (name.clone(), count.to_string())))
            }
            Field::RatesOf => text(self.rates_of),
            Field::Estimate => text(self.estimate.then_some(true)),
            Field::Cpi => {
                lists::pairs_text(self.cpi.iter().map(|(year, cpi)| (year.to_string(), cpi.text())))
            }
        }
    }

    /// Reads how many times one service was done.
    pub fn add_service(&mut self, service: &str, count: &str, locale: Locale) -> Result<(), Error> {
        if self.services.iter().any(|(known, _)| names::same(known, service)) {
            return Err(RequestError::RepeatedService { name: service.into() }.into());
        }
        let count = whole_number(Field::Services, count, locale, 0, MOST_SERVICES)?;
        self.services.push((service.into(), count));
        Ok(())
    }

    fn set_services(&mut self, text: &str, locale: Locale) -> Result<(), Error> {
        self.services.clear();
        for (service, count) in filled_pairs(Field::Services, text)? {
            self.add_service(&service, &count, locale)?;
        }
        Ok(())
    }

    fn set_cpi(&mut self, text: &str, mark: DecimalMark) -> Result<(), Error> {
        self.cpi.clear();
        for (name, percent) in filled_pairs(Field::Cpi, text)? {
            let is_financial = |year: TariffYear| year == TariffYear::financial(year.period().from);
            match TariffYear::parse(&name) {
                Some(year) if is_financial(year) && self.cpi.iter().all(|(known, _)| *known != year) => {
                    self.cpi.push((year, Cpi::parse(&percent, mark)?));
                }
                _ => {
                    return Err(not_a_value(
                        Field::Cpi,
                        &name,
                        "Name each tariff year once, such as 2027-28.",
                    ));
                }
            }
        }
        Ok(())
    }
}

fn not_a_value(field: Field, text: &str, fix: &'static str) -> Error {
    RequestError::NotAValue { field, text: text.into(), fix }.into()
}

fn filled_pairs(field: Field, text: &str) -> Result<Vec<(String, String)>, Error> {
    let mut pairs = lists::pairs(field, text)?;
    if pairs.len() > MOST_PAIRS {
        return Err(RequestError::TooManyPairs { field }.into());
    }
    pairs.retain(|(_, value)| !value.trim().is_empty());
    Ok(pairs)
}

fn daily_gas(text: &str, locale: Locale) -> Result<Vec<Gigajoules>, Error> {
    let figures = lists::daily_figures(text, locale.mark)?;
    if figures.len() > MAX_DAYS as usize {
        return Err(RequestError::TooManyDays.into());
    }
    let read = |(at, figure): (usize, &String)| {
        let gas = locale.read_gas(Field::DailyGj, trim(figure), GasUnit::Gj);
        gas.map_err(|error| error.at(format_args!("Reading {}", at + 1)))
    };
    figures.iter().enumerate().map(read).collect()
}

fn whole_number(field: Field, text: &str, locale: Locale, least: u32, most: u32) -> Result<u32, Error> {
    let number = locale.read_number(field, text)?.normalize();
    match u32::try_from(number.mantissa()) {
        Ok(whole) if number.scale() == 0 && (least..=most).contains(&whole) => Ok(whole),
        _ => Err(RequestError::NotACount { field, text: text.into(), least, most }.into()),
    }
}

fn meter_factor(field: Field, text: &str, locale: Locale) -> Result<Decimal, Error> {
    let factor = locale.read_number(field, text)?;
    if factor <= Decimal::ZERO || factor > MOST_METER_FACTOR.into() {
        return Err(RequestError::FactorOutOfRange { field }.into());
    }
    Ok(factor)
}

fn meter_index(field: Field, text: &str, locale: Locale) -> Result<Decimal, Error> {
    let index = locale.read_number(field, text)?;
    if index < Decimal::ZERO || index >= 10_u64.pow(MOST_DIALS).into() {
        return Err(RequestError::IndexOutOfRange { field }.into());
    }
    Ok(index)
}

fn meter_unit(text: &str) -> Result<MeterUnit, Error> {
    match Unit::read(text) {
        Some(Unit::CubicMetres) => Ok(MeterUnit::Metric),
        Some(Unit::HundredCubicFeet) => Ok(MeterUnit::Imperial),
        _ => Err(not_a_value(Field::MeterUnit, text, "Use metric or imperial.")),
    }
}

fn read_day(text: &str) -> Result<ReadDay, Error> {
    let found = [ReadDay::Current, ReadDay::Previous].into_iter().find(|day| names::same(day.word(), text));
    found.ok_or_else(|| not_a_value(Field::ReadDay, text, "Use current or previous."))
}

fn rates_of(text: &str, locale: Locale) -> Result<RatesOf, Error> {
    if let Some(year) = TariffYear::parse(text) {
        return Ok(RatesOf::Year(year));
    }
    let day = parse_date(text, locale.dates);
    day.map(RatesOf::Day)
        .map_err(|_| not_a_value(Field::RatesOf, text, "Enter a tariff year, such as 2014-15."))
}
