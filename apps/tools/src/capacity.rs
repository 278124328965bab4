//! The page for a demand site's meter data.

use gas_tariff_app_web::browser::download;
use gas_tariff_app_web::kit::{Button, Card, Folded, Menu, MenuItem, When};
use gas_tariff_capacity::sample_year;
use gas_tariff_data::examples::DEMAND_SITE;
use gas_tariff_forms::Form;
use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::ChargedOn;
use gas_tariff_pricing::request::{Fields, Link};
use gas_tariff_tools::Values;
use gas_tariff_tools::capacity::{
    ACCEPT_GAPS, AGREED_MDQ, FILE, HEADROOM, LAST_REDUCTION, LAST_REFUSAL, NAME, ONLY, OPERATING_DAYS,
    REQUEST_DATE, SEASONALITY, SITES, START_HOUR,
};
use gas_tariff_tools::worker::Download;
use leptos::prelude::*;

use crate::defaults::{DefaultBox, DefaultMenu, RatesBoxes};
use crate::export::Export;
use crate::file::FileBox;
use crate::file_field::{FileField, Source};
use crate::findings::{EmptyState, JobFindings, ToolLayout};
use crate::inputs::{SettingBox, persistent_settings, text_of};
use crate::persist::persist;
use crate::work::Work;

const FORMATS: &str = "Use hourly or daily interval data, or monthly reads, for one site or many. Your file \
    stays on this device.";

const RESULTS: &[&str] = &[
    "The MDQ that would have cost least, and what it would have saved.",
    "Each overrun and its cost, and each month's bill.",
    "What a lower MHQ, some headroom or the other class would cost.",
    "A summary table, if your file has several sites.",
];
const SITE: [Field; 4] = [Field::Network, Field::Zone, Field::Mdq, Field::Mhq];

/// Takes the sample year and the site that goes with it. The user's own site is set aside in `own_site`.
fn try_sample(work: Work, file: FileField, own_site: RwSignal<Option<Fields>>) {
    let sample = Link::parse(DEMAND_SITE).expect("the sample is a link").fields;
    let year = sample.read().and_then(|request| request.period()).expect("the sample has a period");
    own_site.set(Some(work.defaults.get_untracked()));
    work.defaults.set(site_of(&sample));
    file.take_sample("Sample year for a factory", &sample_year(year));
}

fn site_of(request: &Fields) -> Fields {
    let mut site = Fields::default();
    for field in SITE {
        site.set(field, request.get(field));
    }
    site
}

/// When the sample is removed, restores the user's own figures, except those edited in the meantime.
fn restore_own_site(work: Work, own: &Fields) {
    let sample = site_of(&Link::parse(DEMAND_SITE).expect("the sample is a link").fields);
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
    let is_real =
        form.example_fields(&rates.listing).is_empty() && form.charges_on(&rates.listing, ChargedOn::Mdq);
    is_real.then(|| site_of(&link.fields))
}

