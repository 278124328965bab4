//! A log of dates and meter readings, in which each row is priced from the read before it.

use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;
use gas_tariff_pricing::Request;
use gas_tariff_pricing::request::RequestError;
use gas_tariff_table::columns::{Role, Row};

use super::read::{Read, ReadKind};
use super::{Conflict, RevisionError, Revisions, Start};
use crate::sites::site_key;

impl Revisions {
    /// Takes one meter's reads, in date order, and gives each its period. The first has none.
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
                    reads[at].kind = ReadKind::Dropped;
                    continue;
                }
            }
            self.drop_high_estimates(reads, &mut standing, read);
            standing.push(at);
        }
        for pair in standing.windows(2) {
            let (before, read) = (reads[pair[0]], reads[pair[1]]);
            self.starts.push(Start { row: read.row, date: before.period.to, reading: before.reading() });
            reads[pair[1]].period.from = before.period.to.add_days(1);
        }
        if let Some(&first) = standing.first() {
            reads[first].kind = ReadKind::Dropped;
            self.meters += 1;
        }
    }

    /// An actual reading below an estimate is priced from the actual reading before that. A row has only
    /// one reading here, so an estimate that passed zero shows as one far below the reading before it.
    fn drop_high_estimates(&mut self, reads: &mut [Read], standing: &mut Vec<usize>, read: Read) {
        let Some(estimate) = standing.last().map(|&at| reads[at]).filter(Read::is_estimate) else { return };
        if !read.is_actual() || read.reading().and(estimate.reading()).is_none() {
            return;
        }
        let last_actual = standing.iter().rposition(|&at| !reads[at].is_estimate());
        let start = last_actual.map_or(0, |at| reads[standing[at]].figure);
        let is_back_past_zero = estimate.figure < start / 4 && start <= read.figure;
        if read.figure < estimate.figure || is_back_past_zero {
            for at in standing.drain(last_actual.map_or(0, |at| at + 1)..) {
                self.mark(&mut reads[at], read.row);
            }
        }
    }
}

/// Gives a request the date of the read before, unless its row has one. A meter's first read has no `start`.
pub(super) fn revise(request: &mut Request, row: &Row<'_>, start: Option<Start>) -> Result<(), Error> {
    if request.tariff.is_empty() && !request.services.is_empty() {
        return Ok(());
    } else if site_key(row) == 0 {
        return Err(RevisionError::NoSite.into());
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
