//! One site's usage priced several ways, on one GST basis.

use crate::billing::{Item, Observer, Outcome, Part, Priced, Pricer, charged_period};
use crate::catalogue::Origin;
use crate::report::{Axis, Plot, Section, SeriesKind};
use crate::request::{Field, RatesOf};
use crate::tariff::{ChargedOn, GstBasis, Network, Reference, Schedule};
use crate::value::text::{grouped, listed};
use crate::value::{Exact, GasUnit, Gigajoules, Money, Period};
use crate::{Catalogue, Error, ErrorCode, Request};

const CURVE_STEPS: u32 = 10;
const HOURS_A_DAY: u32 = 24;
const DAYS_IN_A_YEAR: u32 = 365;
/// The kinds of charge, and then services.
const COMPONENTS: usize = ChargedOn::ALL.len() + 1;

/// What differs between the rows of a comparison.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Across {
    /// Each year's rates.
    Years,
    /// Each zone of the tariff.
    Zones,
    /// Each tariff of the network.
    Tariffs,
}

/// One pricing of the usage.
struct Case<'a> {
    reference: &'a Reference,
    basis: GstBasis,
    components: [Exact; COMPONENTS],
    /// The quantities at which a gas or MDQ rate changes.
    edges: Vec<(ChargedOn, Exact)>,
    /// The standing of its rates, if they need a label.
    labels: Vec<&'static str>,
    /// The last schedule used, with its tariff's id.
    last: Option<(Schedule, String)>,
    keep_schedule: bool,
}

impl Observer for Case<'_> {
    fn part(&mut self, part: &Part<'_>) {
        let status = part.entry.schedule.status;
        for label in [
            status.is_provisional().then(|| status.word()),
            (part.entry.origin == Origin::Own).then_some("your own"),
        ]
        .into_iter()
        .flatten()
        {
            self.labels.extend((!self.labels.contains(&label)).then_some(label));
        }
        if self.keep_schedule {
            self.last = Some((
                part.entry.schedule.clone(),
                part.tariff.map(|tariff| tariff.id.clone()).unwrap_or_default(),
            ));
        }
        self.edges.clear();
    }

    fn item(&mut self, item: &Item<'_>) {
        let mut at = COMPONENTS - 1;
        if let Priced::Row { charge, block, length, .. } = item.what {
            at = ChargedOn::ALL.iter().position(|&on| on == charge.on).unwrap_or(at);
            let per_day = if charge.on == ChargedOn::Gas {
                length / charge.days_in(item.period).iter().map(|run| run.days()).sum::<u32>().into()
            } else {
                Exact::ONE
            };
            self.edges
                .extend((!block.above.0.is_zero()).then(|| (charge.on, Exact::from(block.above) * per_day)));
        }
        self.components[at] += self.reference.restate(item.amount, item.schedule.gst, self.basis);
    }
}

/// Compares one request with variants of itself.
pub struct Comparison<'a> {
    pricer: Pricer<'a>,
    network: &'a Network,
    request: &'a Request,
    basis: GstBasis,
    base: Case<'a>,
    outcome: Outcome,
}

impl<'a> Comparison<'a> {
    /// Prices the request that the others are compared with.
    pub fn new(catalogue: &'a Catalogue, request: &'a Request, basis: GstBasis) -> Result<Self, Error> {
        let mut pricer = Pricer::new(catalogue);
        let (base, outcome) = Self::price_with(&mut pricer, request, basis, true)?;
        Ok(Self { pricer, network: catalogue.network(&request.network)?, request, basis, base, outcome })
    }

    fn price_with(
        pricer: &mut Pricer<'a>,
        request: &Request,
        basis: GstBasis,
        keep_schedule: bool,
    ) -> Result<(Case<'a>, Outcome), Error> {
        let reference = pricer.catalogue().reference();
        let mut case = Case {
            reference,
            basis,
            components: [Exact::ZERO; COMPONENTS],
            edges: Vec::new(),
            labels: Vec::new(),
            last: None,
            keep_schedule,
        };
        pricer.price(request, &mut case).map(|outcome| (case, outcome))
    }

