//! The boxes for the fields that rows leave blank.

use gas_tariff_app_web::kit::{Binding, Folded, Menu, MenuItem, TextBox, Tick, When};
use gas_tariff_model::subject::Field;
use leptos::prelude::*;

use crate::work::Work;

const METER_UNITS: &[(&str, &str)] = &[("", "Cubic metres"), ("imperial", "Hundreds of cubic feet")];
const READ_DAYS: &[(&str, &str)] = &[
    ("", "The default for each network"),
    ("current", "The day of the current read"),
    ("previous", "The day of the previous read"),
];

fn binding(work: Work, field: Field) -> Binding<String> {
    Binding::new(
        move || work.defaults.read().get(field).into(),
        move |text: String| work.set_default(field, &text),
    )
}

#[component]
pub fn DefaultBox(
    work: Work,
    field: Field,
    label: &'static str,
    #[prop(optional, into)] hint: TextProp,
) -> impl IntoView {
    let numeric = field != Field::Cpi;
    let error = work.error_for(field);
    view! { <TextBox id=field.name() label value=binding(work, field) hint numeric error /> }
}

/// A menu of the networks, tariffs, zones or years that go with what is already chosen.
#[component]
pub fn DefaultMenu(
    work: Work,
    field: Field,
    label: &'static str,
    #[prop(default = "Use each row's value")] blank: &'static str,
) -> impl IntoView {
    let items = move || {
        let fields = work.defaults.read();
        let is_ruled_out = |by, id: &str| by != field && fields.has(by) && fields.get(by) != id;
        let mut items = vec![MenuItem::new("", blank)];
        let mut add = |value: &str, label: &str| {
            let item = MenuItem::new(value, label);
            if !items.contains(&item) {
                items.push(item);
            }
        };
        let rates = work.rates();
        for network in rates.listing.iter().filter(|one| !is_ruled_out(Field::Network, &one.id)) {
            let tariffs = network.tariffs.iter().filter(|one| !is_ruled_out(Field::Tariff, &one.id));
            let own = rates.catalogue.network(&network.id).ok();
            match field {
                Field::Network => add(&network.id, rates.network_name(&network.id)),
                Field::Tariff => tariffs.for_each(|tariff| add(&tariff.id, &tariff.name)),
                Field::Zone => {
                    for zone in tariffs.flat_map(|tariff| &tariff.zones) {
                        add(zone, own.map_or(zone, |own| own.zone_name(zone)));
                    }
                }
                _ => {
                    for (value, when) in own.into_iter().flat_map(|own| rates.catalogue.choices_of_rates(own))
                    {
                        add(&value, &format!("The rates of {when}"));
                    }
                }
            }
        }
        items
    };
    let error = work.error_for(field);
    view! {
        <When is=move || field != Field::Network || !work.is_on_only_network()>
            <Menu id=field.name() label value=binding(work, field) items error=error.clone() />
        </When>
    }
}

/// The choice of rates for dates that have no schedule.
#[component]
pub fn RatesBoxes(work: Work) -> impl IntoView {
    let estimates = move || work.defaults.read().has(Field::Estimate);
    let allow = move |on| work.set_default(Field::Estimate, if on { "true" } else { "" });
    view! {
        <DefaultMenu work field=Field::RatesOf label="Rates to use"
            blank="The rates in force on the bill's dates" />
        <Tick id="estimate" label="Estimate years that have no schedule"
            value=Binding::new(estimates, allow) />
        <When is=estimates>
            <DefaultBox work field=Field::Cpi label="CPI for later years" hint="For example, 2027-28:3.1" />
        </When>
    }
}

#[component]
pub fn RowDefaults(
    work: Work,
    /// Whether the job chooses its own rates.
    #[prop(optional)]
    has_rates: bool,
) -> impl IntoView {
    view! {
        <div class="pair">
            <DefaultMenu work field=Field::Network label="Distributor" />
            <DefaultMenu work field=Field::Tariff label="Tariff" />
            <DefaultMenu work field=Field::Zone label="Zone" />
            {(!has_rates).then(|| view! { <RatesBoxes work /> })}
        </div>
        <Folded summary="Defaults for meter readings and read dates">
            <div class="pair">
                <DefaultBox work field=Field::HeatingValue label="Heating value (MJ/m³)"
                    hint="Shown on a bill" />
                <DefaultBox work field=Field::PressureFactor label="Pressure factor" hint="Shown on a bill" />
                <DefaultBox work field=Field::Dials label="Number of dials"
                    hint="Needed if a meter rolled over to zero" />
                <Menu id="meter_unit" label="The meter counts" items=MenuItem::list(METER_UNITS)
                    value=binding(work, Field::MeterUnit) />
                <Menu id="read_day" label="Which read day is charged" items=MenuItem::list(READ_DAYS)
                    value=binding(work, Field::ReadDay) />
            </div>
        </Folded>
    }
}
