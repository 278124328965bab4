//! `gas_tariff::table`.

use std::fmt::Debug;

use gas_tariff::Error;
use gas_tariff::report::Section;
use gas_tariff::request::{Field, Spelling};
use gas_tariff::table::{
    Cells, Choices, Chunk, Column, Input, Layout, MAX_COLUMNS, MAX_ROW_BYTES, Purpose, Role, Row, Run, Split,
    Survey, Table, Unusable,
};
use gas_tariff::value::{Date, DateOrder, Decimal, DecimalMark, GasUnit, Gigajoules, Period};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::AutoTraits;

const _: usize = MAX_COLUMNS;
const _: usize = MAX_ROW_BYTES;

implements! { Cells: AutoTraits }

fn cells() {
    let _: fn(u8) -> Cells = Cells::new;
    let _: for<'a> fn(&'a mut Cells, &'a str) -> Split<'a> = Cells::split;
}

has_only_fields! {
    Choices => sheet: Option<String>, separator: Option<char>, header_row: Option<u32>,
        dates: Option<DateOrder>, mark: Option<DecimalMark>, unit: Option<GasUnit>,
        columns: Vec<(String, Role)>
}
implements! { Choices: Debug + Clone + Default + PartialEq + Serialize + DeserializeOwned + AutoTraits }

implements! { Chunk: Debug + Default + AutoTraits }

fn chunk() {
    let _: fn(&Chunk) -> usize = Chunk::bytes;
}

has_only_fields! { Column => name: String, role: Role, unit: Option<GasUnit> }
implements! { Column: Debug + Clone + PartialEq + Serialize + DeserializeOwned + AutoTraits }

has_fields! {
    Layout => columns: Vec<Column>, spelling: Spelling, separator: u8, header_row: u32, title_rows: u32,
        sheet: Option<String>, sheets: Vec<String>, sample: Vec<String>
}
implements! { Layout: Debug + Clone + PartialEq + AutoTraits }

fn layout() {
    let _: fn(&Layout, Role) -> Option<usize> = Layout::position;
    let _: fn(&Layout, &[Role]) -> bool = Layout::has_any;
    let _: fn(&Layout, &str, &str) -> Error = Layout::lacks;
    let _: fn(&Layout) -> Option<Role> = Layout::span;
    let _: fn(&Layout) -> bool = Layout::has_periods;
}

