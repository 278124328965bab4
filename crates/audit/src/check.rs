//! Prices one request as the evidence corrects it, and compares that with what is billed.

use gas_tariff_bills::sites::SiteId;
use gas_tariff_model::Error;
use gas_tariff_model::tariff::GstBasis;
use gas_tariff_model::value::text::{add_sentence, count};
use gas_tariff_model::value::{Exact, Money};
use gas_tariff_pricing::Request;
use gas_tariff_pricing::billing::{Amounts, Pricer, RatesUsed};
use gas_tariff_pricing::request::ReadDay;

use super::Audit;
use super::billed::Billed;
use super::cause::{Cause, CauseKind};
use super::error::AuditError;
use super::evidence::{CheckedAgainst, Corrected};
use super::mistakes::Case;
use super::right::Right;

/// An invoice may round GST on each line or on its total, which can move a line's GST by a cent.
const GST_TOLERANCE: Money = Money::from_cents(1);

/// A row's right figures, and how its own stand to them.
pub(super) struct Check {
    pub right: Right,
    /// What the row should come to, with any charges that cannot be checked as they are billed.
    pub due: Amounts,
    pub outcome: Outcome,
    pub corrected: Corrected,
    pub notes: String,
    pub tolerance: Money,
    /// The way of counting days between reads that the row follows, if only one gives its total.
    pub follows: Option<ReadDay>,
    /// The row, less the charges that cannot be checked.
    billed: Billed,
    aside: Money,
}

pub(super) enum Outcome {
    Agrees,
    Differs(Cause),
    /// It is set aside, for this reason.
    Unsure(Error),
}

pub(super) struct Checker<'a> {
    pub audit: &'a Audit,
    pub pricer: Pricer<'a>,
    /// The schedules that gave the right amounts.
    pub rates: RatesUsed,
}

impl Check {
    fn fits(&self) -> bool {
        self.billed.is(self.right.amounts, self.tolerance)
    }

    fn excess(&self) -> Money {
        self.billed.amounts.ex_gst - self.right.amounts.ex_gst
    }

    /// Of two ways of counting its days, the one that says less against the invoice comes first.
    fn weight(&self) -> (u8, Money) {
        match &self.outcome {
            Outcome::Differs(cause) => (1 + u8::from(cause.kind.is_vague()), self.excess()),
            _ => (0, Money::ZERO),
        }
    }
}

impl CauseKind {
    /// Whether it only says where a difference lies, and does not reproduce it.
    fn is_vague(self) -> bool {
        matches!(self, Self::Unknown | Self::Fixed | Self::Variable | Self::Service)
    }
}

