//! What each charge of a tariff comes to over a run of days.

use super::gas::Gas;
use super::{Note, Observer};
use crate::request::Field;
use crate::tariff::{Block, BlockBasis, Charge, ChargedOn, Schedule, Service, Tariff};
use crate::value::{Exact, Per, Period};
use crate::{Error, ErrorCode, Request};

/// One row of a tariff, or one service, priced exactly. Rows with no quantity are reported too.
#[derive(Debug, Clone, Copy)]
pub struct Item<'a> {
    /// The schedule whose rate it is.
    pub schedule: &'a Schedule,
    /// The days that it is for.
    pub period: Period,
    /// What was priced.
    pub what: Priced<'a>,
    /// What the rate is multiplied by.
    pub quantity: Exact,
    /// Dollars, on the schedule's GST basis.
    pub amount: Exact,
}

/// What an [`Item`] is for.
#[derive(Debug, Clone, Copy)]
pub enum Priced<'a> {
    /// One row of a charge.
    Row {
        /// The tariff.
        tariff: &'a Tariff,
        /// The charge.
        charge: &'a Charge,
        /// The row.
        block: &'a Block,
        /// The GJ of gas, MDQ or MHQ in the row.
        level: Exact,
        /// The days, months, quarters or years charged.
        length: Exact,
    },
    /// An ancillary service.
    Service(&'a Service),
}

/// One tariff over days that all have one schedule.
pub(super) struct Haulage<'a> {
    pub request: &'a Request,
    pub gas: Option<&'a Gas<'a>>,
    pub schedule: &'a Schedule,
    pub tariff: &'a Tariff,
    pub period: Period,
}

impl Haulage<'_> {
    #[inline]
    pub fn price(&self, observer: &mut impl Observer) -> Result<Exact, Error> {
        let mut total = Exact::ZERO;
        for charge in &self.tariff.charges {
            total += match &charge.season {
                None => self.charge(charge, &[self.period], observer)?,
                Some(_) => {
                    observer.note(Note::Seasons);
                    self.charge(charge, &charge.days_in(self.period), observer)?
                }
            };
        }
        Ok(total)
    }

    /// Prices one charge over the runs of days in which it applies.
    #[inline]
    fn charge(&self, charge: &Charge, runs: &[Period], observer: &mut impl Observer) -> Result<Exact, Error> {
        let Some((first, rest)) = runs.split_first() else { return Ok(Exact::ZERO) };
        let over_runs =
            |of: &dyn Fn(Period) -> Exact| rest.iter().fold(of(*first), |sum, &run| sum + of(run));
        let anchor = self.schedule.from;
        let length = over_runs(&|run| run.length(charge.per, anchor));
        if charge.per != Per::Day {
            observer.note(Note::PartPeriods(charge.per));
        }

        // The quantity that fills the blocks, and what their limits are multiplied by.
        let mut separately = None;
        let (quantity, limits) = match charge.on {
            ChargedOn::Site => (Exact::ONE, Exact::ONE),
            ChargedOn::Mdq => (self.capacity(Field::Mdq)?, Exact::ONE),
            ChargedOn::Mhq => (self.capacity(Field::Mhq)?, Exact::ONE),
            ChargedOn::Gas => {
                let gas = self.gas.ok_or_else(missing_gas)?;
                if charge.basis == BlockBasis::Actual && gas.daily.is_none() {
                    observer.note(Note::SpreadEvenly);
                }
                // Evenly spread gas fills every day alike, so the days need not be taken one by one.
                let uneven = gas.daily.is_some() || charge.per != Per::Day;
                separately = Some(gas).filter(|_| charge.basis == BlockBasis::Actual && uneven);
                (over_runs(&|run| gas.during(run)), length)
            }
            ChargedOn::Overrun => {
                let mdq = self.capacity(Field::Mdq)?;
                let Some(gas) = self.gas.filter(|gas| gas.daily.is_some()) else {
                    observer.note(Note::OverrunsLeftOut);
                    return Ok(Exact::ZERO);
                };
                observer.note(Note::Overruns);
                let days = runs.iter().filter_map(|&run| gas.readings(run)).flatten();
                (days.map(|&day| (Exact::from(day) - mdq).max(Exact::ZERO)).sum(), Exact::ONE)
            }
        };

        let mut total = Exact::ZERO;
        for block in charge.rows() {
            let level = match separately {
                None => block.share(quantity, limits),
                Some(gas) => {
                    let pieces = runs.iter().flat_map(|run| run.pieces(charge.per, anchor));
                    pieces
                        .map(|(piece, whole)| {
                            block.share(gas.during(piece), Exact::ratio(piece.days(), whole.days()))
                        })
                        .sum()
                }
            };
            let quantity = match charge.on {
                ChargedOn::Gas | ChargedOn::Overrun => level,
                ChargedOn::Mdq | ChargedOn::Mhq if !block.flat => level * length,
                _ => length,
            };
            let amount = quantity * block.rate.into();
            total += amount;
            let what = Priced::Row { tariff: self.tariff, charge, block: &block, level, length };
            observer.item(&Item { schedule: self.schedule, period: self.period, what, quantity, amount });
        }
        Ok(total)
    }

    #[inline]
    fn capacity(&self, field: Field) -> Result<Exact, Error> {
        let (given, meaning) =
            if field == Field::Mdq { (self.request.mdq, "daily") } else { (self.request.mhq, "hourly") };
        given.map(Exact::from).ok_or_else(|| {
            let message = format!(
                "Give the {}, the site's maximum {meaning} quantity in GJ. Tariff {} charges for it.",
                field.label(),
                self.tariff.id
            );
            field.error(ErrorCode::MissingField, message)
        })
    }
}

#[cold]
fn missing_gas() -> Error {
    Field::Gj.error(
        ErrorCode::MissingField,
        "Give the gas used: gj, mj, daily_gj or two meter readings. For a vacant site, give 0.",
    )
}
