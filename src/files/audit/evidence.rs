//! What the retailer knows for itself: an invoice does not prove its own tariff, zone, MDQ or gas.

use crate::billing::{charged_period, metered_gas};
use crate::files::columns::{Role, Row, Run, Table, file_error};
use crate::files::{RowReader, mirn};
use crate::request::Field;
use crate::value::text::quoted;
use crate::value::{Date, Exact, GasUnit, Gigajoules, Period, names};
use crate::{Catalogue, Error, ErrorCode, Request};

/// One row of the site list.
struct Site {
    key: u64,
    /// Open-ended dates are absent.
    from: Option<Date>,
    to: Option<Date>,
    /// A position in [`Evidence::names`].
    names: u32,
    mdq: Option<Gigajoules>,
    mhq: Option<Gigajoules>,
    negotiated: bool,
    row: u32,
}

/// One of the retailer's own reads.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Read {
    key: u64,
    from: Date,
    to: Date,
    gas: Gigajoules,
}

#[derive(Default)]
pub(super) struct Evidence {
    sites: Vec<Site>,
    /// Each distinct network, tariff and zone of the site list.
    names: Vec<[String; 3]>,
    reads: Vec<Read>,
    pub has_sites: bool,
    pub has_reads: bool,
}

/// An invoice row's request, corrected by the evidence.
pub(super) struct Applied {
    /// One for each entry of the site list that the period touches.
    pub requests: Vec<Request>,
    pub listed: bool,
    pub read: bool,
}

fn keyed(row: &Row<'_>) -> Result<u64, Error> {
    Some(mirn::site_key(row))
        .filter(|&key| key != 0)
        .ok_or_else(|| file_error("mirn", mirn::doubt(row).unwrap_or_else(|| "Give the MIRN.".into())))
}

fn needs_site(table: &Table<'_>) -> Result<(), Error> {
    if table.layout().has_any(&[Role::Mirn, Role::Site]) {
        Ok(())
    } else {
        Err(table.layout().lacks("the MIRN", "Add 'mirn'."))
    }
}

impl Evidence {
    pub fn any(&self) -> bool {
        self.has_sites || self.has_reads
    }

    pub fn add_sites(&mut self, table: &mut Table<'_>, run: &Run<'_>) -> Result<(), Error> {
        needs_site(table)?;
        self.has_sites = true;
        self.sites.reserve_exact(table.survey().rows as usize);
        let mut positions = std::collections::HashMap::new();
        table.for_each_row(run, |row| {
            let names = *positions
                .entry([Role::Network, Role::Tariff, Role::Zone].map(|role| row.text(role).to_owned()))
                .or_insert_with_key(|names| {
                    self.names.push(names.clone());
                    self.names.len() as u32 - 1
                });
            self.sites.push(site(row, names).map_err(|error| row.locate(error))?);
            Ok(())
        })?;
        self.sites.sort_unstable_by_key(|site| (site.key, site.from, site.row));
        for at in 1..self.sites.len() {
            let (key, from, row) = (self.sites[at].key, self.sites[at].from, self.sites[at].row);
            let before = &mut self.sites[at - 1];
            match (before.to, from) {
                _ if before.key != key => {}
                // An entry with no last day runs until the site's next one.
                (None, Some(from)) if before.from < Some(from) => before.to = Some(from.add_days(-1)),
                (Some(to), Some(from)) if to < from => {}
                _ => {
                    return Err(file_error(
                        "from",
                        format!(
                            "Rows {} and {row} list one site for the same days. Give each its own effective dates, or remove one.",
                            before.row
                        ),
                    ));
                }
            }
        }
        Ok(())
    }

    pub fn add_reads(
        &mut self,
        catalogue: &Catalogue,
        table: &mut Table<'_>,
        run: &Run<'_>,
    ) -> Result<(), Error> {
        needs_site(table)?;
        self.has_reads = true;
        self.reads.reserve_exact(table.survey().rows as usize);
        let nothing = Request::default();
        let mut reader = RowReader::new(catalogue, table.layout(), &nothing);
        table.for_each_row(run, |row| {
            let read = reader.read(row).and_then(|()| {
                if reader.is_first_read() {
                    return Ok(None);
                }
                let (request, key) = (&reader.request, keyed(row)?);
                let gas = match request.gj {
                    Some(gas) => gas,
                    None if request.current_index.is_some() => {
                        metered_gas(request, catalogue.reference(), &mut ())?
                    }
                    None => return Err(Field::Gj.missing()),
                };
                charged_period(request).map(|Period { from, to }| Some(Read { key, from, to, gas }))
            });
            self.reads.extend(read.map_err(|error| row.locate(error))?);
            Ok(())
        })?;
        self.reads.sort_unstable();
        self.reads.dedup();
        Ok(())
    }

