//! Disputes and payment advice, as the market's CSV rules have them.

use std::collections::BTreeMap;
use std::fmt::Display;

use gas_tariff_model::value::text::count;
use gas_tariff_model::value::{Date, Money, check_digit};
use gas_tariff_pricing::billing::Amounts;
use gas_tariff_report::csv_text::{CsvText, looks_like_formula};
use gas_tariff_table::Row;

use super::account::Entry;
use super::line::Line;

pub(super) const DISPUTE_HEADER: &str = "NMI,NMI_Checksum,Invoice_Number,Transaction_ID,Transaction_Date,\
    Disputed_Amount_GST_Excl,Disputed_Amount_GST_Incl,Disputed_GST_Amount,Dispute_Reason_Code,\
    Dispute_Comment\r\n";
pub(super) const PAYMENT_HEADER: &str = "NMI,NMI_Checksum,Invoice_Number,Transaction_ID,\
    GST_Inclusive_Amount_Paid,GST_Amount,GST_Exclusive_Amount_Paid,Paid_Date\r\n";
const MOST_COMMENT: usize = 240;

/// For each mandatory column, how many rows lack it, and the name of the first.
#[derive(Debug, Default)]
pub(super) struct Lacking(BTreeMap<&'static str, (u64, String)>);

impl Lacking {
    pub fn merge(&mut self, other: Self) {
        for (column, (rows, first)) in other.0 {
            self.0.entry(column).or_insert((0, first)).0 += rows;
        }
    }

    pub fn warning(&self, file: &str) -> Option<String> {
        let each = self
            .0
            .iter()
            .map(|(column, (rows, first))| format!("{column} on {}, from {first}", count(*rows, "row")));
        (!self.0.is_empty()).then(|| {
            format!(
                "The {file} lacks cells that the market requires: {}. The invoice does not have them in a \
                 form that the market accepts. Fill them in before you send the file.",
                each.collect::<Vec<_>>().join("; ")
            )
        })
    }
}

/// Rows of one of the market's files.
pub(super) struct MarketRows {
    pub csv: CsvText,
    pub lacking: Lacking,
}

impl Default for MarketRows {
    fn default() -> Self {
        Self { csv: CsvText::for_market(), lacking: Lacking::default() }
    }
}

fn is_allowed(letter: char) -> bool {
    (' '..='~').contains(&letter) && !matches!(letter, '<' | '>' | '&')
}

/// An identifier is never altered to fit, because it would then name something else.
fn identifier(text: &str, most: usize) -> Option<&str> {
    Some(text).filter(|text| {
        (1..=most).contains(&text.len()) && text.chars().all(is_allowed) && !looks_like_formula(text)
    })
}

impl MarketRows {
    /// `row` names the invoice's row.
    fn mandatory(&mut self, row: &dyn Fn() -> String, column: &'static str, value: Option<impl Display>) {
        if value.is_none() {
            self.lacking.0.entry(column).or_insert_with(|| (0, row())).0 += 1;
        }
        self.csv.optional(value);
    }

    /// The four cells that name an invoice's line.
    fn start(&mut self, row: &dyn Fn() -> String, line: &Line<'_>) {
        let mirn = Some(&*line.site).filter(|_| line.has_mirn);
        self.mandatory(row, "NMI", mirn);
        self.mandatory(row, "NMI_Checksum", mirn.and_then(check_digit));
        self.mandatory(row, "Invoice_Number", identifier(line.invoice, 20));
        self.mandatory(row, "Transaction_ID", identifier(line.id, 17));
    }

    /// A dispute is of a whole line, so its amounts are those `billed`. The overcharge is in its comment.
    pub fn dispute(&mut self, entry: &Entry<'_>, billed: Amounts) {
        let (Some((cause, over)), row) = (entry.overcharge(), &|| entry.row_name()) else { return };
        self.start(row, &entry.line);
        self.mandatory(row, "Transaction_Date", entry.line.date);
        self.csv.money(billed.ex_gst).money(billed.inc_gst).money(billed.gst).text(cause.kind.code());
        let size = match over {
            Money::ZERO => format!("{} of GST", entry.line.extra_gst.dollars()),
            _ if entry.is_credited => format!("{} ex GST, after later corrections", over.dollars()),
            _ => format!("{} ex GST", over.dollars()),
        };
        let comment = format!("Overcharged by {size}. {}", cause.text).replace('&', "and");
        let allowed = comment.chars().map(|letter| if is_allowed(letter) { letter } else { ' ' });
        self.csv.text(allowed.take(MOST_COMMENT).collect::<String>().trim_end()).end_row();
    }

    /// Each line is paid as it is billed, disputed or not.
    pub fn payment(&mut self, row: &Row<'_>, line: &Line<'_>, billed: Option<Amounts>, paid: Option<Date>) {
        let row = &|| format!("row {}", row.name());
        self.start(row, line);
        self.mandatory(row, "GST_Inclusive_Amount_Paid", billed.map(|billed| billed.inc_gst));
        self.csv.optional(billed.map(|billed| billed.gst)).optional(billed.map(|billed| billed.ex_gst));
        self.csv.optional(paid).end_row();
    }
}
