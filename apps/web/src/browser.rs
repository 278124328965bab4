//! The few things that the pages ask of the browser directly.

use gas_tariff_model::value::Date;
use gas_tariff_report::csv_text::BYTE_ORDER_MARK;
use gloo::file::futures::read_as_bytes;
use gloo::file::{Blob, File, ObjectUrl};
use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

/// How long a browser is given to begin a download.
const DOWNLOAD_MILLISECONDS: u32 = 60_000;

/// Today where the visitor is. It words warnings and suggests dates, and never enters a price.
/// A clock set outside the years that [`Date`] holds gives its default.
pub fn today() -> Date {
    let now = js_sys::Date::new_0();
    Date::new(now.get_full_year() as i32, now.get_month() + 1, now.get_date()).unwrap_or_default()
}

/// A file's bytes, up to one more than it may have.
pub async fn first_bytes(file: &File, most: usize) -> Result<Vec<u8>, String> {
    let start = file.slice(0, most as u64 + 1);
    read_as_bytes(&start).await.map_err(|_| "The file could not be read. Choose it again.".into())
}

pub fn download_blob(name: &str, blob: Blob) {
    let url = ObjectUrl::from(blob);
    leptos::html::a()
        .href(url.to_string())
        .download(name.to_owned())
        .build()
        .unchecked_ref::<HtmlElement>()
        .click();
    // Dropping the URL revokes it.
    Timeout::new(DOWNLOAD_MILLISECONDS, move || drop(url)).forget();
}

pub fn download(name: &str, text: &str) {
    let mark = if name.ends_with(".csv") && !text.is_ascii() { BYTE_ORDER_MARK } else { "" };
    let contents = format!("{mark}{text}");
    download_blob(name, Blob::new_with_options(contents.as_str(), Some("application/octet-stream")));
}

/// Moves the focus to an element of the page, once it has been drawn.
pub fn focus(id: impl Into<String>) {
    if let Some(page) = document().document_element() {
        focus_within(page, &id.into());
    }
}

/// The same, under an element that may be in a shadow root. Whatever folds the element away is opened.
pub fn focus_within(root: Element, id: &str) {
    let selector = format!("[id=\"{id}\"]");
    request_animation_frame(move || {
        let Ok(Some(element)) = root.query_selector(&selector) else { return };
        while let Ok(Some(fold)) = element.closest("details:not([open])") {
            let _ = fold.set_attribute("open", "");
        }
        let _ = element.unchecked_ref::<HtmlElement>().focus();
        // A browser would centre a tall region, and so hide what is at its top.
        if element.get_attribute("tabindex").is_some() && element.get_bounding_client_rect().top() < 0.0 {
            element.scroll_into_view();
        }
    });
}
