//! Work in the editor that is not saved as a schedule yet. Each draft is stored at every change, under a
//! key of its own.

use gas_tariff_app_web::storage::DRAFTS;
use gas_tariff_notice::Review;
use gas_tariff_notice::draft::Draft;
use serde::{Deserialize, Serialize};

const FORMAT: u32 = 1;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Unsaved {
    format: u32,
    pub draft: Draft,
    /// The key of the saved schedule that it will replace, and that schedule's text when it was opened.
    pub replaces: Option<(String, String)>,
    /// What the notice that it came from held.
    pub review: Option<Review>,
    /// Whether the user has said that the review's doubts are settled.
    pub is_checked: bool,
}

pub fn new_key() -> String {
    DRAFTS.key(&format!("{}-{}", js_sys::Date::now() as u64, (js_sys::Math::random() * 1e9) as u32))
}

/// The local time at which a key was made.
pub fn started(key: &str) -> Option<String> {
    let milliseconds: f64 = DRAFTS.name_in(key)?.split('-').next()?.parse().ok()?;
    let time = js_sys::Date::new(&milliseconds.into());
    Some(time.to_locale_string("en-AU", &wasm_bindgen::JsValue::UNDEFINED).into())
}

impl Unsaved {
    pub fn of(draft: Draft) -> Self {
        Self { format: FORMAT, draft, replaces: None, review: None, is_checked: false }
    }

    pub fn read(json: &str) -> Option<Self> {
        serde_json::from_str(json).ok().filter(|unsaved: &Self| unsaved.format == FORMAT)
    }

    pub fn load(key: &str) -> Option<Self> {
        Self::read(&DRAFTS.get(key)?)
    }

    /// Returns false if storage is full or switched off.
    #[must_use]
    pub fn store(&self, key: &str) -> bool {
        DRAFTS.set(key, &serde_json::to_string(self).expect("a draft is plain data"))
    }
}
