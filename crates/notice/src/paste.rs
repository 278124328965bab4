//! Fills one tariff of a draft from its table, pasted by itself.

use gas_tariff_model::value::text::count;
use gas_tariff_model::value::{Date, distinct};
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::catalogue::Rates;

use super::amount::{amount_at, amounts_in, is_amount};
use super::answer::number_in;
use super::clues::gst_at;
use super::words::{tidy, words};
use super::{Answer, Import, Key, Notice, Review, Spot, Topic};
use crate::draft::{Draft, DraftCharge, DraftTariff};

const CHECK: &str = "Check each rate, and each block's limits, against the table.";

/// The rates in reading order. In "$101.38 + $1.12/GJ" the first amount is a base, not a rate.
fn in_reading_order(text: &str) -> Result<Vec<String>, String> {
    let lines: Vec<_> = text.lines().map(tidy).collect();
    let mut amounts = Vec::new();
    for line in &lines {
        for (at, _) in line.match_indices('$') {
            let start = if line[..at].ends_with(['-', '(']) { at - 1 } else { at };
            let found = amount_at(&line[start..]).or_else(|| amount_at(&line[at..]));
            amounts.extend(
                found.filter(|(_, rest)| !rest.trim_start().starts_with('+')).map(|(amount, _)| amount),
            );
        }
    }
    // With no dollar signs, a row's rates are the numbers that end it: its label may hold others.
    for line in lines.iter().filter(|_| !text.contains('$') || amounts.is_empty()).collect::<Vec<_>>() {
        let last: Vec<_> = line.rsplit(' ').take_while(|word| is_amount(word)).flat_map(amounts_in).collect();
        amounts.extend(last.iter().rev().map(|found| found.amount));
    }
    let text_of = |(at, amount): (usize, &super::amount::Amount)| match amount
        .value
        .filter(|_| !amount.is_damaged)
    {
        Some(rate) => Ok(rate.to_string()),
        None => Err(format!("Amount {} of the text is damaged, so nothing was filled. Correct it.", at + 1)),
    };
    amounts.iter().enumerate().map(text_of).collect()
}

fn has_both_bases(text: &str) -> bool {
    let words = words(&tidy(text));
    let bases = distinct((0..words.len()).filter_map(|at| Some(gst_at(&words, at)?.0)));
    let has = |choices| words.iter().any(|word| word.is(choices));
    bases.len() > 1 || has("ex|exc|excl") && has("inc|incl")
}

impl Draft {
    /// Fills the tariff at `at` from pasted text and, if the table has a column for each of several
    /// zones, those zones too. Says what was filled, or why nothing was.
    ///
    /// Rates are matched by their labels and headers. A table without those is taken in order.
    pub fn paste(&mut self, at: usize, text: &str) -> Result<String, String> {
        self.tariffs.get(at).ok_or("Add a tariff first.")?;
        // A table that names no zone is for this tariff's zones.
        for zones in ["", &self.tariffs[at].zones.clone()] {
            if let Some(said) = self.review_of(at, zones, text).and_then(|review| self.paste_by_name(&review))
            {
                return Ok(said);
            }
        }
        if has_both_bases(text) {
            return Err(
                "The text has rates with and without GST, and its labels do not match this tariff's. \
                Paste only one of those columns."
                    .into(),
            );
        }
        self.paste_in_order(at, &in_reading_order(text)?)
    }

    /// The text as a notice that is guided by the draft's own shape.
    fn review_of(&self, at: usize, zones: &str, text: &str) -> Option<Review> {
        let mut shape = self.clone();
        shape.services.clear();
        shape.tariffs.retain(|tariff| tariff.id == self.tariffs[at].id);
        for row in shape
            .tariffs
            .iter_mut()
            .flat_map(|tariff| &mut tariff.charges)
            .flat_map(|charge| &mut charge.rows)
        {
            row.rate = number_in(&row.rate).or(number_in(&row.was)).unwrap_or_default().to_string();
        }
        (shape.from, shape.to) = (Date::default().to_string(), Date::default().to_string());
        let guide = shape.schedule().ok()?;
        let mut import = Import::new(&self.network, guide.from);
        let said = [(Key::Tariff, &*self.tariffs[at].id), (Key::Zone, zones)];
        import.answers = said
            .into_iter()
            .filter_map(|(key, value)| Answer::new(Spot::default(), key, value).ok())
            .collect();
        import.gst = Some(guide.gst);
        import.guide = Some(guide);
        Notice::from_text(text).ok()?.review(&Rates::of(Catalogue::shipped()), &import).ok()
    }

    /// Fills the rates of a review, if each has a row here and no question is about what an amount is.
    fn paste_by_name(&mut self, review: &Review) -> Option<String> {
        let is_clear = review.questions.iter().all(|one| one.amounts.is_empty() || one.topic == Topic::Size);
        let found: Vec<_> = review.rates.iter().filter(|found| is_clear && found.rate.is_some()).collect();
        let mut filled = self.clone();
        for found in &found {
            let tariff = filled.tariffs.iter_mut().find(|tariff| tariff.title() == found.tariff)?;
            let row = tariff.charges.iter_mut().find_map(|charge| {
                let at = (0..charge.rows.len()).find(|&at| charge.row_label(at) == found.name)?;
                charge.rows.get_mut(at).filter(|_| review.other_years.is_empty())
            });
            row?.rate = found.rate?.to_string();
        }
        found.first()?;
        *self = filled;
        let titles = distinct(found.iter().map(|found| &*found.tariff));
        let basis =
            if review.is_gst_overridden { " The table's GST basis is not the one chosen above." } else { "" };
        Some(format!("Filled {}.{basis} {CHECK}", titles.join("; ")))
    }

    fn paste_in_order(&mut self, at: usize, rates: &[String]) -> Result<String, String> {
        let shape = |tariff: &DraftTariff| {
            (tariff.id.clone(), tariff.charges.iter().map(|charge| charge.rows.len()).collect::<Vec<_>>())
        };
        let first = &self.tariffs[at];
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
            for (row, rate) in rows.zip(rates.iter().skip(column).step_by(columns)) {
                row.rate.clone_from(rate);
            }
        }
        let titles: Vec<_> = filled.iter().map(DraftTariff::title).collect();
        Ok(format!(
            "Filled {} in the order of the pasted text, because its labels did not match. {CHECK}",
            titles.join("; ")
        ))
    }
}
