//! Closes the account of a notice. Each amount is a rate or has a reason to be left out, or else it is a
//! question, whatever the rest of the importer did or failed to do with it.

use std::collections::BTreeMap;

use gas_tariff_model::tariff::ProblemKind;

use super::{Destination, MarkedAmount, MarkedRow, MarkedTable, Question, Review};
use crate::answer::{Key, Topic, year_in, year_name};
use crate::entry::{Choice, Doubt, Entry};
use crate::spot::Spot;
use crate::tables::{Notice, Table};
use crate::words::is_prose;

const MOST_CHOICES: usize = 16;
const MOST_HEADINGS: usize = 2;

/// Counts the amounts in each table, column and row.
fn census(spots: impl Iterator<Item = Spot>) -> BTreeMap<Spot, usize> {
    let mut counts = BTreeMap::new();
    spots
        .flat_map(|spot| spot.wholes().into_iter().skip(1))
        .for_each(|whole| *counts.entry(whole).or_default() += 1);
    counts
}

/// Names a whole table, column or row in place of all its amounts.
fn shorten(spots: &mut Vec<Spot>, all: &BTreeMap<Spot, usize>) {
    spots.sort();
    spots.dedup();
    let own = census(spots.iter().copied().filter(|spot| spot.is_amount()));
    for spot in spots.iter_mut().filter(|spot| spot.is_amount()) {
        *spot = spot
            .wholes()
            .into_iter()
            .find(|whole| own.contains_key(whole) && own.get(whole) == all.get(whole))
            .unwrap_or(*spot);
    }
    spots.sort();
    spots.dedup();
}

fn merge(choices: &mut Vec<Choice>, new: Choice) {
    let Some(same) = choices.iter_mut().find(|own| own.label == new.label) else {
        return choices.extend((choices.len() < MOST_CHOICES).then_some(new));
    };
    for answer in new.answers {
        match same.answers.iter_mut().find(|own| (own.key, &own.value) == (answer.key, &answer.value)) {
            Some(own) => own.spots.extend(answer.spots),
            None => same.answers.push(answer),
        }
    }
}

