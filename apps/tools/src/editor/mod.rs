//! The schedule editor. Rates come first; the structure is there for those who need it.

mod saving;
mod state;
mod tariff;

use gas_tariff_app_web::browser::focus;
use gas_tariff_app_web::kit::{
    Button, Card, DateBox, Folded, Keyed, Menu, MenuItem, Notes, TextBox, Tick, Warnings, When,
};
use gas_tariff_app_web::saved;
use gas_tariff_model::tariff::Status;
use gas_tariff_notice::draft::{Draft, DraftCharge, DraftService, DraftTariff};
use gas_tariff_pricing::catalogue::Rates;
use gas_tariff_pricing::diagnostics::WarningKind;
use leptos::prelude::*;
use saving::Saving;
use state::{RateBox, State};
use tariff::TariffEditor;

use crate::describe::Describe;
use crate::schedules::Library;
use crate::schedules::autosave::store_each_change;
use crate::schedules::unsaved::{Origin, Unsaved};

/// The id of the region that holds the editor or a review.
pub const EDITOR: &str = "editor";

/// `key` is where the work is stored until it is saved.
#[component]
pub fn Editor(library: Library, key: String, unsaved: Unsaved) -> impl IntoView {
    let state = State {
        draft: RwSignal::new(unsaved.draft.clone()),
        replaces: RwSignal::new(unsaved.replaces.clone()),
        is_checked: RwSignal::new(unsaved.is_checked),
        restructuring: RwSignal::new(false),
        opened: StoredValue::new(0),
    };
    let key = StoredValue::new(key);
    let needs_check = unsaved.origin.as_ref().is_some_and(|origin| !origin.doubts.is_empty());
    let origin = unsaved.origin.clone().map(|origin| view! { <OriginView origin /> });
    let opened_on = StoredValue::new(unsaved);
    let current = move || {
        let mut unsaved = opened_on.get_value();
        (unsaved.draft, unsaved.replaces, unsaved.is_checked) =
            (state.draft.get(), state.replaces.get(), state.is_checked.get());
        unsaved
    };
    store_each_change(library, key, current, move |stored| {
        state.draft.set(stored.draft);
        state.replaces.set(stored.replaces);
        state.is_checked.set(stored.is_checked);
    });
    // Every schedule but the one that this will replace.
    let load_others = move |_: Option<&_>| {
        library.saved.track();
        Rates::of(saved::load_except(state.replaces.read().as_ref().map(|(key, _)| &**key)).catalogue)
    };
    let others = Memo::new_with_compare(load_others, |_, _| true);
    let add_tariff = move || {
        let new =
            DraftTariff { id: "new".into(), charges: vec![DraftCharge::new()], ..DraftTariff::default() };
        let at = state.draft.read_untracked().tariffs.len();
        state.draft.write().tariffs.push(new);
        state.show_tariff(at);
    };
    let tariffs = move |count| (0..count).map(|at| view! { <TariffEditor state at /> }).collect_view();
    view! {
        <section class="stack" id=EDITOR tabindex="-1" aria-label="The schedule being edited">
            {origin}
            <Card title="The schedule">
                <NoticeDetails state others />
                <Extras state />
                <div class="actions">
                    <Tick id="draft-structure" label="Change the tariffs, charges and blocks"
                        value=state.restructuring />
                    <When is=move || state.draft.read().has_old_rates()>
                        <Button on_click=move || state.draft.write().keep_old_rates()>
                            "Fill blanks with the old rates"
                        </Button>
                    </When>
                    <When is=move || state.restructuring.get()>
                        <Button on_click=add_tariff>"Add a tariff"</Button>
                    </When>
                </div>
                <div>
                    <Keyed key=move || state.draft.read().tariffs.len() children=tariffs />
                    <Folded summary="Ancillary services"><Services state /></Folded>
                    <Describe description=state.bind(|draft| Some(&mut draft.description))
                        draft=move || state.draft.get() />
                </div>
                <Saving library state key others needs_check />
            </Card>
        </section>
    }
}

#[component]
fn OriginView(origin: Origin) -> impl IntoView {
    view! {
        <Card title="From the notice">
            <div class="doubts"><Warnings items=WarningKind::Input.each(&origin.doubts) /></div>
            <Folded summary="Where each rate came from"><Notes items=origin.sources /></Folded>
        </Card>
    }
}

/// The notes and loadings that go with the rates, which have no box of their own.
#[component]
fn Extras(state: State) -> impl IntoView {
    let draw = move |items: Vec<String>| {
        let remove = move || {
            state.draft.write().drop_extras();
            focus("draft-status");
        };
        (!items.is_empty()).then(|| {
            view! {
                <div class="stack extras">
                    <p>"These notes and loadings will be saved with the rates:"</p>
                    <Notes items />
                    <div class="actions"><Button quiet=true on_click=remove>"Remove them"</Button></div>
                </div>
            }
        })
    };
    view! { <Keyed key=move || state.draft.read().extras() children=draw /> }
}

/// A hint that says which distributor the typed network name refers to.
fn network_hint(rates: &Rates, typed: &str) -> String {
    let id = rates.catalogue.network(typed.trim()).map_or(typed.trim(), |network| &network.id);
    match rates.places.distributor(id).filter(|_| rates.namesakes(typed).is_empty()) {
        Some(one) => format!("{}. Type a new name for another distributor.", one.name_in_state()),
        None => "Type a new name for another distributor".into(),
    }
}

#[component]
fn NoticeDetails(state: State, others: Memo<Rates>) -> impl IntoView {
    let bind = move |part: fn(&mut Draft) -> &mut String| state.bind(move |draft| Some(part(draft)));
    let bases = MenuItem::list(&[("excluded", "Exclude GST"), ("included", "Include GST")]);
    let statuses = Status::ALL.map(|status| MenuItem::new(status.word(), status.word())).to_vec();
    view! {
        <div class="pair">
            <TextBox id="draft-network" label="Network" value=bind(|draft| &mut draft.network)
                hint=move || network_hint(&others.read(), &state.draft.read().network) />
            <DateBox id="draft-from" label="First day" value=bind(|draft| &mut draft.from) />
            <DateBox id="draft-to" label="Last day" value=bind(|draft| &mut draft.to) />
            <Menu id="draft-gst" label="The rates" hint="Check the heading of the rates table" items=bases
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
