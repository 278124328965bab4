//! The calculator's result, or the way on when there is none.

use leptos::prelude::*;

use super::Calculator;
use crate::bill::BillView;
use crate::kit::{Button, Notes};
use gas_tariff::Error;
use gas_tariff::catalogue::NoSchedule;
use gas_tariff::request::Field;

/// `editor` is the address of the page for entering rates, if there is one to link to.
#[component]
pub fn ResultView(calculator: Calculator, editor: Option<&'static str>) -> impl IntoView {
    move || match calculator.bill.get() {
        Ok(bill) => view! { <BillView bill /> }.into_any(),
        Err(errors) => view! { <NoTotal calculator errors editor /> }.into_any(),
    }
}

#[component]
pub fn NoTotal(calculator: Calculator, errors: Vec<Error>, editor: Option<&'static str>) -> impl IntoView {
    let (Some(uncovered), Some(year)) = (errors[0].kind::<NoSchedule>(), errors[0].suggestion.clone()) else {
        let items = errors.iter().map(Error::to_string).collect();
        return view! { <Notice title="No total yet"><Notes items /></Notice> }.into_any();
    };
    let explanation = format!(
        "{}. You can price the same usage with the nearest year's rates, or with a labelled estimate. \
         Neither is the real price.",
        uncovered.problem()
    );
    let use_year = move || {
        let label = format!("Use the {year} rates");
        let year = year.clone();
        view! { <Button primary=true on_click=move || calculator.set(Field::RatesOf, &year)>{label}</Button> }
    };
    let may_estimate = move || !calculator.is_fixed(Field::Estimate) && !calculator.form.read().estimates();
    view! {
        <Notice title="No schedule for these dates">
            <p>{explanation}</p>
            <div class="actions">
                <Show when=move || !calculator.is_fixed(Field::RatesOf)>{use_year()}</Show>
                <Show when=may_estimate>
                    <Button on_click=move || calculator.set(Field::Estimate, "true")>
                        "Estimate from CPI"
                    </Button>
                </Show>
                {editor.map(|href| view! { <a class="button" href=href>"Enter your own rates"</a> })}
            </div>
        </Notice>
    }
    .into_any()
}

#[component]
fn Notice(title: &'static str, children: Children) -> impl IntoView {
    view! { <div class="no-total" part="no-total"><h2>{title}</h2>{children()}</div> }
}
