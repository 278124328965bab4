//! A report names each site once, on its first row or in a heading. This gives its other rows that name.

use gas_tariff_model::value::{DateOrder, Decimal, Period, parse_date};

use super::Row;
use crate::source::{Block, CellType};
use crate::suggest::{could_be_heading, is_like_a_name};
use crate::{Mapping, Purpose, Role, RowAnswer};

/// The rows of a site start within so many lines of its heading.
const MOST_LINES: usize = 10;
const ORDERS: [DateOrder; 2] = [DateOrder::DayFirst, DateOrder::MonthFirst];

/// Where a file names the site of a row that names none.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SiteAbove {
    /// In its column of sites.
    InColumn,
    /// Only in headings. The mapping's last column is added for them.
    InHeading,
}

impl Mapping {
    fn has_bills(&self) -> bool {
        self.has_periods() || self.span().is_some()
    }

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
                    balance += match above.replace(days) {
                        _ if row.names_site() => 0,
                        _ if !has_name => return false,
                        None => 2 * i32::from(has_column),
                        Some(above) if above == days && self.purpose == Purpose::Usage => -1,
                        Some(_) if !self.has_bills() => 1,
                        Some(above) if joins(above, days) || joins(days, above) => 1,
                        // It may be a total.
                        Some(above) => -i32::from(above.overlap(days).is_none()),
                    };
                    has_name = true;
                }
            }
            balance > 0
        };
        ORDERS.into_iter().any(is_report).then_some(if has_column {
            SiteAbove::InColumn
        } else {
            SiteAbove::InHeading
        })
    }

    /// The same rows, each with its site. The next block may show what one of the last is.
    pub(super) fn name_sites(&self, block: &Block, next: Option<&Block>, above: &mut Above) -> Block {
        let (mut named, last) = (Block::with_capacity(block.bytes()), self.columns.len() - 1);
        let name_at = self.position(Role::Site).or(self.position(Role::Mirn)).unwrap_or(last);
        if above.cells.is_empty() {
            above.cells.resize(last + 1, String::new());
            above.cells[name_at].clone_from(&self.first_site);
        }
        for at in 0..block.row_count() {
            let row = self.row(block, at);
            let mut cells =
                Vec::from_iter((0..row.cells.count()).map(|at| (row.cells.get(at), row.cells.type_at(at))));
            if self.site_above == Some(SiteAbove::InHeading) {
                cells.resize(cells.len().max(last), ("", CellType::Text));
                cells.insert(last, ("", CellType::Text));
            }
            let (is_heading, is_alone) = (row.is_heading(), row.filled().count() == 1);
            let is_dated = self.date_columns.iter().any(|&at| row.cell(at).contains(char::is_numeric));
            if row.number > self.header_row && is_heading && is_alone {
                let later =
                    next.into_iter().flat_map(|next| (0..next.row_count()).map(|at| self.row(next, at)));
                let below = (at + 1..block.row_count()).map(|at| self.row(block, at)).chain(later);
                let is_name = above.is_name(&row, below.take(MOST_LINES));
                if is_name != Some(false) {
                    above.start_site();
                    above.cells[name_at] = row.filled().collect();
                }
                if is_name.is_none() {
                    cells[0].1 = CellType::Error;
                }
            } else if row.number > self.header_row && !is_alone && (is_heading || is_dated) {
                if row.has_own_name() {
                    above.start_site();
                }
                above.pass(&row);
                cells.resize(cells.len().max(last + 1), ("", CellType::Text));
                for at in (0..=last).filter(|&at| self.is_about_site(at) && !cells[at].0.is_empty()) {
                    above.cells[at] = cells[at].0.into();
                }
                let names = cells.iter_mut().zip(&above.cells).filter(|(_, name)| !name.is_empty());
                names.for_each(|(cell, name)| cell.0 = name);
            }
            named.push(row.number, cells);
        }
        named
    }
}

/// What is known of the site above a row.
#[derive(Default)]
pub(super) struct Above {
    /// What is said of it, in each column.
    cells: Vec<String>,
    is_named_on_first_row: bool,
    rows: u32,
    /// Its last row's days, in each date order, and its reading.
    days: [Option<Period>; 2],
    reading: Option<Decimal>,
    is_newest_first: [Option<bool>; 2],
}

