//! `gas-tariff terms`: a subcommand for each question, made from its inputs.

use std::path::{Path, PathBuf};

use clap::{Arg, ArgAction, ArgMatches, Args as _, Command, FromArgMatches, value_parser};
use gas_tariff_model::locale::Locale;
use gas_tariff_model::subject::{Field, Subject};
use gas_tariff_regulation::terms::{QUESTIONS, Question, Terms};
use gas_tariff_report::{Document, Section};
use gas_tariff_tools::terms::{QUESTION, TERMS};
use gas_tariff_tools::{Input, InputKind};

use super::Call;
use super::flags::input_flag;
use crate::failure::{Ending, Failure};
use crate::flags::RequestFlags;
use crate::output::{Destination, json_line, print};

const JSON: &str = "json";
const CALENDAR: &str = "calendar";
const NETWORK: Input =
    Input::new("network", "The network [default: the only one with this rule]", InputKind::Text);
const RULES_INPUTS: [Input; 2] = [NETWORK.help("The network").required(), Input::DATE];

pub struct Args;

/// A question's own inputs and, unless its bill gives them, the network and the date that pick its terms.
fn inputs_of(question: &Question) -> Vec<Input> {
    let mut inputs = question.inputs.to_vec();
    if !question.takes_bill {
        inputs.extend(inputs.iter().all(|input| input.name != Input::DATE.name).then_some(Input::DATE));
        inputs.push(NETWORK);
    }
    inputs
}

fn subcommand(question: &Question) -> Command {
    let flag = |input: &Input| match input.kind {
        InputKind::Tick => input_flag(input).num_args(0..=1).require_equals(true).value_name("YES_OR_NO"),
        _ => input_flag(input),
    };
    let mut command =
        Command::new(question.name).about(question.title).args(inputs_of(question).iter().map(flag));
    command = command.arg(Arg::new(JSON).long(JSON).action(ArgAction::SetTrue).help("Write one JSON object"));
    if question.name == "dates" {
        let calendar =
            Arg::new(CALENDAR).long(CALENDAR).value_name("FILE").value_parser(value_parser!(PathBuf));
        command = command.arg(calendar.help("Write the dates as a calendar file (.ics)"));
    }
    if question.takes_bill { RequestFlags::augment_args(command) } else { command }
}

impl clap::Args for Args {
    fn augment_args(command: Command) -> Command {
        let rules = Command::new("rules").about("List an arrangement's rules and time limits");
        // Flags are made only for the subcommand that is run, so that no other command waits for them.
        command
            .about(TERMS.about)
            .defer(|command| command.subcommands(QUESTIONS.map(subcommand)))
            .subcommand(rules.args(RULES_INPUTS.iter().map(input_flag)))
            .subcommand_required(true)
            .arg_required_else_help(true)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Args {
    fn from_arg_matches(_: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self)
    }

    fn update_from_arg_matches(&mut self, _: &ArgMatches) -> Result<(), clap::Error> {
        Ok(())
    }
}

fn rules(call: Call<'_>) -> Result<Document, Failure> {
    let (catalogue, given) = (call.catalogue, call.given(&RULES_INPUTS)?);
    let network = catalogue.network(given.get(NETWORK.name))?;
    let terms = match given.values.text(&Input::DATE) {
        None => Terms::latest(catalogue, network)?,
        Some(day) => Terms::near(catalogue, network, Locale::AUSTRALIAN.read_date(Subject::Request, day)?)?,
    };
    Ok(Document::new([Section::new(terms.title())].into_iter().chain(terms.document(catalogue).sections)))
}

pub fn run(call: Call<'_>) -> Ending {
    let (name, matches) = call.matches.subcommand().expect("a subcommand is required");
    let call = Call { matches, ..call };
    let Some(question) = Question::named(name) else { return print(rules(call)?).map(|()| true) };
    let mut given = call.given(&inputs_of(question))?;
    if question.takes_bill {
        given.request = RequestFlags::from_arg_matches(matches).expect("its flags were added").0;
    } else {
        given.request.set(Field::Network, given.values.get(NETWORK.name));
    }
    let outcome = call.run(&TERMS, given.set(QUESTION.name, name))?;
    if let Some(calendar) = &outcome.detail.calendar
        && let Some(path) = matches.get_one::<PathBuf>(CALENDAR)
    {
        Destination::open(Some(path), call.loaded)?.put(calendar)?;
        if path == Path::new("-") {
            return Ok(true);
        }
    }
    print(if matches.get_flag(JSON) {
        json_line(&outcome.detail)
    } else {
        outcome.document.led_by_answer().to_string()
    })?;
    Ok(true)
}
