//! Makes a tool's flags from its inputs, and reads them back.

use std::path::{Path, PathBuf};

use clap::{Arg, ArgAction, value_parser};
use gas_tariff_model::tariff::toml_file::decoded;
use gas_tariff_model::tariff::{Problem, Schedule};
use gas_tariff_model::value::{TariffYear, distinct};
use gas_tariff_pricing::Catalogue;
use gas_tariff_regulation::revenue::RevenueFigures;
use gas_tariff_tools::{FileInput, Given, Input, InputKind, Syntax, Tool, Value};

use super::{Call, layout};
use crate::failure::Failure;
use crate::schedules::read_with;

/// The flags of a tool's files and inputs.
pub fn flags<D>(tool: &Tool<D>) -> Vec<Arg> {
    let inputs = tool.inputs.iter().filter(|input| input.syntax != Syntax::Internal).map(input_flag);
    inputs.chain(tool.files.iter().flat_map(file_flags)).collect()
}

fn named(name: &'static str, value_name: &'static str, syntax: Syntax) -> Arg {
    let arg = Arg::new(name).help_heading(None);
    match syntax {
        Syntax::Argument if value_name == "NAME" => arg.value_name(name.to_uppercase()),
        Syntax::Argument => arg.value_name(value_name),
        _ => arg.long(name.replace('_', "-")).value_name(value_name),
    }
}

pub fn input_flag(input: &Input) -> Arg {
    let help = match input {
        Input { help: "", hint: "", label, .. } => (*label).to_owned(),
        Input { help: "", hint, label, .. } => format!("{label}. {hint}"),
        Input { help, .. } => (*help).to_owned(),
    };
    let arg = named(input.name, input.value_name, input.syntax).help(help);
    let arg = arg.required(input.is_required).conflicts_with_all(input.excludes);
    match input.kind {
        InputKind::Tick => {
            arg.value_name(None).action(ArgAction::Set).num_args(0).default_missing_value("yes")
        }
        InputKind::List => arg.action(ArgAction::Append).allow_negative_numbers(true),
        InputKind::Numbers => arg.num_args(1..),
        InputKind::Number | InputKind::Percent => arg.allow_hyphen_values(true),
        InputKind::Choice(list) => {
            let catalogue = Catalogue::shipped();
            let all = catalogue.networks().iter().flat_map(|network| list(&catalogue, network));
            arg.help(format!("{}: {}", input.label, distinct(all.map(|(value, _)| value)).join(", ")))
        }
        InputKind::Text | InputKind::Date | InputKind::Schedule | InputKind::RevenueFigures => arg,
    }
}

pub fn file_flags(input: &FileInput) -> Vec<Arg> {
    let file = named(input.name, "FILE", input.syntax)
        .help(input.help)
        .value_parser(value_parser!(PathBuf))
        .required(input.syntax == Syntax::Argument)
        .action(if input.is_repeatable { ArgAction::Append } else { ArgAction::Set });
    match input.syntax {
        Syntax::Internal => Vec::new(),
        _ => [file]
            .into_iter()
            .chain(input.has_own_layout.then(|| layout::own_flags(input)).into_iter().flatten())
            .collect(),
    }
}

/// The file that an input's text names, if the input takes one.
fn file_named<'a>(input: &Input, text: &'a str) -> Option<&'a Path> {
    let path = Path::new(text);
    let looks_like_file = || path.exists() || path.extension().is_some() && !text.ends_with(char::is_numeric);
    match input.kind {
        InputKind::RevenueFigures => Some(path),
        InputKind::Schedule if text == "-" || TariffYear::parse(text).is_none() && looks_like_file() => {
            Some(path)
        }
        _ => None,
    }
}

/// A file's text. It is checked here, where every problem can be listed with the file's name.
fn valid_file<T>(path: &Path, parse: fn(&[u8]) -> Result<T, Vec<Problem>>) -> Result<Value, Failure> {
    read_with(path, |bytes| Ok(Value::File { text: parse(bytes).and(decoded(bytes))?.into() }))
}

impl<'a> Call<'a> {
    fn texts(self, input: &Input) -> Vec<&'a str> {
        let texts = self.matches.try_get_many::<String>(input.name).ok().flatten();
        texts.into_iter().flatten().map(String::as_str).collect()
    }

    /// The paths that were given for a file's flag.
    pub(super) fn paths(self, input: &FileInput) -> Vec<&'a Path> {
        let paths = self.matches.try_get_many::<PathBuf>(input.name).ok().flatten();
        paths.into_iter().flatten().map(PathBuf::as_path).collect()
    }

    /// What the flags say of these inputs.
    pub(super) fn given(self, inputs: &[Input]) -> Result<Given, Failure> {
        let mut given = Given::default();
        for input in inputs {
            let texts = self.texts(input);
            let Some(first) = texts.first() else { continue };
            let value = match (input.kind, file_named(input, first)) {
                (InputKind::List, _) => Value::List(texts.into_iter().map(String::from).collect()),
                (InputKind::RevenueFigures, Some(path)) => valid_file(path, RevenueFigures::parse)?,
                (_, Some(path)) => valid_file(path, Schedule::parse_bytes)?,
                (_, None) => texts.join(" ").into(),
            };
            given.set(input.name, value);
        }
        Ok(given)
    }

    /// Every file that the tool reads, so that no output replaces one.
    pub(super) fn files_read<D>(self, tool: &Tool<D>) -> Vec<&'a Path> {
        let tables = tool.files.iter().flat_map(|input| {
            self.paths(input).into_iter().chain(layout::mapping_paths(input, self.matches))
        });
        let others = tool.inputs.iter().filter_map(|input| file_named(input, self.texts(input).first()?));
        self.loaded.iter().copied().chain(tables).chain(others).collect()
    }
}
