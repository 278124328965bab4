//! The totals of some sites.

use gas_tariff_model::value::{Decimal, Exact, Money, Number};
use gas_tariff_report::Cell;
use serde::Serialize;

use super::Impact;
use super::bands::MOST_BANDS;
use super::gather::Bill;

/// So many of the biggest rises, and of the biggest falls, are kept for the whole file.
pub(super) const MOVERS: usize = 10;

/// Some bills added up, excluding GST.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Change {
    /// Where the name of their site is, if they are one site's.
    pub name: (u32, u32),
    pub before: Money,
    pub after: Money,
    pub usage_before: Money,
    pub usage_after: Money,
}

/// A change as a percentage, to one decimal, unless it is from nothing.
pub(super) fn percent(before: Money, after: Money) -> Option<Decimal> {
    (Exact::from(after - before) * 100.into()).quotient_to(before.into(), 1).ok()
}

impl Change {
    pub(crate) const HEADINGS: [&str; 6] =
        ["before_ex_gst", "after_ex_gst", "change_ex_gst", "change_percent", "fixed_change", "usage_change"];

    #[inline]
    pub fn of(bills: &[Bill]) -> Self {
        let mut sum = Self { name: bills[0].name, ..Self::default() };
        for bill in bills {
            let ([before, after], [usage_before, usage_after]) =
                (bill.total.map(Money::from_cents), bill.usage.map(Money::from_cents));
            sum.add(&Self { name: bill.name, before, after, usage_before, usage_after });
        }
        sum
    }

    #[inline]
    fn add(&mut self, other: &Self) {
        self.name = self.name.min(other.name);
        self.before += other.before;
        self.after += other.after;
        self.usage_before += other.usage_before;
        self.usage_after += other.usage_after;
    }

    pub fn rise(&self) -> Money {
        self.after - self.before
    }

    pub fn percent(&self) -> Option<Decimal> {
        percent(self.before, self.after)
    }

    /// The fixed part before and after: all that is not for gas.
    pub fn fixed(&self) -> [Money; 2] {
        [self.before - self.usage_before, self.after - self.usage_after]
    }

    /// How much each of the fixed and usage parts rises.
    pub fn parts(&self) -> [Money; 2] {
        let usage = self.usage_after - self.usage_before;
        [self.rise() - usage, usage]
    }

    /// The rise in hundredths of a percent, rounded down. One from nothing counts as a doubling.
    #[inline]
    pub(crate) fn hundredths(&self) -> i32 {
        let rise = self.rise().cents();
        let hundredths = (rise * 10_000).checked_div_euclid(self.before.cents());
        hundredths.unwrap_or(rise.signum() * 10_000).clamp(i32::MIN.into(), i32::MAX.into()) as i32
    }

    /// One for each of [`Change::HEADINGS`].
    pub fn cells(&self) -> Vec<Cell> {
        let [fixed, usage] = self.parts();
        let rise = self.rise().into();
        vec![self.before.into(), self.after.into(), rise, self.percent().into(), fixed.into(), usage.into()]
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct Tally {
    pub sum: Change,
    pub sites: u64,
    pub pay_more: u64,
    pub pay_less: u64,
    /// The sites in each band.
    pub bands: [u64; MOST_BANDS],
    /// The biggest first. Of equals, the one nearer the top of the file comes first.
    pub rises: Vec<Change>,
    pub falls: Vec<Change>,
}

impl Tally {
    #[inline]
    pub fn add(&mut self, site: Change, band: usize, movers: usize) {
        self.sum.add(&site);
        self.sites += 1;
        self.bands[band] += 1;
        let (count, list) = match site.rise().cents() {
            0 => return,
            1.. => (&mut self.pay_more, &mut self.rises),
            _ => (&mut self.pay_less, &mut self.falls),
        };
        *count += 1;
        let rank = |change: &Change| (-change.rise().abs(), change.name);
        if list.get(movers - 1).is_none_or(|last| rank(&site) < rank(last)) {
            list.insert(list.partition_point(|other| rank(other) < rank(&site)), site);
            list.truncate(movers);
        }
    }

    pub fn figures<'a>(&'a self, impact: &'a Impact) -> Figures<'a> {
        let movers = |list: &[Change]| {
            list.iter().map(|one| Mover { site: impact.name_of(one), amounts: one.into() }).collect()
        };
        Figures {
            sites: self.sites,
            amounts: (&self.sum).into(),
            pay_more: self.pay_more,
            pay_less: self.pay_less,
            histogram: &self.bands[..impact.bands.count],
            biggest_rises: movers(&self.rises),
            biggest_falls: movers(&self.falls),
        }
    }
}

/// A tally in JSON.
#[derive(Serialize)]
pub(super) struct Figures<'a> {
    sites: u64,
    #[serde(flatten)]
    amounts: Amounts,
    pay_more: u64,
    pay_less: u64,
    histogram: &'a [u64],
    biggest_rises: Vec<Mover<'a>>,
    biggest_falls: Vec<Mover<'a>>,
}

#[derive(Serialize)]
struct Mover<'a> {
    site: &'a str,
    #[serde(flatten)]
    amounts: Amounts,
}

#[derive(Serialize)]
struct Amounts {
    before_ex_gst: Money,
    after_ex_gst: Money,
    change_ex_gst: Money,
    change_percent: Option<Number>,
    fixed_change: Money,
    usage_change: Money,
}

impl From<&Change> for Amounts {
    fn from(change: &Change) -> Self {
        let [fixed_change, usage_change] = change.parts();
        Self {
            before_ex_gst: change.before,
            after_ex_gst: change.after,
            change_ex_gst: change.rise(),
            change_percent: change.percent().map(Number),
            fixed_change,
            usage_change,
        }
    }
}
