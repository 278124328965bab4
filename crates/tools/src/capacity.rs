//! Reviews the capacity of each site in a file of meter data.

use gas_tariff_capacity::{CapacityOptions, ListedSites, Portfolio, portfolio};
use gas_tariff_model::Error;
use gas_tariff_model::subject::{Purpose, Setting};

use crate::context::Context;
use crate::tables::PASSES;
use crate::{FileInput, FileSummary, Input, InputKind, Outcome, Outputs, Tool};

/// The tool's name.
pub const NAME: &str = "capacity";

/// The meter data.
pub const FILE: FileInput = FileInput::main(
    Purpose::Intervals,
    "Hourly or daily interval data, or monthly reads, for one site or many. --mdq is the MDQ at its start",
);
/// The list of sites.
pub const SITES: FileInput = FileInput {
    has_own_layout: true,
    called: Some("the site list"),
    ..FileInput::extra(
        "sites",
        Purpose::Sites,
        "Your list of sites: MIRN or name, network, tariff, zone, MDQ, MHQ",
    )
};

/// The one site to analyse.
pub const ONLY: Input = Input::of(Setting::Only, "Show", InputKind::Text)
    .help("Show the whole analysis of this one of the file's sites")
    .value_name("SITE");
/// The room to leave above the peaks.
pub const HEADROOM: Input = Input::of(Setting::Headroom, "Headroom above the peaks (%)", InputKind::Percent)
    .hint("Leave blank for 10%")
    .help("The room to leave above the peak day and the peak hour [default: 10]");
/// The hour at which a gas day starts.
pub const START_HOUR: Input = Input::of(Setting::StartHour, "Gas day starts at (hour)", InputKind::Number)
    .hint("For data with clock times. Leave blank to use the network's gas day.")
    .help("The hour at which a gas day starts [default: the network's on each date]")
    .value_name("HOUR");
/// The seasonality factor.
pub const SEASONALITY: Input = Input::of(Setting::Seasonality, "Seasonality factor", InputKind::Number)
    .hint("Leave blank to use the arrangement's factor")
    .help("The seasonality factor [default: the arrangement's]")
    .value_name("FACTOR");
/// The days of each week on which the site operates.
pub const OPERATING_DAYS: Input =
    Input::of(Setting::OperatingDays, "Days of operation per week", InputKind::Number)
        .hint("Leave blank for every day")
        .help("The days of each week on which the site operates")
        .value_name("DAYS");
/// Whether the MDQ is agreed.
pub const AGREED_MDQ: Input =
    Input::of(Setting::AgreedMdq, "The MDQ is agreed, and is not reset each 1 July", InputKind::Tick);
/// Whether the days that lack data are known to have had no peak.
pub const ACCEPT_GAPS: Input = Input::tick("accept_gaps", "Accept gaps in the data")
    .hint("Tick this only if you know that the days and hours that were not measured had no peak.")
    .help("Recommend an MDQ although days or hours are missing, because you know that they had no peak");
/// When a request for a lower MDQ would be received.
pub const REQUEST_DATE: Input = Input::of(Setting::RequestDate, "Reduction requested on", InputKind::Date)
    .hint("Leave blank for the day after the data ends")
    .help("When a request for a lower MDQ would be received [default: the day after the data]");
/// When the MDQ was last reduced.
pub const LAST_REDUCTION: Input = Input::of(Setting::LastReduction, "MDQ last reduced on", InputKind::Date)
    .help("When the MDQ was last reduced");
/// When a refused request was lodged.
pub const LAST_REFUSAL: Input = Input::of(Setting::LastRefusal, "Refused request lodged on", InputKind::Date)
    .help("When a refused request was lodged");

/// Finds each site's overruns, and the capacity that would have cost least.
pub static CAPACITY: Tool<Portfolio> = Tool {
    name: NAME,
    about: "Find the overruns and the right capacity of one site or many, from their meter data",
    inputs: &[
        ONLY,
        HEADROOM,
        START_HOUR,
        SEASONALITY,
        OPERATING_DAYS,
        AGREED_MDQ,
        ACCEPT_GAPS,
        REQUEST_DATE,
        LAST_REDUCTION,
        LAST_REFUSAL,
    ],
    files: &[SITES, FILE],
    run,
};

fn options(context: &Context<'_>) -> Result<CapacityOptions, Error> {
    let mut options =
        CapacityOptions { agreed_mdq: context.is_ticked(&AGREED_MDQ)?, ..CapacityOptions::default() };
    for setting in [
        Setting::StartHour,
        Setting::Seasonality,
        Setting::OperatingDays,
        Setting::RequestDate,
        Setting::LastReduction,
        Setting::LastRefusal,
    ] {
        options.read(setting, context.given.get(setting.name()))?;
    }
    options.accept_gaps = context.is_ticked(&ACCEPT_GAPS)?;
    options.headroom = context.percent(&HEADROOM, 0)?;
    options.only = context.text(&ONLY).trim().into();
    Ok(options)
}

fn run(context: &mut Context<'_>, _: Outputs<'_>) -> Result<Outcome<Portfolio>, Error> {
    let (catalogue, options, defaults) =
        (context.catalogue, options(context)?, context.given.request.read()?);
    let list = context.files_for(&SITES).first().copied();
    let list = list.map(|file| context.with_table(&SITES, file, PASSES, ListedSites::read)).transpose()?;
    let mut found = context.with_table(&FILE, context.file_for(&FILE)?, PASSES, |table, run| {
        portfolio(catalogue, list.as_ref(), &options, table, &defaults, run)
    })?;
    found.file_warnings = context.summaries.iter().flat_map(FileSummary::warnings).cloned().collect();
    found.questions = context.summaries.iter().flat_map(|file| file.questions.clone()).collect();
    let (document, is_clean, lacks_rates) =
        (found.document.clone(), found.is_complete(), found.lacks_rates());
    Ok(Outcome { is_clean, lacks_rates, ..Outcome::new(document, found) })
}
