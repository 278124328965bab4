//! The business tools' pages. They load only when one is opened.

mod audit;
mod capacity;
mod changes;
mod defaults;
mod describe;
mod disputes;
mod editor;
mod export;
mod file;
mod file_field;
mod file_layout;
mod file_questions;
mod findings;
mod impact;
mod inputs;
mod last_bill;
mod persist;
mod price;
mod question;
mod revenue;
mod review;
mod rows;
mod schedules;
mod site_list;
mod terms;
mod vary;
mod work;

use std::any::Any;
use std::cell::Cell;

use audit::AuditPage;
use capacity::CapacityPage;
use changes::ChangesPage;
use disputes::DisputesPage;
use gas_tariff_app_web::kit::WarningLine;
use impact::{ForecastPage, ImpactPage};
use leptos::prelude::*;
use price::PricePage;
use revenue::{BillShares, RevenuePage};
use schedules::{NoticeReader, SchedulesPage};
use site_list::{FileStore, SiteList};
use terms::{ArrangementQuestions, TermsPage};
use vary::VaryPage;
use wasm_bindgen::prelude::wasm_bindgen;
use work::{Runner, Work};

/// Draws the page with this name in `parent`. `figures` is the fragment of the visitor's last calculation.
#[wasm_bindgen]
pub fn start(
    page: String,
    parent: web_sys::HtmlElement,
    runner: Runner,
    reader: NoticeReader,
    figures: String,
    file_store: Option<FileStore>,
) {
    let draw = move || match &*page {
        "price" => view! { <PricePage work=Work::persistent(runner) /> }.into_any(),
        "impact" => view! { <ImpactPage work=Work::persistent(runner) /> }.into_any(),
        "forecast" => view! { <ForecastPage work=Work::persistent(runner) /> }.into_any(),
        "audit" => view! { <AuditPage work=Work::persistent(runner) /> }.into_any(),
        "disputes" => view! { <DisputesPage work=Work::new(runner) /> }.into_any(),
        "capacity" => view! { <CapacityPage work=Work::persistent(runner) figures /> }.into_any(),
        "vary" => view! { <VaryPage work=Work::new(runner) /> }.into_any(),
        "schedules" => view! { <SchedulesPage reader figures /> }.into_any(),
        "changes" => view! { <ChangesPage /> }.into_any(),
        "revenue" => view! { <RevenuePage work=Work::new(runner) figures /> }.into_any(),
        "terms" => view! { <TermsPage work=Work::new(runner) figures /> }.into_any(),
        name => view! { <ArrangementQuestions work=Work::new(runner) name=name.to_owned() /> }.into_any(),
    };
    let with_context = move || {
        provide_context(SiteList::new(file_store));
        draw()
    };
    leptos::mount::mount_to(parent, with_context).forget();
}

/// Draws where the bill of a calculator's fragment goes, in place of what `parent` holds.
#[wasm_bindgen]
pub fn shares(parent: web_sys::HtmlElement, figures: String) {
    thread_local!(static DRAWN: Cell<Option<Box<dyn Any>>> = const { Cell::new(None) });
    DRAWN.take();
    parent.set_text_content(None);
    DRAWN
        .set(Some(Box::new(leptos::mount::mount_to(parent, || view! { <BillShares figures /> }.into_any()))));
}

/// The outcome of the last action: a confirmation, or why it failed.
type ActionResult = RwSignal<Option<Result<String, String>>>;

/// A line that is announced whenever it changes.
#[component]
fn Announcement(message: ActionResult) -> impl IntoView {
    let draw = move || match message.get()? {
        Ok(news) => Some(view! { <p class="news">{news}</p> }.into_any()),
        Err(why) => Some(view! { <WarningLine text=why /> }.into_any()),
    };
    view! { <div role="status">{draw}</div> }
}
