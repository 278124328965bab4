//! Sorts the entries into years, and gives each year its dates.

use std::collections::BTreeSet;

use gas_tariff_model::value::text::listed;
use gas_tariff_model::value::{Date, Period, TariffYear, distinct};

use super::Importer;
use crate::answer::{Key, Topic, year_name};
use crate::clues::RatesYear;
use crate::entry::Choice;
use crate::notice_details::NoticeDates;

/// The most schedules that one notice gives. Any older rates are left out.
const MOST_YEARS: usize = 6;

/// One schedule's dates and entries.
pub(super) struct Year {
    pub period: Period,
    pub entries: Vec<usize>,
    /// What follows the names of its tariffs, unless it is the latest year.
    pub suffix: String,
}

impl Importer<'_> {
    /// `starts` are the first days of all the notice's schedules.
    fn period(&mut self, found: Option<&NoticeDates>, starts: &[Date]) -> Period {
        let (import, guide) = (self.import, self.guide);
        let after_guide = guide
            .map(|guide| guide.to.add_days(1))
            .filter(|&next| Period::months_from(next, 12).to >= import.today);
        let this_year = guide.map_or(TariffYear::financial(import.today).period().from, |guide| {
            import.today.last_anniversary_of(guide.from)
        });
        let from = import.from.or(found.map(|found| found.from));
        let from =
            from.or(import.to.map(|to| to.add_days(1).add_months(-12))).or(after_guide).unwrap_or(this_year);
        let is_possible = |&to: &Date| from <= to && to <= Period::months_from(from, 13).to;
        let before_next = starts.iter().filter(|&&start| start > from).min().map(|next| next.add_days(-1));
        let before_next = before_next.filter(|_| import.from.is_none());
        let stated =
            [found.and_then(|found| found.to), before_next].into_iter().flatten().filter(is_possible).min();
        let end = import.to.filter(|_| before_next.is_none()).or(stated);
        let year_start = guide.map_or(from, |guide| from.last_anniversary_of(guide.to.add_days(1)));
        let period = Period { from, to: end.unwrap_or(Period::months_from(year_start, 12).to) };

        let others = found.iter().flat_map(|found| &found.others).filter(|other| !starts.contains(other));
        let others = listed(others.take(4).map(|other| other.long()), "and");
        let is_usual_start =
            year_start == from && (guide.is_some() || matches!((from.day(), from.month()), (1, 1 | 7)));
        let why = match found {
            None if import.from.is_none() => "The notice gives no dates.".into(),
            Some(_) if import.from.is_none() && !others.is_empty() => {
                format!("The notice also mentions rates from {others}.")
            }
            _ if import.from.is_none() && year_start != from && !self.details.starts().contains(&from) => {
                "The earlier schedule's year starts on a different day.".into()
            }
            _ if end.is_none() && (!is_usual_start || found.is_some_and(|found| found.may_say_length)) => {
                "The notice gives no last day.".into()
            }
            _ => String::new(),
        };
        if why.is_empty() {
            let assumed =
                if end.is_none() { " No last day is given, so we assume a whole year." } else { "" };
            self.remark(format!("The rates are for {period}.{assumed}"));
        } else {
            let text = format!("{why} Are the rates for {period}? If not, set the first and last day.");
            self.confirm(Topic::Dates, text, "Those are the dates", Vec::new());
        }
        period
    }

    /// The latest year first. There is always one.
    pub(super) fn years(&mut self) -> Vec<Year> {
        let is_old = |entry: &crate::entry::Entry<'_>| entry.facts.rates_year == Some(RatesYear::Old);
        if self
            .entries
            .iter()
            .any(|entry| entry.charged_on().is_some() && entry.is_placed() && !is_old(entry))
        {
            let old = self.entries.iter_mut().filter(|entry| is_old(entry));
            old.for_each(|entry| entry.leave_out("It is one of the old rates that the notice replaces."));
        }
        let mut dated: Vec<(Option<RatesYear>, Option<NoticeDates>)> = Vec::new();
        for entry in self.entries.iter().filter(|entry| entry.is_placed()) {
            let named = entry.facts.rates_year;
            if dated.len() < MOST_YEARS * 5 && dated.iter().all(|(other, _)| *other != named) {
                let line =
                    self.notice.tables[entry.spot.table.unwrap_or_default()].notes.start.saturating_sub(1);
                dated.push((named, self.details.dates(named.filter(|&year| year != RatesYear::Old), line)));
            }
        }
        if dated.is_empty() {
            dated.push((None, self.details.dates(None, 0)));
        }
        let mut starts = distinct(dated.iter().filter_map(|(_, dates)| Some(dates.as_ref()?.from)));
        starts.sort_by(|a, b| b.cmp(a));
        let latest = starts.first().copied();
        let start_of = |named| match dated.iter().find(|(other, _)| *other == named) {
            Some((_, Some(dates))) => Some(dates.from),
            _ => latest.filter(|_| !matches!(named, Some(RatesYear::From(_)))),
        };
        // A year with few rates is usually that of some other table, such as a forecast.
        let placed = || self.entries.iter().filter(|entry| entry.is_placed());
        let in_year = |start| placed().filter(move |entry| start_of(entry.facts.rates_year) == Some(start));
        let most = starts.iter().map(|&start| in_year(start).count()).max().unwrap_or_default();
        let is_wanted = |&start: &Date| {
            let is_asked_for =
                self.import.from.is_some_and(|from| Period::months_from(start, 12).contains(from));
            is_asked_for
                || in_year(start).count() * 3 >= most
                || in_year(start).any(|entry| entry.accepts(Topic::Year))
        };
        let (starts, minor): (Vec<_>, Vec<_>) = starts.into_iter().partition(is_wanted);
        let mut kept = starts.clone();
        kept.retain(|&start| !self.said(Key::Omit).any(|name| name == year_name(start)));
        if let Some(from) = self.import.from {
            let holder = starts.iter().find(|&&start| Period::months_from(start, 12).contains(from));
            kept = Vec::from_iter(holder.or(starts.first()).copied());
        }
        kept.truncate(MOST_YEARS);
        if kept.is_empty() {
            kept.extend(starts.first());
        }

        let is_one_announced = distinct(self.details.starts()).len() == 1;
        let mut members = vec![Vec::new(); kept.len().max(1)];
        for (at, entry) in self.entries.iter_mut().enumerate() {
            let (mut start, is_undated) =
                (start_of(entry.facts.rates_year), entry.facts.rates_year.is_none());
            let each_year =
                starts.iter().map(|&start| Choice::new(year_name(start), Key::Year, start.to_string()));
            let own = start.filter(|start| minor.contains(start));
            if is_undated && (own.is_some() || starts.len() > 1 && !is_one_announced) {
                start = start.filter(|_| own.is_none()).or(starts.first().copied());
                if entry.is_placed() {
                    entry.insist(
                        Topic::Year,
                        "Which year is this amount for?",
                        each_year.chain([Choice::drop()]).collect(),
                    );
                }
            } else if own.is_some() {
                let text = "These amounts seem to be for other years, which have few rates.";
                let apart = Choice::accept("Make a schedule for each year", Topic::Year);
                entry.hold(Topic::Year, text, each_year.chain([apart]).collect());
                continue;
            }
            match kept.iter().position(|&own| Some(own) == start).or(starts.is_empty().then_some(0)) {
                Some(year) => members[year].push(at),
                None if start.is_some() => entry.leave_out("It is for another year."),
                None => {}
            }
        }
        if starts.len() > 1 {
            let names = |all: &[Date]| listed(all.iter().map(|&start| year_name(start)), "and");
            self.remark(format!(
                "The notice has rates for {}. This import has {}.",
                names(&starts),
                names(&kept)
            ));
        }
        let tariffs_of = |all: &Vec<usize>| {
            let placed = all.iter().map(|&at| &self.entries[at]).filter(|entry| entry.is_placed());
            placed.filter_map(|entry| entry.facts.tariff.clone()).collect::<BTreeSet<_>>()
        };
        if distinct(members.iter().map(tariffs_of)).len() > 1 {
            let text = "The notice's tariffs start on different days, so each schedule has only some of \
                them. If a tariff runs on, say which year its table is for, or edit the schedules by hand.";
            self.confirm(Topic::Dates, text.into(), "Those are the dates", Vec::new());
        }
        let mut years = Vec::new();
        for (at, entries) in members.into_iter().enumerate() {
            let found = dated.iter().filter_map(|(_, dates)| dates.as_ref());
            let found = found
                .filter(|dates| Some(&dates.from) == kept.get(at))
                .max_by_key(|dates| dates.to.is_some());
            let period = self.period(found, &starts);
            let suffix = if at == 0 { String::new() } else { format!(" ({})", year_name(period.from)) };
            years.push(Year { period, entries, suffix });
        }
        years
    }
}
