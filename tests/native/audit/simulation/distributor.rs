//! A distributor that bills its sites each month for a year, in whole numbers, and corrects itself.

use gas_tariff_model::value::Date;

use crate::audit::support::*;

pub const MONTHS: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tariff {
    Volume,
    Western,
    Demand,
    Service,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Charge,
    Cancel,
    Rebill,
    TopUp,
    Credit,
}

#[derive(Clone, Debug)]
pub struct Line {
    pub site: u64,
    pub month: usize,
    pub id: u64,
    pub kind: Kind,
    /// The month and the id of the line that it corrects.
    pub old: Option<(usize, u64)>,
    /// Its first day and how many it has.
    pub days: Option<(Date, i64)>,
    /// Its MJ, its MDQ in GJ, or its count of services.
    pub quantity: Option<i64>,
    pub cents: i64,
    /// How much of that is for time.
    pub fixed: i64,
}

pub struct Year {
    pub tariff: Tariff,
    pub random: Random,
    pub lines: Vec<Line>,
    /// What the year overcharges in the end, and the sites that it overcharges.
    pub planted: i64,
    pub wronged: Vec<u64>,
    /// The true MJ of each site's periods.
    pub reads: Vec<(u64, (Date, i64), i64)>,
}

fn cents(billionths: i64) -> i64 {
    (billionths + 5_000_000) / 10_000_000
}

impl Tariff {
    pub fn start(self) -> Date {
        date(if self == Self::Western { "2026-01-01" } else { "2011-07-01" })
    }

    /// A bill's charge for time, and its total.
    fn price(self, days: i64, quantity: i64) -> (i64, i64) {
        let (fixed, gas) = match self {
            // 177.04 a year, and 6.13 a GJ.
            Self::Western => (177_040_000_000 * days / 365, 6_130_000 * quantity),
            // DZ01 with an MHQ of 15: 145.645 a day for the first 125 GJ, 0.6218 for the next, 2.1645 an MHQ.
            Self::Demand => {
                (days * (145_645_000_000 + 621_800_000 * (quantity - 125) + 2_164_500_000 * 15), 0)
            }
            Self::Service => (0, 18_960_000_000 * quantity),
            // 0.5539 a day, and 9.1118 a GJ up to 1.7 a day, 6.6813 up to 10, and then 4.7342.
            Self::Volume => {
                let [first, second] = [1700, 10_000].map(|edge| quantity.min(edge * days));
                (
                    553_900_000 * days,
                    9_111_800 * first + 6_681_300 * (second - first) + 4_734_200 * (quantity - second),
                )
            }
        };
        (cents(fixed), cents(fixed + gas))
    }
}

impl Year {
    /// With `has_reads`, the retailer knows the gas, so no estimate may stand above it from month to month.
    pub fn of(tariff: Tariff, seed: u64, sites: u64, plants: bool, has_reads: bool) -> Self {
        let (lines, wronged, reads) = Default::default();
        let mut year = Self { tariff, random: Random(seed), lines, planted: 0, wronged, reads };
        for site in 0..sites {
            let mut month = 0;
            while month < MONTHS {
                let way = year.random.below(if plants { 48 } else { 32 });
                month += year.bill(site, month, way, has_reads);
            }
        }
        year
    }

    fn between(&mut self, least: i64, most: i64) -> i64 {
        least + self.random.below((most - least + 1) as u64) as i64
    }

    fn days(&self, month: usize) -> (Date, i64) {
        let [from, next] = [0, 1].map(|more| self.tariff.start().add_months(month as i32 + more));
        (from, if self.tariff == Tariff::Service { 1 } else { next.days_since(from).into() })
    }

    fn add(&mut self, line: Line) -> Line {
        self.lines.push(Line { id: 400 + self.lines.len() as u64, ..line });
        self.lines[self.lines.len() - 1].clone()
    }

    /// A whole bill, `over` cents too high.
    fn priced(&self, line: &Line, quantity: i64, over: i64) -> Line {
        let (fixed, cents) = self.tariff.price(line.days.unwrap().1, quantity);
        Line { quantity: Some(quantity), cents: cents + over, fixed, ..line.clone() }
    }

    /// Cancels a line, by `short` cents too little.
    fn cancel(&mut self, line: &Line, month: usize, short: i64) {
        let old = Some((line.month, line.id));
        self.add(Line {
            month,
            kind: Kind::Cancel,
            old,
            cents: short - line.cents,
            fixed: -line.fixed,
            ..line.clone()
        });
    }

    fn rebill(&mut self, line: &Line, month: usize, quantity: i64, over: i64) -> Line {
        let old = Some((line.month, line.id));
        self.add(self.priced(&Line { month, kind: Kind::Rebill, old, ..line.clone() }, quantity, over))
    }

    fn adjust(&mut self, line: &Line, month: usize, quantity: Option<i64>, cents: i64) -> Line {
        let quantity = quantity.or(line.quantity.filter(|_| self.tariff == Tariff::Demand));
        let kind = if cents < 0 { Kind::Credit } else { Kind::TopUp };
        self.add(Line { month, kind, quantity, cents, fixed: 0, old: None, ..line.clone() })
    }

