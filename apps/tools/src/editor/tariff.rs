//! One tariff in the editor.

use gas_tariff_app_web::browser::focus;
use gas_tariff_app_web::kit::{Binding, Button, Keyed, Menu, MenuItem, TextArea, TextBox, Tick};
use gas_tariff_notice::draft::{DraftCharge, DraftRow, DraftTariff};
use leptos::prelude::*;

use super::state::{RateBox, State};
use crate::Announcement;

const CHARGED_ON: &[(&str, &str)] = &[
    ("site", "The site (fixed)"),
    ("gas", "Gas"),
    ("mdq", "MDQ"),
    ("mhq", "MHQ"),
    ("overrun", "Gas above the MDQ"),
];
const PER: &[(&str, &str)] = &[("day", "Day"), ("month", "Month"), ("quarter", "Quarter"), ("year", "Year")];
const BLOCK_BASES: &[(&str, &str)] = &[("average", "As an average"), ("actual", "Period by period")];

#[component]
pub fn TariffEditor(state: State, at: usize) -> impl IntoView {
    let tariff = move || state.bind(move |draft| draft.tariffs.get_mut(at));
    let title = move || {
        let tariff = tariff().get();
        let remark = if tariff.is_blank() { " (left out because it is blank)" } else { "" };
        format!("Tariff {}{remark}", tariff.title())
    };
    let shape = move || {
        let row_counts: Vec<_> = tariff().get().charges.iter().map(|charge| charge.rows.len()).collect();
        (row_counts, state.restructuring.get())
    };
    let body = move |(_, restructuring)| {
        if restructuring {
            let remove = move || {
                state.draft.write().tariffs.remove(at);
                state.show_tariff(at);
            };
            return view! { <Structure at tariff=tariff() remove /> }.into_any();
        }
        let rates =
            move |index| view! { <Rates id=format!("{at}-{index}") charge=charge(&tariff(), index) /> };
        view! { <div class="pair">{(0..tariff().get().charges.len()).map(rates).collect_view()}</div> }
            .into_any()
    };
    view! {
        <details class="titled" open=at == state.opened.get_value()>
            <summary>{title}</summary>
            <div class="stack"><PasteBox state at /><Keyed key=shape children=body /></div>
        </details>
    }
}

fn charge(tariff: &Binding<DraftTariff>, index: usize) -> Binding<DraftCharge> {
    tariff.part(|tariff| &mut tariff.charges).item(index)
}

#[component]
fn PasteBox(state: State, at: usize) -> impl IntoView {
    let message = RwSignal::new(None);
    let pasted = RwSignal::new(String::new());
    let paste = move |text: String| {
        message.set((!text.trim().is_empty()).then(|| state.draft.write().paste(at, &text)));
        pasted.set(text);
    };
    view! {
        <TextArea id=format!("draft-paste-{at}") label="Paste this tariff's table from a PDF or a spreadsheet"
            hint="Or type the rates below. A table with a column for each zone fills the next zones too."
            value=Binding::new(move || pasted.get(), paste) />
        <Announcement message />
    }
}

/// A box for each of a charge's rates and, with `limits`, for the end of each block.
#[component]
fn Rates(id: String, charge: Binding<DraftCharge>, #[prop(optional)] limits: bool) -> impl IntoView {
    let count = charge.get().rows.len();
    let boxes = |at: usize| {
        let row = charge.part(|charge| &mut charge.rows).item(at);
        let limit = (limits && at + 1 < count).then(|| {
            view! {
                <TextBox id=format!("draft-limit-{id}-{at}") label=format!("Block {} ends at (GJ)", at + 1)
                    value=row.part(|row| &mut row.up_to) numeric=true />
            }
        });
        let charge = charge.clone();
        let label = move || format!("{} ({})", charge.get().row_label(at), charge.get().row_unit(at));
        view! { <RateBox id=format!("draft-rate-{id}-{at}") label row />{limit} }
    };
    (0..count).map(boxes).collect_view()
}

