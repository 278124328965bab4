//! The dates that follow an event.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::terms::Holidays;
use gas_tariff_model::tariff::{Event, Network};
use gas_tariff_model::value::text::capitalised;
use gas_tariff_model::value::{Date, Period};
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::diagnostics::{Label, Warning, WarningKind};
use gas_tariff_pricing::input::{Choices, Input, InputKind};
use gas_tariff_report::Cell;
use serde::Serialize;

use super::error::TermsError;
use super::query::{Query, required};
use super::{Question, Reply, Terms, icalendar};

const EVENT: Input = Input::new("event", "What happened", InputKind::Choice(events)).sample("transfer");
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
pub(super) struct DueDate {
    /// The start of a sentence that ends with the date.
    pub what: &'static str,
    pub date: Date,
    pub clause: &'static str,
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

/// The dates that follow the event with this id, with a warning if they rest on unknown holidays.
pub(super) fn deadlines_after(
    query: &Query<'_>,
    id: &str,
    day: Date,
    reply: &mut Reply,
) -> Result<(&'static Event, Vec<DueDate>), Error> {
    let event = query.terms.rulebook.events.iter().find(|event| event.id == id);
    let event =
        event.ok_or_else(|| EVENT.blame(TermsError::NoSuchEvent { name: query.terms.name().into() }))?;
    let holidays = &query.catalogue.calendar(&query.network.id).holidays;
    let known = Period { from: holidays.from, to: holidays.to };
    let (start, mut due_dates, mut has_unknown_holidays) = (event.start(day), Vec::new(), false);
    for deadline in &event.follows {
        let date = start.add_months(deadline.months.into()).add_days(deadline.days.into());
        let mut date = after_business_days(holidays, date, deadline.business_days.into());
        if deadline.moves_earlier {
            date = holidays.business_day_by(date);
        }
        let depends_on_holidays = deadline.business_days != 0 || deadline.moves_earlier;
        has_unknown_holidays |= depends_on_holidays && !(known.contains(start) && known.contains(date));
        due_dates.push(DueDate {
            what: &deadline.what,
            date,
            clause: &deadline.clause,
            limit: event.limit(deadline),
        });
    }
    if has_unknown_holidays {
        reply.label(Label::HolidaysNotCounted);
        reply.section.warn(
            WarningKind::Assumption,
            format!(
                "Public holidays are on record only from {known}. \
                 Each holiday outside that period may move these dates by a day."
            ),
        );
    }
    Ok((event, due_dates))
}

fn answer(query: &Query<'_>, reply: &mut Reply) -> Result<(), Error> {
    let (id, day) = (query.chosen(&EVENT)?, required(&DATE, query.day)?);
    let (event, due_dates) = deadlines_after(query, &id, day, reply)?;
    let cause = format!("{}: {}.", event.name, event.start(day).long());
    reply.set_headline(due_dates[0].date.long(), "", format!("{} this day.", due_dates[0].what));
    reply.section.fact(&event.name, event.start(day));
    let row = |due: &DueDate| {
        vec![due.what.into(), due.date.into(), Cell::from(&due.limit), capitalised(due.clause).into()]
    };
    reply.section.rows(&["What", "Date", "Limit", "Clause"], due_dates.iter().map(row));
    reply.section.notes.extend(event.afterwards.clone());
    reply.section.notes.extend(event.reading.iter().map(|reading| format!("Assumption: {reading}")));
    reply.section.note(
        "Assumption: the event's own day is not counted, \
         and a limit in calendar days moves for a holiday only if its clause says so.",
    );
    let about = [cause, query.terms.arrangement.title.clone() + "."];
    let about = [&about[..], &Warning::messages(&reply.section.warnings)].concat().join(" ");
    let calendar_id = format!("{}-{id}-{day}", query.network.id);
    reply.calendar = Some(icalendar::write(&calendar_id, day, &event.name, &about, &due_dates));
    reply.figure("dates", due_dates);
    Ok(())
}
