//! An invoice's dates, and the interest rates.

use gas_tariff_model::Error;
use gas_tariff_model::locale::Locale;
use gas_tariff_model::subject::Setting;
use gas_tariff_model::value::{Date, DateOrder, Decimal, DecimalMark, parse_date, parse_percent};

use super::error::AuditError;

/// An invoice's dates, as the user entered them.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct InvoiceDates {
    /// The date on the invoice.
    pub invoiced: Option<Date>,
    /// The day it arrived.
    pub received: Option<Date>,
    /// The day it was or will be paid.
    pub paid: Option<Date>,
    /// The day on which its overcharges were or will be repaid.
    pub repaid: Option<Date>,
    /// The overdraft reference rate in percent: for one month by its first day, or for any month.
    pub rates: Vec<(Option<Date>, Decimal)>,
}

impl InvoiceDates {
    /// Reads typed dates, and rates written as `10.5` or `2011-11:10.5, 2011-12:10.25`. Blank is absent.
    pub fn parse(
        invoiced: &str,
        received: &str,
        paid: &str,
        repaid: &str,
        rates: &str,
    ) -> Result<Self, Error> {
        let mut dates = Self::default();
        for text in rates.split([',', ';']).filter(|text| !text.trim().is_empty()) {
            dates.rates.push(rate(text).ok_or_else(|| AuditError::NotARate { text: text.into() })?);
        }
        if dates.rates.iter().filter(|(month, _)| month.is_none()).count() > 1 {
            return Err(AuditError::RatesWithoutMonths.into());
        }
        dates.invoiced = date(Setting::InvoiceDate, invoiced)?;
        dates.received = date(Setting::Received, received)?;
        dates.paid = date(Setting::Paid, paid)?;
        dates.repaid = date(Setting::Repaid, repaid)?;
        if dates.invoiced.is_none() && dates != Self::default() {
            return Err(AuditError::NoInvoiceDate.into());
        }
        if dates.received.is_some() && dates.received < dates.invoiced {
            return Err(AuditError::ReceivedEarly.into());
        }
        if dates.repaid.is_some() && dates.repaid < dates.invoiced {
            return Err(AuditError::RepaidEarly.into());
        }
        Ok(dates)
    }
}

fn date(setting: Setting, text: &str) -> Result<Option<Date>, Error> {
    if text.trim().is_empty() { Ok(None) } else { Locale::AUSTRALIAN.read_date(setting, text).map(Some) }
}

fn rate(text: &str) -> Option<(Option<Date>, Decimal)> {
    let first_day = |month: &str| parse_date(&format!("{}-01", month.trim()), DateOrder::DayFirst).ok();
    let (month, percent) = match text.split_once([':', '=']) {
        Some((month, percent)) => (Some(first_day(month)?), percent),
        None => (None, text),
    };
    let percent = parse_percent(percent, DecimalMark::Point).ok()?;
    (Decimal::ZERO..=100.into()).contains(&percent).then_some((month, percent))
}
