//! The sections of an audit's report on other people's sites, on deadlines and on what was checked.

use gas_tariff_model::value::Money;
use gas_tariff_model::value::text::count;
use gas_tariff_pricing::Catalogue;
use gas_tariff_report::Section;
use gas_tariff_table::{Mapping, Role};

use super::Audited;
use crate::cause::CauseKind;
use crate::deadlines::Stakes;
use crate::ledger::Turnover;
use crate::tally::{Group, Sum};
use crate::{Audit, deadlines};

impl Audited {
    pub(super) fn not_ours(&self) -> Option<Section> {
        let mut section = Section::new("Charges for sites that are not ours");
        let of = |kind| self.tally.of(Group::OverchargedBy(kind));
        let unlisted = self.tally.of(Group::Unlisted);
        for (name, Sum { rows, amounts }) in [
            ("Not in the site list", unlisted),
            ("Lost before the period", of(CauseKind::LostBefore)),
            ("Lost during the period", of(CauseKind::LostDuring)),
        ] {
            if rows > 0 {
                section.fact(name, format!("{} ex GST on {}", amounts.ex_gst.dollars(), count(rows, "row")));
            }
        }
        if unlisted.rows > of(CauseKind::NotOurs).rows {
            section.note(
                "A site that is not listed is disputed only if you say that the list has all your sites, \
                 and both files have MIRNs.",
            );
        }
        (!section.facts.is_empty()).then_some(section)
    }

    /// A section for each network that the invoice has rows of.
    pub(super) fn deadlines(&self, catalogue: &Catalogue) -> Vec<Section> {
        let network_of = |(group, sum): (&Group, &Sum)| match *group {
            Group::Network(at) => Some((at, sum.amounts.inc_gst)),
            _ => None,
        };
        let mut networks: Vec<_> = self.tally.sums.iter().filter_map(network_of).collect();
        networks.retain(|&(at, billed)| at.is_some() || billed != Money::ZERO);
        let section = |&(at, billed): &(Option<usize>, Money)| {
            let network = at.map(|at| &catalogue.networks()[at]);
            let id = network.map_or("", |network| &network.id);
            // An invoice without dates is taken to be for one month.
            let Turnover { billed: all, months, invoices, .. } = &self.turnover;
            let months = if months.is_empty() { *invoices } else { months.len() };
            let stakes = Stakes {
                billed,
                overcharged: self.tally.of(Group::OverchargedOn(at)).amounts.inc_gst,
                history: (all.get(&at).copied().unwrap_or(billed), months as u32),
            };
            let mut section = deadlines::section(catalogue, id, &self.dates, &stakes)?;
            if networks.len() > 1 {
                section.title +=
                    &format!(": {}", network.map_or("rows with no network", |network| &network.name));
            }
            Some(section)
        };
        networks.iter().filter_map(section).collect()
    }
}

pub(super) fn scope(audit: &Audit, mapping: &Mapping, has_register: bool) -> Section {
    let mut scope =
        Section { title: "Assumptions: what the rows were checked against".into(), ..Section::assumptions() };
    let earlier = audit.ledger.turnover.invoices - 1;
    if !audit.evidence.sites.is_given {
        scope.note("Without a site list, each row's tariff, zone, MDQ and MHQ are taken on trust.");
    }
    if !audit.evidence.reads.is_given {
        scope.note("Without your own meter reads, each row's gas is taken on trust.");
    }
    if earlier == 0 && !has_register {
        scope.note("Without a register or earlier invoices, only repeats within this invoice are found.");
    }
    if !mapping.has_any(&[Role::Mirn, Role::Site]) {
        scope.note("The invoice has no MIRN or site column, so overlapping periods cannot be found.");
    }
    if earlier > 0 {
        let invoices = count(earlier, "earlier invoice");
        scope.note(format!("Repeats and cancellations are also checked against {invoices}."));
    }
    match audit.tolerance {
        Some(tolerance) => scope.note(format!("A row agrees if it is within {}.", tolerance.dollars())),
        None => {
            scope
                .note("A row agrees if rounding each of its charges to the cent can explain the difference.");
        }
    }
    scope
}
