//! What an audit makes of one row.

use gas_tariff_bills::output::RowStatus;
use gas_tariff_model::value::Money;
use gas_tariff_model::value::text::add_sentence;
use gas_tariff_pricing::billing::Amounts;
use gas_tariff_pricing::request::ReadDay;

use super::account::Share;
use super::billed::with_gst;
use super::cause::Cause;
use super::check::Checker;
use super::evidence::CheckedAgainst;

#[derive(Default)]
pub(super) struct Verdict {
    /// Absent if the row could not be checked.
    pub status: Option<RowStatus>,
    /// What the row adds to the invoice.
    pub billed: Option<Amounts>,
    /// What it should add.
    pub right: Option<Amounts>,
    /// Only a row that differs has one.
    pub cause: Option<Cause>,
    pub against: Option<CheckedAgainst>,
    pub notes: String,
    /// Why it could not be checked.
    pub doubt: String,
    /// True if that is for lack of something that other lines may have.
    pub lacks_something: bool,
    /// True if its rates are proposed, estimated or another year's.
    pub is_unapproved: bool,
    /// True if it was not checked because no schedule covers its dates.
    pub lacks_rates: bool,
    /// True if there is a site list, and it does not have the row's site.
    pub is_unlisted: bool,
    pub follows: Option<ReadDay>,
    /// Its network's position in the catalogue.
    pub network: Option<usize>,
}

impl Verdict {
    pub fn status(&self) -> RowStatus {
        self.status.unwrap_or(RowStatus::NotChecked)
    }

    /// Billed less right.
    pub fn difference(&self) -> Option<Amounts> {
        let (billed, right) = self.billed.zip(self.right)?;
        Some(with_gst(billed.ex_gst - right.ex_gst, billed.gst - right.gst))
    }

    /// Its cause and its size, if it charges too much.
    pub fn overcharge(&self) -> Option<(&Cause, Amounts)> {
        let is_over = |by: &Amounts| (by.ex_gst, by.gst) > (Money::ZERO, Money::ZERO);
        self.cause.as_ref().zip(self.difference().filter(is_over))
    }

    pub fn settle(&mut self, status: RowStatus, right: Amounts) {
        (self.status, self.right) = (Some(status), Some(right));
    }

    pub fn differs(&mut self, right: Amounts, cause: Cause) {
        self.settle(RowStatus::Differs, right);
        self.cause = Some(cause);
    }

    pub fn note(&mut self, sentence: impl std::fmt::Display) {
        add_sentence(&mut self.notes, sentence);
    }

    /// Replaces what the row's own check says with what its account does.
    pub fn take(&mut self, share: &Share, checker: &Checker<'_>) {
        let status = share.status();
        if status == RowStatus::NotChecked && share.note.is_empty() {
            return;
        } else if status != RowStatus::NotChecked || share.amount < Money::ZERO || self.lacks_something {
            (self.lacks_rates, self.doubt) = Default::default();
        }
        let is_turned = |billed: &Amounts| billed.ex_gst != share.amount;
        let billed =
            self.billed.map(|own| if is_turned(&own) { with_gst(-own.ex_gst, -own.gst) } else { own });
        (self.billed, self.right, self.against) = match status {
            RowStatus::NotACharge => (None, None, None),
            RowStatus::NotChecked => (billed, None, None),
            RowStatus::Differs => {
                (billed, checker.add_gst(share.amount - share.over).ok(), Some(share.against))
            }
            _ => (billed, billed, Some(share.against)),
        };
        (self.status, self.cause) = (Some(status), share.cause.clone());
        if !share.note.is_empty() {
            self.note(&share.note);
        }
    }
}
