//! The visitor's pages: the calculator and the comparison.

use wasm_bindgen::prelude::wasm_bindgen;

/// Draws the page with this name in `parent`.
#[wasm_bindgen]
pub fn start(page: &str, parent: web_sys::HtmlElement) {
    gas_tariff::ui::site::start(page, parent);
}

fn main() {}
