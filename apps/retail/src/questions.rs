//! The groups of boxes that several forms share.

use gas_tariff_app_web::kit::{MenuItem, When};
use gas_tariff_forms::retail::{MOST_BLOCKS, MOST_DISCOUNTS, Typed};
use leptos::prelude::*;

use crate::boxes::{Figure, Figures, FormMenu, FormRadios, FormTick, Rows};
use crate::state::FormState;

const GAS_MODES: &[(&str, &str)] = &[("mj", "MJ"), ("meter", "Meter readings"), ("units", "Units")];
const METER: &[&str] = &["previous_index", "current_index", "heating_value", "pressure_factor"];
const GST: &[(&str, &str)] = &[("included", "With GST"), ("excluded", "Without GST")];
const OFF: &[(&str, &str)] = &[("usage", "Gas usage only"), ("bill", "Gas usage and supply charge")];
pub const USES: &[(&str, &str)] = &[("home", "A home"), ("business", "A business")];
/// The first is only for a bill that is being checked.
const PER: &[(&str, &str)] = &[
    ("bill", "As shown on this bill's usage lines"),
    ("day", "Per day"),
    ("month", "Per month"),
    ("two months", "Per two months (60 days)"),
    ("quarter", "Per quarter"),
    ("days", "For another number of days"),
];

#[component]
pub fn DatesAndGas(form: FormState) -> impl IntoView {
    let is_open = move |id| !form.is_locked(id) && !form.is_hidden(id);
    let is = move |mode| form.is("gas_mode", mode);
    view! {
        <Figures form class="pair dates" ids=&["from", "to"] />
        <When is=move || is_open("from") && is_open("to")><FormTick form id="read_dates" /></When>
        <When is=move || is_open("mj")><FormRadios form id="gas_mode" among=GAS_MODES /></When>
        <When is=move || !is("units") && !is("meter")><Figures form class="stack" ids=&["mj"] /></When>
        <When is=move || is("units")><Figure form id="units" /></When>
        <When is=move || is("meter")>
            <Figures form class="pair" ids=METER />
            <When is=move || form.with(Typed::meter_is_backwards)><Figure form id="dials" /></When>
        </When>
    }
}

/// A supply charge and the rates for gas, in the boxes whose ids start with `prefix`.
#[component]
fn Rates(form: FormState, prefix: &'static str, children: ChildrenFn) -> impl IntoView {
    let row = move |at: usize, count: usize| {
        let size = (at < count).then(|| view! { <Figure form id=format!("{prefix}size{at}") /> });
        let class = if size.is_some() { "pair" } else { "stack" };
        view! {
            {(at == 1).then(|| children())}
            <div class=class>{size}<Figure form id=format!("{prefix}rate{at}") /></div>
        }
        .into_any()
    };
    let id = if prefix.is_empty() { "blocks" } else { "new_blocks" };
    view! {
        <Figure form id=format!("{prefix}daily") />
        <Rows form id counts=1..=MOST_BLOCKS row />
    }
}

/// The prices on a bill. Only one that is being checked has its own days, and so a change of price.
#[component]
pub fn Prices(form: FormState, is_checked: bool) -> impl IntoView {
    let has_blocks = move |id| !form.is(id, "1");
    let per = move || {
        view! {
            <FormMenu form id="per" items=MenuItem::list(&PER[usize::from(!is_checked)..]) />
            <When is=move || form.is("per", "days")><Figure form id="per_days" /></When>
        }
    };
    let change = is_checked.then(|| {
        view! {
            <FormTick form id="change" />
            <When is=move || form.with(|typed| typed.has("change"))>
                <div class="stack aside">
                    <p class="hint">"Enter the old prices above, and the new prices here."</p>
                    <Figures form class="stack dates" ids=&["new_from", "gas_before"] />
                    <Rates form prefix="new_">
                        <When is=move || !has_blocks("blocks") && has_blocks("new_blocks")>{per()}</When>
                    </Rates>
                </div>
            </When>
        }
    });
    let discount = move |at: usize, _| {
        view! {
            <div class="pair">
                <Figure form id=format!("discount{at}") />
                <FormMenu form id=format!("off{at}") items=MenuItem::list(OFF) />
            </div>
        }
        .into_any()
    };
    view! {
        <FormRadios form id="gst" among=GST />
        <When is=move || form.is("gas_mode", "meter")><FormTick form id="per_unit" /></When>
        <Rates form prefix=""><When is=move || has_blocks("blocks")>{per()}</When></Rates>
        {change}
        <Rows form id="discounts" counts=0..=MOST_DISCOUNTS row=discount />
    }
}