/// Leaves doubts only on the amounts that still matter, and gives one to any amount that went nowhere.
fn settle(entries: &mut [Entry<'_>]) {
    let printed: Vec<_> =
        entries.iter().filter(|entry| !entry.rates.is_empty()).filter_map(Entry::value).collect();
    for at in (0..entries.len()).rev() {
        let (own, later) = entries.split_at_mut(at + 1);
        let entry = &mut own[at];
        // A base that checked nothing goes the way of the rate after it.
        if let Some(rate) =
            later.first().filter(|_| entry.is_base && entry.spare.is_none() && entry.left_out.is_none())
        {
            let is_used = !rate.rates.is_empty();
            entry.left_out =
                (!is_used).then(|| "It is the charge for the blocks below a rate that is not used.".into());
        }
        let is_in_sentence = entry.doubts.iter().any(|doubt| doubt.topic == Topic::Sentence);
        if is_in_sentence && entry.value().is_some_and(|value| printed.contains(&value)) {
            entry.leave_out("It is in a sentence, and repeats an amount in the tables.");
        }
        if entry.is_base {
            entry.doubts.retain(|doubt| doubt.topic == Topic::Conflict);
        }
        if entry.rates.is_empty() && entry.spare.is_some() && !entry.is_base {
            entry.doubts.retain(|doubt| {
                matches!(
                    doubt.topic,
                    Topic::Tariff | Topic::Zone | Topic::Heading | Topic::Words | Topic::Conflict
                )
            });
        }
        if entry.amount.is_none() || entry.left_out.is_some() {
            entry.doubts.clear();
        } else if entry.doubts.is_empty() && entry.rates.is_empty() && entry.spare.is_none() {
            let text = "We cannot tell which rate this is. Say what it is, or put it in a rate.";
            entry.insist(Topic::Words, text, vec![Choice::drop()]);
        }
    }
}

fn marked(table: &Table, headers: Vec<String>) -> MarkedTable {
    let row = |row: &crate::tables::Row| MarkedRow {
        label: row.label(),
        cells: row.cells.iter().map(|cell| (cell.text.clone(), Vec::new())).collect(),
    };
    let nearest = table.headings.iter().rev().take_while(|text| !is_prose(text)).take(MOST_HEADINGS);
    let mut nearest: Vec<_> = nearest.cloned().collect();
    nearest.reverse();
    MarkedTable {
        place: table.rows.first().map(|first| first.place.clone()).unwrap_or_default(),
        headings: if table.is_sentences { vec!["Amounts in sentences".into()] } else { nearest },
        corner: table.corner.clone(),
        headers,
        rows: table.rows.iter().map(row).collect(),
    }
}

impl Review {
    /// Whatever stops a schedule from being used is a question, once nothing else is.
    fn ask_about_problems(&mut self) {
        let mut questions = Vec::new();
        for draft in self.drafts() {
            let year = year_in(&draft.from).filter(|_| !self.other_years.is_empty()).map(year_name);
            let omit = year.map(|year| {
                Choice::new(format!("Leave out {year}"), Key::Omit, year).about(&[Spot::default()])
            });
            let text = match draft.schedule().err().into_iter().flatten().next() {
                _ if draft.tariffs.iter().all(|tariff| tariff.is_blank()) => {
                    "No tariff has any rates yet. Say what each table of rates is.".into()
                }
                Some(problem) if problem.kind == ProblemKind::Network => "Choose the network.".into(),
                Some(problem) => format!("The schedule cannot be used yet: {problem}"),
                None => continue,
            };
            questions.push(Question {
                topic: Topic::Missing,
                text,
                amounts: Vec::new(),
                choices: Vec::from_iter(omit),
            });
        }
        self.questions = questions;
    }

    pub(crate) fn account_for(
        &mut self,
        notice: &Notice,
        headers: Vec<Vec<String>>,
        mut entries: Vec<Entry<'_>>,
        others: Vec<Doubt>,
    ) {
        settle(&mut entries);
        entries.retain(|entry| entry.amount.is_some());
        for found in self.rates.iter().filter(|found| found.rate.is_some()) {
            let at = entries.binary_search_by_key(&found.spot, |entry| Some(entry.spot));
            let entry = at.ok().map(|at| &mut entries[at]).filter(|entry| !entry.doubts.is_empty());
            if let Some((entry, rate)) = entry.filter(|entry| entry.rates[0] == found.title()).zip(found.rate)
            {
                entry.source += &format!(", read as {rate} {} for {}", found.unit, found.title());
            }
        }
        let own = entries
            .iter_mut()
            .enumerate()
            .flat_map(|(at, entry)| entry.doubts.drain(..).map(move |doubt| (doubt, Some(at))));
        let mut doubts: Vec<_> = own.chain(others.into_iter().map(|doubt| (doubt, None))).collect();
        doubts.sort_by_key(|(doubt, _)| doubt.topic);
        let (mut positions, mut asked) = (BTreeMap::new(), vec![None; entries.len()]);
        for (Doubt { topic, text, choices }, entry) in doubts {
            let at = *positions.entry(text.clone()).or_insert(self.questions.len());
            if at == self.questions.len() {
                self.questions.push(Question { topic, text, amounts: Vec::new(), choices: Vec::new() });
            }
            let question = &mut self.questions[at];
            choices
                .into_iter()
                .filter(Choice::is_valid)
                .for_each(|choice| merge(&mut question.choices, choice));
            if let Some(entry) = entry {
                asked[entry].get_or_insert(at);
                question.amounts.push((entries[entry].spot, entries[entry].source.clone()));
                question.amounts.dedup();
            }
        }
        let all = census(entries.iter().map(|entry| entry.spot));
        let answers =
            self.questions.iter_mut().flat_map(|one| &mut one.choices).flat_map(|choice| &mut choice.answers);
        answers
            .filter(|answer| answer.key != Key::Rate && answer.key != Key::Value)
            .for_each(|answer| shorten(&mut answer.spots, &all));
        if self.questions.is_empty() {
            self.ask_about_problems();
        }

        self.tables =
            notice.tables.iter().zip(headers).map(|(table, headers)| marked(table, headers)).collect();
        for (Entry { spot, printed, source, rates, left_out, spare, .. }, question) in
            entries.into_iter().zip(asked)
        {
            let destination = match (question, left_out.or(spare.filter(|_| rates.is_empty()))) {
                (Some(question), _) => Destination::Question(question),
                (None, Some(why)) => Destination::LeftOut(why),
                (None, None) => Destination::Rates(rates),
            };
            if let Spot { table: Some(table), row: Some(row), column: Some(column), .. } = spot {
                self.tables[table].rows[row].cells[column].1.push(MarkedAmount {
                    spot,
                    printed,
                    source,
                    destination,
                });
            }
        }
    }
}
