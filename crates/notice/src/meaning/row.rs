//! Makes the entries of one row.

use gas_tariff_model::value::text::quoted;
use gas_tariff_model::value::{Per, distinct};

use super::charge::{self, Layers};
use super::columns::{ColumnKind, ColumnMeaning};
use super::headings::Context;
use super::labels::{Labels, labels_of, name_of};
use super::neighbours::{join_bases, keep_total, merge_across_seasons, pair_by_gst};
use crate::amount::{Amount, CellAmount, amounts_in};
use crate::answer::{Key, Topic, number_in};
use crate::clues::{BlockRange, Facts, TextPosition, Vocabulary, is_place};
use crate::entry::{Choice, Entry};
use crate::settings::Import;
use crate::source::Flaw;
use crate::spot::Spot;
use crate::tables::{Row, Table};

const LONGEST_NAME: usize = 80;
const LONGEST_QUOTED: usize = 200;

pub(super) struct RowReader<'a, 'r> {
    pub vocabulary: &'r Vocabulary<'r>,
    pub import: &'a Import,
    pub table: &'r Table,
    pub context: &'r Context,
    pub columns: &'r [ColumnMeaning],
    /// False if each row has one amount under no header, wherever that stands.
    pub has_columns: bool,
    /// Whether a sentence says that all the rates are in cents.
    pub in_cents: Option<bool>,
}

fn reason(kind: ColumnKind) -> &'static str {
    match kind {
        ColumnKind::Tariffs | ColumnKind::Zones | ColumnKind::Regions => "It names a tariff or a zone.",
        ColumnKind::LowerLimits | ColumnKind::UpperLimits => "It is the limit of a block.",
        ColumnKind::Changes => "It is a change, and not a rate.",
        ColumnKind::Gst => "It is only the GST.",
        ColumnKind::References => "It is a row's number or a reference.",
    }
}

fn ask_about_flaw(entry: &mut Entry<'_>, flaw: &Flaw) {
    match flaw {
        Flaw::Uneven => {
            let text = "Its digits overlap, or differ in size or height, so it may be misread.";
            entry.confirm(Topic::Figure, text, "It is read correctly");
        }
        Flaw::Hidden => {
            let text = "This is hidden or struck out in the notice.";
            entry.hold(Topic::Figure, text, vec![Choice::accept("Use it anyway", Topic::Figure)]);
        }
        Flaw::Replaces(old) => {
            let text = format!("{} is hidden or struck out here. We used what is left.", quoted(old));
            let other = amounts_in(old).pop().and_then(|old| old.amount.value);
            let other = other.map(|value| Choice::new(format!("Use {value}"), Key::Value, value.to_string()));
            let choices = [Choice::accept("That is right", Topic::Figure)].into_iter().chain(other);
            entry.ask(Topic::Figure, text, choices.collect());
        }
    }
}

