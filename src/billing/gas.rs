//! The gas of a request, and how much of it falls on any of its days.

use super::{Note, Observer};
use crate::request::{Field, MeterUnit};
use crate::tariff::Reference;
use crate::value::text::count;
use crate::value::{Decimal, Exact, GasUnit, Gigajoules, Number, Period};
use crate::{Error, ErrorCode, Request};

/// The gas of a whole period.
#[derive(Clone, Copy)]
pub(super) struct Gas<'a> {
    period: Period,
    /// The field that gave it.
    pub field: Field,
    pub total: Exact,
    pub daily: Option<&'a [Gigajoules]>,
}

impl<'a> Gas<'a> {
    #[inline]
    pub fn of(
        request: &'a Request,
        period: Period,
        reference: &Reference,
        observer: &mut impl Observer,
    ) -> Result<Option<Self>, Error> {
        let metered = request.previous_index.is_some() || request.current_index.is_some();
        let gas = |field, total: Exact, daily| Some(Self { period, field, total, daily });
        let gas = match (request.gj, request.mj, request.daily_gj.as_deref(), metered) {
            (None, None, None, false) => None,
            (Some(total), None, None, false) => gas(Field::Gj, total.into(), None),
            (None, Some(total), None, false) => gas(Field::Mj, total.into(), None),
            (None, None, Some(daily), false) if daily.len() == period.days() as usize => {
                gas(Field::DailyGj, sum(daily), Some(daily))
            }
            (None, None, Some(daily), false) => {
                let (readings, days) = (count(daily.len(), "reading"), count(period.days(), "day"));
                let message = format!(
                    "The period has {days}, but the daily gas has {readings}. Give one for each day, {period}."
                );
                return Err(Field::DailyGj.error(ErrorCode::WrongDayCount, message));
            }
            (None, None, None, true) => {
                gas(Field::CurrentIndex, metered_gas(request, reference, observer)?.into(), None)
            }
            (gj, mj, ..) => {
                let field = if gj.is_some() {
                    Field::Gj
                } else if mj.is_some() {
                    Field::Mj
                } else {
                    Field::DailyGj
                };
                let message = "The gas is given in more than one way. Keep one of gj, mj, daily_gj and the meter readings.";
                return Err(field.error(ErrorCode::ConflictingFields, message));
            }
        };
        if !metered {
            let given = [
                request.heating_value.is_some(),
                request.pressure_factor.is_some(),
                request.dials.is_some(),
                request.meter_unit.is_some(),
            ];
            for (&field, _) in Field::METER[2..].iter().zip(given).filter(|(_, given)| *given) {
                observer.note(Note::Unused(field));
            }
        }
        Ok(gas)
    }

    /// The readings of some of the period's days, if there are readings.
    pub fn readings(&self, days: Period) -> Option<&'a [Gigajoules]> {
        let start = usize::try_from(days.from.days_since(self.period.from)).ok()?;
        self.daily?.get(start..start + days.days() as usize)
    }

    /// The gas of some of the period's days: their own readings, or their share of the total.
    #[inline]
    pub fn during(&self, days: Period) -> Exact {
        if days == self.period {
            return self.total;
        }
        self.readings(days).map_or_else(|| self.total * Exact::ratio(days.days(), self.period.days()), sum)
    }
}

fn sum(daily: &[Gigajoules]) -> Exact {
    daily.iter().map(|&gas| Exact::from(gas)).sum()
}

/// Cubic metres × pressure factor × heating value, rounded once to a whole MJ.
pub fn metered_gas(
    request: &Request,
    reference: &Reference,
    observer: &mut impl Observer,
) -> Result<Gigajoules, Error> {
    let previous = request.previous_index.ok_or_else(|| Field::PreviousIndex.missing())?;
    let current = request.current_index.ok_or_else(|| Field::CurrentIndex.missing())?;
    let factor = |value: Option<Decimal>, field: Field| {
        value.ok_or_else(|| {
            field.error(
                ErrorCode::MissingField,
                format!("Give the {}. It is printed on the bill, near the readings.", field.label()),
            )
        })
    };
    let heating_value = factor(request.heating_value, Field::HeatingValue)?;
    let pressure_factor = factor(request.pressure_factor, Field::PressureFactor)?;

    let mut units = Exact::from(current) - previous.into();
    if let Some(dials) = request.dials {
        let full_turn = Exact::scaled(10_i128.saturating_pow(dials), 0);
        if Exact::from(previous.max(current)) >= full_turn {
            let message = format!(
                "A meter with {} cannot read {}. Check the readings and the dials.",
                count(dials, "dial"),
                Number(previous.max(current))
            );
            return Err(Field::Dials.error(ErrorCode::OutOfRange, message));
        }
        if current < previous {
            units += full_turn;
            observer.note(Note::Rollover);
        }
    } else if current < previous {
        let message = "The current reading is below the previous one. For a rollover past zero, give the number of dials. After a meter exchange, give the gas in MJ from the bill.";
        return Err(Field::CurrentIndex.error(ErrorCode::MeterBackwards, message));
    }

    let imperial = request.meter_unit == Some(MeterUnit::Imperial);
    let cubic_metres = if imperial { units * reference.imperial_unit_m3.into() } else { units };
    let megajoules =
        Exact::rounded_product(cubic_metres, Exact::from(pressure_factor) * heating_value.into())?;
    observer.note(Note::Metered { cubic_metres, pressure_factor, heating_value, megajoules });
    Gigajoules::new(Exact::scaled(megajoules, 0), GasUnit::Mj).map_err(|why| {
        Field::CurrentIndex
            .error(ErrorCode::OutOfRange, format!("The gas from these readings {}", why.explain()))
    })
}
