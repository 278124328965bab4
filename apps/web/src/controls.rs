//! Labelled form controls, each with its hint and its error.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use leptos::prelude::*;

type Reader<T> = Arc<dyn Fn() -> T + Send + Sync>;
type Put = Arc<dyn Fn(String) + Send + Sync>;
/// Each option's value and label.
pub type Options = Vec<(String, String)>;

pub fn options(pairs: &[(&str, &str)]) -> Options {
    pairs.iter().map(|&(value, label)| (value.into(), label.into())).collect()
}

/// One closure type for every place that reads a `Reader`, and so one copy of Leptos's code for it.
fn calling<T>(read: Reader<T>) -> impl Fn() -> T + Send + Sync {
    move || read()
}

fn putting(put: Put) -> impl Fn(web_sys::Event) {
    move |event| put(event_target_value(&event))
}

/// A view that is drawn again when what it reads changes.
pub fn live(draw: impl Fn() -> AnyView + Send + Sync + 'static) -> AnyView {
    calling(Arc::new(draw)).into_any()
}

/// Text that follows what it reads.
pub fn live_text(read: impl Fn() -> String + Send + Sync + 'static) -> AnyView {
    live(move || read().into_any())
}

/// A control under construction. Its closures are boxed so that every control shares one copy of the code.
#[derive(Clone)]
pub struct Control {
    id: String,
    label: Reader<String>,
    hint: Reader<String>,
    value: Reader<String>,
    put: Put,
    error: Reader<Option<String>>,
    locked: Reader<bool>,
}

impl Control {
    pub fn new(
        id: impl Into<String>,
        label: &str,
        value: impl Fn() -> String + Send + Sync + 'static,
        put: impl Fn(String) + Send + Sync + 'static,
    ) -> Self {
        Self::boxed(id.into(), label.into(), Arc::new(value), Arc::new(put))
    }

    fn boxed(id: String, label: String, value: Reader<String>, put: Put) -> Self {
        Self {
            id,
            label: Arc::new(move || label.clone()),
            hint: Arc::new(String::new),
            value,
            put,
            error: Arc::new(|| None),
            locked: Arc::new(|| false),
        }
    }

    pub fn of(id: impl Into<String>, label: &str, signal: RwSignal<String>) -> Self {
        Self::new(id, label, move || signal.get(), move |text| signal.set(text))
    }

    pub fn live_label(self, label: impl Fn() -> String + Send + Sync + 'static) -> Self {
        Self { label: Arc::new(label), ..self }
    }

    pub fn hint(self, hint: &str) -> Self {
        let hint = hint.to_owned();
        self.live_hint(move || hint.clone())
    }

    pub fn live_hint(self, hint: impl Fn() -> String + Send + Sync + 'static) -> Self {
        Self { hint: Arc::new(hint), ..self }
    }

    pub fn error(self, error: impl Fn() -> Option<String> + Send + Sync + 'static) -> Self {
        Self { error: Arc::new(error), ..self }
    }

    pub fn locked(self, locked: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self { locked: Arc::new(locked), ..self }
    }

    fn described_by(&self) -> String {
        format!("{0}-hint {0}-error", self.id)
    }

