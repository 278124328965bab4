//! Helpers that more than one folder uses.

use std::io::{Cursor, Write};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use gas_tariff_bills::output::Rows;
use gas_tariff_bills::price::{RowChecks, price as price_rows};
use gas_tariff_bills::store::Store;
use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::Schedule;
use gas_tariff_model::value::{Date, DateOrder, Decimal, parse_date};
use gas_tariff_model::{Error, ErrorCode};
use gas_tariff_pricing::escalation::{Cpi, Step};
use gas_tariff_pricing::request::Fields;
use gas_tariff_pricing::{Bill, Catalogue, Request};
use gas_tariff_report::{Document, Section};
use gas_tariff_table::{Choices, Purpose, Run, Table};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

pub static SHIPPED: LazyLock<Catalogue> = LazyLock::new(Catalogue::shipped);

pub fn data(name: &str) -> String {
    format!("{}/tests/data/{name}", env!("CARGO_MANIFEST_DIR"))
}

pub fn date(text: &str) -> Date {
    parse_date(text, DateOrder::DayFirst).unwrap()
}

/// Fields written as `name=value name=value`. A later value replaces an earlier one.
pub fn fields(text: &str) -> Fields {
    let mut fields = Fields::default();
    for (name, value) in text.split_whitespace().map(|pair| pair.split_once('=').unwrap()) {
        fields.set(Field::named(name).unwrap(), value);
    }
    fields
}

pub fn request(text: &str) -> Request {
    fields(text).read().unwrap()
}

pub fn quote_with(catalogue: &Catalogue, text: &str) -> Result<Bill, Error> {
    gas_tariff_pricing::quote(catalogue, &fields(text).read()?)
}

pub fn quote(text: &str) -> Result<Bill, Error> {
    quote_with(&SHIPPED, text)
}

pub fn totals(bill: &Bill) -> String {
    format!("{} + {} = {}", bill.ex_gst, bill.gst, bill.inc_gst)
}

pub fn shipped(title: &str) -> Schedule {
    SHIPPED.entries().iter().find(|entry| entry.schedule.title() == title).unwrap().schedule.clone()
}

pub fn moved(title: &str, from: &str, to: &str) -> Schedule {
    Schedule { from: date(from), to: date(to), ..shipped(title) }
}

pub fn with(schedule: Schedule) -> Catalogue {
    let mut catalogue = SHIPPED.clone();
    catalogue.load(schedule).unwrap();
    catalogue
}

pub fn schedule_file(name: &str) -> Schedule {
    Schedule::parse_bytes(&std::fs::read(data(name)).unwrap()).unwrap()
}

pub fn table(bytes: impl AsRef<[u8]>, purpose: Purpose, choices: &Choices) -> Result<Table<'static>, Error> {
    Table::open(Box::new(Cursor::new(bytes.as_ref().to_vec())), purpose, choices, &Run::default())
        .map_err(|unusable| unusable.error)
}

/// The last column of this name.
pub fn column(csv: &str, name: &str) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new().flexible(true).from_reader(csv.as_bytes());
    let at = Vec::from_iter(reader.headers().unwrap()).iter().rposition(|header| *header == name).unwrap();
    reader.records().map(|row| row.unwrap().get(at).unwrap_or("").to_owned()).collect()
}

pub struct Ran {
    pub arguments: String,
    pub status: i32,
    pub out: String,
    /// With each run of white space as one space, so that wrapping does not matter.
    pub err: String,
    /// Standard error as it was written.
    pub report: String,
}

/// Runs the command line in `tests/data`. Arguments are separated by spaces.
pub fn run(arguments: &str, input: impl AsRef<[u8]>) -> Ran {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gas-tariff"));
    command
        .args(arguments.split_whitespace())
        .current_dir(data(""))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
    std::thread::spawn(move || stdin.write_all(&input));
    let output = child.wait_with_output().unwrap();
    let report = String::from_utf8(output.stderr).unwrap();
    let err = report.split_whitespace().collect::<Vec<_>>().join(" ");
    Ran {
        arguments: arguments.trim().into(),
        status: output.status.code().unwrap(),
        out: String::from_utf8(output.stdout).unwrap(),
        err,
        report,
    }
}

