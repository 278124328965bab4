//! The form: the property first, and then its bill.

use gas_tariff_app_web::browser::today;
use gas_tariff_app_web::calculator::{
    BillQuestions, Calculator, FieldGroup, PLACE, PropertyQuestions, Ticker,
};
use gas_tariff_app_web::kit::{Button, Folded, Keyed, When};
use gas_tariff_app_web::site::has_page;
use gas_tariff_forms::Form;
use gas_tariff_model::subject::Field;
use leptos::prelude::*;

use crate::address::Address;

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
        calculator.focus(if calculator.asks_for_place() { PLACE } else { FORM });
    };
    let submit = move |event: web_sys::SubmitEvent| {
        event.prevent_default();
        calculator.ask();
    };
    let is_started = move || !address.fragment().is_empty() || calculator.is_asked.get();
    let first_question =
        move || if calculator.asks_for_place() { "Where is the property?" } else { "What is the property?" };
    let opened = move || address.forms_opened.get();
    view! {
        <form class="inputs" id=FORM tabindex="-1" aria-label="Your figures" novalidate on:submit=submit>
            <When is=move || !is_started()>
                <p class="no-bill">
                    "Don't have a bill handy? "
                    <Button quiet=true on_click=show_example>"See an example"</Button>
                </p>
            </When>
            <fieldset class="step">
                <legend><h2>{first_question}</h2></legend>
                <PropertyQuestions calculator><NextSteps /></PropertyQuestions>
                <Keyed key=opened children=move |_| view! { <Tariff calculator /> } />
            </fieldset>
            <fieldset class="step" class:waiting=move || !has_rates()>
                <legend><h2>"What is on the bill?"</h2></legend>
                <When is=move || !has_rates()>
                    <p class="hint">"You can enter the dates and the gas once the property is found."</p>
                </When>
                <When is=has_rates>
                    <Keyed key=opened children=move |_| view! { <BillQuestions calculator /> } />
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
                <When is=is_started><Button quiet=true on_click=start_again>"Start again"</Button></When>
            </div>
            <Ticker calculator />
        </form>
    }
}

/// What the visitor can still do when their distributor has no rates here.
#[component]
fn NextSteps() -> impl IntoView {
    view! {
        <ul>
            <When is=has_page("check.html")>
                <li>
                    <a href="check.html">"Check your whole bill"</a>", or "
                    <a href="plans.html">"compare retail plans"</a>"."
                </li>
            </When>
            <When is=has_page("tariffs/index.html") && has_page("schedules.html")>
                <li>
                    <a href="tariffs/index.html#this-year">"Find this year's schedule"</a>", and "
                    <a href="schedules.html">"enter the rates"</a>" from it."
                </li>
            </When>
            <When is=has_page("glossary.html")>
                <li><a href="glossary.html">"Look up the words on your bill"</a>"."</li>
            </When>
        </ul>
    }
}

/// The menus that the first answers fill in. They start unfolded for a link that skips those answers.
/// A menu that those answers cannot fill in is shown outside the fold.
#[component]
fn Tariff(calculator: Calculator) -> impl IntoView {
    let (form, rates) = (calculator.form, calculator.rates);
    let is_given = |field| form.read().typed.has(field);
    let open = match (calculator.is_on_only_network(), form.read().property.has_place()) {
        (true, _) => is_given(Field::Tariff) && form.read().property.usage.is_none(),
        (false, true) => false,
        (false, false) => {
            !calculator.asks_for_place() || form.read().network(&rates.read().listing).is_some()
        }
    };
    let is_question = move |field| match field {
        Field::Zone => form.read().possible_zones(&rates.read()).len() > 1,
        _ => form.read().is_tariff_open(&rates.read()),
    };
    let menus = move |outside: bool| {
        let menu = move |fields: &'static [Field]| {
            view! {
                <When is=move || is_question(fields[0]) == outside>
                    <FieldGroup calculator class="stack" fields />
                </When>
            }
        };
        [menu(&[Field::Tariff]), menu(&[Field::Zone])]
    };
    view! {
        <Folded summary="I know my tariff" open>
            <div class="stack">
                <FieldGroup calculator class="stack" fields=&[Field::Network] />
                {menus(false)}
            </div>
        </Folded>
        {menus(true)}
    }
}
