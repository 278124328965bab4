//! Reads a question's inputs. Each error names its input.

use std::ops::RangeInclusive;

use gas_tariff_model::Error;
use gas_tariff_model::locale::Locale;
use gas_tariff_model::subject::Subject;
use gas_tariff_model::tariff::Network;
use gas_tariff_model::value::{Date, Decimal, names};
use gas_tariff_pricing::input::{Given, Input, InputKind};
use gas_tariff_pricing::{Catalogue, Request};

use super::Terms;
use super::error::TermsError;

/// The least and the most that a number may be.
pub(super) type Limits = RangeInclusive<i64>;

/// Any sum of dollars that a network could have.
pub(super) const DOLLARS: Limits = 0..=100_000_000_000;
pub(super) const QUANTITY: Limits = 0..=1_000_000_000;

/// A question as it was asked: its inputs, and the terms that answer it.
pub(super) struct Query<'a> {
    pub catalogue: &'a Catalogue,
    pub network: &'a Network,
    pub terms: Terms<'a>,
    pub given: &'a Given,
    /// The bill, if the question takes one and one was given.
    pub bill: Option<Request>,
    /// The date given, or the last day of the bill.
    pub day: Option<Date>,
}

fn read(input: &Input, text: &str, limits: &Limits) -> Result<Decimal, Error> {
    let number = match input.kind {
        InputKind::Percent => Locale::AUSTRALIAN.read_percent(Subject::Request, text),
        _ => Locale::AUSTRALIAN.read_number(Subject::Request, text),
    };
    let number = number.map_err(|error| input.blame(error))?;
    let (least, most) = (Decimal::from(*limits.start()), Decimal::from(*limits.end()));
    if (least..=most).contains(&number) {
        Ok(number)
    } else {
        Err(input.blame(TermsError::OutOfRange { least, most }))
    }
}

pub(super) fn date_in(given: &Given, input: &Input) -> Result<Option<Date>, Error> {
    let date = given.values.text(input).map(|text| Locale::AUSTRALIAN.read_date(Subject::Request, text));
    date.transpose().map_err(|error| input.blame(error))
}

pub(super) fn required<T>(input: &Input, value: Option<T>) -> Result<T, Error> {
    value.ok_or_else(|| missing(input, "Enter a value."))
}

pub(super) fn missing(input: &Input, why: &'static str) -> Error {
    input.blame(TermsError::Missing { why })
}

impl Query<'_> {
    pub fn text(&self, input: &Input) -> Option<&str> {
        self.given.values.text(input)
    }

    pub fn optional(&self, input: &Input, limits: Limits) -> Result<Option<Decimal>, Error> {
        self.text(input).map(|text| read(input, text, &limits)).transpose()
    }

    pub fn number(&self, input: &Input, limits: Limits) -> Result<Decimal, Error> {
        required(input, self.optional(input, limits)?)
    }

    pub fn whole(&self, input: &Input, limits: Limits) -> Result<u32, Error> {
        let number = self.number(input, limits)?;
        let whole = u32::try_from(number).ok().filter(|_| number.is_integer());
        whole.ok_or_else(|| input.blame(TermsError::NotWhole))
    }

    /// Commas separate the numbers only if nothing else does, because a number may contain commas.
    pub fn numbers(&self, input: &Input, counts: RangeInclusive<usize>) -> Result<Vec<Decimal>, Error> {
        let text = required(input, self.text(input))?;
        let is_gap = |c: char| c.is_whitespace() || c == ';';
        let has_gaps = text.contains(is_gap);
        let parts = text.split(|c| if has_gaps { is_gap(c) } else { c == ',' });
        let parts = parts.map(|part| part.trim_end_matches(',')).filter(|part| !part.is_empty());
        let numbers = parts.map(|part| read(input, part, &DOLLARS)).collect::<Result<Vec<_>, _>>()?;
        if !counts.contains(&numbers.len()) {
            let (least, most) = counts.into_inner();
            return Err(input.blame(TermsError::WrongCount { given: numbers.len(), least, most }));
        }
        Ok(numbers)
    }

    pub fn is_ticked(&self, input: &Input) -> Result<bool, Error> {
        self.given.values.is_ticked(input)
    }

    /// The value that was chosen, by itself or by its label.
    pub fn choice(&self, input: &Input) -> Result<Option<String>, Error> {
        let (Some(text), InputKind::Choice(list)) = (self.text(input), input.kind) else { return Ok(None) };
        let choices = list(self.catalogue, self.network);
        match choices.iter().find(|(value, label)| names::same(value, text) || names::same(label, text)) {
            Some((value, _)) => Ok(Some(value.clone())),
            None => {
                let values = Vec::from_iter(choices.iter().map(|(value, _)| value.as_str()));
                let choices = names::choices(text, &values);
                Err(input.blame(TermsError::NotAChoice { text: text.into(), choices }))
            }
        }
    }

    pub fn chosen(&self, input: &Input) -> Result<String, Error> {
        required(input, self.choice(input)?)
    }
}

pub(super) fn pairs(choices: &[(&str, &str)]) -> Vec<(String, String)> {
    choices.iter().map(|&(value, label)| (value.into(), label.into())).collect()
}

/// The part of the rulebook that a question's `clause` has just found.
pub(super) fn found_rule<T>(rule: &Option<T>) -> &T {
    rule.as_ref().expect("a question is asked only of terms that have its clause")
}
