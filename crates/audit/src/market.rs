//! Disputes and payment advice, as the market's CSV rules have them.

use std::collections::BTreeMap;
use std::fmt::Display;

use gas_tariff_model::value::text::count;
use gas_tariff_model::value::{Date, Money, check_digit};
use gas_tariff_report::csv_text::{CsvText, looks_like_formula};
use gas_tariff_table::{Mapping, Role, Row, mirn};

use super::verdict::Verdict;

pub(super) const DISPUTE_HEADER: &str = "NMI,NMI_Checksum,Invoice_Number,Transaction_ID,Transaction_Date,\
    Disputed_Amount_GST_Excl,Disputed_Amount_GST_Incl,Disputed_GST_Amount,Dispute_Reason_Code,\
    Dispute_Comment\r\n";
pub(super) const PAYMENT_HEADER: &str = "NMI,NMI_Checksum,Invoice_Number,Transaction_ID,\
    GST_Inclusive_Amount_Paid,GST_Amount,GST_Exclusive_Amount_Paid,Paid_Date\r\n";
const MOST_COMMENT: usize = 240;

/// For each mandatory column, how many rows lack it, and the first of those in the invoice.
#[derive(Debug, Default)]
pub(super) struct Lacking(BTreeMap<&'static str, (u64, u32)>);

impl Lacking {
    pub fn merge(&mut self, other: Self) {
        for (column, (rows, first)) in other.0 {
            self.0.entry(column).or_insert((0, first)).0 += rows;
        }
    }

    pub fn warning(&self, file: &str, mapping: &Mapping) -> Option<String> {
        let each = self.0.iter().map(|(column, &(rows, first))| {
            format!("{column} on {}, from row {} of the invoice", count(rows, "row"), mapping.row_name(first))
        });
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
    fn mandatory(&mut self, row: &Row<'_>, column: &'static str, value: Option<impl Display>) {
        if value.is_none() {
            self.lacking.0.entry(column).or_insert((0, row.number)).0 += 1;
        }
        self.csv.optional(value);
    }

    /// The four cells that name an invoice's line.
    fn start(&mut self, row: &Row<'_>) {
        let (mirn, given) = mirn::of(row);
        let digit = check_digit(mirn);
        self.mandatory(row, "NMI", digit.and(identifier(mirn, mirn.len())));
        let digit = digit.filter(|digit| given.is_empty() || given == digit.to_string());
        self.mandatory(row, "NMI_Checksum", digit);
        self.mandatory(row, "Invoice_Number", identifier(row.text(Role::Invoice), 20));
        self.mandatory(row, "Transaction_ID", identifier(row.text(Role::Transaction), 17));
    }

    /// A dispute is of a whole line, so its amounts are those billed. The overcharge is in its comment.
    pub fn dispute(&mut self, row: &Row<'_>, verdict: &Verdict) {
        let (Some((cause, over)), Some(billed)) = (verdict.overcharge(), verdict.billed) else { return };
        self.start(row);
        self.mandatory(row, "Transaction_Date", row.date(Role::TransactionDate).ok().flatten());
        self.csv.money(billed.ex_gst).money(billed.inc_gst).money(billed.gst).text(cause.code);
        let warning = match (verdict.is_borrowed, verdict.provisional) {
            (true, _) => " Warning: this is based on the rates of another year.",
            (_, true) => " Warning: this is based on proposed or estimated rates.",
            _ => "",
        };
        let size = match over.ex_gst {
            Money::ZERO => format!("{} of GST", over.gst.dollars()),
            ex_gst => format!("{} ex GST", ex_gst.dollars()),
        };
        let comment = format!("Overcharged by {size}.{warning} {}", cause.text).replace('&', "and");
        let allowed = comment.chars().map(|letter| if is_allowed(letter) { letter } else { ' ' });
        self.csv.text(allowed.take(MOST_COMMENT).collect::<String>().trim_end()).end_row();
    }

    /// Each line is paid as it is billed, disputed or not.
    pub fn payment(&mut self, row: &Row<'_>, verdict: &Verdict, paid: Option<Date>) {
        self.start(row);
        self.mandatory(row, "GST_Inclusive_Amount_Paid", verdict.billed.map(|billed| billed.inc_gst));
        self.csv.optional(verdict.billed.map(|billed| billed.gst));
        self.csv.optional(verdict.billed.map(|billed| billed.ex_gst));
        self.csv.optional(paid).end_row();
    }
}
