//! The groups of boxes that several forms share.

use gas_tariff_app_web::kit::{MenuItem, When};
use gas_tariff_forms::retail::{MOST_BLOCKS, MOST_DISCOUNTS, Typed};
use leptos::prelude::*;

use crate::boxes::{Either, Figure, Figures, Pick, Rows, Switch};
use crate::sheet::Sheet;

const GAS_MODES: &[(&str, &str)] = &[("mj", "MJ"), ("meter", "Meter readings"), ("units", "Units")];
const METER: &[&str] = &["previous_index", "current_index", "heating_value", "pressure_factor"];
const GST: &[(&str, &str)] = &[("included", "With GST"), ("excluded", "Without GST")];
const OFF: &[(&str, &str)] = &[("usage", "The gas only"), ("bill", "Gas and supply")];
pub const USES: &[(&str, &str)] = &[("home", "A home"), ("business", "A business")];
/// The first is only for a bill that is being checked.
const PER: &[(&str, &str)] = &[
    ("bill", "The gas on each line of this bill"),
    ("day", "For a day"),
    ("month", "For a month"),
    ("two months", "For two months (60 days)"),
    ("quarter", "For a quarter"),
    ("days", "For another number of days"),
];

#[component]
pub fn DatesAndGas(sheet: Sheet) -> impl IntoView {
    let is_open = move |id| !sheet.is_locked(id) && !sheet.is_hidden(id);
    let is = move |mode| sheet.is("gas_mode", mode);
    view! {
        <Figures sheet class="pair dates" ids=&["from", "to"] />
        <When is=move || is_open("from") && is_open("to")><Switch sheet id="read_dates" /></When>
        <When is=move || is_open("mj")><Either sheet id="gas_mode" among=GAS_MODES /></When>
        <When is=move || !is("units") && !is("meter")><Figures sheet class="stack" ids=&["mj"] /></When>
        <When is=move || is("units")><Figure sheet id="units" /></When>
        <When is=move || is("meter")>
            <Figures sheet class="pair" ids=METER />
            <When is=move || sheet.with(Typed::meter_is_backwards)><Figure sheet id="dials" /></When>
        </When>
    }
}

/// A supply charge and the rates for gas, in the boxes whose ids start with `prefix`.
#[component]
fn Rates(sheet: Sheet, prefix: &'static str, children: ChildrenFn) -> impl IntoView {
    let row = move |at: usize, count: usize| {
        let size = (at < count).then(|| view! { <Figure sheet id=format!("{prefix}size{at}") /> });
        let class = if size.is_some() { "pair" } else { "stack" };
        view! {
            {(at == 1).then(|| children())}
            <div class=class>{size}<Figure sheet id=format!("{prefix}rate{at}") /></div>
        }
        .into_any()
    };
    let id = if prefix.is_empty() { "blocks" } else { "new_blocks" };
    view! {
        <Figure sheet id=format!("{prefix}daily") />
        <Rows sheet id counts=1..=MOST_BLOCKS row />
    }
}

/// The prices on a bill. Only one that is being checked has its own days, and so a change of price.
#[component]
pub fn Prices(sheet: Sheet, is_checked: bool) -> impl IntoView {
    let has_blocks = move |id| !sheet.is(id, "1");
    let per = move || {
        view! {
            <Pick sheet id="per" items=MenuItem::list(&PER[usize::from(!is_checked)..]) />
            <When is=move || sheet.is("per", "days")><Figure sheet id="per_days" /></When>
        }
    };
    let change = is_checked.then(|| {
        view! {
            <Switch sheet id="change" />
            <When is=move || sheet.with(|typed| typed.has("change"))>
                <div class="stack aside">
                    <p class="hint">"Give the old prices above, and the new ones here."</p>
                    <Figures sheet class="stack dates" ids=&["new_from", "gas_before"] />
                    <Rates sheet prefix="new_">
                        <When is=move || !has_blocks("blocks") && has_blocks("new_blocks")>{per()}</When>
                    </Rates>
                </div>
            </When>
        }
    });
    let discount = move |at: usize, _| {
        view! {
            <div class="pair">
                <Figure sheet id=format!("discount{at}") />
                <Pick sheet id=format!("off{at}") items=MenuItem::list(OFF) />
            </div>
        }
        .into_any()
    };
    view! {
        <Either sheet id="gst" among=GST />
        <When is=move || sheet.is("gas_mode", "meter")><Switch sheet id="per_unit" /></When>
        <Rates sheet prefix=""><When is=move || has_blocks("blocks")>{per()}</When></Rates>
        {change}
        <Rows sheet id="discounts" counts=0..=MOST_DISCOUNTS row=discount />
    }
}
