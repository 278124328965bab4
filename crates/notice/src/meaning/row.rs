//! Makes the entries of one row.

use gas_tariff_model::tariff::{ChargedOn, GstBasis};
use gas_tariff_model::value::text::{capitalised, quoted};
use gas_tariff_model::value::{Decimal, Exact, Per, distinct};

use super::charge::{self, Layers};
use super::columns::{ColumnKind, ColumnMeaning, column_kind};
use super::headings::Context;
use crate::amount::{Amount, CellAmount, amounts_in};
use crate::answer::{Key, Spot, Topic, number_in};
use crate::clues::{BlockRange, Facts, TextPosition, Vocabulary, is_place};
use crate::entry::{Choice, Entry};
use crate::settings::Import;
use crate::source::Flaw;
use crate::tables::{Printed, Row, Table};

const LONGEST_NAME: usize = 80;

pub(super) struct RowReader<'a, 'r> {
    pub vocabulary: &'r Vocabulary<'r>,
    pub import: &'a Import,
    pub table: &'r Table,
    pub context: &'r Context,
    pub columns: &'r [ColumnMeaning],
    /// Whether a sentence says that all the rates are in cents.
    pub in_cents: Option<bool>,
}

/// What a row's labels say.
#[derive(Default)]
struct Labels {
    facts: Facts,
    /// The labels that have words of their own, without their units.
    name: String,
    /// The words of a label that stands beside the one that names the charge.
    aside: Vec<String>,
    /// The words of the label that names the tariff.
    of_tariff: Vec<String>,
    /// Each different size that the labels give its block, with that label's header and length of time.
    blocks: Vec<(String, BlockRange, Option<Per>)>,
}

