//! Reads a file that may hold many sites' gas.

use std::collections::HashMap;

use gas_tariff_bills::sites::{SiteId, SiteName};
use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;
use gas_tariff_model::value::names;
use gas_tariff_model::value::text::{count, quoted};
use gas_tariff_pricing::catalogue::GasDays;
use gas_tariff_pricing::diagnostics::{Warning, WarningKind};
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_table::{Mapping, Role, Row, Run, Table, mirn};

use super::error::{IntervalError, MOST_SITES};
use super::rows::Rows;
use super::{date_column, finish};
use crate::MeterData;

/// The fields that a column beside the gas may give, under their own names.
const TERMS: [Field; 5] = [Field::Network, Field::Tariff, Field::Zone, Field::Mdq, Field::Mhq];

/// One site's part of a file.
pub struct SiteData {
    pub(crate) name: SiteName,
    /// The defaults, with whatever its own columns give.
    pub(crate) request: Result<Request, Error>,
    /// What those columns give.
    pub(crate) own: Vec<Field>,
    /// Its gas, or the error that stopped its rows being read.
    pub data: Result<MeterData, Error>,
    pub(crate) notes: Vec<Warning>,
}

/// What one site's rows have given so far.
struct SiteSoFar<'a> {
    name: SiteName,
    /// The defaults, with the first cell that is filled in each column of terms.
    request: Result<Request, Error>,
    /// Those cells, and whether a later one has differed.
    terms: [(String, bool); TERMS.len()],
    gas_days: GasDays,
    rows: Result<Rows<'a>, Error>,
    unnamed: u32,
    notes: Vec<Warning>,
}

impl SiteSoFar<'_> {
    fn add(&mut self, row: &Row<'_>, columns: &[(usize, Field)]) {
        for (&(at, field), (first, has_changed)) in columns.iter().zip(&mut self.terms) {
            let text = row.cell(at);
            if first.is_empty() {
                text.clone_into(first);
                let set = self.request.as_mut().map(|all| all.set_in_locale(field, text, row.mapping.locale));
                if let Ok(Err(error)) = set {
                    self.request = Err(row.locate(error));
                }
            } else if !text.is_empty() && !text.eq_ignore_ascii_case(first) && !*has_changed {
                *has_changed = true;
                self.notes.push(WarningKind::DoubtfulRows.says(format!(
                    "Its {} changes from {} to {} in row {}. That is not applied, so its bills and \
                     saving may differ. Keep only the rows from then on.",
                    quoted(&row.mapping.columns[at].name),
                    quoted(first),
                    quoted(text),
                    row.mapping.row_name(row.number)
                )));
            }
        }
        if let Ok(rows) = &mut self.rows
            && let Err(error) = rows.add(row)
        {
            self.rows = Err(error);
        }
    }
}

/// Each site in the order of its first row. An error in one site's rows is kept with that site.
/// `gas_days` is given a site and the network that its own row names, if any.
pub fn read_sites(
    catalogue: &Catalogue,
    table: &mut Table<'_>,
    defaults: &Request,
    gas_days: impl Fn(&SiteName, &str) -> GasDays,
    run: &Run<'_>,
) -> Result<Vec<SiteData>, Error> {
    let mapping = table.mapping().clone();
    let (dates, conventions, terms) =
        (date_column(&mapping)?, defaults.conventions(), term_columns(&mapping));
    let start = |row: &Row<'_>| {
        let name = SiteName::of(row);
        let network = terms.iter().find(|(_, field)| *field == Field::Network);
        let gas_days = gas_days(&name, network.map_or("", |&(at, _)| row.cell(at)));
        let rows = Rows::new(catalogue, &mapping, &conventions, dates.role, &gas_days);
        let (request, terms) = (Ok(defaults.clone()), Default::default());
        SiteSoFar { name, request, terms, gas_days, rows, unnamed: 0, notes: Vec::new() }
    };

    let (mut sites, mut places, mut at) = (Vec::<SiteSoFar<'_>>::new(), HashMap::new(), 0);
    table.for_each_row(run, |row| {
        // A MIRN that a spreadsheet has rounded is better than nothing.
        let key = SiteId::of(row).without_meter().next().unwrap_or_else(|| mirn::key(row.text(Role::Mirn)));
        if sites.is_empty() {
            sites.push(start(row));
        }
        if key == 0 {
            sites[at].unnamed += 1;
        } else {
            let next = places.len();
            at = *places.entry(key).or_insert(next);
            if at >= MOST_SITES {
                return Err(IntervalError::TooManySites.into());
            } else if at == sites.len() {
                sites.push(start(row));
            } else if at == next {
                sites[at].name = SiteName::of(row);
            }
        }
        sites[at].add(row, &terms);
        Ok(())
    })?;

    let are_several = sites.len() > 1;
    match &mut sites[..] {
        // A file's only site is as the user says, if they give its MDQ.
        [only] if defaults.mdq.is_some() => (only.request, only.notes) = (Ok(defaults.clone()), Vec::new()),
        _ => table.mark_used(terms.iter().map(|&(at, _)| at)),
    }
    let site =
        |SiteSoFar { name, request, terms: cells, gas_days, rows, unnamed, mut notes }: SiteSoFar<'_>| {
            let filled = terms.iter().zip(cells).filter(|(_, (text, _))| !text.is_empty());
            let own = filled.map(|(&(_, field), _)| field).collect();
            if are_several && unnamed > 0 {
                notes.push(WarningKind::DoubtfulRows.says(format!(
                    "This site includes {} with no site name, found among or below its own rows.",
                    count(unnamed, "row")
                )));
            }
            SiteData {
                name,
                request,
                own,
                data: rows.and_then(|rows| finish(rows, &mapping, dates, &gas_days)),
                notes,
            }
        };
    Ok(sites.into_iter().map(site).collect())
}

fn term_columns(mapping: &Mapping) -> Vec<(usize, Field)> {
    let column = |field: Field| {
        let is_called = |header: &str| {
            [field.name(), &format!("{} gj", field.name())].iter().any(|name| names::same(header, name))
        };
        let found = mapping.positions_where(|column| column.role == Role::Ignore && is_called(&column.name));
        Some((*found.first()?, field))
    };
    TERMS.into_iter().filter_map(column).collect()
}
