//! Periods that are written in one cell.

use gas_tariff_model::value::text::trim;
use gas_tariff_model::value::{DateError, DateOrder, Period, parse_date};

use super::month::{certain_month, month_of};

/// No two dates are longer than this, even with their weekdays.
const LONGEST: usize = 80;

/// Whether text is written as a date, in either order, even if there is no such day.
pub fn spells_date(text: &str) -> bool {
    parse_date(text, DateOrder::DayFirst) != Err(DateError::Malformed)
}

/// Databases write "no last day" as a day in the year 9999.
pub fn is_open_ended(text: &str) -> bool {
    let in_a_real_year = parse_date(&text.replacen("9999", "2999", 1), DateOrder::DayFirst);
    parse_date(text, DateOrder::DayFirst).is_err()
        && in_a_real_year != Err(DateError::Malformed)
        && text.contains("9999")
}

/// What can mean "to", the plainest first.
const BETWEEN: [&str; 9] = [" to ", " To ", " TO ", " until ", " - ", "–", "—", "..", "-"];

/// Each way to cut a text in two at `between`.
fn halves<'a>(text: &'a str, between: &'static str) -> impl Iterator<Item = [&'a str; 2]> {
    let cuts = text.match_indices(between).filter(|_| text.len() <= LONGEST);
    cuts.map(move |(at, _)| [trim(&text[..at]), trim(&text[at + between.len()..])])
}

/// Where an end may be short, only the plainest "to" in the text is taken for one.
fn plain_halves(text: &str) -> impl Iterator<Item = [&str; 2]> {
    BETWEEN
        .into_iter()
        .find(|between| text.contains(between))
        .into_iter()
        .flat_map(move |between| halves(text, between))
}

/// The texts of a period's two dates, where its last is written in full. The first may be short.
pub fn dates_in(text: &str) -> Option<[&str; 2]> {
    let mut any_halves = BETWEEN.into_iter().chain(["/"]).flat_map(|between| halves(text, between));
    let whole = any_halves.find(|ends| ends.iter().all(|end| spells_date(end)));
    let is_short = |[first, last]: &[&str; 2]| {
        spells_date(last) && (first.contains(['/', ' ']) || last.contains(' ') || !last.contains('-'))
    };
    whole.or_else(|| plain_halves(text).find(is_short))
}

/// Whether text is a period of two dates or two months, in either order of day and month.
pub fn spells_period(text: &str) -> bool {
    dates_in(text).is_some_and(|[first, _]| spells_date(first))
        || [DateOrder::DayFirst, DateOrder::MonthFirst]
            .into_iter()
            .any(|order| period_of(text, order).is_some())
}

/// "1/7/2011 - 30/9/2011", "2011-07-01/2011-09-30", "1 Jul - 30 Sep 2011", "1-31 July 2011" or
/// "Jul-Sep 2011". A start that has no year is the latest that comes before the end.
pub fn period_of(text: &str, order: DateOrder) -> Option<Period> {
    let date = |text: &str| parse_date(text, order).ok();
    if let Some([first, last]) = dates_in(text) {
        let to = date(last)?;
        if spells_date(first) {
            return Some(Period { from: date(first)?, to });
        }
        let in_year = |year: i32| date(&format!("{first} {year}"));
        let starts =
            [date(&format!("{first} {}", to.month_and_year())), in_year(to.year()), in_year(to.year() - 1)];
        return starts.into_iter().flatten().find(|&from| from <= to).map(|from| Period { from, to });
    }
    if spells_date(text) || month_of(text).is_some() {
        return None;
    }
    plain_halves(text).find_map(|[first, last]| {
        let to = certain_month(last)?.to;
        if let Some(month) = certain_month(first) {
            return Some(Period { from: month.from, to });
        }
        let named = |year: i32| {
            month_of(&format!("{first} {year}")).filter(|_| first.chars().all(char::is_alphabetic))
        };
        let start =
            [to.year(), to.year() - 1].into_iter().filter_map(named).find(|month| month.from <= to)?;
        Some(Period { from: start.from, to })
    })
}