impl Checker<'_> {
    pub(crate) fn add_gst(&self, ex_gst: Money) -> Result<Amounts, Error> {
        Ok(Amounts::from_total(ex_gst, GstBasis::Excluded, self.pricer.catalogue().reference())?)
    }

    /// Days between two reads may be counted from either end, unless the user has said which.
    pub fn check(&mut self, ids: SiteId, invoiced: &Request, billed: &Billed) -> Result<Check, Error> {
        if invoiced.current_read_date.is_none() || invoiced.read_day.is_some() {
            return self.price(ids, invoiced, billed).map(|own| self.explain(own, invoiced));
        }
        // The site list overrules the row's network.
        let evidence = &self.audit.evidence;
        let listed = evidence.sites.of(ids, &evidence.invoiced).last().map(|site| &site.entry.terms.network);
        let network = listed.filter(|name| !name.is_empty()).unwrap_or(&invoiced.network);
        let default = self.pricer.catalogue().read_day(network);
        let [invoiced, shifted] = &[default, default.other()].map(|day| {
            let mut request = invoiced.clone();
            request.read_day = Some(day);
            request
        });
        let own = self.price(ids, invoiced, billed);
        let following = |day, check: Check| Check { follows: Some(day), ..check };
        Ok(match (own, self.price(ids, shifted, billed)) {
            (Ok(own), Ok(other)) if own.fits() && other.fits() => self.explain(own, invoiced),
            (Ok(own), Ok(_)) if own.fits() => following(default, self.explain(own, invoiced)),
            (Ok(own), Err(_)) if own.fits() => self.explain(own, invoiced),
            (_, Ok(other)) if other.fits() => following(default.other(), self.explain(other, shifted)),
            (Ok(own), Ok(other)) if own.due != other.due => {
                let (own, other) = (self.explain(own, invoiced), self.explain(other, shifted));
                if other.weight() < own.weight() { other } else { own }
            }
            (own, other) => {
                let mut own = self.explain(own?, invoiced);
                let is_within_a_day =
                    Exact::from(own.excess().abs()) * own.right.days.into() <= own.due.ex_gst.into();
                if other.is_err() && own.weight().0 > 1 && is_within_a_day {
                    let why = match default {
                        ReadDay::Previous => {
                            "it may charge for the current read's day, which cannot be priced"
                        }
                        _ => "it may charge for the previous read's day, which cannot be priced",
                    };
                    own.outcome = Outcome::Unsure(AuditError::Explicable { by: own.excess(), why }.into());
                }
                own
            }
        })
    }

    fn price(&mut self, ids: SiteId, invoiced: &Request, billed: &Billed) -> Result<Check, Error> {
        let (corrected, mut notes) = (self.audit.evidence.correct(ids, invoiced)?, String::new());
        let mut right = Right::of(&mut self.pricer, &corrected.portions, &mut notes, &mut self.rates)?;
        if let Some(overruns) = right.for_overruns.filter(|_| billed.is_named) {
            let rest = self.add_gst(right.amounts.ex_gst - Money::round(overruns)?)?;
            if billed.is(rest, self.audit.tolerance.unwrap_or(rounding(billed, &right))) {
                right.amounts = rest;
            }
        }
        let overrun = if right.for_overruns.is_some() { Money::ZERO } else { billed.itemised.overrun };
        let aside = if right.days == 0 { Money::ZERO } else { billed.itemised.unchecked + overrun };
        let (mut billed, mut due) = (*billed, right.amounts);
        if aside != Money::ZERO {
            billed = billed.of_total(billed.amounts.ex_gst - aside, self.pricer.catalogue().reference())?;
            due = self.add_gst(due.ex_gst + aside)?;
        }
        let tolerance = self.audit.tolerance.unwrap_or(rounding(&billed, &right));
        Ok(Check {
            right,
            due,
            outcome: Outcome::Agrees,
            corrected,
            notes,
            tolerance,
            follows: None,
            billed,
            aside,
        })
    }

    fn explain(&mut self, mut check: Check, invoiced: &Request) -> Check {
        self.add_notes(&mut check);
        let mut outcome = match check.corrected.lost.take() {
            _ if check.fits() && check.aside != Money::ZERO => {
                let what =
                    if check.aside == check.billed.itemised.overrun { "overrun" } else { "extra charge" };
                Outcome::Unsure(AuditError::SetAside { what, amount: check.aside }.into())
            }
            _ if check.fits() => Outcome::Agrees,
            Some(lost) => Outcome::Differs(lost),
            None => self.difference(&check, invoiced),
        };
        let [stated, due] = check.billed.gst;
        if (stated - due).abs() > GST_TOLERANCE.max(self.audit.tolerance.unwrap_or(Money::ZERO)) {
            let text = format!("The GST is {}, but on this total it is {}.", stated.dollars(), due.dollars());
            match &mut outcome {
                Outcome::Differs(cause) => add_sentence(&mut cause.text, text),
                Outcome::Agrees => outcome = Outcome::Differs(Cause::new(CauseKind::Gst, text)),
                Outcome::Unsure(_) => add_sentence(&mut check.notes, text),
            }
        }
        Check { outcome, ..check }
    }

    /// A mistake that reproduces the total is its cause. Failing one, what is not known may explain it.
    fn difference(&mut self, check: &Check, invoiced: &Request) -> Outcome {
        let Check { right, billed, tolerance, corrected: Corrected { portions, .. }, .. } = check;
        let (reference, by) = (self.pricer.catalogue().reference(), check.excess());
        let pricer = &mut self.pricer;
        let mut case = Case { pricer, reference, billed, invoiced, portions, right, tolerance: *tolerance };
        let cause = case.cause();
        let has_gas_above_mdq =
            portions.iter().any(|one| one.request.mdq.is_some() && one.request.gj > one.request.mdq);
        let may_overrun = right.lacks_overruns && has_gas_above_mdq && billed.itemised.overrun == Money::ZERO;
        let why = match cause.kind {
            _ if right.is_estimated => "that figure uses estimated rates. Load the approved rates",
            CauseKind::Unknown if may_overrun && by > Money::ZERO => {
                "an overrun could explain that. Add your daily reads"
            }
            CauseKind::Unknown | CauseKind::Variable
                if right.spreads_gas && case.daily_gas_could_explain() =>
            {
                "the days on which the gas was used could explain that. Add your daily reads"
            }
            _ => return Outcome::Differs(cause),
        };
        Outcome::Unsure(AuditError::Explicable { by, why }.into())
    }

    fn add_notes(&self, Check { right, corrected, notes, billed, .. }: &mut Check) {
        let (evidence, against) = (&self.audit.evidence, corrected.against);
        if evidence.sites.is_given && !against.has_site_list() {
            add_sentence(notes, "The site is not in your site list.");
        }
        let is_unread = matches!(against, CheckedAgainst::OwnFigures | CheckedAgainst::SiteList);
        if corrected.has_other_estimate {
            add_sentence(
                notes,
                "Your read shows a different amount of gas, but it is an estimate, so it is not used.",
            );
        } else if evidence.reads.is_given && is_unread && right.charges_for_gas() {
            add_sentence(notes, "None of your reads covers exactly this period.");
        }
        if let Some(days) = billed.days
            && days != right.days
            && right.haulage
            && corrected.lost.is_none()
        {
            add_sentence(
                notes,
                format!("The invoice says {}; its dates give {}.", count(days, "day"), right.days),
            );
        }
    }
}

/// Rounding n charges one by one moves their sum by at most n/2 cents, and a change of GST basis by one more.
fn rounding(billed: &Billed, right: &Right) -> Money {
    let changes_basis = right.sums.by_basis().any(|(basis, _)| basis != billed.basis);
    let cents = right.charges.max(billed.itemised.count) / 2 + u32::from(changes_basis);
    Money::from_cents(cents.into())
}
