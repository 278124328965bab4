//! The calculator's form.

use leptos::prelude::*;

use super::Calculator;
use super::fields::FieldGroup;
use super::guide::Guide;
use super::lists::{CpiBoxes, ServiceBoxes};
use crate::kit::{Alternative, Binding, Choice};
use gas_tariff::ErrorCode;
use gas_tariff::form::GasMode;
use gas_tariff::request::Field;

const SITE_FIELDS: &[Field] = &[Field::Network, Field::Tariff, Field::Zone];
/// Whether the period is given by read dates.
const PERIOD_MODES: &[Alternative<bool>] =
    &[Alternative::new(false, "days", "First and last day"), Alternative::new(true, "reads", "Read dates")];
const GAS_MODES: &[Alternative<GasMode>] = &[
    Alternative::new(GasMode::Mj, "mj", "MJ"),
    Alternative::new(GasMode::Gj, "gj", "GJ"),
    Alternative::new(GasMode::Meter, "meter", "Meter readings"),
    Alternative::new(GasMode::Daily, "daily", "Daily"),
];

/// The form, beside children that show its result.
#[component]
pub fn CalculatorView(calculator: Calculator, children: Children) -> impl IntoView {
    view! {
        <div class="calculator">
            <div class="columns">
                <RequestForm calculator />
                <section class="result" part="result" aria-label="Result">{children()}</section>
            </div>
        </div>
    }
}

#[component]
fn RequestForm(calculator: Calculator) -> impl IntoView {
    // A switch is offered only while the visitor may change every field that it swaps.
    let are_free = move |fields: &[Field]| !fields.iter().any(|&field| calculator.is_fixed(field));
    let is_gas_free = move || !Field::ALL.iter().any(|&field| field.is_gas() && calculator.is_fixed(field));
    view! {
        <form part="form" aria-label="Bill details" novalidate on:submit=|event| event.prevent_default()>
            <Show when=move || are_free(SITE_FIELDS)><Guide calculator /></Show>
            <FieldGroup calculator class="stack" fields=SITE_FIELDS />
            <Show when=move || are_free(Field::PERIOD)>
                <Choice name="period_mode" label="Period" among=PERIOD_MODES
                    value=Binding::field(calculator.form, |form| &mut form.read_dates) />
            </Show>
            <FieldGroup calculator class="pair" fields=Field::PERIOD />
            <FieldGroup calculator class="stack" fields=&[Field::ReadDay] />
            <Show when=move || calculator.charges_for_gas() && is_gas_free()>
                <Choice name="gas_mode" label="Gas" among=GAS_MODES
                    value=Binding::field(calculator.form, |form| &mut form.gas) />
            </Show>
            <FieldGroup calculator class="pair" fields=&[Field::Mdq, Field::Mhq] />
            <FieldGroup calculator class="stack" fields=&[Field::Mj, Field::Gj, Field::DailyGj] />
            <FieldGroup calculator class="pair" fields=Field::METER />
            <Show when=move || calculator.shows(Field::Services)><ServiceBoxes calculator /></Show>
            <FieldGroup calculator class="stack" fields=&[Field::RatesOf, Field::Estimate] />
            <Show when=move || calculator.shows(Field::Cpi)><CpiBoxes calculator /></Show>
            <p class="ticker" role="status" part="ticker">{move || announcement(calculator)}</p>
        </form>
    }
}

/// What a screen reader says, and a phone keeps in sight, after each change.
fn announcement(calculator: Calculator) -> String {
    match &*calculator.bill.read() {
        Ok(bill) => {
            let what = if bill.estimated { "Estimate" } else { "Network charges" };
            format!("{what}: {} including GST", bill.inc_gst.dollars())
        }
        Err(errors) if errors[0].code == ErrorCode::NoSchedule => {
            "No total: there is no schedule for these dates.".into()
        }
        Err(errors) => format!("No total. {}", errors[0]),
    }
}
