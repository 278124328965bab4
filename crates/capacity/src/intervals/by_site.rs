//! Reads a file that may hold many sites' gas, each in rows or in a column of its own.

use std::collections::HashMap;

use gas_tariff_bills::sites::{KnownTerms, SiteId, SiteName, Terms};
use gas_tariff_model::Error;
use gas_tariff_model::value::Gigajoules;
use gas_tariff_model::value::text::count;
use gas_tariff_model::value::words::Unit;
use gas_tariff_pricing::catalogue::GasDays;
use gas_tariff_pricing::diagnostics::{Warning, WarningKind};
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_table::{Role, Row, Run, Table, mirn};

use super::error::{IntervalError, MOST_SITES};
use super::rows::Rows;
use super::{date_column, finish};
use crate::portfolio::DatedTerms;
use crate::{CapacityOptions, ListedSites, MeterData};

/// The columns beside the gas that say what a site is charged on.
const TERMS: [Role; 5] = [Role::Network, Role::Tariff, Role::Zone, Role::Mdq, Role::Mhq];

/// One site's part of a file.
pub struct SiteData {
    pub(crate) name: SiteName,
    /// What its own columns give, in date order.
    pub(crate) terms: Vec<DatedTerms>,
    /// Its gas, or the error that stopped its rows being read.
    pub data: Result<MeterData, Error>,
    pub(crate) notes: Vec<Warning>,
    pub(crate) first_row: u32,
}

/// What one site's rows have given so far.
struct SiteSoFar<'a> {
    name: SiteName,
    /// The MDQ that the list or its first row gives it.
    mdq: Option<Gigajoules>,
    gas_days: GasDays,
    terms: Vec<DatedTerms>,
    rows: Result<Rows<'a>, Error>,
    unnamed: u32,
    first_row: u32,
}

impl SiteSoFar<'_> {
    fn add(&mut self, row: &Row<'_>, known: &mut KnownTerms) {
        let Ok(rows) = &mut self.rows else { return };
        let added = rows.add(row).and_then(|()| {
            if row.mapping.has_any(&TERMS)
                && row.check().is_ok()
                && let Some(date) = rows.latest
            {
                let terms = (date, Terms::of(row, known).map_err(|error| row.locate(error))?);
                self.terms.extend((self.terms.last() != Some(&terms)).then_some(terms));
            }
            Ok(())
        });
        if let Err(error) = added {
            self.rows = Err(error);
        }
    }
}

/// Each site in the order of its first row or its column. An error in one site's rows is kept with that site.
pub fn read_sites(
    catalogue: &Catalogue,
    list: Option<&ListedSites>,
    options: &CapacityOptions,
    table: &mut Table<'_>,
    defaults: &Request,
    run: &Run<'_>,
) -> Result<Vec<SiteData>, Error> {
    let mapping = table.mapping().clone();
    let (dates, conventions) = (date_column(&mapping)?, defaults.conventions());
    let start = |row: &Row<'_>, column: Option<usize>| {
        let name = column.map_or_else(|| SiteName::of(row), |at| name_in_header(&mapping.columns[at].name));
        let mut request = defaults.clone();
        request.mdq = None;
        let in_row = Terms::of(row, &mut KnownTerms::new()).ok();
        for terms in in_row.iter().chain(list.and_then(|list| list.first_terms(&name))) {
            // Any error is reported when the site's terms are worked out for each day.
            terms.apply(&mut request, true).ok();
        }
        let mut gas_days = catalogue.gas_days(&request.network);
        if let Some(hour) = options.start_hour {
            gas_days = gas_days.starting_at(hour);
        }
        let rows = Rows::new(catalogue, &mapping, &conventions, dates.role, &gas_days, column);
        SiteSoFar {
            name,
            mdq: request.mdq,
            gas_days,
            terms: Vec::new(),
            rows,
            unnamed: 0,
            first_row: row.number,
        }
    };

    let columns = mapping.positions_where(|column| column.role == Role::SiteGas);
    let (mut sites, mut places, mut at) = (Vec::<SiteSoFar<'_>>::new(), HashMap::new(), 0);
    let mut known = KnownTerms::new();
    table.for_each_row(run, |row| {
        if !columns.is_empty() {
            sites.extend(columns[sites.len()..].iter().map(|&at| start(row, Some(at))));
            sites.iter_mut().for_each(|site| site.add(row, &mut known));
            return Ok(());
        }
        // A MIRN that a spreadsheet has rounded is better than nothing.
        let key = SiteId::of(row).without_meter().next().unwrap_or_else(|| mirn::key(row.text(Role::Mirn)));
        if sites.is_empty() {
            sites.push(start(row, None));
        }
        if key == 0 {
            sites[at].unnamed += 1;
        } else {
            let next = places.len();
            at = *places.entry(key).or_insert(next);
            if at >= MOST_SITES {
                return Err(IntervalError::TooManySites.into());
            } else if at == sites.len() {
                sites.push(start(row, None));
            } else if at == next {
                sites[at].name = SiteName::of(row);
            }
        }
        sites[at].add(row, &mut known);
        Ok(())
    })?;

    let are_several = sites.len() > 1;
    let site = |SiteSoFar { name, mdq, gas_days, mut terms, rows, unnamed, first_row }: SiteSoFar<'_>| {
        let mdq = mdq.or(defaults.mdq.filter(|_| !are_several));
        let data = rows.and_then(|rows| finish(rows, &mapping, dates, &gas_days, mdq));
        // What stands beside a read holds from the read's first day.
        let reads = data.as_ref().map_or(&[][..], |data| &data.reads);
        for (date, _) in &mut terms {
            let read = reads.get(reads.partition_point(|read| read.period.to < *date));
            *date = read.map_or(*date, |read| read.period.from.min(*date));
        }
        terms.sort_by_key(|&(date, _)| date);
        let notes = Vec::from_iter((are_several && unnamed > 0).then(|| {
            WarningKind::DoubtfulRows.says(format!(
                "This site includes {} with no site name, found among or below its own rows.",
                count(unnamed, "row")
            ))
        }));
        SiteData { name, terms, data, notes, first_row }
    };
    Ok(sites.into_iter().map(site).collect())
}

/// The site of a header such as "Kiln (GJ)" or "Kiln_MJ".
fn name_in_header(header: &str) -> SiteName {
    let is_break = |c: char| !c.is_alphanumeric();
    let is_unit = |word: &str| word.len() > 1 && matches!(Unit::read(word), Some(Unit::Energy(_)));
    let trimmed = |text: &str| text.trim_matches([' ', '_', '-', ',', ':']).to_owned();
    let in_brackets = header.rsplit_once(['(', '[']).filter(|(_, rest)| rest.split(is_break).any(is_unit));
    let after = header.rsplit_once(is_break).filter(|(_, word)| is_unit(word));
    let before = header.split_once(is_break).filter(|(word, _)| is_unit(word)).map(|(_, name)| name);
    let text = trimmed(in_brackets.or(after).map(|(name, _)| name).or(before).unwrap_or(header));
    let is_gas = |word: &str| ["usage", "consumption"].iter().any(|own| own.eq_ignore_ascii_case(word));
    let text = text
        .rsplit_once(is_break)
        .filter(|(_, word)| is_gas(word))
        .map_or(text.clone(), |(name, _)| trimmed(name));
    SiteName { id: SiteId { name: mirn::key(&text), ..SiteId::default() }, text, other_name: None }
}
