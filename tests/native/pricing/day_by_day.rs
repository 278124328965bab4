//! Generated tariff files, priced by the pricer and by a sum over their days that shares no code with it.

use std::collections::BTreeMap;
use std::ops::{Add, Mul};

use chrono::{Datelike, NaiveDate};
use gas_tariff_model::tariff::Schedule;
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::*;

/// A fraction in its lowest terms.
#[derive(Debug, Clone, Copy)]
struct Ratio(i128, i128);

const ZERO: Ratio = Ratio(0, 1);

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

fn ratio(top: i128, bottom: i128) -> Ratio {
    Ratio(top / gcd(top, bottom), bottom / gcd(top, bottom))
}

impl Add for Ratio {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let bottom = self.1 / gcd(self.1, other.1) * other.1;
        ratio(self.0 * (bottom / self.1) + other.0 * (bottom / other.1), bottom)
    }
}

impl Mul for Ratio {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        ratio(self.0 * other.0, self.1 * other.1)
    }
}

/// Its first and last day, each as a month and a day.
type Season = [(u32, u32); 2];

#[derive(Debug, Clone)]
struct Charge {
    on: &'static str,
    per: &'static str,
    basis: &'static str,
    season: Option<Season>,
    /// Where each block starts, in GJ, and its rate in cents.
    blocks: Vec<(i128, i128)>,
}

impl Charge {
    fn toml(&self) -> String {
        let Self { on, per, basis, .. } = self;
        let mut text =
            format!("[[tariffs.charges]]\nlabel = 'c'\non = '{on}'\nper = '{per}'\nbasis = '{basis}'\n");
        if let Some(season) = self.season {
            let [from, to] = season.map(|(month, day)| format!("{month:02}-{day:02}"));
            text += &format!("season = {{ name = 's', from = '{from}', to = '{to}' }}\n");
        }
        for (at, &(above, cents)) in self.blocks.iter().enumerate() {
            if self.blocks.len() > 1 {
                text += &format!("[[tariffs.charges.blocks]]\nabove = {above}\n");
            }
            if let Some((up_to, _)) = self.blocks.get(at + 1) {
                text += &format!("up_to = {up_to}\n");
            }
            text += &format!("rate = '{}.{:02}'\n", cents / 100, cents % 100);
        }
        text
    }

    fn applies(&self, day: NaiveDate) -> bool {
        let Some([from, to]) = self.season else { return true };
        let day = (day.month(), day.day());
        if from <= to { from <= day && day <= to } else { from <= day || day <= to }
    }

    /// Names the day, month, quarter or year that holds a day. Years count from the schedule's first day.
    fn period_of(&self, day: NaiveDate, first: NaiveDate) -> (i32, u32) {
        match self.per {
            "day" => (day.year(), day.ordinal()),
            "month" => (day.year(), day.month()),
            "quarter" => (day.year(), day.month0() / 3),
            _ => (day.year() - i32::from((day.month(), day.day()) < (first.month(), first.day())), 0),
        }
    }

    /// Each block's rate replaces the one before it, on all that is above the block's start.
    fn cents_for(&self, quantity: Ratio, periods: Ratio) -> Ratio {
        let mut cents = ZERO;
        let mut rate_before = 0;
        for &(above, rate) in &self.blocks {
            let over = quantity + periods * Ratio(-above, 1);
            cents = cents + Ratio(over.0.max(0), over.1) * Ratio(rate - rate_before, 1);
            rate_before = rate;
        }
        cents
    }

    fn cents(&self, case: &Case) -> Ratio {
        let mut lengths = BTreeMap::new();
        for day in (case.first - chrono::Days::new(366)).iter_days().take(1600) {
            *lengths.entry(self.period_of(day, case.first)).or_insert(0) += 1;
        }
        let mut cents = ZERO;
        let mut pools = BTreeMap::new();
        for (day, gas) in case.days().filter(|&(day, _)| self.applies(day)) {
            let period = self.period_of(day, case.first);
            let share = Ratio(1, lengths[&period]);
            if self.on == "gas" {
                let pool = pools.entry((self.basis == "actual").then_some(period)).or_insert((ZERO, ZERO));
                *pool = (pool.0 + gas, pool.1 + share);
            } else {
                let level = if self.on == "mdq" { case.mdq } else { 1 };
                cents = cents + self.cents_for(Ratio(level, 1), Ratio(1, 1)) * share;
            }
        }
        pools.into_values().fold(cents, |sum, (gas, periods)| sum + self.cents_for(gas, periods))
    }
}

#[derive(Debug)]
struct Case {
    /// The schedule's first day.
    first: NaiveDate,
    charges: Vec<Charge>,
    from: NaiveDate,
    /// Each day's gas in whole GJ.
    gas: Vec<i128>,
    /// Whether the request gives each day's gas, or only the total.
    daily: bool,
    mdq: i128,
}

