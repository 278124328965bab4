//! `gas_tariff::tariff`.

use std::fmt::{Debug, Display};

use gas_tariff::tariff;
use gas_tariff::tariff::terms::{
    CapacityTerms, Controls, CreditTerms, Holidays, InvoiceTerms, OtherWindow, Ratchet, RatchetRule,
    Reduction, Revenue, Setting, SideLimit, Terms,
};
use gas_tariff::tariff::{
    Area, Arrangement, Block, BlockBasis, Charge, ChargedOn, Class, CpiPair, FORMAT_VERSION, Fault, Formula,
    GstBasis, Loading, MAX_FILE_BYTES, Network, RATE_LIMIT, Reference, RoundingStep, Schedule, Season,
    Service, Source, Status, Tariff, Variation, XFactor, YearLoadings, ZoneInfo,
};
use gas_tariff::value::{Date, Exact, MonthDay, Number, Per, Period, TariffYear};
#[cfg(feature = "schema")]
use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::AutoTraits;

const _: u32 = FORMAT_VERSION;
const _: usize = MAX_FILE_BYTES;
const _: u32 = RATE_LIMIT;

fn functions() {
    let _: fn(&Schedule, &Schedule, &str) -> Option<Fault> = tariff::overlap_fault;
}

has_only_fields! { Area => name: String, zones: Vec<String> }
implements! { Area: Debug + Clone + PartialEq + Serialize + DeserializeOwned + AutoTraits }

has_only_fields! { Arrangement => network: String, title: String, from: Date, to: Date, variation: Variation }
implements! { Arrangement: Debug + Clone + DeserializeOwned + AutoTraits }

fn arrangement() {
    let _: fn(&Arrangement) -> Period = Arrangement::period;
    let _: fn(&Arrangement, TariffYear, &str) -> Option<Number> = Arrangement::x;
}

has_only_fields! {
    Block => above: Number, up_to: Option<Number>, base: Option<Number>, rate: Number, flat: bool
}
implements! { Block: Debug + Clone + Copy + Default + PartialEq + Serialize + DeserializeOwned + AutoTraits }
#[cfg(feature = "schema")]
implements! { Block: JsonSchema }

fn block() {
    let _: fn(&Block, Exact, Exact) -> Exact = Block::share;
    let _: fn(&Block) -> String = Block::range;
}

has_only_variants! { BlockBasis => Average, Actual }
implements! {
    BlockBasis: Debug + Clone + Copy + Default + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits
}
#[cfg(feature = "schema")]
implements! { BlockBasis: JsonSchema }

has_only_fields! {
    Charge => label: String, on: ChargedOn, per: Per, rate: Option<Number>, basis: BlockBasis,
        season: Option<Season>, pass_through: bool, blocks: Vec<Block>
}
implements! { Charge: Debug + Clone + PartialEq + Serialize + DeserializeOwned + AutoTraits }
#[cfg(feature = "schema")]
implements! { Charge: JsonSchema }

fn charge() {
    let _: fn(ChargedOn, Per) -> Charge = Charge::blank;
    let _: fn(&Charge, Period) -> Vec<Period> = Charge::days_in;
    let _: fn(&Charge, usize) -> Exact = Charge::base_of;
    let _: fn(&Charge) -> String = Charge::title;
    let _: fn(&Charge, &Block) -> String = Charge::row_label;
    let _: fn(&Charge, &Block) -> String = Charge::unit;
    let _: fn(&Charge, &Block) -> String = Charge::rate_unit;
}

fn charge_rows(this: &Charge) -> impl Iterator<Item = Block> + '_ + Send + Sync {
    Charge::rows(this)
}

fn charge_rates_mut(this: &mut Charge) -> impl Iterator<Item = &mut Number> + Send + Sync {
    Charge::rates_mut(this)
}

