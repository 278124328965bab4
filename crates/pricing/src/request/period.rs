//! The days that a request is charged for.

use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;
use gas_tariff_model::value::Period;

use super::{MAX_DAYS, ReadDay, Request, RequestError};

impl Request {
    /// The days charged: `from` through `to`, or those between two reads, as `read_day` counts them.
    #[inline]
    pub fn period(&self) -> Result<Period, Error> {
        let missing = |field| Err(RequestError::Missing { field }.into());
        let conflict = |field| Err(RequestError::TwoPeriods { field }.into());
        let (period, end) = match (self.from, self.to, self.previous_read_date, self.current_read_date) {
            (Some(from), Some(to), None, None) => (Period { from, to }, Field::To),
            (None, None, Some(previous), Some(current)) => {
                (self.read_day.unwrap_or(ReadDay::Current).days(previous, current), Field::CurrentReadDate)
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
