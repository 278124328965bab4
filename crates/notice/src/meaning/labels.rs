//! What the labels of a row say, and its columns of limits.

use super::columns::{ColumnKind, ColumnMeaning, column_kind};
use crate::answer::number_in;
use crate::clues::{BlockRange, Facts, TextPosition, Vocabulary, code_of};
use crate::tables::{Printed, Row};
use gas_tariff_model::value::Per;
use gas_tariff_model::value::text::capitalised;

/// What a row's labels say.
#[derive(Default)]
pub(super) struct Labels {
    pub facts: Facts,
    /// The labels that have words of their own, without their units.
    pub name: String,
    /// The words of a label that stands beside the one that names the charge.
    pub aside: Vec<String>,
    /// The words of the label that names the tariff.
    pub of_tariff: Vec<String>,
    /// Each different size that the labels give its block, with that label's header and length of time.
    pub blocks: Vec<(String, BlockRange, Option<Per>)>,
}

/// A label without its unit.
pub(super) fn name_of(label: &str) -> &str {
    let unit = ["($", "(c/", "(cents", "(¢", "$", " c/"].iter().filter_map(|start| label.find(start)).min();
    label[..unit.unwrap_or(label.len())].trim_matches([' ', ':', '-', ','])
}

pub(super) fn labels_of(vocabulary: &Vocabulary<'_>, columns: &[ColumnMeaning], row: &Row) -> Labels {
    let has_zones = row.labels.iter().any(|(_, header)| column_kind(header) == Some(ColumnKind::Zones));
    let (mut all, mut blocks) = (Vec::new(), Vec::new());
    for (Printed { text, .. }, header) in &row.labels {
        let mut facts = vocabulary.facts(text, TextPosition::Label);
        let is_only_name = !facts.describe_a_charge();
        match column_kind(header) {
            Some(ColumnKind::Changes) => continue,
            _ if header.is_empty() && text.ends_with('%') && !text.contains(' ') => continue,
            Some(ColumnKind::References) if is_only_name && facts.tariff.is_none() => continue,
            Some(ColumnKind::Regions) if is_only_name && has_zones => continue,
            Some(ColumnKind::Zones | ColumnKind::Regions) if is_only_name && facts.zones.is_none() => {
                let is_every = facts.words.is_empty() && text.to_lowercase().starts_with("all");
                let zones = if is_every { Vec::new() } else { vec![vocabulary.zone_named(text)] };
                facts = Facts { zones: Some(zones), ..Facts::default() };
            }
            Some(ColumnKind::Tariffs)
                if is_only_name && facts.tariff.is_none() && code_of(&text.replace('-', " ")).is_some() =>
            {
                facts = Facts { tariff: Some(text.clone()), ..Facts::default() };
            }
            _ => {}
        }
        // "B2 (100 GJ to 1 TJ a year)" describes the tariff, and no block.
        if let Some((outside, _)) = text.split_once('(').filter(|_| facts.tariff.is_some()) {
            let outside = vocabulary.facts(outside, TextPosition::Label);
            if outside.tariff.is_some() && !outside.describe_a_charge() && facts.in_cents.is_none() {
                facts = Facts { words: outside.words, ..facts.identity() };
            }
        }
        if let Some(range) = facts.range.filter(|range| range.has_limits()) {
            let above = vocabulary.facts(header, TextPosition::Column);
            let range = range.counted_in(above.counted_in);
            let is_new = |(_, own, _): &(_, BlockRange, _)| own.with(range) != range.with(*own);
            let is_wanted = blocks.iter().all(is_new);
            let header = if header.is_empty() { text } else { header };
            blocks.extend(
                is_wanted.then(|| (header.clone(), range, facts.quantity_per.or(above.quantity_per))),
            );
        }
        all.push((text, facts));
    }
    let names_charge = |(text, facts): &(&String, Facts)| facts.name_a_charge() && !name_of(text).is_empty();
    let has_charge = all.iter().any(names_charge) || columns.iter().any(|one| one.facts.name_a_charge());
    let is_understood = all.iter().any(|label| names_charge(label) && label.1.words.is_empty());
    let (mut labels, mut names) = (Labels { blocks, ..Labels::default() }, Vec::new());
    for (text, mut facts) in all {
        if has_charge && facts.tariff.is_some() && !facts.describe_a_charge() {
            labels.of_tariff.extend(facts.words.extract_if(.., |word| word.starts_with(char::is_alphabetic)));
        }
        let is_name = !facts.words.is_empty() || facts.name_a_charge() || facts.is_flat || facts.is_total;
        names.extend(Some(name_of(text)).filter(|name| is_name && !name.is_empty()));
        if is_understood && !facts.describe_a_charge() {
            labels.aside.append(&mut facts.words);
        }
        labels.facts = labels.facts.and(&facts);
    }
    labels.name = capitalised(&names.join(", "));
    for (column, cell) in columns.iter().zip(&row.cells) {
        let Some(limit) = number_in(&cell.text).map(|number| (number, column.facts.counted_in)) else {
            continue;
        };
        let (facts, range) = (&mut labels.facts, BlockRange::default());
        let said = match column.kind {
            Some(ColumnKind::LowerLimits) => BlockRange { above: Some(limit), ..range },
            Some(ColumnKind::UpperLimits) => BlockRange { up_to: Some(limit), ..range },
            Some(ColumnKind::Zones) => {
                facts.zones = Some(vec![vocabulary.zone_named(&cell.text)]);
                continue;
            }
            _ => continue,
        };
        facts.range = Some(said.with(facts.range.unwrap_or_default()));
        facts.quantity_per = facts.quantity_per.or(column.facts.quantity_per);
    }
    labels
}
