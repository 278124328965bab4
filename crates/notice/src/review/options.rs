//! What a person is offered when saying what a part of the notice is.

use gas_tariff_model::value::distinct;

use super::Review;
use crate::answer::{Key, year_in, year_name};
use crate::spot::Spot;
use crate::words::words;

impl Review {
    /// The words that stand for a table, a column or a row.
    pub fn words_at(&self, spot: Spot) -> Option<&str> {
        let table = self.tables.get(spot.table?)?;
        match (spot.row, spot.column) {
            (Some(row), _) => Some(&table.rows.get(row)?.label),
            (None, Some(column)) => Some(table.headers.get(column)?),
            (None, None) => Some(table.headings.last()?),
        }
    }

    /// The likely values of a key that takes a name or a block: the schedule's own, and the part's words.
    pub fn options(&self, spot: Spot, key: Key) -> Vec<String> {
        let own = self.words_at(spot).unwrap_or_default();
        let tariffs = || self.drafts().flat_map(|draft| &draft.tariffs);
        let charges = || tariffs().flat_map(|tariff| &tariff.charges);
        let mut all: Vec<String> = match key {
            Key::Year => self.drafts().filter_map(|draft| year_in(&draft.from)).map(year_name).collect(),
            Key::Tariff => tariffs().map(|tariff| tariff.id.clone()).collect(),
            Key::Zone => {
                tariffs().flat_map(|one| one.zones.split(", ")).chain(["all"]).map(String::from).collect()
            }
            Key::Season => charges().map(|charge| charge.season[0].clone()).chain(["all".into()]).collect(),
            Key::Block => {
                let numbers = words(own).into_iter().filter_map(|word| word.number());
                let printed =
                    numbers.flat_map(|limit| ["up to", "next", "over"].map(|how| format!("{how} {limit}")));
                let known = charges().flat_map(|charge| &charge.rows).filter(|row| !row.up_to.is_empty());
                let known = known.map(|row| format!("up to {}", row.up_to));
                printed.chain(known).chain(["rest", "none"].map(String::from)).collect()
            }
            _ => Vec::new(),
        };
        all.extend(matches!(key, Key::Tariff | Key::Zone | Key::Season | Key::Charge).then(|| own.into()));
        distinct(all.into_iter().filter(|value| value.contains(char::is_alphanumeric)))
    }
}