#[track_caller]
pub fn assert_says(text: &str, expected: &str) {
    assert!(text.contains(expected), "expected to find: {expected}\nin: {text}");
}

/// Prices a file as the page does, keeping its rows typed.
pub fn stored(bytes: impl AsRef<[u8]>, defaults: &str) -> Result<Store, Error> {
    let mut table = table(bytes, Purpose::Usage, &Choices::default())?;
    let mut store = Store::default();
    price_rows(
        &SHIPPED,
        &mut table,
        &request(defaults),
        RowChecks::On,
        &Run::default(),
        &mut Rows::Store(&mut store),
    )?;
    Ok(store)
}

/// Prices a file on the Allgas volume tariff: in 2011-12, 0.5539 a day and 9.1118 a GJ for a small site.
pub fn price(file: impl AsRef<[u8]>, flags: &str) -> Ran {
    run(&format!("price - --network allgas --tariff volume {flags}"), file)
}

impl Ran {
    /// Each row's amount, from a run in which no row failed.
    #[track_caller]
    pub fn ex_gst(&self) -> Vec<String> {
        assert_eq!(self.status, 0, "{}", self.err);
        column(&self.out, "ex_gst")
    }

    /// Each row's amount, from a run that asks a question with these words.
    #[track_caller]
    pub fn while_asking(&self, words: &str) -> Vec<String> {
        assert_eq!(self.status, 1, "{}", self.err);
        assert_says(&self.err, "Totals, incomplete");
        assert_says(self.err.split_once("Questions about").unwrap().1, words);
        column(&self.out, "ex_gst")
    }

    /// The JSON of a run that ended with this status.
    #[track_caller]
    pub fn json(&self, status: i32) -> serde_json::Value {
        assert_eq!(self.status, status, "{}", self.err);
        serde_json::from_str(&self.out).unwrap()
    }

    /// Requires that the run or a row stopped, with these words.
    #[track_caller]
    pub fn asks(&self, words: &str) {
        assert_ne!(self.status, 0, "{}{}", self.out, self.err);
        assert_says(&self.err, words);
    }
}

/// Each command with its whole error, for a snapshot. None may have succeeded.
#[track_caller]
pub fn refusals(runs: impl IntoIterator<Item = Ran>) -> String {
    let mut text = String::new();
    for Ran { arguments, status, out, err, .. } in runs {
        assert_ne!(status, 0, "{arguments}: {out}{err}");
        text += &format!("$ {arguments}\n{err}\n\n");
    }
    text
}

/// A folder of files for one test.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn of(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: &str) -> std::path::PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// Runs a command in which `@name` is a file of the folder. Its messages call that file `name`.
    pub fn run(&self, command: &str) -> Ran {
        let folder = format!("{}/", self.0.path().display());
        let ran = run(&command.replace('@', &folder), "");
        Ran { arguments: command.replace('@', ""), err: ran.err.replace(&folder, ""), ..ran }
    }
}

/// Some fields of a JSON object, named and given with spaces between them.
pub fn picked(object: &serde_json::Value, names: &str) -> String {
    let text = |name| object[name].as_str().map_or_else(|| object[name].to_string(), String::from);
    names.split(' ').map(text).collect::<Vec<_>>().join(" ")
}

pub fn rows(section: &Section) -> Vec<Vec<String>> {
    let rows = &section.table.as_ref().unwrap().rows;
    rows.iter().map(|row| row.iter().map(ToString::to_string).collect()).collect()
}

