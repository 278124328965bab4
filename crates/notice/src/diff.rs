//! Any two schedules side by side: what typical sites would pay under each, and every rate.

use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::{Charge, ChargedOn, Network, Schedule, Tariff, Usage};
use gas_tariff_model::value::text::{count, grouped};
use gas_tariff_model::value::{Decimal, Exact, Money, Number, Per, Period};
use gas_tariff_pricing::billing::RatesUsed;
use gas_tariff_pricing::catalogue::{Origin, Rates};
use gas_tariff_pricing::diagnostics::{Label, WarningKind};
use gas_tariff_pricing::escalation::{Change, Pair, changes, pairs};
use gas_tariff_pricing::quote;
use gas_tariff_pricing::request::{Link, Request};
use gas_tariff_report::{Cell, Chart, Document, Headline, Section};
use serde::Serialize;

/// An example site's yearly bill under each schedule, including GST.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct TypicalBill {
    /// The tariff and zones.
    pub tariff: String,
    /// As in "A home, 7.238 GJ a year".
    pub site: String,
    /// Under the first schedule.
    pub old: Money,
    /// Under the second.
    pub new: Money,
    /// The rise as a percentage.
    pub percent: Option<Number>,
}

/// Two schedules, compared.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Diff {
    /// The first schedule's title.
    pub old: String,
    /// The second schedule's title.
    pub new: String,
    /// One or two for each tariff that both have.
    pub bills: Vec<TypicalBill>,
    /// Every rate of either.
    pub rates: Vec<Change>,
    /// What to beware of.
    pub warnings: Vec<String>,
    #[serde(skip)]
    labels: Vec<Label>,
    #[serde(skip)]
    bases: [&'static str; 2],
    /// Each tariff in its zones by their ids, and then by the names that their tariff files give them.
    #[serde(skip)]
    names: Vec<(String, String)>,
    #[serde(skip)]
    demand_name: String,
}

/// Twice a year of a tariff's first gas block, so that its bill has more than one rate.
fn past_first_block(tariff: &Tariff) -> Option<Number> {
    let charge = tariff.charges.iter().find(|charge| charge.on == ChargedOn::Gas)?;
    let year = Period::common_year();
    let periods = if charge.per == Per::Year { Exact::ONE } else { year.length(charge.per, year.from) };
    (Exact::from(charge.blocks.first()?.up_to?) * periods * 2.into()).round(0).ok().map(Number)
}

/// The example sites of a tariff, each with its name.
pub(crate) fn typical_sites(rates: &Rates, network: &Network, tariff: &Tariff) -> Vec<(String, Request)> {
    let sample = Link::parse(gas_tariff_data::examples::DEMAND_SITE).expect("the sample is a link").fields;
    let mut site = Request::default();
    site.tariff = tariff.id.clone();
    let mut capacity = Vec::new();
    for (on, field) in [(ChargedOn::Mdq, Field::Mdq), (ChargedOn::Mhq, Field::Mhq)] {
        if tariff.charges_on(on) && site.set(field, sample.get(field)).is_ok() {
            let name = if on == ChargedOn::Mdq { network.demand_name() } else { on.heading() };
            capacity.push(format!("{name} {} GJ", sample.get(field)));
        }
    }
    let class = network.class(&tariff.id);
    let home = ("A home", Number((rates.typical_home(network).1.0 / Decimal::ONE_THOUSAND).normalize()));
    let business = rates.catalogue.typical.business_gj;
    let is_class = |other: Option<&_>| class.is_some() && other == class;
    let mut sizes = Vec::from_iter(is_class(network.class_for(Usage::Home, Exact::ZERO)).then_some(home));
    sizes.extend(
        is_class(network.class_for(Usage::Business, business.into())).then_some(("A business", business)),
    );
    if sizes.is_empty() {
        sizes.push(("A site", past_first_block(tariff).filter(|gj| !gj.0.is_zero()).unwrap_or(business)));
    }
    if !tariff.charges_on(ChargedOn::Gas) {
        return vec![([vec!["A large site".to_owned()], capacity].concat().join(", "), site)];
    }
    let sized = |(name, gj): (&str, Number)| {
        let mut site = site.clone();
        site.set(Field::Gj, &gj.to_string()).ok()?;
        Some((
            [vec![format!("{name}, {} GJ a year", grouped(gj))], capacity.clone()].concat().join(", "),
            site,
        ))
    };
    sizes.into_iter().filter_map(sized).collect()
}

