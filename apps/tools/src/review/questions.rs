//! The open questions with their answers as buttons, and the answers that have been given.

use gas_tariff_app_web::browser::focus;
use gas_tariff_app_web::kit::{Button, Folded, Keyed, TextBox};
use gas_tariff_model::value::text::{capitalised, count};
use gas_tariff_notice::{Answer, Choice, Question};
use leptos::prelude::*;

use super::{QUESTIONS, Reviewing};

/// Earlier answers often settle later questions, so only the first are shown.
const MOST_SHOWN: usize = 8;
const MOST_QUOTED: usize = 3;

#[component]
fn ChoiceView(state: Reviewing, id: String, choice: Choice) -> impl IntoView {
    let (typed, error, label) = (RwSignal::new(String::new()), RwSignal::new(None), choice.label.clone());
    let is_typed = choice.to_type.is_some();
    let choose = move || match choice.finished(&typed.read_untracked()) {
        Ok(answers) => state.answer(answers),
        Err(why) => error.set(Some(why)),
    };
    if !is_typed {
        return view! { <Button on_click=choose>{label}</Button> }.into_any();
    }
    view! {
        <div class="typed">
            <TextBox id label value=typed error=move || error.get() />
            <Button on_click=choose>"Use this"</Button>
        </div>
    }
    .into_any()
}

#[component]
fn QuestionView(state: Reviewing, at: usize, question: Question) -> impl IntoView {
    let Question { text, amounts, choices, .. } = question;
    let more = amounts.len().checked_sub(MOST_QUOTED).filter(|&more| more > 0);
    let more = more.map(
        |more| view! { <li>{format!("and {}, marked in the tables below", count(more, "more amount"))}</li> },
    );
    let quote = |(spot, source)| {
        view! {
            <li>
                <button type="button" class="quiet plain" on:click=move |_| state.selected.set(Some(spot))>
                    {source}
                </button>
            </li>
        }
    };
    let choice = |(nth, choice)| view! { <ChoiceView state id=format!("question-{at}-{nth}") choice /> };
    let id = format!("question-{at}");
    view! {
        <div class="notice-question" role="group" aria-labelledby=id.clone()>
            <h3 id=id.clone()>{format!("{}. {text}", at + 1)}</h3>
            {(!amounts.is_empty()).then(|| view! {
                <ul class="hint">{amounts.into_iter().take(MOST_QUOTED).map(quote).collect_view()}{more}</ul>
            })}
            <div class="actions">{choices.into_iter().enumerate().map(choice).collect_view()}</div>
        </div>
    }
}

#[component]
pub(super) fn Questions(state: Reviewing) -> impl IntoView {
    let draw = move |all: Vec<Question>| {
        let hint = match all.len() {
            0 => Some("There are none.".into()),
            open => (open > MOST_SHOWN)
                .then(|| format!("{} will follow.", count(open - MOST_SHOWN, "more question"))),
        };
        let one = |(at, question)| view! { <QuestionView state at question /> };
        view! {
            {all.into_iter().take(MOST_SHOWN).enumerate().map(one).collect_view()}
            {hint.map(|hint| view! { <p class="hint">{hint}</p> })}
        }
    };
    view! { <Keyed key=move || state.review.read().questions.clone() children=draw /> }
}

#[component]
pub(super) fn Answers(state: Reviewing) -> impl IntoView {
    let undo = move |at: usize| {
        state.work.write().steps.remove(at);
        focus(QUESTIONS);
    };
    let step = move |(at, answers): (usize, &Vec<Answer>)| {
        let text = capitalised(&answers.iter().map(Answer::describe).collect::<Vec<_>>().join("; "));
        view! { <li>{text}" "<Button quiet=true on_click=move || undo(at)>"Undo"</Button></li> }
    };
    let draw = move |steps: Vec<Vec<Answer>>| {
        let last = steps.len().checked_sub(1)?;
        let all = steps.iter().enumerate().map(step).collect_view();
        Some(view! {
            <div class="actions">
                <Button quiet=true on_click=move || undo(last)>"Undo the last answer"</Button>
            </div>
            <Folded summary=format!("Your answers ({})", last + 1)><ul class="answers">{all}</ul></Folded>
        })
    };
    view! { <Keyed key=move || state.work.read().steps.clone() children=draw /> }
}
