//! The bands of a histogram. A change is in hundredths of a percent, rounded down.

use gas_tariff_model::value::Decimal;
use gas_tariff_report::Cell;

pub(super) const MOST_BANDS: usize = 8;

/// Bands of one round width. The first and the last also take any change beyond them.
#[derive(Debug, Clone, Copy)]
pub(super) struct Bands {
    width: i64,
    /// The first band starts at this many widths.
    first: i64,
    pub count: usize,
    is_open: [bool; 2],
}

impl Bands {
    /// Bands that suit all but the highest and lowest hundredth of the changes.
    pub(crate) fn for_changes(mut changes: Vec<i32>) -> Self {
        changes.resize(changes.len().max(1), 0);
        let (outliers, last) = (changes.len() / 100, changes.len() - 1);
        let low = i64::from(*changes.select_nth_unstable(outliers).1);
        let high = i64::from(*changes.select_nth_unstable(last - outliers).1);
        let needed = |width: i64| (high.div_euclid(width) - low.div_euclid(width) + 1) as usize;
        let mut widths = (1..10).flat_map(|power| [1, 2, 5].map(|lead| lead * 10_i64.pow(power)));
        let width = widths.find(|&width| needed(width) <= MOST_BANDS).unwrap_or(i64::from(u32::MAX));
        let (first, count) = (low.div_euclid(width), needed(width));
        let any_outside =
            |range: std::ops::Range<i64>| changes.iter().any(|&one| !range.contains(&one.into()));
        let is_open =
            [any_outside(first * width..i64::MAX), any_outside(i64::MIN..(first + count as i64) * width)];
        Self { width, first, count, is_open }
    }

    #[inline]
    pub fn of(self, change: i32) -> usize {
        (i64::from(change).div_euclid(self.width) - self.first).clamp(0, self.count as i64 - 1) as usize
    }

    pub fn names(self) -> Vec<String> {
        let edge = |at: usize| {
            Cell::PercentChange(Decimal::new((self.first + at as i64) * self.width, 2).normalize())
        };
        let name = |at| match (at == 0 && self.is_open[0], at + 1 == self.count && self.is_open[1]) {
            (true, true) => "Any change".into(),
            (true, false) => format!("Below {}", edge(at + 1)),
            (false, true) => format!("{} or more", edge(at)),
            (false, false) => format!("{} to {}", edge(at), edge(at + 1)),
        };
        (0..self.count).map(name).collect()
    }
}
