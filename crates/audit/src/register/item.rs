//! One overcharge, and the lines of invoices that bear on it.

use gas_tariff_model::value::{Date, Money, Period, names};
use serde::{Deserialize, Serialize};

/// What rounding can leave between a re-bill and an amount that was worked out for another line.
const ROUNDING: Money = Money::from_cents(2);

/// Where an overcharge stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum State {
    /// An audit found it.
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
#[serde(deny_unknown_fields)]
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
    /// What a charge should have been, if that is known.
    pub right_ex_gst: Option<Money>,
    /// The records that it was checked against, apart from its own figures.
    pub checked_against: String,
    /// How many lines before it, in its invoice, cannot be told from it.
    pub copy: u32,
    /// A digest of the audit that it was in.
    pub audit: String,
    /// The id of the line that it cancels or bills again, if it names one.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub replaces: String,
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

/// One overcharge.
///
/// Its amounts all follow from its lines, in whatever order those came. A charge of 110 that should be 100,
/// its credit of 110 and a re-bill of 104 leave 4 outstanding and 6 recovered.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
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
    /// The line that overcharged, and then each credit and re-bill of it.
    pub(super) lines: Vec<InvoiceLine>,
}

impl Item {
    /// The line that overcharged.
    pub(super) fn first(&self) -> &InvoiceLine {
        &self.lines[0]
    }

    /// The line that stands, or that stood last.
    pub(crate) fn last_charge(&self) -> &InvoiceLine {
        let last = || self.lines.iter().rfind(|line| line.ex_gst > Money::ZERO);
        self.standing().pop().or_else(last).unwrap_or(self.first())
    }

    /// The charges that no credit has cancelled.
    fn standing(&self) -> Vec<&InvoiceLine> {
        let mut charges: Vec<_> = self.lines.iter().filter(|line| line.ex_gst > Money::ZERO).collect();
        for credit in self.lines.iter().filter(|line| line.ex_gst < Money::ZERO) {
            if let Some(at) = charges.iter().position(|charge| charge.ex_gst == -credit.ex_gst) {
                charges.remove(at);
            }
        }
        charges
    }

    /// The last charge, together with any others that stand for other days of its period.
    fn whole_last_charge(&self) -> InvoiceLine {
        let mut whole = self.last_charge().clone();
        let mut days = Vec::from_iter(whole.period);
        for part in self.standing().into_iter().rev().skip(1) {
            // Read dates may put one day in both of two parts.
            let is_apart = |own: &Period| {
                days.iter()
                    .all(|other| own.overlap(*other).is_none_or(|both| both.days() == 1 && own != other))
            };
            let Some(period) = part.period.filter(|own| !days.is_empty() && is_apart(own)) else { continue };
            days.push(period);
            whole.period = whole.period.map(|so_far| so_far.spanning(period));
            whole.ex_gst += part.ex_gst;
            whole.right_ex_gst = whole.right_ex_gst.zip(part.right_ex_gst).map(|(one, other)| one + other);
            if !part.is_checked_as_well_as(&whole) {
                whole.checked_against.clone_from(&part.checked_against);
            }
        }
        whole
    }

    pub(super) fn first_right(&self) -> Money {
        self.first().right_ex_gst.unwrap_or_default()
    }

    /// The overcharge as it was found, excluding GST.
    pub fn overcharge(&self) -> Money {
        self.first().ex_gst - self.first_right()
    }

    pub(super) fn net(&self) -> Money {
        self.lines.iter().map(|line| line.ex_gst).sum()
    }

    /// Whether it has been cancelled in full, and its gas has yet to be billed again.
    pub(crate) fn awaits_rebill(&self) -> bool {
        self.lines.len() > 1 && self.net() == Money::ZERO && self.first_right() > Money::ZERO
    }

    /// What is left of an earlier charge for days that have been billed again.
    pub(crate) fn uncredited(&self) -> Option<Money> {
        let standing = self.standing();
        let (last, earlier) = standing.split_last()?;
        if !self.state.is_open() || !earlier.iter().any(|charge| charge.has_days_of(last)) {
            return None;
        }
        Some(self.net() - self.whole_last_charge().ex_gst).filter(|&left| left > Money::ZERO)
    }

    /// What the standing charge should be. A re-bill may have new gas, so its own check counts, unless it
    /// was made without the records that showed the overcharge, or the re-bill is only the same again.
    fn right(&self) -> Money {
        let (first, last, found) = (self.first(), self.whole_last_charge(), self.first_right());
        let is_repeat = (last.ex_gst, last.period) == (first.ex_gst, first.period);
        match last.right_ex_gst {
            _ if is_repeat || found <= Money::ZERO => found,
            Some(own) if last.is_checked_as_well_as(first) => own,
            // What was right for other days says nothing of these, so no more is claimed, and no less.
            own if !last.has_days_of(first) => {
                let as_found = last.ex_gst - self.overcharge();
                own.map_or(as_found, |own| own.min(as_found))
            }
            own => {
                let found = if last.ex_gst - found <= ROUNDING { last.ex_gst } else { found };
                own.map_or(found, |own| own.min(found))
            }
        }
    }

    /// What the invoices still charge too much, excluding GST, whatever its state.
    pub(super) fn outstanding(&self) -> Money {
        let charged = if self.awaits_rebill() { self.last_charge().ex_gst } else { self.net() };
        let outstanding = (charged - self.right()).max(Money::ZERO);
        // A credit for the difference alone is worked out apart from the line, and so rounds differently.
        let is_credited = self.lines.last().is_some_and(|line| line.ex_gst < Money::ZERO);
        let is_rounding = is_credited && !self.awaits_rebill() && outstanding <= ROUNDING;
        if is_rounding { Money::ZERO } else { outstanding }
    }

    /// What has come back, excluding GST.
    pub fn recovered(&self) -> Money {
        // A re-bill may have overcharged by more than the first line did.
        let each = self.lines.iter().filter_map(|line| Some(line.ex_gst - line.right_ex_gst?));
        (each.fold(self.overcharge(), Money::max) - self.unrecovered()).max(Money::ZERO)
    }

    /// What has not, excluding GST.
    pub fn unrecovered(&self) -> Money {
        if self.state == State::Recovered { Money::ZERO } else { self.outstanding() }
    }

    /// Days from its invoice's date, or else from its line's, or else from its finding.
    pub fn age(&self, today: Date) -> u32 {
        today.days_since(self.invoiced.or(self.first().date).unwrap_or(self.found)).max(0).unsigned_abs()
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

impl InvoiceLine {
    /// Whether it is for another's days, which may shift by one with how reads are counted.
    pub(super) fn has_days_of(&self, other: &Self) -> bool {
        let is_near = |one: Date, other: Date| one.days_since(other).abs() <= 1;
        match (self.period, other.period) {
            (Some(own), Some(Period { from, to })) if own.days() > 2 => {
                is_near(own.from, from) && is_near(own.to, to)
            }
            (own, other) => own == other,
        }
    }

    /// Whether its check had all the records that another's had.
    pub(super) fn is_checked_as_well_as(&self, other: &Self) -> bool {
        self.checked_against.contains(&other.checked_against)
    }
}
