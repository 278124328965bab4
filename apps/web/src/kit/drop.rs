//! Choosing files, or dropping them.

use gloo::file::File;
use leptos::prelude::*;
use web_sys::{DragEvent, FileList, HtmlInputElement};

fn files_in(list: Option<FileList>) -> Vec<File> {
    list.iter().flat_map(|list| (0..list.length()).filter_map(|at| list.get(at))).map(File::from).collect()
}

fn chosen_files(event: &web_sys::Event) -> Vec<File> {
    let input: HtmlInputElement = event_target(event);
    let files = files_in(input.files());
    // Choosing the same file again, after fixing it, must count as a change.
    input.set_value("");
    files
}

/// A button that chooses one file. `id` is its input's.
#[component]
pub fn FileButton(
    #[prop(into)] id: String,
    accept: &'static str,
    label: &'static str,
    take: impl Fn(File) + 'static,
) -> impl IntoView {
    view! {
        <input class="visually-hidden" type="file" id=id.clone() accept=accept
            on:change=move |event| chosen_files(&event).into_iter().for_each(&take) />
        <label class="button" for=id>{label}</label>
    }
}

/// A button that chooses a file, in an area that takes a dropped one. `id` is its input's.
#[component]
pub fn DropZone(
    #[prop(into)] id: String,
    accept: &'static str,
    #[prop(into)] label: String,
    hint: &'static str,
    /// It is given at least one file.
    take: impl Fn(Vec<File>) + Copy + 'static,
    /// Whether it takes several files, and not only the first.
    #[prop(optional)]
    several: bool,
    children: Children,
) -> impl IntoView {
    let is_over = RwSignal::new(false);
    let hover = move |event: DragEvent, over| {
        event.prevent_default();
        is_over.set(over);
    };
    let most = if several { usize::MAX } else { 1 };
    let take_all = move |mut files: Vec<File>| {
        files.truncate(most);
        if !files.is_empty() {
            take(files);
        }
    };
    let dropped = move |event: DragEvent| {
        take_all(files_in(event.data_transfer().and_then(|transfer| transfer.files())));
        hover(event, false);
    };
    view! {
        <div class=move || if is_over.get() { "drop over" } else { "drop" } on:drop=dropped
            on:dragover=move |event| hover(event, true) on:dragleave=move |event| hover(event, false)>
            <input class="visually-hidden" type="file" id=id.clone() accept=accept multiple=several
                aria-describedby=format!("{id}-about")
                on:change=move |event| take_all(chosen_files(&event)) />
            <label class="button primary" for=id.clone()>{label}</label>
            <p class="hint" id=format!("{id}-about")>{format!("Or drop a file here. {hint}")}</p>
            {children()}
        </div>
    }
}
