//! The verdict on one invoice row.

use super::Audit;
use super::billed::{Adjustment, Billed, Itemised, with_gst};
use super::cause::{Cause, Kind};
use super::error::AuditError;
use super::evidence::{CheckedAgainst, Corrected};
use super::ledger::Relation;
use super::mistakes::Case;
use super::right::Right;
use crate::billing::{Amounts, Pricer};
use crate::catalogue::NoSchedule;
use crate::files::columns::{Layout, Row};
use crate::files::output::RowStatus;
use crate::files::{RowReader, add_sentence, mirn};
use crate::tariff::GstBasis;
use crate::value::text::count;
use crate::value::{Exact, Money};
use crate::{Catalogue, Error, ErrorCode};

/// An invoice may round GST on each line or on its total, which can move a line's GST by a cent.
const GST_TOLERANCE: Money = Money::from_cents(1);

#[derive(Default)]
pub(super) struct Verdict {
    /// Absent if the row could not be checked.
    status: Option<RowStatus>,
    /// What the row adds to the invoice.
    pub billed: Option<Amounts>,
    /// What it should add.
    pub right: Option<Amounts>,
    /// Only a row that differs has one.
    pub cause: Option<Cause>,
    pub against: Option<CheckedAgainst>,
    pub notes: String,
    pub provisional: bool,
    pub is_borrowed: bool,
    /// True if it was not checked because no schedule covers its dates.
    pub lacks_rates: bool,
    pub network: Option<String>,
}

impl Verdict {
    pub fn status(&self) -> RowStatus {
        self.status.unwrap_or(RowStatus::NotChecked)
    }

    /// Billed less right.
    pub fn difference(&self) -> Option<Amounts> {
        Some(less(self.billed?, self.right?))
    }

    fn settle(&mut self, status: RowStatus, right: Amounts) {
        self.status = Some(status);
        self.right = Some(right);
    }

    fn note(&mut self, sentence: impl std::fmt::Display) {
        add_sentence(&mut self.notes, sentence);
    }
}

fn less(amounts: Amounts, other: Amounts) -> Amounts {
    with_gst(amounts.ex_gst - other.ex_gst, amounts.gst - other.gst)
}

pub(super) struct Judge<'a> {
    audit: &'a Audit,
    reader: RowReader<'a>,
    pricer: Pricer<'a>,
    /// The verdict so far on the row in hand.
    verdict: Verdict,
}

/// A row's right figures, and why its own differ if they do.
struct Check {
    right: Right,
    cause: Option<Cause>,
}

impl<'a> Judge<'a> {
    pub fn new(audit: &'a Audit, catalogue: &'a Catalogue, layout: &Layout) -> Self {
        let reader = RowReader::new(catalogue, layout, &audit.defaults);
        Self { audit, reader, pricer: Pricer::new(catalogue), verdict: Verdict::default() }
    }

    pub fn judge(&mut self, row: &Row<'_>) -> Verdict {
        if let Err(error) = self.decide(row) {
            self.verdict.against = None;
            self.verdict.lacks_rates = error.kind::<NoSchedule>().is_some();
            self.verdict.note(row.explain(&error));
        }
        std::mem::take(&mut self.verdict)
    }

    fn decide(&mut self, row: &Row<'_>) -> Result<(), Error> {
        // A row that only cancels or repeats another can be judged even if it cannot be priced.
        let readable = self.reader.read(row);
        self.verdict.notes.clone_from(&self.reader.notes);
        row.check_width()?;
        let billed = Billed::of(row, self.pricer.catalogue().reference());
        let bills_nothing = match &billed {
            Ok(billed) => billed.amounts.inc_gst == Money::ZERO,
            Err(error) => error.code == ErrorCode::MissingField,
        };
        if bills_nothing && readable.is_ok() && self.reader.is_first_read() {
            self.verdict.status = Some(RowStatus::NotACharge);
            self.verdict.note("A meter's first read has no previous date.");
            return Ok(());
        }
        let billed = billed?;
        self.verdict.billed = Some(billed.amounts);
        let adjustment = Adjustment::of(row)?;
        if adjustment == Adjustment::Cancel {
            self.verdict.billed = Some(billed.as_credit());
        }

        self.verdict.against = Some(CheckedAgainst::OtherRows);
        let ledger = &self.audit.ledger;
        match ledger.relation(row.number) {
            Relation::None => {
                let Check { right, cause } = readable.and_then(|()| self.check(row, &billed))?;
                match cause {
                    Some(cause) => self.differs(right.amounts, cause.kind, cause.text),
                    None => self.verdict.settle(RowStatus::Agrees, right.amounts),
                }
            }
            Relation::Overlaps { other, days } => {
                let check = readable.and_then(|()| self.check(row, &billed))?;
                self.overlap(check, other, days.into())?;
            }
            Relation::Shares(first) => readable.and_then(|()| self.share(row, &billed, first))?,
            Relation::CancelsUnknown => return Err(AuditError::CancelsUnknown.into()),
            Relation::Credit => return Err(AuditError::UnmatchedCredit.into()),
            Relation::CancelledBy(other) => {
                self.verdict.note(format_args!("Cancelled by {}.", ledger.name(other)));
                self.verdict.settle(RowStatus::Netted, billed.amounts);
            }
            Relation::Cancels(other) => self.cancellation(billed.as_credit(), other)?,
            Relation::CancelsAgain(other) => {
                let text = format!("Cancels {}, which is already cancelled.", ledger.name(other));
                self.differs(Amounts::default(), Kind::Cancellation, text);
            }
            Relation::Repeats(other) if adjustment == Adjustment::Rebill => {
                // If the re-bill is the correction, it is the first charge that should have gone.
                let first = self.add_gst(ledger.record(other).ex_gst())?;
                let right = match readable.and_then(|()| self.check(row, &billed)) {
                    Ok(Check { right, cause: Some(_) }) => right.amounts,
                    _ => billed.amounts,
                };
                let text = format!("Duplicate: re-bills {}, which was never cancelled.", ledger.name(other));
                self.differs(less(right, first), Kind::Duplicate, text);
            }
            Relation::Repeats(other) => {
                let text = format!("Duplicate of {}: the same site and period.", ledger.name(other));
                self.differs(Amounts::default(), Kind::Duplicate, text);
            }
        }
        Ok(())
    }

