//! The revenue figures that a user has loaded, kept in the browser as the text of their file.

use gas_tariff_app_web::site::has_network;
use gas_tariff_app_web::storage::REVENUE;
use gas_tariff_regulation::revenue::RevenueFigures;

#[derive(Clone, PartialEq)]
pub struct StoredFigures {
    pub key: String,
    /// The figures, or why they cannot be used.
    pub figures: Result<RevenueFigures, String>,
}

pub fn load() -> Vec<StoredFigures> {
    let read = |(key, text): (String, String)| {
        let figures = RevenueFigures::parse(text.as_bytes()).map_err(|problems| problems[0].to_string());
        StoredFigures { key, figures }
    };
    REVENUE.entries().into_iter().map(read).collect()
}

/// The user's own, which come first, and then the built-in ones.
pub fn usable(stored: &[StoredFigures]) -> Vec<RevenueFigures> {
    let built_in = RevenueFigures::shipped().into_iter().filter(|figures| has_network(&figures.network));
    stored.iter().filter_map(|one| one.figures.clone().ok()).chain(built_in).collect()
}

/// It replaces any of the same network and first year.
pub fn save(network: &str, figures: &RevenueFigures) -> Result<(), String> {
    let key = REVENUE.key(&format!("{network}:{}", figures.period().from));
    let saved = REVENUE.set(&key, &figures.to_toml()).then_some(());
    saved.ok_or("This browser's storage is full or switched off, so the figures could not be saved.".into())
}
