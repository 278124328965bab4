//! What a notice says about itself: its dates, its status, its distributor and its seasons.

use std::ops::Range;

use gas_tariff_model::tariff::GstBasis;
use gas_tariff_model::value::{Date, MonthDay, Period, distinct};
use gas_tariff_pricing::catalogue::Rates;

use super::clues::{RatesYear, Vocabulary, date_at, gst_at, season_days_at, starts_period, year_at};
use super::tables::Notice;
use super::words::{Word, any_phrase, is_listed, is_prose, phrase, words};

/// A run of more days than this is an arrangement's, and not one schedule's.
const LONGEST_DAYS: u32 = 400;
const MOST_STATEMENTS: usize = 500;
/// This many words before a date can say whose it is.
const LEAD_WORDS: usize = 6;

const ALL_RATES: &str = "rates|prices|charges|amounts|tariffs|fees|figures|they|these|invoices";
/// The other words that a sentence about all the rates may have before it speaks of GST.
const PLAIN: &str = "all the of in on this that above are is be will do does not no none longer \
    shown stated quoted expressed listed given set out table tables notice schedule document appendix \
    annexure network haulage distribution reference ancillary service services gas new approved published \
    australian dollars unless otherwise note notes our herein";

/// A sentence that says whether something includes GST.
pub(super) struct GstStatement {
    pub basis: GstBasis,
    /// False if it may be about only some amounts or something else, or if it leads to a table.
    pub is_general: bool,
    pub is_of_services: bool,
}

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
    /// True if the words around the first day may give a length of time.
    pub may_say_length: bool,
}

/// Whether the words before a date, nearest first, make it the last day of the rates.
fn is_ending(lead: &[&Word]) -> bool {
    let mut lead = lead.iter().skip_while(|word| word.is("on|:|date|the|of|including"));
    match lead.next() {
        Some(word) if word.is("to") => {
            lead.next().is_some_and(|word| word.is("valid|effective|apply|applies|applying"))
        }
        word => word.is_some_and(|word| {
            word.is("until|cease|ceases|expire|expires|expiry|expiring|end|\
            ends|ending")
        }),
    }
}

/// A list of months and runs of days, and its length. "All other times" has none.
fn days_at(rest: &[Word]) -> Option<(Vec<[MonthDay; 2]>, usize)> {
    let run_at = |rest: &[Word]| {
        let month = || words(&format!("{0} to {0}", rest[0].text));
        season_days_at(rest).or_else(|| Some((season_days_at(&rest.first().map(|_| month())?)?.0, 1)))
    };
    if let Some(length) =
        any_phrase(rest, &["all|any other times|time|months|days", "rest|remainder of the year"])
    {
        return Some((Vec::new(), length));
    }
    let (first, mut length) = run_at(rest)?;
    let mut all = vec![first];
    while let Some(lead) =
        phrase(&rest[length..], ",? and|&? from?").filter(|&lead| lead > 0 && all.len() < 12)
        && let Some((days, more)) = run_at(&rest[length + lead..])
    {
        all.push(days);
        length += lead + more;
    }
    Some((all, length))
}

impl NoticeDetails {
    pub fn of(notice: &Notice) -> Self {
        let on_line =
            |(at, (_, text)): (usize, &(String, String))| words(text).into_iter().map(move |word| (word, at));
        let (words, lines) = notice.text.iter().enumerate().flat_map(on_line).unzip();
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
        let distance =
            |one: &&StatedDates| (Some(one.from) != year, one.line > line, one.line.abs_diff(line));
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
        let is_near = |line: usize| statements.iter().any(|one| one.from == from && one.line == line);
        let mut near = self.words.iter().zip(&self.lines).filter(|&(_, &line)| is_near(line));
        let may_say_length =
            near.any(|(word, _)| word.is("month|months|half|quarter|until|till|ending|years"));
        Some(NoticeDates { from, to, others, may_say_length })
    }

    /// The first days that it gives.
    pub fn starts(&self) -> Vec<Date> {
        self.statements().0.into_iter().map(|one| one.from).collect()
    }

    /// The first words that suggest that the rates are not final. A long document has such words anyway.
    pub fn sign_of_proposal(&self) -> Option<String> {
        const SIGNS: [&str; 4] = [
            "proposes to vary|increase|change",
            "draft|proposed|proposal|indicative|consultation|preliminary|submitted|superseded",
            "if|once|not yet? approved",
            "to|for|pending|awaiting the? aer|era|regulator|regulatory? approval",
        ];
        let is_short = self.lines.last().is_some_and(|&last| last < 500);
        let signs = if is_short { &SIGNS[..] } else { &SIGNS[..1] };
        let found = |at| Some(&self.words[at..at + any_phrase(&self.words[at..], signs)?]);
        let words = (0..self.words.len()).find_map(found)?;
        Some(words.iter().map(|word| &*word.text).collect::<Vec<_>>().join(" "))
    }

    /// How many times any of some words is used.
    pub fn count(&self, choices: &str) -> usize {
        self.words.iter().filter(|word| word.is(choices)).count()
    }

    fn count_name(&self, name: &str) -> usize {
        let name = words(name);
        let is_name = |run: &&[Word]| run.iter().zip(&name).all(|(word, part)| word.text == part.text);
        self.words.windows(name.len().max(1)).filter(is_name).count()
    }

