//! What a site is charged on over its data, from the columns beside its gas and from the site list.

use std::collections::BTreeMap;
use std::sync::Arc;

use gas_tariff_bills::sites::Terms;
use gas_tariff_model::Error;
use gas_tariff_model::value::text::{grouped, quoted};
use gas_tariff_model::value::{Date, Gigajoules, Period, names};
use gas_tariff_pricing::Request;
use gas_tariff_table::{Mapping, Question, Role};

use super::PortfolioError;

/// An agreed quantity does not change this often and on most rows, but a measured one does.
const MANY_CHANGES: usize = 3;

/// A slip between MJ and GJ is a thousandfold, which a busy day can bring down to this.
const HUNDREDS: u64 = 200;
const WEEK: i32 = 7;

/// Terms, and the first day on which they hold.
pub(crate) type DatedTerms = (Date, Arc<Terms>);

/// An MDQ or an MHQ over time.
#[derive(Default)]
pub(super) struct Capacity {
    pub first: Option<Gigajoules>,
    /// The day on which that is first given.
    since: Option<Date>,
    pub changes: BTreeMap<Date, Gigajoules>,
}

impl Capacity {
    /// Takes values in date order. Hourly rows may have both the old and the new on the day of a change.
    fn add(&mut self, date: Date, value: Option<Gigajoules>) {
        let Some(value) = value else { return };
        let first = *self.first.get_or_insert(value);
        self.since.get_or_insert(date);
        if value != self.changes.range(..date).next_back().map_or(first, |(_, &before)| before) {
            self.changes.insert(date, value);
        }
    }

    /// The list's value overrules a column's, but a column's changes cannot follow on from another value.
    fn overrule(&mut self, listed: Self, name: &'static str) -> Result<(), PortfolioError> {
        if !self.changes.is_empty() && listed.first.is_some() && listed.first != self.first {
            return Err(PortfolioError::ListDisagrees { name });
        }
        (self.first, self.since) = (listed.first.or(self.first), listed.since.or(self.since));
        self.changes.extend(listed.changes);
        Ok(())
    }
}

/// An MDQ that is unlikely.
pub(super) struct OddMdq {
    /// The words that follow "the MDQ".
    pub what: String,
    /// Whether it, or the gas, may be in the wrong unit.
    pub dwarfs_gas: bool,
}

/// What one source says about a site. Anything may be blank.
#[derive(Default)]
pub(super) struct Contract {
    /// The network, the tariff and the zone.
    names: [String; 3],
    pub mdq: Capacity,
    pub mhq: Capacity,
}

impl Contract {
    /// Takes terms in date order. A blank changes nothing.
    pub fn of(terms: &[DatedTerms]) -> Result<Self, Error> {
        let mut contract = Self::default();
        for &(date, ref terms) in terms {
            if terms.is_negotiated {
                return Err(PortfolioError::Negotiated.into());
            }
            let mut given = Request::default();
            terms.apply(&mut given, true)?;
            let named =
                [(Role::Network, given.network), (Role::Tariff, given.tariff), (Role::Zone, given.zone)];
            for (old, (role, new)) in contract.names.iter_mut().zip(named) {
                if old.is_empty() {
                    *old = new;
                } else if !new.is_empty() && !names::same(old, &new) {
                    return Err(PortfolioError::Changes { role, old: old.clone(), new, date }.into());
                }
            }
            contract.mdq.add(date, given.mdq);
            contract.mhq.add(date, given.mhq);
        }
        Ok(contract)
    }

    /// Asks about a column that changes on most of its `dates`, as the meter's own maximum would.
    pub fn check_columns(&self, dates: usize, mapping: &Mapping) -> Result<(), Question> {
        for (role, capacity) in [(Role::Mdq, &self.mdq), (Role::Mhq, &self.mhq)] {
            if let Some(at) = mapping.position(role).filter(|&at| !mapping.qualifiers[at].is_chosen)
                && capacity.changes.len() >= MANY_CHANGES.max(dates / 2)
            {
                let (header, name) = (quoted(&mapping.columns[at].name), role.label());
                let text = format!("Column {header} changes on most rows: is it the site's agreed {name}?");
                return Err(Question::new(text)
                    .answer(format!("It is the agreed {name}"), mapping.choose(at, role))
                    .answer(format!("Ignore {header}"), mapping.choose(at, Role::Ignore)));
            }
        }
        Ok(())
    }

    /// What is odd about the site's MDQs, beside its days and its highest day's gas.
    pub fn odd_mdq(&self, default: Option<Gigajoules>, days: Period, peak: Gigajoules) -> Option<OddMdq> {
        let Capacity { first, since, changes } = &self.mdq;
        let mut all = first.or(default).into_iter().chain(changes.values().copied());
        let huge = all.find(|mdq| peak > Gigajoules::ZERO && mdq.billionths() / HUNDREDS > peak.billionths());
        let mut ends = changes.iter().zip(changes.keys().skip(1));
        let what = if let Some(mdq) = huge {
            format!("of {} GJ is hundreds of times the highest day's {} GJ", grouped(mdq), grouped(peak))
        } else if let Some((date, _)) = changes.iter().find(|&(_, &mdq)| mdq == Gigajoules::ZERO) {
            format!("is 0 from {}", date.long())
        } else if let Some(((date, mdq), _)) = ends.find(|((from, _), to)| to.days_since(**from) < WEEK) {
            format!("is {} GJ for less than a week from {}", grouped(*mdq), date.long())
        } else {
            let since = since.filter(|since| since.days_since(days.from) > WEEK && default != *first)?;
            format!(
                "is not given before {}, and is taken to have been {} GJ",
                since.long(),
                grouped((*first)?)
            )
        };
        Some(OddMdq { what, dwarfs_gas: huge.is_some() })
    }

    /// Overrules it with whatever the site list gives.
    pub fn overrule(&mut self, listed: Self) -> Result<(), PortfolioError> {
        for (own, listed) in self.names.iter_mut().zip(listed.names).filter(|(_, name)| !name.is_empty()) {
            *own = listed;
        }
        self.mdq.overrule(listed.mdq, "MDQ")?;
        self.mhq.overrule(listed.mhq, "MHQ")
    }

    /// Overrules a request with whatever it gives for the first day.
    pub fn apply(&self, request: &mut Request) {
        let named = [&mut request.network, &mut request.tariff, &mut request.zone];
        for (given, own) in named.into_iter().zip(&self.names).filter(|(_, own)| !own.is_empty()) {
            given.clone_from(own);
        }
        request.mdq = self.mdq.first.or(request.mdq);
        request.mhq = self.mhq.first.or(request.mhq);
    }
}
