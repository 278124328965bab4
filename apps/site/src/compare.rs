//! The comparison page.

use gas_tariff_app_web::calculator::{Calculator, Example, NoBill};
use gas_tariff_app_web::kit::{Binding, Choice, Menu, MenuItem, PrintButton, WarningLine, When};
use gas_tariff_app_web::section::SectionView;
use gas_tariff_forms::compare::{Across, Comparison};
use gas_tariff_forms::{Answer, Statement, Unpriced, Usage, ZoneTotals};
use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::GstBasis;
use gas_tariff_pricing::diagnostics::{Label, Warning, WarningKind};
use gas_tariff_report::{NETWORK_ONLY, Section};
use leptos::prelude::*;

use crate::actions::CopyLink;
use crate::address::Address;
use crate::compared::{BASES, Compared, ComparisonKind, KINDS, read_load_factor};

const EXAMPLE_SITE: &str = "These figures are for an example site. To use your own figures, choose Tariffs.";
const LOAD_FACTORS: &[(&str, &str)] = &[
    ("40", "40%: weekdays, one shift"),
    ("55", "55%"),
    ("70", "70%: most days"),
    ("85", "85%"),
    ("100", "100%: the same every day"),
];

/// What a comparison starts from: the visitor's bill or, while its zone is unknown, the bill in one zone.
struct Start {
    zone: Option<String>,
    labels: Vec<Label>,
    warnings: Vec<Warning>,
    example: Option<String>,
}

impl Start {
    /// Only volume against demand can do without the zone, because it prices each.
    fn of(answer: Answer, kind: ComparisonKind) -> Result<Self, Unpriced> {
        match answer {
            Ok(Statement { bill, headline, warnings, example, .. }) => {
                Ok(Self { zone: bill.zone, labels: headline.labels, warnings, example })
            }
            Err(Unpriced { zones: Some(zones), .. }) if kind == ComparisonKind::Classes => {
                let ZoneTotals { headline, warnings, example, mut totals, .. } = *zones;
                let zone = totals.pop().map(|total| total.zone);
                Ok(Self { zone, labels: headline.labels, warnings, example })
            }
            Err(unpriced) => Err(unpriced),
        }
    }

    fn with_comparison<T>(
        &self,
        calculator: Calculator,
        basis: GstBasis,
        work: impl FnOnce(Comparison<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let (rates, mut request) = (calculator.rates.get(), calculator.fields().read()?);
        request.set(Field::Zone, self.zone.as_deref().unwrap_or(""))?;
        let is_home = calculator.form.read().property.usage == Some(Usage::Home);
        work(Comparison::new(&rates.catalogue, &request, basis, is_home)?)
    }

    fn compare(&self, calculator: Calculator, compared: Compared) -> Result<Section, Error> {
        let mut section =
            self.with_comparison(calculator, compared.basis, |mut comparison| match compared.kind {
                ComparisonKind::Years => comparison.side_by_side(Across::Years),
                ComparisonKind::Zones => comparison.side_by_side(Across::Zones),
                ComparisonKind::Tariffs => comparison.side_by_side(Across::Tariffs),
                ComparisonKind::Curve => comparison.cost_curve(),
                ComparisonKind::Classes => {
                    let zones = match calculator.typed(Field::Zone) {
                        chosen if !chosen.is_empty() => vec![chosen],
                        _ => calculator
                            .form
                            .read()
                            .zones_among(&calculator.rates.read(), &comparison.demand_zones()),
                    };
                    let mut section = comparison.volume_against_demand(compared.load_factor, &zones)?;
                    section.notes.insert(0, EXAMPLE_SITE.into());
                    Ok(section)
                }
            })?;
        if let Some(headline) = &mut section.headline {
            headline.labels.clone_from(&self.labels);
        }
        // The bill's warning about its rates says more than the comparison's.
        section.warnings.retain(|own| {
            own.kind != WarningKind::Rates || self.warnings.iter().all(|bills| bills.kind != own.kind)
        });
        section.warnings.splice(..0, self.warnings.clone());
        // With nothing to compare, the one row would only repeat the headline.
        section.table.take_if(|_| section.chart.is_none());
        Ok(section)
    }
}

/// Until the visitor chooses, it is the years if there are several, and otherwise the cost of more gas.
fn first_view(calculator: Calculator) -> Compared {
    let typical = Compared::TYPICAL;
    let has_years = |start: Start| {
        start.with_comparison(calculator, typical.basis, |comparison| {
            Ok(comparison.has_several(Across::Years))
        })
    };
    match Start::of(calculator.answer.get(), typical.kind).map(has_years) {
        Ok(Ok(false)) => Compared { kind: ComparisonKind::Curve, ..typical },
        Err(Unpriced { zones: Some(_), .. }) => Compared { kind: ComparisonKind::Zones, ..typical },
        _ => typical,
    }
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
    let start = move || Start::of(calculator.answer.get(), get().kind);
    let result = move || match start() {
        Err(unpriced) => {
            let needs_zone = unpriced.zones.is_some() && get().kind != ComparisonKind::Zones;
            let text = needs_zone.then(|| "Choose your zone below to see this comparison.".to_owned());
            view! { <WarningLine text /><NoBill calculator unpriced /> }.into_any()
        }
        Ok(start) => match start.compare(calculator, get()) {
            Ok(section) => {
                view! { <SectionView section><Example calculator text=start.example /></SectionView> }
                    .into_any()
            }
            Err(error) => view! { <WarningLine text=error.in_plain_words() /> }.into_any(),
        },
    };
    // The last kind needs the size at which a network moves a site from volume to demand.
    let rates = calculator.rates.get_untracked();
    let mut classes = rates.catalogue.networks().iter().flat_map(|network| &network.classes);
    let among = if classes.any(|class| class.from_gj.is_some()) { KINDS } else { &KINDS[..KINDS.len() - 1] };
    view! {
        <Choice name="compare" label="Compare" value=kind among />
        {result}
        <When is=move || get().kind == ComparisonKind::Classes>
            <Menu id="load-factor" label="Average daily gas use, as a share of the MDQ"
                value=load_factor.clone() items=MenuItem::list(LOAD_FACTORS) />
        </When>
        <When is=move || start().is_ok()>
            <Choice name="basis" label="GST" value=basis.clone() among=BASES />
            <p class="scope">{NETWORK_ONLY}</p>
        </When>
        <div class="actions">
            <CopyLink address />
            <PrintButton />
            <a class="button" href=move || format!("index.html#{}", address.fragment())>"See the bill"</a>
        </div>
    }
}
