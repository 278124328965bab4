//! Says which tariff and zone each rate belongs to, where that turns on words that were not understood.

use gas_tariff_model::tariff::{ChargedOn, Schedule};
use gas_tariff_model::value::distinct;
use gas_tariff_model::value::text::{listed, quoted};

use crate::answer::{Key, Topic};
use crate::clues::{EVERY_TARIFF, Vocabulary, code_of, is_place};
use crate::entry::{Choice, Entry, EntryKind};

/// The id of a tariff that has no name.
const UNNAMED: &str = "standard";
const MOST_CHOICES: usize = 12;
const MOST_NAMED: usize = 5000;

fn is_charge(entry: &Entry<'_>) -> bool {
    let is_charge = match entry.kind {
        Some(kind) => kind != EntryKind::Service,
        None => {
            entry.facts.describe_a_charge() && entry.doubts.iter().all(|doubt| doubt.topic == Topic::Unit)
        }
    };
    is_charge
        && entry.left_out.is_none()
        && !entry.is_base
        && (entry.amount.is_some() || entry.facts.range.is_some())
}

/// A new tariff is "V residential" only if there is another V.
fn shorten_new_names(known: &[&str], entries: &mut [Entry<'_>]) {
    let names = distinct(
        entries.iter().filter(|entry| is_charge(entry)).filter_map(|entry| entry.facts.tariff.clone()),
    );
    for name in names.iter().filter(|name| !known.contains(&name.as_str())) {
        let Some(code) = code_of(name) else { continue };
        if names.iter().filter(|other| code_of(other) == Some(code) && *other != code).count() == 1 {
            let own = entries.iter_mut().filter(|entry| entry.facts.tariff.as_ref() == Some(name));
            own.filter(|entry| entry.said(Key::Tariff).is_none())
                .for_each(|entry| entry.facts.tariff = Some(code.into()));
        }
    }
}

/// The words that set each of some entries apart from the others.
fn marks(entries: &[Entry<'_>], group: &[usize]) -> Vec<String> {
    let is_common = |word: &&String| group.iter().all(|&at| entries[at].heading_words.contains(word));
    let common: Vec<_> = entries[group[0]].heading_words.iter().filter(is_common).collect();
    let mark = |&at: &usize| {
        let entry = &entries[at];
        let own = entry.heading_words.iter().filter(|word| !common.contains(word));
        distinct(own.chain(&entry.near_words).map(String::as_str)).join(" ")
    };
    group.iter().map(mark).collect()
}

/// Whether one rate is printed under two different marks.
fn are_rivals(entries: &[Entry<'_>], group: &[usize], marks: &[String]) -> bool {
    const MOST_COMPARED: usize = 300;
    let rate = |&at: &usize| {
        let Entry { kind, facts, .. } = &entries[at];
        (kind, facts.range, &facts.season, facts.gst, &facts.words)
    };
    let all: Vec<_> = group.iter().map(rate).zip(marks).take(MOST_COMPARED).collect();
    all.iter().any(|own| all.iter().any(|other| own.0 == other.0 && own.1 != other.1))
}

/// A heading that names several tariffs may be for each of them, or may only mention some.
fn ask_about_list(entry: &mut Entry<'_>, ids: &[String]) {
    let is_every = entry.facts.tariff.as_deref() == Some(EVERY_TARIFF);
    if is_every {
        entry.facts.tariff = (!ids.is_empty()).then(|| ids[..ids.len().min(MOST_CHOICES)].join(", "));
    }
    let list =
        entry.facts.tariff.clone().filter(|list| list.contains(',') && entry.said(Key::Tariff).is_none());
    if let Some(list) = list {
        let only = list.split(", ").map(|id| Choice::new(format!("Only {id}"), Key::Tariff, id));
        let choices = [Choice::new("Each of them", Key::Tariff, &list)].into_iter().chain(only).collect();
        entry.insist(
            Topic::Tariff,
            format!("Is this for each of the tariffs {list}, and no others?"),
            choices,
        );
    }
}

fn ask_which_tariff(entry: &mut Entry<'_>, mark: &str, ids: &[String], is_alone: bool) {
    let name = if mark.is_empty() { entry.heading_words.join(" ") } else { mark.into() };
    let new = if name.is_empty() || is_alone { UNNAMED } else { &name };
    let known = ids.iter().take(MOST_CHOICES).map(|id| Choice::new(format!("Tariff {id}"), Key::Tariff, id));
    let mut choices: Vec<_> = known.collect();
    let names = distinct([&*name, new].into_iter().filter(|name| !name.is_empty()));
    choices.extend(
        names
            .into_iter()
            .map(|name| Choice::new(format!("A new tariff, {}", quoted(name)), Key::Tariff, name)),
    );
    let table = entry.spot.wholes()[1].name();
    let which = if mark.is_empty() { table } else { format!("{} in {table}", quoted(mark)) };
    if ids.is_empty() {
        entry.facts.tariff = Some(new.into());
        entry.ask(
            Topic::Tariff,
            format!("Which tariff is {which} for?"),
            [choices, vec![Choice::drop()]].concat(),
        );
    } else {
        entry.hold(Topic::Tariff, format!("Which tariff is {which} for?"), choices);
    }
}

/// `all` are the marks of the entry's tariff, if it has the same rates under several.
fn ask_about_mark(
    vocabulary: &Vocabulary<'_>,
    entry: &mut Entry<'_>,
    mark: &str,
    all: &[&String],
    id: &str,
    ids: &[String],
) {
    if entry.facts.zones.is_none() && all.len() > 1 && !entry.accepts(Topic::Heading) {
        entry.facts.zones = Some(vec![vocabulary.zone_named(mark)]);
        if !all.iter().flat_map(|mark| mark.split(' ')).all(is_place) {
            let marks = listed(all.iter().take(MOST_CHOICES).map(|mark| quoted(mark)), "and");
            let choices = vec![
                Choice::accept("Its zones", Topic::Zone),
                Choice::new("Tariffs of their own", Key::Tariff, format!("{id} {mark}")),
                Choice::accept("Words that change nothing", Topic::Heading),
            ];
            entry.ask(Topic::Zone, format!("Tariff {id} has rates under {marks}. What are those?"), choices);
        }
        return;
    }
    let text = format!("Some rates of tariff {id} are under {}, which we do not understand.", quoted(mark));
    let choices = vec![
        Choice::accept("It changes nothing", Topic::Heading),
        Choice::new("It is for every tariff", Key::Tariff, ids[..ids.len().min(MOST_CHOICES)].join(", ")),
        Choice::new("It is a zone", Key::Zone, mark),
        Choice::new("It is a tariff of its own", Key::Tariff, mark),
    ];
    if entry.near_words.is_empty() {
        entry.hold(Topic::Heading, text, choices);
    } else {
        entry.is_withheld |= entry.ask(Topic::Heading, text, [choices, vec![Choice::drop()]].concat());
    }
}

pub(super) fn settle(vocabulary: &Vocabulary<'_>, guide: Option<&Schedule>, entries: &mut [Entry<'_>]) {
    let known = guide.map_or(Vec::new(), Schedule::tariff_ids);
    shorten_new_names(&known, entries);
    let charges: Vec<_> = (0..entries.len()).filter(|&at| is_charge(&entries[at])).collect();
    let named = charges.iter().filter_map(|&at| entries[at].facts.tariff.clone());
    let named: Vec<_> = named.filter(|name| name != EVERY_TARIFF).collect();
    let each = known.iter().copied().chain(named.iter().flat_map(|name| name.split(", ")));
    let ids = distinct(each.take(MOST_NAMED).map(String::from));
    charges.iter().for_each(|&at| ask_about_list(&mut entries[at], &ids));
    let key =
        |entry: &Entry<'_>| (entry.facts.tariff.clone(), entry.facts.zones.clone(), entry.facts.rates_year);
    // A row whose own name is not understood is asked about anyway.
    let is_open = |&at: &usize| {
        let Entry { facts, answers, .. } = &entries[at];
        facts.tariff.is_none() || facts.words.is_empty() || facts.range.is_some() || !answers.is_empty()
    };
    let mut open: Vec<_> = charges.into_iter().filter(is_open).map(|at| (key(&entries[at]), at)).collect();
    open.sort();
    for group in open.chunk_by(|a, b| a.0 == b.0) {
        let (id, group): (_, Vec<_>) = (&group[0].0.0, group.iter().map(|&(_, at)| at).collect());
        let marks = marks(entries, &group);
        let all = distinct(marks.iter().filter(|mark| !mark.is_empty()).take(MOST_CHOICES * 10));
        let none = String::new();
        let are_rivals = are_rivals(entries, &group, &marks);
        let commonest = all
            .iter()
            .copied()
            .chain([&none])
            .max_by_key(|own| marks.iter().filter(|mark| mark == own).count());
        let all = if are_rivals { all } else { Vec::new() };
        for (&at, mark) in group.iter().zip(&marks) {
            let entry = &mut entries[at];
            match id {
                // An overrun rate that names no tariff is for each tariff that has an MDQ.
                None if entry.kind == Some(EntryKind::Charge(ChargedOn::Overrun)) => {}
                None if known.len() == 1 && ids.len() == 1 && mark.is_empty() => {
                    entry.facts.tariff = ids.first().cloned()
                }
                None => ask_which_tariff(entry, if are_rivals { mark } else { "" }, &ids, all.len() < 2),
                Some(_) if entry.said(Key::Zone).is_some() => {}
                Some(_) if entry.said(Key::Charge).is_some() && !entry.near_words.is_empty() => {}
                Some(_)
                    if entry.said(Key::Tariff).is_some()
                        && (all.len() < 2 || entry.near_words.is_empty()) => {}
                Some(_) if entry.is_tariff_distant && all.len() < 2 => {
                    ask_which_tariff(entry, mark, &ids, false)
                }
                Some(_) if !are_rivals && entry.near_words.is_empty() && Some(mark) == commonest => {}
                Some(id) if !mark.is_empty() => ask_about_mark(vocabulary, entry, mark, &all, id, &ids),
                Some(_) => {}
            }
        }
    }
}
