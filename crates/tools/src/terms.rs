//! Answers a question from an access arrangement's terms. Each [`Question`] declares its own inputs.

use gas_tariff_model::subject::{Field, Subject};
use gas_tariff_model::value::text::quoted;
use gas_tariff_model::value::{distinct, names};
use gas_tariff_model::{Error, error_kinds};
use gas_tariff_regulation::terms::{QUESTIONS, Question, Reply, Terms};
use gas_tariff_report::Document;

use crate::context::Context;
use crate::{Input, InputKind, Outcome, Outputs, Syntax, Tool};

error_kinds! {
    enum QuestionError {
        Unknown { name: String } => InvalidValue, Subject::Request,
            "{} is not a question. {}", quoted(name), names::choices(name, &QUESTIONS.map(|one| one.name));
    }
}

/// The name of the question.
pub const QUESTION: Input = Input::new("question", "Question", InputKind::Text).syntax(Syntax::Internal);

/// Answers one question, and cites its clause.
pub static TERMS: Tool<Reply> = Tool {
    name: "terms",
    about: "Answer a question from an access arrangement's terms, with its clause",
    inputs: &[QUESTION],
    files: &[],
    run,
};

fn run(context: &mut Context<'_>, _: Outputs<'_>) -> Result<Outcome<Reply>, Error> {
    let (name, mut given) = (context.text(&QUESTION), context.given.clone());
    let question = Question::named(name).ok_or_else(|| QuestionError::Unknown { name: name.into() })?;
    let with_rule = Terms::all(context.catalogue).filter(|terms| question.is_in(terms));
    if let [only] = distinct(with_rule.map(Terms::network))[..]
        && !given.request.has(Field::Network)
    {
        given.request.set(Field::Network, only);
    }
    let reply = question.ask(context.catalogue, &given)?;
    Ok(Outcome::new(Document::new([reply.section.clone()]), reply))
}
