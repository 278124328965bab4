//! Tests a proposed schedule against the price controls.

use gas_tariff_app_web::kit::{Button, Card, Folded, Menu, MenuItem, TextBox, WarningLine, Warnings, When};
use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;
use gas_tariff_pricing::request::Fields;
use gas_tariff_regulation::controls::{Sold, SoldRow};
use gas_tariff_report::Section;
use gas_tariff_tools::Values;
use gas_tariff_tools::variation::controls::{CONTROLS, RESOLD, SOLD};
use gas_tariff_tools::variation::quantities::{NAME, READS};
use gas_tariff_tools::variation::{BASE, PROPOSAL};
use leptos::prelude::*;

use super::{SectionOrError, Variation, Varied};
use crate::defaults::DefaultMenu;
use crate::file::FileBox;
use crate::file_field::FileField;
use crate::findings::JobStatus;
use crate::inputs::tariff_file;
use crate::schedules::{menu_item, schedule_named};

const SAMPLE_QUANTITY: &str = "1,000";

/// A rate, and the text of the quantity sold at it.
type Quantity = (SoldRow, RwSignal<String>);

fn test(
    variation: Variation,
    varied: Varied,
    quantities: Vec<Quantity>,
    proposal: &str,
) -> Result<Section, Error> {
    let proposed = match schedule_named(&variation.work.rates(), proposal) {
        Some(schedule) => schedule,
        None if variation.is_late.get() => {
            let mut section = Section::new("Price controls");
            section.note(
                "Rates that repeat last July's change are not a proposal, so there is nothing to test.",
            );
            return Ok(section);
        }
        None => varied.get()?.0,
    };
    let mut given = variation.by_formula();
    given.set(PROPOSAL.name, tariff_file(&proposed));
    given.set(SOLD.name, Vec::from_iter(quantities.iter().map(|(_, text)| text.get())));
    if let Some(found) = &*variation.work.findings.read() {
        given.set(RESOLD.name, SoldRow::quantities(&found.quantities.resold));
    }
    Ok(variation.work.run_now(&CONTROLS, &given)?.document.sections.swap_remove(0))
}

#[component]
pub(super) fn ControlsCard(variation: Variation, varied: Varied) -> impl IntoView {
    let work = variation.work;
    let base = variation.base.get_value();
    let rows = Sold::none(&base).rows().expect("quantities of zero cannot overflow");
    let quantity = |row: SoldRow| -> Quantity {
        let text = variation.input(&format!("sold:{}:{}:{}", row.tariff, row.zone, row.label));
        (row, text)
    };
    let quantities = StoredValue::new(Vec::from_iter(rows.into_iter().map(quantity)));

    let file = FileField::new("sold", &READS);
    let mut defaults = Fields::default();
    defaults.set(Field::Network, &*base.network);
    work.defaults.set(defaults);
    let proposal = variation.input::<String>("proposal");
    if untrack(|| schedule_named(&work.rates(), &proposal.read())).is_none() {
        proposal.set(String::new());
    }
    // With other blocks the file is priced under both schedules, so no typed quantity can stand in for it.
    let is_repriced =
        move || work.findings.read().as_ref().is_some_and(|found| !found.quantities.resold.is_empty());
    let with_other_blocks = Memo::new(move |_| {
        let proposed = schedule_named(&work.rates(), &proposal.read())?;
        (!Sold::none(&variation.base.read_value()).fits(&proposed)).then(|| tariff_file(&proposed))
    });
    let values = move || {
        let mut values = Values::default();
        values.set(BASE.name, tariff_file(&variation.base.read_value()));
        with_other_blocks.get().into_iter().for_each(|proposed| values.set(PROPOSAL.name, proposed));
        values
    };
    work.keep_running(NAME, values, vec![file]);
    // Quantities that were summed from a file go when it does.
    Effect::new(move |were_summed: Option<bool>| {
        let findings = work.findings.read();
        let sold = findings.as_ref().map_or(&[][..], |findings| &findings.quantities.sold);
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
    let is_sample = variation.input("sold-is-sample");
    let try_sample = move || {
        quantities.read_value().iter().for_each(|(_, text)| text.set(SAMPLE_QUANTITY.into()));
        is_sample.set(true);
    };
    let example_note = move || {
        let is_left =
            is_sample.get() && quantities.read_value().iter().any(|(_, text)| text.get() == SAMPLE_QUANTITY);
        is_left
            .then(|| format!("This is an example: any quantity left at {SAMPLE_QUANTITY} is a sample value."))
    };
    let file_warnings = move || view! { <Warnings items=file.summary.read().warnings().to_vec() /> };
    let result = move || test(variation, varied, quantities.get_value(), &proposal.read());
    view! {
        <Card title="Test a proposal against the price controls">
            <p class="hint">
                "The controls compare revenue at the old and the proposed rates, on the quantities sold \
                 two years before. They use the year's CPI and X."
            </p>
            <Menu id="proposal" label=PROPOSAL.label value=proposal items hint=PROPOSAL.hint />
            <div>
                <Folded summary="Add up the quantities from a file of reads">
                    <div class="stack">
                        <FileBox file label="Choose a file of reads"
                            hint="Use the same columns as on the Price a file page." />
                        <DefaultMenu work field=Field::Tariff label="Tariff" />
                        <JobStatus work />
                        {file_warnings}
                    </div>
                </Folded>
                <Folded summary="Enter or check the quantities sold"><div class="pair">{boxes}</div></Folded>
            </div>
            <When is=is_repriced>
                <p class="hint">"The proposal has different blocks, so the quantities come from the file and \
                    cannot be edited."</p>
            </When>
            <When is=move || !is_repriced()>
                <div class="actions">
                    <Button quiet=true on_click=try_sample>"Try sample quantities"</Button>
                </div>
            </When>
            {move || view! { <WarningLine text=example_note() /> }}
            <div class="stack" id="controls">{move || view! { <SectionOrError result=result() /> }}</div>
        </Card>
    }
}