impl<'a> RowReader<'a, '_> {
    /// What tells a service in this column from the same one in another.
    fn variant(&self, column: &ColumnMeaning) -> String {
        let facts = &column.facts;
        let is_variant = !facts.words.is_empty() || facts.zones.is_some() || facts.tariff.is_some();
        if is_variant && self.columns.len() > 1 {
            format!(" ({})", name_of(&column.header))
        } else {
            String::new()
        }
    }

    fn entry(
        &self,
        spot: Spot,
        row: &Row,
        labels: &Labels,
        found: Option<&CellAmount>,
        is_after_base: bool,
    ) -> Entry<'a> {
        let at = spot.column.unwrap_or_default();
        let (cell, unknown) = (&row.cells[at], ColumnMeaning::default());
        let column = if row.is_out_of_line { &unknown } else { &self.columns[at] };
        let parts = [&row.label(), &column.header, &cell.text]
            .map(|text| text.chars().take(LONGEST_QUOTED).collect::<String>());
        let words: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
        let (own, above) = (&labels.facts, &column.facts);
        let says_whose = own.words.iter().all(|word| is_place(word))
            && (own.identity() != Facts::default() || !own.words.is_empty());
        let is_named_above = !own.describe_a_charge() && (above.name_a_charge() || says_whose);
        let name =
            if is_named_above || labels.name.is_empty() { name_of(&column.header) } else { &labels.name };
        let joint = if self.table.is_sentences { " " } else { " | " };
        let mut entry = Entry {
            spot,
            source: format!("{}: \"{}\"", row.place, words.join(joint)),
            printed: found.map_or(String::new(), |found| found.printed.clone()),
            amount: found.map(|found| found.amount),
            answers: self.import.answers.iter().filter(|answer| answer.speaks_of(spot)).collect(),
            is_base: found.is_some_and(|found| found.is_base),
            name: name.chars().take(LONGEST_NAME).collect(),
            label: name.chars().take(LONGEST_NAME).collect(),
            variant: self.variant(column),
            ..Entry::default()
        };
        let has_dollar = entry.amount.is_some_and(|amount| amount.has_dollar);
        let tail = found.map_or("", |found| &found.tail);
        let mut own = self
            .vocabulary
            .facts(&format!("{}{tail}", if has_dollar { "$ - " } else { "" }), TextPosition::Label);
        entry.repeated_range = own.range.take_if(|_| is_after_base && labels.facts.range.is_some());
        if let Some(value) = entry.said(Key::Value) {
            entry.amount = Some(Amount { value: number_in(value), has_dollar, ..Amount::default() });
        }
        let mut layers = Layers {
            row: own.clone().and(&labels.facts),
            column: column.facts.clone(),
            wider: self.context.facts.clone(),
            is_named_above,
        };
        if self.table.is_sentences {
            layers.row = own.or(&Facts { measure: labels.facts.measure, ..labels.facts.identity() });
        }
        layers.wider.in_cents = layers.wider.in_cents.or(self.in_cents);
        layers.wider.words.extend(labels.of_tariff.iter().cloned());
        entry.near_words.clone_from(&labels.aside);
        charge::read(self.vocabulary, &mut entry, layers);

        self.doubt(&mut entry, row, labels, column);
        entry.is_tariff_distant =
            self.context.is_tariff_distant && labels.facts.tariff.is_none() && column.facts.tariff.is_none();
        entry
    }

    /// Leaves an entry out, or asks about it, for where it stands and how it is printed.
    fn doubt(&self, entry: &mut Entry<'_>, row: &Row, labels: &Labels, column: &ColumnMeaning) {
        // A row has its rate somewhere, so an amount is left out for its column only if it has another.
        let has_rate =
            row.cells.iter().zip(self.columns).any(|(cell, own)| own.kind.is_none() && !cell.text.is_empty());
        if entry.last_said(&[Key::Drop, Key::Use, Key::Rate]).is_some_and(|last| last.key == Key::Drop) {
            entry.left_out = Some("You left it out.".into());
        } else if let Some(kind) = column.kind.filter(|_| has_rate) {
            entry.leave_out(reason(kind));
        } else if self.table.is_sentences
            && (entry.facts.is_in_thousands || entry.value() >= Some(1_000_000.into()))
        {
            entry.leave_out("It is in thousands or millions of dollars.");
        }
        if self.table.is_sentences {
            charge::doubt_sentence(entry);
        }
        let flaws = row
            .labels
            .iter()
            .map(|(label, _)| label)
            .chain(entry.spot.column.map(|at| &row.cells[at]))
            .filter_map(|one| one.flaw.as_ref());
        for flaw in distinct(flaws.filter(|_| entry.said(Key::Value).is_none())) {
            ask_about_flaw(entry, flaw);
        }
        let is_headless = column.header.is_empty() && column.facts == Facts::default() && self.has_columns
            || column.kind.is_some() && !has_rate;
        if is_headless
            && entry
                .last_said(&[Key::Zone, Key::Tariff, Key::Season, Key::Gst, Key::Block, Key::On, Key::Year])
                .is_none()
        {
            let text = "We cannot tell which header this amount is under. Say what its column is, or put \
                it in a rate.";
            entry.hold(Topic::Heading, text, vec![Choice::accept("Its row says what it is", Topic::Heading)]);
        }
        if let Some(heading) = &self.context.warning {
            let text = format!(
                "Are the amounts under \"{heading}\" the full rates for these dates, and for every \
                 customer on the tariff?"
            );
            entry.hold(Topic::Note, text, vec![Choice::accept("They are", Topic::Note)]);
        }
        if labels.blocks.len() > 1 && entry.said(Key::Block).is_none() {
            let choice = |(header, range, per): &(String, BlockRange, Option<Per>)| {
                let choice = Choice::new(format!("Use {}", quoted(header)), Key::Block, range.text());
                per.iter().fold(choice, |choice, per| choice.and(Key::Per, per.word()).and(Key::On, "gas"))
            };
            entry.hold(
                Topic::Blocks,
                "The table gives two sets of blocks.",
                labels.blocks.iter().map(choice).collect(),
            );
        }
    }

    pub fn read(&self, spot: Spot, row: &Row) -> Vec<Entry<'a>> {
        let labels = labels_of(self.vocabulary, self.columns, row);
        let mut entries = Vec::new();
        for (column, cell) in row.cells.iter().enumerate() {
            let spot = |nth| Spot { column: Some(column), nth, ..spot };
            let mut found = amounts_in(&cell.text);
            found.truncate(if self.table.is_sentences { 1 } else { usize::MAX });
            if found.is_empty() && !row.is_out_of_line {
                entries.push(self.entry(spot(0), row, &labels, None, false));
            }
            let first = entries.len();
            for (nth, one) in found.iter().enumerate() {
                entries.push(self.entry(
                    spot(nth),
                    row,
                    &labels,
                    Some(one),
                    nth > 0 && found[nth - 1].is_base,
                ));
            }
            if let [first, second] = &mut entries[first..] {
                pair_by_gst(first, second);
            }
        }
        if labels.facts.season.is_none() && row.cells.len() > 1 {
            merge_across_seasons(&mut entries);
        }
        join_bases(&mut entries);
        keep_total(&mut entries);
        entries
    }
}
