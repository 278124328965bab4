//! A varied schedule beside the one that it came from.

use gas_tariff_model::tariff::Schedule;
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::diagnostics::WarningKind;
use gas_tariff_pricing::escalation::{Change, changes};

use crate::{Cell, Section};

/// A varied schedule beside the one that it came from.
pub fn changes_section(catalogue: &Catalogue, old: &Schedule, new: &Schedule) -> Section {
    let mut section = Section::new(format!("{} ({}) beside {}", new.title(), new.status.word(), old.title()));
    section.warnings = WarningKind::SourceNote.each(&new.notes);
    section.notes.clone_from(&new.source.derivation);
    let rows = changes(old, new, catalogue.reference()).into_iter().map(|change| {
        let Change { group, label, unit, old, new, percent } = change;
        let percent = percent.map_or(Cell::Empty, |percent| Cell::PercentChange(percent.0));
        vec![group.into(), label.into(), old.into(), new.into(), percent, unit.into()]
    });
    let (old_year, new_year) = (old.year().to_string(), new.year().to_string());
    section.rows(&["Tariff", "Charge", &old_year, &new_year, "Change", "Unit"], rows);
    section
}
