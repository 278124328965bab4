//! What the retailer knows for itself: an invoice does not prove its own tariff, zone, MDQ or gas.

use gas_tariff_bills::sites::{SiteId, is_negotiated};
use gas_tariff_model::Error;
use gas_tariff_model::value::{GasUnit, Gigajoules, Period};
use gas_tariff_pricing::Request;
use gas_tariff_pricing::billing::Pricer;
use serde::{Deserialize, Serialize};

use super::cause::{Cause, CauseKind};
use super::error::AuditError;
use super::invoiced::Invoiced;
use super::reads::Reads;
use super::sites::{ListedSites, Site};

#[derive(Default)]
pub(super) struct Evidence {
    pub sites: ListedSites,
    pub reads: Reads,
    pub invoiced: Invoiced,
}

/// An invoice row's request, corrected by the evidence.
pub(super) struct Corrected {
    /// One for each row of the site list that the period touches.
    pub portions: Vec<Portion>,
    pub against: CheckedAgainst,
    /// Why some or all of the period is not the retailer's to pay. Those days have no portion.
    pub lost: Option<Cause>,
    /// True if the reads have other gas than the invoice, but are only estimates.
    pub has_other_estimate: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) enum CheckedAgainst {
    #[default]
    OwnFigures,
    OtherRows,
    Reads,
    SiteList,
    SiteListAndReads,
}

impl CheckedAgainst {
    pub(crate) fn has_site_list(self) -> bool {
        matches!(self, Self::SiteList | Self::SiteListAndReads)
    }

    pub fn has_reads(self) -> bool {
        matches!(self, Self::Reads | Self::SiteListAndReads)
    }

    /// Whether it has everything that another has.
    pub fn includes(self, other: Self) -> bool {
        other == Self::OwnFigures
            || other == self
            || self == Self::SiteListAndReads && other != Self::OtherRows
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::OwnFigures => "invoice's own figures",
            Self::OtherRows => "other invoice rows",
            Self::Reads => "own reads",
            Self::SiteList => "site list",
            Self::SiteListAndReads => "site list and own reads",
        }
    }
}

/// A request for a whole period, and the days of it on which its tariff and capacity held.
pub(super) struct Portion {
    pub request: Request,
    pub days: Period,
}

impl Portion {
    /// The portion as a request of its own, with the gas that the pricer gives its days.
    pub fn alone(self, pricer: &mut Pricer<'_>) -> Result<Request, Error> {
        let Self { mut request, days } = self;
        let whole = request.period()?;
        if days == whole {
            return Ok(request);
        }
        if let Some(daily) = &mut request.daily_gj {
            let own = whole.dates().zip(&*daily).filter(|&(date, _)| days.contains(date));
            *daily = own.map(|(_, &gas)| gas).collect();
        } else if request.gj.or(request.mj).is_some() {
            let gas = pricer.price_part(&request, days, &mut ())?.gas;
            request.clear_gas();
            request.gj = gas.and_then(|gas| Gigajoules::new(gas, GasUnit::Gj).ok());
        }
        if days.to != whole.to {
            request.services.clear();
        }
        request.set_period(days);
        Ok(request)
    }
}

impl Evidence {
    pub(crate) fn is_given(&self) -> bool {
        self.sites.is_given || self.reads.is_given
    }

    /// Matches the evidence with the identifiers that the invoices have so far.
    pub fn index(&mut self) {
        self.sites.index(&self.invoiced);
        self.reads.index(&self.invoiced);
    }

    /// The network that the site list gives a site, if it gives one.
    pub fn network_of(&self, ids: SiteId) -> Option<&str> {
        let site = self.sites.of(ids, &self.invoiced).last()?;
        Some(&*site.entry.terms.network).filter(|name| !name.is_empty())
    }

    /// Why no difference is proved, if some row of evidence could be any site's.
    pub fn nameless(&self) -> Option<Error> {
        self.sites.bad.nameless.clone().or_else(|| self.reads.bad.nameless.clone())
    }

    pub fn correct(&self, ids: SiteId, invoiced: &Request) -> Result<Corrected, Error> {
        self.sites.bad.check(ids)?;
        let (period, mut request) = (invoiced.period()?, invoiced.clone());
        let mut own_gas = None;
        if has_haulage(invoiced) && self.reads.is_given {
            self.reads.bad.check(ids)?;
            own_gas = self.reads.gas(ids, &self.invoiced, invoiced)?;
        }
        let has_other_estimate = own_gas
            .take_if(|gas| gas.is_estimate && invoiced.gj.is_some_and(|own| own != gas.total))
            .is_some();
        let sites = self.sites.of(ids, &self.invoiced);
        let against = match (sites, &own_gas) {
            ([], None) => CheckedAgainst::OwnFigures,
            ([], Some(_)) => CheckedAgainst::Reads,
            (_, None) => CheckedAgainst::SiteList,
            (_, Some(_)) => CheckedAgainst::SiteListAndReads,
        };
        if let Some(gas) = own_gas {
            request.clear_gas();
            request.gj = gas.daily.is_none().then_some(gas.total);
            request.daily_gj = gas.daily;
        }
        let (portions, lost) = portions(sites, request, period)?;
        Ok(Corrected { portions, against, lost, has_other_estimate })
    }
}

pub(super) fn has_haulage(request: &Request) -> bool {
    !request.tariff.is_empty() || request.services.is_empty()
}

/// Divides a period between the rows that list one site. A row with no last day runs until the next.
pub(super) fn portions(
    sites: &[Site],
    request: Request,
    period: Period,
) -> Result<(Vec<Portion>, Option<Cause>), Error> {
    let is_haulage = has_haulage(&request);
    let Some(last) = sites.last() else {
        let portions = vec![Portion { request, days: period }];
        return if is_negotiated(&portions[0].request.tariff) {
            Err(AuditError::Negotiated.into())
        } else {
            Ok((portions, None))
        };
    };
    let mut portions = Vec::new();
    let mut is_unpublished = false;
    for (at, site) in sites.iter().enumerate() {
        let until_next = sites.get(at + 1).and_then(|next| next.entry.from).map(|from| from.add_days(-1));
        let listed = Period {
            from: site.entry.from.unwrap_or(period.from),
            to: site.entry.to.or(until_next).unwrap_or(period.to),
        };
        let Some(days) = period.overlap(listed) else { continue };
        let mut request = request.clone();
        site.entry.terms.apply(&mut request, is_haulage)?;
        is_unpublished |= is_haulage && (site.entry.terms.is_negotiated || is_negotiated(&request.tariff));
        // A portion's ends are not read dates, so its errors must not blame those.
        if days != period {
            request.set_period(period);
        }
        portions.push(Portion { request, days });
    }
    // A service may well be ordered for a site that is on its way out.
    let lost_after = last.entry.to.filter(|&to| to < period.to && is_haulage);
    let ours = lost_after.map_or(period.days(), |to| Period { to, ..period }.days());
    if portions.iter().map(|portion| portion.days.days()).sum::<u32>() != ours {
        return Err(AuditError::NotListed { period }.into());
    } else if is_unpublished {
        return Err(AuditError::Negotiated.into());
    }
    let lost = lost_after.map(|to| {
        let (kind, when) =
            if ours == 0 { (CauseKind::LostBefore, "before") } else { (CauseKind::LostDuring, "during") };
        Cause::new(kind, format!("The site was no longer ours after {}, {when} this period.", to.long()))
    });
    Ok((portions, lost))
}
