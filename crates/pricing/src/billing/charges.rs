//! What each charge of a tariff comes to over a run of days.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::{Block, BlockBasis, Charge, ChargedOn, Schedule, Service, Tariff};
use gas_tariff_model::value::{Exact, Per, Period};

use super::error::BillingError;
use super::{Note, Observer};
use crate::Request;
use crate::request::Gas;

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
pub struct Haulage<'a> {
    /// The request, for its MDQ and MHQ.
    pub request: &'a Request,
    /// The gas used, if it is known.
    pub gas: Option<&'a Gas<'a>>,
    /// The schedule that applies on these days.
    pub schedule: &'a Schedule,
    /// The charges to price.
    pub tariff: &'a Tariff,
    /// The days to price.
    pub period: Period,
    /// The block to put all the gas in, if the blocks are not to fill in turn.
    pub only_block: Option<usize>,
    /// What the limits of the gas blocks are multiplied by, if they are for no calendar period.
    pub block_scale: Option<Exact>,
    /// Each day's gas above the MDQ, if it is worked out from a total.
    pub even_overrun: Option<Exact>,
}

impl Haulage<'_> {
    /// The exact total on the schedule's GST basis. Each row is reported to `observer`.
    #[inline(always)]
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
    #[inline(always)]
    fn charge(&self, charge: &Charge, runs: &[Period], observer: &mut impl Observer) -> Result<Exact, Error> {
        if runs.is_empty() {
            return Ok(Exact::ZERO);
        }
        let length = sum_over(runs, |run| run.length(charge.per, self.schedule.year_start()));
        if charge.per != Per::Day {
            observer.note(Note::PartPeriods(charge.per));
        }

        // What fills the blocks: one pool, unless each day, month, quarter or year has its own.
        let mut own_pools = Vec::new();
        let pool = match charge.on {
            ChargedOn::Site => Pool::of(Exact::ONE),
            ChargedOn::Mdq => Pool::of(self.mdq()?),
            ChargedOn::Mhq => Pool::of(self.mhq()?),
            ChargedOn::Gas => {
                let Some(gas) = self.gas else { return Err(BillingError::NoGas.into()) };
                if charge.basis == BlockBasis::Actual {
                    if gas.daily.is_none() {
                        observer.note(Note::SpreadEvenly);
                    }
                    // Evenly spread gas fills every day alike, so those days need not be taken one by one.
                    if gas.daily.is_some() || charge.per != Per::Day {
                        own_pools = self.own_pools(charge.per, runs, gas);
                    }
                }
                let periods = self.block_scale.map_or(length, |scale| length * scale);
                Pool { quantity: sum_over(runs, |run| gas.during(run)), periods }
            }
            ChargedOn::Overrun => {
                let from_total = self.even_overrun.map(|each_day| each_day * length);
                let Some(excess) = self.gas_above(self.mdq()?, runs).or(from_total) else {
                    observer.note(Note::OverrunsLeftOut);
                    return Ok(Exact::ZERO);
                };
                observer.note(Note::Overruns);
                Pool::of(excess)
            }
        };

        let only_block = match self.only_block {
            Some(index) if charge.on == ChargedOn::Gas => {
                Some(index.min(charge.blocks.len().saturating_sub(1)))
            }
            _ => None,
        };
        let (mut total, mut left) = (Exact::ZERO, pool.quantity);
        // These are `charge.rows()`, without a copy of each.
        let only_row = charge.rate.and_then(|_| charge.rows().next());
        for (index, block) in only_row.iter().chain(&charge.blocks).enumerate() {
            let level = match only_block {
                Some(only) if only == index => pool.quantity,
                Some(_) => Exact::ZERO,
                None if !own_pools.is_empty() => {
                    own_pools.iter().map(|pool| block.share(pool.quantity, pool.periods)).sum()
                }
                // The blocks fill in turn, so most bills need no arithmetic for the later ones.
                None => match block.up_to.filter(|_| !left.is_zero()) {
                    Some(end) => {
                        let room = (Exact::from(end) - block.above.into()) * pool.periods;
                        if left < room {
                            std::mem::take(&mut left)
                        } else {
                            left = left - room;
                            room
                        }
                    }
                    None => left,
                },
            };
            let quantity = match charge.on {
                ChargedOn::Gas | ChargedOn::Overrun => level,
                ChargedOn::Mdq | ChargedOn::Mhq if !block.flat => level * length,
                _ => length,
            };
            let amount = quantity * block.rate.into();
            total += amount;
            let what = Priced::Row { tariff: self.tariff, charge, block, level, length };
            observer.item(&Item { schedule: self.schedule, period: self.period, what, quantity, amount });
        }
        Ok(total)
    }

    /// A pool for each day, month, quarter or year. Two runs of a season that fall in one share its pool.
    fn own_pools(&self, per: Per, runs: &[Period], gas: &Gas<'_>) -> Vec<Pool> {
        let pieces: Vec<_> =
            runs.iter().flat_map(|run| run.pieces(per, self.schedule.year_start())).collect();
        let pool = |pieces: &[(Period, Period)]| Pool {
            quantity: pieces.iter().map(|&(piece, _)| gas.during(piece)).sum(),
            periods: pieces.iter().map(|(piece, whole)| Exact::ratio(piece.days(), whole.days())).sum(),
        };
        pieces.chunk_by(|(_, whole), (_, next_whole)| whole == next_whole).map(pool).collect()
    }

    /// The sum of each day's gas above the MDQ, if each day's gas is given.
    fn gas_above(&self, mdq: Exact, runs: &[Period]) -> Option<Exact> {
        let mut excess = Exact::ZERO;
        for &run in runs {
            for &day in self.gas?.daily_in(run)? {
                excess += (Exact::from(day) - mdq).max(Exact::ZERO);
            }
        }
        Some(excess)
    }

    #[inline]
    fn mdq(&self) -> Result<Exact, BillingError> {
        self.request
            .mdq
            .map(Exact::from)
            .ok_or_else(|| BillingError::NoMdq { tariff: self.tariff.id.clone() })
    }

    #[inline]
    fn mhq(&self) -> Result<Exact, BillingError> {
        self.request
            .mhq
            .map(Exact::from)
            .ok_or_else(|| BillingError::NoMhq { tariff: self.tariff.id.clone() })
    }
}

/// A quantity that fills one set of blocks, and what their limits are multiplied by.
struct Pool {
    quantity: Exact,
    periods: Exact,
}

impl Pool {
    fn of(quantity: Exact) -> Self {
        Self { quantity, periods: Exact::ONE }
    }
}

#[inline]
fn sum_over(runs: &[Period], of: impl Fn(Period) -> Exact) -> Exact {
    match *runs {
        [only] => of(only),
        _ => runs.iter().copied().map(of).sum(),
    }
}
