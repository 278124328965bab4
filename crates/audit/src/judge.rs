//! Judges each row, by its own figures and by how it stands to the others.

use gas_tariff_bills::output::RowStatus;
use gas_tariff_bills::sites::SiteId;
use gas_tariff_model::value::text::{add_sentence, count};
use gas_tariff_model::value::words::yes_or_no;
use gas_tariff_model::value::{Exact, Money, names};
use gas_tariff_model::{Error, ErrorCode};
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::billing::{Amounts, Pricer};
use gas_tariff_pricing::catalogue::NoSchedule;
use gas_tariff_table::requests::{Component, RowReader};
use gas_tariff_table::{Mapping, Role, Row, mirn};

use super::Audit;
use super::billed::{Adjustment, Billed};
use super::cause::{Cause, CauseKind};
use super::check::{Check, Checker, Outcome};
use super::error::AuditError;
use super::evidence::{CheckedAgainst, has_haulage};
use super::ledger::Relation;
use super::reads::gas_of;
use super::verdict::{Verdict, less};

pub(super) struct Judge<'a> {
    pub audit: &'a Audit,
    pub reader: RowReader<'a>,
    pub checker: Checker<'a>,
    /// The verdict so far on the row in hand.
    pub verdict: Verdict,
}

/// Reads a row. Its meter readings count as its gas.
pub(super) fn read(reader: &mut RowReader<'_>, row: &Row<'_>, catalogue: &Catalogue) -> Result<(), Error> {
    reader.read(row)?;
    if let Some(gas) = gas_of(&reader.request, catalogue)? {
        reader.request.clear_gas();
        reader.request.gj = Some(gas);
    }
    Ok(())
}

impl<'a> Judge<'a> {
    pub fn new(audit: &'a Audit, catalogue: &'a Catalogue, mapping: &Mapping) -> Self {
        let reader = RowReader::new(catalogue, mapping, &audit.defaults);
        // A total gives only the least overrun. An invoice may bill more, or bill it on another row.
        let pricer = Pricer::with_daily_overruns_only(catalogue);
        let checker = Checker { audit, pricer, rates: Default::default() };
        Self { audit, reader, checker, verdict: Verdict::default() }
    }

    pub fn judge(&mut self, row: &Row<'_>) -> Verdict {
        if let Err(error) = self.decide(row) {
            self.verdict.against = None;
            self.verdict.lacks_rates = error.kind::<NoSchedule>().is_some();
            self.verdict.note(row.explain(&error));
        }
        self.verdict.network = self.network(row);
        std::mem::take(&mut self.verdict)
    }

    /// The site list overrules the row, as it does in pricing.
    fn network(&self, row: &Row<'_>) -> Option<usize> {
        let (evidence, catalogue) = (&self.audit.evidence, self.checker.pricer.catalogue());
        let listed =
            evidence.sites.is_given.then(|| evidence.sites.of(SiteId::of(row), &evidence.invoiced).last());
        let listed = listed.flatten().map_or("", |site| &site.entry.terms.network);
        let names = [listed, row.text(Role::Network), &self.audit.defaults.network];
        let network = catalogue.network(names.into_iter().find(|name| !name.is_empty())?).ok()?;
        catalogue.networks().iter().position(|one| one.id == network.id)
    }

