//! A report names each site once, on its first row or in a heading. This gives its other rows that name.

use gas_tariff_model::value::{DateOrder, Period, parse_date};

use super::Row;
use crate::source::{Block, CellType};
use crate::suggest::could_be_heading;
use crate::{Mapping, Role};

/// Where a file names the site of a row that names none.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SiteAbove {
    /// In its column of sites.
    InColumn,
    /// Only in headings. The mapping's last column is added for them.
    InHeading,
}

impl Mapping {
    /// Whether a column says which site a row is, or what that site is charged on.
    fn is_about_site(&self, at: usize) -> bool {
        use Role::*;
        match self.columns.get(at).map(|column| column.role) {
            // A row for a service has no tariff.
            Some(Tariff) => !self.has_any(&[Service, Services, ServiceCount]),
            role => matches!(role, Some(Mirn | Checksum | Site | Place | Meter | Supply | Network | Zone)),
        }
    }

    /// A report shows in its first rows: those that name no site mostly follow on from the row above.
    pub(crate) fn find_site_above(&self, first: &Block) -> Option<SiteAbove> {
        let has_column = self.has_any(&[Role::Mirn, Role::Site]);
        let is_report = |order| {
            let (mut has_name, mut above, mut balance) = (false, None::<Period>, 0);
            for row in (0..first.row_count()).map(|at| self.row(first, at)) {
                if row.is_heading() {
                    (has_name, above) = (true, None);
                } else if let Some(days) = row.days(order) {
                    let joins = |a: Period, b: Period| (0..=1).contains(&b.from.days_since(a.to));
                    balance += match above.replace(days) {
                        _ if row.names_site() => 0,
                        _ if !has_name => return false,
                        None => 2 * i32::from(has_column),
                        Some(above) if above == days => -1,
                        Some(_) if !self.has_periods() && self.span().is_none() => 1,
                        Some(above) if joins(above, days) || joins(days, above) => 1,
                        // It may be a total.
                        Some(above) => -i32::from(above.overlap(days).is_none()),
                    };
                    has_name = true;
                }
            }
            balance > 0
        };
        (is_report(DateOrder::DayFirst) || is_report(DateOrder::MonthFirst)).then_some(if has_column {
            SiteAbove::InColumn
        } else {
            SiteAbove::InHeading
        })
    }

    /// The same rows, each with its site. `above` has the cells that last named one.
    pub(super) fn name_sites(&self, block: &Block, above: &mut Vec<String>) -> Block {
        let (mut named, last) = (Block::with_capacity(block.bytes()), self.columns.len() - 1);
        let name_at = self.position(Role::Site).or(self.position(Role::Mirn)).unwrap_or(last);
        above.resize(last + 1, String::new());
        for (number, own) in block.rows() {
            let mut cells = Vec::from_iter((0..own.count()).map(|at| (own.get(at), own.type_at(at))));
            if self.site_above == Some(SiteAbove::InHeading) {
                cells.resize(cells.len().max(last), ("", CellType::Text));
                cells.insert(last, ("", CellType::Text));
            }
            let row = Row { number, cells: own, mapping: self };
            let has_name = self.site_above == Some(SiteAbove::InColumn) && row.names_site();
            let is_dated = self.date_columns.iter().any(|&at| row.cell(at).contains(char::is_numeric));
            if number > self.header_row && (is_dated || row.is_heading()) {
                let is_heading = row.is_heading();
                for (at, name) in above.iter_mut().enumerate().filter(|&(at, _)| self.is_about_site(at)) {
                    if has_name || is_heading || cells.get(at).is_some_and(|cell| !cell.0.is_empty()) {
                        *name = cells.get(at).map_or("", |cell| cell.0).into();
                    }
                }
                if is_heading && !has_name {
                    above[name_at] = row.filled().next().unwrap_or_default().into();
                } else if !has_name {
                    cells.resize(cells.len().max(last + 1), ("", CellType::Text));
                    let names = cells.iter_mut().zip(&*above).filter(|(_, name)| !name.is_empty());
                    names.for_each(|(cell, name)| cell.0 = name);
                }
            }
            named.push(number, cells);
        }
        named
    }
}

impl Row<'_> {
    fn names_site(&self) -> bool {
        !self.text(Role::Site).is_empty() || !self.text(Role::Mirn).is_empty()
    }

    /// Its period, or the day of its reading.
    pub(crate) fn days(&self, order: DateOrder) -> Option<Period> {
        let day = || parse_date(self.cell(self.mapping.end()?), order).ok();
        let span = || self.span(self.mapping.span()?).ok()?;
        self.written_period(order).or_else(span).or_else(|| day().map(|to| Period { from: to, to }))
    }

    /// Whether it has a site's name and details, and nothing else.
    pub(super) fn is_heading(&self) -> bool {
        let mut filled = (0..self.cells.count()).filter(|&at| !self.cell(at).is_empty());
        let is_name = match filled.clone().count() {
            1 if !self.names_site() => self.cell(0).contains(char::is_alphabetic),
            _ => filled.all(|at| self.mapping.is_about_site(at)) && self.names_site(),
        };
        is_name && self.total_label().is_none() && self.filled().next().is_some_and(could_be_heading)
    }
}
