//! A log of dates and meter readings, in which each row is priced from the read before it.

use super::read::{Read, Reading, site_of};
use super::{Conflict, RevisionError, Revisions, Start};
use crate::files::columns::{Role, Row};
use crate::request::{Field, RequestError};
use crate::{Error, Request};

impl Revisions {
    /// Takes one meter's reads, in date order.
    pub(super) fn follow_log(&mut self, reads: &mut [Read]) {
        let mut standing: Vec<usize> = Vec::new();
        for at in 0..reads.len() {
            let read = reads[at];
            if let Some(&last) = standing.last().filter(|&&last| reads[last].period == read.period) {
                let other = reads[last];
                if read.overrules(&other) {
                    self.mark(&mut reads[last], read.row);
                    standing.pop();
                } else if other.overrules(&read) || other.figure == read.figure {
                    self.mark(&mut reads[at], other.row);
                    continue;
                } else {
                    self.conflicts.push((read.row, other.row, Conflict::TwoReadings));
                    continue;
                }
            }
            self.drop_high_estimates(reads, &mut standing, read);
            standing.push(at);
        }
        for pair in standing.windows(2) {
            let (before, read) = (reads[pair[0]], reads[pair[1]]);
            self.starts.push(Start { row: read.row, date: before.period.to, reading: before.reading() });
        }
    }

    /// An actual reading below an estimate is priced from the actual reading before that.
    fn drop_high_estimates(&mut self, reads: &mut [Read], standing: &mut Vec<usize>, read: Read) {
        let is_above = |&at: &usize| {
            read.reading().is_some() && reads[at].is_estimate() && reads[at].reading() > read.reading()
        };
        if read.is_actual() && standing.last().is_some_and(is_above) {
            let estimates = standing.iter().rposition(|&at| !reads[at].is_estimate()).map_or(0, |at| at + 1);
            for at in standing.drain(estimates..) {
                self.mark(&mut reads[at], read.row);
            }
        }
    }
}

/// Gives a request whatever it lacks of the read before. A meter's first read has no `start`.
pub(super) fn revise(request: &mut Request, row: &Row<'_>, start: Option<Start>) -> Result<(), Error> {
    if request.tariff.is_empty() && !request.services.is_empty() {
        return Ok(());
    } else if site_of(row) == 0 {
        return Err(RevisionError::NoSite.into());
    } else if row.text(Role::CurrentIndex).is_empty() && request.gj.is_none() && !request.has_indexes() {
        return Err(RequestError::Missing { field: Field::CurrentIndex }.into());
    }
    if let Some(start) = start {
        request.previous_read_date.get_or_insert(start.date);
        if request.current_index.is_some() && request.previous_index.is_none() {
            request.previous_index = start.reading.map(Reading::index);
        }
    }
    Ok(())
}
