//! The verdict on one invoice row.

use super::Audit;
use super::billed::{Adjustment, Billed};
use super::cause::{Case, Cause, Kind, Right};
use super::ledger::Relation;
use crate::billing::{Amounts, Pricer};
use crate::files::columns::{Layout, Row};
use crate::files::{RowReader, add_sentence, mirn};
use crate::tariff::GstBasis;
use crate::value::text::count;
use crate::value::{Exact, Money};
use crate::{Catalogue, Error, ErrorCode};

/// An invoice may round GST on each line or on its total, which can move a line's GST by a cent.
const GST_TOLERANCE: Money = Money::from_cents(1);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    Agrees,
    Differs,
    NotChecked,
    /// A charge and its cancellation, which come to nothing.
    Netted,
    NotACharge,
}

impl Status {
    pub const ALL: [Self; 5] =
        [Self::Agrees, Self::Differs, Self::NotChecked, Self::Netted, Self::NotACharge];

    pub fn word(self) -> &'static str {
        match self {
            Self::Agrees => "agrees",
            Self::Differs => "differs",
            Self::NotChecked => "not checked",
            Self::Netted => "netted off",
            Self::NotACharge => "not a charge",
        }
    }
}

pub(super) struct Verdict {
    pub status: Status,
    /// What the row adds to the invoice.
    pub billed: Option<Amounts>,
    /// What it should add, excluding GST.
    pub right: Option<Money>,
    /// Billed less right.
    pub difference: Option<Amounts>,
    pub cause: Option<Cause>,
    pub against: &'static str,
    pub notes: String,
    pub provisional: bool,
    pub network: Option<String>,
}

impl Verdict {
    fn settle(&mut self, status: Status, right: Amounts, cause: Option<Cause>) {
        let billed = self.billed.unwrap_or_default();
        let (ex_gst, inc_gst) = (billed.ex_gst - right.ex_gst, billed.inc_gst - right.inc_gst);
        self.difference = Some(Amounts { ex_gst, gst: inc_gst - ex_gst, inc_gst });
        (self.status, self.right, self.cause) = (status, Some(right.ex_gst), cause);
    }
}

pub(super) struct Judge<'a> {
    audit: &'a Audit,
    reader: RowReader<'a>,
    pricer: Pricer<'a>,
}

impl<'a> Judge<'a> {
    pub fn new(audit: &'a Audit, catalogue: &'a Catalogue, layout: &Layout) -> Self {
        Self {
            audit,
            reader: RowReader::new(catalogue, layout, &audit.defaults),
            pricer: Pricer::new(catalogue),
        }
    }

    pub fn judge(&mut self, row: &Row<'_>) -> Verdict {
        let (status, notes) = (Status::NotChecked, String::new());
        let mut verdict = Verdict {
            status,
            billed: None,
            right: None,
            difference: None,
            cause: None,
            against: "",
            notes,
            provisional: false,
            network: None,
        };
        if let Err(error) = self.decide(row, &mut verdict) {
            (verdict.status, verdict.against) = (Status::NotChecked, "");
            add_sentence(&mut verdict.notes, row.explain(&error));
        }
        verdict
    }

