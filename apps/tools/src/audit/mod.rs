//! The page that audits an invoice.

mod files;
mod outcome;

use leptos::prelude::*;

use crate::defaults::{RowDefaults, SettingBox, SettingDate};
use crate::file::FileBox;
use crate::findings::{Bench, Invitation, JobFindings};
use crate::handover::Handover;
use crate::kept::keep;
use crate::rows::{Filters, RowsCard};
use crate::slot::{FileSlot, Source};
use crate::work::Work;
pub use files::Shelf;
use files::{keep_site_list, sort_into};
use gas_tariff::files::job::{AuditSettings, Job};
use gas_tariff::files::output::RowStatus;
use gas_tariff::files::store::Filter;
use gas_tariff::subject::{Purpose, Setting};
use gas_tariff_app_web::kit::{Alternative, Binding, Card, Folded, Tick, Warnings, When};
use outcome::{Downloads, Recording, RegisterPanel};

const FORMATS: &str = "CSV, aseXML, zips or workbooks. Reads and a site list can come with them: each file \
    is recognised, and none leaves this device.";
/// A year of monthly invoices: the time for which a charge can be claimed.
const MOST_EARLIER: usize = 12;

const SAMPLE_INVOICE: &str = include_str!("../../../../tariffs/examples/invoice.csv");
const AUDIT_GIVES: &[&str] = &[
    "How much the invoice overcharges, and why.",
    "The dispute file and the payment advice, in the market's layouts.",
    "The days by which to dispute it and to pay it.",
    "A register that follows each overcharge until it is recovered.",
];

const AUDIT_FILTERS: Filters = &[
    Alternative::new(Some(Filter::Exception), "exceptions", "Exceptions"),
    Alternative::new(None, "", "All rows"),
    Alternative::new(Some(Filter::Status(RowStatus::Differs)), "differs", "Rows that differ"),
    Alternative::new(Some(Filter::Status(RowStatus::NotChecked)), "not-checked", "Rows not checked"),
    Alternative::new(Some(Filter::Status(RowStatus::Agrees)), "agrees", "Rows that agree"),
    Alternative::new(Some(Filter::Status(RowStatus::Netted)), "netted", "Rows netted off"),
];

#[component]
pub fn AuditPage(work: Work, shelf: Option<Shelf>) -> impl IntoView {
    let invoice = FileSlot::remembered("invoice", Purpose::Invoice);
    let sites = FileSlot::remembered("sites", Purpose::Sites);
    let reads = FileSlot::remembered("reads", Purpose::Usage);
    let earlier = std::array::from_fn(|at| FileSlot::kept(format!("earlier-{}", at + 1), Purpose::Invoice));
    let settings = keep("settings", RwSignal::new(AuditSettings::default()));
    let (recording, left_out) = (Recording::of(work), RwSignal::new(Vec::new()));
    let sort = move |files| sort_into([invoice, reads, sites], work, files, left_out);
    shelf.into_iter().for_each(|shelf| keep_site_list(shelf, sites));
    // One invoice's dates would give the next the wrong deadlines.
    Effect::watch(
        move || invoice.name(),
        move |name, before, _| {
            if before.is_some_and(|before| !before.is_empty() && before != name) {
                let all = &mut *settings.write();
                let dates = [&mut all.invoice_date, &mut all.received, &mut all.paid, &mut all.repaid];
                dates.into_iter().for_each(String::clear);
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
                <RegisterPanel recording />
                <RowsCard work filters=AUDIT_FILTERS><Downloads recording /></RowsCard>
                <Handover work name="audit.xlsx" />
            </JobFindings>
        }
    };
    view! {
        <Bench result>
            <Card title="The invoice">
                <FileBox file=invoice label="Choose an invoice" hint=FORMATS starts_job=true
                    several=true sort />
                <div role="status">{move || view! { <Warnings items=left_out.get() /> }}</div>
                <Evidence invoice sites reads earlier settings />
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
    settings: RwSignal<AuditSettings>,
) -> impl IntoView {
    let has_invoice = move || invoice.is_filled();
    let is_used = |slot: &FileSlot| slot.is_filled() || slot.awaits_file();
    let has = move |slot| ArcSignal::from(ArcMemo::new(move |_| is_used(&slot)));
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
            <Folded summary="Your site list" open=has(sites)>
                <FileBox file=sites label="Choose a site list" starts_job=has_invoice
                    hint="MIRN, tariff, zone, MDQ, MHQ, effective dates, negotiated. This browser keeps \
                        it." />
                <Tick id="all-sites" label="It has all our sites, so dispute a charge for any other"
                    value=Binding::field(settings, |all| &mut all.all_sites) />
            </Folded>
            <Folded summary="Your own meter reads" open=has(reads)>
                <FileBox file=reads label="Choose meter reads" several=true starts_job=has_invoice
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
                <SettingDate work setting=Setting::Repaid label="Overcharges repaid on"
                    hint="For their interest"
                    value=Binding::field(settings, |all| &mut all.repaid) />
                <SettingBox work setting=Setting::InterestRate label="Overdraft reference rate (%)"
                    hint="One rate, or 2011-11:10.5, 2011-12:10.25"
                    value=Binding::field(settings, |all| &mut all.interest_rate) />
            </div>
        </Folded>
    }
}
