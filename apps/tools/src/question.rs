//! One of the terms' questions: its answer, and a box for each of its inputs.

use gas_tariff_app_web::browser::download;
use gas_tariff_app_web::kit::{Binding, Button, Keyed, MenuItem, WarningLine, When};
use gas_tariff_app_web::section::SectionView;
use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;
use gas_tariff_model::value::Date;
use gas_tariff_pricing::diagnostics::Label;
use gas_tariff_regulation::terms::{Question, Reply};
use gas_tariff_tools::terms::{QUESTION, TERMS};
use gas_tariff_tools::{Given, Input, InputKind};
use leptos::prelude::*;

use crate::inputs::InputControl;
use crate::last_bill::{LastBill, WhichBill};
use crate::persist::persist;
use crate::work::Work;

pub fn question_named(name: &str) -> &'static Question {
    Question::named(name).expect("the page lists only questions")
}

#[derive(Clone, Copy)]
struct QuestionForm {
    work: Work,
    question: &'static Question,
    network: Signal<String>,
    given: RwSignal<Given>,
    /// True from when the example is put in until it is cleared.
    is_sample: RwSignal<bool>,
    /// Choices that the network does not have, held for when one that has them is chosen again.
    set_aside: StoredValue<Given>,
    reply: Memo<Result<Reply, Error>>,
}

impl QuestionForm {
    fn try_sample(self) {
        let rates = self.work.rates();
        if let Ok(network) = rates.catalogue.network(&self.network.read()) {
            self.given.set(self.question.sample(&rates.catalogue, network));
            self.is_sample.set(true);
        }
    }

    /// Replaces each choice that the network lacks with one that was set aside, the example's, or a blank.
    fn fit_choices_to_network(self) {
        let rates = self.work.rates();
        let Ok(network) = rates.catalogue.network(&self.network.read()) else { return };
        let sample = self.question.sample(&rates.catalogue, network);
        let (mut given, mut set_aside) = (self.given.write(), self.set_aside.write_value());
        for Input { name, kind, .. } in self.question.inputs {
            let InputKind::Choice(list) = kind else { continue };
            let choices = list(&rates.catalogue, network);
            let suits = |text: &str| choices.iter().any(|(value, _)| value == text);
            if !suits(given.get(name)) {
                let fresh = if self.is_sample.get() { sample.get(name) } else { "" };
                let next = if suits(set_aside.get(name)) { set_aside.get(name) } else { fresh }.to_owned();
                set_aside.set(name, given.get(name));
                given.set(name, next);
            }
        }
    }

    fn is_blank(self) -> bool {
        self.question.inputs.iter().all(|input| self.given.read().get(input.name).is_empty())
    }
}

/// The answer is about `bill` if the question takes one. `on` settles which of the network's terms apply.
#[component]
pub fn QuestionCard(
    work: Work,
    question: &'static Question,
    #[prop(into)] network: Signal<String>,
    #[prop(optional, into)] bill: Signal<Option<LastBill>>,
    #[prop(optional)] on: Option<Date>,
) -> impl IntoView {
    let given = persist(question.name, RwSignal::new(Given::default()));
    let is_sample = persist(&format!("{}-is-sample", question.name), RwSignal::new(false));
    let bill = move || bill.get().filter(|_| question.takes_bill);
    let reply = Memo::new(move |_| {
        let mut given = given.get();
        given.request.set(Field::Network, network.get());
        if let Some(day) = on {
            given.set(Input::DATE.name, day.to_string());
        }
        let is_example = is_sample.get() && question.is_like_sample(&given)
            || bill().is_some_and(|bill| bill.is_example());
        if let Some(bill) = bill() {
            given.request = bill.request.to_fields();
        }
        let mut reply = work.run_now(&TERMS, given.set(QUESTION.name, question.name))?.detail;
        if is_example {
            reply.label(Label::Example);
        }
        Ok(reply)
    });
    let set_aside = StoredValue::new(Given::default());
    let form = QuestionForm { work, question, network, given, is_sample, set_aside, reply };
    Effect::watch(move || network.get(), move |_, _, _| untrack(|| form.fit_choices_to_network()), true);
    let clear = move || {
        given.set(Given::default());
        set_aside.set_value(Given::default());
        is_sample.set(false);
    };
    let boxes = question.inputs.iter().map(|input| view! { <InputBox form input /> }).collect_view();
    view! {
        <section class="card stack question" id=question.name class:no-print=move || reply.read().is_err()>
            <h2>{question.title}</h2>
            <div class="stack" role="status"><Answer form /></div>
            {move || bill().map(|bill| view! { <WhichBill bill /> })}
            <div class="pair">{boxes}</div>
            <div class="actions">
                <Button quiet=true on_click=move || form.try_sample()>"Try an example"</Button>
                <When is=move || !form.is_blank()><Button quiet=true on_click=clear>"Clear"</Button></When>
            </div>
        </section>
    }
}

#[component]
fn Answer(form: QuestionForm) -> impl IntoView {
    let save_calendar = move || {
        if let Ok(Reply { calendar: Some(calendar), section, .. }) = &*form.reply.read_untracked() {
            let headline = section.headline.clone().unwrap_or_default();
            let name = format!("{} {}.ics", form.given.read_untracked().get("event"), headline.figure);
            download(&headline.file_name(&name.replace(' ', "-").to_lowercase()), calendar);
        }
    };
    move || match form.reply.get() {
        Ok(Reply { mut section, calendar, .. }) => {
            section.title = "Answer".into();
            let button = calendar.map(|_| {
                let button = view! { <Button on_click=save_calendar>"Download a calendar file"</Button> };
                view! { <div class="actions">{button}</div> }
            });
            view! { <SectionView section />{button} }.into_any()
        }
        // An error about an input is shown beside its box.
        Err(error) if form.question.inputs.iter().any(|input| input.name == error.field) => ().into_any(),
        Err(error) => view! { <WarningLine text=error.in_plain_words() /> }.into_any(),
    }
}

#[component]
fn InputBox(form: QuestionForm, input: &'static Input) -> impl IntoView {
    let error = ArcSignal::derive(move || {
        let reply = form.reply.read();
        let error = reply.as_ref().err().filter(|error| error.field == input.name && !form.is_blank())?;
        Some(error.without_place().to_owned())
    });
    let items = move || {
        let rates = form.work.rates();
        let choices = match (input.kind, rates.catalogue.network(&form.network.read())) {
            (InputKind::Choice(list), Ok(network)) => list(&rates.catalogue, network),
            _ => Vec::new(),
        };
        Vec::from_iter(choices.into_iter().map(|(value, label)| MenuItem::new(value, label)))
    };
    let values = Binding::field(form.given, |given| &mut given.values);
    view! { <InputControl id=format!("{}-{}", form.question.name, input.name) input values error items /> }
}

/// Those of some questions that the network's terms answer.
#[component]
pub fn Questions(
    work: Work,
    names: &'static [&'static str],
    #[prop(into)] network: Signal<String>,
    #[prop(optional, into)] bill: Signal<Option<LastBill>>,
) -> impl IntoView {
    let card = move |name: &'static str| {
        let question = question_named(name);
        let applies = move || question.is_for(&work.rates().catalogue, &network.read());
        let draw =
            move |applies: bool| applies.then(|| view! { <QuestionCard work question network bill /> });
        view! { <Keyed key=applies children=draw /> }
    };
    names.iter().copied().map(card).collect_view()
}
