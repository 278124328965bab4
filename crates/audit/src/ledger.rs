//! The lines of the invoices and of the register, and the search for those that bear on one another.
//!
//! Most lines are alone in their days, and their own check is all there is to say. Only the rest are
//! unpacked, a site at a time.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use gas_tariff_bills::sites::key_of_words;
use gas_tariff_model::Error;
use gas_tariff_model::value::{Date, Money, Period};
use gas_tariff_table::{Mapping, Row};

use crate::account::{Entry, Source};
use crate::history::{Block, History, Spot, next_line};
use crate::line::Line;
use crate::verdict::Verdict;

/// Some days of one site that the invoices have lines for.
struct Run {
    site: u64,
    days: Period,
    /// Whether those lines are to be unpacked.
    is_wanted: bool,
}

fn any_day() -> Period {
    let [from, to] = [-1_000_000, 1_000_000].map(|days| Date::default().add_days(days));
    Period { from, to }
}

/// What the invoices bill, apart from their lines.
#[derive(Debug, Clone, Default)]
pub(super) struct Turnover {
    /// Including GST, by the network's position in the catalogue.
    pub billed: BTreeMap<Option<usize>, Money>,
    pub invoices: usize,
    /// The months that they are dated in.
    pub months: BTreeSet<Date>,
    /// The day on which the last invoice's first new period ends.
    pub first_end: Option<Date>,
}

/// The lines of some consecutive rows.
#[derive(Default)]
pub(super) struct Batch {
    block: Option<Block>,
    rows: Vec<u32>,
    runs: Vec<Run>,
    keys: Vec<u64>,
    turnover: Turnover,
}

impl Batch {
    pub fn of<'a>(judged: impl Iterator<Item = (Row<'a>, Line<'a>, Verdict)>, first_file: u32) -> Self {
        let (mut batch, mut lines) = (Self::default(), Vec::new());
        for (row, line, verdict) in judged {
            let Turnover { billed, months, first_end, .. } = &mut batch.turnover;
            *billed.entry(verdict.network).or_default() += verdict.billed.unwrap_or_default().inc_gst;
            months.extend(line.date.map(Date::first_of_month));
            // A re-bill may be for a period that is long past.
            let end = line.days.filter(|_| line.mark == Default::default() && line.amount > Money::ZERO);
            *first_end = first_end.iter().copied().chain(end.map(|days| days.to)).min();
            let is_wanted = line.is_credit() || line.reach().is_none() || verdict.overcharge().is_some();
            batch.runs.push(run_of(&line, is_wanted));
            batch.keys.extend(line.key_without_site());
            batch.rows.push(row.number);
            lines
                .push(Line { file: first_file + row.mapping.sheet_of(row.number).max(1) as u32 - 1, ..line });
        }
        Self { block: Block::of(&lines), ..batch }
    }
}

#[derive(Default)]
pub(super) struct Ledger {
    /// The register's lines, and then those of the invoices.
    pub history: History,
    /// For each of the invoices' blocks, which invoice it is from, and the numbers of its rows.
    rows: Vec<(usize, Vec<u32>)>,
    /// Each invoice's layout, and the number of its first file. The one being audited is the last.
    invoices: Vec<(Mapping, u32)>,
    runs: Vec<Run>,
    /// The key of each of the invoices' lines without its site.
    keys: Vec<u64>,
    pub turnover: Turnover,
}

/// The lines that are wanted, in order of their sites.
#[derive(Default)]
pub(super) struct Wanted {
    bytes: Vec<u8>,
    /// Each one's site, and where its bytes start.
    lines: Vec<(u64, Spot, usize)>,
}

impl Wanted {
    fn add(&mut self, site: u64, spot: Spot, bytes: &[u8]) {
        self.lines.push((site, spot, self.bytes.len()));
        self.bytes.extend_from_slice(bytes);
    }
}

/// Sorts runs, and makes one of those that overlap.
fn join(runs: &mut Vec<Run>) {
    runs.sort_unstable_by_key(|run| (run.site, run.days.from));
    runs.dedup_by(|next, run| {
        let overlaps = next.site == run.site && next.days.from <= run.days.to;
        if overlaps {
            (run.days, run.is_wanted) = (run.days.spanning(next.days), true);
        }
        overlaps
    });
}

/// The days of its site that a line bears on.
fn run_of(line: &Line<'_>, is_wanted: bool) -> Run {
    Run { site: key_of_words(&line.site), days: line.reach().unwrap_or_else(any_day), is_wanted }
}

/// The position of the first of some joined runs that overlaps another.
fn position(runs: &[Run], Run { site, days, .. }: &Run) -> Option<usize> {
    let at = runs.partition_point(|run| (run.site, run.days.to) < (*site, days.from));
    runs.get(at).filter(|run| run.site == *site && run.days.from <= days.to).map(|_| at)
}

