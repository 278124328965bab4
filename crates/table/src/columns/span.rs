//! The columns that give a row's period.

use gas_tariff_model::Error;
use gas_tariff_model::value::Period;

use super::{ColumnsError, Layout, Role, Row};
use crate::cell::{MonthEdge, certain_month, dates_in, month_around, month_of, period_of, spells_date};

impl Layout {
    /// The role of the column that holds each row's whole period, if there is one.
    pub fn span(&self) -> Option<Role> {
        [Role::Period, Role::Month].into_iter().find(|&role| self.position(role).is_some())
    }

    /// Whether its columns give both ends of a period.
    pub fn has_periods(&self) -> bool {
        self.start().is_some() && self.end().is_some()
    }

    /// The column that gives the start of a period.
    pub(crate) fn start(&self) -> Option<usize> {
        self.position(Role::From).or(self.position(Role::PreviousReadDate))
    }

    /// The column that gives its end.
    pub(crate) fn end(&self) -> Option<usize> {
        [Role::To, Role::DayAfter, Role::CurrentReadDate].into_iter().find_map(|role| self.position(role))
    }
}

impl Row<'_> {
    /// The period in the column that [`Layout::span`] names, if the cell has one.
    pub fn span(&self, role: Role) -> Result<Option<Period>, Error> {
        let text = self.text(role);
        if text.is_empty() {
            return Ok(None);
        }
        if let Some([from, to]) = dates_in(text).filter(|[from, _]| spells_date(from)) {
            return Ok(Some(Period { from: self.read_date(role, from)?, to: self.read_date(role, to)? }));
        }
        if let Some(period) = period_of(text, self.layout.locale.dates).or_else(|| certain_month(text)) {
            return Ok(Some(period));
        }
        if role == Role::Period {
            return Err(ColumnsError::NotAPeriod { text: text.into() }.into());
        }
        let month = month_of(text).or_else(|| {
            let date = self.read_date(role, text).ok()?;
            MonthEdge::of(date).and(Some(month_around(date)))
        });
        month.map(Some).ok_or_else(|| ColumnsError::NotAMonth { text: text.into() }.into())
    }
}
