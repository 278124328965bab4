//! Buttons, tick boxes and boxes to type in.

use leptos::prelude::*;

use super::Binding;

#[component]
pub fn Button(
    #[prop(into)] on_click: Callback<()>,
    #[prop(optional)] primary: bool,
    /// Whether it looks like a link, for an action that is an aside.
    #[prop(optional)]
    quiet: bool,
    children: Children,
) -> impl IntoView {
    let class = match (primary, quiet) {
        (true, _) => "primary",
        (_, true) => "quiet",
        _ => "",
    };
    view! {
        <button type="button" part="button" class=class on:click=move |_| on_click.run(())>
            {children()}
        </button>
    }
}

#[component]
pub fn PrintButton() -> impl IntoView {
    view! { <Button on_click=|| drop(window().print())>"Print"</Button> }
}

#[component]
pub fn Tick(
    #[prop(into)] id: String,
    #[prop(into)] label: String,
    #[prop(into)] value: Binding<bool>,
    #[prop(optional, into)] locked: ArcSignal<bool>,
) -> impl IntoView {
    let shown = value.clone();
    view! {
        <label class="tick">
            <input type="checkbox" id=id.clone() name=id disabled=locked prop:checked=move || shown.get()
                on:change=move |event| value.set(event_target_checked(&event)) />
            {label}
        </label>
    }
}

/// Dates and numbers are text too: a browser's own boxes reject `1,234.5`, and order a date by the
/// browser's language.
#[component]
pub fn TextBox(
    #[prop(into)] id: String,
    #[prop(into)] label: TextProp,
    #[prop(into)] value: Binding<String>,
    #[prop(optional, into)] hint: TextProp,
    #[prop(optional, into)] error: ArcSignal<Option<String>>,
    #[prop(optional, into)] locked: ArcSignal<bool>,
    /// Whether a phone shows its keyboard for numbers.
    #[prop(optional)]
    numeric: bool,
    /// What is at the end of the box.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let shown = value.clone();
    view! {
        <Labelled id=id.clone() label hint error=error.clone()>
            <div class="box">
                <input type="text" part="input" id=id.clone() name=id.clone() readonly=locked
                    inputmode=if numeric { "decimal" } else { "text" } autocomplete="off" spellcheck="false"
                    aria-describedby=described_by(&id) aria-invalid=invalid(error)
                    prop:value=move || shown.get()
                    on:input=move |event| value.set(event_target_value(&event)) />
                {children.map(|children| children())}
            </div>
        </Labelled>
    }
}

#[component]
pub fn TextArea(
    #[prop(into)] id: String,
    #[prop(into)] label: TextProp,
    #[prop(into)] value: Binding<String>,
    #[prop(optional, into)] hint: TextProp,
    #[prop(optional, into)] error: ArcSignal<Option<String>>,
    #[prop(optional, into)] locked: ArcSignal<bool>,
) -> impl IntoView {
    let shown = value.clone();
    view! {
        <Labelled id=id.clone() label hint error=error.clone()>
            <textarea part="input" rows="4" id=id.clone() name=id.clone() readonly=locked spellcheck="false"
                aria-describedby=described_by(&id) aria-invalid=invalid(error)
                prop:value=move || shown.get() on:input=move |event| value.set(event_target_value(&event)) />
        </Labelled>
    }
}

/// Puts a label, an error and a hint around the control that has this id.
#[component]
pub(super) fn Labelled(
    id: String,
    label: TextProp,
    hint: TextProp,
    error: ArcSignal<Option<String>>,
    children: Children,
) -> impl IntoView {
    view! {
        <div class="field" part="field">
            <label for=id.clone() part="label">{move || label.get()}</label>
            {children()}
            <Remarks id hint error />
        </div>
    }
}

/// The error and the hint that [`described_by`] refers to.
#[component]
pub(super) fn Remarks(
    #[prop(into)] id: String,
    hint: TextProp,
    error: ArcSignal<Option<String>>,
) -> impl IntoView {
    view! {
        <p class="error" part="error" id=format!("{id}-error")>{move || error.get()}</p>
        <p class="hint" id=format!("{id}-hint")>{move || hint.get()}</p>
    }
}

pub(super) fn described_by(id: &str) -> String {
    format!("{id}-hint {id}-error")
}

pub(super) fn invalid(error: ArcSignal<Option<String>>) -> impl Fn() -> &'static str {
    move || if error.get().is_some() { "true" } else { "false" }
}
