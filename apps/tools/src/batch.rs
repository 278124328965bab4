//! The pages that price a file and audit an invoice.

use leptos::prelude::*;

use crate::defaults::{RowDefaults, SettingBox};
use crate::file::{FileBox, FileSlot};
use crate::rows::{Filters, RowsCard};
use crate::work::{JobFindings, Work};
use gas_tariff::files::job::{AuditSettings, Download, Job};
use gas_tariff::files::output::{ResultColumn, RowStatus};
use gas_tariff::files::price::PRICE_TEMPLATE;
use gas_tariff::files::store::Filter;
use gas_tariff::subject::{Purpose, Setting};
use gas_tariff_web::browser::download;
use gas_tariff_web::kit::{Alternative, Binding, Button, Card, Folded};

const FORMATS: &str = "CSV, TSV, a zip of one, or a workbook. It never leaves this device.";
/// A year of monthly invoices: the time for which a charge can be claimed.
const MOST_EARLIER: usize = 12;

const PRICE_FILTERS: Filters = &[
    Alternative::new(None, "", "All rows"),
    Alternative::new(Some(Filter::Has(ResultColumn::Error)), "error", "Rows with an error"),
    Alternative::new(Some(Filter::Has(ResultColumn::Note)), "note", "Rows with a note"),
    Alternative::new(Some(Filter::Has(ResultColumn::IncGst)), "priced", "Priced rows"),
];
const AUDIT_FILTERS: Filters = &[
    Alternative::new(None, "", "All rows"),
    Alternative::new(Some(Filter::Status(RowStatus::Differs)), "differs", "Rows that differ"),
    Alternative::new(Some(Filter::Status(RowStatus::NotChecked)), "not-checked", "Rows not checked"),
    Alternative::new(Some(Filter::Status(RowStatus::Agrees)), "agrees", "Rows that agree"),
    Alternative::new(Some(Filter::Status(RowStatus::Netted)), "netted", "Rows netted off"),
];

#[component]
pub fn PricePage(work: Work) -> impl IntoView {
    let file = FileSlot::new("usage", Purpose::Usage);
    work.keep_running(|| Job::Price, vec![file]);
    let template = || download("gas-tariff-template.csv", PRICE_TEMPLATE);
    view! {
        <div class="stack">
            <div class="cards">
                <Card title="The file">
                    <FileBox file label="Choose a file" hint=FORMATS />
                    <div class="actions"><Button on_click=template>"Download a template"</Button></div>
                </Card>
                <Card title="For rows that leave it out"><RowDefaults work /></Card>
            </div>
            <JobFindings work>
                <RowsCard work filters=PRICE_FILTERS>
                    <Button primary=true on_click=move || work.download(Download::Rows, "priced.csv")>
                        "Download the priced rows"
                    </Button>
                </RowsCard>
            </JobFindings>
        </div>
    }
}

#[component]
pub fn AuditPage(work: Work) -> impl IntoView {
    let invoice = FileSlot::new("invoice", Purpose::Invoice);
    let sites = FileSlot::new("sites", Purpose::Sites);
    let reads = FileSlot::new("reads", Purpose::Usage);
    let earlier = std::array::from_fn(|at| FileSlot::new(format!("earlier-{}", at + 1), Purpose::Invoice));
    let settings = RwSignal::default();
    work.keep_running(
        move || Job::Audit(settings.get()),
        [&[sites, reads], &earlier[..], &[invoice]].concat(),
    );
    view! {
        <div class="stack">
            <div class="cards">
                <Card title="The invoice">
                    <FileBox file=invoice label="Choose an invoice" hint=FORMATS />
                    <Evidence sites reads earlier />
                </Card>
                <Card title="Settings"><RowDefaults work /><AuditBoxes work settings /></Card>
            </div>
            <JobFindings work>
                <RowsCard work filters=AUDIT_FILTERS>
                    <Button primary=true on_click=move || work.download(Download::Disputes, "dispute.csv")>
                        "Download the dispute file"
                    </Button>
                    <Button on_click=move || work.download(Download::Rows, "audit.csv")>
                        "Download every row"
                    </Button>
                </RowsCard>
            </JobFindings>
        </div>
    }
}

#[component]
fn Evidence(sites: FileSlot, reads: FileSlot, earlier: [FileSlot; MOST_EARLIER]) -> impl IntoView {
    let earlier_box = move |at: usize| {
        view! {
            <Show when=move || at == 0 || earlier[at - 1..].iter().any(|slot| slot.is_filled())>
                <FileBox file=earlier[at] label=format!("Choose earlier invoice {}", at + 1)
                    hint="Oldest first. It shows what is cancelled or billed again." />
            </Show>
        }
    };
    view! {
        <h3>"Check it against your own records"</h3>
        <p class="hint">
            "An invoice does not prove its own tariff, zone, MDQ or gas. Each of these is optional."
        </p>
        <div>
            <Folded summary="Your site list">
                <FileBox file=sites label="Choose a site list"
                    hint="MIRN, tariff, zone, MDQ, MHQ, effective dates, negotiated." />
            </Folded>
            <Folded summary="Your own meter reads">
                <FileBox file=reads label="Choose meter reads" hint="MIRN, dates and gas." />
            </Folded>
            <Folded summary="Earlier invoices">
                <div class="stack">{(0..MOST_EARLIER).map(earlier_box).collect_view()}</div>
            </Folded>
        </div>
    }
}

#[component]
fn AuditBoxes(work: Work, settings: RwSignal<AuditSettings>) -> impl IntoView {
    view! {
        <SettingBox work setting=Setting::Tolerance label="Tolerance for each row ($)" numeric=true
            hint="Blank allows what rounding each charge to the cent can explain."
            value=Binding::field(settings, |all| &mut all.tolerance) />
        <Folded summary="Deadlines and interest">
            <div class="pair">
                <SettingBox work setting=Setting::InvoiceDate label="Invoice date" hint="Day/month/year"
                    value=Binding::field(settings, |all| &mut all.invoice_date) />
                <SettingBox work setting=Setting::Received label="Received on"
                    value=Binding::field(settings, |all| &mut all.received) />
                <SettingBox work setting=Setting::Paid label="Paid on" hint="For late interest"
                    value=Binding::field(settings, |all| &mut all.paid) />
                <SettingBox work setting=Setting::InterestRate label="Overdraft reference rate (%)"
                    hint="One rate, or 2011-11:10.5, 2011-12:10.25"
                    value=Binding::field(settings, |all| &mut all.interest_rate) />
            </div>
        </Folded>
    }
}
