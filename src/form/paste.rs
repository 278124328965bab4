//! Takes the rates out of a table copied from a PDF or a spreadsheet.

use super::{Draft, DraftCharge, DraftTariff};
use crate::value::text::count;
use crate::value::{DecimalMark, parse_number};

/// The rates in reading order. In "$101.38 + $1.12/GJ" the first amount is a base, not a rate.
fn rates(text: &str) -> Vec<&str> {
    let mut priced = Vec::new();
    for after in text.split('$').skip(1).map(str::trim_start) {
        let (amount, rest) = after.split_at(
            after.find(|c: char| !c.is_ascii_digit() && c != '.' && c != ',').unwrap_or(after.len()),
        );
        priced.extend(
            (amount.contains(|c: char| c.is_ascii_digit()) && !rest.trim_start().starts_with('+'))
                .then(|| amount.trim_end_matches(['.', ','])),
        );
    }
    if !priced.is_empty() {
        return priced;
    }
    // With no dollar signs, a row's rates are the numbers that end it: its label may hold others.
    for line in text.lines() {
        let words: Vec<_> = line.split_whitespace().collect();
        priced.extend(
            &words[words
                .iter()
                .rposition(|word| parse_number(word, DecimalMark::Point).is_err())
                .map_or(0, |last| last + 1)..],
        );
    }
    priced
}

impl Draft {
    /// Fills the tariff at `at` from pasted text and, if the table has a column for each of several
    /// zones, the tariffs that follow it. Says what was filled, or why nothing was.
    pub fn paste(&mut self, at: usize, text: &str) -> Result<String, String> {
        let rates = rates(text);
        let shape = |tariff: &DraftTariff| {
            (tariff.id.clone(), tariff.charges.iter().map(|charge| charge.rows.len()).collect::<Vec<_>>())
        };
        let first = self.tariffs.get(at).ok_or("Add a tariff first.")?;
        let alike = self.tariffs[at..].iter().take_while(|tariff| shape(tariff) == shape(first)).count();
        // A later year's table may have dropped a pass-through's row.
        let wanted = |charge: &DraftCharge, all: bool| all || !charge.pass_through;
        let rows = |all| {
            first
                .charges
                .iter()
                .filter(|charge| wanted(charge, all))
                .map(|charge| charge.rows.len())
                .sum::<usize>()
        };
        let fits = |&all: &bool| {
            rows(all) > 0
                && rates.len().is_multiple_of(rows(all))
                && (1..=alike).contains(&(rates.len() / rows(all)))
        };
        let Some(all) = [true, false].into_iter().find(fits) else {
            return Err(format!(
                "The text has {}, but this tariff has {}. Paste only its table, or change its structure to match.",
                count(rates.len(), "rate"),
                rows(true)
            ));
        };

        let columns = rates.len() / rows(all);
        let filled = &mut self.tariffs[at..at + columns];
        for (column, tariff) in filled.iter_mut().enumerate() {
            let slots = tariff
                .charges
                .iter_mut()
                .filter(|charge| wanted(charge, all))
                .flat_map(|charge| &mut charge.rows);
            slots
                .zip(rates.iter().skip(column).step_by(columns))
                .for_each(|(row, rate)| (*rate).clone_into(&mut row.rate));
        }
        Ok(format!(
            "Filled {}. Check each rate, and each block's limits, against the table.",
            filled.iter().map(DraftTariff::title).collect::<Vec<_>>().join("; ")
        ))
    }
}
