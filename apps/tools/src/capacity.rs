//! The page for a demand site's meter data.

use leptos::prelude::*;

use crate::defaults::{DefaultBox, DefaultMenu, RatesBoxes, SettingBox, SettingDate};
use crate::file::FileBox;
use crate::findings::{Bench, Invitation, JobFindings};
use crate::handover::Handover;
use crate::kept::keep;
use crate::slot::{FileSlot, Source};
use crate::work::Work;
use gas_tariff::capacity::{SAMPLE_REQUEST, sample_year};
use gas_tariff::csv_text::CsvText;
use gas_tariff::files::job::{CapacitySettings, Download, Job};
use gas_tariff::form::Form;
use gas_tariff::request::{Field, Fields, Link};
use gas_tariff::subject::{Purpose, Setting};
use gas_tariff::tariff::ChargedOn;
use gas_tariff_app_web::browser::download;
use gas_tariff_app_web::kit::{Binding, Button, Card, Folded, Menu, MenuItem, Tick, When};

const FORMATS: &str =
    "Hourly or daily interval data, or monthly reads, for one site or many. It never leaves this device.";

const GIVES: &[&str] = &[
    "The MDQ that would have cost least, and what it would have saved.",
    "Each overrun and its cost, and each month's bill.",
    "What a lower MHQ, some headroom or the other class would cost.",
    "For many sites in one file, one table of them all.",
];
const SITE: [Field; 4] = [Field::Network, Field::Zone, Field::Mdq, Field::Mhq];

/// Takes the sample year and the site that goes with it. The user's own site waits in `own_site`.
fn try_sample(work: Work, file: FileSlot, own_site: RwSignal<Option<Fields>>) {
    let sample = Link::parse(SAMPLE_REQUEST).expect("the sample is a link").fields;
    let year = sample.read().and_then(|request| request.period()).expect("the sample has a period");
    own_site.set(Some(work.defaults.get_untracked()));
    work.defaults.set(site_of(&sample));
    file.take_text(Source::Sample {
        name: "Sample: a made-up factory's year".into(),
        text: sample_year(year),
    });
}

fn site_of(request: &Fields) -> Fields {
    let mut site = Fields::default();
    for field in SITE {
        site.set(field, request.get(field));
    }
    site
}

/// Once the sample goes, each of its figures that has not been changed gives way to the user's own.
fn put_back(work: Work, own: &Fields) {
    let sample = site_of(&Link::parse(SAMPLE_REQUEST).expect("the sample is a link").fields);
    let mut fields = work.defaults.write();
    for &field in Field::ALL {
        if fields.get(field) == sample.get(field) {
            fields.set(field, own.get(field));
        }
    }
}

/// The site of the visitor's last calculation, if that was of a real demand site.
fn visitors_site(work: Work, figures: &str) -> Option<Fields> {
    let rates = work.rates();
    let (form, link) = Form::from_fragment(&rates, figures).ok()?;
    let is_real = form.invented(&rates.listing).is_empty() && form.charges_on(&rates.listing, ChargedOn::Mdq);
    is_real.then(|| site_of(&link.fields))
}

