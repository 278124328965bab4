//! Tests a proposed schedule against the price controls.

use leptos::prelude::*;

use super::{SectionOrError, Variation};
use crate::defaults::DefaultMenu;
use crate::file::FileBox;
use crate::findings::JobStatus;
use crate::schedules::menu_item;
use crate::slot::FileSlot;
use gas_tariff::Error;
use gas_tariff::controls::{self, Sold, SoldRow};
use gas_tariff::document::Section;
use gas_tariff::files::job::Job;
use gas_tariff::request::{Field, Fields, Spelling};
use gas_tariff::subject::{Purpose, Setting};
use gas_tariff_app_web::kit::{Button, Card, Folded, Menu, MenuItem, TextBox, Warning, Warnings, When};

const SAMPLE_QUANTITY: &str = "1,000";

/// A rate, and the text of the quantity sold at it.
type Quantity = (SoldRow, RwSignal<String>);

fn test(variation: Variation, quantities: Vec<Quantity>, proposal: &str) -> Result<Section, Error> {
    let mut rows = Vec::new();
    for (mut row, text) in quantities {
        if !text.read().trim().is_empty() {
            row.quantity.0 = Spelling::AUSTRALIAN.read_number(Setting::Quantities, &text.read())?;
        }
        rows.push(row);
    }
    let base = variation.base.read_value();
    let mut sold = Sold::none(&base);
    sold.set_all(&rows)?;
    let proposed = match Variation::schedule_named(variation.work, proposal) {
        Some(schedule) => schedule,
        None if variation.is_late.get() => {
            let note =
                "Rates that repeat last July's change are not a proposal, so there is nothing to test.";
            let mut section = Section::new("Price controls");
            section.note(note);
            return Ok(section);
        }
        None => variation.varied()?,
    };
    let (catalogue, step) = (&variation.work.rates().catalogue, variation.by_formula()?);
    let report = match variation.work.findings.read().as_ref().filter(|found| !found.resold.is_empty()) {
        Some(found) => {
            let mut resold = Sold::none(&proposed);
            sold.set_all(&found.sold)?;
            resold.set_all(&found.resold)?;
            controls::test_repriced(catalogue, &sold, &resold, &step)?
        }
        None => controls::test(catalogue, &sold, &proposed, &step)?,
    };
    Ok(report.section())
}

#[component]
pub(super) fn ControlsCard(variation: Variation) -> impl IntoView {
    let work = variation.work;
    let base = variation.base.get_value();
    let rows = Sold::none(&base).rows().expect("quantities of zero cannot overflow");
    let quantities = StoredValue::new(Vec::from_iter(rows.into_iter().map(|row| (row, RwSignal::default()))));
    for (SoldRow { tariff, zone, label, .. }, text) in quantities.read_value().iter() {
        variation.keep(&format!("sold:{tariff}:{zone}:{label}"), *text);
    }

    let file = FileSlot::new("sold", Purpose::Usage);
    let mut defaults = Fields::default();
    defaults.set(Field::Network, &*base.network);
    work.defaults.set(defaults);
    let proposal = RwSignal::new(String::new());
    variation.keep("proposal", proposal);
    if untrack(|| Variation::schedule_named(work, &proposal.read())).is_none() {
        proposal.set(String::new());
    }
    // With other blocks the file is priced under both schedules, so no typed quantity can stand in for it.
    let is_repriced = move || work.findings.read().as_ref().is_some_and(|found| !found.resold.is_empty());
    let with_other_blocks = Memo::new(move |_| {
        let proposed = Variation::schedule_named(work, &proposal.read())?;
        (!Sold::none(&variation.base.read_value()).fits(&proposed)).then(|| proposed.to_json())
    });
    let job = move || Job::Sold {
        schedule: variation.base.read_value().to_json(),
        proposed: with_other_blocks.get(),
    };
    work.keep_running(job, vec![file]);
    // Quantities that were summed from a file go when it does.
    Effect::new(move |were_summed: Option<bool>| {
        let findings = work.findings.read();
        let sold = findings.as_ref().map_or(&[][..], |findings| &findings.sold);
        if !sold.is_empty() || were_summed == Some(true) {
            for (at, (_, text)) in quantities.read_value().iter().enumerate() {
                text.set(sold.get(at).map_or(String::new(), |summed| summed.quantity.to_string()));
            }
        }
        !sold.is_empty()
    });

    let items = move || {
        let rates = work.rates();
        let later = rates.catalogue.entries().iter().filter(|entry| {
            entry.schedule.network == base.network
                && entry.schedule.from > base.from
                && entry.schedule.from <= base.to.add_months(12)
        });
        [MenuItem::new("", "The varied schedule above")]
            .into_iter()
            .chain(later.map(menu_item))
            .collect::<Vec<_>>()
    };
    let quantity_box = |(at, (row, value)): (usize, Quantity)| {
        let site = format!("{} {}", row.tariff, row.zone);
        let label = format!("{}: {} ({})", site.trim_end(), row.label, row.unit);
        view! { <TextBox id=format!("sold-{at}") label value numeric=true locked=is_repriced /> }
    };
    let boxes = quantities.get_value().into_iter().enumerate().map(quantity_box).collect_view();
    let is_sample = RwSignal::new(false);
    variation.keep("sold-is-sample", is_sample);
    let try_sample = move || {
        quantities.read_value().iter().for_each(|(_, text)| text.set(SAMPLE_QUANTITY.into()));
        is_sample.set(true);
    };
    let made_up = move || {
        let is_left =
            is_sample.get() && quantities.read_value().iter().any(|(_, text)| text.get() == SAMPLE_QUANTITY);
        is_left.then(|| format!("This is an example: any quantity left at {SAMPLE_QUANTITY} is made up."))
    };
    let result = move || test(variation, quantities.get_value(), &proposal.read());
    view! {
        <Card title="Test a proposal against the price controls">
            <p class="hint">
                "The controls compare revenue at the old and the proposed rates, on the quantities sold \
                 two years before. They use the year's CPI and X."
            </p>
            <Menu id="proposal" label="The proposal" value=proposal items
                hint="Enter the next year's proposal under Your own rates to find it here." />
            <div>
                <Folded summary="Sum the quantities from a file of reads">
                    <div class="stack">
                        <FileBox file label="Choose a file of reads" hint="Laid out as for pricing a file." />
                        <DefaultMenu work field=Field::Tariff label="Tariff" />
                        <JobStatus work />
                        {move || view! { <Warnings items=file.understood.read().warnings.clone() /> }}
                    </div>
                </Folded>
                <Folded summary="Type or check the quantities sold"><div class="pair">{boxes}</div></Folded>
            </div>
            <When is=is_repriced>
                <p class="hint">"The proposal has other blocks, so the quantities are the file's own."</p>
            </When>
            <When is=move || !is_repriced()>
                <div class="actions">
                    <Button quiet=true on_click=try_sample>"Try sample quantities"</Button>
                </div>
            </When>
            {move || view! { <Warning text=made_up() /> }}
            <div class="stack" id="controls">{move || view! { <SectionOrError result=result() /> }}</div>
        </Card>
    }
}
