//! The results that a tool adds to each row of a file.

use serde::{Deserialize, Serialize};

/// A column that a tool appends to a file's own.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum ResultColumn {
    /// The days priced.
    Days,
    /// The charge excluding GST.
    ExGst,
    /// Its GST.
    Gst,
    /// The charge including GST.
    IncGst,
    /// Warnings about the row.
    Note,
    /// Why the row was not priced.
    Error,
    /// An audit's [`RowStatus`].
    Status,
    /// What the invoice charges.
    BilledExGst,
    /// What it should charge.
    RightExGst,
    /// Billed less right, excluding GST.
    DifferenceExGst,
    /// Billed less right, including GST.
    DifferenceIncGst,
    /// What explains the difference.
    Cause,
    /// The market's code for the cause.
    ReasonCode,
    /// The records that the row was checked against.
    CheckedAgainst,
}

impl ResultColumn {
    /// Its header.
    pub fn name(self) -> &'static str {
        match self {
            Self::Days => "days",
            Self::ExGst => "ex_gst",
            Self::Gst => "gst",
            Self::IncGst => "inc_gst",
            Self::Note => "note",
            Self::Error => "error",
            Self::Status => "status",
            Self::BilledExGst => "billed_ex_gst",
            Self::RightExGst => "right_ex_gst",
            Self::DifferenceExGst => "difference_ex_gst",
            Self::DifferenceIncGst => "difference_inc_gst",
            Self::Cause => "cause",
            Self::ReasonCode => "reason_code",
            Self::CheckedAgainst => "checked_against",
        }
    }

    /// Whether it holds whole sentences, which are too long to stand beside the other columns.
    pub fn is_prose(self) -> bool {
        matches!(self, Self::Note | Self::Error | Self::Cause)
    }

    /// Whether it holds counts or amounts.
    pub fn is_figure(self) -> bool {
        !self.is_prose() && !matches!(self, Self::Status | Self::ReasonCode | Self::CheckedAgainst)
    }
}

/// What an audit made of a row.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum RowStatus {
    /// The charge is right.
    Agrees,
    /// The charge is wrong.
    Differs,
    /// The right charge cannot be worked out.
    NotChecked,
    /// A charge and its cancellation, which come to nothing.
    Netted,
    /// A row that charges nothing, such as a meter's first read, or a line that is in two of the files.
    NotACharge,
}

impl RowStatus {
    /// How it is written.
    pub fn word(self) -> &'static str {
        match self {
            Self::Agrees => "agrees",
            Self::Differs => "differs",
            Self::NotChecked => "not checked",
            Self::Netted => "netted off",
            Self::NotACharge => "not a charge",
        }
    }
}
