//! Reads one field's text, and holds it to its limits.

use super::{Field, MAX_DAYS, MeterUnit, RatesOf, Request, Spelling, lists};
use crate::escalation::Cpi;
use crate::value::text::{grouped, quoted, trim};
use crate::value::{
    Date, DateOrder, Decimal, DecimalMark, GasUnit, Gigajoules, TariffYear, names, parse_date,
    parse_day_number, parse_number,
};
use crate::{Error, ErrorCode};

const MOST_SERVICES: u32 = 1_000_000;
const MOST_METER_FACTOR: u32 = 1000;
const MOST_DIALS: u32 = 12;
/// More named entries than any schedule has services, or any estimate has years.
const MOST_ENTRIES: usize = 1000;

impl Spelling {
    fn whole(self, field: Field, text: &str, least: u32, most: u32) -> Result<u32, Error> {
        let number = self.number(field.name(), text)?.normalize();
        let whole = u32::try_from(number.mantissa())
            .ok()
            .filter(|whole| number.scale() == 0 && (least..=most).contains(whole));
        whole.ok_or_else(|| {
            let message = format!(
                "{} is out of range. Give a whole number from {least} to {}.",
                quoted(text),
                grouped(most)
            );
            field.error(ErrorCode::OutOfRange, message)
        })
    }

    fn meter_factor(self, field: Field, text: &str) -> Result<Decimal, Error> {
        let factor = self.number(field.name(), text)?;
        if factor > Decimal::ZERO && factor <= MOST_METER_FACTOR.into() {
            return Ok(factor);
        }
        Err(field.error(
            ErrorCode::OutOfRange,
            format!("The {} must be above 0 and at most 1,000. Copy it from the bill.", field.label()),
        ))
    }

    fn index(self, field: Field, text: &str) -> Result<Decimal, Error> {
        let index = self.number(field.name(), text)?;
        if index >= Decimal::ZERO && index < 10_u64.pow(MOST_DIALS).into() {
            return Ok(index);
        }
        Err(field.error(
            ErrorCode::OutOfRange,
            format!("The {} must be 0 or more, with at most 12 dials. Copy it from the bill.", field.label()),
        ))
    }

    fn daily(self, text: &str) -> Result<Vec<Gigajoules>, Error> {
        let field = Field::DailyGj;
        let values = lists::values(field, text, self.mark)?;
        if values.len() > MAX_DAYS as usize {
            return Err(field.error(
                ErrorCode::OutOfRange,
                "There are more readings than the limit of 3,660 days. Split the period.",
            ));
        }
        let read = |(at, value): (usize, &String)| {
            let gas = self.gas(field.name(), trim(value), GasUnit::Gj);
            gas.map_err(|error| error.at(format_args!("Reading {}", at + 1)))
        };
        values.iter().enumerate().map(read).collect()
    }
}

fn invalid(field: Field, text: &str, mend: &str) -> Error {
    field.error(
        ErrorCode::InvalidValue,
        format!("{} is not a value of {}. {mend}", quoted(text), field.name()),
    )
}

fn entries(field: Field, text: &str) -> Result<impl Iterator<Item = (String, String)>, Error> {
    let entries = lists::pairs(field, text)?;
    if entries.len() > MOST_ENTRIES {
        return Err(
            field.error(ErrorCode::OutOfRange, "There are more than 1,000 entries. Give each one once.")
        );
    }
    Ok(entries.into_iter().filter(|(_, value)| !value.trim().is_empty()))
}

fn one_of(text: &str, words: &[&str]) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(text))
}

impl Request {
    /// Reads one field, written the Australian way. Blank text changes nothing.
    pub fn set(&mut self, field: Field, text: &str) -> Result<(), Error> {
        self.set_spelled(field, text, Spelling::AUSTRALIAN)
    }

