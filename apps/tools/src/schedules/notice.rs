//! Takes a distributor's notice, as a file or as pasted text, and opens its review.

use gas_tariff_app_web::kit::{Button, DropZone, Folded, TextArea, When};
use gas_tariff_notice as notice;
use gas_tariff_notice::draft::Draft;
use gas_tariff_notice::{MAX_BYTES, MAX_SECONDS, Notice};
use gloo::file::File;
use js_sys::Promise;
use leptos::prelude::*;
use wasm_bindgen::prelude::wasm_bindgen;
use wasm_bindgen_futures::JsFuture;

use super::Library;
use super::unsaved::Unsaved;
use crate::persist::persist;
use crate::review::NoticeWork;

const EXTENSIONS: &str = ".pdf,.xlsx,.xlsm,.xls,.ods,.csv,.tsv,.txt,.html,.htm";
const NOT_LOADED: &str = "The file reader could not be downloaded. Check your connection and try again, or \
    paste the notice's text.";

#[wasm_bindgen]
extern "C" {
    /// The page's end of the worker that reads notices. See `static/js/notice-reader.js`.
    #[wasm_bindgen(typescript_type = "object")]
    pub type NoticeReader;
    #[wasm_bindgen(method)]
    fn read(reader: &NoticeReader, file: &web_sys::Blob, seconds: u32) -> Promise;
    #[wasm_bindgen(method)]
    fn cancel(reader: &NoticeReader);
}

#[derive(Clone, Copy)]
struct Importer {
    library: Library,
    reader: StoredValue<NoticeReader, LocalStorage>,
    /// The guide's value in the menu, or nothing until one is chosen.
    chosen: RwSignal<String>,
    /// The name of the file that is being read.
    waiting_for: RwSignal<Option<String>>,
}

impl Importer {
    async fn read_file(self, file: File) {
        let name = file.name();
        if [".toml", ".json"].iter().any(|end| name.to_lowercase().ends_with(end)) {
            return self.library.import(file).await;
        }
        let start = file.slice(0, MAX_BYTES as u64 + 1);
        let promise = self.reader.read_value().read(start.as_ref(), MAX_SECONDS);
        self.library.message.set(None);
        self.waiting_for.set(Some(name.clone()));
        let read: Result<Notice, String> = match JsFuture::from(promise).await {
            Ok(answer) => {
                serde_wasm_bindgen::from_value(answer).unwrap_or(Err(notice::stopped().to_string()))
            }
            Err(why) => Err(match why.as_string().as_deref() {
                Some("cancelled") => return,
                Some("slow") => notice::too_slow().to_string(),
                Some("unloaded") => NOT_LOADED.into(),
                _ => notice::stopped().to_string(),
            }),
        };
        self.waiting_for.set(None);
        self.take(name, read);
    }

    fn cancel(self) {
        self.reader.read_value().cancel();
        self.waiting_for.set(None);
    }

    fn take(self, name: String, read: Result<Notice, String>) {
        let rates = untrack(|| self.library.rates());
        let network = rates.catalogue.only_network().map_or("", |only| &only.id);
        let work = read.map(|notice| NoticeWork::new(&name, notice, network, self.chosen.get_untracked()));
        // Whatever the network, some notices are refused.
        match work.and_then(|work| work.review(&rates).map(|_| work)) {
            Ok(work) => {
                let mut unsaved = Unsaved::of(Draft::default());
                unsaved.notice = Some(work);
                self.library.edit(unsaved);
            }
            Err(why) => self.library.message.set(Some(Err(format!("Could not import {name}. {why}")))),
        }
    }
}

#[component]
pub fn NoticeBox(
    library: Library,
    reader: StoredValue<NoticeReader, LocalStorage>,
    chosen: RwSignal<String>,
) -> impl IntoView {
    let waiting_for = RwSignal::new(None);
    let importer = Importer { library, reader, chosen, waiting_for };
    let pasted = persist("notice", RwSignal::new(String::new()));
    let read_pasted = move || {
        importer.cancel();
        let read = Notice::from_text(&pasted.read_untracked()).map_err(|error| error.to_string());
        importer.take("pasted text".into(), read);
    };
    let is_pasted = !pasted.read_untracked().is_empty();
    let take = move |mut files: Vec<File>| leptos::task::spawn_local(importer.read_file(files.remove(0)));
    view! {
        <DropZone id="notice-file" accept=EXTENSIONS label="Import a notice" take
            hint="Use the distributor's PDF, workbook or saved web page. Your file stays on this device.">
            <div role="status">
                <When is=move || waiting_for.read().is_some()>
                    <p class="chosen">
                        {move || waiting_for.get().map(|name| format!("Reading {name}…"))}
                        <Button quiet=true on_click=move || importer.cancel()>"Cancel"</Button>
                    </p>
                </When>
            </div>
            <Folded summary="Paste the notice's text instead" open=is_pasted>
                <div class="stack">
                    <TextArea id="notice-paste" label="The whole notice, or a web page's table"
                        value=pasted />
                    <div class="actions"><Button on_click=read_pasted>"Read the text"</Button></div>
                </div>
            </Folded>
        </DropZone>
    }
}
