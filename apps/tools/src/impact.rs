//! The pages that take a file of bills to other rates: their impact, and another year's cost.

use leptos::prelude::*;

use crate::defaults::{RowDefaults, SettingBox, YearMenu};
use crate::file::{FileBox, TABLE_FORMATS};
use crate::findings::{Bench, Invitation, JobFindings};
use crate::handover::Handover;
use crate::kept::keep;
use crate::slot::{FileSlot, Source};
use crate::work::Work;
use gas_tariff::files::job::{Download, ForecastSettings, ImpactSettings, Job};
use gas_tariff::subject::{Purpose, Setting};
use gas_tariff_app_web::kit::{Binding, Button, Card, Folded, Menu, MenuItem, Tick};

const SAMPLE: &str = include_str!("../../../tariffs/examples/customers.csv");
/// Between these years the daily charge rose far more than the rates for gas.
const SAMPLE_YEARS: [&str; 2] = ["2006-07", "2008-09"];
const SAMPLE_YEAR_AHEAD: &str = "2014-15";
const SAMPLE_GROUPS: &str = "segment";

const IMPACT_GIVES: &[&str] = &[
    "The overall change, and its fixed and usage parts.",
    "Who pays more and who pays less, with the biggest movers.",
    "All of it by any column of your file, as a workbook or a printed page.",
];
const FORECAST_GIVES: &[&str] = &[
    "A year of bills, moved forward and priced with the rates that you choose.",
    "The cost of each calendar month, with growth in sites and in gas.",
    "The assumptions, with the result, as a workbook or a printed page.",
];

fn take_sample(file: FileSlot) {
    file.take_text(Source::Sample {
        name: "Sample: a year of made-up customers".into(),
        text: SAMPLE.into(),
    });
}

/// Fills in a choice that has not been made.
fn suggest(setting: &mut String, text: &str) {
    if setting.is_empty() {
        text.clone_into(setting);
    }
}

#[component]
pub fn ImpactPage(work: Work) -> impl IntoView {
    let file = FileSlot::kept("usage", Purpose::Usage);
    let settings = keep("settings", RwSignal::new(ImpactSettings::default()));
    let headers = Memo::new(move |_| {
        let columns = file.understood.read().columns.clone();
        columns.into_iter().map(|column| column.name).collect::<Vec<_>>()
    });
    // A column is chosen by its header, so that the choice holds for next month's file.
    let choices = move || {
        let headers = headers.get();
        let item = |(at, name): (usize, &String)| match headers.iter().filter(|other| *other == name).count()
        {
            1 if !name.is_empty() => MenuItem::new(name, name),
            _ => MenuItem::new(format!("#{}", at + 1), format!("Column {}: {name}", at + 1)),
        };
        let all = [MenuItem::new("", "The tariff that is priced")].into_iter();
        all.chain(headers.iter().enumerate().map(item)).collect::<Vec<_>>()
    };
    Effect::new(move || {
        let is_offered = choices().iter().any(|item| item.value == settings.read_untracked().by);
        if !headers.read().is_empty() && !is_offered {
            settings.write().by.clear();
        }
    });
    work.keep_running(move || Job::Impact(settings.get()), vec![file]);
    let try_sample = move || {
        settings.update(|all| {
            suggest(&mut all.before, SAMPLE_YEARS[0]);
            suggest(&mut all.after, SAMPLE_YEARS[1]);
            all.by = SAMPLE_GROUPS.into();
        });
        take_sample(file);
    };
    let result = move || {
        view! {
            <Invitation work gives=IMPACT_GIVES sample="Try a sample file" try_sample />
            <JobFindings work>
                <Handover work name="bill-impact.xlsx">
                    <Button on_click=move || work.download(Download::Rows, "bill-impact.csv")>
                        "Download each site as CSV"
                    </Button>
                </Handover>
            </JobFindings>
        }
    };
    view! {
        <Bench result>
            <Card title="The bills">
                <FileBox file label="Choose a file" hint=TABLE_FORMATS starts_job=true />
            </Card>
            <Card title="The two schedules">
                <div class="pair">
                    <YearMenu work setting=Setting::Before label="Before"
                        value=Binding::field(settings, |all| &mut all.before) />
                    <YearMenu work setting=Setting::After label="After"
                        value=Binding::field(settings, |all| &mut all.after) />
                    <Menu id="by" label="Group the sites by" items=choices
                        error=work.claim_errors(Setting::By)
                        value=Binding::field(settings, |all| &mut all.by) />
                </div>
                <Tick id="published-before" label="For Before, use only published rates, and not my own"
                    value=Binding::field(settings, |all| &mut all.published_before) />
                <OwnRatesHint />
                <Folded summary="For rows that leave it out"><RowDefaults work has_rates=true /></Folded>
            </Card>
        </Bench>
    }
}

#[component]
pub fn ForecastPage(work: Work) -> impl IntoView {
    let file = FileSlot::kept("usage", Purpose::Usage);
    let settings = keep("settings", RwSignal::new(ForecastSettings::default()));
    work.keep_running(move || Job::Forecast(settings.get()), vec![file]);
    let try_sample = move || {
        suggest(&mut settings.write().year, SAMPLE_YEAR_AHEAD);
        take_sample(file);
    };
    let result = move || {
        view! {
            <Invitation work gives=FORECAST_GIVES sample="Try a sample file" try_sample />
            <JobFindings work>
                <Handover work name="cost.xlsx">
                    <Button on_click=move || work.download(Download::Rows, "cost.csv")>
                        "Download the months as CSV"
                    </Button>
                </Handover>
            </JobFindings>
        }
    };
    view! {
        <Bench result>
            <Card title="A year of bills">
                <FileBox file label="Choose a file" hint=TABLE_FORMATS starts_job=true />
            </Card>
            <Card title="The year ahead">
                <div class="pair">
                    <YearMenu work setting=Setting::Year label="Rates"
                        value=Binding::field(settings, |all| &mut all.year) />
                    <SettingBox work setting=Setting::YearsAhead label="Years to move the dates" numeric=true
                        hint="Blank moves them to the year of the rates"
                        value=Binding::field(settings, |all| &mut all.years_ahead) />
                    <SettingBox work setting=Setting::SiteGrowth label="Growth in sites (%)"
                        hint="A fall is -2"
                        value=Binding::field(settings, |all| &mut all.site_growth) />
                    <SettingBox work setting=Setting::GasGrowth label="Growth in each site's gas (%)"
                        value=Binding::field(settings, |all| &mut all.gas_growth) />
                </div>
                <OwnRatesHint />
                <Folded summary="For rows that leave it out"><RowDefaults work has_rates=true /></Folded>
            </Card>
        </Bench>
    }
}

#[component]
fn OwnRatesHint() -> impl IntoView {
    view! {
        <p class="hint">
            "For a year that is not listed, " <a href="schedules.html">"import its rates"</a> " or "
            <a href="vary.html">"vary a schedule"</a> "."
        </p>
    }
}
