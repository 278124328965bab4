//! One overcharge, and the lines of invoices that bear on it.

use gas_tariff_model::value::{Date, Money, Period, names};
use serde::{Deserialize, Serialize};

/// Where an overcharge stands.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum State {
    /// An audit found it.
    #[default]
    Found,
    /// It has been put in a dispute file.
    Disputed,
    /// The money has come back.
    Recovered,
    /// The distributor has refused it.
    Rejected,
    /// It is not being pursued.
    WrittenOff,
}

impl State {
    /// Each state, and its name in a flag or a file.
    pub const ALL: [(&str, Self); 5] = [
        ("found", Self::Found),
        ("disputed", Self::Disputed),
        ("recovered", Self::Recovered),
        ("rejected", Self::Rejected),
        ("written-off", Self::WrittenOff),
    ];

    /// Its name in a flag or a file.
    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].0
    }

    /// The state with a name, however its words are joined.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|(own, _)| names::same(own, name)).map(|&(_, state)| state)
    }

    /// Whether the money is still being pursued.
    pub fn is_open(self) -> bool {
        matches!(self, Self::Found | Self::Disputed)
    }
}

/// A line of an invoice.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct InvoiceLine {
    /// Its invoice's number, or nothing.
    pub invoice: String,
    /// Its own id, or nothing.
    pub transaction: String,
    /// The day on which it was made.
    pub date: Option<Date>,
    /// The days that it is for.
    pub period: Option<Period>,
    /// What it adds to the invoice. A credit is negative.
    pub ex_gst: Money,
}

/// What the distributor said to a dispute.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Answer {
    /// The day of its decision.
    pub date: Option<Date>,
    /// What it says that the line should be.
    pub agreed_ex_gst: Money,
    /// Its own words.
    pub comment: String,
}

/// One overcharge: one line's share of what its account is overcharged.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Item {
    /// Its number in the register.
    pub id: u32,
    /// The network's id.
    pub network: String,
    /// The MIRN, or else the site's name.
    pub site: String,
    /// The meter, if the invoice names one.
    pub meter: String,
    /// The charge or the service, if the invoice names one.
    pub charge: String,
    /// The market's reason code.
    pub code: String,
    /// The reason, in words.
    pub cause: String,
    /// The day of the audit that found it.
    pub found: Date,
    /// Its invoice's date, if that was given.
    pub invoiced: Option<Date>,
    /// The last day to dispute it, if that is known.
    pub dispute_by: Option<Date>,
    /// The last day to claim it.
    pub claim_by: Option<Date>,
    /// Where it stands.
    pub state: State,
    /// Since when.
    pub since: Date,
    /// The user's own words.
    pub comment: String,
    /// The distributor's latest answer.
    pub(super) answer: Option<Answer>,
    /// The line that first overcharged, and then credits and re-bills for its days.
    pub(super) lines: Vec<InvoiceLine>,
    /// The position among those of the line that it is now against.
    #[serde(default)]
    pub(super) against: usize,
    /// The most that has been overcharged, excluding GST.
    #[serde(default)]
    pub overcharge_ex_gst: Money,
    /// What the invoices still charge too much, excluding GST, whatever its state.
    #[serde(default)]
    pub(super) balance_ex_gst: Money,
}

impl Item {
    /// The line that it is against.
    pub(super) fn line(&self) -> &InvoiceLine {
        &self.lines[self.against]
    }

    /// What has come back, excluding GST.
    pub fn recovered(&self) -> Money {
        self.overcharge_ex_gst - self.unrecovered()
    }

    /// What has not, excluding GST.
    pub fn unrecovered(&self) -> Money {
        if self.state == State::Recovered { Money::ZERO } else { self.balance_ex_gst }
    }

    /// Days from its invoice's date, or else from its line's, or else from its finding.
    pub fn age(&self, today: Date) -> u32 {
        today.days_since(self.invoiced.or(self.line().date).unwrap_or(self.found)).max(0).unsigned_abs()
    }

    /// The last day to dispute it while that can still be done, and then the last to claim it.
    pub fn deadline(&self, today: Date) -> Option<(&'static str, Date)> {
        let dispute = self.dispute_by.filter(|&day| self.state == State::Found && today <= day);
        let next = dispute.map(|day| ("Dispute", day)).or(self.claim_by.map(|day| ("Claim", day)));
        next.filter(|_| self.state.is_open())
    }

    pub(super) fn move_to(&mut self, state: State, today: Date) {
        if self.state != state {
            (self.state, self.since) = (state, today);
        }
    }
}
