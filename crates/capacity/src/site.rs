//! The site that is being analysed.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::{AccessArrangement, ChargedOn, Class, Network, Tariff};
use gas_tariff_model::value::{Date, Period};
use gas_tariff_pricing::{Catalogue, Request};

use super::{CapacityOptions, MeterData};
use crate::error::{CapacityError, MOST_YEARS};

pub(super) struct Site<'a> {
    pub catalogue: &'a Catalogue,
    pub network: &'a Network,
    pub data: &'a MeterData,
    /// From the first day with data to the last.
    pub period: Period,
    pub options: &'a CapacityOptions,
}

impl<'a> Site<'a> {
    pub fn new(
        catalogue: &'a Catalogue,
        data: &'a MeterData,
        request: &Request,
        options: &'a CapacityOptions,
    ) -> Result<Self, Error> {
        let network = catalogue.network(&request.network)?;
        let period = data.period()?;
        if period.days() > MOST_YEARS * 366 {
            return Err(CapacityError::TooLong { period }.into());
        }
        Ok(Self { catalogue, network, data, period, options })
    }

    /// The arrangement whose rules apply on a day.
    pub fn arrangement(&self, date: Date) -> Option<&AccessArrangement> {
        self.catalogue.arrangement_near(&self.network.id, date)
    }

    /// The tariffs of all its network's schedules.
    pub fn tariffs(&self) -> impl Iterator<Item = &Tariff> {
        self.catalogue.schedules_of(self.network).flat_map(|entry| &entry.schedule.tariffs)
    }

    pub fn class_called(&self, tariff: &str) -> Option<&Class> {
        self.network.classes.iter().find(|class| self.network.means_tariff(tariff, &class.tariff))
    }

    pub fn charges(&self, class: &Class, on: ChargedOn) -> bool {
        self.tariffs().any(|tariff| tariff.id == class.tariff && tariff.charges_on(on))
    }
}
