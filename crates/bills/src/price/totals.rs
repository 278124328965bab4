//! Totals by tariff, zone and month.

use std::collections::BTreeMap;
use std::ops::AddAssign;

use gas_tariff_model::value::{Date, Money};
use gas_tariff_pricing::billing::{Amounts, Outcome, Part};
use gas_tariff_report::{Cell, Chart, Section};

/// The chart adds the smaller groups into one bar.
const MOST_BARS: usize = 6;

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Total {
    pub rows: u64,
    pub amounts: Amounts,
    pub estimated: u64,
    pub provisional: u64,
    /// The rows priced with the rates of other dates.
    pub borrowed: u64,
    /// The rows that are charged the least overrun that their gas allows.
    pub minimums: u64,
}

impl AddAssign for Total {
    fn add_assign(&mut self, other: Self) {
        self.rows += other.rows;
        self.amounts += other.amounts;
        self.estimated += other.estimated;
        self.provisional += other.provisional;
        self.borrowed += other.borrowed;
        self.minimums += other.minimums;
    }
}

impl Total {
    fn cells(self) -> Vec<Cell> {
        let rates = match (self.estimated, self.provisional, self.borrowed) {
            (0, 0, 0) => "as published",
            (0, 0, _) => "includes another year's",
            (0, ..) => "includes proposed",
            _ => "includes estimates",
        };
        let Amounts { ex_gst, gst, inc_gst } = self.amounts;
        vec![self.rows.into(), ex_gst.into(), gst.into(), inc_gst.into(), rates.into()]
    }
}

/// The rows of one network, tariff and zone.
#[derive(Debug)]
struct Group {
    network: String,
    tariff: String,
    zone: String,
    months: BTreeMap<Date, Total>,
}

#[derive(Debug, Default)]
pub(super) struct Totals {
    groups: Vec<Group>,
}

impl Totals {
    /// The position of a part's group.
    #[inline]
    pub fn group(&mut self, part: &Part<'_>) -> usize {
        let tariff = part.tariff.map_or("services", |tariff| &tariff.id);
        self.position(&part.network.name, tariff, part.zone.unwrap_or(""))
    }

    #[inline]
    fn position(&mut self, network: &str, tariff: &str, zone: &str) -> usize {
        for (at, group) in self.groups.iter().enumerate() {
            // An empty string points at no memory, where glibc's memcmp can cost a fifth of a row's time.
            let same_zone = if zone.is_empty() { group.zone.is_empty() } else { group.zone == zone };
            if same_zone && group.tariff == tariff && group.network == network {
                return at;
            }
        }
        let months = BTreeMap::new();
        self.groups.push(Group { network: network.into(), tariff: tariff.into(), zone: zone.into(), months });
        self.groups.len() - 1
    }

    /// A bill counts in the month of its last day.
    #[inline]
    pub fn add(&mut self, group: usize, outcome: &Outcome, is_borrowed: bool) {
        let total = Total {
            rows: 1,
            amounts: outcome.amounts,
            estimated: outcome.estimated.into(),
            provisional: outcome.provisional.into(),
            borrowed: is_borrowed.into(),
            minimums: outcome.is_minimum.into(),
        };
        *self.groups[group].months.entry(outcome.period.to.first_of_month()).or_default() += total;
    }

    pub fn merge(&mut self, other: Self) {
        for group in other.groups {
            let at = self.position(&group.network, &group.tariff, &group.zone);
            add_months(&mut self.groups[at].months, &group.months);
        }
    }

    pub fn overall(&self) -> Total {
        sum(self.groups.iter().flat_map(|group| group.months.values()))
    }

    /// The largest groups, and the sum of any others.
    pub fn chart(&self) -> Chart {
        let mut bars = Vec::new();
        for group in self.groups.iter().filter(|group| !group.months.is_empty()) {
            let name = format!("{} {} {}", group.network, group.tariff, group.zone);
            bars.push((name.trim_end().to_owned(), sum(group.months.values()).amounts.inc_gst));
        }
        bars.sort_by(|a, b| (b.1, &a.0).cmp(&(a.1, &b.0)));
        if bars.len() > MOST_BARS {
            let others = bars.split_off(MOST_BARS - 1);
            let total = others.iter().fold(Money::ZERO, |total, (_, amount)| total + *amount);
            bars.push((format!("{} others", others.len()), total));
        }
        Chart::bars("Charges by tariff and zone, including GST", &bars)
    }

    pub(crate) fn by_tariff(&self) -> Section {
        let mut groups: Vec<_> = self.groups.iter().filter(|group| !group.months.is_empty()).collect();
        groups.sort_by_key(|group| (&group.network, &group.tariff, &group.zone));
        let rows = groups.iter().map(|group| {
            let name = vec![Cell::text(&group.network), Cell::text(&group.tariff), Cell::text(&group.zone)];
            [name, sum(group.months.values()).cells()].concat()
        });
        let mut section = Section::new("By tariff and zone");
        section.rows(&["Network", "Tariff", "Zone", "Rows", "Ex GST", "GST", "Inc GST", "Rates"], rows);
        section
    }

    pub fn by_month(&self) -> Section {
        let mut months = BTreeMap::new();
        for group in &self.groups {
            add_months(&mut months, &group.months);
        }
        let rows =
            months.iter().map(|(month, total)| [vec![month.month_and_year().into()], total.cells()].concat());
        let mut section = Section::new("By month of the period's last day");
        section.rows(&["Month", "Rows", "Ex GST", "GST", "Inc GST", "Rates"], rows);
        section.chart_column("Ex GST");
        section
    }
}

fn add_months(months: &mut BTreeMap<Date, Total>, more: &BTreeMap<Date, Total>) {
    for (month, total) in more {
        *months.entry(*month).or_default() += *total;
    }
}

fn sum<'a>(totals: impl Iterator<Item = &'a Total>) -> Total {
    let mut sum = Total::default();
    for total in totals {
        sum += *total;
    }
    sum
}
