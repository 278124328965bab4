//! `gas_tariff::value`.

use std::convert::identity;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

use gas_tariff::value;
use gas_tariff::value::{
    Date, DateError, DateOrder, Decimal, DecimalMark, Exact, GasOutOfRange, GasUnit, Gigajoules, Money,
    MonthDay, Number, NumberError, Overflow, Per, Period, TariffYear, names, text,
};
#[cfg(feature = "schema")]
use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::AutoTraits;

fn functions() {
    let _: fn(&str) -> Option<Option<DateOrder>> = value::date_order_evidence;
    let _: fn(&str, DateOrder) -> Result<Date, DateError> = value::parse_date;
    let _: fn(&str) -> Option<Date> = value::parse_day_number;
    let _: fn(&str, DecimalMark) -> Result<Decimal, NumberError> = value::parse_number;
}

implements! {
    Date: Debug + Clone + Copy + Default + PartialEq + Eq + PartialOrd + Ord + Hash + Display + Serialize +
        DeserializeOwned + AutoTraits
}
#[cfg(feature = "schema")]
implements! { Date: JsonSchema }

fn date() {
    let _: fn(i32, u32, u32) -> Option<Date> = Date::new;
    let _: fn(Date) -> i32 = Date::year;
    let _: fn(Date) -> u32 = Date::month;
    let _: fn(Date) -> u32 = Date::day;
    let _: fn(Date) -> u32 = Date::weekday;
    let _: fn(Date, i32) -> Date = Date::add_days;
    let _: fn(Date, i32) -> Date = Date::add_months;
    let _: fn(Date, Date) -> i32 = Date::days_since;
    let _: fn(Date) -> Date = Date::first_of_month;
    let _: fn(Date, Date) -> Date = Date::last_anniversary_of;
    let _: fn(Date) -> String = Date::long;
    let _: fn(Date) -> String = Date::month_and_year;
}

has_only_variants! { DateError => Malformed, NoSuchDay }
implements! { DateError: Debug + Clone + Copy + PartialEq + Eq + AutoTraits }

fn date_error() {
    let _: fn(DateError, &str) -> String = DateError::explain;
}

has_only_variants! { DateOrder => DayFirst, MonthFirst }
implements! { DateOrder: Debug + Clone + Copy + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits }

const _: fn(Decimal) -> rust_decimal::Decimal = identity;

has_only_variants! { DecimalMark => Point, Comma }
implements! { DecimalMark: Debug + Clone + Copy + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits }

implements! {
    Exact: Debug + Clone + Copy + Default + From<u32> + From<Decimal> + Add<Output = Exact> + AddAssign +
        Neg<Output = Exact> + Sub<Output = Exact> + Mul<Output = Exact> + Div<Output = Exact> + Sum +
        PartialEq + PartialOrd + From<Number> + From<Money> + From<Gigajoules> + AutoTraits
}
const _: Exact = Exact::ZERO;
const _: Exact = Exact::ONE;

fn exact() {
    let _: fn(i128, u32) -> Exact = Exact::scaled;
    let _: fn(u32, u32) -> Exact = Exact::ratio;
    let _: fn(Decimal) -> Exact = Exact::percent;
    let _: fn(Exact) -> bool = Exact::is_zero;
    let _: fn(Exact) -> bool = Exact::is_negative;
    let _: fn(Exact) -> Exact = Exact::abs;
    let _: fn(Exact, Exact) -> Exact = Exact::min;
    let _: fn(Exact, Exact) -> Exact = Exact::max;
    let _: fn(Exact, u32) -> Result<i128, Overflow> = Exact::round_to_units;
    let _: fn(Exact, u32) -> Result<Decimal, Overflow> = Exact::round;
    let _: fn(Exact, u32) -> Result<Decimal, Overflow> = Exact::round_trimmed;
    let _: fn(Exact, Exact, u32) -> Result<Decimal, Overflow> = Exact::quotient_to;
    let _: fn(Exact, Exact) -> Result<i128, Overflow> = Exact::rounded_product;
}

const fn exact_scaled(units: i128, scale: u32) -> Exact {
    Exact::scaled(units, scale)
}

has_only_variants! { GasOutOfRange => Negative, TooLarge }
implements! { GasOutOfRange: Debug + Clone + Copy + PartialEq + Eq + AutoTraits }

fn gas_out_of_range() {
    let _: fn(GasOutOfRange) -> &'static str = GasOutOfRange::explain;
}

has_only_variants! { GasUnit => Mj, Gj, Tj }
implements! { GasUnit: Debug + Clone + Copy + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits }
const _: [GasUnit; 3] = GasUnit::ALL;

fn gas_unit() {
    let _: fn(GasUnit) -> &'static str = GasUnit::symbol;
    let _: fn(&str) -> (&str, Option<GasUnit>) = GasUnit::split_from;
}

implements! {
    Gigajoules: Debug + Clone + Copy + Default + PartialEq + Eq + PartialOrd + Ord + Hash + Display +
        Serialize + DeserializeOwned + AutoTraits
}
const _: Gigajoules = Gigajoules::ZERO;

