//! The schedules that the site's host publishes, on the pages of rates.

use gas_tariff_app_web::browser::{download, today};
use gas_tariff_app_web::kit::{Button, Warnings};
use gas_tariff_app_web::published;
use gas_tariff_app_web::section::{SectionBody, SectionView};
use gas_tariff_model::tariff::Schedule;
use gas_tariff_pricing::catalogue::{Entry, Origin, Rates};
use gas_tariff_report::{Section, rate_tables};
use leptos::prelude::*;
use wasm_bindgen::prelude::wasm_bindgen;

use crate::schedules::example_link;

/// Draws those of the network with this id, or of all if it is blank, newest first. Returns the ids of the
/// distributors that it drew.
#[wasm_bindgen(js_name = drawPublished)]
pub fn draw_published(parent: web_sys::HtmlElement, network: &str) -> Vec<String> {
    let rates = Rates::of(published::catalogue());
    let mut schedules = published::schedules();
    schedules.retain(|schedule| network.is_empty() || schedule.network == network);
    schedules.sort_by_key(|schedule| std::cmp::Reverse(schedule.from));
    let has_some = |id: &String| schedules.iter().any(|schedule| schedule.network == *id);
    let drawn = rates
        .places
        .distributors()
        .iter()
        .filter(|one| rates.network_of(one).is_some_and(|network| has_some(&network.id)));
    let drawn = drawn.map(|one| one.network.clone()).collect();
    let networks = rates.catalogue.networks().iter().filter(|network| has_some(&network.id));
    let warnings = networks
        .filter_map(|network| gas_tariff_forms::overview::expiry_warning(&rates, network, today()))
        .collect();
    let draw = move || {
        let answer = schedules.first().and_then(|newest| {
            let mut section = Section::new(newest.title());
            section.headline = Some(gas_tariff_forms::overview::typical_home(&rates, newest)?.headline);
            Some(view! { <SectionView section /> })
        });
        let cards = schedules.into_iter().map(|schedule| card(&rates, schedule)).collect_view();
        view! { {answer}<Warnings items=warnings />{cards} }.into_any()
    };
    leptos::mount::mount_to(parent, draw).forget();
    drawn
}

fn card(rates: &Rates, schedule: Schedule) -> AnyView {
    let table = |(section, _): (Section, _)| {
        let title = format!("{}, {}", section.title, schedule.gst.phrase());
        view! { <details><summary>{title}</summary><SectionBody section /></details> }
    };
    let tables = rate_tables(&rates.catalogue, &schedule, schedule.gst).into_iter().map(table).collect_view();
    let (title, link) = (schedule.title(), format!("../{}", example_link(&schedule)));
    let file = |extension: &str, text: String| {
        let name = format!("{}.{extension}", schedule.slug());
        move || download(&name, &text)
    };
    let (csv, json) =
        (file("csv", gas_tariff_report::schedule_csv(&schedule)), file("json", schedule.to_json()));
    let section = gas_tariff_report::about_schedule(&Entry { schedule, origin: Origin::BuiltIn });
    view! {
        <section class="card stack">
            <h2>{title}</h2>
            <SectionBody section />
            <div>{tables}</div>
            <div class="actions">
                <a class="button" href=link>"Price a bill"</a>
                <Button on_click=csv>"Download CSV"</Button>
                <Button on_click=json>"Download JSON"</Button>
            </div>
        </section>
    }
    .into_any()
}
