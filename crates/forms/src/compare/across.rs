//! The same usage in other years, zones or tariffs.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::ChargedOn;
use gas_tariff_model::value::text::capitalised;
use gas_tariff_model::value::{Exact, Money};
use gas_tariff_pricing::Request;
use gas_tariff_pricing::diagnostics::{Label, WarningKind};
use gas_tariff_pricing::request::RatesOf;
use gas_tariff_report::{Axis, Cell, Chart, Headline, Plot, Section, SeriesKind};

use super::{Case, Comparison};

/// A part of a bill, with its names in a chart's key and in a heading. `None` is the services.
type Component = (Option<ChargedOn>, String, String);

fn components(demand_name: &str) -> [Component; 6] {
    let named = |on, name: &str| (on, capitalised(name), format!("from {name}"));
    [
        named(Some(ChargedOn::Site), "fixed"),
        named(Some(ChargedOn::Gas), "gas"),
        named(Some(ChargedOn::Mhq), "MHQ"),
        named(Some(ChargedOn::Mdq), demand_name),
        (Some(ChargedOn::Overrun), "Overrun".into(), "from overruns".into()),
        named(None, "services"),
    ]
}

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

/// One row of a comparison.
struct Variant<'a> {
    name: String,
    case: Case<'a>,
    total: Money,
}

