//! When an invoice falls due and can be disputed, its late interest, and credit support.

use crate::catalogue::{holidays, terms_near};
use crate::document::Section;
use crate::request::Spelling;
use crate::tariff::terms::InvoiceTerms;
use crate::value::text::{count, quoted};
use crate::value::{Date, Decimal, Exact, Money, Per, Period};
use crate::{Error, ErrorCode};

/// What the user says of an invoice's dates.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct InvoiceDates {
    /// The date on the invoice.
    pub invoiced: Option<Date>,
    /// The day it arrived.
    pub received: Option<Date>,
    /// The day it was or will be paid, or an overcharge repaid.
    pub paid: Option<Date>,
    /// The overdraft reference rate in percent: for one month by its first day, or for any month.
    pub rates: Vec<(Option<Date>, Decimal)>,
}

impl InvoiceDates {
    /// Reads typed dates, and rates written as `10.5` or `2011-11:10.5, 2011-12:10.25`. Blank is absent.
    pub fn parse(invoiced: &str, received: &str, paid: &str, rates: &str) -> Result<Self, Error> {
        let spelling = Spelling::AUSTRALIAN;
        let date =
            |field, text: &str| (!text.trim().is_empty()).then(|| spelling.date(field, text)).transpose();
        let rate = |entry: &str| {
            let (month, percent) =
                entry.split_once([':', '=']).map_or((None, entry), |(month, percent)| (Some(month), percent));
            let invalid = || {
                Error::new(
                    ErrorCode::InvalidValue,
                    "interest_rate",
                    format!(
                        "{} is not a rate. Write a percentage such as 10.5, or one a month as 2011-11:10.5.",
                        quoted(entry)
                    ),
                )
            };
            let month = month
                .map(|month| spelling.date("", &format!("{}-01", month.trim())).map_err(|_| invalid()))
                .transpose()?;
            let percent = spelling
                .number("", percent.trim().trim_end_matches('%'))
                .ok()
                .filter(|percent| (Decimal::ZERO..=100.into()).contains(percent));
            Ok((month, percent.ok_or_else(invalid)?))
        };
        let rates: Vec<_> = rates
            .split([',', ';'])
            .filter(|entry| !entry.trim().is_empty())
            .map(rate)
            .collect::<Result<_, Error>>()?;
        if rates.iter().filter(|(month, _)| month.is_none()).count() > 1 {
            return Err(Error::new(
                ErrorCode::InvalidValue,
                "interest_rate",
                "Give one rate with a decimal point, or name each rate's month as 2011-11:10.5.",
            ));
        }
        let dates = Self {
            invoiced: date("invoice_date", invoiced)?,
            received: date("received", received)?,
            paid: date("paid", paid)?,
            rates,
        };
        if dates.invoiced.is_none() && dates != Self::default() {
            return Err(Error::new(
                ErrorCode::MissingField,
                "invoice_date",
                "Give the invoice date. The deadlines and interest count from it.",
            ));
        }
        if dates.received.is_some() && dates.received < dates.invoiced {
            return Err(Error::new(
                ErrorCode::InvalidPeriod,
                "received",
                "The invoice cannot arrive before its own date. Check both dates.",
            ));
        }
        Ok(dates)
    }
}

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
    pub fn new(terms: &InvoiceTerms, invoiced: Date, received: Option<Date>) -> Self {
        let holidays = holidays();
        let mut due = invoiced.add_days(terms.due_days);
        while due.weekday() >= 5 || holidays.weekdays.contains(&due) {
            due = due.add_days(-1);
        }
        let dispute = received.map(|received| received.add_days(terms.dispute_days));
        Self {
            due,
            dispute,
            claim: invoiced.add_months(terms.claim_months),
            holidays_known: (holidays.from..=holidays.to).contains(&due),
        }
    }

    pub(super) fn section(
        network: &str,
        dates: &InvoiceDates,
        billed: Money,
        overcharged: Money,
        history: (Money, u32),
    ) -> Option<Section> {
        let (invoiced, mut section) =
            (dates.invoiced?, Section::new("Deadlines, interest and credit support"));
        let terms = terms_near(network, invoiced);
        match terms.and_then(|terms| Some((terms, terms.invoices.as_ref()?))) {
            None => section.warn("The invoice terms of this network and year are not on record, so no deadlines are shown. See your haulage agreement."),
            Some((terms, invoices)) => {
                let deadlines = Self::new(invoices, invoiced, dates.received);
                if !terms.period().contains(invoiced) {
                    section.warn(format!("These terms applied from {}. Check them against your current haulage agreement.", terms.period()));
                }
                if !deadlines.holidays_known {
                    section.warn("Public holidays are not on record for this date, so only weekends are allowed for.");
                }
                section.fact("Pay in full by", deadlines.due.long());
                section.fact("Dispute by", deadlines.dispute.map_or_else(|| format!("{} after receipt", count(invoices.dispute_days, "day")), Date::long));
                section.fact("Claim by", deadlines.claim.long());
                for (name, amount) in [("Interest if paid late", billed), ("Interest on the overcharge", overcharged)] {
                    match dates.paid.map(|paid| (paid, late_interest(invoices, amount, deadlines.due, paid, &dates.rates))) {
                        Some((paid, Ok(interest))) => section.fact(name, format!("{} on {}, to {}", interest.dollars(), amount.dollars(), paid.long())),
                        Some((_, Err(error))) if !section.warnings.contains(&error.message) => section.warn(error.to_string()),
                        _ => {}
                    }
                }
                section.note(format!("Source: {}, {}. The claim limit does not bind claims that the law requires for a customer.", terms.title, invoices.clause));
                let (margin, year) = (invoices.interest_margin_percent, invoices.interest_year_days);
                section.note(format!("Interest is simple, at the reference rate plus {margin}% over {year} days a year. None is due on the true-up of an estimated invoice."));
            }
        }
        if let Some(credit) = terms.and_then(|terms| terms.credit.as_ref())
            && let Ok(support) = Money::round(Exact::from(history.0) * Exact::ratio(credit.months, history.1))
        {
            section.fact("Credit support", format!("{} inc GST", support.dollars()));
            let (months, known) = (count(credit.months, "month"), count(history.1, "month"));
            section.note(format!("A retailer without a BBB rating or a guarantor gives credit support of {} ({}). The figure is {months} at the average of the {known} invoiced.", credit.basis, credit.clause));
        }
        Some(section)
    }
}

/// Simple interest for each day after `due` through `paid`, at that day's month's rate plus the margin.
pub fn late_interest(
    terms: &InvoiceTerms,
    amount: Money,
    due: Date,
    paid: Date,
    rates: &[(Option<Date>, Decimal)],
) -> Result<Money, Error> {
    let mut rate_days = Exact::ZERO;
    for (days, month) in (Period { from: due.add_days(1), to: paid }).pieces(Per::Month, due) {
        let rate_of = |wanted| rates.iter().find(|(month, _)| *month == wanted).map(|(_, rate)| *rate);
        let rate = rate_of(Some(month.from)).or(rate_of(None)).ok_or_else(|| {
            let message = format!("Interest needs the Commonwealth Bank's corporate overdraft reference rate for {}. Give it as a percentage.", month.from.month_and_year());
            Error::new(ErrorCode::MissingField, "interest_rate", message)
        })?;
        rate_days +=
            (Exact::percent(rate) + Exact::percent(terms.interest_margin_percent.0)) * days.days().into();
    }
    Ok(Money::round(Exact::from(amount) * rate_days / terms.interest_year_days.into())?)
}
