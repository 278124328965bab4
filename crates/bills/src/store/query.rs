//! What a page asks of a [`super::Store`], and what it gets back.

use gas_tariff_model::locale::Locale;
use gas_tariff_model::subject::CellKind;
use gas_tariff_model::value::{Date, Exact, parse_date, parse_number};
use gas_tariff_report::{Cell, CellRef};
use gas_tariff_table::Column;
use serde::{Deserialize, Serialize};

use crate::output::{ResultColumn, RowStatus};

/// Which rows to show, and in what order. The default is every row, in the file's order.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Query {
    /// Text that the row contains, in any case.
    pub search: String,
    /// What the row's results must be.
    pub filter: Option<Filter>,
    /// The order. [`Query::sort_by`] sets it.
    pub sort: Option<Sort>,
}

impl Query {
    /// Sorts by a column, smallest first. If that is the order already, largest first.
    pub fn sort_by(&mut self, column: usize) {
        let descending = self.sort == Some(Sort { column, descending: false });
        self.sort = Some(Sort { column, descending });
    }
}

/// A test of a row's results.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Filter {
    /// This column is not empty.
    Has(ResultColumn),
    /// An audit gave it this status.
    Status(RowStatus),
    /// An audit found that it differs, or could not check it.
    Exception,
}

/// An order of rows. Numbers come before dates and dates before text. Blanks are last either way.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sort {
    /// A position among the [`Heading`]s.
    pub column: usize,
    /// Whether the largest comes first.
    pub descending: bool,
}

/// One column of the rows.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Heading {
    /// One of the file's own. Its cells are text, as the file spells them.
    Own(Column),
    /// One that the tool appended. Its cells are typed, and [`Cell::plain`] spells them as the CSV does.
    Result(ResultColumn),
}

impl Heading {
    /// Its header.
    pub fn name(&self) -> &str {
        match self {
            Self::Own(column) => &column.name,
            Self::Result(column) => column.name(),
        }
    }

    /// Whether it holds quantities or amounts, which are set flush right.
    pub fn is_figure(&self) -> bool {
        match self {
            Self::Own(column) => column.role.kind() == CellKind::Number,
            Self::Result(column) => column.is_figure(),
        }
    }
}

/// Some of the rows that a query selects.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct RowsPage {
    /// The rows.
    pub rows: Vec<PageRow>,
    /// How many rows the query selects in all.
    pub matching: usize,
}

/// One row of a [`RowsPage`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct PageRow {
    /// Its position in the store, by which to ask for its working.
    pub position: u32,
    /// Its number in the file, as a spreadsheet would show it.
    pub number: u32,
    /// What an audit made of it.
    pub status: Option<RowStatus>,
    /// One cell for each [`Heading`].
    pub cells: Vec<Cell>,
}

/// What a cell sorts by. A blank has none.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum SortKey {
    /// In a unit that is the same all down the column.
    Number(i128),
    Date(Date),
    Text(Box<str>),
}

impl SortKey {
    pub(super) fn of_cell(cell: CellRef<'_>) -> Option<Self> {
        match cell {
            CellRef::Empty => None,
            CellRef::Money(amount) => Some(Self::Number(amount.cents())),
            CellRef::Text(text) => Some(Self::Text(text.to_ascii_lowercase().into())),
            _ => Self::of_text(&cell.plain(), Locale::AUSTRALIAN),
        }
    }

    /// A file's own cell is only text, so it is a number or a date if it reads as one.
    pub(super) fn of_text(text: &str, locale: Locale) -> Option<Self> {
        let text = text.trim();
        if text.is_empty() {
            return None;
        }
        if let Ok(number) = parse_number(text, locale.mark)
            && let Ok(billionths) = Exact::from(number).round_to_units(9)
        {
            return Some(Self::Number(billionths));
        }
        match parse_date(text, locale.dates) {
            Ok(date) => Some(Self::Date(date)),
            Err(_) => Self::of_cell(CellRef::Text(text)),
        }
    }
}

/// Positions in the order of their keys. Ties keep the file's order.
pub(super) fn sorted(
    positions: Vec<u32>,
    descending: bool,
    mut key_at: impl FnMut(u32) -> Option<SortKey>,
) -> Vec<u32> {
    let mut keyed = Vec::with_capacity(positions.len());
    let mut blank = Vec::new();
    for position in positions {
        match key_at(position) {
            Some(key) => keyed.push((key, position)),
            None => blank.push(position),
        }
    }
    // A stable sort would need half as much memory again.
    keyed.sort_unstable_by(|(key, position), (other_key, other_position)| {
        let by_key = if descending { other_key.cmp(key) } else { key.cmp(other_key) };
        by_key.then(position.cmp(other_position))
    });
    keyed.into_iter().map(|(_, position)| position).chain(blank).collect()
}
