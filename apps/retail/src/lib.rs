//! Retail plans: two pages of the site, the widget's retail mode, and the engine's plans. They share a
//! bundle of their own, so that pricing network charges never waits for it.
//!
//! The widget draws some of these views, so no element in those may be wholly literal: see
//! `gas_tariff_app_web`.

mod answers;
mod boxes;
mod check;
mod compare;
mod engine;
mod market;
mod page;
mod questions;
mod state;
mod widget;
mod wording;

use check::CheckPage;
use compare::ComparePage;
use leptos::prelude::*;
use serde::Serialize;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

/// Draws the page with this name in `parent`. `fetch` gets the plans of an area.
#[wasm_bindgen]
pub fn start(
    page: String,
    parent: web_sys::HtmlElement,
    #[wasm_bindgen(unchecked_param_type = "(area: string) => Promise<{ examples: boolean, text: string }>")]
    fetch: js_sys::Function,
) {
    let root = parent.clone();
    let draw = move || match &*page {
        "plans" => view! { <ComparePage root fetch /> }.into_any(),
        _ => view! { <CheckPage root /> }.into_any(),
    };
    leptos::mount::mount_to(parent, draw).forget();
}

fn to_js(value: &impl Serialize) -> JsValue {
    value.serialize(&Serializer::json_compatible()).expect("an answer is plain data")
}