    fn decide(&mut self, row: &Row<'_>) -> Result<(), Error> {
        // A row that only cancels or repeats another can be judged even if it cannot be priced.
        let catalogue = self.checker.pricer.catalogue();
        let readable = read(&mut self.reader, row, catalogue);
        // The market's code for a tariff means nothing without a network, which the site list may give.
        if row.mapping.is_market
            && self.reader.request.network.is_empty()
            && let Some(at) = self.network(row)
        {
            self.reader.request.network.clone_from(&catalogue.networks()[at].id);
            self.reader.read_tariff_code();
        }
        self.verdict.notes.clone_from(&self.reader.notes);
        row.check()?;
        let billed = Billed::of(row, catalogue.reference());
        let bills_nothing = match &billed {
            Ok(billed) => billed.amounts.inc_gst == Money::ZERO,
            Err(error) => error.code == ErrorCode::MissingField,
        };
        let ledger = &self.audit.ledger;
        let relation = ledger.relation(row.number);
        if bills_nothing && readable.is_ok() && self.reader.is_first_read() {
            self.verdict.status = Some(RowStatus::NotACharge);
            self.verdict.note("A meter's first read has no previous date.");
            return Ok(());
        } else if let Relation::Copy(other) = relation {
            self.verdict.status = Some(RowStatus::NotACharge);
            self.verdict.note(format_args!("This is {} again, from another file.", ledger.name(other)));
            return Ok(());
        }
        let billed = billed?;
        self.verdict.billed = Some(billed.amounts);
        let adjustment = Adjustment::of(row)?;
        if adjustment == Adjustment::Cancel {
            self.verdict.billed = Some(billed.as_credit());
        }

        self.verdict.against = Some(CheckedAgainst::OtherRows);
        match relation {
            Relation::CancelsUnknown | Relation::Credit => self.unmatched_credit(row, adjustment)?,
            Relation::CancelledBy(other) => {
                self.verdict.note(format_args!("Cancelled by {}.", ledger.name(other)));
                self.verdict.settle(RowStatus::Netted, billed.amounts);
            }
            Relation::Cancels(other) => {
                self.cancellation(&ledger.name(other), ledger.record(other).ex_gst())?
            }
            Relation::CancelsAgain(other) => {
                let text = format!("Cancels {}, which is already cancelled.", ledger.name(other));
                self.verdict.conflicts(Amounts::default(), CauseKind::Cancellation, text);
            }
            Relation::Repeats(other) if adjustment == Adjustment::Rebill => {
                // If the re-bill is the correction, it is the first charge that should have gone.
                let first = self.checker.add_gst(ledger.record(other).ex_gst())?;
                let right = match readable.and_then(|()| self.check(row, &billed)) {
                    Ok(Check { due, outcome: Outcome::Differs(_), .. }) => due,
                    _ => billed.amounts,
                };
                let text = format!("Duplicate: re-bills {}, which was never cancelled.", ledger.name(other));
                self.verdict.conflicts(less(right, first), CauseKind::Duplicate, text);
            }
            Relation::Repeats(other) => self.duplicate(other),
            Relation::MayRepeat(other) => {
                return Err(AuditError::MayRepeat { other: ledger.name(other) }.into());
            }
            _ if self.is_not_ours(row) => {
                let cause = Cause::new(CauseKind::NotOurs, "The site is not in our list of sites.");
                self.verdict.differs(Amounts::default(), cause);
                self.verdict.against = Some(CheckedAgainst::SiteList);
            }
            Relation::Overlaps { other, days } => {
                let check = readable.and_then(|()| self.check(row, &billed))?;
                self.overlap(row, check, other, days.into())?;
            }
            Relation::Shares(first) => readable.and_then(|()| self.share(row, &billed, first))?,
            Relation::None | Relation::Copy(_) => readable.and_then(|()| self.alone(row, &billed))?,
        }
        Ok(())
    }

    /// A list may have only some of a retailer's sites, unless the user says that it has them all.
    fn is_not_ours(&mut self, row: &Row<'_>) -> bool {
        let evidence = &self.audit.evidence;
        if !evidence.sites.is_given {
            return false;
        }
        let ids = SiteId::of(row);
        self.verdict.is_unlisted =
            evidence.sites.of(ids, &evidence.invoiced).is_empty() && evidence.sites.bad.check(ids).is_ok();
        let is_sure = evidence.sites.is_by_mirn && ids.mirn != 0 && mirn::doubt(row).is_none();
        self.verdict.is_unlisted && self.audit.lists_all_sites && is_sure && has_haulage(&self.reader.request)
    }

    pub fn duplicate(&mut self, other: u32) {
        let text = format!("Duplicate of {}: the same site and period.", self.audit.ledger.name(other));
        self.verdict.conflicts(Amounts::default(), CauseKind::Duplicate, text);
    }

    /// A row that no other bears on.
    pub fn alone(&mut self, row: &Row<'_>, billed: &Billed) -> Result<(), Error> {
        if Component::named(row.text(Role::Service)) == Component::Overrun {
            return self.overrun(row, billed);
        }
        let check = self.check(row, billed)?;
        self.take(row, check)
    }

    pub fn take(&mut self, row: &Row<'_>, Check { due, outcome, right, .. }: Check) -> Result<(), Error> {
        let is_after_hours =
            || row.text(Role::AfterHours) == "1" || yes_or_no(row.text(Role::AfterHours)) == Some(true);
        match outcome {
            Outcome::Agrees => self.verdict.settle(RowStatus::Agrees, due),
            Outcome::Differs(_) if !right.haulage && is_after_hours() => {
                let by = self.verdict.billed.unwrap_or_default().ex_gst - due.ex_gst;
                self.verdict.alone = None;
                return Err(AuditError::Explicable { by, why: "that figure is for normal hours" }.into());
            }
            Outcome::Differs(cause) => {
                self.verdict.differs(due, Cause { code: market_code(row, &cause), ..cause })
            }
            Outcome::Unsure(why) => return Err(why),
        }
        Ok(())
    }

    /// A row that charges only for overruns.
    fn overrun(&mut self, row: &Row<'_>, billed: &Billed) -> Result<(), Error> {
        let check = self.check(row, billed).map_err(|_| AuditError::OverrunAlone)?;
        self.verdict.alone = None;
        let right =
            self.checker.add_gst(Money::round(check.right.for_overruns.ok_or(AuditError::OverrunAlone)?)?)?;
        if billed.is(right, check.tolerance) {
            self.verdict.settle(RowStatus::Agrees, right);
        } else {
            let text = format!("Our daily reads give overruns of {}.", right.ex_gst.dollars());
            self.verdict.differs(right, Cause::new(CauseKind::Gas, text));
        }
        Ok(())
    }

