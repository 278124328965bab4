//! A question, what it is given, and its reply.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::asked::Asked;
use super::error::TermsError;
use super::{QUESTIONS, Terms};
use crate::document::{Headline, Section};
use crate::request::Spelling;
use crate::subject::Subject;
use crate::tariff::{Network, Rulebook};
use crate::value::Date;
use crate::value::text::{listed, trim};
use crate::{Catalogue, Error, Request};

/// The value and the label of each choice.
pub(super) type Choices = Vec<(String, String)>;

/// Something that the terms answer.
#[derive(Debug)]
pub struct Question {
    /// What the command line calls it.
    pub name: &'static str,
    /// The question, as a heading.
    pub title: &'static str,
    /// What it needs to be told.
    pub inputs: &'static [Input],
    /// Whether it is about a bill, which then gives the network and the date.
    pub takes_bill: bool,
    /// The clause that answers it, in an arrangement that has one. It is blank if the answer cites its own.
    pub(super) clause: fn(&Rulebook) -> Option<&str>,
    pub(super) answer: fn(&Asked<'_>, &mut Reply) -> Result<(), Error>,
}

/// One thing that a question is told.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Input {
    /// Its name in [`Given`], in a flag and in an error's `field`.
    pub name: &'static str,
    /// Its label in a form.
    pub label: &'static str,
    /// What more there is to say of it.
    pub hint: &'static str,
    /// A made-up value, for an example.
    pub sample: &'static str,
    /// How it is given.
    pub kind: InputKind,
}

/// How an input is given.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum InputKind {
    /// A number.
    Number,
    /// Several numbers.
    Numbers,
    /// A day.
    Date,
    /// Yes or no. Blank is no.
    Tick,
    /// One of the values that this lists for a network, each with its label.
    Choice(fn(&Catalogue, &Network) -> Choices),
}

impl Input {
    /// The day whose arrangement applies. Every question takes it, whether or not it lists it.
    pub const DATE: Self = Self::new("date", "Date", InputKind::Date, "");

    pub(super) const fn new(
        name: &'static str,
        label: &'static str,
        kind: InputKind,
        sample: &'static str,
    ) -> Self {
        Self { name, label, hint: "", sample, kind }
    }

    pub(super) const fn number(name: &'static str, label: &'static str, sample: &'static str) -> Self {
        Self::new(name, label, InputKind::Number, sample)
    }

    pub(super) const fn tick(name: &'static str, label: &'static str) -> Self {
        Self::new(name, label, InputKind::Tick, "")
    }

    pub(super) const fn hint(self, hint: &'static str) -> Self {
        Self { hint, ..self }
    }

    /// The same error, about this input.
    pub(super) fn blame(&self, error: impl Into<Error>) -> Error {
        error.into().at(self.label).naming(self.name)
    }
}

/// The text of a question's inputs, as typed.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Given {
    network: String,
    texts: BTreeMap<String, String>,
    #[serde(skip)]
    pub(super) bill: Option<Request>,
}

impl Given {
    /// Nothing but the network's name.
    pub fn about(network: &str) -> Self {
        Self { network: network.into(), ..Self::default() }
    }

    /// The same texts, about another network.
    pub fn for_network(self, network: &str) -> Self {
        Self { network: network.into(), ..self }
    }

    /// The same texts, about a bill and its network.
    pub fn for_bill(self, bill: Request) -> Self {
        Self { network: bill.network.clone(), bill: Some(bill), ..self }
    }

    /// Sets the input with this name.
    pub fn set(&mut self, name: &str, text: impl Into<String>) -> &mut Self {
        self.texts.insert(name.into(), text.into());
        self
    }

    /// The text of the input with this name.
    pub fn get(&self, name: &str) -> &str {
        self.texts.get(name).map_or("", String::as_str)
    }

    pub(super) fn date(&self, input: &Input) -> Result<Option<Date>, Error> {
        let text = Some(trim(self.get(input.name))).filter(|text| !text.is_empty());
        let date = text.map(|text| Spelling::AUSTRALIAN.read_date(Subject::Request, text));
        date.transpose().map_err(|error| input.blame(error))
    }
}

/// An answer.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Reply {
    /// The answer in words, with its headline and its clause.
    pub section: Section,
    /// Its figures by name, for programs. Money and quantities are strings.
    pub figures: Map<String, Value>,
    /// Its dates as an iCalendar file, if it is about dates.
    pub calendar: Option<String>,
}