#[component]
pub fn CapacityPage(work: Work, figures: String) -> impl IntoView {
    let file = FileField::persistent("intervals", &FILE);
    let list = FileField::persistent("sites", &SITES);
    let settings = persistent_settings();
    let own_site = persist("set-aside", RwSignal::new(None));
    // A site from the calculator is taken once, so that what is then changed here stays.
    let taken = persist("taken", RwSignal::new(None));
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
            restore_own_site(work, &own);
        }
    });
    // The sites stay listed while one of them is being worked out, and a new file starts with them all.
    let sites = RwSignal::new(Vec::<String>::new());
    let forget_sites = move || {
        sites.set(Vec::new());
        if settings.read_untracked().has(ONLY.name) {
            settings.write().set(ONLY.name, "");
        }
    };
    forget_sites();
    Effect::watch(move || (file.source.track(), file.choices.track()), move |_, _, _| forget_sites(), false);
    // Gaps are accepted for one file, and not for the next.
    let forget_gaps = move || {
        if settings.read_untracked().has(ACCEPT_GAPS.name) {
            settings.write().set(ACCEPT_GAPS.name, "");
        }
    };
    Effect::watch(move || file.source.track(), move |_, _, _| forget_gaps(), false);
    Effect::new(move || {
        if let Some(findings) = work.findings.read().as_ref().filter(|all| all.error.is_none()) {
            sites.set(findings.sites.clone());
        }
    });
    work.keep_running(NAME, move || settings.get(), vec![list, file]);
    let export = move || {
        if sites.read().len() > 1 && !settings.read().has(ONLY.name) {
            work.download(Download::Rows, "capacity.csv");
        } else if let (Some(findings), Some(headline)) = (&*work.findings.read(), work.headline()) {
            let csv = findings.document.clone().led_by_answer().to_csv();
            download(&headline.file_name("capacity.csv"), &csv);
        }
    };
    let site_items = move || {
        let each = sites.get().into_iter().map(|site| MenuItem::new(&site, format!("Details for {site}")));
        Vec::from_iter([MenuItem::new("", "Summary of all sites")].into_iter().chain(each))
    };
    let has_list = ArcMemo::new(move |_| list.is_chosen());
    let result = move || {
        view! {
            <EmptyState work results=RESULTS sample="Try a sample year"
                try_sample=move || try_sample(work, file, own_site) />
            <When is=move || { sites.read().len() > 1 }>
                <div class="no-print">
                    <Menu id=ONLY.name label=ONLY.label items=site_items value=text_of(settings, &ONLY) />
                </div>
            </When>
            <JobFindings work>
                <Export work name="capacity.xlsx"><Button on_click=export>"Download as CSV"</Button></Export>
            </JobFindings>
        }
    };
    view! {
        <ToolLayout result>
            <Card title="The meter data">
                <FileBox file label="Choose a file" hint=FORMATS starts_job=true />
                <SettingBox work settings input=&ACCEPT_GAPS />
                <Folded summary="Your site list" open=ArcSignal::from(has_list)>
                    <FileBox file=list label="Choose a site list" starts_job=move || file.is_filled()
                        hint="Use a list if you have several sites. Columns: MIRN or name, distributor, \
                            tariff, zone, MDQ and MHQ. The list overrides the settings below." />
                </Folded>
            </Card>
            <Card title="The site">
                <When is=move || list.is_filled()>
                    <p class="hint">"These settings apply only where the site list has no value."</p>
                </When>
                <SiteBoxes work settings />
                <Folded summary="Rates, MDQ setting and reductions"><RuleBoxes work settings /></Folded>
            </Card>
        </ToolLayout>
    }
}

#[component]
fn SiteBoxes(work: Work, settings: RwSignal<Values>) -> impl IntoView {
    let mhq_hint = move || {
        let rates = work.rates();
        let chosen = rates.listing.iter().filter(|one| one.id == work.defaults.read().get(Field::Network));
        let mut charges = chosen.flat_map(|network| &network.tariffs).flat_map(|tariff| &tariff.charged_on);
        if charges.any(|&on| on == ChargedOn::Mhq) {
            ""
        } else {
            "Optional. Hours above the MHQ are flagged."
        }
    };
    view! {
        <div class="pair">
            <DefaultMenu work field=Field::Network label="Distributor" blank="Choose…" />
            <DefaultMenu work field=Field::Zone label="Zone" blank="Choose…" />
            <DefaultBox work field=Field::Mdq label="MDQ at the start (GJ)" />
            <DefaultBox work field=Field::Mhq label="Agreed MHQ (GJ)" hint=mhq_hint />
            <SettingBox work settings input=&START_HOUR numeric=true />
            <SettingBox work settings input=&HEADROOM numeric=true />
        </div>
    }
}

#[component]
fn RuleBoxes(work: Work, settings: RwSignal<Values>) -> impl IntoView {
    view! {
        <div class="pair dates">
            <RatesBoxes work />
            <SettingBox work settings input=&AGREED_MDQ />
            <SettingBox work settings input=&SEASONALITY numeric=true />
            <SettingBox work settings input=&OPERATING_DAYS numeric=true />
            <SettingBox work settings input=&REQUEST_DATE />
            <SettingBox work settings input=&LAST_REDUCTION />
            <SettingBox work settings input=&LAST_REFUSAL />
        </div>
    }
}
