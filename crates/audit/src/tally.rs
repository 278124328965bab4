//! The sums of an audit's rows.

use std::collections::BTreeMap;
use std::ops::AddAssign;

use gas_tariff_model::value::Money;
use gas_tariff_pricing::billing::{Amounts, RatesUsed};
use gas_tariff_pricing::request::ReadDay;

use super::cause::CauseKind;
use super::evidence::CheckedAgainst;
use super::verdict::Verdict;

/// A number of rows and their sum.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Sum {
    pub rows: u64,
    pub amounts: Amounts,
}

impl AddAssign for Sum {
    fn add_assign(&mut self, other: Self) {
        self.rows += other.rows;
        self.amounts += other.amounts;
    }
}

/// A set of rows that the summary reports on. The sum of a status is what its rows bill, and that of
/// any other set is their difference.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Group {
    /// By the number of a [`RowStatus`], which has no order of its own.
    Status(u8),
    Overcharged,
    Undercharged,
    Cause(CauseKind),
    OverchargedBy(CauseKind),
    Against(CheckedAgainst),
    /// The rows that rest on proposed or estimated rates, or on those of other days.
    Unapproved,
    LacksRates,
    /// The rows whose sites are not in the site list, with what they bill.
    Unlisted,
    /// The rows that agree only if the previous read's day is charged, or only if the current one's is.
    Follows {
        previous: bool,
    },
    /// The rows of a network, by its position in the catalogue, with what they bill.
    Network(Option<usize>),
    OverchargedOn(Option<usize>),
}

#[derive(Debug, Default)]
pub(super) struct Tally {
    pub sums: BTreeMap<Group, Sum>,
    pub rates: RatesUsed,
}

impl Tally {
    pub fn add(&mut self, verdict: &Verdict) {
        let mut add = |group, amounts: Option<Amounts>| {
            *self.sums.entry(group).or_default() += Sum { rows: 1, amounts: amounts.unwrap_or_default() };
        };
        add(Group::Status(verdict.status() as u8), verdict.billed);
        let difference = verdict.difference();
        if let Some(cause) = &verdict.cause {
            add(Group::Cause(cause.kind), difference);
            if verdict.overcharge().is_some() {
                for group in [
                    Group::Overcharged,
                    Group::OverchargedBy(cause.kind),
                    Group::OverchargedOn(verdict.network),
                ] {
                    add(group, difference);
                }
            } else if difference.is_some_and(|by| by.inc_gst < Money::ZERO) {
                add(Group::Undercharged, difference);
            }
        }
        for (is_in, group) in
            [(verdict.is_unapproved, Group::Unapproved), (verdict.lacks_rates, Group::LacksRates)]
        {
            if is_in {
                add(group, difference);
            }
        }
        if let Some(against) = verdict.against {
            add(Group::Against(against), difference);
        }
        if let Some(day) = verdict.follows {
            add(Group::Follows { previous: day == ReadDay::Previous }, None);
        }
        if verdict.is_unlisted {
            add(Group::Unlisted, verdict.billed);
        }
        add(Group::Network(verdict.network), verdict.billed);
    }

    pub fn merge(&mut self, other: Self) {
        self.rates.merge(other.rates);
        for (group, sum) in other.sums {
            *self.sums.entry(group).or_default() += sum;
        }
    }

    pub fn of(&self, group: Group) -> Sum {
        self.sums.get(&group).copied().unwrap_or_default()
    }
}
