//! What the retailer knows for itself: an invoice does not prove its own tariff, zone, MDQ or gas.

use std::collections::HashMap;
use std::sync::Arc;

use super::error::AuditError;
use super::set_aside::SetAside;
use crate::billing::Pricer;
use crate::files::cell::is_open_ended;
use crate::files::columns::{Role, Row, Run, Table};
use crate::files::together::Revisions;
use crate::files::{RowReader, mirn};
use crate::request::{Field, RequestError};
use crate::value::words::{meaning, yes_or_no};
use crate::value::{Date, Exact, GasUnit, Gigajoules, Period, names};
use crate::{Catalogue, Error, Request};

/// One row of the site list.
struct Site {
    key: u64,
    /// Open-ended dates are absent.
    from: Option<Date>,
    to: Option<Date>,
    /// Shared, as a long list has few that differ.
    names: Arc<TariffNames>,
    mdq: Option<Gigajoules>,
    mhq: Option<Gigajoules>,
    negotiated: bool,
    row: u32,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct TariffNames {
    network: String,
    tariff: String,
    zone: String,
}

/// One of the retailer's own reads.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Read {
    key: u64,
    from: Date,
    to: Date,
    gas: Gigajoules,
}

pub(super) struct Evidence {
    sites: Vec<Site>,
    reads: Vec<Read>,
    pub has_sites: bool,
    pub has_reads: bool,
    pub bad_sites: SetAside,
    pub bad_reads: SetAside,
}

impl Default for Evidence {
    fn default() -> Self {
        Self {
            sites: Vec::new(),
            reads: Vec::new(),
            has_sites: false,
            has_reads: false,
            bad_sites: SetAside::of("the site list"),
            bad_reads: SetAside::of("your reads"),
        }
    }
}

/// An invoice row's request, corrected by the evidence.
pub(super) struct Corrected {
    /// One for each row of the site list that the period touches.
    pub portions: Vec<Portion>,
    pub against: CheckedAgainst,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum CheckedAgainst {
    OwnFigures,
    OtherRows,
    Reads,
    SiteList,
    SiteListAndReads,
}

impl CheckedAgainst {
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
    pub fn add_sites(&mut self, table: &mut Table<'_>, run: &Run<'_>) -> Result<(), Error> {
        needs_site(table)?;
        self.has_sites = true;
        self.sites.reserve_exact(table.survey().rows as usize);
        let mut seen = HashMap::new();
        table.for_each_row(run, |row| {
            let text = |role| row.text(role).to_owned();
            let names = TariffNames {
                network: text(Role::Network),
                tariff: text(Role::Tariff),
                zone: text(Role::Zone),
            };
            let names = seen.entry(names).or_insert_with_key(|names| Arc::new(names.clone()));
            match site(row, Arc::clone(names)) {
                Ok(site) => self.sites.push(site),
                Err(error) => self.bad_sites.add(sure_key(row), row.locate(error))?,
            }
            Ok(())
        })?;
        self.sites.sort_unstable_by_key(|site| (site.key, site.from, site.row));
        for at in 1..self.sites.len() {
            let Site { key, from, row, .. } = self.sites[at];
            let before = &mut self.sites[at - 1];
            match (before.to, from) {
                _ if before.key != key => {}
                // A row with no last day runs until the site's next one.
                (None, Some(from)) if before.from < Some(from) => before.to = Some(from.add_days(-1)),
                (Some(to), Some(from)) if to < from => {}
                _ => self
                    .bad_sites
                    .add(key, AuditError::ListedTwice { first: before.row, second: row }.into())?,
            }
        }
        Ok(())
    }

    pub fn add_reads(
        &mut self,
        catalogue: &Catalogue,
        table: &mut Table<'_>,
        defaults: &Request,
        run: &Run<'_>,
    ) -> Result<(), Error> {
        needs_site(table)?;
        self.has_reads = true;
        self.reads.reserve_exact(table.survey().rows as usize);
        let conventions = defaults.conventions();
        let (revisions, _) = Revisions::find(catalogue, table, &conventions, run)?;
        let mut reader = RowReader::new(catalogue, table.layout(), &conventions);
        table.for_each_row(run, |row| {
            let added = revisions.read(&mut reader, row).and_then(|replaced_by| {
                if replaced_by.is_none() && !reader.is_first_read() {
                    self.reads.push(read(catalogue, row, &reader.request)?);
                }
                Ok(())
            });
            added.or_else(|error| self.bad_reads.add(sure_key(row), row.locate(error)))
        })?;
        self.reads.sort_unstable();
        self.reads.dedup();
        Ok(())
    }

    /// The gas of reads that run end to end over exactly this period.
    fn gas(&self, key: u64, period: Period) -> Result<Option<Gigajoules>, Error> {
        let mut from = period.from;
        let mut total = Exact::ZERO;
        while from <= period.to {
            let at = self.reads.partition_point(|read| (read.key, read.from) < (key, from));
            let mut starting = self.reads[at..]
                .iter()
                .take_while(|read| (read.key, read.from) == (key, from) && read.to <= period.to);
            let Some(read) = starting.next() else { return Ok(None) };
            if starting.next().is_some() {
                return Err(AuditError::TwoReads { from }.into());
            }
            total += read.gas.into();
            from = read.to.add_days(1);
        }
        Ok(Gigajoules::new(total, GasUnit::Gj).ok())
    }

