//! The wording of GST, years, units and what is charged on.

use gas_tariff_model::tariff::{ChargedOn, GstBasis};
use gas_tariff_model::value::words::Unit;
use gas_tariff_model::value::{Date, DateOrder, GasUnit, MonthDay, Per, TariffYear, parse_date};

use super::range::{OR_LESS, OR_MORE};
use super::{Clue, TextPosition};
use crate::words::{Word, any_phrase, phrase};

const EXCLUDED: &str = "ex|exc|excl|exclusive|excluding|exclude|excludes|excluded|without|before|plus|pre";
const INCLUDED: &str = "inc|incl|inclusive|including|include|includes|included|with";
pub(super) const MONTHS: &str = "jan|january|feb|february|mar|march|apr|april|may|jun|june|jul|july|aug|\
    august|sep|sept|september|oct|october|nov|november|dec|december";
const GST: [&str; 2] = ["gst", "goods and|& services tax"];
const RATES: &str = "tariff|tariffs|rate|rates|price|prices|charge|charges";

/// Which year's rates some are. A later one is greater.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum RatesYear {
    Old,
    From(Date),
    New,
}

/// The basis that the phrase at a position gives, in the light of its sentence, and that phrase's length.
pub(crate) fn gst_at(words: &[Word], at: usize) -> Option<(GstBasis, usize)> {
    const SENTENCE_WORDS: usize = 14;
    let added = any_phrase(
        &words[at..],
        &[
            "gst will|is be|to? be? added|extra|additional",
            "gst will|is? be? payable|charged|applies in|on addition|top",
        ],
    );
    let (basis, length) =
        added.map(|length| (GstBasis::Excluded, length)).or_else(|| gst_phrase(&words[at..]))?;
    let is_open = |word: &&Word| !word.is(".|;|(|)");
    let has = |side: &mut dyn Iterator<Item = &Word>, choices| {
        side.take(SENTENCE_WORDS).take_while(is_open).any(|word| word.is(choices))
    };
    let before = |choices| has(&mut words[..at].iter().rev(), choices);
    let is_denied =
        before("none|not|never|neither|longer") || before("no") && !before("table|notice|schedule");
    // "Unless otherwise stated, rates exclude GST" gives the rule, and not its exception.
    let is_rule = before("otherwise") && !words[at - 1].is("as|be");
    match basis {
        _ if before("unless|except") && !is_rule => None,
        GstBasis::Excluded => (!is_denied || words[at].is("not")).then_some((basis, length)),
        _ if is_denied || has(&mut words[at + length..].iter(), "addition|top") => {
            Some((GstBasis::Excluded, length))
        }
        _ => (!before("invoice|invoices|bill|bills|pay")).then_some((basis, length)),
    }
}

fn gst_phrase(words: &[Word]) -> Option<(GstBasis, usize)> {
    let before = |lead: &str| {
        let length = phrase(words, &format!("{lead} .? -? of? the? any?"))?;
        Some(length + any_phrase(&words[length..], &GST)?)
    };
    // In "Excl GST Incl GST" the second word belongs to the GST after it.
    let after = |word: &str| phrase(words, &format!("gst -? is? {word}"));
    if !words.iter().take(8).any(|word| word.is("gst|goods")) {
        return None;
    }
    let excluded =
        before("not include|including|inclusive").or(before(EXCLUDED)).or(before("+")).or(before("net"));
    let excluded =
        excluded.or(after(EXCLUDED)).or(after("not included")).map(|length| (GstBasis::Excluded, length));
    excluded.or_else(|| Some((GstBasis::Included, before(INCLUDED).or(after(INCLUDED))?)))
}

/// The date at the start, and its length.
pub(crate) fn date_at(words: &[Word]) -> Option<(Date, usize)> {
    if !words.iter().take(2).any(Word::is_digits) {
        return None;
    }
    (1..=words.len().min(5)).rev().find_map(|length| {
        let parts = &words[..length];
        let has_year =
            [&parts[0], &parts[length - 1]].iter().any(|end| end.text.len() >= 4 && end.is_digits());
        let has_year = has_year
            || length == 3
                && parts[1].is_letters()
                && ("20".."50").contains(&&*parts[2].text)
                && parts[2].text.len() == 2;
        let is_whole = (parts[0].is_digits() || parts[0].is_letters()) && parts[length - 1].is_digits();
        let spelled: Vec<_> =
            parts.iter().filter(|part| !part.is("st|nd|rd|th")).map(|part| &*part.text).collect();
        let date = (is_whole && (has_year || length == 5))
            .then(|| parse_date(&spelled.join(" "), DateOrder::DayFirst));
        Some((date?.ok()?, length))
    })
}

