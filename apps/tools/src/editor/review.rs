//! What a notice held, above the draft that was made from it.

use gas_tariff_app_web::kit::{Card, Keyed, Warnings};
use gas_tariff_app_web::section::SectionView;
use gas_tariff_notice::{RateFound, Review};
use gas_tariff_pricing::diagnostics::WarningKind;
use leptos::prelude::*;

use super::state::{RateBox, State};

#[component]
pub fn ReviewView(state: State, review: Review) -> impl IntoView {
    let in_doubt: Vec<_> = review.rates.iter().filter(|found| found.is_in_doubt()).cloned().collect();
    let doubts = (!in_doubt.is_empty()).then(|| {
        let items = in_doubt.into_iter().enumerate().map(|(at, found)| view! { <Doubt state at found /> });
        let items = items.collect_view();
        view! { <Card title="Rates to check"><div class="doubts">{items}</div></Card> }
    });
    let summary = review.summary();
    let draw = |section| view! { <SectionView section /> };
    view! {
        <SectionView section=summary />
        {doubts}
        <div class="tall review"><Keyed key=move || review.table(state.draft.get()) children=draw /></div>
    }
}

#[component]
fn Doubt(state: State, at: usize, found: RateFound) -> impl IntoView {
    let label = format!("{} ({})", found.title(), found.unit);
    let source = found.source();
    let doubts = WarningKind::Input.each(&found.doubts);
    let found = StoredValue::new(found);
    let row = state.bind(move |draft| found.read_value().row_in(draft));
    view! {
        <div class="doubt">
            <RateBox id=format!("doubt-{at}") label=label.clone() row />
            <div class="stack">
                <strong class="printed">{label}</strong>
                <Warnings items=doubts />
                <p class="hint">{source}</p>
            </div>
        </div>
    }
}
