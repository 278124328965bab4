//! What pricing a file came to.

use gas_tariff_model::value::distinct;
use gas_tariff_model::value::text::{count, grouped};
use gas_tariff_pricing::billing::{Amounts, RatesUsed};
use gas_tariff_pricing::diagnostics::{Label, WarningKind};
use gas_tariff_report::{Document, Headline, Section};

use super::totals::Totals;
use crate::charges::{RowCounts, least_overrun};

/// What pricing a file came to.
#[derive(Debug, Default)]
pub struct PriceSummary {
    pub(super) totals: Totals,
    pub(super) rates: RatesUsed,
    /// How many rows were priced, skipped, replaced or failed.
    pub rows: RowCounts,
}

impl PriceSummary {
    /// The number of rows that could not be priced, or that wait for an answer.
    pub fn failed(&self) -> u64 {
        self.rows.unpriced()
    }

    /// The sum of the rows that were priced.
    pub fn total(&self) -> Amounts {
        self.totals.overall().amounts
    }

    /// The totals, overall and by tariff, zone and month, and any rows to check.
    pub fn document(&self) -> Document {
        let total = self.totals.overall();
        if total.rows == 0 && !self.rows.is_complete() {
            return self.rows.without_answer("Totals, incomplete");
        }
        let marks = [(!self.rows.is_complete(), ", incomplete"), (total.estimated > 0, ", with estimates")];
        let marks: String = marks.into_iter().filter_map(|(applies, mark)| applies.then_some(mark)).collect();
        let mut head = Section::new(format!("Totals{marks}"));
        self.warn(&mut head);
        head.headline = Some(self.headline());
        head.chart = (total.rows > 0).then(|| self.totals.chart());
        self.rows.add_facts(&mut head);
        head.fact("Excluding GST", total.amounts.ex_gst);
        head.fact("GST", total.amounts.gst);
        head.fact("Including GST", total.amounts.inc_gst);
        if total.rows > 0 {
            head.fact("Rates", self.rates.names());
        }
        let mut document = Document::new([head].into_iter().chain(self.rows.to_check.section()));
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
        let sentence = match self.failed() {
            0 => format!("The network charges of {rows}."),
            failed => format!("The network charges of {rows}, with {} more left out.", grouped(failed)),
        };
        let mut headline = Headline::new(total.amounts.inc_gst.dollars(), "including GST", sentence);
        let labels = [
            (total.estimated, Some(Label::Estimate)),
            (total.provisional - total.estimated, self.rates.proposed_label()),
            (total.borrowed, self.rates.borrowed_label()),
        ];
        headline.labels = distinct(labels.into_iter().filter_map(|(rows, label)| match rows {
            0 => None,
            _ if rows == total.rows => label,
            _ => label.map(|label| Label::InPart(Box::new(label))),
        }));
        headline
            .labels
            .extend((total.minimums > 0).then_some(Label::Minimum).into_iter().chain(self.rows.label()));
        headline
    }

    fn warn(&self, head: &mut Section) {
        let total = self.totals.overall();
        let rows = |number| count(number, "row");
        self.rows.warn(head);
        if total.estimated > 0 {
            head.warn(WarningKind::Rates, format!("The rates of {} are estimated.", rows(total.estimated)));
        }
        if total.minimums > 0 {
            head.warn(WarningKind::Assumption, least_overrun(total.minimums));
        }
        let proposed = total.provisional - total.estimated;
        if proposed > 0 {
            head.warn(WarningKind::Rates, format!("The rates of {} are proposed.", rows(proposed)));
        }
        if total.borrowed > 0 {
            head.warn(
                WarningKind::Rates,
                format!("The rates of {} are not those of the dates priced.", rows(total.borrowed)),
            );
        }
    }
}
