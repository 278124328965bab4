//! The gas of a request, and how much of it falls on any of its days.

use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::Reference;
use gas_tariff_model::value::{Decimal, Exact, GasUnit, Gigajoules, Period};

use super::{MeterUnit, Request, RequestError};

/// The gas of a period, however it was given.
#[derive(Clone, Copy)]
pub struct Gas<'a> {
    /// The days on which it was used.
    pub period: Period,
    /// The field that gave it.
    pub field: Field,
    /// All of it, in GJ.
    pub total: Exact,
    /// Each day's, if that was given.
    pub daily: Option<&'a [Gigajoules]>,
}

/// How a meter's readings became energy.
pub struct Metered {
    /// True if the meter passed zero between the readings.
    pub rolled_over: bool,
    /// The volume between the readings.
    pub cubic_metres: Exact,
    /// Corrects that volume to standard pressure.
    pub pressure_factor: Decimal,
    /// MJ per cubic metre.
    pub heating_value: Decimal,
    /// The product of those three, rounded to a whole MJ.
    pub megajoules: i128,
    /// The same energy in GJ.
    pub gas: Gigajoules,
}

impl<'a> Gas<'a> {
    /// The gas of each of some of the period's days, if that was given.
    pub(crate) fn daily_in(&self, days: Period) -> Option<&'a [Gigajoules]> {
        let start = usize::try_from(days.from.days_since(self.period.from)).ok()?;
        self.daily?.get(start..start + days.days() as usize)
    }

    /// The gas of some of the period's days: their own, or their share of the total.
    #[inline]
    pub fn during(&self, days: Period) -> Exact {
        if days == self.period {
            return self.total;
        }
        match self.daily_in(days) {
            Some(daily) => sum(daily),
            None => self.total * Exact::ratio(days.days(), self.period.days()),
        }
    }

    /// Each day's gas above the MDQ when a total is spread evenly, and whether the real overrun could be
    /// more. It is absent if the total neither proves an overrun nor rules one out.
    #[inline]
    pub(crate) fn even_overrun(&self, mdq: Exact) -> Option<(Exact, bool)> {
        let days = self.period.days();
        if self.total <= mdq {
            Some((Exact::ZERO, false))
        } else if self.total > mdq * days.into() {
            Some((self.total / days.into() - mdq, days > 1 && !mdq.is_zero()))
        } else {
            None
        }
    }

    /// So many GJ, shared evenly between some days.
    pub fn even(period: Period, total: Exact) -> Self {
        Self { period, field: Field::Mj, total, daily: None }
    }

    /// The gas of some of the period's days, as that of a period of its own.
    pub fn narrowed_to(&self, days: Period) -> Self {
        Self { period: days, field: self.field, total: self.during(days), daily: self.daily_in(days) }
    }
}

fn sum(daily: &[Gigajoules]) -> Exact {
    daily.iter().map(|&gas| Exact::from(gas)).sum()
}

impl Request {
    /// The gas of the request's period, if any is given. `explain` is told the working of a meter's.
    #[inline]
    pub fn gas(
        &self,
        period: Period,
        reference: &Reference,
        explain: impl FnOnce(&Metered),
    ) -> Result<Option<Gas<'_>>, Error> {
        let daily = self.daily_gj.as_deref();
        let conflict = |field| Err(RequestError::GasInTwoWays { field }.into());
        let (field, total) = match (self.gj, self.mj, daily, self.has_indexes()) {
            (None, None, None, false) => return Ok(None),
            (Some(total), None, None, false) => (Field::Gj, total.into()),
            (None, Some(total), None, false) => (Field::Mj, total.into()),
            (None, None, Some(daily), false) if daily.len() != period.days() as usize => {
                return Err(RequestError::NotOneADay { period, given: daily.len() }.into());
            }
            (None, None, Some(daily), false) => (Field::DailyGj, sum(daily)),
            (None, None, None, true) => {
                let metered = self.metered(reference)?;
                explain(&metered);
                (Field::CurrentIndex, metered.gas.into())
            }
            (Some(_), ..) => return conflict(Field::Gj),
            (None, Some(_), ..) => return conflict(Field::Mj),
            (None, None, Some(_), true) => return conflict(Field::DailyGj),
        };
        Ok(Some(Gas { period, field, total, daily }))
    }

    /// Whether the request has either meter reading.
    #[inline]
    pub fn has_indexes(&self) -> bool {
        self.previous_index.is_some() || self.current_index.is_some()
    }

    /// Cubic metres × pressure factor × heating value, rounded once to a whole MJ.
    pub fn metered_gas(&self, reference: &Reference) -> Result<Gigajoules, Error> {
        Ok(self.metered(reference)?.gas)
    }

    /// The gas from the meter readings, with its working.
    pub fn metered(&self, reference: &Reference) -> Result<Metered, Error> {
        use RequestError::{Missing, MissingFactor};
        let previous = self.previous_index.ok_or(Missing { field: Field::PreviousIndex })?;
        let current = self.current_index.ok_or(Missing { field: Field::CurrentIndex })?;
        let heating_value = self.heating_value.ok_or(MissingFactor { field: Field::HeatingValue })?;
        let pressure_factor = self.pressure_factor.ok_or(MissingFactor { field: Field::PressureFactor })?;

        let rolled_over = current < previous;
        let mut units = Exact::from(current) - previous.into();
        if let Some(dials) = self.dials {
            let full_turn = Exact::scaled(10_i128.saturating_pow(dials), 0);
            let index = previous.max(current);
            if Exact::from(index) >= full_turn {
                return Err(RequestError::TooFewDials { dials, index }.into());
            }
            if rolled_over {
                units += full_turn;
            }
        } else if rolled_over {
            return Err(RequestError::MeterBackwards.into());
        }

        let cubic_metres = match self.meter_unit {
            Some(MeterUnit::Imperial) => units * reference.imperial_unit_m3.into(),
            Some(MeterUnit::Metric) | None => units,
        };
        let energy_per_cubic_metre = Exact::from(pressure_factor) * heating_value.into();
        let megajoules = Exact::rounded_product(cubic_metres, energy_per_cubic_metre)?;
        let gas = Gigajoules::new(Exact::scaled(megajoules, 0), GasUnit::Mj)
            .map_err(|why| RequestError::MeteredOutOfRange { why })?;
        Ok(Metered { rolled_over, cubic_metres, pressure_factor, heating_value, megajoules, gas })
    }

    /// Forgets every way of giving the gas.
    pub fn clear_gas(&mut self) {
        self.gj = None;
        self.mj = None;
        self.daily_gj = None;
        self.clear_meter();
    }

    /// Forgets the meter's indexes and factors.
    pub fn clear_meter(&mut self) {
        self.previous_index = None;
        self.current_index = None;
        self.heating_value = None;
        self.pressure_factor = None;
        self.dials = None;
        self.meter_unit = None;
    }
}
