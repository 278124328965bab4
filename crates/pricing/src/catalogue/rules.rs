//! The arrangements and calendars that govern each network.

use gas_tariff_model::tariff::{AccessArrangement, Calendar, GasDayChange, PricePath, Problem, Rules};
use gas_tariff_model::value::Date;

use super::Catalogue;
use super::networks::local_distributor;

impl Catalogue {
    fn rules(&self) -> &Rules {
        self.rules.get_or_init(|| {
            let mut rules = gas_tariff_data::rules();
            rules.arrangements.retain(|one| self.networks.iter().any(|network| network.id == one.network));
            Box::new(rules)
        })
    }

    fn rules_mut(&mut self) -> &mut Rules {
        self.rules();
        self.rules.get_mut().expect("they have just been unpacked")
    }

    /// Adds an access arrangement. It overrides a built-in one on its dates.
    ///
    /// # Errors
    /// The problems in it. The catalogue is then unchanged.
    pub fn load_arrangement(&mut self, mut arrangement: AccessArrangement) -> Result<(), Vec<Problem>> {
        Problem::none_of(arrangement.problems())?;
        if let Ok(network) = self.network(&arrangement.network) {
            arrangement.network.clone_from(&network.id);
        }
        self.price_paths.insert(0, arrangement.price_path());
        self.rules_mut().arrangements.insert(0, arrangement);
        Ok(())
    }

    /// Adds a calendar. It overrides a built-in one for the networks that it lists.
    ///
    /// # Errors
    /// The problems in it. The catalogue is then unchanged.
    pub fn load_calendar(&mut self, calendar: Calendar) -> Result<(), Vec<Problem>> {
        Problem::none_of(calendar.problems())?;
        self.rules_mut().calendars.insert(0, calendar);
        Ok(())
    }

    /// Every access arrangement.
    pub fn arrangements(&self) -> &[AccessArrangement] {
        &self.rules().arrangements
    }

    /// The arrangement in force on a day, or else the nearest one of the network with this id.
    pub fn arrangement_near(&self, network: &str, date: Date) -> Option<&AccessArrangement> {
        let own = self.arrangements().iter().filter(|arrangement| arrangement.network == network);
        own.min_by_key(|arrangement| arrangement.period().days_from(date))
    }

    /// The price path of the arrangement in force on a day, or else of the last one that ended before it.
    pub(crate) fn price_path(&self, network: &str, date: Date) -> Option<&PricePath> {
        let own = self.price_paths.iter().filter(|arrangement| arrangement.network == network);
        let begun = own.filter(|arrangement| arrangement.from <= date);
        begun.min_by_key(|arrangement| arrangement.period().days_from(date))
    }

    /// The calendar of the network with this name. Failing that it is the one of its time zone, of its
    /// state, or the default one.
    pub fn calendar(&self, network: &str) -> &Calendar {
        let (known, calendars) = (self.network(network).ok(), &self.rules().calendars);
        let listing = |id: &str| calendars.iter().find(|calendar| calendar.lists(id));
        let of_zone = || {
            let offset = known?.description.time_zone?.utc_offset_minutes();
            calendars.iter().find(|calendar| calendar.utc_offset_minutes == offset)
        };
        listing(known.map_or(network, |network| &network.id))
            .or_else(of_zone)
            .or_else(|| listing(&local_distributor(known?, &self.distributors)?.network))
            .or_else(|| calendars.iter().find(|calendar| calendar.default))
            .expect("the build script requires a default calendar")
    }

    /// The name of the time zone in which the gas days of the network with this name are set, and the
    /// minutes by which it is ahead of UTC.
    pub fn time_zone(&self, network: &str) -> (&str, i32) {
        let calendar = self.calendar(network);
        match self.network(network).ok().and_then(|network| network.description.time_zone) {
            Some(zone) => (zone.name(), zone.utc_offset_minutes()),
            None => (&calendar.time_zone, calendar.utc_offset_minutes),
        }
    }

    /// When the gas days of the network with this name start.
    pub fn gas_days(&self, network: &str) -> GasDays {
        let calendar = self.calendar(network);
        let entry = self.network(network).ok().and_then(|network| self.schedules_of(network).next());
        let arrangement =
            entry.and_then(|entry| self.arrangement_near(&entry.schedule.network, entry.schedule.from));
        GasDays {
            start_hour: arrangement
                .map_or(calendar.gas_day_start_hour, |own| own.capacity.gas_day_start_hour),
            changes: calendar.gas_day_changes.clone(),
            utc_offset_minutes: self.time_zone(network).1,
        }
    }
}

/// When a network's gas days start.
#[derive(Debug, Clone)]
pub struct GasDays {
    start_hour: u32,
    /// Later changes to the starting hour, earliest first.
    pub changes: Vec<GasDayChange>,
    /// The minutes by which the network's standard time is ahead of UTC.
    pub utc_offset_minutes: i32,
}

impl GasDays {
    /// The same time zone, with every day starting at one hour.
    pub fn starting_at(self, start_hour: u32) -> Self {
        Self { start_hour, changes: Vec::new(), ..self }
    }

    /// Every hour at which gas days have started.
    pub fn hours(&self) -> impl Iterator<Item = u32> {
        [self.start_hour].into_iter().chain(self.changes.iter().map(|change| change.start_hour))
    }

    /// The hour at which a gas day starts.
    pub fn start_hour(&self, date: Date) -> u32 {
        self.changes
            .iter()
            .rfind(|change| change.from <= date)
            .map_or(self.start_hour, |change| change.start_hour)
    }
}
