//! `gas_tariff::batch`.

use std::convert::identity;
use std::fmt::Debug;

use gas_tariff::batch::audit::{Audit, Audited, Deadlines, InvoiceDates};
use gas_tariff::batch::{PRICE_TEMPLATE, Page, Priced, Query, Results, RowReader, Sink, audit};
use gas_tariff::billing::Amounts;
use gas_tariff::catalogue::Catalogue;
use gas_tariff::report::Report;
use gas_tariff::request::{Fields, Request, Spelling};
use gas_tariff::table::{Layout, Purpose, Row, Run, Table};
use gas_tariff::tariff::Schedule;
use gas_tariff::tariff::terms::InvoiceTerms;
use gas_tariff::value::{Date, Decimal, Money};
use gas_tariff::variation::SoldRow;
use gas_tariff::{Error, batch};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::AutoTraits;

const _: &str = PRICE_TEMPLATE;

fn functions() {
    let _: fn(&str) -> Option<u8> = batch::check_digit;
    let _: fn(&Catalogue, &mut Table<'_>, &Request, &Run<'_>, Sink<'_>) -> Result<Priced, Error> =
        batch::price;
    let _: fn(&mut Table<'_>, &Run<'_>) -> Result<Vec<SoldRow>, Error> = batch::read_sold;
    let _: fn(&Catalogue, &Schedule, &mut Table<'_>, &Request, &Run<'_>) -> Result<Vec<SoldRow>, Error> =
        batch::sum_sold;
}

has_only_fields! { Page => rows: Vec<(u32, Vec<String>)>, numbers: Vec<u32>, matching: usize }
implements! { Page: Debug + Clone + Default + PartialEq + Serialize + DeserializeOwned + AutoTraits }

implements! { Priced: Debug + Default + AutoTraits }

fn priced() {
    let _: fn(&Priced) -> u64 = Priced::failed;
    let _: fn(&Priced) -> Amounts = Priced::total;
    let _: fn(&Priced) -> Report = Priced::report;
}

has_only_fields! { Query => search: String, only: Option<(String, String)>, sort: Option<(usize, bool)> }
implements! { Query: Debug + Clone + Default + PartialEq + Serialize + DeserializeOwned + AutoTraits }

implements! { Results: Debug + Default + AutoTraits }

fn results() {
    let _: fn(&mut Results, &[u8]) = Results::push;
    let _: fn(&mut Results, Vec<u32>) = Results::number;
    let _: fn(&Results, u32) -> u32 = Results::number_at;
    let _: fn(&Results, u32) -> &str = Results::row;
    let _: fn(&Results, u32) -> Vec<String> = Results::cells;
    let _: fn(&mut Results, &Query, usize, usize, Spelling, usize) -> Page = Results::page;
}

fn results_chunks(this: &Results) -> impl Iterator<Item = &str> + Send + Sync {
    Results::chunks(this)
}

has_fields! { RowReader<'a> => request: Request, notes: String }
implements! { RowReader<'_>: Clone + AutoTraits }

fn row_reader<'a>() {
    let _: fn(&'a Catalogue, &Layout, &'a Request) -> RowReader<'a> = RowReader::new;
    let _: fn(&Layout, &Request, bool) -> Result<(), Error> = RowReader::check;
    let _: fn(&mut RowReader<'a>, &Row<'_>) -> Result<(), Error> = RowReader::read;
    let _: fn(&RowReader<'a>) -> bool = RowReader::is_first_read;
}

fn sink<'a>() {
    let _: fn(Sink<'a>) -> &'a mut dyn FnMut(&[u8]) -> Result<(), Error> = identity;
}

fn audit_functions() {
    let _: fn(&InvoiceTerms, Money, Date, Date, &[(Option<Date>, Decimal)]) -> Result<Money, Error> =
        audit::late_interest;
    let _: fn(&str) -> Result<Option<Money>, Error> = audit::parse_tolerance;
}

implements! { Audit: AutoTraits }

fn audit() {
    let _: fn(Request, Option<Money>) -> Audit = Audit::new;
    let _: fn(&mut Audit, &Catalogue, Purpose, &mut Table<'_>, &Run<'_>) -> Result<(), Error> = Audit::add;
    let _: fn(
        &mut Audit,
        &Catalogue,
        &mut Table<'_>,
        &Run<'_>,
        Sink<'_>,
        Sink<'_>,
    ) -> Result<Audited, Error> = Audit::run;
    let _: fn(&Audit, &Catalogue, &Row<'_>) -> Result<Vec<Fields>, Error> = Audit::requests;
}

implements! { Audited: Debug + AutoTraits }

fn audited() {
    let _: fn(&Audited) -> bool = Audited::is_clean;
    let _: fn(&Audited, &Catalogue, &InvoiceDates) -> Report = Audited::report;
}

has_only_fields! { Deadlines => due: Date, dispute: Option<Date>, claim: Date, holidays_known: bool }
implements! { Deadlines: Debug + Clone + Copy + PartialEq + Eq + AutoTraits }

fn deadlines() {
    let _: fn(&InvoiceTerms, Date, Option<Date>) -> Deadlines = Deadlines::new;
}

has_only_fields! {
    InvoiceDates => invoiced: Option<Date>, received: Option<Date>, paid: Option<Date>,
        rates: Vec<(Option<Date>, Decimal)>
}
implements! { InvoiceDates: Debug + Clone + Default + PartialEq + AutoTraits }

fn invoice_dates() {
    let _: fn(&str, &str, &str, &str) -> Result<InvoiceDates, Error> = InvoiceDates::parse;
}
