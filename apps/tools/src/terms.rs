//! The page of the terms' small answers, and the calculations on each arrangement's page.

use gas_tariff_app_web::kit::{Menu, MenuItem, PrintButton};
use gas_tariff_model::value::distinct;
use gas_tariff_model::value::text::listed;
use gas_tariff_regulation::terms::{Question, Terms};
use leptos::prelude::*;

use crate::last_bill::LastBill;
use crate::persist::persist;
use crate::question::{QuestionCard, Questions, question_named};
use crate::work::Work;

const TERMS_QUESTIONS: &[&str] = &["dates", "meter-test", "transfer", "transfer-revenue", "curtailment"];
const ARRANGEMENT_QUESTIONS: [&str; 4] =
    ["extension", "significant-extension", "surcharge", "redundant-asset"];

#[component]
pub fn TermsPage(work: Work, figures: String) -> impl IntoView {
    let rates = work.rates();
    let networks = distinct(Terms::all(&rates.catalogue).map(Terms::network));
    let last = Memo::new(move |_| LastBill::of(&work.rates(), &figures));
    let visitors = last.get_untracked().and_then(|bill| networks.iter().find(|id| **id == bill.network()));
    // The choice is stored under the bill's network, so that it cannot hide a bill on another network.
    let first = *visitors.unwrap_or(&networks[0]);
    let network = persist(&format!("{first}:network"), RwSignal::new(first.to_owned()));
    let items = Vec::from_iter(networks.iter().map(|id| MenuItem::new(id, rates.network_name(id))));
    let has_choice = rates.catalogue.only_network().is_none();
    let bill = Signal::derive(move || {
        let own = last.get().filter(|bill| bill.network() == *network.read());
        own.or_else(|| LastBill::sample(&work.rates()))
    });
    let contents = move || {
        let rates = work.rates();
        let (has, lacks): (Vec<_>, Vec<_>) = TERMS_QUESTIONS
            .iter()
            .map(|name| question_named(name))
            .partition(|one| one.is_for(&rates.catalogue, &network.read()));
        let link = |one: &&Question| view! { <li><a href=format!("#{}", one.name)>{one.title}</a></li> };
        let lacks = (!lacks.is_empty()).then(|| {
            let titles = listed(lacks.iter().map(|one| format!("“{}”", one.title)), "or");
            view! { <p class="hint">"The terms we have for this distributor do not cover " {titles}</p> }
        });
        view! { <ul class="no-print">{has.iter().map(link).collect_view()}</ul>{lacks} }
    };
    view! {
        <div class="stack questions">
            {has_choice.then(|| view! {
                <div class="pair"><Menu id="network" label="Distributor" value=network items /></div>
            })}
            {contents}
            <Questions work names=TERMS_QUESTIONS network bill />
            <div class="actions">
                <PrintButton />
                <a class="button" href="arrangements/index.html">"See every rule and its clause"</a>
            </div>
        </div>
    }
}

/// The calculations of the arrangement with this name.
#[component]
pub fn ArrangementQuestions(work: Work, name: String) -> impl IntoView {
    let rates = work.rates();
    let terms = Terms::all(&rates.catalogue).find(|terms| terms.name() == name)?;
    let (network, on) = (terms.network().to_owned(), terms.period().from);
    let card = |question| view! { <QuestionCard work question network=network.clone() on /> };
    let cards = ARRANGEMENT_QUESTIONS
        .map(question_named)
        .into_iter()
        .filter(|one| one.is_in(&terms))
        .map(card)
        .collect_view();
    Some(view! { <div class="stack questions">{cards}</div> })
}
