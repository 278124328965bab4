//! A log of dates and meter readings, in which each row is priced from the read before it.

use gas_tariff_model::subject::Field;
use gas_tariff_model::{Error, error_kinds};
use gas_tariff_pricing::request::RequestError;
use gas_tariff_table::requests::RowReader;
use gas_tariff_table::{Role, Row, RowAnswer};

use super::read::{Read, ReadKind};
use super::{Checker, Finding, Kind, Start};
use crate::sites::site_key;

error_kinds! {
    enum LogError {
        NoSite => MissingField, Role::Site,
            "The reading has no site, so the previous reading cannot be found. Enter the site.";
    }
}

impl Checker<'_> {
    /// Takes one meter's reads, in date order, and gives each its period. The first has none.
    pub(super) fn follow_log(&mut self, reads: &mut [Read]) {
        let (mut standing, mut disputed) = (Vec::<usize>::new(), Vec::new());
        for at in 0..reads.len() {
            let read = reads[at];
            if !read.is_haulage() {
                continue;
            }
            if let Some(&last) = standing.last().filter(|&&last| reads[last].period == read.period) {
                let other = reads[last];
                let figures = |read: &Read| (self.readings_of(read).map(|own| own.current), read.gas);
                if read.overrules(&other) {
                    self.leave_out(&mut reads[last], Kind::Replaced, read.row);
                    standing.pop();
                } else if other.overrules(&read) || figures(&other) == figures(&read) {
                    let kind = if other.overrules(&read) { Kind::Replaced } else { Kind::Duplicate };
                    self.leave_out(&mut reads[at], kind, other.row);
                    continue;
                } else if [other, read]
                    .iter()
                    .all(|one| self.mapping.answer(one.row) == Some(RowAnswer::Keep))
                {
                    let before = standing.iter().rev().nth(1).map(|&at| &reads[at]);
                    let after = reads[at + 1..].iter().find(|later| self.readings_at(later).is_some());
                    let is_old = self.is_second_of_old_meter(before, [&other, &read], after);
                    standing.insert(standing.len() - usize::from(is_old), at);
                    continue;
                } else {
                    let finding =
                        Finding { kind: Kind::TwoReadings, rows: [other.row, read.row], days: read.period };
                    self.record(finding, finding.rows);
                    disputed.push(finding);
                    reads[at].kind = ReadKind::Dropped;
                    continue;
                }
            }
            self.drop_high_estimates(reads, &mut standing, read);
            standing.push(at);
        }
        for pair in standing.windows(2) {
            let (before, read) = (reads[pair[0]], &mut reads[pair[1]]);
            if before.period.to == read.period.to {
                read.kind = ReadKind::Dropped;
                continue;
            }
            let reading = self.readings_of(&before).map(|own| own.current);
            self.found.starts.push(Start { row: read.row, date: before.period.to, reading });
            read.period.from = before.period.to.add_days(1);
            if let Some(at) = self.readings_at(read) {
                self.readings[at].previous = self.readings[at].previous.or(reading);
                read.gas = if read.gas == 0 { self.readings[at].gas() } else { read.gas };
            }
            if let Ok(at) = disputed.binary_search_by_key(&before.period.to, |finding| finding.days.to) {
                self.found.withheld.push((read.row, disputed[at]));
            }
        }
        if let Some(&first) = standing.first() {
            reads[first].kind = ReadKind::Dropped;
        }
    }

    /// Whether the second of a day's two readings is the old meter's. They are in the order of the rows
    /// around them, unless a meter would then run backwards.
    fn is_second_of_old_meter(&self, before: Option<&Read>, two: [&Read; 2], after: Option<&Read>) -> bool {
        let reading = |read: &Read| self.readings_of(read).map(|own| own.current);
        let is_newest_first = match before {
            Some(before) => before.row > two[1].row,
            None => after.is_some_and(|after| after.row < two[1].row),
        };
        let [old, new] = if is_newest_first { [two[1], two[0]] } else { two }.map(reading);
        let runs_backwards = before.is_some_and(|before| reading(before) > old)
            || after.is_some_and(|after| new > reading(after));
        is_newest_first != runs_backwards
    }

    /// An actual reading below an estimate is priced from the actual reading before that.
    fn drop_high_estimates(&mut self, reads: &mut [Read], standing: &mut Vec<usize>, read: Read) {
        let estimate =
            standing.last().map(|&at| reads[at]).filter(|last| last.is_estimate() && read.is_actual());
        let Some((estimate, own)) =
            estimate.and_then(|estimate| self.readings_of(&estimate)).zip(self.readings_of(&read))
        else {
            return;
        };
        if !own.leads(estimate.current, own.current) {
            let last_actual = standing.iter().rposition(|&at| !reads[at].is_estimate());
            for at in standing.drain(last_actual.map_or(0, |at| at + 1)..) {
                self.leave_out(&mut reads[at], Kind::Replaced, read.row);
            }
        }
    }
}

/// Gives a request the date of the read before, unless its row has one. A meter's first read has no `start`.
pub(super) fn revise(reader: &mut RowReader<'_>, row: &Row<'_>, start: Option<Start>) -> Result<(), Error> {
    let request = &mut reader.request;
    if request.tariff.is_empty() && !request.services.is_empty() {
        return Ok(());
    } else if site_key(row) == 0 {
        return Err(LogError::NoSite.into());
    } else if row.text(Role::CurrentIndex).is_empty() && request.gj.is_none() && !request.has_indexes() {
        return Err(RequestError::Missing { field: Field::CurrentIndex }.into());
    }
    let has_own_start =
        [Role::PreviousReadDate, Role::BillingDays].iter().any(|&role| !row.text(role).is_empty());
    if let Some(start) = start.filter(|_| !has_own_start) {
        request.previous_read_date = Some(start.date);
    }
    Ok(())
}