has_only_variants! { ChargedOn => Site, Gas, Mdq, Mhq, Overrun }
implements! { ChargedOn: Debug + Clone + Copy + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits }
#[cfg(feature = "schema")]
implements! { ChargedOn: JsonSchema }
const _: [ChargedOn; 5] = ChargedOn::ALL;

fn charged_on() {
    let _: fn(ChargedOn) -> &'static str = ChargedOn::word;
    let _: fn(ChargedOn) -> &'static str = ChargedOn::heading;
}

has_only_fields! {
    Class => tariff: String, name: String, aliases: Vec<String>, about: String, domestic: bool,
        from_gj: Option<Number>, below_gj: Option<Number>
}
implements! { Class: Debug + Clone + PartialEq + Serialize + DeserializeOwned + AutoTraits }

fn class() {
    let _: fn(&Class, Exact) -> bool = Class::fits;
}

has_only_fields! { CpiPair => year: TariffYear, march: Number, march_before: Number }
implements! { CpiPair: Debug + Clone + DeserializeOwned + AutoTraits }

has_only_fields! { Fault => place: String, message: String }
implements! { Fault: Debug + Clone + PartialEq + Eq + Serialize + Display + AutoTraits }

fn fault_new(place: impl Into<String>, message: impl Into<String>) -> Fault {
    Fault::new(place, message)
}

has_only_variants! { Formula => CpiMinusX, CpiTimesOneMinusX }
implements! { Formula: Debug + Clone + Copy + PartialEq + Eq + DeserializeOwned + AutoTraits }

has_only_variants! { GstBasis => Excluded, Included }
implements! { GstBasis: Debug + Clone + Copy + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits }
#[cfg(feature = "schema")]
implements! { GstBasis: JsonSchema }

fn gst_basis() {
    let _: fn(GstBasis) -> &'static str = GstBasis::phrase;
}

has_only_fields! { Loading => name: String, on: ChargedOn, rate: Number }
implements! { Loading: Debug + Clone + PartialEq + Serialize + DeserializeOwned + AutoTraits }
#[cfg(feature = "schema")]
implements! { Loading: JsonSchema }

has_only_fields! {
    Network => id: String, name: String, aliases: Vec<String>, about: String, areas: Vec<Area>,
        classes: Vec<Class>, zones: Vec<ZoneInfo>
}
implements! { Network: Debug + Clone + Default + PartialEq + Serialize + DeserializeOwned + AutoTraits }

fn network() {
    let _: fn(&Network, &str) -> bool = Network::is_called;
    let _: for<'s> fn(&'s Network, &str) -> Option<&'s Class> = Network::class;
    let _: fn(&Network, bool, Exact) -> Option<&Class> = Network::class_for;
    let _: for<'a> fn(&'a Network, &'a str) -> &'a str = Network::tariff_name;
    let _: for<'a> fn(&'a Network, &'a str) -> &'a str = Network::zone_name;
    let _: fn(&Network, &str, &str) -> bool = Network::means_tariff;
    let _: fn(&Network, &str, &str) -> bool = Network::means_zone;
}

has_only_fields! { Reference => gst_percent: Number, imperial_unit_m3: Number, cpi: Vec<CpiPair> }
implements! { Reference: Debug + Clone + DeserializeOwned + AutoTraits }

fn reference() {
    let _: fn(&Reference, Exact, GstBasis, GstBasis) -> Exact = Reference::restate;
}

has_only_fields! { RoundingStep => below: Option<Number>, decimals: u32 }
implements! { RoundingStep: Debug + Clone + DeserializeOwned + AutoTraits }

has_only_fields! {
    Schedule => format: u32, network: String, network_name: String, from: Date, to: Date, gst: GstBasis,
        status: Status, notes: Vec<String>, source: Source, pass_throughs: Vec<Loading>, tariffs: Vec<Tariff>,
        services: Vec<Service>
}
implements! { Schedule: Debug + Clone + PartialEq + Serialize + DeserializeOwned + AutoTraits }
#[cfg(feature = "schema")]
implements! { Schedule: JsonSchema }

