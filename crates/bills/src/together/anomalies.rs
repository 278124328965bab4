//! The duplicates, overlaps and gaps in each site's rows. They are reported, and change no amount.

use std::collections::BTreeMap;

use gas_tariff_model::Error;
use gas_tariff_model::value::Period;
use gas_tariff_model::value::text::{count, quoted};
use gas_tariff_pricing::diagnostics::WarningKind;
use gas_tariff_report::{Cell, Section};
use gas_tariff_table::columns::{Layout, Role, Table};
use gas_tariff_table::sheet::parallel;

use super::read::{Counted, Read};
use crate::sites::names_sites;

/// So many of each kind are listed, and the rest are counted.
const LISTED: usize = 20;
/// In the billionths of a read's figure.
const ONE_GJ: u64 = 1_000_000_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum AnomalyKind {
    /// A row whose days and gas are those of the rows above it, together.
    MaybeTotal,
    Duplicate,
    Overlap,
    /// One period ends on the day that the next starts.
    SharedDay,
    TwoMeters,
    /// An estimate and another read for the same days, in a file that does not name its sites.
    MaybeReplaced,
    Gap,
}

impl AnomalyKind {
    fn name(self) -> &'static str {
        match self {
            Self::MaybeTotal => "possible total",
            Self::Duplicate => "duplicate",
            Self::Overlap => "overlap",
            Self::SharedDay => "shared day",
            Self::TwoMeters => "second meter",
            Self::MaybeReplaced => "possible replacement",
            Self::Gap => "gap",
        }
    }

    fn warning(self, number: u64, layout: &Layout) -> String {
        let meaning = match self {
            Self::MaybeTotal => {
                "a row's days and gas match the sum of the rows above it, and it is priced too. If it is \
                 a total, remove it."
            }
            Self::Duplicate => "a row repeats another, and the totals include both.",
            Self::Overlap => "two rows charge a site for the same days, and the totals include both.",
            Self::SharedDay => &format!(
                "a period starts on the day that another ends, so that day is charged twice.{}",
                layout.column(Role::To).map_or(String::new(), |column| format!(
                    " If the last date is not charged, mark column {} as {}.",
                    quoted(&column.name),
                    Role::DayAfter.both_names()
                ))
            ),
            Self::TwoMeters => "a site has two meters for the same days, and each row has the daily charges.",
            Self::MaybeReplaced => {
                "an estimate or a correction shares its days with another read. The totals include both, \
                 because no column names the site."
            }
            Self::Gap => "no row covers some of a site's days.",
        };
        format!("{}: {meaning}", count(number, self.name()))
    }

    /// What is odd about a read, given the one before it that ends latest, and the days in question.
    #[inline]
    fn between(earlier: &Read, read: &Read) -> Option<(Self, Period)> {
        let Some(days) = earlier.period.overlap(read.period) else {
            let has_gap = read.period.from.days_since(earlier.period.to) > 1;
            let gap = || Period { from: earlier.period.to.add_days(1), to: read.period.from.add_days(-1) };
            return has_gap.then(|| (Self::Gap, gap()));
        };
        let kind = if days.days() == 1 && earlier.period.from < days.from && days.to < read.period.to {
            Self::SharedDay
        } else if earlier.meter != read.meter && earlier.meter != 0 && read.meter != 0 {
            Self::TwoMeters
        } else if (earlier.period, earlier.figure) == (read.period, read.figure) {
            Self::Duplicate
        } else {
            Self::Overlap
        };
        Some((kind, days))
    }
}

#[derive(Debug, Clone, Copy)]
struct Anomaly {
    rows: [u32; 2],
    days: Period,
}

#[derive(Default)]
struct Tally {
    count: u64,
    /// Those nearest the top of the file.
    first: Vec<Anomaly>,
}

impl Tally {
    fn add(&mut self, anomaly: Anomaly) {
        self.count += 1;
        let at = self.first.partition_point(|known| known.rows < anomaly.rows);
        if at < LISTED {
            self.first.insert(at, anomaly);
            self.first.truncate(LISTED);
        }
    }
}

/// Some consecutive rows, added up.
#[derive(Clone, Copy)]
struct Sum<'a> {
    first: &'a Read,
    days: Period,
    gas: u64,
}

impl<'a> Sum<'a> {
    #[inline]
    fn with(sum: Option<Self>, read: &'a Read) -> Self {
        let Some(Self { first, days, gas }) = sum else {
            return Self { first: read, days: read.period, gas: read.figure };
        };
        Self { first, days: days.spanning(read.period), gas: gas.saturating_add(read.figure) }
    }

    /// One row alone is not a sum.
    #[inline]
    fn is(&self, read: &Read) -> bool {
        (self.gas, self.days) == (read.figure, read.period) && self.gas != self.first.figure
    }
}

/// What is odd among a file's reads.
#[derive(Default)]
pub struct Anomalies(BTreeMap<AnomalyKind, Tally>);

