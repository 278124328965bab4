//! The dialog in which the user says what an amount, a row, a column or a table is.

use gas_tariff_app_web::browser::focus;
use gas_tariff_app_web::kit::{Binding, Button, Folded, Keyed, Menu, MenuItem, TextBox, When};
use gas_tariff_model::value::distinct;
use gas_tariff_model::value::text::capitalised;
use gas_tariff_notice::{Answer, Destination, Key, RateFound, Review, Spot};
use leptos::html::Dialog;
use leptos::prelude::*;

use super::Reviewing;
use super::tables::id_of;

/// The value in a menu that opens a box to type in. No name can be this.
const ANOTHER: &str = "+";

/// What can be said of any part: its key, its label and its fixed values. With none, the value is a name.
type Property = (Key, &'static str, &'static [(&'static str, &'static str)]);

const PROPERTIES: [Property; 11] = [
    (Key::Tariff, "Tariff", &[]),
    (Key::Zone, "Zone", &[]),
    (
        Key::On,
        "Kind of charge",
        &[
            ("site", "A fixed charge"),
            ("gas", "A rate on gas"),
            ("mdq", "A rate on maximum daily quantity (MDQ)"),
            ("mhq", "A rate on maximum hourly quantity (MHQ)"),
            ("overrun", "A rate on gas above the MDQ"),
            ("service", "A fee for a service"),
        ],
    ),
    (Key::Block, "Block, in GJ", &[]),
    (
        Key::Per,
        "The rate or block is per",
        &[("day", "Day"), ("month", "Month"), ("quarter", "Quarter"), ("year", "Year")],
    ),
    (Key::Money, "Money", &[("dollars", "Dollars"), ("cents", "Cents")]),
    (
        Key::Energy,
        "The rate is for",
        &[("gj", "Each GJ"), ("mj", "Each MJ"), ("flat", "The whole first block")],
    ),
    (Key::Gst, "GST", &[("excluded", "Excluded"), ("included", "Included")]),
    (Key::Season, "Season", &[]),
    (Key::Year, "Year", &[]),
    (Key::Charge, "Name, as a further charge or a service", &[]),
];

impl Reviewing {
    fn said(self, spot: Spot, key: Key) -> String {
        let work = self.work.read();
        work.steps
            .iter()
            .flatten()
            .rev()
            .find_map(|answer| answer.value_of(spot, key))
            .unwrap_or_default()
            .into()
    }

    /// Replaces what was said of a part under one key. `None` takes it back.
    fn say(self, spot: Spot, key: Key, value: Option<&str>) -> Result<(), String> {
        let answer = value.map(|value| Answer::new(spot, key, value)).transpose()?;
        let steps = &mut self.work.write().steps;
        steps.iter_mut().for_each(|step| step.retain(|own| own.value_of(spot, key).is_none()));
        steps.retain(|step| !step.is_empty());
        steps.extend(answer.map(|answer| vec![answer]));
        Ok(())
    }
}

/// Where a part's amounts have gone, in sentences.
fn outcome(review: &Review, spot: Spot) -> String {
    const MOST: usize = 3;
    let sentence = |destination: &Destination| match destination {
        Destination::Rates(titles) => format!("In {}.", titles.join("; ")),
        Destination::LeftOut(why) => format!("Left out. {why}"),
        Destination::Question(at) => format!("Question {}: {}", at + 1, review.questions[*at].text),
    };
    let own = review.amounts().filter(|amount| spot.covers(amount.spot));
    let mut all = distinct(own.map(|amount| &amount.destination).take(200));
    all.sort_by_key(|destination| !matches!(destination, Destination::Question(_)));
    let more = if all.len() > MOST { " And so on." } else { "" };
    all.into_iter().take(MOST).map(sentence).collect::<Vec<_>>().join(" ") + more
}

#[component]
fn TypedValue(state: Reviewing, spot: Spot, key: Key, label: String) -> impl IntoView {
    let (typed, error) = (RwSignal::new(untrack(|| state.said(spot, key))), RwSignal::new(None));
    let apply = move |_| {
        let text = typed.get_untracked();
        error.set(state.say(spot, key, Some(text.trim()).filter(|text| !text.is_empty())).err());
    };
    view! {
        <TextBox id=format!("say-{}-typed", key.word()) label value=typed error=move || error.get()
            on:change=apply />
    }
}

#[component]
fn PropertyMenu(state: Reviewing, spot: Spot, property: Property) -> impl IntoView {
    let (key, label, fixed) = property;
    let is_typing = RwSignal::new(false);
    let items = move || {
        let options =
            state.review.read().options(spot, key).into_iter().map(|value| MenuItem::new(&value, &value));
        let another = fixed.is_empty().then(|| MenuItem::new(ANOTHER, "Something else…"));
        [MenuItem::new("", "As it was read")]
            .into_iter()
            .chain(MenuItem::list(fixed))
            .chain(options)
            .chain(another)
            .collect::<Vec<_>>()
    };
    let shown = move || if is_typing.get() { ANOTHER.into() } else { state.said(spot, key) };
    let choose = move |value: String| {
        is_typing.set(
            value == ANOTHER
                || state.say(spot, key, Some(&*value).filter(|value| !value.is_empty())).is_err(),
        );
    };
    Effect::watch(move || is_typing.get(), move |_, _, _| focus(format!("say-{}-typed", key.word())), false);
    view! {
        <Menu id=format!("say-{}", key.word()) label items value=Binding::new(shown, choose) />
        <When is=move || is_typing.get()>
            <TypedValue state spot key label=format!("{label}: enter it") />
        </When>
    }
}

