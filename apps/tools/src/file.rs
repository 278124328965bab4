//! A place for one file: drop it, choose it or paste it.

use gloo::file::File;
use leptos::prelude::*;
use web_sys::{Blob, DragEvent, HtmlInputElement};

use crate::file_layout::FileLayout;
use gas_tariff::files::columns::{Choices, Purpose};
use gas_tariff::files::job::Understood;
use gas_tariff_web::browser::focus;
use gas_tariff_web::kit::{Binding, Button, Folded, TextArea, Warnings};

const EXTENSIONS: &str = ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods,.zip";

#[derive(Clone, Copy)]
pub struct FileSlot {
    id: StoredValue<String>,
    pub purpose: Purpose,
    pub blob: RwSignal<Option<Blob>, LocalStorage>,
    pub name: RwSignal<String>,
    /// What is in the box for pasting, which is empty unless that is the file.
    pasted: RwSignal<String>,
    pub choices: RwSignal<Choices>,
    pub understood: RwSignal<Understood>,
    /// Opens the columns when the file is what stopped the job.
    pub at_fault: RwSignal<bool>,
}

impl FileSlot {
    pub fn new(id: impl Into<String>, purpose: Purpose) -> Self {
        Self {
            id: StoredValue::new(id.into()),
            purpose,
            blob: RwSignal::new_local(None),
            name: RwSignal::default(),
            pasted: RwSignal::default(),
            choices: RwSignal::default(),
            understood: RwSignal::default(),
            at_fault: RwSignal::default(),
        }
    }

    pub fn id(self, part: &str) -> String {
        format!("{}-{part}", self.id.read_value())
    }

    pub fn is_filled(self) -> bool {
        self.blob.read().is_some()
    }

    fn take(self, file: Option<File>) {
        self.name.set(file.as_ref().map_or(String::new(), File::name));
        self.pasted.set(String::new());
        self.choices.set(Choices::default());
        self.understood.set(Understood::default());
        self.blob.set(file.map(|file| AsRef::<Blob>::as_ref(&file).clone()));
    }

    pub fn take_text(self, name: &str, text: &str) {
        self.take((!text.trim().is_empty()).then(|| File::new(name, text)));
    }
}

/// The file that an input's `change` event chose.
pub fn chosen_file(event: &web_sys::Event) -> Option<File> {
    let input: HtmlInputElement = event_target(event);
    let file = input.files()?.get(0)?;
    // Choosing the same file again, after mending it, must count as a change.
    input.set_value("");
    Some(file.into())
}

#[component]
pub fn FileBox(file: FileSlot, #[prop(into)] label: String, hint: &'static str) -> impl IntoView {
    let is_over = RwSignal::new(false);
    let hover = move |event: DragEvent, over| {
        event.prevent_default();
        is_over.set(over);
    };
    let dropped = move |event: DragEvent| {
        if let Some(first) = event.data_transfer().and_then(|transfer| transfer.files()?.get(0)) {
            file.take(Some(first.into()));
        }
        hover(event, false);
    };
    let picked = move |event| {
        if let Some(chosen) = chosen_file(&event) {
            file.take(Some(chosen));
        }
    };
    let remove = move || {
        file.take(None);
        focus(file.id("file"));
    };
    let paste = move |text: String| {
        file.take_text("Pasted cells", &text);
        file.pasted.set(text);
    };
    view! {
        <div class=move || if is_over.get() { "drop over" } else { "drop" } on:drop=dropped
            on:dragover=move |event| hover(event, true) on:dragleave=move |event| hover(event, false)>
            <input class="visually-hidden" type="file" id=file.id("file") accept=EXTENSIONS
                aria-describedby=file.id("about") on:change=picked />
            <label class="button primary" for=file.id("file")>{label}</label>
            <p class="hint" id=file.id("about")>{format!("Or drop it here. {hint}")}</p>
            <p class="chosen">
                <strong>{move || file.name.get()}</strong>
                <Show when=move || file.is_filled()>
                    <Button on_click=remove>"Remove"</Button>
                </Show>
            </p>
            <Folded summary="Paste cells instead">
                <TextArea id=file.id("paste") label="Cells copied from a spreadsheet, with their header row"
                    value=Binding::new(move || file.pasted.get(), paste) />
            </Folded>
        </div>
        {move || view! { <Warnings items=file.understood.read().warnings.clone() /> }}
        <Show when=move || file.is_filled()><FileLayout file /></Show>
    }
}
