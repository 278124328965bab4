//! The gas in a row's cells, in the unit that the cell, its row or its header states.

use gas_tariff_model::Error;
use gas_tariff_model::value::words::{Unit, is_among};
use gas_tariff_model::value::{Decimal, Gigajoules};
use gas_tariff_pricing::request::MeterUnit;

use super::{ReadError, Row};
use crate::cell::{Figure, Rate, ReadType, StatedUnit};
use crate::{Purpose, Role, RowAnswer};

/// Headers of a second figure for the gas, which a column of units may describe.
const QUANTITIES: &str = "volume vol gasvolume meteredvolume quantity qty";
/// How a negative figure is written: -5, 5- or (5).
const MINUS_MARKS: [char; 4] = ['-', '−', '(', ')'];

/// Gas, as a cell gives it.
#[derive(Clone, Copy)]
pub(crate) enum Amount {
    Energy(Gigajoules),
    Volume(Decimal, MeterUnit),
}

fn meter_unit(unit: Unit) -> Option<MeterUnit> {
    match unit {
        Unit::CubicMetres => Some(MeterUnit::Metric),
        Unit::HundredCubicFeet => Some(MeterUnit::Imperial),
        Unit::Energy(_) => None,
    }
}

impl Row<'_> {
    /// The gas in a column, if the cell has any, in the unit that the cell, its row or its header states.
    #[inline]
    pub fn gas_at(&self, at: usize) -> Result<Option<Gigajoules>, Error> {
        match self.amount_at(at)? {
            Some((Amount::Energy(gas), _)) => Ok(Some(gas)),
            Some((Amount::Volume(..), _)) => Err(self.not_energy(at)),
            None => Ok(None),
        }
    }

    /// The same, where a volume will do, with any mark of how it was read.
    #[inline(always)]
    pub(crate) fn amount_at(&self, at: usize) -> Result<Option<(Amount, Option<ReadType>)>, Error> {
        let mut text = self.cell(at);
        if text.is_empty() {
            return Ok(None);
        } else if self.has_negative_gas(at) {
            text = text.trim_matches(MINUS_MARKS);
        }
        let (role, locale) = (self.mapping.columns[at].role, self.locale_at(at));
        let figure = Figure::read(text);
        let chosen = match self.mapping.answer(self.number) {
            Some(RowAnswer::In(unit)) if !matches!(role, Role::Mdq | Role::Mhq) => Some(Unit::Energy(unit)),
            _ => None,
        };
        let amount = match chosen.or(figure.unit).or(self.unit_at(at)?).ok_or_else(|| self.not_energy(at))? {
            Unit::Energy(unit) => Amount::Energy(locale.read_gas(role, figure.number, unit)?),
            Unit::CubicMetres => Amount::Volume(locale.read_number(role, figure.number)?, MeterUnit::Metric),
            Unit::HundredCubicFeet => {
                Amount::Volume(locale.read_number(role, figure.number)?, MeterUnit::Imperial)
            }
        };
        Ok(Some((amount, figure.read_type)))
    }

    /// On an invoice, negative gas is gas that is credited. Its amount is read without the sign.
    #[inline]
    pub(crate) fn has_negative_gas(&self, at: usize) -> bool {
        let is_gas = |role| Role::GAS.contains(&role) || matches!(role, Role::Mdq | Role::Mhq);
        self.mapping.purpose == Purpose::Invoice
            && is_gas(self.mapping.columns[at].role)
            && (self.cell(at).starts_with(MINUS_MARKS) || self.cell(at).ends_with('-'))
    }

    fn not_energy(&self, at: usize) -> Error {
        ReadError::NotEnergy { role: self.mapping.columns[at].role, text: self.cell(at).into() }.into()
    }

    /// What the row's column of units says, if anything. A lone letter is the market's code for a meter
    /// only beside readings; elsewhere it may be a flat's.
    #[inline]
    pub fn stated_unit(&self) -> Option<StatedUnit> {
        match self.text(Role::Unit) {
            "" => None,
            text if text.len() == 1 && !self.mapping.has_any(&[Role::CurrentIndex]) => {
                Some(StatedUnit::Unknown)
            }
            text => Some(StatedUnit::read(text)),
        }
    }

    /// A unit in the header stands, and the row's must not contradict it. Without one, the row's unit
    /// stands, and only a row that has none takes the user's.
    #[inline]
    fn unit_at(&self, at: usize) -> Result<Option<Unit>, ReadError> {
        let column = &self.mapping.columns[at];
        let in_header = match (column.role, self.mapping.qualifiers[at].unit) {
            (Role::CubicMetres, Some(Unit::HundredCubicFeet)) => Some(Unit::HundredCubicFeet),
            (Role::CubicMetres, _) => Some(Unit::CubicMetres),
            (Role::Gas | Role::EstimatedGas | Role::SiteGas, unit) => unit,
            _ => column.unit.map(Unit::Energy),
        };
        let stated = || self.text(Role::Unit).into();
        match (in_header, self.stated_unit()) {
            (_, None) => Ok(in_header.or(column.unit.map(Unit::Energy))),
            (None, Some(StatedUnit::Usable(unit))) => Ok(Some(unit)),
            (None, Some(_)) => Err(ReadError::NotAUnit { stated: stated() }),
            (Some(header), Some(unit)) if self.contradicts(column.role, header, unit) => {
                Err(ReadError::TwoUnits { role: column.role, stated: stated() })
            }
            (Some(_), Some(_)) => Ok(in_header),
        }
    }

    /// The row's unit may be that of another column, such as its readings, its MDQ or a volume before it.
    fn contradicts(&self, role: Role, header: Unit, stated: StatedUnit) -> bool {
        let others: &[Role] = match (role, stated) {
            (Role::Mdq | Role::Mhq, _) | (_, StatedUnit::Unknown) => return false,
            (Role::CubicMetres, StatedUnit::Usable(Unit::Energy(_))) => &Role::GAS,
            (Role::CubicMetres, _) | (_, StatedUnit::Usable(Unit::Energy(_))) => &[],
            _ => &[Role::CurrentIndex, Role::CubicMetres, Role::Mdq],
        };
        let before_unit = self.mapping.position(Role::Unit).and_then(|at| at.checked_sub(1));
        let is_unused_quantity = |at: usize| {
            let column = &self.mapping.columns[at];
            column.role == Role::Ignore
                && is_among(&column.name, QUANTITIES)
                && self.cell(at).starts_with(|c: char| c.is_ascii_digit())
        };
        let is_of_another = || self.mapping.has_any(others) || before_unit.is_some_and(is_unused_quantity);
        // In interval data, "GJ/h" is each row's GJ. The rows' length is checked once they are all read.
        let is_per_interval = || {
            self.mapping.purpose == Purpose::Intervals
                && Rate::read(self.text(Role::Unit)).is_some_and(|(unit, _)| unit == header)
        };
        stated != StatedUnit::Usable(header) && !is_of_another() && !is_per_interval()
    }

    /// What the row's meter readings count, wherever that is said. `given` is from a column of its own.
    pub(crate) fn meter_unit(&self, given: Option<MeterUnit>) -> Result<Option<MeterUnit>, Error> {
        let mut units = Vec::from_iter(given);
        for at in [Role::PreviousIndex, Role::CurrentIndex]
            .into_iter()
            .filter_map(|role| self.mapping.position(role))
        {
            for unit in
                [self.mapping.qualifiers[at].unit, Figure::read(self.cell(at)).unit].into_iter().flatten()
            {
                units.push(
                    meter_unit(unit)
                        .ok_or_else(|| ReadError::NotAMeterUnit { text: self.cell(at).into() })?,
                );
            }
        }
        match self.stated_unit() {
            None | Some(StatedUnit::Unknown) => {}
            Some(StatedUnit::Usable(Unit::Energy(_))) if self.mapping.has_any(&Role::GAS) => {}
            Some(StatedUnit::Usable(unit)) if meter_unit(unit).is_some() => units.extend(meter_unit(unit)),
            Some(_) => return Err(ReadError::NotAMeterUnit { text: self.text(Role::Unit).into() }.into()),
        }
        units.dedup();
        if units.len() > 1 { Err(ReadError::TwoMeterUnits.into()) } else { Ok(units.pop()) }
    }
}
