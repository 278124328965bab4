//! The analysts' pages.

use gas_tariff::ui::tools::Runner;
use wasm_bindgen::prelude::wasm_bindgen;

/// Draws the page with this name in `parent`. `runner` talks to the worker.
#[wasm_bindgen]
pub fn start(page: &str, parent: web_sys::HtmlElement, runner: Runner) {
    gas_tariff::ui::tools::start(page, parent, runner);
}

fn main() {}