impl Case {
    fn days(&self) -> impl Iterator<Item = (NaiveDate, Ratio)> {
        let average = ratio(self.gas.iter().sum(), self.gas.len() as i128);
        self.from
            .iter_days()
            .zip(self.gas.iter().map(move |&gas| if self.daily { Ratio(gas, 1) } else { average }))
    }

    fn summed_cents(&self) -> i128 {
        let Ratio(top, bottom) = self.charges.iter().fold(ZERO, |sum, charge| sum + charge.cents(self));
        (2 * top + bottom) / (2 * bottom)
    }

    fn priced_cents(&self) -> i128 {
        let (first, from, to) = (self.first, self.from, self.days().last().unwrap().0);
        let charges: String = self.charges.iter().map(Charge::toml).collect();
        let file = format!(
            "format = 1\nnetwork = 'example'\nfrom = '{first}'\nto = '{to}'\ngst = 'excluded'\n\
             status = 'published'\nsource.title = 'Made up'\n[[tariffs]]\nid = 't'\n{charges}"
        );
        let gas = if self.daily {
            format!("daily_gj={}", self.gas.iter().map(i128::to_string).collect::<Vec<_>>().join(","))
        } else {
            format!("gj={}", self.gas.iter().sum::<i128>())
        };
        let request = format!("network=example tariff=t from={from} to={to} mdq={} {gas}", self.mdq);
        quote_with(&with(Schedule::parse(&file).unwrap()), &request).unwrap().ex_gst.cents()
    }
}

fn day(text: &str) -> NaiveDate {
    text.parse().unwrap()
}

fn charge(on: &'static str) -> impl Strategy<Value = Charge> {
    let most_blocks = if on == "site" { 1 } else { 3 };
    let blocks = prop::collection::vec((1..12_i128, 0..3000_i128), 1..=most_blocks);
    let per = select(vec![("day", 1), ("month", 30), ("quarter", 91), ("year", 365)]);
    (per, select(vec!["average", "actual"]), blocks).prop_map(move |((per, days), basis, widths)| {
        let mut blocks = Vec::new();
        let mut above = 0;
        for (width, rate) in widths {
            blocks.push((above, rate));
            above += width * if on == "gas" { days } else { 1 };
        }
        Charge { on, per, basis, season: None, blocks }
    })
}

/// One charge for the whole year, or two whose seasons make it up.
fn charges(on: &'static str) -> impl Strategy<Value = Vec<Charge>> {
    let seasons = prop::option::weighted(0.7, (0..366_u64, 1..366_u64));
    (charge(on), charge(on), seasons).prop_map(|(one, other, seasons)| {
        let Some((start, length)) = seasons else { return vec![one] };
        let nth = |days: u64| {
            let date = day("2000-01-01") + chrono::Days::new(days % 366);
            (date.month(), date.day())
        };
        let season = |from, next| Some([nth(from), nth(next + 365)]);
        vec![
            Charge { season: season(start, start + length), ..one },
            Charge { season: season(start + length, start), ..other },
        ]
    })
}

fn case() -> impl Strategy<Value = Case> {
    let any_day = (0..1461_u64).prop_map(|days| day("2023-01-01") + chrono::Days::new(days));
    let first = prop_oneof![Just(day("2024-02-29")), Just(day("2023-07-01")), any_day];
    let gas = prop::collection::vec((1..120_usize, 0..40_i128), 1..6);
    let all = (charges("site"), charges("gas"), charges("mdq"));
    (first, all, 0..200_u64, gas, any::<bool>(), 0..30_i128).prop_map(
        |(first, (site, usage, demand), later, runs, daily, mdq)| Case {
            first,
            charges: [site, usage, demand].concat(),
            from: first + chrono::Days::new(later),
            gas: runs.into_iter().flat_map(|(days, gas)| vec![gas; days]).collect(),
            daily,
            mdq,
        },
    )
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_pricer_agrees_with_a_sum_over_the_days(case in case()) {
        prop_assert_eq!(case.priced_cents(), case.summed_cents());
    }
}

fn whole_year(first: &str, charges: Vec<Charge>, gas: Vec<i128>) -> i128 {
    Case { first: day(first), charges, from: day(first), gas, daily: true, mdq: 0 }.priced_cents()
}

#[test]
fn both_ends_of_a_season_share_the_years_blocks() {
    let gas =
        |season, blocks| Charge { on: "gas", per: "year", basis: "actual", season: Some(season), blocks };
    let seasons =
        vec![gas([(6, 1), (9, 30)], vec![(0, 1000), (365, 100)]), gas([(10, 1), (5, 31)], vec![(0, 0)])];
    // The season has 92 + 30 days, so its first block holds 122 GJ, at $10.
    assert_eq!(whole_year("2025-07-01", seasons, [vec![0; 364], vec![122]].concat()), 122_000);
}

#[test]
fn a_year_from_29_february_has_366_days() {
    let fixed = Charge { on: "site", per: "year", basis: "average", season: None, blocks: vec![(0, 36_600)] };
    assert_eq!(whole_year("2024-02-29", vec![fixed], vec![0; 366]), 36_600);
}
