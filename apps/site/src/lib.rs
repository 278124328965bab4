//! The visitor's pages.

mod address;
mod compare;

use leptos::prelude::*;

use address::Address;
use gas_tariff::form::Form;
use gas_tariff::request::Fields;
use gas_tariff_web::browser::download;
use gas_tariff_web::calculator::{Calculator, Rates};
use gas_tariff_web::controls::{button, group, list, shown};
use gas_tariff_web::saved;

pub fn start(page: &str, parent: web_sys::HtmlElement) {
    let comparing = page == "compare";
    let draw = move || {
        let (catalogue, saved) = saved::load("");
        let unusable = saved
            .iter()
            .filter_map(|saved| saved.schedule.as_ref().err())
            .map(|why| format!("One of your saved schedules cannot be used, and is left as it is. {why}"));
        let unusable = list("warnings", unusable.collect());
        let form = Form::example(&catalogue, &Fields::default());
        let calculator = Calculator::new(Rates::of(catalogue), form, true);
        let address = Address::follow(calculator);
        // Another tab may save a schedule while this one is open.
        window_event_listener(leptos::ev::storage, move |_| {
            calculator.rates.set(Rates::of(saved::load("").0))
        });
        let output = if comparing {
            compare::view(calculator, address)
        } else {
            group("", vec![calculator.result(), actions(calculator, address)])
        };
        view! {
            {unusable}
            <div role="alert">{move || list("warnings", address.warning().into_iter().collect())}</div>
            <div on:change=move |_| address.settle() on:click=move |_| address.settle()>{calculator.beside(output)}</div>
        }
    };
    leptos::mount::mount_to(parent, draw).forget();
}

fn actions(calculator: Calculator, address: Address) -> AnyView {
    let export = move |kind: &'static str| {
        button(format!("Download {}", kind.to_ascii_uppercase()), false, move || {
            if let Ok(bill) = &*calculator.outcome.read_untracked() {
                let name = format!(
                    "gas-network-{}-{}.{kind}",
                    if bill.estimated { "estimate" } else { "bill" },
                    bill.to
                );
                download(&name, &if kind == "csv" { bill.to_csv() } else { bill.to_json() });
            }
        })
    };
    let draw = move || {
        let compare = view! { <a class="button" href=move || format!("compare.html#{}", address.fragment())>"Compare"</a> };
        group(
            "actions no-print",
            vec![
                address.copy_button(),
                compare.into_any(),
                button("Print", false, || drop(window().print())),
                export("csv"),
                export("json"),
            ],
        )
    };
    shown(move || calculator.outcome.read().is_ok(), draw)
}
