//! A bill as a page states it: in the units that were typed, to the cent, with one warning for one fact.

mod export;
mod listener;
mod units;

use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::{GstBasis, Network, Status};
use gas_tariff_model::value::text::{count, dollars, listed};
use gas_tariff_model::value::{Date, Exact, Money, Overflow, Period, distinct};
use gas_tariff_pricing::billing::{
    Bill, Fill, Line, LineKind, Note, Observer, Pricer, RatesUsed, ScheduleUsed,
};
use gas_tariff_pricing::catalogue::Rates;
use gas_tariff_pricing::diagnostics::{Label, Warning};
use gas_tariff_pricing::request::Request;
use gas_tariff_report::Headline;
use listener::Listener;
use units::Units;

/// A period over many years would otherwise repeat one picture down the page.
const MOST_FILLS: usize = 4;

/// What is known of who reads a statement.
#[derive(Debug, Clone, Default)]
pub struct Visitor {
    /// Their date. Rates that ended before it are labelled with their year.
    pub today: Option<Date>,
    /// True if they have said that the site is one home.
    pub is_home: bool,
    /// The fields that hold example values.
    pub example_fields: Vec<Field>,
}

impl Visitor {
    /// Someone of whom only the date is known.
    pub fn on(today: Date) -> Self {
        Self { today: Some(today), ..Self::default() }
    }

    /// A sentence that says which figures are examples, if any are.
    fn example(&self, demand_name: &str) -> Option<String> {
        let demand = format!("the {demand_name}");
        let what = |&field: &Field| match field {
            Field::Network | Field::Tariff => "the property",
            Field::Zone if self.example_fields.contains(&Field::Network) => "the property",
            Field::Zone => "the zone",
            Field::From | Field::To => "the dates",
            Field::Mdq => &demand,
            Field::Mhq => "the MHQ",
            _ => "the gas used",
        };
        let examples = distinct(self.example_fields.iter().map(what));
        (!examples.is_empty()).then(|| format!("Example values are used for {}.", listed(examples, "and")))
    }
}

/// A bill, and its wording for a page.
#[derive(Debug, Clone, PartialEq)]
pub struct Statement {
    /// The bill, with its exact working.
    pub bill: Bill,
    /// The total, with any label that it needs.
    pub headline: Headline,
    /// The distributor by today's name, the tariff and the zone.
    pub site: String,
    /// A sentence that says which figures are examples, if any are.
    pub example: Option<String>,
    /// What to check or beware of. Any about the rates is first.
    pub warnings: Vec<Warning>,
    /// The total without GST, the GST and the averages.
    pub facts: Vec<(&'static str, String)>,
    /// What the total is made of, including GST.
    pub parts: Vec<Bar>,
    /// Each charge. Their amounts add up to the total on the bill's `lines_gst`.
    pub rows: Vec<StatementRow>,
    /// How the gas or MDQ fills each charge's blocks, with a title.
    pub fills: Vec<(String, Vec<Bar>)>,
    /// When each schedule applied, and its source.
    pub sources: Vec<String>,
    /// How it was worked out. The steps of an estimate are the bill's derivation.
    pub method: Vec<String>,
}

/// A named figure, and the length of its bar.
#[derive(Debug, Clone, PartialEq)]
pub struct Bar {
    /// What it is.
    pub name: String,
    /// How much it is.
    pub figure: String,
    /// From 0 to 100.
    pub percent: u32,
}

impl Bar {
    pub(super) fn of_money(name: &str, amount: Money, whole: Money) -> Self {
        let share = Exact::from(amount).quotient_to(whole.into(), 2);
        let percent = share.map_or(0, |share| share.mantissa().clamp(0, 100) as u32);
        Self { name: name.into(), figure: amount.dollars(), percent }
    }
}

/// One charge, in words.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct StatementRow {
    /// Its name.
    pub label: String,
    /// Its schedule, if the bill has several, and how its quantity was reached.
    pub about: String,
    /// As in "754.4 MJ". Rounding has none.
    pub quantity: String,
    /// As in "2.363c".
    pub rate: String,
    /// Its amount.
    pub amount: String,
}

