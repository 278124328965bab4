//! A workbook's typed cells, and their text.

use std::borrow::Cow;

use calamine::DataRef;
use gas_tariff_model::value::Date;

use crate::source::CellType;

const MILLISECONDS_A_DAY: u32 = 86_400_000;

/// What a cell's format adds to its value.
#[derive(Clone, Copy)]
pub(super) enum Shown {
    /// A month and a year, but no day.
    AsMonth,
    /// A unit of gas.
    In(&'static str),
}

#[derive(Clone)]
pub(super) enum Value<'a> {
    Text(Cow<'a, str>),
    Number(f64),
    /// A number whose format shows a unit after it.
    Measured(f64, &'static str),
    /// A date, a time of day, or both.
    Moment {
        date: Option<Date>,
        milliseconds: u32,
    },
    /// The first of a month, in a cell that shows no day.
    Month(Date),
    Error(String),
    /// A formula that was saved without its result.
    Uncalculated,
}

impl<'a> Value<'a> {
    pub fn of(cell: DataRef<'a>, is_1904: bool) -> Self {
        match cell {
            DataRef::Empty => Self::Text("".into()),
            DataRef::Int(number) => Self::Text(number.to_string().into()),
            DataRef::Float(number) => Self::Number(number),
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
                Self::Text(text.into())
            }
            DataRef::SharedString(text) => Self::Text(text.into()),
            DataRef::Bool(value) => Self::Text(value.to_string().into()),
            DataRef::Error(error) => Self::Error(error.to_string()),
            DataRef::DateTime(moment) => {
                let days = moment.as_f64();
                Self::of_day_number(days, is_1904).unwrap_or(Self::Number(days))
            }
        }
    }

    fn of_day_number(days: f64, is_1904: bool) -> Option<Self> {
        let day = u64::from(MILLISECONDS_A_DAY);
        let milliseconds = (0.0..400_000.0).contains(&days).then(|| (days * day as f64).round() as u64)?;
        if milliseconds <= day {
            return Some(Self::Moment { date: None, milliseconds: milliseconds as u32 });
        }
        // From 1900, day 1 is 1 January, and spreadsheets count a 29 February in that year.
        let day_zero = if is_1904 { Date::new(1904, 1, 1)? } else { Date::new(1900, 1, 1)?.add_days(-2) };
        let date = Some(day_zero.add_days((milliseconds / day) as i32));
        Some(Self::Moment { date, milliseconds: (milliseconds % day) as u32 })
    }

    /// The same value, in a cell whose format adds to its meaning.
    pub fn shown(self, shown: Option<Shown>) -> Self {
        match (self, shown) {
            (Self::Moment { date: Some(date), milliseconds: 0 }, Some(Shown::AsMonth)) if date.day() == 1 => {
                Self::Month(date)
            }
            (Self::Number(number), Some(Shown::In(unit))) => Self::Measured(number, unit),
            (other, _) => other,
        }
    }

    pub fn cell(&self, rounds_times: bool) -> (Cow<'_, str>, CellType) {
        match *self {
            Self::Text(ref text) => (text.as_ref().into(), CellType::Text),
            Self::Number(number) => (number.to_string().into(), CellType::Number),
            Self::Measured(number, unit) => (format!("{number} {unit}").into(), CellType::Number),
            Self::Month(first) => (first.month_and_year().into(), CellType::Date),
            Self::Moment { date, milliseconds } => {
                (moment_text(date, milliseconds, rounds_times).into(), CellType::Date)
            }
            Self::Error(ref error) => (error.into(), CellType::Error),
            Self::Uncalculated => ("#UNCALCULATED".into(), CellType::Uncalculated),
        }
    }
}

fn moment_text(date: Option<Date>, milliseconds: u32, rounds_times: bool) -> String {
    let is_end_of_day = milliseconds == MILLISECONDS_A_DAY - 1000;
    let seconds = if rounds_times && !is_end_of_day {
        (milliseconds + 30_000) / 60_000 * 60
    } else {
        milliseconds / 1000
    };
    let mut time = format!("{:02}:{:02}", seconds / 3600, seconds / 60 % 60);
    if seconds % 60 > 0 {
        time += &format!(":{:02}", seconds % 60);
    }
    match (date, seconds) {
        (None, _) => time,
        (Some(date), 0) => date.to_string(),
        (Some(date), 86_400) => date.add_days(1).to_string(),
        (Some(date), _) => format!("{date} {time}"),
    }
}
