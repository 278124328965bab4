//! Where the money of one bill goes.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::{ChargedOn, GstBasis, Reference};
use gas_tariff_model::value::{Date, Decimal, Exact, Money, Number, Overflow};
use gas_tariff_pricing::billing::{Item, Observer, Part, Priced, Pricer, RatesUsed};
use gas_tariff_pricing::diagnostics::{Label, WarningKind};
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_report::{Cell, Chart, Headline, Section};
use serde::Serialize;

use super::{BuildUp, Changes, RevenueError, RevenueFigures, YearRevenue};

const TITLE: &str = "Where your network charge goes";

type BuildingBlock = (&'static str, fn(&YearRevenue) -> Number);
const OPEX: usize = 2;
const BLOCKS: [BuildingBlock; 5] = [
    ("Interest to lenders", |year| year.lenders),
    ("Return to owners", |year| year.owners),
    ("Running the network", |year| year.opex),
    ("Depreciation", |year| year.depreciation),
    ("Tax", |year| year.tax),
];

/// The part of a bill that the revenue figures account for: no GST, services, overruns or pass-throughs.
#[derive(Debug, Clone)]
pub struct Haulage {
    network: String,
    name: String,
    /// The first day of each schedule used, and what it charged.
    amounts: Vec<(Date, Exact)>,
    rates_used: RatesUsed,
    today: Option<Date>,
    reference: Reference,
}

/// What one building block takes of a bill.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Share {
    /// The block.
    pub name: String,
    /// Its share, to two decimals.
    pub percent: Number,
    /// Its dollars. Those of all the blocks add up to the haulage charge.
    pub ex_gst: Money,
}

impl Observer for Haulage {
    fn part(&mut self, part: &Part<'_>) {
        self.rates_used.add_part(part);
        self.amounts.push((part.entry.schedule.from, Exact::ZERO));
    }

    fn item(&mut self, item: &Item<'_>) {
        let Priced::Row { tariff, charge, .. } = item.what else { return };
        if charge.pass_through || charge.on == ChargedOn::Overrun {
            return;
        }
        let mut amount = item.amount;
        for loading in &item.schedule.pass_throughs {
            if tariff.carriers(loading).into_iter().any(|at| std::ptr::eq(&tariff.charges[at], charge)) {
                amount += -(item.quantity * loading.rate.into());
            }
        }
        let (_, sum) = self.amounts.last_mut().expect("an item follows its part");
        *sum += self.reference.restate(amount, item.schedule.gst, GstBasis::Excluded);
    }
}

/// Shares an amount in proportion to some weights. The cents left over go to the largest remainders.
fn apportion(amount: Money, weights: Vec<(&str, Decimal)>) -> Result<Vec<Share>, Overflow> {
    let whole = weights.iter().try_fold(Decimal::ZERO, |sum, (_, weight)| sum.checked_add(*weight));
    let cents = Decimal::try_from_i128_with_scale(amount.cents(), 0).map_err(|_| Overflow)?;
    let mut parts = Vec::new();
    for (name, weight) in weights {
        let share = whole.and_then(|whole| weight.checked_div(whole)).ok_or(Overflow)?;
        let [percent, exact] = [Decimal::ONE_HUNDRED, cents].map(|by| share.checked_mul(by).ok_or(Overflow));
        let (percent, exact) = (Exact::from(percent?.round_dp(9)).round(2)?, exact?);
        let ex_gst = Money::round(Exact::percent(exact.floor()))?;
        parts.push((exact - exact.floor(), Share { name: name.into(), percent: Number(percent), ex_gst }));
    }
    let left = parts.iter().fold(amount, |left, (_, share)| left - share.ex_gst);
    let mut by_remainder: Vec<_> = parts.iter_mut().collect();
    by_remainder.sort_by_key(|(remainder, _)| -*remainder);
    for (_, share) in by_remainder.into_iter().take(left.cents().max(0) as usize) {
        share.ex_gst += Money::from_cents(1);
    }
    Ok(parts.into_iter().map(|(_, share)| share).collect())
}

impl Haulage {
    /// Prices a request.
    pub fn of(catalogue: &Catalogue, request: &Request) -> Result<Self, Error> {
        let network = catalogue.network(&request.network)?;
        let mut haulage = Self {
            network: network.id.clone(),
            name: network.name.clone(),
            amounts: Vec::new(),
            rates_used: RatesUsed::default(),
            today: None,
            reference: catalogue.reference().clone(),
        };
        Pricer::new(catalogue).price(request, &mut haulage)?;
        Ok(haulage)
    }

    /// The same charge, with another name for its network.
    pub fn named(self, name: &str) -> Self {
        Self { name: name.into(), ..self }
    }

    /// The same charge, labelled with the year of its rates if they ended before today.
    pub fn seen_on(self, today: Date) -> Self {
        Self { today: Some(today), ..self }
    }

