//! The retailer's own meter reads.

use std::collections::HashMap;
use std::sync::Arc;

use gas_tariff_bills::sites::{KnownTerms, SiteId, Terms, require_site_column, site_name};
use gas_tariff_bills::together::Checks;
use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;
use gas_tariff_model::value::{Exact, GasUnit, Gigajoules, Period, distinct};
use gas_tariff_pricing::request::RequestError;
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_table::cell::ReadType;
use gas_tariff_table::requests::RowReader;
use gas_tariff_table::{Row, Run, Table, mirn};

use super::error::AuditError;
use super::invoiced::{Invoiced, with_key};
use super::set_aside::{SetAside, ids_of};

pub(super) struct Read {
    pub key: u64,
    pub ids: SiteId,
    pub period: Period,
    pub gas: Gigajoules,
    pub terms: Arc<Terms>,
    /// Its place among all the reads that were given.
    order: u32,
    /// True if its days are those between two read dates, which can be counted in two ways.
    is_between_reads: bool,
    is_estimate: bool,
    is_correction: bool,
}

/// The gas of a period, by the reads.
pub(super) struct OwnGas {
    pub total: Gigajoules,
    /// Each day's, if every read is of one day.
    pub daily: Option<Vec<Gigajoules>>,
    pub is_estimate: bool,
}

pub(super) struct Reads {
    pub all: Vec<Read>,
    /// The names of the sites whose keys do not spell them.
    names: HashMap<u64, Box<str>>,
    pub is_given: bool,
    pub bad: SetAside,
}

impl Default for Reads {
    fn default() -> Self {
        Self { all: Vec::new(), names: HashMap::new(), is_given: false, bad: SetAside::of("your reads") }
    }
}

/// A row's gas, from its energy or from its meter.
pub(super) fn gas_of(request: &Request, catalogue: &Catalogue) -> Result<Option<Gigajoules>, Error> {
    match request.gj.or(request.mj) {
        None if request.current_index.is_some() => request.metered_gas(catalogue.reference()).map(Some),
        gas => Ok(gas),
    }
}

/// A request's gas, whether it has a total or each day's.
pub(super) fn total_gas(request: &Request) -> Option<Gigajoules> {
    request.gj.or_else(|| sum(request.daily_gj.as_ref()?.iter().copied()))
}

pub(super) fn sum(gas: impl IntoIterator<Item = Gigajoules>) -> Option<Gigajoules> {
    Gigajoules::new(gas.into_iter().map(Exact::from).sum::<Exact>(), GasUnit::Gj).ok()
}

impl Reads {
    pub fn add(
        &mut self,
        catalogue: &Catalogue,
        table: &mut Table<'_>,
        defaults: &Request,
        run: &Run<'_>,
    ) -> Result<(), Error> {
        require_site_column(table)?;
        self.is_given = true;
        let (conventions, mut known) = (defaults.conventions(), KnownTerms::new());
        let checks = Checks::find(catalogue, table, &conventions, run)?.without_questions();
        self.all.reserve_exact(table.row_count());
        let mut reader = RowReader::new(catalogue, table.mapping(), &conventions);
        table.for_each_row(run, |row| {
            let added = checks.read(&mut reader, row).and_then(|left_out| {
                let stands = left_out.is_none() && !reader.is_first_read();
                if stands { self.add_row(catalogue, row, &reader, &mut known) } else { Ok(()) }
            });
            added.unwrap_or_else(|error| self.bad.add_row(row, error));
            Ok(())
        })
    }

    fn add_row(
        &mut self,
        catalogue: &Catalogue,
        row: &Row<'_>,
        reader: &RowReader<'_>,
        known: &mut KnownTerms,
    ) -> Result<(), Error> {
        let (ids, request, name) = (ids_of(row)?, &reader.request, site_name(row));
        self.all.push(Read {
            key: 0,
            ids,
            gas: gas_of(request, catalogue)?.ok_or(RequestError::Missing { field: Field::Gj })?,
            period: request.period()?,
            terms: Terms::of(row, known)?,
            order: self.all.len() as u32,
            is_between_reads: request.current_read_date.is_some(),
            is_estimate: reader.read_type == Some(ReadType::Estimated),
            is_correction: reader.is_correction,
        });
        if mirn::key(name) != ids.own() || !mirn::spells_itself(name) {
            self.names.entry(ids.own()).or_insert_with(|| name.into());
        }
        Ok(())
    }

