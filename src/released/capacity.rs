//! Superseded parts of [`crate::capacity`] and [`crate::compare`].

use super::report::{Report, Section};
use crate::capacity::error::CapacityError;
use crate::capacity::{Analysis, MeterData, Options};
use crate::compare::{Across, Comparison};

use crate::subject::Subject;
use crate::{Catalogue, Error};

/// The former name of [`MeterData`].
#[deprecated = "use `MeterData`"]
pub type Series = MeterData;

/// Reads one site's gas, in the default calendar's time zone.
#[cfg(feature = "files")]
#[deprecated = "use `files::intervals::read`"]
pub fn read_series(
    catalogue: &Catalogue,
    table: &mut super::table::Table<'_>,
    start_hour: u32,
    run: &super::table::Run<'_>,
) -> Result<Series, Error> {
    let gas_days = catalogue.gas_days("").starting_at(start_hour);
    crate::files::intervals::read(catalogue, table, &crate::Request::default(), &gas_days, run)
}

impl Options {
    /// Reads one option by its name. Blank text changes nothing.
    #[deprecated = "use `read`"]
    pub fn set(&mut self, name: &str, text: &str) -> Result<(), Error> {
        match Subject::named(name) {
            Subject::Setting(setting) => self.read(setting, text),
            _ if text.trim().is_empty() => Ok(()),
            _ => Err(Error::from(CapacityError::NotAnOption { name: name.into() }).naming(name.to_owned())),
        }
    }

    /// The hour at which the network's gas day starts, unless the user gave another.
    #[deprecated = "use `start_hour`, or else `Catalogue::gas_days`"]
    pub fn start_hour_for(&self, catalogue: &Catalogue, network: &str) -> u32 {
        self.start_hour.unwrap_or(catalogue.gas_days(network).start_hour(crate::value::Date::default()))
    }
}

impl Analysis {
    /// The analysis as a report.
    #[deprecated = "use `document`"]
    pub fn report(&self, series: &Series) -> Report {
        self.document(&Catalogue::shipped(), "", series).into()
    }
}

impl Comparison<'_> {
    /// The same usage in each year, zone or tariff.
    #[deprecated = "use `side_by_side`"]
    pub fn across(&mut self, across: Across) -> Result<Section, Error> {
        self.side_by_side(across).map(Section::from)
    }

    /// The bill against MDQ or gas.
    #[deprecated = "use `cost_curve`"]
    pub fn curve(&mut self) -> Result<Section, Error> {
        self.cost_curve().map(Section::from)
    }

    /// A year on each side of the line between the volume and demand classes.
    #[deprecated = "use `volume_against_demand`"]
    pub fn classes(&mut self, load_factor: u32) -> Result<Section, Error> {
        self.volume_against_demand(load_factor).map(Section::from)
    }
}
