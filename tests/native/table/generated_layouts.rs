//! A clean file, rewritten in many ways at once, gives the same total or is refused.

use gas_tariff_bills::output::Rows;
use gas_tariff_bills::price::{RowChecks, price};
use gas_tariff_bills::store::Store;
use gas_tariff_model::value::{Date, Period};
use gas_tariff_table::{Choices, Purpose, Run};
use proptest::prelude::*;

use super::support::*;
use crate::fuzz::invariants::archives::{xlsx, zipped};

const SITES: [&str; 4] = ["Bakery", "Total Tools", "Café 21", "Dim Sum"];

#[derive(Debug, Clone, Copy)]
struct Read {
    site: &'static str,
    period: Period,
    megajoules: u32,
}

/// Each site has a run of periods in 2011-12, with no more gas than the first block holds.
fn reads() -> impl Strategy<Value = Vec<Read>> {
    let site = (0..60, prop::collection::vec((28..95, 1000..40_000_u32), 1..4));
    prop::collection::vec(site, 1..=SITES.len()).prop_map(|sites| {
        let mut reads = Vec::new();
        for (site, (start, bills)) in SITES.into_iter().zip(sites) {
            let mut from = date("2011-07-01").add_days(start);
            for (days, megajoules) in bills {
                reads.push(Read { site, period: Period { from, to: from.add_days(days - 1) }, megajoules });
                from = from.add_days(days);
            }
        }
        reads
    })
}

/// 0.5539 a day and 9.1118 a GJ, in ten-millionths of a dollar, and then in cents.
fn cents(read: &Read) -> i128 {
    (i128::from(read.period.days()) * 5_539_000 + i128::from(read.megajoules) * 91_118 + 50_000) / 100_000
}

#[derive(Debug, Clone)]
struct Disguise {
    dates: usize,
    periods: usize,
    gas: usize,
    container: usize,
    newest_first: bool,
    subtotals: bool,
    estimates: bool,
    title: bool,
    /// Every row is there twice.
    repeated: bool,
    /// Something that may be refused, and where.
    damage: Option<(usize, prop::sample::Index)>,
}

fn disguises() -> impl Strategy<Value = Disguise> {
    let ways = (0..7_usize, 0..5_usize, 0..6_usize, 0..5_usize);
    (ways, any::<[bool; 5]>(), prop::option::weighted(0.3, (0..5_usize, any::<prop::sample::Index>())))
        .prop_map(
            |(
                (dates, periods, gas, container),
                [newest_first, subtotals, estimates, title, repeated],
                damage,
            )| {
                Disguise {
                    dates,
                    periods,
                    gas,
                    container,
                    newest_first,
                    subtotals,
                    estimates,
                    title,
                    repeated,
                    damage,
                }
            },
        )
}

impl Disguise {
    fn date(&self, date: Date, is_end: bool) -> String {
        let (day, month, year) = (date.day(), date.month(), date.year());
        match self.dates {
            0 => date.to_string(),
            1 => format!("{day}/{month:02}/{year}"),
            2 => format!("\u{200e}{day}/\u{200e}{month}/\u{200e}{year}"),
            3 => date.long(),
            4 => format!("{date}T{}+10:00", if is_end { "23:59:59" } else { "00:00:00" }),
            5 if is_end => format!("{date}T13:59:59Z"),
            5 => format!("{}T14:00:00Z", date.add_days(-1)),
            _ => (date.days_since(crate::support::date("2011-07-01")) + 40_725).to_string(),
        }
    }

    /// The headers, and a period's cells.
    fn period(&self, Period { from, to }: Period) -> (Vec<&str>, Vec<String>) {
        let (first, last) = (self.date(from, false), self.date(to, true));
        match self.periods {
            0 => (vec!["From", "To"], vec![first, last]),
            1 => (vec!["Start", "End (exclusive)"], vec![first, self.date(to.add_days(1), false)]),
            2 => (
                vec!["Previous read date", "Current read date"],
                vec![self.date(from.add_days(-1), true), last],
            ),
            3 => (vec!["Read date", "No. of days"], vec![last, (to.days_since(from) + 1).to_string()]),
            _ => (
                vec!["Billing period"],
                vec![format!("{} - {}", from.long().trim_end_matches(char::is_numeric).trim(), to.long())],
            ),
        }
    }

