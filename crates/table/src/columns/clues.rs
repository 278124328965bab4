//! Decides a file's date order and decimal mark from the cells that can be read only one way.

use gas_tariff_model::subject::Setting;
use gas_tariff_model::value::text::quoted;
use gas_tariff_model::value::{
    DateOrder, DecimalMark, GasUnit, Period, date_order_evidence, parse_date, parse_day_number, parse_number,
};
use gas_tariff_pricing::diagnostics::{Warning, WarningKind};

use super::{ColumnsError, Layout, Row};
use crate::cell::{Figure, period_of, without_money_marks};

/// The days of a bill, from a part month to a late quarter.
const TYPICAL_DAYS: std::ops::RangeInclusive<u32> = 1..=125;
/// Fewer rows than one in this many are a slip, and not how the file is written.
const RARE: u32 = 100;

/// The cells of some kind: the first, with its row, and how many rows have one.
#[derive(Debug, Clone, Default)]
pub(super) struct Found {
    pub first: Option<(u32, String)>,
    rows: u32,
    last_row: u32,
}

impl Found {
    #[inline]
    pub fn see(&mut self, row: u32, text: &str) {
        self.first.get_or_insert_with(|| (row, text.into()));
        self.rows += u32::from(self.last_row != row);
        self.last_row = row;
    }

    pub fn merge(&mut self, later: Self) {
        self.first = self.first.take().or(later.first);
        self.rows += later.rows;
    }

    /// As in "3 ('12,34')".
    fn place(&self, layout: &Layout) -> Option<String> {
        self.first.as_ref().map(|(row, text)| format!("{} ({})", layout.row_name(*row), quoted(text)))
    }
}

/// The cells that can be read only the typical way, only the other way, and both ways.
#[derive(Debug, Clone, Default)]
struct Clues {
    typical: Found,
    other: Found,
    either: Found,
}

