//! What holds controls and text.

use std::sync::Arc;

use gas_tariff_pricing::diagnostics::Warning;
use leptos::prelude::*;

#[component]
pub fn Card(#[prop(into)] title: String, children: Children) -> impl IntoView {
    view! { <section class="card stack"><h2>{title}</h2>{children()}</section> }
}

#[component]
pub fn Folded(
    #[prop(into)] summary: Oco<'static, str>,
    #[prop(optional, into)] open: ArcSignal<bool>,
    /// Whether it is left out of a printed page while it is folded. Any other is unfolded to print.
    #[prop(optional)]
    extra: bool,
    children: Children,
) -> impl IntoView {
    let class = if extra { "extra" } else { "" };
    view! { <details open=move || open.get() class=class><summary>{summary}</summary>{children()}</details> }
}

/// Lets a wide table scroll, by keyboard too.
#[component]
pub fn ScrollBox(#[prop(into)] title: String, children: Children) -> impl IntoView {
    view! {
        <div class="scroll" role="group" tabindex="0" aria-label=format!("Table: {title}")>{children()}</div>
    }
}

#[component]
pub fn Notes(items: Vec<String>) -> impl IntoView {
    view! { <Notices class="notes" items /> }
}

#[component]
pub fn Warnings(items: Vec<Warning>) -> impl IntoView {
    view! { <Notices class="warnings" items=Warning::messages(&items) /> }
}

/// One message in the style of a warning, such as why an action failed.
#[component]
pub fn WarningLine(#[prop(into)] text: Option<String>) -> impl IntoView {
    view! { <Notices class="warnings" items=Vec::from_iter(text) /> }
}

#[component]
fn Notices(class: &'static str, items: Vec<String>) -> impl IntoView {
    if items.is_empty() {
        return None;
    }
    let items = items.into_iter().map(|item| view! { <li>{item}</li> }).collect_view();
    Some(view! { <ul class=class part=class>{items}</ul> })
}

/// Draws its children afresh each time that `key` changes, and at no other time.
#[component]
pub fn Keyed<K, KeyFn, V, ChildrenFn>(key: KeyFn, children: ChildrenFn) -> impl IntoView
where
    K: Clone + PartialEq + Send + Sync + 'static,
    KeyFn: Fn() -> K + Send + Sync + 'static,
    V: IntoView + 'static,
    ChildrenFn: Fn(K) -> V + Send + Sync + 'static,
{
    let key = ArcMemo::new(move |_| key());
    let children = Arc::new(children);
    // Leptos patches a view of the same type in place, which would keep what was typed or unfolded in
    // it. It never patches a closure, so the view is returned inside one.
    move || {
        let key = key.get();
        let children = children.clone();
        move || untrack(|| children(key.clone())).into_any()
    }
}

/// Draws its children while `is` is true. Leptos's `Show` does the same, but each use of it adds a
/// copy of its code to the bundle.
#[component]
pub fn When(#[prop(into)] is: ArcSignal<bool>, children: ChildrenFn) -> impl IntoView {
    let is = ArcMemo::new(move |_| is.get());
    move || is.get().then(|| children())
}