/// The first and last days of "1 June to 30 September" or "June to September", and its length.
pub(crate) fn season_days_at(words: &[Word]) -> Option<([MonthDay; 2], usize)> {
    // A month by itself stands for its first day, or its last.
    let day_at = |words: &[Word], is_end: bool| {
        let day = usize::from(words.first()?.is_digits());
        let month = words.get(day).filter(|month| month.is(MONTHS))?;
        let text = format!("{} {} 2000", if day == 1 { &words[0].text } else { "1" }, month.text);
        let date = parse_date(&text, DateOrder::DayFirst).ok()?;
        Some((if is_end && day == 0 { date.add_months(1).add_days(-1) } else { date }, day + 1))
    };
    let (from, length) = day_at(words, false)?;
    let lead = length + phrase(&words[length..], "to|-|until|through")?;
    let (to, more) = day_at(&words[lead..], true)?;
    let length = lead + more + phrase(&words[lead + more..], "inclusive?")?;
    let has_year = words.get(length).is_some_and(|next| next.text.len() == 4 && next.number().is_some());
    (!has_year).then(|| ([from.into(), to.into()], length))
}

/// The financial year at the start, as in "2014/15" or "FY15", and its length.
pub(crate) fn year_at(words: &[Word]) -> Option<(TariffYear, usize)> {
    match words {
        [fy, rest @ ..] if fy.is("fy") => {
            let short = |end: &Word| {
                let end: i32 = end.text.parse().ok().filter(|end| (0..2100).contains(end))?;
                Some((TariffYear::financial(Date::new(2000 + end % 100, 1, 1)?), 1))
            };
            let second = rest.get(1).filter(|mark| mark.is("/|-")).and(rest.get(2));
            let (year, length) = match second.filter(|end| end.is_digits()) {
                Some(end) => (short(end)?.0, 3),
                None => short(rest.first()?)?,
            };
            Some((year, length + 1))
        }
        [first, mark, second, ..]
            if mark.is("/|-") && first.text.len() == 4 && first.text.starts_with("20") =>
        {
            Some((TariffYear::parse(&format!("{}-{}", first.text, second.text))?, 3))
        }
        _ => None,
    }
}

/// Whether the words end in one that says that rates start on the date after it.
pub(crate) fn starts_period(before: &[Word]) -> bool {
    let mut words = before.iter().rev().skip_while(|word| word.is("on|the|:|date|at|of|as"));
    words.next().is_some_and(|word| {
        word.is("from|effective|effect|commencing|commence|commences|starting|starts|start|beginning|\
            begins|applying")
    })
}

pub(super) fn rates_year_at(words: &[Word], at: usize, position: TextPosition) -> Option<(Clue, usize)> {
    let rest = &words[at..];
    if let Some((date, length)) = date_at(rest) {
        let end = phrase(&rest[length..], "to|-|until|through").and_then(|_| date_at(&rest[length + 1..]));
        let is_end = words[..at].last().is_some_and(|word| word.is("to|until|ending|ended"));
        let clue = if is_end && position == TextPosition::Column {
            Clue::RatesYear(RatesYear::From(date.add_days(1).add_months(-12)))
        } else if position == TextPosition::Column || end.is_some() || starts_period(&words[..at]) {
            Clue::RatesYear(RatesYear::From(date))
        } else {
            Clue::Word(date.long())
        };
        return Some((clue, length + end.map_or(0, |(_, length)| length + 1)));
    }
    if let Some((year, length)) = year_at(rest) {
        return Some((Clue::RatesYear(RatesYear::From(year.period().from)), length));
    }
    if let Some(length) = phrase(rest, "last|previous|prior year") {
        return Some((Clue::RatesYear(RatesYear::Old), length));
    }
    let names_rates = position == TextPosition::Column || rest.get(1).is_some_and(|next| next.is(RATES));
    let is_lone_year = rest[0].text.len() == 4
        && rest[0].text.starts_with("20")
        && !rest.get(1).is_some_and(|next| next.is("gj|mj|tj"))
        && (names_rates || position == TextPosition::Heading && words.iter().any(|word| word.is(RATES)));
    let rates_year = match &*rest[0].text {
        year if is_lone_year => RatesYear::From(Date::new(year.parse().ok()?, 1, 1)?),
        "current" | "existing" | "previous" | "prior" | "old" if names_rates => RatesYear::Old,
        "proposed" | "new" | "revised" | "varied" if names_rates => RatesYear::New,
        _ => return None,
    };
    Some((Clue::RatesYear(rates_year), 1))
}