    /// A credit whose charge is in none of the files may be for an overcharge in the register.
    fn unmatched_credit(&mut self, row: &Row<'_>, adjustment: Adjustment) -> Result<(), Error> {
        let credit = self.verdict.billed.unwrap_or_default();
        let seen = self.seen(row, &self.verdict);
        let found =
            self.audit.watch.items(row).find_map(|item| Some((item, item.charge_credited_by(&seen)?)));
        match (found, adjustment) {
            (Some((item, charged)), Adjustment::Cancel)
                if -credit.ex_gst != item.overcharge() || charged == item.overcharge() =>
            {
                self.cancellation(&format!("overcharge {} of the register", item.id), charged)?;
            }
            (Some((item, _)), _) => {
                self.verdict.note(format_args!("A credit for overcharge {} of the register.", item.id));
                self.verdict.settle(RowStatus::Netted, credit);
            }
            (None, Adjustment::Cancel) => return Err(AuditError::CancelsUnknown.into()),
            (None, _) => return Err(AuditError::UnmatchedCredit.into()),
        }
        Ok(())
    }

    fn cancellation(&mut self, other: &str, charged: Money) -> Result<(), Error> {
        let credit = self.verdict.billed.unwrap_or_default();
        if (charged + credit.ex_gst).abs() <= self.audit.tolerance.unwrap_or(Money::ZERO) {
            self.verdict.note(format_args!("Cancels {other}."));
            self.verdict.settle(RowStatus::Netted, credit);
        } else {
            let credited = credit.ex_gst.abs().dollars();
            let text = format!("Credits {credited} to cancel {other}, which charged {}.", charged.dollars());
            self.verdict.conflicts(self.checker.add_gst(-charged)?, CauseKind::Cancellation, text);
        }
        Ok(())
    }

    /// The figures cannot show which row's gas is the right one, so only the daily charges are counted,
    /// at their average over the row's period.
    fn overlap(&mut self, row: &Row<'_>, check: Check, other: u32, days: u32) -> Result<(), Error> {
        if matches!(check.outcome, Outcome::Unsure(_)) || check.right.days < days || check.right.is_estimated
        {
            return self.take(row, check);
        }
        let twice = Money::round(check.right.for_time * Exact::ratio(days, check.right.days))?;
        let (right, other) = (self.checker.add_gst(check.due.ex_gst - twice)?, self.audit.ledger.name(other));
        if self.verdict.billed.is_some_and(|billed| billed.ex_gst - right.ex_gst <= check.tolerance) {
            self.verdict
                .note(format_args!("Its dates overlap {other}, but those days are not charged twice."));
            return self.take(row, check);
        }
        let mut text = format!(
            "Overlaps {other} by {}, so {} of daily charges is billed twice. Check the gas too.",
            count(days, "day"),
            twice.dollars()
        );
        if let Outcome::Differs(cause) = check.outcome {
            add_sentence(&mut text, cause.text);
        }
        self.verdict.conflicts(right, CauseKind::Overlap, text);
        Ok(())
    }

    /// Checks the row last read.
    fn check(&mut self, row: &Row<'_>, billed: &Billed) -> Result<Check, Error> {
        let check = self.checker.check(SiteId::of(row), &self.reader.request, billed)?;
        self.learn(&check);
        self.verdict.alone = match check.outcome {
            Outcome::Agrees => Some((billed.amounts.ex_gst, check.corrected.against)),
            Outcome::Differs(_) => Some((check.due.ex_gst, check.corrected.against)),
            Outcome::Unsure(_) => None,
        };
        Ok(check)
    }

    /// Takes into the verdict what a check rested on.
    pub fn learn(&mut self, check: &Check) {
        let verdict = &mut self.verdict;
        verdict.against = Some(check.corrected.against);
        (verdict.provisional, verdict.is_borrowed) = (check.right.provisional, check.right.is_borrowed);
        verdict.follows = check.follows;
        if !check.notes.is_empty() {
            verdict.note(&check.notes);
        }
    }
}

/// The market has a code for each of its own columns of charges.
fn market_code(row: &Row<'_>, cause: &Cause) -> &'static str {
    const CODES: [(CauseKind, &str, &str); 4] = [
        (CauseKind::Variable, "Variable_Peak", "NFP"),
        (CauseKind::Variable, "Variable_Off_Peak", "NDFO"),
        (CauseKind::Variable, "Variable_Charge_1", "VC1"),
        (CauseKind::Fixed, "Fixed_Charge_1", "FC1"),
    ];
    let is_charged = |header: &str| {
        let at = row.mapping.columns.iter().position(|column| names::same(&column.name, header));
        at.is_some_and(|at| {
            row.number_at(at).is_ok_and(|amount| amount.is_some_and(|amount| !amount.is_zero()))
        })
    };
    let mut codes = CODES.iter().filter(|&&(kind, header, _)| kind == cause.kind && is_charged(header));
    match (codes.next(), codes.next()) {
        (Some((.., code)), None) => code,
        _ => cause.code,
    }
}
