//! The register's overcharges, each with its state and its comment.

use gas_tariff_app_web::browser::today;
use gas_tariff_app_web::kit::{Binding, Button, Card, Keyed, Menu, MenuItem, TextBox};
use gas_tariff_audit::register::{Item, Register, State};
use gas_tariff_model::value::text::count;
use leptos::prelude::*;

use super::StoredRegister;
use crate::ActionResult;

const AT_ONCE: usize = 25;

fn states() -> impl Iterator<Item = MenuItem> {
    State::ALL.into_iter().map(|(name, state)| MenuItem::new(name, state.label()))
}

fn is_wanted(item: &Item, shown: &str, search: &str) -> bool {
    let words = [&item.site, &item.line_name(), &item.cause, &item.code, &item.comment];
    State::named(shown).map_or(shown == "all" || item.state.is_open(), |state| item.state == state)
        && words.iter().any(|text| text.to_lowercase().contains(search))
}

#[component]
pub fn Overcharges(stored: StoredRegister, message: ActionResult) -> impl IntoView {
    let (shown, search, most) =
        (RwSignal::new("open".to_owned()), RwSignal::new(String::new()), RwSignal::new(AT_ONCE));
    // The list keeps its order while the user edits its overcharges.
    let ids = Memo::new(move |_| {
        stored.reloads.track();
        let (shown, search) = (shown.get(), search.get().trim().to_lowercase());
        let Ok(register) = &*stored.register.read_untracked() else { return Vec::new() };
        let wanted = register.by_urgency(today()).into_iter().filter(|item| is_wanted(item, &shown, &search));
        wanted.map(|item| item.id).collect()
    });
    let first = move || ids.read().iter().take(most.get()).copied().collect::<Vec<_>>();
    let cards = move |ids: Vec<u32>| {
        ids.into_iter().map(|id| view! { <Overcharge stored id message /> }).collect_view()
    };
    let left = move || ids.read().len().saturating_sub(most.get());
    let more = move || {
        let label = format!("Show more ({} remaining)", left());
        (left() > 0)
            .then(|| view! { <p><Button on_click=move || *most.write() += AT_ONCE>{label}</Button></p> })
    };
    let items: Vec<_> =
        MenuItem::list(&[("open", "Open"), ("all", "All")]).into_iter().chain(states()).collect();
    view! {
        <Card title="Overcharges">
            <div class="pair no-print">
                <Menu id="shown" label="Show" value=shown items />
                <TextBox id="search" label="Search" value=search />
            </div>
            <p class="hint" role="status">{move || count(ids.read().len(), "overcharge")}</p>
            <ul class="overcharges"><Keyed key=first children=cards /></ul>
            {more}
        </Card>
    }
}

#[component]
fn Overcharge(stored: StoredRegister, id: u32, message: ActionResult) -> impl IntoView {
    let item = ArcMemo::new(move |_| {
        stored.register.read().as_ref().ok()?.items().iter().find(|one| one.id == id).cloned()
    });
    let text = move |read: fn(&Item) -> String| {
        let item = item.clone();
        move || item.read().as_ref().map(read).unwrap_or_default()
    };
    let change = move |change: &dyn Fn(&mut Register) -> Result<(), gas_tariff_model::Error>| {
        message.set(stored.change(|register| change(register).map_err(|why| why.to_string())).err().map(Err));
    };
    let mark = move |name: String| {
        if let Some(state) = State::named(&name) {
            change(&|register| register.mark(id, state, today()));
        }
    };
    let state = Binding::new(text(|item| item.state.name().into()), mark);
    let comment =
        Binding::new(text(|item| item.comment.clone()), move |text| change(&|all| all.comment(id, &text)));
    let amount = text(|item| match item.state {
        State::Recovered => format!("{} recovered", item.recovered().dollars()),
        _ => item.unrecovered().dollars(),
    });
    let about = text(|item| {
        let age = format!("{} old", count(item.age(today()), "day"));
        let parts = [item.line_name(), item.code.clone(), age, item.deadline_in_words(today())];
        parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" · ")
    });
    view! {
        <li>
            <header>
                <h3>{text(|item| format!("{}. {}", item.id, item.site))}</h3>
                <strong>{amount}</strong>
            </header>
            <p class="hint">{about}</p>
            <p>{text(|item| format!("{} {}", item.cause, item.progress()))}</p>
            <p class="print-only">{text(|item| format!("{}. {}", item.state.label(), item.comment))}</p>
            <div class="pair no-print">
                <Menu id=format!("state-{id}") label=format!("Status of overcharge {id}") value=state
                    items=Vec::from_iter(states()) />
                <TextBox id=format!("comment-{id}") label=format!("Comment on overcharge {id}")
                    value=comment />
            </div>
        </li>
    }
}
