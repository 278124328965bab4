//! The form: the property first, and then its bill.

use leptos::prelude::*;

use crate::address::Address;
use gas_tariff::form::Form;
use gas_tariff::request::Field;
use gas_tariff_web::browser::today;
use gas_tariff_web::calculator::{BillQuestions, Calculator, DoorQuestions, FieldGroup, Ticker};
use gas_tariff_web::kit::{Button, Folded, Keyed, When};

pub const FORM: &str = "figures";

#[component]
pub fn Questions(calculator: Calculator, address: Address, is_comparison: bool) -> impl IntoView {
    let (form, rates) = (calculator.form, calculator.rates);
    let has_rates = move || form.read().network(&rates.read().listing).is_some();
    let show_example = move || {
        address.replace_form(Form::example_home(&rates.read(), today()));
        calculator.ask();
    };
    let start_again = move || {
        address.replace_form(Form::blank(&rates.read().catalogue, today()));
        calculator.is_asked.set(false);
        calculator.focus("place");
    };
    let submit = move |event: web_sys::SubmitEvent| {
        event.prevent_default();
        calculator.ask();
    };
    view! {
        <form class="inputs" id=FORM tabindex="-1" aria-label="Your figures" novalidate on:submit=submit>
            <When is=move || calculator.typed(Field::Network).is_empty() && !calculator.is_asked.get()>
                <p class="no-bill">"No bill to hand? "<Button quiet=true on_click=show_example>"See an example"</Button></p>
            </When>
            <fieldset class="step">
                <legend><h2>"Where is the property?"</h2></legend>
                <DoorQuestions calculator />
                <Keyed key=move || address.forms_opened.get() children=move |_| view! { <Tariff calculator /> } />
            </fieldset>
            <fieldset class="step" class:waiting=move || !has_rates()>
                <legend><h2>"What is on the bill?"</h2></legend>
                <When is=move || !has_rates()><p class="hint">"The dates and the gas used come next."</p></When>
                <When is=has_rates>
                    <Keyed key=move || address.forms_opened.get()
                        children=move |_| view! { <BillQuestions calculator /> } />
                </When>
            </fieldset>
            <div class="actions">
                <When is=move || !calculator.lacks_rates()>
                    <button type="submit" class="primary">
                        {if is_comparison { "Compare the charges" } else { "Show the charges" }}
                    </button>
                </When>
                <When is=move || calculator.lacks_rates()>
                    <Button on_click=show_example>"See an example"</Button>
                </When>
                <When is=move || !calculator.typed(Field::Network).is_empty() || calculator.is_asked.get()>
                    <Button quiet=true on_click=start_again>"Start again"</Button>
                </When>
            </div>
            <Ticker calculator />
        </form>
    }
}

/// The menus that the first answers fill in. They start unfolded for a link that skips those answers.
/// The zone stands outside them while it is an open question.
#[component]
fn Tariff(calculator: Calculator) -> impl IntoView {
    let (form, rates) = (calculator.form, calculator.rates);
    let has_place = form.with(|form| !form.door.place.is_empty() || !form.door.area.is_empty());
    let open = !has_place && form.read().network(&rates.read().listing).is_some();
    let is_zone_open = Memo::new(move |_| form.read().possible_zones(&rates.read()).len() > 1);
    let zone = move || view! { <FieldGroup calculator class="stack" fields=&[Field::Zone] /> };
    view! {
        <Folded summary="I know my tariff" open>
            <div class="stack">
                <FieldGroup calculator class="stack" fields=&[Field::Network, Field::Tariff] />
                <When is=move || !is_zone_open.get()>{zone()}</When>
            </div>
        </Folded>
        <When is=move || is_zone_open.get()>{zone()}</When>
    }
}
