//! The 40 bytes that are kept of each row.

use std::num::NonZeroU64;

use gas_tariff_model::value::{Decimal, Exact, Gigajoules, Period};
use gas_tariff_table::cell::ReadType;
use gas_tariff_table::columns::Row;
use gas_tariff_table::requests::RowReader;

use crate::sites::{meter_key, site_key};

/// A meter's reading, held as one more than its millionths.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct MeterIndex(NonZeroU64);

impl MeterIndex {
    const DECIMALS: u32 = 6;

    fn of(index: Decimal) -> Option<Self> {
        let millionths = u64::try_from(Exact::from(index).round_to_units(Self::DECIMALS).ok()?).ok()?;
        NonZeroU64::new(millionths.checked_add(1)?).map(Self)
    }

    pub fn index(self) -> Decimal {
        Decimal::from_i128_with_scale((self.0.get() - 1).into(), Self::DECIMALS).normalize()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum ReadKind {
    Actual,
    Estimate,
    Correction,
    EstimatedCorrection,
    /// It neither replaces another nor is replaced: its kind is unknown, it has no gas, or it has services.
    Apart,
    /// It is replaced, or has no period.
    Dropped,
}

/// Which way a meter went.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Counted {
    /// The row has no readings.
    Quantity,
    Forwards,
    Backwards,
    /// Forwards by most of a turn of the dials, which is what a small step back past zero looks like.
    NearlyRound,
}

/// One row's haulage.
#[derive(Debug, Clone, Copy)]
pub struct Read {
    pub(super) site: u64,
    pub(super) meter: u64,
    pub(super) period: Period,
    pub(super) row: u32,
    pub(super) kind: ReadKind,
    pub(super) counted: Counted,
    /// To keep the record small, one number serves. With readings it is the one that an over-estimate
    /// needs: an estimate's first, and any other read's last. Without, it is the quantity in billionths.
    pub(super) figure: u64,
}

impl Read {
    /// The row that `reader` has just read, if it is haulage.
    #[inline]
    pub fn of(row: &Row<'_>, reader: &RowReader<'_>) -> Option<Self> {
        let request = &reader.request;
        let mut read = Self::over(request.period().ok()?, row, reader)?;
        if let Some((previous, current)) =
            request.previous_index.zip(request.current_index).filter(|_| !reader.is_volume)
        {
            read.figure = MeterIndex::of(if read.is_estimate() { previous } else { current })?.0.get();
            let full_turn = request.dials.map(|dials| Exact::scaled(10_i128.saturating_pow(dials), 0));
            read.counted = match full_turn {
                _ if current < previous => Counted::Backwards,
                Some(turn) if Exact::from(current - previous) > turn * Exact::ratio(3, 4) => {
                    Counted::NearlyRound
                }
                _ => Counted::Forwards,
            };
        } else if reader.is_volume {
            read.figure = MeterIndex::of(request.current_index?)?.0.get();
        }
        Some(read)
    }

    /// The same for a row of a log, whose period is for now only the day of its read.
    pub(super) fn in_log(row: &Row<'_>, reader: &RowReader<'_>) -> Option<Self> {
        let request = &reader.request;
        let date = request.current_read_date?;
        let read = Self::over(Period { from: date, to: date }, row, reader)?;
        match reader.reading {
            Some(index) => {
                Some(Self { figure: MeterIndex::of(index)?.0.get(), counted: Counted::Forwards, ..read })
            }
            None => (request.gj.is_some() || reader.is_volume).then_some(read),
        }
    }

    #[inline]
    fn over(period: Period, row: &Row<'_>, reader: &RowReader<'_>) -> Option<Self> {
        let request = &reader.request;
        if request.tariff.is_empty() && !request.services.is_empty() {
            return None;
        }
        let site = site_key(row);
        let quantity = request.gj.or(request.mdq);
        let is_whole = quantity.is_some() || request.current_index.is_some() || request.daily_gj.is_some();
        let kind = match (reader.read_type, reader.is_correction) {
            _ if site == 0 || !is_whole || request.services.iter().any(|&(_, count)| count > 0) => {
                ReadKind::Apart
            }
            (Some(ReadType::Estimated), true) => ReadKind::EstimatedCorrection,
            (_, true) => ReadKind::Correction,
            (Some(ReadType::Estimated), false) => ReadKind::Estimate,
            (Some(ReadType::Actual), false) => ReadKind::Actual,
            (None, false) => ReadKind::Apart,
        };
        let meter = meter_key(row);
        let figure = quantity.map_or(0, Gigajoules::billionths);
        Some(Self { site, meter, period, row: row.number, kind, counted: Counted::Quantity, figure })
    }

    pub(super) fn stands(&self) -> bool {
        self.kind != ReadKind::Dropped
    }

    pub(super) fn is_estimate(&self) -> bool {
        matches!(self.kind, ReadKind::Estimate | ReadKind::EstimatedCorrection)
    }

    pub(super) fn is_actual(&self) -> bool {
        matches!(self.kind, ReadKind::Actual | ReadKind::Correction)
    }

    pub(super) fn is_correction(&self) -> bool {
        matches!(self.kind, ReadKind::Correction | ReadKind::EstimatedCorrection)
    }

    pub(super) fn reading(&self) -> Option<MeterIndex> {
        NonZeroU64::new(self.figure).filter(|_| self.counted != Counted::Quantity).map(MeterIndex)
    }

    /// Whether, for the same days, this is the later word. Files come oldest or newest first, so the order
    /// of the rows decides only between two corrections, or a corrected estimate and an actual read.
    pub(super) fn overrules(&self, other: &Self) -> bool {
        use ReadKind::{Actual, Correction, Estimate, EstimatedCorrection};
        match (self.kind, other.kind) {
            (Actual | Correction | EstimatedCorrection, Estimate) | (Correction, Actual) => true,
            (Correction | EstimatedCorrection, Correction | EstimatedCorrection)
            | (Actual, EstimatedCorrection)
            | (EstimatedCorrection, Actual) => self.row > other.row,
            _ => false,
        }
    }
}
