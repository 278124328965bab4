//! `gas_tariff::variation`.

use std::convert::identity;
use std::fmt::Debug;

use gas_tariff::billing::Observer;
use gas_tariff::catalogue::{Catalogue, Entry};
use gas_tariff::tariff::{Block, Charge, Formula, Loading, Network, Reference, Schedule, Tariff};
use gas_tariff::value::{Date, Decimal, DecimalMark, Exact, Money, Number, Overflow, Period, TariffYear};
use gas_tariff::variation::controls::{Report, Test};
use gas_tariff::variation::pass_through::{Claim, Recovery};
use gas_tariff::variation::{Change, Cpi, Sold, SoldRow, Step, controls};
use gas_tariff::{Error, variation};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::AutoTraits;

fn functions() {
    let _: fn(&Schedule, &Schedule, &Reference) -> Vec<Change> = variation::changes;
    let _: fn(&Catalogue, &Network, Date, &[(TariffYear, Cpi)]) -> Result<Entry, Error> = variation::estimate;
    let _: fn(&Catalogue, &Schedule, &Step) -> Result<Schedule, Error> = variation::vary;
}

has_only_fields! {
    Change => group: String, label: String, unit: String, old: Option<Number>, new: Option<Number>,
        percent: Option<Number>
}
implements! { Change: Debug + Clone + PartialEq + Serialize + AutoTraits }

implements! { Cpi: Debug + Clone + Copy + PartialEq + Eq + AutoTraits }

fn cpi() {
    let _: fn(&str, DecimalMark) -> Result<Cpi, Error> = Cpi::parse;
    let _: fn(&str, DecimalMark) -> Result<Cpi, Error> = Cpi::parse_ratio_or_percent;
    let _: fn(Cpi) -> String = Cpi::text;
    let _: fn(Cpi) -> Exact = Cpi::factor;
    let _: fn(Cpi) -> String = Cpi::describe;
}

fn cpi_variants(value: Cpi) -> Cpi {
    match value {
        Cpi::Pair(a, b) => Cpi::Pair(identity::<Decimal>(a), identity::<Decimal>(b)),
        Cpi::Percent(a) => Cpi::Percent(identity::<Decimal>(a)),
    }
}

implements! { Sold<'_>: Debug + Clone + Observer + AutoTraits }

fn sold<'a>() {
    let _: fn(&'a Schedule) -> Sold<'a> = Sold::none;
    let _: fn(&Sold<'a>) -> &'a Schedule = Sold::schedule;
    let _: fn(&mut Sold<'a>, &[SoldRow]) -> Result<(), Error> = Sold::set_all;
    let _: fn(&Sold<'a>) -> Result<String, Overflow> = Sold::to_csv;
    let _: fn(&Sold<'a>) -> Result<Vec<SoldRow>, Overflow> = Sold::rows;
}

fn sold_iter<'a>(
    this: &Sold<'a>,
) -> impl Iterator<Item = (&'a Tariff, &'a Charge, Block, Exact)> + Send + Sync {
    Sold::iter(this)
}

has_only_fields! { SoldRow => tariff: String, zone: String, label: String, unit: String, quantity: Number }
implements! { SoldRow: Debug + Clone + PartialEq + Serialize + DeserializeOwned + AutoTraits }

has_only_fields! {
    Step => period: Period, cpi: Option<Cpi>, formula: Formula, x: Vec<(String, Decimal)>,
        loadings: Vec<Loading>, keep_pass_throughs: bool
}
implements! { Step: Debug + Clone + PartialEq + AutoTraits }

fn step() {
    let _: fn(&Catalogue, &Schedule) -> Step = Step::after;
    let _: fn(&mut Step, &Schedule, Option<&str>, &str) -> Result<(), Error> = Step::set_x;
    let _: fn(&mut Step, &str, &str, &str) -> Result<(), Error> = Step::add_loading;
    let _: fn(&Step) -> TariffYear = Step::year;
    let _: fn(&Step) -> Result<Cpi, Error> = Step::known_cpi;
    let _: fn(&Step, &str) -> Option<Decimal> = Step::x_of;
    let _: fn(&Step, &str) -> Result<Exact, Error> = Step::factor;
}

fn controls_functions() {
    let _: fn(&Catalogue, &Sold<'_>, &Schedule, &Step) -> Result<Report, Error> = controls::test;
}

has_only_fields! { Report => source: String, tests: Vec<Test>, notes: Vec<String> }
implements! { Report: Debug + Clone + PartialEq + Serialize + AutoTraits }

has_only_fields! {
    Test => name: String, limit_percent: Number, rise_percent: Number, headroom_percent: Number,
        headroom_dollars: Option<Money>, passes: bool
}
implements! { Test: Debug + Clone + PartialEq + Serialize + AutoTraits }

has_only_fields! {
    Claim => cost: Decimal, recovered: Decimal, actual_cost: Decimal, total_tj: Decimal, demand_tj: Decimal,
        demand_mhq: Decimal, revenue: Option<Decimal>
}
implements! { Claim: Debug + Clone + Default + PartialEq + AutoTraits }
const _: [(&str, &str); 7] = Claim::FIGURES;

fn claim() {
    let _: fn(&[String; 7]) -> Result<Claim, Error> = Claim::parse;
    let _: fn(&Claim, &str, TariffYear) -> Result<Recovery, Error> = Claim::work_out;
}

has_only_fields! {
    Recovery => threshold: Option<Money>, material: Option<bool>, over_recovery: Money, to_recover: Money,
        per_gj: Number, per_gj_mhq_day: Option<Number>
}
implements! { Recovery: Debug + Clone + PartialEq + Serialize + AutoTraits }

fn recovery() {
    let _: fn(&Recovery) -> Vec<(String, String)> = Recovery::steps;
}
