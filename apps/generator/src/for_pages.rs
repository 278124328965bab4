//! What a page calls, for tariff files that were put in a site after it was built.

use gas_tariff_model::tariff::Schedule;
use gas_tariff_pricing::catalogue::SiteRates;
use gas_tariff_site::{Section, Site};
use wasm_bindgen::prelude::wasm_bindgen;

/// A tariff file in any form as JSON, for the bundles that have no reader of TOML. Throws the first error.
#[wasm_bindgen(js_name = tariffJson)]
pub fn tariff_json(bytes: &[u8]) -> Result<String, String> {
    Schedule::parse_bytes(bytes)
        .map(|schedule| schedule.to_json())
        .map_err(|problems| problems[0].to_string())
}

/// The site as it would be if it were built again.
#[wasm_bindgen]
pub struct Rebuilt {
    rates: SiteRates,
    sections: Vec<Section>,
}

#[wasm_bindgen]
impl Rebuilt {
    /// It starts as it was built.
    #[wasm_bindgen(constructor)]
    pub fn new(networks: Vec<String>, schedules: Vec<String>, sections: Vec<String>) -> Self {
        let sections = sections.iter().filter_map(|word| Section::named(word).ok()).collect();
        Self { rates: SiteRates { networks, schedules }, sections }
    }

    /// Adds a JSON tariff file, or returns why it cannot be used.
    pub fn publish(&mut self, json: String, replaces: Option<String>) -> Option<String> {
        self.rates.add(json, replaces.as_deref()).err()
    }

    /// A page's heading, the sentence under it and the HTML that follows.
    pub fn content(&self, path: &str) -> Option<Vec<String>> {
        self.site().content(path).map(Vec::from)
    }

    /// A file that a page offers.
    #[wasm_bindgen(unchecked_return_type = "Uint8Array<ArrayBuffer> | undefined")]
    pub fn download(&self, path: &str) -> Option<Vec<u8>> {
        self.site().downloads().remove(path)
    }

    fn site(&self) -> Site {
        Site::new(&self.rates, &self.sections).expect("each file was checked when it was added")
    }
}
