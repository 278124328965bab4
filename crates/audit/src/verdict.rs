//! What an audit makes of one row.

use gas_tariff_bills::output::RowStatus;
use gas_tariff_model::value::Money;
use gas_tariff_model::value::text::add_sentence;
use gas_tariff_pricing::billing::Amounts;
use gas_tariff_pricing::request::ReadDay;

use super::billed::with_gst;
use super::cause::{Cause, CauseKind};
use super::evidence::CheckedAgainst;

#[derive(Default)]
pub(super) struct Verdict {
    /// Absent if the row could not be checked.
    pub status: Option<RowStatus>,
    /// What the row adds to the invoice.
    pub billed: Option<Amounts>,
    /// What it should add.
    pub right: Option<Amounts>,
    /// What it should add if no other row were billed, excluding GST, and what shows that.
    pub alone: Option<(Money, CheckedAgainst)>,
    /// Only a row that differs has one.
    pub cause: Option<Cause>,
    pub against: Option<CheckedAgainst>,
    pub notes: String,
    pub provisional: bool,
    pub is_borrowed: bool,
    /// True if it was not checked because no schedule covers its dates.
    pub lacks_rates: bool,
    /// True if there is a site list, and it does not have the row's site.
    pub is_unlisted: bool,
    pub follows: Option<ReadDay>,
    /// Its network's position in the catalogue.
    pub network: Option<usize>,
}

pub(super) fn less(amounts: Amounts, other: Amounts) -> Amounts {
    with_gst(amounts.ex_gst - other.ex_gst, amounts.gst - other.gst)
}

impl Verdict {
    pub fn status(&self) -> RowStatus {
        self.status.unwrap_or(RowStatus::NotChecked)
    }

    /// Billed less right.
    pub fn difference(&self) -> Option<Amounts> {
        Some(less(self.billed?, self.right?))
    }

    /// Its cause and its size, if it charges too much.
    pub fn overcharge(&self) -> Option<(&Cause, Amounts)> {
        self.cause.as_ref().zip(self.difference().filter(|by| by.inc_gst > Money::ZERO))
    }

    pub fn settle(&mut self, status: RowStatus, right: Amounts) {
        self.status = Some(status);
        self.right = Some(right);
    }

    pub fn differs(&mut self, right: Amounts, cause: Cause) {
        self.settle(RowStatus::Differs, right);
        self.cause = Some(cause);
    }

    /// It differs because of what other rows bill.
    pub fn conflicts(&mut self, right: Amounts, kind: CauseKind, text: String) {
        self.differs(right, Cause::new(kind, text));
        self.against = Some(CheckedAgainst::OtherRows);
    }

    pub fn note(&mut self, sentence: impl std::fmt::Display) {
        add_sentence(&mut self.notes, sentence);
    }
}
