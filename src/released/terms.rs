//! The shipped arrangements as two types, and the functions that found them without a catalogue.

use std::sync::LazyLock;

use serde::Deserialize;

use crate::Catalogue;
pub use crate::tariff::terms::MdqSetting as Setting;
use crate::tariff::terms::{CapacityTerms, Controls, CreditTerms, Holidays, InvoiceTerms};
use crate::tariff::{AccessArrangement, Variation};
use crate::value::{Date, Number, Period, TariffYear};

/// An access arrangement, as far as estimates need it.
#[derive(Debug, Clone, Deserialize)]
#[deprecated = "use `AccessArrangement`"]
#[allow(missing_docs, reason = "each field is that of `AccessArrangement`")]
pub struct Arrangement {
    pub network: String,
    pub title: String,
    pub from: Date,
    pub to: Date,
    pub variation: Variation,
}

/// The price controls, capacity rules and invoice terms of one access arrangement.
#[derive(Debug, Clone, Deserialize)]
#[deprecated = "use `AccessArrangement`"]
#[allow(missing_docs, reason = "each field is that of `AccessArrangement`")]
#[non_exhaustive]
pub struct Terms {
    pub network: String,
    pub title: String,
    pub from: Date,
    pub to: Date,
    pub controls: Controls,
    pub capacity: CapacityTerms,
    pub invoices: Option<InvoiceTerms>,
    pub credit: Option<CreditTerms>,
}

static SHIPPED: LazyLock<Vec<(Arrangement, Terms)>> = LazyLock::new(|| {
    let split = |whole: &AccessArrangement| {
        let AccessArrangement { network, title, from, to, variation, .. } = whole.clone();
        let arrangement = Arrangement { network, title, from, to, variation };
        let AccessArrangement { network, title, controls, capacity, invoices, credit, .. } = whole.clone();
        (arrangement, Terms { network, title, from, to, controls, capacity, invoices, credit })
    };
    Catalogue::shipped().arrangements().iter().map(split).collect()
});

impl Arrangement {
    /// The days that it governs.
    pub fn period(&self) -> Period {
        Period { from: self.from, to: self.to }
    }

    /// The X factor of a tariff in a year, if the arrangement sets one.
    pub fn x(&self, year: TariffYear, tariff: &str) -> Option<Number> {
        if self.period().contains(year.period().from) { self.variation.x_of(year, tariff) } else { None }
    }
}

impl Terms {
    /// The days that it governs.
    pub fn period(&self) -> Period {
        Period { from: self.from, to: self.to }
    }
}

impl Catalogue {
    /// The shipped arrangement in force on a day or, after the last has ended, that last one.
    #[deprecated = "use `arrangement_near`"]
    pub fn arrangement(&self, network: &str, date: Date) -> Option<&Arrangement> {
        let all = SHIPPED.iter().map(|(arrangement, _)| arrangement);
        all.filter(|known| known.network == network && known.from <= date).max_by_key(|known| known.from)
    }
}

/// The terms of the shipped arrangement in force on a day.
#[deprecated = "use `Catalogue::arrangement_near`"]
pub fn terms_on(network: &str, date: Date) -> Option<&'static Terms> {
    terms_near(network, date).filter(|terms| terms.period().contains(date))
}

/// The terms in force on a day, or else those of the network's nearest shipped arrangement.
#[deprecated = "use `Catalogue::arrangement_near`"]
pub fn terms_near(network: &str, date: Date) -> Option<&'static Terms> {
    let own = SHIPPED.iter().map(|(_, terms)| terms).filter(|terms| terms.network == network);
    own.min_by_key(|terms| terms.period().days_from(date))
}

/// Queensland's public holidays.
#[deprecated = "use `Catalogue::calendar`"]
pub fn holidays() -> Holidays {
    Catalogue::shipped().calendar("allgas").holidays.clone()
}