    /// The headers, and the gas's cells.
    fn gas(&self, megajoules: u32) -> (Vec<&str>, Vec<String>) {
        let (whole, thousandths) = (megajoules / 1000, megajoules % 1000);
        match self.gas {
            0 => (vec!["Usage (MJ)"], vec![megajoules.to_string()]),
            1 => (vec!["Consumption", "UOM"], vec![megajoules.to_string(), "MJ".into()]),
            2 => (vec!["Usage"], vec![format!("{megajoules} MJ")]),
            3 => (vec!["Actual MJ", "Est MJ"], vec![megajoules.to_string(), "99".into()]),
            4 => (
                vec!["Volume (m3)", "Heating value", "Pressure factor"],
                vec![megajoules.to_string(), "1".into(), "1".into()],
            ),
            _ => (vec!["GJ"], vec![format!("{whole}.{thousandths:03}0")]),
        }
    }

    fn row(&self, site: &str, read: &Read, kind: &str) -> Vec<String> {
        [vec![site.into(), kind.into()], self.period(read.period).1, self.gas(read.megajoules).1].concat()
    }

    fn rows(&self, reads: &[Read]) -> Vec<Vec<String>> {
        let header = [vec!["Site", "Read type"], self.period(reads[0].period).0, self.gas(0).0].concat();
        let header: Vec<_> = header.into_iter().map(String::from).collect();
        let mut rows =
            if self.title { vec![vec!["Gas usage report".into()], Vec::new()] } else { Vec::new() };
        for site in reads.chunk_by(|a, b| a.site == b.site) {
            if rows.len() < 3 || self.title {
                rows.push(header.clone());
            }
            let mut own = Vec::new();
            for read in site {
                if self.estimates {
                    own.push(self.row(read.site, &Read { megajoules: 1234, ..*read }, "Estimated"));
                }
                own.push(self.row(read.site, read, "Actual"));
            }
            if self.newest_first {
                own.reverse();
            }
            rows.extend(own.iter().chain(own.iter().filter(|_| self.repeated && !self.subtotals)).cloned());
            if self.subtotals {
                let estimated = if self.estimates { 1234 } else { 0 };
                let sum =
                    Read { megajoules: site.iter().map(|read| read.megajoules + estimated).sum(), ..site[0] };
                rows.push(self.row(&format!("{} Total", sum.site), &sum, ""));
            }
        }
        rows
    }

    /// Spoils an actual read's row in a way that must not change another's amount unnoticed.
    fn damage(&self, rows: &mut Vec<Vec<String>>) {
        let Some((kind, place)) = &self.damage else { return };
        let actual: Vec<_> =
            (0..rows.len()).filter(|&at| rows[at].get(1).is_some_and(|kind| kind == "Actual")).collect();
        let at = *place.get(&actual);
        let gas = 2 + self.period(Period { from: Date::default(), to: Date::default() }).0.len();
        match kind {
            // In a workbook a quote is only part of a name.
            0 if self.container == 4 => {}
            0 => {
                rows[at][0].insert(0, '"');
                rows[actual[actual.len() - 1]][1].push('"');
            }
            1 => rows[at][gas] = "12,34,5".into(),
            2 => rows[at][gas] += " kWh",
            // The same bill again, with other gas.
            3 => {
                let mut other = rows[at].clone();
                other[gas].insert(0, '1');
                rows.insert(at, other);
            }
            _ => rows.insert(
                at,
                ["Site", "Read type", "Since", "Start date", "Usage (TJ)"].map(String::from).into(),
            ),
        }
    }

    fn file(&self, reads: &[Read]) -> Vec<u8> {
        let mut rows = self.rows(reads);
        self.damage(&mut rows);
        let text =
            |separator: &str, end: &str| rows.iter().map(|row| row.join(separator) + end).collect::<String>();
        match self.container {
            0 => text(",", "\n").into(),
            1 => {
                format!("\u{feff}{}", text("\t", "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect()
            }
            2 => format!("\u{feff}{}", text("|", "\r")).into(),
            3 => zipped(&[("usage.csv", text(",", "\r\n").as_bytes())]),
            _ => xlsx(&sheet(&rows, ""), 1, ""),
        }
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_disguised_file_gives_the_clean_total_or_is_refused(reads in reads(), disguise in disguises()) {
        let defaults = request("network=allgas tariff=volume");
        let (run, mut rows) = (Run::default(), Store::default());
        let output = &mut Rows::Store(&mut rows);
        let priced = table(disguise.file(&reads), Purpose::Usage, &Choices::default())
            .and_then(|mut table| price(&SHIPPED, &mut table, &defaults, RowChecks::On, &run, output));
        match priced {
            Ok(summary) if summary.rows.is_complete() => {
                prop_assert_eq!(summary.total().ex_gst.cents(), reads.iter().map(cents).sum::<i128>());
            }
            Ok(summary) => prop_assert!(disguise.damage.is_some(), "{}", summary.document()),
            Err(error) => prop_assert!(disguise.damage.is_some(), "{error}"),
        }
    }
}
