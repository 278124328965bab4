//! What an invoice row says it charges.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::{GstBasis, Reference};
use gas_tariff_model::value::{Exact, Money, names};
use gas_tariff_pricing::billing::Amounts;
use gas_tariff_table::requests::Component;
use gas_tariff_table::{Mapping, Role, Row};

use super::error::AuditError;

/// Keeps an amount within the ledger's 64 bits.
pub(super) const MOST_CENTS: i128 = 10_i128.pow(17);

/// A row's own figures.
#[derive(Clone, Copy)]
pub(super) struct Billed {
    /// The total, with the GST as stated or, if it is not stated, as it should be.
    pub amounts: Amounts,
    /// Whether the total was stated with or without GST.
    pub basis: GstBasis,
    /// The GST as it is stated, and the GST of the stated total.
    pub gst: [Money; 2],
    pub itemised: Itemised,
    pub days: Option<u32>,
    /// True if it names its charge, so that any overruns may be on a row of their own.
    pub is_named: bool,
}

/// The charges that a row gives in columns of their own.
#[derive(Clone, Copy, Default)]
pub(super) struct Itemised {
    pub fixed: Option<Money>,
    pub variable: Option<Money>,
    pub overrun: Money,
    /// Those that no schedule has a rate for.
    pub unchecked: Money,
    pub sum: Option<Money>,
    /// How many are not zero.
    pub count: u32,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Adjustment {
    New,
    Cancel,
    Rebill,
}

impl Adjustment {
    pub fn of(row: &Row<'_>) -> Result<Self, Error> {
        let text = row.text(Role::Adjustment);
        match &*names::folded(text).collect::<String>() {
            "n" | "" | "new" | "normal" => Ok(Self::New),
            "c" | "cancel" | "cancelled" | "cancellation" => Ok(Self::Cancel),
            "r" | "rebill" | "rebilled" => Ok(Self::Rebill),
            _ => Err(AuditError::NotAnAdjustment { text: text.into() }.into()),
        }
    }
}

pub(super) fn check(mapping: &Mapping) -> Result<(), Error> {
    if mapping.has_any(&Role::BILLED) || mapping.has_any(&Role::ITEMISED) {
        return Ok(());
    }
    Err(mapping.lacks("the amount billed", "Add 'billed_ex_gst' or 'billed_inc_gst'."))
}

pub(super) fn money_at(row: &Row<'_>, at: usize) -> Result<Option<Money>, Error> {
    let Some(dollars) = row.number_at(at)? else { return Ok(None) };
    match Money::round(dollars.into()) {
        Ok(amount) if amount.cents().abs() < MOST_CENTS => Ok(Some(amount)),
        _ => Err(AuditError::AmountTooLarge { role: row.mapping.columns[at].role }.into()),
    }
}

impl Itemised {
    fn of(row: &Row<'_>) -> Result<Self, Error> {
        let mut itemised = Self::default();
        for (at, column) in row.mapping.columns.iter().enumerate() {
            if Role::ITEMISED.contains(&column.role)
                && let Some(amount) = money_at(row, at)?
            {
                match column.role {
                    Role::FixedCharge => *itemised.fixed.get_or_insert_default() += amount,
                    Role::VariableCharge => *itemised.variable.get_or_insert_default() += amount,
                    Role::OverrunCharge => itemised.overrun += amount,
                    Role::UncheckedCharge => itemised.unchecked += amount,
                    _ => {}
                }
                *itemised.sum.get_or_insert_default() += amount;
                itemised.count += u32::from(amount != Money::ZERO);
            }
        }
        Ok(itemised)
    }
}

impl Billed {
    pub fn of(row: &Row<'_>, reference: &Reference) -> Result<Self, Error> {
        let money = |role| row.mapping.position(role).map_or(Ok(None), |at| money_at(row, at));
        let itemised = Itemised::of(row)?;
        let unstated = money(Role::Billed)?;
        let mut gross = money(Role::BilledIncGst)?;
        let stated_gst = money(Role::BilledGst)?;
        let mut net = money(Role::BilledExGst)?;
        // Beside itemised charges and their GST, a plain "total" shows by its size which it is.
        match (itemised.sum, stated_gst) {
            (Some(sum), Some(gst)) if gst != Money::ZERO && unstated == Some(sum + gst) => {
                gross = gross.or(unstated);
            }
            _ => net = net.or(unstated),
        }
        let (total, basis) = match (net, gross, stated_gst) {
            (Some(net), ..) => (net, GstBasis::Excluded),
            (None, Some(gross), Some(gst)) => (gross - gst, GstBasis::Excluded),
            (None, Some(gross), None) => (gross, GstBasis::Included),
            (None, None, _) => (itemised.sum.ok_or(AuditError::NoAmount)?, GstBasis::Excluded),
        };
        let due = Amounts::from_total(total, basis, reference)?;
        let gst = gross.map(|gross| gross - due.ex_gst).or(stated_gst).unwrap_or(due.gst);
        let days = row.number(Role::BillingDays)?;
        let days = days.and_then(|days| u32::try_from(Exact::from(days).round_to_units(0).ok()?).ok());
        let is_named = matches!(Component::named(row.text(Role::Service)), Component::Time | Component::Gas);
        // A column of GST can be wrong while both totals are right.
        let stated =
            stated_gst.into_iter().chain([gst]).max_by_key(|&gst| (gst - due.gst).abs()).unwrap_or(gst);
        Ok(Self {
            amounts: with_gst(due.ex_gst, gst),
            basis,
            gst: [stated, due.gst],
            itemised,
            days,
            is_named,
        })
    }

    /// Whether its total is this one, within a tolerance.
    pub fn is(&self, amounts: Amounts, tolerance: Money) -> bool {
        (self.amounts.on(self.basis) - amounts.on(self.basis)).abs() <= tolerance
    }

    /// The same row with another total, excluding GST.
    pub(crate) fn of_total(&self, ex_gst: Money, reference: &Reference) -> Result<Self, Error> {
        let sum = self.itemised.sum.map(|sum| sum + ex_gst - self.amounts.ex_gst);
        let amounts = Amounts::from_total(ex_gst, GstBasis::Excluded, reference)?;
        Ok(Self { amounts, basis: GstBasis::Excluded, itemised: Itemised { sum, ..self.itemised }, ..*self })
    }

    /// A cancellation is a credit, whatever its sign.
    pub(crate) fn as_credit(&self) -> Amounts {
        with_gst(-self.amounts.ex_gst.abs(), -self.amounts.gst.abs())
    }
}

pub(super) fn with_gst(ex_gst: Money, gst: Money) -> Amounts {
    Amounts { ex_gst, gst, inc_gst: ex_gst + gst }
}
