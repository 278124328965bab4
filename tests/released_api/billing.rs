//! `gas_tariff::billing`.

use std::convert::identity;
use std::fmt::{Debug, Display};
use std::ops::{Add, AddAssign};

use gas_tariff::billing::{
    Amounts, Bill, BlockFill, Fill, Item, Line, LineKind, Note, Observer, Outcome, Part, Priced, Pricer,
    ScheduleUsed, Sums,
};
use gas_tariff::catalogue::{Catalogue, Entry, ScheduleInfo};
use gas_tariff::report::Report;
use gas_tariff::request::{Field, Request};
use gas_tariff::tariff::{
    Block, Charge, ChargedOn, Class, GstBasis, Network, Reference, Schedule, Service, Tariff,
};
use gas_tariff::value::{Date, Decimal, Exact, Gigajoules, Money, Number, Overflow, Per, Period};
use gas_tariff::{Error, billing};
use serde::Serialize;

use crate::AutoTraits;

fn functions() {
    let _: fn(&Request) -> Result<Period, Error> = billing::charged_period;
    let _: for<'a> fn(&Network, &'a Schedule, &str, &str) -> Result<(&'a Tariff, Option<&'a str>), Error> =
        billing::find_tariff;
    let _: fn(&Catalogue, &Request) -> Result<Bill, Error> = billing::quote;
    let _: fn(&Catalogue, &str) -> Result<String, String> = billing::quote_json;
}

fn metered_gas(
    request: &Request,
    reference: &Reference,
    observer: &mut impl Observer,
) -> Result<Gigajoules, Error> {
    billing::metered_gas(request, reference, observer)
}

has_only_fields! { Amounts => ex_gst: Money, gst: Money, inc_gst: Money }
implements! {
    Amounts: Debug + Clone + Copy + Default + PartialEq + Eq + Serialize + Add<Output = Amounts> + AddAssign +
        AutoTraits
}

fn amounts() {
    let _: fn(Money, GstBasis, &Reference) -> Result<Amounts, Overflow> = Amounts::from_total;
    let _: fn(Amounts, GstBasis) -> Money = Amounts::on;
}

has_fields! {
    Bill => days: u32, ex_gst: Money, gst: Money, inc_gst: Money, estimated: bool, title: String,
        network: String, tariff: Option<String>, zone: Option<String>, from: Date, to: Date,
        gj: Option<Number>, average_per_day: Number, average_per_gj: Option<Number>, lines_gst: GstBasis,
        lines: Vec<Line>, blocks: Vec<Fill>, schedules: Vec<ScheduleUsed>, notes: Vec<String>,
        readings: Vec<String>
}
implements! { Bill: Debug + Clone + PartialEq + Serialize + AutoTraits }

fn bill() {
    let _: fn(&Bill) -> Period = Bill::period;
    let _: fn(&Bill) -> Vec<&String> = Bill::derivation;
    let _: fn(&Bill) -> String = Bill::to_json;
    let _: fn(&Bill) -> String = Bill::to_csv;
    let _: fn(&Bill) -> Report = Bill::report;
}

has_fields! {
    BlockFill => range: String, rate: Number, rate_unit: String, used: Number, size: Option<Number>,
        percent: u32
}
implements! { BlockFill: Debug + Clone + PartialEq + Serialize + AutoTraits }

has_fields! { Fill => label: String, on: ChargedOn, schedule: usize, blocks: Vec<BlockFill> }
implements! { Fill: Debug + Clone + PartialEq + Serialize + AutoTraits }

