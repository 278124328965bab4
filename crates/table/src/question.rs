//! What cannot be proved from a file is asked. A question is an error that comes with its answers.

use std::fmt;
use std::sync::Arc;

use gas_tariff_model::error::ErrorKind;
use gas_tariff_model::subject::Subject;
use gas_tariff_model::{Error, ErrorCode};
use serde::{Deserialize, Serialize};

use crate::{Choices, DOUBTFUL_ROWS, RowAnswer};

/// So many questions are listed, and so many of each one's rows.
const LISTED: usize = 20;

/// Something that only the user can say about a file.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Question {
    /// One sentence.
    pub text: String,
    /// Each way to settle it.
    pub answers: Vec<Answer>,
    /// The first of the rows that wait for it.
    pub rows: Vec<String>,
}

/// One way to settle a question.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    /// The words of its button.
    pub label: String,
    /// What it adds to the user's choices.
    pub choices: Choices,
}

impl Question {
    /// A question with no answers yet.
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), answers: Vec::new(), rows: Vec::new() }
    }

    /// Adds an answer.
    #[must_use]
    pub fn answer(mut self, label: impl Into<String>, choices: Choices) -> Self {
        self.answers.push(Answer { label: label.into(), choices });
        self
    }

    /// Adds an answer about some rows.
    #[must_use]
    pub fn answer_rows(self, label: impl Into<String>, rows: &str, answer: RowAnswer) -> Self {
        self.answer(label, Choices::rows(rows, answer))
    }

    /// The question as a program gets it, with the flags for each answer.
    pub fn for_json(&self) -> impl Serialize + use<> {
        let answer =
            |one: &Answer| serde_json::json!({ "answer": one.label, "flags": one.choices.flags("") });
        let answers = Vec::from_iter(self.answers.iter().map(answer));
        serde_json::json!({ "question": self.text, "rows": self.rows, "answers": answers })
    }
}

impl fmt::Display for Question {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl ErrorKind for Question {
    fn code(&self) -> ErrorCode {
        ErrorCode::InvalidFile
    }

    fn subject(&self) -> Subject {
        Subject::File
    }
}

impl From<Question> for Error {
    fn from(question: Question) -> Self {
        Self::of(Arc::new(question))
    }
}

/// A file's open questions, each once.
#[derive(Debug, Clone, Default)]
pub struct Questions(Vec<Question>);

impl Questions {
    /// Adds a question, or more rows to one that is there. Those past the limit become one last question.
    pub fn add(&mut self, question: &Question, rows: impl IntoIterator<Item = String>) {
        let at =
            self.0.iter().position(|known| known.text == question.text).unwrap_or(self.0.len()).min(LISTED);
        if at == self.0.len() {
            let more = || {
                Question::new(
                    "There are more questions, which follow once these are answered: are all the \
                     rows right as they stand?",
                )
                .answer_rows("Use every row as it stands", DOUBTFUL_ROWS, RowAnswer::Keep)
            };
            self.0.push(if at == LISTED {
                more()
            } else {
                Question { rows: Vec::new(), ..question.clone() }
            });
        }
        let known = &mut self.0[at].rows;
        let room = LISTED - known.len();
        known.extend(rows.into_iter().take(room));
    }

    /// Adds the questions about a later part of the file.
    pub fn merge(&mut self, later: &Self) {
        later.0.iter().for_each(|question| self.add(question, question.rows.iter().cloned()));
    }
}

impl std::ops::Deref for Questions {
    type Target = [Question];
    fn deref(&self) -> &[Question] {
        &self.0
    }
}