/// A button for each rate, by tariff. A tariff that lacks some of its rates comes first, and an empty one
/// last.
#[component]
fn RateButtons(state: Reviewing, spot: Spot) -> impl IntoView {
    let rates = state.review.read_untracked().rates.clone();
    let button = |found: &RateFound| {
        let (title, now) = (found.title(), found.rate.map_or("blank".into(), |rate| format!("now {rate}")));
        let put = move |_| {
            let _ = state.say(spot, Key::Rate, Some(&title));
            state.selected.set(None);
        };
        view! {
            <button type="button" class:blank=found.rate.is_none() on:click=put>
                {found.name.clone()}" "<small>{format!("{}, {now}", found.unit)}</small>
            </button>
        }
    };
    let mut tariffs: Vec<_> = rates.chunk_by(|a, b| a.tariff == b.tariff).collect();
    tariffs.sort_by_key(|own| {
        (own.iter().all(|one| one.rate.is_none()), own.iter().all(|one| one.rate.is_some()))
    });
    let tariff = |own: &[RateFound]| {
        let name = own[0].tariff.clone();
        view! {
            <div role="group" aria-label=name.clone()>
                <h4>{name.clone()}</h4>{own.iter().map(button).collect_view()}
            </div>
        }
    };
    let hint = if rates.is_empty() { "There are no rates yet. Say what it is, above." } else { "" };
    view! {
        <h3>"Put it in a rate"</h3>
        <p class="hint">{hint}</p>
        <div class="rate-buttons">{tariffs.into_iter().map(tariff).collect_view()}</div>
    }
}

#[component]
fn SpotView(state: Reviewing, spot: Spot) -> impl IntoView {
    let review = state.review;
    let words = move || {
        let review = review.read();
        let amount = review.amounts().find(|amount| amount.spot == spot).map(|amount| &*amount.source);
        amount.or(review.words_at(spot)).unwrap_or_default().to_owned()
    };
    let is_left_out = move || {
        let review = review.read();
        let mut own = review.amounts().filter(|amount| spot.covers(amount.spot));
        own.all(|amount| matches!(amount.destination, Destination::LeftOut(_)))
    };
    // Taking back the user's own answer is enough, if that is why it is left out.
    let toggle = move || {
        let _ = if untrack(is_left_out) {
            state
                .say(spot, Key::Drop, None)
                .and_then(|()| state.say(spot, Key::Use, untrack(is_left_out).then_some("")))
        } else {
            state.say(spot, Key::Drop, Some(""))
        };
        state.selected.set(None);
    };
    let menus = move || {
        let menus = PROPERTIES.map(|property| view! { <PropertyMenu state spot property /> });
        view! { <div class="pair">{menus}</div> }
    };
    let body = if spot.is_amount() {
        view! {
            <Folded summary="Correct its figure, or say what it is">
                <TypedValue state spot key=Key::Value
                    label="The right figure, in the notice's own unit".into() />
                {menus()}
            </Folded>
            <RateButtons state spot />
        }
        .into_any()
    } else {
        menus().into_any()
    };
    view! {
        <h2 id="spot-title">{capitalised(&spot.name())}</h2>
        <div class="actions">
            <Button on_click=move || state.selected.set(None)>"Done"</Button>
            <Button on_click=toggle>
                {move || if is_left_out() { "Do not leave out" } else { "Leave out" }}
            </Button>
        </div>
        <p>{words}</p>
        <p class="outcome" role="status">{move || outcome(&review.read(), spot)}</p>
        {body}
    }
}

#[component]
pub(super) fn SpotDialog(state: Reviewing) -> impl IntoView {
    let dialog = NodeRef::<Dialog>::new();
    let show = move |spot: &Option<Spot>, before: Option<&Option<Spot>>, _| {
        let Some(dialog) = dialog.get_untracked() else { return };
        if spot.is_some() {
            let _ = dialog.show_modal();
            focus("spot-body");
        } else if let Some(&Some(before)) = before {
            dialog.close();
            // An answer draws the table again, so the button that opened the dialog may be a new one.
            focus(id_of(before));
        }
    };
    Effect::watch(move || state.selected.get(), show, false);
    let draw = move |spot: Option<Spot>| spot.map(|spot| view! { <SpotView state spot /> });
    view! {
        <dialog node_ref=dialog id="spot" aria-labelledby="spot-title"
            on:close=move |_| state.selected.set(None)>
            <div class="stack" id="spot-body" tabindex="-1">
                <Keyed key=move || state.selected.get() children=draw />
            </div>
        </dialog>
    }
}