pub(super) fn energy(word: &Word) -> Option<GasUnit> {
    match Unit::read(if word.is("gjs") { "gj" } else { &word.text })? {
        Unit::Energy(unit) => Some(unit),
        _ => None,
    }
}

/// A unit, or what a charge is on.
pub(super) fn term_at(words: &[Word], at: usize, position: TextPosition) -> Option<(Clue, usize)> {
    const TERMS: &[(Clue, &[&str])] = &[
        (Clue::Measure(ChargedOn::Overrun), &["overrun|overruns", "over -? run"]),
        (Clue::Measure(ChargedOn::Mhq), &["mhq", "maximum hourly quantity|demand"]),
        (Clue::Measure(ChargedOn::Mdq), &["mdq|cd", "maximum daily quantity|demand", "chargeable demand"]),
        (Clue::Per(Per::Day), &["/|per|a|each network|gas|calendar? day|d", "daily"]),
        (Clue::Per(Per::Month), &["/|per|a|each calendar? month|mth|mo", "monthly"]),
        (Clue::Per(Per::Quarter), &["/|per|a|each quarter|qtr", "quarterly"]),
        (Clue::Per(Per::Year), &["/|per|a|each year|yr|annum", "annual|annually|yearly|pa", "p . a"]),
        (Clue::Thousands, &["$ '|’|,? 000|m|k|million|millions", "million|millions|billion"]),
        (Clue::Filler, &[OR_LESS, OR_MORE]),
        (Clue::Capacity, &["demand|capacity"]),
        (Clue::Flat, &["flat|minimum|min"]),
        (Clue::Total, &["total"]),
        (Clue::InCents(true), &["cents|cent|¢"]),
        (Clue::InCents(false), &["$|dollars|dollar"]),
        (Clue::Service, &["ancillary", "/|per each|request|service|job|event|visit|read"]),
    ];
    let rest = &words[at..];
    if let Some(([from, to], length)) = season_days_at(rest) {
        return Some((Clue::Days(format!("{} to {}", from.long(), to.long())), length));
    }
    if let [lead, unit, ..] = rest
        && lead.is("/|per|a|each")
        && let Some(unit) = energy(unit)
    {
        return Some((Clue::ForEach(unit), 2));
    }
    // "Annual tariff notice" says nothing of its rates.
    if position == TextPosition::Heading && rest[0].is("annual|annually|yearly") {
        return Some((Clue::Filler, 1));
    }
    if let Some(length) =
        phrase(rest, "/|per hour|hr|h").filter(|_| at > 0 && energy(&words[at - 1]).is_some())
    {
        return Some((Clue::Measure(ChargedOn::Mhq), length));
    }
    if rest[0].is("each") && rest.get(1).is_none_or(|next| next.is(")")) {
        return Some((Clue::Service, 1));
    }
    let is_cents = rest[0].printed == "c"
        && rest.get(1).is_none_or(|next| {
            next.is("/|per|a|pa|p|each") || next.is(")") && at > 1 && at + 2 == words.len()
        });
    let listed = TERMS.iter().find_map(|(clue, phrases)| Some((clue.clone(), any_phrase(rest, phrases)?)));
    listed
        .or(is_cents.then_some((Clue::InCents(true), 1)))
        .or(energy(&rest[0]).map(|unit| (Clue::CountedIn(unit), 1)))
}
