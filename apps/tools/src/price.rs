//! The page that prices a file.

use gas_tariff_app_web::browser::download;
use gas_tariff_app_web::kit::{Alternative, Button, Card};
use gas_tariff_bills::output::ResultColumn;
use gas_tariff_bills::price::PRICE_TEMPLATE;
use gas_tariff_bills::store::Filter;
use gas_tariff_data::examples;
use gas_tariff_tools::Values;
use gas_tariff_tools::price::{FILE, NAME};
use gas_tariff_tools::worker::Download;
use leptos::prelude::*;

use crate::defaults::RowDefaults;
use crate::export::Export;
use crate::file::{FileBox, TABLE_FORMATS};
use crate::file_field::FileField;
use crate::findings::{EmptyState, JobFindings, ToolLayout, has_samples};
use crate::rows::{Filters, RowsCard};
use crate::work::Work;

const PRICE_RESULTS: &[&str] = &[
    "The network charges of the whole file, by tariff, zone and month.",
    "A download of every priced row, with its working.",
    "Rows that repeat are left out, and you are asked about any that are in doubt.",
];

const PRICE_FILTERS: Filters = &[
    Alternative::new(None, "", "All rows"),
    Alternative::new(Some(Filter::Has(ResultColumn::Error)), "error", "Rows with an error"),
    Alternative::new(Some(Filter::Has(ResultColumn::Note)), "note", "Rows with a note"),
    Alternative::new(Some(Filter::Has(ResultColumn::IncGst)), "priced", "Priced rows"),
];

#[component]
pub fn PricePage(work: Work) -> impl IntoView {
    let file = FileField::persistent("usage", &FILE);
    work.keep_running(NAME, Values::default, vec![file]);
    let rows = if has_samples() { PRICE_TEMPLATE } else { PRICE_TEMPLATE.lines().next().unwrap_or_default() };
    let template = move || download("gas-tariff-template.csv", rows);
    let try_sample = move || file.take_sample("Sample bills for five sites", examples::BILLS);
    let result = move || {
        view! {
            <EmptyState work results=PRICE_RESULTS sample="Try a sample file" try_sample />
            <JobFindings work>
                <Export work name="priced.xlsx" />
                <RowsCard work filters=PRICE_FILTERS>
                    <Button on_click=move || work.download(Download::Rows, "priced.csv")>
                        "Download the priced rows"
                    </Button>
                </RowsCard>
            </JobFindings>
        }
    };
    view! {
        <ToolLayout result>
            <Card title="The file">
                <FileBox file label="Choose a file" hint=TABLE_FORMATS starts_job=true />
                <div class="actions"><Button quiet=true on_click=template>"Download a template"</Button></div>
            </Card>
            <Card title="Defaults for missing columns"><RowDefaults work /></Card>
        </ToolLayout>
    }
}