has_only_fields! {
    Item<'a> => schedule: &'a Schedule, period: Period, what: Priced<'a>, quantity: Exact, amount: Exact
}
implements! { Item<'_>: Debug + Clone + Copy + AutoTraits }

has_fields! {
    Line => kind: LineKind, label: String, quantity: Number, unit: String, rate: Number, amount: Number,
        detail: String, source: String, gst: GstBasis, schedule: Option<usize>
}
implements! { Line: Debug + Clone + PartialEq + Serialize + AutoTraits }

implements! { LineKind: Debug + Clone + Copy + PartialEq + Eq + Serialize + AutoTraits }

fn line_kind_variants(value: LineKind) -> LineKind {
    match value {
        LineKind::Service => LineKind::Service,
        LineKind::Rounding => LineKind::Rounding,
        LineKind::Gst => LineKind::Gst,
        LineKind::Charge(a) => LineKind::Charge(identity::<ChargedOn>(a)),
    }
}

implements! { Note<'_>: Debug + Clone + Copy + Display + AutoTraits }

fn note<'a>() {
    let _: fn(&Note<'a>) -> bool = Note::is_reading;
}

fn note_variants<'a>(value: Note<'a>) -> Note<'a> {
    match value {
        Note::Provisional(a) => Note::Provisional(identity::<&'a Schedule>(a)),
        Note::FromSchedule(a) => Note::FromSchedule(identity::<&'a str>(a)),
        Note::Own(a, b) => Note::Own(identity::<&'a Schedule>(a), identity::<Option<&'a Schedule>>(b)),
        Note::OtherDates(a) => Note::OtherDates(identity::<&'a Schedule>(a)),
        Note::Unused(a) => Note::Unused(identity::<Field>(a)),
        Note::Misclassed(a) => Note::Misclassed(identity::<&'a Class>(a)),
        Note::NotOffered(a) => Note::NotOffered(identity::<&'a Service>(a)),
        Note::OverrunsLeftOut => Note::OverrunsLeftOut,
        Note::Rollover => Note::Rollover,
        Note::ReadDates => Note::ReadDates,
        Note::Metered { cubic_metres, pressure_factor, heating_value, megajoules } => Note::Metered {
            cubic_metres: identity::<Exact>(cubic_metres),
            pressure_factor: identity::<Decimal>(pressure_factor),
            heating_value: identity::<Decimal>(heating_value),
            megajoules: identity::<i128>(megajoules),
        },
        Note::SpreadEvenly => Note::SpreadEvenly,
        Note::Overruns => Note::Overruns,
        Note::PartPeriods(a) => Note::PartPeriods(identity::<Per>(a)),
        Note::Seasons => Note::Seasons,
        Note::Split => Note::Split,
        Note::OfService(a) => Note::OfService(identity::<&'a Service>(a)),
        Note::Rounding => Note::Rounding,
        _ => value,
    }
}

has_only_fields! {
    Outcome => period: Period, amounts: Amounts, sums: Sums, gas: Option<Exact>, estimated: bool,
        provisional: bool
}
implements! { Outcome: Debug + Clone + Copy + AutoTraits }

has_only_fields! {
    Part<'a> => period: Period, network: &'a Network, entry: &'a Entry, tariff: Option<&'a Tariff>,
        zone: Option<&'a str>
}
implements! { Part<'_>: Debug + Clone + Copy + AutoTraits }

implements! { Priced<'_>: Debug + Clone + Copy + AutoTraits }

fn priced_variants<'a>(value: Priced<'a>) -> Priced<'a> {
    match value {
        Priced::Row { tariff, charge, block, level, length } => Priced::Row {
            tariff: identity::<&'a Tariff>(tariff),
            charge: identity::<&'a Charge>(charge),
            block: identity::<&'a Block>(block),
            level: identity::<Exact>(level),
            length: identity::<Exact>(length),
        },
        Priced::Service(a) => Priced::Service(identity::<&'a Service>(a)),
    }
}

implements! { Pricer<'_>: AutoTraits }

fn pricer<'c>() {
    let _: fn(&'c Catalogue) -> Pricer<'c> = Pricer::new;
    let _: fn(&Pricer<'c>) -> &'c Catalogue = Pricer::catalogue;
    let _: fn(&mut Pricer<'c>, &Request) -> Result<Bill, Error> = Pricer::quote;
}

fn pricer_price<'c>(
    this: &mut Pricer<'c>,
    request: &Request,
    observer: &mut impl Observer,
) -> Result<Outcome, Error> {
    Pricer::price(this, request, observer)
}

has_fields! { ScheduleUsed => info: ScheduleInfo, priced: Period, derivation: Vec<String> }
implements! { ScheduleUsed: Debug + Clone + PartialEq + Serialize + AutoTraits }

fn schedule_used() {
    let _: fn(&ScheduleUsed) -> String = ScheduleUsed::describe;
}

implements! { Sums: Debug + Clone + Copy + Default + AddAssign + AutoTraits }

fn sums() {
    let _: fn(&mut Sums, GstBasis, Exact) = Sums::add;
    let _: fn(Sums, &Reference) -> Result<Amounts, Overflow> = Sums::settle;
    let _: fn(Sums, GstBasis, &Reference) -> Exact = Sums::restated;
}

fn sums_by_basis(this: Sums) -> impl Iterator<Item = (GstBasis, Exact)> + Send + Sync {
    Sums::by_basis(this)
}

/// Every method has a default.
struct Indifferent;

impl Observer for Indifferent {}

struct Attentive;

impl Observer for Attentive {
    fn part(&mut self, _: &Part<'_>) {}
    fn item(&mut self, _: &Item<'_>) {}
    fn note(&mut self, _: Note<'_>) {}
}

implements! { (): Observer }
const _: Option<&dyn Observer> = None;
