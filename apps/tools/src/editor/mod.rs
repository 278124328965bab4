//! The schedule editor. Rates come first; the structure is there for those who need it.

mod state;
mod tariff;

use leptos::prelude::*;

use crate::Announcement;
use crate::schedules::{ExportButtons, Library};
use gas_tariff::Schedule;
use gas_tariff::form::{Draft, DraftCharge, DraftService, DraftTariff};
use gas_tariff::tariff::{Fault, Status};
use gas_tariff_web::browser::focus;
use gas_tariff_web::kit::{
    Button, Card, DateBox, Folded, Keyed, Menu, MenuItem, TextBox, Tick, Warnings, When,
};
use gas_tariff_web::saved;
use state::{RateBox, State};
use tariff::TariffEditor;

const MOST_FAULTS_SHOWN: usize = 12;
const CHANGED_ELSEWHERE: &str =
    "This schedule has been changed in another tab since you opened it here. Replace those changes?";

/// A schedule with its surprising rates, or the draft's faults.
type Checked = Result<(Schedule, Vec<Fault>), Vec<Fault>>;

/// `replaces` is the key of the saved schedule that is being edited.
#[component]
pub fn Editor(library: Library, draft: Draft, replaces: Option<String>) -> impl IntoView {
    let state = State {
        draft: RwSignal::new(draft.clone()),
        restructuring: RwSignal::new(false),
        opened: StoredValue::new(0),
    };
    Effect::new(move || library.has_changes.set(*state.draft.read() != draft));
    let replaces = StoredValue::new(replaces);
    let load_others = move |_: Option<&_>| {
        library.saved.track();
        saved::load_except(replaces.read_value().as_deref()).catalogue
    };
    let others = Memo::new_with_compare(load_others, |_, _| true);
    let checked = Memo::new(move |_| -> Checked {
        let schedule = state.draft.read().schedule()?;
        others.get().load(schedule.clone())?;
        let surprises = others.read().surprises(&schedule);
        Ok((schedule, surprises))
    });
    let schedule = move || checked.get().ok().map(|(schedule, _)| schedule);
    let said = RwSignal::new(None);
    Effect::watch(move || state.draft.track(), move |_, _, _| said.set(None), false);
    let stored = move || replaces.read_value().as_deref().and_then(saved::text_of);
    let opened_on = StoredValue::new(stored());
    let save = move |then_price: bool| {
        let Some(schedule) = untrack(schedule) else { return };
        let has_changed = stored().is_some_and(|now| Some(now) != opened_on.get_value());
        if has_changed && !gloo::dialogs::confirm(CHANGED_ELSEWHERE) {
            return;
        }
        match saved::save(&schedule, replaces.read_value().as_deref()) {
            Err(why) => said.set(Some(Err(format!("Not saved. {why}")))),
            Ok(_) if then_price => drop(window().location().set_href(&library.calculator_link(&schedule))),
            Ok(_) => library.close_saved_draft(),
        }
    };
    let add_tariff = move || {
        let new =
            DraftTariff { id: "new".into(), charges: vec![DraftCharge::new()], ..DraftTariff::default() };
        let at = state.draft.read_untracked().tariffs.len();
        state.draft.write().tariffs.push(new);
        state.show_tariff(at);
    };
    let tariffs = move |count| (0..count).map(|at| view! { <TariffEditor state at /> }).collect_view();
    view! {
        <Card title="The schedule">
            <Particulars state />
            <div class="actions">
                <Tick id="draft-structure" label="Change the tariffs, charges and blocks themselves"
                    value=state.restructuring />
                <Button on_click=move || state.draft.write().keep_old_rates()>
                    "Fill blanks with the old rates"
                </Button>
                <When is=move || state.restructuring.get()>
                    <Button on_click=add_tariff>"Add a tariff"</Button>
                </When>
            </div>
            <div>
                <Keyed key=move || state.draft.read().tariffs.len() children=tariffs />
                <Folded summary="Ancillary services"><Services state /></Folded>
            </div>
            <div role="status" class="checked">{move || view! { <Verdict checked=checked.get() /> }}</div>
            <When is=move || checked.read().is_ok()>
                <div class="actions">
                    <Button primary=true on_click=move || save(true)>"Save and price a bill"</Button>
                    <Button on_click=move || save(false)>"Save"</Button>
                    <ExportButtons schedule />
                </div>
            </When>
            <Announcement said />
        </Card>
    }
}

#[component]
fn Verdict(checked: Checked) -> impl IntoView {
    let (answer, faults) = match checked {
        Ok((_, surprises)) if surprises.is_empty() => (Some("No faults found."), surprises),
        Ok((_, surprises)) => (Some("No faults found, but check these rates."), surprises),
        Err(faults) => (None, faults),
    };
    let items = faults.iter().take(MOST_FAULTS_SHOWN).map(Fault::to_string).collect();
    view! {
        <div class="stack">
            {answer.map(|answer| view! { <p class="news">{answer}</p> })}
            <Warnings items />
        </div>
    }
}

#[component]
fn Particulars(state: State) -> impl IntoView {
    let bind = move |slot: fn(&mut Draft) -> &mut String| state.bind(move |draft| Some(slot(draft)));
    let bases = MenuItem::list(&[("excluded", "Exclude GST"), ("included", "Include GST")]);
    let statuses = Status::ALL.map(|status| MenuItem::new(status.word(), status.word())).to_vec();
    view! {
        <div class="pair">
            <TextBox id="draft-network" label="Network" hint="Type a new name for another distributor"
                value=bind(|draft| &mut draft.network) />
            <DateBox id="draft-from" label="First day" value=bind(|draft| &mut draft.from) />
            <DateBox id="draft-to" label="Last day" value=bind(|draft| &mut draft.to) />
            <Menu id="draft-gst" label="The rates" hint="The table's heading says which" items=bases
                value=bind(|draft| &mut draft.gst) />
            <Menu id="draft-status" label="Status" items=statuses value=bind(|draft| &mut draft.status) />
            <TextBox id="draft-title" label="Source document" value=bind(|draft| &mut draft.title) />
        </div>
    }
}

#[component]
fn Services(state: State) -> impl IntoView {
    let service = move |at: usize| {
        let name = move || state.bind(move |draft| Some(&mut draft.services.get_mut(at)?.label));
        view! {
            <When is=move || state.restructuring.get()>
                <TextBox id=format!("draft-service-name-{at}") label="Service" value=name() />
            </When>
            <RateBox id=format!("draft-service-{at}") label=move || format!("{} ($ each)", name().get())
                row=state.bind(move |draft| Some(&mut draft.services.get_mut(at)?.row)) />
        }
    };
    let add_service = move || {
        let mut draft = state.draft.write();
        focus(format!("draft-service-name-{}", draft.services.len()));
        draft.services.push(DraftService::default());
    };
    view! {
        <div class="stack">
            <p class="hint">"A service with a blank rate is left out."</p>
            <div class="pair">
                <For each=move || 0..state.draft.read().services.len() key=|at| *at children=service />
            </div>
            <When is=move || state.restructuring.get()>
                <div class="actions">
                    <Button on_click=add_service>"Add a service"</Button>
                </div>
            </When>
        </div>
    }
}
