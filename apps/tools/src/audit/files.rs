//! Sorts several files into the invoice, the reads and the site list, and keeps the site list for next time.

use gas_tariff_pricing::diagnostics::{Warning, WarningKind};
use gas_tariff_table::TableKind;
use gas_tariff_tools::audit::{ANSWER, inputs_for};
use gloo::file::File;
use js_sys::{Array, Promise};
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::prelude::{JsCast, JsValue, wasm_bindgen};
use wasm_bindgen_futures::JsFuture;

use crate::file_field::FileField;
use crate::work::Work;

const SITE_LIST: &str = "site-list";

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

/// Puts each file in the field of every input that it suits.
pub fn sort_into(fields: [FileField; 3], work: Work, files: Vec<File>, left_out: RwSignal<Vec<Warning>>) {
    left_out.set(Vec::new());
    work.recognise(files, move |found| {
        let (mut sorted, mut reasons) = (fields.map(|field| (field, Vec::new())), Vec::new());
        for (file, kinds) in &found {
            let (name, held) = (file.name(), kinds.as_deref().unwrap_or_default());
            // Answers have a page of their own, so a file of them is never tried as the invoice.
            let inputs = inputs_for(held, found.len() == 1 && !held.contains(&TableKind::Answer));
            let is_for = |name| inputs.iter().any(|input| input.name == name);
            for (_, files) in sorted.iter_mut().filter(|(field, _)| is_for(field.input.name)) {
                files.push(file.clone());
            }
            reasons.extend(match kinds {
                _ if is_for(ANSWER.name) => {
                    Some(format!("{name} is a response to disputes. Open it on the Disputes page."))
                }
                _ if !inputs.is_empty() => None,
                Err(why) => Some(format!("{name} was left out. {why} Try choosing that file on its own.")),
                Ok(_) => Some(format!(
                    "{name} was left out because it is not an invoice, meter reads or a site list."
                )),
            });
        }
        sorted
            .into_iter()
            .filter(|(_, files)| !files.is_empty())
            .for_each(|(field, files)| field.take_files(files));
        left_out.set(WarningKind::Incomplete.each(&reasons));
    });
}

/// Loads the site list that was last used in any tab, and stores each new one.
pub fn keep_site_list(file_store: FileStore, sites: FileField) {
    let keeper = file_store.clone();
    let store = move |files: &Vec<File>, _: Option<&Vec<File>>, _| {
        keeper.put(SITE_LIST, &files.iter().map(AsRef::<web_sys::File>::as_ref).collect());
    };
    Effect::watch(move || sites.files.get(), store, false);
    spawn_local(async move {
        let Ok(kept) = JsFuture::from(file_store.get(SITE_LIST)).await else { return };
        let file = |file: JsValue| File::from(file.unchecked_into::<web_sys::File>());
        let files: Vec<_> = kept.unchecked_into::<Array>().iter().map(file).collect();
        if !files.is_empty() && !untrack(|| sites.is_filled()) {
            sites.take_files(files);
            sites.is_another_file.set(false);
        }
    });
}
