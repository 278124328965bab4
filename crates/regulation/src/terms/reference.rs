//! The terms of one arrangement: finding them, and listing them.

use std::sync::LazyLock;

use gas_tariff_model::Error;
use gas_tariff_model::tariff::{AccessArrangement, Network, Rulebook};
use gas_tariff_model::value::text::{capitalised, listed};
use gas_tariff_model::value::{Date, Period};
use gas_tariff_pricing::Catalogue;
use gas_tariff_report::{Cell, Document, Section};

use super::error::TermsError;

static RULEBOOKS: LazyLock<Vec<Rulebook>> = LazyLock::new(gas_tariff_data::terms);

/// An access arrangement whose terms are on record.
#[derive(Debug, Clone, Copy)]
pub struct Terms<'a> {
    pub(super) arrangement: &'a AccessArrangement,
    pub(super) rulebook: &'static Rulebook,
}

impl<'a> Terms<'a> {
    /// All the terms in `tariffs/terms/`. A network's earlier ones come first.
    pub fn all(catalogue: &'a Catalogue) -> impl Iterator<Item = Self> {
        RULEBOOKS.iter().filter_map(|rulebook| {
            let arrangement = catalogue.arrangements().iter().find(|one| rulebook.is_of(one))?;
            Some(Self { arrangement, rulebook })
        })
    }

    /// The terms of one network.
    pub fn of(catalogue: &'a Catalogue, network: &Network) -> impl Iterator<Item = Self> {
        Self::all(catalogue).filter(|terms| terms.network() == network.id)
    }

    /// A network's terms that were in force on a day, or else the nearest.
    pub fn near(catalogue: &'a Catalogue, network: &Network, day: Date) -> Result<Self, Error> {
        let nearest = Self::of(catalogue, network).min_by_key(|terms| terms.period().days_from(day));
        nearest.ok_or_else(|| TermsError::NoTerms { network: network.name.clone() }.into())
    }

    /// A network's last terms.
    pub fn latest(catalogue: &'a Catalogue, network: &Network) -> Result<Self, Error> {
        let last = Self::of(catalogue, network).last();
        last.ok_or_else(|| TermsError::NoTerms { network: network.name.clone() }.into())
    }

    /// As in "Allgas 2011-16".
    pub fn name(self) -> &'static str {
        &self.rulebook.name
    }

    /// The title of the document that its clauses are in.
    pub fn title(self) -> &'a str {
        &self.arrangement.title
    }

    /// The network's id.
    pub fn network(self) -> &'static str {
        &self.rulebook.network
    }

    /// The days that they governed.
    pub fn period(self) -> Period {
        self.arrangement.period()
    }

    /// Every rule on record, with its clause.
    pub fn document(self, catalogue: &Catalogue) -> Document {
        let book = self.rulebook;
        let mut sections = Vec::new();
        for rule in &book.rules {
            let notes = vec![rule.text.clone(), format!("Source: {}.", rule.clause)];
            sections.push(Section { notes, ..Section::new(&rule.name) });
        }

        let mut times = Section::new("Time limits");
        let mut rows = Vec::new();
        for event in &book.events {
            for deadline in &event.follows {
                let limit = format!("{}: {}", deadline.what, event.limit(deadline));
                rows.push(vec![Cell::from(&event.name), limit.into(), capitalised(&deadline.clause).into()]);
            }
        }
        times.rows(&["Event", "Limit", "Clause"], rows);

        let mut events = Section::new("Pass-through events");
        let kinds = listed(book.pass_throughs.kinds.iter().map(|kind| kind.to_lowercase()), "and");
        events.note(format!("These kinds qualify ({}): {kinds}.", book.pass_throughs.clause));
        events.note(format!(
            "An event must cost at least {}% of the year's revenue by itself.",
            self.arrangement.controls.materiality_percent
        ));

        sections.extend([events, times]);
        if let Some(curtailment) = &book.curtailment {
            let mut section = Section::new("Curtailment order");
            let rows = (1_u32..)
                .zip(&curtailment.order)
                .map(|(place, rank)| vec![place.into(), Cell::from(&rank.name)]);
            section.rows(&["Rank", "Sites"], rows);
            section.note(format!("Source: {}.", curtailment.clause));
            sections.push(section);
        }
        if let (Some(receipts), Ok(network)) = (&book.receipt_points, catalogue.network(&book.network)) {
            let mut section = Section::new("Receipt points");
            let points = receipts.points.iter();
            let rows =
                points.map(|point| vec![Cell::from(&point.name), network.zone_name(&point.zone).into()]);
            section.rows(&["Receipt point", "Zone"], rows);
            section.note(format!("Source: {}.", receipts.clause));
            sections.push(section);
        }
        Document::new(sections)
    }
}
