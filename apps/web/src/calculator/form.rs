//! The questions about one bill, and the total that follows the visitor down them.

use gas_tariff_forms::{GasMode, Unpriced};
use gas_tariff_model::ErrorCode;
use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::ChargedOn;
use leptos::prelude::*;

use super::Calculator;
use super::fields::FieldGroup;
use super::lists::{CpiBoxes, ServiceBoxes};
use crate::kit::{Alternative, Binding, Choice, Folded, When};

/// Whether the period is given by read dates.
const PERIOD_MODES: &[Alternative<bool>] =
    &[Alternative::new(false, "days", "First and last day"), Alternative::new(true, "reads", "Read dates")];
const GAS_MODES: &[Alternative<GasMode>] = &[
    Alternative::new(GasMode::Mj, "mj", "MJ"),
    Alternative::new(GasMode::Gj, "gj", "GJ"),
    Alternative::new(GasMode::Meter, "meter", "Readings"),
    Alternative::new(GasMode::Daily, "daily", "Daily"),
];
const RATES_FIELDS: &[Field] = &[Field::RatesOf, Field::Estimate];

#[component]
pub fn BillQuestions(calculator: Calculator) -> impl IntoView {
    // A switch is offered only while the visitor may change every field that it swaps.
    let is_period_free = move || !Field::PERIOD.iter().any(|&field| calculator.is_fixed(field));
    let is_gas_free = move || !Field::ALL.iter().any(|&field| field.is_gas() && calculator.is_fixed(field));
    view! {
        <When is=is_period_free>
            <Choice name="period_mode" label="Dates on the bill" among=PERIOD_MODES
                value=Binding::field(calculator.form, |form| &mut form.read_dates) />
        </When>
        <FieldGroup calculator class="pair dates" fields=Field::PERIOD />
        <FieldGroup calculator class="stack" fields=&[Field::ReadDay] />
        <When is=move || calculator.asks_for(ChargedOn::Gas) && is_gas_free()>
            <Choice name="gas_mode" label="Gas on the bill" among=GAS_MODES
                value=Binding::field(calculator.form, |form| &mut form.gas) />
        </When>
        <FieldGroup calculator class="pair" fields=&[Field::Mdq, Field::Mhq] />
        <FieldGroup calculator class="stack" fields=&[Field::Mj, Field::Gj, Field::DailyGj] />
        <FieldGroup calculator class="pair" fields=Field::METER />
        <When is=move || calculator.shows(Field::Cpi)><CpiBoxes calculator /></When>
        <div class="folds">
            <When is=move || calculator.shows(Field::Services)><ServiceBoxes calculator /></When>
            <When is=move || RATES_FIELDS.iter().any(|&field| calculator.shows(field))>
                <Folded summary="Choose which rates to use">
                    <FieldGroup calculator class="stack" fields=RATES_FIELDS />
                </Folded>
            </When>
        </div>
    }
}

/// What a screen reader says, and a phone keeps in sight, after each change.
#[component]
pub fn Ticker(calculator: Calculator) -> impl IntoView {
    let text = move || match &*calculator.answer.read() {
        Ok(statement) => statement.headline.to_string(),
        Err(Unpriced { zones: Some(zones), .. }) => format!("{}, by zone", zones.headline),
        Err(Unpriced { errors, .. }) if errors[0].code == ErrorCode::NoSchedule => {
            "No total: there are no rates for these dates.".into()
        }
        Err(_) if !calculator.is_asked.get() || calculator.lacks_rates() => String::new(),
        Err(Unpriced { errors, .. }) => format!("No total. {}", calculator.problem(&errors[0]).message),
    };
    view! { <p class="ticker" role="status" part="ticker">{text}</p> }
}