pub fn westgas() -> Catalogue {
    let text = |name| std::fs::read_to_string(data(&format!("other-state/{name}.toml"))).unwrap();
    let mut catalogue = with(schedule_file("other-state/schedule.toml"));
    catalogue.load_arrangement(toml::from_str(&text("arrangement")).unwrap()).unwrap();
    catalogue.load_calendar(toml::from_str(&text("calendar")).unwrap()).unwrap();
    catalogue
}

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(20_110_701),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

pub fn awkward_text() -> impl Strategy<Value = String> {
    let edges = [
        "allgas",
        "envestra",
        "volume",
        "demand",
        "D",
        "DZ01",
        "brisbane",
        "1900-01-01",
        "2999-12-31",
        "2011-07-01",
        "2021-07-07",
        "0",
        "1000000000",
        "999999999.999999",
        "1e28",
        "1e-28",
        "-1",
        "12",
        "1000",
        "true",
        "2014-15",
        "2998-99",
        "[]",
        "[1e9]",
        "{}",
        "disconnection:1000000",
        "2012-13:100",
        "2012-13:-99.9999999999999",
    ];
    prop_oneof![
        6 => select(edges.to_vec()).prop_map(String::from),
        1 => "[-0-9.,eE/ :;$()\\[\\]{}\"]{0,24}",
        1 => "\\PC{0,12}",
    ]
}

pub fn season(from: &str, to: &str, period: &str, rates: Value) -> Value {
    json!({
        "displayName": from, "startDate": from, "endDate": to, "rateBlockUType": "singleRate",
        "dailySupplyCharge": "1.00", "singleRate": {"period": period, "rates": rates},
    })
}

/// A dollar a day, and 5 cents for the first 60 MJ of a day and 2 for the rest. For 10,000 MJ in 100 days
/// that is 100 + 300 + 80 = 480.
pub fn plan(id: &str) -> Value {
    let rates = json!([{"volume": 60, "unitPrice": "0.05"}, {"unitPrice": "0.02"}]);
    let all_year = season("07-15", "07-14", "P1D", rates);
    json!({
        "planId": id, "brandName": "Wattle", "fuelType": "GAS", "lastUpdated": "2026-06-01T00:00:00Z",
        "gasContract": {"pricingModel": "SINGLE_RATE", "tariffPeriod": [all_year]},
    })
}

pub fn lines(ran: &Ran) -> Vec<Value> {
    ran.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

pub fn decimal(text: &str) -> Decimal {
    text.parse().unwrap()
}

pub fn step(base: &Schedule, cpi: &str) -> Step {
    Step { cpi: Some(Cpi::Percent(decimal(cpi))), ..Step::after(&SHIPPED, base) }
}

pub fn section<'a>(document: &'a Document, title: &str) -> &'a Section {
    let found = document.sections.iter().find(|section| section.title == title);
    found.unwrap_or_else(|| panic!("no section {title} in:\n{document}"))
}

pub fn fact(section: &Section, name: &str) -> String {
    let found = section.facts.iter().find(|(own, _)| own.trim() == name);
    found.unwrap_or_else(|| panic!("no fact {name} in {section:?}")).1.to_string()
}

pub fn row_starting(section: &Section, first: &str) -> Vec<String> {
    let found = rows(section).into_iter().find(|row| row[0].starts_with(first));
    found.unwrap_or_else(|| panic!("no row {first} in {section:?}"))
}

pub fn code_and_field<T: std::fmt::Debug>(result: Result<T, Error>) -> (ErrorCode, String) {
    let error = result.unwrap_err();
    (error.code, error.field.to_string())
}

pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, most: u64) -> u64 {
        self.0 = self.0 * 48_271 % 2_147_483_647;
        self.0 % most
    }

    pub fn one_in(&mut self, count: u64) -> bool {
        self.below(count) == 0
    }

    pub fn pick<T: Copy>(&mut self, among: &[T]) -> T {
        among[self.below(among.len() as u64) as usize]
    }
}