impl Ledger {
    /// Starts an invoice, and gives the number of its first file.
    pub fn start(&mut self, mapping: &Mapping, rows: usize) -> u32 {
        let first_file = self.history.files.len() as u32;
        self.invoices.push((mapping.clone(), first_file));
        self.runs.reserve_exact(rows + 1);
        (self.turnover.invoices, self.turnover.first_end) = (self.invoices.len(), None);
        first_file
    }

    pub fn add(&mut self, Batch { block, rows, runs, keys, turnover }: Batch) {
        let (Some(block), Some((mapping, first_file))) = (block, self.invoices.last()) else { return };
        for &row in &rows {
            let (file, files) =
                (*first_file as usize + mapping.sheet_of(row).max(1), &mut self.history.files);
            files.resize(files.len().max(file), 0);
            files[file - 1] += 1;
        }
        self.history.blocks.push(block);
        self.rows.push((self.invoices.len() - 1, rows));
        self.runs.extend(runs);
        self.keys.extend(keys);
        let Turnover { billed, months, first_end, .. } = &mut self.turnover;
        turnover.billed.into_iter().for_each(|(at, amount)| *billed.entry(at).or_default() += amount);
        months.extend(turnover.months);
        *first_end = first_end.iter().copied().chain(turnover.first_end).min();
    }

    /// Whether the invoices have a line of the register again, perhaps for another site.
    fn has_again(&self, line: &Line<'_>) -> bool {
        line.key_without_site().is_some_and(|key| self.keys.binary_search(&key).is_ok())
    }

    /// The positions of the register's blocks.
    fn remembered(&self) -> Range<usize> {
        0..self.history.blocks.len() - self.rows.len()
    }

    /// Finds each line that overcharges, is a credit or shares days with another, and all that bear on it.
    pub fn search(&mut self, threads: usize) -> Result<Wanted, Error> {
        let (mut runs, remembered) = (std::mem::take(&mut self.runs), self.remembered());
        self.keys.sort_unstable();
        let all_days = |runs: &[Run]| runs.iter().map(|run| run.days).reduce(Period::spanning);
        // A credit that names no site may be for any.
        runs.extend(all_days(&runs).map(|days| Run { site: key_of_words(""), days, is_wanted: false }));
        let mut wanted = loop {
            join(&mut runs);
            let (mut wanted, mut touched, mut whole_sites) = (Wanted::default(), Vec::new(), Vec::new());
            let Some(days) = all_days(&runs) else { return Ok(wanted) };
            let pick = |line: &Line<'_>| {
                let own = run_of(line, true);
                let at = position(&runs, &own);
                (at.is_some() || self.has_again(line)).then_some((own, at))
            };
            self.history.search((remembered.clone(), days), threads, pick, |spot, (own, at), bytes| {
                wanted.add(own.site, spot, bytes);
                touched.extend(at);
                // It may overlap yet other lines, so the search is made once more, for all of its site's.
                if at.is_none_or(|at| runs[at].days.spanning(own.days) != runs[at].days) {
                    whole_sites.push(Run { days: any_day(), ..own });
                }
            })?;
            touched.into_iter().for_each(|at| runs[at].is_wanted = true);
            if whole_sites.is_empty() {
                break wanted;
            }
            runs.extend(whole_sites);
        };
        runs.retain(|run| run.is_wanted);
        if let Some(days) = all_days(&runs) {
            let pick = |line: &Line<'_>| position(&runs, &run_of(line, true)).map(|at| runs[at].site);
            let given = remembered.end..self.history.blocks.len();
            self.history
                .search((given, days), threads, pick, |spot, site, bytes| wanted.add(site, spot, bytes))?;
        }
        wanted.lines.sort_unstable();
        Ok(wanted)
    }

    /// The wanted lines of each site in turn, in the order that they were audited.
    pub fn sites<'a>(&'a self, wanted: &'a Wanted) -> impl Iterator<Item = Result<Vec<Entry<'a>>, Error>> {
        let entry = |&(_, spot, start): &(u64, Spot, usize)| {
            let source = match (spot.0 as usize).checked_sub(self.remembered().end).map(|at| &self.rows[at]) {
                None => Source::Register,
                Some(&(invoice, ref rows)) => {
                    let (mapping, row) = (&self.invoices[invoice].0, rows[spot.1 as usize]);
                    let is_earlier = invoice + 1 < self.invoices.len();
                    if is_earlier {
                        Source::Earlier(invoice + 1, mapping, row)
                    } else {
                        Source::Own(mapping, row)
                    }
                }
            };
            let line = next_line(&wanted.bytes[start..])?.0;
            let is_replaced = matches!(source, Source::Register) && self.has_again(&line);
            Ok(Entry::new(line, spot, if is_replaced { Source::Replaced } else { source }))
        };
        wanted.lines.chunk_by(|one, next| one.0 == next.0).map(move |site| site.iter().map(entry).collect())
    }
}
