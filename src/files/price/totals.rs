//! Totals by tariff, zone and month.

use std::collections::BTreeMap;
use std::ops::AddAssign;

use crate::billing::{Amounts, Outcome, Part};
use crate::document::Section;
use crate::value::Date;
use crate::value::text::grouped;

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Total {
    pub rows: u64,
    pub amounts: Amounts,
    pub estimated: u64,
    pub provisional: u64,
}

impl AddAssign for Total {
    fn add_assign(&mut self, other: Self) {
        self.rows += other.rows;
        self.amounts += other.amounts;
        self.estimated += other.estimated;
        self.provisional += other.provisional;
    }
}

/// A network, tariff and zone.
type Name = [String; 3];

#[derive(Debug, Default)]
pub(super) struct Totals {
    groups: Vec<(Name, BTreeMap<Date, Total>)>,
}

impl Totals {
    /// The position of a part's group.
    #[inline]
    pub fn group(&mut self, part: &Part<'_>) -> usize {
        self.position([
            &part.network.name,
            part.tariff.map_or("services", |tariff| &tariff.id),
            part.zone.unwrap_or(""),
        ])
    }

    #[inline]
    fn position(&mut self, name: [&str; 3]) -> usize {
        // An empty string points at no memory, and on that glibc's AVX-512 memcmp costs a fifth of a row's time.
        let same = |known: &str, zone: &str| if zone.is_empty() { known.is_empty() } else { known == zone };
        self.groups
            .iter()
            .position(|(known, _)| same(&known[2], name[2]) && known[1] == name[1] && known[0] == name[0])
            .unwrap_or_else(|| {
                self.groups.push((name.map(str::to_owned), BTreeMap::new()));
                self.groups.len() - 1
            })
    }

    /// A bill counts in the month of its last day.
    #[inline]
    pub fn add(&mut self, group: usize, outcome: &Outcome) {
        let total = Total {
            rows: 1,
            amounts: outcome.amounts,
            estimated: outcome.estimated.into(),
            provisional: outcome.provisional.into(),
        };
        *self.groups[group].1.entry(outcome.period.to.first_of_month()).or_default() += total;
    }

    pub fn merge(&mut self, other: Self) {
        for (name, months) in other.groups {
            let at = self.position(name.each_ref().map(String::as_str));
            months
                .into_iter()
                .for_each(|(month, total)| *self.groups[at].1.entry(month).or_default() += total);
        }
    }

    pub fn overall(&self) -> Total {
        sum(self.groups.iter().flat_map(|(_, months)| months.values()))
    }

    pub fn sections(&self) -> [Section; 2] {
        let mut groups: Vec<_> = self.groups.iter().filter(|(_, months)| !months.is_empty()).collect();
        groups.sort_by_key(|(name, _)| name);
        let mut by_tariff = Section::new("By tariff and zone");
        let rows = groups.iter().map(|(name, months)| row(name, sum(months.values())));
        by_tariff.rows(&["Network", "Tariff", "Zone", "Rows", "Ex GST", "GST", "Inc GST", "Rates"], rows);

        let mut months = BTreeMap::<Date, Total>::new();
        groups
            .iter()
            .flat_map(|(_, own)| own)
            .for_each(|(month, total)| *months.entry(*month).or_default() += *total);
        let mut by_month = Section::new("By month of the period's last day");
        let rows = months.into_iter().map(|(month, total)| row(&[month.month_and_year()], total));
        by_month.rows(&["Month", "Rows", "Ex GST", "GST", "Inc GST", "Rates"], rows);
        [by_tariff, by_month]
    }
}

fn sum<'a>(totals: impl Iterator<Item = &'a Total>) -> Total {
    let mut sum = Total::default();
    totals.for_each(|total| sum += *total);
    sum
}

fn row(name: &[String], total: Total) -> Vec<String> {
    let standing = match (total.estimated, total.provisional) {
        (0, 0) => "as published",
        (0, _) => "includes proposed",
        _ => "includes estimates",
    };
    let Amounts { ex_gst, gst, inc_gst } = total.amounts;
    name.iter()
        .cloned()
        .chain([grouped(total.rows), ex_gst.dollars(), gst.dollars(), inc_gst.dollars(), standing.into()])
        .collect()
}