impl Reply {
    pub(super) fn lead(&mut self, figure: impl Into<String>, unit: &str, sentence: impl Into<String>) {
        let headline = self.section.headline.get_or_insert_default();
        let labels = std::mem::take(&mut headline.labels);
        *headline = Headline { labels, ..Headline::new(figure, unit, sentence) };
    }

    /// Adds words that must go wherever the figure goes.
    pub fn label(&mut self, label: impl Into<String>) {
        self.section.headline.get_or_insert_default().labels.push(label.into());
    }

    pub(super) fn figure(&mut self, name: &str, value: impl Serialize) {
        self.figures.insert(name.into(), serde_json::to_value(value).expect("a figure is plain data"));
    }

    /// The figures, the labels, the warnings and the notes, as one JSON object.
    pub fn to_json(&self) -> String {
        let mut whole = self.clone();
        whole.figure("labels", self.section.headline.as_ref().map(|headline| &headline.labels));
        whole.figure("warnings", &self.section.warnings);
        whole.figure("notes", &self.section.notes);
        Value::Object(whole.figures).to_string()
    }
}

impl Question {
    /// The one of [`QUESTIONS`] with this name.
    pub fn named(name: &str) -> Option<&'static Self> {
        QUESTIONS.into_iter().find(|question| question.name == name)
    }

    /// Whether these terms answer it.
    pub fn is_in(&self, terms: &Terms<'_>) -> bool {
        (self.clause)(terms.rulebook).is_some()
    }

    /// Whether any of the terms of the network with this name answer it.
    pub fn is_for(&self, catalogue: &Catalogue, network: &str) -> bool {
        let network = catalogue.network(network);
        network.is_ok_and(|network| Terms::of(catalogue, network).any(|terms| self.is_in(&terms)))
    }

    /// The clause that answers it in these terms, or an error that says which terms do.
    pub(super) fn clause_in(&self, catalogue: &Catalogue, terms: Terms<'_>) -> Result<&'static str, Error> {
        (self.clause)(terms.rulebook).ok_or_else(|| {
            let others = Terms::all(catalogue).filter(|other| self.is_in(other)).map(Terms::name);
            TermsError::NotInTerms { name: terms.name().into(), others: listed(others, "and") }.into()
        })
    }

    /// Made-up inputs. A choice that has no sample, or not that one, gets its first value.
    pub fn sample(&self, catalogue: &Catalogue, network: &Network) -> Given {
        let mut given = Given::about(&network.id);
        for input in self.inputs {
            given.set(input.name, input.sample);
            if let InputKind::Choice(list) = input.kind {
                let choices = list(catalogue, network);
                let chosen = choices.iter().find(|(value, _)| value == input.sample).or(choices.first());
                given.set(input.name, chosen.map_or("", |(value, _)| value));
            }
        }
        given
    }

    /// Whether any figure or date is still that of [`Question::sample`].
    pub fn is_like_sample(&self, given: &Given) -> bool {
        let mut typed =
            self.inputs.iter().filter(|input| !matches!(input.kind, InputKind::Choice(_) | InputKind::Tick));
        typed.any(|input| !input.sample.is_empty() && given.get(input.name) == input.sample)
    }

    /// Answers from the arrangement nearest to the date given or, with none, the latest that has the rule.
    pub fn ask(&self, catalogue: &Catalogue, given: &Given) -> Result<Reply, Error> {
        let network = catalogue.network(&given.network)?;
        let day = match &given.bill {
            Some(bill) => Some(bill.period()?.to),
            None => given.date(&Input::DATE)?,
        };
        let terms = match day {
            Some(day) => Terms::near(catalogue, network, day)?,
            None => {
                let latest = Terms::of(catalogue, network).filter(|terms| self.is_in(terms)).last();
                latest.map_or_else(|| Terms::latest(catalogue, network), Ok)?
            }
        };
        let clause = self.clause_in(catalogue, terms)?;
        let mut reply = Reply { section: Section::new(self.title), figures: Map::new(), calendar: None };
        let period = terms.arrangement.period();
        if day.is_none_or(|day| !period.contains(day)) {
            reply.label(format!("{} terms", period.years_name()));
            reply
                .section
                .warn(format!("These terms applied from {period}. Those of other years may differ."));
        }
        (self.answer)(&Asked { catalogue, network, terms, given, day }, &mut reply)?;
        let title = &terms.arrangement.title;
        let source = if clause.is_empty() { title.clone() } else { format!("{title}, {clause}") };
        reply.section.note(format!("Source: {source}."));
        reply.figure("source", source);
        Ok(reply)
    }
}