impl Comparison<'_> {
    fn named_requests(&self, across: Across) -> Vec<(String, Request)> {
        let Self { network, request, .. } = *self;
        let mut requests = Vec::new();
        match across {
            Across::Years => {
                let mut entries: Vec<_> = self.pricer.catalogue().schedules_of(network).collect();
                entries.sort_by_key(|entry| entry.schedule.from);
                entries.dedup_by_key(|entry| entry.schedule.from);
                for entry in entries {
                    let mut other = request.clone();
                    other.rates_of = Some(RatesOf::Day(entry.schedule.from));
                    requests.push((entry.schedule.when(), other));
                }
                let own = self.schedule();
                if self.pricer.catalogue().in_force(network, own.from).is_none() {
                    requests.push((own.year().to_string(), request.clone()));
                }
            }
            Across::Zones => {
                for id in self.schedule().zones_of(&self.base.tariff) {
                    let mut other = request.clone();
                    other.zone = id.into();
                    requests.push((network.zone_name(id).into(), other));
                }
            }
            Across::Tariffs => {
                for id in self.schedule().tariff_ids() {
                    // A home's tariff is fixed, and no other site can have one that is only for homes.
                    let is_for_homes = network.class(id).is_some_and(|class| class.domestic);
                    if id != self.base.tariff && (self.is_home || is_for_homes) {
                        continue;
                    }
                    let mut request = request.clone();
                    request.tariff = id.into();
                    requests.push((network.tariff_name(id).into(), request));
                }
            }
        }
        requests
    }

    /// Whether there is more than one year, zone or tariff to compare.
    pub fn has_several(&self, across: Across) -> bool {
        self.named_requests(across).len() > 1
    }

    /// The same usage in each year, zone or tariff, with the change split by component.
    pub fn side_by_side(&mut self, across: Across) -> Result<Section, Error> {
        let (title, heading) = match across {
            Across::Years => ("Across years", "Year"),
            Across::Zones => ("Across zones", "Zone"),
            Across::Tariffs => ("Across tariffs", "Tariff"),
        };
        let mut section = self.section(title);
        let mut variants = Vec::new();
        for (mut name, request) in self.named_requests(across) {
            match self.price(&request) {
                Ok((case, total)) => {
                    let mut caveats = case.caveats.clone();
                    if across == Across::Tariffs && case.is_misclassed {
                        caveats.push("not for this usage");
                    }
                    if !caveats.is_empty() {
                        name += &format!(" ({})", caveats.join(", "));
                    }
                    variants.push(Variant { name, case, total });
                }
                Err(error) => section
                    .warn(WarningKind::Incomplete, format!("{name} is left out. {}", error.in_plain_words())),
            }
        }
        section.headline = Some(self.range_of(across, &variants));
        if variants.is_empty() {
            section.note("There is nothing to compare for this tariff.");
            return Ok(section);
        }

        let own = self.own_total();
        let cases = || variants.iter().map(|variant| &variant.case).chain([&self.base]);
        let mut components = components(self.network.demand_name()).to_vec();
        components.retain(|&(on, ..)| cases().any(|case| !case.amount(on).is_zero()));
        let mut rows = Vec::new();
        for Variant { name, case, total } in &variants {
            let mut row = vec![name.into(), Cell::Money(*total), Cell::MoneyChange(*total - own)];
            for &(on, ..) in &components {
                row.push(Cell::MoneyChange(Money::round(case.amount(on) - self.base.amount(on))?));
            }
            rows.push(row);
        }
        let mut headings = vec![heading, "Total", "Change"];
        headings.extend(components.iter().map(|(.., heading)| &**heading));
        section.rows(&headings, rows);
        section.note(format!(
            "Each change is measured against your bill of {}. The parts of a change are rounded separately, \
             so their sum may be out by a cent.",
            own.dollars()
        ));
        if across != Across::Years {
            section.note("The distributor assigns a site's zone and class. You cannot choose them.");
        }
        section.chart = (variants.len() > 1).then(|| self.stacked_bars(&variants, &components));
        Ok(section)
    }

    fn range_of(&self, across: Across, variants: &[Variant<'_>]) -> Headline {
        let own = self.own_total().dollars();
        let ends =
            variants.iter().min_by_key(|one| one.total).zip(variants.iter().max_by_key(|one| one.total));
        let Some((least, most)) = ends.filter(|_| variants.len() > 1) else {
            let why = match across {
                _ if self.has_several(across) => "The alternatives cannot be priced yet.",
                Across::Years => "There are no other years' rates to compare it with.",
                Across::Zones => "Your tariff is the same throughout the network.",
                Across::Tariffs if self.is_home => "A home cannot be put on any other tariff.",
                Across::Tariffs => "The network has no other tariff for this site.",
            };
            return self.headline(own, format!("This is your bill. {why}"));
        };
        let sentence = match across {
            Across::Tariffs => format!("Your bill is {own}. The distributor assigns the tariff."),
            _ if least.total == most.total => {
                format!("Your bill is {own}, and it would be the same in each case.")
            }
            _ => format!(
                "Your bill is {own}. It would be lowest in {} and highest in {}.",
                least.name, most.name
            ),
        };
        let mut headline = self.headline(Headline::range(least.total, most.total), sentence);
        if !self.base.is_minimum && (least.case.is_minimum || most.case.is_minimum) {
            headline.labels.push(Label::InPart(Box::new(Label::Minimum)));
        }
        headline
    }

    fn stacked_bars(&self, variants: &[Variant<'_>], components: &[Component]) -> Chart {
        let names: Vec<_> =
            variants.iter().map(|row| format!("{}: {}", row.name, row.total.dollars())).collect();
        let most = variants.iter().map(|row| Exact::from(row.total)).fold(Exact::ZERO, Exact::max);
        let mut plot = Plot::new(
            format!("Totals: {}.", names.join("; ")),
            Axis::dollars(&format!("Charges, {}", self.basis.phrase()), [Exact::ZERO, most]),
            Axis::names(&names),
        );
        let mut ends = vec![Exact::ZERO; variants.len()];
        for &(on, ref name, _) in components {
            let mut bars = Vec::new();
            for ((place, variant), end) in (0_u32..).zip(variants).zip(&mut ends) {
                let start = *end;
                *end += variant.case.amount(on);
                bars.push(vec![(start, place.into()), (*end, place.into())]);
            }
            plot.add(name, SeriesKind::Bars, &bars);
        }
        plot.finish()
    }
}
