//! The page for a demand site's meter data.

use leptos::prelude::*;

use crate::defaults::{DefaultBox, DefaultMenu, RatesBoxes, SettingBox};
use crate::file::{FileBox, FileSlot};
use crate::work::{JobFindings, Work};
use gas_tariff::capacity::{SAMPLE_REQUEST, sample_year};
use gas_tariff::files::job::{CapacitySettings, Job};
use gas_tariff::request::{Field, Fields, Link};
use gas_tariff::subject::{Purpose, Setting};
use gas_tariff::tariff::ChargedOn;
use gas_tariff_web::browser::download;
use gas_tariff_web::kit::{Binding, Button, Card, Folded, Tick};

const FORMATS: &str =
    "Hourly or daily interval data, or monthly reads, for one site. It never leaves this device.";

/// Takes the sample year and, unless the user has described a site, the site that goes with it.
fn try_sample(work: Work, file: FileSlot) {
    let sample = Link::parse(SAMPLE_REQUEST).expect("the sample is a link").fields;
    let year = sample.read().and_then(|request| request.period()).expect("the sample has a period");
    if !work.defaults.read_untracked().has(Field::Mdq) {
        let mut site = Fields::default();
        for field in [Field::Network, Field::Zone, Field::Mdq, Field::Mhq] {
            site.set(field, sample.get(field));
        }
        work.defaults.set(site);
    }
    file.take_text("Sample year (an invented factory)", &sample_year(year));
}

#[component]
pub fn CapacityPage(work: Work) -> impl IntoView {
    let file = FileSlot::new("intervals", Purpose::Intervals);
    let settings = RwSignal::new(CapacitySettings::default());
    work.keep_running(move || Job::Capacity(settings.get()), vec![file]);
    let export = move || {
        if let Some(findings) = &*work.findings.read_untracked() {
            download("capacity.csv", &findings.document.to_csv());
        }
    };
    view! {
        <div class="stack">
            <div class="cards">
                <Card title="The meter data">
                    <FileBox file label="Choose a file" hint=FORMATS />
                    <div class="actions">
                        <Button on_click=move || try_sample(work, file)>"Try a sample year"</Button>
                    </div>
                </Card>
                <Card title="The site">
                    <SiteBoxes work settings />
                    <Folded summary="Rates, MDQ setting and reductions"><RuleBoxes work settings /></Folded>
                </Card>
            </div>
            <JobFindings work />
            <Show when=move || work.is_done()>
                <div class="actions"><Button primary=true on_click=export>"Download as CSV"</Button></div>
            </Show>
        </div>
    }
}

#[component]
fn SiteBoxes(work: Work, settings: RwSignal<CapacitySettings>) -> impl IntoView {
    let mhq_hint = move || {
        let rates = work.rates();
        let chosen = rates.listing.iter().filter(|one| one.id == work.defaults.read().get(Field::Network));
        let mut charges = chosen.flat_map(|network| &network.tariffs).flat_map(|tariff| &tariff.charged_on);
        if charges.any(|&on| on == ChargedOn::Mhq) { "" } else { "Optional: flags the hours above it" }
    };
    view! {
        <div class="pair">
            <DefaultMenu work field=Field::Network label="Network" blank="Choose…" />
            <DefaultMenu work field=Field::Zone label="Zone" blank="Choose…" />
            <DefaultBox work field=Field::Mdq label="MDQ at the start (GJ)" />
            <DefaultBox work field=Field::Mhq label="Agreed MHQ (GJ)" hint=mhq_hint />
            <SettingBox work setting=Setting::StartHour label="Gas day starts at (hour)" numeric=true
                hint="For data with clock times. Blank is the network's own."
                value=Binding::field(settings, |all| &mut all.start_hour) />
        </div>
    }
}

#[component]
fn RuleBoxes(work: Work, settings: RwSignal<CapacitySettings>) -> impl IntoView {
    view! {
        <div class="pair">
            <RatesBoxes work />
            <Tick id="agreed_mdq" label="The MDQ is agreed, and is not set afresh each 1 July"
                value=Binding::field(settings, |all| &mut all.agreed_mdq) />
            <SettingBox work setting=Setting::Seasonality label="Seasonality factor" numeric=true
                hint="Blank uses the arrangement's"
                value=Binding::field(settings, |all| &mut all.seasonality) />
            <SettingBox work setting=Setting::OperatingDays label="Days of operation a week" numeric=true
                hint="Blank is every day" value=Binding::field(settings, |all| &mut all.operating_days) />
            <SettingBox work setting=Setting::RequestDate label="Reduction requested on"
                hint="Blank is the day after the data"
                value=Binding::field(settings, |all| &mut all.request_date) />
            <SettingBox work setting=Setting::LastReduction label="MDQ last reduced on"
                value=Binding::field(settings, |all| &mut all.last_reduction) />
            <SettingBox work setting=Setting::LastRefusal label="Refused request lodged on"
                value=Binding::field(settings, |all| &mut all.last_refusal) />
        </div>
    }
}