    fn price(&mut self, change: impl FnOnce(&mut Request)) -> Result<(Case<'a>, Money), Error> {
        let mut request = self.request.clone();
        change(&mut request);
        Self::price_with(&mut self.pricer, &request, self.basis, false)
            .map(|(case, outcome)| (case, outcome.amounts.on(self.basis)))
    }

    fn section(&self, title: &str) -> Section {
        let mut section = Section::new(format!("{title}, {}", self.basis.phrase()));
        section.warnings.extend(
            (!self.base.labels.is_empty())
                .then(|| format!("Your bill's rates are {}.", listed(&self.base.labels, "and"))),
        );
        section.notes.extend(self.base.last.as_ref().map(|(schedule, _)| {
            format!("Your bill uses {}, whose rates are for {}.", schedule.title(), schedule.period())
        }));
        section
    }

    fn variants(&self, across: Across) -> Vec<(String, Field, String)> {
        let Some((schedule, tariff)) = &self.base.last else { return Vec::new() };
        match across {
            Across::Years => {
                let mut schedules: Vec<_> =
                    self.pricer.catalogue().schedules_of(self.network).map(|entry| &entry.schedule).collect();
                schedules.sort_by_key(|schedule| schedule.from);
                schedules.dedup_by_key(|schedule| schedule.from);
                schedules
                    .iter()
                    .map(|schedule| {
                        (schedule.year().to_string(), Field::RatesOf, RatesOf::Day(schedule.from).to_string())
                    })
                    .collect()
            }
            Across::Zones => schedule
                .zones_of(tariff)
                .into_iter()
                .map(|zone| (self.network.zone_name(zone).into(), Field::Zone, zone.into()))
                .collect(),
            Across::Tariffs => schedule
                .tariff_ids()
                .into_iter()
                .map(|id| (self.network.tariff_name(id).into(), Field::Tariff, id.into()))
                .collect(),
        }
    }

