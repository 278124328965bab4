//! The audit's site list, as the browser keeps it between visits.

use gloo::file::File;
use js_sys::{Array, Promise};
use leptos::prelude::*;
use wasm_bindgen::prelude::{JsCast, JsValue, wasm_bindgen};
use wasm_bindgen_futures::JsFuture;

const NAME: &str = "site-list";

#[wasm_bindgen]
extern "C" {
    /// Files that the browser keeps. See `static/js/file-store.js`.
    #[wasm_bindgen(typescript_type = "object")]
    #[derive(Clone)]
    pub type FileStore;
    #[wasm_bindgen(method)]
    fn get(file_store: &FileStore, name: &str) -> Promise;
    #[wasm_bindgen(method)]
    fn put(file_store: &FileStore, name: &str, files: &Array);
}

/// Every page has one in its context.
#[derive(Clone, Copy)]
pub struct SiteList(StoredValue<Option<FileStore>, LocalStorage>);

impl SiteList {
    pub fn new(store: Option<FileStore>) -> Self {
        Self(StoredValue::new_local(store))
    }

    /// Its files. There are none if storage is blocked.
    pub async fn get(self) -> Vec<File> {
        let Some(store) = self.0.get_value() else { return Vec::new() };
        let Ok(kept) = JsFuture::from(store.get(NAME)).await else { return Vec::new() };
        let file = |file: JsValue| File::from(file.unchecked_into::<web_sys::File>());
        kept.unchecked_into::<Array>().iter().map(file).collect()
    }

    pub fn put(self, files: &[File]) {
        if let Some(store) = self.0.get_value() {
            store.put(NAME, &files.iter().map(AsRef::<web_sys::File>::as_ref).collect());
        }
    }
}
