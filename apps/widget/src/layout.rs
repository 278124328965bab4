//! The widget's form, and its result beside or below it.

use gas_tariff_app_web::calculator::{
    BillQuestions, Calculator, FieldGroup, PropertyQuestions, RESULT, ResultView, Ticker,
};
use gas_tariff_app_web::kit::{Folded, When};
use gas_tariff_model::subject::Field;
use leptos::prelude::*;

const SITE_FIELDS: &[Field] = &[Field::Network, Field::Tariff, Field::Zone];

#[component]
pub fn Layout(calculator: Calculator) -> impl IntoView {
    let has_one_network = calculator.rates.read_untracked().catalogue.only_network().is_some();
    let guide =
        if has_one_network { "Not sure of your tariff?" } else { "Not sure of your network or tariff?" };
    view! {
        <div class="calculator"><div class="columns">
            <form part="form" aria-label="Bill details" novalidate on:submit=|event| event.prevent_default()>
                <When is=move || !SITE_FIELDS.iter().any(|&field| calculator.is_fixed(field))>
                    <div class="guide">
                        <Folded summary=guide>
                            <div class="stack"><PropertyQuestions calculator /></div>
                        </Folded>
                    </div>
                </When>
                <FieldGroup calculator class="stack" fields=SITE_FIELDS />
                <BillQuestions calculator />
                <Ticker calculator />
            </form>
            <section class="result" part="result" id=RESULT tabindex="-1" aria-label="Result">
                <ResultView calculator />
            </section>
        </div></div>
    }
}
