//! The market's codes for tariffs, which are not the schedules' own names for them.

use gas_tariff_model::value::{Exact, names};

use super::RowReader;

/// A Western Australian code has four characters of tariff, and six that belong to the site.
const WITH_SITE: usize = 10;
const OF_TARIFF: usize = 4;

impl RowReader<'_> {
    /// Replaces the request's tariff with the one that its code stands for, if only one can be meant.
    pub fn read_tariff_code(&mut self) {
        let Ok(network) = self.catalogue.network(&self.request.network) else { return };
        let code = &*self.request.tariff;
        let tariffs = || self.catalogue.schedules_of(network).flat_map(|entry| &entry.schedule.tariffs);
        if code.is_empty() || network.class(code).is_some() || tariffs().any(|one| names::same(&one.id, code))
        {
            return;
        }
        let meant = if names::same(code.trim_start_matches(|c: char| c.is_ascii_digit()), "demand") {
            network.classes.iter().find(|class| class.from_gj.is_some()).map(|class| &class.tariff)
        } else if names::same(code, "commercial") {
            network.business_class(Exact::ZERO).map(|class| &class.tariff)
        } else if let Some(start) = code.get(..OF_TARIFF).filter(|_| code.len() == WITH_SITE) {
            tariffs().map(|one| &one.id).find(|id| names::same(start.trim_matches('0'), id))
        } else {
            None
        };
        if let Some(tariff) = meant {
            self.request.tariff = tariff.clone();
        }
    }
}