#[component]
pub fn CapacityPage(work: Work, figures: String) -> impl IntoView {
    let file = FileSlot::kept("intervals", Purpose::Intervals);
    let list = FileSlot::kept("sites", Purpose::Sites);
    let settings = keep("settings", RwSignal::new(CapacitySettings::default()));
    let own_site = keep("set-aside", RwSignal::new(None));
    // A site from the calculator is taken once, so that what is then changed here stays.
    let taken = keep("taken", RwSignal::new(None));
    if let Some(site) = untrack(|| visitors_site(work, &figures))
        && taken.read_untracked().as_ref() != Some(&site)
    {
        taken.set(Some(site.clone()));
        if untrack(|| file.is_sample()) {
            file.take_text(Source::Nothing);
            own_site.set(None);
        }
        work.defaults.set(site);
    }
    Effect::new(move || {
        if !file.is_sample()
            && let Some(own) = own_site.get_untracked()
        {
            own_site.set(None);
            put_back(work, &own);
        }
    });
    // The sites stay listed while one of them is being worked out, and a new file starts with them all.
    let sites = RwSignal::new(Vec::<String>::new());
    let forget_sites = move || {
        sites.set(Vec::new());
        if !settings.read_untracked().only.is_empty() {
            settings.write().only.clear();
        }
    };
    forget_sites();
    Effect::watch(move || (file.source.track(), file.choices.track()), move |_, _, _| forget_sites(), false);
    Effect::new(move || {
        if let Some(findings) = work.findings.read().as_ref().filter(|all| all.problem.is_none()) {
            sites.set(findings.sites.clone());
        }
    });
    work.keep_running(move || Job::Capacity(settings.get()), vec![list, file]);
    let export = move || {
        if sites.read().len() > 1 && settings.read().only.is_empty() {
            work.download(Download::Rows, "capacity.csv");
        } else if let (Some(findings), Some(headline)) = (&*work.findings.read(), work.headline()) {
            let mut answer = CsvText::default();
            answer.text(&headline.to_string()).text(&headline.sentence).end_row();
            download(&headline.file_name("capacity.csv"), &(answer.finish() + &findings.document.to_csv()));
        }
    };
    let site_items = move || {
        let each =
            sites.get().into_iter().map(|site| MenuItem::new(&site, format!("The analysis of {site}")));
        Vec::from_iter([MenuItem::new("", "Every site, in one table")].into_iter().chain(each))
    };
    let has_list = ArcMemo::new(move |_| list.is_filled() || list.awaits_file());
    let result = move || {
        view! {
            <Invitation work gives=GIVES sample="Try a sample year"
                try_sample=move || try_sample(work, file, own_site) />
            <When is=move || { sites.read().len() > 1 }>
                <div class="no-print">
                    <Menu id="only" label="Show" items=site_items
                        value=Binding::field(settings, |all| &mut all.only) />
                </div>
            </When>
            <JobFindings work>
                <Handover work name="capacity.xlsx"><Button
                    on_click=export>"Download as CSV"</Button></Handover>
            </JobFindings>
        }
    };
    view! {
        <Bench result>
            <Card title="The meter data">
                <FileBox file label="Choose a file" hint=FORMATS starts_job=true />
                <Folded summary="Your site list" open=ArcSignal::from(has_list)>
                    <FileBox file=list label="Choose a site list" starts_job=move || file.is_filled()
                        hint="For many sites: MIRN or name, distributor, tariff, zone, MDQ and MHQ. \
                            It overrules the boxes below." />
                </Folded>
            </Card>
            <Card title="The site">
                <When is=move || list.is_filled()>
                    <p class="hint">"The site list comes first. These boxes fill in the rest."</p>
                </When>
                <SiteBoxes work settings />
                <Folded summary="Rates, MDQ setting and reductions"><RuleBoxes work settings /></Folded>
            </Card>
        </Bench>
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
            <DefaultMenu work field=Field::Network label="Distributor" blank="Choose…" />
            <DefaultMenu work field=Field::Zone label="Zone" blank="Choose…" />
            <DefaultBox work field=Field::Mdq label="MDQ at the start (GJ)" />
            <DefaultBox work field=Field::Mhq label="Agreed MHQ (GJ)" hint=mhq_hint />
            <SettingBox work setting=Setting::StartHour label="Gas day starts at (hour)" numeric=true
                hint="For data with clock times. Blank is the network's own."
                value=Binding::field(settings, |all| &mut all.start_hour) />
            <SettingBox work setting=Setting::Headroom label="Headroom above the peaks (%)" numeric=true
                hint="Blank is 10" value=Binding::field(settings, |all| &mut all.headroom) />
        </div>
    }
}

#[component]
fn RuleBoxes(work: Work, settings: RwSignal<CapacitySettings>) -> impl IntoView {
    view! {
        <div class="pair dates">
            <RatesBoxes work />
            <Tick id="agreed_mdq" label="The MDQ is agreed, and is not set afresh each 1 July"
                value=Binding::field(settings, |all| &mut all.agreed_mdq) />
            <SettingBox work setting=Setting::Seasonality label="Seasonality factor" numeric=true
                hint="Blank uses the arrangement's"
                value=Binding::field(settings, |all| &mut all.seasonality) />
            <SettingBox work setting=Setting::OperatingDays label="Days of operation a week" numeric=true
                hint="Blank is every day" value=Binding::field(settings, |all| &mut all.operating_days) />
            <SettingDate work setting=Setting::RequestDate label="Reduction requested on"
                hint="Blank is the day after the data"
                value=Binding::field(settings, |all| &mut all.request_date) />
            <SettingDate work setting=Setting::LastReduction label="MDQ last reduced on"
                value=Binding::field(settings, |all| &mut all.last_reduction) />
            <SettingDate work setting=Setting::LastRefusal label="Refused request lodged on"
                value=Binding::field(settings, |all| &mut all.last_refusal) />
        </div>
    }
}
