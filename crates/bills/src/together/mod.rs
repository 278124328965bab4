//! What a site's rows show only when they are seen together.
//!
//! Each row leaves a small [`Read`]. Sorted by site and date, those give the [`Revisions`], which change
//! what is priced and so need a pass of their own, and the [`Anomalies`], which are only reported.

mod anomalies;
mod log;
mod read;
mod replace;

pub use anomalies::Anomalies;
use gas_tariff_model::subject::Field;
use gas_tariff_model::value::Date;
use gas_tariff_model::value::text::grouped;
use gas_tariff_model::{Error, error_kinds};
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_table::columns::{Layout, Role, Row, Run, Table};
use gas_tariff_table::requests::RowReader;
use gas_tariff_table::sheet::Chunk;
use read::MeterIndex;
pub(crate) use read::Read;

use crate::sites::names_sites;

error_kinds! {
    enum RevisionError {
        NoSite => MissingField, Role::Site,
            "The reading has no site, so the previous reading cannot be found. Enter the site.";
        TwoReadings { other: String } => ConflictingFields, Field::CurrentIndex,
            "Row {other} has another reading for this meter on this day. Keep one, or name each meter.";
        BelowEstimate { other: String } => MeterBackwards, Field::CurrentIndex,
            "The reading is below the estimate in row {other}, which was probably too high. Combine the \
             periods since the last actual reading into one row.";
    }
}

/// Where a row's period starts, if another row says.
#[derive(Debug, Clone, Copy)]
struct Start {
    row: u32,
    /// The date of the read before, in a log. Otherwise it is the first day.
    date: Date,
    reading: Option<MeterIndex>,
}

#[derive(Debug, Clone, Copy)]
enum Conflict {
    TwoReadings,
    BelowEstimate,
}

/// How other rows change what a row is priced as. Each list is in the order of its rows.
#[derive(Debug, Default)]
pub struct Revisions {
    is_log: bool,
    /// How many meters a log has, each with a first read.
    meters: u32,
    starts: Vec<Start>,
    /// A row, and the one that replaces it.
    replaced: Vec<(u32, u32)>,
    /// A row that cannot be priced, and the other that is why.
    conflicts: Vec<(u32, u32, Conflict)>,
}

fn of_row<T: Copy>(sorted: &[T], row: u32, row_of: impl FnMut(&T) -> u32) -> Option<T> {
    sorted.binary_search_by_key(&row, row_of).ok().map(|at| sorted[at])
}

impl Revisions {
    /// Whether the file could have a read that another replaces.
    pub(crate) fn may_replace(table: &Table<'_>) -> bool {
        table.layout().has_any(&[Role::ReadType, Role::Correction, Role::EstimatedGas])
            || table.survey().has_read_marks
    }

    /// A file's revisions, and what is odd after them. With no sign of any, no pass is made.
    pub fn find(
        catalogue: &Catalogue,
        table: &mut Table<'_>,
        defaults: &Request,
        run: &Run<'_>,
    ) -> Result<(Self, Option<Anomalies>), Error> {
        let is_log = RowReader::is_log(table.layout(), defaults);
        let mut revisions = Self { is_log, ..Self::default() };
        if !is_log && !Self::may_replace(table) {
            return Ok((revisions, None));
        }
        let mut reads = Vec::with_capacity(table.survey().rows as usize);
        let reader = RowReader::new(catalogue, table.layout(), defaults);
        let read_chunk = |reader: &mut RowReader<'_>, layout: &Layout, chunk: &Chunk| {
            let mut reads = Vec::new();
            layout.data_rows(chunk, |row| {
                if reader.read(row).is_ok() {
                    reads.extend(if is_log { Read::in_log(row, reader) } else { Read::of(row, reader) });
                }
            });
            reads
        };
        let keep = |more| {
            reads.extend(more);
            Ok(())
        };
        table.map_chunks(&run.uncounted(), || reader.clone(), read_chunk, keep)?;

        let mut anomalies = Anomalies::default();
        anomalies.find_sums(&reads, table.layout());
        reads.retain(|read| read.site != 0);
        reads.sort_unstable_by_key(|read| (read.site, read.meter, read.period.from, read.row));
        let names_sites = names_sites(table.layout());
        revisions.starts.reserve_exact(if is_log { reads.len() } else { 0 });
        for meter in reads.chunk_by_mut(|a, b| (a.site, a.meter) == (b.site, b.meter)) {
            if is_log {
                revisions.follow_log(meter)
            } else {
                revisions.replace(meter, names_sites, &mut anomalies)
            }
        }
        revisions.starts.sort_unstable_by_key(|start| start.row);
        revisions.replaced.sort_unstable();
        revisions.conflicts.sort_unstable_by_key(|&(row, ..)| row);
        reads.retain(Read::stands);
        anomalies.compare_by_site(reads, table.layout(), run.threads);
        Ok((revisions, Some(anomalies)))
    }

    /// A log is cut wherever its site, meter or sheet changes, and the gas between the parts is not priced.
    pub(crate) fn warning(&self) -> Option<String> {
        (self.meters > 1).then(|| {
            format!(
                "The log is read as {} meters, each from its own first reading. If they are the same \
                 meter, put its readings on one sheet, under one name and meter number.",
                grouped(self.meters)
            )
        })
    }

    /// Reads a row as the others revise it. The answer is the row that replaces it, if one does.
    #[inline]
    pub fn read(&self, reader: &mut RowReader<'_>, row: &Row<'_>) -> Result<Option<u32>, Error> {
        let start = of_row(&self.starts, row.number, |start| start.row);
        reader.reading_before =
            start.filter(|_| self.is_log).and_then(|start| start.reading).map(MeterIndex::index);
        reader.read(row)?;
        if let Some((_, by)) = of_row(&self.replaced, row.number, |&(row, _)| row) {
            return Ok(Some(by));
        }
        if let Some((_, other, conflict)) = of_row(&self.conflicts, row.number, |&(row, ..)| row) {
            let other = row.layout.row_name(other);
            return Err(match conflict {
                Conflict::TwoReadings => RevisionError::TwoReadings { other },
                Conflict::BelowEstimate => RevisionError::BelowEstimate { other },
            }
            .into());
        }
        if self.is_log {
            log::revise(&mut reader.request, row, start)?;
        } else if let Some(start) = start {
            replace::revise(reader, start)?;
        }
        Ok(None)
    }
}
