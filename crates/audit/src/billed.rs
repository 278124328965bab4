//! What an invoice row says it charges.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::{GstBasis, Reference};
use gas_tariff_model::value::{Exact, Money};
use gas_tariff_pricing::billing::Amounts;
use gas_tariff_table::{Column, Component, Mapping, Role, Row};

use super::error::AuditError;

/// An invoice may round GST on each line or on its total, which can move a line's GST by a cent.
pub(super) const GST_TOLERANCE: Money = Money::from_cents(1);
/// No bill has more charges than this to round.
const MOST_ROUNDED: usize = 20;
/// Keeps an amount within 64 bits.
pub(super) const MOST_CENTS: i128 = 10_i128.pow(17);

/// A row's own figures.
#[derive(Clone, Copy)]
pub(super) struct Billed {
    /// The total, with the GST as stated or, if it is not stated, as it should be.
    pub amounts: Amounts,
    /// Whether the total was stated with or without GST.
    pub basis: GstBasis,
    /// The column of its amount, if nothing shows whether that includes GST. It is then read as not.
    pub unstated_basis: Option<usize>,
    /// The GST as it is stated, and the GST of the stated total.
    pub gst: [Money; 2],
    pub itemised: Itemised,
    pub days: Option<u32>,
    /// True if it names its charge, so that any overruns may be on a row of their own.
    pub is_named: bool,
    /// True if it is in the market's layout for demand, which has a month and no dates.
    pub names_a_month: bool,
    /// True if it does not say how many services it is for.
    pub lacks_count: bool,
    /// How much more gas it may stand for, if that is in GJ with one or two decimals.
    pub gas_rounding: Exact,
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
        let mut net = money(Role::BilledExGst)?;
        // A credit's GST may be written without its sign.
        let is_negative = net.or(gross).or(unstated).is_some_and(|total| total < Money::ZERO);
        let stated_gst = money(Role::BilledGst)?.map(|gst| if is_negative { -gst.abs() } else { gst });
        // A plain total, or a sum of plain charges, shows its basis by the size of the GST beside it.
        let (mut unstated_basis, plain) = (None, unstated.or(itemised.sum).filter(|_| net.is_none()));
        if let Some(plain) = plain.filter(|_| unstated.is_some() || gross.is_none()) {
            let fits = |basis| {
                let due = Amounts::from_total(plain, basis, reference).ok();
                stated_gst
                    .zip(due)
                    .is_some_and(|(gst, due)| (gst.abs() - due.gst.abs()).abs() <= GST_TOLERANCE)
            };
            let (may_exclude, may_include) = (fits(GstBasis::Excluded), fits(GstBasis::Included));
            let is_stated = row.mapping.is_market || gross.is_some_and(|gross| gross != plain);
            let has_gst_added =
                itemised.sum.zip(stated_gst).is_some_and(|(sum, gst)| sum != plain && sum + gst == plain);
            if !is_stated && (gross.is_some() || has_gst_added || may_include && !may_exclude) {
                gross = Some(plain);
            } else {
                net = Some(plain);
                if !is_stated && may_exclude == may_include {
                    unstated_basis = unstated_column(row.mapping);
                }
            }
        }
        let (total, basis) = match (net, gross, stated_gst) {
            (Some(net), ..) => (net, GstBasis::Excluded),
            (None, Some(gross), Some(gst)) => (gross - gst, GstBasis::Excluded),
            (None, Some(gross), None) => (gross, GstBasis::Included),
            (None, None, _) => return Err(AuditError::NoAmount.into()),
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
            unstated_basis,
            gst: [stated, due.gst],
            itemised,
            days,
            is_named,
            lacks_count: row.text(Role::ServiceCount).is_empty(),
            gas_rounding: match row.text(Role::Gj).split_once('.').map(|(_, decimals)| decimals.len()) {
                Some(decimals @ 1..=2) => Exact::ratio(1, 2 * 10_u32.pow(decimals as u32)),
                _ => Exact::ZERO,
            },
            names_a_month: row.mapping.is_market
                && !row.text(Role::Month).is_empty()
                && !row.text(Role::Mdq).is_empty(),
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

    /// The sum of several rows.
    pub fn of_sum(ex_gst: Money, rows: usize, is_named: bool, reference: &Reference) -> Result<Self, Error> {
        Ok(Self {
            amounts: Amounts::from_total(ex_gst, GstBasis::Excluded, reference)?,
            basis: GstBasis::Excluded,
            unstated_basis: None,
            gst: Default::default(),
            itemised: Itemised { count: rows.min(MOST_ROUNDED) as u32, ..Itemised::default() },
            days: None,
            is_named,
            names_a_month: false,
            lacks_count: false,
            gas_rounding: Exact::ZERO,
        })
    }

    /// A credit as the charge that it would reverse, and what it adds to the invoice, whatever its sign.
    pub fn as_credit(&self) -> (Self, Amounts) {
        let (ex_gst, gst) = (self.amounts.ex_gst.abs(), self.amounts.gst.abs());
        let (amounts, itemised) = (with_gst(ex_gst, gst), Itemised::default());
        (Self { amounts, itemised, gst: Default::default(), ..*self }, with_gst(-ex_gst, -gst))
    }
}

/// The column of a total, or else of a charge, unless a header or the user says that the charges exclude GST.
fn unstated_column(mapping: &Mapping) -> Option<usize> {
    let charges = mapping.positions_where(|column| Role::ITEMISED.contains(&column.role));
    let is_stated = |&at: &usize| {
        let Column { name, role, .. } = &mapping.columns[at];
        mapping.qualifiers[at].is_chosen || name == role.name() || name.to_ascii_lowercase().contains("gst")
    };
    mapping.position(Role::Billed).or(charges.first().copied()).filter(|_| !charges.iter().any(is_stated))
}

pub(super) fn with_gst(ex_gst: Money, gst: Money) -> Amounts {
    Amounts { ex_gst, gst, inc_gst: ex_gst + gst }
}
