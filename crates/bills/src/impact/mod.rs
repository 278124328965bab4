//! Bill impact: one file under two schedules, totalled by site.

mod bands;
mod document;
mod gather;
mod tally;

use bands::Bands;
use gas_tariff_model::subject::{Setting, Subject};
use gas_tariff_model::tariff::Status;
use gas_tariff_model::value::text::{listed, quoted};
use gas_tariff_model::value::{Money, Period, names};
use gas_tariff_model::{Error, error_kinds};
use gas_tariff_pricing::billing::RatesUsed;
use gas_tariff_pricing::diagnostics::Warning;
use gas_tariff_pricing::request::RatesOf;
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_report::Cell;
use gas_tariff_table::{Mapping, Role, Run, Table};
use gather::{Bill, Gathered, TwoPrices};
use serde::{Serialize, Serializer};
use tally::{Change, Tally};

use super::charges::{Bills, RowChecks, RowCounts};
use crate::output::Rows;

error_kinds! {
    enum ImpactError {
        NoColumn { name: String, choices: String } => InvalidValue, Setting::By,
            "The file has no column {} to group by. {choices}", quoted(name);
        TwoColumns { name: String, first: usize, second: usize } => InvalidValue, Setting::By,
            "Two columns are called {}. Enter '#{first}' or '#{second}' to choose one.", quoted(name);
        NothingPriced { subject: Subject, why: String } => InvalidFile, *subject,
            "No row could be priced under both schedules. {why}";
        TooLarge => InvalidFile, Subject::File,
            "The file's site names take up more than 4 GB. Split the file.";
    }
}

/// A choice of rates, and the schedules that it is among.
#[derive(Debug, Clone, Copy)]
pub struct Side<'a> {
    catalogue: &'a Catalogue,
    rates: RatesOf,
}

impl<'a> Side<'a> {
    /// Every row is priced with its own network's schedule of `rates`, whatever its dates.
    pub fn new(catalogue: &'a Catalogue, rates: RatesOf) -> Self {
        Self { catalogue, rates }
    }
}

/// What a change of schedule does to each site. It serialises as the command's JSON.
#[derive(Debug)]
pub struct Impact {
    /// Sorted by site, and then by group.
    bills: Vec<Bill>,
    names: String,
    all: Tally,
    /// The largest first, each with its number in `bills`.
    groups: Vec<(u32, String, Tally)>,
    grouped_by: String,
    /// The headers that tell one site from another.
    known_by: String,
    bands: Bands,
    rates: [RatesUsed; 2],
    /// The days of the bills. There are none if every row waits for an answer.
    span: Option<Period>,
    /// The rows that are charged the least overrun that their gas allows.
    minimums: u64,
    /// The rows that name no site, and the sites that have rows in several groups.
    unnamed: u64,
    shared: u64,
    rows: RowCounts,
}

