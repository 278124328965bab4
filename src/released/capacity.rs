//! Superseded parts of [`crate::capacity`] and [`crate::compare`].

use super::report::{Report, Section};
use crate::Error;
use crate::capacity::{Analysis, Series};
use crate::compare::{Across, Comparison};
#[cfg(feature = "files")]
pub use crate::files::intervals::read_series;

impl Analysis {
    /// The analysis as a report.
    #[deprecated = "use `document`"]
    pub fn report(&self, series: &Series) -> Report {
        self.document(series).into()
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
