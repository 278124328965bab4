//! Periods that are written in one cell: two dates, or a month.

use super::month::{MonthEdge, month_around, month_of};
use super::{ColumnsError, Layout, Role, Row};
use crate::Error;
use crate::value::text::trim;
use crate::value::{DateError, DateOrder, Period, parse_date};

/// No two dates are longer than this, even with their weekdays.
const LONGEST: usize = 80;

/// Whether text is written as a date, in either order, even if there is no such day.
pub(super) fn spells_date(text: &str) -> bool {
    parse_date(text, DateOrder::DayFirst) != Err(DateError::Malformed)
}

/// The two dates of "1/7/2011 - 30/9/2011", "1 Jul 2011 to 30 Sep 2011" or "2011-07-01/2011-09-30".
pub(super) fn ends_of(text: &str) -> Option<[&str; 2]> {
    if text.len() > LONGEST {
        return None;
    }
    [" to ", " To ", " TO ", " until ", "–", "—", "..", "-", "/"]
        .into_iter()
        .flat_map(|between| text.match_indices(between))
        .map(|(at, between)| [trim(&text[..at]), trim(&text[at + between.len()..])])
        .find(|ends| ends.iter().all(|end| spells_date(end)))
}

impl Layout {
    /// The role of the column that holds each row's whole period, if there is one.
    pub fn span(&self) -> Option<Role> {
        [Role::Period, Role::Month].into_iter().find(|&role| self.position(role).is_some())
    }

    /// Whether its columns give both ends of a period.
    pub fn has_periods(&self) -> bool {
        self.has_any(&[Role::From, Role::PreviousReadDate])
            && self.has_any(&[Role::To, Role::CurrentReadDate])
    }
}

impl Row<'_> {
    /// The period in the column that [`Layout::span`] names, if the cell has one.
    pub fn span(&self, role: Role) -> Result<Option<Period>, Error> {
        let text = self.text(role);
        let spelling = self.layout.spelling;
        if text.is_empty() {
            return Ok(None);
        }
        if let Some([from, to]) = ends_of(text) {
            return Ok(Some(Period {
                from: spelling.read_date(role, from)?,
                to: spelling.read_date(role, to)?,
            }));
        }
        if role == Role::Period {
            return Err(ColumnsError::NotAPeriod { text: text.into() }.into());
        }
        let month = month_of(text).or_else(|| {
            let date = spelling.read_date(role, text).ok()?;
            MonthEdge::of(date).and(Some(month_around(date)))
        });
        month.map(Some).ok_or_else(|| ColumnsError::NotAMonth { text: text.into() }.into())
    }
}
