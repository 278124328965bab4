//! The pages that price a file and audit an invoice.

use leptos::prelude::*;

use crate::defaults::{RowDefaults, SettingBox, SettingDate};
use crate::file::FileBox;
use crate::findings::{Bench, Invitation, JobFindings};
use crate::kept::keep;
use crate::rows::{Filters, RowsCard};
use crate::slot::{FileSlot, Source};
use crate::work::Work;
use gas_tariff::files::job::{AuditSettings, Download, Job};
use gas_tariff::files::output::{ResultColumn, RowStatus};
use gas_tariff::files::price::PRICE_TEMPLATE;
use gas_tariff::files::store::Filter;
use gas_tariff::subject::{Purpose, Setting};
use gas_tariff_web::browser::download;
use gas_tariff_web::kit::{Alternative, Binding, Button, Card, Folded, PrintButton, When};

const FORMATS: &str = "CSV, TSV, a zip of one, or a workbook. It never leaves this device.";
/// A year of monthly invoices: the time for which a charge can be claimed.
const MOST_EARLIER: usize = 12;

const SAMPLE_BILLS: &str = include_str!("../../../tariffs/examples/bills.csv");
const SAMPLE_INVOICE: &str = include_str!("../../../tariffs/examples/invoice.csv");
const PRICE_GIVES: &[&str] = &[
    "The network charges of the whole file, by tariff, zone and month.",
    "Every row priced, with its working, to download.",
    "Any rows that repeat, overlap or are missing.",
];
const AUDIT_GIVES: &[&str] = &[
    "How much the invoice overcharges, and why.",
    "The dispute file, in the market's layout.",
    "The days by which to dispute it and to pay it.",
];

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
    let file = FileSlot::kept("usage", Purpose::Usage);
    work.keep_running(|| Job::Price, vec![file]);
    let template = || download("gas-tariff-template.csv", PRICE_TEMPLATE);
    let try_sample = move || {
        file.take_text(Source::Sample {
            name: "Sample: five made-up sites".into(),
            text: SAMPLE_BILLS.into(),
        });
    };
    let result = move || {
        view! {
            <Invitation work gives=PRICE_GIVES sample="Try a sample file" try_sample />
            <JobFindings work>
                <RowsCard work filters=PRICE_FILTERS>
                    <Button primary=true on_click=move || work.download(Download::Rows, "priced.csv")>
                        "Download the priced rows"
                    </Button>
                    <PrintButton />
                </RowsCard>
            </JobFindings>
        }
    };
    view! {
        <Bench result>
            <Card title="The file">
                <FileBox file label="Choose a file" hint=FORMATS starts_job=true />
                <div class="actions"><Button quiet=true on_click=template>"Download a template"</Button></div>
            </Card>
            <Card title="For rows that leave it out"><RowDefaults work /></Card>
        </Bench>
    }
}

#[component]
pub fn AuditPage(work: Work) -> impl IntoView {
    let invoice = FileSlot::kept("invoice", Purpose::Invoice);
    let sites = FileSlot::kept("sites", Purpose::Sites);
    let reads = FileSlot::kept("reads", Purpose::Usage);
    let earlier = std::array::from_fn(|at| FileSlot::kept(format!("earlier-{}", at + 1), Purpose::Invoice));
    let settings = keep("settings", RwSignal::new(AuditSettings::default()));
    // One invoice's dates would give the next the wrong deadlines.
    Effect::watch(
        move || invoice.name(),
        move |name, before, _| {
            if before.is_some_and(|before| !before.is_empty() && before != name) {
                let all = &mut *settings.write();
                [&mut all.invoice_date, &mut all.received, &mut all.paid].into_iter().for_each(String::clear);
            }
        },
        false,
    );
    work.keep_running(
        move || Job::Audit(settings.get()),
        [&[sites, reads], &earlier[..], &[invoice]].concat(),
    );
    let try_sample = move || {
        invoice.take_text(Source::Sample {
            name: "Sample: a made-up invoice".into(),
            text: SAMPLE_INVOICE.into(),
        });
    };
    let result = move || {
        view! {
            <Invitation work gives=AUDIT_GIVES sample="Try a sample invoice" try_sample />
            <JobFindings work>
                <RowsCard work filters=AUDIT_FILTERS>
                    <Button primary=true on_click=move || work.download(Download::Disputes, "dispute.csv")>
                        "Download the dispute file"
                    </Button>
                    <Button on_click=move || work.download(Download::Rows, "audit.csv")>
                        "Download every row"
                    </Button>
                    <PrintButton />
                </RowsCard>
            </JobFindings>
        }
    };
    view! {
        <Bench result>
            <Card title="The invoice">
                <FileBox file=invoice label="Choose an invoice" hint=FORMATS starts_job=true />
                <Evidence invoice sites reads earlier />
            </Card>
            <Card title="Settings"><RowDefaults work /><AuditBoxes work settings /></Card>
        </Bench>
    }
}

#[component]
fn Evidence(
    invoice: FileSlot,
    sites: FileSlot,
    reads: FileSlot,
    earlier: [FileSlot; MOST_EARLIER],
) -> impl IntoView {
    let has_invoice = move || invoice.is_filled();
    let is_used = |slot: &FileSlot| slot.is_filled() || slot.awaits_file();
    let earlier_box = move |at: usize| {
        view! {
            <When is=move || at == 0 || earlier[at - 1..].iter().any(is_used)>
                <FileBox file=earlier[at] label=format!("Choose earlier invoice {}", at + 1)
                    starts_job=has_invoice
                    hint="Oldest first. It shows what is cancelled or billed again." />
            </When>
        }
    };
    view! {
        <h3>"Check it against your own records"</h3>
        <p class="hint">
            "An invoice does not prove its own tariff, zone, MDQ or gas. Each of these is optional."
        </p>
        <div>
            <Folded summary="Your site list" open=is_used(&sites)>
                <FileBox file=sites label="Choose a site list" starts_job=has_invoice
                    hint="MIRN, tariff, zone, MDQ, MHQ, effective dates, negotiated." />
            </Folded>
            <Folded summary="Your own meter reads" open=is_used(&reads)>
                <FileBox file=reads label="Choose meter reads" starts_job=has_invoice
                    hint="MIRN, dates and gas." />
            </Folded>
            <Folded summary="Earlier invoices" open=earlier.iter().any(is_used)>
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
            <div class="pair dates">
                <SettingDate work setting=Setting::InvoiceDate label="Invoice date"
                    value=Binding::field(settings, |all| &mut all.invoice_date) />
                <SettingDate work setting=Setting::Received label="Received on"
                    value=Binding::field(settings, |all| &mut all.received) />
                <SettingDate work setting=Setting::Paid label="Paid on" hint="For late interest"
                    value=Binding::field(settings, |all| &mut all.paid) />
                <SettingBox work setting=Setting::InterestRate label="Overdraft reference rate (%)"
                    hint="One rate, or 2011-11:10.5, 2011-12:10.25"
                    value=Binding::field(settings, |all| &mut all.interest_rate) />
            </div>
        </Folded>
    }
}