    /// The same usage in each year, zone or tariff, with the change split by component.
    pub fn across(&mut self, across: Across) -> Result<Section, Error> {
        let mut section = self.section(["Across years", "Across zones", "Across tariffs"][across as usize]);
        let mut cases = Vec::new();
        for (name, field, value) in self.variants(across) {
            match self.price(|request| drop(request.set(field, &value))) {
                Ok((case, total)) if case.labels.is_empty() => cases.push((name, case, total)),
                Ok((case, total)) => {
                    cases.push((format!("{name} ({})", case.labels.join(", ")), case, total))
                }
                Err(error) => section.warn(format!("{name} is left out. {error}")),
            }
        }
        if cases.is_empty() {
            section.note("This tariff has nothing of that kind to compare.");
            return Ok(section);
        }
        let own = self.outcome.amounts.on(self.basis);
        let used: Vec<_> = (0..COMPONENTS)
            .filter(|&at| {
                cases
                    .iter()
                    .map(|(_, case, _)| case)
                    .chain([&self.base])
                    .any(|case| !case.components[at].is_zero())
            })
            .collect();
        let heading = |at: usize| ChargedOn::ALL.get(at).map_or("Services", |on| on.heading());
        let signed =
            |amount: Money| format!("{}{}", if amount > Money::ZERO { "+" } else { "" }, amount.dollars());

        let mut rows = Vec::new();
        for (name, case, total) in &cases {
            let mut row = vec![name.clone(), total.dollars(), signed(*total - own)];
            for &at in &used {
                row.push(signed(Money::round(case.components[at] - self.base.components[at])?));
            }
            rows.push(row);
        }
        let parts: Vec<_> = used
            .iter()
            .map(|&at| {
                format!(
                    "from {}",
                    heading(at)
                        .replace("Fixed", "fixed")
                        .replace("Gas", "gas")
                        .replace("Services", "services")
                )
            })
            .collect();
        section.rows(
            &["", "Total", "Change"].into_iter().chain(parts.iter().map(String::as_str)).collect::<Vec<_>>(),
            rows,
        );
        if let Some(table) = &mut section.table {
            table.headings[0] = ["Year", "Zone", "Tariff"][across as usize].into();
        }
        section.note(format!("Each change is from your bill of {}. Its parts are rounded one by one, so they can miss it by a cent.", own.dollars()));
        section.notes.extend(
            (across != Across::Years)
                .then(|| "The distributor assigns a site's zone and class. They cannot be chosen.".into()),
        );

        let names: Vec<_> =
            cases.iter().map(|(name, _, total)| format!("{name}: {}", total.dollars())).collect();
        let most = cases.iter().map(|(.., total)| Exact::from(*total)).fold(Exact::ZERO, Exact::max);
        let mut plot = Plot::new(
            format!("Totals: {}.", names.join("; ")),
            Axis::dollars(&format!("Charges, {}", self.basis.phrase()), most),
            Axis::names(&names),
        );
        for &at in &used {
            let bar = |(place, (_, case, _)): (u32, &(_, Case<'_>, _))| {
                let before: Exact = case.components[..at].iter().copied().sum();
                vec![(before, place.into()), (before + case.components[at], place.into())]
            };
            plot.add(heading(at), SeriesKind::Bars, &(0..).zip(&cases).map(bar).collect::<Vec<_>>());
        }
        section.chart = Some(plot.finish());
        Ok(section)
    }

    /// The bill against MDQ or, on a tariff without one, against the period's gas.
    pub fn curve(&mut self) -> Result<Section, Error> {
        let by_mdq =
            self.base.edges.iter().any(|(on, _)| *on == ChargedOn::Mdq) || self.outcome.gas.is_none();
        let (on, label) =
            if by_mdq { (ChargedOn::Mdq, "MDQ (GJ)") } else { (ChargedOn::Gas, "Gas in the period (GJ)") };
        let mut section = self.section(if by_mdq { "Cost against MDQ" } else { "Cost against gas used" });
        let own = if by_mdq { self.request.mdq.map(Exact::from) } else { self.outcome.gas };
        let own = own.ok_or_else(|| {
            Field::Tariff.error(ErrorCode::MissingField, "Choose a tariff, to see how its cost grows.")
        })?;
        let days = if by_mdq { Exact::ONE } else { self.outcome.period.days().into() };
        let edges: Vec<_> =
            self.base.edges.iter().filter(|(kind, _)| *kind == on).map(|(_, edge)| *edge * days).collect();
        let next_edge = edges.iter().copied().find(|&edge| edge > own).unwrap_or(Exact::ZERO);
        let x = Axis::numbers(
            label,
            (own * 2.into()).max((next_edge * Exact::scaled(12, 1)).min(own * 20.into())).max(Exact::ONE),
        );

        let even = (0..=CURVE_STEPS).map(|step| x.end() * Exact::ratio(step, CURVE_STEPS));
        let mut places: Vec<_> = even
            .chain(edges.iter().copied())
            .chain([own])
            .filter(|&at| at <= x.end())
            .filter_map(|at| Gigajoules::new(at, GasUnit::Gj).ok())
            .collect();
        places.sort_unstable();
        places.dedup();
        let mut points = Vec::new();
        for at in places {
            let (_, total) = self.price(|request| {
                if by_mdq {
                    request.mdq = Some(at);
                } else {
                    request.clear_gas();
                    request.gj = Some(at);
                }
            })?;
            points.push((at, total));
        }

        let line: Vec<(Exact, Exact)> = points.iter().map(|&(at, total)| (at.into(), total.into())).collect();
        let y = Axis::dollars("Charges", line.iter().map(|point| point.1).fold(Exact::ZERO, Exact::max));
        let mut plot = Plot::new(format!("{}. The slope changes at each block edge.", section.title), x, y);
        plot.add("Charges", SeriesKind::Line, &[line]);
        plot.add("Your bill", SeriesKind::Dots, &[vec![(own, self.outcome.amounts.on(self.basis).into())]]);
        plot.mark("Block edge", &edges);
        section.chart = Some(plot.finish());
        let remark = |at: Gigajoules| {
            if Exact::from(at) == own {
                "Your usage"
            } else if edges.iter().any(|&edge| Gigajoules::new(edge, GasUnit::Gj) == Ok(at)) {
                "Block edge"
            } else {
                ""
            }
        };
        section.rows(
            &[label, "Charges", "Remark"],
            points.iter().map(|&(at, total)| vec![grouped(at), total.dollars(), remark(at).into()]),
        );
        Ok(section)
    }

    /// A year on each side of the line between the volume and demand classes. The demand site's
    /// average day is `load_factor` percent of its MDQ, and its MHQ is an even share of that MDQ.
    pub fn classes(&mut self, load_factor: u32) -> Result<Section, Error> {
        let network = self.network;
        let pair = network.classes.iter().find_map(|large| {
            Some((
                network
                    .classes
                    .iter()
                    .find(|small| small.below_gj.is_some() && small.below_gj == large.from_gj)?,
                large,
            ))
        });
        let no_classes = || {
            Field::Network.error(
                ErrorCode::InvalidValue,
                format!("No classes are on record for {}. Compare across tariffs instead.", network.name),
            )
        };
        let ((small, large), (schedule, _)) = pair.zip(self.base.last.as_ref()).ok_or_else(no_classes)?;
        let (line, year) =
            (Exact::from(large.from_gj.unwrap_or_default()), Period::months_from(schedule.from, 12));
        let zones = schedule.zones_of(&large.tariff);
        let zone = zones
            .iter()
            .find(|zone| network.means_zone(&self.request.zone, zone))
            .or(zones.first())
            .map_or_else(String::new, |&zone| zone.to_owned());
        let rates_of = self.request.rates_of.or(Some(RatesOf::Day(charged_period(self.request)?.to)));

        let mut section = self.section(&format!("{} against {} for a year", small.name, large.name));
        section.warn(format!("The distributor assigns the class, by the last 12 months' gas. A site cannot choose it: {} starts at {} GJ.", large.name, grouped(line.round_trimmed(0)?)));
        let (mut rows, mut lines) = (Vec::new(), [Vec::new(), Vec::new()]);
        for tenths in 5..=15 {
            let gas = line * Exact::ratio(tenths, 10);
            let mdq = (gas * 100.into() / (DAYS_IN_A_YEAR * load_factor).into()).round(1)?;
            let mhq = (Exact::from(mdq) / HOURS_A_DAY.into()).round(2)?;
            let mut row = vec![grouped(gas.round_trimmed(0)?), mdq.to_string(), mhq.to_string()];
            for (class, points) in [small, large].into_iter().zip(&mut lines) {
                let (_, total) = self.price(|request| {
                    request.clear_gas();
                    request.services.clear();
                    request.set_period(year);
                    (request.tariff, request.zone, request.rates_of) =
                        (class.tariff.clone(), zone.clone(), rates_of);
                    [request.gj, request.mdq, request.mhq] =
                        [gas, mdq.into(), mhq.into()].map(|gas| Gigajoules::new(gas, GasUnit::Gj).ok());
                })?;
                points.push((gas, total.into()));
                row.push(total.dollars());
            }
            rows.push(row);
        }
        let most = lines.iter().flatten().map(|point| point.1).fold(Exact::ZERO, Exact::max);
        let mut plot = Plot::new(
            format!("{}.", section.title),
            Axis::numbers("Gas in the year (GJ)", line * Exact::scaled(15, 1)),
            Axis::dollars("Yearly charges", most),
        );
        for (class, points) in [small, large].into_iter().zip(lines) {
            plot.add(&class.name, SeriesKind::Line, &[points]);
        }
        plot.mark("Class boundary", &[line]);
        section.chart = Some(plot.finish());
        section.rows(&["Gas (GJ)", "MDQ (GJ)", "MHQ (GJ)", &small.name, &large.name], rows);
        section.note(format!("Zone {}. The average day is {load_factor}% of the MDQ, and the MHQ is a 24th of the MDQ: a real site's is higher.", network.zone_name(&zone)));
        Ok(section)
    }
}
