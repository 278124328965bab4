//! A question, what it is given, and its reply.

use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::{Network, Rulebook};
use gas_tariff_model::value::text::listed;
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::diagnostics::{Label, Warning, WarningKind};
use gas_tariff_pricing::input::{Given, Input, InputKind};
use gas_tariff_report::{Headline, Section};
use serde::Serialize;
use serde_json::{Map, Value};

use super::error::TermsError;
use super::query::{Query, date_in};
use super::{QUESTIONS, Terms};

/// Something that the terms answer.
#[derive(Debug)]
pub struct Question {
    /// What the command line calls it.
    pub name: &'static str,
    /// The question, as a heading.
    pub title: &'static str,
    /// Its inputs.
    pub inputs: &'static [Input],
    /// Whether it is about a bill, which then gives the network and the date.
    pub takes_bill: bool,
    /// The clause that answers it, in an arrangement that has one. It is blank if the answer cites its own.
    pub(super) clause: fn(&Rulebook) -> Option<&str>,
    pub(super) answer: fn(&Query<'_>, &mut Reply) -> Result<(), Error>,
}

/// An answer.
#[derive(Debug, Clone, PartialEq)]
pub struct Reply {
    /// The answer in words, with its headline and its clause.
    pub section: Section,
    /// Its figures by name, for programs. Money and quantities are strings.
    pub figures: Map<String, Value>,
    /// Its dates as an iCalendar file, if it is about dates.
    pub calendar: Option<String>,
}

impl Reply {
    pub(super) fn set_headline(
        &mut self,
        figure: impl Into<String>,
        unit: &str,
        sentence: impl Into<String>,
    ) {
        let headline = self.section.headline.get_or_insert_default();
        let labels = std::mem::take(&mut headline.labels);
        *headline = Headline { labels, ..Headline::new(figure, unit, sentence) };
    }

    /// Adds a label that is shown wherever the figure is shown.
    pub fn label(&mut self, label: Label) {
        self.section.headline.get_or_insert_default().labels.push(label);
    }

    pub(super) fn figure(&mut self, name: &str, value: impl Serialize) {
        self.figures.insert(name.into(), serde_json::to_value(value).expect("a figure is plain data"));
    }
}

/// One object, with the figures, the labels, the warnings and the notes.
impl Serialize for Reply {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut whole = self.clone();
        whole.figure("labels", self.section.headline.as_ref().map(|headline| Label::texts(&headline.labels)));
        whole.figure("warnings", Warning::messages(&self.section.warnings));
        whole.figure("notes", &self.section.notes);
        whole.figures.serialize(serializer)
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

    /// Example inputs. A choice that has no sample, or not that one, gets its first value.
    pub fn sample(&self, catalogue: &Catalogue, network: &Network) -> Given {
        let mut given = Given::about(&network.id);
        for input in self.inputs {
            given.set(input.name, input.sample);
            if let InputKind::Choice(list) = input.kind {
                let choices = list(catalogue, network);
                let chosen = choices.iter().find(|(value, _)| value == input.sample).or(choices.first());
                given.set(input.name, chosen.map_or("", |(value, _)| value.as_str()));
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
        let network = catalogue.network(given.request.get(Field::Network))?;
        let bill = (self.takes_bill && given.has_bill()).then(|| given.request.read()).transpose()?;
        let day = match &bill {
            Some(bill) => Some(bill.period_in(catalogue)?.to),
            None => date_in(given, &Input::DATE)?,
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
            reply.label(Label::Terms(period));
            reply.section.warn(
                WarningKind::Assumption,
                format!("These terms applied from {period}. The terms in other years may differ."),
            );
        }
        (self.answer)(&Query { catalogue, network, terms, given, bill, day }, &mut reply)?;
        let title = &terms.arrangement.title;
        let source = if clause.is_empty() { title.clone() } else { format!("{title}, {clause}") };
        reply.section.note(format!("Source: {source}."));
        reply.figure("source", source);
        Ok(reply)
    }
}
