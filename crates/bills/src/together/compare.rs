//! Compares the rows of one site: their duplicates, overlaps and gaps, and figures that stand out.

use gas_tariff_model::value::Period;
use gas_tariff_table::{Role, RowAnswer};

use super::read::{Read, ReadKind};
use super::{Checker, Checks, Finding, Kind};

/// A slip between MJ and GJ is a thousandfold, which a change of season can bring down to this.
const HUNDREDS: u64 = 200;
/// In the billionths of a read's gas.
const ONE_MJ: u64 = 1_000_000;
/// Even a small home's MJ come to this each day when they are taken for GJ.
const HIGH_DAY: u64 = 1000 * ONE_MJ;
/// A bill with less than this each day may be that of an empty site.
const LOW_DAY: u64 = 10 * ONE_MJ;
/// A row with so many days is a bill, and not a day that a plant was shut.
const BILL_DAYS: u32 = 20;

fn shares_one_day(earlier: &Read, read: &Read) -> bool {
    earlier.period.from < read.period.from
        && earlier.period.to == read.period.from
        && read.period.from < read.period.to
}

fn pair(kind: Kind, earlier: &Read, read: &Read, days: Period) -> Finding {
    Finding { kind, rows: [earlier.row, read.row], days }
}

impl Checker<'_> {
    /// Takes all the reads of one site.
    pub(super) fn check_site(&mut self, site: &mut [Read]) {
        site.sort_unstable_by_key(|read| (read.meter, read.period.from, read.row));
        for meter in site.chunk_by_mut(|a, b| a.meter == b.meter) {
            if self.found.is_log {
                self.follow_log(meter);
            } else {
                self.find_duplicates(meter);
                self.replace(meter);
            }
            self.find_false_readings(meter);
            self.find_outliers(meter);
            self.find_overlaps(meter, true);
        }
        if site[0].meter != site[site.len() - 1].meter {
            site.sort_unstable_by_key(|read| (read.period.from, read.row));
            self.find_overlaps(site, false);
        }
        self.find_gaps(site);
    }

    /// Rows that name no site may be many sites'. They are doubted if they look like one site's history and
    /// would then clash, or if one would replace another.
    pub(super) fn check_unnamed(&mut self, reads: &mut [Read]) {
        let mapping = self.mapping;
        reads.sort_unstable_by_key(|read| (read.meter, read.period.from, read.row));
        // Each sheet may be a site, or another version of the same bills.
        let is_clash = |two: &&[Read]| {
            mapping.sheet_of(two[0].row) != mapping.sheet_of(two[1].row)
                && (self.found.is_log
                    || two[1].period.from < two[0].period.to
                    || two[0].period == two[1].period)
        };
        if let Some([first, second]) = reads.windows(2).find(is_clash) {
            return self
                .ask(pair(Kind::OneSite, first, second, second.period), reads.iter().map(|read| read.row));
        } else if self.found.is_log {
            return self.check_site(reads);
        }
        let count =
            |test: fn(&Read, &Read) -> bool| reads.windows(2).filter(|two| test(&two[0], &two[1])).count();
        let (shared, changes) = (count(shares_one_day), count(|a, b| a.period != b.period));
        let joins = shared + count(|a, b| b.period.from.days_since(a.period.to) == 1);
        let is_history = joins + shared >= count(|a, b| a.meter == b.meter && b.period.from <= a.period.to);

        let mut trial = Checker { found: Checks::default(), mapping, readings: self.readings };
        if is_history {
            trial.check_site(reads);
        } else {
            reads.chunk_by_mut(|a, b| a.meter == b.meter).for_each(|meter| trial.replace(meter));
            for two in
                reads.windows(2).filter(|two| shared * 2 >= changes && shares_one_day(&two[0], &two[1]))
            {
                trial.compare(&two[0], &two[1]);
            }
        }
        let Checks { withheld, groups, .. } = trial.found;
        self.found.groups.extend(groups);
        for group in withheld.chunk_by(|a, b| a.1.rows == b.1.rows) {
            let finding = group[0].1;
            match finding.kind {
                Kind::TooHigh | Kind::TooLow => self.ask(finding, group.iter().map(|&(row, _)| row)),
                Kind::SharedDay | Kind::FalseReading => self.ask(finding, finding.rows),
                _ => self.ask(Finding { kind: Kind::OneSite, ..finding }, finding.rows),
            }
        }
    }

    fn find_duplicates(&mut self, meter: &mut [Read]) {
        let cells = |read: &Read| (read.period.to, read.gas, read.details, read.kind);
        for same_start in
            meter.chunk_by_mut(|a, b| a.period.from == b.period.from).filter(|reads| reads.len() > 1)
        {
            same_start.sort_by_key(cells);
            for same in same_start.chunk_by_mut(|a, b| cells(a) == cells(b)) {
                let first = same[0].row;
                for read in &mut same[1..] {
                    if self.mapping.answer(read.row) == Some(RowAnswer::Keep) {
                        read.kind = ReadKind::Dropped;
                    } else {
                        self.leave_out(read, Kind::Duplicate, first);
                    }
                }
            }
            same_start.sort_unstable_by_key(|read| read.row);
        }
    }

    /// Takes reads in date order, and compares each with the earlier one that ends latest.
    fn find_overlaps(&mut self, reads: &[Read], are_one_meter: bool) {
        let mut haulage = reads.iter().filter(|read| read.is_haulage());
        let Some(mut furthest) = haulage.next() else { return };
        for read in haulage {
            if are_one_meter || read.meter != furthest.meter {
                self.compare(furthest, read);
            }
            if read.period.to > furthest.period.to {
                furthest = read;
            }
        }
    }

    #[inline]
    fn compare(&mut self, earlier: &Read, read: &Read) {
        let Some(days) = earlier.period.overlap(read.period) else { return };
        let are_two_meters = earlier.meter != read.meter && earlier.meter != 0 && read.meter != 0;
        let kind = match self.mapping.qualifiers_of(Role::To) {
            Some(to) if to.is_chosen && shares_one_day(earlier, read) => return,
            _ if are_two_meters && !self.mapping.has_any(&[Role::Mirn]) => {
                return self.record(pair(Kind::SecondMeter, earlier, read, days), []);
            }
            _ if are_two_meters => Kind::TwoMeters,
            _ if shares_one_day(earlier, read) => Kind::SharedDay,
            _ if earlier.is_guessed || read.is_guessed => Kind::MaybeOverlap,
            _ => Kind::Overlap,
        };
        self.ask(pair(kind, earlier, read, days), [earlier.row, read.row]);
    }

    /// A correction that ends sooner than the read it replaces leaves a gap that no later read would show.
    fn find_gaps(&mut self, site: &[Read]) {
        let mut haulage = site.iter().filter(|read| read.is_haulage());
        let Some(mut furthest) = haulage.next() else { return };
        let replaced =
            site.iter().filter(|read| !read.stands() && !self.found.is_log).max_by_key(|read| read.period.to);
        for (read, next_day) in haulage
            .map(|read| (read, read.period.from))
            .chain(replaced.map(|read| (read, read.period.to.add_days(1))))
        {
            if next_day.days_since(furthest.period.to) > 1 {
                let days = Period { from: furthest.period.to.add_days(1), to: next_day.add_days(-1) };
                self.record(pair(Kind::Gap, furthest, read, days), []);
            }
            if read.period.to > furthest.period.to {
                furthest = read;
            }
        }
    }

    /// A meter that steps back has a false reading at one end of that step. The row on the other side of that
    /// reading would be priced from it.
    fn find_false_readings(&mut self, meter: &[Read]) {
        if self.readings.is_empty() {
            return;
        }
        let with_readings: Vec<_> = meter
            .iter()
            .filter(|read| read.is_haulage())
            .filter_map(|read| Some((read, self.readings_of(read)?)))
            .collect();
        for (at, two) in with_readings.windows(2).enumerate() {
            let [(earlier, first), (read, second)] = [two[0], two[1]];
            let is_passed = first.previous.is_some_and(|start| first.leads(start, second.current));
            if second.previous == Some(first.current)
                && is_passed
                && (first.steps_back(None) || second.steps_back(Some(first)))
            {
                let mut finding =
                    pair(Kind::FalseReading, earlier, read, earlier.period.spanning(read.period));
                let waiting = finding.rows;
                if self.found.is_log && first.steps_back(None) {
                    // In a log the reading that it steps back from has a row of its own.
                    let before = at.checked_sub(1).map_or(&meter[0], |at| with_readings[at].0);
                    finding.rows = [before.row, earlier.row];
                }
                if !finding.rows.iter().all(|&row| self.mapping.keeps(row)) {
                    self.record(finding, waiting);
                }
            } else if earlier.period.to <= read.period.from && second.starts_within(first) {
                let days = earlier.period.spanning(read.period);
                self.ask(pair(Kind::SharedGas, earlier, read, days), [earlier.row, read.row]);
            }
        }
    }

    /// Looks for a leap of hundreds of times between one row's gas for each day and the next highest.
    fn find_outliers(&mut self, meter: &[Read]) {
        let daily = |read: &Read| read.gas / u64::from(read.period.days().max(1));
        let with_gas = || meter.iter().filter(|read| read.is_haulage() && read.gas > 0);
        let (least, most) =
            with_gas().map(daily).fold((u64::MAX, 0), |(least, most), gas| (least.min(gas), most.max(gas)));
        if most / HUNDREDS < least {
            return;
        }
        let mut reads: Vec<_> = with_gas().collect();
        reads.sort_by_key(|read| daily(read));
        let Some(leap) = reads.windows(2).rposition(|two| daily(two[1]) / HUNDREDS >= daily(two[0]).max(1))
        else {
            return;
        };
        let (low, high) = reads.split_at(leap + 1);
        let (below, above) = (low[leap], high[0]);
        let is_whole_mj = |read: &&Read| read.gas.is_multiple_of(ONE_MJ);
        let (kind, odd, typical) =
            if low.len() <= high.len() && high.iter().all(is_whole_mj) && !low.iter().any(is_whole_mj) {
                (Kind::TooLow, low, above)
            } else if daily(above) >= HIGH_DAY
                && (high.len() <= low.len() || daily(below) >= LOW_DAY && below.period.days() >= BILL_DAYS)
            {
                (Kind::TooHigh, high, below)
            } else {
                return;
            };
        self.ask_about_figures(kind, Some(typical), odd.to_vec());
    }
}
