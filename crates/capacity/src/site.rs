//! The site that is being analysed.

use gas_tariff_model::tariff::{AccessArrangement, Network};
use gas_tariff_model::value::{Date, Period};
use gas_tariff_pricing::Catalogue;

use super::{MeterData, Options};

pub(super) struct Site<'a> {
    pub catalogue: &'a Catalogue,
    pub network: &'a Network,
    pub data: &'a MeterData,
    /// From the first day with data to the last.
    pub period: Period,
    pub options: &'a Options,
}

impl Site<'_> {
    /// The arrangement whose rules apply on a day.
    pub fn arrangement(&self, date: Date) -> Option<&AccessArrangement> {
        self.catalogue.arrangement_near(&self.network.id, date)
    }
}
