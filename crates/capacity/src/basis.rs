//! The days from which the distributor takes a contract year's MDQ.

use gas_tariff_model::tariff::terms::MdqSetting;
use gas_tariff_model::value::text::grouped;
use gas_tariff_model::value::{Exact, GasUnit, Gigajoules, Per, Period, TariffYear};

use super::site::Site;

pub(super) struct Basis {
    /// The twelve months that the MDQ is taken from.
    pub window: Period,
    /// The MDQ with interval metering.
    pub highest_day: Option<Peak>,
    /// The MDQ without it.
    pub highest_month: Option<Peak>,
}

pub(super) struct Peak {
    pub mdq: Gigajoules,
    pub working: String,
}

/// A month, or the days of a meter read.
struct Month {
    name: String,
    gas: Exact,
    operating_days: Exact,
}

impl Basis {
    pub fn of(site: &Site<'_>, setting: &MdqSetting, year: TariffYear) -> Self {
        let other = setting.other_windows.iter().find(|other| other.year == year);
        let last_month = other.map_or(setting.window_ends_month, |other| other.window_ends_month);
        let first_day = year.period().from;
        let months_between = (first_day.month() + 11 - last_month % 12) % 12;
        let window = Period::months_from(first_day.add_months(-12 - months_between as i32), 12);
        let highest_day = site.data.peak(window).map(|(date, mdq)| Peak {
            mdq,
            working: format!("the highest day of {window} was {} GJ, on {}.", grouped(mdq), date.long()),
        });
        Self { window, highest_day, highest_month: highest_month(site, setting, window) }
    }

    /// The MDQ that the site's own metering gives.
    pub fn own(&self) -> Option<&Peak> {
        self.highest_day.as_ref().or(self.highest_month.as_ref())
    }
}

/// The months that are at least half known: a day or two at an edge is not a month's average.
fn months(site: &Site<'_>, window: Period) -> Vec<Month> {
    let of_week = |days: u32| Exact::from(days) * Exact::ratio(site.options.operating_days.unwrap_or(7), 7);
    let mut months = Vec::new();
    for (month, _) in window.pieces(Per::Month, window.from) {
        let (gas, days) = site.data.total(month);
        if site.data.reads.is_empty() && days * 2 >= month.days() {
            months.push(Month { name: month.from.month_and_year(), gas, operating_days: of_week(days) });
        }
    }
    for read in &site.data.reads {
        if read.period.overlap(window).is_some_and(|inside| inside.days() * 2 >= read.period.days()) {
            let operating_days = read.operating_days.map_or(of_week(read.period.days()), Exact::from);
            months.push(Month { name: read.period.to_string(), gas: read.gas.into(), operating_days });
        }
    }
    months
}

fn highest_month(site: &Site<'_>, setting: &MdqSetting, window: Period) -> Option<Peak> {
    let average = |month: &Month| month.gas / month.operating_days;
    let higher = |best, next| if average(&next) > average(&best) { next } else { best };
    let month = months(site, window).into_iter().reduce(higher)?;
    let factor = site.options.seasonality.unwrap_or(setting.seasonality.0);
    let mdq = Gigajoules::new((average(&month) * factor.into()).round(3).ok()?, GasUnit::Gj).ok()?;
    let working = format!(
        "the highest monthly average was for {}, and {} GJ ÷ {} days × {factor} = {} GJ.",
        month.name,
        grouped(month.gas.round_trimmed(3).ok()?),
        month.operating_days.round_trimmed(3).ok()?,
        grouped(mdq)
    );
    Some(Peak { mdq, working })
}