#[component]
fn Structure(at: usize, tariff: Binding<DraftTariff>, #[prop(into)] remove: Callback<()>) -> impl IntoView {
    let editor = |index: usize| {
        let remove = tariff.action(move |tariff| {
            tariff.charges.remove(index);
            focus(format!("draft-id-{at}"));
        });
        view! { <ChargeEditor id=format!("{at}-{index}") charge=charge(&tariff, index) remove /> }
    };
    let add_charge = tariff.action(move |tariff| {
        focus(format!("draft-label-{at}-{}", tariff.charges.len()));
        tariff.charges.push(DraftCharge::new());
    });
    let editors = (0..tariff.get().charges.len()).map(editor).collect_view();
    view! {
        <div class="pair">
            <TextBox id=format!("draft-id-{at}") label="Tariff" value=tariff.part(|tariff| &mut tariff.id) />
            <TextBox id=format!("draft-zones-{at}") label="Zones"
                hint="Separate zones with commas. Leave blank if there are none."
                value=tariff.part(|tariff| &mut tariff.zones) />
            <TextBox id=format!("draft-clause-{at}") label="Table or clause"
                value=tariff.part(|tariff| &mut tariff.clause) />
        </div>
        {editors}
        <div class="actions">
            <Button on_click=add_charge>"Add a charge"</Button>
            <Button on_click=remove>"Remove the tariff"</Button>
        </div>
    }
}

#[component]
fn ChargeEditor(id: String, charge: Binding<DraftCharge>, remove: Callback<()>) -> impl IntoView {
    let id_of = |name: &str| format!("draft-{name}-{id}");
    let rates = StoredValue::new(id_of("rate"));
    let set_blocks = move |charge: &mut DraftCharge, count: usize| {
        charge.rows.resize_with(count.max(1), DraftRow::default);
        focus(format!("{}-{}", rates.read_value(), charge.rows.len() - 1));
    };
    let add_block = charge.action(move |charge| set_blocks(charge, charge.rows.len() + 1));
    let remove_block = charge.action(move |charge| set_blocks(charge, charge.rows.len().saturating_sub(1)));
    view! {
        <div class="saved stack">
            <div class="pair">
                <TextBox id=id_of("label") label="Charge" value=charge.part(|charge| &mut charge.label) />
                <Menu id=id_of("on") label="Charged on" items=MenuItem::list(CHARGED_ON)
                    value=charge.part(|charge| &mut charge.on) />
                <Menu id=id_of("per") label="Rate or blocks are per" items=MenuItem::list(PER)
                    value=charge.part(|charge| &mut charge.per) />
                <Menu id=id_of("basis") label="Daily readings fill blocks" items=MenuItem::list(BLOCK_BASES)
                    value=charge.part(|charge| &mut charge.basis) />
                <TextBox id=id_of("season") label="Season (optional)"
                    value=charge.part(|charge| &mut charge.season[0]) />
                <TextBox id=id_of("season-from") label="Season starts" hint="For example, 1 June"
                    value=charge.part(|charge| &mut charge.season[1]) />
                <TextBox id=id_of("season-to") label="Season ends"
                    value=charge.part(|charge| &mut charge.season[2]) />
                <Tick id=id_of("flat") label="The first block is a flat minimum"
                    value=charge.part(|charge| &mut charge.flat) />
                <Tick id=id_of("pass-through") label="This charge is a pass-through for this year only"
                    value=charge.part(|charge| &mut charge.pass_through) />
            </div>
            <div class="pair"><Rates id=id.clone() charge=charge.clone() limits=true /></div>
            <div class="actions">
                <Button on_click=add_block>"Add a block"</Button>
                <Button on_click=remove_block>"Remove the last block"</Button>
                <Button on_click=remove>"Remove the charge"</Button>
            </div>
        </div>
    }
}
