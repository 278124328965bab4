//! A site's analysis, and the choices beyond its MDQ: its class, its MHQ and its headroom.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::{ChargedOn, Class};
use gas_tariff_model::value::text::count;
use gas_tariff_model::value::{Decimal, Exact, GasUnit, Gigajoules, Money, Number, Overflow, Per, Period};
use gas_tariff_pricing::billing::{Amounts, RatesUsed};
use gas_tariff_pricing::{Catalogue, Request};
use serde::Serialize;

use super::analysis::{span, yearly_gas};
use super::cost::Costing;
use super::error::CapacityError;
use super::ratchet::Timeline;
use super::site::Site;
use super::{Analysis, DataProblems, MeterData, Options, analyse};

/// The percentage above a peak that is suggested, unless the user gives another.
pub const TYPICAL_HEADROOM: Decimal = Decimal::TEN;
/// The percentages that are shown beside the user's.
const OTHER_HEADROOMS: [u32; 4] = [0, 5, 10, 20];

/// All that is found of one site.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Review {
    /// What its data shows.
    #[serde(flatten)]
    pub found: Found,
    /// The class that it is taken to be on.
    pub tariff: String,
    /// What its data would cost in its own class, and in each that a business can be in.
    pub classes: Vec<ClassCost>,
    /// The percentage above the peaks that was asked for.
    pub headroom_percent: Number,
    /// MDQs from the peak day upwards, given daily data.
    pub headroom: Vec<Headroom>,
    /// MHQs from the peak hour upwards, given hourly data and a tariff that charges for MHQ.
    pub mhq_options: Vec<MhqOption>,
    /// The schedules that priced it.
    #[serde(skip)]
    pub rates: RatesUsed,
}

/// What a site's data shows.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Found {
    /// It pays for an MDQ.
    Demand(Box<Analysis>),
    /// It has no MDQ, so only its use is known.
    Use(Use),
}

/// A site's use. Its fields are as in an [`Analysis`].
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Use {
    /// From the first day with data to the last.
    #[serde(flatten)]
    pub period: Period,
    /// The gas of the last twelve months.
    pub yearly_gj: Number,
    /// The tariff that this use implies.
    pub class: Option<String>,
    /// What is wrong with the data.
    #[serde(rename = "faults")]
    pub problems: Box<DataProblems>,
}

/// A site's data, billed by the month in one class.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct ClassCost {
    /// The class's tariff.
    pub tariff: String,
    /// Its name on a bill.
    pub name: String,
    /// Whether it charges for an MDQ.
    pub is_demand: bool,
    /// The charges, if they could be worked out.
    pub ex_gst: Option<Money>,
    /// What they rest on, or why there are none.
    pub basis: String,
}

/// An MDQ at or above the peak day. Amounts are for the days of the data, excluding GST.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Headroom {
    /// How far above the peak it is.
    pub percent: Number,
    /// The MDQ.
    pub mdq: Gigajoules,
    /// How much more it costs than an MDQ at the peak.
    pub extra_ex_gst: Money,
    /// How much less it costs than the data's bills.
    pub saving_ex_gst: Money,
    /// The charge for one day that reaches it, with the MDQ at the peak, if overruns are charged.
    pub overrun_ex_gst: Option<Money>,
    /// The extra for each day, which is what overruns cost if they lift the MDQ to it.
    pub daily_extra_ex_gst: Money,
}

/// An MHQ at or above the peak hour.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct MhqOption {
    /// How far above the peak it is.
    pub percent: Number,
    /// The MHQ.
    pub mhq: Gigajoules,
    /// How much less the data's bills would be, excluding GST, with the MDQ as it was.
    pub saving_ex_gst: Money,
}

/// Reviews a site's data, with `headroom` percent above its peaks. The request is as for [`analyse`].
pub fn review(
    catalogue: &Catalogue,
    data: &MeterData,
    request: &Request,
    options: &Options,
    headroom: Decimal,
) -> Result<Review, Error> {
    let analysis = analyse(catalogue, data, request, options)?;
    let (data, _) = &data.whole_days();
    let network = catalogue.network(&request.network)?;
    let site = Site { catalogue, network, data, period: analysis.period, options };
    let mut percents = Vec::from_iter(OTHER_HEADROOMS.map(Decimal::from).into_iter().chain([headroom]));
    percents.sort();
    percents.dedup();
    let mut costing = Costing::new(&site, request)?;
    let (mut headrooms, mut mhqs) = (Vec::new(), Vec::new());
    if analysis.total.is_some() {
        let billed = as_billed(&mut costing, &analysis)?;
        headrooms = headrooms_above(&site, &mut costing, billed, &percents)?;
        if costing.charges(ChargedOn::Mhq)? {
            mhqs = mhq_options(&site, request, &analysis, billed, &percents)?;
        }
    }
    Ok(Review {
        classes: class_costs(&site, request, Some(&analysis), &mut costing.rates),
        tariff: site.class_called(costing.tariff()).map_or(costing.tariff(), |class| &class.tariff).into(),
        rates: costing.rates,
        headroom_percent: Number(headroom),
        headroom: headrooms,
        mhq_options: mhqs,
        found: Found::Demand(analysis.into()),
    })
}

