//! The boxes that describe a network, its tariffs, its zones and its fees, in the editor and the review.

use gas_tariff_app_web::kit::{Binding, Folded, Keyed, Menu, MenuItem, TextBox, Tick};
use gas_tariff_model::tariff::{Description, ReadDay, State, TimeZone, Usage};
use gas_tariff_model::value::distinct;
use gas_tariff_model::value::text::capitalised;
use gas_tariff_notice::draft::{Draft, DraftDescription, word};
use leptos::prelude::*;
use serde::Serialize;

const POSTCODES: &str = "For example, 3350 3352-3356";

/// Joins a control to a part of the description of the tariff, zone or service with an id.
fn part_of<T: Clone + 'static>(
    description: &Binding<DraftDescription>,
    id: &str,
    part: for<'a> fn(&'a mut DraftDescription, &str) -> &'a mut T,
) -> Binding<T> {
    let (shown, whole) = ((description.clone(), id.to_owned()), (description.clone(), id.to_owned()));
    Binding::new(
        move || part(&mut shown.0.get(), &shown.1).clone(),
        move |new| whole.0.update(|description| *part(description, &whole.1) = new),
    )
}

/// A menu of some values, any of which may be left unsaid.
fn optional_menu<T: Copy + Serialize + Send + Sync + 'static>(
    (id, label): (&'static str, &'static str),
    chosen: Binding<Option<T>>,
    among: Vec<(T, String)>,
) -> AnyView {
    let items = among.iter().map(|(value, label)| MenuItem::new(word(value), label));
    let items: Vec<_> = [MenuItem::new("", "Not stated")].into_iter().chain(items).collect();
    let shown = chosen.clone();
    let value = Binding::new(
        move || shown.get().map(word).unwrap_or_default(),
        move |name| chosen.set(among.iter().map(|(value, _)| *value).find(|value| word(value) == name)),
    );
    view! { <Menu id label items value /> }.into_any()
}

fn network_boxes(description: &Binding<DraftDescription>) -> AnyView {
    let network: Binding<Description> = description.part(|all| &mut all.network);
    let states = State::ALL.map(|state| (state, capitalised(state.name()))).to_vec();
    let zones = TimeZone::ALL.map(|zone| (zone, zone.name().into())).to_vec();
    let read_days = vec![
        (ReadDay::Current, "The day of the current read".into()),
        (ReadDay::Previous, "The day of the previous read".into()),
    ];
    view! {
        <div class="pair">
            <TextBox id="describe-name" label="The distributor's name" hint="Blank keeps its name"
                value=description.part(|all| &mut all.name) />
            <TextBox id="describe-url" label="Link to the notice" hint="Starting with https://"
                value=description.part(|all| &mut all.url) />
            <TextBox id="describe-about" label="Where the network is" hint="In one sentence"
                value=network.part(|all| &mut all.about) />
            <TextBox id="describe-postcodes" label="Its postcodes" hint=POSTCODES
                value=network.part(|all| &mut all.postcodes) />
            {optional_menu(("describe-state", "Its state"), network.part(|all| &mut all.state), states)}
            {optional_menu(("describe-time", "Its time zone"), network.part(|all| &mut all.time_zone), zones)}
            {optional_menu(
                ("describe-read-day", "Which read day it charges"),
                network.part(|all| &mut all.read_day),
                read_days,
            )}
            <TextBox id="describe-demand" label="What it calls the MDQ" hint="For example, chargeable demand"
                value=network.part(|all| &mut all.demand_name) />
        </div>
    }
    .into_any()
}