impl Above {
    fn start_site(&mut self) {
        self.cells.fill(String::new());
        (self.rows, self.days) = (0, [None; 2]);
    }

    fn pass(&mut self, row: &Row<'_>) {
        let days = ORDERS.map(|order| row.days(order));
        self.is_named_on_first_row |= days != [None; 2] && row.has_own_name();
        for (at, (before, own)) in self.days.into_iter().zip(days).enumerate() {
            if let Some((before, own)) = before.zip(own).filter(|(before, own)| before.to != own.to) {
                self.is_newest_first[at] = Some(own.to < before.to);
            }
        }
        (self.rows, self.days, self.reading) = (self.rows + 1, days, row.reading());
    }

    /// Whether a row's only cell is the next site's name and not a remark, if the rows below it show that.
    fn is_name<'a>(&self, row: &Row<'_>, mut below: impl Iterator<Item = Row<'a>>) -> Option<bool> {
        let is_like_name = row.filled().all(is_like_a_name);
        let is_title = row.filled().all(|text| row.mapping.titles.iter().any(|title| title == text));
        let next = below.find(|next| ORDERS.iter().any(|&order| next.days(order).is_some()));
        match (row.mapping.answer(row.number), next) {
            (Some(answer), _) => Some(answer == RowAnswer::Keep),
            (_, Some(next)) if next.has_own_name() => Some(false),
            _ if self.rows == 0 => Some(is_like_name || self.cells.iter().all(String::is_empty)),
            (_, Some(next)) if self.runs_on_to(&next) => match is_like_name {
                // A bill has the same amount whoever's it is, unless it is a repeat.
                true if row.mapping.has_bills() => Some(ORDERS.map(|order| next.days(order)) != self.days),
                false if row.mapping.has_bills() || self.is_named_on_first_row => Some(false),
                _ if is_title => Some(false),
                _ => None,
            },
            _ => Some(is_like_name || !self.is_named_on_first_row),
        }
    }

    /// Whether a row carries on the site's dates and readings.
    fn runs_on_to(&self, row: &Row<'_>) -> bool {
        let runs_on = |at: usize| {
            let mut two = [(self.days[at]?, self.reading), (row.days(ORDERS[at])?, row.reading())];
            let is_newest_first = self.is_newest_first[at].unwrap_or(two[1].0.to < two[0].0.to);
            two.rotate_left(is_newest_first.into());
            let [(earlier, low), (later, high)] = two;
            Some(if earlier == later {
                self.rows > 1
            } else if row.mapping.has_bills() {
                self.rows > 1 && joins(earlier, later)
            } else {
                earlier.to < later.to && low <= high
            })
        };
        let both = [runs_on(0), runs_on(1)];
        both[usize::from(row.mapping.locale.dates == DateOrder::MonthFirst)].or(both[1]) == Some(true)
    }
}

fn joins(earlier: Period, later: Period) -> bool {
    (0..=1).contains(&later.from.days_since(earlier.to))
}

impl Row<'_> {
    fn names_site(&self) -> bool {
        !self.text(Role::Site).is_empty() || !self.text(Role::Mirn).is_empty()
    }

    /// For a row as the file has it.
    fn has_own_name(&self) -> bool {
        self.mapping.site_above == Some(SiteAbove::InColumn) && self.names_site()
    }

    /// Whether it may be a site's name or a remark, which [`Mapping::name_sites`] marks as an error.
    pub(super) fn is_heading_in_doubt(&self) -> bool {
        self.mapping.site_above.is_some() && self.cells.type_at(0) == CellType::Error && self.is_heading()
    }

    fn reading(&self) -> Option<Decimal> {
        self.number(Role::CurrentIndex).ok()?
    }

    /// Its period, or the day of its reading.
    pub(crate) fn days(&self, order: DateOrder) -> Option<Period> {
        let day = || {
            parse_date(self.cell(self.mapping.end().or(self.mapping.date_columns.first().copied())?), order)
                .ok()
        };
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