/// Two formats, the typical one first, each with its name.
type Ways<T> = [(T, &'static str); 2];
const DATE_ORDERS: Ways<DateOrder> =
    [(DateOrder::DayFirst, "day-first dates"), (DateOrder::MonthFirst, "month-first dates")];
const MARKS: Ways<DecimalMark> =
    [(DecimalMark::Point, "a decimal point"), (DecimalMark::Comma, "a decimal comma")];

impl Clues {
    fn merge(&mut self, later: Self) {
        self.typical.merge(later.typical);
        self.other.merge(later.other);
        self.either.merge(later.either);
    }

    /// Which way the file is written. `default` is for a file in which no cell settles it.
    fn decide<T: PartialEq>(
        &self,
        setting: Setting,
        ways: Ways<T>,
        default: T,
        layout: &Layout,
        warnings: &mut Vec<Warning>,
    ) -> Result<T, ColumnsError> {
        let [(typical, typical_name), (other, other_name)] = ways;
        match (self.typical.place(layout), &self.other.first, self.either.place(layout)) {
            (Some(place), Some((row, text)), _) => Err(ColumnsError::TwoSpellings {
                setting,
                typical: format!("{place} has {typical_name}"),
                other: format!("{} ({}) has {other_name}", layout.row_name(*row), quoted(text)),
            }),
            (Some(_), None, _) => Ok(typical),
            (None, Some((row, text)), _) => {
                let (row, text) = (layout.row_name(*row), quoted(text));
                warnings.push(WarningKind::FileLayout.says(format!(
                    "The whole file is read with {other_name}, because row {row} has {text}."
                )));
                Ok(other)
            }
            (None, None, Some(place)) => {
                warnings.push(WarningKind::FileLayout.says(format!(
                    "Row {place} could be read two ways, and no other row shows which is right. The file \
                     is read with {}; choose the other format if that is wrong.",
                    if default == typical { typical_name } else { other_name }
                )));
                Ok(default)
            }
            (None, None, None) => Ok(default),
        }
    }
}

/// The question to ask, if `odd` would decide how `changed` is read.
fn one_odd_cell(
    setting: Setting,
    odd: &Found,
    way: &str,
    changed: &Found,
    layout: &Layout,
) -> Result<(), ColumnsError> {
    match (odd.place(layout), changed.place(layout)) {
        (Some(odd), Some(changed)) => {
            Err(ColumnsError::OneOddCell { setting, odd: format!("{odd} has {way}"), changed })
        }
        _ => Ok(()),
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct DateClues {
    clues: Clues,
    /// Rows that none of their own cells settles.
    unsettled: Found,
    /// Whether one of those is a typical bill's length only with the month first.
    lengths_agree: bool,
    pub day_number: Found,
}

impl DateClues {
    /// Takes all the dates of one row.
    #[inline]
    pub fn see<'a>(&mut self, row: &Row<'_>, dates: impl Iterator<Item = &'a str>) {
        let is_iso = |text: &&str| matches!(text.as_bytes(), [_, _, _, _, b'-', _, _, b'-', ..]);
        let (mut either, mut is_settled) = (None, false);
        for text in dates.filter(|text| !is_iso(text)) {
            match date_order_evidence(text) {
                Some(Some(order)) => {
                    let found = if order == DateOrder::DayFirst {
                        &mut self.clues.typical
                    } else {
                        &mut self.clues.other
                    };
                    found.see(row.number, text);
                    is_settled = true;
                }
                Some(None) => self.clues.either.see(row.number, either.get_or_insert(text)),
                None if parse_day_number(text).is_some() => self.day_number.see(row.number, text),
                None => {}
            }
        }
        if let Some(text) = either.filter(|_| !is_settled && self.clues.typical.first.is_none()) {
            self.unsettled.see(row.number, text);
            let is_typical =
                |order| period_in(row, order).is_some_and(|period| TYPICAL_DAYS.contains(&period.days()));
            self.lengths_agree |= !is_typical(DateOrder::DayFirst) && is_typical(DateOrder::MonthFirst);
        }
    }

    pub fn merge(&mut self, later: Self) {
        self.clues.merge(later.clues);
        self.unsettled.merge(later.unsettled);
        self.lengths_agree |= later.lengths_agree;
        self.day_number.merge(later.day_number);
    }

    pub fn decide(&self, layout: &Layout, warnings: &mut Vec<Warning>) -> Result<DateOrder, ColumnsError> {
        let Clues { typical, other, .. } = &self.clues;
        let in_header = layout.date_columns.iter().find_map(|&at| layout.qualifiers[at].date_order);
        match in_header {
            Some(order) if typical.rows + other.rows == 0 => return Ok(order),
            Some(DateOrder::MonthFirst) if typical.rows == 0 => return Ok(DateOrder::MonthFirst),
            _ if typical.rows == 0 && other.rows == 1 && !self.lengths_agree => {
                one_odd_cell(
                    Setting::DateOrder,
                    other,
                    "the only month-first date",
                    &self.unsettled,
                    layout,
                )?;
            }
            _ => {}
        }
        self.clues.decide(Setting::DateOrder, DATE_ORDERS, DateOrder::DayFirst, layout, warnings)
    }
}

/// A row's first and last dates, as they are written.
pub(super) fn period_in(row: &Row<'_>, order: DateOrder) -> Option<Period> {
    let date = |at: Option<usize>| parse_date(row.cell(at?), order).ok();
    match row.layout.span() {
        Some(role) => period_of(row.text(role), order),
        None => Some(Period { from: date(row.layout.start())?, to: date(row.layout.end())? }),
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct MarkClues {
    clues: Clues,
    /// Those that can be read both ways and have a comma.
    either_with_comma: Found,
}

impl MarkClues {
    #[inline]
    pub fn see(&mut self, row: u32, figure: Figure<'_>) {
        let text = figure.number;
        let (points, commas) = text.bytes().fold((0, 0), |(points, commas), byte| {
            (points + u32::from(byte == b'.'), commas + u32::from(byte == b','))
        });
        if commas == 0 && (points == 0 || (points == 1 && self.clues.typical.rows > 1)) {
            return;
        }
        let reads = |mark| parse_number(without_money_marks(text).0, mark).is_ok();
        match (reads(DecimalMark::Point), reads(DecimalMark::Comma)) {
            (true, false) => self.clues.typical.see(row, text),
            (false, true) => self.clues.other.see(row, text),
            (true, true) => {
                self.clues.either.see(row, text);
                if commas > 0 {
                    self.either_with_comma.see(row, text);
                }
            }
            (false, false) => {}
        }
    }

    pub fn merge(&mut self, later: Self) {
        self.clues.merge(later.clues);
        self.either_with_comma.merge(later.either_with_comma);
    }

    /// Whether any cell can be read only with a decimal comma.
    pub fn shows_comma(&self) -> bool {
        self.clues.other.rows > 0
    }

    pub fn decide(
        &mut self,
        layout: &Layout,
        warnings: &mut Vec<Warning>,
    ) -> Result<DecimalMark, ColumnsError> {
        // A workbook's number cells are not ambiguous, whatever they look like once written out.
        if layout.sheet.is_some() {
            self.clues.either = self.either_with_comma.clone();
        }
        let Clues { typical, other, either } = &self.clues;
        // Three decimals are ordinary. In a file not parted by commas, thousands of MJ look the same.
        let has_mj = layout.columns.iter().any(|column| column.unit == Some(GasUnit::Mj));
        let may_be_thousands = layout.separator == b';' || (has_mj && layout.separator != b',');
        if other.rows + self.either_with_comma.rows == 0 && !may_be_thousands {
            return Ok(DecimalMark::Point);
        }
        let likelier = if layout.separator == b';' { DecimalMark::Comma } else { DecimalMark::Point };
        if likelier == DecimalMark::Point
            && typical.rows == 0
            && (other.rows == 1 || other.rows < either.rows / RARE)
        {
            one_odd_cell(Setting::DecimalMark, other, "a decimal comma", either, layout)?;
        } else if likelier == DecimalMark::Comma && other.rows == 0 && typical.rows == 1 {
            one_odd_cell(
                Setting::DecimalMark,
                typical,
                "the only decimal point",
                &self.either_with_comma,
                layout,
            )?;
        }
        self.clues.decide(Setting::DecimalMark, MARKS, likelier, layout, warnings)
    }
}
