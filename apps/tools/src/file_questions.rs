//! The questions about a page's files, each with a button for every answer.

use gas_tariff_app_web::browser::focus;
use gas_tariff_app_web::calculator::RESULT;
use gas_tariff_app_web::kit::Button;
use gas_tariff_tools::{Answer, Question};
use leptos::prelude::*;

use crate::file_field::FileField;
use crate::work::Work;

#[component]
pub fn FileQuestions(work: Work) -> impl IntoView {
    move || {
        let (questions, names_file) = (work.questions(), work.fields.read_value().len() > 1);
        let item = |(number, (file, question))| view! { <OneQuestion file question number names_file /> };
        let items = (!questions.is_empty()).then(|| (1..).zip(questions).map(item).collect_view())?;
        Some(view! { <ul class="questions" aria-label="Questions about the file">{items}</ul> })
    }
}

#[component]
fn OneQuestion(file: FileField, question: Question, number: usize, names_file: bool) -> impl IntoView {
    let button = move |Answer { label, choices }: Answer| {
        let answer = move || {
            file.answer(choices.clone());
            focus(RESULT);
        };
        view! { <Button on_click=answer>{label}</Button> }
    };
    let id = format!("question-{number}");
    let text = if names_file { format!("{}: {question}", file.name()) } else { question.text };
    view! {
        <li>
            <p id=id.clone()>{text}</p>
            <div class="actions" role="group" aria-labelledby=id>
                {question.answers.into_iter().map(button).collect_view()}
            </div>
        </li>
    }
}
