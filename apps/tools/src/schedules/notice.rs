//! Takes a distributor's notice, as a file or as pasted text, and opens its review.

use gas_tariff_app_web::browser::today;
use gas_tariff_app_web::kit::{
    Alternative, Binding, Button, DateBox, DropZone, Folded, TextArea, TypedMenu, When,
};
use gas_tariff_app_web::storage::DRAFTS;
use gas_tariff_model::tariff::GstBasis;
use gas_tariff_model::value::{DateOrder, parse_date};
use gas_tariff_notice as notice;
use gas_tariff_notice::{Import, MAX_BYTES, MAX_SECONDS, Notice};
use gloo::file::File;
use js_sys::Promise;
use leptos::prelude::*;
use wasm_bindgen::prelude::wasm_bindgen;
use wasm_bindgen_futures::JsFuture;

use super::add::NO_BASE;
use super::unsaved::Unsaved;
use super::{Library, unsaved};
use crate::persist::persist;

const EXTENSIONS: &str = ".pdf,.xlsx,.xlsm,.xls,.ods,.csv,.tsv,.txt,.html,.htm";
const NOT_LOADED: &str = "The file reader could not be downloaded. Check your connection and try again, or \
    paste the notice's text.";
const BASES: &[Alternative<Option<GstBasis>>] = &[
    Alternative::new(None, "", "As the notice says"),
    Alternative::new(Some(GstBasis::Excluded), "excluded", "Excluding GST"),
    Alternative::new(Some(GstBasis::Included), "included", "Including GST"),
];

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
    /// The last notice, with its name.
    notice: RwSignal<Option<(String, Notice)>>,
    /// The key of its draft, and that draft before any change.
    opened: StoredValue<Option<(String, Unsaved)>>,
    from: RwSignal<String>,
    gst: RwSignal<Option<GstBasis>>,
    /// The name of the file that is being read.
    waiting_for: RwSignal<Option<String>>,
}

impl Importer {
    fn fail(self, name: &str, why: impl std::fmt::Display) {
        self.library.message.set(Some(Err(format!("Could not import {name}. {why}"))));
    }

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
        self.opened.set_value(None);
        self.notice.set(read.map_err(|why| self.fail(&name, why)).ok().map(|notice| (name, notice)));
        untrack(|| self.review());
    }

    /// The settings for importing a notice.
    /// Until a guide is chosen, the notice's own distributor gives one.
    fn import(self, notice: &Notice) -> Result<Import, String> {
        let (rates, chosen) = (self.library.rates(), self.chosen.get());
        let named = notice.network(&rates).or(self.library.visitors_network(&rates));
        let loaded = named.as_ref().and_then(|id| match rates.places.distributor(id) {
            Some(distributor) => rates.network_of(distributor),
            None => rates.catalogue.network(id).ok(),
        });
        let is_new = named.is_some() && loaded.is_none();
        let mut import = Import::new(named.filter(|_| is_new).unwrap_or_default(), today());
        if chosen != NO_BASE && !(chosen.is_empty() && is_new) {
            let guide = self.library.base(&rates, &chosen, loaded.map(|network| &*network.id));
            import.network.clone_from(&guide.schedule.network);
            import.guide = Some(guide.schedule);
        }
        import.gst = self.gst.get();
        let from = self.from.get();
        if !from.trim().is_empty() {
            import.from = Some(parse_date(&from, DateOrder::DayFirst).map_err(|why| why.explain(&from))?);
        }
        Ok(import)
    }

    fn review(self) {
        let Some((name, notice)) = &*self.notice.read() else { return };
        let reviewed = self.import(notice).and_then(|mut import| {
            import.title = format!("Imported from {name}");
            notice.review(&self.library.rates(), &import).map_err(|error| error.to_string())
        });
        let review = match reviewed {
            Ok(review) => review,
            Err(why) => return self.fail(name, why),
        };
        // Discard the earlier draft of this notice, unless the user has edited it.
        if let Some((key, _)) =
            self.opened.get_value().filter(|(key, unsaved)| Unsaved::load(key).as_ref() == Some(unsaved))
        {
            DRAFTS.remove(&key);
        }
        let mut unsaved = Unsaved::of(review.draft.clone());
        unsaved.review = Some(review);
        let key = unsaved::new_key();
        self.opened.set_value(Some((key.clone(), unsaved.clone())));
        self.library.open(key, unsaved);
    }
}

#[component]
pub fn NoticeBox(
    library: Library,
    reader: StoredValue<NoticeReader, LocalStorage>,
    chosen: RwSignal<String>,
) -> impl IntoView {
    let (notice, opened, from, gst, waiting_for) = Default::default();
    let importer = Importer { library, reader, chosen, notice, opened, from, gst, waiting_for };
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
            <Folded summary="Choose a year or a GST column">
                <div class="stack">
                    <DateBox id="notice-from" label="First day of the rates (optional)"
                        value=Binding::from(from) />
                    <TypedMenu id="notice-gst" label="Which rates to import" value=Binding::from(gst)
                        among=BASES />
                </div>
            </Folded>
            <When is=move || notice.read().is_some()>
                <Button quiet=true on_click=move || untrack(|| importer.review())>
                    "Read the notice again with these settings"
                </Button>
            </When>
        </DropZone>
    }
}