/// What a site pays in a year of 365 days, including GST.
pub(crate) fn year_under(
    rates: &Rates,
    schedule: &Schedule,
    zone: Option<&String>,
    site: &Request,
) -> Option<Money> {
    let Period { from, to } = Period::common_year();
    let only = rates.catalogue.with_only(Schedule { from, to, ..schedule.clone() });
    let mut request = site.clone();
    request.network.clone_from(&schedule.network);
    request.zone = zone.cloned().unwrap_or_default();
    request.set_period(Period::common_year());
    quote(&only, &request).ok().map(|bill| bill.inc_gst)
}

fn typical_bills(rates: &Rates, pair: &Pair<'_>, schedules: [&Schedule; 2]) -> Vec<TypicalBill> {
    let unknown = Network::default();
    let network = rates.catalogue.network(&schedules[1].network).unwrap_or(&unknown);
    // A site has whatever either schedule charges on.
    let Some((old, new)) = pair.old.zip(pair.new) else { return Vec::new() };
    let both = Tariff { charges: [new.charges.clone(), old.charges.clone()].concat(), ..new.clone() };
    let bill = |(site, request): (String, Request)| {
        let [old, new] =
            schedules.map(|schedule| year_under(rates, schedule, pair.zones.first().copied(), &request));
        let (old, new) = (old?, new?);
        let percent = (Exact::from(new - old) * 100.into()).quotient_to(old.into(), 2).ok().map(Number);
        Some(TypicalBill { tariff: pair.title(), site, old, new, percent })
    };
    typical_sites(rates, network, &both).into_iter().filter_map(bill).collect()
}

/// A sentence for each season whose days differ, which changes bills even where no rate does.
fn moved_seasons(pair: &Pair<'_>) -> Vec<String> {
    let moved = |charge: &Charge| {
        let (new, old) = (charge.season.as_ref()?, pair.old?.counterpart(charge)?.season.as_ref()?);
        let [before, after] =
            [old, new].map(|season| format!("{} to {}", season.from.long(), season.to.long()));
        (before != after).then(|| format!("The season {} was {before}, and is now {after}.", new.name))
    };
    pair.new.iter().flat_map(|tariff| &tariff.charges).filter_map(moved).collect()
}

pub(crate) fn percent_cell(percent: Option<Number>) -> Cell {
    percent.map_or(Cell::Empty, |percent| Cell::PercentChange(percent.0))
}

impl Diff {
    /// Compares two schedules. They need not be of one network.
    pub fn between(rates: &Rates, old: &Schedule, new: &Schedule) -> Self {
        let (mut warnings, mut used) = (Vec::new(), RatesUsed::default());
        for schedule in [old, new].into_iter().filter(|schedule| schedule.status.is_provisional()) {
            warnings.push(format!(
                "The {} rates are {}, and the real rates may differ.",
                schedule.title(),
                schedule.status.word()
            ));
            used.add(schedule, Origin::BuiltIn, schedule.period());
        }
        warnings.extend([old, new].into_iter().flat_map(|schedule| schedule.notes.clone()));
        if old.network != new.network {
            warnings.push(
                "These schedules are for different networks, so only tariffs with the same name are paired."
                    .into(),
            );
        }
        let (pairs, network) = (pairs(old, new), rates.catalogue.network(&new.network).ok());
        warnings.extend(pairs.iter().flat_map(moved_seasons));
        let name = |pair: &Pair<'_>| Some((pair.title(), network?.described_title(pair.id, &pair.zones)));
        let mut titles = [old.title(), new.title()];
        if titles[0] == titles[1] && old.from != new.from {
            titles = [old, new].map(|one| format!("{} (from {})", one.title(), one.from.long()));
        } else if titles[0] == titles[1] {
            titles = [format!("{} (first)", titles[0]), format!("{} (second)", titles[1])];
        }
        let [old_title, new_title] = titles;
        Self {
            old: old_title,
            new: new_title,
            bills: pairs.iter().flat_map(|pair| typical_bills(rates, pair, [old, new])).collect(),
            rates: changes(old, new, rates.catalogue.reference()),
            warnings: gas_tariff_model::value::distinct(warnings),
            labels: used.status_labels(),
            bases: [old.gst.phrase(), new.gst.phrase()],
            names: pairs.iter().filter_map(name).collect(),
            demand_name: rates.catalogue.demand_name(&new.network).into(),
        }
    }

