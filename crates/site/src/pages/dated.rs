//! The parts of a page that depend on the visitor's date. A site may be read long after it was built, so
//! `static.js` chooses among them.

use gas_tariff_model::tariff::Schedule;
use gas_tariff_model::value::Date;
use maud::{Markup, html};

use crate::site::Shown;

/// Where a schedule stands on a day.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    Current,
    Past,
    Next,
}

impl Standing {
    pub(super) fn of(schedule: &Schedule, day: Date) -> Self {
        match day {
            _ if day < schedule.from => Self::Next,
            _ if day > schedule.to => Self::Past,
            _ => Self::Current,
        }
    }

    pub(super) fn tag(self) -> Markup {
        html! { span.standing.current[self == Self::Current] { (self.word()) } }
    }

    pub(super) fn word(self) -> &'static str {
        match self {
            Self::Current => "Current",
            Self::Past => "Past",
            Self::Next => "Next",
        }
    }
}

/// The schedule that matters most on a day: the current one, or else the last one, or else the first to come.
pub(super) fn foremost<'a>(schedules: &[&'a Shown], day: Date) -> Option<(&'a Shown, Standing)> {
    let all = schedules.iter().map(|&shown| (shown, Standing::of(&shown.schedule, day)));
    all.min_by_key(|&(shown, standing)| (standing, day.days_since(shown.schedule.from).abs()))
}

/// Something that is shown only from one day to another. Either end may be open.
pub(super) fn between(from: Option<Date>, to: Option<Date>, content: &Markup) -> Markup {
    html! { template data-from=[from] data-to=[to] { (content) } }
}

/// What `draw` gives for the visitor's day. That may change only when one of the schedules starts or ends.
pub(super) fn by_day(schedules: &[&Shown], draw: impl Fn(Date) -> Markup) -> Markup {
    let ends = schedules.iter().flat_map(|shown| [shown.schedule.from, shown.schedule.to.add_days(1)]);
    let mut days: Vec<_> = ends.collect();
    days.sort();
    let mut parts = Vec::from_iter(days.first().map(|first| (None, draw(first.add_days(-1)))));
    parts.extend(days.into_iter().map(|day| (Some(day), draw(day))));
    parts.dedup_by(|later, earlier| later.1.0 == earlier.1.0);
    let last_day = |at: usize| parts.get(at + 1).and_then(|(next, _)| *next).map(|next| next.add_days(-1));
    html! {
        @for (at, (from, content)) in parts.iter().enumerate() {
            @if !content.0.is_empty() { (between(*from, last_day(at), content)) }
        }
    }
}

/// What stands in for [`by_day`] without JavaScript. It must be true on any day.
pub(super) fn undated(content: &Markup) -> Markup {
    html! { .stack data-undated { (content) } }
}

/// "Current", "Next" or "Past". Of several that have not started, only the first is the next.
pub(super) fn tag(schedules: &[&Shown], schedule: &Schedule) -> Markup {
    by_day(schedules, |day| {
        let is_later =
            schedules.iter().any(|other| day < other.schedule.from && other.schedule.from < schedule.from);
        if is_later {
            html! { span.standing { "Later" } }
        } else {
            Standing::of(schedule, day).tag()
        }
    })
}
