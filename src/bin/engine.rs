//! The engine without any page, for JavaScript. JSON goes in and comes out.

use gas_tariff::Catalogue;
use wasm_bindgen::prelude::wasm_bindgen;

/// It is 2 kB smaller than the default, which Leptos's bundles would keep beside it.
#[cfg(target_arch = "wasm32")]
#[global_allocator]
static ALLOCATOR: rlsf::SmallGlobalTlsf = rlsf::SmallGlobalTlsf::new();

/// The shipped schedules and any that have been loaded.
#[wasm_bindgen]
pub struct Engine(Catalogue);

#[wasm_bindgen]
impl Engine {
    /// An engine with the shipped schedules.
    pub fn shipped() -> Self {
        Self(Catalogue::shipped())
    }

    /// The response to a request, or `{"error": ...}`.
    pub fn quote(&self, request: &str) -> String {
        gas_tariff::quote_json(&self.0, request).unwrap_or_else(|error| error)
    }

    /// Every network, with its schedules and tariffs.
    pub fn networks(&self) -> String {
        serde_json::to_string(&self.0.listing()).unwrap_or_default()
    }

    /// Loads a tariff file, and gives `null` or `{"error": ...}`.
    pub fn load(&mut self, schedule: &str) -> String {
        self.0.load_json(schedule).map_or_else(|error| error.to_json(), |()| "null".into())
    }
}

fn main() {}
