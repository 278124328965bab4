//! `gas_tariff::request`.

use std::convert::identity;
use std::fmt::{Debug, Display};
use std::hash::Hash;

use gas_tariff::request::{Field, Fields, Link, MAX_DAYS, MeterUnit, RatesOf, Request, Spelling};
use gas_tariff::value::{Date, DateOrder, Decimal, DecimalMark, GasUnit, Gigajoules, Period, TariffYear};
use gas_tariff::variation::Cpi;
use gas_tariff::{Error, request};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::AutoTraits;

const _: u32 = MAX_DAYS;

fn functions() {
    let _: fn(Field, &str) -> Result<Vec<(String, String)>, Error> = request::pairs;
}

fn pairs_text(pairs: impl IntoIterator<Item = (String, String)>) -> String {
    request::pairs_text(pairs)
}

has_variants! {
    Field => Network, Tariff, Zone, From, To, PreviousReadDate, CurrentReadDate, Gj, Mj, DailyGj,
        PreviousIndex, CurrentIndex, HeatingValue, PressureFactor, Dials, MeterUnit, Mdq, Mhq, Services,
        RatesOf, Estimate, Cpi
}
implements! { Field: Debug + Clone + Copy + PartialEq + Eq + PartialOrd + Ord + Hash + AutoTraits }
const _: &[Field] = Field::ALL;
const _: &[Field] = Field::PERIOD;
const _: &[Field] = Field::METER;

fn field() {
    let _: fn(Field) -> &'static str = Field::name;
    let _: fn(Field) -> &'static str = Field::label;
    let _: fn(&str) -> Result<Field, Error> = Field::named;
    let _: fn(Field) -> String = Field::kebab;
    let _: fn(Field) -> bool = Field::is_gas;
}

implements! { Fields: Debug + Clone + Default + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits }

fn fields() {
    let _: fn(&Fields, Field) -> &str = Fields::get;
    let _: fn(&Fields, Field) -> bool = Fields::has;
    let _: fn(&Fields) -> Result<Request, Vec<Error>> = Fields::read_all;
    let _: fn(&Fields) -> Result<Request, Error> = Fields::read;
    let _: fn(&str) -> Result<Fields, Error> = Fields::from_json;
}

fn fields_from_pairs<K: AsRef<str>, V: Into<String>>(
    pairs: impl IntoIterator<Item = (K, V)>,
) -> Result<Fields, Error> {
    Fields::from_pairs::<K, V>(pairs)
}

fn fields_set(this: &mut Fields, field: Field, value: impl Into<String>) {
    Fields::set(this, field, value)
}

fn fields_iter(this: &Fields) -> impl DoubleEndedIterator<Item = (Field, &str)> + Send + Sync {
    Fields::iter(this)
}

has_only_fields! { Link => fields: Fields, own: String, view: String }
implements! { Link: Debug + Clone + Default + PartialEq + Eq + AutoTraits }

fn link() {
    let _: fn(Fields) -> Link = Link::to;
    let _: fn(&str) -> Result<Link, Error> = Link::parse;
    let _: fn(&Link) -> String = Link::fragment;
}

has_only_variants! { MeterUnit => Metric, Imperial }
implements! { MeterUnit: Debug + Clone + Copy + PartialEq + Eq + AutoTraits }

implements! { RatesOf: Debug + Clone + Copy + PartialEq + Eq + Display + AutoTraits }

fn rates_of_variants(value: RatesOf) -> RatesOf {
    match value {
        RatesOf::Year(a) => RatesOf::Year(identity::<TariffYear>(a)),
        RatesOf::Day(a) => RatesOf::Day(identity::<Date>(a)),
    }
}

has_fields! {
    Request => network: String, tariff: String, zone: String, from: Option<Date>, to: Option<Date>,
        previous_read_date: Option<Date>, current_read_date: Option<Date>, gj: Option<Gigajoules>,
        mj: Option<Gigajoules>, daily_gj: Option<Vec<Gigajoules>>, previous_index: Option<Decimal>,
        current_index: Option<Decimal>, heating_value: Option<Decimal>, pressure_factor: Option<Decimal>,
        dials: Option<u32>, meter_unit: Option<MeterUnit>, mdq: Option<Gigajoules>, mhq: Option<Gigajoules>,
        services: Vec<(String, u32)>, rates_of: Option<RatesOf>, estimate: bool, cpi: Vec<(TariffYear, Cpi)>
}
implements! { Request: Debug + Clone + Default + PartialEq + AutoTraits }

fn request() {
    let _: fn(&Request) -> Fields = Request::to_fields;
    let _: fn(&str) -> Result<Request, Error> = Request::from_json;
    let _: fn(&mut Request, Field, &str) -> Result<(), Error> = Request::set;
    let _: fn(&mut Request, Field, &str, Spelling) -> Result<(), Error> = Request::set_spelled;
    let _: fn(&mut Request, &str, &str, Spelling) -> Result<(), Error> = Request::add_service;
    let _: fn(&mut Request, &Request) = Request::reset_to;
    let _: fn(&mut Request) = Request::clear_gas;
    let _: fn(&mut Request) = Request::clear_meter;
    let _: fn(&mut Request, Period) = Request::set_period;
}

fn request_from_pairs<K: AsRef<str>, V: Into<String>>(
    pairs: impl IntoIterator<Item = (K, V)>,
) -> Result<Request, Error> {
    Request::from_pairs::<K, V>(pairs)
}

has_only_fields! { Spelling => dates: DateOrder, mark: DecimalMark, day_numbers: bool }
implements! { Spelling: Debug + Clone + Copy + PartialEq + Eq + AutoTraits }
const _: Spelling = Spelling::AUSTRALIAN;

fn spelling() {
    let _: fn(Spelling, &'static str, &str) -> Result<Date, Error> = Spelling::date;
    let _: fn(Spelling, &'static str, &str) -> Result<Decimal, Error> = Spelling::number;
    let _: fn(Spelling, &'static str, &str, GasUnit) -> Result<Gigajoules, Error> = Spelling::gas;
}
