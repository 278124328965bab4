//! What both pages have: a form that is kept in the address, and its answer beside or above it.

use gas_tariff_app_web::calculator::RESULT;
use gas_tariff_app_web::kit::{Button, WarningLine, When};
use gas_tariff_app_web::saved;
use gas_tariff_forms::retail::Typed;
use gas_tariff_model::{Error, ErrorCode};
use gloo::events::EventListener;
use leptos::prelude::*;
use wasm_bindgen::JsValue;
use web_sys::{Element, FocusEvent, SubmitEvent};

use crate::state::FormState;

const FORM: &str = "figures";

/// A form with the built-in, the published and the visitor's own rates.
pub fn site_form(root: &Element) -> FormState {
    let form = FormState::new(root, saved::rates());
    saved::on_change_elsewhere(move || form.rates.set(saved::rates()));
    form
}

fn address() -> (String, String) {
    let href = window().location().href().expect("a page can read its own address");
    let (page, fragment) = href.split_once('#').unwrap_or((&href, ""));
    (page.into(), fragment.into())
}

/// The link to what is typed.
pub fn url(form: FormState) -> String {
    let ((page, _), fragment) = (address(), form.with(Typed::fragment));
    if fragment.is_empty() { page } else { format!("{page}#{fragment}") }
}

/// Opens the address's figures, and keeps the address up to date. Returns the error of a link that cannot be
/// read.
fn follow_address(form: FormState, problems: Signal<Vec<Error>>) -> RwSignal<Option<String>> {
    let link_error = RwSignal::default();
    let open = move || {
        let opened = Typed::from_fragment(&address().1);
        link_error.set(opened.as_ref().err().map(Error::to_string));
        let typed = opened.unwrap_or_default();
        let is_blank = typed == Typed::default();
        form.typed.set(typed);
        // A phone may reload the page while its owner looks at the bill, with the form half filled in.
        let is_whole = problems.get_untracked().iter().all(|problem| problem.code != ErrorCode::MissingField);
        form.is_asked.set(!is_blank && is_whole);
    };
    open();
    EventListener::new(&window(), "hashchange", move |_| open()).forget();
    let record = move |url: &String, before: Option<&String>, _| {
        if let (Ok(history), true) = (window().history(), before != Some(url)) {
            // A browser that limits how often this may be called catches up at the next change.
            let _ = history.replace_state_with_url(&JsValue::NULL, "", Some(url));
        }
    };
    Effect::watch(move || url(form), record, false);
    link_error
}

#[component]
pub fn Page(
    form: FormState,
    #[prop(into)] problems: Signal<Vec<Error>>,
    /// The answer in a line, for a screen reader and for a phone on which it is out of sight.
    #[prop(into)]
    ticker: Signal<String>,
    ask: &'static str,
    #[prop(into)] answer: ViewFn,
    /// What is shown until the visitor asks for the answer.
    #[prop(into)]
    guide: ViewFn,
    children: Children,
) -> impl IntoView {
    form.show_errors_of(move || problems.get());
    let link_error = follow_address(form, problems);
    let is_started = move || *form.typed.read() != Typed::default();
    let submit = move |event: SubmitEvent| {
        event.prevent_default();
        form.ask();
    };
    let start_again = move || {
        // Back then returns to the figures.
        let _ = window().history().map(|all| all.push_state_with_url(&JsValue::NULL, "", Some(&address().0)));
        form.typed.set(Typed::default());
        form.is_asked.set(false);
        form.focus(FORM);
    };
    let entered = move |event: FocusEvent| form.typing_in.set(event_target::<Element>(&event).id());
    let is_asked = move || form.is_asked.get();
    view! {
        <div role="alert">{move || view! { <WarningLine
            text=link_error.get().filter(|_| !is_started()) /> }}</div>
        <div class="tool-layout bill-page has-result" class:unasked=move || !is_asked()>
            <section class="result" id=RESULT tabindex="-1" aria-label="Result">
                <When is=is_asked>
                    <p class="to-form">
                        <Button quiet=true on_click=move || form.focus(FORM)>"Change your figures"</Button>
                    </p>
                </When>
                {move || if is_asked() { answer.run() } else { guide.run() }}
            </section>
            <form class="inputs" id=FORM tabindex="-1" aria-label="Your figures" novalidate on:submit=submit
                on:focusin=entered>
                {children()}
                <div class="actions">
                    <button type="submit" class="primary">{ask}</button>
                    <When is=is_started><Button quiet=true on_click=start_again>"Start again"</Button></When>
                </div>
                <p class="ticker" role="status">{move || is_asked().then(|| ticker.get())}</p>
            </form>
        </div>
    }
}

#[component]
pub fn Step(title: &'static str, children: Children) -> impl IntoView {
    view! { <fieldset class="step"><legend><h2>{title}</h2></legend>{children()}</fieldset> }
}
