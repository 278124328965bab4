//! Checks the editor's draft, and offers to save it.

use gas_tariff_app_web::browser::focus;
use gas_tariff_app_web::kit::{Button, Keyed, Tick, WarningLine, Warnings, When};
use gas_tariff_model::tariff::{Problem, Schedule, Status};
use gas_tariff_notice::diff::Diff;
use gas_tariff_pricing::catalogue::Rates;
use gas_tariff_pricing::diagnostics::WarningKind;
use leptos::prelude::*;

use super::state::State;
use crate::changes::DiffView;
use crate::schedules::Library;
use crate::schedules::save::SaveButtons;

const MOST_PROBLEMS_SHOWN: usize = 12;

/// A schedule with its surprising rates, or the draft's errors.
type Checked = Result<(Schedule, Vec<Problem>), Vec<Problem>>;

fn check(state: State, others: &Rates) -> Checked {
    let mut schedule = state.draft.read().schedule()?;
    if !others.namesakes(&schedule.network).is_empty() {
        return Err(vec![Problem::new(
            "network",
            "networks in several places have that name. Choose one below.",
        )]);
    }
    others.name_distributor(&mut schedule);
    let surprises = others.catalogue.surprises(&schedule);
    Ok((schedule, surprises))
}

#[component]
pub fn Saving(
    library: Library,
    state: State,
    key: StoredValue<String>,
    others: Memo<Rates>,
    needs_check: bool,
) -> impl IntoView {
    let checked = Memo::new(move |_| check(state, &others.read()));
    let schedule = move || checked.get().ok().map(|(schedule, _)| schedule);
    let schedules =
        Memo::new(move |_| Vec::from_iter(schedule().filter(|_| !needs_check || state.is_checked.get())));
    view! {
        <div role="status" class="checked">{move || view! { <CheckResult state
            checked=checked.get() /> }}</div>
        <Namesakes state others />
        <ChangesFromEarlier schedule=Signal::derive(schedule) others />
        <When is=needs_check>
            <Tick id="draft-checked" label="I have checked the flagged and missing rates against the notice"
                value=state.is_checked />
            <p class="hint" hidden=move || state.is_checked.get()>
                "Tick this box before you save or export the schedule."
            </p>
        </When>
        <SaveButtons library key schedules replaces=state.replaces />
    }
}

#[component]
fn CheckResult(state: State, checked: Checked) -> impl IntoView {
    let left_out = state.draft.read_untracked().left_out();
    let (schedule, problems) =
        checked.map_or_else(|problems| (None, problems), |(schedule, problems)| (Some(schedule), problems));
    let answer = schedule.as_ref().map(|_| match (problems.is_empty(), left_out.is_empty()) {
        (true, true) => "No problems found.",
        (true, false) => "You can save this schedule, but it is incomplete.",
        (false, _) => "You can save this schedule, but check these rates first.",
    });
    let mut items: Vec<_> = problems
        .iter()
        .take(MOST_PROBLEMS_SHOWN)
        .map(|problem| WarningKind::Input.says(problem.to_string()))
        .collect();
    if schedule.is_some() && !left_out.is_empty() {
        items.push(WarningKind::Incomplete.says(format!(
            "Left out because their rates are blank: {}. They cannot be priced for these dates.",
            left_out.join("; ")
        )));
    }
    let is_estimate = schedule.is_some_and(|schedule| schedule.status == Status::Estimated);
    let estimate =
        "This schedule's status is estimated, so every bill that uses it is labelled as an estimate.";
    view! {
        <div class="stack">
            {answer.map(|answer| view! { <p class="news">{answer}</p> })}
            <Warnings items />
            <WarningLine text=is_estimate.then(|| estimate.to_owned()) />
        </div>
    }
}

/// A button for each network that an ambiguous name could mean.
#[component]
fn Namesakes(state: State, others: Memo<Rates>) -> impl IntoView {
    let namesakes = move || {
        let rates = others.read();
        let all = rates.namesakes(&state.draft.read().network);
        all.into_iter()
            .map(|one| (one.network.clone(), format!("{}, in {}", one.name, one.state)))
            .collect::<Vec<_>>()
    };
    let choice = move |(id, label): (String, String)| {
        let choose = move || {
            state.draft.write().network.clone_from(&id);
            focus("draft-network");
        };
        view! { <Button on_click=choose>{label}</Button> }
    };
    let choices = move |all: Vec<_>| all.into_iter().map(choice).collect_view();
    view! {
        <When is=move || !namesakes().is_empty()>
            <div class="actions"><Keyed key=namesakes children=choices /></div>
        </When>
    }
}

/// The draft beside the schedule before it. It is worked out only while it is unfolded.
#[component]
fn ChangesFromEarlier(schedule: Signal<Option<Schedule>>, others: Memo<Rates>) -> impl IntoView {
    let earlier = Memo::new(move |_| {
        let (schedule, rates) = (schedule.get()?, others.read());
        let network = rates.catalogue.network(&schedule.network).ok()?;
        Some(rates.catalogue.latest_before(network, schedule.from)?.schedule.clone())
    });
    let is_open = RwSignal::new(false);
    let diff = move || {
        let (old, mut new) = earlier.get().filter(|_| is_open.get()).zip(schedule.get())?;
        others.read().catalogue.name_network(&mut new);
        Some(view! { <DiffView document=Diff::between(&others.read(), &old, &new).document() /> })
    };
    let toggled = move |event: web_sys::Event| {
        is_open.set(event_target::<web_sys::Element>(&event).has_attribute("open"))
    };
    view! {
        <details class="extra" hidden=move || earlier.read().is_none() on:toggle=toggled>
            <summary>{move || earlier.get().map(|old| format!("What changes from {}", old.title()))}</summary>
            {diff}
        </details>
    }
}
