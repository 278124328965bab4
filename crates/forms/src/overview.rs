//! Summaries of schedules for the top of the pages about rates.

use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::{ChargedOn, Class, Network, Schedule, Status, Tariff, Usage};
use gas_tariff_model::value::text::{count, grouped, listed};
use gas_tariff_model::value::{Date, Exact, Period};
use gas_tariff_pricing::catalogue::{Origin, Rates};
use gas_tariff_pricing::diagnostics::{Label, Warning, WarningKind};
use gas_tariff_pricing::request::Request;
use gas_tariff_report::{Axis, Cell, Chart, Headline, Plot, Section, SeriesKind};

use super::{Statement, Visitor};

/// A distributor usually publishes its next rates within this many days of their start.
const WARNING_DAYS: i32 = 45;

/// The first of a schedule's tariffs that homes are on. If nothing says which those are, it is the only
/// tariff that charges for gas.
fn tariff_for_homes<'a>(network: &Network, schedule: &'a Schedule) -> Option<&'a Tariff> {
    let usual = network.class_for(Usage::Home, Exact::ZERO);
    let is_for_homes = |class: &Class| class.used_for.contains(&Usage::Home) || usual == Some(class);
    if network.classes.iter().any(|class| !class.used_for.is_empty()) || usual.is_some() {
        return schedule.tariffs.iter().find(|tariff| network.class(&tariff.id).is_some_and(is_for_homes));
    }
    let mut on_gas = schedule.tariffs.iter().filter(|tariff| tariff.charges_on(ChargedOn::Gas));
    on_gas.next().filter(|first| on_gas.all(|other| other.id == first.id))
}

/// A year of a typical household at one schedule's rates, in its first zone. Where the state's typical
/// use is not on record, the household is an example.
pub fn typical_home(rates: &Rates, schedule: &Schedule) -> Option<Statement> {
    let network = rates.catalogue.network(&schedule.network).ok()?;
    let (state, mj) = rates.typical_home(network);
    let tariff = tariff_for_homes(network, schedule)?;
    let mut request = Request::default();
    request.network = network.id.clone();
    request.tariff = tariff.id.clone();
    request.zone = tariff.zones.first().cloned().unwrap_or_default();
    request.set_period(Period::months_from(schedule.year_start(), 12));
    request.set(Field::Mj, &mj.to_string()).ok()?;
    request.set(Field::RatesOf, &schedule.from.to_string()).ok()?;

    let only = Rates::of(rates.catalogue.with_only(schedule.clone()));
    let mut statement = Statement::of(&only, &request, &Visitor::default()).ok()?;
    statement.headline.unit = "a year, including GST".into();
    let home = state.map_or("a home that".into(), |state| format!("a typical home in {state}, which"));
    statement.headline.sentence =
        format!("Network charges for {home} uses {} MJ: {}.", grouped(mj), statement.site);
    if statement.bill.days == 366 {
        statement.headline.sentence += " This year has 366 days.";
    }
    if tariff.charges.iter().any(|charge| charge.season.is_some()) {
        statement.headline.sentence += " The gas is spread evenly over the seasons.";
    }
    Some(statement)
}

/// The days on which a network's rates are about to run out, and the warning for those days. Estimates
/// do not count as rates.
pub fn running_out(rates: &Rates, network: &Network) -> Option<(Period, Warning)> {
    let schedules = rates.catalogue.schedules_of(network).map(|entry| &entry.schedule);
    let to = schedules.filter(|one| one.status != Status::Estimated).map(|schedule| schedule.to).max()?;
    let name = rates.places.name_of(network);
    let warning = format!(
        "The newest {name} rates here run out on {}. Bills after that date need the next schedule.",
        to.long()
    );
    Some((Period { from: to.add_days(-WARNING_DAYS), to }, WarningKind::Rates.says(warning)))
}

/// That warning, if `today` is one of its days.
pub fn expiry_warning(rates: &Rates, network: &Network, today: Date) -> Option<Warning> {
    running_out(rates, network).filter(|(days, _)| days.contains(today)).map(|(_, warning)| warning)
}

/// What a change of schedule does to a typical home.
pub fn change_for_a_home(rates: &Rates, old: &Schedule, new: &Schedule) -> Option<Section> {
    let Period { from, to } = Period::common_year();
    let year_under = |schedule: &Schedule| typical_home(rates, &Schedule { from, to, ..schedule.clone() });
    let (before, after) = (year_under(old)?, year_under(new)?);
    let amounts = [(old, before.bill.inc_gst), (new, after.bill.inc_gst)];
    let rise = after.bill.inc_gst - before.bill.inc_gst;
    let percent = (Exact::from(rise) * 100.into()).quotient_to(before.bill.inc_gst.into(), 1).ok()?;
    let mut headline = after.headline;
    headline.figure = Cell::PercentChange(percent).to_string();
    headline.unit = format!("or {} a year, including GST", Cell::MoneyChange(rise));
    headline.labels = Vec::from_iter((new.status == Status::Estimated).then_some(Label::Estimate));
    let mut section = Section::new(format!("From {} to {}", old.year(), new.year()));
    section.headline = Some(headline);
    let bars = amounts.map(|(schedule, amount)| (schedule.year().to_string(), amount));
    section.chart = Some(Chart::bars("Yearly cost for a typical home, including GST", &bars));
    Some(section)
}

/// Which networks have rates for today, and the dates that each schedule covers.
pub fn coverage(rates: &Rates, today: Date) -> Section {
    let networks = rates.catalogue.networks();
    let is_current = |network: &&Network| {
        let entry = rates.catalogue.in_force(network, today);
        entry.is_some_and(|entry| entry.schedule.status != Status::Estimated)
    };
    let (current, lapsed): (Vec<_>, Vec<_>) = networks.iter().partition(is_current);
    let sentence = if lapsed.is_empty() {
        "Every page uses these rates for today's bills.".into()
    } else {
        let names = listed(lapsed.iter().map(|network| rates.places.name_of(network)), "and");
        format!("Today's bills from {names} are estimates until you enter this year's rates.")
    };
    let mut section = Section::new("Rates for today");
    let figure = format!("{} of {}", current.len(), count(networks.len(), "network"));
    section.headline = Some(Headline::new(figure, "with current rates", sentence));
    section.warnings.extend(networks.iter().filter_map(|network| expiry_warning(rates, network, today)));

    let periods = || rates.catalogue.entries().iter().map(|entry| entry.schedule.period());
    let from = periods().map(|period| period.from).fold(today, Date::min);
    let to = periods().map(|period| period.to).fold(today.add_months(12), Date::max);
    let day = |date: Date| Exact::from(date.days_since(from).unsigned_abs());
    let names: Vec<_> = networks.iter().map(|network| rates.places.name_of(network).to_owned()).collect();
    let about = "The dates that each network's schedules cover.";
    let mut plot = Plot::new(about, Axis::days("Dates covered", Period { from, to }), Axis::names(&names));
    for (origin, name) in [(Origin::BuiltIn, "Published here"), (Origin::Own, "Your own")] {
        let mut bars = Vec::new();
        for (place, network) in (0_u32..).zip(networks) {
            for entry in rates.catalogue.schedules_of(network).filter(|entry| entry.origin == origin) {
                let ends = [entry.schedule.from, entry.schedule.to];
                bars.push(ends.map(|date| (day(date), place.into())).to_vec());
            }
        }
        plot.add(name, SeriesKind::Bars, &bars);
    }
    plot.mark("Today", &[day(today)]);
    section.chart = Some(plot.finish());
    section
}