    pub fn correct(&self, key: u64, invoiced: &Request) -> Result<Corrected, Error> {
        self.bad_sites.check(key)?;
        if has_haulage(invoiced) {
            self.bad_reads.check(key)?;
        }
        let period = invoiced.period()?;
        let mut request = invoiced.clone();
        let own_gas = if has_haulage(invoiced) { self.gas(key, period)? } else { None };
        if own_gas.is_some() {
            request.clear_gas();
            request.gj = own_gas;
        }
        let start = self.sites.partition_point(|site| site.key < key);
        let end = self.sites.partition_point(|site| site.key <= key);
        let sites = &self.sites[start..end];
        let against = match (sites, own_gas) {
            ([], None) => CheckedAgainst::OwnFigures,
            ([], Some(_)) => CheckedAgainst::Reads,
            (_, None) => CheckedAgainst::SiteList,
            (_, Some(_)) => CheckedAgainst::SiteListAndReads,
        };
        if sites.is_empty() {
            return Ok(Corrected { portions: vec![Portion { request, days: period }], against });
        }
        Ok(Corrected { portions: portions(sites, &request, period)?, against })
    }
}

fn has_haulage(request: &Request) -> bool {
    !request.tariff.is_empty() || request.services.is_empty()
}

/// Divides a period between the rows that list one site.
fn portions(sites: &[Site], request: &Request, period: Period) -> Result<Vec<Portion>, Error> {
    let mut portions = Vec::new();
    let mut negotiated = false;
    for site in sites {
        let listed = Period { from: site.from.unwrap_or(period.from), to: site.to.unwrap_or(period.to) };
        let Some(days) = period.overlap(listed) else { continue };
        let mut request = request.clone();
        request.set(Field::Network, &site.names.network)?;
        if has_haulage(&request) {
            request.set(Field::Tariff, &site.names.tariff)?;
            request.set(Field::Zone, &site.names.zone)?;
            request.mdq = site.mdq.or(request.mdq);
            request.mhq = site.mhq.or(request.mhq);
            negotiated |= site.negotiated;
        }
        // A portion's ends are not read dates, so its errors must not blame those.
        if days != period {
            request.set_period(period);
        }
        portions.push(Portion { request, days });
    }
    if portions.iter().map(|portion| portion.days.days()).sum::<u32>() != period.days() {
        Err(AuditError::NotListed { period }.into())
    } else if negotiated {
        Err(AuditError::Negotiated.into())
    } else if portions.len() > 1 && request.current_index.is_some() {
        Err(AuditError::MeteredAcrossChange.into())
    } else {
        Ok(portions)
    }
}

fn needs_site(table: &Table<'_>) -> Result<(), Error> {
    if table.layout().has_any(&[Role::Mirn, Role::Site]) {
        return Ok(());
    }
    Err(table.layout().lacks("the MIRN", "Add 'mirn'."))
}

/// The key of a faulty row's site, or 0 if its cells may have moved out of their columns.
fn sure_key(row: &Row<'_>) -> u64 {
    let is_first = row.layout.position(Role::Mirn).or(row.layout.position(Role::Site)) == Some(0);
    if is_first || row.check_width().is_ok() { mirn::site_key(row) } else { 0 }
}

fn site_key(row: &Row<'_>) -> Result<u64, Error> {
    match mirn::site_key(row) {
        0 => Err(AuditError::NoMirn { doubt: mirn::doubt(row) }.into()),
        key => Ok(key),
    }
}

fn read(catalogue: &Catalogue, row: &Row<'_>, request: &Request) -> Result<Read, Error> {
    let key = site_key(row)?;
    let gas = match request.gj {
        Some(gas) => gas,
        None if request.current_index.is_some() => request.metered_gas(catalogue.reference())?,
        None => return Err(RequestError::Missing { field: Field::Gj }.into()),
    };
    let Period { from, to } = request.period()?;
    Ok(Read { key, from, to, gas })
}

fn site(row: &Row<'_>, names: Arc<TariffNames>) -> Result<Site, Error> {
    row.check_width()?;
    let capacity = |role| row.layout.position(role).map_or(Ok(None), |at| row.gas_at(at));
    let answer = row.text(Role::Negotiated);
    let in_words = || meaning(answer, &[(true, "x negotiated"), (false, "reference")]);
    let negotiated = match yes_or_no(answer).or_else(in_words) {
        _ if names::same(&names.tariff, "negotiated") => true,
        Some(answer) => answer,
        None if answer.is_empty() => false,
        None => return Err(AuditError::NotYesOrNo { text: answer.into() }.into()),
    };
    let to = if is_open_ended(row.text(Role::To)) { None } else { row.date(Role::To)? };
    Ok(Site {
        key: site_key(row)?,
        from: row.date(Role::From)?,
        to,
        names,
        mdq: capacity(Role::Mdq)?,
        mhq: capacity(Role::Mhq)?,
        negotiated,
        row: row.number,
    })
}
