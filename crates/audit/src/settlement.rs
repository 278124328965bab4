//! What passes between an audit and the register of overcharges.

use std::collections::HashMap;

use gas_tariff_bills::output::RowStatus;
use gas_tariff_bills::sites::{key_of_name, site_name};
use gas_tariff_model::Error;
use gas_tariff_model::value::text::{count, listed};
use gas_tariff_model::value::{Date, Money};
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::diagnostics::WarningKind;
use gas_tariff_report::Section;
use gas_tariff_table::requests::Component;
use gas_tariff_table::{Role, Row, Run, Table};

use super::billed::{Adjustment, money_at};
use super::deadlines::Deadlines;
use super::error::AuditError;
use super::evidence::{CheckedAgainst, has_haulage};
use super::judge::Judge;
use super::verdict::Verdict;
use super::{Audited, InvoiceDates};
use crate::register::{Answer, Changes, Finding, InvoiceLine, Item, Register, Seen, State};

const MOST_NAMED: usize = 10;

/// The register's overcharges, by their sites.
#[derive(Default)]
pub(super) struct Watch {
    pub is_on: bool,
    pub digest: String,
    by_site: HashMap<u64, Vec<Item>>,
}

impl Watch {
    pub fn of(register: &Register) -> Self {
        let mut watch = Self { is_on: true, ..Self::default() };
        for item in register.items() {
            watch.by_site.entry(key_of_name(&item.site)).or_default().push(item.clone());
        }
        watch
    }

    pub fn items(&self, row: &Row<'_>) -> impl Iterator<Item = &Item> {
        self.is_on.then(|| self.by_site.get(&key_of_name(site_name(row)))).flatten().into_iter().flatten()
    }
}

fn records(against: CheckedAgainst) -> String {
    if against == CheckedAgainst::OwnFigures { String::new() } else { against.words().into() }
}

impl Judge<'_> {
    /// The row last read, as the register takes it.
    pub fn seen(&self, row: &Row<'_>, verdict: &Verdict) -> Seen {
        let (request, text) = (&self.reader.request, |role| row.text(role).to_owned());
        let charge = match Component::named(row.text(Role::Service)) {
            _ if !has_haulage(request) => listed(request.services.iter().map(|(name, _)| name), "and"),
            Component::Time => "fixed".into(),
            Component::Gas => "gas".into(),
            Component::Overrun => "overrun".into(),
            Component::Whole | Component::Other => String::new(),
        };
        let finding =
            verdict.overcharge().filter(|(_, over)| over.ex_gst > Money::ZERO).map(|(cause, _)| Finding {
                right_ex_gst: verdict.right.unwrap_or_default().ex_gst,
                checked_against: verdict.against.map_or(String::new(), records),
                code: cause.code,
                cause: cause.text.clone(),
                ..Finding::default()
            });
        let networks = self.checker.pricer.catalogue().networks();
        Seen {
            network: verdict.network.map_or(String::new(), |at| networks[at].id.clone()),
            site: site_name(row).into(),
            meter: text(Role::Meter),
            charge,
            line: InvoiceLine {
                invoice: text(Role::Invoice),
                transaction: text(Role::Transaction),
                date: row.date(Role::TransactionDate).ok().flatten(),
                period: request.period().ok(),
                ex_gst: verdict.billed.unwrap_or_default().ex_gst,
                right_ex_gst: verdict.alone.map(|(right, _)| right),
                checked_against: verdict.alone.map_or(String::new(), |(_, against)| records(against)),
                copy: 0,
                audit: self.audit.watch.digest.clone(),
                replaces: text(Role::OldTransaction),
            },
            is_rebill: Adjustment::of(row) == Ok(Adjustment::Rebill),
            old_invoice: text(Role::OldInvoice),
            is_over_in_gst: finding.is_none() && verdict.overcharge().is_some(),
            agrees: verdict.status() == RowStatus::Agrees,
            finding,
        }
    }

    /// The same, if the register has a use for it.
    pub(crate) fn seen_if_wanted(&self, row: &Row<'_>, verdict: &Verdict) -> Option<Seen> {
        let watch = &self.audit.watch;
        let has_amount = verdict.billed.is_some_and(|billed| billed.ex_gst != Money::ZERO);
        let is_wanted = watch.is_on
            && has_amount
            && (verdict.overcharge().is_some() || watch.items(row).next().is_some());
        is_wanted.then(|| self.seen(row, verdict))
    }
}

impl Audited {
    /// Adds this audit's overcharges to the register that it was run with, and settles those that this
    /// invoice cancels and bills again. The document then opens with what has changed.
    pub fn record_in(
        &mut self,
        register: &mut Register,
        catalogue: &Catalogue,
        dates: &InvoiceDates,
        today: Date,
    ) {
        let mut seen = std::mem::take(&mut self.seen);
        for Seen { network, line, finding, .. } in &mut seen {
            // A line is made no later than its invoice, so a deadline from its date is never too late.
            let Some((finding, invoiced)) = finding.as_mut().zip(dates.invoiced.or(line.date)) else {
                continue;
            };
            let deadlines = Deadlines::on(catalogue, network, invoiced, dates.received);
            finding.invoiced = dates.invoiced;
            finding.dispute_by = deadlines.and_then(|deadlines| deadlines.dispute);
            finding.claim_by = deadlines.map(|deadlines| deadlines.claim);
        }
        let changes = register.take(seen, today);
        self.opening = opening(register, &changes, today);
        self.bills_twice = changes.bills_twice;
        self.registered = changes.of_invoice;
    }