    fn decide(&mut self, row: &Row<'_>, verdict: &mut Verdict) -> Result<(), Error> {
        let (ledger, reference) = (&self.audit.ledger, self.pricer.catalogue().reference());
        let read = self.reader.read(row);
        verdict.notes.clone_from(&self.reader.notes);
        row.check_width()?;
        let billed = Billed::of(row, reference);
        if read.is_ok()
            && self.reader.is_first_read()
            && billed.as_ref().map_or_else(
                |error| error.code == ErrorCode::MissingField,
                |billed| billed.amounts.inc_gst == Money::ZERO,
            )
        {
            verdict.status = Status::NotACharge;
            add_sentence(&mut verdict.notes, "A meter's first read has no previous date.");
            return Ok(());
        }
        let billed = billed?;
        verdict.billed = Some(billed.amounts);
        let adjustment = Adjustment::of(row)?;
        if adjustment == Adjustment::Cancel {
            verdict.billed = Some(billed.as_credit());
        }

        verdict.against = "other invoice rows";
        let (status, right, cause) = match ledger.relation(row.number) {
            Relation::None => return read.and_then(|()| self.price(row, &billed, None, verdict)),
            Relation::Overlaps(other, days) => {
                return read.and_then(|()| self.price(row, &billed, Some((other, days.into())), verdict));
            }
            Relation::CancelsUnknown => {
                let message = "The transaction that this cancels is not in the files. Add the earlier invoice that has it.";
                return Err(Error::new(ErrorCode::MissingField, "old_transaction_id", message));
            }
            Relation::Credit => {
                let message = "This credit reverses no charge in the files. Add the earlier invoice that has it, or check it by hand.";
                return Err(Error::new(ErrorCode::MissingField, "old_transaction_id", message));
            }
            Relation::Shares(first) => return read.and_then(|()| self.share(row, &billed, first, verdict)),
            Relation::CancelledBy(other) => {
                add_sentence(&mut verdict.notes, format_args!("Cancelled by {}.", ledger.name(other)));
                (Status::Netted, billed.amounts, None)
            }
            Relation::Cancels(other) => {
                let (charged, credit) = (ledger.record(other).ex_gst(), billed.as_credit());
                if (charged + credit.ex_gst).abs() <= self.audit.tolerance.unwrap_or(Money::ZERO) {
                    add_sentence(&mut verdict.notes, format_args!("Cancels {}.", ledger.name(other)));
                    (Status::Netted, credit, None)
                } else {
                    let text = format!(
                        "Credits {} to cancel {}, which charged {}.",
                        credit.ex_gst.abs().dollars(),
                        ledger.name(other),
                        charged.dollars()
                    );
                    (
                        Status::Differs,
                        Amounts::from_total(-charged, GstBasis::Excluded, reference)?,
                        Some(Cause { kind: Kind::Cancellation, text }),
                    )
                }
            }
            Relation::CancelsAgain(other) => {
                let text = format!("Cancels {}, which is already cancelled.", ledger.name(other));
                (Status::Differs, Amounts::default(), Some(Cause { kind: Kind::Cancellation, text }))
            }
            Relation::Repeats(other) => {
                let text = match adjustment {
                    Adjustment::Rebill => {
                        format!("Duplicate: re-bills {}, which was never cancelled.", ledger.name(other))
                    }
                    _ => format!("Duplicate of {}: the same site and period.", ledger.name(other)),
                };
                // If the re-bill is the correction, it is the first charge that should have gone.
                let first =
                    Amounts::from_total(ledger.record(other).ex_gst(), GstBasis::Excluded, reference)?;
                let right = if adjustment == Adjustment::Rebill {
                    self.rebill(row, read, &billed, first, verdict)
                } else {
                    Amounts::default()
                };
                (Status::Differs, right, Some(Cause { kind: Kind::Duplicate, text }))
            }
        };
        verdict.settle(status, right, cause);
        Ok(())
    }

    /// Rows that each hold one charge of a period agree if their sum does. Otherwise any could be the wrong one.
    fn share(
        &mut self,
        row: &Row<'_>,
        billed: &Billed,
        first: u32,
        verdict: &mut Verdict,
    ) -> Result<(), Error> {
        let (ledger, reference) = (&self.audit.ledger, self.pricer.catalogue().reference());
        let together = ledger.shared_total(first);
        let amounts = Amounts::from_total(together, GstBasis::Excluded, reference)?;
        let sum = Billed {
            amounts,
            basis: GstBasis::Excluded,
            fixed: None,
            variable: None,
            parts: None,
            ..*billed
        };
        let result = self.price(row, &sum, None, verdict);
        let right = verdict.right.take().unwrap_or_default();
        (verdict.difference, verdict.cause) = (None, None);
        result?;
        let rows = format!(
            "This period's charges are on several rows from {}, and add up to {}",
            ledger.name(first),
            together.dollars()
        );
        if verdict.status == Status::Differs {
            let message = format!(
                "{rows} ex GST. This row's figures give {}. Put them on one row to find the cause.",
                right.dollars()
            );
            return Err(Error::new(ErrorCode::ConflictingFields, "row", message));
        }
        add_sentence(&mut verdict.notes, format_args!("{rows} ex GST, which is right."));
        verdict.settle(Status::Agrees, billed.amounts, None);
        Ok(())
    }

