//! Prices one request as the evidence corrects it, and compares that with what is billed.

use gas_tariff_bills::sites::SiteId;
use gas_tariff_model::Error;
use gas_tariff_model::tariff::GstBasis;
use gas_tariff_model::value::text::{add_sentence, count};
use gas_tariff_model::value::{Exact, Money};
use gas_tariff_pricing::billing::{Amounts, Pricer, RatesUsed};
use gas_tariff_pricing::request::ReadDay;
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_table::requests::read_tariff_code;

use super::Audit;
use super::billed::{Billed, GST_TOLERANCE};
use super::cause::{Cause, CauseKind};
use super::error::AuditError;
use super::evidence::{CheckedAgainst, Corrected};
use super::mistakes::Case;
use super::right::Right;

/// A row's right figures, and how its own stand to them.
pub(super) struct Check {
    pub right: Right,
    /// What the row should come to, with any charges that cannot be checked as they are billed.
    pub due: Amounts,
    pub outcome: Outcome,
    pub corrected: Corrected,
    pub notes: String,
    tolerance: Money,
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

impl<'a> Checker<'a> {
    pub fn new(audit: &'a Audit, catalogue: &'a Catalogue) -> Self {
        // A total gives only the least overrun. An invoice may bill more, or bill it on another row.
        Self { audit, pricer: Pricer::with_daily_overruns_only(catalogue), rates: RatesUsed::default() }
    }

    pub(crate) fn add_gst(&self, ex_gst: Money) -> Result<Amounts, Error> {
        Ok(Amounts::from_total(ex_gst, GstBasis::Excluded, self.pricer.catalogue().reference())?)
    }

    /// Days between two reads may be counted from either end, unless the user has said which.
    pub fn check(&mut self, ids: SiteId, invoiced: &Request, billed: &Billed) -> Result<Check, Error> {
        if invoiced.current_read_date.is_none() || invoiced.read_day.is_some() {
            return self.price(ids, invoiced, billed).map(|own| self.explain(own, invoiced));
        }
        let default = self.pricer.catalogue().read_day(&invoiced.network);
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
            (Ok(own), Ok(_)) => self.explain(own, invoiced),
            (Ok(own), Err(_)) => self.explain_one_way(own, invoiced),
            (Err(_), Ok(other)) => self.explain_one_way(other, shifted),
            (Err(error), Err(_)) => return Err(error),
        })
    }

    /// Where only one read's day has rates, the other's could explain up to a day's charges.
    fn explain_one_way(&mut self, check: Check, invoiced: &Request) -> Check {
        let mut check = self.explain(check, invoiced);
        let is_within_a_day =
            Exact::from(check.excess().abs()) * check.right.days.into() <= check.due.ex_gst.into();
        if check.weight().0 > 1 && is_within_a_day {
            let why = "it may charge for the other read's day, which has no rates. Set the read day";
            check.outcome = Outcome::Unsure(AuditError::Explicable { by: check.excess(), why }.into());
        }
        check
    }

    fn price(&mut self, ids: SiteId, invoiced: &Request, billed: &Billed) -> Result<Check, Error> {
        let (mut corrected, mut notes) = (self.audit.evidence.correct(ids, invoiced)?, String::new());
        for portion in corrected.portions.iter_mut().filter(|_| corrected.against.has_site_list()) {
            read_tariff_code(&mut portion.request, self.pricer.catalogue());
        }
        let right = Right::of(&mut self.pricer, &corrected.portions, &mut notes, &mut self.rates)?;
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
        let mut outcome = match check.corrected.lost.clone() {
            _ if check.fits() && check.aside != Money::ZERO => {
                let what =
                    if check.aside == check.billed.itemised.overrun { "overrun" } else { "extra charge" };
                Outcome::Unsure(AuditError::SetAside { what, amount: check.aside }.into())
            }
            _ if check.fits() => Outcome::Agrees,
            Some(lost) if !check.right.is_unapproved() => Outcome::Differs(lost),
            _ => self.difference(&check, invoiced),
        };
        if let (Outcome::Differs(_), Some(why)) = (&outcome, self.audit.evidence.nameless()) {
            outcome = Outcome::Unsure(why);
        }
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

    /// A difference is proved only if nothing that is assumed or unknown could explain it.
    fn difference(&mut self, check: &Check, invoiced: &Request) -> Outcome {
        let Check { right, billed, tolerance, corrected: Corrected { portions, .. }, .. } = check;
        let (reference, by) = (self.pricer.catalogue().reference(), check.excess());
        let pricer = &mut self.pricer;
        let mut case = Case { pricer, reference, billed, invoiced, portions, right, tolerance: *tolerance };
        let cause = case.cause();
        match case.doubt(cause.kind) {
            Some(why) => Outcome::Unsure(AuditError::Explicable { by, why }.into()),
            None => Outcome::Differs(cause),
        }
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
