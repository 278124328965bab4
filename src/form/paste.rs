//! Takes the rates out of a table copied from a PDF or a spreadsheet.

use super::{Draft, DraftCharge, DraftTariff};
use crate::value::text::count;
use crate::value::{DecimalMark, parse_number};

/// The rates in reading order. In "$101.38 + $1.12/GJ" the first amount is a base, not a rate.
fn rates(text: &str) -> Vec<&str> {
    let mut rates = Vec::new();
    for after in text.split('$').skip(1).map(str::trim_start) {
        let end = after.find(|c: char| !c.is_ascii_digit() && c != '.' && c != ',');
        let (amount, rest) = after.split_at(end.unwrap_or(after.len()));
        if amount.contains(|c: char| c.is_ascii_digit()) && !rest.trim_start().starts_with('+') {
            rates.push(amount.trim_end_matches(['.', ',']));
        }
    }
    if !rates.is_empty() {
        return rates;
    }
    // With no dollar signs, a row's rates are the numbers that end it: its label may hold others.
    for line in text.lines() {
        let words: Vec<_> = line.split_whitespace().collect();
        let last_of_label = words.iter().rposition(|word| parse_number(word, DecimalMark::Point).is_err());
        rates.extend(&words[last_of_label.map_or(0, |last| last + 1)..]);
    }
    rates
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
        let is_pasted =
            |charge: &DraftCharge, with_pass_throughs: bool| with_pass_throughs || !charge.pass_through;
        let row_count = |with_pass_throughs| -> usize {
            let charges = first.charges.iter().filter(|charge| is_pasted(charge, with_pass_throughs));
            charges.map(|charge| charge.rows.len()).sum()
        };
        let fit = [true, false].into_iter().find_map(|with_pass_throughs| {
            let rows = row_count(with_pass_throughs);
            let columns = (1..=alike).find(|columns| rows > 0 && columns * rows == rates.len())?;
            Some((with_pass_throughs, columns))
        });
        let Some((with_pass_throughs, columns)) = fit else {
            return Err(format!(
                "The text has {}, but this tariff has {}. \
                 Paste only its table, or change its structure to match.",
                count(rates.len(), "rate"),
                row_count(true)
            ));
        };

        let filled = &mut self.tariffs[at..at + columns];
        for (column, tariff) in filled.iter_mut().enumerate() {
            let charges = tariff.charges.iter_mut().filter(|charge| is_pasted(charge, with_pass_throughs));
            let rows = charges.flat_map(|charge| &mut charge.rows);
            for (row, &rate) in rows.zip(rates.iter().skip(column).step_by(columns)) {
                rate.clone_into(&mut row.rate);
            }
        }
        let titles: Vec<_> = filled.iter().map(DraftTariff::title).collect();
        Ok(format!(
            "Filled {}. Check each rate, and each block's limits, against the table.",
            titles.join("; ")
        ))
    }
}
