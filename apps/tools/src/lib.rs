//! The analysts' pages. They load only when one is opened.

mod batch;
mod capacity;
mod editor;
mod file;
mod rows;
mod schedules;
mod vary;
mod work;

use leptos::prelude::*;

pub use work::Runner;

pub fn start(page: &str, parent: web_sys::HtmlElement, runner: Runner) {
    let page = page.to_owned();
    let draw = move || match &*page {
        "price" => batch::price(work::Work::new(runner)),
        "audit" => batch::audit(work::Work::new(runner)),
        "capacity" => capacity::view(work::Work::new(runner)),
        "vary" => vary::view(work::Work::new(runner)),
        _ => schedules::view(),
    };
    leptos::mount::mount_to(parent, draw).forget();
}

fn card(title: &str, content: Vec<AnyView>) -> AnyView {
    view! { <section class="card stack"><h2>{title.to_owned()}</h2>{content}</section> }.into_any()
}

/// A line that is announced whenever it changes: an `Ok` as news, an `Err` as a warning.
fn message(said: RwSignal<Option<Result<String, String>>>) -> AnyView {
    let draw = move || {
        said.get().map(|said| {
            said.map_or_else(
                |why| super::controls::list("warnings", vec![why]),
                |news| super::controls::paragraph("answer", news),
            )
        })
    };
    view! { <div role="status">{draw}</div> }.into_any()
}
