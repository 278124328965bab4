//! What a site's rows show only when they are seen together.
//!
//! Each row leaves a small `Read`. Sorted by site and date, those give `Finding`s. What a finding proves is
//! put right, and what it only suggests is a question, which the rows concerned wait for.

mod belong;
mod compare;
mod finding;
mod list;
mod log;
mod read;
mod replace;
mod sums;

use std::collections::{BTreeMap, HashMap};

pub use finding::{Finding, Kind};
use gas_tariff_model::Error;
use gas_tariff_model::value::Date;
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_table::requests::RowReader;
use gas_tariff_table::{Chunk, Mapping, Row, Run, Table};
use list::Listed;
pub use list::RowsToCheck;
pub(crate) use read::{Gatherer, Reads};
use read::{MeterIndex, Read, Readings};

use crate::sites::names_sites;

/// One question is about no more rows than this, so that its flag stays short enough to type.
const ROWS_IN_A_QUESTION: usize = 100;

/// Where a row's period starts, if another row says.
#[derive(Debug, Clone, Copy)]
struct Start {
    row: u32,
    /// The date of the read before, in a log. Otherwise it is the first day.
    date: Date,
    reading: Option<MeterIndex>,
}

/// How other rows change what each row is priced as. By default none does.
#[derive(Debug, Default)]
pub struct Checks {
    is_log: bool,
    /// In the order of their rows.
    starts: Vec<Start>,
    /// Each row that gets no amount, and why, in the same order.
    withheld: Vec<(u32, Finding)>,
    listed: BTreeMap<Kind, Listed>,
    /// The rows that share one question about their figures, by the first: their count and their key.
    groups: HashMap<u32, (usize, String)>,
    /// An unused column in which two overlapping rows differ, and which may tell their sites apart.
    telling_column: Option<usize>,
    /// Whether most rows have far more gas than their tariffs are for.
    is_all_too_much: bool,
    /// For the key of a name whose rows do not all have its MIRN, the key of that.
    pub(crate) namesakes: HashMap<u64, u64>,
}

/// The checks, while they are being made.
struct Checker<'a> {
    found: Checks,
    mapping: &'a Mapping,
    /// In the order of their rows.
    readings: &'a mut [Readings],
}

impl Checks {
    /// Reads a file to check its rows.
    pub fn find(
        catalogue: &Catalogue,
        table: &mut Table<'_>,
        defaults: &Request,
        run: &Run<'_>,
    ) -> Result<Self, Error> {
        let (reader, gatherer) =
            (RowReader::new(catalogue, table.mapping(), defaults), Gatherer::new(table.mapping(), defaults));
        let gather = |reader: &mut RowReader<'_>, chunk: &Chunk<'_>| {
            let mut reads = Reads::for_rows(chunk.rows().len());
            for row in chunk.rows() {
                if reader.read(&row).is_ok() {
                    gatherer.add(&row, reader, &mut reads);
                }
            }
            reads
        };
        let mut reads = Reads::default();
        table.map_chunks(
            run,
            || reader.clone(),
            gather,
            |more| {
                reads.append(more);
                Ok(())
            },
        )?;
        Self::among(reads, &gatherer, table, run.threads)
    }

    /// Checks the reads of a whole file, which are in the order of their rows.
    pub(crate) fn among(
        reads: Reads,
        gatherer: &Gatherer,
        table: &mut Table<'_>,
        threads: usize,
    ) -> Result<Self, Error> {
        let Reads { all: mut reads, mut readings, labels, without_mirn } = reads;
        let namesakes = belong::to_namesakes(&mut reads, &without_mirn, table)?;
        let mapping = table.mapping();
        let found = Self { is_log: gatherer.is_log, namesakes, ..Self::default() };
        let mut checker = Checker { found, mapping, readings: &mut readings };
        if !gatherer.is_log {
            checker.find_totals(&mut reads, &labels);
            checker.find_repeated_blocks(&mut reads);
        }
        reads.retain(Read::stands);
        crate::sort::sort_by_key(threads, &mut reads, &|read: &Read| read.site);
        let (all_gas, too_much) = reads.iter().fold((0_u64, 0), |(gas, rows), read| {
            (gas.saturating_add(read.gas), rows + usize::from(read.is_too_much))
        });
        checker.found.is_all_too_much = too_much * 2 > reads.len();
        let all_rows = reads.len();
        for site in reads.chunk_by_mut(|a, b| a.site == b.site) {
            let earlier = checker.found.withheld.len();
            match mapping.one_site {
                _ if site.len() == 1 || site[0].site == 0 => {}
                _ if names_sites(mapping) => checker.check_site(site),
                Some(true) => checker.check_site(site),
                Some(false) if !gatherer.is_log => {}
                _ => checker.check_unnamed(site),
            }
            checker.find_sum_of_sites(site, all_rows, all_gas);
            if site.iter().any(|read| read.is_too_much)
                && checker.found.withheld[earlier..].iter().all(|(_, finding)| finding.kind != Kind::TooHigh)
            {
                let odd = site.iter().filter(|read| read.is_too_much && read.is_haulage());
                checker.ask_about_figures(Kind::TooMuch, None, odd.collect());
            }
        }
        let mut found = checker.found;
        found.starts.sort_unstable_by_key(|start| start.row);
        found.withheld.sort_unstable_by_key(|(row, finding)| (*row, finding.kind, finding.rows));
        found.withheld.dedup_by_key(|(row, _)| *row);
        found.name_sites(table)?;
        Ok(found)
    }

