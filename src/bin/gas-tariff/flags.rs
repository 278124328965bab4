//! Flags that several commands share.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Command};
use gas_tariff_model::subject::Field;
use gas_tariff_pricing::request::Fields;

/// Reads a flag that takes one of a few words.
pub fn one_of<T: Copy + Send + Sync>(choices: &'static [(&str, T)]) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|&(word, _)| word)).map(|given| {
        let chosen = choices.iter().find(|(word, _)| word.eq_ignore_ascii_case(&given));
        chosen.expect("clap accepts only the words listed").1
    })
}

/// Every field of a request as a `--kebab-case` flag.
#[derive(Clone)]
pub struct RequestFlags(pub Fields);

impl clap::Args for RequestFlags {
    fn augment_args(command: Command) -> Command {
        command.args(Field::ALL.iter().map(|&field| {
            let arg = Arg::new(field.name())
                .long(field.kebab())
                .value_name(field.value_name())
                .help(field.help())
                .help_heading("Request")
                .allow_negative_numbers(true);
            match field {
                Field::Estimate => arg.num_args(0..=1).require_equals(true).default_missing_value("true"),
                Field::Services => arg.action(ArgAction::Append).alias("service"),
                Field::Cpi => arg.action(ArgAction::Append),
                _ => arg,
            }
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for RequestFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut fields = Fields::default();
        for &field in Field::ALL {
            let values: Vec<_> =
                matches.get_many::<String>(field.name()).into_iter().flatten().map(String::as_str).collect();
            fields.set(field, values.join(","));
        }
        Ok(Self(fields))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
