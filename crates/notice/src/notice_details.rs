//! What a notice says about itself: its dates, its status, its distributor and its seasons.

use gas_tariff_model::tariff::Status;
use gas_tariff_model::value::{Date, DateOrder, MonthDay, Period, distinct, parse_date};
use gas_tariff_pricing::catalogue::Rates;

use super::clues::{RatesYear, Vocabulary, date_at, starts_period, year_at};
use super::source::Notice;
use super::words::{Word, phrase, words};

/// A run of more days than this is an arrangement's, and not one schedule's.
const LONGEST_DAYS: u32 = 400;
const MOST_STATEMENTS: usize = 500;
/// This many words before a date can say whose it is.
const LEAD_WORDS: usize = 6;

/// A first day that the notice gives, with the last if it gives that too.
#[derive(Debug, Clone, Copy, PartialEq)]
struct StatedDates {
    from: Date,
    to: Option<Date>,
    line: usize,
}

/// Every word of a notice, in order.
pub(super) struct NoticeDetails {
    words: Vec<Word>,
    /// The line of each.
    lines: Vec<usize>,
}

/// The dates that a notice is taken to be for.
pub(super) struct NoticeDates {
    pub from: Date,
    pub to: Option<Date>,
    /// Any other first days that it gives, between which nothing decides.
    pub others: Vec<Date>,
}

/// Whether the words before a date, nearest first, make it the last day of the rates.
fn is_ending(lead: &[&Word]) -> bool {
    let mut lead = lead.iter().skip_while(|word| word.is("on|:|date|the|of|including"));
    match lead.next() {
        Some(word) if word.is("to") => {
            lead.next().is_some_and(|word| word.is("valid|effective|apply|applies|applying"))
        }
        word => word.is_some_and(|word| word.is("until|expire|expires|expiry|expiring|end|ends|ending")),
    }
}

impl NoticeDetails {
    pub fn of(notice: &Notice) -> Self {
        let on_line = |(at, line): (usize, &super::source::TextLine)| {
            words(&line.text()).into_iter().map(move |word| (word, at))
        };
        let (words, lines) = notice.lines.iter().enumerate().flat_map(on_line).unzip();
        Self { words, lines }
    }

    /// Each first day that the notice states, and each last day that it states without a first.
    fn statements(&self) -> (Vec<StatedDates>, Vec<Date>) {
        let (mut statements, mut ends, mut at) = (Vec::new(), Vec::new(), 0);
        while at < self.words.len() && statements.len() < MOST_STATEMENTS {
            let Some((from, length)) = date_at(&self.words[at..]) else {
                at += 1;
                continue;
            };
            let (before, rest) = (&self.words[..at], &self.words[at + length..]);
            let end = phrase(rest, ",? and? to|-|until|through|ending? on|to?")
                .and_then(|lead| date_at(&rest[lead..]));
            let to =
                end.map(|(to, _)| to).filter(|&to| (1..=LONGEST_DAYS).contains(&Period { from, to }.days()));
            let line = self.lines[at];
            let lead: Vec<_> =
                before.iter().rev().take(LEAD_WORDS).take_while(|word| !word.is(".|;|,|and")).collect();
            if lead.iter().any(|word| word.is("replaces|replace|supersedes|superseded|previous|since")) {
                // These are the dates of other rates.
            } else if to.is_some() || starts_period(before) {
                statements.push(StatedDates { from, to, line });
            } else if matches!(lead[..], [ending, year, ..] if ending.is("ending") && year.is("year"))
                && !lead.iter().any(|word| word.is("cpi|index"))
            {
                statements.push(StatedDates { from: from.add_days(1).add_months(-12), to: Some(from), line });
            } else if is_ending(&lead) {
                ends.push(from);
            }
            at += length + end.map_or(0, |(_, length)| length + 1);
        }
        (statements, ends)
    }

    fn years(&self) -> impl Iterator<Item = Period> {
        (0..self.words.len()).filter_map(|at| year_at(&self.words[at..])).map(|(year, _)| year.period())
    }

    /// `rates_year` is that of the tables that are taken, of which the first is on line `line`.
    pub fn dates(&self, rates_year: Option<RatesYear>, line: usize) -> Option<NoticeDates> {
        let (mut statements, mut ends) = self.statements();
        let year = match rates_year {
            Some(RatesYear::From(from)) => Some(from),
            _ if statements.is_empty() => self.years().map(|year| year.from).max(),
            _ => None,
        };
        if let Some(from) = year {
            statements.retain(|one| Period::months_from(from, 12).contains(one.from));
        }
        let distance = |one: &&StatedDates| (one.line > line, one.line.abs_diff(line));
        let latest =
            statements.iter().map(|one| one.from).max().filter(|_| rates_year == Some(RatesYear::New));
        let nearest = statements.iter().min_by_key(distance).map(|one| one.from);
        let from = latest.or(nearest).or(year)?;
        let paired =
            statements.iter().filter(|one| one.from == from && one.to.is_some()).min_by_key(distance);
        ends.retain(|&to| (1..=LONGEST_DAYS).contains(&Period { from, to }.days()));
        let named = || self.years().find(|year| year.contains(from)).map(|year| year.to);
        let to = paired.and_then(|one| one.to).or(ends.iter().copied().min());
        // A year that starts in January may be mentioned by both of the financial years that it falls in.
        let to = to.or_else(|| named().filter(|_| from.month() > 1 || year != Some(from) && year.is_some()));
        let others = distinct(
            statements.iter().map(|one| one.from).filter(|&other| other != from && latest.is_none()),
        );
        Some(NoticeDates { from, to, others })
    }

