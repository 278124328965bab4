//! The review of a notice: its network, its questions, its own tables, and the bills that its rates give.

mod questions;
mod settings;
mod spot;
mod tables;
mod work;

use std::sync::Arc;

use gas_tariff_app_web::browser::focus;
use gas_tariff_app_web::kit::{Button, Card, Folded, Keyed, Warnings, When};
use gas_tariff_app_web::section::{SectionBody, SectionView};
use gas_tariff_notice::draft::Draft;
use gas_tariff_notice::{Answer, Question, RateFound, Review, Spot};
use gas_tariff_pricing::catalogue::Rates;
use gas_tariff_pricing::diagnostics::WarningKind;
use leptos::prelude::*;
use questions::{Answers, Questions};
use settings::{NetworkCard, Settings};
use spot::SpotDialog;
use tables::Tables;
pub use work::NoticeWork;

use crate::editor::EDITOR;
use crate::schedules::Library;
use crate::schedules::autosave::store_each_change;
use crate::schedules::save::SaveButtons;
use crate::schedules::unsaved::{Origin, Unsaved};

const QUESTIONS: &str = "notice-questions";

#[derive(Clone, Copy)]
struct Reviewing {
    work: RwSignal<NoticeWork>,
    rates: Memo<Arc<Rates>>,
    review: Memo<Review>,
    /// The part of the notice whose dialog is open.
    selected: RwSignal<Option<Spot>>,
}

impl Reviewing {
    fn answer(self, answers: Vec<Answer>) {
        self.work.write().steps.push(answers);
        focus(QUESTIONS);
    }
}

/// One year's draft for the editor, with the questions that are still open.
fn by_hand(review: &Review, draft: &Draft) -> Unsaved {
    let source = |found: &RateFound| Some(format!("{}: {}. {}", found.title(), found.rate?, found.source));
    let sources = review.remarks.iter().cloned().chain(review.rates.iter().filter_map(source)).collect();
    let mut unsaved = Unsaved::of(draft.clone());
    unsaved.origin =
        Some(Origin { doubts: review.questions.iter().map(Question::in_full).collect(), sources });
    unsaved
}

#[component]
fn BillsAndSaving(library: Library, key: StoredValue<String>, state: Reviewing) -> impl IntoView {
    let Reviewing { work, rates, review, .. } = state;
    let schedules =
        Memo::new(move |_| work.read().schedules(&review.read(), &rates.read()).unwrap_or_default());
    // With no questions left, only what the user has typed about the network can be wrong.
    let problems = move || {
        let review = review.read();
        let problems = review.drafts().filter(|_| review.is_clean()).find_map(|draft| draft.schedule().err());
        let say = |problem| WarningKind::Input.says(format!("Correct the description first. {problem}"));
        problems.into_iter().flatten().map(say).collect::<Vec<_>>()
    };
    let table = |section| view! { <SectionBody section /> };
    let edit_buttons = move |years: Vec<String>| {
        let button = |(at, from): (usize, &String)| {
            let edit = move || {
                let unsaved = review.with_untracked(|review| Some(by_hand(review, review.drafts().nth(at)?)));
                unsaved.into_iter().for_each(|unsaved| library.edit(unsaved));
            };
            let label = if years.len() > 1 {
                format!("Edit the rates from {from} by hand")
            } else {
                "Edit by hand".into()
            };
            view! { <Button quiet=true on_click=edit>{label}</Button> }
        };
        years.iter().enumerate().map(button).collect_view()
    };
    view! {
        <Card title="A typical year's bill, including GST">
            <When is=move || review.read().bills.is_empty()>
                <p class="hint">"A bill is shown for each tariff once it has all its rates."</p>
            </When>
            <When is=move || !review.read().bills.is_empty()>
                <div class="tall bills">
                    <Keyed key=move || review.read().bills_section() children=table />
                </div>
            </When>
            <Folded summary="Every rate, and where it came from">
                <div class="tall review">
                    <Keyed key=move || review.read().rates_section() children=table />
                </div>
            </Folded>
            <When is=move || schedules.read().is_empty() && problems().is_empty()>
                <p class="hint">"You can save the rates once every question is answered."</p>
            </When>
            <div role="status" class="checked">{move || view! { <Warnings items=problems() /> }}</div>
            <SaveButtons library key schedules replaces=None />
            <div class="actions">
                <Keyed key=move || review.read().drafts().map(|draft| draft.from.clone()).collect()
                    children=edit_buttons />
            </div>
        </Card>
    }
}

/// `key` is where the work is stored until it is saved.
#[component]
pub fn NoticeReview(library: Library, key: String, work: NoticeWork) -> impl IntoView {
    let (key, work) = (StoredValue::new(key), RwSignal::new(work));
    let rates = Memo::new_with_compare(move |_| Arc::new(library.rates()), |_, _| true);
    let review = Memo::new(move |_| work.read().review(&rates.read()).unwrap_or_default());
    let state = Reviewing { work, rates, review, selected: RwSignal::new(None) };
    let current = move || {
        let mut unsaved = Unsaved::of(review.read().draft.clone());
        unsaved.notice = Some(work.get());
        unsaved
    };
    store_each_change(library, key, current, move |stored| {
        stored.notice.into_iter().for_each(|stored| work.set(stored))
    });
    let summary = |section| view! { <SectionView section /> };
    view! {
        <section class="stack" id=EDITOR tabindex="-1" aria-label="The notice being reviewed">
            <When is=move || work.read().network.is_empty()><NetworkCard library state /></When>
            <When is=move || !work.read().network.is_empty()>
                <Keyed key=move || review.read().summary() children=summary />
                <Settings state />
                <div id=QUESTIONS tabindex="-1">
                    <Card title="Questions"><Questions state /><Answers state /></Card>
                </div>
                <Tables state />
                <BillsAndSaving library key state />
                <SpotDialog state />
            </When>
        </section>
    }
}
