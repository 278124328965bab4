//! The days that a row is for.

use gas_tariff_model::Error;
use gas_tariff_model::value::text::{count, quoted};
use gas_tariff_model::value::{Date, Period};
use gas_tariff_pricing::catalogue::GasDays;
use gas_tariff_pricing::request::{MAX_DAYS, ReadDay};

use super::{RowError, RowReader};
use crate::cell::{Clock, certain_month, dates_in};
use crate::{Purpose, Role, Row};

/// No date with a time after it is as short as this.
const PLAIN_DATE_BYTES: usize = 10;

impl RowReader<'_> {
    #[inline]
    pub(super) fn read_dates(&mut self, row: &Row<'_>) -> Result<(), Error> {
        // Among the market's invoices of several kinds, only one for demand has its days in the month.
        let is_label =
            || row.mapping.is_market && row.text(Role::Mdq).is_empty() && row.mapping.has_any(&[Role::Mdq]);
        if let Some(role) = self.span.filter(|_| !is_label())
            && let Some(period) = row.span(role)?
        {
            self.request.set_period(period);
            if row.text(role).contains(':')
                && let Some([first, last]) = dates_in(row.text(role))
            {
                let start = self.with_time(row, role, first, period.from);
                self.request.from = Some(start);
                self.request.to = Some(self.last_day(row, role, [first, last], period.to)?);
            }
        }
        for index in 0..self.dates.len() {
            let (at, role) = self.dates[index];
            let text = row.cell(at);
            if text.is_empty() {
                continue;
            }
            let date = match row.read_date(role, text) {
                Ok(date) if text.len() <= PLAIN_DATE_BYTES => date,
                Ok(date) if role == Role::To => {
                    self.last_day(row, role, [row.text(Role::From), text], date)?
                }
                Ok(date) => self.with_time(row, role, text, date),
                Err(error) => self.edge_of_month(role, text).ok_or(error)?,
            };
            match role {
                Role::From => self.request.from = Some(date),
                Role::To => self.request.to = Some(date),
                Role::DayAfter => self.request.to = Some(date.add_days(-1)),
                Role::PreviousReadDate => self.request.previous_read_date = Some(date),
                _ => self.request.current_read_date = Some(date),
            }
        }
        Ok(())
    }

    /// From "Jul-11" to "Sep-11" is all of three months.
    fn edge_of_month(&mut self, role: Role, text: &str) -> Option<Date> {
        let month = certain_month(text).filter(|_| matches!(role, Role::From | Role::To | Role::DayAfter))?;
        self.note("A month in place of a date is read as the whole month.");
        Some(if role == Role::To { month.to } else { month.from })
    }

    fn gas_days(&self, row: &Row<'_>) -> GasDays {
        let named = row.text(Role::Network);
        self.catalogue.gas_days(if named.is_empty() { &self.defaults.network } else { named })
    }

    /// A date is a label, unless its time shows it to be an instant in another zone.
    fn with_time(&mut self, row: &Row<'_>, role: Role, text: &str, written: Date) -> Date {
        let date = match row.clock_in(role, text) {
            Some(clock) if clock.offset.is_some() && !clock.is_padding() => {
                clock.on(written, self.gas_days(row).utc_offset_minutes).0
            }
            None if text.contains(':') => {
                self.note(format_args!(
                    "The time in {} was not recognised, so only its date is used.",
                    quoted(text)
                ));
                written
            }
            _ => written,
        };
        if date != written {
            self.note(format_args!("{} is on {} in the network's time zone.", quoted(text), date.long()));
        }
        date
    }

    /// The last day charged, given the texts of both ends. An instant may leave out its own day.
    fn last_day(
        &mut self,
        row: &Row<'_>,
        role: Role,
        [first, last]: [&str; 2],
        written: Date,
    ) -> Result<Date, Error> {
        let is_certain =
            role == Role::To && row.mapping.qualifiers_of(role).is_some_and(|header| header.is_certain);
        if let Some(clock) = row.clock_in(role, last).filter(|clock| !clock.is_padding() && !is_certain) {
            let gas_days = self.gas_days(row);
            let (date, minute) = clock.on(written, gas_days.utc_offset_minutes);
            if minute == 0 && role == Role::To {
                return Err(RowError::EndsAtMidnight { text: last.into(), date }.into());
            }
            // A period may close on the hour, or in the minute before it.
            let closes_gas_day = (0..=1).contains(&(gas_days.start_hour(date) as i32 * 60 - minute));
            let start =
                self.request.from.zip(row.clock_in(if role == Role::To { Role::From } else { role }, first));
            let has_whole_gas_days = closes_gas_day
                && start.is_some_and(|(from, clock)| from < date && opens_gas_day(&gas_days, from, clock));
            // Two instants in one cell are an interval, whose end is never part of it.
            if has_whole_gas_days || minute == 0 {
                self.note(format_args!(
                    "The period ends as the day of {} starts, so that day is not charged.",
                    date.long()
                ));
                return Ok(date.add_days(-1));
            }
        }
        Ok(self.with_time(row, role, last, written))
    }

    /// A file may give both kinds of date, and a count of days. They conflict only if their days differ.
    #[inline]
    pub(super) fn settle_period(&mut self, row: &Row<'_>) -> Result<(), Error> {
        let request = &mut self.request;
        if let (Some(from), Some(to), Some(previous), Some(current)) =
            (request.from, request.to, request.previous_read_date, request.current_read_date)
            && [ReadDay::Current, ReadDay::Previous]
                .iter()
                .any(|day| day.days(previous, current) == Period { from, to })
        {
            request.set_period(Period { from, to });
        }
        if row.text(Role::BillingDays).is_empty() { Ok(()) } else { self.count_days(row) }
    }

    fn count_days(&mut self, row: &Row<'_>) -> Result<(), Error> {
        let text = row.text(Role::BillingDays);
        let number =
            row.mapping.locale.read_number(Role::BillingDays, text.strip_suffix("days").unwrap_or(text));
        let whole = number
            .ok()
            .filter(|days| days.fract().is_zero())
            .and_then(|days| u32::try_from(days.normalize().mantissa()).ok());
        let days = || match whole {
            Some(days @ 1..=MAX_DAYS) => Ok(days as i32),
            _ => Err(RowError::NotDays { text: text.into() }),
        };
        let request = &mut self.request;
        // A blank in a column of dates is a slip, a service or a first read, and is not filled in.
        let lacks_start = row.mapping.start().is_none();
        let lacks_end = row.mapping.end().is_none();
        match (request.from, request.to, request.previous_read_date, request.current_read_date) {
            (None, None, None, Some(_)) if whole == Some(0) => {}
            (None, None, None, Some(current)) if lacks_start => {
                request.previous_read_date = Some(current.add_days(-days()?))
            }
            (None, None, Some(previous), None) if lacks_end => {
                request.current_read_date = Some(previous.add_days(days()?))
            }
            (None, Some(to), None, None) if lacks_start => request.from = Some(to.add_days(1 - days()?)),
            (Some(from), None, None, None) if lacks_end => request.to = Some(from.add_days(days()? - 1)),
            // An audit judges an invoice's days for itself.
            _ if row.mapping.purpose == Purpose::Invoice => {}
            _ => {
                if let Some(period) = request.period().ok().filter(|period| whole != Some(period.days())) {
                    let priced = count(period.days(), "day");
                    self.note(format_args!(
                        "The dates cover {priced}, but the row says {}. The row is priced on its dates.",
                        quoted(text)
                    ));
                    self.doubt_days(row, period.days(), whole);
                }
            }
        }
        Ok(())
    }

    /// A count that is one short is how many exports count, and the question is then about the whole file.
    fn doubt_days(&mut self, row: &Row<'_>, by_dates: u32, stated: Option<u32>) {
        match stated {
            Some(stated) if stated.checked_add(1) == Some(by_dates) && row.mapping.has_any(&[Role::To]) => {
                self.doubt =
                    row.mapping.last_day_question("The file counts one day fewer than its dates cover");
            }
            Some(stated) if stated.abs_diff(by_dates) > 1 => {
                let text = format!(
                    "The dates of row {} cover {}, but it says {stated}: are the dates right?",
                    row.name(),
                    count(by_dates, "day")
                );
                self.doubt_row(row, text, "Use the dates");
            }
            _ => {}
        }
    }
}

fn opens_gas_day(gas_days: &GasDays, date: Date, clock: Clock) -> bool {
    clock.on(date, gas_days.utc_offset_minutes).1 == gas_days.start_hour(date) as i32 * 60
}
