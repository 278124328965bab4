//! The parts of an answer that the pages and the widget share.

use gas_tariff_app_web::Charges;
use gas_tariff_app_web::kit::{Button, Facts, Folded, Shares, Warnings};
use gas_tariff_app_web::site::has_page;
use gas_tariff_forms::retail::{Card, ShareOfBill};
use gas_tariff_model::Error;
use leptos::prelude::*;

use crate::state::FormState;
use crate::wording::label;

/// Lists errors. Each links to its box, if that box can be changed.
#[component]
pub fn Problems(form: FormState, title: &'static str, errors: Vec<Error>) -> impl IntoView {
    let item = |error: Error| {
        let (id, message) = (error.field.to_string(), error.message.clone());
        let label = untrack(|| form.with(|typed| label(typed, &id)));
        let text = if label.is_empty() { message } else { format!("{label}: {message}") };
        if label.is_empty() || untrack(|| form.is_hidden(&id)) {
            return view! { <li>{text}</li> }.into_any();
        }
        view! { <li><Button quiet=true on_click=move || form.focus(&id)>{text}</Button></li> }.into_any()
    };
    view! {
        <div class="no-total" part="no-total">
            <h2>{title}</h2>
            <ul class="problems" part="notes">{errors.into_iter().map(item).collect_view()}</ul>
        </div>
    }
}

#[component]
pub fn ShareView(share: ShareOfBill, #[prop(optional)] has_link: bool) -> impl IntoView {
    let ShareOfBill { title, parts, sentence, warning, link, .. } = share;
    let link = link.filter(|_| has_link && has_page("index.html")).map(|link| {
        let text = "See how the network charge is worked out";
        view! { <a class="no-print" href=format!("index.html#{link}")>{text}</a> }
    });
    view! {
        <div class="stack share" part="share">
            {(!parts.is_empty()).then(|| view! { <Shares title parts /> })}
            <p class="scope">{sentence + " "}{link}</p>
            <Warnings items=Vec::from_iter(warning) />
        </div>
    }
}

/// A list under its title, unless it is empty.
#[component]
pub fn Listed(title: &'static str, items: Vec<String>) -> impl IntoView {
    (!items.is_empty()).then(|| {
        let items = items.into_iter().map(|item| view! { <li>{item}</li> }).collect_view();
        view! { <div class="listed"><p>{title}</p><ul>{items}</ul></div> }
    })
}

/// A plan's conditions, credits, fees and rates.
#[component]
pub fn Terms(card: Card) -> impl IntoView {
    let Card { about, conditions, credits, fees, rates, lines, .. } = card;
    view! {
        <Listed title="Conditions" items=conditions />
        <Listed title="Credits and extras (not included in the price)" items=credits />
        <Folded summary="Rates, fees and working" extra=true>
            <div class="stack">
                <div class="listed">
                    <p>{"Rates including GST, before any discount"}</p>
                    <Facts class="rates" facts=rates />
                </div>
                <Listed title="Fees (not included in the price)" items=fees />
                <Charges class="working" rows=lines.rows sums=lines.sums />
            </div>
        </Folded>
        <p class="scope">{about}</p>
    }
}
