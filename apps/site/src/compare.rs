//! The comparison page.

use leptos::prelude::*;

use super::address::Address;
use gas_tariff::Error;
use gas_tariff::compare::{Across, Comparison};
use gas_tariff::document::Section;
use gas_tariff::tariff::GstBasis;
use gas_tariff_web::calculator::Calculator;
use gas_tariff_web::controls::{Control, group, list, options, paragraph, shown};
use gas_tariff_web::report::section_view;

const KINDS: [(&str, &str); 5] = [
    ("years", "Years"),
    ("zones", "Zones"),
    ("tariffs", "Tariffs"),
    ("curve", "Cost curve"),
    ("classes", "Volume or demand"),
];
/// The parts of the link's `view`: what is compared, the GST basis and the load factor.
const DEFAULTS: [&str; 3] = ["years", "included", "70"];

fn part(address: Address, at: usize) -> String {
    address.view.read().split('.').nth(at).filter(|part| !part.is_empty()).unwrap_or(DEFAULTS[at]).into()
}

fn compare(calculator: Calculator, address: Address) -> Result<Section, Error> {
    let (rates, kind) = (calculator.rates.get(), part(address, 0));
    let request = calculator.fields().read()?;
    let basis = if part(address, 1) == "excluded" { GstBasis::Excluded } else { GstBasis::Included };
    let mut comparison = Comparison::new(&rates.catalogue, &request, basis)?;
    match &*kind {
        "zones" => comparison.side_by_side(Across::Zones),
        "tariffs" => comparison.side_by_side(Across::Tariffs),
        "curve" => comparison.cost_curve(),
        "classes" => comparison.volume_against_demand(part(address, 2).parse().unwrap_or(100).clamp(1, 100)),
        _ => comparison.side_by_side(Across::Years),
    }
}

pub fn view(calculator: Calculator, address: Address) -> AnyView {
    let control = move |at: usize, id: &str, label: &str| {
        Control::new(
            id,
            label,
            move || part(address, at),
            move |value| {
                address.view.set(
                    untrack(|| {
                        [0, 1, 2].map(|own| if own == at { value.clone() } else { part(address, own) })
                    })
                    .join("."),
                );
            },
        )
    };
    let load_factors = || {
        options(&[
            ("40", "40%: weekdays, one shift"),
            ("55", "55%"),
            ("70", "70%: most days"),
            ("85", "85%"),
            ("100", "100%: the same every day"),
        ])
    };
    let result = move || match &*calculator.outcome.read() {
        Err(errors) => calculator.no_total(errors),
        Ok(_) => compare(calculator, address)
            .map_or_else(|error| list("warnings", vec![error.to_string()]), |section| section_view(&section)),
    };
    let back = view! { <a class="button" href=move || format!("index.html#{}", address.fragment())>"See the bill"</a> };
    let parts = vec![
        control(0, "compare", "Compare").choice(&KINDS),
        control(1, "basis", "GST").choice(&[("included", "Included"), ("excluded", "Excluded")]),
        shown(
            move || part(address, 0) == "classes",
            move || control(2, "load-factor", "The average day as a share of the MDQ").menu(load_factors),
        ),
        result.into_any(),
        paragraph(
            "scope",
            "These are network charges only, and the shipped years are historical: they are not today's prices.",
        ),
        group("actions no-print", vec![address.copy_button(), back.into_any()]),
    ];
    group("stack", parts)
}
