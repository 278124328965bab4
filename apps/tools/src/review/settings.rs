//! The network that a notice is for, and the settings of its import.

use gas_tariff_app_web::browser::focus;
use gas_tariff_app_web::kit::{
    Alternative, Binding, Button, Card, DateBox, Folded, Keyed, Menu, MenuItem, TextBox, TypedMenu, When,
};
use gas_tariff_model::tariff::{GstBasis, Status};
use gas_tariff_model::value::{DateOrder, distinct, parse_date};
use gas_tariff_notice::{Answer, Key, Spot, Topic, year_name};
use gas_tariff_pricing::catalogue::Rates;
use leptos::prelude::*;

use super::Reviewing;
use super::work::{NoticeWork, typed_date};
use crate::describe::Describe;
use crate::editor::EDITOR;
use crate::schedules::{Library, NO_BASE, menu_item};

/// The value in the menu for a network that is not listed. No network can have it as its id.
const ANOTHER: &str = "+";
const BASES: &[Alternative<Option<GstBasis>>] = &[
    Alternative::new(None, "", "As the notice says"),
    Alternative::new(Some(GstBasis::Excluded), "excluded", "Excluding GST"),
    Alternative::new(Some(GstBasis::Included), "included", "Including GST"),
];

/// Every distributor, and any other network that has rates.
fn networks(rates: &Rates) -> Vec<MenuItem> {
    let distributors = rates.places.distributors();
    let is_other = |network: &&_| distributors.iter().all(|one| rates.network_of(one) != Some(*network));
    let others =
        rates.catalogue.networks().iter().filter(is_other).map(|one| MenuItem::new(&one.id, &one.name));
    distributors.iter().map(|one| MenuItem::new(&one.network, one.name_in_state())).chain(others).collect()
}

fn name_problem(rates: &Rates, name: &str) -> Option<String> {
    if name.is_empty()
        || !name.chars().all(|c| c.is_ascii_alphanumeric() || c == ' ' || c == '-')
        || name.starts_with('-')
    {
        Some("Enter a short name, with letters, digits, spaces and hyphens.".into())
    } else if !rates.namesakes(name).is_empty() {
        Some("Networks in several states have that name. Choose one from the list.".into())
    } else {
        None
    }
}

#[component]
pub(super) fn NetworkCard(library: Library, state: Reviewing) -> impl IntoView {
    let rates = state.rates.get_untracked();
    let all = networks(&rates);
    let named = state.work.read_untracked().notice.networks(&rates);
    let is_named = !named.is_empty();
    let likely = if is_named { named } else { Vec::from_iter(library.visitors_network(&rates)) };
    let confirm = move |network: String| {
        state.work.write().network = network;
        focus(EDITOR);
    };
    let button = |id: &String| {
        let MenuItem { value, label } = all.iter().find(|item| item.value == *id)?.clone();
        Some(view! { <Button primary=true on_click=move || confirm(value.clone())>{label}</Button> })
    };
    let buttons = distinct(&likely).into_iter().take(4).filter_map(button).collect_view();
    let (chosen, typed, error) =
        (RwSignal::new(String::new()), RwSignal::new(String::new()), RwSignal::new(None));
    let go_on = move || {
        let (chosen, typed) = (chosen.get_untracked(), typed.get_untracked().trim().to_owned());
        error.set(match &*chosen {
            "" => Some("Choose the network from the list.".into()),
            ANOTHER => name_problem(&state.rates.read_untracked(), &typed),
            _ => None,
        });
        if error.read_untracked().is_none() {
            confirm(if chosen == ANOTHER { typed } else { chosen });
        }
    };
    let items = [all, vec![MenuItem::new(ANOTHER, "A network that is not listed")]].concat();
    let (name, label) = (
        state.work.read_untracked().name.clone(),
        if likely.is_empty() { "Network" } else { "Or another network" },
    );
    let hint = if is_named { "The notice names the ones on the buttons. " } else { "" };
    view! {
        <Card title=format!("Which network is {name} for?")>
            <p class="hint">
                {hint}"One company may run networks in several states, each with its own rates."
            </p>
            <div class="actions">{buttons}</div>
            <div class="pair">
                <Menu id="notice-network" label items value=chosen
                    error=move || error.get().filter(|_| *chosen.read() != ANOTHER) />
                <When is=move || *chosen.read() == ANOTHER>
                    <TextBox id="notice-network-name" label="Its name" value=typed
                        error=move || error.get() />
                </When>
            </div>
            <div class="actions"><Button on_click=go_on>"Use this network"</Button></div>
        </Card>
    }
}

