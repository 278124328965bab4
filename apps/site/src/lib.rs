//! The visitor's pages: the calculator and the comparison.

mod actions;
mod address;
mod compare;
mod compared;
mod questions;

use std::sync::Arc;

use actions::BillActions;
use address::Address;
use compare::ComparisonView;
use gas_tariff_app_web::browser::today;
use gas_tariff_app_web::calculator::{Calculator, Host, Limits, RESULT, ResultView};
use gas_tariff_app_web::kit::{Button, WarningLine, Warnings, When};
use gas_tariff_app_web::saved::{self, Loaded};
use gas_tariff_forms::Form;
use gas_tariff_model::ErrorCode;
use gas_tariff_model::subject::Field;
use gas_tariff_pricing::catalogue::Rates;
use gas_tariff_pricing::diagnostics::{Warning, WarningKind};
use leptos::prelude::*;
use questions::{FORM, Questions};
use wasm_bindgen::prelude::wasm_bindgen;

/// Draws the page with this name in `parent`. `keep` is given the fragment of the figures on screen.
#[wasm_bindgen]
pub fn start(
    page: String,
    parent: web_sys::HtmlElement,
    #[wasm_bindgen(unchecked_param_type = "(fragment: string) => void")] keep: js_sys::Function,
) {
    let root = parent.clone();
    leptos::mount::mount_to(parent, move || view! { <Page is_comparison=page == "compare" root keep /> })
        .forget();
}

#[component]
fn Page(is_comparison: bool, root: web_sys::HtmlElement, keep: js_sys::Function) -> impl IntoView {
    let Loaded { catalogue, saved } = saved::load();
    let unusable = saved
        .into_iter()
        .filter_map(|saved| saved.schedule.err())
        .map(|why| format!("One of your saved schedules cannot be used. It has not been deleted. {why}"))
        .map(|message| WarningKind::Rates.says(message));
    let form = Form::blank(&catalogue, today());
    let calculator = Calculator::new(Host::Site, &root, Rates::of(catalogue), form, Limits::default());
    let address = Address::follow(calculator, is_comparison);
    Effect::new(move || {
        if let Some(fragment) = address.fragment_to_keep() {
            let _ = keep.call1(&root, &fragment.into());
        }
    });
    saved::on_change_elsewhere(move || calculator.rates.set(Arc::new(saved::rates())));

    let to_form = move || calculator.focus(FORM);
    let has_result = Memo::new(move |_| has_result(calculator));
    let result = move || match (has_result.get(), is_comparison) {
        (false, _) => ().into_any(),
        (true, true) => view! { <ComparisonView calculator address /> }.into_any(),
        (true, false) => view! { <ResultView calculator /><BillActions calculator address /> }.into_any(),
    };
    view! {
        <Warnings items=unusable.collect() />
        <div role="alert">{move || view! { <WarningLine text=address.warning() /> }}</div>
        <div class="tool-layout bill-page" class:has-result=has_result
            class:unasked=move || !calculator.is_asked.get()
            on:change=move |_| address.end_history_step() on:click=move |_| address.end_history_step()>
            <section class="result" id=RESULT tabindex="-1" aria-label="Result">
                <When is=move || calculator.is_asked.get()>
                    <p class="to-form">
                        <Button quiet=true on_click=to_form>"Change your figures"</Button>
                    </p>
                </When>
                {result}
                <div class="no-print">
                    {move || view! { <Warnings items=Vec::from_iter(expiry_warning(calculator)) /> }}
                </div>
            </section>
            <Questions calculator address is_comparison />
        </div>
    }
}

fn expiry_warning(calculator: Calculator) -> Option<Warning> {
    let rates = calculator.rates.read();
    let network = rates.catalogue.network(&calculator.typed(Field::Network)).ok()?;
    gas_tariff_forms::overview::expiry_warning(&rates, network, today())
}

/// Until the visitor asks, an unfinished form shows no result and no errors.
fn has_result(calculator: Calculator) -> bool {
    let Err(unpriced) = &*calculator.answer.read() else { return true };
    let has_next_step = matches!(unpriced.errors[0].code, ErrorCode::NoSchedule | ErrorCode::MissingCpi);
    !calculator.lacks_rates() && (calculator.is_asked.get() || unpriced.zones.is_some() || has_next_step)
}
