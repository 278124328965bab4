//! What the host's site has: its networks, its rates and its pages. Each bundle's script passes them in.

use std::cell::RefCell;

use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::catalogue::SiteRates;
use wasm_bindgen::prelude::wasm_bindgen;

#[derive(Default)]
struct Site {
    rates: SiteRates,
    pages: Vec<String>,
    is_preview: bool,
}

thread_local!(static SITE: RefCell<Site> = RefCell::default());

/// Takes what the site was built with, before anything is drawn. The schedules are JSON tariff files.
#[wasm_bindgen(js_name = setUp)]
pub fn set_up(networks: Vec<String>, schedules: Vec<String>, pages: Vec<String>, is_preview: bool) {
    SITE.set(Site { rates: SiteRates { networks, schedules }, pages, is_preview });
}

/// Adds a JSON tariff file that was put in the site after it was built, or returns why it cannot be used.
#[wasm_bindgen]
pub fn publish(json: String, replaces: Option<String>) -> Option<String> {
    SITE.with_borrow_mut(|site| site.rates.add(json, replaces.as_deref()).err())
}

/// The site's networks and its own tariff files.
pub fn rates() -> SiteRates {
    SITE.with_borrow(|site| site.rates.clone())
}

/// The built-in schedules and the site's own.
pub fn catalogue() -> Catalogue {
    SITE.with_borrow(|site| site.rates.catalogue()).expect("each file was checked when it was added")
}

/// Whether the site has the page with this path. Any link to another page must ask first.
pub fn has_page(path: &str) -> bool {
    SITE.with_borrow(|site| site.pages.iter().any(|page| page == path))
}

/// Whether the site has the network with this id. An example that names one must ask first.
pub fn has_network(id: &str) -> bool {
    SITE.with_borrow(|site| site.rates.networks.is_empty() || site.rates.networks.iter().any(|own| own == id))
}

/// Whether the host is looking at the site on their own machine, before it is published.
pub fn is_preview() -> bool {
    SITE.with_borrow(|site| site.is_preview)
}