#[component]
pub(super) fn Settings(state: Reviewing) -> impl IntoView {
    let Reviewing { work, rates, review, .. } = state;
    let text = move |part: fn(&mut NoticeWork) -> &mut String| Binding::field(work, part);
    let error = move |part| move || typed_date(&text(part).get()).err();
    let guides = move || {
        let own = work.read().guides(&rates.read()).into_iter().map(menu_item).collect();
        [own, vec![MenuItem::new(NO_BASE, "No earlier schedule")]].concat()
    };
    let guide =
        move || work.read().guide(&rates.read()).map_or(NO_BASE.into(), |entry| menu_item(entry).value);
    let statuses = Status::ALL.map(|status| MenuItem::new(status.word(), status.word())).to_vec();
    let status =
        Binding::new(move || review.read().draft.status.clone(), move |word| work.write().status = word);
    let network = move || {
        let id = work.read().network.clone();
        networks(&rates.read()).into_iter().find(|item| item.value == id).map_or(id, |item| item.label)
    };
    let change_network = move || {
        work.update(|work| (work.network, work.description) = Default::default());
        focus("notice-network");
    };
    let years = move || {
        let starts = review
            .read()
            .drafts()
            .filter_map(|one| parse_date(&one.from, DateOrder::DayFirst).ok())
            .collect::<Vec<_>>();
        if starts.len() > 1 { starts.into_iter().map(year_name).collect() } else { Vec::new() }
    };
    let omit = move |year: String| {
        let label = format!("Leave out {year}");
        let omit = move || state.answer(Vec::from_iter(Answer::new(Spot::default(), Key::Omit, &year)));
        view! { <Button quiet=true on_click=omit>{label}</Button> }
    };
    let omit_buttons = move |all: Vec<_>| all.into_iter().map(omit).collect_view();
    let description = Binding::new(
        move || review.read().draft.description.clone(),
        move |description| work.write().description = Some(description),
    );
    let is_asked = move || review.read().questions.iter().any(|one| one.topic == Topic::Dates);
    let is_open = Memo::new(move |was_open: Option<&bool>| was_open == Some(&true) || is_asked());
    view! {
        <Card title="The schedule">
            <p class="chosen">
                <strong>{network}</strong>
                <Button quiet=true on_click=change_network>"Change the network"</Button>
                <Keyed key=years children=omit_buttons />
            </p>
            <Folded summary="Dates, GST and the schedule to compare with" open=move || is_open.get()
                extra=true>
                <div class="pair">
                    <DateBox id="notice-from" label="First day" hint="Leave blank to use the notice's"
                        value=text(|work| &mut work.from) error=error(|work| &mut work.from) />
                    <DateBox id="notice-to" label="Last day" hint="Leave blank to use the notice's"
                        value=text(|work| &mut work.to) error=error(|work| &mut work.to) />
                    <TypedMenu id="notice-gst" label="Treat the rates as" among=BASES
                        value=Binding::field(work, |work| &mut work.gst) />
                    <Menu id="notice-status" label="Status" items=statuses value=status />
                    <Menu id="notice-guide" label="Compare with" items=guides
                        value=Binding::new(guide, move |value| work.write().guide = value) />
                </div>
            </Folded>
            <Describe description draft=move || review.read().draft.clone()>
                <TextBox id="notice-title" label="The notice's title" hint="Each bill names it as its source"
                    value=text(|work| &mut work.title) />
            </Describe>
        </Card>
    }
}
