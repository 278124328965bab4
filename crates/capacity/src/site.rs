//! The site that is being analysed.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::{AccessArrangement, ChargedOn, Class, Network, Tariff};
use gas_tariff_model::value::{Date, Period};
use gas_tariff_pricing::diagnostics::{Warning, WarningKind};
use gas_tariff_pricing::{Catalogue, Request};

use super::{CapacityOptions, MeterData};
use crate::error::{CapacityError, MOST_YEARS};

/// The gas days at the two ends of a year's data may be part days, which are set aside.
const PART_DAYS: u32 = 2;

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

    /// Whether the data runs from the start of some days to their end, and so can show their peak.
    pub fn spans(&self, days: Period) -> bool {
        self.period.overlap(days).is_some_and(|both| both.days() + PART_DAYS >= days.days())
    }

    /// The arrangement whose rules apply on a day.
    pub fn arrangement(&self, date: Date) -> Option<&AccessArrangement> {
        self.catalogue.arrangement_near(&self.network.id, date)
    }

    /// The tariffs of all its network's schedules.
    pub fn tariffs(&self) -> impl Iterator<Item = &Tariff> {
        self.catalogue.schedules_of(self.network).flat_map(|entry| &entry.schedule.tariffs)
    }

    /// What is assumed about its rules and its gas days.
    pub fn assumptions(&self) -> impl Iterator<Item = Warning> {
        let texts = self.doubt_about_rules().into_iter().chain(self.change_of_gas_day());
        texts.map(|text| WarningKind::Assumption.says(text))
    }

    /// The documents whose rules apply.
    pub fn rules(&self) -> Vec<String> {
        let applied =
            [self.period.from, self.period.to].into_iter().filter_map(|date| self.arrangement(date));
        let mut rules: Vec<_> =
            applied.map(|terms| format!("{}, {}", terms.title, terms.capacity.clause)).collect();
        rules.dedup();
        rules
    }

    fn change_of_gas_day(&self) -> Option<String> {
        let gas_days = self.catalogue.gas_days(&self.network.id);
        let change = gas_days.changes.iter().find(|change| self.period.contains(change.from))?;
        let is_used = self.data.start_hour.is_some() && self.options.start_hour.is_none();
        (is_used && change.from > self.period.from).then(|| {
            let before = gas_days.start_hour(self.period.from);
            format!(
                "Before {}, gas days started at {before}:00, so the earlier data is split at that hour.",
                change.from.long()
            )
        })
    }

    fn doubt_about_rules(&self) -> Option<String> {
        match self.arrangement(self.period.to).map(|arrangement| arrangement.period()) {
            None => Some(format!(
                "No capacity rules are on record for {}, so the MDQ is assumed not to change.",
                self.network.name
            )),
            Some(days) if days.contains(self.period.to) => None,
            Some(days) => Some(format!(
                "The nearest rules on record applied from {days}. The rules for these dates may differ."
            )),
        }
    }

    pub fn class_called(&self, tariff: &str) -> Option<&Class> {
        self.network.classes.iter().find(|class| self.network.means_tariff(tariff, &class.tariff))
    }

    pub fn charges(&self, class: &Class, on: ChargedOn) -> bool {
        self.tariffs().any(|tariff| tariff.id == class.tariff && tariff.charges_on(on))
    }
}