    /// Reads one field, written as `spelling` says. Blank text changes nothing.
    #[inline]
    pub fn set_spelled(&mut self, field: Field, text: &str, spelling: Spelling) -> Result<(), Error> {
        let (text, name) = (trim(text), field.name());
        if text.is_empty() {
            return Ok(());
        }
        match field {
            Field::Network => text.clone_into(&mut self.network),
            Field::Tariff => text.clone_into(&mut self.tariff),
            Field::Zone => text.clone_into(&mut self.zone),
            Field::From => self.from = Some(spelling.date(name, text)?),
            Field::To => self.to = Some(spelling.date(name, text)?),
            Field::PreviousReadDate => self.previous_read_date = Some(spelling.date(name, text)?),
            Field::CurrentReadDate => self.current_read_date = Some(spelling.date(name, text)?),
            Field::Gj => self.gj = Some(spelling.gas(name, text, GasUnit::Gj)?),
            Field::Mj => self.mj = Some(spelling.gas(name, text, GasUnit::Mj)?),
            Field::Mdq => self.mdq = Some(spelling.gas(name, text, GasUnit::Gj)?),
            Field::Mhq => self.mhq = Some(spelling.gas(name, text, GasUnit::Gj)?),
            Field::DailyGj => self.daily_gj = Some(spelling.daily(text)?),
            Field::PreviousIndex => self.previous_index = Some(spelling.index(field, text)?),
            Field::CurrentIndex => self.current_index = Some(spelling.index(field, text)?),
            Field::HeatingValue => self.heating_value = Some(spelling.meter_factor(field, text)?),
            Field::PressureFactor => self.pressure_factor = Some(spelling.meter_factor(field, text)?),
            Field::Dials => self.dials = Some(spelling.whole(field, text, 1, MOST_DIALS)?),
            Field::MeterUnit if one_of(text, &["metric", "m", "m3"]) => {
                self.meter_unit = Some(MeterUnit::Metric)
            }
            Field::MeterUnit if one_of(text, &["imperial", "i"]) => {
                self.meter_unit = Some(MeterUnit::Imperial)
            }
            Field::MeterUnit => return Err(invalid(field, text, "Use metric or imperial.")),
            Field::Estimate if one_of(text, &["true", "yes", "y", "1"]) => self.estimate = true,
            Field::Estimate if one_of(text, &["false", "no", "n", "0"]) => self.estimate = false,
            Field::Estimate => return Err(invalid(field, text, "Use true or false.")),
            Field::RatesOf => {
                let year = TariffYear::parse(text).map(RatesOf::Year);
                let choice = year.or_else(|| parse_date(text, spelling.dates).ok().map(RatesOf::Day));
                self.rates_of =
                    Some(choice.ok_or_else(|| invalid(field, text, "Give a tariff year, such as 2014-15."))?);
            }
            Field::Services => {
                self.services.clear();
                for (service, count) in entries(field, text)? {
                    self.add_service(&service, &count, spelling)?;
                }
            }
            Field::Cpi => self.set_cpi(text, spelling.mark)?,
        }
        Ok(())
    }

    /// Reads how many times one service was done.
    pub fn add_service(&mut self, service: &str, count: &str, spelling: Spelling) -> Result<(), Error> {
        if self.services.iter().any(|(known, _)| names::same(known, service)) {
            let message = format!("The service {} is given twice. Give one count for it.", quoted(service));
            return Err(Field::Services.error(ErrorCode::ConflictingFields, message));
        }
        self.services.push((service.into(), spelling.whole(Field::Services, count, 0, MOST_SERVICES)?));
        Ok(())
    }

    fn set_cpi(&mut self, text: &str, mark: DecimalMark) -> Result<(), Error> {
        self.cpi.clear();
        for (name, percent) in entries(Field::Cpi, text)? {
            let year =
                TariffYear::parse(&name).filter(|year| *year == TariffYear::financial(year.period().from));
            let year = year.filter(|year| self.cpi.iter().all(|(known, _)| known != year));
            let year = year
                .ok_or_else(|| invalid(Field::Cpi, &name, "Name each tariff year once, such as 2027-28."))?;
            self.cpi.push((year, Cpi::parse(&percent, mark)?));
        }
        Ok(())
    }
}