    /// The numbers in the register of this invoice's overcharges, once they have been recorded.
    pub fn registered(&self) -> &[u32] {
        &self.registered
    }
}

/// What is new, what is still open and what has been recovered.
fn opening(register: &Register, changes: &Changes, today: Date) -> Section {
    let (mut section, totals) = (Section::default(), register.totals());
    let is_new = |item: &&Item| changes.new.first().is_some_and(|&first| item.id >= first);
    let new: Money = register.items().iter().filter(is_new).map(Item::overcharge).sum();
    let sum =
        |amount: Money, all: usize| format!("{} ex GST on {}", amount.dollars(), count(all, "overcharge"));
    section.fact("New", sum(new, changes.new.len()));
    section.fact("Still open from before", sum(totals.open_ex_gst - new, totals.open - changes.new.len()));
    let now = (totals.recovered_ex_gst - changes.recovered_before).max(Money::ZERO);
    let (now, all) = (now.dollars(), totals.recovered_ex_gst.dollars());
    section.fact("Recovered", format!("{now} ex GST with this invoice, and {all} in all"));
    section
        .warnings
        .extend(register.deadline_warning(today).map(|text| WarningKind::ActionNeeded.says(text)));
    let twice = register.items().iter().filter(|item| item.uncredited().is_some());
    let ids = listed(twice.map(|item| item.id).take(MOST_NAMED), "and");
    if !ids.is_empty() {
        section.warn(
            WarningKind::ActionNeeded,
            format!(
                "These overcharges were billed again without being cancelled in full: {ids}. To dispute a \
             re-bill that has no cancellation, audit it with the earlier invoice."
            ),
        );
    }
    if changes.withdrawn > 0 {
        let all = count(changes.withdrawn, "overcharge");
        section.warn(
            WarningKind::ActionNeeded,
            format!("Taken out of the register, because their lines now agree: {all}."),
        );
    }
    if !changes.of_rebills.is_empty() {
        let ids = listed(changes.of_rebills.iter().take(MOST_NAMED), "and");
        section.warn(WarningKind::ActionNeeded, format!(
            "Some lines were billed again on a later invoice, which was audited first. They are not added \
             or disputed, because the register has their re-bills: {ids}."
        ));
    }
    if changes.only_gst > 0 {
        let lines = count(changes.only_gst, "line");
        section.warn(
            WarningKind::Incomplete,
            format!("The register excludes GST, so it leaves out {lines} where only the GST is too high."),
        );
    }
    if !changes.doubted.is_empty() {
        let ids = listed(changes.doubted.iter().take(MOST_NAMED), "and");
        section.warn(
            WarningKind::ActionNeeded,
            format!("These overcharges have been disputed, but their lines now agree: {ids}."),
        );
    }
    section
}

/// Takes into the register the distributor's answers to disputes, and says what they were.
///
/// # Errors
///
/// If the table is of another kind, or has a row that cannot be read. The register is then as it was.
pub fn read_answers(
    table: &mut Table<'_>,
    register: &mut Register,
    today: Date,
    run: &Run<'_>,
) -> Result<Section, Error> {
    let mapping = table.mapping();
    let agreed = mapping.position(Role::Agreed).filter(|_| mapping.has_any(&[Role::Transaction]));
    let (agreed, mut answers) = (agreed.ok_or(AuditError::NotAnAnswer)?, Vec::new());
    table.for_each_row(run, |row| {
        let answer = || {
            row.check()?;
            let agreed_ex_gst = money_at(row, agreed)?.ok_or(AuditError::NothingAgreed)?;
            Ok(Answer {
                date: row.date(Role::Resolved)?,
                agreed_ex_gst,
                comment: row.text(Role::DisputeComment).into(),
            })
        };
        let names = [site_name(row), row.text(Role::Invoice), row.text(Role::Transaction)].map(String::from);
        answers.push((names, answer().map_err(|error| row.locate(error))?));
        Ok(())
    })?;
    let (mut section, mut unknown) = (Section::new("The distributor's answers"), Vec::new());
    let [mut accepted, mut rejected] = [0_u32; 2];
    for (names, answer) in answers {
        match register.answer([&names[0], &names[1], &names[2]], answer, today) {
            Some(item) if item.state == State::Rejected => rejected += 1,
            Some(_) => accepted += 1,
            None => unknown.push(names[1..].join(" ")),
        }
    }
    section.fact("Accepted, in whole or in part", accepted);
    section.fact("Rejected", rejected);
    if !unknown.is_empty() {
        let (all, names) = (count(unknown.len(), "line"), listed(unknown.iter().take(MOST_NAMED), "and"));
        section.warn(
            WarningKind::Incomplete,
            format!("The register has no overcharge for {all}: {names}. Audit that invoice first."),
        );
    }
    section.note("An accepted dispute stays open until an audit finds its cancellation and re-bill.");
    Ok(section)
}
