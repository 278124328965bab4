//! The arrangements and calendars that govern each network.

use super::Catalogue;
use crate::tariff::{AccessArrangement, Calendar, Fault};
use crate::value::Date;

impl Catalogue {
    /// Adds an access arrangement. It overrides a shipped one on its dates.
    ///
    /// # Errors
    ///
    /// Its faults. The catalogue is then unchanged.
    pub fn load_arrangement(&mut self, mut arrangement: AccessArrangement) -> Result<(), Vec<Fault>> {
        Fault::none_of(arrangement.faults())?;
        if let Ok(network) = self.network(&arrangement.network) {
            arrangement.network.clone_from(&network.id);
        }
        self.arrangements.insert(0, arrangement);
        Ok(())
    }

    /// Adds a calendar. It overrides a shipped one for the networks that it lists.
    ///
    /// # Errors
    ///
    /// Its faults. The catalogue is then unchanged.
    pub fn load_calendar(&mut self, calendar: Calendar) -> Result<(), Vec<Fault>> {
        Fault::none_of(calendar.faults())?;
        self.calendars.insert(0, calendar);
        Ok(())
    }

    pub(crate) fn arrangements(&self) -> &[AccessArrangement] {
        &self.arrangements
    }

    /// The arrangement in force on a day, or else the nearest one of the network with this id.
    pub fn arrangement_near(&self, network: &str, date: Date) -> Option<&AccessArrangement> {
        let own = self.arrangements.iter().filter(|arrangement| arrangement.network == network);
        own.min_by_key(|arrangement| arrangement.period().days_from(date))
    }

    /// The arrangement in force on a day, or else the last one that ended before it.
    pub(crate) fn latest_arrangement(&self, network: &str, date: Date) -> Option<&AccessArrangement> {
        let own = self.arrangements.iter().filter(|arrangement| arrangement.network == network);
        let begun = own.filter(|arrangement| arrangement.from <= date);
        begun.min_by_key(|arrangement| arrangement.period().days_from(date))
    }

    /// The calendar of the network with this name, or else the default one.
    pub fn calendar(&self, network: &str) -> &Calendar {
        let id = self.network(network).map_or(network, |network| &network.id);
        let listing = self.calendars.iter().find(|calendar| calendar.lists(id));
        listing
            .or_else(|| self.calendars.iter().find(|calendar| calendar.default))
            .expect("the build script requires a default calendar")
    }

    /// The hour at which a network's gas day starts: its arrangement's, or else its calendar's.
    pub fn gas_day_start_hour(&self, network: &str) -> u32 {
        let entry = self.network(network).ok().and_then(|network| self.schedules_of(network).next());
        match entry.and_then(|entry| self.arrangement_near(&entry.schedule.network, entry.schedule.from)) {
            Some(arrangement) => arrangement.capacity.gas_day_start_hour,
            None => self.calendar(network).gas_day_start_hour,
        }
    }
}
