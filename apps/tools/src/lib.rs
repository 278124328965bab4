//! The analysts' pages. They load only when one is opened.

mod batch;
mod capacity;
mod defaults;
mod editor;
mod file;
mod file_layout;
mod findings;
mod kept;
mod rows;
mod schedules;
mod slot;
mod vary;
mod work;

use leptos::prelude::*;
use wasm_bindgen::prelude::wasm_bindgen;

use batch::{AuditPage, PricePage};
use capacity::CapacityPage;
use gas_tariff_web::kit::Warning;
use schedules::SchedulesPage;
use vary::VaryPage;
use work::{Runner, Work};

/// Draws the page with this name in `parent`. `figures` is the fragment of the visitor's last calculation.
#[wasm_bindgen]
pub fn start(page: String, parent: web_sys::HtmlElement, runner: Runner, figures: String) {
    let draw = move || match &*page {
        "price" => view! { <PricePage work=Work::kept(runner) /> }.into_any(),
        "audit" => view! { <AuditPage work=Work::kept(runner) /> }.into_any(),
        "capacity" => view! { <CapacityPage work=Work::kept(runner) figures /> }.into_any(),
        "vary" => view! { <VaryPage work=Work::new(runner) /> }.into_any(),
        _ => view! { <SchedulesPage figures /> }.into_any(),
    };
    leptos::mount::mount_to(parent, draw).forget();
}

/// What an action last came to: news, or why it failed.
type Said = RwSignal<Option<Result<String, String>>>;

/// A line that is announced whenever it changes.
#[component]
fn Announcement(said: Said) -> impl IntoView {
    let draw = move || match said.get()? {
        Ok(news) => Some(view! { <p class="news">{news}</p> }.into_any()),
        Err(why) => Some(view! { <Warning text=why /> }.into_any()),
    };
    view! { <div role="status">{draw}</div> }
}
