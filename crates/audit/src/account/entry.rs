//! A line in its account, and its share of the account's balance.

use std::borrow::Cow;

use gas_tariff_bills::output::RowStatus;
use gas_tariff_model::value::{Money, Period};
use gas_tariff_table::Mapping;

use crate::cause::{Cause, CauseKind};
use crate::evidence::CheckedAgainst;
use crate::history::Spot;
use crate::line::Line;

/// Where a line comes from.
#[derive(Clone, Copy)]
pub(crate) enum Source<'a> {
    Register,
    /// The register, but one of the invoices has it again.
    Replaced,
    /// Which of the earlier invoices, from 1, and its row.
    Earlier(usize, &'a Mapping, u32),
    /// A row of the invoice being audited.
    Own(&'a Mapping, u32),
}

/// Whether a line counts towards its account.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Standing {
    Counts,
    /// Another line reverses or replaces it.
    Netted,
    /// It is the same line as another, or an older version of one.
    Copy,
}

/// What its account makes of a line.
#[derive(Debug, Clone)]
pub(crate) struct Share {
    pub standing: Standing,
    /// What it adds to the invoice, excluding GST.
    pub amount: Money,
    /// How much of that is too much. For a credit, a negative amount is what no charge accounts for.
    pub over: Money,
    pub cause: Option<Cause>,
    pub against: CheckedAgainst,
    /// Whether it cannot be judged. The note says why, or else its own check does.
    pub is_in_doubt: bool,
    pub note: Cow<'static, str>,
}

impl Share {
    pub fn status(&self) -> RowStatus {
        match self.standing {
            Standing::Copy => RowStatus::NotACharge,
            Standing::Netted => RowStatus::Netted,
            _ if self.is_in_doubt => RowStatus::NotChecked,
            _ if self.cause.is_some() => RowStatus::Differs,
            _ if self.amount < Money::ZERO => RowStatus::Netted,
            _ => RowStatus::Agrees,
        }
    }
}

pub(crate) struct Entry<'a> {
    pub line: Line<'a>,
    pub spot: Spot,
    pub source: Source<'a>,
    /// Its subject and its days, or those of the line that it names.
    pub subject: u64,
    pub days: Option<Period>,
    /// Its position among its site's lines, in the order billed.
    pub order: usize,
    /// The number of its account at its site.
    pub account: usize,
    /// Whether its own check is all there is to say.
    pub is_alone: bool,
    /// Whether a credit or an undercharge has reduced its overcharge.
    pub is_credited: bool,
    pub share: Share,
}

impl<'a> Entry<'a> {
    pub fn new(line: Line<'a>, spot: Spot, source: Source<'a>) -> Self {
        let (subject, days, share) = (line.subject(), line.days, Self::own_share(&line));
        Self {
            line,
            spot,
            source,
            subject,
            days,
            order: 0,
            account: 0,
            is_alone: true,
            is_credited: false,
            share,
        }
    }

    /// What a line's own check makes of it.
    pub fn own_share(line: &Line<'_>) -> Share {
        let (check, is_charge) = (&line.check, !line.is_credit());
        Share {
            standing: Standing::Counts,
            amount: line.amount,
            over: if is_charge {
                check.over.filter(|_| check.is_proved).unwrap_or_default()
            } else {
                line.amount
            },
            cause: check.cause.clone().filter(|_| is_charge),
            against: if is_charge { check.against } else { CheckedAgainst::OtherRows },
            is_in_doubt: is_charge && !check.is_proved,
            note: Cow::Borrowed(""),
        }
    }

    pub fn counts(&self) -> bool {
        self.share.standing == Standing::Counts
    }

    pub fn is_copy(&self) -> bool {
        self.share.standing == Standing::Copy
    }

    pub fn is_charge(&self) -> bool {
        self.counts() && !self.line.is_credit()
    }

    pub fn is_credit(&self) -> bool {
        self.counts() && self.line.is_credit()
    }

    pub fn is_given(&self) -> bool {
        matches!(self.source, Source::Own(..) | Source::Earlier(..))
    }

    /// Its overcharge, if that is proved. An amount of zero means that only its GST is too high.
    pub fn overcharge(&self) -> Option<(&Cause, Money)> {
        let Share { over, cause, .. } = &self.share;
        let is_over = (*over, self.line.extra_gst) > (Money::ZERO, Money::ZERO);
        cause.as_ref().filter(|_| is_over && self.share.status() == RowStatus::Differs).zip(Some(*over))
    }

    /// As in "line T7 of invoice INV1", which the distributor would know, or else "row 7".
    pub fn name(&self) -> String {
        match (self.line.id, self.line.invoice, self.source) {
            ("", "", Source::Register | Source::Replaced) => "a line in the register".into(),
            ("", invoice, Source::Register | Source::Replaced) => format!("a line of invoice {invoice}"),
            ("", ..) => self.row_name(),
            (id, "", _) => format!("line {id}"),
            (id, invoice, _) => format!("line {id} of invoice {invoice}"),
        }
    }

    /// Where the user can find it.
    pub fn row_name(&self) -> String {
        match self.source {
            Source::Register | Source::Replaced => self.name(),
            Source::Earlier(at, mapping, row) => {
                format!("row {} of earlier invoice {at}", mapping.row_name(row))
            }
            Source::Own(mapping, row) => format!("row {}", mapping.row_name(row)),
        }
    }

    /// Replaces what its own check made of it.
    pub fn decide(&mut self, over: Money, cause: Option<Cause>, note: impl Into<Cow<'static, str>>) {
        let cause = cause.filter(|_| over != Money::ZERO);
        (self.share.over, self.share.cause, self.share.note) = (over, cause, note.into());
        (self.share.is_in_doubt, self.is_alone) = (false, false);
    }

    pub fn doubt(&mut self, why: impl Into<Cow<'static, str>>) {
        self.decide(Money::ZERO, None, why);
        self.share.is_in_doubt = true;
    }

    pub fn set_aside(&mut self, standing: Standing, note: String) {
        self.decide(Money::ZERO, None, note);
        (self.share.standing, self.share.against) = (standing, CheckedAgainst::OtherRows);
    }

    /// Adds to its share something that only other lines show.
    pub fn blame(&mut self, extra: Money, kind: CauseKind, text: String) {
        let own = self.share.cause.take().filter(|_| self.share.over > Money::ZERO);
        let own = own.filter(|own| own.kind != kind).map_or(String::new(), |own| format!(" {}", own.text));
        self.decide(self.share.over + extra, Some(Cause::new(kind, text + &own)), "");
        self.share.against = CheckedAgainst::OtherRows;
    }
}
