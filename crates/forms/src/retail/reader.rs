//! Reads a form's boxes, and gathers a fault for each that cannot be read.

use gas_tariff_model::locale::Locale;
use gas_tariff_model::subject::Subject;
use gas_tariff_model::value::text::{quoted, trim};
use gas_tariff_model::value::{Date, Decimal, Money, Number};
use gas_tariff_model::{Error, ErrorCode};

use super::Typed;

/// No figure on a bill is this large, or has more decimals than this.
const LIMIT: u32 = 100_000_000;
const MOST_DECIMALS: u32 = 8;

pub(super) struct Reader<'a> {
    pub typed: &'a Typed,
    pub warnings: Vec<String>,
    problems: Vec<Error>,
}

/// A fault, to be put beside the box that is being read.
pub(super) fn wrong(message: impl Into<String>) -> Error {
    Error::new(ErrorCode::InvalidValue, "", message)
}

/// Text without the first of some endings that it has, in any case.
pub(super) fn without<'a>(text: &'a str, endings: &[&str]) -> Option<&'a str> {
    endings.iter().find_map(|ending| {
        let (rest, end) = text.split_at_checked(text.len().checked_sub(ending.len())?)?;
        end.eq_ignore_ascii_case(ending).then(|| rest.trim_end())
    })
}

fn signed(text: &str) -> Result<Decimal, Error> {
    let number = Locale::AUSTRALIAN.read_number(Subject::Request, text)?;
    if number.abs() >= LIMIT.into() || number.scale() > MOST_DECIMALS {
        return Err(wrong(format!("{} has too many digits. Check it against the bill.", quoted(text))));
    }
    Ok(number)
}

pub(super) fn number(text: &str) -> Result<Decimal, Error> {
    Some(signed(text)?)
        .filter(|number| *number >= Decimal::ZERO)
        .ok_or_else(|| wrong(format!("{} is below zero. Leave out its sign.", quoted(text))))
}

pub(super) fn date(text: &str) -> Result<Date, Error> {
    Locale::AUSTRALIAN.read_date(Subject::Request, text)
}

/// Dollars and cents. "CR" after them makes them negative, as it does on a bill.
pub(super) fn money(text: &str) -> Result<Money, Error> {
    let dollars = match without(text, &["cr", "credit"]) {
        Some(rest) => -signed(rest)?.abs(),
        None => signed(text)?,
    };
    if dollars.normalize().scale() > 2 {
        return Err(wrong(format!("{} is not dollars and cents, such as 263.79.", quoted(text))));
    }
    Ok(Money::round(dollars.into())?)
}

/// The dollars of a rate, which is in cents unless it has a dollar sign.
fn rate(text: &str, least_cents: Number) -> Result<Decimal, Error> {
    let rest = without(text, &["day", "mj", "unit"]).unwrap_or(text);
    let rest = without(rest, &["/", "per", " an", " a"]).unwrap_or(rest);
    let in_cents = without(rest, &["cents", "c", "¢"]);
    let figure = number(in_cents.unwrap_or(rest))?;
    match (text.contains('$'), in_cents) {
        (true, Some(_)) => Err(wrong(format!("{} is both dollars and cents. Give one.", quoted(text)))),
        (true, None) => Ok(figure),
        (false, None) if !figure.is_zero() && figure < least_cents.0 => Err(wrong(format!(
            "That is very few cents. If the bill prints dollars, type ${figure}. If not, type {figure}c."
        ))),
        (false, _) => Ok(Decimal::from_i128_with_scale(figure.mantissa(), figure.scale() + 2)),
    }
}

impl<'a> Reader<'a> {
    pub fn new(typed: &'a Typed) -> Self {
        Self { typed, warnings: Vec::new(), problems: Vec::new() }
    }

    /// Takes a result, or blames a box for its error.
    pub fn blame<T>(&mut self, id: &str, result: Result<T, Error>) -> Option<T> {
        let problem = |error: Error| Error::new(error.code, id.to_owned(), error.in_plain_words());
        result.map_err(|error| self.problems.push(problem(error))).ok()
    }

    pub fn problem<T>(&mut self, id: &str, message: impl Into<String>) -> Option<T> {
        self.blame(id, Err(wrong(message)))
    }

    pub fn missing<T>(&mut self, id: &str, ask: &str) -> Option<T> {
        self.blame(id, Err(Error::new(ErrorCode::MissingField, "", ask)))
    }

    /// A box that may be blank.
    pub fn optional<T>(&mut self, id: &str, read: impl FnOnce(&str) -> Result<T, Error>) -> Option<T> {
        let text = Some(trim(self.typed.get(id))).filter(|text| !text.is_empty())?;
        self.blame(id, read(text))
    }

    /// A box that must be filled in.
    pub fn needed<T>(&mut self, id: &str, read: impl FnOnce(&str) -> Result<T, Error>) -> Option<T> {
        if self.typed.has(id) { self.optional(id, read) } else { self.missing(id, "Fill this in.") }
    }

    /// A choice that must be made.
    pub fn choice<T: Copy>(&mut self, id: &str, among: &[(&str, T)]) -> Option<T> {
        let chosen = among.iter().find(|(name, _)| self.typed.is(id, name)).map(|&(_, value)| value);
        chosen.or_else(|| self.missing(id, "Choose one."))
    }

    /// The dollars of a rate, whose usual cents lie between two figures.
    pub fn rate(&mut self, id: &str, [least, most]: [Number; 2], each: &str) -> Option<Number> {
        let dollars = self.needed(id, |text| rate(text, least))?;
        let cents = (dollars * Decimal::ONE_HUNDRED).normalize();
        if cents > most.0 {
            self.warnings.push(format!("{cents} cents {each} is unusually high. Check it against the bill."));
        }
        Some(Number(dollars))
    }

    /// What was read and its warnings, unless any box is at fault.
    pub fn finish<T>(self, read: Option<T>) -> Result<(T, Vec<String>), Vec<Error>> {
        match read {
            Some(read) if self.problems.is_empty() => Ok((read, self.warnings)),
            _ => Err(self.problems),
        }
    }
}
