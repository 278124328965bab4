//! The days that a request is charged for.

use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;
use gas_tariff_model::value::Period;

use super::{MAX_DAYS, ReadDay, Request, RequestError};
use crate::Catalogue;

impl Request {
    /// The days charged: `from` through `to`, or those between two reads, as `read_day` or else the network
    /// counts them.
    pub fn period_in(&self, catalogue: &Catalogue) -> Result<Period, Error> {
        self.period_with(catalogue.read_day(&self.network))
    }

    /// Looks up the network's default read day, so that [`Request::period`] gives the days that are priced.
    /// Call it once the network and a read date are set.
    #[inline]
    pub fn settle_read_day(&mut self, catalogue: &Catalogue) {
        if self.previous_read_date.or(self.current_read_date).is_some() {
            self.network_read_day = catalogue.read_day(&self.network);
        }
    }

    /// Like [`Request::period_in`], for a request whose read day is settled. Until then, the default is the
    /// current read's day.
    #[inline]
    pub fn period(&self) -> Result<Period, Error> {
        self.period_with(self.network_read_day)
    }

    #[inline]
    pub(crate) fn period_with(&self, default: ReadDay) -> Result<Period, Error> {
        let missing = |field| Err(RequestError::Missing { field }.into());
        let conflict = |field| Err(RequestError::TwoPeriods { field }.into());
        let (period, end) = match (self.from, self.to, self.previous_read_date, self.current_read_date) {
            (Some(from), Some(to), None, None) => (Period { from, to }, Field::To),
            (None, None, Some(previous), Some(current)) => {
                (self.read_day.unwrap_or(default).days(previous, current), Field::CurrentReadDate)
            }
            (None, None, None, None) => return Err(RequestError::NoPeriod.into()),
            (Some(_), None, None, None) => return missing(Field::To),
            (None, Some(_), None, None) => return missing(Field::From),
            (None, None, Some(_), None) => return missing(Field::CurrentReadDate),
            (None, None, None, Some(_)) => return missing(Field::PreviousReadDate),
            (_, _, Some(_), _) => return conflict(Field::PreviousReadDate),
            (_, _, None, Some(_)) => return conflict(Field::CurrentReadDate),
        };
        match period.days() {
            1..=MAX_DAYS => Ok(period),
            0 if end == Field::To => Err(RequestError::DaysBackwards { period }.into()),
            0 => Err(RequestError::ReadDatesBackwards.into()),
            days => Err(RequestError::PeriodTooLong { field: end, days }.into()),
        }
    }

    /// A request with only the network and the read day, which decide how any file's reads are dated.
    pub fn conventions(&self) -> Self {
        Self { network: self.network.clone(), read_day: self.read_day, ..Self::default() }
    }

    /// Replaces the period, however it was given.
    pub fn set_period(&mut self, period: Period) {
        self.from = Some(period.from);
        self.to = Some(period.to);
        self.previous_read_date = None;
        self.current_read_date = None;
        self.read_day = None;
    }
}