/// A label without its unit.
fn name_of(label: &str) -> &str {
    let unit = ["($", "(c/", "(cents", "(¢", "$", " c/"].iter().filter_map(|start| label.find(start)).min();
    label[..unit.unwrap_or(label.len())].trim_matches([' ', ':', '-', ','])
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
    fn names_charges(&self) -> bool {
        self.columns.iter().any(|column| column.facts.name_a_charge())
    }

    fn labels(&self, row: &Row) -> Labels {
        let has_zones = row.labels.iter().any(|(_, header)| column_kind(header) == Some(ColumnKind::Zones));
        let (mut all, mut of_tariff, mut blocks) = (Vec::new(), Vec::new(), Vec::new());
        for (Printed { text, .. }, header) in &row.labels {
            let mut facts = self.vocabulary.facts(text, TextPosition::Label);
            let is_only_name = !facts.describe_a_charge();
            match column_kind(header) {
                Some(ColumnKind::Changes) => continue,
                _ if header.is_empty() && text.ends_with('%') && !text.contains(' ') => continue,
                Some(ColumnKind::References) if is_only_name && facts.tariff.is_none() => continue,
                Some(ColumnKind::Regions) if is_only_name && has_zones => continue,
                Some(ColumnKind::Zones | ColumnKind::Regions) if is_only_name && facts.zones.is_none() => {
                    let is_every = facts.words.is_empty() && text.to_lowercase().starts_with("all");
                    let zones = if is_every { Vec::new() } else { vec![self.vocabulary.zone_named(text)] };
                    facts = Facts { zones: Some(zones), ..Facts::default() };
                }
                Some(ColumnKind::Tariffs) if is_only_name && facts.tariff.is_none() && text.len() <= 3 => {
                    facts = Facts { tariff: Some(text.clone()), ..Facts::default() };
                }
                _ => {}
            }
            // "B2 (100 GJ to 1 TJ a year)" describes the tariff, and no block.
            if let Some((outside, _)) = text.split_once('(').filter(|_| facts.tariff.is_some()) {
                let outside = self.vocabulary.facts(outside, TextPosition::Label);
                if outside.tariff.is_some() && !outside.describe_a_charge() && facts.in_cents.is_none() {
                    facts = Facts { words: outside.words, ..facts.identity() };
                }
            }
            if facts.tariff.is_some()
                && !facts.describe_a_charge()
                && (row.labels.len() > 1 || self.names_charges())
            {
                of_tariff.extend(facts.words.extract_if(.., |word| word.starts_with(char::is_alphabetic)));
            }
            if let Some(range) = facts.range.filter(|range| range.has_limits()) {
                let above = self.vocabulary.facts(header, TextPosition::Column);
                let range = range.counted_in(above.counted_in);
                let is_new = |(_, own, _): &(_, BlockRange, _)| own.with(range) != range.with(*own);
                let is_wanted = blocks.iter().all(is_new);
                let header = if header.is_empty() { text } else { header };
                blocks.extend(
                    is_wanted.then(|| (header.clone(), range, facts.quantity_per.or(above.quantity_per))),
                );
            }
            all.push((text, facts));
        }
        let has_words = |facts: &Facts| {
            !facts.words.is_empty() || facts.name_a_charge() || facts.is_flat || facts.is_total
        };
        let names = all.iter().filter(|(_, facts)| has_words(facts)).map(|(text, _)| name_of(text));
        let name = names.filter(|name| !name.is_empty()).collect::<Vec<_>>().join(", ");
        let mut labels = Labels { name: capitalised(&name), of_tariff, blocks, ..Labels::default() };
        let is_named = all.iter().any(|(text, facts)| {
            facts.name_a_charge() && facts.words.is_empty() && !name_of(text).is_empty()
        });
        for (_, mut facts) in all {
            if is_named && !facts.describe_a_charge() {
                labels.aside.append(&mut facts.words);
            }
            labels.facts = labels.facts.and(&facts);
        }
        for (column, cell) in self.columns.iter().zip(&row.cells) {
            let Some(limit) = number_in(&cell.text).map(|number| (number, column.facts.counted_in)) else {
                continue;
            };
            let (facts, range) = (&mut labels.facts, BlockRange::default());
            let said = match column.kind {
                Some(ColumnKind::LowerLimits) => BlockRange { above: Some(limit), ..range },
                Some(ColumnKind::UpperLimits) => BlockRange { up_to: Some(limit), ..range },
                Some(ColumnKind::Zones) => {
                    facts.zones = Some(vec![self.vocabulary.zone_named(&cell.text)]);
                    continue;
                }
                _ => continue,
            };
            facts.range = Some(said.with(facts.range.unwrap_or_default()));
            facts.quantity_per = facts.quantity_per.or(column.facts.quantity_per);
        }
        labels
    }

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
        let parts = [&row.label(), &column.header, &cell.text].map(String::clone);
        let words: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
        let (own, above) = (&labels.facts, &column.facts);
        let says_whose = own.words.iter().all(|word| is_place(word))
            && (own.identity() != Facts::default() || !own.words.is_empty());
        let is_named_above = !own.describe_a_charge() && (above.name_a_charge() || says_whose);
        let name =
            if is_named_above || labels.name.is_empty() { name_of(&column.header) } else { &labels.name };
        let covers = |answer: &&crate::answer::Answer| answer.spots.iter().any(|own| own.covers(spot));
        let mut entry = Entry {
            spot,
            source: format!(
                "{}: \"{}\"",
                row.place,
                words.join(if self.table.is_sentences { " " } else { " | " })
            ),
            printed: found.map_or(String::new(), |found| found.printed.clone()),
            amount: found.map(|found| found.amount),
            answers: self.import.answers.iter().filter(covers).collect(),
            is_base: found.is_some_and(|found| found.is_base),
            name: name.chars().take(LONGEST_NAME).collect(),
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

        if entry.last_said(&[Key::Drop, Key::Use, Key::Rate]).is_some_and(|last| last.key == Key::Drop) {
            entry.left_out = Some("You left it out.".into());
        } else if let Some(kind) = column.kind {
            entry.leave_out(reason(kind));
        } else if entry.facts.is_in_thousands
            || self.table.is_sentences && entry.value() >= Some(1_000_000.into())
        {
            entry.leave_out("It is in thousands or millions of dollars.");
        }
        if self.table.is_sentences {
            charge::doubt_sentence(&mut entry);
        }
        let flaws =
            row.labels.iter().map(|(label, _)| label).chain([cell]).filter_map(|one| one.flaw.as_ref());
        for flaw in distinct(flaws.filter(|_| entry.said(Key::Value).is_none())) {
            ask_about_flaw(&mut entry, flaw);
        }
        let is_headless = column.header.is_empty()
            && column.facts == Facts::default()
            && self.columns.iter().filter(|one| one.kind.is_none()).count() > 1;
        if is_headless
            && entry
                .last_said(&[Key::Zone, Key::Tariff, Key::Season, Key::Gst, Key::Block, Key::On, Key::Year])
                .is_none()
        {
            let text = "We cannot tell which header this amount is under. Say what its column is, or put \
                it in a rate.";
            entry.hold(Topic::Heading, text, vec![Choice::accept("It needs no header", Topic::Heading)]);
        }
        if let Some(heading) = &self.context.warning {
            let text = format!("Are the amounts under \"{heading}\" whole rates that apply on these dates?");
            entry.hold(Topic::Table, text, vec![Choice::accept("They are", Topic::Table)]);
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
        entry.is_tariff_distant =
            self.context.is_tariff_distant && labels.facts.tariff.is_none() && column.facts.tariff.is_none();
        entry
    }

    pub fn read(&self, spot: Spot, row: &Row) -> Vec<Entry<'a>> {
        let labels = self.labels(row);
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
        // A fixed charge that is printed once is merged across the seasons.
        if let [only] = &mut entries.iter_mut().filter(|entry| entry.amount.is_some()).collect::<Vec<_>>()[..]
        {
            let is_fixed = only.charged_on() == Some(ChargedOn::Site) && only.said(Key::Season).is_none();
            only.facts.season.take_if(|_| is_fixed && labels.facts.season.is_none() && row.cells.len() > 1);
        }
        join_bases(&mut entries);
        keep_total(&mut entries);
        entries
    }
}

