//! When an invoice falls due and can be disputed, its late interest, and credit support.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::AccessArrangement;
use gas_tariff_model::tariff::terms::{Holidays, InvoiceTerms};
use gas_tariff_model::value::text::count;
use gas_tariff_model::value::{Date, Decimal, Exact, Money, Per, Period};
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::diagnostics::WarningKind;
use gas_tariff_report::Section;

use super::InvoiceDates;
use super::error::AuditError;

/// An invoice's deadlines.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Deadlines {
    /// The last day to pay.
    pub due: Date,
    /// The last day to dispute, if the day of receipt is known.
    pub dispute: Option<Date>,
    /// The last day to claim an over- or undercharge.
    pub claim: Date,
    /// False if the holiday list does not reach the due date.
    pub holidays_known: bool,
}

impl Deadlines {
    /// Works out the deadlines. A due date that is not a business day moves to the one before.
    pub fn of(terms: &InvoiceTerms, holidays: &Holidays, invoiced: Date, received: Option<Date>) -> Self {
        let due = holidays.business_day_by(invoiced.add_days(terms.due_days));
        Self {
            due,
            dispute: received.map(|received| received.add_days(terms.dispute_days)),
            claim: invoiced.add_months(terms.claim_months),
            holidays_known: (holidays.from..=holidays.to).contains(&due),
        }
    }

    /// Those of an invoice of the network with this id, if its terms are on record.
    pub(super) fn on(
        catalogue: &Catalogue,
        network: &str,
        invoiced: Date,
        received: Option<Date>,
    ) -> Option<Self> {
        let terms = catalogue.arrangement_near(network, invoiced)?.invoices.as_ref()?;
        Some(Self::of(terms, &catalogue.calendar(network).holidays, invoiced, received))
    }
}

/// The amounts, including GST, that interest and credit support are worked out on.
pub(super) struct Stakes {
    pub billed: Money,
    pub overcharged: Money,
    /// What this invoice and the earlier ones bill, and for how many months.
    pub history: (Money, u32),
}

/// The section for one network's rows of an invoice whose date is given.
pub(super) fn section(
    catalogue: &Catalogue,
    network: &str,
    dates: &InvoiceDates,
    stakes: &Stakes,
) -> Option<Section> {
    let invoiced = dates.invoiced?;
    let mut section = Section::new("Deadlines, interest and credit support");
    let arrangement = catalogue.arrangement_near(network, invoiced);
    if let Some(arrangement) = arrangement
        && let Some(terms) = &arrangement.invoices
    {
        let deadlines = Deadlines::of(terms, &catalogue.calendar(network).holidays, invoiced, dates.received);
        if !arrangement.period().contains(invoiced) {
            let days = arrangement.period();
            section.warn(
                WarningKind::Assumption,
                format!(
                    "These terms applied from {days}. Check them against your current haulage agreement."
                ),
            );
        }
        add_deadlines(&mut section, terms, deadlines);
        // A weekend brings the payment forward, but not the start of interest.
        let last_free_day = invoiced.add_days(terms.due_days);
        for (name, amount, until) in [
            ("Interest if paid late", stakes.billed, dates.paid),
            ("Interest on the overcharge", stakes.overcharged, dates.repaid),
        ] {
            let Some(until) = until else { continue };
            let reference = &arrangement.interest_reference;
            match interest(terms, reference, amount, last_free_day, until, &dates.rates) {
                Ok(owed) => section
                    .fact(name, format!("{} on {}, to {}", owed.dollars(), amount.dollars(), until.long())),
                Err(error) => section.warn(WarningKind::Input, error.to_string()),
            }
        }
        section.warnings.dedup();
        if dates.repaid.is_none() && dates.paid.is_some() && stakes.overcharged > Money::ZERO {
            section.note("For the interest on the overcharge, enter the date on which it is repaid.");
        }
        section.note(format!(
            "Source: {}, {}. The time limit does not apply to claims that the law requires for a \
             customer.",
            arrangement.title, terms.clause
        ));
        section.note(format!(
            "Interest is simple, at the reference rate plus {}% over {} days a year. \
             None is due on the true-up of an estimated invoice.",
            terms.interest_margin_percent, terms.interest_year_days
        ));
    } else {
        section.warn(
            WarningKind::Assumption,
            "The invoice terms of this network and year are not on record, so no deadlines are shown. \
             See your haulage agreement.",
        );
    }
    if let Some(arrangement) = arrangement {
        add_credit_support(&mut section, arrangement, stakes.history);
    }
    Some(section)
}

fn add_deadlines(section: &mut Section, terms: &InvoiceTerms, deadlines: Deadlines) {
    if !deadlines.holidays_known {
        section.warn(
            WarningKind::Assumption,
            "Public holidays are not on record for this date, so only weekends are allowed for.",
        );
    }
    section.fact("Pay in full by", deadlines.due);
    match deadlines.dispute {
        Some(date) => section.fact("Dispute by", date),
        None => section.fact("Dispute by", format!("{} after receipt", count(terms.dispute_days, "day"))),
    }
    section.fact("Claim by", deadlines.claim);
}

fn add_credit_support(
    section: &mut Section,
    arrangement: &AccessArrangement,
    (billed, months): (Money, u32),
) {
    // Invoices that come to a credit say nothing of a typical month's charges.
    let Some(credit) = arrangement.credit.as_ref().filter(|_| billed > Money::ZERO) else { return };
    let support = Exact::from(billed) * Exact::ratio(credit.months, months);
    let Ok(support) = Money::round(support) else { return };
    section.fact("Credit support", format!("{} inc GST", support.dollars()));
    section.note(format!(
        "A retailer without {} must provide credit support of {} ({}). The figure is {} at the average of \
         the {} invoiced.",
        arrangement.credit_exemption,
        credit.basis,
        credit.clause,
        count(credit.months, "month"),
        count(months, "month")
    ));
}

/// Simple interest for each day after `due` through `paid`, at that day's month's rate plus the margin.
/// `reference` names the rate, for the error that asks for it.
pub fn interest(
    terms: &InvoiceTerms,
    reference: &str,
    amount: Money,
    due: Date,
    paid: Date,
    rates: &[(Option<Date>, Decimal)],
) -> Result<Money, Error> {
    let rate_of = |wanted| rates.iter().find(|(month, _)| *month == wanted).map(|(_, rate)| *rate);
    let mut rate_days = Exact::ZERO;
    for (days, month) in (Period { from: due.add_days(1), to: paid }).pieces(Per::Month, due) {
        let Some(rate) = rate_of(Some(month.from)).or(rate_of(None)) else {
            return Err(AuditError::NoRate { reference: reference.into(), month: month.from }.into());
        };
        rate_days +=
            (Exact::percent(rate) + Exact::percent(terms.interest_margin_percent.0)) * days.days().into();
    }
    Ok(Money::round(Exact::from(amount) * rate_days / terms.interest_year_days.into())?)
}
