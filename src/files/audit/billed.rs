//! What an invoice row says it charges.

use crate::billing::Amounts;
use crate::files::columns::{Layout, Role, Row};
use crate::tariff::{GstBasis, Reference};
use crate::value::text::quoted;
use crate::value::{Exact, Money};
use crate::{Error, ErrorCode};

const PARTS: [Role; 3] = [Role::FixedCharge, Role::VariableCharge, Role::OtherCharge];
/// Keeps an amount within the ledger's 64 bits.
const MOST_CENTS: i128 = 10_i128.pow(17);

/// A row's own figures.
#[derive(Debug, Clone, Copy)]
pub(super) struct Billed {
    /// The total, with the GST as stated or, if it is not stated, as it should be.
    pub amounts: Amounts,
    /// Whether the total was stated with or without GST.
    pub basis: GstBasis,
    /// How far the stated GST is from the GST of the stated total.
    pub gst_error: Money,
    pub fixed: Option<Money>,
    pub variable: Option<Money>,
    /// The sum of the itemised charges, and how many are not zero.
    pub parts: Option<(Money, u32)>,
    pub days: Option<u32>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Adjustment {
    New,
    Cancel,
    Rebill,
}

impl Adjustment {
    pub fn of(row: &Row<'_>) -> Result<Self, Error> {
        let text = row.text(Role::Adjustment);
        let is = |words: &[&str]| words.iter().any(|word| crate::value::names::same(word, text));
        match () {
            () if is(&["n", "", "new", "normal"]) => Ok(Self::New),
            () if is(&["c", "cancel", "cancelled", "cancellation"]) => Ok(Self::Cancel),
            () if is(&["r", "rebill", "rebilled"]) => Ok(Self::Rebill),
            () => Err(Error::new(
                ErrorCode::InvalidValue,
                Role::Adjustment.name(),
                format!("{} is not an adjustment. Use N, C or R.", quoted(text)),
            )),
        }
    }
}

pub(super) fn check(layout: &Layout) -> Result<(), Error> {
    if layout.has_any(&[Role::Billed, Role::BilledExGst, Role::BilledIncGst]) || layout.has_any(&PARTS) {
        return Ok(());
    }
    Err(layout.lacks("the amount billed", "Add 'billed_ex_gst' or 'billed_inc_gst'."))
}

fn money(row: &Row<'_>, at: usize) -> Result<Option<Money>, Error> {
    let Some(dollars) = row.number_at(at)? else { return Ok(None) };
    let amount = Money::round(dollars.into()).ok().filter(|amount| amount.cents().abs() < MOST_CENTS);
    let too_large = || {
        Error::new(
            ErrorCode::OutOfRange,
            row.layout.columns[at].role.name(),
            "The amount is too large to be a charge. Check the cell.",
        )
    };
    amount.map(Some).ok_or_else(too_large)
}

impl Billed {
    pub fn of(row: &Row<'_>, reference: &Reference) -> Result<Self, Error> {
        let of = |role| row.layout.position(role).map_or(Ok(None), |at| money(row, at));
        let (mut sums, mut count) = ([None; PARTS.len()], 0);
        for (at, column) in row.layout.columns.iter().enumerate() {
            if let Some(kind) = PARTS.iter().position(|&role| role == column.role)
                && let Some(amount) = money(row, at)?
            {
                sums[kind] = Some(sums[kind].unwrap_or(Money::ZERO) + amount);
                count += u32::from(amount != Money::ZERO);
            }
        }
        let parts = sums.iter().any(Option::is_some).then(|| (sums.iter().flatten().copied().sum(), count));

        let (unstated, gross, stated_gst) =
            (of(Role::Billed)?, of(Role::BilledIncGst)?, of(Role::BilledGst)?);
        // Beside itemised charges and their GST, a plain "total" shows by its size which it is.
        let is_gross = |total: &Money| {
            parts.zip(stated_gst).is_some_and(|((sum, _), gst)| gst != Money::ZERO && sum + gst == *total)
        };
        let gross = gross.or(unstated.filter(is_gross));
        let net = of(Role::BilledExGst)?.or(unstated.filter(|total| !is_gross(total)));
        let net = net.or(gross.zip(stated_gst).map(|(gross, gst)| gross - gst));
        let (total, basis) = match (net, gross, parts) {
            (Some(net), ..) | (None, None, Some((net, _))) => (net, GstBasis::Excluded),
            (None, Some(gross), _) => (gross, GstBasis::Included),
            (None, None, None) => {
                return Err(Error::new(
                    ErrorCode::MissingField,
                    Role::Billed.name(),
                    "The row has no billed amount. Give one.",
                ));
            }
        };
        let due = Amounts::from_total(total, basis, reference)?;
        let gst = gross.map(|gross| gross - due.ex_gst).or(stated_gst).unwrap_or(due.gst);
        let days = row
            .number(Role::BillingDays)?
            .and_then(|days| u32::try_from(Exact::from(days).round_to_units(0).ok()?).ok());
        let amounts = Amounts { ex_gst: due.ex_gst, gst, inc_gst: due.ex_gst + gst };
        Ok(Self { amounts, basis, gst_error: gst - due.gst, fixed: sums[0], variable: sums[1], parts, days })
    }

    /// A cancellation is a credit, whatever its sign.
    pub fn as_credit(&self) -> Amounts {
        Amounts {
            ex_gst: -self.amounts.ex_gst.abs(),
            gst: -self.amounts.gst.abs(),
            inc_gst: -(self.amounts.ex_gst.abs() + self.amounts.gst.abs()),
        }
    }
}
