//! What a visitor can do with an answer.

use gas_tariff_app_web::browser::download;
use gas_tariff_app_web::calculator::Calculator;
use gas_tariff_app_web::kit::{Button, CopyButton, Folded, PrintButton, When};
use gas_tariff_app_web::site::has_page;
use gas_tariff_forms::Statement;
use leptos::prelude::*;

use crate::address::Address;

#[component]
pub fn BillActions(calculator: Calculator, address: Address) -> impl IntoView {
    let export = move |extension: &str, write: fn(&Statement) -> String| {
        if let Ok(statement) = &*calculator.answer.read_untracked() {
            download(&format!("{}.{extension}", statement.file_stem()), &write(statement));
        }
    };
    let to_compare = move || format!("compare.html#{}", address.fragment());
    let has_figure =
        move || calculator.answer.with(|answer| answer.as_ref().err().is_none_or(|why| why.zones.is_some()));
    let has_shares = move || {
        has_page("revenue.html")
            && calculator.answer.read().as_ref().is_ok_and(|statement| statement.bill.tariff.is_some())
    };
    // The section disappears while a figure is half typed, so remember whether it was open.
    let is_open = StoredValue::new(false);
    let remember =
        move |event| is_open.set_value(event_target::<web_sys::Element>(&event).has_attribute("open"));
    view! {
        // `site.js` fills it once it is opened, so that a bill never waits for the revenue figures.
        <When is=has_shares>
            <Folded summary="Where your network charge goes" extra=true open=is_open.get_value()
                on:toggle=remember>
                <div class="stack" id="shares"></div>
            </Folded>
        </When>
        <When is=has_figure>
            <div class="actions">
                <CopyLink address />
                <PrintButton />
                <When is=move || calculator.answer.read().is_ok()>
                    <a class="button" href=to_compare>"Compare"</a>
                    <Button on_click=move || export("csv", Statement::to_csv)>"Download CSV"</Button>
                    <Button on_click=move || export("json", Statement::to_json)>"Download JSON"</Button>
                </When>
            </div>
        </When>
    }
}

#[component]
pub fn CopyLink(address: Address) -> impl IntoView {
    let caveat = "This bill uses your own schedule, so send that file too.";
    view! {
        <CopyButton url=move || address.url() caveat=move || (!address.own().is_empty()).then_some(caveat) />
    }
}