fn schedule() {
    let _: fn(&Schedule) -> String = Schedule::to_csv;
    let _: fn(Schedule) -> Result<Schedule, Vec<Fault>> = Schedule::validated;
    #[cfg(feature = "schema")]
    let _: fn() -> String = Schedule::json_schema;
    let _: fn(&str) -> Result<Schedule, Vec<Fault>> = Schedule::from_json;
    let _: fn(&Schedule) -> String = Schedule::to_json;
    let _: fn(&Schedule) -> Period = Schedule::period;
    let _: fn(&Schedule) -> TariffYear = Schedule::year;
    let _: fn(&Schedule) -> String = Schedule::title;
    let _: fn(&Schedule) -> String = Schedule::slug;
    let _: fn(&Schedule) -> Vec<&str> = Schedule::tariff_ids;
    let _: for<'s> fn(&'s Schedule, &str) -> Vec<&'s str> = Schedule::zones_of;
    let _: for<'s> fn(&'s Schedule, &Tariff) -> Option<&'s Tariff> = Schedule::counterpart;
    #[cfg(feature = "toml")]
    let _: fn(&str) -> Result<Schedule, Vec<Fault>> = Schedule::parse;
    #[cfg(feature = "toml")]
    let _: fn(&[u8]) -> Result<Schedule, Vec<Fault>> = Schedule::parse_bytes;
    #[cfg(feature = "toml")]
    let _: fn(&Schedule) -> String = Schedule::to_toml;
    let _: fn(&Schedule) -> Vec<Fault> = Schedule::faults;
    let _: fn(&Schedule, &Schedule, &Reference) -> Vec<Fault> = Schedule::surprises;
}

has_only_fields! { Season => name: String, from: MonthDay, to: MonthDay }
implements! { Season: Debug + Clone + PartialEq + Serialize + DeserializeOwned + AutoTraits }
#[cfg(feature = "schema")]
implements! { Season: JsonSchema }

fn season() {
    let _: fn(&Season, Date) -> bool = Season::contains;
}

has_only_fields! {
    Service => id: String, label: String, rate: Number, clause: String, offered_on: Vec<String>,
        reading: String
}
implements! { Service: Debug + Clone + PartialEq + Serialize + DeserializeOwned + AutoTraits }
#[cfg(feature = "schema")]
implements! { Service: JsonSchema }

has_only_fields! { Source => title: String, repairs: Vec<String>, derivation: Vec<String> }
implements! { Source: Debug + Clone + Default + PartialEq + Serialize + DeserializeOwned + AutoTraits }
#[cfg(feature = "schema")]
implements! { Source: JsonSchema }

has_only_variants! { Status => Approved, Published, Proposed, Negotiated, Estimated }
implements! { Status: Debug + Clone + Copy + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits }
#[cfg(feature = "schema")]
implements! { Status: JsonSchema }
const _: [Status; 5] = Status::ALL;

fn status() {
    let _: fn(Status) -> &'static str = Status::word;
    let _: fn(Status) -> bool = Status::is_provisional;
}

has_only_fields! { Tariff => id: String, zones: Vec<String>, clause: String, charges: Vec<Charge> }
implements! { Tariff: Debug + Clone + PartialEq + Serialize + DeserializeOwned + AutoTraits }
#[cfg(feature = "schema")]
implements! { Tariff: JsonSchema }

fn tariff() {
    let _: fn(&Tariff, ChargedOn) -> bool = Tariff::charges_on;
    let _: fn(&Tariff, &Loading) -> Vec<usize> = Tariff::carriers;
    let _: fn(&Tariff) -> String = Tariff::title;
    let _: for<'s> fn(&'s Tariff, &Charge) -> Option<&'s Charge> = Tariff::counterpart;
}

