//! The calculator's result, or what to do next when there is none.

use gas_tariff_forms::{Unpriced, ZoneTotals};
use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;
use gas_tariff_model::value::{DateOrder, TariffYear, parse_date};
use gas_tariff_pricing::catalogue::NoSchedule;
use gas_tariff_report::NETWORK_ONLY;
use leptos::prelude::*;

use super::problems::Problem;
use super::{Calculator, Host, RESULT};
use crate::BillView;
use crate::kit::{Bars, Button, HeadlineView, Warnings};
use crate::site::has_page;

const FINDING_THE_ZONE: &str = "The distributor assigns the zone. To find yours, ask your retailer or the \
    distributor and quote your MIRN. A large site's network invoice or contract has it too.";

#[component]
pub fn ResultView(calculator: Calculator) -> impl IntoView {
    move || match calculator.answer.get() {
        Ok(statement) => {
            let text = statement.example.clone();
            view! { <BillView statement><Example calculator text /></BillView> }.into_any()
        }
        Err(unpriced) => view! { <NoBill calculator unpriced /> }.into_any(),
    }
}

/// Says which figures are examples, if any are.
#[component]
pub fn Example(calculator: Calculator, text: Option<String>) -> impl IntoView {
    let adopt = move || {
        calculator.change(|form, rates| form.mark_figures_as_own(&rates.listing));
        calculator.focus(RESULT);
    };
    text.map(|text| {
        view! {
            <p class="example">
                {text + " "}<Button quiet=true on_click=adopt>{"These are my own figures"}</Button>
            </p>
        }
    })
}

#[component]
pub fn NoBill(calculator: Calculator, unpriced: Unpriced) -> impl IntoView {
    let Unpriced { errors, zones, .. } = unpriced;
    match zones {
        Some(zones) => view! { <EachZone calculator zones=*zones /> }.into_any(),
        None if errors[0].kind::<NoSchedule>().is_some() => {
            view! { <Uncovered calculator error=errors[0].clone() /> }.into_any()
        }
        None => view! { <Problems calculator errors /> }.into_any(),
    }
}

#[component]
fn EachZone(calculator: Calculator, zones: ZoneTotals) -> impl IntoView {
    let ZoneTotals { headline, example, warnings, totals, .. } = zones;
    let bars = totals.iter().map(|total| total.bar.clone()).collect();
    let may_choose = !calculator.is_fixed(Field::Zone);
    let choose = move |at: usize| {
        let zone = totals[at].zone.clone();
        let label = format!("Choose {}", totals[at].bar.name);
        let choose = move || answer_with(calculator, Field::Zone, &zone);
        may_choose.then(|| view! { <Button quiet=true on_click=choose>{label}</Button> }).into_any()
    };
    view! {
        <article class="bill zones">
            <HeadlineView title="Network charges" headline />
            <Example calculator text=example />
            <Warnings items=warnings />
            <Bars bars after=choose />
            <p>{FINDING_THE_ZONE}</p>
            <p class="scope">{NETWORK_ONLY}</p>
        </article>
    }
}

/// The button that does this goes away with the question, so the result takes the focus.
fn answer_with(calculator: Calculator, field: Field, text: &str) {
    calculator.set(field, text);
    calculator.ask();
}

#[component]
fn Problems(calculator: Calculator, errors: Vec<Error>) -> impl IntoView {
    let item = |error: &Error| {
        let Problem { id, label, message } = calculator.problem(error);
        let text = if label.is_empty() { message } else { format!("{label}: {message}") };
        let content = match id {
            Some(id) => {
                view! { <Button quiet=true on_click=move || calculator.focus(&id)>{text}</Button> }.into_any()
            }
            None => text.into_any(),
        };
        view! { <li>{content}</li> }
    };
    let items = errors.iter().map(item).collect_view();
    view! { <Notice title="No total yet"><ul class="problems" part="notes">{items}</ul></Notice> }
}

#[component]
fn Uncovered(calculator: Calculator, error: Error) -> impl IntoView {
    let uncovered = error.kind::<NoSchedule>().expect("this is drawn only for that kind of error");
    let may_estimate = uncovered.can_be_estimated()
        && !calculator.is_fixed(Field::Estimate)
        && !calculator.form.read_untracked().estimates();
    let mut explanation = format!("{}.", uncovered.problem());
    if may_estimate {
        explanation +=
            " An estimate carries the last known rates forward by inflation. It is not the actual price.";
    }
    let estimate = may_estimate.then(|| {
        let estimate = move || answer_with(calculator, Field::Estimate, "true");
        view! { <Button primary=true on_click=estimate>{"Show an estimate"}</Button> }
    });
    let use_year = error.suggestion.clone().filter(|_| !calculator.is_fixed(Field::RatesOf)).map(|year| {
        // In a year that has several schedules, the suggestion is a day.
        let label = match parse_date(&year, DateOrder::DayFirst) {
            Ok(day) if TariffYear::parse(&year).is_none() => format!("Use the rates of {}", day.long()),
            _ => format!("Use the {year} rates"),
        };
        view! { <Button on_click=move || answer_with(calculator, Field::RatesOf, &year)>{label}</Button> }
    });
    let editor = (calculator.host == Host::Site && has_page("schedules.html")).then_some("schedules.html");
    view! {
        <Notice title="No rates for these dates">
            <p>{explanation}</p>
            <div class="actions">
                {estimate}
                {use_year}
                {editor.map(|href| view! { <a class="button" href=href>"Enter the actual rates"</a> })}
            </div>
        </Notice>
    }
}

#[component]
fn Notice(title: &'static str, children: Children) -> impl IntoView {
    view! { <div class="no-total" part="no-total"><h2>{title}</h2>{children()}</div> }
}
