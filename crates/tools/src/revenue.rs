//! Builds up a network's revenue, and shows what a change in its costs would do.

use gas_tariff_model::subject::{Field, Setting, Subject};
use gas_tariff_model::tariff::Problem;
use gas_tariff_model::value::text::quoted;
use gas_tariff_model::value::{Money, names};
use gas_tariff_model::{Error, error_kinds};
use gas_tariff_pricing::diagnostics::Label;
use gas_tariff_regulation::revenue::{BuildUp, Changes, Haulage, RevenueFigures, Share};
use gas_tariff_report::Section;
use serde::Serialize;

use crate::context::Context;
use crate::{Input, InputKind, Outcome, Outputs, Syntax, Tool};

error_kinds! {
    enum RevenueToolError {
        Invalid { problem: Problem } => InvalidFile, Subject::File, "{problem}";
        OtherNetwork { own: String, named: String } => InvalidValue, Subject::File,
            "The file's figures are for {}, not {}. Name that network, or none.", quoted(own), quoted(named);
        UnknownPreset { name: String, fix: String } => InvalidValue, Subject::Request,
            "{} is not a preset. {fix}", quoted(name);
        NotAChange { text: String } => InvalidValue, Subject::Request,
            "Write {} as NAME=PERCENT, such as opex=10.", quoted(text);
    }
}

/// The network, if the request does not name it.
pub const NETWORK: Input = Input::new("name", "Distributor", InputKind::Text)
    .help("The network. Add a request's flags to see where that bill goes")
    .value_name("NETWORK")
    .syntax(Syntax::Argument);
/// The changes, each as `NAME=PERCENT`.
pub const SET: Input = Input::new("set", "Changes", InputKind::List)
    .help("Enter a new risk-free, market-premium, debt-premium, debt-share or beta, or a change in opex")
    .value_name("NAME=PERCENT");
/// A set of changes that the figures name.
pub const PRESET: Input = Input::new("preset", "Preset", InputKind::Text)
    .help("Make the changes of one of the figures' presets, such as before-tribunal");
/// Whether the first year's prices stay as they are.
pub const HOLD_FIRST_YEAR: Input = Input::tick("hold_first_year", "The first year's prices are already set")
    .help("Leave the first year's prices as they are, so that the later years bear the whole change");
/// The user's own figures, in place of the built-in ones.
pub const FIGURES: Input = Input::of(Setting::Figures, "Revenue figures", InputKind::RevenueFigures)
    .help("Use the revenue figures in this TOML file");
/// The distributor's name today. With it, the bill is described as a visitor sees it today.
pub const NAME_TODAY: Input =
    Input::new("name_today", "The distributor's name today", InputKind::Text).syntax(Syntax::Internal);

/// Shows how revenue is built up, and where any bill in the request goes.
pub static REVENUE: Tool<RevenueReport> = Tool {
    name: "revenue",
    about: "Show how a network's revenue is built up, where a bill goes, and what a change would do",
    inputs: &[NETWORK, SET, PRESET, HOLD_FIRST_YEAR, FIGURES, NAME_TODAY],
    files: &[],
    run,
};

/// The revenue, and a bill's share of it.
#[derive(Debug, Serialize)]
pub struct RevenueReport {
    #[serde(flatten)]
    build_up: BuildUp,
    #[serde(skip_serializing_if = "Option::is_none")]
    bill: Option<BillReport>,
    /// Where the bill goes, for a person to read.
    #[serde(skip)]
    pub shares: Option<Section>,
    /// A warning, if the figures do not balance.
    #[serde(skip)]
    pub doubt: Option<String>,
}

#[derive(Debug, Serialize)]
struct BillReport {
    haulage_ex_gst: Money,
    changed_ex_gst: Money,
    shares: Vec<Share>,
    labels: Vec<String>,
}

fn changes(context: &Context<'_>, figures: &RevenueFigures) -> Result<Changes, Error> {
    let (mut changes, values) = (Changes::default(), &context.given.values);
    changes.hold_first_year = context.is_ticked(&HOLD_FIRST_YEAR)?;
    if let Some(name) = values.text(&PRESET) {
        let preset = figures.presets().iter().find(|preset| names::same(&preset.id, name));
        changes.apply(preset.ok_or_else(|| {
            let ids = Vec::from_iter(figures.presets().iter().map(|preset| preset.id.as_str()));
            let fix =
                if ids.is_empty() { "These figures have none.".into() } else { names::choices(name, &ids) };
            Error::from(RevenueToolError::UnknownPreset { name: name.into(), fix }).naming(PRESET.name)
        })?)?;
    }
    for text in values.list(&SET) {
        let parts = text.split_once('=').filter(|(_, value)| !value.trim().is_empty());
        let unreadable = || Error::from(RevenueToolError::NotAChange { text: text.clone() }).naming(SET.name);
        let (name, value) = parts.ok_or_else(unreadable)?;
        changes.set(name, value).map_err(about_changes)?;
    }
    Ok(changes)
}

/// An error that names no one change is about them all.
fn about_changes(error: Error) -> Error {
    if error.field == Subject::Request.name() { error.naming(SET.name) } else { error }
}

fn all_figures(context: &Context<'_>) -> Result<Vec<RevenueFigures>, Error> {
    let Some(text) = context.given.values.text(&FIGURES) else { return Ok(RevenueFigures::shipped()) };
    let invalid = |mut problems: Vec<Problem>| RevenueToolError::Invalid { problem: problems.swap_remove(0) };
    Ok(vec![RevenueFigures::parse(text.as_bytes()).map_err(invalid)?])
}

fn haulage(context: &Context<'_>, network: &str) -> Result<Haulage, Error> {
    let mut request = context.given.request.clone();
    request.set(Field::Network, network);
    let haulage = Haulage::of(context.catalogue, &request.read()?)?;
    Ok(match context.given.values.text(&NAME_TODAY) {
        Some(name) => haulage.named(name).seen_on(context.host.today()),
        None => haulage,
    })
}

fn run(context: &mut Context<'_>, _: Outputs<'_>) -> Result<Outcome<RevenueReport>, Error> {
    let (catalogue, given, all) = (context.catalogue, context.given, all_figures(context)?);
    let names = [given.get(NETWORK.name), given.request.get(Field::Network), all[0].network()];
    let network = names.into_iter().find(|name| !name.is_empty()).unwrap_or_default();
    if given.values.has(FIGURES.name) && !all[0].are_for(catalogue, network) {
        let error = RevenueToolError::OtherNetwork { own: all[0].network().into(), named: network.into() };
        return Err(Error::from(error).naming(FIGURES.name));
    }
    let latest = RevenueFigures::find(&all, catalogue, network, None)?;
    let bill = given.has_bill().then(|| haulage(context, network)).transpose()?;
    let figures = bill.as_ref().map_or(Ok(latest), |bill| bill.figures(&all, catalogue))?;
    let changes = changes(context, figures)?;
    let build_up = figures.build_up(&changes).map_err(about_changes)?;
    let mut report = RevenueReport { build_up, bill: None, shares: None, doubt: figures.doubt()? };
    if let Some(bill) = &bill {
        report.shares = Some(bill.section(Some(figures))?);
        report.bill = Some(BillReport {
            haulage_ex_gst: bill.ex_gst()?,
            changed_ex_gst: bill.changed_ex_gst(&report.build_up)?,
            shares: bill.shares(figures)?,
            labels: Label::texts(&bill.labels(figures)),
        });
    }
    Ok(Outcome::new(figures.document(&changes, bill.as_ref())?, report))
}
