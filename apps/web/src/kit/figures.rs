//! A page's answer, and the small pictures that go with one.

use gas_tariff_forms::Bar;
use gas_tariff_pricing::diagnostics::Label;
use gas_tariff_report::Headline;
use leptos::prelude::*;

/// A figure with more characters than this is set smaller.
const LONG_FIGURE: usize = 14;

/// The labels are inside the figure's own line, so that nothing shows or prints one without the other.
#[component]
pub fn HeadlineView(
    #[prop(into)] title: String,
    headline: Headline,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    let Headline { figure, unit, labels, sentence, .. } = headline;
    let size = if figure.len() > LONG_FIGURE { "long" } else { "" };
    let tag = |label: String| view! { <span class="tag" part="tag">{label}</span>{" "} };
    view! {
        <header class="total" part="total">
            <h2>{title}</h2>
            <p class="amount">
                {Label::texts(&labels).into_iter().map(tag).collect_view()}
                <strong part="amount" class=size>{figure}</strong>
                {" "}<span class="unit">{unit}</span>
            </p>
            <p class="sentence">{sentence}</p>
            {children.map(|children| children())}
        </header>
    }
}

/// Named values.
#[component]
pub fn Facts(class: &'static str, facts: Vec<(String, String)>) -> impl IntoView {
    let fact = |(name, value): (String, String)| view! { <div><dt>{name}</dt><dd>{value}</dd></div> };
    view! { <dl class=class>{facts.into_iter().map(fact).collect_view()}</dl> }
}

#[component]
fn Span(#[prop(into)] class: String, from: u32, percent: u32) -> impl IntoView {
    view! { <rect class=class x=format!("{from}%") width=format!("{percent}%") height="100%" /> }
}

/// One bar for each figure. `after` draws what is at the end of the bar at a position.
#[component]
pub fn Bars(
    bars: Vec<Bar>,
    #[prop(optional, into)] after: Option<Callback<usize, AnyView>>,
) -> impl IntoView {
    let row = |(at, Bar { name, figure, percent, .. }): (usize, Bar)| {
        view! {
            <li>
                <span>{name}</span>
                <span class="figure">{figure}</span>
                <svg aria-hidden="true"><Span class="fill" from=0 percent /></svg>
                {after.map(|after| after.run(at))}
            </li>
        }
    };
    view! { <ul class="meters">{bars.into_iter().enumerate().map(row).collect_view()}</ul> }
}

/// The parts of a whole, along one bar.
#[component]
pub fn Shares(#[prop(into)] title: String, parts: Vec<Bar>) -> impl IntoView {
    let (mut spans, mut key) = (Vec::new(), Vec::new());
    let mut from = 0;
    for (at, Bar { name, figure, percent, .. }) in parts.into_iter().enumerate() {
        spans.push(view! { <Span class=format!("series-{at}") from percent /> });
        key.push(
            view! { <li class=format!("series-{at}")><span>{name}</span><strong>{figure}</strong></li> },
        );
        from += percent;
    }
    view! {
        <figure class="shares" part="shares">
            <figcaption>{title}</figcaption>
            <svg aria-hidden="true">{spans}</svg>
            <ul>{key}</ul>
        </figure>
    }
}
