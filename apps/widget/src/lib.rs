//! The calculator inside `<gas-tariff-calculator>`.

use gas_tariff::ui::widget::Embedded;
use wasm_bindgen::JsValue;
use wasm_bindgen::prelude::wasm_bindgen;

/// One mounted calculator. Freeing it unmounts it.
#[wasm_bindgen]
pub struct Widget(Embedded);

#[wasm_bindgen]
impl Widget {
    /// Draws a calculator in `parent`. `report` gets each response, or `{"error": ...}`, as JSON.
    pub fn mount(
        parent: web_sys::HtmlElement,
        settings: &str,
        #[wasm_bindgen(unchecked_param_type = "(json: string) => void")] report: js_sys::Function,
    ) -> Self {
        Self(Embedded::mount(parent, settings, move |json| drop(report.call1(&JsValue::NULL, &json.into()))))
    }

    /// Applies the element's settings after a change.
    pub fn update(&mut self, settings: &str) {
        self.0.update(settings);
    }

    /// The request on show, as JSON.
    pub fn request(&self) -> String {
        self.0.request()
    }
}
