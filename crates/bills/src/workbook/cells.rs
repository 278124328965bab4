//! One cell of a workbook.

use gas_tariff_model::subject::CellKind;
use gas_tariff_model::value::{Date, Decimal};
use gas_tariff_report::Cell;
use gas_tariff_table::{Role, Row};
use rust_xlsxwriter::{ExcelDateTime, Format, FormatAlign, FormatBorder, Worksheet, XlsxError};

/// The most text that Excel allows in a cell.
pub(super) const MOST_LETTERS: usize = 32_767;
/// Excel keeps only this many of a number's digits.
const MOST_DIGITS: u32 = 15;

pub(super) struct Styles {
    pub heading: Format,
    text: Format,
    date: Format,
    money: Format,
    money_change: Format,
    percent: Format,
    percent_change: Format,
    plain: Format,
}

impl Styles {
    pub fn new() -> Self {
        let number = |pattern| Format::new().set_num_format(pattern);
        Self {
            heading: number("@").set_bold().set_border_bottom(FormatBorder::Thin),
            text: number("@"),
            date: number("d mmm yyyy").set_align(FormatAlign::Right),
            money: number("$#,##0.00;-$#,##0.00"),
            money_change: number("+$#,##0.00;-$#,##0.00;$0.00"),
            percent: number("0.0#%"),
            percent_change: number("+0.0#%;-0.0#%;0.0%"),
            plain: Format::new(),
        }
    }

    /// Text is never a formula. A figure or a date that Excel would change is written as text.
    pub fn write(&self, sheet: &mut Worksheet, row: u32, column: u16, cell: &Cell) -> Result<(), XlsxError> {
        let figure = match *cell {
            Cell::Empty => return Ok(()),
            Cell::Number(number) | Cell::Rate(number) => Some((number, &self.plain)),
            Cell::Money(amount) => dollars(amount.cents()).zip(Some(&self.money)),
            Cell::MoneyChange(amount) => dollars(amount.cents()).zip(Some(&self.money_change)),
            Cell::Percent(percent) => Some((percent / Decimal::ONE_HUNDRED, &self.percent)),
            Cell::PercentChange(percent) => Some((percent / Decimal::ONE_HUNDRED, &self.percent_change)),
            Cell::Date(date) => match in_excel(date) {
                Some(date) => {
                    return sheet.write_datetime_with_format(row, column, date, &self.date).map(drop);
                }
                None => None,
            },
            Cell::Text(_) => None,
        };
        match figure.and_then(|(number, format)| Some((in_binary(number)?, format))) {
            Some((number, format)) => sheet.write_number_with_format(row, column, number, format),
            None => sheet.write_string_with_format(row, column, shortened(&cell.plain()), &self.text),
        }
        .map(drop)
    }
}

fn dollars(cents: i128) -> Option<Decimal> {
    Decimal::try_from_i128_with_scale(cents, 2).ok()
}

/// A workbook holds every number in binary. The nearest to a short decimal reads back as that decimal.
fn in_binary(number: Decimal) -> Option<f64> {
    let is_short = number.normalize().mantissa().unsigned_abs() < 10_u128.pow(MOST_DIGITS);
    number.to_string().parse().ok().filter(|_| is_short)
}

fn in_excel(date: Date) -> Option<ExcelDateTime> {
    ExcelDateTime::from_ymd(date.year().try_into().ok()?, date.month() as u8, date.day() as u8).ok()
}

/// Text that fits a cell. Excel counts in UTF-16.
pub(super) fn shortened(text: &str) -> String {
    if text.len() <= MOST_LETTERS || text.encode_utf16().count() <= MOST_LETTERS {
        return text.into();
    }
    let mut units = 0;
    let fits = |letter: &char| {
        units += letter.len_utf16();
        units < MOST_LETTERS
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

/// One of a file's own cells. Only a column that was read as numbers or dates is typed, so that an
/// account number keeps its zeros. A cell that says more than its value, such as a time, stays text.
pub(super) fn typed(row: &Row<'_>, at: usize) -> Cell {
    let (role, text) = (row.mapping.columns[at].role, row.cell(at));
    let value = match role.kind() {
        _ if row.cells.get(at).is_empty() => Some(Cell::Empty),
        CellKind::Number => row.number_at(at).ok().flatten().map(Cell::Number),
        CellKind::Date if !matches!(role, Role::Period | Role::Month) && !text.contains(':') => {
            row.read_date(role, text).ok().map(Cell::Date)
        }
        _ => None,
    };
    value.unwrap_or_else(|| row.cells.get(at).into())
}
