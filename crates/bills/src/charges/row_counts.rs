//! What became of a file's rows.

use gas_tariff_model::value::text::{count, grouped, listed};
use gas_tariff_pricing::diagnostics::{Label, WarningKind};
use gas_tariff_report::{Document, Headline, Section};
use gas_tariff_table::Questions;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use crate::together::{Checks, RowsToCheck};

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

/// It serialises as part of a command's JSON.
#[derive(Debug, Default)]
pub struct RowCounts {
    /// Whether the user gets each row back, with its note and its error.
    pub are_written: bool,
    pub priced: u64,
    pub failed: Rows,
    /// The rows that wait for an answer.
    pub in_question: u64,
    pub questions: Questions,
    pub replaced: u64,
    pub duplicates: u64,
    /// The rows that are the sum of others.
    pub totals: u64,
    /// Priced, with something to say about how the row was read.
    pub noted: Rows,
    pub first_reads: u64,
    pub estimated_reads: u64,
    /// The blank rows, plain totals, remarks and repeated headers.
    pub skipped: u64,
    pub skipped_rows: Vec<String>,
    pub may_hold_replaced: bool,
    /// True if some rows failed because no schedule covers their dates.
    pub lacks_rates: bool,
    pub to_check: RowsToCheck,
    pub checks: Checks,
}

impl RowCounts {
    pub(super) fn merge(&mut self, later: Self) {
        self.priced += later.priced;
        self.failed.merge(later.failed);
        self.in_question += later.in_question;
        self.questions.merge(&later.questions);
        self.replaced += later.replaced;
        self.duplicates += later.duplicates;
        self.totals += later.totals;
        self.noted.merge(later.noted);
        self.first_reads += later.first_reads;
        self.estimated_reads += later.estimated_reads;
        self.may_hold_replaced |= later.may_hold_replaced;
        self.lacks_rates |= later.lacks_rates;
    }

    /// The rows that should have an amount and have none.
    pub fn unpriced(&self) -> u64 {
        self.failed.count + self.in_question
    }

    /// Whether no row failed and no question is open.
    pub fn is_complete(&self) -> bool {
        self.unpriced() == 0 && self.questions.is_empty()
    }

    /// The label of a total that leaves some rows out.
    pub fn label(&self) -> Option<Label> {
        (!self.is_complete()).then_some(Label::Incomplete)
    }

    /// Accounts for every row.
    pub(crate) fn add_facts(&self, section: &mut Section) {
        let always = [
            (self.priced, "priced"),
            (self.skipped + self.first_reads + self.totals, "skipped"),
            (self.replaced, "replaced"),
            (self.failed.count, "failed"),
        ];
        let others = [(self.duplicates, "repeated"), (self.in_question, "in question")];
        let parts =
            Vec::from_iter(always.into_iter().chain(others.into_iter().filter(|&(rows, _)| rows > 0)));
        let all: u64 = parts.iter().map(|(rows, _)| rows).sum();
        let sum =
            Vec::from_iter(parts.iter().map(|(rows, what)| format!("{} {what}", grouped(rows)))).join(" + ");
        section.fact("Rows priced", format!("{} of {}", grouped(self.priced), grouped(all - self.skipped)));
        section.fact("Rows in", format!("{} = {sum}", grouped(all)));
        if self.first_reads > 0 {
            section.fact("First reads", format!("{}, which are not charges", grouped(self.first_reads)));
        }
        if self.estimated_reads > 0 {
            section.fact("Estimated reads", format!("{} of those priced", grouped(self.estimated_reads)));
        }
    }

    /// Warns of whatever is left out of the totals.
    pub fn warn(&self, head: &mut Section) {
        let rows = |number| count(number, "row");
        let (reasons, notes) = if self.are_written {
            ("The error column says why.", "The note column has the details.")
        } else {
            ("The first reasons are below.", "The first warnings are below.")
        };
        match (self.in_question, count(self.questions.len(), "question")) {
            _ if self.questions.is_empty() => {}
            (0, questions) => head.warn(
                WarningKind::Question,
                format!("Part of the file is not read. Answer {questions} below."),
            ),
            (number, questions) => head.warn(
                WarningKind::Question,
                format!("The totals leave out {} in doubt. Answer {questions} below.", rows(number)),
            ),
        }
        if self.failed.count > 0 {
            let failed = rows(self.failed.count);
            head.warn(
                WarningKind::Incomplete,
                format!("The totals leave out {failed} that could not be priced. {reasons}"),
            );
        }
        let proved =
            [(self.duplicates, "duplicate row"), (self.totals, "total"), (self.replaced, "replaced read")];
        let proved = listed(
            proved.into_iter().filter(|&(number, _)| number > 0).map(|(number, what)| count(number, what)),
            "and",
        );
        if !proved.is_empty() {
            head.warn(
                WarningKind::DoubtfulRows,
                format!("The totals leave out {proved}, as listed under 'Rows to check'."),
            );
        }
        if self.noted.count > 0 {
            let were = if self.noted.count == 1 { "was" } else { "were" };
            head.warn(
                WarningKind::FileLayout,
                format!("Check how {} {were} read. {notes}", rows(self.noted.count)),
            );
        }
        if self.may_hold_replaced {
            head.warn(
                WarningKind::Incomplete,
                "The checks across rows are off, so a read that a later one replaces is still in the totals.",
            );
        }
        head.notes.extend([&self.failed, &self.noted].iter().flat_map(|rows| rows.first.clone()));
    }

    /// The result of a tool for which every row waits for an answer, or has failed.
    pub(crate) fn without_answer(&self, title: &str) -> Document {
        let mut head = Section::new(title);
        let headline = Headline::new("No total", "", "No row can be priced yet.");
        head.headline = Some(Headline { labels: vec![Label::Incomplete], ..headline });
        self.warn(&mut head);
        self.add_facts(&mut head);
        Document::new([head].into_iter().chain(self.to_check.section()))
    }
}

impl Serialize for RowCounts {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("complete", &self.is_complete())?;
        map.serialize_entry("rows_priced", &self.priced)?;
        map.serialize_entry("rows_failed", &self.unpriced())?;
        map.serialize_entry("questions", &Vec::from_iter(self.questions.iter().map(|one| one.for_json())))?;
        map.serialize_entry("rows_to_check", &self.to_check)?;
        map.serialize_entry("rows_skipped", &self.skipped_rows)?;
        map.end()
    }
}