/// Prices each row on both sides. Sites are grouped by the column `by` or, if that is blank, by tariff.
pub fn impact(
    sides: [Side<'_>; 2],
    by: &str,
    table: &mut Table<'_>,
    defaults: &Request,
    run: &Run<'_>,
) -> Result<Impact, Error> {
    let by = column_called(table.mapping(), by.trim())?;
    let grouped_by = by.map_or("tariff", |at| &table.mapping().columns[at].name).to_owned();
    let known_by = site_headers(table.mapping());
    table.mark_used(by);
    let bills = Bills { catalogue: sides[1].catalogue, table, defaults, checks: RowChecks::On, run };
    let (gathered, rows) = bills.checked()?.through(
        &mut Rows::Discard,
        || TwoPrices::new(sides, by),
        |all: &mut Gathered, batch, _| all.add(batch),
    )?;
    let Gathered { mut bills, names, group_names, rates, span, unnamed, minimums, lacks_rates, .. } =
        gathered;
    if span.is_none() && rows.questions.is_empty() {
        let subject = lacks_rates.map_or(Subject::File, Subject::from);
        let why = rows.failed.first.first().map_or("The file has no charges.", |why| why).into();
        return Err(ImpactError::NothingPriced { subject, why }.into());
    }

    for bill in bills.iter_mut().filter(|_| !rows.checks.namesakes.is_empty()) {
        bill.site = rows.checks.namesakes.get(&bill.site).copied().unwrap_or(bill.site);
    }
    crate::sort::sort_by_key(run.threads, &mut bills, &|bill| (bill.site, bill.group));
    let bands = Bands::for_changes(by_site(&bills).map(|site| Change::of(site).hundredths()).collect());
    let (mut all, mut shared) = (Tally::default(), 0);
    let mut tallies = vec![Tally::default(); group_names.len()];
    for site in by_site(&bills) {
        let whole = Change::of(site);
        let band = bands.of(whole.hundredths());
        all.add(whole, band, tally::MOVERS);
        if site[0].group == site[site.len() - 1].group {
            tallies[site[0].group as usize].add(whole, band, 1);
            continue;
        }
        shared += 1;
        for part in site.chunk_by(|a, b| a.group == b.group) {
            let change = Change::of(part);
            tallies[part[0].group as usize].add(change, bands.of(change.hundredths()), 1);
        }
    }
    let mut groups: Vec<_> =
        (0..).zip(group_names).zip(tallies).map(|((at, name), tally)| (at, name, tally)).collect();
    groups.sort_by(|(_, a, one), (_, b, other)| (other.sum.before, a).cmp(&(one.sum.before, b)));
    Ok(Impact {
        bills,
        names,
        all,
        groups,
        grouped_by,
        known_by,
        bands,
        rates,
        span,
        minimums,
        unnamed,
        shared,
        rows,
    })
}

fn site_headers(mapping: &Mapping) -> String {
    let named = || mapping.position(Role::Site).map(|at| [&[at], &*mapping.place_columns].concat());
    let columns = mapping.position(Role::Mirn).map(|at| vec![at]).or_else(named).unwrap_or_default();
    listed(columns.iter().map(|&at| quoted(&mapping.columns[at].name)), "and")
}

fn by_site(bills: &[Bill]) -> impl Iterator<Item = &[Bill]> {
    bills.chunk_by(|a, b| a.site == b.site)
}

/// A column by its header, its number as `#3`, or its meaning.
fn column_called(mapping: &Mapping, name: &str) -> Result<Option<usize>, ImpactError> {
    let numbered = name.strip_prefix('#').and_then(|number| number.parse::<usize>().ok()?.checked_sub(1));
    if name.is_empty() || numbered.is_some_and(|at| at < mapping.columns.len()) {
        return Ok(numbered);
    }
    let mut found = mapping.positions_where(|column| column.name == name);
    if found.is_empty() {
        found = mapping.positions_where(|column| names::same(&column.name, name));
    }
    if found.is_empty() {
        found = mapping.positions_where(|one| one.role != Role::Ignore && names::same(one.role.name(), name));
    }
    match found[..] {
        [only] => Ok(Some(only)),
        [] if names::same(name, "tariff") => Ok(None),
        [] => {
            let headers: Vec<_> = mapping.columns.iter().map(|column| &*column.name).collect();
            Err(ImpactError::NoColumn { name: name.into(), choices: names::choices(name, &headers) })
        }
        [first, second, ..] => {
            Err(ImpactError::TwoColumns { name: name.into(), first: first + 1, second: second + 1 })
        }
    }
}

impl Impact {
    /// The file's charges before and after, excluding GST.
    pub fn totals(&self) -> [Money; 2] {
        [self.all.sum.before, self.all.sum.after]
    }

    /// The number of rows that could not be priced on both sides or that wait for an answer, and so are
    /// in neither total.
    pub fn failed(&self) -> u64 {
        self.rows.unpriced()
    }

    fn name_of(&self, change: &Change) -> &str {
        &self.names[change.name.0 as usize..change.name.1 as usize]
    }

    /// A row for each site, in the file's order. A site that is in several groups has one for each.
    fn site_rows(&self) -> impl Iterator<Item = Vec<Cell>> {
        let mut parts: Vec<_> = self.bills.chunk_by(|a, b| (a.site, a.group) == (b.site, b.group)).collect();
        parts.sort_by_cached_key(|bills| bills.iter().map(|bill| bill.row).min());
        let mut groups = vec![""; self.groups.len()];
        self.groups.iter().for_each(|(at, name, _)| groups[*at as usize] = name);
        parts.into_iter().map(move |bills| {
            let (change, group) = (Change::of(bills), groups[bills[0].group as usize]);
            let names = vec![self.name_of(&change).into(), group.into(), (bills.len() as u64).into()];
            [names, change.cells()].concat()
        })
    }

    /// Writes a row for each site and, in a workbook, for each group.
    pub fn write_rows(&self, output: &mut Rows<'_>) -> Result<(), Error> {
        let groups = self.groups.iter().map(|(_, name, tally)| {
            let counts = [tally.sites, tally.pay_more, tally.pay_less].map(Cell::from);
            [vec![name.into()], counts.into(), tally.sum.cells()].concat()
        });
        let headings = |first: &[&'static str]| [first, &Change::HEADINGS].concat();
        output.table("Sites", &headings(&["site", "group", "rows"]), self.site_rows())?;
        output.extra_table("Groups", &headings(&["group", "sites", "pay_more", "pay_less"]), groups)
    }
}

impl Serialize for Impact {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Group<'a> {
            name: &'a str,
            #[serde(flatten)]
            figures: tally::Figures<'a>,
        }
        #[derive(Serialize)]
        struct Whole<'a> {
            #[serde(flatten)]
            figures: tally::Figures<'a>,
            rates_before: String,
            rates_after: String,
            estimated: bool,
            minimum: bool,
            #[serde(flatten)]
            rows: &'a RowCounts,
            bands: Vec<String>,
            grouped_by: &'a str,
            groups: Vec<Group<'a>>,
            notes: Vec<String>,
        }
        if self.span.is_none() {
            return self.rows.serialize(serializer);
        }
        let head = self.head();
        let groups = self.groups.iter().map(|(_, name, tally)| Group { name, figures: tally.figures(self) });
        Whole {
            figures: self.all.figures(self),
            rates_before: self.rates[0].names(),
            rates_after: self.rates[1].names(),
            estimated: self.rates.iter().any(|rates| rates.has_any(Status::Estimated)),
            minimum: self.minimums > 0,
            rows: &self.rows,
            bands: self.bands.names(),
            grouped_by: &self.grouped_by,
            groups: groups.collect(),
            notes: [Warning::messages(&head.warnings), head.notes].concat(),
        }
        .serialize(serializer)
    }
}
