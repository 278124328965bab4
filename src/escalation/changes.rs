//! Two schedules side by side.

use crate::Catalogue;
use crate::document::Section;
use crate::tariff::{Reference, Schedule};
use crate::value::text::grouped;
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
    let change =
        |group: String, label: String, unit: String, before: Option<Number>, after: Option<Number>| {
            let percent = before.zip(after).and_then(|(before, after)| {
                let ratio = reference.restate(after.into(), new.gst, old.gst) / before.into();
                ((ratio - Exact::ONE) * 100.into()).round(2).ok().map(Number)
            });
            Change { group, label, unit, old: before, new: after, percent }
        };
    let mut rows = Vec::new();
    for tariff in &new.tariffs {
        let earlier = old.counterpart(tariff);
        for charge in &tariff.charges {
            let before = earlier.and_then(|earlier| earlier.counterpart(charge));
            for row in charge.rows() {
                let rate = before
                    .and_then(|before| before.rows().find(|old| old.above == row.above))
                    .map(|old| old.rate);
                rows.push(change(
                    tariff.title(),
                    charge.row_label(&row),
                    charge.rate_unit(&row),
                    rate,
                    Some(row.rate),
                ));
            }
        }
        for dropped in earlier
            .iter()
            .flat_map(|earlier| &earlier.charges)
            .filter(|charge| tariff.counterpart(charge).is_none())
        {
            rows.extend(dropped.rows().map(|row| {
                change(tariff.title(), dropped.row_label(&row), dropped.rate_unit(&row), Some(row.rate), None)
            }));
        }
    }
    for service in &new.services {
        let before = old.services.iter().find(|old| old.id == service.id).map(|old| old.rate);
        rows.push(change(
            "services".into(),
            service.label.clone(),
            "$/each".into(),
            before,
            Some(service.rate),
        ));
    }
    rows
}

/// A varied schedule beside the one that it came from.
pub fn changes_section(catalogue: &Catalogue, old: &Schedule, new: &Schedule) -> Section {
    let mut section = Section::new(format!("{} ({}) beside {}", new.title(), new.status.word(), old.title()));
    section.warnings.clone_from(&new.notes);
    section.notes.clone_from(&new.source.derivation);
    let text = |rate: Option<Number>| rate.map(grouped).unwrap_or_default();
    let rows = changes(old, new, catalogue.reference()).into_iter().map(|change| {
        let percent = change
            .percent
            .map(|percent| format!("{}{percent}%", if percent > Number::default() { "+" } else { "" }));
        vec![
            change.group,
            change.label,
            text(change.old),
            text(change.new),
            percent.unwrap_or_default(),
            change.unit,
        ]
    });
    section.rows(
        &["Tariff", "Charge", &old.year().to_string(), &new.year().to_string(), "Change", "Unit"],
        rows,
    );
    section
}