impl Statement {
    /// Prices a request, and words its bill.
    pub fn of(rates: &Rates, request: &Request, visitor: &Visitor) -> Result<Self, Error> {
        let catalogue = &rates.catalogue;
        let mut listener = Listener::new(catalogue.reference(), request);
        let bill = Pricer::new(catalogue).quote_observed(request, &mut listener)?;
        let network = catalogue.network(&bill.network)?;
        if visitor.is_home
            && bill.gj.is_some_and(|gj| catalogue.typical.is_much_for_a_home(gj.into(), bill.days))
        {
            listener.note(Note::MuchForAHome);
        }
        if request.mj.is_some_and(|gas| catalogue.typical.is_little(gas.into(), bill.days)) {
            listener.note(Note::LittleInMj);
        }
        let units = &listener.units;

        let name = rates.places.name_of(network);
        let what = match (bill.gj, &bill.tariff) {
            (_, None) => "these services".into(),
            (Some(gj), _) if request.mdq.is_none() => format!("delivering {}", units.gas(gj)),
            _ => "this site".to_owned(),
        };
        let sentence =
            format!("What {name} charges for {what} over {}, {}.", count(bill.days, "day"), bill.period());
        let mut headline = Headline::new(bill.inc_gst.dollars(), "including GST", sentence);
        let (rates_used, example) = (RatesUsed::of(&bill), visitor.example(network.demand_name()));
        headline.labels.extend(example.as_ref().map(|_| Label::Example));
        headline.labels.extend(bill.labels(visitor.today));

        let shown_fills = if bill.blocks.len() <= MOST_FILLS { &bill.blocks[..] } else { &[] };
        Ok(Self {
            headline,
            site: site_name(name, network, &bill),
            example,
            warnings: listener.warnings(&bill, rates_used.warning()),
            facts: facts(&bill, units)?,
            parts: listener.parts(bill.inc_gst, network.demand_name())?,
            rows: rows(&bill, units)?,
            fills: shown_fills.iter().map(|fill| fill_of(&bill, fill, units)).collect(),
            sources: bill.schedules.iter().map(|used| source(used, visitor.today)).collect(),
            method: listener.method(&bill),
            bill,
        })
    }

    /// The same charges as the bill has them: in GJ, with every decimal and the source of each rate.
    pub fn exact_rows(&self) -> Vec<StatementRow> {
        let exact = |line: &Line| {
            let mut row = StatementRow { label: line.label.clone(), ..StatementRow::default() };
            row.about = about(&self.bill, line) + &line.source;
            row.amount = dollars(line.amount);
            if line.kind != LineKind::Rounding {
                let fraction = line.time.as_ref().and_then(|time| time.fraction.clone());
                row.quantity = fraction.unwrap_or_else(|| units::quantity(line.quantity, &line.unit));
                row.rate = dollars(line.rate);
            }
            row
        };
        self.bill.lines.iter().map(exact).collect()
    }
}

/// The distributor, the tariff and any zone. `distributor` is the network's name today.
fn site_name(distributor: &str, network: &Network, bill: &Bill) -> String {
    let tariff = bill.tariff.as_deref().map_or("ancillary services", |id| network.tariff_name(id));
    match &bill.zone {
        Some(zone) => format!("{distributor}, {tariff}, {}", network.zone_name(zone)),
        None => format!("{distributor}, {tariff}"),
    }
}

/// The schedule at a position, if the bill has more than one.
fn one_of_several(bill: &Bill, at: usize) -> Option<&ScheduleUsed> {
    bill.schedules.get(at).filter(|_| bill.schedules.len() > 1)
}

fn about(bill: &Bill, line: &Line) -> String {
    let mut about = String::new();
    if let Some(used) = line.schedule.and_then(|at| one_of_several(bill, at)) {
        about += &format!("{}, {}, {}. ", used.info.year, used.priced, line.gst.phrase());
    }
    if !line.detail.is_empty() {
        about += &format!("{}. ", line.detail);
    }
    about
}

fn facts(bill: &Bill, units: &Units) -> Result<Vec<(&'static str, String)>, Overflow> {
    let total = Exact::from(bill.inc_gst);
    let mut facts = vec![
        ("Without GST", bill.ex_gst.dollars()),
        ("GST", bill.gst.dollars()),
        ("Average per day", Money::round(total / bill.days.into())?.dollars()),
    ];
    facts.extend(bill.gj.and_then(|gj| units.average(total, gj)));
    Ok(facts)
}

fn rows(bill: &Bill, units: &Units) -> Result<Vec<StatementRow>, Overflow> {
    let mut rows = Vec::new();
    let mut left = if bill.lines_gst == GstBasis::Excluded { bill.ex_gst } else { bill.inc_gst };
    for line in bill.lines.iter().filter(|line| line.kind != LineKind::Rounding) {
        let amount = Money::round(line.amount.into())?;
        left = left - amount;
        let (quantity, rate) = units.quantity_and_rate(line);
        let label = units.reworded(&line.label).into();
        rows.push(StatementRow { label, about: about(bill, line), quantity, rate, amount: amount.dollars() });
    }
    if left != Money::ZERO {
        rows.push(StatementRow {
            label: "Rounding".into(),
            amount: left.dollars(),
            ..StatementRow::default()
        });
    }
    Ok(rows)
}

fn fill_of(bill: &Bill, fill: &Fill, units: &Units) -> (String, Vec<Bar>) {
    let year =
        one_of_several(bill, fill.schedule).map_or(String::new(), |used| format!(", {}", used.info.year));
    (format!("{}{year}", fill.label), fill.blocks.iter().map(|block| units.block(fill.on, block)).collect())
}

fn source(used: &ScheduleUsed, today: Option<Date>) -> String {
    let info = &used.info;
    let applied = Period { from: info.from, to: info.to };
    let has_ended = info.status != Status::Estimated && today.is_some_and(|today| info.to < today);
    let age = if has_ended { ", and are not today's prices" } else { "" };
    let cited = if info.source.is_empty() { String::new() } else { format!(" Source: {}.", info.source) };
    format!("The {} rates are for {applied}{age}.{cited}", info.year)
}