    /// Bills a month in one of many ways, and says how many months that has covered.
    fn bill(&mut self, site: u64, month: usize, way: u64, has_reads: bool) -> usize {
        let (real, step) = match self.tariff {
            Tariff::Demand => (self.between(160, 240), self.between(5, 30)),
            Tariff::Service => (2, 1),
            _ => (self.between(20_000, 500_000), self.between(2000, 9000)),
        };
        let days = self.days(month);
        self.reads.push((site, days, real));
        let [next, last] = [0, 1].map(|_| self.between(0, 2) as usize);
        let (next, last) = ((month + next).min(MONTHS - 1), (month + next + last).min(MONTHS - 1));
        let (low, error) = (real - step, self.between(500, 900));
        let (high, soon) = (real + step, if has_reads { month } else { next });
        let blank = Line {
            site,
            month,
            id: 0,
            kind: Kind::Charge,
            old: None,
            days: Some(days),
            quantity: None,
            cents: 0,
            fixed: 0,
        };
        let [right, at_low, at_high] = [real, low, high].map(|quantity| self.priced(&blank, quantity, 0));
        let (wrong, is_metered) =
            (self.priced(&blank, real, error), matches!(self.tariff, Tariff::Volume | Tariff::Western));
        let is_service = self.tariff == Tariff::Service;
        let first = self.add(match way {
            1..=3 | 5..=7 | 33..=35 if !is_service || way <= 3 => at_low.clone(),
            4 | 8 | 9 | 40 if !is_service || way == 4 => at_high.clone(),
            10..=12 | 36..=39 => wrong,
            13 => self.priced(&blank, real, -error),
            _ => right.clone(),
        });
        let planted = match way {
            // An estimate is cancelled and billed again: at once, a month apart, or twice over.
            1 | 2 | 4 | 14 => {
                let month = if way == 4 { soon } else { next };
                self.cancel(&first, month, 0);
                self.rebill(&first, if way == 2 { last } else { month }, real, 0);
                0
            }
            3 => {
                self.cancel(&first, next, 0);
                let second = self.rebill(&first, next, low + i64::from(!is_service), 0);
                self.cancel(&second, last, 0);
                self.rebill(&second, last, real, 0);
                0
            }
            // Only the difference is billed or credited, with the change in quantity or the new total.
            5 | 6 | 35 if !is_service => {
                let over = if way == 35 { error } else { 0 };
                self.adjust(
                    &first,
                    next,
                    Some(if way == 6 { real } else { step }),
                    right.cents - at_low.cents + over,
                );
                over
            }
            7 if is_metered => {
                let middle = self.priced(&blank, low + step / 2, 0).cents;
                self.adjust(&first, next, Some(step / 2), middle - at_low.cents);
                self.adjust(&first, last, Some(step - step / 2), right.cents - middle);
                0
            }
            8 | 9 | 40 if !is_service => {
                let short = if way == 40 { error.min((at_high.cents - right.cents) / 2) } else { 0 };
                self.adjust(
                    &first,
                    soon,
                    Some(if way == 9 { real } else { step }),
                    right.cents - at_high.cents + short,
                );
                short
            }
            // A wrong price is put right on the same invoice, by a credit with or without dates, or in full.
            10 | 11 => {
                self.adjust(
                    &Line {
                        days: first.days.filter(|_| way == 10 || !is_metered || month + 1 == MONTHS),
                        ..first
                    },
                    month,
                    None,
                    -error,
                );
                0
            }
            12 | 39 => {
                let month = if way == 12 { month } else { next };
                self.cancel(&first, month, 0);
                self.rebill(&first, month, real, 0);
                0
            }
            13 => {
                self.adjust(&first, next, None, error);
                0
            }
            // The period is billed again in two parts, or together with the next.
            15 if is_metered => {
                self.cancel(&first, next, 0);
                self.reads.pop();
                for (days, quantity) in [((days.0, 10), low), ((days.0.add_days(10), days.1 - 10), step)] {
                    self.rebill(&Line { days: Some(days), ..first.clone() }, next, quantity, 0);
                    self.reads.push((site, days, quantity));
                }
                0
            }
            16 if is_metered && month + 1 < MONTHS => {
                let (more, next) = (self.days(month + 1), next.max(month + 1));
                let second =
                    self.add(self.priced(&Line { month: month + 1, days: Some(more), ..blank }, low, 0));
                self.reads.push((site, more, low));
                [&first, &second].into_iter().for_each(|line| self.cancel(line, next, 0));
                self.rebill(&Line { days: Some((days.0, days.1 + more.1)), ..first }, next, real + low, 0);
                return 2;
            }
            // A line is billed twice, and one of the two is cancelled at once.
            17 => {
                let second = self.add(Line { month: next, ..first.clone() });
                let either = if self.random.below(2) == 0 { first } else { second };
                self.cancel(&either, next, 0);
                0
            }
            // The errors.
            32 => self.add(Line { month: next, ..first }).cents,
            33 if !is_service => {
                self.rebill(&first, next, real, 0);
                first.cents
            }
            34 | 41 => {
                self.cancel(&first, next, error);
                self.rebill(&first, last, real, 0);
                error
            }
            36 => error,
            37 => {
                self.adjust(&first, next, None, -error / 2);
                error - error / 2
            }
            38 => {
                self.cancel(&first, next, 0);
                self.rebill(&first, last, real, error + 7);
                error + 7
            }
            42 => {
                self.add(Line { month: next, ..first.clone() });
                self.add(Line { month: last, ..first.clone() });
                self.cancel(&first, last, 0);
                first.cents
            }
            _ => 0,
        };
        self.planted += planted;
        self.wronged.extend((planted > 0).then_some(site));
        1
    }
}