    /// The gas of reads that run end to end over exactly this period.
    fn gas(&self, key: u64, period: Period) -> Result<Option<Gigajoules>, Error> {
        let (mut from, mut total) = (period.from, Exact::ZERO);
        while from <= period.to {
            let at = self.reads.partition_point(|read| (read.key, read.from) < (key, from));
            let mut starting = self.reads[at..]
                .iter()
                .take_while(|read| (read.key, read.from) == (key, from) && read.to <= period.to);
            let Some(read) = starting.next() else { return Ok(None) };
            if starting.next().is_some() {
                return Err(Error::new(
                    ErrorCode::ConflictingFields,
                    "reads",
                    format!("Your reads have two figures for this site from {from}. Keep one."),
                ));
            }
            total += read.gas.into();
            from = read.to.add_days(1);
        }
        Ok(Gigajoules::new(total, GasUnit::Gj).ok())
    }

    pub fn apply(&self, key: u64, invoiced: &Request) -> Result<Applied, Error> {
        let period = charged_period(invoiced)?;
        let mut request = invoiced.clone();
        let sites = &self.sites[self.sites.partition_point(|site| site.key < key)
            ..self.sites.partition_point(|site| site.key <= key)];
        let haulage = !invoiced.tariff.is_empty() || invoiced.services.is_empty();
        let own_gas = if haulage { self.gas(key, period)? } else { None };
        if own_gas.is_some() {
            request.clear_gas();
            request.gj = own_gas;
        }
        let (listed, read) = (!sites.is_empty(), own_gas.is_some());
        if !listed {
            return Ok(Applied { requests: vec![request], listed, read });
        }

        let days_of = |site: &Site| {
            period
                .overlap(Period { from: site.from.unwrap_or(period.from), to: site.to.unwrap_or(period.to) })
        };
        let entries: Vec<_> = sites.iter().filter_map(|site| Some((site, days_of(site)?))).collect();
        if entries.iter().map(|(_, days)| days.days()).sum::<u32>() != period.days() {
            return Err(Error::new(
                ErrorCode::MissingField,
                "sites",
                format!(
                    "The site list does not have this site for all of {period}. Check that it was yours then."
                ),
            ));
        }
        if haulage && entries.iter().any(|(site, _)| site.negotiated) {
            let message = "The site is on a negotiated tariff, which is not published. Load it as your own schedule and list the site under that.";
            return Err(Error::new(ErrorCode::NoSchedule, "sites", message));
        }
        let part = |&(site, days): &(&Site, Period)| {
            let mut part = if days == period { request.clone() } else { share(&request, period, days)? };
            let [network, tariff, zone] = &self.names[site.names as usize];
            part.set(Field::Network, network)?;
            if haulage {
                part.set(Field::Tariff, tariff)?;
                part.set(Field::Zone, zone)?;
                (part.mdq, part.mhq) = (site.mdq.or(part.mdq), site.mhq.or(part.mhq));
            }
            Ok(part)
        };
        Ok(Applied { requests: entries.iter().map(part).collect::<Result<_, Error>>()?, listed, read })
    }
}

/// Some of a request's days, with their share of its gas. Services go with the last day.
fn share(request: &Request, whole: Period, days: Period) -> Result<Request, Error> {
    if request.current_index.is_some() {
        return Err(Error::new(
            ErrorCode::MissingField,
            "sites",
            "The site's entry changes during the period. Give its gas in MJ or GJ, to share between the parts.",
        ));
    }
    let mut part = request.clone();
    part.set_period(days);
    part.gj = request.gj.and_then(|gas| {
        Gigajoules::new(Exact::from(gas) * Exact::ratio(days.days(), whole.days()), GasUnit::Gj).ok()
    });
    let start = days.from.days_since(whole.from) as usize;
    part.daily_gj = request
        .daily_gj
        .as_ref()
        .map(|daily| daily.iter().skip(start).take(days.days() as usize).copied().collect());
    if days.to != whole.to {
        part.services.clear();
    }
    Ok(part)
}

fn site(row: &Row<'_>, names: u32) -> Result<Site, Error> {
    row.check_width()?;
    let capacity = |role| row.layout.position(role).map_or(Ok(None), |at| row.gas_at(at));
    let answer = row.text(Role::Negotiated);
    let is = |words: &[&str]| words.iter().any(|word| names::same(word, answer));
    let negotiated = is(&["y", "yes", "true", "1", "x", "negotiated"])
        || names::same(row.text(Role::Tariff), "negotiated");
    if !negotiated && !is(&["", "n", "no", "false", "0", "reference"]) {
        return Err(file_error(
            "negotiated",
            format!("{} is not yes or no. Use one of those.", quoted(answer)),
        ));
    }
    // Databases write "no last day" as a day in the year 9999.
    let to = if row.text(Role::To).contains("9999") { None } else { row.date(Role::To)? };
    Ok(Site {
        key: keyed(row)?,
        from: row.date(Role::From)?,
        to,
        names,
        mdq: capacity(Role::Mdq)?,
        mhq: capacity(Role::Mhq)?,
        negotiated,
        row: row.number,
    })
}
