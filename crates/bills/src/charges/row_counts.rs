//! What became of a file's rows.

use gas_tariff_model::value::text::{count, grouped};
use gas_tariff_pricing::diagnostics::{Label, WarningKind};
use gas_tariff_report::Section;

use crate::together::Revisions;

/// The summary repeats what is said of this many rows of each kind.
const SHOWN: usize = 5;

/// How many rows are of some kind, and what is said of the first.
#[derive(Debug, Default)]
pub struct Rows {
    pub count: u64,
    pub first: Vec<String>,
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

#[derive(Debug, Default)]
pub struct RowCounts {
    /// Whether the user gets each row back, with its note and its error.
    pub are_written: bool,
    pub priced: u64,
    pub failed: Rows,
    pub replaced: Rows,
    /// Priced, but with a doubt about how the row was read.
    pub doubted: Rows,
    pub first_reads: u64,
    pub estimated_reads: u64,
    /// The blank rows, totals, remarks and repeated headers.
    pub skipped: u64,
    pub may_hold_replaced: bool,
    /// True if some rows failed because no schedule covers their dates.
    pub lacks_rates: bool,
    pub anomalies: Option<Section>,
    pub revisions: Revisions,
}

impl RowCounts {
    pub(super) fn merge(&mut self, later: Self) {
        self.priced += later.priced;
        self.failed.merge(later.failed);
        self.replaced.merge(later.replaced);
        self.doubted.merge(later.doubted);
        self.first_reads += later.first_reads;
        self.estimated_reads += later.estimated_reads;
        self.lacks_rates |= later.lacks_rates;
    }

    /// The label of a total that leaves some rows out.
    pub fn label(&self) -> Option<Label> {
        (self.failed.count > 0).then_some(Label::PartlyPriced)
    }

    /// Accounts for every row.
    pub(crate) fn add_facts(&self, section: &mut Section) {
        let parts = [self.priced, self.skipped + self.first_reads, self.replaced.count, self.failed.count];
        let [priced, skipped, replaced, failed] = parts.map(grouped);
        let all: u64 = parts.iter().sum();
        section.fact("Rows priced", format!("{priced} of {}", grouped(all - self.skipped)));
        section.fact(
            "Rows in",
            format!(
                "{} = {priced} priced + {skipped} skipped + {replaced} replaced + {failed} failed",
                grouped(all)
            ),
        );
        if self.first_reads > 0 {
            section.fact("First reads", format!("{}, which are not charges", grouped(self.first_reads)));
        }
        if self.estimated_reads > 0 {
            section.fact("Estimated reads", format!("{} of those priced", grouped(self.estimated_reads)));
        }
    }

    /// Warns of whatever is left out of the totals, or may not belong in them.
    pub fn warn(&self, head: &mut Section) {
        let rows = |number| count(number, "row");
        let (reasons, notes) = if self.are_written {
            ("The error column says why.", "The note column has the details.")
        } else {
            ("The first reasons are below.", "The first warnings are below.")
        };
        if self.failed.count > 0 {
            let failed = rows(self.failed.count);
            head.warn(
                WarningKind::Incomplete,
                format!("The totals leave out {failed} that could not be priced. {reasons}"),
            );
        }
        if self.replaced.count > 0 {
            head.warn(
                WarningKind::Incomplete,
                format!("The totals leave out {} replaced by other rows.", rows(self.replaced.count)),
            );
        }
        if self.doubted.count > 0 {
            let were = if self.doubted.count == 1 { "was" } else { "were" };
            head.warn(
                WarningKind::FileLayout,
                format!("Check how {} {were} read. {notes}", rows(self.doubted.count)),
            );
        }
        if self.anomalies.is_some() {
            head.warn(
                WarningKind::DoubtfulRows,
                "Some rows may not belong in these totals, or may be missing. They are listed below.",
            );
        }
        head.warnings.extend(self.revisions.warning().map(|text| WarningKind::FileLayout.says(text)));
        if self.may_hold_replaced {
            head.warn(
                WarningKind::Incomplete,
                "The checks across rows are off, so a read that a later one replaces is still in the totals.",
            );
        }
        let kinds = [&self.failed, &self.doubted, &self.replaced];
        head.notes.extend(kinds.iter().flat_map(|rows| rows.first.clone()));
    }
}
