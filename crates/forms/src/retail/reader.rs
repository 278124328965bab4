//! Reads a form's boxes, and collects an error for each that cannot be read.

use gas_tariff_model::locale::Locale;
use gas_tariff_model::subject::Subject;
use gas_tariff_model::value::text::{quoted, trim};
use gas_tariff_model::value::{Date, Decimal, Money, Number};
use gas_tariff_model::{Error, ErrorCode};
use gas_tariff_pricing::diagnostics::{Warning, WarningKind};

use super::Typed;

/// No figure on a bill is this large, or has more decimals than this.
const LIMIT: u32 = 100_000_000;
const MOST_DECIMALS: u32 = 8;

pub(super) struct Reader<'a> {
    pub typed: &'a Typed,
    warnings: Vec<Warning>,
    problems: Vec<Error>,
}

/// An error, to be shown beside the box that is being read.
pub(super) fn invalid(message: impl Into<String>) -> Error {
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
        return Err(invalid(format!("{} has too many digits. Check it against the bill.", quoted(text))));
    }
    Ok(number)
}

pub(super) fn number(text: &str) -> Result<Decimal, Error> {
    Some(signed(text)?)
        .filter(|number| *number >= Decimal::ZERO)
        .ok_or_else(|| invalid(format!("{} is negative. Leave out the minus sign.", quoted(text))))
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
        return Err(invalid(format!(
            "{} is not an amount in dollars and cents, such as 263.79.",
            quoted(text)
        )));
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
        (true, Some(_)) => {
            Err(invalid(format!("{} is both dollars and cents. Use one or the other.", quoted(text))))
        }
        (true, None) => Ok(figure),
        (false, None) if !figure.is_zero() && figure < least_cents.0 => Err(invalid(format!(
            "That is very low for a rate in cents. If the bill shows dollars, enter ${figure}. Otherwise, \
             enter {figure}c."
        ))),
        (false, _) => Ok(Decimal::from_i128_with_scale(figure.mantissa(), figure.scale() + 2)),
    }
}

impl<'a> Reader<'a> {
    pub(super) fn new(typed: &'a Typed) -> Self {
        Self { typed, warnings: Vec::new(), problems: Vec::new() }
    }

    pub(super) fn warn(&mut self, kind: WarningKind, message: impl Into<String>) {
        self.warnings.push(kind.says(message));
    }

    /// Returns a result's value, or records its error against a box.
    pub(super) fn record<T>(&mut self, id: &str, result: Result<T, Error>) -> Option<T> {
        let problem = |error: Error| Error::new(error.code, id.to_owned(), error.in_plain_words());
        result.map_err(|error| self.problems.push(problem(error))).ok()
    }

    pub(super) fn problem<T>(&mut self, id: &str, message: impl Into<String>) -> Option<T> {
        self.record(id, Err(invalid(message)))
    }

    pub(super) fn missing<T>(&mut self, id: &str, ask: &str) -> Option<T> {
        self.record(id, Err(Error::new(ErrorCode::MissingField, "", ask)))
    }

    /// A box that may be blank.
    pub(super) fn optional<T>(&mut self, id: &str, read: impl FnOnce(&str) -> Result<T, Error>) -> Option<T> {
        let text = Some(trim(self.typed.get(id))).filter(|text| !text.is_empty())?;
        self.record(id, read(text))
    }

    /// A box that must be filled in.
    pub(super) fn required<T>(&mut self, id: &str, read: impl FnOnce(&str) -> Result<T, Error>) -> Option<T> {
        if self.typed.has(id) { self.optional(id, read) } else { self.missing(id, "Fill this in.") }
    }

    /// A choice that must be made.
    pub(super) fn choice<T: Copy>(&mut self, id: &str, among: &[(&str, T)]) -> Option<T> {
        let chosen = among.iter().find(|(name, _)| self.typed.is(id, name)).map(|&(_, value)| value);
        chosen.or_else(|| self.missing(id, "Choose one."))
    }

    /// The dollars of a rate, whose typical cents lie between two figures.
    pub(super) fn rate(&mut self, id: &str, [least, most]: [Number; 2], each: &str) -> Option<Number> {
        let dollars = self.required(id, |text| rate(text, least))?;
        let cents = (dollars * Decimal::ONE_HUNDRED).normalize();
        if cents > most.0 {
            self.warn(
                WarningKind::Input,
                format!("{cents} cents {each} is unusually high. Check it against the bill."),
            );
        }
        Some(Number(dollars))
    }

    /// What was read and its warnings, unless any box is invalid.
    pub(super) fn finish<T>(self, read: Option<T>) -> Result<(T, Vec<Warning>), Vec<Error>> {
        match read {
            Some(read) if self.problems.is_empty() => Ok((read, self.warnings)),
            _ => Err(self.problems),
        }
    }
}
