//! Finding a schedule by day or by year.

use gas_tariff_model::tariff::Network;
use gas_tariff_model::value::{Date, Period, TariffYear};

use super::{Catalogue, Entry, Origin};

impl Catalogue {
    /// One network's schedules, the user's own first.
    #[inline]
    pub fn schedules_of<'a>(&'a self, network: &Network) -> impl Iterator<Item = &'a Entry> + Clone {
        self.entries.iter().filter(|entry| entry.schedule.network == network.id)
    }

    /// The schedule that applies on a day.
    #[inline]
    pub fn in_force(&self, network: &Network, date: Date) -> Option<&Entry> {
        self.entries
            .iter()
            .find(|entry| entry.schedule.period().contains(date) && entry.schedule.network == network.id)
    }

    /// Splits a period into runs of days that have one schedule, or none.
    #[inline]
    pub(crate) fn cover<'a>(
        &'a self,
        network: &'a Network,
        period: Period,
    ) -> impl Iterator<Item = (Period, Option<&'a Entry>)> {
        let mut next = Some(period.from);
        std::iter::from_fn(move || {
            let from = next?;
            let entry = self.in_force(network, from);
            let mut to = entry.map_or(period.to, |entry| entry.schedule.to.min(period.to));
            for other in &self.entries {
                let starts = other.schedule.from;
                let takes_over = entry.is_none() || other.origin == Origin::Own;
                if takes_over && from < starts && starts <= to && other.schedule.network == network.id {
                    to = starts.add_days(-1);
                }
            }
            next = (to < period.to).then(|| to.add_days(1));
            Some((Period { from, to }, entry))
        })
    }

    /// The schedules that match a year: the user's own if there are any.
    pub fn of_year<'a>(&'a self, network: &'a Network, year: TariffYear) -> impl Iterator<Item = &'a Entry> {
        let named = self.schedules_of(network).filter(move |entry| {
            entry.schedule.year() == year
                || entry.schedule.period().overlap(year.period()) == Some(year.period())
        });
        let first = named.clone().next().map(|entry| entry.origin);
        named.filter(move |entry| Some(entry.origin) == first)
    }

    /// The schedule that ended most recently before a day.
    pub fn latest_before(&self, network: &Network, date: Date) -> Option<&Entry> {
        let ended = self.schedules_of(network).filter(|entry| entry.schedule.to < date);
        ended.min_by_key(|entry| date.days_since(entry.schedule.to))
    }

    /// The schedule whose dates are closest to a day.
    pub fn nearest(&self, network: &Network, date: Date) -> Option<&Entry> {
        self.schedules_of(network).min_by_key(|entry| entry.schedule.period().days_from(date))
    }

    /// Each value of `rates_of` that picks one schedule of a network, with its name. That is a year or, in a
    /// year that has several schedules, a day.
    pub fn choices_of_rates(&self, network: &Network) -> Vec<(String, String)> {
        let mut choices = Vec::new();
        for year in self.years(network) {
            match Vec::from_iter(self.of_year(network, year).map(|entry| &entry.schedule))[..] {
                [_] => choices.push((year.to_string(), year.to_string())),
                ref several => choices.extend(several.iter().map(|one| (one.from.to_string(), one.when()))),
            }
        }
        choices
    }

    /// The years that a network has schedules for, earliest first.
    pub fn years(&self, network: &Network) -> Vec<TariffYear> {
        let mut years: Vec<_> = self.schedules_of(network).map(|entry| entry.schedule.year()).collect();
        years.sort();
        years.dedup();
        years
    }
}