/// As [`review`], but a site that is on a volume tariff, or is small and has no MDQ, is not refused.
pub fn review_in_any_class(
    catalogue: &Catalogue,
    data: &MeterData,
    request: &Request,
    options: &Options,
    headroom: Decimal,
) -> Result<Review, Error> {
    let (whole, _) = &data.whole_days();
    let site = Site {
        catalogue,
        network: catalogue.network(&request.network)?,
        data: whole,
        period: span(whole)?,
        options,
    };
    let (yearly, _) = yearly_gas(whole, site.period);
    let class = site.network.business_class(yearly);
    let unsaid = class.filter(|_| request.tariff.is_empty() && request.mdq.is_none());
    let own = site.class_called(&request.tariff).or(unsaid);
    let Some(own) = own.filter(|class| !site.charges(class, ChargedOn::Mdq)) else {
        return review(catalogue, data, request, options, headroom);
    };
    let found = Found::Use(Use {
        period: site.period,
        yearly_gj: Number(yearly.round_trimmed(3)?),
        class: class.map(|class| class.tariff.clone()),
        problems: DataProblems { missing: whole.missing(site.period), ..whole.problems.clone() }.into(),
    });
    let mut rates = RatesUsed::default();
    let classes = class_costs(&site, request, None, &mut rates);
    Ok(Review {
        found,
        tariff: own.tariff.clone(),
        rates,
        classes,
        headroom_percent: Number(headroom),
        headroom: Vec::new(),
        mhq_options: Vec::new(),
    })
}

impl Site<'_> {
    fn class_called(&self, tariff: &str) -> Option<&Class> {
        self.network.classes.iter().find(|class| self.network.means_tariff(tariff, &class.tariff))
    }

    fn charges(&self, class: &Class, on: ChargedOn) -> bool {
        let mut tariffs = self.catalogue.schedules_of(self.network).flat_map(|entry| &entry.schedule.tariffs);
        tariffs.any(|tariff| tariff.id == class.tariff && tariff.charges_on(on))
    }
}

fn class_costs(
    site: &Site<'_>,
    request: &Request,
    analysis: Option<&Analysis>,
    rates: &mut RatesUsed,
) -> Vec<ClassCost> {
    let cost = |class: &Class| {
        let is_demand = site.charges(class, ChargedOn::Mdq);
        let priced = match analysis.and_then(|analysis| analysis.total) {
            Some(total) if is_demand => Ok((total, "The site's own MDQ".into())),
            _ => class_cost(site, request, class, rates),
        };
        let (ex_gst, basis) = match priced {
            Ok((total, basis)) => (Some(total.ex_gst), basis),
            Err(error) => (None, format!("Not priced. {}", error.in_plain_words())),
        };
        ClassCost { tariff: class.tariff.clone(), name: class.name.clone(), is_demand, ex_gst, basis }
    };
    let own = site.class_called(&request.tariff).map(|class| &class.tariff);
    site.network
        .classes
        .iter()
        .filter(|class| !class.domestic || own == Some(&class.tariff))
        .map(cost)
        .collect()
}

/// A site with no capacity of its own is given its peaks.
fn class_cost(
    site: &Site<'_>,
    request: &Request,
    class: &Class,
    rates: &mut RatesUsed,
) -> Result<(Amounts, String), Error> {
    let mut request = request.clone();
    request.tariff.clone_from(&class.tariff);
    let (mut mdq, mut basis) = (Gigajoules::ZERO, "The site's gas, billed by the month".to_owned());
    if site.charges(class, ChargedOn::Mdq) {
        (_, mdq) = site.data.peak(site.period).ok_or(CapacityError::NoPeakDay)?;
        basis = format!("An MDQ at the peak day, {mdq} GJ");
        if request.mhq.is_none() && site.charges(class, ChargedOn::Mhq) {
            let peak = site.data.hours().map(|(.., gas)| gas).max().ok_or(CapacityError::NoPeakHour)?;
            request.mhq = Some(peak);
            basis += &format!(", and an MHQ at the peak hour, {peak} GJ");
        }
    }
    // Capacity is charged on every day, so gas that left days out would make its class look cheap.
    let missing: u32 = site.data.gaps(site.period).iter().map(|gap| gap.days()).sum();
    let filled = (missing > 0 && site.charges(class, ChargedOn::Gas)).then(|| site.data.filled(site.period));
    if filled.is_some() {
        basis += &format!(", with {} at the average day's gas", count(missing, "missing day"));
    }
    let site = &Site { data: filled.as_ref().unwrap_or(site.data), ..*site };
    let mut costing = Costing::new(site, &request)?;
    let mut total = Amounts::default();
    for (month, _) in site.period.pieces(Per::Month, site.period.from) {
        total += costing.of([(month, mdq)])?.sums.settle(site.catalogue.reference())?;
    }
    rates.merge(costing.rates);
    Ok((total, basis))
}

