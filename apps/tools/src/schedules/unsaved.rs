//! Work that is not saved as a schedule yet. Each draft is stored at every change, under a key of its own.

use gas_tariff_app_web::storage::DRAFTS;
use gas_tariff_model::value::Number;
use gas_tariff_notice::draft::Draft;
use serde::{Deserialize, Serialize};

use crate::review::NoticeWork;

const FORMAT: u32 = 2;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Unsaved {
    format: u32,
    pub draft: Draft,
    /// The key of the saved schedule that it will replace, and that schedule's text when it was opened.
    pub replaces: Option<(String, String)>,
    /// A notice that is still being reviewed. The draft is then whatever the review gives.
    pub notice: Option<NoticeWork>,
    /// What is left of a review once its draft is edited by hand.
    pub origin: Option<Origin>,
    /// Whether the user has said that the origin's doubts are settled.
    pub is_checked: bool,
}

/// Where a draft's rates came from.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Origin {
    pub doubts: Vec<String>,
    /// The review's remarks, and each rate with its words in the notice.
    pub sources: Vec<String>,
}

/// In format 1, a draft from a notice had its review beside it.
#[derive(Deserialize)]
struct Format1 {
    review: Option<Review1>,
}

#[derive(Deserialize)]
struct Review1 {
    rates: Vec<Rate1>,
    doubts: Vec<String>,
    remarks: Vec<String>,
}

#[derive(Deserialize)]
struct Rate1 {
    tariff: String,
    name: String,
    rate: Option<Number>,
    place: String,
    words: String,
    doubts: Vec<String>,
    remarks: Vec<String>,
}

impl From<Review1> for Origin {
    fn from(Review1 { rates, mut doubts, remarks: mut sources }: Review1) -> Self {
        for Rate1 { tariff, name, rate, place, words, doubts: own, remarks } in rates {
            let rate = rate.map_or("no rate".into(), |rate| rate.to_string());
            let source = if words.is_empty() { place } else { format!("{place}: \"{words}\"") };
            let line = |said: &[String]| format!("{tariff}: {name}: {rate}. {} {source}", said.join(" "));
            doubts.extend((!own.is_empty()).then(|| line(&own)));
            sources.push(line(&remarks));
        }
        Self { doubts, sources }
    }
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
        Self { format: FORMAT, draft, replaces: None, notice: None, origin: None, is_checked: false }
    }

    pub fn read(json: &str) -> Option<Self> {
        let mut unsaved: Self = serde_json::from_str(json).ok()?;
        if unsaved.format == 1 {
            unsaved.origin = serde_json::from_str::<Format1>(json).ok()?.review.map(Origin::from);
            // A notice's draft could be set to replace a schedule that it only partly covers.
            unsaved.replaces.take_if(|_| unsaved.origin.is_some());
            unsaved.format = FORMAT;
        }
        (unsaved.format == FORMAT).then_some(unsaved)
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
