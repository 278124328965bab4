//! The year of gas that plans are compared on, and how far it can be trusted.

use gas_tariff_model::Error;
use gas_tariff_model::value::text::{count, grouped};
use gas_tariff_model::value::{DAYS_IN_A_YEAR, Date, Exact, Money};
use gas_tariff_pricing::catalogue::Rates;
use gas_tariff_pricing::diagnostics::{Label, Warning, WarningKind};
use gas_tariff_retail::{Customer, PastBill, Year};

use super::gas::megajoules;
use super::reader::{Reader, invalid, money};

/// The most bills that a form takes.
pub const MOST_BILLS: usize = 12;
const EVEN: &str = "We assume that you use the same amount of gas each day. A home that heats with gas uses \
    more in winter, which changes the price of a plan with seasons or blocks.";

/// A year of gas, in words.
pub(super) struct YearOfGas {
    pub year: Year,
    /// As in "a typical household in Queensland".
    pub whose: String,
    /// What goes with a figure that is not from the customer's own gas.
    pub label: Option<Label>,
    pub warning: Option<Warning>,
    pub note: Option<&'static str>,
}

impl YearOfGas {
    fn even(from: Date, gj: Exact, whose: String, label: Option<Label>) -> Result<Self, Error> {
        Ok(Self { year: Year::even(from, gj)?, whose, label, warning: None, note: Some(EVEN) })
    }

    /// A typical household's year on a network or, if that is not on record, an example customer's.
    pub(super) fn typical(
        rates: &Rates,
        network: &str,
        customer: Customer,
        from: Date,
    ) -> Result<Self, Error> {
        let typical = &rates.catalogue.typical;
        let (gj, whose, label) = match (customer, rates.places.typical_household(network)) {
            (Customer::Home, Some((state, mj))) => (
                Exact::from(mj) / 1000.into(),
                format!("a typical household in {state}"),
                Label::TypicalHousehold,
            ),
            (Customer::Home, None) => (typical.home_gj.into(), "a typical home".into(), Label::Example),
            (Customer::Business, _) => {
                (typical.business_gj.into(), "an example business".into(), Label::Example)
            }
        };
        Self::even(from, gj, whose, Some(label))
    }

    pub(super) fn like(bills: &[PastBill], from: Date) -> Result<Self, Error> {
        let year = Year::like(from, bills)?;
        let warning = (year.guessed_days > DAYS_IN_A_YEAR / 12).then(|| {
            WarningKind::Assumption.says(format!(
                "The year is scaled up from {}. If you heat with gas, a winter bill makes this estimate too \
                 high and a summer bill makes it too low.",
                count(DAYS_IN_A_YEAR - year.guessed_days, "day")
            ))
        });
        let whose = format!("a year like your {}", if bills.len() == 1 { "bill" } else { "bills" });
        Ok(Self { year, whose, label: None, warning, note: None })
    }

    /// As in "7,238 MJ".
    pub(super) fn mj(&self) -> String {
        let gj = self.year.request.mj.map_or(Exact::ZERO, Exact::from);
        (gj * 1000.into()).round(0).map_or(String::new(), |mj| format!("{} MJ", grouped(mj)))
    }
}

fn charges(text: &str) -> Result<Money, Error> {
    Some(money(text)?)
        .filter(|&total| total > Money::ZERO)
        .ok_or_else(|| invalid("Enter the bill's charges before any concession or credit."))
}

impl Reader<'_> {
    fn bills(&mut self, rates: &Rates) -> Option<Vec<PastBill>> {
        let rows = 1..=self.typed.count("bills", MOST_BILLS).max(1);
        let has_totals = self.typed.is("now_mode", "bills")
            && rows.clone().any(|row| self.typed.has(&format!("total{row}")));
        let bill = |row: usize| {
            let (dates, gas) = (self.dates(&row.to_string()), self.required(&format!("mj{row}"), megajoules));
            let total = has_totals.then(|| self.required(&format!("total{row}"), charges)).flatten();
            let bill = PastBill { period: dates?.period().ok()?, gj: gas?.into(), total };
            let is_home = self.typed.is("use", "home");
            self.warn_of_unlikely_gas(&rates.catalogue, bill.gj, bill.period.days(), is_home);
            Some(bill)
        };
        let read: Vec<_> = rows.map(bill).collect();
        let bills: Vec<_> = read.into_iter().collect::<Option<_>>()?;
        for (at, bill) in bills.iter().enumerate() {
            // Two bills may both print the day of the reading between them.
            let overlaps =
                |other: &PastBill| other.period.overlap(bill.period).is_some_and(|both| both.days() > 1);
            if let Some(other) = bills[..at].iter().position(overlaps) {
                let why = format!("These days overlap those of bill {}. Check the dates of both.", other + 1);
                return self.problem(&format!("from{}", at + 1), why);
            }
        }
        Some(bills)
    }

    /// The year from `today`. `network` says which state's household is typical.
    pub(super) fn year(&mut self, rates: &Rates, network: &str, today: Date) -> Option<YearOfGas> {
        let (id, year) = match (self.typed.get("usage_mode"), self.typed.customer()) {
            ("bills", _) => ("mj1", YearOfGas::like(&self.bills(rates)?, today)),
            ("year", customer) => {
                let gj = self.required("year_mj", megajoules)?.into();
                self.warn_of_unlikely_gas(&rates.catalogue, gj, DAYS_IN_A_YEAR, customer == Customer::Home);
                ("year_mj", YearOfGas::even(today, gj, "your yearly gas use".into(), None))
            }
            (_, Customer::Business) => {
                return self.missing(
                    "usage_mode",
                    "There is no typical business. Enter your bills or your yearly gas use.",
                );
            }
            (_, customer) => ("usage_mode", YearOfGas::typical(rates, network, customer, today)),
        };
        self.record(id, year)
    }
}
