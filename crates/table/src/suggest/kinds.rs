//! Recognises each of an audit's files by its header.

use gas_tariff_model::Error;
use gas_tariff_model::value::{distinct, names};
use serde::{Deserialize, Serialize};

use super::sheets::{Opened, open_all};
use super::synonyms::is_in;
use super::wording::words;
use crate::source::{ReadSeek, is_empty_message, sheets_in};
use crate::{Choices, Column, Mapping, Purpose, Role};

/// What a table holds, for an audit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum TableKind {
    /// A distributor's charges.
    Invoice,
    /// Meter reads.
    Reads,
    /// A list of sites.
    Sites,
    /// The distributor's answer to disputes.
    Answer,
    /// A dispute or a payment advice, or anything else that an audit has no use for.
    Other,
}

impl TableKind {
    /// What such a table is read for.
    pub fn purpose(self) -> Purpose {
        match self {
            Self::Reads => Purpose::Usage,
            Self::Sites => Purpose::Sites,
            _ => Purpose::Invoice,
        }
    }

    /// `mapping` is the table's as an invoice.
    pub(super) fn of(mapping: &Mapping) -> Self {
        let is_named = |name| mapping.columns.iter().any(|column| names::same(&column.name, name));
        // An invoice whose amounts are not understood must not pass for reads or a site list.
        let may_be_billed = |column: &Column| {
            column.role == Role::Ignore
                && (column.name.contains('$')
                    || words(&column.name).iter().any(|word| is_in("money_word", word)))
        };
        let is_like_invoice = mapping.has_any(&[Role::Invoice, Role::Transaction, Role::BilledGst])
            || !mapping.date_columns.is_empty() && mapping.columns.iter().any(may_be_billed);
        if mapping.has_any(&[Role::Agreed]) {
            Self::Answer
        } else if is_named("Dispute_Reason_Code") || is_named("GST_Inclusive_Amount_Paid") {
            Self::Other
        } else if mapping.has_any(&Role::BILLED) || mapping.has_any(&Role::ITEMISED) {
            Self::Invoice
        } else if is_like_invoice {
            Self::Other
        } else if mapping.has_gas() || is_named("reading") {
            Self::Reads
        } else if mapping.has_any(&[Role::Mirn, Role::Site]) {
            Self::Sites
        } else {
            Self::Other
        }
    }

    /// The kinds of table in a file, each once. A message with no rows has none.
    ///
    /// # Errors
    ///
    /// If it is damaged, or is no table.
    pub fn all_in(input: Box<dyn ReadSeek + '_>) -> Result<Vec<Self>, Error> {
        let opened = match sheets_in(input, false) {
            Err(error) if is_empty_message(&error) => return Ok(Vec::new()),
            sheets => open_all(sheets?, Purpose::Invoice, false, &Choices::default())?,
        };
        let is_any_dated = opened.iter().any(|one| one.is_workbook && one.shape.is_dated);
        let counts = |one: &&Opened<'_>| {
            opened.len() == 1
                || one.shape.is_table && (one.shape.is_dated || !(one.is_workbook && is_any_dated))
        };
        let kinds = distinct(opened.iter().filter(counts).map(|one| Self::of(one.table.mapping())));
        Ok(if kinds.is_empty() { vec![Self::Other] } else { kinds })
    }
}