    /// The charge, to the cent.
    pub fn ex_gst(&self) -> Result<Money, Overflow> {
        Money::round(self.amounts.iter().map(|&(_, amount)| amount).sum())
    }

    /// The figures of its network for the year of its rates or, failing those, the last before.
    pub fn figures<'a>(
        &self,
        all: &'a [RevenueFigures],
        catalogue: &Catalogue,
    ) -> Result<&'a RevenueFigures, Error> {
        let (first_rates, _) = self.amounts[0];
        let found = RevenueFigures::find(all, catalogue, &self.network, Some(first_rates));
        found.map_err(|_| RevenueError::NotYet { network: self.name.clone() }.into())
    }

    /// Each block's share of all the years' revenue, by present value, because prices are smoothed over them.
    pub fn shares(&self, figures: &RevenueFigures) -> Result<Vec<Share>, Error> {
        let build_up = figures.build_up(&Changes::default())?;
        let weights = BLOCKS.iter().map(|&(name, figure)| Ok((name, build_up.present_value(figure)?)));
        Ok(apportion(self.ex_gst()?, weights.collect::<Result<_, Overflow>>()?)?)
    }

    /// The charge at the prices that a build-up leads to.
    pub fn changed_ex_gst(&self, build_up: &BuildUp) -> Result<Money, Overflow> {
        let first_year = build_up.years[0].year.period();
        let changed = |&(rates, amount): &(Date, Exact)| {
            let is_held = build_up.first_year_held && first_year.contains(rates);
            if is_held { amount } else { amount * build_up.price_factor.into() }
        };
        Money::round(self.amounts.iter().map(changed).sum())
    }

    /// The labels of any figure that is worked out from this charge and these figures.
    pub fn labels(&self, figures: &RevenueFigures) -> Vec<Label> {
        let borrowed = self.is_after(figures).then(|| Label::Costs(figures.period()));
        self.rates_used.label(self.today).into_iter().chain(borrowed).chain(figures.label()).collect()
    }

    fn is_after(&self, figures: &RevenueFigures) -> bool {
        self.amounts.iter().any(|&(rates, _)| rates > figures.period().to)
    }

    /// Says that some network, or some year of one, has no figures.
    pub fn not_on_record(whose: &str) -> Section {
        let sentence =
            format!("No revenue figures are on record for {whose}, so we cannot show where its charges go.");
        Section { headline: Some(Headline::new("Not on record", "", sentence)), ..Section::new(TITLE) }
    }

    /// "Where your network charge goes", or that nothing is on record.
    pub fn section(&self, figures: Option<&RevenueFigures>) -> Result<Section, Error> {
        let mut section = Section::new(TITLE);
        let whose = format!("{} in the year of these rates", self.name);
        let Some(figures) = figures else { return Ok(Self::not_on_record(&whose)) };
        if self.is_after(figures) {
            section.warn(
                WarningKind::Assumption,
                format!(
                    "No revenue figures are on record for {whose}. \
                 These are the shares for {}, and they may have changed since.",
                    figures.years_name()
                ),
            );
        }
        let (whole, shares) = (self.ex_gst()?, self.shares(figures)?);
        let sentence = format!(
            "Of this haulage charge, {} pays lenders and owners for the money tied up in the pipes. \
             Running the network takes {}.",
            (shares[0].ex_gst + shares[1].ex_gst).dollars(),
            shares[OPEX].ex_gst.dollars()
        );
        section.warnings.extend(figures.doubt()?.map(|text| WarningKind::Input.says(text)));
        let mut headline = Headline::new(whole.dollars(), "excluding GST", sentence);
        headline.labels = self.labels(figures);
        section.headline = Some(headline);
        let bars = Vec::from_iter(shares.iter().map(|share| (share.name.clone(), share.ex_gst)));
        section.chart = Some(Chart::bars("Dollars of your haulage charge, excluding GST", &bars));

        let parts = figures.opex_parts.iter().map(|part| (&*part.name, part.amount.0)).collect();
        let of_opex = apportion(shares[OPEX].ex_gst, parts)?;
        let mut rows = Vec::new();
        for (at, share) in shares.iter().enumerate() {
            rows.push(vec![Cell::text(&share.name), Cell::Percent(share.percent.0), share.ex_gst.into()]);
            for part in of_opex.iter().filter(|_| at == OPEX) {
                rows.push(vec![format!("– {}", part.name).into(), Cell::Empty, part.ex_gst.into()]);
            }
        }
        rows.push(vec!["Haulage charge".into(), Cell::Empty, whole.into()]);
        section.rows(&["Goes to", "Share", "Ex GST"], rows);
        section.note("The haulage charge is the bill without GST, extra services or pass-throughs.");
        section.note(format!(
            "Assumption: these are the whole network's shares over {}, by present value. \
             No source allocates cost to a kind of customer.",
            figures.years_name()
        ));
        figures.cite(&mut section, "");
        Ok(section)
    }
}
