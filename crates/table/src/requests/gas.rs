//! A row's gas: its energy, or else its meter readings, its volume or its estimate, in that order.

use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::{Class, Network};
use gas_tariff_model::value::text::grouped;
use gas_tariff_model::value::{Decimal, Exact, Gigajoules};
use gas_tariff_pricing::request::MeterUnit;
use gas_tariff_pricing::{Catalogue, Request};

use super::{RowError, RowReader};
use crate::cell::{Figure, ReadType, StatedUnit};
use crate::read::Amount;
use crate::{Role, Row};

/// A shorter row is allowed a month's gas, as single days vary far more than months do.
const SHORTEST_BILL: u32 = 28;
/// A site's busiest month can come to nearly twice its tariff's yearly limit, day for day.
const TIMES_THE_LIMIT: u32 = 2;

impl RowReader<'_> {
    /// The most gas for each day that a site of each class is likely to use, in billionths of a GJ.
    pub(super) fn daily_limits(catalogue: &Catalogue) -> Vec<(&Network, &Class, u64)> {
        let limit = |class: &Class| {
            let daily = match class.below_gj {
                _ if class.domestic => catalogue.typical.home_gj_a_day.into(),
                yearly => Exact::from(yearly?) * Exact::ratio(TIMES_THE_LIMIT, 365),
            };
            u64::try_from(daily.round_to_units(9).ok()?).ok()
        };
        let classes = catalogue
            .networks()
            .iter()
            .flat_map(|network| network.classes.iter().map(move |class| (network, class)));
        classes.filter_map(|(network, class)| Some((network, class, limit(class)?))).collect()
    }

    /// Whether so much gas in so many days is far more than the tariff of the row last read is for.
    #[inline]
    pub fn is_far_too_much(&self, billionths: u64, days: u32) -> bool {
        let Request { network: name, tariff, mdq, .. } = &self.request;
        let is_meant = |&(network, class, limit): &(&Network, &Class, u64)| {
            billionths > limit.saturating_mul(days.max(SHORTEST_BILL).into())
                && network.is_called(name)
                && network.means_tariff(tariff, &class.tariff)
        };
        mdq.is_none() && self.limits.iter().any(is_meant)
    }

    #[inline]
    pub(super) fn read_gas(&mut self, row: &Row<'_>) -> Result<(), Error> {
        let mut energy = None;
        let mut volume = None;
        for index in 0..self.gas.len() {
            match (self.amount(row, self.gas[index])?, energy) {
                (Some(Amount::Energy(second)), Some(first)) if first != second => {
                    return Err(RowError::TwoQuantities { first, second }.into());
                }
                (Some(Amount::Energy(gas)), _) => energy = Some(gas),
                (Some(other), _) => volume = Some(other),
                (None, _) => {}
            }
        }
        match energy {
            Some(energy) => self.take_energy(row, energy),
            None => self.read_without_energy(row, volume)?,
        }
        if row.stated_unit() == Some(StatedUnit::Unknown) && self.request.has_indexes() {
            self.unknown_value(row, Role::Unit, "a unit of gas");
        }
        Ok(())
    }

    #[inline]
    fn amount(&mut self, row: &Row<'_>, at: usize) -> Result<Option<Amount>, Error> {
        let Some((amount, read_type)) = row.amount_at(at)? else { return Ok(None) };
        self.read_type = read_type.or(self.read_type);
        Ok(Some(amount))
    }

    fn amount_of(&mut self, row: &Row<'_>, role: Role) -> Result<Option<Amount>, Error> {
        row.mapping.position(role).map_or(Ok(None), |at| self.amount(row, at))
    }

    /// The energy is what is billed. Readings or a volume beside it only cross-check it.
    #[inline]
    fn take_energy(&mut self, row: &Row<'_>, energy: Gigajoules) {
        if !self.meter.is_empty() {
            if self.read_meter(row).and_then(|()| self.read_volume(row, None)).is_ok() {
                self.cross_check(row, energy);
            }
            self.request.clear_meter();
        }
        self.request.gj = Some(energy);
        self.request.mj = None;
        if energy == Gigajoules::ZERO
            && let Some(at) = row.mapping.position(Role::EstimatedGas)
            && matches!(row.gas_at(at), Ok(Some(estimate)) if estimate != energy)
        {
            self.note(
                "The gas is 0, so its estimate is not used. If there was no read, leave the gas blank.",
            );
            let text = format!(
                "Row {} has 0 gas beside an estimate, which is used only where the gas is blank: was \
                 no gas used?",
                row.name()
            );
            self.doubt_row(row, text, "No gas was used");
        }
    }

    fn read_without_energy(&mut self, row: &Row<'_>, volume: Option<Amount>) -> Result<(), Error> {
        self.read_meter(row)?;
        self.read_volume(row, volume)?;
        if self.request.has_indexes() || self.request.gj.is_some() || self.request.daily_gj.is_some() {
            return Ok(());
        }
        if let Some(estimate) = self.amount_of(row, Role::EstimatedGas)? {
            self.take_amount(estimate)?;
            self.read_type = Some(ReadType::Estimated);
        }
        Ok(())
    }

    /// Takes the row's volume, unless it has both meter readings.
    fn read_volume(&mut self, row: &Row<'_>, found: Option<Amount>) -> Result<(), Error> {
        if self.request.previous_index.is_some() && self.request.current_index.is_some() {
            return Ok(());
        }
        let volume = if found.is_some() { found } else { self.amount_of(row, Role::CubicMetres)? };
        volume.map_or(Ok(()), |volume| self.take_amount(volume))
    }

    /// A volume is priced as a meter that has run that far from zero.
    fn take_amount(&mut self, amount: Amount) -> Result<(), Error> {
        let request = &mut self.request;
        match amount {
            Amount::Energy(gas) => {
                request.clear_gas();
                request.gj = Some(gas);
            }
            Amount::Volume(volume, _) if volume < Decimal::ZERO => {
                return Err(RowError::NegativeVolume.into());
            }
            Amount::Volume(volume, unit) => {
                request.previous_index = Some(Decimal::ZERO);
                request.current_index = Some(volume);
                request.dials = None;
                request.meter_unit = Some(unit).filter(|&unit| unit == MeterUnit::Imperial);
                self.is_volume = true;
            }
        }
        Ok(())
    }

    fn read_meter(&mut self, row: &Row<'_>) -> Result<(), Error> {
        for &(at, field) in &self.meter {
            let mut text = row.cell(at);
            if matches!(field, Field::PreviousIndex | Field::CurrentIndex) {
                let figure = Figure::read(text);
                text = figure.number;
                self.read_type = figure.read_type.filter(|_| field == Field::CurrentIndex).or(self.read_type);
            }
            self.request.set_in_locale(field, text, row.locale_at(at))?;
        }
        self.reading = self.request.current_index;
        if self.reading.is_some() && row.text(Role::PreviousIndex).is_empty() {
            self.request.previous_index = self.reading_before.or(self.request.previous_index);
        }
        if self.request.has_indexes() {
            let given = self.request.meter_unit.filter(|_| !row.text(Role::MeterUnit).is_empty());
            self.request.meter_unit = row.meter_unit(given)?.or(self.request.meter_unit);
        }
        Ok(())
    }

    fn cross_check(&mut self, row: &Row<'_>, energy: Gigajoules) {
        let request = &mut self.request;
        let Some((previous, current)) = request.previous_index.zip(request.current_index) else { return };
        if current < previous && request.dials.is_none() {
            request.dials = Some(previous.trunc().mantissa().max(1).ilog10() + 1);
        }
        let Ok(metered) = request.metered(self.catalogue.reference()) else { return };
        // Market files round the volume to a whole cubic metre on the way, so allow for one.
        let slack = Exact::from(metered.heating_value) * metered.pressure_factor.into() / 1000.into();
        if (Exact::from(metered.gas) - energy.into()).abs() > slack {
            let source = if self.is_volume { "volume gives" } else { "meter readings give" };
            self.note(format_args!(
                "The {source} {} GJ, but the row is priced on the energy column's {} GJ.",
                grouped(metered.gas),
                grouped(energy)
            ));
            // The energy is what is billed, and a heating value that is a little out explains a small
            // difference.
            let (low, high) = (Exact::from(metered.gas.min(energy)), Exact::from(metered.gas.max(energy)));
            if high > low * 2.into() + slack {
                let (name, metered, energy) = (row.name(), grouped(metered.gas), grouped(energy));
                let text = format!(
                    "In row {name} the {source} {metered} GJ, but the energy column says {energy} \
                     GJ: is that right?"
                );
                self.doubt_row(row, text, &format!("Use {energy} GJ"));
            }
        }
    }
}
