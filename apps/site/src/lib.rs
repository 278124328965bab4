//! The visitor's pages: the calculator and the comparison.

mod address;
mod compare;
mod compared;

use leptos::prelude::*;
use wasm_bindgen::prelude::wasm_bindgen;

use address::{Address, CopyLink};
use compare::ComparisonView;
use gas_tariff::Bill;
use gas_tariff::form::Form;
use gas_tariff::request::Fields;
use gas_tariff_web::browser::download;
use gas_tariff_web::calculator::{Calculator, CalculatorView, Limits, Rates, ResultView};
use gas_tariff_web::kit::{Button, Warning, Warnings};
use gas_tariff_web::saved::{self, Loaded};

const EDITOR: Option<&str> = Some("schedules.html");

/// Draws the page with this name in `parent`.
#[wasm_bindgen]
pub fn start(page: String, parent: web_sys::HtmlElement) {
    leptos::mount::mount_to(parent, move || view! { <Page is_comparison=page == "compare" /> }).forget();
}

#[component]
fn Page(is_comparison: bool) -> impl IntoView {
    let Loaded { catalogue, saved } = saved::load();
    let unusable = saved
        .into_iter()
        .filter_map(|saved| saved.schedule.err())
        .map(|why| format!("One of your saved schedules cannot be used, and is left as it is. {why}"));
    let form = Form::example(&catalogue, &Fields::default());
    let calculator = Calculator::new(catalogue, form, Limits::default());
    let address = Address::follow(calculator);
    saved::on_change_elsewhere(move || calculator.rates.set(Rates::of(saved::load().catalogue)));
    let output = if is_comparison {
        view! { <ComparisonView calculator address /> }.into_any()
    } else {
        view! { <BillAndActions calculator address /> }.into_any()
    };
    view! {
        <Warnings items=unusable.collect() />
        <div role="alert">{move || view! { <Warning text=address.warning() /> }}</div>
        <div on:change=move |_| address.settle() on:click=move |_| address.settle()>
            <CalculatorView calculator>{output}</CalculatorView>
        </div>
    }
}

#[component]
fn BillAndActions(calculator: Calculator, address: Address) -> impl IntoView {
    let export = move |extension: &str, write: fn(&Bill) -> String| {
        if let Ok(bill) = &*calculator.bill.read_untracked() {
            let kind = if bill.estimated { "estimate" } else { "bill" };
            download(&format!("gas-network-{kind}-{}.{extension}", bill.to), &write(bill));
        }
    };
    view! {
        <div>
            <ResultView calculator editor=EDITOR />
            <Show when=move || calculator.bill.read().is_ok()>
                <div class="actions no-print">
                    <CopyLink address />
                    <a class="button" href=move || format!("compare.html#{}", address.fragment())>
                        "Compare"
                    </a>
                    <Button on_click=|| drop(window().print())>"Print"</Button>
                    <Button on_click=move || export("csv", Bill::to_csv)>"Download CSV"</Button>
                    <Button on_click=move || export("json", Bill::to_json)>"Download JSON"</Button>
                </div>
            </Show>
        </div>
    }
}