    fn invalid(&self) -> impl Fn() -> &'static str + Send + Sync + use<> {
        let error = self.error.clone();
        move || if error().is_some() { "true" } else { "false" }
    }

    fn framed(self, control: AnyView) -> AnyView {
        let Self { id, label, hint, error, .. } = self;
        view! {
            <div class="field" part="field">
                <label for=id.clone() part="label">{live_text(calling(label))}</label>
                {control}
                <p class="error" part="error" id=format!("{id}-error")>{live_text(move || error().unwrap_or_default())}</p>
                <p class="hint" id=format!("{id}-hint")>{live_text(calling(hint))}</p>
            </div>
        }
        .into_any()
    }

    /// A text box. Dates and numbers are text too: a browser's own boxes reject `1,234.5`, and order
    /// a date by the browser's language.
    fn input(self, keyboard: &'static str) -> AnyView {
        let Self { value, put, locked, id, .. } = self.clone();
        let input = view! {
            <input type="text" part="input" id=id.clone() name=id inputmode=keyboard autocomplete="off" spellcheck="false"
                aria-describedby=self.described_by() aria-invalid=self.invalid() readonly=calling(locked)
                prop:value=calling(value) on:input=putting(put) />
        };
        self.framed(input.into_any())
    }

    pub fn text(self) -> AnyView {
        self.input("text")
    }

    pub fn number(self) -> AnyView {
        self.input("decimal")
    }

    pub fn lines(self) -> AnyView {
        let Self { value, put, locked, id, .. } = self.clone();
        let area = view! {
            <textarea part="input" rows="4" id=id.clone() name=id spellcheck="false"
                aria-describedby=self.described_by() aria-invalid=self.invalid() readonly=calling(locked)
                prop:value=calling(value) on:input=putting(put)></textarea>
        };
        self.framed(area.into_any())
    }

    /// A menu. A value that is not among the options is shown as one, so that it is never replaced unseen.
    pub fn menu(self, options: impl Fn() -> Options + Send + Sync + 'static) -> AnyView {
        self.boxed_menu(Arc::new(options))
    }

    fn boxed_menu(self, options: Reader<Options>) -> AnyView {
        let Self { value, put, locked, id, .. } = self.clone();
        let items = move || {
            let (chosen, mut options) = (value(), options());
            if options.iter().all(|(value, _)| *value != chosen) {
                options.push((
                    chosen.clone(),
                    if chosen.is_empty() { "Choose…".into() } else { chosen.clone() },
                ));
            }
            let item = |(value, label): (String, String)| {
                let selected = value == chosen;
                view! { <option value=value prop:selected=selected>{label}</option> }.into_any()
            };
            options.into_iter().map(item).collect::<Vec<_>>().into_any()
        };
        let select = view! {
            <select part="input" id=id.clone() name=id aria-describedby=self.described_by() aria-invalid=self.invalid()
                disabled=calling(locked) on:change=putting(put)>{live(items)}</select>
        };
        self.framed(select.into_any())
    }

    /// A row of radio buttons.
    pub fn choice(self, options: &[(&'static str, &'static str)]) -> AnyView {
        let button = |&(own, label): &(&'static str, &'static str)| {
            let Self { value, put, locked, id, .. } = self.clone();
            let checked = calling(Arc::new(move || value() == own));
            view! {
                <label>
                    <input type="radio" name=id value=own.to_owned() disabled=calling(locked) prop:checked=checked on:change=putting(put) />
                    {label}
                </label>
            }.into_any()
        };
        view! { <fieldset class="choice" part="choice"><legend>{(self.label)()}</legend>{options.iter().map(button).collect::<Vec<_>>()}</fieldset> }.into_any()
    }

    /// A check box, whose value is "true" or empty.
    pub fn tick(self) -> AnyView {
        let Self { value, put, locked, id, label, .. } = self;
        view! {
            <label class="tick">
                <input type="checkbox" id=id.clone() name=id disabled=calling(locked) prop:checked=calling(Arc::new(move || !value().is_empty()))
                    on:change=move |event| put(ticked(event_target_checked(&event))) />
                {live_text(calling(label))}
            </label>
        }
        .into_any()
    }
}

pub fn ticked(on: bool) -> String {
    if on { "true".into() } else { String::new() }
}

pub fn button(label: impl Into<String>, primary: bool, action: impl Fn() + Send + Sync + 'static) -> AnyView {
    fn boxed(label: String, class: &'static str, action: Arc<dyn Fn() + Send + Sync>) -> AnyView {
        view! { <button type="button" part="button" class=class on:click=move |_| action()>{label}</button> }
            .into_any()
    }
    boxed(label.into(), if primary { "primary" } else { "" }, Arc::new(action))
}

/// Draws `view` while `when` holds, and keeps it, with its focus, for as long as that lasts.
pub fn shown(
    when: impl Fn() -> bool + Send + Sync + 'static,
    view: impl Fn() -> AnyView + Send + Sync + 'static,
) -> AnyView {
    fn boxed(when: Reader<bool>, view: Reader<AnyView>) -> AnyView {
        let when = Memo::new(move |_| when());
        live(move || if when.get() { untrack(|| view()) } else { ().into_any() })
    }
    boxed(Arc::new(when), Arc::new(view))
}

/// Draws `view` afresh, with new handlers, each time that `key` changes.
pub fn keyed<K: PartialEq + Clone + Send + Sync + 'static>(
    key: impl Fn() -> K + Send + Sync + 'static,
    view: impl Fn(K) -> AnyView + Send + Sync + 'static,
) -> AnyView {
    let (key, odd) = (Memo::new(move |_| key()), AtomicBool::new(false));
    // Leptos patches a view of the same type in place. Taking turns between two slots makes it start again.
    live(move || {
        let key = key.get();
        let mut slots = vec![untrack(|| view(key)), ().into_any()];
        slots.swap(0, odd.fetch_not(Ordering::Relaxed).into());
        slots.into_any()
    })
}

pub fn list(class: &'static str, items: Vec<String>) -> AnyView {
    if items.is_empty() {
        return ().into_any();
    }
    let items: Vec<_> = items.into_iter().map(|item| view! { <li>{item}</li> }.into_any()).collect();
    view! { <ul class=class part=class>{items}</ul> }.into_any()
}

pub fn folded(summary: impl Into<String>, open: bool, content: AnyView) -> AnyView {
    view! { <details open=open><summary>{summary.into()}</summary>{content}</details> }.into_any()
}

/// Views one after another in a `div` of this class.
pub fn group(class: &'static str, views: Vec<AnyView>) -> AnyView {
    view! { <div class=class>{views}</div> }.into_any()
}

pub fn paragraph(class: &'static str, text: impl Into<String>) -> AnyView {
    view! { <p class=class>{text.into()}</p> }.into_any()
}