    fn name_of<'a>(&'a self, group: &'a str) -> &'a str {
        self.names.iter().find(|(ids, _)| ids == group).map_or(group, |(_, name)| name)
    }

    fn answer(&self) -> Section {
        let mut section = Section::new(format!("From {} to {}", self.old, self.new));
        let mut headline = match self.bills.first() {
            Some(bill) => {
                let bars = [(self.old.clone(), bill.old), (self.new.clone(), bill.new)];
                section.chart = Some(Chart::bars("Yearly bill, including GST", &bars));
                let unit = format!("or {} a year, including GST", Cell::MoneyChange(bill.new - bill.old));
                Headline::new(
                    percent_cell(bill.percent).to_string(),
                    &unit,
                    format!("{}, on tariff {}.", bill.site, self.name_of(&bill.tariff)),
                )
            }
            None => Headline::new("No tariff", "in common", "No bill can be priced under both."),
        };
        headline.labels.clone_from(&self.labels);
        section.headline = Some(headline);
        section.warnings = WarningKind::Rates.each(&self.warnings);
        section
    }

    /// The answer, the typical bills, and every rate.
    pub fn document(&self) -> Document {
        let mut bills = Section::new("Typical bills for a year, including GST");
        let rows = self.bills.iter().map(|bill| {
            let (name, rise) = (
                format!("{}: {}", self.name_of(&bill.tariff), bill.site),
                Cell::MoneyChange(bill.new - bill.old),
            );
            vec![name.into(), percent_cell(bill.percent), rise, bill.old.into(), bill.new.into()]
        });
        bills.rows(&["Site", "Change", "Per year", &self.old, &self.new], rows);
        bills.note(
            "These are example sites. Each uses its gas evenly over 365 days, and has no overruns or \
             services.",
        );

        let is_changed = |change: &&Change| {
            change.percent.map_or(change.old != change.new, |percent| !percent.0.is_zero())
        };
        let in_both = || self.rates.iter().filter(|change| change.old.is_some() && change.new.is_some());
        let changed = in_both().filter(is_changed).count();
        let mut title = format!("Every rate: {changed} of {} changed", count(in_both().count(), "rate"));
        for (what, count) in [
            ("new", self.rates.iter().filter(|change| change.old.is_none()).count()),
            ("dropped", self.rates.iter().filter(|change| change.new.is_none()).count()),
        ] {
            if count > 0 {
                title += &format!(", {count} {what}");
            }
        }
        let mut rates = Section::new(title);
        let rows = self.rates.iter().map(|change| {
            let mark = if change.old.is_none() {
                " (new)"
            } else if change.new.is_none() {
                " (dropped)"
            } else {
                ""
            };
            let name = format!("{}: {}{mark}", self.name_of(&change.group), change.label);
            vec![
                name.into(),
                percent_cell(change.percent),
                change.old.into(),
                change.new.into(),
                change.unit.replace(ChargedOn::Mdq.heading(), &self.demand_name).into(),
            ]
        });
        rates.rows(&["Charge", "Change", &self.old, &self.new, "Unit"], rows);
        let [old, new] = self.bases;
        rates.note(if old == new {
            format!("Both schedules' rates are {old}.")
        } else {
            format!(
                "The rates of {} are {old}, and those of {} are {new}. The changes shown allow for that.",
                self.old, self.new
            )
        });
        if old != new {
            rates.warnings = WarningKind::SourceNote.each(&std::mem::take(&mut rates.notes));
        }
        Document::new(
            [self.answer()]
                .into_iter()
                .chain(Some(bills).filter(|bills| bills.table.is_some()))
                .chain([rates]),
        )
    }
}
