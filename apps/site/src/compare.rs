//! The comparison page.

use leptos::prelude::*;

use crate::EDITOR;
use crate::address::{Address, CopyLink};
use crate::compared::{BASES, Compared, KINDS, Kind, read_load_factor};
use gas_tariff::Error;
use gas_tariff::compare::{Across, Comparison};
use gas_tariff::document::Section;
use gas_tariff_web::calculator::{Calculator, NoTotal};
use gas_tariff_web::kit::{Binding, Choice, Menu, MenuItem, Warning};
use gas_tariff_web::section::SectionView;

const LOAD_FACTORS: &[(&str, &str)] = &[
    ("40", "40%: weekdays, one shift"),
    ("55", "55%"),
    ("70", "70%: most days"),
    ("85", "85%"),
    ("100", "100%: the same every day"),
];

fn compare(calculator: Calculator, compared: Compared) -> Result<Section, Error> {
    let rates = calculator.rates.get();
    let request = calculator.fields().read()?;
    let mut comparison = Comparison::new(&rates.catalogue, &request, compared.basis)?;
    match compared.kind {
        Kind::Years => comparison.side_by_side(Across::Years),
        Kind::Zones => comparison.side_by_side(Across::Zones),
        Kind::Tariffs => comparison.side_by_side(Across::Tariffs),
        Kind::Curve => comparison.cost_curve(),
        Kind::Classes => comparison.volume_against_demand(compared.load_factor),
    }
}

#[component]
pub fn ComparisonView(calculator: Calculator, address: Address) -> impl IntoView {
    let get = move || address.compared.get().unwrap_or(Compared::USUAL);
    let set = move |compared| address.compared.set(Some(compared));
    let kind = Binding::new(move || get().kind, move |kind| set(Compared { kind, ..get() }));
    let basis = Binding::new(move || get().basis, move |basis| set(Compared { basis, ..get() }));
    let load_factor = Binding::new(
        move || get().load_factor.to_string(),
        move |text| set(Compared { load_factor: read_load_factor(&text), ..get() }),
    );
    let result = move || {
        if let Err(errors) = calculator.bill.get() {
            return view! { <NoTotal calculator errors editor=EDITOR /> }.into_any();
        }
        match compare(calculator, get()) {
            Ok(section) => view! { <SectionView section /> }.into_any(),
            Err(error) => view! { <Warning text=error.to_string() /> }.into_any(),
        }
    };
    view! {
        <div class="stack">
            <Choice name="compare" label="Compare" value=kind among=KINDS />
            <Choice name="basis" label="GST" value=basis among=BASES />
            <Show when=move || get().kind == Kind::Classes>
                <Menu id="load-factor" label="The average day as a share of the MDQ"
                    value=load_factor.clone() items=MenuItem::list(LOAD_FACTORS) />
            </Show>
            {result}
            <p class="scope">
                "These are network charges only, and the shipped years are historical: \
                 they are not today's prices."
            </p>
            <div class="actions no-print">
                <CopyLink address />
                <a class="button" href=move || format!("index.html#{}", address.fragment())>"See the bill"</a>
            </div>
        </div>
    }
}
