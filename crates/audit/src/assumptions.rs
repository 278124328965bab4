//! Finds whether something that is assumed or unknown could explain a difference. Each other way of reading
//! the schedule is priced, and a billed amount among the results proves nothing.

use gas_tariff_model::tariff::GstBasis;
use gas_tariff_model::value::{Exact, GasUnit, Gigajoules, Money, Period, TariffYear};

use super::cause::CauseKind;
use super::evidence::Portion;
use super::mistakes::Case;
use super::reads::total_gas;

/// The gas is tried in the first and the last of each number of eighths of the period.
const STEPS: u32 = 8;

impl Case<'_, '_> {
    /// What could explain the difference, as the end of a sentence.
    pub fn doubt(&mut self, cause: CauseKind) -> Option<&'static str> {
        let (right, itemised) = (self.right, self.billed.itemised);
        let is_over = self.billed.amounts.ex_gst > right.amounts.ex_gst;
        let is_unexplained = cause == CauseKind::Unknown;
        let may_exceed =
            |Portion { request, .. }: &Portion| match request.gj.filter(|&gas| gas != Gigajoules::ZERO) {
                Some(gas) => Some(gas) > request.mdq,
                None => !self.billed.is_named && itemised.sum.is_none(),
            };
        let may_overrun =
            right.lacks_overruns && itemised.overrun == Money::ZERO && self.portions.iter().any(may_exceed);
        let (billed, due) = (self.billed.amounts.ex_gst, right.amounts.ex_gst);
        let dearest = right
            .gas_rates
            .iter()
            .map(|&rate| Exact::from(rate))
            .fold(Exact::ZERO, |most, rate| if rate > most { rate } else { most });
        let overruns = right.for_overruns.and_then(|amount| Money::round(amount).ok()).unwrap_or_default();
        let has_quantity = self.invoiced.gj > Some(Gigajoules::ZERO)
            || self.portions.iter().any(|one| one.request.mdq.is_some());
        Some(if right.is_estimated {
            "that figure uses estimated rates. Load the approved rates"
        } else if right.provisional {
            "that figure uses rates that were only proposed. Load the approved rates"
        } else if right.is_borrowed {
            "that figure uses another year's rates. Load the rates for these dates"
        } else if is_unexplained && is_over && may_overrun {
            "an overrun could explain that. Add your daily reads"
        } else if is_unexplained && overruns != Money::ZERO && overruns != itemised.overrun {
            "how and when overruns are charged is our assumption. Check it by hand"
        } else if is_unexplained && right.haulage && right.days == 1 && !has_quantity {
            "a charge for one day and no gas may be for a service. Name the service"
        } else if is_unexplained
            && Exact::from((billed - due).abs() - self.tolerance) <= self.billed.gas_rounding * dearest
        {
            "the gas may have been rounded. Use the invoice's own figure in MJ"
        } else if !right.haulage
            && self.billed.lacks_count
            && is_over
            && billed.cents().checked_rem(due.cents()) == Some(0)
        {
            "it may be for more than one job. Add a column that counts them"
        } else if self.may_mix_units() {
            "your reads have about a thousandth of its gas. Check their unit"
        } else if right.has_long_blocks && self.is_between_blocks() {
            "sharing a monthly or yearly block of gas by days is our assumption. Check it by hand"
        } else if self.is_another_share_of_a_year() {
            "sharing a yearly charge by days is our assumption. Check it by hand"
        } else if self.is_for_other_months() {
            "taking the invoice's Period as the one month charged is our assumption. Check it by hand"
        } else if right.assumes_service && self.is_indexed() {
            "the schedule's price is assumed to include that year's CPI rise. Check it by hand"
        } else if self.daily_gas_could_explain(is_over) {
            "the days on which the gas was used could explain that. Add your daily reads"
        } else {
            return None;
        })
    }

    fn exact(&self) -> Exact {
        self.right.sums.restated(GstBasis::Excluded, self.reference)
    }

    fn is_among(&self, totals: &[Money]) -> bool {
        let billed = self.billed.amounts.ex_gst;
        let all = || totals.iter().copied().chain([self.right.amounts.ex_gst]);
        all().any(|total| total - self.tolerance <= billed)
            && all().any(|total| billed <= total + self.tolerance)
    }

    fn may_mix_units(&self) -> bool {
        let own =
            self.portions.first().and_then(|one| total_gas(&one.request)).map_or(0, Gigajoules::billionths);
        own > 0 && (500..2000).contains(&(self.invoiced.gj.map_or(0, Gigajoules::billionths) / own))
    }

    /// The gas already used in the year could put this period's in any block.
    fn is_between_blocks(&mut self) -> bool {
        let totals =
            (0..self.right.gas_rates.len()).filter_map(|block| Money::round(self.in_block(block)?).ok());
        let totals = Vec::from_iter(totals);
        self.is_among(&totals)
    }

    /// A year may be 365 or 366 days or twelve equal months, and a day's share may be in whole cents.
    fn is_another_share_of_a_year(&self) -> bool {
        let (Some(first), yearly) = (self.portions.first(), self.right.for_years) else { return false };
        let (from, days) = (first.days.from, self.right.days);
        let months = (1..=12).find(|&months| Period::months_from(from, months).days() == days);
        let by_months = months
            .into_iter()
            .flat_map(|months| [365, 366].map(|year| Exact::ratio(months as u32 * year, 12 * days)));
        let shares = [Exact::ratio(365, 366), Exact::ratio(366, 365)].into_iter().chain(by_months);
        let in_cents = Money::round(yearly * Exact::ratio(1, days)).map(|day| Exact::from(day) * days.into());
        let mut totals = shares.map(|share| yearly * share).chain(in_cents);
        !yearly.is_zero() && totals.any(|total| self.explains_net(self.exact() - yearly + total))
    }

    /// A demand invoice names only a month. That may be the month after the gas, or the end of a longer time.
    fn is_for_other_months(&mut self) -> bool {
        let ([Portion { request, days }], true) = (self.portions, self.billed.names_a_month) else {
            return false;
        };
        let before = Period { from: days.from.add_months(-1), to: days.from.add_days(-1) };
        let longer = (1..12).map(|months| Period { from: days.from.add_months(-months), ..*days });
        let daily = self.right.for_time * Exact::ratio(1, days.days());
        (2..365).any(|more: u32| self.explains_net(self.exact() + daily * more.into()))
            || longer.chain([before]).any(|period| {
                let mut request = request.clone();
                request.set_period(period);
                self.is_billed_as(&request)
            })
    }

    /// Whether a service is billed at its price plus that year's CPI, rounded by up to half a percent.
    fn is_indexed(&self) -> bool {
        let year = self.portions.last().map(|portion| TariffYear::financial(portion.days.to));
        let Some(cpi) = self.reference.cpi.iter().find(|pair| Some(pair.year) == year) else { return false };
        let indexed = self.exact() * cpi.march.into() / cpi.march_before.into();
        let billed = Exact::from(self.billed.amounts.ex_gst);
        indexed * Exact::ratio(199, 200) <= billed && billed <= indexed * Exact::ratio(201, 200)
    }

    /// Where each day has its own blocks, even use costs the most. Where rates change, any use may.
    fn daily_gas_could_explain(&mut self, is_over: bool) -> bool {
        let is_split = self.right.is_split || self.portions.len() > 1;
        if !self.right.charges_for_gas() || !(is_split || self.right.spreads_gas && !is_over) {
            return false;
        }
        let steps = (0..if is_split { STEPS } else { 1 }).flat_map(|step| [(step, true), (step, false)]);
        let totals = steps.filter_map(|(step, is_first)| {
            let total = self.total_with(|request| {
                let (Some(gas), Ok(period)) = (request.gj.take(), request.period()) else { return };
                let (days, used) = (period.days(), (period.days() * step / STEPS).max(1));
                let each = Gigajoules::new(Exact::from(gas) * Exact::ratio(1, used), GasUnit::Gj)
                    .unwrap_or_default();
                let is_used = |day| if is_first { day < used } else { day >= days - used };
                request.daily_gj =
                    Some((0..days).map(|day| if is_used(day) { each } else { Gigajoules::ZERO }).collect());
            });
            total.map(|total| total.ex_gst)
        });
        let totals = Vec::from_iter(totals);
        self.is_among(&totals)
    }
}
