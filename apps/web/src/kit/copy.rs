//! Copying a link to what is on screen.

use leptos::prelude::*;
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

use super::Button;

#[wasm_bindgen]
extern "C" {
    /// The clipboard is absent on a page served without HTTPS, which makes this call throw.
    #[wasm_bindgen(catch, js_namespace = ["navigator", "clipboard"], js_name = writeText)]
    async fn write_clipboard(text: &str) -> Result<JsValue, JsValue>;
}

#[component]
pub fn CopyButton(
    #[prop(into)] url: ArcSignal<String>,
    /// What its sender should know, as a sentence.
    #[prop(into)]
    caveat: ArcSignal<Option<&'static str>>,
) -> impl IntoView {
    let message = RwSignal::new(String::new());
    // Clear the confirmation once the copied link is out of date.
    let watched = url.clone();
    Effect::watch(move || watched.get(), move |_, _, _| message.set(String::new()), false);
    let copy = move || {
        let (url, caveat) = (url.get_untracked(), caveat.get_untracked());
        leptos::task::spawn_local(async move {
            message.try_set(match (write_clipboard(&url).await, caveat) {
                (Ok(_), Some(caveat)) => format!("Link copied. {caveat}"),
                (Ok(_), None) => "Link copied.".into(),
                (Err(_), _) => {
                    "Your browser blocked copying. Copy the link from the address bar instead.".into()
                }
            });
        });
    };
    view! {
        <Button on_click=copy>"Copy link"</Button>
        <p class="copy-status" role="status">{move || message.get()}</p>
    }
}