    /// What its file calls a read's site.
    pub fn name(&self, read: &Read) -> String {
        let key = read.ids.own();
        self.names.get(&key).map_or_else(|| key.to_string()[1..].into(), |name| name.to_string())
    }

    /// Files each read under the identifier that the invoices have for its site. One file's read gives way
    /// to another's correction of it, and an estimate to an actual read.
    pub fn index(&mut self, invoiced: &Invoiced) {
        self.all.iter_mut().for_each(|read| read.key = invoiced.key_for(read.ids));
        let place = |read: &Read| (read.key, read.ids.mirn, read.ids.meter, read.period.from);
        self.all.sort_unstable_by_key(|read| {
            (place(read), !read.is_correction, read.is_estimate, std::cmp::Reverse(read.order))
        });
        self.all.dedup_by(|weaker, kept| {
            let is_outdone = weaker.gas == kept.gas || weaker.is_estimate && !kept.is_estimate;
            place(weaker) == place(kept) && (kept.is_correction || weaker.period == kept.period && is_outdone)
        });
        self.bad.index(invoiced);
    }

    /// The reads of an invoice row's supply, unless they could as well be another's.
    fn of(&self, ids: SiteId, invoiced: &Invoiced) -> Vec<&Read> {
        let mut found = ids.each().map(|id| (id, with_key(&self.all, id, |read| read.key)));
        let Some((id, reads)) = found.find(|(_, reads)| !reads.is_empty()) else { return Vec::new() };
        if ids.meter != 0 && reads.iter().all(|read| read.ids.meter != 0) {
            return reads.iter().filter(|read| read.ids.meter == ids.meter).collect();
        }
        let is_one_site = reads.iter().all(|read| read.ids.mirn == reads[0].ids.mirn);
        if is_one_site && !invoiced.is_shared(id) { reads.iter().collect() } else { Vec::new() }
    }

    /// The gas of reads that run end to end over a period. Days between read dates may be counted from
    /// either end, so where one side has those, reads that are a day earlier or later will do.
    pub fn gas(&self, ids: SiteId, invoiced: &Invoiced, request: &Request) -> Result<Option<OwnGas>, Error> {
        let (reads, Period { from, to }) = (self.of(ids, invoiced), request.period()?);
        let may_shift = request.current_read_date.is_some() || reads.iter().all(|read| read.is_between_reads);
        for shift in [0, -1, 1].into_iter().take(if may_shift { 3 } else { 1 }) {
            let gas = over(&reads, Period { from: from.add_days(shift), to: to.add_days(shift) })?;
            if gas.as_ref().is_some_and(|gas| shift == 0 || gas.daily.is_none()) {
                return Ok(gas);
            }
        }
        Ok(None)
    }
}

/// A site's gas is that of each meter in turn, or of all its meters at once.
fn over(reads: &[&Read], period: Period) -> Result<Option<OwnGas>, Error> {
    let mut touching = reads.to_vec();
    touching.retain(|read| read.period.overlap(period).is_some());
    touching.sort_by_key(|read| read.period.from);
    let are_at_once = touching.windows(2).any(|pair| pair[1].period.from <= pair[0].period.to);
    let meter_of = |read: &&Read| if are_at_once { read.ids.meter } else { 0 };
    let mut used = Vec::new();
    for meter in distinct(touching.iter().map(meter_of)) {
        let mut own =
            touching.iter().filter(|read| meter_of(read) == meter && read.period.to <= period.to).peekable();
        let mut from = period.from;
        while from <= period.to {
            let Some(read) = own.find(|read| read.period.from == from) else { return Ok(None) };
            if own.peek().is_some_and(|next| next.period.from == from) {
                return Err(AuditError::TwoReads { from }.into());
            }
            used.push(*read);
            from = read.period.to.add_days(1);
        }
    }
    let Some(total) = sum(used.iter().map(|read| read.gas)).filter(|_| !used.is_empty()) else {
        return Ok(None);
    };
    // Each meter then has one read for each day, in order.
    let days = period.days() as usize;
    let of_day = |day: usize| sum(used.iter().skip(day).step_by(days).map(|read| read.gas));
    let is_daily = used.iter().all(|read| read.period.days() == 1);
    let daily = is_daily.then(|| (0..days).map(of_day).collect()).flatten();
    Ok(Some(OwnGas { total, daily, is_estimate: used.iter().any(|read| read.is_estimate) }))
}
