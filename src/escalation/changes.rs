//! Two schedules side by side.

use crate::Catalogue;
use crate::document::{Cell, Section};
use crate::tariff::{Block, Charge, Reference, Schedule};

use crate::value::{Exact, Number};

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

/// Every rate of `old` and `new`, paired.
pub fn changes(old: &Schedule, new: &Schedule, reference: &Reference) -> Vec<Change> {
    let mut changes = Vec::new();
    for tariff in &new.tariffs {
        let mut add = |charge: &Charge, row: &Block, old, new| {
            let (label, unit) = (charge.row_label(row), charge.rate_unit(row));
            changes.push(Change { group: tariff.title(), label, unit, old, new, percent: None });
        };
        let old_tariff = old.counterpart(tariff);
        for charge in &tariff.charges {
            let old_charge = old_tariff.and_then(|old| old.counterpart(charge));
            for row in charge.rows() {
                let old_row = old_charge.and_then(|old| old.rows().find(|old| old.above == row.above));
                add(charge, &row, old_row.map(|old| old.rate), Some(row.rate));
            }
        }
        let old_charges = old_tariff.iter().flat_map(|old| &old.charges);
        for dropped in old_charges.filter(|charge| tariff.counterpart(charge).is_none()) {
            for row in dropped.rows() {
                add(dropped, &row, Some(row.rate), None);
            }
        }
    }
    for service in &new.services {
        changes.push(Change {
            group: "services".into(),
            label: service.label.clone(),
            unit: "$/each".into(),
            old: old.services.iter().find(|old| old.id == service.id).map(|old| old.rate),
            new: Some(service.rate),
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

/// A varied schedule beside the one that it came from.
pub fn changes_section(catalogue: &Catalogue, old: &Schedule, new: &Schedule) -> Section {
    let mut section = Section::new(format!("{} ({}) beside {}", new.title(), new.status.word(), old.title()));
    section.warnings.clone_from(&new.notes);
    let is_new = |step: &&String| !new.notes.iter().any(|warning| warning.starts_with(step.as_str()));
    section.notes.extend(new.source.derivation.iter().filter(is_new).cloned());
    let rows = changes(old, new, catalogue.reference()).into_iter().map(|change| {
        let Change { group, label, unit, old, new, percent } = change;
        let percent = percent.map_or(Cell::Empty, |percent| Cell::PercentChange(percent.0));
        vec![group.into(), label.into(), old.into(), new.into(), percent, unit.into()]
    });
    let (old_year, new_year) = (old.year().to_string(), new.year().to_string());
    section.rows(&["Tariff", "Charge", &old_year, &new_year, "Change", "Unit"], rows);
    section
}
