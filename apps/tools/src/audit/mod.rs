//! The page that audits an invoice.

mod files;
mod outcome;

use files::{keep_site_list, on_new_invoice, sort_into};
use gas_tariff_app_web::kit::{Alternative, Card, Folded, Warnings, When};
use gas_tariff_bills::output::RowStatus;
use gas_tariff_bills::store::Filter;
use gas_tariff_data::examples;
use gas_tariff_pricing::diagnostics::{Warning, WarningKind};
use gas_tariff_tools::Values;
use gas_tariff_tools::audit::{
    ADVICE_IF_COMPLETE, ALL_SITES, EARLIER, INTEREST_RATE, INVOICE, INVOICE_DATE, LEFT_OUT, NAME, PAID,
    READS, RECEIVED, REPAID, SITES, TOLERANCE,
};
use leptos::prelude::*;
use outcome::{Downloads, Recording, RegisterPanel};

use crate::defaults::RowDefaults;
use crate::export::Export;
use crate::file::FileBox;
use crate::file_field::FileField;
use crate::findings::{EmptyState, JobFindings, ToolLayout};
use crate::inputs::{SettingBox, persistent_settings};
use crate::rows::{Filters, RowsCard};
use crate::work::Work;

const FORMATS: &str = "Use CSV, aseXML, zip or workbook files. You can add meter reads and a site list at \
    the same time. Your files stay on this device.";
/// A year of monthly invoices: the time for which a charge can be claimed.
const MOST_EARLIER: usize = 12;

const AUDIT_RESULTS: &[&str] = &[
    "How much the invoice overcharges, and why.",
    "The dispute file and the payment advice, in the market's layouts.",
    "The deadlines to dispute and to pay the invoice.",
    "A register that tracks each overcharge until it is recovered.",
];

const AUDIT_FILTERS: Filters = &[
    Alternative::new(Some(Filter::Exception), "exceptions", "Exceptions"),
    Alternative::new(None, "", "All rows"),
    Alternative::new(Some(Filter::Status(RowStatus::Differs)), "differs", "Rows that differ"),
    Alternative::new(Some(Filter::Status(RowStatus::NotChecked)), "not-checked", "Rows not checked"),
    Alternative::new(Some(Filter::Status(RowStatus::Agrees)), "agrees", "Rows that match"),
    Alternative::new(Some(Filter::Status(RowStatus::Netted)), "netted", "Rows netted off"),
];

#[component]
pub fn AuditPage(work: Work) -> impl IntoView {
    let invoice = FileField::shared_by_tabs("invoice", &INVOICE);
    let sites = FileField::shared_by_tabs("sites", &SITES);
    let reads = FileField::shared_by_tabs("reads", &READS);
    let earlier = std::array::from_fn(|at| FileField::persistent(format!("earlier-{}", at + 1), &EARLIER));
    let settings = persistent_settings();
    let (recording, left_out) = (Recording::of(work), RwSignal::new(Vec::<Warning>::new()));
    let sort = move |files| sort_into([invoice, reads, sites], work, files, left_out);
    keep_site_list(sites);
    // One invoice's dates would give the next the wrong deadlines.
    on_new_invoice(invoice, move || {
        let all = &mut *settings.write();
        [INVOICE_DATE, RECEIVED, PAID, REPAID].iter().for_each(|date| all.set(date.name, ""));
    });
    let values = move || {
        let mut values = settings.get();
        values.set(ADVICE_IF_COMPLETE.name, true);
        values.set(LEFT_OUT.name, left_out.read().iter().any(|one| one.kind == WarningKind::Incomplete));
        // The tick stays for the next site list, but has no effect until there is one.
        if !sites.is_filled() {
            values.set(ALL_SITES.name, false);
        }
        values
    };
    work.keep_running(NAME, values, [&[sites, reads], &earlier[..], &[invoice]].concat());
    let try_sample = move || invoice.take_sample("Sample invoice", examples::INVOICE);
    let result = move || {
        view! {
            <EmptyState work results=AUDIT_RESULTS sample="Try a sample invoice" try_sample />
            <JobFindings work>
                <RegisterPanel recording />
                <RowsCard work filters=AUDIT_FILTERS><Downloads recording /></RowsCard>
                <Export work name="audit.xlsx" />
            </JobFindings>
        }
    };
    view! {
        <ToolLayout result>
            <Card title="The invoice">
                <FileBox file=invoice label="Choose an invoice" hint=FORMATS starts_job=true
                    several=true sort />
                <div role="status">{move || view! { <Warnings items=left_out.get() /> }}</div>
                <OwnRecords work invoice sites reads earlier settings />
            </Card>
            <Card title="Settings">
                <RowDefaults work />
                <SettingBox work settings input=&TOLERANCE numeric=true />
                <Folded summary="Deadlines and interest">
                    <div class="pair dates">
                        <SettingBox work settings input=&INVOICE_DATE />
                        <SettingBox work settings input=&RECEIVED />
                        <SettingBox work settings input=&PAID />
                        <SettingBox work settings input=&REPAID />
                        <SettingBox work settings input=&INTEREST_RATE />
                    </div>
                </Folded>
            </Card>
        </ToolLayout>
    }
}

#[component]
fn OwnRecords(
    work: Work,
    invoice: FileField,
    sites: FileField,
    reads: FileField,
    earlier: [FileField; MOST_EARLIER],
    settings: RwSignal<Values>,
) -> impl IntoView {
    let has_invoice = move || invoice.is_filled();
    let has = |field: FileField| ArcSignal::from(ArcMemo::new(move |_| field.is_chosen()));
    let earlier_box = move |at: usize| {
        view! {
            <When is=move || at == 0 || earlier[at - 1..].iter().any(|field| field.is_chosen())>
                <FileBox file=earlier[at] label=format!("Choose earlier invoice {}", at + 1)
                    starts_job=has_invoice
                    hint="Earlier invoices show which charges were cancelled or billed again. You do not \
                        need those that are in the register." />
            </When>
        }
    };
    view! {
        <h3>"Check the invoice against your own records"</h3>
        <p class="hint">
            "These files are optional. Without them, the audit has to trust the tariff, zone, MDQ and gas on \
             the invoice."
        </p>
        <div>
            <Folded summary="Your site list" open=has(sites)>
                <FileBox file=sites label="Choose a site list" starts_job=has_invoice
                    hint="Columns: MIRN, tariff, zone, MDQ, MHQ, effective dates and negotiated. The list is \
                        saved in this browser." />
                <SettingBox work settings input=&ALL_SITES />
            </Folded>
            <Folded summary="Your own meter reads" open=has(reads)>
                <FileBox file=reads label="Choose meter reads" several=true starts_job=has_invoice
                    hint="Columns: MIRN, dates and gas used." />
            </Folded>
            <Folded summary="Earlier invoices" open=earlier.iter().any(|field| field.is_chosen())>
                <div class="stack">{(0..MOST_EARLIER).map(earlier_box).collect_view()}</div>
            </Folded>
        </div>
    }
}
