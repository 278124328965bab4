//! Finds the reads that others replace, among one meter's rows in date order.

use gas_tariff_model::Error;
use gas_tariff_model::value::Period;
use gas_tariff_table::requests::RowReader;

use super::read::{Counted, Read, ReadKind};
use super::{Anomalies, Conflict, Revisions, Start};

impl Revisions {
    /// Where a file does not name its sites, two rows for the same days may be two sites. A correction
    /// that ends sooner than the last read leaves a gap that no later read would show.
    pub(super) fn replace(&mut self, reads: &mut [Read], names_sites: bool, anomalies: &mut Anomalies) {
        let furthest = reads.iter().copied().max_by_key(|read| read.period.to);
        if names_sites && reads.len() > 1 {
            for same_start in reads.chunk_by_mut(|a, b| a.period.from == b.period.from) {
                self.replace_at_start(same_start);
            }
            self.replace_covered(reads, Read::is_correction, |read| read.kind == ReadKind::Actual);
            self.replace_covered(
                reads,
                |read| read.is_actual() || read.is_correction(),
                |read| read.kind == ReadKind::Estimate,
            );
        }
        self.undo_over_estimates(reads, names_sites);
        let now = reads.iter().filter(|read| read.stands()).max_by_key(|read| read.period.to);
        if let Some((was, now)) = furthest.zip(now).filter(|(was, now)| was.period.to > now.period.to) {
            anomalies
                .add_gap([now.row, was.row], Period { from: now.period.to.add_days(1), to: was.period.to });
        }
    }

    pub(super) fn mark(&mut self, read: &mut Read, by: u32) {
        read.kind = ReadKind::Dropped;
        self.replaced.push((read.row, by));
    }

    /// A correction replaces the read with its start, even if it ends on another day.
    fn replace_at_start(&mut self, reads: &mut [Read]) {
        let replaces =
            |new: &Read, old: &Read| new.overrules(old) && (new.is_correction() || new.period == old.period);
        let candidates = reads.iter().copied().filter(|read| read.kind != ReadKind::Apart);
        let Some(last_word) = candidates.reduce(|old, new| if replaces(&new, &old) { new } else { old })
        else {
            return;
        };
        for read in reads.iter_mut().filter(|read| replaces(&last_word, read)) {
            self.mark(read, last_word.row);
        }
    }

    /// Replaces each weaker read whose every day is in one of the stronger.
    fn replace_covered(
        &mut self,
        reads: &mut [Read],
        is_stronger: fn(&Read) -> bool,
        is_weaker: fn(&Read) -> bool,
    ) {
        let stronger: Vec<_> =
            reads.iter().filter(|read| is_stronger(read)).map(|read| (read.period, read.row)).collect();
        let mut runs: Vec<Period> = Vec::new();
        for &(period, _) in &stronger {
            match runs.last_mut() {
                Some(run) if period.from <= run.to.add_days(1) => run.to = run.to.max(period.to),
                _ => runs.push(period),
            }
        }
        for read in reads.iter_mut().filter(|read| is_weaker(read)) {
            let Period { from, to } = read.period;
            if runs[..runs.partition_point(|run| run.from <= from)].last().is_some_and(|run| to <= run.to) {
                let (_, by) = stronger[stronger.partition_point(|(period, _)| period.from <= from) - 1];
                self.mark(read, by);
            }
        }
    }

    /// An actual reading below an estimate is no rollover: the estimate was too high. The actual read then
    /// runs from the start of the estimates before it, and replaces them.
    fn undo_over_estimates(&mut self, reads: &mut [Read], names_sites: bool) {
        let mut estimates: Vec<usize> = Vec::new();
        for at in 0..reads.len() {
            let read = reads[at];
            if !read.stands() {
                continue;
            }
            if estimates
                .last()
                .is_some_and(|&last| !(0..=1).contains(&read.period.from.days_since(reads[last].period.to)))
            {
                estimates.clear();
            }
            if read.is_estimate() && read.reading().is_some() {
                estimates.push(at);
                continue;
            }
            let has_turned = estimates.iter().any(|&at| reads[at].counted == Counted::Backwards);
            let is_below =
                read.counted == Counted::Backwards || (has_turned && read.counted == Counted::NearlyRound);
            if is_below && let Some((&first, &last)) = estimates.first().zip(estimates.last()) {
                let start = reads[first];
                let has_passed_start =
                    read.reading() >= start.reading() || (has_turned && read.counted == Counted::Backwards);
                if has_passed_start && names_sites && read.is_actual() {
                    self.starts.push(Start {
                        row: read.row,
                        date: start.period.from,
                        reading: start.reading(),
                    });
                    reads[at].period.from = start.period.from;
                    for &estimate in &estimates {
                        self.mark(&mut reads[estimate], read.row);
                    }
                } else if has_passed_start || is_near(read, start) {
                    self.conflicts.push((read.row, reads[last].row, Conflict::BelowEstimate));
                }
            }
            estimates.clear();
        }
    }
}

/// After a true rollover the reading is near zero, not just below where the estimates began.
fn is_near(read: Read, start: Read) -> bool {
    read.figure > start.figure / 2
}

/// Starts a request where the estimates that it replaces did.
pub(super) fn revise(reader: &mut RowReader<'_>, start: Start) -> Result<(), Error> {
    let to = reader.request.period()?.to;
    reader.request.set_period(Period { from: start.date, to });
    reader.request.previous_index = start.reading.map(|reading| reading.index());
    let from = start.date.long();
    reader.note(format_args!(
        "The reading is below the estimate before it, so this row runs from {from}, \
         where the estimates began."
    ));
    Ok(())
}
