//! The pages that take a file of bills to other rates: their impact, and another year's cost.

use gas_tariff_app_web::kit::{Button, Card, Folded, Menu, MenuItem};
use gas_tariff_data::examples;
use gas_tariff_model::subject::Setting;
use gas_tariff_tools::forecast::{self, GAS_GROWTH, SITE_GROWTH, YEAR, YEARS_AHEAD};
use gas_tariff_tools::impact::{self, AFTER, BEFORE, BY, PUBLISHED_BEFORE};
use gas_tariff_tools::worker::Download;
use gas_tariff_tools::{Input, Values};
use leptos::prelude::*;

use crate::defaults::RowDefaults;
use crate::export::Export;
use crate::file::{FileBox, TABLE_FORMATS};
use crate::file_field::FileField;
use crate::findings::{EmptyState, JobFindings, ToolLayout};
use crate::inputs::{SettingBox, persistent_settings, text_of};
use crate::work::Work;

/// Between these years the daily charge rose far more than the rates for gas.
const SAMPLE_YEARS: [&str; 2] = ["2006-07", "2008-09"];
const SAMPLE_YEAR_AHEAD: &str = "2014-15";
const SAMPLE_NAME: &str = "Sample year of customer bills";
const SAMPLE_GROUPS: &str = "segment";

const IMPACT_RESULTS: &[&str] = &[
    "The overall change, and its fixed and usage parts.",
    "Who pays more and who pays less, with the biggest movers.",
    "A breakdown by any column of your file, to download as a workbook or print.",
];
const FORECAST_RESULTS: &[&str] = &[
    "A year of bills, moved forward and priced with the rates that you choose.",
    "The cost of each calendar month, with growth in sites and in gas.",
    "The result and its assumptions, to download as a workbook or print.",
];

/// Fills in a choice that has not been made.
fn suggest(settings: &mut Values, input: &Input, text: &str) {
    if !settings.has(input.name) {
        settings.set(input.name, text);
    }
}

#[component]
pub fn ImpactPage(work: Work) -> impl IntoView {
    let file = FileField::persistent("usage", &impact::FILE);
    let settings = persistent_settings();
    let headers = Memo::new(move |_| {
        let columns = file.summary.read().columns.clone();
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
        let all = [MenuItem::new("", "Tariff")].into_iter();
        all.chain(headers.iter().enumerate().map(item)).collect::<Vec<_>>()
    };
    Effect::new(move || {
        let is_offered = choices().iter().any(|item| item.value == settings.read_untracked().get(BY.name));
        if !headers.read().is_empty() && !is_offered {
            settings.write().set(BY.name, "");
        }
    });
    work.keep_running(impact::NAME, move || settings.get(), vec![file]);
    let try_sample = move || {
        settings.update(|all| {
            suggest(all, &BEFORE, SAMPLE_YEARS[0]);
            suggest(all, &AFTER, SAMPLE_YEARS[1]);
            all.set(BY.name, SAMPLE_GROUPS);
        });
        file.take_sample(SAMPLE_NAME, examples::CUSTOMERS);
    };
    let result = move || {
        view! {
            <EmptyState work results=IMPACT_RESULTS sample="Try a sample file" try_sample />
            <JobFindings work>
                <Export work name="bill-impact.xlsx">
                    <Button on_click=move || work.download(Download::Rows, "bill-impact.csv")>
                        "Download each site as CSV"
                    </Button>
                </Export>
            </JobFindings>
        }
    };
    view! {
        <ToolLayout result>
            <Card title="The bills">
                <FileBox file label="Choose a file" hint=TABLE_FORMATS starts_job=true />
            </Card>
            <Card title="The two schedules">
                <div class="pair">
                    <SettingBox work settings input=&BEFORE />
                    <SettingBox work settings input=&AFTER />
                    <Menu id=BY.name label=BY.label items=choices error=work.error_for(Setting::By)
                        value=text_of(settings, &BY) />
                </div>
                <SettingBox work settings input=&PUBLISHED_BEFORE />
                <OwnRatesHint />
                <Folded summary="Defaults for missing columns"><RowDefaults work has_rates=true /></Folded>
            </Card>
        </ToolLayout>
    }
}

#[component]
pub fn ForecastPage(work: Work) -> impl IntoView {
    let file = FileField::persistent("usage", &forecast::FILE);
    let settings = persistent_settings();
    work.keep_running(forecast::NAME, move || settings.get(), vec![file]);
    let try_sample = move || {
        suggest(&mut settings.write(), &YEAR, SAMPLE_YEAR_AHEAD);
        file.take_sample(SAMPLE_NAME, examples::CUSTOMERS);
    };
    let result = move || {
        view! {
            <EmptyState work results=FORECAST_RESULTS sample="Try a sample file" try_sample />
            <JobFindings work>
                <Export work name="cost.xlsx">
                    <Button on_click=move || work.download(Download::Rows, "cost.csv")>
                        "Download the months as CSV"
                    </Button>
                </Export>
            </JobFindings>
        }
    };
    view! {
        <ToolLayout result>
            <Card title="A year of bills">
                <FileBox file label="Choose a file" hint=TABLE_FORMATS starts_job=true />
            </Card>
            <Card title="The year ahead">
                <div class="pair">
                    <SettingBox work settings input=&YEAR />
                    <SettingBox work settings input=&YEARS_AHEAD numeric=true />
                    <SettingBox work settings input=&SITE_GROWTH />
                    <SettingBox work settings input=&GAS_GROWTH />
                </div>
                <OwnRatesHint />
                <Folded summary="Defaults for missing columns"><RowDefaults work has_rates=true /></Folded>
            </Card>
        </ToolLayout>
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
