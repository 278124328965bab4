//! Moves a file's bills to another year, and prices them.

use gas_tariff_bills::forecast::{Forecast, ForecastOptions, forecast};
use gas_tariff_model::subject::{Purpose, Setting};
use gas_tariff_model::value::text::quoted;
use gas_tariff_model::{Error, error_kinds};

use crate::context::Context;
use crate::{FileInput, Input, InputKind, Outcome, Outputs, Tool};

const MOST_YEARS: i32 = 50;

error_kinds! {
    enum ForecastError {
        Years { text: String } => OutOfRange, Setting::YearsAhead,
            "{} is not a number of years. Enter a whole number from 0 to {MOST_YEARS}.", quoted(text);
    }
}

/// The tool's name.
pub const NAME: &str = "forecast";

/// The bills.
pub const FILE: FileInput = FileInput::main(Purpose::Usage, "A year of bills, as for `price`");

/// The rates to use.
pub const YEAR: Input = Input::of(Setting::Year, "Rates", InputKind::Schedule)
    .help("The rates to use: a year such as 2014-15, or a tariff file")
    .required();
/// The growth in the number of sites.
pub const SITE_GROWTH: Input = Input::of(Setting::SiteGrowth, "Growth in sites (%)", InputKind::Percent)
    .hint("For a fall of 2%, enter -2")
    .help("How many more sites there will be [default: 0]");
/// The growth in each site's gas.
pub const GAS_GROWTH: Input =
    Input::of(Setting::GasGrowth, "Growth in each site's gas (%)", InputKind::Percent)
        .help("How much more gas each site will use [default: 0]");
/// How far the dates move.
pub const YEARS_AHEAD: Input = Input::of(Setting::YearsAhead, "Years to move the dates", InputKind::Number)
    .hint("Leave blank to move them to the year of the rates")
    .help("How far to move the dates [default: to the year of the rates]")
    .value_name("YEARS");

/// Gives another year's cost by month.
pub static FORECAST: Tool<Forecast> = Tool {
    name: NAME,
    about: "Move a file's bills to another year, and show that year's cost by month",
    inputs: &[YEAR, SITE_GROWTH, GAS_GROWTH, YEARS_AHEAD],
    files: &[FILE],
    run,
};

fn run(context: &mut Context<'_>, _: Outputs<'_>) -> Result<Outcome<Forecast>, Error> {
    let (catalogue, rates) = context.rates(&YEAR, context.catalogue)?;
    let mut options = ForecastOptions::new(rates);
    options.site_growth = context.percent(&SITE_GROWTH, -100)?.unwrap_or_default();
    options.gas_growth = context.percent(&GAS_GROWTH, -100)?.unwrap_or_default();
    if let Some(text) = context.given.values.text(&YEARS_AHEAD) {
        let years = text.parse().ok().filter(|years| (0..=MOST_YEARS).contains(years));
        options.years_ahead = Some(years.ok_or(ForecastError::Years { text: text.into() })?);
    }
    let defaults = context.given.request.read()?;
    let found = context.with_table(&FILE, context.file_for(&FILE)?, 1, |table, run| {
        forecast(&catalogue, options, table, &defaults, run)
    })?;
    let is_clean = found.failed() == 0;
    Ok(Outcome { is_clean, ..Outcome::new(found.document(), found) })
}