    /// What a re-bill should add when the charge that it replaces still stands.
    fn rebill(
        &mut self,
        row: &Row<'_>,
        read: Result<(), Error>,
        billed: &Billed,
        first: Amounts,
        verdict: &mut Verdict,
    ) -> Amounts {
        let priced = read.and_then(|()| self.price(row, billed, None, verdict)).ok().and(verdict.difference);
        let wrong = priced.filter(|_| verdict.status == Status::Differs).unwrap_or_default();
        let (ex_gst, gst) =
            (billed.amounts.ex_gst - wrong.ex_gst - first.ex_gst, billed.amounts.gst - wrong.gst - first.gst);
        Amounts { ex_gst, gst, inc_gst: ex_gst + gst }
    }

    fn price(
        &mut self,
        row: &Row<'_>,
        billed: &Billed,
        overlap: Option<(u32, u32)>,
        verdict: &mut Verdict,
    ) -> Result<(), Error> {
        let (evidence, invoiced) = (&self.audit.evidence, &self.reader.request);
        let applied = evidence.apply(mirn::site_key(row), invoiced)?;
        let right = Right::of(&mut self.pricer, &applied.requests, Some(&mut verdict.notes))?;
        verdict.against = match (applied.listed, applied.read) {
            (true, true) => "site list and own reads",
            (true, false) => "site list",
            (false, true) => "own reads",
            (false, false) => "invoice's own figures",
        };
        if evidence.has_sites && !applied.listed {
            add_sentence(&mut verdict.notes, "The site is not in your site list.");
        }
        if evidence.has_reads && !applied.read && right.gas_charged {
            add_sentence(&mut verdict.notes, "None of your reads covers exactly this period.");
        }
        if let Some(days) = billed.days.filter(|&days| days != right.days && right.haulage) {
            add_sentence(
                &mut verdict.notes,
                format_args!("The invoice says {}; its dates give {}.", count(days, "day"), right.days),
            );
        }
        verdict.provisional = right.provisional;
        verdict.network = applied.requests.first().map(|request| request.network.clone());

        // Rounding n charges one by one moves their sum by at most n/2 cents, and a change of GST basis by one more.
        let charges = right.charges.max(billed.parts.map_or(0, |(_, count)| count));
        let rounding = charges / 2 + u32::from(right.sums.by_basis().any(|(basis, _)| basis != billed.basis));
        let tolerance = self.audit.tolerance.unwrap_or(Money::from_cents(rounding.into()));
        let mut case = Case {
            pricer: &mut self.pricer,
            billed,
            invoiced,
            requests: &applied.requests,
            right: &right,
            tolerance,
        };
        let mut cause = (!case.explains(right.amounts)).then(|| case.find());
        if billed.gst_error.abs() > GST_TOLERANCE.max(self.audit.tolerance.unwrap_or_default()) {
            let text = format!(
                "The GST is {}, but on this total it is {}.",
                billed.amounts.gst.dollars(),
                (billed.amounts.gst - billed.gst_error).dollars()
            );
            cause = Some(Cause::joined(cause, Cause { kind: Kind::Gst, text }));
        }

        let mut amounts = right.amounts;
        if let Some((other, days)) = overlap {
            // The figures cannot show which row's gas is the right one, so only the daily charges are counted.
            let reference = self.pricer.catalogue().reference();
            let twice = Money::round(right.for_time * Exact::ratio(days, right.days))?;
            amounts = Amounts::from_total(amounts.ex_gst - twice, GstBasis::Excluded, reference)?;
            let (days, other) = (count(days, "day"), self.audit.ledger.name(other));
            let text = format!(
                "Overlaps {other} by {days}, so {} of daily charges is billed twice. Check the gas too.",
                twice.dollars()
            );
            cause = Some(cause.into_iter().fold(Cause { kind: Kind::Overlap, text }, |first, second| {
                Cause::joined(Some(first), second)
            }));
        }
        verdict.settle(if cause.is_some() { Status::Differs } else { Status::Agrees }, amounts, cause);
        Ok(())
    }
}
