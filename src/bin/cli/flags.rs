//! Every field of a request as a `--kebab-case` flag.

use clap::{Arg, ArgAction, ArgMatches, Command};
use gas_tariff::request::{Field, Fields};

#[derive(Clone)]
pub struct RequestFlags(pub Fields);

fn help(field: Field) -> (&'static str, &'static str) {
    match field {
        Field::Network => ("NAME", "The network, as `gas-tariff tariffs` lists it"),
        Field::Tariff => ("NAME", "The tariff. Without one, only services are priced"),
        Field::Zone => ("NAME", "The zone, if the tariff has zones"),
        Field::From => ("DATE", "The first day charged"),
        Field::To => ("DATE", "The last day charged"),
        Field::PreviousReadDate => ("DATE", "The day before the first day charged"),
        Field::CurrentReadDate => ("DATE", "The last day charged, with read dates"),
        Field::Gj => ("GJ", "The period's gas"),
        Field::Mj => ("MJ", "The period's gas"),
        Field::DailyGj => ("GJ,GJ,...", "Each day's gas"),
        Field::PreviousIndex => ("READING", "The meter's reading at the start"),
        Field::CurrentIndex => ("READING", "The meter's reading at the end"),
        Field::HeatingValue => ("MJ_PER_M3", "The heating value, from the bill"),
        Field::PressureFactor => ("FACTOR", "The pressure factor, from the bill"),
        Field::Dials => ("COUNT", "The meter's number of dials, to allow a rollover"),
        Field::MeterUnit => ("UNIT", "metric or imperial"),
        Field::Mdq => ("GJ", "Maximum daily quantity"),
        Field::Mhq => ("GJ", "Maximum hourly quantity"),
        Field::Services => ("NAME:COUNT", "Ancillary services, such as special-meter-read:1"),
        Field::RatesOf => ("YEAR", "Price these dates with that year's schedule, such as 2014-15"),
        Field::Estimate => ("BOOL", "Allow estimated rates for years with no schedule"),
        Field::Cpi => ("YEAR:PERCENT", "CPI for estimates, such as 2027-28:3.1"),
        _ => ("VALUE", field.label()),
    }
}

impl clap::Args for RequestFlags {
    fn augment_args(command: Command) -> Command {
        command.args(Field::ALL.iter().map(|&field| {
            let (value, help) = help(field);
            let arg = Arg::new(field.name())
                .long(field.kebab())
                .value_name(value)
                .help(help)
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
