//! The dates that follow an event.

use serde::Serialize;

use super::asked::Asked;
use super::error::TermsError;
use super::question::Choices;
use super::{Input, InputKind, Question, Reply, Terms, icalendar};
use crate::document::Cell;
use crate::tariff::terms::Holidays;
use crate::tariff::{CountsFrom, Deadline, Event, Network};
use crate::value::text::{capitalised, count, listed};
use crate::value::{Date, Period};
use crate::{Catalogue, Error};

const EVENT: Input = Input::new("event", "What happened", InputKind::Choice(events), "transfer");
const DATE: Input = Input { sample: "2 April 2012", ..Input::DATE };

pub(super) static DATES: Question = Question {
    name: "dates",
    title: "What dates follow an event?",
    inputs: &[EVENT, DATE],
    takes_bill: false,
    clause: |_| Some(""),
    answer,
};

/// One date that follows.
#[derive(Serialize)]
pub(super) struct Due<'a> {
    /// Words that the date completes.
    pub what: &'a str,
    pub date: Date,
    pub clause: &'a str,
    #[serde(skip)]
    limit: String,
}

/// Those of the network's latest terms come first.
fn events(catalogue: &Catalogue, network: &Network) -> Choices {
    let mut choices = Choices::new();
    let all = Vec::from_iter(Terms::of(catalogue, network));
    for event in all.iter().rev().flat_map(|terms| &terms.rulebook.events) {
        if choices.iter().all(|(id, _)| *id != event.id) {
            choices.push((event.id.clone(), event.name.clone()));
        }
    }
    choices
}

fn after_business_days(holidays: &Holidays, mut day: Date, days: i32) -> Date {
    for _ in 0..days.abs() {
        day = day.add_days(days.signum());
        while !holidays.is_business_day(day) {
            day = day.add_days(days.signum());
        }
    }
    day
}

impl Event {
    fn start(&self, day: Date) -> Date {
        match self.counts_from {
            None => day,
            Some(CountsFrom::MonthEnd) => Period::months_from(day.first_of_month(), 1).to,
            Some(CountsFrom::NextJuly) => {
                let this_july = day.first_of_month().add_months(7 - day.month() as i32);
                if day <= this_july { this_july } else { this_july.add_months(12) }
            }
        }
    }

    /// As in "10 business days after it".
    pub(super) fn limit(&self, deadline: &Deadline) -> String {
        let parts =
            [(deadline.months, "month"), (deadline.days, "day"), (deadline.business_days, "business day")];
        let given = parts.iter().filter(|(number, _)| *number != 0);
        let side = if parts.iter().any(|(number, _)| *number < 0) { "before" } else { "after" };
        let start = match self.counts_from {
            None => "that day",
            Some(CountsFrom::MonthEnd) => "the month's end",
            Some(CountsFrom::NextJuly) => "1 July",
        };
        let length = listed(given.map(|(number, unit)| count(number.abs(), unit)), "and");
        let moved = if deadline.moves_earlier { ", or the business day before" } else { "" };
        format!("{length} {side} {start}{moved}")
    }
}

/// The dates that follow the event with this id, with a warning if they rest on unknown holidays.
pub(super) fn follow(
    asked: &Asked<'_>,
    id: &str,
    day: Date,
    reply: &mut Reply,
) -> Result<(&'static Event, Vec<Due<'static>>), Error> {
    let event = asked.terms.rulebook.events.iter().find(|event| event.id == id);
    let event =
        event.ok_or_else(|| EVENT.blame(TermsError::NoSuchEvent { name: asked.terms.name().into() }))?;
    let holidays = &asked.catalogue.calendar(&asked.network.id).holidays;
    let known = Period { from: holidays.from, to: holidays.to };
    let (start, mut dues, mut is_doubtful) = (event.start(day), Vec::new(), false);
    for deadline in &event.follows {
        let date = start.add_months(deadline.months.into()).add_days(deadline.days.into());
        let mut date = after_business_days(holidays, date, deadline.business_days.into());
        if deadline.moves_earlier {
            date = holidays.business_day_by(date);
        }
        let minds_holidays = deadline.business_days != 0 || deadline.moves_earlier;
        is_doubtful |= minds_holidays && !(known.contains(start) && known.contains(date));
        dues.push(Due { what: &deadline.what, date, clause: &deadline.clause, limit: event.limit(deadline) });
    }
    if is_doubtful {
        reply.label("Holidays not counted");
        reply.section.warn(format!(
            "Public holidays are on record only from {known}. Any other moves these dates by a day."
        ));
    }
    Ok((event, dues))
}

fn answer(asked: &Asked<'_>, reply: &mut Reply) -> Result<(), Error> {
    let (id, day) = (asked.chosen(&EVENT)?, DATE.needed(asked.day)?);
    let (event, dues) = follow(asked, &id, day, reply)?;
    let cause = format!("{}: {}.", event.name, event.start(day).long());
    reply.lead(dues[0].date.long(), "", format!("{} this day.", dues[0].what));
    reply.section.fact(&event.name, event.start(day));
    let row = |due: &Due<'_>| {
        vec![due.what.into(), due.date.into(), Cell::from(&due.limit), capitalised(due.clause).into()]
    };
    reply.section.rows(&["What", "Date", "Limit", "Clause"], dues.iter().map(row));
    reply.section.notes.extend(event.afterwards.clone());
    reply.section.notes.extend(event.reading.iter().map(|reading| format!("Reading: {reading}")));
    reply.section.note(
        "Reading: the event's own day is not counted, \
         and a limit in days moves for a holiday only if it says so.",
    );
    let about = [cause, asked.terms.arrangement.title.clone() + "."];
    let about = [&about[..], &reply.section.warnings].concat().join(" ");
    reply.calendar =
        Some(icalendar::write(&format!("{}-{id}-{day}", asked.network.id), day, &event.name, &about, &dues));
    reply.figure("dates", dues);
    Ok(())
}