    /// Whether a sentence says that the rates are in cents, or in dollars.
    pub fn in_cents(&self) -> Option<bool> {
        let lead = "rates|prices|charges|amounts|tariffs are? shown|given|expressed? in australian?";
        let unit = |at| {
            self.words.get(at + phrase(&self.words[at..], lead)?).filter(|unit| unit.is("cents|dollars"))
        };
        let said = distinct((0..self.words.len()).filter_map(unit).map(|unit| unit.is("cents")));
        said.first().copied().filter(|_| said.len() == 1)
    }

    /// The networks that it may be for, the likeliest first. One company runs networks in several states,
    /// so those of its networks that are not in a place that the notice names are left out.
    pub fn networks(&self, rates: &Rates) -> Vec<String> {
        let mut counted = Vec::new();
        for one in rates.places.distributors() {
            let (company, region) = one.name.split_once(" (").unwrap_or((&one.name, ""));
            let network = rates.network_of(one);
            let others =
                network.iter().flat_map(|network| [&network.name].into_iter().chain(&network.aliases));
            let names = distinct([company].into_iter().chain(others.map(String::as_str)));
            let state = one.state.trim_start_matches("the ");
            let places = [state, &format!("{state}n"), region.trim_end_matches(')')];
            let in_place: usize =
                places.iter().filter(|name| name.len() > 1).map(|name| self.count_name(name)).sum();
            let named: usize = names.into_iter().map(|name| self.count_name(name)).sum();
            counted.push((company, named, in_place, &one.network));
        }
        for own in rates.catalogue.networks().iter().filter(|own| rates.places.distributor(&own.id).is_none())
        {
            counted.push((&own.name, self.count_name(&own.name), 0, &own.id));
        }
        let all = counted.clone();
        counted.retain(|&(company, _, in_place, _)| {
            let mut own = all.iter().filter(|other| other.0 == company);
            own.clone().any(|other| other.1 > 0) && (in_place > 0 || own.all(|other| other.2 == 0))
        });
        counted.sort_by_key(|&(_, named, in_place, _)| std::cmp::Reverse((in_place, named)));
        distinct(counted.into_iter().map(|(.., id)| id.clone()))
    }

    /// Each different thing that it says of a season's days, as in "the peak period is 1 June to 30
    /// September". No days at all stands for "all other times".
    pub fn season(&self, vocabulary: &Vocabulary<'_>, name: &str) -> Vec<Vec<[MonthDay; 2]>> {
        const LEAD: &str = "period|season|rate|rates|tariff|is|are|runs|applies|apply|means|covers|from|\
            the|in|of|:|(|-|=";
        let (mut found, mut at) = (Vec::new(), 0);
        while at < self.words.len() && found.len() < MOST_STATEMENTS {
            let named = vocabulary.season_at(&self.words[at..]);
            at += named.as_ref().map_or(1, |(_, length)| *length);
            if named.is_none_or(|(named, _)| named != name) {
                continue;
            }
            let lead = self.words[at..].iter().take_while(|word| word.is(LEAD)).count();
            let Some((days, length)) = days_at(&self.words[at + lead..]) else { continue };
            let end = at + lead + length;
            let rest = &self.words[end..];
            let next = &rest[phrase(rest, ",? and? the?").unwrap_or(0)..];
            // Days that start a line may belong to the name after them.
            let is_its_own = lead > 0 || self.lines[at] == self.lines[at - 1];
            let ends_clause = rest.first().is_none_or(|word| {
                word.is(".|;|)|\
                each")
                    || self.lines[end] != self.lines[end - 1]
            });
            found.extend(
                (is_its_own && (ends_clause || vocabulary.season_at(next).is_some())).then_some(days),
            );
        }
        distinct(found)
    }
}

impl Notice {
    /// The ids of the networks that it may be for, among those that `rates` knows of, the likeliest first.
    pub fn networks(&self, rates: &Rates) -> Vec<String> {
        NoticeDetails::of(self).networks(rates)
    }

    /// What each sentence on some lines says of GST.
    pub(super) fn gst_statements(&self, lines: Range<usize>) -> Vec<GstStatement> {
        let lines = self.text.get(lines).unwrap_or_default().iter().map(|(_, text)| text);
        let prose = lines.filter(|text| {
            !text.ends_with(" ;") && (is_prose(text) || text.ends_with('.') || text.contains(". "))
        });
        let text = prose.cloned().collect::<Vec<_>>().join(" ");
        let statement = |sentence: &str| {
            let words = words(sentence);
            let (at, (basis, _)) = (0..words.len()).find_map(|at| Some((at, gst_at(&words, at)?)))?;
            let start = words[..at].iter().rposition(|word| word.is(",|;|:|and")).map_or(0, |last| last + 1);
            let subject: Vec<_> = words[start..at].iter().filter(|word| word.is_letters()).collect();
            let names_all = subject.iter().any(|word| word.is(ALL_RATES)) || words[at].is("gst") || start > 0;
            let has = |choices| words.iter().any(|word| word.is(choices));
            Some(GstStatement {
                basis,
                is_general: names_all
                    && !has("below|following")
                    && subject.iter().all(|word| word.is(ALL_RATES) || is_listed(&word.text, PLAIN)),
                is_of_services: has("ancillary")
                    && !has("haulage|all")
                    && !sentence.contains(" and ancillary"),
            })
        };
        text.split_inclusive(". ").filter(|sentence| !sentence.contains('$')).filter_map(statement).collect()
    }
}