/// A peak and so many percent more, to the MJ.
fn above(peak: Gigajoules, percent: Decimal) -> Result<Gigajoules, Overflow> {
    let raised = (Exact::from(peak) * (Exact::ONE + Exact::percent(percent))).round(3)?;
    Ok(Gigajoules::new(raised, GasUnit::Gj).map_err(|_| Overflow)?.max(peak))
}

/// The data's unrounded bills, excluding GST, with each MDQ that was in force.
fn as_billed(costing: &mut Costing<'_>, analysis: &Analysis) -> Result<Exact, Error> {
    let timeline = Timeline { changes: analysis.mdq_changes.clone(), overruns: Vec::new() };
    let cost = costing.of(timeline.runs(analysis.period))?;
    Ok(costing.ex_gst(cost.sums))
}

fn headrooms_above(
    site: &Site<'_>,
    costing: &mut Costing<'_>,
    billed: Exact,
    percents: &[Decimal],
) -> Result<Vec<Headroom>, Error> {
    let Some((day, peak)) = site.data.peak(site.period) else { return Ok(Vec::new()) };
    let at_peak = costing.net(site.period, peak)?;
    let headroom = |&percent: &Decimal| {
        let mdq = above(peak, percent)?;
        let cost = costing.net(site.period, mdq)?;
        Ok(Headroom {
            percent: Number(percent),
            mdq,
            extra_ex_gst: Money::round(cost - at_peak)?,
            saving_ex_gst: Money::round(billed - cost)?,
            overrun_ex_gst: costing.overrun(day, peak, mdq)?.map(Money::round).transpose()?,
            daily_extra_ex_gst: Money::round((cost - at_peak) * Exact::ratio(1, site.period.days()))?,
        })
    };
    percents.iter().map(headroom).collect()
}

fn mhq_options(
    site: &Site<'_>,
    request: &Request,
    analysis: &Analysis,
    billed: Exact,
    percents: &[Decimal],
) -> Result<Vec<MhqOption>, Error> {
    let Some((.., peak)) = analysis.peak_hour else { return Ok(Vec::new()) };
    let option = |&percent: &Decimal| {
        let mhq = above(peak, percent)?;
        let mut request = request.clone();
        request.mhq = Some(mhq);
        let cost = as_billed(&mut Costing::new(site, &request)?, analysis)?;
        Ok(MhqOption { percent: Number(percent), mhq, saving_ex_gst: Money::round(billed - cost)? })
    };
    percents.iter().map(option).collect()
}

impl Review {
    /// The analysis of a site that pays for an MDQ.
    pub fn analysis(&self) -> Option<&Analysis> {
        match &self.found {
            Found::Demand(analysis) => Some(analysis),
            Found::Use(_) => None,
        }
    }

    /// Its use, whether or not it pays for an MDQ.
    pub fn usage(&self) -> Use {
        match &self.found {
            Found::Use(usage) => usage.clone(),
            Found::Demand(all) => Use {
                period: all.period,
                yearly_gj: all.yearly_gj,
                class: all.class.clone(),
                problems: all.problems.clone().into(),
            },
        }
    }

    /// The MHQ at the headroom that was asked for.
    pub fn mhq(&self) -> Option<&MhqOption> {
        self.mhq_options.iter().find(|option| option.percent == self.headroom_percent)
    }

    /// The MDQ at that headroom.
    pub fn with_headroom(&self) -> Option<&Headroom> {
        self.headroom.iter().find(|option| option.percent == self.headroom_percent)
    }

    /// The site's charges in its own class, excluding GST, if every month could be priced.
    pub fn charges(&self) -> Option<Money> {
        match self.analysis() {
            Some(analysis) => analysis.total.map(|total| total.ex_gst),
            None => self.class(&self.tariff)?.ex_gst,
        }
    }

    /// The cost in one class.
    pub fn class(&self, tariff: &str) -> Option<&ClassCost> {
        self.classes.iter().find(|class| class.tariff == tariff)
    }

    /// Whether every row was read and every month priced.
    pub fn is_complete(&self) -> bool {
        self.charges().is_some() && self.usage().problems.leaves_no_row_out()
    }
}