/// In "$9.00 ($9.90)" the brackets are no minus sign, and the ratio is checked with the other rates' GST.
fn pair_by_gst(first: &mut Entry<'_>, second: &mut Entry<'_>) {
    let (Some(value), Some(other)) = (first.value(), &mut second.amount) else { return };
    if !second.printed.starts_with('(') || first.is_base {
        return;
    }
    other.value = other.value.map(|value| value.abs());
    let (low, high) = (Some(GstBasis::Excluded), Some(GstBasis::Included));
    let bases = if Some(value) < other.value { [low, high] } else { [high, low] };
    if first.facts.gst.is_none_or(|own| Some(own) == bases[0]) && first.said(Key::Gst).is_none() {
        (second.facts, second.kind) = (first.facts.clone(), first.kind);
        [first.facts.gst, second.facts.gst] = bases;
    }
}

/// A block's base may have a column of its own, just before that of its rate.
fn join_bases(entries: &mut [Entry<'_>]) {
    for at in 1..entries.len() {
        let [base, rate] = &mut entries[at - 1..=at] else { continue };
        let (own, next) = (&base.facts, &rate.facts);
        let is_pair = own.range.is_some() && own.range == next.range && own.identity() == next.identity();
        let is_apart = is_pair && own.for_each.is_none() && own.per.is_some() && next.for_each.is_some();
        if !base.is_base && !is_apart {
            continue;
        }
        rate.facts.per = rate.facts.per.or(base.facts.per);
        if rate.amount.is_none() {
            rate.kind = None;
        } else {
            base.is_base = true;
        }
    }
}

/// A total that is the sum of the row's other amounts is the rate.
fn keep_total(entries: &mut [Entry<'_>]) {
    let is_open = |entry: &Entry<'_>| entry.left_out.is_none() && entry.amount.is_some();
    let Some(total) = entries.iter().rfind(|entry| is_open(entry) && entry.facts.is_total).cloned() else {
        return;
    };
    let is_part = |entry: &Entry<'_>| {
        is_open(entry) && !entry.facts.is_total && entry.facts.identity() == total.facts.identity()
    };
    let parts: Vec<Decimal> =
        entries.iter().filter(|entry| is_part(entry)).filter_map(Entry::value).collect();
    let sum = parts.iter().fold(Exact::ZERO, |sum, &part| sum + part.into());
    if parts.len() > 1 && total.value().map(Exact::from) == Some(sum) {
        for part in entries.iter_mut().filter(|entry| is_part(entry)) {
            part.leave_out("It is a part of the row's total, which is used.");
        }
    }
}