    /// The first line that adds a percentage to the rates, or takes one off.
    pub fn percentage_on_top(&self) -> Option<usize> {
        let is_one = |run: &[Word]| {
            let names_one = |at| {
                phrase(&run[at..], "surcharge|levy|discount|rebate").is_some()
                    && phrase(&run[at..], "discount rate").is_none()
            };
            run[run.len() / 2].is("%") && (0..run.len()).any(names_one)
        };
        self.words.windows(9).position(is_one).map(|at| self.lines[at + 4])
    }

    /// The first days that it gives.
    pub fn starts(&self) -> Vec<Date> {
        self.statements().0.into_iter().map(|one| one.from).collect()
    }

    /// A notice that proposes its rates is a proposal, unless it says that they are approved.
    pub fn status(&self) -> Status {
        let has =
            |pattern: &str| (0..self.words.len()).any(|at| phrase(&self.words[at..], pattern).is_some());
        let rates = "reference|haulage|network? tariffs|rates|charges|prices|schedule";
        let is_proposal = has("proposes to vary|increase|change")
            || has(&format!("proposed|draft {rates}")) && self.lines.last().is_some_and(|&last| last < 500);
        if is_proposal && !has(&format!("approved {rates}")) { Status::Proposed } else { Status::Published }
    }

    /// Whether any of some words stands on some lines.
    pub fn says_in(&self, lines: std::ops::Range<usize>, choices: &str) -> bool {
        self.words.iter().zip(&self.lines).any(|(word, at)| lines.contains(at) && word.is(choices))
    }

    /// The networks that it names, the most named first.
    pub fn networks(&self, rates: &Rates) -> Vec<String> {
        let mut names: Vec<(&String, &String)> =
            rates.places.distributors().iter().map(|one| (&one.network, &one.name)).collect();
        for network in rates.catalogue.networks() {
            names.extend([&network.name].into_iter().chain(&network.aliases).map(|name| (&network.id, name)));
        }
        let count = |name: &str| {
            let name = words(name);
            let is_name = |run: &&[Word]| run.iter().zip(&name).all(|(word, part)| word.text == part.text);
            self.words.windows(name.len().max(1)).filter(is_name).count()
        };
        let mut counted: Vec<_> =
            names.into_iter().map(|(id, name)| (count(name), id)).filter(|&(count, _)| count > 0).collect();
        counted.sort_by_key(|&(count, _)| std::cmp::Reverse(count));
        distinct(counted.into_iter().map(|(_, id)| id.clone()))
    }

    /// The first and last days of a season, as in "the peak period is 1 June to 30 September".
    pub fn season(&self, vocabulary: &Vocabulary<'_>, name: &str) -> Option<[MonthDay; 2]> {
        const WITHIN: usize = 14;
        // A month by itself stands for its first day, or its last.
        let day_at = |words: &[Word], is_end: bool| {
            let day = usize::from(words.first()?.is_digits());
            let text =
                format!("{} {} 2000", if day == 1 { &words[0].text } else { "1" }, words.get(day)?.text);
            let date = parse_date(&text, DateOrder::DayFirst).ok().filter(|_| words[day].is_letters())?;
            Some((if is_end && day == 0 { date.add_months(1).add_days(-1) } else { date }, day + 1))
        };
        let mut at = 0;
        while at < self.words.len() {
            let found = vocabulary.season_at(&self.words[at..]);
            at += found.as_ref().map_or(1, |(_, length)| *length);
            if found.is_none_or(|(found, _)| found != name) {
                continue;
            }
            let near = (at..self.words.len().min(at + WITHIN)).map(|at| &self.words[at..]);
            let days = near.take_while(|rest| vocabulary.season_at(rest).is_none()).find_map(|rest| {
                let (from, length) = day_at(rest, false)?;
                let lead = phrase(&rest[length..], "to|-|until|through")?;
                Some([from.into(), day_at(&rest[length + lead..], true)?.0.into()])
            });
            if days.is_some() {
                return days;
            }
        }
        None
    }
}

impl Notice {
    /// The id of the network that it names most, among those that `rates` knows of.
    pub fn network(&self, rates: &Rates) -> Option<String> {
        NoticeDetails::of(self).networks(rates).into_iter().next()
    }
}
