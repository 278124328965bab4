//! A line of an invoice, with all that its account needs to know of it.
//!
//! The register stores these types field by field, so any change to them needs a new version of its format.

use std::borrow::Cow;
use std::hash::{DefaultHasher, Hash, Hasher};

use gas_tariff_bills::sites::{key_of_words as key, key_with};
use gas_tariff_model::value::{Date, Gigajoules, Money, Period};
use gas_tariff_pricing::Request;
use gas_tariff_table::{Component, Mark};
use serde::{Deserialize, Serialize};

use crate::cause::Cause;
use crate::evidence::CheckedAgainst;

/// Text is blank where the invoice has none.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Line<'a> {
    /// The number of its file, among all those that have been audited.
    pub file: u32,
    pub network: &'a str,
    pub meter: Cow<'a, str>,
    /// The service and its job. It is blank for haulage.
    pub service: Cow<'a, str>,
    /// What it calls its part of the haulage.
    pub name: &'a str,
    pub part: Component,
    pub mark: Mark,
    pub days: Option<Period>,
    /// Whether its days are those between two reads, which can be counted from either end.
    pub is_between_reads: bool,
    /// Whether its site and days can be only one thing: a MIRN's haulage, or a dated job.
    pub is_exact: bool,
    /// Whether its site is a MIRN, and any check digit beside it is right.
    pub has_mirn: bool,
    pub date: Option<Date>,
    pub old_invoice: &'a str,
    pub old_id: &'a str,
    pub invoice: &'a str,
    pub id: &'a str,
    /// The MIRN, or else the site's name.
    pub site: Cow<'a, str>,
    /// What it adds to the invoice, excluding GST. A credit is negative.
    pub amount: Money,
    /// The gas that it states, without a sign.
    pub gas: Option<Gigajoules>,
    /// Its GST, less the GST of its amount.
    pub extra_gst: Money,
    #[serde(borrow)]
    pub check: LineCheck<'a>,
}

/// What the schedule says of a line, taken as the whole bill for its days.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct LineCheck<'a> {
    /// The size of its amount less the right one, if that could be priced. It is zero within the tolerance.
    pub over: Option<Money>,
    /// Whether nothing that is unknown or assumed could explain that.
    pub is_proved: bool,
    /// Whether its amount, its sign or its GST basis could be other than it seems.
    pub is_unclear: bool,
    pub against: CheckedAgainst,
    pub cause: Option<Cause>,
    /// The charges that accrue with time, whatever the gas.
    pub for_time: Option<Money>,
    /// The gas by the user's own reads, if that is not the line's.
    pub read_gas: Option<Gigajoules>,
    /// Present if these and a total of gas are enough to price its days again.
    #[serde(borrow)]
    pub terms: Option<Terms<'a>>,
}

/// What a line is charged on, as the site list corrects it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Terms<'a> {
    pub tariff: Cow<'a, str>,
    pub zone: Cow<'a, str>,
    pub mdq: Option<Gigajoules>,
    pub mhq: Option<Gigajoules>,
}

impl Terms<'_> {
    pub fn of(Request { tariff, zone, mdq, mhq, .. }: Request) -> Self {
        Self { tariff: tariff.into(), zone: zone.into(), mdq, mhq }
    }
}

impl LineCheck<'_> {
    /// Whether it had records that another check lacked, or priced what that could not.
    pub fn knows_more_than(&self, other: &Self) -> bool {
        self.over.is_some() && (other.over.is_none() && other.against == CheckedAgainst::OwnFigures)
            || self.is_proved && !other.against.includes(self.against)
    }
}

impl Line<'_> {
    pub fn is_credit(&self) -> bool {
        (self.amount, self.extra_gst) < (Money::ZERO, Money::ZERO)
    }

    /// What a whole bill for its days should be.
    pub fn right(&self) -> Option<Money> {
        self.check.over.map(|over| self.amount.abs() - over)
    }

    pub fn has_gas(&self) -> bool {
        self.gas.is_some_and(|gas| gas != Gigajoules::ZERO)
    }

    /// Whether it is wrong, and is charged on other gas than the user's reads show.
    pub fn misses_reads(&self) -> bool {
        let is_for_gas = self.check.terms.as_ref().is_none_or(|terms| terms.mdq.is_none());
        self.gas.and(self.check.read_gas).is_some() && self.check.over != Some(Money::ZERO) && is_for_gas
    }

    /// What it keeps if its invoice is corrected to bill another site. It needs an invoice number and an id.
    pub fn key_without_site(&self) -> Option<u64> {
        if self.invoice.is_empty() || self.id.is_empty() || !self.has_gas() {
            return None;
        }
        let mut hasher = DefaultHasher::new();
        (key(self.invoice), key(self.id), self.days.map(|days| days.to), self.gas).hash(&mut hasher);
        Some(hasher.finish())
    }

    /// What it bills for at its site. Only lines with one subject can repeat or overlap one another, so a
    /// line that names no site has a subject of its own.
    pub fn subject(&self) -> u64 {
        let subject = key_with(key(&self.meter), &self.service);
        match self.id {
            _ if !self.site.is_empty() => subject,
            "" => key_with(subject, &self.amount.abs().to_string()),
            id => subject ^ key(id),
        }
    }

    /// The days whose lines it may bear on, unless that is any of its site's. A correction may be for any,
    /// unless it names a line of haulage, and so may a bill that is wrong in its gas.
    pub fn reach(&self) -> Option<Period> {
        let is_loose = if self.old_id.is_empty() { self.is_credit() } else { !self.service.is_empty() };
        self.days.filter(|_| !is_loose && (!self.misses_reads() || self.is_credit()))
    }
}
