//! The gas in a row's cells, in the unit that the cell, its row or its header states.

use super::{ColumnsError, Role, Row};
use crate::Error;
use crate::files::cell::{Figure, ReadType, StatedUnit};
use crate::request::MeterUnit;
use crate::value::words::Unit;
use crate::value::{Decimal, Gigajoules};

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
    #[inline]
    pub(crate) fn amount_at(&self, at: usize) -> Result<Option<(Amount, Option<ReadType>)>, Error> {
        let text = self.cell(at);
        if text.is_empty() {
            return Ok(None);
        }
        let (role, spelling) = (self.layout.columns[at].role, self.layout.spelling);
        let figure = Figure::read(text);
        let amount = match figure.unit.or(self.unit_at(at)?).ok_or_else(|| self.not_energy(at))? {
            Unit::Energy(unit) => Amount::Energy(spelling.read_gas(role, figure.number, unit)?),
            Unit::CubicMetres => {
                Amount::Volume(spelling.read_number(role, figure.number)?, MeterUnit::Metric)
            }
            Unit::HundredCubicFeet => {
                Amount::Volume(spelling.read_number(role, figure.number)?, MeterUnit::Imperial)
            }
        };
        Ok(Some((amount, figure.read_type)))
    }

    fn not_energy(&self, at: usize) -> Error {
        ColumnsError::NotEnergy { role: self.layout.columns[at].role, text: self.cell(at).into() }.into()
    }

    /// What the row's column of units says, if it says anything.
    #[inline]
    pub(crate) fn stated_unit(&self) -> Option<StatedUnit> {
        Some(self.text(Role::Unit)).filter(|text| !text.is_empty()).map(StatedUnit::read)
    }

    #[inline]
    fn unit_at(&self, at: usize) -> Result<Option<Unit>, ColumnsError> {
        let column = &self.layout.columns[at];
        let in_header = self.layout.qualifiers[at].unit;
        let header = match column.role {
            Role::CubicMetres => {
                in_header.filter(|&unit| unit == Unit::HundredCubicFeet).or(Some(Unit::CubicMetres))
            }
            Role::Gas => in_header.or(column.unit.map(Unit::Energy)),
            _ => column.unit.map(Unit::Energy),
        };
        let Some(stated) = self.stated_unit() else { return Ok(header) };
        let is_of_another_column = match (column.role, stated) {
            (Role::Mdq | Role::Mhq, _) => true,
            (Role::CubicMetres, StatedUnit::Usable(Unit::Energy(_))) => self.layout.has_any(&Role::GAS),
            (_, StatedUnit::Usable(Unit::Energy(_))) | (Role::CubicMetres, _) => false,
            _ => self.layout.has_any(&[Role::CurrentIndex, Role::CubicMetres, Role::Mdq]),
        };
        match stated {
            StatedUnit::Usable(unit)
                if in_header.is_none() && matches!(column.role, Role::Gas | Role::EstimatedGas) =>
            {
                Ok(Some(unit))
            }
            _ if column.role == Role::Gas && in_header.is_none() => Ok(None),
            StatedUnit::Usable(unit)
                if header.is_none_or(|header| header == unit) && !is_of_another_column =>
            {
                Ok(Some(unit))
            }
            _ if is_of_another_column || stated == StatedUnit::Unknown => Ok(header),
            _ => Err(ColumnsError::TwoUnits { role: column.role, stated: self.text(Role::Unit).into() }),
        }
    }

    /// What the row's meter readings count, wherever that is said. `given` is from a column of its own.
    pub(crate) fn meter_unit(&self, given: Option<MeterUnit>) -> Result<Option<MeterUnit>, Error> {
        let mut units = Vec::from_iter(given);
        for at in [Role::PreviousIndex, Role::CurrentIndex]
            .into_iter()
            .filter_map(|role| self.layout.position(role))
        {
            for unit in
                [self.layout.qualifiers[at].unit, Figure::read(self.cell(at)).unit].into_iter().flatten()
            {
                units.push(
                    meter_unit(unit)
                        .ok_or_else(|| ColumnsError::NotAMeterUnit { text: self.cell(at).into() })?,
                );
            }
        }
        match self.stated_unit() {
            None | Some(StatedUnit::Unknown) => {}
            Some(StatedUnit::Usable(Unit::Energy(_))) if self.layout.has_any(&Role::GAS) => {}
            Some(StatedUnit::Usable(unit)) if meter_unit(unit).is_some() => units.extend(meter_unit(unit)),
            Some(_) => return Err(ColumnsError::NotAMeterUnit { text: self.text(Role::Unit).into() }.into()),
        }
        units.dedup();
        if units.len() > 1 { Err(ColumnsError::TwoMeterUnits.into()) } else { Ok(units.pop()) }
    }
}
