//! The Web Worker that turns a notice's file into text. It holds the PDF library, so it loads only when a
//! file is chosen, and the page outlives it if a damaged file makes it panic.

use gas_tariff_notice::Notice;
use wasm_bindgen::prelude::{JsError, JsValue, wasm_bindgen};

/// The notice, or why it cannot be read, as a `Result`.
#[wasm_bindgen]
pub fn read(bytes: &[u8]) -> Result<JsValue, JsError> {
    Ok(serde_wasm_bindgen::to_value(&Notice::from_bytes(bytes).map_err(|error| error.to_string()))?)
}
