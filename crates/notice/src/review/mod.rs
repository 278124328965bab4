//! What an import found, for a person to check before any bill is priced with it.

mod account;
mod document;
mod file;
mod options;

pub(crate) use file::whole_tariffs;
use gas_tariff_model::value::{Money, Number};

use crate::answer::Topic;
use crate::draft::Draft;
use crate::entry::Choice;
use crate::spot::Spot;

/// The name under which services are listed among the tariffs.
pub(crate) const SERVICES: &str = "services";

/// Drafts of a notice's schedules, where each of its amounts went, and what must be asked.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Review {
    /// The rates of the latest year. One that was not found is blank.
    pub draft: Draft,
    /// Those of any earlier years that the notice has.
    pub other_years: Vec<Draft>,
    /// Every rate of those drafts.
    pub rates: Vec<RateFound>,
    /// The notice's own tables.
    pub tables: Vec<MarkedTable>,
    /// What a person must settle.
    pub questions: Vec<Question>,
    /// An example year on each tariff that has all its rates.
    pub bills: Vec<YearlyBill>,
    /// How the dates and the GST basis were found, and what else has changed.
    pub remarks: Vec<String>,
    /// True if the import's GST basis overrode the one that the notice states.
    pub(crate) is_gst_overridden: bool,
}

/// One rate, beside the words that it came from.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct RateFound {
    /// The tariff and zones, or "services".
    pub tariff: String,
    /// The charge and its block, or the service.
    pub name: String,
    /// As in "$/GJ".
    pub unit: String,
    /// `None` if the rate was not found.
    pub rate: Option<Number>,
    /// The guide's rate, on the same GST basis.
    pub was: Option<Number>,
    /// Its amount in the notice.
    pub spot: Option<Spot>,
    /// That amount's page or line, and the words around it.
    pub source: String,
}

/// Something that a person must settle.
#[derive(Debug, Clone, PartialEq)]
pub struct Question {
    /// What it is about.
    pub topic: Topic,
    /// The question.
    pub text: String,
    /// The amounts that it is about, each with the words around it.
    pub amounts: Vec<(Spot, String)>,
    /// The likely answers. Any other may be given too.
    pub choices: Vec<Choice>,
}

/// Where an amount went.
#[derive(Debug, Clone, PartialEq)]
pub enum Destination {
    /// Into the rates that have these titles.
    Rates(Vec<String>),
    /// Nowhere, for this reason.
    LeftOut(String),
    /// Into the question at this position.
    Question(usize),
}

/// One amount of a table.
#[derive(Debug, Clone, PartialEq)]
pub struct MarkedAmount {
    /// Where it is.
    pub spot: Spot,
    /// Its figure, as it is printed.
    pub printed: String,
    /// Its page or line, and the words around it.
    pub source: String,
    /// Where it went.
    pub destination: Destination,
}

/// One row of a table.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct MarkedRow {
    /// The words beside its amounts.
    pub label: String,
    /// The text of each cell, and its amounts.
    pub cells: Vec<(String, Vec<MarkedAmount>)>,
}

/// One of the notice's tables.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct MarkedTable {
    /// The page or line on which it starts.
    pub place: String,
    /// The nearest headings above it.
    pub headings: Vec<String>,
    /// The header of its labels.
    pub corner: String,
    /// The header of each column of amounts.
    pub headers: Vec<String>,
    /// Its rows.
    pub rows: Vec<MarkedRow>,
}

/// What an example site pays in a year, including GST.
#[derive(Debug, Clone, PartialEq)]
pub struct YearlyBill {
    /// The tariff and zones.
    pub tariff: String,
    /// As in "A home, 7.238 GJ a year".
    pub site: String,
    /// At the notice's rates.
    pub bill: Money,
    /// At the guide's.
    pub was: Option<Money>,
    /// True if it is too high or too low to be believed.
    pub is_absurd: bool,
}

impl RateFound {
    pub(crate) fn named(tariff: &str, name: String, unit: String) -> Self {
        Self { tariff: tariff.into(), name, unit, ..Self::default() }
    }

    /// As in "demand, DZ01: MDQ, first 50 GJ".
    pub fn title(&self) -> String {
        format!("{}: {}", self.tariff, self.name)
    }
}

impl MarkedTable {
    /// Its headings and its place.
    pub fn title(&self) -> String {
        format!("{} ({})", self.headings.join(" / "), self.place).trim_start().into()
    }

    /// Its amounts, row by row.
    pub fn amounts(&self) -> impl Iterator<Item = &MarkedAmount> {
        self.rows.iter().flat_map(|row| &row.cells).flat_map(|(_, amounts)| amounts)
    }

    /// Why it is left out, if all of it is for one reason.
    pub fn left_out(&self) -> Option<&str> {
        let first = &self.amounts().next()?.destination;
        let Destination::LeftOut(why) = first else { return None };
        self.amounts().all(|amount| amount.destination == *first).then_some(why)
    }
}

impl Review {
    /// Whether no question is open.
    pub fn is_clean(&self) -> bool {
        self.questions.is_empty()
    }

    /// The draft of each year, the latest first.
    pub fn drafts(&self) -> impl Iterator<Item = &Draft> {
        [&self.draft].into_iter().chain(&self.other_years)
    }

    /// Every amount in the notice's tables.
    pub fn amounts(&self) -> impl Iterator<Item = &MarkedAmount> {
        self.tables.iter().flat_map(MarkedTable::amounts)
    }
}
