//! What pricing a file came to.

use std::collections::BTreeSet;

use super::totals::Totals;
use crate::billing::Amounts;
use crate::document::{Document, Headline, Section};
use crate::files::together::Revisions;
use crate::value::TariffYear;
use crate::value::text::{count, grouped, listed};

/// The summary repeats what is said of this many rows of each kind. All are in the output.
const SHOWN: usize = 5;

/// How many rows are of some kind, and what is said of the first.
#[derive(Debug, Default)]
pub(super) struct Rows {
    count: u64,
    first: Vec<String>,
}

impl Rows {
    pub fn add(&mut self, say: impl FnOnce() -> String) {
        self.count += 1;
        if self.first.len() < SHOWN {
            self.first.push(say());
        }
    }

    fn merge(&mut self, later: Self) {
        self.count += later.count;
        self.first.extend(later.first);
        self.first.truncate(SHOWN);
    }
}

/// What pricing a file came to.
#[derive(Debug, Default)]
pub struct PriceSummary {
    pub(super) totals: Totals,
    pub(super) failed: Rows,
    pub(super) replaced: Rows,
    /// Priced, but with a doubt about how the row was read.
    pub(super) doubted: Rows,
    pub(super) first_reads: u64,
    pub(super) estimated_reads: u64,
    /// The blank rows, totals, remarks and repeated headers.
    pub(super) skipped: u64,
    pub(super) may_hold_replaced: bool,
    /// The years whose rates priced rows of other dates.
    pub(super) borrowed_years: BTreeSet<TariffYear>,
    /// True if some rows failed because no schedule covers their dates.
    pub(in crate::files) lacks_rates: bool,
    pub(super) oddities: Option<Section>,
    pub(in crate::files) revisions: Revisions,
}

impl PriceSummary {
    pub(super) fn merge(&mut self, later: Self) {
        self.totals.merge(later.totals);
        self.failed.merge(later.failed);
        self.replaced.merge(later.replaced);
        self.doubted.merge(later.doubted);
        self.first_reads += later.first_reads;
        self.estimated_reads += later.estimated_reads;
        self.borrowed_years.extend(later.borrowed_years);
        self.lacks_rates |= later.lacks_rates;
    }

    /// The number of rows that could not be priced.
    pub fn failed(&self) -> u64 {
        self.failed.count
    }

    /// The number of rows that others replace.
    pub fn replaced(&self) -> u64 {
        self.replaced.count
    }

    /// The sum of the rows that were priced.
    pub fn total(&self) -> Amounts {
        self.totals.overall().amounts
    }

    /// The totals, overall and by tariff, zone and month, and any rows to check.
    pub fn document(&self) -> Document {
        let total = self.totals.overall();
        let mut head = Section::new(if total.estimated > 0 { "Totals, with estimates" } else { "Totals" });
        self.warn(&mut head);
        head.headline = Some(self.headline());
        head.chart = (total.rows > 0).then(|| self.totals.chart());
        let parts = [total.rows, self.skipped + self.first_reads, self.replaced.count, self.failed.count];
        let [priced, skipped, replaced, failed] = parts.map(grouped);
        let all: u64 = parts.iter().sum();
        head.fact("Rows priced", format!("{priced} of {}", grouped(all - self.skipped)));
        head.fact(
            "Rows in",
            format!(
                "{} = {priced} priced + {skipped} skipped + {replaced} replaced + {failed} failed",
                grouped(all)
            ),
        );
        if self.first_reads > 0 {
            head.fact("First reads", format!("{}, which are not charges", grouped(self.first_reads)));
        }
        if self.estimated_reads > 0 {
            head.fact("Estimated reads", format!("{} of those priced", grouped(self.estimated_reads)));
        }
        head.fact("Excluding GST", total.amounts.ex_gst);
        head.fact("GST", total.amounts.gst);
        head.fact("Including GST", total.amounts.inc_gst);
        let mut document = Document::new([head].into_iter().chain(self.oddities.clone()));
        if total.rows > 0 {
            document.sections.extend([self.totals.by_tariff(), self.totals.by_month()]);
        }
        document
    }

    fn headline(&self) -> Headline {
        let total = self.totals.overall();
        if total.rows == 0 {
            return Headline::new("No total", "", "No row could be priced.");
        }
        let rows = count(total.rows, "row");
        let sentence = match self.failed.count {
            0 => format!("The network charges of {rows}."),
            failed => format!("The network charges of {rows}, without {} more that failed.", grouped(failed)),
        };
        let mut headline = Headline::new(total.amounts.inc_gst.dollars(), "including GST", sentence);
        let mut label = |rows: u64, what: String| match rows {
            0 => {}
            _ if rows == total.rows => headline.labels.push(what),
            _ => headline.labels.push(format!("{what}, in part")),
        };
        label(total.estimated, Headline::ESTIMATE.into());
        label(total.provisional - total.estimated, "Proposed rates".into());
        label(total.borrowed, format!("{} rates", listed(&self.borrowed_years, "and")));
        if self.failed.count > 0 {
            headline.labels.push("Partly priced".into());
        }
        headline
    }

    fn warn(&self, head: &mut Section) {
        let total = self.totals.overall();
        let rows = |number| count(number, "row");
        if self.failed.count > 0 {
            head.warn(format!(
                "The totals leave out {} that could not be priced. \
                 Each has its reason beside it, as its error.",
                rows(self.failed.count)
            ));
        }
        if self.replaced.count > 0 {
            head.warn(format!("The totals leave out {} that others replace.", rows(self.replaced.count)));
        }
        if self.doubted.count > 0 {
            head.warn(format!(
                "Check how {} read. Each has a note beside it.",
                match self.doubted.count {
                    1 => "1 row was".into(),
                    more => rows(more) + " were",
                }
            ));
        }
        if self.oddities.is_some() {
            head.warn("Some rows may not belong in these totals, or may be missing. They are listed below.");
        }
        head.warnings.extend(self.revisions.warning());
        if self.may_hold_replaced {
            head.warn(
                "The checks across rows are off, so a read that a later one replaces is still in the totals.",
            );
        }
        if total.estimated > 0 {
            head.warn(format!("The rates of {} are estimated.", rows(total.estimated)));
        }
        let proposed = total.provisional - total.estimated;
        if proposed > 0 {
            head.warn(format!("The rates of {} are proposed.", rows(proposed)));
        }
        if total.borrowed > 0 {
            head.warn(format!("The rates of {} are not those of the dates priced.", rows(total.borrowed)));
        }
        head.notes = [&self.failed, &self.doubted, &self.replaced]
            .iter()
            .flat_map(|rows| rows.first.clone())
            .collect();
    }
}