    /// Whether any row is priced otherwise than it would be alone.
    pub(crate) fn changes_rows(&self) -> bool {
        !self.starts.is_empty() || !self.withheld.is_empty()
    }

    /// The same checks with only what they prove and any false reading, for a tool that compares rows itself.
    #[must_use]
    pub fn without_questions(mut self) -> Self {
        self.withheld.retain(|(_, finding)| finding.kind.is_proved() || finding.kind == Kind::FalseReading);
        self
    }

    /// Reads a row as the others revise it. The answer is why it is left out, if that is proved.
    /// A row that is in doubt gives its question as the error.
    #[inline]
    pub fn read(&self, reader: &mut RowReader<'_>, row: &Row<'_>) -> Result<Option<Finding>, Error> {
        self.read_cells(reader, row)?;
        self.judge(reader, row)
    }

    #[inline]
    fn start_of(&self, row: u32) -> Option<Start> {
        self.starts.binary_search_by_key(&row, |start| start.row).ok().map(|at| self.starts[at])
    }

    /// The first half of [`Checks::read`].
    #[inline]
    pub(crate) fn read_cells(&self, reader: &mut RowReader<'_>, row: &Row<'_>) -> Result<(), Error> {
        let start = self.start_of(row.number).filter(|_| self.is_log);
        reader.reading_before = start.and_then(|start| start.reading).map(MeterIndex::index);
        reader.read(row)
    }

    /// The second half.
    #[inline]
    pub(crate) fn judge(&self, reader: &mut RowReader<'_>, row: &Row<'_>) -> Result<Option<Finding>, Error> {
        if let Ok(at) = self.withheld.binary_search_by_key(&row.number, |&(row, _)| row) {
            let finding = self.withheld[at].1;
            return if finding.kind.is_proved() {
                Ok(Some(finding))
            } else {
                Err(finding.question(row, self).into())
            };
        }
        match self.start_of(row.number) {
            start if self.is_log => log::revise(reader, row, start)?,
            Some(start) => replace::revise(reader, start)?,
            None => {}
        }
        if Readings::of(row.number, reader).is_some_and(|own| own.has_nearly_turned()) {
            let text = format!(
                "The reading in row {} is below the one before it: did the meter go most of the way round \
                 its dials?",
                row.name()
            );
            reader.doubt_row(row, text, "Yes, it went round");
        }
        match row.total_question().as_ref().or(reader.doubt.as_ref()) {
            Some(question) if !row.mapping.keeps(row.number) => Err(question.clone().into()),
            _ => Ok(None),
        }
    }
}

impl Checker<'_> {
    /// Leaves out a row that a finding proves to be no charge.
    fn leave_out(&mut self, read: &mut Read, kind: Kind, other: u32) {
        read.kind = read::ReadKind::Dropped;
        self.record(Finding { kind, rows: [other, read.row], days: read.period }, [read.row]);
    }

    /// Withholds some rows until a finding is settled, unless the user has kept them all.
    fn ask(&mut self, finding: Finding, rows: impl IntoIterator<Item = u32> + Clone) {
        if !rows.clone().into_iter().all(|row| self.mapping.keeps(row)) {
            self.record(finding, rows);
        }
    }

    /// Asks once about a site's odd figures, which are likely to have one cause.
    fn ask_about_figures(&mut self, kind: Kind, typical: Option<&Read>, mut odd: Vec<&Read>) {
        let mapping = self.mapping;
        odd.retain(|read| !mapping.keeps(read.row));
        odd.sort_unstable_by_key(|read| read.row);
        let sheets = odd.chunk_by(|a, b| mapping.sheet_of(a.row) == mapping.sheet_of(b.row));
        for group in sheets.flat_map(|sheet| sheet.chunks(ROWS_IN_A_QUESTION)) {
            let (first, rows) = (group[0], Vec::from_iter(group.iter().map(|read| read.row)));
            if rows.len() > 1 {
                self.found.groups.insert(first.row, (rows.len(), mapping.key_of_rows(&rows)));
            }
            let days = group.iter().fold(first.period, |days, read| days.spanning(read.period));
            self.record(Finding { kind, rows: [typical.unwrap_or(first).row, first.row], days }, rows);
        }
    }

    fn record(&mut self, finding: Finding, withheld: impl IntoIterator<Item = u32>) {
        self.found.withheld.extend(withheld.into_iter().map(|row| (row, finding)));
        self.found.listed.entry(finding.kind).or_default().add(finding);
    }

    /// The position of a read's meter readings, if it has any.
    fn readings_at(&self, read: &Read) -> Option<usize> {
        self.readings.binary_search_by_key(&read.row, |own| own.row).ok()
    }

    fn readings_of(&self, read: &Read) -> Option<Readings> {
        self.readings_at(read).map(|at| self.readings[at])
    }
}