fn gigajoules() {
    let _: fn(Gigajoules) -> Decimal = Gigajoules::decimal;
}

fn gigajoules_new(amount: impl Into<Exact>, unit: GasUnit) -> Result<Gigajoules, GasOutOfRange> {
    Gigajoules::new(amount, unit)
}

implements! {
    Money: Debug + Clone + Copy + Default + PartialEq + Eq + PartialOrd + Ord + Hash + Add<Output = Money> +
        AddAssign + Sub<Output = Money> + Neg<Output = Money> + Sum + Display + Serialize + DeserializeOwned +
        AutoTraits
}
const _: Money = Money::ZERO;

fn money() {
    let _: fn(i64) -> Money = Money::from_cents;
    let _: fn(Exact) -> Result<Money, Overflow> = Money::round;
    let _: fn(Money) -> i128 = Money::cents;
    let _: fn(Money) -> Money = Money::abs;
    let _: fn(Money) -> String = Money::dollars;
}

const fn money_from_cents(cents: i64) -> Money {
    Money::from_cents(cents)
}

implements! {
    MonthDay: Debug + Clone + Copy + PartialEq + Eq + PartialOrd + Ord + Serialize + DeserializeOwned +
        From<Date> + TryFrom<String, Error = String> + AutoTraits
}
implements! { String: From<MonthDay> }
#[cfg(feature = "schema")]
implements! { MonthDay: JsonSchema }

fn month_day() {
    let _: fn(MonthDay) -> String = MonthDay::long;
}

implements! {
    Number: Debug + Clone + Copy + Default + PartialEq + Eq + PartialOrd + Ord + Display + Serialize +
        DeserializeOwned + AutoTraits
}
#[cfg(feature = "schema")]
implements! { Number: JsonSchema }

fn number() {
    let _: fn(Number) -> Number = Number::short;
}

fn number_field(Number(inner): Number) -> Number {
    Number(identity::<Decimal>(inner))
}

has_only_variants! { NumberError => Malformed, Grouping, TooLarge }
implements! { NumberError: Debug + Clone + Copy + PartialEq + Eq + AutoTraits }

fn number_error() {
    let _: fn(NumberError, &str) -> String = NumberError::explain;
}

implements! { Overflow: Debug + Clone + Copy + PartialEq + Eq + AutoTraits }
const _: Overflow = Overflow;

has_only_variants! { Per => Day, Month, Quarter, Year }
implements! {
    Per: Debug + Clone + Copy + Default + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits
}
#[cfg(feature = "schema")]
implements! { Per: JsonSchema }

fn per() {
    let _: fn(Per) -> &'static str = Per::word;
    let _: fn(Per, Date, Date) -> Period = Per::around;
}

has_only_fields! { Period => from: Date, to: Date }
implements! {
    Period: Debug + Clone + Copy + PartialEq + Eq + Serialize + DeserializeOwned + Display + AutoTraits
}

fn period() {
    let _: fn(Date, i32) -> Period = Period::months_from;
    let _: fn(Period) -> u32 = Period::days;
    let _: fn(Period, Date) -> bool = Period::contains;
    let _: fn(Period, Period) -> Option<Period> = Period::overlap;
    let _: fn(Period, Per, Date) -> Exact = Period::length;
}

fn period_dates(this: Period) -> impl Iterator<Item = Date> + Send + Sync {
    Period::dates(this)
}

fn period_pieces(
    this: Period,
    per: Per,
    anchor: Date,
) -> impl Iterator<Item = (Period, Period)> + Send + Sync {
    Period::pieces(this, per, anchor)
}

implements! {
    TariffYear: Debug + Clone + Copy + PartialEq + Eq + PartialOrd + Ord + Serialize + DeserializeOwned +
        Display + TryFrom<String, Error = String> + AutoTraits
}
implements! { String: From<TariffYear> }

fn tariff_year() {
    let _: fn(Date) -> TariffYear = TariffYear::financial;
    let _: fn(Period) -> TariffYear = TariffYear::naming;
    let _: fn(&str) -> Option<TariffYear> = TariffYear::parse;
    let _: fn(TariffYear) -> Period = TariffYear::period;
}

fn names_functions() {
    let _: fn(&str, &[&str]) -> String = names::choices;
    let _: fn(&str, &str) -> bool = names::same;
    let _: for<'a> fn(&'a str, &str) -> &'a str = names::without_word;
}

fn folded(name: &str) -> impl Iterator<Item = char> + Clone + '_ + Send + Sync {
    names::folded(name)
}

fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    names::nearest(name, candidates)
}

fn text_functions() {
    let _: fn(&str) -> String = text::quoted;
    let _: fn(&str) -> &str = text::trim;
}

fn count(number: impl Display, noun: &str) -> String {
    text::count(number, noun)
}

fn dollars(amount: impl Display) -> String {
    text::dollars(amount)
}

fn grouped(number: impl Display) -> String {
    text::grouped(number)
}

fn listed<T: Display>(items: impl IntoIterator<Item = T>, joiner: &str) -> String {
    text::listed::<T>(items, joiner)
}
