//! The days that a request is charged for.

use crate::request::{Field, MAX_DAYS};
use crate::value::Period;
use crate::value::text::grouped;
use crate::{Error, ErrorCode, Request};

/// The days charged: `from` through `to`, or the day after the previous read through the current one.
#[inline]
pub fn charged_period(request: &Request) -> Result<Period, Error> {
    let (period, end) =
        match (request.from, request.to, request.previous_read_date, request.current_read_date) {
            (Some(from), Some(to), None, None) => (Period { from, to }, Field::To),
            (None, None, Some(previous), Some(to)) => {
                (Period { from: previous.add_days(1), to }, Field::CurrentReadDate)
            }
            _ => return Err(incomplete(request)),
        };
    match period.days() {
        1..=MAX_DAYS => Ok(period),
        0 if end == Field::To => {
            let message = format!(
                "The last day, {}, is before the first, {}. Correct or swap the dates.",
                period.to.long(),
                period.from.long()
            );
            Err(end.error(ErrorCode::InvalidPeriod, message))
        }
        0 => Err(end.error(
            ErrorCode::InvalidPeriod,
            "The current read date must be after the previous one. Correct or swap the dates.",
        )),
        days => {
            let message = format!(
                "The period is {} days, above the limit of 3,660. Check the years, or split it.",
                grouped(days)
            );
            Err(end.error(ErrorCode::OutOfRange, message))
        }
    }
}

#[cold]
fn incomplete(request: &Request) -> Error {
    match (
        request.from.is_some(),
        request.to.is_some(),
        request.previous_read_date.is_some(),
        request.current_read_date.is_some(),
    ) {
        (false, false, false, false) => Field::From.error(
            ErrorCode::MissingField,
            "Give the period: from and to, or previous_read_date and current_read_date.",
        ),
        (true, false, false, false) => Field::To.missing(),
        (false, true, false, false) => Field::From.missing(),
        (false, false, true, false) => Field::CurrentReadDate.missing(),
        (false, false, false, true) => Field::PreviousReadDate.missing(),
        (.., previous, _) => (if previous { Field::PreviousReadDate } else { Field::CurrentReadDate }).error(
            ErrorCode::ConflictingFields,
            "The period is given in two ways. Use from and to, or previous_read_date and current_read_date.",
        ),
    }
}