fn tariff_boxes(description: &Binding<DraftDescription>, at: usize, id: &str) -> AnyView {
    let used_for = part_of(description, id, |all, id| &mut all.tariff(id).used_for);
    let tick = |usage: Usage| {
        let (shown, list) = (used_for.clone(), used_for.clone());
        let set = move |is_on| {
            let is_kept = |one: &Usage| if *one == usage { is_on } else { list.get().contains(one) };
            list.set(Usage::ALL.into_iter().filter(is_kept).collect());
        };
        view! {
            <Tick id=format!("describe-for-{}-{at}", usage.word()) label=format!("For {}", usage.plural())
                value=Binding::new(move || shown.get().contains(&usage), set) />
        }
    };
    view! {
        <fieldset class="stack described">
            <legend>{format!("Tariff {id}")}</legend>
            <div class="pair">
                <TextBox id=format!("describe-tariff-name-{at}") label="Its name"
                    value=part_of(description, id, |all, id| &mut all.tariff(id).name) />
                <TextBox id=format!("describe-tariff-about-{at}") label="Who it is for, in words"
                    value=part_of(description, id, |all, id| &mut all.tariff(id).about) />
            </div>
            <div class="actions">{Usage::ALL.map(tick)}</div>
        </fieldset>
    }
    .into_any()
}

fn zone_boxes(description: &Binding<DraftDescription>, at: usize, id: &str) -> AnyView {
    view! {
        <fieldset class="stack described">
            <legend>{format!("Zone {id}")}</legend>
            <div class="pair">
                <TextBox id=format!("describe-zone-name-{at}") label="Its name"
                    value=part_of(description, id, |all, id| &mut all.zone(id).name) />
                <TextBox id=format!("describe-zone-postcodes-{at}") label="Its postcodes" hint=POSTCODES
                    value=part_of(description, id, |all, id| &mut all.zone(id).postcodes) />
            </div>
        </fieldset>
    }
    .into_any()
}

/// `services` has each one's id and label.
fn service_boxes(description: &Binding<DraftDescription>, at: usize, services: &[MenuItem]) -> AnyView {
    let own = &services[at];
    let others = services.iter().filter(|other| *other != own).cloned();
    let items: Vec<_> = [MenuItem::new("", "No other service")].into_iter().chain(others).collect();
    view! {
        <fieldset class="stack described">
            <legend>{own.label.clone()}</legend>
            <div class="pair">
                <TextBox id=format!("describe-service-about-{at}") label="What it is, in words"
                    value=part_of(description, &own.value, |all, id| &mut all.service(id).about) />
                <Menu id=format!("describe-service-variant-{at}") label="It is a variant of" items
                    hint="Such as the same job after hours"
                    value=part_of(description, &own.value, |all, id| &mut all.service(id).variant_of) />
            </div>
        </fieldset>
    }
    .into_any()
}

/// `draft` has the tariffs, zones and services that there are to describe. Any children are the first boxes.
#[component]
pub fn Describe(
    description: Binding<DraftDescription>,
    #[prop(into)] draft: Signal<Draft>,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    let names = move || {
        let draft = draft.read();
        let tariffs = distinct(draft.tariffs.iter().map(|tariff| tariff.id.trim().to_owned()));
        let zones = distinct(draft.tariffs.iter().flat_map(|tariff| tariff.zone_ids()).map(str::to_owned));
        let named = draft.services.iter().filter(|service| !service.label.trim().is_empty());
        (tariffs, zones, Vec::from_iter(named.map(|service| MenuItem::new(service.id(), &service.label))))
    };
    let network = network_boxes(&description);
    let boxes = move |(tariffs, zones, services): (Vec<String>, Vec<String>, Vec<MenuItem>)| {
        let tariffs = tariffs.iter().enumerate().map(|(at, id)| tariff_boxes(&description, at, id));
        let zones = zones.iter().enumerate().map(|(at, id)| zone_boxes(&description, at, id));
        let fees = (0..services.len()).map(|at| service_boxes(&description, at, &services));
        tariffs.chain(zones).chain(fees).collect_view()
    };
    view! {
        <Folded summary="Describe the network for visitors" extra=true>
            <div class="stack describe">
                <p class="hint">
                    "All of this is optional. The calculator uses it to find a visitor's tariff and zone."
                </p>
                {children.map(|children| children())}
                {network}
                <Keyed key=names children=boxes />
            </div>
        </Folded>
    }
}