fn layout_data_rows(this: &Layout, chunk: &Chunk, visit: impl FnMut(&Row<'_>)) {
    Layout::data_rows(this, chunk, visit)
}

has_only_variants! { Purpose => Usage, Invoice, Sites, Intervals, Quantities }
implements! { Purpose: Debug + Clone + Copy + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits }

has_variants! {
    Role => Ignore, Mirn, Checksum, Site, Network, Tariff, Zone, From, To, PreviousReadDate, CurrentReadDate,
        Period, Month, Gj, Mj, Tj, Gas, Unit, DailyGj, PreviousIndex, CurrentIndex, HeatingValue,
        PressureFactor, Dials, MeterUnit, Mdq, Mhq, Services, Service, ServiceCount, ServiceDate, RatesOf,
        Estimate, Cpi, Billed, BilledExGst, BilledIncGst, BilledGst, FixedCharge, VariableCharge, OtherCharge,
        BillingDays, Invoice, Transaction, OldTransaction, OldInvoice, TransactionDate, Adjustment,
        Negotiated, GasDay, Date, Time, HourOfDay, OperatingDays, RateName, Sold
}
implements! {
    Role: Debug + Clone + Copy + PartialEq + Eq + Serialize + DeserializeOwned +
        TryFrom<String, Error = String> + AutoTraits
}
implements! { String: From<Role> }
const _: &[Role] = Role::ALL;

fn role() {
    let _: fn(Role) -> &'static str = Role::name;
    let _: fn(Role) -> &'static str = Role::label;
    let _: fn(Role, Purpose) -> bool = Role::serves;
    let _: fn(Role) -> Option<Field> = Role::field;
}

has_only_fields! { Row<'a> => number: u32, cells: Split<'a>, layout: &'a Layout }
implements! { Row<'_>: Clone + Copy + AutoTraits }

fn row<'a>() {
    let _: fn(&Row<'a>, usize) -> &'a str = Row::cell;
    let _: fn(&Row<'a>, Role) -> &'a str = Row::text;
    let _: fn(&Row<'a>, Role) -> Result<Option<Date>, Error> = Row::date;
    let _: fn(&Row<'a>, usize) -> Result<Option<Decimal>, Error> = Row::number_at;
    let _: fn(&Row<'a>, Role) -> Result<Option<Decimal>, Error> = Row::number;
    let _: fn(&Row<'a>, usize) -> Result<Option<Gigajoules>, Error> = Row::gas_at;
    let _: fn(&Row<'a>) -> Result<(), Error> = Row::check_width;
    let _: fn(&Row<'a>, Error) -> Error = Row::locate;
    let _: fn(&Row<'a>, &Error) -> String = Row::explain;
    let _: fn(&Row<'a>, Role) -> Result<Option<Period>, Error> = Row::span;
}

has_only_fields! { Run<'a> => threads: usize, max_rows: u32, progress: &'a dyn Fn(u64, u64) }
implements! { Run<'_>: Default + Unpin }

implements! { Split<'_>: Clone + Copy + AutoTraits }

fn split<'a>() {
    let _: fn(&Split<'a>, usize) -> &'a str = Split::get;
    let _: fn(&Split<'a>, usize) -> Option<&'a str> = Split::written;
    let _: fn(Split<'a>, usize) -> Split<'a> = Split::first;
    let _: fn(&Split<'a>) -> usize = Split::count;
}

fn split_iter<'a>(this: Split<'a>) -> impl Iterator<Item = &'a str> + Clone + Send + Sync {
    Split::iter(this)
}

has_fields! { Survey => rows: u32, warnings: Vec<String> }
implements! { Survey: Debug + Clone + Default + AutoTraits }

implements! { Table<'_>: Unpin }

fn table<'a>() {
    let _: fn(&Table<'a>, &str) -> Section = Table::reading;
    let _: fn(Box<dyn Input + 'a>, Purpose, &Choices, &Run<'_>) -> Result<Table<'a>, Unusable> = Table::open;
    let _: fn(&Table<'a>, Error) -> Unusable = Table::unusable;
    let _: for<'s> fn(&'s Table<'a>) -> &'s Layout = Table::layout;
    let _: for<'s> fn(&'s Table<'a>) -> &'s Survey = Table::survey;
    let _: fn(&mut Table<'a>) -> Result<Vec<u32>, Error> = Table::row_numbers;
}

fn table_map_chunks<'a, S, T: Send>(
    this: &mut Table<'a>,
    run: &Run<'_>,
    state: impl Fn() -> S + Sync,
    work: impl Fn(&mut S, &Layout, &Chunk) -> T + Sync,
    sink: impl FnMut(T) -> Result<(), Error>,
) -> Result<(), Error> {
    Table::map_chunks::<S, T>(this, run, state, work, sink)
}

fn table_for_each_row<'a>(
    this: &mut Table<'a>,
    run: &Run<'_>,
    visit: impl FnMut(&Row<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    Table::for_each_row(this, run, visit)
}

has_only_fields! { Unusable => error: Error, layout: Option<Box<Layout>> }
implements! { Unusable: Debug + Clone + From<Error> + AutoTraits }

fn whatever_reads_and_seeks_is_input<'a>(
    source: impl std::io::Read + std::io::Seek + 'a,
) -> Box<dyn Input + 'a> {
    Box::new(source)
}

fn input_reads_and_seeks(input: impl Input) -> impl std::io::Read + std::io::Seek {
    input
}
