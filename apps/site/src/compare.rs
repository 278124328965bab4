//! The comparison page.

use leptos::prelude::*;

use crate::actions::CopyLink;
use crate::address::Address;
use crate::compared::{BASES, Compared, KINDS, Kind, read_load_factor};
use gas_tariff::Error;
use gas_tariff::billing::NETWORK_ONLY;
use gas_tariff::compare::{Across, Comparison};
use gas_tariff::document::Section;
use gas_tariff::form::{Statement, Usage};
use gas_tariff::tariff::GstBasis;
use gas_tariff_web::calculator::{Calculator, Example, NoBill};
use gas_tariff_web::kit::{Binding, Choice, Menu, MenuItem, PrintButton, Warning, When};
use gas_tariff_web::section::SectionView;

const LOAD_FACTORS: &[(&str, &str)] = &[
    ("40", "40%: weekdays, one shift"),
    ("55", "55%"),
    ("70", "70%: most days"),
    ("85", "85%"),
    ("100", "100%: the same every day"),
];

fn with_comparison<T>(
    calculator: Calculator,
    basis: GstBasis,
    work: impl FnOnce(Comparison<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    let (rates, request) = (calculator.rates.get(), calculator.fields().read()?);
    let is_home = calculator.form.read().door.usage == Some(Usage::Home);
    work(Comparison::new(&rates.catalogue, &request, basis)?.for_visitor(is_home))
}

/// Until the visitor chooses, it is the years if there are several, and otherwise the cost of more gas.
fn first_view(calculator: Calculator) -> Compared {
    let usual = Compared::USUAL;
    match with_comparison(calculator, usual.basis, |comparison| Ok(comparison.has_several(Across::Years))) {
        Ok(false) => Compared { kind: Kind::Curve, ..usual },
        _ => usual,
    }
}

/// The comparison has the labels and the warnings of the bill that it starts from.
fn compare(calculator: Calculator, compared: Compared, bill: &Statement) -> Result<Section, Error> {
    let mut section = with_comparison(calculator, compared.basis, |mut comparison| match compared.kind {
        Kind::Years => comparison.side_by_side(Across::Years),
        Kind::Zones => comparison.side_by_side(Across::Zones),
        Kind::Tariffs => comparison.side_by_side(Across::Tariffs),
        Kind::Curve => comparison.cost_curve(),
        Kind::Classes => {
            let zones =
                calculator.form.read().zones_among(&calculator.rates.read(), &comparison.demand_zones());
            comparison.volume_against_demand_in(compared.load_factor, &zones)
        }
    })?;
    if let Some(headline) = &mut section.headline {
        headline.labels.clone_from(&bill.headline.labels);
    }
    section.warnings.retain(|own| !bill.warnings.iter().any(|warning| warning.starts_with(own)));
    section.warnings.splice(..0, bill.warnings.clone());
    Ok(section)
}

#[component]
pub fn ComparisonView(calculator: Calculator, address: Address) -> impl IntoView {
    let get = move || address.compared.get().unwrap_or_else(|| first_view(calculator));
    let set = move |compared| address.compare(compared);
    let kind = Binding::new(move || get().kind, move |kind| set(Compared { kind, ..get() }));
    let basis = Binding::new(move || get().basis, move |basis| set(Compared { basis, ..get() }));
    let load_factor = Binding::new(
        move || get().load_factor.to_string(),
        move |text| set(Compared { load_factor: read_load_factor(&text), ..get() }),
    );
    let result = move || match calculator.answer.get() {
        Err(unpriced) => view! { <NoBill calculator unpriced /> }.into_any(),
        Ok(bill) => match compare(calculator, get(), &bill) {
            Ok(section) => {
                view! { <SectionView section><Example calculator text=bill.example /></SectionView> }
                    .into_any()
            }
            Err(error) => view! { <Warning text=error.in_plain_words() /> }.into_any(),
        },
    };
    view! {
        <Choice name="compare" label="Compare" value=kind among=KINDS />
        {result}
        <When is=move || get().kind == Kind::Classes>
            <Menu id="load-factor" label="The average day as a share of the MDQ"
                value=load_factor.clone() items=MenuItem::list(LOAD_FACTORS) />
        </When>
        <Choice name="basis" label="GST" value=basis among=BASES />
        <p class="scope">{NETWORK_ONLY}</p>
        <div class="actions">
            <CopyLink address />
            <PrintButton />
            <a class="button" href=move || format!("index.html#{}", address.fragment())>"See the bill"</a>
        </div>
    }
}
