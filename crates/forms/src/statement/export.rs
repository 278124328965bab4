//! A statement as a file. Its labels go with it, in its name and beside its total.

use gas_tariff_pricing::Bill;
use gas_tariff_pricing::diagnostics::Label;
use serde::Serialize;

use super::Statement;

impl Statement {
    /// As in "estimate-gas-network-2026-09-30".
    pub fn file_stem(&self) -> String {
        self.headline.file_name(&format!("gas-network-{}", self.bill.to))
    }

    /// The bill's CSV, with the labels as the status of its totals. An estimate's is `estimated`.
    pub fn to_csv(&self) -> String {
        gas_tariff_report::bill_csv_with_labels(&self.bill, &self.headline.labels)
    }

    /// The bill's JSON, with the labels as `labels`.
    pub fn to_json(&self) -> String {
        #[derive(Serialize)]
        struct Labelled<'a> {
            labels: Vec<String>,
            #[serde(flatten)]
            bill: &'a Bill,
        }
        serde_json::to_string(&Labelled { labels: Label::texts(&self.headline.labels), bill: &self.bill })
            .expect("a bill has only text, numbers and lists")
    }
}
