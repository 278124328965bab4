//! `gas-tariff terms`: a subcommand for each question, made from its inputs.

use std::path::{Path, PathBuf};

use clap::{Arg, ArgAction, ArgMatches, Args as _, Command, FromArgMatches, value_parser};
use gas_tariff::document::{Document, Section};
use gas_tariff::request::{Field, Fields, Spelling};
use gas_tariff::subject::Subject;
use gas_tariff::terms::{Given, Input, InputKind, QUESTIONS, Question, Terms};
use gas_tariff::value::distinct;
use gas_tariff::{Catalogue, Error};

use crate::failure::{Ending, Failure};
use crate::flags::RequestFlags;
use crate::output::{Destination, print};

const RULES: &str = "rules";
const NETWORK: &str = "network";
const JSON: &str = "json";
const CALENDAR: &str = "calendar";

pub struct Args(ArgMatches);

/// A question's own inputs, and the date that picks its terms.
fn inputs_of(question: &Question) -> impl Iterator<Item = &Input> {
    let lacks_date =
        !question.takes_bill && question.inputs.iter().all(|input| input.name != Input::DATE.name);
    question.inputs.iter().chain(lacks_date.then_some(&Input::DATE))
}

fn flag(input: &Input) -> Arg {
    let help =
        if input.hint.is_empty() { input.label.into() } else { format!("{}. {}", input.label, input.hint) };
    let arg = Arg::new(input.name).long(input.name).help(help);
    match input.kind {
        InputKind::Tick => {
            arg.num_args(0..=1).require_equals(true).default_missing_value("yes").value_name("YES_OR_NO")
        }
        InputKind::Date => arg.value_name("DATE"),
        InputKind::Numbers => arg.num_args(1..).value_name("NUMBER"),
        InputKind::Number => arg.value_name("NUMBER").allow_hyphen_values(true),
        InputKind::Choice(list) => {
            let catalogue = Catalogue::shipped();
            let all = catalogue.networks().iter().flat_map(|network| list(&catalogue, network));
            let values = distinct(all.map(|(value, _)| value));
            arg.value_name("NAME").help(format!("{}: {}", input.label, values.join(", ")))
        }
        _ => arg,
    }
}

fn network_flag() -> Arg {
    Arg::new(NETWORK)
        .long(NETWORK)
        .value_name("NAME")
        .help("The network [default: the only one with this rule]")
}

fn subcommand(question: &Question) -> Command {
    let mut command = Command::new(question.name).about(question.title).args(inputs_of(question).map(flag));
    command = command.arg(Arg::new(JSON).long(JSON).action(ArgAction::SetTrue).help("Write one JSON object"));
    if question.name == "dates" {
        let calendar =
            Arg::new(CALENDAR).long(CALENDAR).value_name("FILE").value_parser(value_parser!(PathBuf));
        command = command.arg(calendar.help("Write the dates as a calendar file (.ics)"));
    }
    if question.takes_bill { RequestFlags::augment_args(command) } else { command.arg(network_flag()) }
}

impl clap::Args for Args {
    fn augment_args(command: Command) -> Command {
        let rules = Command::new(RULES).about("List an arrangement's rules and time limits");
        let rules = rules.arg(network_flag().required(true).help("The network")).arg(flag(&Input::DATE));
        // Flags are made only for the subcommand that is run, so that no other command waits for them.
        command
            .defer(|command| command.subcommands(QUESTIONS.map(subcommand)))
            .subcommand(rules)
            .subcommand_required(true)
            .arg_required_else_help(true)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Args {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self(matches.clone()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|args| *self = args)
    }
}

fn text(matches: &ArgMatches, name: &str) -> String {
    Vec::from_iter(matches.get_many::<String>(name).into_iter().flatten().map(String::as_str)).join(" ")
}

fn rules(catalogue: &Catalogue, matches: &ArgMatches) -> Result<Document, Error> {
    let network = catalogue.network(&text(matches, NETWORK))?;
    let terms = match &*text(matches, Input::DATE.name) {
        "" => Terms::latest(catalogue, network)?,
        day => Terms::near(catalogue, network, Spelling::AUSTRALIAN.read_date(Subject::Request, day)?)?,
    };
    let mut document = terms.document(catalogue);
    document.sections.insert(0, Section::new(terms.title()));
    Ok(document)
}

fn given(catalogue: &Catalogue, question: &Question, matches: &ArgMatches) -> Result<Given, Error> {
    let mut network = text(matches, NETWORK);
    let having = distinct(Terms::all(catalogue).filter(|terms| question.is_in(terms)).map(Terms::network));
    if let ([only], true) = (&having[..], network.is_empty()) {
        network = (*only).into();
    }
    let mut given = Given::about(&network);
    for input in inputs_of(question) {
        given.set(input.name, text(matches, input.name));
    }
    if !question.takes_bill {
        return Ok(given);
    }
    let mut fields: Fields = RequestFlags::from_arg_matches(matches).expect("its flags were added").0;
    fields.set(Field::Network, network);
    Ok(given.for_bill(fields.read()?))
}

pub fn run(catalogue: &Catalogue, Args(matches): &Args, loaded: &[&Path]) -> Ending {
    let (name, matches) = matches.subcommand().expect("a subcommand is required");
    let Some(question) = Question::named(name) else {
        return print(rules(catalogue, matches)?).map(|()| true);
    };
    let reply = given(catalogue, question, matches).and_then(|given| question.ask(catalogue, &given));
    let reply = reply.map_err(|error| match inputs_of(question).find(|input| input.name == error.field) {
        Some(input) => Failure(format!("{error} [--{}]", input.name)),
        None => error.into(),
    })?;
    if let Some(calendar) = &reply.calendar
        && let Some(path) = matches.get_one::<PathBuf>(CALENDAR)
    {
        Destination::open(Some(path), loaded)?.put(calendar)?;
        if path == Path::new("-") {
            return Ok(true);
        }
    }
    if matches.get_flag(JSON) {
        print(reply.to_json() + "\n")?;
    } else {
        print(Document::new([reply.section.led_by_headline()]))?;
    }
    Ok(true)
}
