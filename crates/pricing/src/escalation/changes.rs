//! Two schedules side by side.

use gas_tariff_model::tariff::{Block, Charge, Reference, Schedule, Tariff};
use gas_tariff_model::value::text::listed;
use gas_tariff_model::value::{Exact, Number, names};

/// One rate of a new schedule, beside the old one.
#[derive(Debug, Clone, PartialEq, serde::Serialize)]
pub struct Change {
    /// The tariff and zones, or "services".
    pub group: String,
    /// The row's name.
    pub label: String,
    /// The rate's unit.
    pub unit: String,
    /// The old rate, unless the row is new.
    pub old: Option<Number>,
    /// The new rate, unless the row is dropped.
    pub new: Option<Number>,
    /// The rise as a percentage, on one GST basis.
    pub percent: Option<Number>,
}

/// A zone, or nothing for a tariff that has no zones.
fn zones_of(tariff: &Tariff) -> Vec<Option<&String>> {
    if tariff.zones.is_empty() { vec![None] } else { tariff.zones.iter().map(Some).collect() }
}

/// One tariff in some zones, in either schedule or both.
pub struct Pair<'a> {
    /// The tariff's id.
    pub id: &'a str,
    /// The zones, if the tariff has any.
    pub zones: Vec<&'a String>,
    /// The tariff in the old schedule, unless it is new.
    pub old: Option<&'a Tariff>,
    /// The tariff in the new schedule, unless it was dropped.
    pub new: Option<&'a Tariff>,
}

/// The tariffs of `new`, and then those that only `old` has. Zones are listed separately if either schedule
/// separates them.
pub fn pairs<'a>(old: &'a Schedule, new: &'a Schedule) -> Vec<Pair<'a>> {
    let mut pairs: Vec<Pair<'a>> = Vec::new();
    for tariff in new.tariffs.iter().chain(&old.tariffs) {
        for zone in zones_of(tariff) {
            let is_zone =
                |other: Option<&String>| other.zip(zone).map_or(other == zone, |(a, b)| names::same(a, b));
            let is_same_tariff = |other: &&Tariff| {
                names::same(&other.id, &tariff.id) && zones_of(other).into_iter().any(is_zone)
            };
            let [old, new] = [old, new].map(|schedule| schedule.tariffs.iter().find(is_same_tariff));
            match pairs.iter_mut().find(|pair| (pair.old, pair.new) == (old, new)) {
                Some(pair) if pair.zones.iter().any(|&known| is_zone(Some(known))) => {}
                Some(pair) => pair.zones.extend(zone),
                None => pairs.push(Pair { id: &tariff.id, zones: Vec::from_iter(zone), old, new }),
            }
        }
    }
    pairs
}

impl Pair<'_> {
    /// As in "demand, DZ01 and DZ02".
    pub fn title(&self) -> String {
        if self.zones.is_empty() {
            self.id.into()
        } else {
            format!("{}, {}", self.id, listed(&self.zones, "and"))
        }
    }

    fn changes(&self) -> Vec<Change> {
        let change = |charge: &Charge, row: &Block, old, new| Change {
            group: self.title(),
            label: charge.row_label(row),
            unit: charge.rate_unit(row),
            old,
            new,
            percent: None,
        };
        let mut changes = Vec::new();
        let mut unpaired: Vec<_> = self
            .old
            .iter()
            .flat_map(|old| &old.charges)
            .map(|charge| (charge, charge.rows().collect::<Vec<_>>()))
            .collect();
        for charge in self.new.iter().flat_map(|new| &new.charges) {
            let earlier = self.old.and_then(|old| old.counterpart(charge));
            // Of two new charges that are alike, only one is the old one.
            let earlier =
                earlier.filter(|&old| self.new.and_then(|new| new.counterpart(old)) == Some(charge));
            let mut old_rows =
                unpaired.iter_mut().find(|(old, _)| Some(*old) == earlier).map(|(_, rows)| rows);
            let has_other_blocks = old_rows.as_ref().is_some_and(|rows| rows.len() != charge.rows().count());
            for row in charge.rows() {
                let is_like =
                    |old: &Block| old.flat == row.flat && (!has_other_blocks || old.above == row.above);
                let old_row =
                    old_rows.as_mut().and_then(|rows| Some(rows.remove(rows.iter().position(is_like)?)));
                let mut change = change(charge, &row, old_row.map(|old| old.rate), Some(row.rate));
                if let Some(old) = old_row.filter(|old| (old.above, old.up_to) != (row.above, row.up_to)) {
                    change.label += &format!(
                        " (was {})",
                        Some(old.range()).filter(|range| !range.is_empty()).unwrap_or("all".into())
                    );
                }
                changes.push(change);
            }
        }
        for (charge, rows) in unpaired {
            changes.extend(rows.iter().map(|row| change(charge, row, Some(row.rate), None)));
        }
        changes
    }
}

/// Every rate of `old` and `new`, paired.
pub fn changes(old: &Schedule, new: &Schedule, reference: &Reference) -> Vec<Change> {
    let mut changes: Vec<_> = pairs(old, new).iter().flat_map(Pair::changes).collect();
    let rate_in =
        |schedule: &Schedule, id: &str| schedule.services.iter().find(|one| one.id == id).map(|one| one.rate);
    let dropped = old.services.iter().filter(|service| rate_in(new, &service.id).is_none());
    for service in new.services.iter().chain(dropped) {
        changes.push(Change {
            group: "services".into(),
            label: service.label.clone(),
            unit: "$/each".into(),
            old: rate_in(old, &service.id),
            new: rate_in(new, &service.id),
            percent: None,
        });
    }
    for change in &mut changes {
        if let (Some(before), Some(after)) = (change.old, change.new) {
            let ratio = reference.restate(after.into(), new.gst, old.gst) / before.into();
            change.percent = ((ratio - Exact::ONE) * 100.into()).round(2).ok().map(Number);
        }
    }
    changes
}