    fn differs(&mut self, right: Amounts, kind: Kind, text: String) {
        self.verdict.settle(RowStatus::Differs, right);
        self.verdict.cause = Some(Cause { kind, text });
    }

    fn add_gst(&self, ex_gst: Money) -> Result<Amounts, Error> {
        Ok(Amounts::from_total(ex_gst, GstBasis::Excluded, self.pricer.catalogue().reference())?)
    }

    fn cancellation(&mut self, credit: Amounts, other: u32) -> Result<(), Error> {
        let charged = self.audit.ledger.record(other).ex_gst();
        let other = self.audit.ledger.name(other);
        if (charged + credit.ex_gst).abs() <= self.audit.tolerance.unwrap_or(Money::ZERO) {
            self.verdict.note(format_args!("Cancels {other}."));
            self.verdict.settle(RowStatus::Netted, credit);
        } else {
            let credited = credit.ex_gst.abs().dollars();
            let text = format!("Credits {credited} to cancel {other}, which charged {}.", charged.dollars());
            self.differs(self.add_gst(-charged)?, Kind::Cancellation, text);
        }
        Ok(())
    }

    /// The figures cannot show which row's gas is the right one, so only the daily charges are counted,
    /// at their average over the row's period.
    fn overlap(&mut self, Check { right, cause }: Check, other: u32, days: u32) -> Result<(), Error> {
        let twice = Money::round(right.for_time * Exact::ratio(days, right.days))?;
        let mut text = format!(
            "Overlaps {} by {}, so {} of daily charges is billed twice. Check the gas too.",
            self.audit.ledger.name(other),
            count(days, "day"),
            twice.dollars()
        );
        if let Some(cause) = cause {
            add_sentence(&mut text, cause.text);
        }
        self.differs(self.add_gst(right.amounts.ex_gst - twice)?, Kind::Overlap, text);
        Ok(())
    }

    /// Rows that each hold one charge of a period agree if their sum does. Otherwise any could be wrong.
    fn share(&mut self, row: &Row<'_>, billed: &Billed, first: u32) -> Result<(), Error> {
        let total = self.audit.ledger.shared_total(first);
        let amounts = self.add_gst(total)?;
        let sum = Billed { amounts, basis: GstBasis::Excluded, itemised: Itemised::default(), ..*billed };
        let check = self.check(row, &sum)?;
        let rows = format!(
            "This period's charges are on several rows from {}, and add up to {} ex GST",
            self.audit.ledger.name(first),
            total.dollars()
        );
        if check.cause.is_some() {
            return Err(AuditError::SharedRowsDiffer { rows, right: check.right.amounts.ex_gst }.into());
        }
        self.verdict.note(format_args!("{rows}, which is right."));
        self.verdict.settle(RowStatus::Agrees, billed.amounts);
        Ok(())
    }

    /// Prices the row last read, as the evidence corrects it, and compares that with `billed`.
    fn check(&mut self, row: &Row<'_>, billed: &Billed) -> Result<Check, Error> {
        let Self { audit, reader, pricer, verdict } = self;
        let invoiced = &reader.request;
        let Corrected { ref portions, against } = audit.evidence.correct(mirn::site_key(row), invoiced)?;
        let right = Right::of(pricer, portions, &mut verdict.notes)?;
        verdict.against = Some(against);
        verdict.provisional = right.provisional;
        verdict.is_borrowed = right.is_borrowed;
        verdict.network = portions.first().map(|portion| portion.request.network.clone());
        if audit.evidence.has_sites && matches!(against, CheckedAgainst::OwnFigures | CheckedAgainst::Reads) {
            verdict.note("The site is not in your site list.");
        }
        let is_unread = matches!(against, CheckedAgainst::OwnFigures | CheckedAgainst::SiteList);
        if audit.evidence.has_reads && is_unread && right.charges_for_gas() {
            verdict.note("None of your reads covers exactly this period.");
        }
        if let Some(days) = billed.days
            && days != right.days
            && right.haulage
        {
            verdict.note(format!("The invoice says {}; its dates give {}.", count(days, "day"), right.days));
        }

        let tolerance = audit.tolerance.unwrap_or(rounding(billed, &right));
        let reference = pricer.catalogue().reference();
        let mut cause =
            Case { pricer, reference, billed, invoiced, portions, right: &right, tolerance }.cause();
        if billed.gst_error.abs() > GST_TOLERANCE.max(audit.tolerance.unwrap_or(Money::ZERO)) {
            let stated = billed.amounts.gst;
            let due = stated - billed.gst_error;
            let text = format!("The GST is {}, but on this total it is {}.", stated.dollars(), due.dollars());
            add_sentence(&mut cause.get_or_insert(Cause::new(Kind::Gst, "")).text, text);
        }
        Ok(Check { right, cause })
    }
}

/// Rounding n charges one by one moves their sum by at most n/2 cents, and a change of GST basis by one more.
fn rounding(billed: &Billed, right: &Right) -> Money {
    let changes_basis = right.sums.by_basis().any(|(basis, _)| basis != billed.basis);
    let cents = right.charges.max(billed.itemised.count) / 2 + u32::from(changes_basis);
    Money::from_cents(cents.into())
}