has_only_fields! {
    Variation => clause: String, formula: Formula, x: Vec<XFactor>, haulage_decimals: Option<u32>,
        service_rounding: Vec<RoundingStep>, loadings: Vec<YearLoadings>
}
implements! { Variation: Debug + Clone + DeserializeOwned + AutoTraits }

has_only_fields! { XFactor => year: Option<TariffYear>, tariff: Option<String>, value: Number }
implements! { XFactor: Debug + Clone + DeserializeOwned + AutoTraits }

has_only_fields! { YearLoadings => year: TariffYear, add: Vec<Loading> }
implements! { YearLoadings: Debug + Clone + DeserializeOwned + AutoTraits }

has_only_fields! { ZoneInfo => id: String, name: String, aliases: Vec<String> }
implements! { ZoneInfo: Debug + Clone + PartialEq + Serialize + DeserializeOwned + AutoTraits }

has_only_fields! {
    CapacityTerms => clause: String, gas_day_start_hour: u32, setting: Option<Setting>,
        ratchet: Option<Ratchet>, reduction: Option<Reduction>
}
implements! { CapacityTerms: Debug + Clone + DeserializeOwned + AutoTraits }

has_only_fields! {
    Controls => clause: String, basket_per_tariff: bool, rebalancing: Option<Number>,
        side_limit: Option<SideLimit>, materiality_percent: Number, revenue: Vec<Revenue>
}
implements! { Controls: Debug + Clone + DeserializeOwned + AutoTraits }

has_only_fields! { CreditTerms => clause: String, months: u32, basis: String }
implements! { CreditTerms: Debug + Clone + DeserializeOwned + AutoTraits }

has_only_fields! { Holidays => from: Date, to: Date, weekdays: Vec<Date> }
implements! { Holidays: Debug + Clone + DeserializeOwned + AutoTraits }

has_only_fields! {
    InvoiceTerms => clause: String, due_days: i32, dispute_days: i32, claim_months: i32,
        interest_margin_percent: Number, interest_year_days: u32
}
implements! { InvoiceTerms: Debug + Clone + DeserializeOwned + AutoTraits }

has_only_fields! { OtherWindow => year: TariffYear, window_ends_month: u32 }
implements! { OtherWindow: Debug + Clone + DeserializeOwned + AutoTraits }

has_only_fields! { Ratchet => clause: String, rule: RatchetRule }
implements! { Ratchet: Debug + Clone + DeserializeOwned + AutoTraits }

has_only_variants! { RatchetRule => SecondBillingPeriod, SecondInTwelveMonths }
implements! { RatchetRule: Debug + Clone + Copy + PartialEq + Eq + DeserializeOwned + AutoTraits }

has_only_fields! {
    Reduction => clause: String, threshold_percent: Number, quiet_months: i32, notice_days: i32,
        months_after_reduction: i32, months_after_refusal: i32
}
implements! { Reduction: Debug + Clone + DeserializeOwned + AutoTraits }

has_only_fields! { Revenue => year: TariffYear, dollars: Number }
implements! { Revenue: Debug + Clone + DeserializeOwned + AutoTraits }

has_only_fields! {
    Setting => window_ends_month: u32, other_windows: Vec<OtherWindow>, seasonality: Number,
        readings: Vec<String>
}
implements! { Setting: Debug + Clone + DeserializeOwned + AutoTraits }

has_only_fields! { SideLimit => tariff: String, above_cpi_percent: Number, largest_gj_a_year: Number }
implements! { SideLimit: Debug + Clone + DeserializeOwned + AutoTraits }

has_fields! {
    Terms => network: String, title: String, from: Date, to: Date, controls: Controls,
        capacity: CapacityTerms, invoices: Option<InvoiceTerms>, credit: Option<CreditTerms>
}
implements! { Terms: Debug + Clone + DeserializeOwned + AutoTraits }

fn terms() {
    let _: fn(&Terms) -> Period = Terms::period;
}
