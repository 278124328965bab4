//! Reads an input that chooses a schedule: a year, or a tariff file.

use std::borrow::Cow;

use gas_tariff_model::locale::Locale;
use gas_tariff_model::subject::{Setting, Subject};
use gas_tariff_model::tariff::{Problem, Schedule};
use gas_tariff_model::value::TariffYear;
use gas_tariff_model::value::text::{listed, quoted};
use gas_tariff_model::{Error, error_kinds};
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::catalogue::Entry;
use gas_tariff_pricing::request::RatesOf;

use crate::context::Context;
use crate::{Input, InputKind, Syntax, Value};

error_kinds! {
    enum ScheduleError {
        NoYear { network: String, year: String, years: String } => NoSchedule, Setting::Schedules,
            "{network} has no schedule for {}. Use {years}, or load that year's schedule.", quoted(year);
        Invalid { subject: Subject, problem: Problem } => InvalidSchedule, *subject, "{problem}";
        Blank { subject: Subject } => MissingField, *subject, "Choose the year of the rates.";
        NotRates { subject: Subject, text: String } => InvalidValue, *subject,
            "{} is not a year of rates. Enter one such as 2014-15 or 2026.", quoted(text);
    }
}

/// The network whose years a tool's other inputs name.
pub const NETWORK: Input =
    Input::new("network", "The network", InputKind::Text).syntax(Syntax::Argument).required();

/// A network's schedule for a year. If the year has two, it is the later one.
pub fn find_schedule<'a>(catalogue: &'a Catalogue, network: &str, year: &str) -> Result<&'a Entry, Error> {
    let network = catalogue.network(network)?;
    let named = TariffYear::parse(year).into_iter().flat_map(|year| catalogue.of_year(network, year));
    named.max_by_key(|entry| entry.schedule.from).ok_or_else(|| {
        let years = listed(catalogue.years(network), "or");
        ScheduleError::NoYear { network: network.name.clone(), year: year.into(), years }.into()
    })
}

impl Context<'_> {
    /// The input's tariff file, if it has one, under its network's own name.
    fn tariff_file(&self, input: &Input) -> Result<Option<Schedule>, Error> {
        let Some(Value::File { text }) = self.given.values.value(input.name) else { return Ok(None) };
        let mut schedule = Schedule::parse(text).map_err(|mut problems| ScheduleError::Invalid {
            subject: Subject::named(input.name),
            problem: problems.swap_remove(0),
        })?;
        self.catalogue.name_network(&mut schedule);
        Ok(Some(schedule))
    }

    /// The input's tariff file, or else [`NETWORK`]'s schedule for the year that it names.
    pub fn schedule(&self, input: &Input) -> Result<Schedule, Error> {
        match self.tariff_file(input)? {
            Some(schedule) => Ok(schedule),
            None => {
                Ok(find_schedule(self.catalogue, self.text(&NETWORK), self.text(input))?.schedule.clone())
            }
        }
    }

    /// The rates that an input chooses for every network of a file, and the schedules to look for them in.
    pub fn rates<'c>(
        &self,
        input: &Input,
        catalogue: &'c Catalogue,
    ) -> Result<(Cow<'c, Catalogue>, RatesOf), Error> {
        if let Some(schedule) = self.tariff_file(input)? {
            let (rates, mut all) = (RatesOf::Day(schedule.from), catalogue.clone());
            // Other networks keep their rates. Only the user's own schedule for those days can clash.
            let chosen = if all.load(schedule.clone()).is_ok() { all } else { catalogue.with_only(schedule) };
            return Ok((Cow::Owned(chosen), rates));
        }
        let subject = Subject::named(input.name);
        let text = self.given.values.text(input).ok_or(ScheduleError::Blank { subject })?;
        let day = || Locale::AUSTRALIAN.read_date(subject, text).ok().map(RatesOf::Day);
        let rates = TariffYear::parse(text).map(RatesOf::Year).or_else(day);
        Ok((Cow::Borrowed(catalogue), rates.ok_or(ScheduleError::NotRates { subject, text: text.into() })?))
    }
}