impl Anomalies {
    /// Takes the reads in the order of their rows.
    pub(crate) fn among(reads: Vec<Read>, layout: &Layout, threads: usize) -> Self {
        let mut anomalies = Self::default();
        anomalies.find_sums(&reads, layout);
        anomalies.compare_by_site(reads, layout, threads);
        anomalies
    }

    /// Finds totals that have no label: those of all the rows above, and of one site's.
    pub(super) fn find_sums(&mut self, in_order: &[Read], layout: &Layout) {
        let (mut all, mut of_site): (Option<Sum>, Option<Sum>) = (None, None);
        for read in in_order.iter().filter(|read| read.counted == Counted::Quantity && read.figure > 0) {
            // Among sites that share their dates, a few whole GJ may well add up by chance.
            let stands_out = |sum: &Sum<'_>| {
                !(read.figure < 10 * ONE_GJ && read.figure.is_multiple_of(ONE_GJ))
                    || read.site == 0
                    || (read.site == sum.first.site && names_sites(layout))
                    || sum.days != sum.first.period
                    || in_order.last().is_some_and(|last| last.row == read.row)
            };
            if let Some(sum) =
                [of_site, all].into_iter().flatten().find(|sum| sum.is(read) && stands_out(sum))
            {
                self.add(AnomalyKind::MaybeTotal, [sum.first.row, read.row], read.period);
                of_site = None;
            } else {
                all = Some(Sum::with(all, read));
                of_site = Some(Sum::with(of_site.filter(|sum| sum.first.site == read.site), read));
            }
        }
    }

    pub(super) fn add_gap(&mut self, rows: [u32; 2], days: Period) {
        self.add(AnomalyKind::Gap, rows, days);
    }

    fn add(&mut self, kind: AnomalyKind, rows: [u32; 2], days: Period) {
        self.0.entry(kind).or_default().add(Anomaly { rows, days });
    }

    pub(super) fn compare_by_site(&mut self, mut reads: Vec<Read>, layout: &Layout, threads: usize) {
        parallel::sort_by_key(threads, &mut reads, &|read| read.site);
        for site in
            reads.chunk_by_mut(|a, b| a.site == b.site).filter(|site| site.len() > 1 && site[0].site != 0)
        {
            site.sort_unstable_by_key(|read| (read.period.from, read.period.to, read.row));
            let mut furthest = site[0];
            for pair in site.windows(2) {
                let read = &pair[1];
                let earlier = if pair[0].period == read.period { pair[0] } else { furthest };
                self.compare(&earlier, read, names_sites(layout));
                if read.period.to > furthest.period.to {
                    furthest = *read;
                }
            }
        }
    }

    /// Rows that name no site may be many sites, so only what suggests a single one is reported of them.
    #[inline]
    fn compare(&mut self, earlier: &Read, read: &Read, names_sites: bool) {
        let Some((kind, days)) = AnomalyKind::between(earlier, read) else { return };
        let rows = [earlier.row, read.row];
        if names_sites || kind == AnomalyKind::SharedDay {
            self.add(kind, rows, days);
        } else if kind != AnomalyKind::Gap && (read.overrules(earlier) || earlier.overrules(read)) {
            self.add(AnomalyKind::MaybeReplaced, rows, days);
        }
    }

    /// A warning for each kind and a list of the first, if there are any. It reads their sites from the file.
    pub(crate) fn section(&self, table: &mut Table<'_>) -> Result<Option<Section>, Error> {
        if self.0.is_empty() {
            return Ok(None);
        }
        let sites = self.sites(table)?;
        let layout = table.layout();
        let mut section = Section::new("Rows to check");
        let mut rows = Vec::new();
        for (kind, tally) in &self.0 {
            section.warn(WarningKind::DoubtfulRows, kind.warning(tally.count, layout));
            for Anomaly { rows: [first, second], days } in &tally.first {
                let site = sites.get(second).map_or(Cell::Empty, Cell::text);
                let [first, second] = [first, second].map(|&row| layout.row_name(row));
                let both =
                    if *kind == AnomalyKind::MaybeTotal { second } else { format!("{first} and {second}") };
                rows.push(vec![kind.name().into(), site, both.into(), days.to_string().into()]);
            }
        }
        section.rows(&["What", "Site", "Rows", "Days"], rows);
        if self.0.values().any(|tally| tally.count > LISTED as u64) {
            section.note(format!("The first {LISTED} of each kind are listed."));
        }
        Ok(Some(section))
    }

    /// The site of each listed row, by its number.
    fn sites(&self, table: &mut Table<'_>) -> Result<BTreeMap<u32, String>, Error> {
        let listed = self.0.values().flat_map(|tally| &tally.first);
        let mut sites = BTreeMap::new();
        table.for_rows(listed.map(|anomaly| anomaly.rows[1]).collect(), |row| {
            let names =
                [Role::Mirn, Role::Site].map(|role| row.text(role).chars().take(40).collect::<String>());
            sites.insert(row.number, names.join(" ").trim().to_owned());
        })?;
        Ok(sites)
    }
}
