//! Finds the reads that others replace, among one meter's rows in date order.

use gas_tariff_model::Error;
use gas_tariff_model::value::Period;
use gas_tariff_table::requests::RowReader;

use super::read::{MeterIndex, Read, ReadKind, Readings};
use super::{Checker, Kind, Start};

impl Checker<'_> {
    pub(super) fn replace(&mut self, reads: &mut [Read]) {
        if !reads.iter().any(|read| read.is_estimate() || read.is_correction()) {
            return;
        }
        for same_start in reads.chunk_by_mut(|a, b| a.period.from == b.period.from) {
            self.replace_at_start(same_start);
        }
        self.replace_covered(reads, Read::is_correction, |read| read.kind == ReadKind::Actual);
        self.replace_covered(
            reads,
            |read| read.is_actual() || read.is_correction(),
            |read| read.kind == ReadKind::Estimate,
        );
        self.undo_over_estimates(reads);
    }

    /// A correction replaces the read with its start, even if it ends on another day.
    fn replace_at_start(&mut self, reads: &mut [Read]) {
        let replaces =
            |new: &Read, old: &Read| new.overrules(old) && (new.is_correction() || new.period == old.period);
        let candidates = reads.iter().copied().filter(|read| read.kind < ReadKind::Apart);
        let Some(last_word) = candidates.reduce(|old, new| if replaces(&new, &old) { new } else { old })
        else {
            return;
        };
        for read in reads.iter_mut().filter(|read| replaces(&last_word, read)) {
            self.leave_out(read, Kind::Replaced, last_word.row);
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
                self.leave_out(read, Kind::Replaced, by);
            }
        }
    }

    /// An actual reading below an estimate is no rollover: the estimate was too high. The actual read then
    /// runs from the start of the estimates before it, and replaces them.
    fn undo_over_estimates(&mut self, reads: &mut [Read]) {
        let mut estimates: Vec<(usize, Readings)> = Vec::new();
        for at in 0..reads.len() {
            let read = reads[at];
            let Some(own) = self.readings_of(&read).filter(|_| read.is_haulage()) else { continue };
            if estimates.last().is_some_and(|&(last, _)| {
                !(0..=1).contains(&read.period.from.days_since(reads[last].period.to))
            }) {
                estimates.clear();
            }
            if read.is_estimate() {
                estimates.push((at, own));
                continue;
            }
            let has_turned =
                estimates.iter().map(|&(_, estimate)| estimate).find(|estimate| estimate.has_dropped());
            if let Some(&(first, start)) =
                estimates.first().filter(|_| read.is_actual() && own.steps_back(has_turned))
                && start.previous.is_some_and(|reading| own.leads(reading, own.current))
            {
                let (date, own) = (reads[first].period.from, Readings { previous: start.previous, ..own });
                self.found.starts.push(Start { row: read.row, date, reading: start.previous });
                (reads[at].period.from, reads[at].gas) = (date, own.gas());
                self.readings_at(&read).into_iter().for_each(|at| self.readings[at] = own);
                for &(estimate, _) in &estimates {
                    self.leave_out(&mut reads[estimate], Kind::Replaced, read.row);
                }
            }
            estimates.clear();
        }
    }
}

/// Starts a request where the estimates that it replaces did.
pub(super) fn revise(reader: &mut RowReader<'_>, start: Start) -> Result<(), Error> {
    let to = reader.request.period()?.to;
    reader.request.set_period(Period { from: start.date, to });
    reader.request.previous_index = start.reading.map(MeterIndex::index);
    let from = start.date.long();
    reader.note(format_args!(
        "The reading is below the estimate before it, so this row runs from {from}, \
         where the estimates began."
    ));
    Ok(())
}
