//! `gas_tariff::capacity`.

use std::collections::BTreeMap;
use std::fmt::Debug;

use gas_tariff::billing::Amounts;
use gas_tariff::capacity::{
    Analysis, DataFaults, Day, MdqChange, MeterRead, MonthBill, NextYear, Options, Overrun, Recommendation,
    ReductionCheck, SAMPLE_REQUEST, Series,
};
use gas_tariff::catalogue::Catalogue;
use gas_tariff::report::Report;
use gas_tariff::request::Request;
#[cfg(feature = "files")]
use gas_tariff::table::{Run, Table};
use gas_tariff::value::{Date, Decimal, Gigajoules, Money, Number, Period, TariffYear};
use gas_tariff::{Error, capacity};
use serde::Serialize;

use crate::AutoTraits;

const _: &str = SAMPLE_REQUEST;

fn functions() {
    let _: fn(&Catalogue, &Series, &Request, &Options) -> Result<Analysis, Error> = capacity::analyse;
    #[cfg(feature = "files")]
    let _: fn(&Catalogue, &mut Table<'_>, u32, &Run<'_>) -> Result<Series, Error> = capacity::read_series;
    let _: fn(Period) -> String = capacity::sample_year;
}

has_only_fields! {
    Analysis => period: Period, final_mdq: Gigajoules, estimated: bool, yearly_gj: Number, days_of_data: u32,
        class: Option<String>, peak_day: Option<(Date, Gigajoules)>,
        peak_hour: Option<(Date, usize, Gigajoules)>, load_factor_percent: Option<Number>,
        start_hour: Option<u32>, faults: DataFaults, mdq_changes: Vec<MdqChange>, overruns: Vec<Overrun>,
        hours_above_mhq: Vec<(Date, usize, Gigajoules)>, months: Vec<MonthBill>, total: Option<Amounts>,
        next_year: Option<NextYear>, reduction: Option<ReductionCheck>,
        recommendation: Option<Recommendation>, rules: Vec<String>, notes: Vec<String>
}
implements! { Analysis: Debug + Clone + PartialEq + Serialize + AutoTraits }

fn analysis() {
    let _: fn(&Analysis) -> bool = Analysis::is_complete;
    let _: fn(&Analysis, &Series) -> Report = Analysis::report;
}

has_only_fields! {
    DataFaults => missing: Vec<Period>, repeated: Vec<Date>, conflicting: Vec<Date>, out_of_order: Vec<Date>,
        incomplete: Vec<Date>, unbalanced: Vec<Date>, unreadable: Vec<String>
}
implements! { DataFaults: Debug + Clone + Default + PartialEq + Serialize + AutoTraits }

has_only_fields! { Day => gas: Gigajoules, hours: Vec<Option<Gigajoules>> }
implements! { Day: Debug + Clone + Default + PartialEq + AutoTraits }

has_only_fields! { MdqChange => from: Date, mdq: Gigajoules, reason: String, set_afresh: bool }
implements! { MdqChange: Debug + Clone + PartialEq + Serialize + AutoTraits }

has_only_fields! { MeterRead => period: Period, gas: Gigajoules, operating_days: Option<u32> }
implements! { MeterRead: Debug + Clone + Copy + PartialEq + AutoTraits }

has_only_fields! {
    MonthBill => period: Period, gj: Number, peak_gj: Option<Gigajoules>, mdq: Vec<Gigajoules>,
        amounts: Option<Amounts>, overrun_ex_gst: Option<Money>, estimated: bool, error: Option<Error>
}
implements! { MonthBill: Debug + Clone + PartialEq + Serialize + AutoTraits }

has_only_fields! {
    NextYear => year: TariffYear, window: Period, complete: bool, with_interval_metering: Option<Gigajoules>,
        without_interval_metering: Option<Gigajoules>, working: Vec<String>, cost_ex_gst: Money,
        compared_with: Gigajoules, extra_ex_gst: Money, rates: String
}
implements! { NextYear: Debug + Clone + PartialEq + Serialize + AutoTraits }

has_only_fields! {
    Options => start_hour: Option<u32>, seasonality: Option<Decimal>, operating_days: Option<u32>,
        agreed_mdq: bool, request_date: Option<Date>, last_reduction: Option<Date>, last_refusal: Option<Date>
}
implements! { Options: Debug + Clone + Default + PartialEq + AutoTraits }

fn options() {
    let _: fn(&mut Options, &str, &str) -> Result<(), Error> = Options::set;
    let _: fn(&Options, &Catalogue, &str) -> u32 = Options::start_hour_for;
}

has_only_fields! {
    Overrun => date: Date, gj: Gigajoules, mdq: Gigajoules, lifted_to: Option<Gigajoules>, effect: String,
        cost_ex_gst: Option<Money>
}
implements! { Overrun: Debug + Clone + PartialEq + Serialize + AutoTraits }

has_only_fields! {
    Recommendation => mdq: Gigajoules, cost_ex_gst: Money, saving_ex_gst: Money, overruns_priced: bool,
        curve: Vec<(Gigajoules, Money)>, block_edges: Vec<Gigajoules>
}
implements! { Recommendation: Debug + Clone + PartialEq + Serialize + AutoTraits }

has_only_fields! {
    ReductionCheck => eligible: bool, reason: String, received: Date, earliest_start: Date,
        new_mdq: Option<Gigajoules>, yearly_saving_ex_gst: Option<Money>, rates: String, clause: String
}
implements! { ReductionCheck: Debug + Clone + PartialEq + Serialize + AutoTraits }

has_only_fields! {
    Series => days: BTreeMap<Date, Day>, reads: Vec<MeterRead>, start_hour: Option<u32>, faults: DataFaults
}
implements! { Series: Debug + Clone + Default + PartialEq + AutoTraits }

fn series() {
    let _: fn(&Series) -> Option<Period> = Series::period;
}

fn series_daily(from: Date, gas: impl IntoIterator<Item = Gigajoules>) -> Series {
    Series::daily(from, gas)
}
