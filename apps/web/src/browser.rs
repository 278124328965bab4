//! The few things that the pages ask of the browser directly.

use std::time::Duration;

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Blob, BlobPropertyBag, HtmlElement, Url};

use gas_tariff::csv_text::BYTE_ORDER_MARK;
use gas_tariff::value::Date;

/// Today where the visitor is. It words warnings and suggests dates, and never enters a price.
pub fn today() -> Date {
    let now = js_sys::Date::new_0();
    Date::new(now.get_full_year() as i32, now.get_month() + 1, now.get_date()).unwrap_or_default()
}

pub fn blob(text: &str) -> Option<Blob> {
    let kind = BlobPropertyBag::new();
    kind.set_type("application/octet-stream");
    Blob::new_with_str_sequence_and_options(&js_sys::Array::of1(&text.into()), &kind).ok()
}

pub fn download_blob(name: &str, blob: &Blob) {
    let (Ok(url), Ok(link)) = (Url::create_object_url_with_blob(blob), document().create_element("a")) else {
        return;
    };
    if link.set_attribute("href", &url).and_then(|()| link.set_attribute("download", name)).is_ok() {
        link.unchecked_into::<HtmlElement>().click();
    }
    set_timeout(move || drop(Url::revoke_object_url(&url)), Duration::from_secs(60));
}

pub fn download(name: &str, text: &str) {
    let mark = if name.ends_with(".csv") && !text.is_ascii() { BYTE_ORDER_MARK } else { "" };
    if let Some(blob) = blob(&format!("{mark}{text}")) {
        download_blob(name, &blob);
    }
}

pub fn fragment() -> String {
    window().location().hash().unwrap_or_default().trim_start_matches('#').into()
}

pub fn focus(id: &str) {
    let id = id.to_owned();
    request_animation_frame(move || {
        if let Some(element) = document().get_element_by_id(&id) {
            let _ = element.unchecked_into::<HtmlElement>().focus();
        }
    });
}
