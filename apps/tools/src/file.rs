//! A place for one file: drop it, choose it or paste it.

use gas_tariff_app_web::browser::focus;
use gas_tariff_app_web::calculator::RESULT;
use gas_tariff_app_web::kit::{Binding, Button, DropZone, Folded, TextArea, When};
use gloo::file::File;
use leptos::prelude::*;

use crate::file_field::{FileField, Source};
use crate::file_layout::FileLayout;

pub const TABLE_FORMATS: &str =
    "Use a CSV or TSV file (zipped or not) or a workbook. Your file stays on this device.";
const EXTENSIONS: &str = ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods,.zip,.xml";

#[component]
pub fn FileBox(
    file: FileField,
    #[prop(into)] label: String,
    hint: &'static str,
    /// Whether choosing a file starts the page's job, and so takes the user to its result.
    #[prop(optional, into)]
    starts_job: ArcSignal<bool>,
    /// Whether it takes several files, to be read as one.
    #[prop(optional)]
    several: bool,
    /// What takes the chosen files, if they may be for other fields too.
    #[prop(optional, into)]
    sort: Option<Callback<Vec<File>>>,
) -> impl IntoView {
    let starts_job = StoredValue::new(starts_job);
    let take = move |chosen: Vec<File>| {
        match sort {
            Some(sort) => sort.run(chosen),
            None => file.take_files(chosen),
        }
        if starts_job.read_value().get_untracked() {
            focus(RESULT);
        }
    };
    let remove = move || {
        file.take_text(Source::Nothing);
        focus(file.id("file"));
    };
    let pasted = move || match &*file.source.read() {
        Source::Pasted { text } => text.clone(),
        _ => String::new(),
    };
    let is_pasted = !untrack(pasted).is_empty();
    let forget = move || {
        file.forget_choices();
        focus(file.id("file"));
    };
    let has_answers = move || !file.row_answers.read().is_empty() || file.choices.read().one_site.is_some();
    let ask_again = move || {
        file.row_answers.set(Vec::new());
        file.choices.write().one_site = None;
        focus(RESULT);
    };
    view! {
        <DropZone id=file.id("file") accept=EXTENSIONS label hint take several>
            <When is=move || file.is_chosen()>
                <p class="chosen">
                    <strong>{move || file.name()}</strong>
                    <Button quiet=true on_click=remove>"Remove"</Button>
                </p>
            </When>
            <When is=move || file.needs_file_again()>
                <p class="error">"Choose this file again. Your settings were saved, but the file itself was \
                    not."</p>
            </When>
            <Folded summary="Paste cells instead" open=is_pasted>
                <TextArea id=file.id("paste") label="Cells copied from a spreadsheet, with their header row"
                    value=Binding::new(pasted, move |text| file.take_text(Source::Pasted { text })) />
            </Folded>
        </DropZone>
        <When is=move || file.is_filled() && file.is_carried_over.get()>
            <p class="hint">
                "This file is being read with the settings that you chose earlier. "
                <Button quiet=true on_click=forget>"Reset these settings"</Button>
            </p>
        </When>
        <When is=move || file.is_filled() && has_answers()>
            <p class="hint">
                "Your answers about this file's rows are being used. "
                <Button quiet=true on_click=ask_again>"Undo these answers"</Button>
            </p>
        </When>
        <When is=move || file.is_filled()><FileLayout file /></When>
    }
}
